"""The step by which a skill's body calls for a led motion, and the evidence that the step stands for."""

from __future__ import annotations

import json
from itertools import chain, count

from showtell.grammar.frames import Command, Description, Role, Task, Term
from showtell.lexicon.word_lists import in_order
from showtell.task_memory.skills import Evidence, Skill

MOTION = "motion"
FOLLOW = "follow"
_LED = "led"


def motion_step(name: str, anchor: Term | None) -> Task:
    """The step "follow the led motion over the table". A skill's later motions have a name: "the second led motion"."""
    roles = (Role("over", anchor),) if anchor else ()
    return Task(FOLLOW, Description(MOTION, (*name.split(), _LED)), roles)


def motion_name(step: Command) -> str | None:
    """The name of the motion that a step follows, if it is such a step."""
    match step:
        case Task(verb, Description(noun, (*name, last))) if (verb, noun, last) == (FOLLOW, MOTION, _LED):
            return " ".join(name)
    return None


def anchor_of(step: Task) -> Term | None:
    return step.roles[0].object if step.roles else None


def unused_name(skill: Skill) -> str:
    ordinals = in_order("ordinals")
    names = chain(("", *ordinals[1:]), (f"{number}th" for number in count(len(ordinals) + 1)))
    return next(name for name in names if motion_evidence(skill, name) is None)


def motion_evidence(skill: Skill, name: str) -> Evidence | None:
    return next((each for each in skill.evidence if each.kind == MOTION and _name_in(each) == name), None)


def _name_in(evidence: Evidence) -> str | None:
    try:
        return str(json.loads(evidence.json)["name"])
    except (ValueError, KeyError, TypeError, RecursionError):
        return None
