"""The node of a command for a time of day."""

from __future__ import annotations

from datetime import datetime

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour.nodes.base import Choice
from showtell.agent.behaviour.nodes.grounded import GroundedNode
from showtell.agent.grounding.clarification_requests import ClarificationRequest, HowTo, ToSchedule, WhichThing
from showtell.agent.grounding.reference_resolution import Unsettled, as_term
from showtell.grammar.frames import And, Later, Task, Term
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.immutable import mutable
from showtell.task_memory.recurrence import is_open, next_moment, settled


@mutable
class _Appointment:
    moment: datetime | None = None


class AtATime(GroundedNode):
    """Has the dialogue store its command as a schedule. One that later steps wait for runs until its time instead.

    In a lesson's try, it does its steps at once.
    """

    _body: Behaviour | None = None

    def decide(self) -> Choice:
        frame, calendar = self.step.scope.filled(self.step.command), self.runtime.calendar
        assert isinstance(frame, Later) and frame.at and isinstance(self.step.command, Later)
        at, appointment = frame.at, self.progress.attachment(_Appointment)
        if self.step.job.origin != "trial":
            is_awaited = not (self.step.last and frame.body != And(())) and not at.recurs and not at.every
            if is_awaited and appointment.moment is None and not is_open(at):
                appointment.moment = next_moment(settled(at, calendar.now()), calendar.now(), calendar.now())
            if appointment.moment is None:
                return self.ask(self._unclear(frame) or ToSchedule(self._pinned(frame), is_awaited))
            if (left := calendar.seconds_until(appointment.moment)) > 1e-6:
                self.step.job.due = self.now + left
                return self.sleep_until(self.now + left)
        if self._body is None:
            self._body = self.compile(self.step.inner("then", self.step.command.body), self.runtime)
        return Status.SUCCESS if self._body.status == Status.SUCCESS else self._body

    def _unclear(self, frame: Later) -> ClarificationRequest | None:
        """What the person had better be asked now than when the time has come."""
        first = next(iter(find(frame.body, Task)), None)
        methods = self.runtime.methods
        try:
            if first and not (methods.says(first) or methods.waits(first, self.runtime.situation)):
                self.grounder().uses(first)
        except Unsettled as unsettled:
            return unsettled.need if isinstance(unsettled.need, HowTo | WhichThing) else None
        return None

    def _pinned(self, frame: Later) -> Later:
        """With the things that the person chose, and those that its pronouns stand for."""
        chosen = {term: ids for term, (ids, limit) in self.step.scope.chosen.items() if limit in ("the", "all")}
        frame = rewritten(
            frame, lambda part: as_term(chosen[part]) if isinstance(part, Term) and part in chosen else None
        )
        return self.grounder().references.with_context(frame) if self.step.scope.mentions else frame
