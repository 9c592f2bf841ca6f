"""How much a client may send, and the error by which a request is refused."""

from __future__ import annotations

import math
import time
from collections import OrderedDict
from collections.abc import Callable

from showtell.lexicon.errors import ShowtellError

MOST_CHARACTERS = 2000
MOST_BYTES = 32 * 1024
MOST_WORLD_BYTES = 4 * 1024 * 1024
MOST_AUDIO_BYTES = 8 * 1024 * 1024
SECONDS_TO_SEND = 20.0
LONGEST_WAIT = 600.0
MOST_WAITING = 100
"""Requests that the robot has yet to answer."""
MOST_STREAMS = 100
MOST_CONNECTIONS = 400
"""Well below the 1,024 files that Linux usually lets a process open."""
MOST_RECORDINGS = 4
"""Recordings that are being sent or recognised."""
USUAL_RATE = 100.0
"""Requests a second from one address."""

_BURST_SECONDS = 2.0
_MOST_ADDRESSES = 1000


class Refusal(ShowtellError):
    """A request that is not carried out, with its HTTP status."""

    def __init__(self, status: int, message: str, headers: dict[str, str] | None = None) -> None:
        super().__init__(message)
        self.status = status
        self.headers = headers or {}


def too_many(message: str, seconds: float = 1.0) -> Refusal:
    return Refusal(429, f'{message} "Stop" is always taken.', {"Retry-After": str(math.ceil(seconds))})


class RateLimit:
    """A token bucket for each address, which holds two seconds' worth."""

    def __init__(self, rate: float, now: Callable[[], float] = time.monotonic) -> None:
        self._rate = rate
        self._size = max(rate * _BURST_SECONDS, 1.0)
        self._now = now
        self._buckets: OrderedDict[str, tuple[float, float]] = OrderedDict()

    def charge(self, address: str) -> None:
        """Counts one request, or raises a `Refusal` and counts nothing."""
        now = self._now()
        tokens, then = self._buckets.get(address, (self._size, now))
        tokens = min(self._size, tokens + (now - then) * self._rate)
        if tokens < 1:
            raise too_many(f"Too many requests: the limit is {self._rate:g} a second.", (1 - tokens) / self._rate)
        self._buckets[address] = (tokens - 1, now)
        self._buckets.move_to_end(address)
        if len(self._buckets) > _MOST_ADDRESSES:
            self._buckets.popitem(last=False)
