"""A state that was asked for, cut into plain goals, and those into the batches that are planned together."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from showtell.grammar.frames import (
    AllOf,
    AnyOf,
    Condition,
    Description,
    Group,
    Holds,
    InRange,
    Negated,
    Ref,
    Region,
    Role,
    Spot,
    Term,
    Words,
)
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find
from showtell.task_memory.bridges import resting_on
from showtell.task_memory.conditions import all_of, denied
from showtell.task_memory.relations import SIDES
from showtell.task_memory.scene import ROBOT, Scene
from showtell.task_memory.situation import Situation
from showtell.task_memory.substances import FILLED, poured_into
from showtell.task_memory.truth import candidates, plain_truth, truth, with_term

_MOST_APART = 4
"""Goals that share no thing are still planned together up to this many, since they may share a drive."""


def goals(condition: Condition, situation: Situation) -> list[Condition]:
    """Conditions on single things, which together make this one true. A choice stays an `AnyOf`."""
    return _split(situation.canonical(condition), situation)


def batches(goals: Sequence[Condition], situation: Situation) -> list[tuple[Condition, ...]]:
    """The goals that are yet to be met, with those that they might undo. What is at the robot's place comes first."""
    scene, unmet = situation.scene, {goal for goal in goals if not plain_truth(goal, situation)}
    groups = [group for group in _interacting(goals, situation) if not unmet.isdisjoint(group)]

    def place(group: list[Condition]) -> str:
        return next((scene.place_of(ref.id) or "" for ref in find(group[0], Ref) if ref.id != ROBOT), "")

    places = {where: at for at, where in enumerate(dict.fromkeys((scene.robot_at or "", *map(place, groups))))}
    about_the_robot = [group for group in groups if _is_about_the_robot(group)]
    found: list[list[Condition]] = []
    # A long job saves little by planning a few of its errands together, and would wait for each such search.
    most = _MOST_APART if len(unmet) <= 2 * _MOST_APART else 1
    for group in (
        *sorted((g for g in groups if g not in about_the_robot), key=lambda g: places[place(g)]),
        *about_the_robot,
    ):
        if not found or len(unmet.intersection((*found[-1], *group))) > most:
            found.append([])
        found[-1] += (*group, *(more for goal in group if goal in unmet for more in _letting_go(goal)))
    # Any goal may be undone on the way to another, as a door is that has to be opened. Among few, that is planned for.
    if len(found) == 1 and len(goals) <= 3 * _MOST_APART:
        found[0] += [goal for goal in goals if goal not in found[0]]
    return [tuple(batch) for batch in found]


def _interacting(goals: Sequence[Condition], situation: Situation) -> list[list[Condition]]:
    """The goals in groups that share a movable thing, or things that lie on each other."""
    scene, leaders = situation.scene, dict[object, object]()

    def leader(member: object) -> object:
        while leaders.setdefault(member, member) != member:
            leaders[member] = leaders[leaders[member]]
            member = leaders[member]
        return member

    for number, goal in enumerate(goals):
        is_stacking = isinstance(goal, Holds) and goal.relation == "on"
        for ref in find(goal, Ref) if not isinstance(goal, AnyOf) else ():
            for id in (ref.id, *(location.of for location in scene.supports(ref.id) if location.relation == "on")):
                if (
                    id in scene.things
                    and scene.things[id].movable
                    and (is_stacking or not scene.things[id].container or Ref(id) == subject(goal))
                ):
                    leaders[leader(id)] = leader(number)
    groups: dict[object, list[Condition]] = {}
    for number, goal in enumerate(goals):
        groups.setdefault(leader(number), []).append(goal)
    return list(groups.values())


def _is_about_the_robot(group: list[Condition]) -> bool:
    """Where the robot is and what it holds would be undone by the other goals, so they come last."""
    return any(
        isinstance(goal, Holds) and (goal.relation in ("holding", "reachable") or Ref(ROBOT) in goal.terms)
        for goal in group
    )


def _letting_go(goal: Condition) -> list[Condition]:
    """Taking a thing off the table is not over while it is in the gripper."""
    match goal:
        case Negated(Holds("on" | "in", (thing, _)) | Holds("has", (_, thing))):
            return [Negated(Holds("holding", (thing,)))]
    return []


def in_building_order(goals: Sequence[Condition]) -> list[Condition]:
    """A thing is put in its place before another is put on or in it."""
    placing = {subject(goal): goal for goal in goals if isinstance(goal, Holds) and goal.relation in ("on", "in")}

    def height(goal: Condition) -> int:
        for below in range(len(placing) + 1):
            if not isinstance(goal, Holds) or goal.relation not in ("on", "in"):
                return below or len(placing) + 1
            if goal.terms[1] not in placing:
                break
            goal = placing[goal.terms[1]]
        return below

    return sorted(goals, key=height)


def unpacking(goals: Sequence[Condition], scene: Scene) -> list[Condition]:
    """That each thing which the goals move is out of any container that they put something on."""
    covered = {goal.terms[1] for goal in goals if isinstance(goal, Holds) and goal.relation == "on"}
    return [
        Negated(Holds("in", (thing, Ref(at.of))))
        for goal in goals
        if isinstance(goal, Holds) and goal.relation == "on" and isinstance(thing := goal.terms[0], Ref)
        for at in scene.supports(thing.id)
        if at.relation == "in" and Ref(at.of) in covered
    ]


def subject(goal: Condition) -> Term | None:
    """The thing whose whereabouts a goal is about. Of two goals with one subject, the later takes the other's place."""
    match goal:
        case Holds("has", (_, thing)) | Holds("holding", (thing,)) | Holds(_, (thing, _)):
            return thing
        case InRange(_, (thing, _)):
            return thing
        case AllOf((first, *_)) | AnyOf((first, *_)):
            return subject(first)
    return None


def _split(condition: Condition, situation: Situation) -> list[Condition]:
    match condition:
        case AllOf((Holds(side, pair), Holds("near", same))) if side in SIDES and pair == same:
            return [condition]  # One put has to meet both.
        case Holds("exists", (Description(relations=(*_, Role("in" | "on" as prep, anchor))) as thing,)):
            return _split(Holds(prep, (replace(thing, relations=thing.relations[:-1]), anchor)), situation)
        case Negated(Holds("exists", (Description(relations=(*_, Role("in" | "on" as prep, anchor))) as thing,))):
            return _split(Negated(Holds(prep, (replace(thing, relations=thing.relations[:-1]), anchor))), situation)
        case AllOf(parts):
            return [goal for part in parts for goal in _split(part, situation)]
        case AnyOf(parts):
            return [AnyOf(tuple(all_of(_split(part, situation)) for part in parts))]
        case Negated(Holds(_, (Description(limit=int(count)) as things, *_)) as inner) if count > 1:
            each = (with_term(inner, 0, Ref(id)) for id in candidates(inner, things, situation))
            too_many = [one for one in each if truth(one, situation)][count - 1 :]
            return [goal for one in too_many for goal in _split(denied(one), situation)]
        case Negated(Holds() | InRange() as inner) if (spread := _spread(inner, situation)) is not None:
            return _split(denied(spread), situation)
        case Negated(Holds() as inner):
            return [Negated(_usual(inner, situation))]
        case Holds() | InRange() if (spread := _spread(condition, situation)) is not None:
            return _split(spread, situation)
        case Holds("empty" | "clear" as word, (Ref(id) as holder,)) if (
            id in situation.scene.things and word not in situation.domain.states
        ):
            inside = word == "empty" and situation.scene.things[id].container
            contents = situation.scene.located("in", id) if inside else resting_on(situation.scene, id)
            loose = [Negated(Holds("in" if inside else "on", (Ref(thing.id), holder))) for thing in contents]
            drained = [Negated(Holds(FILLED, (holder,)))] if inside and poured_into(situation.scene, id) else []
            return [*loose, *drained, condition] if not truth(condition, situation) else []
        case Holds():
            return [_usual(condition, situation)]
    return [condition]


def _spread(condition: Holds | InRange, situation: Situation) -> Condition | None:
    """The condition for each thing that its first open term covers, or `None` if it has no such term."""
    for index, term in enumerate(condition.terms):
        term = antecedent(term)
        if isinstance(term, Spot | Region | Words) or (isinstance(term, Ref) and term == condition.terms[index]):
            continue
        items = term.items if isinstance(term, Group) else tuple(map(Ref, candidates(condition, term, situation)))
        each = [with_term(condition, index, it) for it in items]
        match term:
            case Group("and") | Description(limit="all"):
                return AllOf(tuple(each))
            case Description(limit=int(count)) if len(each) >= count:
                return AllOf(tuple(sorted(each, key=lambda one: not truth(one, situation))[:count]))
            case Description(limit=int()):
                return AnyOf(())
        return each[0] if len(each) == 1 else AnyOf(tuple(each))
    return None


def _usual(goal: Holds, situation: Situation) -> Holds:
    """The relation that an action's effect would name: one is not "in" the kitchen as in a box, nor "in" a plate."""
    things = [thing for term in goal.terms for thing in situation.fitting(term)]
    if len(things) != 2 or goal.relation not in ("in", "on", "at", "near", "to"):
        return goal
    thing, target = things
    if thing.id == ROBOT:
        return Holds("at", goal.terms) if target.place else Holds("reachable", goal.terms[1:])
    if target.place:
        return Holds("set down at", goal.terms)
    if goal.relation in ("in", "to"):
        return Holds("in" if target.container else "on", goal.terms)
    return goal
