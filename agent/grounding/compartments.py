"""The insides of things, as people name them: the shelves of a fridge, "under the sink", "the contents"."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.grounding.attention import HANDLED, OPENED
from showtell.agent.grounding.reference_resolution import ReferenceResolver, unplaced
from showtell.grammar.frames import ANY_NOUN, Description, Pronoun, Ref, Role, Task, Term
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.forms import plain
from showtell.lexicon.tables import listed
from showtell.lexicon.word_lists import word_set
from showtell.task_memory.conditions import usual, usual_role
from showtell.task_memory.relations import SIDES, gap, is_built_under, within
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.substances import contents, holding
from showtell.task_memory.thing_words import is_a

_LATELY = 4
"""How many of the latest terms are still in mind."""


def with_containers(task: Task, references: ReferenceResolver, *, is_a_put: bool) -> Task:
    """The task with "in the fridge" for "on the top shelf of the fridge" and "in the fridge on the top shelf"."""
    situation = references.situation
    task = replace(task, roles=tuple(_on_carrier(role, situation) for role in task.roles))
    if task.object and task.roles[:1] and (cupboard := _in_cupboard(task.roles[0], situation)):
        return replace(task, roles=(cupboard, *task.roles[1:]))
    task = rewritten(task, lambda part: _with_its_door(part, situation))
    if (whole := _held_thing_put_in(task, situation)) and (placed := _in_what_is_open(whole, references)) is not whole:
        return replace(placed, verb=task.verb)
    if task.verb in listed("verbs of putting in") and not any(usual(role.prep) in ("in", "to") for role in task.roles):
        placed = _in_what_is_open(task, references)
        return task if placed is task else replace(placed, verb=task.verb.split()[0])
    if is_a_put and (opened := _just_opened_for(task, references)):
        return replace(task, object=_unplaced(task.object), roles=(Role("in", Ref(opened.id)),))
    if not any(map(_is_compartment, find(task, Description))):
        return task

    def has_doors(role: Role) -> bool:
        things = situation.fitting(role.object)
        return usual(role.prep) in ("in", "of") and bool(things) and all(each.open is not None for each in things)

    def inside(part: object) -> object | None:
        match part:
            case Role(prep, Description(relations=(whole, *_)) as shelf) if _is_compartment(shelf) and has_doors(whole):
                outer = Role("from" if usual(prep) == "from" else "in", whole.object)
                return None if situation.fitting(shelf) and not situation.plainer(shelf) else outer
            case Role(prep, Description(relations=(Role(_, shelf), *_)) as whole) if _is_compartment(shelf):
                bare = Role(prep, replace(whole, relations=()))
                return bare if has_doors(bare) and not situation.fitting(whole) else None
        return None

    task = rewritten(task, inside)
    match task.roles:
        case (first, second) if _is_compartment(first.object) and has_doors(second):
            return replace(task, roles=(second,))
        case (first, second) if _is_compartment(second.object) and has_doors(first):
            return replace(task, roles=(first,))
        case (Role(_, Description(noun) as shelf), *others) if _is_compartment(shelf) and not (
            situation.has_word(noun.split()[-1])
            or any(usual(role.prep) in ("of", "in") for role in (*shelf.relations, *others))
        ):
            return _in_what_is_open(task, references)
    return task


def _just_opened_for(task: Task, references: ReferenceResolver) -> Thing | None:
    """After "open the fridge", to put what is in hand "on the top shelf" or "next to the jam" is to put it in there."""
    situation, held = references.situation, references.situation.scene.gripper.holding
    opened = next((ids for term, ids in references.spoken_of if term in (OPENED, HANDLED)), ())
    said = antecedent(task.object) if task.object else None
    if not (held and len(opened) == 1 and (fixture := situation.scene.things.get(opened[0])) and fixture.open):
        return None
    if fixture.movable or not isinstance(said, Description) or not references.at_hand(said):
        return None
    place = next(iter(task.roles), None)
    if place is None or not isinstance(anchor := place.object, Description):
        return None
    if _is_compartment(anchor):
        is_whose = any(usual(role.prep) in ("of", "in") for role in (*anchor.relations, *task.roles[1:]))
        return fixture if anchor.attributes and not is_whose else None
    anchors = references.fitting(anchor)
    is_inside = not anchors or any(within(situation.scene, each, fixture) for each in anchors)
    return fixture if usual_role(place).prep in (*SIDES, "near") and is_inside else None


def _unplaced(term: Term | None) -> Term | None:
    return unplaced(term) if isinstance(term, Description) else term


def _with_its_door(part: object, situation: Situation) -> Term | None:
    """To open "the door of the oven" is to open the oven."""
    match part:
        case Description(noun, _, "the", (Role("of" | "on" | "to", whole),)) if noun in listed("doors"):
            has_one = any(each.open is not None for each in situation.fitting(whole))
            return whole if has_one and not situation.fitting(part) else None
    return None


def _held_thing_put_in(task: Task, situation: Situation) -> Task | None:
    """With the pan in hand, "put in the pan" does not ask for it to go in another."""
    match task:
        case Task(verb, None | Pronoun("it"), (Role("in", said),)) if f"{verb} in" in listed("verbs of putting in"):
            is_held = any(each.id == situation.scene.gripper.holding for each in situation.fitting(said))
            return replace(task, object=said, roles=()) if is_held else None
    return None


def with_contents(task: Task, references: ReferenceResolver, *, is_a_put: bool) -> Task:
    """To put "the contents of the box" somewhere is to put each thing in it there, and to pour them is to empty it."""
    said = task.object
    if not isinstance(said, Description) or said.noun not in listed("words for contents") or references.fitting(said):
        return task
    named = [role.object for role in said.relations if usual(role.prep) in ("of", "in", "from")]
    # In "discard the contents in the bowl", the bowl is not where they are to go.
    is_moved = is_a_put or not task.roles or task.verb.split()[0] in word_set("pouring verbs")
    vessel = named[0] if named else _last_vessel(task, references, or_carton=True) if is_moved else None
    if vessel is None:
        return task
    if not is_a_put:
        return replace(task, object=vessel)
    if any(contents(references.situation.scene, each) for each in references.fitting(vessel)):
        return replace(task, verb="pour", object=vessel)
    return replace(task, object=Description(ANY_NOUN, (), "all", (Role("in", vessel),)))


def onto_what_is_served(task: Task, situation: Situation) -> Task:
    """Syrup goes "over the ice cream" that is in a bowl, and not into its tub."""

    def served(role: Role) -> Role:
        if usual(role.prep) not in ("in", "on", "to", "above") or not (name := situation.substance_named(role.object)):
            return role
        is_a_carton = any(not each.container for each in situation.fitting_things(role.object))
        vessels = holding(situation.scene, name) if is_a_carton else []
        return Role(role.prep, Ref(vessels[0].id)) if len(vessels) == 1 else role

    is_poured = task.object and any(contents(situation.scene, each) for each in situation.fitting(task.object)[:1])
    return replace(task, roles=tuple(map(served, task.roles))) if is_poured else task


def into_the_last_vessel(task: Task, references: ReferenceResolver) -> Task:
    """After "pour the coffee into the cup", "add some milk" and "pour syrup on top" are to that cup."""
    things = references.fitting(task.object) if task.object and task.verb in word_set("pouring verbs") else []
    is_a_carton = bool(things) and all(contents(references.situation.scene, t) and not t.container for t in things)
    is_on_top = task.roles == (Role("on", Description("top")),)
    is_added = task.verb in listed("verbs of adding") or (is_a_carton and (is_on_top or _is_some(task.object)))
    lacks_a_place = task.object and (is_on_top or not task.roles) and is_added
    vessel = _last_vessel(task, references) if lacks_a_place else None
    return replace(task, verb="add", roles=(Role("to", vessel),)) if vessel else task


def _is_some(term: Term | None) -> bool:
    return isinstance(term, Description) and term.limit == "any"


def _last_vessel(task: Task, references: ReferenceResolver, *, or_carton: bool = False) -> Ref | None:
    scene = references.situation.scene
    named = {each.id for said in find(task, Description) for each in references.fitting(said)}
    lately = [ids for term, ids in references.spoken_of if isinstance(term, Description | Pronoun)][:_LATELY]
    for thing in (scene.things[ids[0]] for ids in lately if len(ids) == 1 and ids[0] in scene.things.keys() - named):
        is_a_bin = not word_set("drains").isdisjoint(plain(thing.kind).split())
        if thing.movable and not is_a_bin and (thing.container or (or_carton and contents(scene, thing))):
            return Ref(thing.id)
    return None


def _in_what_is_open(task: Task, references: ReferenceResolver) -> Task:
    """With the fixture that stands open here for its destination, if that has been spoken of."""
    scene = references.situation.scene
    opened = [t for t in scene.things.values() if t.open and t.fixed and scene.place_of(t.id) == scene.robot_at]
    last = next((ids for _, ids in references.spoken_of if any(each.id in ids for each in opened)), ())
    opened = [each for each in opened if each.id in last]
    return replace(task, roles=(Role("in", Ref(opened[0].id)),)) if len(opened) == 1 else task


def _in_cupboard(role: Role, situation: Situation) -> Role | None:
    """What goes "under the sink" goes in what is built in there, and what goes "in the desk" in a drawer of it."""
    prep = usual(role.prep)
    wholes = situation.fitting(role.object) if prep in ("under", "in") else []
    if not wholes or not all(
        each.fixed and each.powered is None and each.container == (prep != "in") for each in wholes
    ):
        return None
    doors = [t for t in situation.scene.things.values() if t.fixed and t.open is not None and t.powered is None]
    if prep == "in":
        has_drawers = all(is_a(each, " or ".join(listed("furniture with drawers"))) for each in wholes)
        own = [each for each in doors if has_drawers and any(gap(each, whole) == 0 for whole in wholes)]
        role = Role("nearest", role.object)
    else:
        own = [each for each in doors if any(is_built_under(each, whole) for whole in wholes)]
    return Role("in", Description(plain(own[0].kind), relations=(role,))) if len({t.kind for t in own}) == 1 else None


def _on_carrier(role: Role, situation: Situation) -> Role:
    """What is put "in" a plate is on it."""
    things = situation.fitting(role.object) if situation.domain.carriers and usual(role.prep) == "in" else []
    is_flat = bool(things) and all(situation.is_carrier(each) and not each.container for each in things)
    return Role("on", role.object) if is_flat else role


def _is_compartment(term: object) -> bool:
    return isinstance(term, Description) and term.noun.split()[-1] in listed("compartments")
