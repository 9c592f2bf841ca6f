"""The console's input from a pipe or a file. With a real robot it is read ahead, so that a stop is not kept waiting."""

from __future__ import annotations

import codecs
import io
import os
import queue
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress

from showtell.agent.robots.protocol import SimulatedClock
from showtell.agent.session import Session, stops
from showtell.lexicon.errors import ShowtellError

_MOST_READ_AHEAD = 10_000
_CHUNK = 1 << 16


def piped_lines(session: Session) -> Iterator[tuple[str, bool]]:
    """Each line, and whether the robot has been halted for it."""
    if isinstance(session.agent.clock, SimulatedClock):
        yield from ((_bare(line), False) for line in sys.stdin)
        return
    lines: queue.Queue[tuple[str, bool | Future[bool]] | None] = queue.Queue(_MOST_READ_AHEAD)
    threading.Thread(target=_read_ahead, args=(session, lines), name="input", daemon=True).start()
    for text, halted in iter(lines.get, None):
        yield text, halted if isinstance(halted, bool) else halted.result()


def _read_ahead(session: Session, lines: queue.Queue[tuple[str, bool | Future[bool]] | None]) -> None:
    """A line that came before the robot set off is no cry at it, so a script's "no" waits for its question."""
    # Making sense of a line waits for the agent's lock, which this thread must never do.
    with ThreadPoolExecutor(1) as pool:
        try:
            for chunk in _chunks():
                under_way = session.agent.internals.under_way
                for text in map(_bare, chunk):
                    halted = (under_way or stops(text)) and session.heed(text)
                    lines.put((text, halted or (under_way and pool.submit(_heed_its_sense, session, text))))
        finally:
            lines.put(None)


def _heed_its_sense(session: Session, text: str) -> bool:
    with suppress(ShowtellError):
        return session.agent.internals.alarms(text) and session.heed(text, alarming=True)
    return False


def _chunks() -> Iterator[list[str]]:
    """The lines that came at one time. A daemon thread that held the lock of `sys.stdin` could abort Python's exit."""
    decoder = io.IncrementalNewlineDecoder(codecs.getincrementaldecoder("utf-8")("replace"), translate=True)
    rest = ""
    with suppress(OSError):
        while data := os.read(sys.stdin.fileno(), _CHUNK):
            *whole, rest = (rest + decoder.decode(data)).split("\n")
            yield whole
    if rest := rest + decoder.decode(b"", final=True):
        yield [rest]


def _bare(line: str) -> str:
    return line.rstrip("\r\n").removeprefix("\ufeff")
