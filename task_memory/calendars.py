"""The date and the time of day: the computer's own, or those of a simulated world."""

from __future__ import annotations

import time
from collections.abc import Callable
from datetime import datetime, timedelta

from showtell.grammar.frames import WEEKDAYS

_FIRST_MONDAY = datetime(2024, 1, 1)
USUAL_START = _FIRST_MONDAY.replace(hour=9)


def start_of(words: str) -> datetime:
    """The moment at which a world with `time: Monday 07:30` starts. Raises `ValueError`."""
    *day, clock = words.split() or [""]
    named = [n for n, name in enumerate(WEEKDAYS) if " ".join(day).capitalize() in ("", name, name[:3])]
    if not named:
        raise ValueError(words)
    hour = datetime.strptime(clock, "%H:%M")
    return _FIRST_MONDAY + timedelta(days=named[0], hours=hour.hour, minutes=hour.minute)


class Calendar:
    """Times are local, as on a clock on the wall. With a `start`, they follow the agent's clock from there."""

    def __init__(self, seconds: Callable[[], float], start: datetime | None = None) -> None:
        self._seconds, self._start, self._started = seconds, start, seconds()

    @property
    def is_simulated(self) -> bool:
        return self._start is not None

    def now(self) -> datetime:
        if self._start is None:
            return datetime.fromtimestamp(time.time())
        return self._start + timedelta(seconds=self._seconds() - self._started)

    def seconds_until(self, moment: datetime) -> float:
        """A real night is an hour shorter when summer time begins."""
        return moment.timestamp() - time.time() if self._start is None else (moment - self.now()).total_seconds()
