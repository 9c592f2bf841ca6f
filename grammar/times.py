"""Durations, times of day and occasions in English: "every weekday at 08:00"."""

from __future__ import annotations

from showtell.grammar.frames import WEEKDAYS, Occasion
from showtell.grammar.quantities import digits
from showtell.lexicon.forms import plural
from showtell.lexicon.numbers import in_words

_GROUPS = {(0, 1, 2, 3, 4): "weekday", (5, 6): "weekend"}
_UNITS = (("hour", 3600), ("minute", 60))


def duration(seconds: float) -> str:
    """A time in the largest unit that it is a whole number of: "two minutes", "90 seconds"."""
    unit, size = next(((unit, size) for unit, size in _UNITS if seconds and seconds % size == 0), ("second", 1))
    count = seconds / size
    number = in_words(int(count)) if count % 1 == 0 and count <= 12 else digits(count)
    return f"{number} {unit if count == 1 else plural(unit)}"


def how_often(times: int) -> str:
    return {1: "once", 2: "twice"}.get(times, f"{in_words(times)} times")


def clock_time(minutes: int, *, either_half: bool = False) -> str:
    hour, minute = divmod(minutes, 60)
    if either_half:
        return f"{hour % 12 or 12}:{minute:02}"
    # With no leading zero, these three hours would be read back as of either half.
    return f"{hour:02}:{minute:02}{' am' * (hour in (10, 11))}{' pm' * (hour == 12)}"


def occasion(at: Occasion) -> str:
    days = _GROUPS.get(at.weekdays) or " and ".join(WEEKDAYS[day] for day in at.weekdays)
    if at.recurs:
        words = [f"every {' '.join(filter(None, (days, at.part))) or 'day'}"]
    else:
        day = {None: "", 0: "today", 1: "tomorrow"}[at.days_ahead]
        words = [
            f"{'at the' if days == 'weekend' else 'on'} {days}" if days else day,
            f"in the {at.part}" if at.part else "",
        ]
        words = ["tonight"] if (at.days_ahead, at.part) == (0, "night") else words
    times = " and ".join(clock_time(each, either_half=at.either_half) for each in at.minutes)
    if at.every and at.until is not None:
        period = duration(at.every).removeprefix("one ")
        words += [
            f"every {period}",
            times and f"from {times}",
            f"until {clock_time(at.until, either_half=at.either_half)}",
        ]
    elif times:
        words.append(f"at {times}")
    return " ".join(filter(None, words))
