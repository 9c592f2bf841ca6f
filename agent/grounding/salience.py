"""Which of several things that fit "the ..." a person can plainly be taken to mean."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from showtell.agent.grounding.twins import are_twins
from showtell.grammar.frames import Description, Term
from showtell.lexicon.forms import plain
from showtell.lexicon.tables import listed
from showtell.task_memory import ranking, regions
from showtell.task_memory.conditions import usual_role
from showtell.task_memory.grids import grid_under
from showtell.task_memory.groups import above
from showtell.task_memory.relations import SIDES
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.surface_parts import region_of


def salient(term: Term, things: list[Thing], situation: Situation, *, is_a_support: bool, left: str) -> list[Thing]:
    """One that is buried in a pile gives way to one that is not, and nothing is put on a pyramid if a cube fits too.

    Nor is a thing put back on what it has just `left`. On a grid or of twins, "next to" is said of the nearest.
    """
    scene = situation.scene
    things = _preferring(things, lambda thing: above(scene, thing) is None)
    if is_a_support:
        things = _preferring(things, lambda thing: plain(thing.kind) not in listed("shapes with no top"))
        things = _preferring(things, lambda thing: thing.id != left)
    for role in term.relations if isinstance(term, Description) and len(things) > 1 else ():
        if (region := region_of(role, situation)) and region.prep == "near":
            things = ranking.nearest(things, partial(regions.distance, region=region, referents=situation))
        elif usual_role(role).prep in (*SIDES, "near", "under", "above") and (
            are_twins(things, scene) or all(grid_under(scene, thing) for thing in things)
        ):
            things = ranking.nearest(things, ranking.distance_to_any(scene, situation.fitting(usual_role(role).object)))
    return things


def _preferring(things: list[Thing], test: Callable[[Thing], bool]) -> list[Thing]:
    return list(filter(test, things)) or things
