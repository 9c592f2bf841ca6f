"""The part of `showtell learn` that is about videos and live cameras. It loads the `vision` extra only for those."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from itertools import count
from pathlib import Path
from typing import TYPE_CHECKING

from showtell.agent.cli.video_options import add_marker_options, add_seconds, source_of
from showtell.demos.observing import Observation
from showtell.demos.recording import Recording
from showtell.demos.recording_file import write_recording
from showtell.demos.sources import is_video
from showtell.lexicon.errors import BadInput
from showtell.task_memory.scene import Scene

if TYPE_CHECKING:
    from showtell.demos.vision.unmarked import Carry
    from showtell.demos.vision.video import Viewing


def configure(options: argparse._ArgumentGroup) -> None:
    options.add_argument(
        "--camera", metavar="FILE", help="from `showtell calibrate` (default: camera.json by the video)"
    )
    add_marker_options(options)
    add_seconds(options, 15)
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
        from showtell.demos.vision.camera import Camera
        from showtell.demos.vision.sighting import Optics
        from showtell.demos.vision.video import view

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
        stems = [source.stem if isinstance(source, Path) else f"camera{source}" for source, _ in self._viewings]
        for number, (source, viewing) in enumerate(self._viewings, 1):
            from showtell.demos.vision.annotation import annotate
            from showtell.demos.vision.unmarked import Carry

            stem = stems[number - 1]
            if stems.count(stem) > 1:  # Videos from two folders may have one name.
                stem = f"{stem}-{number}"
            if self._args.keep and viewing.recording:
                path = _in_folder(self._args.keep, f"{stem}.jsonl")
                write_recording(viewing.recording, path if isinstance(source, Path) else _unused(path))
            if self._args.annotate and isinstance(source, Path):
                handlings = (
                    h for each in observations if each.recording.source == viewing.name for h in each.handlings
                )
                carries = [*viewing.carries, *(Carry(h.picked, h.released) for h in handlings)]
                annotate(source, viewing.sightings, carries, _in_folder(self._args.annotate, f"{stem}.seen.mp4"))
            elif self._args.annotate:
                print(f"showtell: {viewing.name} was live, so there is no video to annotate", file=sys.stderr)


def _unused(path: Path) -> Path:
    """What a live camera saw cannot be made again, so an earlier take is never written over."""
    names = (path.with_stem(f"{path.stem}-take{number}") for number in count(1))
    return next(name for name in names if not name.exists())


def _in_folder(folder: Path, name: str) -> Path:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise BadInput(f"{folder}: cannot be made a folder: {error.strerror}") from error
    return folder / name
