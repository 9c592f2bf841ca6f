"""A command under way. Its progress is data outside the tree, so it survives an interruption, a fix and a recompile."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal, TypeVar

from showtell.agent.behaviour.executor import Attempt
from showtell.agent.grounding.clarification_requests import ClarificationRequest, Failed
from showtell.agent.grounding.scope import Scope
from showtell.agent.planning.ground_actions import GroundAction, GroundMethod
from showtell.demos.recording import Sample
from showtell.grammar.frames import And, Command, Condition, Task
from showtell.task_memory.scene import Thing
from showtell.task_memory.skills import Rule, Skill

_MOST_REMEMBERED_MOVES = 200

T = TypeVar("T")


@dataclass(eq=False, slots=True)
class Kept:
    """A state that was brought about and is to stay true. It is `undone` if the robot's own plan took it apart."""

    condition: Condition
    step: Step
    undone: bool = False
    remade: int = 0


@dataclass(eq=False, slots=True)
class Progress:
    """How far one step has come. Each kind of node uses the fields that it needs, and `notes` is for watchers."""

    command: Command
    done: bool = False
    parts: dict[Hashable, Progress] = field(default_factory=dict)
    uses: tuple[GroundMethod, ...] | None = None
    scope: Scope | None = None
    verdict: bool | None = None
    count: int = 0
    started: float | None = None
    resumes: float | None = None
    goal: Condition | None = None
    attempt: Attempt | None = None
    failed: Failed | None = None
    made: Counter[str] = field(default_factory=Counter)
    need: ClarificationRequest | None = None
    path: Sequence[Sample] = ()
    """What the next move is to follow, if it is a led motion."""
    notes: dict[str, object] = field(default_factory=dict)
    kept: list[Kept] = field(default_factory=list)

    def part(self, name: Hashable, command: Command) -> Progress:
        """The progress of a step inside this one. If that step was changed, only what is unchanged in it stays done."""
        part = self.parts.get(name)
        if part is None or (
            part.command != command and (type(part.command) is not type(command) or isinstance(command, Task))
        ):
            part = self.parts[name] = Progress(command)
        elif part.command != command:
            same_test = getattr(part.command, "condition", None) == getattr(command, "condition", None)
            part.command, part.done, part.goal, part.need = command, False, None, None
            part.verdict = part.verdict if same_test else None
        return part

    def try_again(self) -> None:
        self.failed = self.need = None
        self.made.clear()


@dataclass(frozen=True, eq=False, slots=True)
class Step:
    """A command at its place in a job.

    A `quiet` step has an alternative, so it fails where another would ask for help. Nothing waits for a `last` one.
    """

    command: Command
    progress: Progress
    scope: Scope
    job: Job
    outer: Step | None = None
    quiet: bool = False
    last: bool = True

    def inner(self, name: Hashable, command: Command, *, quiet: bool = False, last: bool = True) -> Step:
        progress = self.progress.part(name, command)
        return Step(command, progress, self.scope, self.job, self, self.quiet or quiet, self.last and last)

    def within(self, scope: Scope) -> Step:
        """The first step of a skill that this step calls."""
        return replace(self.inner("body", scope.body), scope=scope)

    def outwards(self) -> Iterator[Step]:
        step: Step | None = self
        while step:
            yield step
            step = step.outer

    @property
    def callers(self) -> list[Skill]:
        """The skills that this step is inside, innermost first."""
        scopes = dict.fromkeys(step.scope for step in self.outwards())
        return [scope.skill for scope in scopes if scope.skill]

    @property
    def kept(self) -> list[Kept]:
        """The states that this step's run is keeping true. They lie with the skill's call, or else with the job."""
        caller = next((step for step in self.outwards() if step.scope is not self.scope), None)
        return (caller.progress if caller else self.job.progress).kept

    @property
    def following(self) -> Command | None:
        """The step that comes straight after this one."""
        if self.outer is None or not isinstance(self.outer.command, And):
            return None
        steps = self.outer.command.steps
        return next((later for step, later in pairwise(steps) if step is self.command), None)

    @property
    def whole(self) -> Step:
        """The step as it was said or taught, of which this may be a part: one thing of several, or a look around."""
        return next(s for s in self.outwards() if not s.outer or s.outer.command is not s.command)


@dataclass(frozen=True, slots=True)
class Asked:
    """What a node needs, and the step that needs it. It is the same question as long as the progress is the same."""

    need: ClarificationRequest
    step: Step = field(compare=False)
    progress: Progress


@dataclass(eq=False, slots=True)
class Job:
    """A command, a firing of a standing order, or the try of a lesson with its `drafts`.

    `before` has each thing as it was before the job first acted on it, so that a mistake can be put right.
    """

    scope: Scope
    origin: Literal["person", "order", "trial"] = "person"
    drafts: tuple[Skill, ...] = ()
    progress: Progress = field(default_factory=lambda: Progress(Task("")))
    outcome: Literal["done", "dropped"] | None = None
    held: Literal["stopped", "paused"] | None = None
    asked: Asked | None = None
    current: Step | None = None
    time_held: float = 0.0
    made: int = 0
    acknowledged: bool = False
    skills_used: list[Skill] = field(default_factory=list)
    rules: list[Rule] = field(default_factory=list)
    looked: set[str] = field(default_factory=set)
    before: dict[str, Thing] = field(default_factory=dict)
    moves: deque[GroundAction] = field(default_factory=lambda: deque(maxlen=_MOST_REMEMBERED_MOVES))

    @property
    def command(self) -> Command:
        return self.scope.body

    def first_step(self) -> Step:
        return Step(
            self.command, self.progress.part("body", self.command), self.scope, self, last=self.origin != "trial"
        )
