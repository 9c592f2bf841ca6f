"""Who is speaking, who last set the robot going, and whether the person's stop still stands."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from showtell.agent.behaviour.agenda import Agenda
from showtell.grammar.dialogue_acts import Frame, Query, Several, Signal
from showtell.task_memory.ownership import PERSON, Speaker, require_trust

_ALWAYS_TAKEN = (Signal.STOP, Signal.PAUSE, Signal.SAY_AGAIN, Signal.GREET, Signal.THANK, Signal.FAREWELL)


class Floor:
    """The `driver` is whoever last set the robot going. What it does and stores between lines is done for them."""

    def __init__(self, agenda: Agenda) -> None:
        self._agenda, self._memory = agenda, agenda.runtime.memory
        self.driver = PERSON
        self.stopped_by_person = False
        """It stands even if the robot was idle, or a stop between two of a client's commands would be lost."""

    @property
    def speaker(self) -> Speaker:
        return self._memory.speaker

    @property
    def has_work(self) -> bool:
        """Whether a task or a standing order could move the robot with no further word."""
        return bool(self._going())

    @contextmanager
    def given_to(self, speaker: Speaker) -> Iterator[None]:
        before, self._memory.speaker = self._going(), speaker
        try:
            yield
        finally:
            if self._going() - before:
                self.driver = speaker
                self.set_stopped(False)
                if self.stopped_by_person:  # Whatever the line was, it moves nothing.
                    self._agenda.hold("stopped")
            self._memory.speaker = self.driver

    def set_stopped(self, stopped: bool) -> None:
        """Only the person's word counts."""
        if self.speaker.trusted:
            self.stopped_by_person = stopped
            if stopped:
                self.driver = PERSON

    def check(self, frame: Frame) -> None:
        """Raises `NotAllowed` for a frame that might undo the person's stop. `Several` are checked one by one."""
        if self.stopped_by_person and not (isinstance(frame, Query | Several) or frame in _ALWAYS_TAKEN):
            require_trust(self.speaker, 'set me going after they have stopped me, by saying "continue"')

    def _going(self) -> set[object]:
        jobs, orders = self._agenda.jobs, self._agenda.runtime.orders
        return {*(job for job in jobs if not job.held), *(order for order in orders if not order.held)}
