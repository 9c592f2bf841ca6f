"""What `showtell learn` saw and learned: the object that `--json` prints, and the same as lines of text."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NotRequired, TypedDict

from showtell.demos.observing import Observation
from showtell.demos.report import Placed
from showtell.grammar import english
from showtell.grammar.frames import Command, Description, Slot, Term
from showtell.task_memory.skills import Skill, arguments

if TYPE_CHECKING:
    from showtell.demos.motions.streams import Stream
    from showtell.demos.vision.unmarked import Carry


class Moved(TypedDict):
    """In seconds. Key poses have no times, and a thing with no marker has no id."""

    thing: str | None
    grasp: NotRequired[float]
    release: NotRequired[float]


class Seen(TypedDict):
    """One demonstration. A led motion has `seconds` and `mended` in place of moves."""

    source: str
    moves: list[Moved]
    seconds: NotRequired[float]
    mended: NotRequired[Sequence[str]]


class LearnReport(TypedDict):
    """It is filled in as the work goes on, so that a failure still shows what was seen."""

    task: str
    learned: bool
    demonstrations: list[Seen]
    set_aside: list[str]
    placements: NotRequired[list[Placed]]
    replaced: NotRequired[bool]
    steps: NotRequired[list[str]]
    error: NotRequired[str]


def seen_moves(unmarked: Mapping[str, Sequence[Carry]], observations: Sequence[Observation]) -> list[Seen]:
    seen = [
        Seen(source=name, moves=[_timed(None, carry.grasp, carry.release) for carry in carries])
        for name, carries in unmarked.items()
    ]
    for each in observations:
        timed = each.recording.continuous
        moves = [_timed(h.thing, h.picked, h.released) if timed else Moved(thing=h.thing) for h in each.handlings]
        seen.append(Seen(source=each.recording.source, moves=moves))
    return seen


def seen_motion(stream: Stream) -> Seen:
    return Seen(source=stream.source, moves=[], seconds=stream.seconds, mended=stream.mends)


def steps_of(skill: Skill) -> list[str]:
    named = arguments(skill.task)

    def name(term: Term) -> str:
        argument = named[term.name] if isinstance(term, Slot) else term
        return english.term(replace(argument, limit="the") if isinstance(argument, Description) else argument)

    steps: Sequence[Command] = skill.body.steps if skill.body.ordered else [skill.body]
    return [english.command(step, name, as_robot=True) for step in steps]


def lines_of(report: LearnReport) -> Iterator[str]:
    yield from map(_seen_line, report["demonstrations"])
    yield from map(_placed_line, report.get("placements", ()))
    if report["learned"]:
        yield f"Learned how to {report['task']}{', in place of the way before' if report['replaced'] else ''}:"
        yield from (f"  {number}. {step}" for number, step in enumerate(report["steps"], 1))


def _timed(thing: str | None, grasp: float, release: float) -> Moved:
    return Moved(thing=thing, grasp=round(grasp, 2), release=round(release, 2))


def _seen_line(seen: Seen) -> str:
    if "seconds" in seen:
        return "; ".join((f"{seen['source']}: a motion of {seen['seconds']:.1f} s", *seen["mended"]))
    moves = [
        f"{move['thing'] or 'something'}"
        + (f" (grasp at {move['grasp']:.1f} s, release at {move['release']:.1f} s)" if "grasp" in move else "")
        for move in seen["moves"]
    ]
    return f"{seen['source']}: {'moved ' + ', then '.join(moves) if moves else 'no pick'}"


def _placed_line(placed: Placed) -> str:
    where = f"the frame of {placed['frame']}" if placed["frame"] else "the robot's frame"
    if offset := placed["offset"]:
        where += f" at ({', '.join(f'{part:.3f}' for part in offset)}), spread {placed['spread']:.3f} m"
    doubt = " (a guess: show it again in another layout)" if placed["other_frames"] else ""
    return f"{placed['thing']}: {placed['kind']} in {where}{doubt}"
