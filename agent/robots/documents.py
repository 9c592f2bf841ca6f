"""The values of a YAML or JSON document. Each knows its line, so that every complaint can point at it."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Collection
from dataclasses import dataclass

from showtell.grammar.frames import Vector
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import FLAGS, hint

MAX_TEXT = 500
MAX_NUMBER = 1e6

NOT_TEXT = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
_UNSEEN = re.compile(r"[\u200b\u202a-\u202e\u2066-\u2069\ufeff]")
"""These would make a word differ from what it looks like."""
_PLAIN_SIGNS = str.maketrans(",\N{MINUS SIGN}\N{EN DASH}", ".--")
_THOUSANDS = re.compile(r"[-+\N{MINUS SIGN}\N{EN DASH}]?[1-9]\d{0,2},\d{3}")


@dataclass(frozen=True, slots=True)
class Value:
    """A piece of a document. A scalar stays text until it is asked for as something else, so `on` is just a word."""

    content: str | list[Value] | dict[str, Value] | None
    source: str
    line: int
    size: int = 1
    depth: int = 0
    quoted: bool = False
    bare: bool = False
    """Whether it stands for the lack of a value in `{key}`."""

    def error(self, cause: str) -> BadInput:
        return BadInput(f"{self.source}, line {self.line}: {cause}" if self.source else cause[0].upper() + cause[1:])

    def _wanted(self, what: str, form: str) -> BadInput:
        match self.content:
            case str(text):
                found = json.dumps(text[:40], ensure_ascii=False)
            case None:
                found = "nothing"
            case content:
                found = f"a list of {len(content)}" if isinstance(content, list) else "keys and values"
        return self.error(f"{what} must be {form}, but I found {found}.")

    def text(self, what: str) -> str:
        if not isinstance(self.content, str) or not self.content.strip():
            raise self._wanted(what, "text")
        text = " ".join(self.content.split())
        if len(text) > MAX_TEXT:
            raise self._wanted(what, f"at most {MAX_TEXT} characters long")
        if bad := NOT_TEXT.search(text) or _UNSEEN.search(text):
            raise self.error(f"{what} has the invisible character U+{ord(bad[0]):04X} in it.")
        return text

    def texts(self, what: str) -> tuple[str, ...]:
        """One text, or a list of them."""
        return tuple(item.text(what) for item in self.items())

    def choice(self, what: str, options: Collection[str]) -> str:
        word = self.text(what)
        if word.lower() not in options:
            raise self.error(f'{what} cannot be "{word}".{hint(word, options)}')
        return word.lower()

    def flag(self, what: str) -> bool:
        if not isinstance(self.content, str) or self.content.lower() not in FLAGS:
            raise self._wanted(what, "true or false")
        return FLAGS[self.content.lower()]

    def number(self, what: str, low: float = -MAX_NUMBER, high: float = MAX_NUMBER) -> float:
        if isinstance(self.content, str) and _THOUSANDS.fullmatch(self.content):
            readings = " or ".join(self.content.replace(",", mark) for mark in (".", ""))
            raise self.error(f'{what} is "{self.content}", which could be {readings}. Write one of those.')
        try:
            number = float(self.content.translate(_PLAIN_SIGNS)) if isinstance(self.content, str) else math.nan
        except ValueError:
            number = math.nan
        if math.isnan(number):
            raise self._wanted(what, "a number")
        if not low <= number <= high:
            raise self._wanted(what, f"between {low:,.10g} and {high:,.10g}")
        return number

    def whole_number(self, what: str) -> int:
        number = self.number(what, low=0)
        if not number.is_integer():
            raise self._wanted(what, "a whole number")
        return int(number)

    def numbers(self, what: str, count: int, low: float = -MAX_NUMBER) -> list[float]:
        if not isinstance(self.content, list) or len(self.content) != count:
            commas = isinstance(self.content, list) and len(self.content) > count
            raise self._wanted(what, f"a list of {count} numbers" + (" (with decimal points, not commas)" * commas))
        return [item.number(what, low) for item in self.content]

    def vector(self, what: str, low: float = -MAX_NUMBER) -> Vector:
        x, y, z = self.numbers(what, 3, low)
        return (x, y, z)

    def quaternion(self, what: str) -> tuple[float, float, float, float]:
        x, y, z, w = self.numbers(what, 4)
        if (length := math.hypot(x, y, z, w)) < 1e-6:
            raise self.error(f"{what} is all zeros, which is no rotation. Upright is [0, 0, 0, 1].")
        return (x / length, y / length, z / length, w / length)

    def items(self) -> list[Value]:
        """The items of a list. A single value counts as a list of one."""
        if self.content is None:
            return []
        return self.content if isinstance(self.content, list) else [self]

    def entries(self, what: str) -> dict[str, Value]:
        """A mapping whose keys are the user's own."""
        if self.content is not None and not isinstance(self.content, dict):
            raise self._wanted(what, "keys and values, such as {key: value}")
        return self.content or {}

    def check_not_stray(self, what: str, key: str) -> None:
        """Refuses the key of this value if it is a slip of the pen: the 5 of `{x: 0,5}`, or all of `{x:5}`."""
        if key.isdigit() and self.bare:
            raise self.error(f'{what} has a stray "{key}". Write numbers with a decimal point, not a comma.')
        if ":" in key:
            raise self.error(f'{what} needs a space after the colon in "{key}".')

    def fields(self, what: str, known: Collection[str], required: Collection[str] = ()) -> dict[str, Value]:
        """A mapping with set keys, in any letter case. Keys with no value are left out."""
        fields: dict[str, Value] = {}
        for written, value in self.entries(what).items():
            key = written.strip().lower()
            if key not in known:
                value.check_not_stray(what, written)
                raise value.error(f'{what} has an unknown key "{written}".{hint(key, known)}')
            if key in fields:
                raise value.error(f'{what} has the key "{key}" twice.')
            if value.bare:
                raise value.error(f'{what} needs a value after "{written}".')
            if value.content is not None:
                fields[key] = value
        for key in required:
            if key not in fields:
                raise self.error(f'{what} needs a value for "{key}".')
        return fields
