"""The lexicon's data files. A built table is searched where it lies on disk, so that start-up reads none of it."""

from __future__ import annotations

import mmap
from functools import cache, cached_property
from pathlib import Path

from showtell.lexicon.errors import ShowtellError

DATA = Path(__file__).parent / "data"
EVERYDAY = "everyday.txt"


class Table:
    """A file of lines `key<TAB>value`, sorted by their bytes."""

    def __init__(self, name: str) -> None:
        self._path = DATA / f"{name}.tsv"

    @cached_property
    def _text(self) -> mmap.mmap:
        try:
            with self._path.open("rb") as file:
                return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        except (OSError, ValueError) as error:
            raise ShowtellError(f"Cannot read the lexicon's {self._path}: {error}. Install Showtell again.") from error

    def get(self, key: str) -> str | None:
        """The value of a key."""
        rest = self._rest_of_line(f"{key}\t")
        return None if rest is None else rest.decode().rstrip()

    def has_prefix(self, prefix: str) -> bool:
        """Whether any key starts like this."""
        return self._rest_of_line(prefix) is not None

    def _rest_of_line(self, prefix: str) -> bytes | None:
        text, wanted = self._text, prefix.encode(errors="replace")
        low, high = 0, len(text)
        while low < high:
            start = text.rfind(b"\n", 0, (low + high) // 2) + 1
            end = text.find(b"\n", start)
            line = text[start:end]
            if line.startswith(wanted):
                return line[len(wanted) :]
            if line < wanted:
                low = end + 1
            else:
                high = start
        return None


@cache
def sections(file: str = EVERYDAY) -> dict[str, list[str]]:
    """The lines of each section of a table that is edited by hand."""
    found: dict[str, list[str]] = {}
    lines: list[str] = []
    for raw in (DATA / file).read_text(encoding="utf-8").splitlines():
        line = raw.strip()
        if line.startswith("["):
            lines = found.setdefault(line.strip("[]"), [])
        elif line and not line.startswith("#"):
            lines.append(line)
    return found


def _items(text: str) -> tuple[str, ...]:
    return tuple(item.strip() for item in text.split(",") if item.strip())


@cache
def groups(section: str, file: str = EVERYDAY) -> tuple[tuple[str, ...], ...]:
    """A section whose lines are lists."""
    return tuple(_items(line) for line in sections(file)[section])


@cache
def listed(section: str, file: str = EVERYDAY) -> frozenset[str]:
    """A section that is one long list."""
    return frozenset(word for group in groups(section, file) for word in group)


@cache
def headed(section: str, file: str = EVERYDAY) -> dict[str, tuple[str, ...]]:
    """A section whose lines are `head: list`. Lines with the same head add up."""
    lists: dict[str, tuple[str, ...]] = {}
    for line in sections(file)[section]:
        head, _, rest = line.partition(":")
        lists[head] = lists.get(head, ()) + _items(rest)
    return lists


@cache
def heads(section: str) -> dict[str, str]:
    """Of a `headed` section, the head that each word is listed under. A head stands for itself."""
    return {word: head for head, words in headed(section).items() for word in (head, *words)}
