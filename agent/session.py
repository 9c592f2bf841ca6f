"""A session runs an agent in simulated or real time, and gives one reply for each line of the console."""

from __future__ import annotations

import gc
import math
import queue
import sys
import time
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field
from typing import Any, TypeVar

from showtell.agent.agent import Agent, State
from showtell.agent.behaviour.limits import TICK
from showtell.agent.dialogue.turns.exchanges import QuestionKind
from showtell.agent.robots.kinematics import base_of
from showtell.agent.robots.protocol import SimulatedClock
from showtell.agent.robots.simulator.protocol import Simulated
from showtell.agent.slash import is_slash_line, slash
from showtell.agent.transcripts import Recorder
from showtell.grammar.frames import Vector
from showtell.lexicon.cries import Cry, begins_with_stop, cry_in
from showtell.lexicon.errors import ShowtellError
from showtell.task_memory.bridges import reported_facts
from showtell.task_memory.ownership import PERSON, Speaker
from showtell.task_memory.rotations import headings
from showtell.task_memory.scene import ROBOT, Scene

_SWITCH_SECONDS = 0.0005
_LONGEST_SLEEP = 1.0
LONGEST_RUN = 600.0
"""Seconds that the robot may run on within one reply."""
MOST_REPORTED = 10_000
"""How many of the latest actions a reply lists."""
_MOST_TICKS_AT_ONE_MOMENT = 200

T = TypeVar("T")


@dataclass(frozen=True, slots=True)
class Reply:
    """What has happened since the last reply, and how things stand. These are the fields of `chat --json`."""

    said: list[str]
    understood: bool
    asks: QuestionKind | None
    state: State
    did: list[str]
    facts: list[str]
    positions: dict[str, Vector]
    options: list[str]
    headings: dict[str, float] = field(default_factory=dict, kw_only=True)

    def as_json(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.__slots__}


class Session:
    """Call `line` for each line, or have one thread call `serve` while others `post`.

    On a `SimulatedClock` the robot runs as fast as the machine can. On any other, the same waits are real.
    """

    def __init__(self, agent: Agent, world: str | None = None) -> None:
        self.agent = agent
        self.simulator = agent.robot if isinstance(agent.robot, Simulated) else None
        self.manual = False
        """With a manual clock, time passes only by `/wait` and `/step`."""
        self.world = world
        """The name or path of the world file, if one was given."""
        self.recorder = Recorder(agent)
        """The conversation so far, for `/save`. It is no part of the public API."""
        self.after_tick: list[Callable[[], None]] = []
        """Called by the serving thread whenever something may have changed."""
        self._did: deque[str] = deque(maxlen=MOST_REPORTED)
        self._finished = 0
        self._inbox: queue.SimpleQueue[tuple[Future[Any], Callable[[], None]] | None] = queue.SimpleQueue()
        self._serving = self._ended = False
        self._closing = False
        self._halts: list[None] = []
        """One for each line that has halted the robot, and has yet to be taken. Time is not let pass meanwhile."""

    @property
    def scene(self) -> Scene:
        """The scene that replies report: the simulator's whole truth, or else what the agent believes."""
        return self.simulator.truth() if self.simulator else self.agent.scene

    def line(
        self,
        text: str,
        *,
        unsure: bool = False,
        lasting: float | None = None,
        halted: bool = False,
        speaker: Speaker = PERSON,
    ) -> Reply:
        """Takes a line, lets the robot run until it has nothing to do or needs an answer, and replies.

        With `lasting`, it runs for just that many seconds. `halted` is what `heed` gave for this line.
        """
        if not halted and not self.agent.internals.under_way:  # It may be moving all the same, as after a lost link.
            halted = self.heed(text)
        understood = self._take(text, unsure, speaker, halted=halted)
        if lasting is not None:
            self.run(lasting)
        elif not self.manual:
            self.run(LONGEST_RUN, until=self.is_at_rest)
        return self.reply(understood)

    def post(self, text: str, *, unsure: bool = False, speaker: Speaker = PERSON) -> Future[Reply]:
        """From any thread. The reply comes as soon as the line has been taken, and the robot runs on after it."""
        halted = self.heed(text)
        return self.call(lambda: self.reply(self._take(text, unsure, speaker, halted=halted, served=True)))

    def heed(self, text: str, *, alarming: bool = False) -> bool:
        """From any thread. Halts the robot if the line may be a cry, until `line` takes it. True if it has.

        With `alarming`, the line is known to be one. `post` does all this itself.
        """
        internals = self.agent.internals
        cries = not is_slash_line(text) and internals.under_way and (alarming or cry_in(text) >= Cry.INSIDE)
        if not (cries or stops(text)):
            return False
        internals.brake(even_if_idle=stops(text))
        self._halts.append(None)
        return True

    def call(self, function: Callable[[], T]) -> Future[T]:
        """From any thread. Has the serving thread call a function between two ticks."""
        future: Future[T] = Future()

        def work() -> None:
            if not future.set_running_or_notify_cancel():
                return
            try:
                future.set_result(function())
            except BaseException as error:
                future.set_exception(error)
                if not isinstance(error, ShowtellError):
                    raise

        self._inbox.put((future, work))
        if self._ended:
            self._turn_away()
        return future

    def serve(self) -> None:
        """Owns the agent until `close`. It sleeps while there is nothing to do, and halts the robot if it fails."""
        # Another thread's "stop" waits for the interpreter's lock, so neither the collector nor a parse may hog it.
        gc.freeze()
        sys.setswitchinterval(_SWITCH_SECONDS)
        self.agent.internals.memory.on_news = lambda: self._inbox.put((Future(), _nothing))
        caught_up, self._serving, self._ended = time.monotonic(), True, False
        try:
            while True:
                self.tick()
                for listener in self.after_tick:
                    listener()
                patience = self._next_tick_in()
                try:
                    if (posted := self._inbox.get(timeout=patience)) is None:
                        return
                    work = posted[1]
                except queue.Empty:
                    work = _nothing
                behind = time.monotonic() - caught_up
                caught_up += behind if patience is None else self._keep_real_time(behind)
                work()
        finally:
            self.agent.internals.runtime.executor.halt()
            self._serving, self._ended, self._closing = False, True, False
            self._turn_away()

    def close(self) -> None:
        """From any thread. Ends `serve`. What is posted later fails with `ShowtellError`."""
        self._closing = True
        self._inbox.put(None)

    def reply(self, understood: bool = True) -> Reply:
        """What has been said and done since the last reply."""
        agent, question = self.agent, self.agent.question
        scene = self.scene
        did = list(self._did)
        self._did.clear()
        positions = {id: thing.position for id, thing in scene.things.items() if thing.position}
        positions[ROBOT] = base_of(scene)
        kind, options = (question.kind, list(question.options)) if question else (None, [])
        said, facts = agent.take_said(), reported_facts(scene)
        return Reply(said, understood, kind, agent.state, did, facts, positions, options, headings=headings(scene))

    def tick(self) -> None:
        agent = self.agent
        running = agent.internals.runtime.executor.attempt
        agent.tick()
        done = [running.sent] if running and running.outcome.status == "done" else []
        finished = self.simulator.take_finished() if self.simulator else done
        self._finished += len(finished)
        self.recorder.did(finished)
        self._did += map(str, finished)

    def is_at_rest(self) -> bool:
        return self.agent.state != "running" and self.agent.internals.runtime.executor.stopping_since is None

    def step(self, actions: int) -> None:
        goal = self._finished + actions
        self.run(
            LONGEST_RUN, until=lambda: self._finished >= goal or (self.is_at_rest() and self._next_moment() is None)
        )

    def run(self, seconds: float, until: Callable[[], bool] = lambda: False) -> None:
        """Lets time pass, tick by tick."""
        clock = self.agent.clock
        end = clock.now() + seconds
        standing_still = 0
        while not until() or self._is_due():
            now = clock.now()
            gives_way = self._halts or (self._serving and self._closing)
            if (now >= end and not self._is_due()) or (now < end and gives_way):
                return
            if isinstance(clock, SimulatedClock):
                moment = self._next_moment()
                standing_still = standing_still + 1 if moment is not None and moment <= now else 0
                if standing_still > _MOST_TICKS_AT_ONE_MOMENT:  # A loop whose steps take no time must not hold time up.
                    moment, standing_still = now + 1, 0
                    if now >= end or until():
                        return
                clock.advance_to(min(end, math.inf if moment is None else moment))
            else:
                time.sleep(TICK)
            self.tick()

    def _take(self, text: str, unsure: bool, speaker: Speaker, halted: bool = False, served: bool = False) -> bool:
        recorded = not text.lstrip().lower().startswith("/save")
        if halted:
            self._halts.pop()
        try:
            if recorded:
                self.recorder.begin(text)
            understood = (
                slash(self, text, speaker)
                if is_slash_line(text)
                else self.agent.hear(text, unsure=unsure, speaker=speaker)
            )
        finally:
            if halted:
                self.agent.internals.lift()
        self.tick()
        self.run(0, until=lambda: True)
        if recorded:
            self.recorder.taken(understood, timed=served and self.simulator is not None)
        return understood

    def _turn_away(self) -> None:
        """Fails whatever waits for the serving thread, which has ended."""
        with suppress(queue.Empty):
            while True:
                if (posted := self._inbox.get_nowait()) and posted[0].set_running_or_notify_cancel():
                    posted[0].set_exception(ShowtellError("The session has ended."))

    def _is_due(self) -> bool:
        """Whether there is work that needs no time to pass."""
        moment = self._next_moment()
        return isinstance(self.agent.clock, SimulatedClock) and moment is not None and moment <= self.agent.clock.now()

    def _next_moment(self) -> float | None:
        runtime = self.agent.internals.runtime
        due = self.simulator.due() if self.simulator else None
        if runtime.executor.attempt and not (self.simulator and self.simulator.running):
            due = self.agent.clock.now() + (0 if self.simulator else TICK)
        return min((moment for moment in (due, runtime.wake) if moment is not None), default=None)

    def _next_tick_in(self) -> float | None:
        """Only a simulator is known not to change by itself."""
        is_still = not self.agent.internals.runtime.executor.latched and self.is_at_rest()
        if not self.simulator or not (self.manual or is_still):
            return TICK
        moment = None if self.manual else self._next_moment()
        return None if moment is None else min(max(moment - self.agent.clock.now(), TICK), _LONGEST_SLEEP)

    def _keep_real_time(self, behind: float) -> float:
        """While it is served, a simulated clock follows the real one. Gives the seconds that it has made up."""
        clock = self.agent.clock
        if not isinstance(clock, SimulatedClock) or self.manual:
            return behind
        # It stops at the moment when something falls due, so that a replay finds the same times.
        now, due = clock.now(), self._next_moment()
        clock.advance_to(due if due is not None and now < due < now + behind else now + behind)
        return clock.now() - now


def stops(line: str) -> bool:
    """Whether `post` halts the robot for this line, whatever it is doing. No limit may keep such a line out."""
    return begins_with_stop(line) and not is_slash_line(line)


def _nothing() -> None:
    """What there is to do between two ticks when nothing has been posted."""
