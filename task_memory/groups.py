"""Piles and rows: things that stand together and are spoken of as one. A pile goes by its top thing."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import replace
from typing import TypeAlias

from showtell.grammar.frames import ANY_NOUN, Description, Pronoun, Role, Term
from showtell.lexicon.forms import plain
from showtell.lexicon.meanings import is_colour
from showtell.lexicon.numbers import ordinal
from showtell.lexicon.tables import headed, heads
from showtell.task_memory import ranking
from showtell.task_memory.bridges import resting_on
from showtell.task_memory.geometry import Box, box_of, extent_of
from showtell.task_memory.near_names import colours_meant, has_colour
from showtell.task_memory.referents import Referents
from showtell.task_memory.scene import Scene, Thing
from showtell.task_memory.surface_parts import part_of

Members: TypeAlias = Sequence[Thing]
"""From the bottom up, or from left to right."""

RELATIONS = ("in", "of", "from", "on", "above")
_KINDS = heads("groups")
_LEAST_SHARE = 0.2
"""A thing that covers less of another than this only lies on it, as an apple does on a plate."""
_IN_LINE = 0.02


def beneath(scene: Scene, thing: Thing) -> Thing | None:
    """The thing on which this one is piled."""
    lower = scene.things.get(thing.location.of) if thing.location and thing.location.relation == "on" else None
    if lower is None or not lower.movable or lower.grid:
        return None
    (x, y, _), (width, depth, _) = extent_of(thing), extent_of(lower)
    return lower if lower.kind == thing.kind or x * y >= _LEAST_SHARE * width * depth else None


def above(scene: Scene, thing: Thing) -> Thing | None:
    """The thing that is piled on this one."""
    return next((upper for upper in resting_on(scene, thing.id) if beneath(scene, upper)), None)


def pile_of(scene: Scene, thing: Thing) -> list[Thing]:
    """The whole pile that a thing is in, which may be just that thing."""
    pile = [thing]
    for step, end in ((beneath, 0), (above, -1)):
        while len(pile) <= len(scene.things) and (further := step(scene, pile[end])):
            pile.insert(len(pile) if end else 0, further)
    return pile


def is_group_noun(term: Term) -> bool:
    return isinstance(term, Description) and term.noun.rpartition(" ")[2] in _KINDS


def group_kind(term: Term | None, referents: Referents) -> str | None:
    """ "Pile" or "row", if a term names one. So does "the red and blue block", where no one block has both colours."""
    if isinstance(term, Pronoun):
        return group_kind(term.refers, referents)
    if not isinstance(term, Description):
        return None
    head = term.noun.rpartition(" ")[2]
    if head in _KINDS and not referents.has_word(head):
        return None if part_of(term, referents) else _KINDS[head]
    if sum(map(is_colour, term.attributes)) > 1 and len(colours := colours_meant(_said(term), referents.scene)[0]) > 1:
        return None if any(all(has_colour(t, c) for c in colours) for t in referents.scene.things.values()) else "pile"
    return None


def described(said: Description, referents: Referents) -> list[Members]:
    """The groups that fit. "The green tower" ends beneath a pyramid of another colour that is on top of it."""
    scene, kind = referents.scene, group_kind(said, referents)
    colours, rest = colours_meant(_said(said), scene)
    made_of = [role.object for role in said.relations if isinstance(role.object, Description) and _is_stuff(role)]
    relations = tuple(role for role in said.relations if role.object not in made_of)
    for stuff in made_of:
        more, others = colours_meant(_said(stuff), scene)
        colours, rest, relations = [*colours, *more], [*rest, *others], (*relations, *stuff.relations)
    nouns = [word for word in rest if word not in _KINDS and referents.fitting(Description(word))]
    adjectives = [word for word in rest if word not in nouns and word not in _KINDS]
    groups = _piles(scene) if kind == "pile" else _rows(scene)
    for noun in nouns:
        ids = {thing.id for thing in referents.fitting(Description(noun))}
        groups = [group for group in groups if sum(thing.id in ids for thing in group) > 1]
    for count in (stuff.limit for stuff in made_of if isinstance(stuff.limit, int)):
        groups = [group for group in groups if len(group) == count]
    if colours:
        groups = _of_colours(groups, colours) if kind == "pile" else _of_colours(groups, colours, whole=True)
    by_last = {group[-1].id: group for group in groups}
    wholes = [_as_one(group) for group in groups]
    comparing = [word for word in adjectives if ranking.compares(word) or ordinal(word)]
    plainly = Description(ANY_NOUN, tuple(word for word in adjectives if word not in comparing), "all", relations)
    if kind == "pile" and relations:
        # "The tower on the tray" stands on it with its foot, and "the tower with a die on it" has that at its head.
        ends = {t.id: group[-1].id for group in groups for t in (group[0], group[-1])}
        fitting = {ends[t.id] for t in referents.narrowed([scene.things[id] for id in ends], plainly)}
    else:
        fitting = {thing.id for thing in referents.narrowed([group[-1] for group in groups], plainly)}
    wholes = [whole for whole in wholes if whole.id in fitting]
    comparing = [headed("scales of a pile").get(word, (word,))[0] if kind == "pile" else word for word in comparing]
    return [by_last[whole.id] for whole in ranking.in_turn(scene, wholes, comparing)]


def among(things: Sequence[Thing], role: Role, groups: Sequence[Members], scene: Scene) -> list[Thing]:
    """Those of some things that stand in one of the `RELATIONS` to these groups."""
    ids = {thing.id for group in groups for thing in group}
    upon = {upper.id for group in groups for upper in resting_on(scene, group[-1].id)}
    if role.prep in ("in", "of"):
        return [thing for thing in things if thing.id in ids] or [thing for thing in things if thing.id in upon]
    tops = upon | {group[-1].id for group in groups if not resting_on(scene, group[-1].id)}
    inside = [thing for thing in things if thing.id in ids | upon] if role.prep == "from" else []
    return [thing for thing in things if thing.id in tops] or inside


def _is_stuff(role: Role) -> bool:
    """Whether a role says what a group consists of: "of red blocks", "with three blocks"."""
    is_counted = isinstance(role.object, Description) and isinstance(role.object.limit, int)
    return role.prep == "of" or (role.prep == "with" and is_counted)


def _said(term: Description) -> list[str]:
    return [word for phrase in (*term.attributes, term.noun) for word in plain(phrase).split()]


def _of_colours(groups: list[Members], colours: list[str], *, whole: bool = False) -> list[Members]:
    """Each as far up as it has just these colours. Only if there is none, those that have them among others."""

    def fits(members: Members) -> bool:
        has_all = all(any(has_colour(thing, colour) for thing in members) for colour in colours)
        return has_all and all(any(has_colour(thing, colour) for colour in colours) for thing in members)

    lower = ([group[:end] for end in range(len(group), len(group) - 1 if whole else 1, -1)] for group in groups)
    exact = [fitting for parts in lower if (fitting := next(filter(fits, parts), None))]
    loosely = len(colours) > 1 and not whole
    return exact or [g for g in groups if loosely and all(any(has_colour(t, c) for t in g) for c in colours)]


def _piles(scene: Scene) -> list[Members]:
    stacked = (thing for thing in scene.index(_if_upon).get(True, {}).values() if beneath(scene, thing))
    return [pile_of(scene, top) for top in stacked if not above(scene, top)]


def _if_upon(thing: Thing) -> tuple[bool, ...]:
    return (True,) if thing.movable and thing.location and thing.location.relation == "on" else ()


def _rows(scene: Scene) -> list[Members]:
    """Things on one support that are level with each other, seen from the side."""
    rows: dict[Hashable, list[list[Thing]]] = {}
    standing = (thing for thing in scene.index(_if_upon).get(True, {}).values() if thing.position)
    for thing in sorted(standing, key=lambda thing: box_of(thing).centre):
        found = rows.setdefault(thing.location, [])
        if not found or box_of(thing).centre[0] - box_of(found[-1][0]).centre[0] > _IN_LINE:
            found.append([])
        found[-1].append(thing)
    return [sorted(row, key=lambda t: -box_of(t).centre[1]) for each in rows.values() for row in each if len(row) > 1]


def _as_one(group: Members) -> Thing:
    """A thing as big and as heavy as the whole group, with the id of its last member."""
    box, weights = Box.around(map(box_of, group)), [thing.weight or thing.nominal_weight for thing in group]
    weight = sum(filter(None, weights)) if all(weights) else None
    return replace(group[-1], position=box.centre, extent=box.extent, weight=weight, attributes=())


def is_single(scene: Scene, thing: Thing) -> bool:
    return beneath(scene, thing) is None and not ((upper := above(scene, thing)) and upper.kind == thing.kind)
