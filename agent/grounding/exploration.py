"""Where a robot that does not see everything would have to look, before it can judge a condition or a description."""

from __future__ import annotations

from collections.abc import Container
from dataclasses import replace

from showtell.grammar.frames import Condition, Description, Holds, Ref, Role, Term
from showtell.grammar.walking import parts
from showtell.task_memory.conditions import usual
from showtell.task_memory.ranking import handiest_first
from showtell.task_memory.relations import within
from showtell.task_memory.scene import ROBOT, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.thing_words import is_a

_LOCATING = ("in", "on", "at")


def unexplored(about: Term | Condition, situation: Situation, seen: Container[str]) -> list[Holds]:
    """The drives and the openings that are still needed, nearest first. Only where the words point, if they do."""
    scene = situation.scene
    if scene.complete:
        return []
    regions = named_regions(about, situation)
    places = {scene.place_of(thing.id) for _, thing in regions}
    can_be_shut_in = not any(_is_never_shut_in(part, situation) for part in _sought(about))
    found = []
    for thing in handiest_first(scene, [thing for thing in scene.things.values() if thing.id not in seen]):
        if thing.place and scene.mobile and thing.id != scene.robot_at and (not regions or thing.id in places):
            found.append(Holds("at", (Ref(ROBOT), Ref(thing.id))))
        elif thing.container and thing.open is False and can_be_shut_in:
            holders = (region for prep, region in regions if prep != "on")
            if not regions or any(within(scene, thing, region) or within(scene, region, thing) for region in holders):
                found.append(Holds("open", (Ref(thing.id),)))
    return found


def pointed_to(about: Term | Condition, situation: Situation, seen: Container[str]) -> list[Holds]:
    """Of those, the drives to a place that the words name, and the opening of a container that they name."""
    if situation.scene.complete:
        return []
    regions = [Ref(thing.id) for _, thing in named_regions(about, situation)]
    goals = unexplored(about, situation, seen) if regions else []
    return [goal for goal in goals if goal.relation == "at" or goal.terms[0] in regions]


def named_regions(about: Term | Condition, situation: Situation) -> list[tuple[str, Thing]]:
    """What the words say that their things are in or on. None, if one of those has not been found itself."""
    named = []
    for part in parts(about):
        match part:
            case Holds("empty", (holder,)) if getattr(holder, "limit", "the") == "the":
                named.append(("in", situation.fitting(holder)))
            case Holds(prep, (_, anchor)) | Role(prep, anchor) if usual(prep.removeprefix("not ")) in _LOCATING:
                named.append((usual(prep.removeprefix("not ")), situation.fitting(anchor)))
    return [(prep, thing) for prep, things in named for thing in things] if all(each for _, each in named) else []


def as_complete(situation: Situation) -> Situation:
    """For judging words once there is nowhere left to look."""
    return situation if situation.scene.complete else situation.of(replace(situation.scene, complete=True))


def _sought(about: Term | Condition) -> list[Description]:
    if any(isinstance(part, Holds) and part.relation == "empty" for part in parts(about)):
        return []  # What is sought is whatever may be inside.
    return [part for part in parts(about) if isinstance(part, Description)][:1]


def _is_never_shut_in(term: Description, situation: Situation) -> bool:
    """Nobody looks for a person or a ceiling light in the fridge."""
    alike = situation.fitting(Description(term.noun))
    return is_a(Thing("", term.noun), "person") or (bool(alike) and not any(thing.movable for thing in alike))
