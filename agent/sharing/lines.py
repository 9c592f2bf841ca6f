"""What skill files and saved conversations share: lines with comments between them, and a format's number."""

from __future__ import annotations

import io
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from showtell.lexicon.errors import BadInput
from showtell.task_memory.texts import read_text

_INVISIBLE = "\ufeff\x1a\u200b"
"""Left where two files were joined, or where a line was pasted from a web page."""


def numbered_lines(path: Path, most: int) -> Iterator[tuple[int, str]]:
    """Those that are neither empty nor a comment, without their indents."""
    count = 0
    for number, line in enumerate(io.StringIO(read_text(path)), 1):
        if (line := line.strip().strip(_INVISIBLE).strip()) and not line.startswith("#"):
            if (count := count + 1) > most:
                raise BadInput(f"{path}:{number}: such a file may have {most:,} lines. Split it.")
            if line.startswith(("<<<<<<<", "=======", ">>>>>>>")):
                raise BadInput(f"{path}:{number}: there is a merge conflict here.")
            yield number, line


@contextmanager
def at_line(path: Path, number: int) -> Iterator[None]:
    try:
        yield
    except BadInput as error:
        raise BadInput(f"{path}:{number}: {error}") from None


def check_format(number: str, latest: int) -> None:
    if not number.isdecimal() or len(number) > 9 or not int(number):
        raise BadInput(f'there is no format "{number[:40]}". This Showtell writes format {latest}.')
    if int(number) > latest:
        raise BadInput(
            f"this file has format {number}, and this Showtell reads up to {latest}. Upgrade Showtell to use it."
        )
