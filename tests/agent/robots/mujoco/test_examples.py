"""The papers' tasks end as they should on the arm under physics."""

import runpy
from pathlib import Path

import pytest

PAPERS = Path(__file__).parents[4] / "examples" / "physics" / "papers.py"
ENDINGS = {
    "sorting": ({"in(red_block, bin)", "in(blue_block, box)"}, "Did I finish the task?"),
    "box": ({"in(red, box)"}, "(put the red cube in the box)"),
    "towers": ({"on(blue, red)", "on(pink, green)"}, "(put the pink cube on the green cube)"),
    "hanoi": ({"on(red, black)", "on(green, red)", "on(blue, green)"}, "(put the green cube on the grey pad)"),
    "kitting": ({"in(red, box)", "in(green, box)", "in(blue, box)"}, "(put the blue cube in the box)"),
    "trash": ({"in(trash, bin)"}, "Shall I go on?"),
    "weighing": ({"in(box, crate)"}, "heavier than usual: 1.5 kilos, not 0.3"),
}


@pytest.mark.parametrize("task", ENDINGS)
def test_a_task_of_the_papers(task, capsys):
    facts, words = ENDINGS[task]
    assert facts <= set(runpy.run_path(PAPERS)["play"](task))
    said = capsys.readouterr().out
    assert words in said
    assert "failed" not in said
