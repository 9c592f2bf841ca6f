"""Where a mobile robot is to put a thing, when the words for the thing, the place and the spot on it run together."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from showtell.agent.grounding.approximation import approximated, whole_of
from showtell.agent.grounding.reference_resolution import ReferenceResolver
from showtell.grammar.frames import Description, Pronoun, Ref, Role, Task, Term
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import listed
from showtell.task_memory import ranking
from showtell.task_memory.conditions import usual, usual_role
from showtell.task_memory.relations import SIDES, gap, within
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.surface_parts import part_of

_GOALS = ("in", "on", "to")
_CLOSE_BY = 1.5


@immutable
class Put:
    """A task with one destination, and what was said of the `spot` there that the robot cannot go by."""

    task: Task
    spot: tuple[Role, ...] = ()


def as_put(task: Task, references: ReferenceResolver, origins: Mapping[str, Thing]) -> Put:
    """For a task whose verb puts. One whose words all fit as they stand is left as it is."""
    scene = references.situation.scene
    if not (scene.mobile and scene.complete and task.object):
        return Put(task)
    task = _goal_first(_with_goal(_less_there(task, references), references, origins))
    if task.roles and any(usual(role.prep) in listed("loose relations") for role in task.roles):
        task = replace(task, manner=tuple(word for word in task.manner if word not in listed("slight manners")))
    return _with_one_place(task, references)


def _less_there(task: Task, references: ReferenceResolver) -> Task:
    """With the cup in hand, "put the cup on the tray there" names one place."""
    match task:
        case Task(_, Description() as said, (place, Role("to", Pronoun("there")))) if references.at_hand(said):
            return replace(task, roles=(place,))
    return task


def _goal_first(task: Task) -> Task:
    """ "Beside the jar on the shelf" is on the shelf, beside the jar."""
    match task.roles:
        case (side, goal) if _is_loose(side) and usual(goal.prep) in ("in", "on"):
            return replace(task, roles=(goal, side))
    return task


def _is_loose(role: Role) -> bool:
    return usual(role.prep) not in ("from", "in", "on") and usual_role(role).prep in listed("loose relations")


def _with_goal(task: Task, references: ReferenceResolver, origins: Mapping[str, Thing]) -> Task:
    """In "put the cup on the table by the lamp", with the cup in hand, the table is where it is to go."""
    said, situation = task.object, references.situation
    if isinstance(said, Description) and [role.prep for role in task.roles] == ["with"]:
        loaded = replace(task, object=replace(said, relations=(*said.relations, *task.roles)), roles=())
        return placed if (placed := _with_goal(loaded, references, origins)).roles else task
    if not isinstance(said, Description) or not said.relations:
        return task
    has_a_goal = any(usual_role(role).prep in _GOALS for role in task.roles)
    at_hand, fitting = references.at_hand(said), references.fitting(said)
    if (fitting and (not at_hand or at_hand in fitting)) or (task.roles and not at_hand):
        return task
    thing, places = _cut(said)
    recut = replace(task, object=thing, roles=(*places, *task.roles))
    if fitting and has_a_goal:
        # Another thing fits word for word. The one at hand is still meant if the words make one place together.
        is_one_place = places and (_is_loose(places[0]) or len(_with_one_place(recut, references).task.roles) == 1)
        return recut if is_one_place and references.is_in_work(at_hand) else task
    before = origins.get(at_hand.id) if at_hand else None
    if places and before and before.location and (has_a_goal or usual(places[0].prep) == "from"):
        sources = situation.fitting(whole_of(places[0].object, situation))
        if usual(places[0].prep) == "from" or before.location.of in (each.id for each in sources):
            return replace(task, object=thing)
    return recut


def _cut(said: Description) -> tuple[Description, tuple[Role, ...]]:
    """A description up to its first place, which may hang on its load, and the places from there on."""
    for at, role in enumerate(said.relations):
        if {usual(role.prep), role.prep.split()[0]} & listed("locating prepositions"):
            return replace(said, relations=said.relations[:at]), said.relations[at:]
        if isinstance(role.object, Description) and (inner := _cut(role.object))[1]:
            kept = (*said.relations[:at], Role(role.prep, inner[0]))
            return replace(said, relations=kept), (*inner[1], *said.relations[at + 1 :])
    return said, ()


def _with_one_place(task: Task, references: ReferenceResolver) -> Put:
    situation = references.situation
    first, *others = [_as_a_side(role, situation) for role in task.roles] or (None,)
    if first and (inside := _inside_with(first, situation)):
        return Put(replace(task, roles=(inside,)), (first,))
    if first and others and all(map(_is_loose, task.roles)):
        known = next((role for role in task.roles if references.fitting(role.object)), first)
        return Put(replace(task, roles=(known,)), tuple(role for role in task.roles if role != known)[:1])
    if not first or usual(first.prep) not in _GOALS or not isinstance(first.object, Description):
        return Put(task)
    said = first.object
    whole = whole_of(said, situation)
    is_a_part = part_of(said, situation) is not None and whole is not said
    if not is_a_part and references.fitting(replace(said, relations=(*said.relations, *others))):
        return Put(task)
    assert isinstance(whole, Description)
    place, hints = _cut_hints(replace(whole, relations=(*whole.relations, *others)))
    near = None if references.fitting(place) else approximated(place, situation)
    things = references.fitting(near.term if near else place)
    has_no_regions = near or hints or any(each.container and not each.grid for each in things)
    if not (hints or (is_a_part and has_no_regions)) or not things or any(each.place for each in things):
        return Put(task)
    if not all(_is_of_the_spot(hint, things, situation) for hint in hints):
        return Put(task)
    chosen = _by_hints(things, hints, situation)
    prep = "in" if whole is not said and all(each.container for each in chosen) else first.prep
    goal = Role(prep, Ref(chosen[0].id) if len(chosen) == 1 < len(things) and not (near and near.doubtful) else place)
    return Put(replace(task, roles=(goal,)), (*hints, first)[:1])


def _inside_with(role: Role, situation: Situation) -> Role | None:
    """In a fridge or a sink, where the scene has no layout to go by, beside a thing is just in there too."""
    role, scene = usual_role(role), situation.scene
    if role.prep not in SIDES or not isinstance(role.object, Description):
        return None
    named = [each.object for each in role.object.relations if usual(each.prep) == "in"]
    anchors = situation.fitting(role.object)
    holders = {each.location.of if each.location and each.location.relation == "in" else "" for each in anchors}
    ids = holders or {each.id for place in named[:1] for each in situation.fitting(place)}
    holder = scene.things.get(ids.pop()) if len(ids) == 1 else None
    is_roomy = holder and holder.fixed and holder.container and (not anchors or holder.open is not None)
    return Role("in", Ref(holder.id)) if holder and is_roomy else None


def _as_a_side(role: Role, situation: Situation) -> Role:
    """ "On the left side of" a piece of furniture is on it, whatever it is called."""
    words = role.prep.split()
    if words[0] == "on" and words[-2:] == ["side", "of"] and not situation.fitting(role.object):
        return Role("on", Description("side", (words[2],), relations=(Role("of", role.object),)))
    return role


def _cut_hints(said: Description) -> tuple[Description, tuple[Role, ...]]:
    own = tuple(role for role in said.relations if usual(role.prep) in ("of", "with", "except"))
    return replace(said, relations=own), tuple(role for role in said.relations if role not in own)


def _is_of_the_spot(hint: Role, places: list[Thing], situation: Situation) -> bool:
    """Whether a role can only say whereabouts on one of these places, and names no other that may be meant."""
    scene, prep, anchors = situation.scene, usual(hint.prep), _anchors(hint.object, situation)
    is_loose = prep in (*listed("loose relations"), "nearest")
    if not isinstance(hint.object, Description) or not anchors:
        is_a_part = part_of(hint.object, situation) is not None
        return (is_loose and all(each.container or not each.movable for each in places)) or is_a_part
    pairs = [(a, b) for a in anchors for b in places if scene.place_of(a.id) == scene.place_of(b.id)]
    if is_loose:
        return len(places) == 1 == len({b for _, b in pairs}) or any((gap(*pair) or 0.0) <= _CLOSE_BY for pair in pairs)
    return prep in (*_GOALS, "at") and any(a.id == b.id for a, b in pairs)


def _by_hints(places: list[Thing], hints: tuple[Role, ...], situation: Situation) -> list[Thing]:
    """Those that bear what a hint names, or else the nearest to it."""
    scene = situation.scene
    for anchors in filter(None, (_anchors(hint.object, situation) for hint in hints)):
        apart = ranking.distance_to_any(scene, anchors)
        bearing = [each for each in places if any(within(scene, anchor, each) for anchor in anchors)]
        places = bearing or ranking.nearest(places, apart)
    return places


def _anchors(term: Term, situation: Situation) -> list[Thing]:
    whole = whole_of(term, situation)
    bare = Description(whole.noun) if isinstance(whole, Description) else whole
    return situation.fitting(whole) or situation.fitting(bare)
