"""Bytes to text, in whichever encoding an editor saved them. It lives in the lowest folder so that all share it."""

from __future__ import annotations

from collections.abc import Callable
from json import detect_encoding

_OF_SPREADSHEETS = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "cp1252"]


def spreadsheet_encoding(data: bytes) -> str:
    """Unicode or Windows-1252, which Excel saves in western countries. That takes a guess, and a slow import."""
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=_OF_SPREADSHEETS, preemptive_behaviour=False).best()
    return best.encoding if best else "utf_8"


def decoded(data: bytes, encoding_of: Callable[[bytes], str] = detect_encoding) -> str:
    """By default UTF-8, UTF-16 or UTF-32. Any line ending becomes a newline. Raises `UnicodeDecodeError`."""
    return data.decode(encoding_of(data)).removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
