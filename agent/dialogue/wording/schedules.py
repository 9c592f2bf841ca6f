"""What the robot says about schedules and its log of work."""

from __future__ import annotations

from datetime import datetime

from showtell.agent.behaviour.standing_orders import StandingOrder
from showtell.agent.behaviour.timetable import ScheduledOrder
from showtell.agent.dialogue.wording.phrases import Phrases, for_the_next
from showtell.grammar.frames import WEEKDAYS

MOST_LISTED = 10
WHICH_HALF = "{} in the morning, or in the evening?"
HALVES = ("in the morning", "in the evening")
WHAT_TIME = "At what time {}?"
PASSED = "That time has passed ({}), so I have not scheduled it."
TOO_MANY = "I can keep {} schedules, and have that many. Cancel one first."
MOVED = "Okay, it is now: {}."
HELD = 'I am holding these from before, until you say "continue": {}.'
SPENT = "(its time came)"
AND_MORE = "; and {} more"
NOTHING_LOGGED = "My log has nothing like that."
UNFINISHED = "I did not get to the end of {}"
NO_TROUBLES = "My log has no failure in that time."
COUNTED = "{}, by my log"
TOOK = '"{}" took {}.'
LAST = "That was {}."
DID = "I have done {}."


def entry(say: Phrases, order: StandingOrder) -> str:
    """A single time is said with its day as things stand now, since "tomorrow" does not stay tomorrow."""
    if order.ends is not None:
        return for_the_next(say.do(order.command), order.ends - say.runtime.clock.now())
    if not isinstance(order, ScheduledOrder):
        return say.do(order.command)
    command, at = order.schedule.command, order.schedule.command.at
    if at is None or at.recurs or at.every or len(at.minutes) > 1 or order.moment is None:
        return say.do(command)
    return f"{moment(order.moment, say.runtime.calendar.now())}, {say.do(command.body)}"


def moment(when: datetime, now: datetime) -> str:
    days = (when.date() - now.date()).days
    day = {-1: "yesterday", 0: "today", 1: "tomorrow"}.get(days) or f"on {WEEKDAYS[when.weekday()]}"
    return f"{day}{f', {when.day} {when:%B}' if abs(days) > 6 else ''} at {when:%H:%M}"
