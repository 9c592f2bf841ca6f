"""What a command writes: its files, and its lines for a terminal."""

from __future__ import annotations

from argparse import ArgumentTypeError
from contextlib import suppress
from pathlib import Path

MOST_PROBLEMS_SHOWN = 20
_SQLITE = b"SQLite format 3\0"


def output_file(name: str) -> Path:
    """An option's type. It refuses a memory, which one slip between `--memory` and `-o` would otherwise destroy."""
    path = Path(name)
    with suppress(OSError, ValueError):
        if path.is_file():
            with path.open("rb") as file:
                if file.read(len(_SQLITE)) == _SQLITE:
                    raise ArgumentTypeError(f"{name} is a memory file or another database. Name another file.")
    return path


def printable(text: str) -> str:
    """Without the control characters by which a line could command the terminal."""
    return "".join(letter for letter in text if letter.isprintable() or letter == "\n")
