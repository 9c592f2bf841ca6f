"""Changing the simulated scene over HTTP: drops, world files, and what is kept for the next start."""

import random
from itertools import combinations

import pytest

from showtell import SimulatedClock, Simulator, load_world
from showtell.agent.robots.world_writing import written
from showtell.agent.robots.worlds import bundled_worlds
from showtell.task_memory.geometry import box_of

TABLE = "things:\n  table: {kind: table, fixed: true}\n"


def ids(robot):
    return {thing["id"] for thing in robot.get("scene")["things"]}


@pytest.mark.parametrize("name", bundled_worlds())
def test_a_world_that_is_written_is_read_as_the_same(name, tmp_path):
    first = Simulator(load_world(name), SimulatedClock())
    (tmp_path / "again.yaml").write_text(written(first), encoding="utf-8")
    assert Simulator(load_world(tmp_path / "again.yaml"), SimulatedClock()).truth() == first.truth()


def test_a_restart_keeps_every_fact(serve, tmp_path):
    robot = serve("home", memory=tmp_path / "memory.db")
    robot.say("heat the milk", "wash the bowl", "fill the green cup with water", "put the green cup on the table")
    facts = robot.say("/move key on sofa", keep=True)["facts"]
    assert {"hot(milk)", "clean(bowl)"} <= {*facts}
    assert sorted(serve("home", memory=tmp_path / "memory.db").get("scene")["facts"]) == sorted(facts)


@pytest.mark.parametrize("world", ["blocks", "home", "kitting"])
def test_what_the_robot_holds_is_saved_as_let_go(serve, world):
    robot = serve(world)
    robot.say("pick up a thing")
    assert robot.get("scene")["holding"]
    before, text = ids(robot), robot.get("world")["text"]
    assert robot.http.post("/api/world/open", json={"text": text}).status_code == 200
    assert (ids(robot), robot.get("scene")["holding"]) == (before, None)


def test_dropped_things_never_overlap(serve):
    robot, draw = serve(), random.Random(0)
    blocks = ["red_block", "green_block", "blue_block"]
    for _ in range(60):
        id, onto = draw.choice(blocks), draw.choice(["table", "table", "box", *blocks])
        answer = robot.http.post("/api/drop", json={"id": id, "onto": onto, "x": 0.5, "y": draw.choice([0, 0.01])})
        assert answer.status_code in (200, 409)
        boxes = [box_of(robot.session.scene.things[each]) for each in blocks]
        assert not any(a.overlaps(b) for a, b in combinations(boxes, 2))


def test_a_drop_on_a_grid_goes_to_the_nearest_free_cell_until_there_is_none(serve):
    tubes = "".join(f"  t{n}: {{kind: tube, on: table}}\n" for n in range(3))
    robot = serve(f"{TABLE}  rack: {{kind: rack, grid: [1, 2], on: table}}\n{tubes}")
    x, y, _ = robot.say("")["positions"]["rack"]
    drops = [
        robot.http.post("/api/drop", json={"id": f"t{n}", "onto": "rack", "x": x, "y": y - 0.01}) for n in range(3)
    ]
    assert [thing["cell"] for thing in robot.get("scene")["things"][2:]] == ["A2", "A1", None]
    assert drops[2].json() == {"detail": "The rack has no room for it."}


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("things: {cup: {colr: red}}", "mine.yaml, line 1"),
        (f"domain: other.yaml\n{TABLE}", 'not started with the domain "other.yaml"'),
        ("robot: {at: a}\nthings: {a: {kind: room, place: true}}", "for a mobile robot"),
        ("", "mine.yaml"),
    ],
)
def test_a_world_that_cannot_be_opened_says_why_and_changes_nothing(serve, text, cause):
    robot = serve()
    before = robot.get("scene")
    answer = robot.http.post("/api/world/open", json={"text": text, "name": "mine.yaml"})
    assert (answer.status_code, robot.get("scene")) == (422, before)
    assert cause in answer.json()["detail"]


def test_no_world_is_opened_under_a_task(serve):
    robot = serve()
    robot.say("/clock manual", "pick up the red block")
    assert robot.http.post("/api/world/open", json={"text": TABLE}).status_code == 409


def test_the_robot_works_in_a_large_world_that_was_opened(serve):
    robot = serve("home")
    rows = "".join(f"  nail_number_{n}: {{kind: nail, material: galvanised steel, on: bench}}\n" for n in range(600))
    text = "robot: {at: a}\nthings:\n  a: {kind: shed, place: true}\n  b: {kind: yard, place: true}\n"
    text += f"  bench: {{kind: bench, fixed: true, at: a}}\n  saw: {{kind: saw, at: b}}\n{rows}"
    robot.http.post("/api/world/open", json={"text": text}).raise_for_status()
    assert robot.say("pick up the saw")["did"] == ["go(b)", "pick(saw)"]


def test_a_scene_is_kept_only_on_request_and_only_for_its_own_world(serve, tmp_path):
    def start(world=TABLE):
        return serve(world, memory=tmp_path / "memory.db")

    start().say("/add pen {kind: pen, on: table}")
    robot = start()
    assert ids(robot) == {"table"}
    robot.say("/add cup {kind: cup, on: table}", keep=True)
    changed = start(f"{TABLE}  jug: {{kind: jug, on: table}}\n")
    assert ids(changed) == {"table", "jug"}
    assert "another version" in changed.get("conversation")[0]["text"]
    robot = start()
    assert ids(robot) == {"table", "cup"}
    robot.http.post("/api/world/open", json={"text": None}).raise_for_status()
    assert (ids(again := start()), again.get("conversation")) == ({"table"}, [])


def test_a_kept_scene_that_is_damaged_is_set_aside(serve, tmp_path):
    serve(memory=tmp_path / "memory.db").say("/remove bin", keep=True)
    next(tmp_path.glob("memory.db.*.yaml")).write_text("things: [")
    robot = serve(memory=tmp_path / "memory.db")
    assert "bin" in ids(robot)
    assert "cannot be read" in robot.get("conversation")[0]["text"]
    assert next(tmp_path.glob("*.unread.yaml")).read_text() == "things: ["
