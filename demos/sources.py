"""Reads a demonstration from wherever it is: a recording, a table, a ROS bag, a YuMi folder or a video."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import Path

from showtell.demos.recording import Recording
from showtell.demos.recording_file import read_recording
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory.scene import Scene

_VIDEOS = frozenset({".mp4", ".avi", ".mov", ".mkv", ".webm", ".m4v", ".mpg", ".mpeg", ".wmv"})
_TABLES = frozenset({".csv", ".tsv", ".txt", ".tum"})
_BAGS = frozenset({".mcap", ".db3", ".bag"})


def is_video(path: Path) -> bool:
    return path.suffix.lower() in _VIDEOS


def read_demonstrations(path: Path, known: Scene | None = None, topics: Collection[str] = ()) -> list[Recording]:
    """`known` says what the things behind markers and frames' names are, and `topics` which of a log's are meant.

    Each reader is loaded only when needed.
    """
    try:
        path.stat()
    except (OSError, ValueError):
        raise BadInput(f"{path}: there is no such file or folder") from None
    if path.suffix.lower() in _BAGS or any(path.glob("metadata.yaml")):
        from showtell.demos.motions.bags import read_bag

        return [read_bag(path, topics)]
    if path.is_dir():
        from showtell.demos.yumi import read_yumi

        return read_yumi(path, known)
    if is_video(path):
        from showtell.demos.vision.sighting import Optics
        from showtell.demos.vision.video import view

        viewing = view(path, Optics.beside(path), known)
        if viewing.recording is None:
            seen = "".join(f"a grasp at {c.grasp:.1f} s and a release at {c.release:.1f} s, " for c in viewing.carries)
            raise ShowtellError(f"{path}: {f'it shows {seen}but ' if seen else ''}{viewing.why_no_skill}")
        return [viewing.recording]
    # An editor may put .txt after a recording's own ending.
    if path.suffix.lower() in _TABLES and ".json" not in path.name.lower():
        from showtell.demos.motions.tables import read_table

        return [read_table(path, topics)]
    return [read_recording(path)]
