"""Where each thing was found to belong, as data for `showtell learn --json`."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Literal, TypeAlias, TypedDict

from showtell.demos.demonstration import FIXED, Demonstration, Displacement
from showtell.demos.expecting import phase_conditions
from showtell.demos.geometry import Interval, mean, rounded, spread
from showtell.demos.observing import Observation
from showtell.demos.reference_frames import Placement
from showtell.grammar.frames import Vector
from showtell.task_memory.geometry import minus
from showtell.task_memory.rotations import inverse, rotated
from showtell.task_memory.scene import UPRIGHT, Thing

Ranges: TypeAlias = dict[str, dict[str, dict[str, list[float]]]]
"""By phase, then "pre" or "post", then feature: the least and the most."""


class Placed(TypedDict):
    """The `offset` is along the frame's own three axes, and `spread` is how far the demonstrations are from it.

    A frame of `None` is the robot's own.
    """

    thing: str
    kind: Literal["place", "drop"]
    relation: str | None
    frame: str | None
    other_frames: list[str | None]
    offset: Vector | None
    spread: float | None
    tolerance: float | None
    shown: int
    ranges: Ranges


def placement_reports(placements: Sequence[Placement], observations: Sequence[Observation]) -> list[Placed]:
    """Things go by the ids that they have in the recordings, since that is what their owner knows them by."""
    things = [thing for each in observations for thing in each.recording.things.values()]
    ids = {_looks(thing): thing.id for thing in reversed(things)}
    return [_report(placement, ids) for placement in placements]


def _report(placement: Placement, ids: Mapping[Thing, str]) -> Placed:
    first = placement.shown[0].demonstration
    offsets = [offset for each in placement.shown if (offset := _own_offset(each.move, placement.frame.key))]
    ranges: Ranges = {
        phase: {"pre": _spans(found.pre), "post": _spans(found.post)}
        for phase, found in phase_conditions(placement).items()
    }
    return {
        "thing": _label(first, placement.thing, ids),
        "kind": "place" if all(each.move.precise for each in placement.shown) else "drop",
        "relation": placement.rest.relation if placement.rest else None,
        "frame": None if placement.frame.key == FIXED else _label(first, placement.frame.key, ids),
        "other_frames": [_label(first, key, ids) if key else None for key in placement.rivals],
        "offset": rounded(mean(offsets)) if offsets else None,
        "spread": round(spread(offsets), 3) if offsets else None,
        "tolerance": None if placement.rest else placement.tolerance,
        "shown": len(placement.shown),
        "ranges": ranges,
    }


def _spans(spans: Mapping[str, Interval]) -> dict[str, list[float]]:
    return {feature: [round(bound, 3) for bound in span] for feature, span in spans.items()}


def _own_offset(move: Displacement, key: str) -> Vector | None:
    pose = move.pose_of(key)
    if pose is None or move.position is None:
        return None
    return rotated(inverse(pose.orientation), minus(move.position, pose.position))


def _label(demonstration: Demonstration, key: str, ids: Mapping[Thing, str]) -> str:
    thing = demonstration.thing(key)
    return ids.get(_looks(thing), key) if thing else key


def _looks(thing: Thing) -> Thing:
    return replace(thing, id="", location=None, position=None, orientation=UPRIGHT)
