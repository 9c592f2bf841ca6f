"""The memory and the files beside it hold what people have said, so they are their owner's alone."""

from __future__ import annotations

import stat
from contextlib import suppress
from pathlib import Path

_OTHERS = stat.S_IRWXG | stat.S_IRWXO
_BESIDE = (".log", ".log.1", ".history")


def create_private(path: Path) -> None:
    """Makes an empty file, unless it is there. If that fails, whoever opens it next says why."""
    with suppress(OSError, RuntimeError):
        path.resolve().touch(mode=0o600, exist_ok=False)


def keep_private(memory: Path, own_folder: Path) -> None:
    """Closes an existing memory to others, with its log, history and backups.

    Its folder is closed only if it is Showtell's `own_folder`, since any other has other uses.
    """
    real = memory.resolve()
    paths = [memory, *(memory.with_name(memory.name + ending) for ending in _BESIDE)]
    with suppress(OSError):
        paths += [each for each in real.parent.glob("*.backup") if each.name.startswith(f"{real.name}.format")]
    for path in (*paths, own_folder) if real.parent == own_folder.resolve() else paths:
        close_to_others(path)


def close_to_others(path: Path) -> None:
    with suppress(OSError):  # It is not there, or is someone else's.
        if (mode := path.stat().st_mode) & _OTHERS:
            path.chmod(stat.S_IMODE(mode) & ~_OTHERS)
