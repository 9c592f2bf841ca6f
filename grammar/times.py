"""Occasions in English: "every weekday at 08:00"."""

from __future__ import annotations

from showtell.grammar.frames import WEEKDAYS, Occasion
from showtell.grammar.phrasing import clock_time, duration

_GROUPS = {(0, 1, 2, 3, 4): "weekday", (5, 6): "weekend"}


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
