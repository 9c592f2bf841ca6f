"""Which things were picked up and put down, in a recording that has marks or a gripper's state."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from demos.demonstration import Stretch
from demos.recording import Grip, Pose, Recording, Sample
from lexicon.errors import BadInput
from task_memory.geometry import minus, plus
from task_memory.scene import Location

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


@dataclass(frozen=True, slots=True)
class Handling:
    """One thing's journey, in seconds. `poses` are those of all the things once it has come to rest."""

    thing: str
    picked: float
    released: float
    dropped: bool
    poses: Mapping[str, Pose]
    location: Location | None = None
    stretches: tuple[Stretch, ...] = ()


def marked_handlings(recording: Recording) -> list[Handling]:
    """Spoken marks count where there are any, and the gripper's own state where there are none."""
    marks = [mark for mark in recording.marks if isinstance(mark, Grip)]
    grips, poses = marks or list(_gripper_marks(recording.samples)), _starting_poses(recording)
    handlings: list[Handling] = []
    held: tuple[str, float, Pose | None, Pose | None] | None = None
    seen_until = -math.inf
    for grip, following in zip(grips, [*(later.time for later in grips[1:]), math.inf], strict=False):
        # A key pose follows its mark at once, while a stream needs a moment for the thing to settle.
        settling = _SETTLING if recording.continuous and grip.kind != "pick" else 0.0
        until = max(min(grip.time + settling, following), grip.time)
        seen = _seen(recording.samples, seen_until, until)
        seen_until, hand = until, _hand(recording.samples, grip.time)
        poses |= {id: pose for id, (_, pose) in seen.items()}
        if grip.kind == "pick":
            if held:
                raise BadInput(f"{recording.source}: at {grip.time:g} s there is a second pick before any release")
            taken = grip.thing or _taken(recording, poses, grip.time, following)
            held = (taken, grip.time, hand, poses.get(taken))
            continue
        thing, picked, hand_then, pose_then = held or (grip.thing, grip.time, None, None)
        if thing is None:
            raise BadInput(f"{recording.source}: at {grip.time:g} s there is a {grip.kind}, but nothing was picked up")
        dropped, held = grip.kind == "drop", None
        if hand and hand_then and pose_then:
            in_hand = plus(hand.position, minus(pose_then.position, hand_then.position))
            # A thing in the gripper is often hidden, and then its last sighting is where it was picked up.
            stale = math.dist(poses[thing].position, pose_then.position) < math.dist(in_hand, pose_then.position) / 4
            if stale or thing not in seen or seen[thing][0] < grip.time:
                poses[thing] = replace(pose_then, position=in_hand)
            dropped = dropped or (not marks and in_hand[2] - poses[thing].position[2] > FELL)
        handlings.append(Handling(thing, picked, grip.time, dropped, dict(poses), grip.location))
    if held:
        raise BadInput(
            f"{recording.source}: is cut off: the {recording.things[held[0]].kind} is picked up and never put down"
        )
    return handlings


def has_grasp(recording: Recording) -> bool:
    """Whether anything is taken hold of. A led arm that takes hold of nothing shows a motion."""
    return any(isinstance(mark, Grip) for mark in recording.marks) or any(_gripper_marks(recording.samples))


def _starting_poses(recording: Recording) -> dict[str, Pose]:
    return {id: Pose(t.position, t.orientation) for id, t in recording.things.items() if t.position}


def _seen(samples: Sequence[Sample], after: float, until: float) -> dict[str, tuple[float, Pose]]:
    """Each thing's last sighting in a span of time."""
    return {id: (s.time, pose) for s in samples if after < s.time <= until for id, pose in s.things.items()}


def _hand(samples: Sequence[Sample], time: float) -> Pose | None:
    nearest = min((sample for sample in samples if sample.hand), key=lambda s: abs(s.time - time), default=None)
    return nearest.hand if nearest else None


def _taken(recording: Recording, poses: Mapping[str, Pose], time: float, released: float) -> str:
    """The thing nearest to the hand. Of several about as near, as in a pile, it is the one that then moves."""
    hand = _hand(recording.samples, time)
    if hand is None:
        raise BadInput(f"{recording.source}: the pick at {time:g} s names no thing, and there is no hand to tell by")
    apart = {id: math.dist(pose.position, hand.position) for id, pose in poses.items() if recording.things[id].movable}
    if not apart or min(apart.values()) > _WITHIN_GRASP:
        raise BadInput(f"{recording.source}: no known thing is near the gripper at the pick at {time:g} s")
    later = _seen(recording.samples, time, released)
    gone = {id: math.dist(poses[id].position, later[id][1].position) for id in apart if id in later}
    near = sorted((id for id in apart if apart[id] < min(apart.values()) + _AS_NEAR), key=apart.__getitem__)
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
