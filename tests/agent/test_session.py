"""The agent in real time, with other threads and with a user's own robot."""

import threading

import pytest
from py_trees.behaviours import Failure, Running
from py_trees.composites import Selector

from showtell import (
    Agent,
    BadInput,
    Outcome,
    Primitive,
    RobotError,
    Scene,
    Session,
    ShowtellError,
    SimulatedClock,
    Simulator,
    Thing,
    standard,
)

PATIENCE = 30


class Lamp:
    """A robot whose one action lasts until the test ends it."""

    primitives = (standard.SWITCH_ON,)

    def __init__(self):
        self.started, self.halted = threading.Event(), threading.Event()
        self.starts, self.outcome, self.lit, self.reachable, self.closed = 0, Outcome("running"), False, True, False

    def scene(self):
        if not self.reachable:
            raise RobotError("the cable is out")
        return Scene.of(Thing("lamp", "lamp", powered=self.lit))

    def start(self, action):
        self.starts += 1
        self.started.set()

    def poll(self):
        return self.outcome

    def halt(self):
        self.halted.set()

    def close(self):
        self.closed = True


@pytest.fixture
def lamp():
    return Lamp()


@pytest.fixture
def agent(lamp):
    with Agent(lamp) as agent:
        agent.hear("turn on the lamp")
        agent.tick()
        assert lamp.starts == 1
        yield agent


def test_stop_halts_from_the_thread_that_heard_it_while_the_owner_is_busy(lamp):
    session = Session(Agent(lamp))
    owner = threading.Thread(target=session.serve)
    owner.start()
    try:
        session.post("turn on the lamp")
        assert lamp.started.wait(PATIENCE)
        busy = threading.Event()
        session.call(lambda: busy.wait(PATIENCE))
        session.post("turn on the lamp right now")
        stopping = session.post("Stop!")
        assert lamp.halted.is_set()
        busy.set()
        assert stopping.result(PATIENCE).state == "paused"
        assert lamp.starts == 1
    finally:
        session.close()
        owner.join()


def test_a_halt_latches_until_it_is_released(agent, lamp):
    agent.halt()
    for _ in range(5):
        agent.tick()
    assert (lamp.halted.is_set(), lamp.starts) == (True, 1)
    agent.release()
    for _ in range(3):
        agent.tick()
    assert lamp.starts == 2


def test_an_action_that_ended_just_before_the_halt_is_not_done_again(agent, lamp):
    lamp.outcome = Outcome("done")
    agent.stop()
    agent.tick()
    agent.hear("continue")
    agent.tick()
    assert (lamp.starts, agent.state) == (1, "idle")


def test_a_host_tree_that_pre_empts_the_agent_halts_the_robot(agent, lamp):
    root = Selector("host", False, [Failure("calm"), agent.node])
    root.tick_once()
    root.replace_child(root.children[0], Running("emergency"))
    root.tick_once()
    assert lamp.halted.is_set()


def test_a_failure_that_must_not_be_retried_asks_at_once(agent, lamp):
    lamp.outcome = Outcome("failed", "I hit something", retry=False)
    for _ in range(5):
        agent.tick()
    assert (lamp.starts, agent.question.kind) == (1, "help")
    assert "I hit something" in agent.question.text
    assert "times" not in agent.question.text


def test_a_lost_robot_pauses_the_task_until_the_person_says_to_go_on(agent, lamp):
    lamp.reachable = False
    agent.tick()
    assert (agent.state, lamp.halted.is_set()) == ("paused", True)
    assert "the cable is out" in " ".join(agent.take_said())
    lamp.reachable = True
    agent.tick()
    assert lamp.starts == 1


def test_a_halt_that_fails_is_told_and_nothing_more_starts(agent, lamp):
    def refuse():
        raise RobotError("the brake is stuck")

    lamp.halt = refuse
    agent.hear("first turn on the lamp")
    agent.tick()
    starts = lamp.starts
    agent.tick()
    assert "I may still be moving: the brake is stuck" in " ".join(agent.take_said())
    assert (agent.state, lamp.starts, starts) == ("paused", 1, 1)
    del lamp.halt


def test_a_command_can_be_corrected_before_it_has_been_ticked(chat):
    robot = chat("blocks")
    robot.agent.hear("put the red block in the bin")
    assert robot.say("no, the box").did == ["pick(red_block)", "put(red_block, box)"]


def test_closing_halts_and_closes_the_robot(agent, lamp):
    agent.close()
    assert lamp.halted.is_set() and lamp.closed


def test_a_closed_agent_says_so_and_closes_its_robot_only_once(agent, lamp):
    agent.close()
    lamp.closed = False
    agent.stop()
    agent.close()
    assert not lamp.closed
    for use in (agent.tick, lambda: agent.hear("continue")):
        with pytest.raises(ShowtellError, match="has been closed"):
            use()


def test_a_spare_release_does_not_lift_a_later_halt(agent, lamp):
    agent.stop()
    agent.release()
    agent.halt()
    agent.hear("continue")
    for _ in range(5):
        agent.tick()
    assert lamp.starts == 1


def test_nothing_waits_for_ever_on_a_session_that_has_ended(lamp):
    session = Session(Agent(lamp))
    session.close()
    early = session.post("turn on the lamp")
    session.serve()
    for future in (early, session.post("turn on the lamp")):
        assert "has ended" in str(future.exception(PATIENCE))
    assert lamp.starts == 0


def test_a_long_wait_gives_way_to_a_stop(lamp):
    session = Session(Agent(lamp))
    owner = threading.Thread(target=session.serve)
    owner.start()
    try:
        session.post("turn on the lamp")
        assert lamp.started.wait(PATIENCE)
        session.post("/wait 3600")
        assert session.post("stop").result(PATIENCE).state == "paused"
    finally:
        session.close()
        owner.join()


def test_the_skills_and_the_question_are_given_in_words(chat):
    robot = chat("blocks")
    robot.say("to stow a block, put it in the bin", "stow the block")
    assert robot.agent.skills == ["stow a block"]
    assert (robot.agent.question.kind, len(robot.agent.question.options)) == ("which", 3)


def test_a_phrase_that_lacks_a_parameter_is_refused(lamp):
    lamp.primitives = (Primitive("dim", ("thing",), ("dim the lights",)),)
    with pytest.raises(BadInput, match=r"dim the lights.*\{thing\}"):
        Agent(lamp)


@pytest.mark.parametrize(
    "line", ["/wait soon", "/wait -1", "/wait nan", "/step many", "/clock fast", "/mvoe cone on mat", "/"]
)
def test_a_bad_console_line_names_the_cause_and_changes_nothing(chat, line):
    reply = chat("bench").say(line)
    assert (reply.understood, len(reply.said)) == (False, 1)


def test_the_tree_shows_the_plan_in_plain_words(chat):
    (tree,) = chat("lab").say("/clock manual", "bring me the amber vial", "/step", "/tree").said
    rows = [row.strip() for row in tree.splitlines()]
    assert {"+ go to the store room", "> open the freezer", "- pick up the amber vial"} <= set(rows)


def test_a_name_in_place_of_a_robot_or_a_world_is_refused():
    with pytest.raises(BadInput, match="lacks primitives"):
        Agent("home")
    with pytest.raises(BadInput, match="load_world"):
        Simulator("home", SimulatedClock())
