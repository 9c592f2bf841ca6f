"""What a skill checks, with each condition under the name by which the person can change it."""

from __future__ import annotations

import math
from collections.abc import Iterator

from showtell.agent.dialogue.wording.phrases import Phrases, listed
from showtell.agent.dialogue.wording.reports import spelled_out
from showtell.demos.adjusting import name_of
from showtell.demos.motions.anomalies import FEATURES
from showtell.demos.motions.feel import feel_of
from showtell.grammar.frames import Achieve, InRange, Spot
from showtell.grammar.walking import find
from showtell.task_memory.skills import Skill

UNCHANGED = "That changes nothing. {}"
_MEANINGS = {
    "distance": "The distance of {} from its target at the start",
    "height": "The height of {} above its target at the start",
    "reach": "The reach from my gripper to {}",
    "opening": "The opening of my gripper around {}",
    "final distance": "The final distance of {} from its target",
    "final height": "The final height of {} above its target",
}


def checked(say: Phrases, skill: Skill) -> str:
    feel, said, task = feel_of(skill), _sentences(say, skill), say.do(skill.task)
    opening = f"This is what I check when I {task}." if said else f"I have no ranges to check when I {task}."
    ignored = [f"I ignore the {listed(sorted(feel.ignored))}."] if feel.ignored else []
    return " ".join((opening, *said, *ignored))


def newly_checked(say: Phrases, old: Skill, new: Skill) -> str:
    """Only what differs, unless that is nothing that can be heard."""
    before = _sentences(say, old)
    return " ".join(each for each in _sentences(say, new) if each not in before) or checked(say, new)


def _sentences(say: Phrases, skill: Skill) -> list[str]:
    feel, said = feel_of(skill), list[str]()
    for step in find(skill.body, Achieve):
        said += _of_a_step(say, skill, step)
    for feature in (each for each in FEATURES if each not in feel.ignored):
        spans = [
            (case.sort, feel.limits(feature, span)) for case, span in feel.usual.items() if case.feature == feature
        ]
        said += [
            f"The {feature} of the {f'{sort.traits} {sort.kind}'.strip()} should be {_span(feature, *span)}."
            for sort, span in spans
        ]
        if not spans and feature in feel.stated:
            said.append(f"The {feature} should be {_span(feature, *feel.limits(feature, None))}.")
    if force := feel.most("force"):
        said.append(f"The force should be at most {force:g} newtons.")
    elif feel.forces and "force" not in feel.ignored:
        said.append("The force should be as in earlier runs.")
    if off := feel.most("path"):
        said.append(f"A led motion should stray by {_span('path', None, off)}.")
    return said


def _of_a_step(say: Phrases, skill: Skill, step: Achieve) -> Iterator[str]:
    own = getattr(spelled_out(skill, step).condition, "terms", ())
    thing = say.term(own[0]) if own else "it"
    for expected in step.expects:
        usual, name = expected.range, name_of(expected, step)
        subject = thing if name in _MEANINGS or not usual.terms else say.term(spelled_out(skill, usual.terms[0]))
        words = _MEANINGS.get(name, f"The {name} between {{}} and the target").format(subject)
        yield f"{words} should be {_span(name, usual.low, usual.high)}."
    if isinstance(goal := step.condition, InRange) and find(goal, Spot):
        yield f"I leave {thing} {_span(goal.feature, goal.low, goal.high)} from its spot."


def _span(feature: str, low: float | None, high: float | None) -> str:
    scale, unit = (1000, "grams") if feature == "weight" else (100, "centimetres")
    least, most = (None if end in (None, math.inf) else f"{round((end or 0) * scale, 1):g}" for end in (low, high))
    return f"{f'{least} to {most}' if least and most else f'at least {least}' if least else f'at most {most}'} {unit}"
