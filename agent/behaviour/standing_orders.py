"""Standing orders and timers: commands that wait for their moment, and give a job each time it comes."""

from __future__ import annotations

from dataclasses import field, replace

from showtell.agent.behaviour.jobs import Job
from showtell.agent.grounding.scope import Scope
from showtell.grammar.frames import DURATION, AllOf, Command, Condition, Description, If, InRange, Later, Repeat, Term
from showtell.lexicon.immutable import mutable
from showtell.task_memory.situation import Situation
from showtell.task_memory.truth import verdict, witnesses
from showtell.task_memory.unknowns import Unknown

_ITSELF = ""
"""Stands for the one witness of a condition that is about no thing in particular."""


def next_beat(first: float, period: float, now: float) -> float:
    """The first moment after now that is a whole number of periods from the first. Rounding makes none come twice."""
    return first + period * ((now - first + 1e-9) // period + 1)


def with_its_duration(condition: Condition) -> tuple[Condition, float]:
    """A state, and the seconds for which it is to have lasted."""
    match condition:
        case AllOf((state, InRange(feature, (), float() | int() as seconds))) if feature == DURATION:
            return state, seconds
    return condition, 0.0


def with_its_end(command: Command) -> tuple[Command, float | None]:
    """A "whenever", and the seconds for which it is to stand."""
    match command:
        case Repeat(If("whenever") as order, None, seconds, None, None, None, None):
            return order, seconds
    return command, None


@mutable
class StandingOrder:
    """A "when", a "whenever", an "in ten minutes" or an "every five minutes"."""

    command: If | Later | Repeat
    scope: Scope
    due: float | None = None
    ends: float | None = None
    held: bool = False
    spent: bool = False
    when_idle: bool = False
    """It waits until no task is left, since one may be using the thing."""
    job: Job | None = None
    """The latest that it gave."""
    _true_of: list[str] = field(default_factory=list)
    _ripe_at: dict[str, float] = field(default_factory=dict)
    _about: Term | None = None
    _pending: dict[str, Command] = field(default_factory=dict)
    _watched: Situation | None = None

    @property
    def pending(self) -> bool:
        """Whether it has a job to give. It gives one at a time."""
        return bool(self._pending) and not self.held and (self.job is None or self.job.outcome is not None)

    @property
    def timed(self) -> bool:
        return not isinstance(self.command, If)

    @property
    def once(self) -> bool:
        return isinstance(self.command, Later) or (isinstance(self.command, If) and self.command.word == "when")

    def watch(self, situation: Situation, now: float) -> None:
        """Notes each thing of which the condition has become true, or that the time has come."""
        self.spent |= self.ends is not None and now >= self.ends
        match self.command:
            case If() if (situation is not self._watched or self.due is not None) and not self.held:
                self._watched = situation
                self._notice(self.command, situation, now)
            case Later(body) | Repeat(body) if self.due is not None and now >= self.due and not self.held:
                self._pending[_ITSELF] = body
                period = self.command.every if isinstance(self.command, Repeat) else None
                self.due = next_beat(self.due, period, now) if period else None

    def postpone(self, seconds: float) -> None:
        """Puts off its next moment, or brings it forward."""
        if self.due is not None:
            self.due += seconds
        if isinstance(self.command, Later):
            self.command = replace(self.command, seconds=max(self.command.seconds + seconds, 0))

    def fire(self) -> Job:
        """The job for the moment that has waited longest."""
        id = next(iter(self._pending))
        self.job = self.job_for(self._pending.pop(id))
        if self._about and id:
            self.job.scope.mentions[self._about] = (id,)
        self.spent = self.once
        return self.job

    def job_for(self, body: Command | None = None) -> Job:
        """A job in which words mean what they did when the order was given. By default, that of its moment."""
        body = body or (self.command.then if isinstance(self.command, If) else self.command.body)
        return Job(Scope(body, mentions=dict(self.scope.mentions), chosen=dict(self.scope.chosen)), "order")

    def _notice(self, order: If, situation: Situation, now: float) -> None:
        state, seconds = with_its_duration(order.condition)
        found = witnesses(state, situation)
        value = verdict(state, situation)
        if isinstance(value, Unknown) and not found:
            return
        self._about, true_of = found or (None, [])
        if value is True and not true_of:
            true_of = [_ITSELF]
        if seconds:
            self._ripe_at = {id: self._ripe_at.get(id, now + seconds) for id in true_of}
            true_of = [id for id, moment in self._ripe_at.items() if moment <= now]
            self.due = min((moment for moment in self._ripe_at.values() if moment > now), default=None)
        if isinstance(self._about, Description) and self._about.limit == "any":
            # A block that has left the table before its turn came needs no putting away.
            self._pending = {id: body for id, body in self._pending.items() if id in true_of or not id}
        self._pending |= {id: order.then for id in true_of if id not in self._true_of}
        if order.otherwise and self._true_of and not true_of:
            self._pending[_ITSELF] = order.otherwise
        self._true_of = true_of
