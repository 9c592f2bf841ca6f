"""A command under way. Its progress is data outside the tree, so it survives an interruption, a fix and a recompile."""

from __future__ import annotations

from collections import Counter, deque
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import field, replace
from itertools import pairwise
from typing import Any, Literal, TypeVar, cast

from showtell.agent.behaviour.executor import Attempt
from showtell.agent.grounding.clarification_requests import ClarificationRequest
from showtell.agent.grounding.scope import Scope
from showtell.agent.planning.failures import Failed
from showtell.agent.planning.ground_actions import GroundAction, GroundMethod
from showtell.demos.recording import Sample
from showtell.grammar.frames import And, Command, Condition, Description, Task
from showtell.lexicon.immutable import immutable, mutable, unique
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Rule, Skill

REMAKING = "again"
"""The name of the part of a step that makes its state again, after it was undone."""
_MOST_REMEMBERED_MOVES = 200

T = TypeVar("T")


@mutable
class Kept:
    """A state that was brought about and is to stay true. It is `undone` if the robot's own plan took it apart."""

    condition: Condition
    step: Step
    undone: bool = False
    remade: int = 0


@mutable
class BranchProgress:
    """The choice of an "if" or an "or". Until there is a `verdict`, the condition or the outcomes are still to test."""

    verdict: bool | None = None
    alternative: int = 0


@mutable
class LoopProgress:
    """The laps of a loop, on its job's own time. `passing` is a state that it undoes when it is `over`."""

    laps: int = 0
    started: float | None = None
    resumes: float | None = None
    over: bool = False
    passing: Condition | None = None


@mutable
class PlanProgress:
    """The moves of a step that plans. It has `acted` once the primitive that it is for has ended well."""

    goal: Condition | None = None
    attempt: Attempt | None = None
    failed: Failed | None = None
    made: Counter[Hashable] = field(default_factory=Counter)
    acted: bool = False
    trajectory: Sequence[Sample] = ()
    """What the next move is to follow, if it is a led motion."""


@mutable
class CallProgress:
    """The methods that a task was grounded to. A call of a skill has the `scope` of its run, and what that keeps.

    The scope is there before the run has `begun` if the person has been asked about one of its steps.
    """

    uses: tuple[GroundMethod, ...] | None = None
    scope: Scope | None = None
    begun: bool = False
    kept: list[Kept] = field(default_factory=list)


@mutable
class Intervention:
    """The person's part in a step."""

    waited_for: bool = False
    """The step has paused its job, and ends when they say to go on."""
    start_accepted: bool = False
    """They have let it start as things are."""
    attending: bool = False
    """They are showing or doing it, so it does not go on by itself."""
    digressed: bool = False
    """They have answered its call for help with an instruction that had nothing to do with it."""
    left_out: bool = False
    """They have had it skipped, and nobody has done it."""
    retried: bool = False
    """They have told it to try again."""


@mutable
class Progress:
    """How far one step has come. Each kind of node has its own record."""

    command: Command
    done: bool = False
    need: ClarificationRequest | None = None
    parts: dict[Hashable, Progress] = field(default_factory=dict)
    branch: BranchProgress = field(default_factory=BranchProgress)
    loop: LoopProgress = field(default_factory=LoopProgress)
    plan: PlanProgress = field(default_factory=PlanProgress)
    call: CallProgress = field(default_factory=CallProgress)
    intervention: Intervention = field(default_factory=Intervention)
    _attachments: dict[type, Any] = field(default_factory=dict)

    def attachment(self, kind: type[T]) -> T:
        """A monitor's own record of this step, which is made at its first use."""
        if kind not in self._attachments:
            self._attachments[kind] = kind()
        return cast(T, self._attachments[kind])

    def part(self, name: Hashable, command: Command) -> Progress:
        """The progress of a step inside this one. If that step was changed, only what is unchanged in it stays done."""
        part = self.parts.get(name)
        if part is None or (
            part.command != command and (type(part.command) is not type(command) or isinstance(command, Task))
        ):
            part = self.parts[name] = Progress(command)
        elif part.command != command:
            if getattr(part.command, "condition", None) != getattr(command, "condition", None):
                part.branch.verdict = None
            part.command, part.done = command, False
            part.need = part.plan.goal = part.loop.passing = None
        return part


@unique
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
    path: tuple[Hashable, ...] = ("body",)
    """The names of the parts that lead from the job's progress to this step's."""

    def inner(self, name: Hashable, command: Command, *, quiet: bool = False, last: bool = True) -> Step:
        progress = self.progress.part(name, command)
        path = (*self.path, name)
        return Step(command, progress, self.scope, self.job, self, self.quiet or quiet, self.last and last, path)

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
        return (caller.progress if caller else self.job.progress).call.kept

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


@immutable
class Asked:
    """What a node needs, and the step that needs it. It is the same question as long as the progress is the same."""

    need: ClarificationRequest
    step: Step = field(compare=False)
    progress: Progress


@mutable
class JobRecord:
    """What a job has done. It has `made` so many moves, of which `moves` are the latest.

    `before` has each thing as it was before the job first acted on it, so that a mistake can be put right.
    """

    made: int = 0
    started: float | None = None
    """When its first move began."""
    moves: deque[GroundAction] = field(default_factory=lambda: deque(maxlen=_MOST_REMEMBERED_MOVES))
    before: dict[str, Thing] = field(default_factory=dict)
    start: Thing | None = None
    """The robot as it stood before the job first moved it."""
    skills_used: list[Skill] = field(default_factory=list)
    looked: set[str] = field(default_factory=set)
    surveyed: dict[Description, None] = field(default_factory=dict)
    """What it took all of, in a scene that was seen only in part."""
    first_met: dict[str, Situation] = field(default_factory=dict)
    """The situation in which each of the things of its latest moves came up, for the words of that time."""
    skipped: list[Command] = field(default_factory=list)
    rounds: tuple[int, int] | None = None
    """If some of the things that a task was for were left out: how many were not, and how many there were."""
    diverted: list[tuple[Task, tuple[str, ...]]] = field(default_factory=list)
    """The actions whose failure led to a kept fix, each with the things that its skill was run for."""
    taken_back: set[str] = field(default_factory=set)
    """The things that were to be put back, since the person no longer wants what was done with them."""


@immutable
class Deed:
    """A move that ended well, with the situation in which it began."""

    move: GroundAction
    before: Situation
    job: Job
    at: float
    was_seen: bool = False
    """Whether the scene showed its first effect when it had ended. Not every robot's does."""


@mutable
class Job:
    """A command, a firing of a standing order, or the try of a lesson with its `drafts`."""

    scope: Scope
    origin: Literal["person", "order", "trial"] = "person"
    drafts: tuple[Skill, ...] = ()
    progress: Progress = field(default_factory=lambda: Progress(Task("")))
    outcome: Literal["done", "dropped"] | None = None
    held: Literal["stopped", "paused"] | None = None
    asked: Asked | None = None
    current: Step | None = None
    time_held: float = 0.0
    due: float | None = None
    """When the wait that it is in ends, on its own time."""
    acknowledged: bool = False
    checked: bool = False
    """The whole command has been gone through, and raises no question so far."""
    rules: list[Rule] = field(default_factory=list)
    rule_ends: dict[Rule, Progress] = field(default_factory=dict)
    """For each "without ...", the step with which it ends."""
    record: JobRecord = field(default_factory=JobRecord)

    @property
    def command(self) -> Command:
        return self.scope.body

    def first_step(self) -> Step:
        return Step(
            self.command, self.progress.part("body", self.command), self.scope, self, last=self.origin != "trial"
        )
