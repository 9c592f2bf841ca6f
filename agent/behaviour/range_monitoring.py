"""The watcher that holds a shown step against the ranges in which it was shown (ILBERT §3.3)."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

from showtell.agent.behaviour.jobs import REMAKING, Step
from showtell.agent.behaviour.runtime import Moment
from showtell.agent.grounding.clarification_requests import ClarificationRequest
from showtell.grammar.frames import Achieve, Description, Expected, InRange, Ref, Spot, Term
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.immutable import immutable
from showtell.task_memory.situation import Situation
from showtell.task_memory.truth import measured

When = Literal["before", "holding", "after"]


@immutable
class RangeReading:
    """A range as it is stored, the same with this run's things in it, and the value that lies outside it.

    `relation` is "on" or "in" where the first thing is too near the second because it lies right there.
    """

    expected: Expected
    grounded: InRange
    value: float
    relation: str | None = None


@immutable
class OutOfRange(ClarificationRequest):
    moment: When
    readings: tuple[RangeReading, ...]


def expecting(moment: Moment) -> ClarificationRequest | None:
    """A state that is made again, since someone undid it, raises no question."""
    step, situation = moment.step, moment.runtime.situation
    if not isinstance(step.command, Achieve) or step.scope.skill is None or moment.when == "during":
        return None
    if step.path[-1] == REMAKING:
        return None
    thing = subject_of(step, situation)
    when: When | None = None
    if moment.when == "before":
        begun = step.progress.plan.made or step.progress.plan.failed or step.progress.intervention.start_accepted
        when = None if begun or thing == Ref(situation.scene.gripper.holding or "") else "before"
    elif thing and moment.move.action.things[:1] == (thing.id,):
        when = "holding" if moment.move.primitive.grasps else "after" if moment.move.primitive.placing else None
    found = readings(step, when, situation) if when else ()
    return OutOfRange(when, found) if when and found else None


def readings(step: Step, when: When, situation: Situation) -> tuple[RangeReading, ...]:
    """What is unusual now. After a put, the step's own tolerance is such a range too."""
    assert isinstance(step.command, Achieve)
    expects = [expected for expected in step.command.expects if expected.moment == when]
    if when == "after" and isinstance(goal := step.command.condition, InRange) and find(goal, Spot):
        expects.append(Expected("after", goal))
    found = (reading_of(expected, step, situation) for expected in expects)
    return tuple(sorted((each for each in found if each and not _is_within(each)), key=lambda each: not each.relation))


def reading_of(expected: Expected, step: Step, situation: Situation) -> RangeReading | None:
    """`None` if it cannot be measured: a thing is missing, or there are several that it could be."""
    grounded = replace(expected.range, terms=_grounded(expected.range.terms, step, situation))
    value = None if find(grounded, Description) else measured(grounded.feature, grounded.terms, situation)
    if value is None:
        return None
    location = next((thing.location for term in grounded.terms[:1] for thing in situation.fitting(term)), None)
    lies_there = location and Ref(location.of) == grounded.terms[-1] and value < (grounded.low or 0)
    return RangeReading(expected, grounded, value, location.relation if location and lies_there else None)


def subject_of(step: Step, situation: Situation) -> Ref | None:
    """The one thing that a step is to put somewhere."""
    terms = getattr(getattr(step.command, "condition", None), "terms", ())
    first = _grounded(terms[:1], step, situation)[0] if len(terms) == 2 else None
    return first if isinstance(first, Ref) else None


def _grounded(terms: tuple[Term, ...], step: Step, situation: Situation) -> tuple[Term, ...]:
    def one(part: object) -> object | None:
        if not isinstance(part, Description):
            return None
        ids = step.scope.mentions.get(part) or [thing.id for thing in situation.fitting(part)]
        return Ref(ids[0]) if len(ids) == 1 else part

    return rewritten(step.scope.filled(terms), one)


def _is_within(reading: RangeReading) -> bool:
    low, high = reading.grounded.low, reading.grounded.high
    return (low is None or low <= reading.value) and (high is None or reading.value <= high)
