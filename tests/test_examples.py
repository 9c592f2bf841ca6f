"""The examples of Lingua's scenarios, and of extending Showtell, do what they say."""

import runpy
from pathlib import Path

import pytest

EXAMPLES = Path(__file__).parents[1] / "examples"


@pytest.fixture(scope="module")
def play():
    return runpy.run_path(EXAMPLES / "lingua" / "play.py")["play"]


def test_the_lesson_of_table_3(play, capsys):
    assert play("lesson") == ["pick(red_block)", "put(red_block, bin)", "pick(blue_block)", "put(blue_block, box)"]
    said = capsys.readouterr().out
    assert said.index("How do I") < said.index("Let me try once") < said.index("Did I finish the task?")


def test_block_sorting(play):
    visited = [action[13:-1] for action in play("sorting") if action.startswith("move_gripper")]
    assert visited == ["red_block", "table", "bin", "blue_block", "table", "box", "green_block", "table", "bin"]


def test_the_patrol(play):
    assert play("patrol") == ["go(east_room)", "go(west_room)"] * 4


def test_the_bell_with_its_brakes(play):
    assert play("bell") == ["unlock()", "go(porch)", "press(bell)"]


@pytest.mark.parametrize(
    ("example", "output"),
    [
        ("1_primitive", "pick(red_cup), wash(red_cup)"),
        ("2_relation", "level with the red block\n  pick(blue_block)"),
        ("3_robot", "switch_on(green), switch_off(red)"),
        ("4_host_tree", "press(bell)\ngo(kitchen)\npick(banana)\nrecharging\ngo(lounge)\nput(banana, me)\n"),
    ],
)
def test_extending(example, output, capsys):
    runpy.run_path(EXAMPLES / "extending" / f"{example}.py", run_name="__main__")
    assert output in capsys.readouterr().out
