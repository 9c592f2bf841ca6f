"""Follows a patch from one frame to the next, for when its detector has lost it."""

from __future__ import annotations

import cv2
import numpy as np

from showtell.demos.segmentation.tracks import Floats, lengths
from showtell.demos.vision.camera import Image

_ROUND_TRIP = 1.5
"""Pixels within which a point that is followed forwards and then back must return."""


def followed(before: Image, after: Image, outline: Floats) -> Floats | None:
    """The outline where its patch has gone, or `None` if too few of its points agree. Both images are grey.

    ILBERT uses the CMT tracker (§3.1). This is the same idea, a consensus of key points, on OpenCV's optical flow.
    """
    centre = outline.mean(axis=0)
    points = np.concatenate([centre + (outline - centre) * share for share in (1.0, 0.7, 0.4)]).astype(np.float32)
    there, found, _ = cv2.calcOpticalFlowPyrLK(before, after, points, points.copy(), maxLevel=3)
    back, found_back, _ = cv2.calcOpticalFlowPyrLK(after, before, there, there.copy(), maxLevel=3)
    sound = np.logical_and(found, found_back).ravel() & (lengths((back - points).astype(float)) < _ROUND_TRIP)
    if sound.sum() < len(points) / 2:
        return None
    shifts = (there - points)[sound].astype(float)
    shift = np.median(shifts, axis=0)
    agreeing = lengths(shifts - shift) < max(2.0, 0.2 * float(np.linalg.norm(shift)))
    return np.asarray(outline + shift) if agreeing.sum() >= len(points) / 2 else None
