"""Descriptions that name a part of a surface and no thing: a corner, an edge, a half, the middle, or some cells."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import product

from showtell.grammar.frames import SAME_NOUN, Description, Group, Limit, Pronoun, Quantity, Region, Role, Term
from showtell.grammar.terms import is_plural
from showtell.lexicon.forms import plain, singular
from showtell.lexicon.immutable import immutable
from showtell.lexicon.meanings import is_kind_of
from showtell.lexicon.numbers import ordinal
from showtell.lexicon.tables import heads, listed
from showtell.task_memory import sides
from showtell.task_memory.conditions import usual, usual_role
from showtell.task_memory.grids import SQUARE, Cell, Grid, cell_named, gridded, line_named
from showtell.task_memory.referents import Referents
from showtell.task_memory.relations import SIDES
from showtell.task_memory.scene import Thing

_KINDS = heads("parts of a surface")
_SPELT_OUT = re.compile(r"\b([a-z]) (\d+)$")
"""A cell's name as it is spoken: "b 7"."""
_OF_A_GRID = ("cell", "row", "column")
_WITHIN = ("in", "on", "at", "to", "from", "along", "against")
RANKING = ("near", "nearest", "farthest")


@immutable
class Part:
    """`whole` is `None` where it goes unsaid. The other fields pick among cells, rows or columns.

    A range runs `through` another part, and `crossing` is the column of "row 3, column 5".
    """

    kind: str
    sides: tuple[str, ...] = ()
    whole: Term | None = None
    limit: Limit = "the"
    label: str = ""
    ordinal: int | None = None
    empty: bool | None = None
    through: Part | None = None
    crossing: Part | None = None
    others: tuple[Part, ...] = ()
    is_opposite: bool = False

    @property
    def is_cells(self) -> bool:
        return self.kind in _OF_A_GRID

    def cells(self, grid: Grid) -> Sequence[Cell]:
        """Those that it covers, full or not, in their order. There are none if the grid lacks one that it names."""
        own = self._own(grid)
        if self.through and own:
            last = self.through._own(grid)
            if self.kind == "cell":
                return _run(grid, own[0], last[0]) if last else ()
            return _block(own[0], last[-1]) if last else ()
        if self.crossing:
            return tuple(cell for cell in self.crossing.cells(grid) if cell in set(own))
        more = [other.cells(grid) for other in self.others]
        return own if not more else tuple(cell for each in (own, *more) for cell in each) if own and all(more) else ()

    def _own(self, grid: Grid) -> Sequence[Cell]:
        if self.kind == "cell":
            if not self.label:
                return self._on_its_sides(grid)
            number = int(self.label) - 1 if self.label.isdecimal() else None
            cell = cell_named(self.label) if number is None else divmod(number, grid.columns)
            return (cell,) if cell and grid.has(cell) else ()
        axis, count = (0, grid.rows) if self.kind == "row" else (1, grid.columns)
        line = line_named(self.label) if self.label else self.ordinal and self.ordinal - 1
        if self.ordinal == -1 and not self.label:
            line = count - 1
        return self._on_its_sides(grid) if line is None else [cell for cell in grid.cells if cell[axis] == line]

    def _on_its_sides(self, grid: Grid) -> Sequence[Cell]:
        """`sides` are by now the ends of the grid's own axes."""
        ends = {"far": (0, 0), "near": (0, grid.rows - 1), "left": (1, 0), "right": (1, grid.columns - 1)}
        cells: Sequence[Cell] = grid.cells
        for side in self.sides:
            if side in ends:
                cells = [cell for cell in cells if cell[ends[side][0]] == ends[side][1]]
            else:
                axes = {"row": (0,), "column": (1,)}.get(self.kind, (0, 1) if len(self.sides) == 1 else ())
                free = axes or [a for a in (0, 1) if all(ends[s][0] != a for s in self.sides if s in ends)]
                counts = (grid.rows, grid.columns)
                cells = [cell for cell in cells if all(abs(2 * cell[a] + 1 - counts[a]) <= 1 for a in free)]
        return cells


def _run(grid: Grid, first: Cell, last: Cell) -> Sequence[Cell]:
    """Down a column, or else in the cells' order, from either end."""
    low, high = sorted((first, last))
    run = _block(low, high) if low[1] == high[1] else grid.cells[grid.cells.index(low) : grid.cells.index(high) + 1]
    return run if first == low else run[::-1]


def _block(first: Cell, last: Cell) -> Sequence[Cell]:
    return tuple(product(range(first[0], last[0] + 1), range(first[1], last[1] + 1)))


def part_of(term: Term | None, referents: Referents) -> Part | None:
    """The part that a term names. A noun that some thing in the scene goes by names that thing."""
    match term:
        case Pronoun(_, refers):
            return part_of(refers, referents)
        case Region("in", anchor):
            return part_of(anchor, referents)
        case Group(_, (first, *others)) if (part := part_of(first, referents)) and part.is_cells:
            more = [each for other in others if (each := part_of(other, referents)) and each.is_cells]
            whole = next((each.whole for each in (part, *more) if each.whole), None)
            if len(others) == 1 and {part.kind, *(each.kind for each in more)} == {"row", "column"}:
                return replace(part, whole=whole, crossing=more[0])
            return replace(part, whole=whole, others=tuple(more)) if len(more) == len(others) else None
        case Description() if (meaning := named(term, referents)) is not None:
            return part_of(meaning, referents)
        case Description(noun) if (part := _read(term)) and (not part.is_cells or gridded(referents.scene)):
            is_a_thing = (
                referents.has_word(noun) and not sides.is_side(noun) and noun not in listed("middle adjectives")
            )
            return None if is_a_thing else part
    return None


def names_cells(term: Term) -> bool:
    """Whether a term would pick among the cells of a grid, in a scene that had one."""
    part = _read(term) if isinstance(term, Description) else None
    return part is not None and part.is_cells and bool(part.label or part.empty)


def named(term: Description, referents: Referents) -> Region | None:
    """The region that the person has given this name."""
    taught = referents.nouns.get(plain(" ".join((*term.attributes, term.noun)))) if referents.nouns else None
    return taught.meaning if taught and isinstance(taught.meaning, Region) and not term.relations else None


@lru_cache(maxsize=1024)
def _read(said: Description) -> Part | None:
    words = _SPELT_OUT.sub(r"\1\2", " ".join(map(plain, (*said.attributes, said.noun)))).split()
    words = [word for word in words if word != SAME_NOUN and word not in listed("words around a part")]
    part = Part("", limit=said.limit)
    for word in words:
        kind = _KINDS.get(singular(word))
        if part.is_cells and not part.label and (cell_named(word) or line_named(word) is not None):
            part = replace(part, label=word)
        elif kind:
            # "The corner square" is a cell, and "the middle row" a row.
            middle = ("middle",) if part.kind == "middle" else ()
            part = part if part.kind == "corner" else replace(part, kind=kind, sides=(*part.sides, *middle))
        elif cell_named(word) and not part.kind:
            part = replace(part, kind="cell", label=word)
        elif sides.is_side(word):
            part = replace(part, sides=(*part.sides, word))
        elif word in listed("words for opposite"):
            part = replace(part, is_opposite=True)
        elif ordinal(word):
            part = replace(part, ordinal=ordinal(word))
        elif word in listed("words for an empty cell"):
            part = replace(part, empty=True)
        elif word in listed("words for a full cell"):
            part = replace(part, empty=False)
        else:
            return None
    if not part.kind and part.sides:
        part = replace(part, kind="half" if len(part.sides) == 1 else "corner")
    if not part.kind or (not part.is_cells and (part.ordinal or part.empty is False)):
        return None
    if (part.is_cells and part.is_opposite) or (part.kind == "half" and not (part.sides or part.is_opposite)):
        return None
    if part.kind == "cell" and part.sides and isinstance(said.limit, int):
        return None  # "To the right one square" is a distance.
    return _related(part, said.relations)


def _related(part: Part, relations: Sequence[Role]) -> Part | None:
    for role in relations:
        inner = _read(role.object) if isinstance(role.object, Description) else None
        if inner and part.is_cells and inner.is_cells and role.prep == "through":
            part = replace(part, through=replace(inner, kind=part.kind), whole=part.whole or inner.whole)
        elif inner and part.kind == inner.kind and role.prep == "is":
            part = replace(inner, whole=inner.whole or part.whole)
        elif inner and part.is_cells and inner.kind in ("row", "column") and not part.crossing:
            part = replace(part, crossing=inner, whole=part.whole or inner.whole)
        elif inner and not part.is_cells and inner.kind in ("half", "edge") and not part.whole:
            # "The corner on the left", and "the middle of the far edge".
            kind = inner.kind if part.kind == "middle" else part.kind
            centred = ("middle",) if part.kind == "middle" else ()
            part = replace(part, kind=kind, sides=(*part.sides, *inner.sides, *centred), whole=inner.whole)
        elif usual(role.prep) in ("of", "on", "in") and not part.whole and not is_plural(role.object):
            part = replace(part, whole=role.object)
        elif role in (Role("nearest", Pronoun("you")), Role("farthest", Pronoun("you"))):
            part = replace(part, sides=(*part.sides, "near" if role.prep == "nearest" else "far"))
        else:
            return None
    return part


def region_of(role: Role, referents: Referents) -> Region | None:
    """The region that a role names, however it was parsed."""
    term, prep, said = role.object, usual(role.prep), role.prep.split()
    term = term.refers if isinstance(term, Pronoun) and isinstance(term.refers, Region) else term
    term = (isinstance(term, Description) and named(term, referents)) or term
    if isinstance(term, Region):
        return Region(prep, term) if prep in (*SIDES, *RANKING) else term if prep in _WITHIN else None
    if (side := next(filter(sides.is_side, said[1:]), None)) and _is_upon(said, side) and _is_flat(term, referents):
        return Region("in", Description("side", (side,), relations=(Role("of", term),)))
    match term:
        case Description(noun, (), "the", (beside,)) if _KINDS.get(noun) == "cell" and not referents.has_word(noun):
            beside = usual_role(beside)
            if beside.prep in (*SIDES, "near") and prep in _WITHIN and not part_of(beside.object, referents):
                return Region("from" if beside.prep == "near" else beside.prep, beside.object, Quantity(1, SQUARE))
    if (part := part_of(term, referents)) is None:
        return None
    side = term.noun if isinstance(term, Description) and sides.is_side(term.noun) and prep not in RANKING else None
    if side and part.whole and not (_is_upon([prep, "the"], side) and _is_flat(part.whole, referents)):
        return None  # "The top of the block" is on it, and "to the left of the tray" is beside it.
    if prep in (*SIDES, *RANKING):
        return Region(prep, term)
    return Region("in", term) if prep in _WITHIN else None


def _is_upon(said: Sequence[str], side: str) -> bool:
    """Whether these words before a side put a thing on that side of a surface, and not beside or atop it."""
    if side in ("left", "right"):
        return said[0] in ("on", "at", "in") or "side" in said
    return said[0] == "at" if side == "top" else "the" in said


def _is_flat(term: Term, referents: Referents) -> bool:
    things = referents.fitting(term)
    return bool(things) and all(map(is_work_surface, things))


def is_work_surface(thing: Thing) -> bool:
    """Whether a thing is one that work is laid out on, as a tray is and a plate is not."""
    is_flat = thing.extent is not None and 3 * thing.extent[2] < min(thing.extent[:2])
    is_listed = any(is_kind_of(plain(thing.kind), kind) for kind in listed("work surfaces"))
    return bool(thing.grid) or thing.place or is_listed or (thing.fixed and is_flat)
