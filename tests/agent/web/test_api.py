"""The HTTP API, as another program uses it."""

import json
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, contextmanager

import pytest

from showtell import Action, Outcome, Scene, Thing, standard
from showtell.agent.voice.heard import Heard

TWINS = """
things:
  table: {kind: table, fixed: true}
  bin: {kind: bin, container: true, fixed: true, on: table}
""" + "".join(f"  block{n}: {{kind: block, on: table}}\n" for n in range(12))


class Arm:
    """A robot that is not the simulator. Its actions never end."""

    primitives = standard.ARM

    def __init__(self):
        self.started: list[Action] = []
        self.moving = False
        self._scene = Scene.of(Thing("cup", "cup"), Thing("pen", "pen", position=(float("nan"), 0, 0)))

    def scene(self):
        return self._scene

    def start(self, action):
        self.started.append(action)
        self.moving = True

    def poll(self):
        return Outcome("running") if self.moving else Outcome("failed", "I was stopped", retry=False)

    def halt(self):
        self.moving = False


@contextmanager
def thinking_hard(robot):
    """Keeps the thread that owns the agent busy."""
    began, may_end = threading.Event(), threading.Event()
    robot.session.call(lambda: (began.set(), may_end.wait(60)))
    assert began.wait(60)
    try:
        yield
    finally:
        may_end.set()


def nodes(node):
    return [(node["name"], node["status"]), *(each for child in node["children"] for each in nodes(child))]


def test_replies_are_those_of_chat(serve, chat):
    served, console = serve(), chat()
    for line in ["put the block in the bin", "the red one", "flurb", "/move red_block in box", "", "tidy up", "cancel"]:
        assert served.say(line) == json.loads(json.dumps(console.say(line).as_json()))


def test_in_real_time_the_reply_comes_at_once_and_the_rest_can_be_waited_for(serve):
    robot = serve(fast=False)
    first = robot.say("pick up the red block")
    assert (first["state"], first["did"]) == ("running", [])
    rest = robot.http.post("/api/wait", json={"wait": 50}).json()
    assert (rest["state"], rest["did"], rest["said"]) == ("idle", ["pick(red_block)"], ["Done."])


def test_pointing_and_a_recording_can_wait_too(serve, monkeypatch):
    robot = serve(fast=False)
    robot.say("pick up the block")
    assert robot.http.post("/api/point", json={"id": "red_block", "wait": 50}).json()["did"] == ["pick(red_block)"]
    monkeypatch.setattr("showtell.agent.web.api.transcribe", lambda data, agent: Heard("put it in the bin"))
    assert robot.http.post("/api/audio?wait=50", content=b"sound").json()["did"] == ["put(red_block, bin)"]
    assert robot.http.post("/api/wait").json()["said"] == []


def test_a_memory_that_another_program_holds_loses_no_lesson(serve, tmp_path):
    robot = serve(memory=tmp_path / "memory.db")
    robot.say("let me teach you how to tidy up", "put the red block in the bin")
    with closing(sqlite3.connect(tmp_path / "memory.db", isolation_level=None)) as other:
        other.execute("BEGIN IMMEDIATE")
        reply = robot.say("done")
    assert (reply["asks"], "another program" in " ".join(reply["said"])) == ("how", True)
    robot.say("done")
    assert [skill["steps"] for skill in robot.get("skills")] == [["put the red block in the bin"]]


def test_a_held_back_reply_holds_up_nobody_and_loses_nothing_to_them(serve):
    robot = serve(fast=False)
    with ThreadPoolExecutor() as pool:
        held = pool.submit(robot.say, "pick up the red block", wait=50)
        others = []
        while not held.done():
            others.append(robot.say("/world")["state"])
    assert "running" in others
    assert (held.result()["did"], held.result()["said"].count("Done.")) == (["pick(red_block)"], 1)


def test_a_wait_ends_when_its_time_is_up(serve):
    assert serve(robot=Arm(), fast=False).say("pick up the cup", wait=0.2)["state"] == "running"


def test_the_state_has_the_question_and_its_things(serve):
    robot = serve()
    robot.say("put the block in the bin")
    state = robot.get("state")
    assert (state["state"], state["question"]["kind"]) == ("paused", "which")
    assert state["question"]["things"] == ["red_block", "green_block", "blue_block"]
    assert "the green one" in state["question"]["options"]


def test_the_scene_shows_a_change_as_soon_as_its_reply_has_come(serve):
    robot = serve()
    for target in ["bin", "box"] * 20:
        robot.say(f"/move red_block in {target}")
        red = next(thing for thing in robot.get("scene")["things"] if thing["id"] == "red_block")
        assert (red["label"], red["relation"], red["of"]) == ("red block", "in", target)


def test_the_tree_marks_what_is_done_running_and_failed(serve):
    robot = serve()
    robot.say("/clock manual", "put the red block in the bin", "/step")
    marked = nodes(robot.get("tree")["tasks"][0])
    assert marked[-2:] == [("pick up the red block", "done"), ("put the red block in the bin", "running")]
    assert robot.get("state")["action"]["things"] == ["red_block", "bin"]
    robot.say("/fail put 9", "/clock auto")
    assert {"failed", "asking"} <= {status for _, status in nodes(robot.get("tree")["tasks"][0])}
    robot.say("/fail put 0", "try again", "whenever a block is in the box, put it in the bin")
    assert [task["status"] for task in robot.get("tree")["tasks"]] == ["standing"]


def test_the_tree_keeps_the_task_that_has_just_ended(serve):
    robot = serve()
    robot.say("put the red block in the bin")
    tree = robot.get("tree")
    assert tree["tasks"] == []
    assert ("pick up the red block", "done") in nodes(tree["last"])


def test_skills_come_with_their_read_back_and_history(serve):
    robot = serve()
    robot.say("to stash a block, put it in the bin", "to cheer, say hooray", "to stash a block, put it in the box")
    if robot.get("state")["question"]:
        robot.say("yes")
    latest = robot.get("skills")[0]
    assert (latest["name"], latest["steps"]) == ("stash a block", ["put the block in the box"])
    versions = robot.get("skills/history", key=latest["key"])
    assert ["in the bin" in version["read_back"] for version in versions] == [True, False]
    assert versions[0]["words"] == "to stash a block, put it in the bin"
    robot.say("forget how to cheer", "yes")
    assert [skill["name"] for skill in robot.get("skills")] == ["stash a block"]
    assert robot.get("skills/history")[-1]["read_back"] is None


@pytest.mark.parametrize("partial", [False, True])
@pytest.mark.parametrize("id", ["block0", "block7", "block11"])
def test_pointing_picks_out_one_of_many_twins(serve, id, partial):
    robot = serve(TWINS, partial=partial)
    robot.say("put the block in the bin")
    assert id in robot.get("state")["question"]["things"]
    assert robot.http.post("/api/point", json={"id": id}).json()["did"] == [f"pick({id})", f"put({id}, bin)"]


def test_pointing_says_what_is_missing(serve):
    robot = serve()
    assert robot.say("put the red block")["asks"] == "what"
    assert robot.http.post("/api/point", json={"id": "box"}).json()["did"] == ["pick(red_block)", "put(red_block, box)"]


@pytest.mark.parametrize("line", ["hello", "put the block in the bin", "watch me"])
def test_pointing_at_what_was_not_asked_about_changes_nothing(serve, line):
    robot = serve()
    asks = robot.say(line)["asks"]
    assert robot.http.post("/api/point", json={"id": "table"}).status_code == 409
    after = robot.http.post("/api/wait", json={}).json()
    assert (after["asks"], after["did"], after["said"]) == (asks, [], [])


def test_stop_halts_the_robot_while_the_agent_is_busy(serve, eventually):
    arm = Arm()
    robot = serve(robot=arm, fast=False)
    robot.say("pick up the cup")
    assert arm.moving
    with thinking_hard(robot):
        assert [robot.http.post("/api/stop").json() for _ in range(50)] == [{"halted": True}] * 50
        assert not arm.moving
    eventually(lambda: robot.get("state")["state"] == "paused")
    assert [entry["text"] for entry in robot.get("conversation")].count("stop") == 1
    assert not arm.moving
    robot.say("continue")
    assert arm.moving


def test_a_command_that_was_waiting_its_turn_does_not_outlive_a_stop(serve, eventually):
    arm = Arm()
    robot = serve(robot=arm, fast=False)
    with ThreadPoolExecutor() as pool, thinking_hard(robot):
        robot.http.post("/api/stop")
        pool.submit(robot.say, "pick up the cup")
        eventually(lambda: robot.session._inbox.qsize() == 2)
        robot.http.post("/api/stop")
    assert robot.http.post("/api/wait", json={}).json()["state"] == "paused"
    assert arm.started == []


def test_a_full_queue_refuses_lines_but_takes_stop(serve, eventually, monkeypatch):
    monkeypatch.setattr("showtell.agent.web.relay.MOST_WAITING", 2)
    arm = Arm()
    robot = serve(robot=arm, fast=False)
    robot.say("pick up the cup")
    with ThreadPoolExecutor() as pool, thinking_hard(robot):
        waiting = [pool.submit(robot.say, "hello") for _ in range(2)]
        eventually(lambda: robot.session._inbox.qsize() == 2)
        assert robot.http.post("/api/say", json={"text": "hello"}).status_code == 429
        stopping = pool.submit(robot.say, "stop it now")
        eventually(lambda: not arm.moving)
    assert [each.result()["understood"] for each in waiting] == [True, True]
    assert stopping.result()["state"] == "paused"


def test_a_real_robot_takes_no_line_that_would_hold_up_the_server(serve):
    robot = serve(robot=Arm(), fast=False)
    for line in ("/wait 100", "/step", "/clock manual", "/move cup on pen"):
        assert robot.http.post("/api/say", json={"text": line}).status_code == 403
    assert not robot.get("about")["simulated"]


def test_a_position_that_is_no_number_is_null(serve):
    text = serve(robot=Arm(), fast=False).http.get("/api/scene").text
    assert json.loads(text, parse_constant=pytest.fail)["things"][1]["position"] == [None, 0, 0]


def test_a_fault_stops_the_robot_and_not_the_server(serve, monkeypatch):
    arm = Arm()
    robot = serve(robot=arm, fast=False)
    robot.say("pick up the cup")
    with monkeypatch.context() as patch:
        patch.setattr(robot.agent, "hear", lambda text, unsure: 1 / 0)
        assert robot.http.post("/api/say", json={"text": "hello"}).status_code == 500
    assert robot.say("hello")["state"] == "paused"
    assert not arm.moving


def test_a_fault_at_every_tick_ends_the_server_with_the_robot_halted(serve, monkeypatch):
    arm = Arm()
    robot = serve(robot=arm, fast=False)
    robot.say("pick up the cup")
    monkeypatch.setattr(robot.agent, "tick", lambda: 1 / 0)
    assert robot.server.ended.wait(60)
    assert (robot.http.post("/api/say", json={"text": "hello"}).status_code, arm.moving) == (503, False)
    with pytest.raises(ZeroDivisionError):
        robot.close()


def test_closing_halts_the_robot_and_answers_those_who_wait(serve, need, eventually):
    arm = Arm()
    robot = serve(robot=arm, fast=False)
    with ThreadPoolExecutor() as pool:
        body = {"text": "pick up the cup", "wait": 600}
        waiting = pool.submit(need("httpx2").post, f"{robot.url}/api/say", json=body, timeout=60, trust_env=False)
        eventually(lambda: arm.moving)
        robot.close()
    assert (waiting.result().status_code, arm.moving) == (503, False)


@pytest.mark.parametrize(
    ("heard", "asks", "did"),
    [
        ({"text": "pick up the red block"}, None, ["pick(red_block)"]),
        ({"text": "pick up the red block", "sure": False}, "confirm", []),
        ({"text": ""}, None, []),
    ],
)
def test_a_recording_is_said_as_surely_as_it_was_heard(serve, monkeypatch, heard, asks, did):
    robot = serve()
    monkeypatch.setattr(
        "showtell.agent.web.api.transcribe", lambda data, agent: Heard(**heard) if data == b"sound" else None
    )
    reply = robot.http.post("/api/audio", content=b"sound").json()
    assert (reply["heard"], reply["asks"], reply["did"]) == (heard["text"], asks, did)


def test_without_the_voice_extra_a_recording_is_told_what_to_install(serve, monkeypatch):
    monkeypatch.setattr("showtell.agent.voice.extra.is_installed", lambda: False)
    robot = serve()
    response = robot.http.post("/api/audio", content=b"sound")
    assert (response.status_code, robot.get("about")["voice"]) == (503, False)
    assert ".[voice]" in response.json()["detail"]


def test_a_fault_in_the_recogniser_has_the_form_of_any_error(serve, monkeypatch):
    monkeypatch.setattr("showtell.agent.web.api.transcribe", lambda data, agent: 1 / 0)
    response = serve().http.post("/api/audio", content=b"sound")
    assert (response.status_code, "fault in Showtell" in response.json()["detail"]) == (500, True)


def test_a_renamed_skill_keeps_the_numbers_that_can_be_said(serve):
    robot = serve()
    robot.say("to cheer, say hooray", "to cheer, say bravo", "rename cheer to applaud")
    (skill,) = robot.get("skills")
    assert [version["number"] for version in robot.get("skills/history", key=skill["key"])][:2] == [1, 2]
    robot.http.post("/api/skills/restore", json={"key": skill["key"], "number": 1}).raise_for_status()
    assert [(each["name"], "hooray" in each["read_back"]) for each in robot.get("skills")] == [("applaud", True)]
