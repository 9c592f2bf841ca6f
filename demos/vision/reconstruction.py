"""From what the camera saw to a recording: poses in metres, in a frame whose z is up."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from showtell.demos.geometry import vector
from showtell.demos.labelling import thing_called
from showtell.demos.recording import Pose, Recording, Sample
from showtell.demos.segmentation.tracks import MOVED, Floats, lengths, shifted, smoothed
from showtell.demos.vision.camera import Camera, quaternion
from showtell.demos.vision.hands import INDEX, PALM, THUMB, WRIST, Hand
from showtell.demos.vision.markers import OUT, thing_pose
from showtell.demos.vision.sighting import Sighting
from showtell.task_memory.rotations import rotated
from showtell.task_memory.scene import Scene

_LEAST_DETECTIONS = 5
"""A marker that is found in fewer frames is a pattern that looked like one."""
_DEPTH_SMOOTHING = 9
_LASTING = 30


def steady_markers(sightings: Sequence[Sighting]) -> list[int]:
    counts = Counter(id for seen in sightings for id, marker in seen.markers.items() if marker.detected)
    return sorted(id for id, count in counts.items() if count >= _LEAST_DETECTIONS)


def has_moved(sightings: Sequence[Sighting], id: int) -> bool:
    """In the picture, by more than its own side. A far marker's distance is too noisy to tell by."""
    corners = np.array([seen.markers[id].corners for seen in sightings if id in seen.markers])
    middles, side = corners.mean(axis=1), np.median(lengths(corners[:, 0] - corners[:, 1]))
    return bool(lengths(middles - middles[0]).max() > side)


def recording_of(name: str, camera: Camera, sightings: Sequence[Sighting], known: Scene | None = None) -> Recording:
    """`known` says what the marked things are. Its unmarked furniture is kept too, if the camera knows where it is."""
    ids = steady_markers(sightings)
    things = {id: thing_called(f"marker_{id}", known) for id in ids}
    # The report and a kept recording use the ids by which the world's owner knows the things.
    marked = {thing.marker: thing.id for thing in known.things.values()} if known else {}
    things = {id: replace(thing, id=marked.get(id, thing.id)) for id, thing in things.items()}
    furniture = [t for t in known.things.values() if t.fixed and t.marker not in ids] if known and camera.pose else []
    camera = camera if camera.pose else replace(camera, pose=_levelled(sightings, ids))
    samples = []
    for seen, points in zip(sightings, _hand_points(camera, sightings, ids), strict=True):
        poses = {
            things[id].id: thing_pose(things[id], camera.in_robot_frame(marker.pose))
            for id, marker in seen.markers.items()
            if id in things
        }
        if seen.hand is None:
            samples.append(Sample(seen.time, things=poses))
        else:
            grip, wrist = (camera.in_robot_frame(Pose(vector(point))).position for point in points)
            samples.append(Sample(seen.time, Pose(grip), seen.hand.opening, poses, wrist))
    listed = {thing.id: thing for thing in (*(replace(t, location=None) for t in furniture), *things.values())}
    return Recording(name, "hand", listed, tuple(samples))


def _levelled(sightings: Sequence[Sighting], ids: Collection[int]) -> Pose:
    """The pose of a camera that was not calibrated: up is the way that the markers which lie flat face.

    x is the way it looks, and the origin is below it, level with the lowest marker.
    """
    poses = [marker.pose for seen in sightings for id, marker in seen.markers.items() if id in ids and marker.detected]
    normals = np.array([rotated(pose.orientation, OUT) for pose in poses])
    # A camera looks down or straight ahead, so up is between its -y and its -z.
    flat = normals[normals[:, 1] < 0.2] if (normals[:, 1] < 0.2).any() else normals
    up = np.median(flat, axis=0)
    for _ in range(2):
        up = flat[flat @ up >= np.median(flat @ up)].mean(axis=0)
        up /= np.linalg.norm(up)
    ahead = np.cross(up, (1.0, 0.0, 0.0))
    ahead /= np.linalg.norm(ahead)
    axes = np.array([ahead, np.cross(up, ahead), up])
    height = -float(np.percentile(np.array([pose.position for pose in poses]) @ up, 10))
    return Pose((0.0, 0.0, height), quaternion(axes))


def _hand_points(camera: Camera, sightings: Sequence[Sighting], ids: Collection[int]) -> list[list[list[float]]]:
    """For each frame, the point between the fingertips and the wrist, in the camera's frame."""
    hands = {frame: seen.hand for frame, seen in enumerate(sightings) if seen.hand}
    frames = np.arange(len(sightings))
    measured = {frame: depth for frame in hands if (depth := sightings[frame].palm_depth)}
    has_depth = len(measured) > len(hands) / 2
    palms = measured if has_depth else {frame: _apparent_depth(camera, hand) for frame, hand in hands.items()}
    palm = smoothed(np.interp(frames, list(palms), list(palms.values())), _DEPTH_SMOOTHING)
    scale = np.ones(len(frames)) if has_depth else _scale(sightings, ids, palm)
    points: list[list[list[float]]] = [[] for _ in frames]
    for frame, hand in hands.items():
        behind = hand.shape[:, 2] - hand.shape[PALM, 2].mean()
        # In one picture the fingers' own depth is a guess, so without a depth camera they are level with the palm.
        grip = palm[frame] * scale[frame] + has_depth * behind[[THUMB, INDEX]].mean()
        wrist = grip + behind[WRIST] - behind[[THUMB, INDEX]].mean()
        points[frame] = [(camera.ray(hand.grip) * grip).tolist(), (camera.ray(hand.pixels[WRIST]) * wrist).tolist()]
    return points


def _apparent_depth(camera: Camera, hand: Hand) -> float:
    """How far away a hand of the usual size would look this big."""
    pixels, metres = (lengths(points - points.mean(axis=0)).mean() for points in (hand.pixels, hand.shape[:, :2]))
    return float(camera.focal[0] * metres / max(pixels, 1.0))


def _scale(sightings: Sequence[Sighting], ids: Collection[int], palm: Floats) -> Floats:
    """What the hand's apparent depth is off by. A marker that moves is in the hand, and so is as far away as it."""
    frames, ratios = np.arange(len(sightings)), {}
    for id in ids:
        seen_in = [frame for frame, seen in enumerate(sightings) if id in seen.markers]
        track = np.array([sightings[frame].markers[id].pose.position for frame in seen_in])
        moving = lengths((shifted(track, 4) - shifted(track, -4))[:, :2]) > MOVED / 2
        for frame in np.array(seen_in)[moving].tolist():
            hand, marker = sightings[frame].hand, sightings[frame].markers[id]
            if hand and np.linalg.norm(hand.grip - marker.corners.mean(axis=0)) < hand.length:
                ratios[frame] = marker.pose.position[2] / palm[frame]
    if not ratios:
        return np.ones(len(frames))
    known = sorted(ratios)
    values = [ratios[frame] for frame in known]
    # A thing that falls moves too, so only what lasts counts.
    lasting = [np.median(values[max(index - _LASTING, 0) : index + _LASTING]) for index in range(len(values))]
    return smoothed(np.interp(frames, known, lasting), _DEPTH_SMOOTHING)
