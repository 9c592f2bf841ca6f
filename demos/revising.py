"""Adds demonstrations to a skill, and keeps what has been changed by talking since it was last shown."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from difflib import SequenceMatcher

from showtell.demos.adjusting import bare, in_any_order
from showtell.demos.demonstration import EVIDENCE, Demonstration, as_evidence, demonstrations_of
from showtell.demos.learning import Lesson, learn
from showtell.demos.ordering import as_body, in_order
from showtell.grammar.frames import (
    Achieve,
    And,
    Command,
    Description,
    Expected,
    Holds,
    If,
    InRange,
    Negated,
    Or,
    Role,
    Slot,
    Spot,
    Task,
    Term,
)
from showtell.grammar.walking import find, parts, rewritten
from showtell.task_memory.skills import OBJECT, Skill


def shown_skill(
    task: Task, demonstrations: Sequence[Demonstration], known: Skill | None = None
) -> tuple[Skill, Lesson]:
    """A new skill, or the `known` one with these demonstrations added."""
    earlier = demonstrations_of(known) if known else []
    lesson = learn([*earlier, *demonstrations])
    evidence = as_evidence([*earlier, *demonstrations])
    if known is None:
        return Skill(_heading(task, lesson.body), lesson.body, evidence=evidence), lesson
    if earlier:
        body = _merged(learn(earlier).body, known.body, lesson.body, learn(demonstrations).body)
    else:  # It was told, and what is shown now is another way to do it.
        ways = {bare(way): way for way in (in_order([lesson.body]), in_order([known.body]))}
        body = as_body(Or(tuple(ways.values())) if len(ways) > 1 else lesson.body)
    others = tuple(each for each in known.evidence if each.kind != EVIDENCE)
    return replace(known, task=_heading(known.task, body), body=body, evidence=(*others, *evidence)), lesson


def _heading(task: Task, body: And) -> Task:
    """The task, with "a" for each thing that is a parameter."""
    slots = {slot.name for slot in find(body, Slot)}

    def kind(name: str, term: Term) -> Term:
        return replace(term, limit="any", relations=()) if name in slots and isinstance(term, Description) else term

    roles = tuple(Role(role.prep, kind(role.prep, role.object)) for role in task.roles)
    return Task(task.verb, task.object and kind(OBJECT, task.object), roles)


def _steps(command: Command) -> Iterator[Command]:
    if isinstance(command, And | Or):
        for step in command.steps:
            yield from _steps(step)
    else:
        yield command


def _mapped(command: Command, change: Callable[[Command], Command | None]) -> Command | None:
    """With each step changed, or left out for `None`."""
    if not isinstance(command, And | Or):
        return change(command)
    steps = [changed for step in command.steps if (changed := _mapped(step, change))]
    if isinstance(command, Or) and len(steps := list(dict.fromkeys(steps))) > 1:
        # A way that includes another goes first, or it would never be taken.
        ways = {step: set(_steps(step)) for step in steps}
        return Or(tuple(sorted(steps, key=lambda step: -sum(other < ways[step] for other in ways.values()))))
    return in_order(steps, not isinstance(command, And) or command.ordered) if steps else None


def _merged(base: And, edited: And, relearned: And, just_shown: And) -> And:
    """Makes to `relearned` the changes that lead from `base` to `edited`."""
    if edited == base:
        return relearned
    old, new = list(_steps(base)), list(_steps(edited))
    body: Command = relearned
    if sorted(map(repr, bare(tuple(old)))) != sorted(map(repr, bare(tuple(new)))):
        for tag, start, stop, first, last in SequenceMatcher(
            None, bare(tuple(old)), bare(tuple(new)), False
        ).get_opcodes():
            if tag != "equal":
                body = _with_change(body, old[start:stop], new[first:last], old[:start], just_shown)
    body = rewritten(body, lambda part: _as_tuned(part, base, edited) if isinstance(part, Achieve) else None)
    freed = bare(edited) == bare(in_any_order(edited)) and bare(base) != bare(in_any_order(base))
    return in_any_order(as_body(body)) if freed and len(new) > 1 else as_body(body)


def _with_change(
    body: Command, gone: Sequence[Command], added: Sequence[Command], before: Sequence[Command], just_shown: And
) -> Command:
    present = list(_steps(body))
    # A step that is now inside another, as a branch of an "if", is brought up to date there.
    added = [rewritten(step, lambda part: _counterpart(part, gone, present)) for step in added]
    wrapped = {
        _identity(part) for step in added for part in parts(step) if isinstance(part, Achieve) and part is not step
    }
    fresh = [step for step in added if _identity(step) not in map(_identity, present)]
    shown_again = set(map(_identity, _steps(just_shown))) - wrapped
    leaving = [_identity(step) for step in gone]
    places = [step for step in present if _identity(step) in leaving]
    follows = next((s for earlier in reversed(before) for s in present if _identity(s) == _identity(earlier)), None)

    def change(step: Command) -> Command | None:
        stays = _identity(step) not in leaving or _identity(step) in shown_again
        if fresh and places and step is places[0]:
            return Or((step, in_order(fresh))) if stays else in_order(fresh)
        if fresh and not places and step is follows:
            return in_order([step, *fresh])
        return step if stays else None

    changed = _mapped(body, change) or And(())
    return in_order([*fresh, changed]) if fresh and not places and follows is None else changed


def _identity(step: object) -> object:
    """What stays the same of a step when it is learned again: a spot's frame and offset may well not."""
    match step:
        case Achieve(InRange("distance", (thing, Spot()))):
            return ("spot", thing)
        case Achieve(Holds() | Negated() as condition):
            return condition
        case If(_, condition):
            return ("if", condition)
    return step


def _counterpart(part: object, gone: Sequence[Command], present: Sequence[Command]) -> Command | None:
    if isinstance(part, Achieve) and bare(part) in bare(tuple(gone)):
        return next((step for step in present if _identity(step) == _identity(part)), None)
    return None


def _as_tuned(step: Achieve, base: And, edited: And) -> Achieve:
    """With the tolerance that was asked for, and with ranges as wide or as narrow as they were made."""
    was, now = (
        next((s for s in find(body, Achieve) if _identity(s) == _identity(step)), None) for body in (base, edited)
    )
    if was is None or now is None:
        return step
    condition = step.condition
    if isinstance(condition, InRange) and isinstance(now.condition, InRange) and now.condition != was.condition:
        condition = replace(condition, high=now.condition.high)
    tuned = {_measure(expected): expected.range for expected in now.expects}
    learned = {_measure(expected): expected.range for expected in was.expects}
    dropped = learned.keys() - tuned.keys()
    expects = (_covering(e, tuned.get(_measure(e))) for e in step.expects if _measure(e) not in dropped)
    return Achieve(condition, tuple(_narrowed(e, learned.get(_measure(e)), tuned.get(_measure(e))) for e in expects))


def _narrowed(expected: Expected, was: InRange | None, now: InRange | None) -> Expected:
    """An end that the person drew in stays where they put it."""
    if was is None or now is None:
        return expected
    low = now.low if now.low is not None and (was.low is None or now.low > was.low) else expected.range.low
    high = now.high if now.high is not None and (was.high is None or now.high < was.high) else expected.range.high
    return replace(expected, range=replace(expected.range, low=low, high=high))


def _measure(expected: Expected) -> object:
    return (expected.moment, expected.range.feature, expected.range.terms[:1])


def _covering(expected: Expected, other: InRange | None) -> Expected:
    own = expected.range
    if other is None:
        return expected
    low = None if own.low is None or other.low is None else min(own.low, other.low)
    high = None if own.high is None or other.high is None else max(own.high, other.high)
    return replace(expected, range=replace(own, low=low, high=high))
