"""Spots for several things at once, and an order of moves in which each spot is free when it is needed."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, product

from showtell.agent.planning.failures import NoRoom
from showtell.agent.planning.poses import resting, resting_place, upon
from showtell.grammar.frames import Ref, Vector
from showtell.task_memory.geometry import (
    box_of,
    extent_of,
    free_spot,
    in_the_way,
    moved,
    resting_height,
    support_at,
)
from showtell.task_memory.grids import grid_of
from showtell.task_memory.scene import Scene, Thing
from showtell.task_memory.sides import flat

USUAL_GAP = 0.02
_STEPS = 10
"""A surface is searched for room in this many steps to each side."""
_SLACK = 1e-6


def in_rows(
    scene: Scene, rows: Sequence[Sequence[Thing]], surface: Thing, gap: float | None, aim: complex | None
) -> dict[str, Vector] | NoRoom:
    """Rows from the far side, each from left to right: near the `aim`, where they are or in the middle."""
    box, grid, location = box_of(surface), grid_of(surface), upon(surface)
    depths = [max(extent_of(thing)[0] for thing in row) for row in rows]
    widths = [max(extent_of(row[at])[1] for row in rows if at < len(row)) for at in range(len(rows[0]))]
    if grid:
        depths, widths, gap = [grid.pitch[0]] * len(depths), [grid.pitch[1]] * len(widths), gap or 0.0
    elif gap is None:
        spare = [(box.extent[a] - sum(each)) / max(len(each) - 1, 1) for a, each in enumerate((depths, widths))]
        gap = max(min(USUAL_GAP, *spare), 0.0)
    size = complex(*(sum(each) + gap * (len(each) - 1) for each in (depths, widths)))
    room = (flat(box.extent) - size) / 2
    if min(room.real, room.imag) < -_SLACK:
        return NoRoom("too small", Ref(surface.id))
    offsets = {
        thing.id: size / 2 - complex(x, y)
        for row, x in zip(rows, _middles(depths, gap), strict=True)
        for thing, y in zip(row, _middles(widths, gap), strict=False)
    }
    things = [scene.things[id] for id in offsets]
    without = replace(scene, things={id: thing for id, thing in scene.things.items() if id not in offsets})
    level, centre = resting_height(surface, location.relation), flat(box.centre)
    is_here = all(thing.location == location for thing in things)
    wanted = sum(flat(box_of(thing).centre) for thing in things) / len(things) - centre if is_here else 0j
    wanted = wanted if aim is None else aim - centre
    for shift in sorted(_shifts(room, wanted, grid.pitch if grid else None), key=lambda shift: abs(shift - wanted)):
        spots = {thing.id: resting(thing, centre + shift + offsets[thing.id], level) for thing in things}
        if not any(in_the_way(without, thing, spots[thing.id], 0.0, surface.id) for thing in things):
            return spots
    return NoRoom("too small", Ref(surface.id))


def swapped(scene: Scene, one: Thing, other: Thing) -> dict[str, Vector] | NoRoom:
    spots = {}
    for thing, former in ((one, other), (other, one)):
        if former.position is None or former.location is None:
            return NoRoom("unknown", Ref(former.id))
        there = resting_place(scene, former)
        spots[thing.id] = resting(thing, flat(there), there[2] - extent_of(former)[2] / 2)
    return spots


def sequenced(scene: Scene, spots: Mapping[str, Vector]) -> list[tuple[str, Vector]] | NoRoom:
    """Where each of two things needs the other's spot, one is first set aside."""
    left, moves, parked = dict(spots), list[tuple[str, Vector]](), set[str]()
    while left:
        blockers = {}
        for id, spot in left.items():
            if (other := in_the_way(scene, scene.things[id], spot, 0.0)) is None:
                del left[id]
                break
            blockers[id] = other.id
        else:
            id = next((blocker for blocker in blockers.values() if blocker in left and blocker not in parked), "")
            if not id:
                return NoRoom("taken", Ref(next(iter(blockers.values()))))
            parked.add(id)
            spot = _aside(scene, id, left)
        moves.append((id, spot))
        scene = moved(scene, id, support_at(scene, id, spot), spot)
    return moves


def _aside(scene: Scene, id: str, wanted: Mapping[str, Vector]) -> Vector:
    """A free spot that no other thing is to have, on the outermost surface beneath this one."""
    ground = [at for at in scene.supports(id) if at.relation == "on"][-1:] or list(scene.supports(id))[:1]
    for other, spot in wanted.items():
        stand_in = replace(scene.things[other], id=f"{other} to be", position=spot)
        scene = scene.with_thing(replace(stand_in, location=support_at(scene, other, spot)))
    return free_spot(scene, id, ground[0].of, ground[0].relation) if ground else box_of(scene.things[id]).centre


def _middles(sizes: Sequence[float], gap: float) -> list[float]:
    return [end - gap - size / 2 for size, end in zip(sizes, accumulate(s + gap for s in sizes), strict=True)]


def _shifts(room: complex, wanted: complex, pitch: tuple[float, float] | None) -> Iterator[complex]:
    """From the middle of the surface. On a grid they keep each thing in a cell."""
    options = []
    for axis, (most, best) in enumerate(((room.real, wanted.real), (room.imag, wanted.imag))):
        if pitch:
            options.append([most - n * pitch[axis] for n in range(round(2 * most / pitch[axis]) + 1)])
        else:
            options.append([min(max(best, -most), most), *(most * n / _STEPS for n in range(-_STEPS, _STEPS + 1))])
    return (complex(x, y) for x, y in product(*options))
