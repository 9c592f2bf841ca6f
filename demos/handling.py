"""Which things were picked up and put down, in a recording that has marks or a gripper's state."""

from __future__ import annotations

import math
from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import groupby

from showtell.demos.demonstration import Stretch, Unusable
from showtell.demos.recording import Grip, Pose, Recording, Sample
from showtell.grammar.frames import Vector
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable
from showtell.task_memory.geometry import minus, plus
from showtell.task_memory.scene import Location

MOST_MOVES = 500
FELL = 0.04
"""Metres that a thing must sink after its release for that to be a drop."""
_WITHIN_GRASP = 0.3
_AS_NEAR = 0.03
_SETTLING = 1.0
"""Seconds after a release within which a thing comes to rest."""
_LEAST_CLOSING = 0.005
_LEAST_HOLD = 0.2
_EMPTY = 0.002
"""Metres between the fingers of a gripper that has closed on nothing."""


@immutable
class Handling:
    """One thing's journey, in seconds. `poses` are those of all the things once it has come to rest."""

    thing: str
    picked: float
    released: float
    dropped: bool
    poses: Mapping[str, Pose]
    location: Location | None = None
    stretches: tuple[Stretch, ...] = ()


class _Timeline:
    """A recording's samples, looked up by their time."""

    def __init__(self, samples: Sequence[Sample]) -> None:
        self._samples = samples
        self._times = [sample.time for sample in samples]
        self._hands = [sample for sample in samples if sample.hand]

    def seen(self, after: float, until: float) -> dict[str, tuple[float, Pose]]:
        """Each thing's last sighting in a span of time."""
        span = self._samples[bisect_right(self._times, after) : bisect_right(self._times, until)]
        return {id: (sample.time, pose) for sample in span for id, pose in sample.things.items()}

    def hand(self, time: float) -> Pose | None:
        """Its sighting that is nearest in time."""
        after = bisect_left(self._hands, time, key=lambda sample: sample.time)
        nearest = min(self._hands[max(after - 1, 0) : after + 1], key=lambda s: abs(s.time - time), default=None)
        return nearest.hand if nearest else None


@immutable
class _Hold:
    """A thing in the hand: since when, and where it and the hand were then."""

    thing: str
    since: float
    hand: Pose | None = None
    pose: Pose | None = None

    def position(self, hand: Pose | None) -> Vector | None:
        """Where the thing is, if it has gone along with the hand."""
        if not (hand and self.hand and self.pose):
            return None
        return plus(hand.position, minus(self.pose.position, self.hand.position))


def marked_handlings(recording: Recording) -> list[Handling]:
    """Spoken marks count where there are any, and the gripper's own state where there are none."""
    marks = [mark for mark in recording.marks if isinstance(mark, Grip)]
    grips, poses = marks or list(_gripper_marks(recording.samples)), _starting_poses(recording)
    if len(grips) > 2 * MOST_MOVES:
        raise BadInput(f"{recording.source}: it has more than {MOST_MOVES} moves, which is the limit")
    timeline, handlings, sighted = _Timeline(recording.samples), list[Handling](), dict[str, float]()
    held: _Hold | None = None
    seen_until = -math.inf
    for grip, following in zip(grips, [*(later.time for later in grips[1:]), math.inf], strict=False):
        _check_sense(recording, grip, held)
        # A key pose follows its mark at once, while a stream needs a moment for the thing to settle.
        settling = _SETTLING if recording.continuous and grip.kind != "pick" else 0.0
        until = max(min(grip.time + settling, following), grip.time)
        seen = timeline.seen(seen_until, until)
        seen_until, hand = until, timeline.hand(grip.time)
        poses |= {id: pose for id, (_, pose) in seen.items()}
        sighted |= {id: time for id, (time, _) in seen.items()}
        if grip.kind == "pick":
            taken = grip.thing or _taken(recording, timeline, poses, grip.time, following)
            held = _Hold(taken, grip.time, hand, poses.get(taken))
            continue
        hold, dropped = held or _Hold(grip.thing or "", grip.time), grip.kind == "drop"
        thing = hold.thing
        if hold.pose and (in_hand := hold.position(hand)):
            # A thing in the gripper is often hidden, and then its last sighting is where it was picked up.
            stale = math.dist(poses[thing].position, hold.pose.position) < math.dist(in_hand, hold.pose.position) / 4
            if stale or thing not in seen or seen[thing][0] < grip.time:
                poses[thing] = replace(hold.pose, position=in_hand)
            dropped = dropped or (not marks and in_hand[2] - poses[thing].position[2] > FELL)
        elif not grip.location and sighted.get(thing, -math.inf) <= (hold.since if held else -math.inf):
            kind = recording.things[thing].kind
            raise Unusable(f"{recording.source}: nothing says where the {kind} is put at {grip.time:g} s")
        handlings.append(Handling(thing, hold.since, grip.time, dropped, dict(poses), grip.location))
        held = None
    if held:
        kind = recording.things[held.thing].kind
        raise BadInput(f"{recording.source}: is cut off: the {kind} is picked up and never put down")
    return handlings


def _check_sense(recording: Recording, grip: Grip, held: _Hold | None) -> None:
    where, thing = f"{recording.source}: at {grip.time:g} s", held.thing if held else grip.thing
    if held and grip.kind == "pick":
        raise BadInput(f"{where} there is a second pick before any release")
    if thing is None and grip.kind != "pick":
        raise BadInput(f"{where} there is a {grip.kind}, but nothing was picked up")
    if grip.thing not in (None, thing):
        raise BadInput(f'{where} "{grip.thing}" is let go, but it was "{thing}" that was picked up')
    if thing is not None and not recording.things[thing].movable:
        raise BadInput(f'{where} "{thing}" is moved, but it is fixed')
    if grip.location and grip.location.of == thing:
        raise BadInput(f'{where} "{thing}" is put {grip.location.relation} itself')


def has_grasp(recording: Recording) -> bool:
    """Whether anything is taken hold of. A led arm that takes hold of nothing shows a motion."""
    return any(isinstance(mark, Grip) for mark in recording.marks) or any(_gripper_marks(recording.samples))


def _starting_poses(recording: Recording) -> dict[str, Pose]:
    return {id: Pose(t.position, t.orientation) for id, t in recording.things.items() if t.position}


def _taken(recording: Recording, timeline: _Timeline, poses: Mapping[str, Pose], time: float, released: float) -> str:
    """The thing nearest to the hand. Of several about as near, as in a pile, it is the one that then moves."""
    hand = timeline.hand(time)
    if hand is None:
        raise BadInput(f"{recording.source}: the pick at {time:g} s names no thing, and there is no hand to tell by")
    apart = {id: math.dist(pose.position, hand.position) for id, pose in poses.items() if recording.things[id].movable}
    if (least := min(apart.values(), default=math.inf)) > _WITHIN_GRASP:
        raise BadInput(f"{recording.source}: no known thing is near the gripper at the pick at {time:g} s")
    later = timeline.seen(time, released)
    gone = {id: math.dist(poses[id].position, later[id][1].position) for id in apart if id in later}
    near = sorted((id for id in apart if apart[id] < least + _AS_NEAR), key=apart.__getitem__)
    return next((id for id in near if gone.get(id, 0.0) > FELL), near[0])


def _gripper_marks(samples: Sequence[Sample]) -> Iterator[Grip]:
    states = [(sample.time, sample.grasping) for sample in samples if sample.grasping is not None]
    if not states:
        states = list(_holding([(sample.time, sample.opening) for sample in samples if sample.opening is not None]))
    holding = False
    for grasping, run in groupby(states, key=lambda state: state[1]):
        times = [time for time, _ in run]
        lasts = times[-1] - times[0] >= _LEAST_HOLD or times[-1] == states[-1][0]
        # What is held from the first sample on is a tool, and was not picked up.
        if grasping != holding and lasts and times[0] != states[0][0]:
            yield Grip(times[0], "pick" if grasping else "place")
            holding = grasping


def _holding(openings: Sequence[tuple[float, float]]) -> Iterator[tuple[float, bool]]:
    """The fingers hold something while they are well short of their widest, and have not met."""
    widest = max((opening for _, opening in openings), default=0.0)
    return ((time, _EMPTY < opening < widest - _LEAST_CLOSING) for time, opening in openings)
