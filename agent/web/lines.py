"""Lines over HTTP: "stop", which nothing may keep out, and the `/` lines, none of which may name a file."""

from __future__ import annotations

import re
from contextlib import suppress

from showtell.agent.session import stops
from showtell.agent.slash import is_slash_line
from showtell.agent.web.limits import LONGEST_WAIT, Refusal

_VIEWS = ("tree", "world", "log", "help")
_CHANGES = ("add", "remove", "move", "set")
_DIRECTIONS = (*_CHANGES, "fail", "fault")
_TIME = ("clock", "wait", "step")
"""With a real robot these would hold up every client in real time."""
LINE_FIELDS = {"/api/say": "text", "/webhooks/rest/webhook": "message"}
"""The routes that take a line, and the field that has it."""


def body_stops(path: str, body: bytes | bytearray) -> bool:
    """Whether the line in a request's body `stops`, however large or malformed the rest may be."""
    field = LINE_FIELDS.get(path)
    line = field and re.search(rf'"{field}"\s*:\s*"([^"\\]*)', body.decode(errors="replace"))
    return bool(line and stops(line[1]))


def changes_the_scene(line: str) -> bool:
    return is_slash_line(line) and line.split()[0].removeprefix("/").lower() in _CHANGES


def check_line(line: str, *, simulated: bool) -> None:
    """Raises a `Refusal` unless the line is speech, or on the list."""
    if not is_slash_line(line):
        return
    word, _, rest = line.strip().removeprefix("/").partition(" ")
    allowed = (*_DIRECTIONS, *_TIME, *_VIEWS) if simulated else _VIEWS
    if word.lower() not in allowed:
        listed = ", ".join(f"/{each}" for each in allowed)
        raise Refusal(403, f'"/{word[:40]}" is not taken over HTTP. These are: {listed}.')
    with suppress(ValueError):  # The console has its own words for what is no number.
        if word.lower() == "wait" and float(rest) > LONGEST_WAIT:
            raise Refusal(403, f'Over HTTP, "/wait" takes at most {LONGEST_WAIT:g} seconds.')
