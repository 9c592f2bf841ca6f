"""Finds the working hand with MediaPipe, and keeps hold of it when it is small or blurred."""

from __future__ import annotations

import sys
import warnings
from dataclasses import replace
from importlib import import_module
from typing import Any

import cv2
import numpy as np

from showtell.demos.segmentation.tracks import Floats, lengths
from showtell.demos.vision.camera import Image
from showtell.demos.vision.flow import followed
from showtell.demos.vision.footage import hushed
from showtell.lexicon.errors import ShowtellError
from showtell.lexicon.immutable import immutable

WRIST, THUMB, INDEX = 0, 4, 8
PALM = [0, 1, 5, 9, 13, 17]
_CLOSE_UP = 4.0
"""The side, in hand lengths, of the part of the picture in which a lost hand is sought."""
_FOLLOWED_FOR = 1.5
_LOOK_AROUND_EVERY = 0.3
"""Seconds between looks for another hand, while this one rests."""
_NOT_INSTALLED = 'Learning from video needs MediaPipe 0.10.14, which has the hand model in it: pip install ".[vision]"'
_TOO_NEW = (
    "Learning from video needs Python 3.11 or 3.12, since the MediaPipe that has the hand model in it runs on no later "
    "one. Skills learned there, and recordings written with --keep, work here too."
)


@immutable
class Hand:
    """MediaPipe's 21 landmarks: in the picture, and in metres about the hand's centre along the camera's axes."""

    pixels: Floats
    shape: Floats
    detected: bool = True

    @property
    def grip(self) -> Floats:
        """The pixel between the tips of the thumb and the index finger."""
        return np.asarray(self.pixels[[THUMB, INDEX]].mean(axis=0))

    @property
    def length(self) -> float:
        """In pixels."""
        return float(lengths(self.pixels - self.pixels[WRIST]).max())

    @property
    def opening(self) -> float:
        return float(np.linalg.norm(self.shape[THUMB] - self.shape[INDEX]))

    def is_near(self, other: Hand, share: float) -> bool:
        return bool(np.linalg.norm(self.grip - other.grip) < share * self.length)


class HandFinder:
    """Give it a video's frames in order, and close it afterwards."""

    def __init__(self) -> None:
        with hushed():
            solution = _hands_solution()
            settings = {"max_num_hands": 1, "min_detection_confidence": 0.4, "min_tracking_confidence": 0.4}
            self._tracker = solution.Hands(model_complexity=0, **settings)
            self._seeker = solution.Hands(static_image_mode=True, model_complexity=0, **settings)
            for model in (self._tracker, self._seeker):  # Each logs as it starts, which its first picture waits for.
                _detected(model, np.zeros((8, 8, 3), np.uint8))
        self._hand: Hand | None = None
        self._detected_at = self._looked_at = 0.0
        self._previous: Image | None = None
        self._at_last_look: tuple[Hand | None, Hand | None] = (None, None)

    def follow(self, time: float, image: Image, grey: Image) -> Hand | None:
        last, rgb = self._hand, cv2.cvtColor(image, cv2.COLOR_BGR2RGB)
        hand = _detected(self._tracker, rgb) or (last and self._close_up(rgb, last))
        if hand:
            self._detected_at = time
            if time - self._looked_at >= _LOOK_AROUND_EVERY:
                self._looked_at, hand = time, self._working(rgb, hand)
        elif last and self._previous is not None and time - self._detected_at <= _FOLLOWED_FOR:
            pixels = followed(self._previous, grey, last.pixels)
            hand = None if pixels is None else replace(last, pixels=pixels, detected=False)
        self._previous = grey
        self._hand = hand or (last if time - self._detected_at <= _FOLLOWED_FOR else None)
        return hand

    def close(self) -> None:
        self._tracker.close()
        self._seeker.close()

    def _close_up(self, rgb: Image, last: Hand) -> Hand | None:
        """The detector sees the picture at 192 pixels, in which a far hand is a speck."""
        side = int(min(last.length * _CLOSE_UP, *rgb.shape[:2]))
        left, top = np.clip(last.grip - side / 2, 0, np.array(rgb.shape[1::-1]) - side).astype(int)
        hand = _detected(self._seeker, rgb[top : top + side, left : left + side].copy()) if side > 8 else None
        return hand and replace(hand, pixels=hand.pixels + np.array((left, top)))

    def _working(self, rgb: Image, hand: Hand) -> Hand:
        """Changes over to the other hand if that one moves while this one rests."""
        (was, other_was), other = self._at_last_look, None
        if was and hand.is_near(was, 0.1):
            without = rgb.copy()
            cv2.circle(without, hand.pixels.mean(axis=0).astype(int).tolist(), int(hand.length * 0.8), (128,) * 3, -1)
            other = _detected(self._seeker, without)
            if other and other_was and not other.is_near(other_was, 0.15) and not other.is_near(hand, 1.0):
                for _ in range(2):  # The tracker loses the one, and then finds the other.
                    _detected(self._tracker, without)
                hand, other = other, None
        self._at_last_look = (hand, other)
        return hand


def _hands_solution() -> Any:
    try:
        return import_module("mediapipe.python.solutions.hands")
    except ImportError as error:
        raise ShowtellError(_TOO_NEW if sys.version_info >= (3, 13) else _NOT_INSTALLED) from error


def _detected(model: Any, rgb: Image) -> Hand | None:
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", UserWarning)  # MediaPipe calls what its protobuf has deprecated.
        result = model.process(rgb)
    if not result.multi_hand_landmarks:
        return None
    pixels = np.array([(point.x, point.y) for point in result.multi_hand_landmarks[0].landmark]) * rgb.shape[1::-1]
    return Hand(pixels, np.array([(p.x, p.y, p.z) for p in result.multi_hand_world_landmarks[0].landmark]))
