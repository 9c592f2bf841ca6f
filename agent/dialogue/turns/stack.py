"""The stack of open exchanges: running each to its next question, and closing those that no longer matter."""

from __future__ import annotations

from collections.abc import Callable

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.agenda import Agenda
from showtell.agent.behaviour.jobs import Asked, Job
from showtell.agent.dialogue.turns.exchanges import Ask, Await, Cancelled, Exchange
from showtell.grammar.dialogue_acts import Frame, Signal
from showtell.lexicon.immutable import mutable


@mutable
class OpenExchange:
    """An exchange, what it waits for, and the node's question that it is there for, if any."""

    exchange: Exchange[Frame | None]
    waiting: Ask | Await | None = None
    asked: Asked | None = None

    @property
    def job(self) -> Job | None:
        return self.asked.step.job if self.asked else None


class Stack:
    """Only the exchange on top is asking. A frame that an exchange ends with goes to `take`, as if just said."""

    def __init__(self, take: Callable[[Frame], None], say: Callable[[str], None]) -> None:
        self._take = take
        self._say = say
        self._entries: list[OpenExchange] = []

    def __contains__(self, entry: OpenExchange) -> bool:
        return entry in self._entries

    @property
    def top(self) -> OpenExchange | None:
        return self._entries[-1] if self._entries else None

    @property
    def question(self) -> Ask | None:
        waiting = self.top.waiting if self.top else None
        return waiting if isinstance(waiting, Ask) else None

    @property
    def accepts(self) -> Callable[[Frame], bool] | None:
        """The test of what the exchange on top would take now."""
        return self.top.waiting.accepts if self.top and self.top.waiting else None

    def is_asking(self, asked: Asked) -> bool:
        return any(entry.asked == asked for entry in self._entries)

    def open(self, exchange: Exchange[Frame | None], asked: Asked | None = None) -> OpenExchange:
        entry = OpenExchange(exchange, asked=asked)
        self._entries.append(entry)
        self.advance(entry, None)
        return entry

    def advance(self, entry: OpenExchange, given: Frame | Cancelled | None) -> None:
        """Runs an exchange to its next question, or to its end."""
        entry.waiting = ending = None
        try:
            if isinstance(given, Cancelled):
                entry.waiting = entry.exchange.throw(given)
            else:
                entry.waiting = next(entry.exchange) if given is None else entry.exchange.send(given)
        except Cancelled:
            pass
        except StopIteration as end:
            ending = end.value
        finally:
            if entry.waiting is None:
                self._entries.remove(entry)
                if entry.job:
                    operations.close_question(entry.job)
        if ending is not None:
            self._take(ending)

    def resume_after_jobs(self) -> bool:
        """Goes on with exchanges whose jobs have ended. True if there was one."""
        resumed = False
        while (top := self.top) and isinstance(top.waiting, Await) and top.waiting.job.outcome:
            self.advance(top, Signal.DONE)
            resumed = True
        return resumed

    def close(self, entry: OpenExchange) -> None:
        self._entries.remove(entry)
        entry.exchange.close()
        if isinstance(entry.waiting, Ask) and entry.waiting.lapse:
            self._say(entry.waiting.lapse)

    def withdraw(self, entry: OpenExchange | None) -> None:
        """Closes an exchange if it is the one that is asking."""
        if entry and entry is self.top:
            self.close(entry)

    def close_lapsed(self, agenda: Agenda, *, stopped: bool = False) -> None:
        """A node's question lapses when the node no longer asks it. After a stop, so does any but a lesson's."""
        for entry in reversed(self._entries.copy()):
            job = entry.job
            only_paused = job is not None and job.held == "paused" and not job.outcome and not agenda.active
            unasked = (
                job is not None and not only_paused and job not in agenda.overtaken and entry.asked != agenda.asked
            )
            if isinstance(entry.waiting, Ask) and not entry.waiting.lasting and (stopped or unasked):
                self.close(entry)
