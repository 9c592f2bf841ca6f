"""Bytes to text, in whichever encoding an editor saved them. It lives in the lowest folder so that all share it."""

from __future__ import annotations

from json import detect_encoding
from unicodedata import normalize

_OF_PROSE = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252"]


def decoded(data: bytes, errors: str = "strict") -> str:
    """UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. Raises `UnicodeDecodeError`."""
    return _normalised(data.decode(detect_encoding(data), errors))


def decoded_prose(data: bytes) -> str:
    """Likewise, or Excel's Windows-1252. That takes a guess, which is sound for sentences and not for numbers."""
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=_OF_PROSE, preemptive_behaviour=False).best()
    return _normalised(data.decode(best.encoding if best else "utf_8"))


def _normalised(text: str) -> str:
    """With one kind of line end, and with each accent joined to its letter, which macOS may save apart."""
    return normalize("NFC", text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n"))
