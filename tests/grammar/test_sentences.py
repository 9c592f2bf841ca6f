"""Each line of `sentences/` is a text, and the whole frame of its best reading."""

from pathlib import Path
from typing import get_args

import pytest

from showtell.grammar.dialogue_acts import Change, Frame, Query, QueryKind, Signal
from showtell.grammar.outline import outline
from showtell.grammar.parser import Parser
from showtell.grammar.walking import parts

PARSER = Parser()
LINES = [
    pytest.param(*line.split(" => "), id=f"{path.name}:{number}")
    for path in sorted((Path(__file__).parent / "sentences").glob("*.txt"))
    for number, line in enumerate(path.read_text(encoding="utf-8").splitlines(), 1)
    if line and not line.startswith("#")
]


@pytest.mark.parametrize(("text", "meaning"), LINES)
def test_best_reading(text, meaning):
    best = PARSER.parse(text).readings[0]
    assert (outline(best.frame), best.skipped, best.repairs) == (meaning, (), ())


def test_every_kind_of_frame_has_a_sentence():
    frames = [PARSER.parse(line.values[0]).readings[0].frame for line in LINES]
    kinds = {type(part) for frame in frames for part in parts(frame)} | {Signal}
    assert kinds >= {*get_args(Frame), *get_args(Change)}
    assert {frame for frame in frames if isinstance(frame, Signal)} == set(Signal)
    assert {frame.asking for frame in frames if isinstance(frame, Query)} == set(get_args(QueryKind))
