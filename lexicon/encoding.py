"""Bytes to text, in whichever encoding an editor saved them. It lives in the lowest folder so that all share it."""

from __future__ import annotations

from contextlib import suppress

_UNICODE = ["utf_8", "utf_16", "utf_16_le", "utf_16_be", "utf_32", "utf_32_le", "utf_32_be"]


def encoding_of(data: bytes, *, windows_1252: bool = False) -> str:
    """UTF-8 if none fits, so that decoding names the first byte that is wrong."""
    # Showtell's own files are read at every start, which must not wait for the library.
    with suppress(UnicodeDecodeError):
        if "\0" not in data.decode()[:4]:
            return "utf_8"
    from charset_normalizer import from_bytes

    best = from_bytes(data, cp_isolation=_UNICODE + ["cp1252"] * windows_1252, preemptive_behaviour=False).best()
    return best.encoding if best else "utf_8"


def decoded(data: bytes, *, windows_1252: bool = False) -> str:
    """With no byte-order mark, and with any line ending as a newline. Raises `UnicodeDecodeError`."""
    text = data.decode(encoding_of(data, windows_1252=windows_1252))
    return text.removeprefix("\ufeff").replace("\r\n", "\n").replace("\r", "\n")
