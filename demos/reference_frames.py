"""Where each thing was meant to go: on or in something, or at a spot in some frame of reference (Gustavsson §III-E)."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace
from itertools import dropwhile, islice, takewhile

from showtell.demos.dbscan import dbscan, score
from showtell.demos.demonstration import FIXED, Demonstration, Displacement
from showtell.demos.geometry import across, mean, rounded, spread, vector
from showtell.demos.support_relations import bridged
from showtell.grammar.frames import Vector
from showtell.lexicon.immutable import immutable, unique
from showtell.task_memory.geometry import minus
from showtell.task_memory.relations import gap
from showtell.task_memory.rotations import heading, is_upright, turned
from showtell.task_memory.scene import Location, Thing

PLACE_TOLERANCE = 0.05
DROP_TOLERANCE = 0.10
"""Metres (Gustavsson §III-B)."""
_PIER_TOLERANCE = 0.01
"""For a thing that a bridge is to rest on."""
_SAME_SPOT = 0.08
"""DBSCAN's reach, in metres."""
_AS_GOOD = 0.6
"""A cluster with this share of the best score is as good as the best, and likelihood decides."""
_ONE_SPOT = 0.2
"""Metres across. On a thing that is no wider, there is only one place to be."""
_FURNITURE = 0.6
_UNRELATED = 0.2
"""Metres between two things beyond which one was likelier put at a fixed spot than beside the other."""
_DOUBT = 0.07
_USUAL_WIDTH = 0.1
_NEGLIGIBLE = 0.003


@unique
class Shown:
    """One move, and the demonstration that it is in."""

    demonstration: Demonstration
    move: Displacement

    def meanwhile(self) -> Iterator[Displacement]:
        """The moves of other things while this one lies where it was put."""
        later = dropwhile(lambda move: move is not self.move, self.demonstration.moves)
        return takewhile(lambda move: move.thing != self.move.thing, islice(later, 1, None))


@immutable
class ReferenceFrame:
    """A thing's key, or `FIXED`. The axes of one that is `turned` turn with the thing."""

    key: str
    turned: bool = False


@unique
class Placement:
    """What some moves had in common. With a `rest` that is all that counts; without, the `offset` in the `frame` is.

    `rivals` are the keys of frames that are about as likely, where the demonstrations could not settle it. A bridge
    rests `across` the things with those keys, of which its `rest` is one.
    """

    shown: Sequence[Shown]
    rest: Location | None
    frame: ReferenceFrame
    offset: Vector = (0.0, 0.0, 0.0)
    tolerance: float = PLACE_TOLERANCE
    rivals: tuple[str, ...] = ()
    across: tuple[str, ...] = ()

    @property
    def thing(self) -> str:
        return self.shown[0].move.thing


def placements(demonstrations: Sequence[Demonstration]) -> list[Placement]:
    """Each move is in exactly one."""
    by_thing: dict[str, list[Shown]] = {}
    for demonstration in demonstrations:
        for move in demonstration.moves:
            by_thing.setdefault(move.thing, []).append(Shown(demonstration, move))
    return [placement for shown in by_thing.values() for placement in _of_one_thing(shown)]


def offset_in(frame: ReferenceFrame, move: Displacement) -> Vector | None:
    pose = move.pose_of(frame.key)
    if pose is None or move.position is None:
        return None
    return turned(minus(move.position, pose.position), -heading(pose.orientation) if frame.turned else 0.0)


def _of_one_thing(shown: Sequence[Shown]) -> Iterator[Placement]:
    spans = {each: bridged(each.demonstration, each.move) for each in shown}
    for keys in filter(None, dict.fromkeys(spans.values())):
        members = [each for each in shown if spans[each] == keys]
        yield Placement(members, Location("on", keys[0]), ReferenceFrame(keys[0]), across=keys)
    shown = [each for each in shown if not spans[each]]
    rests = {each: _rest_like(each, shown) for each in shown}
    rough = {each.move.rest for each in shown if each.move.rest and _is_rough(each)}
    exact = [each for each in shown if not _joins(each, rests[each], rough)]
    spots = list(_spots([each for each in exact if each.move.position]))
    for rest in dict.fromkeys(each.move.rest for each in shown if each.move.rest):
        there = [spot for spot in spots if all(each.move.rest == rest and _arrives(each) for each in spot.shown)]
        several = len({id(each.demonstration) for spot in there for each in spot.shown}) > 1
        if several and len(there) > 1 and any(len(spot.shown) == 1 for spot in there):
            # It went somewhere else in the bin each time, so anywhere in the bin will do.
            spots = [spot for spot in spots if spot not in there]
        placed = [each for spot in spots for each in spot.shown]
        if rest and (members := [each for each in shown if rests[each] == rest and each not in placed]):
            yield Placement(members, rest, ReferenceFrame(rest.of))
    yield from spots


def _joins(shown: Shown, rest: Location | None, rough: Collection[Location]) -> bool:
    """A rough move to the table says nothing against an exact one from one part of the table to another."""
    return rest in rough and (shown.move.rest is None or _is_rough(shown) or _arrives(shown))


def _rest_like(shown: Shown, others: Sequence[Shown]) -> Location | None:
    """A camera may put a thing just off what it stands on. It then rests as it did in most moves much like this one."""
    thing = shown.demonstration.thing(shown.move.thing)
    if shown.move.rest and (thing is None or thing.extent or not shown.move.precise):
        return shown.move.rest
    votes = Counter([shown.move.rest] if shown.move.rest else [])
    for other in others:
        if other.move.rest and _is_rough(other) and other.demonstration is not shown.demonstration:
            offsets = _offsets(ReferenceFrame(other.move.rest.of), [shown, other])
            if len(offsets) == 2 and math.dist(*offsets) < PLACE_TOLERANCE * 0.8:
                votes[other.move.rest] += 1
    return max(votes, key=votes.__getitem__, default=None)


def _arrives(shown: Shown) -> bool:
    return shown.move.origin != shown.move.rest


def _is_rough(shown: Shown) -> bool:
    """Whether on or in is all there is to say of the move."""
    move = shown.move
    support = shown.demonstration.thing(move.rest.of) if move.rest else None
    if support is None or move.rest is None:
        return False
    if move.position is None or move.rest.relation == "with":
        return True
    if not move.precise:
        # A drop from one part of the table to another has only its position to tell.
        return _arrives(shown) or move.frame is not None
    width = max(support.extent[:2]) if support.extent else 0.0 if move.rest.relation == "on" else math.inf
    return width <= (_ONE_SPOT if move.rest.relation == "on" else _ONE_SPOT / 2) and _arrives(shown)


def _spots(shown: list[Shown]) -> Iterator[Placement]:
    """Takes out the best cluster in any frame, again and again. What is left over stands alone."""
    frames = {each: dict.fromkeys(_frames(each)) for each in shown}
    piers = {each: _fellow_piers(each) for each in shown}
    while shown:
        clusters = [
            (frame, members)
            for frame in dict.fromkeys(frame for each in shown for frame in frames[each])
            for members in _clusters(frame, [each for each in shown if frame in frames[each]])
        ] or [(frame, shown[:1]) for frame in frames[shown[0]]]
        most = max(len(members) for _, members in clusters)
        scores = [(score(_offsets(*cluster)), *cluster) for cluster in clusters if len(cluster[1]) == most]
        best = max(value for value, _, _ in scores)
        good = [(_unlikeliness(f, members), f, members) for value, f, members in scores if not value < best * _AS_GOOD]
        # Wherever a bridge is built, its piers must keep their distance from each other.
        good = [(c, f, m) for c, f, m in good if all(f.key in piers[each] for each in m)] or good
        cost, frame, members = min(good, key=lambda entry: entry[0])
        rivals = {f.key: None for c, f, m in sorted(good, key=lambda e: e[0]) if m == members and c - cost < _DOUBT}
        offsets = _offsets(frame, members)
        usual = PLACE_TOLERANCE if all(each.move.precise for each in members) else DROP_TOLERANCE
        tolerance = max(usual, math.ceil(spread(offsets) * 100 + 1) / 100)
        tolerance = _PIER_TOLERANCE if all(piers[each] for each in members) else tolerance
        others = tuple(key for key in rivals if key != frame.key)
        offset = vector([0.0 if abs(part) < _NEGLIGIBLE else part for part in rounded(mean(offsets))])
        yield Placement(members, None, frame, offset, tolerance, others)
        shown = [each for each in shown if each not in members]


def _fellow_piers(shown: Shown) -> set[str]:
    """The things that go on to bear a bridge together with this one, where it now is."""
    thing, spans = shown.move.thing, (bridged(shown.demonstration, move) for move in shown.meanwhile())
    return {key for keys in spans if thing in keys for key in keys} - {thing}


def _frames(shown: Shown) -> list[ReferenceFrame]:
    """A thing that moves on while this one lies there cannot be what it was placed by."""
    unsteady = {move.thing for move in shown.meanwhile()}
    keys = [standing.key for standing in shown.move.around if standing.key not in unsteady | {shown.move.thing}]
    return [
        ReferenceFrame(FIXED),
        *(ReferenceFrame(key, is_turned) for key in dict.fromkeys(keys) for is_turned in (False, True)),
    ]


def _offsets(frame: ReferenceFrame, shown: Sequence[Shown]) -> list[Vector]:
    return [offset for each in shown if (offset := offset_in(frame, each.move))]


def _clusters(frame: ReferenceFrame, members: Sequence[Shown]) -> Iterator[list[Shown]]:
    reach = _SAME_SPOT if all(each.move.precise for each in members) else DROP_TOLERANCE * 1.5
    return ([members[index] for index in cluster] for cluster in dbscan(_offsets(frame, members), reach))


def _unlikeliness(frame: ReferenceFrame, shown: Sequence[Shown]) -> float:
    """In metres, as if it were the gap to the frame's thing. It decides where the demonstrations do not."""
    if any(each.move.frame == frame.key for each in shown):
        return -1.0 + frame.turned * 0.001
    if frame.key == FIXED:
        return _UNRELATED
    return sum(_remoteness(frame, each) for each in shown) / len(shown)


def _remoteness(frame: ReferenceFrame, shown: Shown) -> float:
    move, pose = shown.move, shown.move.pose_of(frame.key)
    anchor, thing = shown.demonstration.thing(frame.key), shown.demonstration.thing(move.thing)
    if not (anchor and thing and pose and move.position):
        return math.inf
    if _is_furniture(anchor):
        return _UNRELATED + _DOUBT + 0.001 + frame.turned * 0.001
    if move.rest and move.rest.of == frame.key:
        # Spots in a tray turn with the tray, while "to the right of the plate" is as the robot sees it.
        return -0.2 + (frame.turned != is_upright(pose.orientation)) * 0.001
    if shown.demonstration.is_parameter(frame.key):
        return -_DOUBT + frame.turned * 0.001  # The task itself names it.
    apart = across(move.position, pose.position) - _USUAL_WIDTH
    if anchor.extent and thing.extent:
        apart = gap(replace(thing, position=move.position), replace(anchor, position=pose.position)) or 0.0
    # Of things in a pile, the one at the same height is meant. One that was itself just placed is second best.
    placed = any(other.thing == frame.key for other in shown.demonstration.moves)
    return apart + abs(move.position[2] - pose.position[2]) * 0.1 + placed * _DOUBT + frame.turned * 0.001


def _is_furniture(thing: Thing) -> bool:
    return thing.place or (thing.extent is not None and max(thing.extent[:2]) > _FURNITURE)
