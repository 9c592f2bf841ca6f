"""Carries requests from the event loop to the thread that owns the agent, and replies and views back."""

from __future__ import annotations

import asyncio
import logging
import math
import threading
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, TypeVar, cast

from showtell.agent.dialogue.turns.journal import MOST_ENTRIES, Entry
from showtell.agent.robots.simulator.robot import PlainSimulator
from showtell.agent.session import LONGEST_RUN, Reply, Session, stops
from showtell.agent.web.feed import EventFeed
from showtell.agent.web.limits import MOST_WAITING, RateLimit, Refusal, too_many
from showtell.agent.web.lines import changes_the_scene, check_line
from showtell.agent.web.pointing import point
from showtell.agent.web.set_up import SetUp
from showtell.agent.web.shapes import StateView
from showtell.agent.web.views import Views
from showtell.lexicon.cries import Cry, cry_in
from showtell.lexicon.errors import ShowtellError
from showtell.task_memory.ownership import PERSON, Speaker

T = TypeVar("T")

_log = logging.getLogger(__name__)


@dataclass(eq=False, slots=True)
class _Request:
    """Work for the owning thread. If that gives a `reply`, it grows until the robot is at rest or time is up."""

    work: Future[Any]
    answer: asyncio.Future[Any]
    deadline: float
    reply: Reply | None = None


class Relay:
    """Requests are taken in the order of their coming, and answered only once the feed shows what they did.

    If `fast`, the simulator runs to rest within each reply, as in `chat --json`.
    """

    def __init__(self, session: Session, rate: float, *, fast: bool = False) -> None:
        self.session = session
        self.set_up = SetUp(session, session.simulator) if isinstance(session.simulator, PlainSimulator) else None
        if self.set_up:
            self.set_up.restore()
        self.views = Views(session)
        self.feed = EventFeed(self.views.about())
        self.rate = RateLimit(rate)
        self.on_reply: list[Callable[[Reply], None]] = []
        """Each is given every reply, whoever it is for, on the thread that owns the agent."""
        self._fast = fast
        self._loop: asyncio.AbstractEventLoop | None = None
        self._lock = threading.Lock()
        self._requests: deque[_Request] = deque()
        self._held_back: list[_Request] = []
        self._unanswered: set[asyncio.Future[Any]] = set()
        self._last_stop: _Request | None = None
        self._last_stopper = PERSON
        self._entries: deque[Entry] = deque(session.agent.history, maxlen=MOST_ENTRIES)
        self._published = self.views.now()
        self._has_ticked = False
        self.closed = asyncio.Event()
        self.feed.take((), self._published)

    @property
    def state(self) -> StateView:
        """As of the latest tick."""
        return cast(StateView, self._published["state"])

    def serve(self, loop: asyncio.AbstractEventLoop) -> None:
        """Owns the agent until the session is closed. After a fault it stops the robot, and goes on if it can."""
        self._loop = loop
        self.session.agent.listen(self._entries.append)
        self.session.after_tick.append(self._after_tick)
        while True:
            self._has_ticked = False
            try:
                self.session.serve()
            except Exception:
                if not self._has_ticked:
                    loop.call_soon_threadsafe(self.close)
                    raise
                _log.exception("A fault in Showtell itself. The robot has been stopped.")
                self.session.agent.stop()
            else:
                return

    def close(self) -> None:
        """Ends the streams, and the requests that are still waiting. Call it on the event loop."""
        self.closed.set()
        self.feed.close()
        for answer in list(self._unanswered):
            _settle(answer, _closing())

    async def say(
        self,
        text: str,
        address: str,
        wait: float = 0,
        *,
        unsure: bool = False,
        speaker: Speaker = PERSON,
        run: str | None = None,
        keep: bool = False,
    ) -> Reply:
        if speaker.trusted and not stops(text):
            check_line(text, simulated=self.feed.about.simulated)
        try:
            self._admit(address)
            if run not in (None, self.feed.about.run):
                raise Refusal(409, "The robot has restarted, so it has not taken that. Read what it dropped first.")
        except Refusal:  # The limits keep out whatever else the line says, but not the stop.
            if stops(text) or (self.session.agent.internals.under_way and cry_in(text) >= Cry.INSIDE):
                return await outcome_of(self.stop(speaker))
            raise
        reply = await self._ask(lambda: self._post(text, unsure and not stops(text), speaker), wait)
        if keep and self.set_up and changes_the_scene(text) and reply.understood:
            await self._ask(partial(self.session.call, self.set_up.keep), 0)
        return reply

    def stop(self, speaker: Speaker = PERSON) -> asyncio.Future[Reply]:
        """The robot has had its halt when this returns. Stops with nothing between them are one, so none pile up."""
        last = self._last_stop
        with self._lock:
            is_next_in_line = last and self._requests and self._requests[-1] is last and not last.work.done()
        if last and is_next_in_line and speaker == self._last_stopper:
            self.session.agent.halt()
            self.session.agent.release()
        else:
            last = self._last_stop = self._send(lambda: self.session.post("stop", speaker=speaker))
            self._last_stopper = speaker
        return last.answer

    async def wait(self, address: str, wait: float) -> Reply:
        return await self.call(self.session.reply, address, wait)

    async def point(self, id: str, address: str, wait: float) -> Reply:
        return await self.call(lambda: self._run_on(point(self.session, self.views, id)), address, wait)

    async def call(self, function: Callable[[], T], address: str, wait: float = 0) -> T:
        self._admit(address)
        return await self._ask(lambda: self.session.call(function), wait)

    def _post(self, text: str, unsure: bool, speaker: Speaker) -> Future[Reply]:
        if self._fast and not stops(text):
            return self.session.call(lambda: self.session.line(text, unsure=unsure, speaker=speaker))
        return self.session.post(text, unsure=unsure, speaker=speaker)

    def _run_on(self, reply: Reply) -> Reply:
        if not self._fast or self.session.manual:
            return reply
        self.session.run(LONGEST_RUN, until=self.session.is_at_rest)
        return _joined(reply, self.session.reply())

    def _admit(self, address: str) -> None:
        if len(self._unanswered) >= MOST_WAITING:
            raise too_many(f"The robot has {MOST_WAITING} requests to answer already.")
        self.rate.charge(address)

    async def _ask(self, post: Callable[[], Future[T]], wait: float) -> T:
        answer: asyncio.Future[T] = self._send(post, wait).answer
        return await outcome_of(answer)

    def _send(self, post: Callable[[], Future[Any]], wait: float = 0) -> _Request:
        if self.closed.is_set():
            raise _closing()
        loop = asyncio.get_running_loop()
        with self._lock:  # Or the owning thread could do the work, find no request, and fall asleep.
            request = _Request(post(), loop.create_future(), time.monotonic() + wait if wait else -math.inf)
            self._requests.append(request)
        self._unanswered.add(request.answer)
        request.answer.add_done_callback(self._unanswered.discard)
        return request

    def _after_tick(self) -> None:
        with self.session.agent.internals.lock:
            answers = [*self._finished(), *self._rested()]
            views = self.views.now()
        changed = {name: view for name, view in views.items() if _differs(view, self._published[name])}
        entries = [self._entries.popleft() for _ in range(len(self._entries))]
        self._published, self._has_ticked = views, True
        if self._loop and (answers or changed or entries):
            with suppress(RuntimeError):  # The loop has closed, and the session is about to.
                self._loop.call_soon_threadsafe(self._deliver, entries, changed, answers)

    def _finished(self) -> list[tuple[_Request, object]]:
        answers: list[tuple[_Request, object]] = []
        while request := self._next_done():
            outcome = request.work.exception() or request.work.result()
            if isinstance(outcome, Reply):
                self._share(outcome)
                request.reply = outcome
                if request.deadline > time.monotonic():
                    self._held_back.append(request)
                    continue
            answers.append((request, outcome))
        return answers

    def _next_done(self) -> _Request | None:
        with self._lock:
            return self._requests.popleft() if self._requests and self._requests[0].work.done() else None

    def _rested(self) -> list[tuple[_Request, object]]:
        """While the robot runs the session keeps ticking, so a deadline needs no timer of its own."""
        if not self._held_back:
            return []
        now, at_rest = time.monotonic(), self.session.manual or self.session.is_at_rest()
        ready = [request for request in self._held_back if at_rest or request.deadline <= now]
        if ready:
            self._share(self.session.reply())
            self._held_back = [request for request in self._held_back if request not in ready]
        return [(request, request.reply) for request in ready]

    def _share(self, news: Reply) -> None:
        """The session tells each piece of news once, and a reply that is held back must not lose it to another."""
        for listener in self.on_reply:
            listener(news)
        for request in self._held_back:
            request.reply = request.reply and _joined(request.reply, news)

    def _deliver(self, entries: list[Entry], views: dict[str, object], answers: list[tuple[_Request, object]]) -> None:
        if entries or views:
            self.feed.take(entries, views)
        for request, outcome in answers:
            _settle(request.answer, outcome)


async def outcome_of(answer: asyncio.Future[T]) -> T:
    # A request that is cancelled must not cancel an answer that it shares.
    outcome = await asyncio.shield(answer)
    if isinstance(outcome, ShowtellError):
        raise outcome
    if isinstance(outcome, BaseException):
        raise Refusal(500, "A fault in Showtell itself. The robot has been stopped; the server's log says more.")
    return outcome


def _settle(answer: asyncio.Future[Any], outcome: object) -> None:
    """An error is a result too, since nobody may be waiting for it."""
    if not answer.done():
        answer.set_result(outcome)


def _joined(first: Reply, then: Reply) -> Reply:
    said, did = [*first.said, *then.said][-MOST_ENTRIES:], [*first.did, *then.did]
    return replace(then, said=said, did=did, understood=first.understood)


def _differs(view: object, before: object) -> bool:
    return view is not before and view != before


def _closing() -> Refusal:
    return Refusal(503, "The server is closing, and halts the robot.")
