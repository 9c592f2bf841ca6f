"""Where a task memory is, a file or a PostgreSQL server, and which robot is using it."""

from __future__ import annotations

import os
import re
from dataclasses import field
from pathlib import Path
from typing import TypeAlias
from urllib.parse import quote

from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable

LONGEST_NAME = 64
_URL = re.compile(r"\s*([a-z][a-z0-9+]+):/", re.IGNORECASE)


@immutable
class ServerUrl:
    """A `postgresql://` URL. As text it has only the host and the database, so no message can show a password."""

    url: str = field(repr=False)

    def __str__(self) -> str:
        return f"postgresql://{self.url.partition('://')[2].partition('?')[0].rpartition('@')[2]}"


MemoryLocation: TypeAlias = Path | ServerUrl


def location_of(given: MemoryLocation | str) -> MemoryLocation:
    """No refusal quotes the text, since it may hold a password."""
    if not isinstance(given, str):
        return given
    if not (found := _URL.match(given)) and not re.search(r"(^|\s)(password|dbname)\s*=", given):
        return Path(given)
    rest = given.strip().partition("://")[2]
    if not found or found[1].lower() not in ("postgresql", "postgres") or "://" not in given:
        raise BadInput("A memory is a file, or a URL such as postgresql://robot@server/showtell.")
    # Part of such a password would be taken for the host, which would be looked up and named in errors.
    if rest.count("@") > 1 or re.search(r"[/?].*@", rest):
        raise BadInput('The memory\'s URL is ambiguous. In a password or a name, write "@/?" as %40, %2F and %3F.')
    return ServerUrl(f"postgresql://{rest}")


def default_path() -> Path:
    """The file in the user's data folder."""
    from platformdirs import user_data_path

    return user_data_path("showtell") / "memory.db"


def is_missing(location: MemoryLocation) -> bool:
    """Whether there is surely no such file. One in a folder that cannot be looked into may be there."""
    try:
        if isinstance(location, Path):
            location.stat()
    except (OSError, ValueError) as error:
        return isinstance(error, FileNotFoundError)
    return False


def robot_name(location: MemoryLocation | None, given: str | None) -> str:
    """On a server, a robot goes by its machine's name unless it is given one. A file's robot needs none."""
    name = (given or os.environ.get("SHOWTELL_NAME", "")).strip()
    if len(name) > LONGEST_NAME or not name.isprintable():
        raise BadInput(f"A robot's name has at most {LONGEST_NAME} characters, all printable.")
    if name or not isinstance(location, ServerUrl):
        return name
    from socket import gethostname

    return gethostname()


def local_stem(location: MemoryLocation | None, robot: str) -> Path | None:
    """The path that the names of the robot's log and line history begin with."""
    if isinstance(location, ServerUrl):
        return default_path().with_name(f"robot-{quote(robot, safe='')}")
    return location
