"""A video or a live camera as a demonstration."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from showtell.demos.recording import Recording
from showtell.demos.vision.footage import Footage
from showtell.demos.vision.reconstruction import has_moved, recording_of, steady_markers
from showtell.demos.vision.sighting import Optics, Sighting, sightings
from showtell.demos.vision.unmarked import Carry, carries
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable
from showtell.task_memory.scene import Scene

_LEAST_HAND = 0.05
"""The share of the frames below which a hand is a stray detection."""


@immutable
class Viewing:
    """What was seen. Where no marked thing moved there is no `recording`, but the `carries` are still known."""

    name: str
    sightings: Sequence[Sighting]
    recording: Recording | None
    carries: Sequence[Carry] = ()

    @property
    def why_no_skill(self) -> str:
        still = steady_markers(self.sightings)
        if not self.carries:
            return "the hand picks nothing up"
        cause = (
            f"the only markers in sight ({', '.join(map(str, still))}) never move" if still else "no marker is in sight"
        )
        return (
            f"{cause}, so there is no telling which thing was moved, or where to. "
            "Stick markers from `showtell markers` on the things"
        )


def view(
    source: Path | int, optics: Optics, known: Scene | None = None, seconds: float = 0, progress: bool = False
) -> Viewing:
    """Raises `BadInput` for footage that cannot be read, or that has no hand in it."""
    footage = Footage(source, seconds)
    camera, seen = sightings(footage, optics, progress)
    hands = sum(bool(frame.hand and frame.hand.detected) for frame in seen)
    if hands < max(_LEAST_HAND * len(seen), 3):
        raise BadInput(
            f"{footage.name}: no hand is seen in its {len(seen)} frames. Keep a bare hand in view, well lit."
        )
    if any(has_moved(seen, id) for id in steady_markers(seen)):
        return Viewing(footage.name, seen, recording_of(footage.name, camera, seen, known))
    return Viewing(footage.name, seen, None, carries(seen))
