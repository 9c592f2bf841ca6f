"""The standing orders for times of day. They are stored, and one that was not given in this run starts held."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime

from showtell.agent.behaviour.jobs import Job
from showtell.agent.behaviour.standing_orders import StandingOrder
from showtell.agent.grounding.scope import Scope
from showtell.task_memory.calendars import Calendar
from showtell.task_memory.recurrence import next_moment
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Schedule


@dataclass(eq=False, slots=True, kw_only=True)
class ScheduledOrder(StandingOrder):
    """However many of its moments pass while it is held, it makes up one."""

    schedule: Schedule
    calendar: Calendar
    moment: datetime | None = None
    dormant: bool = True
    """Only "continue" wakes it."""

    @property
    def once(self) -> bool:
        return self.moment is None

    def watch(self, situation: Situation, now: float) -> None:
        self.held |= self.dormant
        if self.held or (self.due is not None and now < self.due and self.calendar.is_simulated):
            return
        # The computer's clock may have been set since, or the computer may have slept.
        if self.moment and self.calendar.seconds_until(self.moment) <= 1e-6:
            self._pending[""] = self.schedule.command.body
            self.moment = self.following(max(self.moment, self.calendar.now()))
        self.due = now + self.calendar.seconds_until(self.moment) if self.moment else None

    def following(self, after: datetime) -> datetime | None:
        assert self.schedule.command.at
        given = datetime.fromisoformat(self.schedule.given) if self.schedule.given else after
        return next_moment(self.schedule.command.at, given, after)

    def job_for(self, body: object = None) -> Job:
        return Job(Scope(self.schedule.command.body), "order")


class Timetable:
    """Keeps an order for each stored schedule."""

    def __init__(self, calendar: Calendar) -> None:
        self._calendar = calendar
        self.orders: dict[Schedule, ScheduledOrder] = {}
        self._taken: set[ScheduledOrder] = set()
        self._stored: Sequence[Schedule] = ()

    def update(self, stored: Sequence[Schedule], orders: list[StandingOrder]) -> None:
        if stored is self._stored:
            return
        self._stored = stored
        ended = {self.orders.pop(each) for each in self.orders.keys() - set(stored)}
        orders[:] = [order for order in orders if order not in ended]
        for schedule in (each for each in stored if each not in self.orders):
            order = ScheduledOrder(
                schedule.command, Scope(schedule.command), held=True, schedule=schedule, calendar=self._calendar
            )
            is_single = schedule.given and schedule.command.at and not schedule.command.at.every
            order.moment = order.following(
                datetime.fromisoformat(schedule.given) if is_single else self._calendar.now()
            )
            order.spent = order.moment is None
            self.orders[schedule] = order
            orders += [] if order.spent else [order]

    def start(self, schedule: Schedule) -> ScheduledOrder:
        order = self.orders[schedule]
        order.held = order.dormant = False
        return order

    def take_spent(self) -> list[Schedule]:
        spent = [order.schedule for order in self.orders.values() if order.spent and order not in self._taken]
        self._taken = {order for order in self.orders.values() if order.spent} if spent else self._taken
        return spent
