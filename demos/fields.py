"""Checks the values in a file that a person may have edited, and says what is wrong with one."""

from __future__ import annotations

import json
import math
import unicodedata
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from typing import TypeAlias, TypeVar

from showtell.demos.geometry import unit, vector
from showtell.grammar.frames import Vector
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import FLAGS, UNPRINTABLE, hint, nearest, quoted
from showtell.task_memory.scene import Quaternion

Fields: TypeAlias = dict[str, object]
Option = TypeVar("Option", bound=str)
T = TypeVar("T")

FURTHEST = 100.0
"""Metres from the robot. A larger number is in other units."""
LONGEST_TEXT = 500


class Malformed(Exception):
    """What is wrong with a value. `found_in` adds where it is."""


@contextmanager
def found_in(where: object) -> Iterator[None]:
    try:
        yield
    except Malformed as error:
        raise BadInput(f"{where}: {error}") from None


def without_repeats(pairs: list[tuple[str, object]]) -> Fields:
    """A key that is given twice is refused, where JSON and YAML readers keep the last in silence."""
    found = dict(pairs)
    if len(found) < len(pairs):
        seen: set[str] = set()
        for key, _ in pairs:
            if key in seen:
                raise Malformed(f"{quoted(key)} is given twice.")
            seen.add(key)
    return found


# Whole numbers are read as floats too, since a very long one is slow to convert, and then overflows.
_DECODER = json.JSONDecoder(object_pairs_hook=without_repeats, parse_int=float)


def from_json(source: str) -> object:
    try:
        return _DECODER.decode(source)
    except json.JSONDecodeError as error:
        line = f"line {error.lineno}, " if "\n" in source.strip() else ""
        raise Malformed(f"this is not JSON ({error.msg.removesuffix(' at')} at {line}column {error.colno}).") from None
    except RecursionError:
        raise Malformed("this is nested too deeply.") from None


def entries(value: object, what: str) -> Fields:
    """A mapping whose keys are the user's own."""
    if not isinstance(value, dict):
        raise Malformed(f"{what} must be keys and values, in curly brackets.")
    return value


def keyed(value: object, what: str, known: Collection[str] = ()) -> Fields:
    """A mapping with set keys, in any letter case. If they are `known`, any other is refused."""
    fields = without_repeats([(key.strip().lower(), each) for key, each in entries(value, what).items()])
    if known:
        check_keys(fields, what, known)
    return fields


def check_keys(fields: Fields, what: str, known: Collection[str]) -> None:
    for key in fields:
        if key not in known:
            raise Malformed(f"{what} has no key {quoted(key)}.{hint(key, known)}")


def required(fields: Fields, key: str, what: str) -> object:
    if fields.get(key) is None:
        near = nearest(key, (other for other in fields if other != key), 0.7)
        raise Malformed(f'{what} needs "{key}".' + (f" Is {quoted(near)} meant to be that?" if near else ""))
    return fields[key]


def text(value: object, what: str) -> str:
    words = _tidied(value) if isinstance(value, str) else ""
    if not words or len(words) > LONGEST_TEXT or UNPRINTABLE.search(words):
        raise Malformed(f"{what} must be printable text, of 1 to {LONGEST_TEXT} characters.")
    return words


def _tidied(words: str) -> str:
    """An accent may be saved as a character of its own."""
    return unicodedata.normalize("NFC", " ".join(words.split()))


def choice(value: object, what: str, options: Collection[Option]) -> Option:
    word = value.strip().lower() if isinstance(value, str) else ""
    for option in options:
        if option == word:
            return option
    near = nearest(word, options)
    raise Malformed(f"{what} must be one of {', '.join(options)}." + (f' Did you mean "{near}"?' if near else ""))


def known_id(value: object, what: str, ids: Collection[str]) -> str:
    """The id that a value names, in any letter case."""
    if isinstance(value, str) and value in ids:
        return value
    word = text(value, "an id")
    alike = [id for id in ids if _tidied(id).casefold() == word.casefold()]
    if len(alike) != 1:
        raise Malformed(f"{quoted(word)} is not among {what}.{hint(word, ids)}")
    return alike[0]


def flag(value: object, what: str) -> bool | None:
    if value is None or value in (True, False):
        return None if value is None else bool(value)
    if not isinstance(value, str) or value.strip().lower() not in FLAGS:
        raise Malformed(f"{what} must be true or false.")
    return FLAGS[value.strip().lower()]


def number(value: object, what: str, low: float, high: float, units: str = "") -> float | None:
    """`None` for a value that was not measured: nothing, NaN or infinity."""
    if isinstance(value, str):
        try:
            value = float(value.replace(",", "."))
        except ValueError:
            raise Malformed(f"{what} has {quoted(str(value))}, which is not a number.") from None
    if value is None:
        return None
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise Malformed(f"{what} has something that is not a number.")
    if low <= value <= high:
        return float(value)
    if math.isfinite(value):
        raise Malformed(f"{what} has {value:g}, and must be from {low:g} to {f'{high:g} {units}'.strip()}.")
    return None


def listed(value: object, what: str, *counts: int) -> list[object]:
    """The parts of a list of numbers."""
    if not isinstance(value, list) or len(value) not in counts:
        commas = ", with decimal points and not commas" * (isinstance(value, list) and len(value) > min(counts))
        raise Malformed(f"{what} must be a list of {' or '.join(map(str, counts))} numbers{commas}.")
    return value


def numbers(value: object, what: str, count: int, low: float, high: float, units: str = "") -> list[float] | None:
    """`None` if any part was not measured."""
    if value is None:
        return None
    parts = listed(value, what, count)
    found = [each for part in parts if (each := number(part, what, low, high, units)) is not None]
    return found if len(found) == count else None


def position(value: object, what: str, low: float = -FURTHEST) -> Vector | None:
    found = numbers(value, what, 3, low, FURTHEST, "metres")
    return None if found is None else vector(found)


def rotation(value: object, what: str) -> Quaternion | None:
    found = numbers(value, what, 4, -1e6, 1e6)
    if found is None:
        return None
    if (quaternion := unit(found)) is None:
        raise Malformed(f"{what} is all zeros, which is no rotation. Upright is [0, 0, 0, 1].")
    return quaternion


def measured(value: T | None, what: str) -> T:
    """For a value that cannot be done without."""
    if value is None:
        raise Malformed(f"{what} is missing, or is not a number.")
    return value
