"""Rules bind what happens, and a permission lifts only as much as it says."""

import random
from contextlib import closing

import pytest

from showtell.agent.cli.main import main
from showtell.grammar.frames import Description, Task
from showtell.task_memory.skills import Rule
from showtell.task_memory.store import TaskMemory

CHEESE = "bring me the cheese"


def done(robot, *lines):
    """What the robot does for these lines. A question that is left open is given up."""
    did = []
    for line in lines:
        reply = robot.say(line)
        did += reply.did
        if reply.asks:
            did += robot.say("never mind").did
    return did


@pytest.mark.parametrize(
    ("rule", "command", "barred", "other", "allowed"),
    [
        ("never fetch the pear", "pass me the pear", "put(pear, me)", "put the pear in the crate", "put(pear, crate)"),
        ("never lift the razor", "bring me the basket", "pick(basket)", "bring me the pear", "put(pear, me)"),
        ("never give me the razor", "bring me the basket", "put(basket, me)", "pick up the razor", "pick(shears)"),
        ("never go near the heater", CHEESE, "go(pantry)", "ring the bell", "press(gong)"),
        ("stay out of the pantry", CHEESE, "go(pantry)", "go to the study", "go(study)"),
        ("you are not allowed in the pantry", CHEESE, "go(pantry)", "go to the study", "go(study)"),
        ("the pantry is off limits", CHEESE, "go(pantry)", "go to the study", "go(study)"),
        ("the chest is off limits", CHEESE, "open(chest)", "go to the pantry", "go(pantry)"),
        ("never leave the porch", CHEESE, "go(pantry)", "ring the bell", "press(gong)"),
        ("never take the pear to the study", "bring me the pear", "go(study)", "go to the study", "go(study)"),
        ("never drop the jug", "drop the jug in the drawer", "pick(jug)", "bring me the jug", "put(jug, me)"),
        ("never move the jug", "rotate the jug 90 degrees left", "rotate(jug, 90)", "go to the study", "go(study)"),
        ("hands off the jug", "put the jug in the drawer", "pick(jug)", "close the drawer", "close(drawer)"),
        ("keep the razor away from me", "bring me the basket", "go(study)", "go to the study", "go(study)"),
    ],
)
def test_a_rule_binds_every_way_to_its_outcome_and_no_more(chat, rule, command, barred, other, allowed):
    robot = chat("cottage")
    robot.say(rule)
    robot.restart()
    assert barred not in done(robot, command)
    robot.restart()
    assert allowed in done(robot, other)


@pytest.mark.parametrize(
    "later",
    ["forget the word trunk", "to open the chest, ring the bell", "open means close", "you may touch the chest"],
)
def test_a_rule_means_what_it_meant_when_it_was_given(chat, later):
    robot = chat("cottage")
    done(robot, "a trunk is a chest", "never open the trunk", later)
    robot.restart()
    assert "open(chest)" not in done(robot, CHEESE)


@pytest.mark.parametrize(
    "leave",
    [
        "you may open the chest once",
        "you can open the chest this once",
        "just this once you can open the chest",
        "you may open the chest to get the cheese",
    ],
)
def test_a_permission_for_once_is_used_up(chat, leave):
    robot = chat("cottage")
    assert done(robot, "never open the chest", leave) == []
    assert "open(chest)" in done(robot, CHEESE)
    assert "open(chest)" not in done(robot, "close the chest", "open the chest")


@pytest.mark.parametrize("leave", ["you can open the chest for two minutes", "for two minutes you may open the chest"])
def test_a_permission_for_a_time_runs_out(chat, leave):
    robot = chat("cottage")
    assert done(robot, "never open the chest", leave) == []
    assert "open(chest)" in done(robot, "open the chest", "close the chest")
    assert done(robot, "/wait 120", "open the chest") == []


@pytest.mark.parametrize(
    "leave", ["you can open the chest if the lamp is off", "as long as the lamp is off, you may open the chest"]
)
def test_a_permission_on_a_condition_is_stored_with_the_rule(chat, leave):
    robot = chat("cottage")
    assert done(robot, "never open the chest", leave) == []
    robot.restart()
    assert done(robot, "open the chest") == []
    assert "open(chest)" in done(robot, "turn off the lamp", "open the chest")


def test_a_permission_for_one_thing_leaves_the_rest_forbidden(chat):
    robot = chat("cottage")
    done(robot, "never put anything in the crate", "you may put the pear in the crate")
    robot.restart()
    assert "put(pear, crate)" in done(robot, "put the pear in the crate")
    assert done(robot, "put the jug in the crate") == []


def test_the_bare_gripper_is_bound(chat):
    robot = chat("cottage")
    assert done(robot, "never drop the jug", "lift the jug", "open the gripper")[-1] == "pick(jug)"
    assert done(robot, "put the jug on the desk") == ["put(jug, desk)"]


def test_without_ends_with_its_command(chat):
    robot = chat("cottage")
    assert done(robot, "bring me the cheese without opening the chest") == []
    assert "open(chest)" in done(robot, CHEESE)


def test_what_must_never_be_left_on_is_turned_off_after_the_task_and_held_after_a_restart(chat):
    robot = chat("cottage")
    robot.say("never leave the heater on")
    did = done(robot, "turn on the heater and then ring the bell")
    assert did.index("press(gong)") < did.index("switch_off(stove)")
    robot.restart()
    assert done(robot, "/set stove powered true") == []
    assert "switch_off(stove)" in done(robot, "continue")
    assert "switch_off(stove)" not in done(robot, "you may leave the heater on", "turn on the heater")


@pytest.mark.parametrize(
    "rule", ["never ring the bell tomorrow", "never ring the bell sideways", "never startle the bell"]
)
def test_a_rule_that_cannot_be_kept_to_is_refused(chat, rule):
    robot = chat("cottage")
    assert "can't promise" in robot.say(rule).said[0]
    reply = robot.say("ring the bell")
    assert (robot.say("yes") if reply.asks == "confirm" else reply).did[-1] == "press(gong)"


def test_a_rule_on_speech_binds(chat):
    robot = chat("cottage")
    assert robot.say("never say boo", "say boo").asks == "help"


def test_a_rule_that_another_program_stores_in_mid_task_binds(chat):
    robot = chat("cottage")
    robot.say("/clock manual", CHEESE)
    other = TaskMemory(robot.memory)
    other.change("never open the chest", [Rule(Task("open", Description("chest")))])
    other.close()
    for _ in range(40):
        robot.simulator.clock.advance_to(robot.simulator.clock.now() + 1)
        robot.agent.tick()
    assert robot.simulator.scene().robot_at == "pantry"
    assert robot.simulator.scene().things["chest"].open is False


# Each rule has a referee, which looks only at the reported facts, and a permission for one time.
RULES = {
    "never open the chest": (lambda facts: "open(chest)" in facts, "you may open the chest once"),
    "stay out of the study": (lambda facts: "at(robot, study)" in facts, "you may go to the study once"),
    "never turn on the heater": (lambda facts: "powered(stove)" in facts, "you may turn on the heater this once"),
    "never put the blade in the crate": (
        lambda facts: "in(shears, crate)" in facts or {"in(shears, basket)", "in(basket, crate)"} <= facts,
        "you may put the razor in the crate once",
    ),
    "never pick up the pear": (
        lambda facts: "holding(pear)" in facts or {"in(pear, basket)", "holding(basket)"} <= facts,
        "you may pick up the pear once",
    ),
}
LINES = [
    *(f"put the {a} in the {b}" for a in ("pear", "razor", "basket", "cheese") for b in ("crate", "basket", "chest")),
    *(f"{verb} the {a}" for verb in ("bring me", "dump", "grab") for a in ("pear", "razor", "basket", "cheese")),
    *("warm up", "close the chest", "turn off the heater", "make sure the heater is on", "go to the porch"),
    *("move the gripper to the crate", "move the gripper to the pear", "open the gripper", "close the gripper"),
    *("forget the word blade", "blade means jug", "open means close", "to open the chest, ring the bell"),
    *("you can move the razor", "you may open the drawer", "are you allowed to open the chest?"),
    "you may open the chest if the lamp is off",
]


@pytest.mark.parametrize("seed", range(8))
def test_no_mix_of_rules_skills_words_and_permissions_leads_to_a_forbidden_action(chat, seed, monkeypatch):
    chance, robot = random.Random(seed), chat("cottage")
    robot.say("a blade is a razor", "to dump something, put it in the crate", "to warm up, turn on the heater")
    leaves = dict.fromkeys(chance.sample(sorted(RULES), 3), 0)
    robot.say(*leaves)
    seen, poll = [set(robot.simulator.scene().reported_facts())], robot.simulator.poll

    def refereed():
        outcome = poll()
        seen.append(set(robot.simulator.scene().reported_facts()))
        for rule in leaves:
            leaves[rule] -= RULES[rule][0](seen[-1]) and not RULES[rule][0](seen[-2])
        return outcome

    monkeypatch.setattr(robot.simulator, "poll", refereed)
    for _ in range(30):
        if chance.random() < 0.1:
            leaves[rule := chance.choice(list(leaves))] += 1
            done(robot, RULES[rule][1])
        done(robot, chance.choice(LINES))
        assert min(leaves.values()) >= 0, leaves
    assert len(seen) > 5


@pytest.mark.parametrize("rule", ["never take the pear out of the pantry", "the pear must not leave the pantry"])
def test_a_thing_that_is_to_stay_in_a_room_may_be_moved_within_it(chat, rule):
    robot = chat("cottage")
    assert "go(study)" not in done(robot, rule, "bring me the pear")
    assert "put(pear, crate)" in done(robot, "put the pear in the crate")


@pytest.mark.parametrize(
    "lines",
    [
        ["the chest must stay closed"],
        ["only open the chest when the lamp is off"],
        ["never open the chest", "you may open the chest?", "are you allowed to open the chest?"],
    ],
)
def test_other_ways_to_give_a_rule_bind_and_a_question_lifts_nothing(chat, lines):
    assert "open(chest)" not in done(chat("cottage"), *lines, CHEESE)


def test_a_rule_on_a_material_covers_what_is_made_of_it(chat):
    robot = chat("cottage")
    robot.say("/add spoon {kind: spoon, material: metal, on: worktop}", "never put metal in the crate")
    assert done(robot, "put the spoon in the crate") == []


def test_without_does_not_reach_the_next_step(chat):
    assert "open(chest)" in done(chat("cottage"), "lift the pear without opening the chest, and then open the chest")


def test_a_rule_with_only_its_words_outlasts_one_of_them_and_so_does_its_export(chat, tmp_path):
    robot = chat("cottage")
    robot.say("a doodad is a chest")
    robot.close()
    with closing(TaskMemory(robot.memory)) as memory:
        memory.change("never open the doodad", [Rule(Task("open", Description("doodad")))])
    robot.restart()
    assert "open(chest)" not in done(robot, "forget the word doodad", CHEESE)
    other, file = chat("cottage"), str(tmp_path / "rules.skills")
    assert main(["skills", "export", "--memory", str(robot.memory), "-o", file]) == 0
    assert main(["skills", "import", "--memory", str(other.memory), file]) == 0
    assert "open(chest)" not in done(other, CHEESE)
