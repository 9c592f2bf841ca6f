"""From where a picture is taken, and a robot that can take one. This needs no extra."""

from __future__ import annotations

from concurrent.futures import Future
from typing import Protocol, runtime_checkable

from showtell.lexicon.immutable import immutable

LARGEST = (1280, 960)


@immutable
class Viewpoint:
    """Where the camera is, in degrees and metres from the middle of the table, and the picture's size in pixels."""

    azimuth: float = 150.0
    elevation: float = -24.0
    distance: float = 1.6
    width: int = 640
    height: int = 480


@runtime_checkable
class Pictured(Protocol):
    """Any thread may ask it for these."""

    @property
    def frame(self) -> int:
        """A number that changes whenever a picture would."""

    def picture(self, viewpoint: Viewpoint) -> Future[bytes]:
        """How it all stands now, as a JPEG."""
