"""`showtell learn` and `showtell train`."""

import json
import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks import showing as benchmark
from showtell.agent.cli.main import main
from showtell.demos.recording import Said
from showtell.demos.recording_file import read_recording, write_recording
from showtell.task_memory.skills import Skill
from showtell.task_memory.store import TaskMemory
from tests.agent.dialogue.test_showing import BENCH
from tests.demos.stage import recorded, workshop
from tests.demos.test_yumi import dropping, write_set

TRASH = Path(__file__).parents[3] / "examples" / "showing" / "trash1.jsonl"


@pytest.fixture
def learn(tmp_path, capsys):
    def learn(task, *more, memory=tmp_path / "memory.db"):
        status = main(["learn", task, *map(str, more), "--memory", str(memory), "--json"])
        printed = capsys.readouterr()
        return status, json.loads(printed.out), printed.err

    return learn


@pytest.fixture
def file(tmp_path):
    def file(name, *steps):
        write_recording(recorded(workshop(), *steps), tmp_path / name)
        return tmp_path / name

    return file


def skills(path):
    memory = TaskMemory(path)
    found = memory.all(Skill)
    memory.close()
    return found


def test_a_yumi_set_is_reported_in_its_frames_own_axes(learn, tmp_path):
    status, report, _ = learn("put the dice in the tin", write_set(tmp_path / "set", dropping(0.3), dropping(0.6)))
    (placed,) = report["placements"]
    assert (status, placed["thing"], placed["frame"], placed["kind"]) == (0, "B", "marker_7", "drop")
    assert placed["offset"] == [-0.06, 0, -0.03] and report["steps"] == ["make sure the dice is in the tin"]


def test_a_recording_with_a_spoken_step_becomes_a_skill_that_runs(learn, file, chat):
    path, robot = file("a.jsonl", "pink_cube in crate"), chat(BENCH)
    shown = read_recording(path)
    write_recording(replace(shown, marks=(*shown.marks, Said(9, "turn on the fan"))), path)
    assert learn("stow the pink cube", path, memory=robot.memory)[0] == 0
    assert robot.say("stow the teal cube").did == ["pick(teal)", "put(teal, crate)", "switch_on(fan)"]


def test_again_adds_and_otherwise_it_replaces(learn, file):
    crate, bucket = file("a.jsonl", "pink_cube in crate"), file("b.jsonl", "pink_cube in bucket")
    assert learn("pack up", crate, "--again")[0] == 2
    learn("pack up", crate)
    assert "or else" in learn("pack up", bucket, "--again")[1]["steps"][0]
    assert learn("pack up", bucket)[1]["steps"] == ["make sure the pink cube is in the bucket"]


def test_a_demonstration_that_cannot_be_made_out_is_set_aside(learn, tmp_path):
    shown = read_recording(TRASH)
    write_recording(replace(shown, samples=shown.samples[:15]), tmp_path / "idle.jsonl")
    status, report, errors = learn("throw away the trash", TRASH, tmp_path / "idle.jsonl")
    assert status == 0 and "idle.jsonl: the hand moves nothing" in errors
    assert "opening" in report["placements"][0]["ranges"]["grasp"]["post"]
    assert learn("throw away the trash", tmp_path / "idle.jsonl")[0] == 1


@pytest.mark.parametrize(
    ("name", "cause"),
    [
        ("other.jsonl", "different task"),
        ("empty.jsonl", "is empty"),
        ("cut.jsonl", "cut off"),
        ("gone.jsonl", "no such"),
        ("junk.bin", "not"),
    ],
)
def test_bad_input_names_the_file_and_changes_nothing(learn, file, tmp_path, name, cause):
    good = file("good.jsonl", "pink_cube in crate")
    file("other.jsonl", "grey_cube on black_cube")
    (tmp_path / "empty.jsonl").touch()
    (tmp_path / "cut.jsonl").write_text(good.read_text()[:-30])
    (tmp_path / "junk.bin").write_bytes(bytes(range(128, 256)))
    learn("pack up", good)
    before = skills(tmp_path / "memory.db")
    status, report, errors = learn("pack up", good, tmp_path / name)
    assert (status, report["learned"]) == (2, False) and name in errors and cause in errors
    assert skills(tmp_path / "memory.db") == before


def test_a_task_that_is_no_command_is_refused(learn, file):
    assert learn("?", file("a.jsonl", "pink_cube in crate"))[0] == 2


def test_learning_from_key_poses_loads_nothing_heavy(file, tmp_path):
    arguments = ["learn", "pack up", str(file("a.jsonl", "pink_cube in crate")), "--memory", str(tmp_path / "m.db")]
    program = f"import sys; from showtell.agent.cli.main import main; main({arguments}); "
    program += "print({'numpy', 'cv2'} & set(sys.modules))"
    printed = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, check=True).stdout
    assert "1. make sure the pink cube is in the crate" in printed and printed.endswith("set()\n")


def test_a_model_of_ones_own_is_trained_and_used(learn, tmp_path, capsys):
    pytest.importorskip("sklearn")
    assert (
        main(
            [
                "train",
                str(TRASH),
                str(TRASH.with_name("trash2.jsonl")),
                "--test",
                str(TRASH),
                "-o",
                str(tmp_path / "own.json"),
            ]
        )
        == 0
    )
    assert "labelled rightly" in capsys.readouterr().out
    assert learn("throw away the trash", TRASH, "--segmenter", tmp_path / "own.json")[1]["learned"]


@pytest.mark.parametrize("name", benchmark.CASES)
def test_gustavssons_tasks_are_solved_in_new_layouts(name):
    solved, nodes, _ = benchmark.score(benchmark.CASES[name], random.Random(3), layouts=3)
    assert solved == 3 and nodes <= benchmark.CASES[name].papers_nodes


BOXES = """
things:
  floor:  {kind: table, fixed: true, position: [0.5, 0, -0.02], extent: [1.2, 1.2, 0.04]}
  blue:   {kind: carton, name: BlueBox, on: floor, position: [0.3, 0.3, 0.05], extent: [0.1, 0.1, 0.1]}
  green:  {kind: box, color: green, on: floor, position: [0.3, -0.3, 0.05], extent: [0.1, 0.1, 0.1]}
  yellow: {kind: box, color: yellow, on: floor, position: [0.6, 0, 0.05], extent: [0.1, 0.1, 0.1]}
  cube:   {kind: cube, name: A, on: floor}
  tub:    {kind: tub, container: true, marker: 61, on: floor, position: [0.7, 0.4, 0.05]}
"""


def test_the_real_yumi_sets_run_in_a_new_layout(learn, chat, shared):
    robot = chat(BOXES)
    for task, name in (("pack up", "cube_in_box"), ("pile up", "stack"), ("spread out", "unstack")):
        assert learn(task, shared / "data" / "yumi" / name, memory=robot.memory)[0] == 0
    assert "in(cube, tub)" in robot.say("pack up").facts
    assert "on(blue, green)" in robot.say("pile up").facts
    positions = robot.say("spread out").positions
    assert positions["green"] + positions["blue"] == pytest.approx((0.8, 0, 0.05, 0.4, 0, 0.05), abs=0.005)
