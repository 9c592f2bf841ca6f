"""A client's calls, carried to the session. One that is cancelled halts the robot."""

from __future__ import annotations

import asyncio
import time
from collections import deque
from collections.abc import Awaitable, Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TypeAlias, TypeVar

from mcp.server.mcpserver.exceptions import ToolError

from showtell.agent.dialogue.turns.journal import MOST_ENTRIES
from showtell.agent.mcp.results import Report
from showtell.agent.session import Reply
from showtell.agent.web.limits import Refusal
from showtell.agent.web.relay import Relay, outcome_of
from showtell.lexicon.errors import ShowtellError
from showtell.task_memory.ownership import Speaker

T = TypeVar("T")
ProgressCallback: TypeAlias = Callable[[float, None, str], Awaitable[None]]

_ADDRESS = "mcp"
"""All clients count as one for the limit on the rate."""
_PROGRESS_SECONDS = 0.5
_LONGEST_NAME = 40


class Driver:
    """The session tells each piece of news once, to whoever asks first. So a copy is kept for the client."""

    def __init__(self, relay: Relay, *, trusted: bool) -> None:
        self.relay = relay
        self._trusted = trusted
        self._floor = relay.session.agent.internals.dialogue.talk.floor
        self._news: deque[tuple[int, list[str], list[str]]] = deque(maxlen=MOST_ENTRIES)
        self._latest = self._told = self._open_calls = 0
        self._last_call = time.monotonic()
        self._speaker = self.speaker("")
        relay.on_reply.append(self._keep)

    def speaker(self, client: str) -> Speaker:
        """A client chooses its own name, so that is never all that the log shows."""
        name = "".join(each for each in client[:_LONGEST_NAME] if each.isalnum() or each in " ._-")
        return Speaker(f"MCP client {name}".strip(), self._trusted)

    async def say(self, text: str, speaker: Speaker, seconds: float, progress: ProgressCallback) -> Report:
        with self._call(speaker) as since:
            reply = await self.relay.say(text, _ADDRESS, speaker=speaker)
            return self._report(since, await self._rested(reply, seconds, progress), reply.understood)

    async def wait(self, speaker: Speaker, seconds: float, progress: ProgressCallback) -> Report:
        with self._call(speaker) as since:
            return self._report(since, await self._rested(await self.relay.wait(_ADDRESS, 0), seconds, progress))

    async def stop(self, speaker: Speaker) -> Report:
        with self._call(speaker) as since:
            reply = await outcome_of(self.relay.stop(speaker))
            if self.relay.session.agent.internals.runtime.executor.last_halt_failed:
                raise ShowtellError(" ".join(("The robot may still be moving.", *reply.said)))
            return self._report(since, reply)

    async def look(self, view: Callable[[], T]) -> T:
        """Calls a function that changes nothing, between two ticks."""
        with self._call(self._speaker):
            return await self.relay.call(view, _ADDRESS)

    @property
    def silent_for(self) -> float:
        return 0.0 if self._open_calls else time.monotonic() - self._last_call

    def leave(self) -> None:
        """For a client that has gone. What the person has set going since is left to run."""
        if self._floor.driver.name and self._floor.has_work:
            self._halt(self._floor.driver)

    def _halt(self, speaker: Speaker) -> None:
        with suppress(Refusal):  # The server is closing, and halts the robot itself.
            self.relay.stop(speaker)

    @contextmanager
    def _call(self, speaker: Speaker) -> Iterator[int]:
        self._speaker = speaker
        self._open_calls += 1
        try:
            yield self._told
        except asyncio.CancelledError:
            self._halt(speaker)
            raise
        except ShowtellError as error:
            raise ToolError(str(error)) from None
        finally:
            self._open_calls -= 1
            self._last_call = time.monotonic()

    async def _rested(self, reply: Reply, seconds: float, progress: ProgressCallback) -> Reply:
        start, session = time.monotonic(), self.relay.session
        while reply.state == "running" and not session.manual and (waited := time.monotonic() - start) < seconds:
            action = self.relay.state.action
            await progress(waited, None, action.words if action else "waiting")
            reply = await self.relay.wait(_ADDRESS, min(_PROGRESS_SECONDS, seconds - waited))
        return reply

    def _keep(self, reply: Reply) -> None:
        if reply.said or reply.did:
            self._news.append((self._latest + 1, reply.said, reply.did))
            self._latest += 1

    def _report(self, since: int, reply: Reply, understood: bool = True) -> Report:
        news = [each for each in self._news.copy() if each[0] > since]
        self._told = max(self._told, news[-1][0] if news else 0)
        question = self.relay.state.question
        return Report(
            said=[line for _, said, _ in news for line in said],
            understood=understood,
            asks=reply.asks,
            question=question.text if question and reply.asks else None,
            options=reply.options,
            state=reply.state,
            did=[action for _, _, did in news for action in did],
            facts=reply.facts,
            positions={id: list(position) for id, position in reply.positions.items()},
            stopped_by_person=self._floor.stopped_by_person,
        )
