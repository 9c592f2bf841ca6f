"""The part of `showtell learn` that is about videos and live cameras. It loads the `vision` extra only for those."""

from __future__ import annotations

import argparse
import math
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from demos.observing import Observation
from demos.recording import Recording
from demos.recording_file import write_recording
from demos.sources import is_video
from lexicon.errors import BadInput
from task_memory.scene import Scene

if TYPE_CHECKING:
    from demos.vision.unmarked import Carry
    from demos.vision.video import Viewing

_LIVE = "camera:"


def positive(text: str) -> float:
    if not 0 < (value := float(text)) < math.inf:
        raise argparse.ArgumentTypeError(f"must be more than 0, not {text}")
    return value


def source_of(text: str) -> Path | int:
    """A file, or the number in `camera:0`."""
    if not text.startswith(_LIVE):
        return Path(text)
    if not (number := text.removeprefix(_LIVE)).isdecimal() or len(number) > 3:
        raise BadInput(f"{text}: a live camera is named by its number, as in camera:0")
    return int(number)


def configure(options: argparse._ArgumentGroup) -> None:
    options.add_argument(
        "--camera", metavar="FILE", help="from `showtell calibrate` (default: camera.json by the video)"
    )
    options.add_argument("--marker-size", type=positive, metavar="METRES", help="the side of the black square (0.04)")
    options.add_argument("--dictionary", metavar="NAME", help="the markers' ArUco dictionary (4X4_100)")
    options.add_argument("--seconds", type=positive, default=15.0, help="how long a live camera is watched (15)")
    options.add_argument("--annotate", metavar="DIR", type=Path, help="write each video there, with what was seen")
    options.add_argument("--keep", metavar="DIR", type=Path, help="write each video's recording there")


class Videos:
    """Reads each video. Of one with no marked thing that moves, it keeps the carries and why it is `set_aside`."""

    def __init__(self, args: argparse.Namespace, known: Scene | None) -> None:
        self.unmarked: dict[str, Sequence[Carry]] = {}
        self.set_aside: list[str] = []
        self._args, self._known = args, known
        self._viewings: list[tuple[Path | int, Viewing]] = []

    def takes(self, text: str) -> bool:
        source = source_of(text)
        return isinstance(source, int) or is_video(source)

    def read(self, text: str) -> list[Recording]:
        from demos.vision.camera import Camera
        from demos.vision.sighting import Optics
        from demos.vision.video import view

        args, source = self._args, source_of(text)
        optics = Optics.beside(source) if isinstance(source, Path) and not args.camera else Optics()
        optics = Optics(
            Camera.load(args.camera) if args.camera else optics.camera,
            args.marker_size or optics.marker_size,
            args.dictionary or optics.family,
        )
        if isinstance(source, int):
            print(f"Watching camera {source} for {args.seconds:g} s. Begin when the bar moves.", file=sys.stderr)
        viewing = view(source, optics, self._known, args.seconds, progress=True)
        self._viewings.append((source, viewing))
        if viewing.recording is None:
            self.unmarked[viewing.name] = viewing.carries
            self.set_aside.append(f"{viewing.name}: {viewing.why_no_skill}")
        return [viewing.recording] if viewing.recording else []

    def write(self, observations: Sequence[Observation]) -> None:
        """The annotated videos and the recordings, of those that were set aside too: they show what went wrong."""
        for number, (source, viewing) in enumerate(self._viewings, 1):
            from demos.vision.annotation import annotate
            from demos.vision.unmarked import Carry

            stem = source.stem if isinstance(source, Path) else f"camera{source}-{number}"
            if self._args.keep and viewing.recording:
                write_recording(viewing.recording, _in_folder(self._args.keep, f"{stem}.jsonl"))
            if self._args.annotate and isinstance(source, Path):
                handlings = (
                    h for each in observations if each.recording.source == viewing.name for h in each.handlings
                )
                carries = [*viewing.carries, *(Carry(h.picked, h.released) for h in handlings)]
                annotate(source, viewing.sightings, carries, _in_folder(self._args.annotate, f"{stem}.seen.mp4"))
            elif self._args.annotate:
                print(f"showtell: {viewing.name} was live, so there is no video to annotate", file=sys.stderr)


def _in_folder(folder: Path, name: str) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BadInput(f"{folder}: cannot be made a folder: {error.strerror}") from error
    return folder / name
