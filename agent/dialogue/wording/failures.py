"""Why the robot is stuck, and what would help."""

from __future__ import annotations

from dataclasses import replace
from typing import assert_never

from showtell.agent.behaviour.limits import MOST_QUEUED
from showtell.agent.dialogue.wording import unknowns
from showtell.agent.dialogue.wording.phrases import Phrases, sentence
from showtell.agent.grounding.limits import DEEPEST, MOST_STEPS_AT_ONCE
from showtell.agent.planning.failures import (
    Blocked,
    Failed,
    Failure,
    Forbidden,
    NoRoom,
    NothingFits,
    TooMany,
    Unmet,
    Unsuited,
    Untold,
)
from showtell.agent.planning.ground_actions import GroundAction
from showtell.grammar.frames import AnyOf, Command, Condition, Description, Holds, Negated, Pronoun, Ref, Region
from showtell.lexicon.numbers import in_words
from showtell.task_memory.conditions import denied
from showtell.task_memory.scene import ROBOT, SPEAKER

_LACKS = {
    "gridded": "{} has no cells",
    "movable": "{} cannot be picked up",
    "container": "{} is not something that things go in",
    "openable": "{} has no door or lid",
    "switchable": "{} has no switch",
    "person": "{} is not a person",
    "place": "{} is not a place to drive to",
    "surface": "{} is not something that things go on",
    "solid": "{} is not something that I can handle",
}
_NO_ROOM = {
    "no such place": "there is no such place as {}",
    "off the grid": "that is past the edge of {}",
    "no grid": "I know of no squares to count for {}",
    "full": "{} is full",
    "taken": "{} is in the way",
    "too small": "there is not enough room on {}",
    "unknown": "I don't know exactly where {} is",
    "a pile": "I lift only one thing at a time, and {} is several",
    "uneven": "the tops of {} are not at the same height",
    "too far apart": "{} are too far apart for it to rest on them",
    "unmeasured": "I cannot tell them apart by {}",
}
_NO_ROOM_THERE = {
    "out of reach": "that spot is out of my reach",
    "one support": "it takes two other things to lay it across",
    "no pair": "it takes two things to swap",
    "full": "none of those places is free",
    "nothing beneath": "there is nothing there to set it on",
}
_TOO_MANY = {
    "combinations": "it would set off a process for more combinations of things than I can follow",
    "skills": f"it keeps calling on itself, {DEEPEST} skills deep by now",
    "steps": f"I have gone through {MOST_STEPS_AT_ONCE:,} steps in a row with nothing to move",
    "uses": f"that comes to more than {MOST_STEPS_AT_ONCE:,} steps",
    "orders": f"I have {MOST_QUEUED} standing orders already",
}


def stuck(say: Phrases, step: Command, trouble: Failure) -> str:
    """Which step, why, and what would help."""
    return f"{what_went_wrong(say, step, trouble)} {_advice(trouble)}"


def what_went_wrong(say: Phrases, step: Command, trouble: Failure) -> str:
    return sentence(f"I can't {say.do(step)}: {cause(say, trouble)}")


def slipped(say: Phrases, move: GroundAction, reason: str) -> str:
    return f"I tried to {say.do(move)}, but {reason or 'it failed'}"


def cause(say: Phrases, trouble: Failure) -> str:
    match trouble:
        case NothingFits(Pronoun("me" | "here")):
            return "I don't know where you are"
        case NothingFits(Description() as term, 0):
            return f"I don't see {_any(say.term(replace(term, limit='any')))}"
        case NothingFits(Description(), found):
            return f"I see only {in_words(found)}"
        case NothingFits(term):
            return f"I don't see {say.term(term)} any more"
        case Unsuited(needed):
            return _unsuited(say, needed)
        case Forbidden(rule):
            return f"you told me {say.rule(rule)}"
        case Blocked(needed, why):
            return _blocked(say, needed, why)
        case Failed(move, reason, tries):
            attempts = f"I tried to {say.do(move)}" + (f" {in_words(tries)} times" if tries > 1 else "")
            return f"{attempts}, but {reason.rstrip('.') or 'it failed'}"
        case Unmet(goal):
            return f"I did every step, but {say.clause(denied(goal))}"
        case Untold(unknown):
            return unknowns.reason(say, unknown)
        case NoRoom(why, about, room):
            words = _NO_ROOM[why] if about else _NO_ROOM_THERE.get(why, "")
            return f"there is room for only {in_words(room)}" if room else words.format(about and say.term(about))
        case TooMany(what):
            return _TOO_MANY[what]
        case _:
            assert_never(trouble)


def _any(words: str) -> str:
    for some, other in (("some ", "any "), ("something", "anything")):
        if words.startswith(some):
            return other + words.removeprefix(some)
    return words


def _unsuited(say: Phrases, needed: Condition) -> str:
    match needed:
        case Holds(relation, (Ref(id),)) if relation in _LACKS and id in (SPEAKER, ROBOT):
            return f"that is not something that I can do to {'you' if id == SPEAKER else 'myself'}"
        case Holds(relation, (Ref(id),)) if relation in _LACKS:
            return _LACKS[relation].format(say.thing(id))
        case Holds("is", (thing, Description() as kind)):
            return f"{say.term(thing)} is not {say.term(kind)}"
        case Negated(Holds("carried by", (inner, outer))):
            return (
                "that is one and the same thing"
                if inner == outer
                else f"{say.term(inner)} would move along with {say.term(outer)}"
            )
    return say.clause(denied(needed))


def _blocked(say: Phrases, needed: Condition, why: Failure | None) -> str:
    match needed, why:
        case Negated(Holds("holding", (held,))), None:
            return f"I have nowhere to set {say.term(held)} down"
        case Holds("holding" | "at" | "on" | "in" | "has" | "set down at"), (Unsuited() | Forbidden()) if why:
            return cause(say, why)
        case Holds(_, (_, Region())), Forbidden() if why:
            return cause(say, why)
        case _, (NothingFits() | NoRoom()) if why:
            return cause(say, why)
        case AnyOf(()), _:
            return "there are too few things that fit"
        case _, None:
            return f"{say.clause(denied(needed))}, and I know no way to change that"
    return f"{say.clause(denied(needed))}, and {cause(say, why)}" if why else ""


def _advice(trouble: Failure) -> str:
    match trouble:
        case NothingFits():
            return 'You can put it where I can see it, tell me what to use instead, or say "skip it" or "give up".'
        case Forbidden() | Blocked(_, Forbidden()):
            return 'You can lift that rule with "you may ...", tell me what to do instead, or say "give up".'
        case Blocked():
            return 'You can put that right for me, tell me what to do instead, or say "skip it" or "give up".'
        case Failed():
            return 'You can say "try again", "skip it", "I\'ll do it myself" or "give up", or tell me another way.'
        case Unmet() | TooMany("steps"):
            return 'You can tell me what else to do, or say "carry on" or "give up".'
    return 'You can tell me what to do instead, or say "skip it" or "give up".'
