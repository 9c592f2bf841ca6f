"""Times of day and schedules from logical forms."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.frames import (
    TIME_OF_DAY,
    WEEKDAY,
    WEEKDAYS,
    AllOf,
    And,
    AnyOf,
    Command,
    Condition,
    InRange,
    Later,
    Not,
    Occasion,
    Repeat,
    Task,
)
from showtell.grammar.framing import amounts
from showtell.grammar.framing.chains import Senseless
from showtell.grammar.walking import find

NOON, DAY = 720, 1440
_DAYS = {name.lower(): (n,) for n, name in enumerate(WEEKDAYS)} | {"weekday": (0, 1, 2, 3, 4), "weekend": (5, 6)}
_SMALL_HOURS = 5 * 60
"""Until then, an hour "at night" is after midnight."""
_HOURS = {"morning": (6, 12), "afternoon": (12, 18), "evening": (18, 22), "night": (22, 6)}
_DAWN, _DUSK = 6 * 60, 18 * 60


def between_hours(node: FormNode) -> Condition:
    """The time of day of a rule. "After ten at night" lasts until the morning."""
    start, end = (occasion(said) if (said := node.get(side)) else None for side in ("from", "to"))
    if any(each and len(each.minutes) != 1 for each in (start, end)):
        raise Senseless
    low, high = (each.minutes[0] if each else None for each in (start, end))
    if start and start.either_half and low is not None and low < NOON and (high is None or high < low):
        low += NOON * (end is None or not end.either_half or low > 9 * 60)
    if end and end.either_half and low is not None and high is not None and high < low < NOON:
        high += NOON  # "Between nine and five."
    return _from_to(low, _DAWN if high is None and low is not None and low >= _DUSK else high)


def during(at: Occasion) -> Condition | None:
    """That it is "Sunday", "night" or "Friday evening". An occasion with an hour or a date is no such stretch."""
    if at.minutes or at.every or at.days_ahead is not None:
        return None
    days = tuple(InRange(WEEKDAY, (), day, day, "day") for day in at.weekdays)
    parts: list[Condition] = [AnyOf(days)] if len(days) > 1 else [*days]
    parts += [_from_to(*(hour * 60 for hour in _HOURS[at.part]))] if at.part else []
    return AllOf(tuple(parts)) if len(parts) > 1 else next(iter(parts), None)


def _from_to(low: int | None, high: int | None) -> Condition:
    after, before = InRange(TIME_OF_DAY, (), low, None, "minute"), InRange(TIME_OF_DAY, (), None, high, "minute")
    if low is None or high is None:
        return before if low is None else after
    return AllOf((after, before)) if low < high else AnyOf((after, before))


def scheduled(command: Command, nodes: Sequence[FormNode]) -> Command:
    """A command for an occasion. "Tomorrow, ring at eight" names one occasion in two places."""
    if len(nodes) > 1 or find(command, Not) or any(loop.every for loop in find(command, Repeat)[:1]):
        raise Senseless
    said = occasion(nodes[0])
    if isinstance(command, Later) and (inner := command.at):
        if (inner.minutes and said.minutes) or (inner.weekdays and said.weekdays):
            raise Senseless
        timed, other = (inner, said) if inner.minutes else (said, inner)
        ahead = other.days_ahead if timed.days_ahead is None else timed.days_ahead
        both = replace(
            timed, weekdays=inner.weekdays or said.weekdays, days_ahead=ahead, recurs=inner.recurs or said.recurs
        )
        return replace(command, at=in_part(both, other.part) if other.part else both)
    if not said.minutes and not said.every and all("daily" in node.values for node in _with_others(nodes[0])):
        raise Senseless  # "Every day" alone is a period, and "today" says nothing.
    return Later(And(()) if command == Task("wait") else command, 0, said)


def occasion(node: FormNode) -> Occasion:
    nodes = list(_with_others(node))

    def values(name: str) -> list[str]:
        return [value for each in nodes for value in each.values.get(name, ())]

    def edge(name: str) -> FormNode | None:
        found = [inner for each in nodes for inner in each.edges.get(name, ())]
        if len(found) > 1:
            raise Senseless
        return next(iter(found), None)

    clock, end, period = edge("clock"), edge("until"), edge("every")
    if end and "between" in end.values:
        clock, end = end, end.get("also")
    elif end and "from" in end.edges:
        clock = end["from"]
    times = [_minutes(each) for each in (_with_others(clock) if clock and not end else [clock] if clock else [])]
    until, until_is_sure = _minutes(end) if end else (None, True)
    every = amounts.duration(period) if period else 3600.0 if values("hourly") else None
    if every is not None and (until is None or every < 1):
        raise Senseless
    if until is not None and times and not until_is_sure and until <= times[0][0]:
        until += NOON  # "From nine to five."
    if until is not None and times and not times[0][1] and times[0][0] + NOON < until and until_is_sure:
        times = [(times[0][0] + NOON * (times[0][0] < _SMALL_HOURS), True)]
    weekdays = tuple(sorted({day for name in values("name") for day in _DAYS[name]}))
    ahead = int(values("ahead")[0]) if values("ahead") else None
    recurs = bool(values("recurs")) or "weekday" in values("name")
    is_sure = all(sure for _, sure in times) and (until_is_sure or bool(times))
    said = Occasion(tuple(sorted(minutes for minutes, _ in times)), weekdays, ahead, recurs, not is_sure, every, until)
    return in_part(said, values("part")[0]) if values("part") else said


def in_part(said: Occasion, part: str) -> Occasion:
    """With "morning", "afternoon", "evening" or "night" settling the half of the day."""
    if not said.minutes and said.until is None:
        return replace(said, part=part)
    if not said.either_half:
        return replace(said, part="")

    def settled(minutes: int) -> int:
        is_early = part == "morning" or (part == "night" and minutes < _SMALL_HOURS)
        return minutes if is_early or minutes >= NOON else minutes + NOON

    minutes = tuple(map(settled, said.minutes))
    until = said.until
    if until is not None and (not minutes or until <= minutes[0]):
        until = settled(until)
    is_past_midnight = part == "night" and said.days_ahead == 0 and bool(minutes) and minutes[0] < _SMALL_HOURS
    ahead = None if is_past_midnight else said.days_ahead
    return replace(said, minutes=minutes, until=until, either_half=False, part="", days_ahead=ahead)


def _with_others(node: FormNode) -> Iterator[FormNode]:
    yield node
    for other in node.edges.get("also", ()):
        yield from _with_others(other)


def _minutes(clock: FormNode) -> tuple[int, bool]:
    """After midnight, and whether the half of the day is sure. If it is not, this is the time before noon."""
    digits = clock.value("digits")
    if digits:
        hour, minute = map(int, digits.split(":"))
    else:
        said = amounts.number(clock["hour"])
        hour, minute = int(said), round(said % 1 * 100)  # "7.30".
        minute += _whole(clock.get("minutes"))
    halves = set(clock.values.get("half", ()))
    if not (0 <= hour <= 24 and 0 <= minute < 60) or len(halves) > 1 or (hour > 12 and halves == {"am"}):
        raise Senseless
    is_sure = bool(halves) or hour > 12 or hour == 0 or digits.startswith("0")
    if halves or not is_sure:
        hour = hour % 12 + 12 * (halves == {"pm"})
    shift = int(clock.value("past") or 0) - int(clock.value("before") or 0)
    shift += _whole(clock.get("after")) - _whole(clock.get("ahead"))
    return (hour * 60 + minute + shift) % (DAY if is_sure else NOON), is_sure


def _whole(minutes: FormNode | None) -> int:
    number = amounts.number(minutes) if minutes else 0
    if number % 1 or not 0 <= number < 60:
        raise Senseless
    return int(number)
