"""Directions for a robot that must steer, given to one that finds its own way: they lead to their landmark."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from showtell.agent.grounding.approximation import approximated, whole_of
from showtell.agent.grounding.clarification_requests import WhichThing
from showtell.agent.grounding.fallbacks import is_fallback
from showtell.agent.grounding.grounder import Grounder
from showtell.agent.grounding.manners import kind_of_manner
from showtell.agent.grounding.methods import phrased
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.grounding.unused_words import accounted_uses
from showtell.grammar.frames import And, Command, Description, Group, Holds, If, Pronoun, Ref, Repeat, Task, Term
from showtell.grammar.walking import find
from showtell.lexicon.tables import listed
from showtell.task_memory.conditions import usual
from showtell.task_memory.relations import SIDES
from showtell.task_memory.situation import Situation
from showtell.task_memory.surface_parts import part_of, region_of

_LEGS_OF_A_ROUTE = 3
_GOALS = ("to", "in", "in front of", "for")
_ENDS = (*_GOALS, "at", "near", "left of", "right of")


def by_landmarks(command: Command, grounder: Grounder) -> Command | None:
    """The command with each leg of a route that cannot be followed as it was said left out, or led to its landmark.

    `None` if that changes nothing. With no landmark in it, "go forward" is still a drive that lacks its distance.
    """
    go = next((each for each in grounder.methods.primitives if each.drives), None)
    said = list(_in_a_row(command))
    steps = [_less_a_shared_object(*pair) for pair in zip(said, (*said[1:], None), strict=True)]
    steps[1:] = [_on_arrival(*pair, grounder) for pair in pairwise(steps)]
    legs = [step for step in steps if _is_leg(step, grounder)] if go else []
    # What a later step acts on is a landmark too: "go forward and pick up the cup".
    ahead = steps[steps.index(legs[0]) :] if legs else []
    is_a_route = any(_named(step) or _has_a_purpose(step) for step in ahead) or len(legs) >= _LEGS_OF_A_ROUTE
    if not go or not is_a_route or not (here := grounder.situation.scene.robot_at):
        return None
    # On a walk about the one room that there is, a landmark that is not to be seen leads nowhere wrong.
    is_a_stroll = len(legs) > 1 and sum(each.place for each in grounder.situation.scene.things.values()) == 1
    route: list[Command] = []
    for step in steps:
        if step in legs and route and (sight := _seen_on_the_way(step, grounder)):
            route.append(phrased(go, {go.things[0]: sight}))
        elif step not in legs or _can_be_followed(step, grounder):
            route.append(step)
        elif (landmark := _landmark(step, grounder)) and (not is_a_stroll or _is_here(landmark, grounder)):
            route.append(phrased(go, {go.things[0]: landmark}))
    if route == said or (not route and len(steps) == 1):
        return None
    route = route or [phrased(go, {go.things[0]: Ref(here)})]
    return route[0] if len(route) == 1 else And(tuple(route))


def _in_a_row(command: Command) -> Iterator[Command]:
    if isinstance(command, And) and command.ordered:
        for step in command.steps:
            yield from _in_a_row(step)
    else:
        yield command


def _less_a_shared_object(step: Command, following: Command | None) -> Command:
    """In "turn and carry the cup to the sink", it is the robot that turns."""
    if not (isinstance(step, Task) and isinstance(following, Task) and step == Task(step.verb, following.object)):
        return step
    is_a_leg = step.verb in listed("verbs of the way") and following.verb in listed("verbs of carrying")
    return Task(step.verb) if is_a_leg else step


def _on_arrival(before: Command, step: Command, grounder: Grounder) -> Command:
    """After a leg, "turn left when you get there" is the next leg, and no standing order."""
    match step:
        case If("when", Holds(_, (Pronoun("you"), *_)), leg, None) if all(_is_leg(s, grounder) for s in (before, leg)):
            return leg
    return step


def _seen_on_the_way(leg: Command, grounder: Grounder) -> Description | None:
    """The kind of a landmark in this room that is told by a side, which changes with each turn, or as "the other"."""
    for said in _named(leg)[:1] if isinstance(leg, Task) and leg.verb not in listed("verbs with a landmark") else ():
        is_relative = "other" in said.attributes or any(usual(role.prep) in SIDES for role in said.relations)
        if is_relative and _is_here(kind := Description(said.noun), grounder):
            return kind
    return None


def _is_leg(step: Command, grounder: Grounder) -> bool:
    """Whether a step moves or turns the robot itself, and no thing."""
    task = step.body if isinstance(step, Repeat) and step == Repeat(step.body, until=step.until) else step
    if (
        not isinstance(task, Task)
        or grounder.methods.is_taught(task.verb)
        or (task is not step and not find(step, Description))
    ):
        return False
    if any(is_fallback(call.method) for call in grounder.calls(task)):
        return False  # "Look at the coin under the lamp."
    verb, *particles = task.verb.split()
    objects = task.object.items if isinstance(task.object, Group) else (task.object,)
    if all(isinstance(each, Description) and each.noun in listed("stretches of the way") for each in objects):
        return verb in listed("verbs of the way") or verb in listed("verbs with a stretch")
    if verb in listed("verbs with a landmark"):
        return True
    return (
        verb in listed("verbs of the way")
        and task.object is None
        and listed("particles of no way").isdisjoint(particles)
    )


def _can_be_followed(leg: Command, grounder: Grounder) -> bool:
    if not isinstance(leg, Task):
        return not any(_is_here(each, grounder) or _is_architecture(each) for each in _named(leg))
    situation = grounder.situation
    named = (*_named(leg), *(region.anchor for role in leg.roles if (region := region_of(role, situation))))
    wholes = (whole for each in named if each and (whole := _whole(each, situation)) is not each)
    if any(not thing.place for whole in wholes for thing in situation.fitting(whole)):
        return False  # To be at one end of a table is to be at the table.
    is_out_of_sight = not situation.scene.complete and any(not call.lacks for call in grounder.calls(leg))
    if is_out_of_sight or grounder.methods.restated(leg, grounder.situation):
        return True
    try:
        accounted_uses(replace(grounder, references=grounder.references.fresh()), leg, {})
    except Unsettled as unsettled:
        return isinstance(unsettled.need, WhichThing) and not _is_here(unsettled.need.term, grounder)
    return True


def _whole(term: Term, situation: Situation) -> Term:
    part = part_of(term, situation)
    return whole_of(part.whole if part and part.whole and not part.is_cells else term, situation)


def _has_a_purpose(leg: Command) -> bool:
    return isinstance(leg, Task) and any(kind_of_manner(each) == "purpose" for each in leg.manner)


def _named(leg: Command) -> list[Description]:
    return [
        each for each in find(leg, Description) if each.noun not in listed("stretches of the way") or each.relations
    ]


def _landmark(leg: Command, grounder: Grounder) -> Description | None:
    """Where a leg ends. Words are dropped from that only where the robot need not drive on the strength of it."""
    situation = grounder.situation
    ends = [role.object for role in getattr(leg, "roles", ()) if usual(role.prep) in _ENDS]
    if isinstance(leg, Task) and leg.verb in listed("verbs with a landmark") and leg.object:
        ends = [leg.object]
    ends = [end.items[0] if isinstance(end, Group) else end for end in ends]
    for end in (each for each in reversed(ends) if isinstance(each, Description)):
        for said in find(_whole(end, situation), Description):
            plainer = [said, replace(said, relations=()), Description(said.noun)]
            meant = [
                each if situation.fitting(each) else (near := approximated(each, situation)) and near.term
                for each in plainer
            ]
            if here := next((each for each in meant if each and _is_here(each, grounder)), None):
                return replace(here, limit="the")
        is_a_goal = any(
            role.object is end and usual(role.prep) in _GOALS for role in getattr(leg, "roles", ())
        ) or end is getattr(leg, "object", None)
        if is_a_goal and (situation.fitting(end) or not _is_architecture(end)):
            return end
    return None


def _is_here(term: object, grounder: Grounder) -> bool:
    scene = grounder.situation.scene
    things = grounder.situation.fitting(term) if isinstance(term, Description) else []
    return bool(things) and all(scene.place_of(thing.id) == scene.robot_at for thing in things)


def _is_architecture(term: Description) -> bool:
    """Whether it is what any room has, and no scene lists."""
    return term.noun.split()[-1] in listed("parts of a room") or term.noun in listed("stretches of the way")
