"""Text files: read however an editor has saved them, and written whole or not at all."""

from __future__ import annotations

import os
import shutil
from collections.abc import Callable
from pathlib import Path

from showtell.lexicon.encoding import decoded
from showtell.lexicon.errors import BadInput, ShowtellError

MOST_BYTES = 50_000_000

_END_OF_FILE = "\x1a"
"""Windows' `copy` adds it when it joins files."""


def read_text(path: Path, most_bytes: int = MOST_BYTES, decode: Callable[[bytes], str] = decoded) -> str:
    """By default UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and with any line ending."""
    try:
        with path.open("rb") as file:
            data = file.read(most_bytes + 1)
    except (OSError, ValueError) as error:
        raise BadInput(f"{path}: cannot read it ({_cause(error)}).") from None
    if len(data) > most_bytes:
        raise BadInput(f"{path}: it is larger than the limit of {most_bytes / 1_000_000:g} MB.")
    try:
        text = decode(data)
    except UnicodeDecodeError as error:
        if b"\0" in data:
            raise _not_text(path) from None
        line = data.count(b"\n", 0, error.start) + 1
        raise BadInput(f"{path}:{line}: this is not Unicode text. Save the file as UTF-8.") from None
    if "\0\0" in text:  # A single one is a stray character, for the file's own reader to name.
        raise _not_text(path)
    return text.removesuffix(_END_OF_FILE)


def write_text(path: Path, text: str) -> None:
    """In UTF-8. An earlier file is replaced whole, so that a full disk or a kill cannot leave half of either."""
    data = text.encode(errors="replace")
    try:
        if path.exists() and not path.is_file():  # A pipe or a device can only be written to.
            path.write_bytes(data)
        else:
            _replace(path.resolve(), data)
    except (OSError, ValueError, RuntimeError) as error:
        raise ShowtellError(f"{path}: cannot write it ({_cause(error)}).") from None


def write_new_text(path: Path, text: str) -> None:
    """Likewise, but only where there is no file yet."""
    try:
        _write_new(path, text.encode(errors="replace"))
    except (OSError, ValueError) as error:
        raise BadInput(f"{path}: cannot write a new file there ({_cause(error)}).") from None


def _not_text(path: Path) -> BadInput:
    return BadInput(f"{path}: this is not a text file. Unpack an archive first, and save a workbook as CSV.")


def _cause(error: Exception) -> object:
    return getattr(error, "strerror", None) or error


def _replace(target: Path, data: bytes) -> None:
    draft = target.with_name(f".showtell-{os.urandom(6).hex()}.part")
    if target.exists():
        target.open("ab").close()  # A rename would replace even a file that is read-only.
    _write_new(draft, data)
    try:
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _write_new(path: Path, data: bytes) -> None:
    file = path.open("xb")
    try:
        with file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
    except BaseException:
        path.unlink(missing_ok=True)
        raise
