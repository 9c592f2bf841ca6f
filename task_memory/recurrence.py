"""When an occasion next comes, by the clock on the wall."""

from __future__ import annotations

from dataclasses import replace
from datetime import datetime, time, timedelta

from showtell.grammar.frames import TIME_OF_DAY, TIMESTAMP, WEEKDAY, AllOf, AnyOf, Condition, InRange, Occasion
from showtell.grammar.walking import rewritten

_NOON = 720


def is_open(at: Occasion) -> bool:
    """Whether the person must still say the hour, or the half of the day. A bare "at six" is the next six."""
    if not at.minutes and at.until is None:
        return True
    return at.either_half and (at.recurs or bool(at.weekdays) or bool(at.days_ahead) or bool(at.every and at.minutes))


def settled(at: Occasion, now: datetime) -> Occasion:
    """With an hour that has no am or pm as the next such."""
    if not at.either_half:
        return at
    passed = now.hour * 60 + now.minute

    def following(minutes: int) -> int:
        return minutes + _NOON if minutes <= passed < minutes + _NOON else minutes

    until = None if at.until is None else following(at.until)
    return replace(at, minutes=tuple(map(following, at.minutes)), until=until, either_half=False)


def next_moment(at: Occasion, given: datetime, after: datetime) -> datetime | None:
    """The first after a moment, for an order that was `given` then. `None` once there is no more."""
    from dateutil.rrule import DAILY, rrule

    first_day = given.date() + timedelta(days=at.days_ahead or 0)
    if at.recurs:
        first_day = after.date() - timedelta(days=1)
    is_dated = not at.recurs and (at.days_ahead is not None or not at.minutes)
    days = rrule(DAILY, datetime.combine(first_day, time()), byweekday=at.weekdays or None, count=1 if is_dated else 9)
    for day in days:
        moments = _moments_of(day, at, given, after)
        if (coming := next((moment for moment in moments if moment > after), None)) is not None:
            return coming
        if not at.recurs and any(moment > given for moment in moments):
            return None
    return None


def _moments_of(day: datetime, at: Occasion, given: datetime, after: datetime) -> list[datetime]:
    """Of those at a period, only the latest that has passed and the next."""
    moments = [day + timedelta(minutes=minutes) for minutes in at.minutes]
    if not at.every or at.until is None:
        return moments
    period = timedelta(seconds=at.every)
    start = moments[0] if moments else datetime.combine(day.date(), given.time()) + period
    end = day + timedelta(minutes=at.until)
    end += timedelta(days=end < (start if moments else start - period))
    passed = max((min(after, end) - start) // period, 0)
    return [moment for n in (passed, passed + 1) if (moment := start + n * period) <= end]


def by_the_clock(condition: Condition, now: datetime) -> Condition:
    """With each "it is Sunday" and "it is after six" as true or false. An hour with no am or pm is the nearest such."""
    passed = now.hour * 60 + now.minute

    def tested(part: object) -> Condition | None:
        if not isinstance(part, InRange) or part.feature not in (TIME_OF_DAY, WEEKDAY, TIMESTAMP):
            return None
        said = (part.high if part.low is None else part.low) or 0
        if part.feature == TIME_OF_DAY:
            mark = min((said, said + _NOON * part.strict), key=lambda each: abs(each - passed))
            holds = (passed >= mark) == (part.low is not None)
        else:
            holds = now.weekday() == said if part.feature == WEEKDAY else now.timestamp() < said
        return AllOf(()) if holds else AnyOf(())

    return rewritten(condition, tested)


def deadline(until: Condition | None, now: datetime) -> datetime | None:
    """When "until five" is, if that is what a loop's bound says."""
    if not isinstance(until, InRange) or until.feature != TIME_OF_DAY or until.low is None:
        return None
    return next_moment(settled(Occasion((int(until.low) % (2 * _NOON),), either_half=until.strict), now), now, now)


def seconds_left(when: Condition | None, now: datetime) -> float | None:
    """Until a rule with this condition lapses, if it is one that does."""
    end = when.high if isinstance(when, InRange) and when.feature == TIMESTAMP else None
    return None if end is None else end - now.timestamp()
