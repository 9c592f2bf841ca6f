"""The agent: one robot, one task memory and one conversation."""

from __future__ import annotations

import atexit
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass
from pathlib import Path
from types import TracebackType
from typing import Literal, Self

from py_trees.behaviour import Behaviour
from py_trees.common import Status
from py_trees.decorators import Decorator

# This reads the built-in domain. At the end of a long chain of imports that can take twice the time, since CPython
# maps and unmaps memory for each call that crosses the edge of a block of its stack.
from showtell.agent.robots import standard  # noqa: F401

# isort: split
from showtell.agent.dialogue.tasks.schedules import announce_held
from showtell.agent.dialogue.turns.exchanges import QuestionKind
from showtell.agent.dialogue.turns.journal import MOST_ENTRIES, Entry, LogFile
from showtell.agent.dialogue.wording import lines
from showtell.agent.internals import Internals
from showtell.agent.robots.domains import load_domain
from showtell.agent.robots.protocol import Clock, Robot, RobotError, WallClock
from showtell.agent.robots.simulator import PlainSimulator
from showtell.grammar import english
from showtell.grammar.parser import Parser
from showtell.lexicon.errors import BadInput
from showtell.task_memory.domain import Domain
from showtell.task_memory.locations import MemoryLocation
from showtell.task_memory.ownership import PERSON, Speaker
from showtell.task_memory.relations import Relation
from showtell.task_memory.scene import Scene
from showtell.task_memory.store import TaskMemory

State = Literal["idle", "running", "paused"]


@dataclass(frozen=True, slots=True)
class Question:
    """What the robot wants to know. `options` are answers as the person could say them."""

    kind: QuestionKind
    text: str
    options: tuple[str, ...]


class Agent:
    """Give it what the person says with `hear`, and call `tick` often, or put its `node` into a tree of your own.

    `memory` is the SQLite file or the `postgresql://` URL that keeps what it is taught; with none, it forgets when the
    program ends. `name` tells it from other robots that share that memory. The clock is the robot's own `clock` if it
    has one, and otherwise real time. A `domain` file adds to the robot's primitives.

    Its methods take a lock, so any thread may call them. `stop` and `halt` do not wait for that lock.
    """

    def __init__(
        self,
        robot: Robot,
        memory: MemoryLocation | str | TaskMemory | None = None,
        *,
        name: str | None = None,
        clock: Clock | None = None,
        relations: Iterable[Relation] = (),
        domain: Path | str | Domain | None = None,
        _parser: Parser | None = None,
    ) -> None:
        if lacks := [name for name in ("primitives", "scene", "start", "poll", "halt") if not hasattr(robot, name)]:
            raise BadInput(f"A {type(robot).__name__} is no robot: it lacks {', '.join(lacks)}.")
        if isinstance(robot, PlainSimulator) and domain is not None and robot.world.domain is None:
            raise BadInput("The simulator takes its domain from its world: load_world(world, domain).")
        domain = load_domain(domain) if isinstance(domain, Path | str) else domain or getattr(robot, "domain", None)
        self.robot = robot
        self.clock: Clock = clock or getattr(robot, "clock", None) or WallClock()
        self._said: list[str] = []
        self._halts: list[None] = []
        with ExitStack() as opened:
            store = memory if isinstance(memory, TaskMemory) else TaskMemory(memory, name)
            opened.callback(store.close)
            self.internals = Internals(robot, store, self.clock, relations, domain, _parser or Parser())
            """The parts, for Showtell's own consoles. They may change in any release."""
            self.listen(self._keep_if_said)
            announce_held(self.internals.dialogue.talk)
            if store.path:
                log = LogFile(f"{store.path}.log")
                opened.callback(log.close)
                self.internals.journal.log = log.write
            opened.callback(getattr(self.internals.runtime.robot, "close", lambda: None))
            atexit.register(halt := self.internals.runtime.executor.halt)  # A program may end without closing it.
            opened.callback(atexit.unregister, halt)
            self._opened = opened.pop_all()
        self.node: Behaviour = _AgentNode(self.internals)
        """`RUNNING` while there is a task, and `SUCCESS` otherwise. If it is pre-empted, the robot halts."""

    def hear(self, text: str, *, unsure: bool = False, speaker: Speaker = PERSON) -> bool:
        """Takes one line. False if it could make nothing of it. If `unsure`, it is read back before anything moves.

        A `speaker` who is not trusted cannot lift a rule, forget or overwrite a skill, or undo the person's stop.
        """
        return self.internals.hear(text, unsure, speaker)

    def tick(self) -> None:
        """Polls the robot and ticks the tree. It never blocks."""
        self.node.tick_once()

    def take_said(self) -> list[str]:
        """What the robot has said since the last call."""
        with self.internals.lock:
            said, self._said = self._said, []
            return said

    def listen(self, listener: Callable[[Entry], None]) -> None:
        """Has a function called with each new entry of the `history`, on the thread that hears or ticks."""
        self.internals.journal.listeners.append(listener)

    def announce(self, text: str) -> None:
        """Has the robot say something of yours, which "say that again" then repeats."""
        with self.internals.lock:
            self.internals.journal.note("said", text)

    def stop(self) -> bool:
        """Halts the robot at once, as the word "stop" does. False if that failed. It is no safety stop."""
        return self.internals.closed or self.internals.stop()

    def halt(self) -> bool:
        """Likewise, but it only lets no action start until `release`. The task then goes on by itself."""
        if self.internals.closed:
            return True
        halted = self.internals.runtime.executor.latch()
        self._halts.append(None)
        return halted

    def release(self) -> None:
        """Lifts one `halt`, if there is one. It never lifts a `stop`."""
        with suppress(IndexError):
            self._halts.pop()
            self.internals.runtime.executor.unlatch()

    @property
    def question(self) -> Question | None:
        """The open question."""
        ask = self.internals.ask
        return Question(ask.kind, ask.text, ask.options) if ask else None

    @property
    def history(self) -> list[Entry]:
        """The latest of what was heard, said, asked and done, oldest first."""
        with self.internals.lock:
            return list(self.internals.journal.entries)

    @property
    def state(self) -> State:
        agenda = self.internals.agenda
        with self.internals.lock:
            if not agenda.jobs:
                return "idle"
            return "paused" if agenda.active is None or agenda.active.asked else "running"

    @property
    def scene(self) -> Scene:
        """The scene as the agent believes it to be, with what it remembers of things that are out of sight."""
        return self.internals.runtime.scene

    @property
    def skills(self) -> list[str]:
        """The tasks that it has been taught, in words, such as "put away a block"."""
        return [english.command(skill.task) for skill in self.internals.skills]

    def close(self) -> None:
        """Halts the robot, and closes it and the memory. After it, `hear` and `tick` raise `ShowtellError`.

        If the robot was moving and could not be halted, it closes all the same, and then raises `RobotError`.
        """
        if self.internals.closed:
            return
        self.halt()
        with self.internals.lock:
            self.internals.closed = True
            self._opened.close()
        if reason := self.internals.runtime.executor.runaway:
            raise RobotError(lines.NOT_HALTED.format(reason.rstrip(".")))

    def __enter__(self) -> Self:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, trace: TracebackType | None
    ) -> None:
        self.close()

    def _keep_if_said(self, entry: Entry) -> None:
        if entry.kind in ("said", "asked", "shown"):
            self._said.append(entry.text)
            del self._said[:-MOST_ENTRIES]


class _AgentNode(Decorator):
    """The agenda, with the sensing before each tick and the talking after it."""

    def __init__(self, internals: Internals) -> None:
        super().__init__("Showtell", internals.agenda)
        self._internals = internals

    def tick(self) -> Iterator[Behaviour]:
        yield from self._internals.tick()
        self.status = self.update()
        yield self

    def update(self) -> Status:
        return self.decorated.status
