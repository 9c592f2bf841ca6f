"""Labels the readings of a logged run by what the person did next."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from showtell.agent.dialogue.selection.fitting import Example
from showtell.grammar.dialogue_acts import Signal
from showtell.grammar.json_form import frame_json

Record: TypeAlias = dict[str, Any]

_NO = frame_json(Signal.NO)
_TAKING_BACK = [frame_json(each) for each in (Signal.STOP, Signal.UNDO, Signal.SCRATCH, Signal.CANCEL)]
_IN_PASSING = ("signal", "answer", "question")


@dataclass(slots=True)
class _LoggedTurn:
    """A line's candidates, and the frames that were acted on before the next line."""

    readings: list[Record] = field(default_factory=list)
    excerpts: list[Record] = field(default_factory=list)
    taken: list[Record] = field(default_factory=list)
    asked: bool = False


def examples(run: Sequence[Record]) -> Iterator[Example]:
    """A reading is right if it was acted on, at once or after a read-back, and not then corrected, stopped or undone.

    Of one that was refused or taken back, it is only known that leaving the line as it is would have been better.
    """
    turns = _turns(run)
    for number, turn in enumerate(turns):
        is_read_back = turn.asked and not turn.taken and number + 1 < len(turns)
        settling = number + is_read_back
        frames = [each["frame"] for each in (*turn.excerpts, *turn.readings)]
        at = next((at for at, frame in enumerate(turns[settling].taken) if frame in frames), None)
        taken = None if at is None else turns[settling].taken[at]
        if taken and not _is_taken_back(turns, settling, at or 0):
            yield from _with_right(turn, taken)
        elif taken or (is_read_back and _NO in turns[settling].taken):
            refused = [each for each in turn.excerpts[:1] if taken in (None, each["frame"])]
            yield from (Example([{}], [each["features"]]) for each in refused)


def _with_right(turn: _LoggedTurn, frame: Record) -> Iterator[Example]:
    for candidates in (turn.readings, turn.excerpts):
        leaving: list[Record] = [{}] if candidates is turn.excerpts else []
        right = [each["features"] for each in candidates if each["frame"] == frame]
        wrong = [each["features"] for each in candidates if each["frame"] != frame]
        example = Example(right, wrong + leaving) if right else Example(leaving, wrong)
        if example.right and example.wrong:
            yield example


def _is_taken_back(turns: Sequence[_LoggedTurn], number: int, at: int) -> bool:
    """Whether that happens before the person goes on to something else."""
    for later in range(number, len(turns)):
        for frame in turns[later].taken[at + 1 if later == number else 0 :]:
            is_objection = frame == _NO and not turns[later - 1].asked
            if frame in _TAKING_BACK or is_objection or "instead" in frame or frame.get("type") == "correction":
                return later > number
            if later > number and frame.get("type") not in (*_IN_PASSING, "several"):
                return False
    return False


def _turns(run: Sequence[Record]) -> list[_LoggedTurn]:
    turns = [_LoggedTurn()]
    for record in run:
        match record["event"]:
            case "heard":
                turns.append(_LoggedTurn())
            case "readings":
                turns[-1].readings = record["candidates"]
            case "excerpts":
                turns[-1].excerpts = record["candidates"]
            case "taken":
                turns[-1].taken.append(record["frame"])
            case "asked":
                turns[-1].asked = True
    return turns
