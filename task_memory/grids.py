"""The cells of a thing with a `grid`: their names, where they are, and what stands in them."""

from __future__ import annotations

import re
from collections.abc import Hashable, Mapping
from functools import cached_property, lru_cache
from itertools import product
from string import ascii_lowercase
from typing import TypeAlias

from showtell.grammar.frames import Vector
from showtell.lexicon.immutable import immutable
from showtell.task_memory.indexes import Keys
from showtell.task_memory.scene import Scene, Thing

Cell: TypeAlias = tuple[int, int]
"""A row from the far side and a column from the left, each from 0."""

SQUARE = "grid square"
"""The unit of "two squares to the left"."""
_NAME = re.compile(r"([a-z]{1,2})(\d{1,5})")


@immutable
class Grid:
    """That of the thing `id`, whose box has this centre and extent."""

    id: str
    rows: int
    columns: int
    centre: Vector
    extent: Vector

    @cached_property
    def cells(self) -> tuple[Cell, ...]:
        """In their order: A1, A2, and so on."""
        return tuple(product(range(self.rows), range(self.columns)))

    @cached_property
    def pitch(self) -> tuple[float, float]:
        return (self.extent[0] / self.rows, self.extent[1] / self.columns)

    def has(self, cell: Cell) -> bool:
        return 0 <= cell[0] < self.rows and 0 <= cell[1] < self.columns

    def middle(self, cell: Cell) -> complex:
        x, y = (self.centre[a] + self.extent[a] / 2 - (cell[a] + 0.5) * self.pitch[a] for a in (0, 1))
        return complex(round(x, 6), round(y, 6))

    def cell_at(self, point: tuple[float, ...]) -> Cell:
        """It may lie off the grid."""
        row, column = (int((self.centre[a] + self.extent[a] / 2 - point[a]) // self.pitch[a]) for a in (0, 1))
        return (row, column)

    def taken(self, scene: Scene) -> Mapping[Hashable, Mapping[str, Thing]]:
        """What stands directly in each cell that is not empty."""
        return scene.index(self._keys)

    @cached_property
    def _keys(self) -> Keys[Thing]:
        def keys(thing: Thing) -> tuple[Cell, ...]:
            is_here = thing.location is not None and thing.location.of == self.id
            return (self.cell_at(thing.position),) if is_here and thing.position else ()

        return keys


def grid_of(thing: Thing | None) -> Grid | None:
    if thing is None or not (thing.grid and thing.position and thing.extent and min(thing.extent[:2])):
        return None
    return _shared(thing.id, *thing.grid, thing.position, thing.extent)


_shared = lru_cache(maxsize=64)(Grid)


def grid_under(scene: Scene, thing: Thing) -> Grid | None:
    """The grid in one of whose cells a thing stands, in a pile too."""
    if not gridded(scene):
        return None
    return next(filter(None, (grid_of(scene.things.get(at.of)) for at in scene.supports(thing.id))), None)


def gridded(scene: Scene) -> Mapping[str, Thing]:
    return scene.index(_if_gridded).get(True, {})


def _if_gridded(thing: Thing) -> tuple[bool, ...]:
    return (True,) if thing.grid else ()


def cell_named(name: str) -> Cell | None:
    """The cell "b7", whether or not any grid has it."""
    match = _NAME.fullmatch(name)
    return (row, int(match[2]) - 1) if match and (row := line_named(match[1])) is not None else None


def line_named(label: str) -> int | None:
    """The row or column "c", or "3". After Z come AA, AB and so on."""
    if label.isdecimal():
        return int(label) - 1
    if not 0 < len(label) <= 2 or not set(label) <= set(ascii_lowercase):
        return None
    return sum((ascii_lowercase.index(letter) + 1) * 26**place for place, letter in enumerate(label[::-1])) - 1


def name_of(cell: Cell) -> str:
    letters, row = "", cell[0] + 1
    while row:
        row, last = divmod(row - 1, 26)
        letters = ascii_lowercase[last] + letters
    return f"{letters}{cell[1] + 1}"
