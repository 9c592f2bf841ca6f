"""What every exchange works with: the agenda, the memory, what has been spoken of, and a way to speak."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, Protocol, TypeVar

from showtell.agent.behaviour.agenda import Agenda
from showtell.agent.behaviour.jobs import Job, Step
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.dialogue.turns.exchanges import Exchange
from showtell.agent.dialogue.turns.floor import Floor
from showtell.agent.dialogue.turns.journal import Journal
from showtell.agent.dialogue.turns.stage import Stage
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording.phrases import Phrases
from showtell.agent.grounding.grounder import Grounder
from showtell.agent.grounding.scope import Scope
from showtell.grammar.frames import And, Command, Condition, Ref, Task, Term
from showtell.grammar.walking import rewritten
from showtell.lexicon.errors import ShowtellError
from showtell.lexicon.immutable import immutable, mutable
from showtell.task_memory.referring_expressions import describe, in_full
from showtell.task_memory.scene import ROBOT, SPEAKER
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Knowledge, Noun, Rule, Skill, key
from showtell.task_memory.work_log import WorkLog

_MOST_TOPICS = 12

T = TypeVar("T")


@immutable
class Fix:
    """What was done about a trouble with a `cause`, in the skill's own terms.

    `command` took the place of `step`, which is or lies in the skill's step number `at`. It changed `others` too.
    """

    cause: Task | Condition
    at: int
    step: Command
    command: Command
    others: tuple[tuple[int, Command], ...] = ()

    @property
    def span(self) -> range:
        numbers = (self.at, *dict(self.others))
        return range(min(numbers), max(numbers) + 1)


@immutable
class Unkept:
    """A line that seemed to forbid something and gave no rule, with the things that it names and the `rules` then."""

    words: str
    ids: frozenset[str]
    rules: tuple[Rule, ...]
    is_bounded: bool
    """Whether it is about how long or when, so that it says nothing against a plain order."""


@immutable
class Undone:
    """A change to the memory that was taken back: its words, and each thing as it `was` and as it is `now`, by key."""

    words: str
    was: dict[str, Knowledge | None]
    now: dict[str, Knowledge | None]


@mutable
class Focus:
    """What the discourse is about, and so what its anaphora may stand for."""

    topics: list[Term] = field(default_factory=list)
    """What "it" may stand for, likeliest first."""
    there: Term | None = None
    deed: Task | None = None
    """What "do the same" stands for."""
    skill: str | None = None
    """The key of the skill that was last spoken of."""
    listed: Literal["orders", "tasks"] = "tasks"
    """What the robot last gave a numbered list of."""


@mutable
class Latest:
    """The latest events that the person may come back to."""

    job: Job | None = None
    """The person's latest command, whether it has ended or not."""
    untuned: Job | None = None
    """The latest that was more than a nudge."""
    finished: Job | None = None
    """The job that last did something."""
    change: Job | tuple[Rule, ...] | Literal["taught"] | None = None
    """What "undo that" is about: a job, a "don't", or what has just been taught."""
    undone: list[Job | tuple[Rule, ...] | Undone] = field(default_factory=list)
    """What "redo" brings back, latest last."""
    trouble: str = ""
    reading: tuple[Job, str] | None = None
    """The latest job whose words could have been read another way, with why they were not."""
    fixed: Step | None = None
    """The step of a skill's run that was last fixed or corrected."""
    approved: Job | None = None
    """A job whose fixes are to be kept with no further question, if they work."""
    unkept: list[Unkept] = field(default_factory=list)


class ShownLesson(Protocol):
    """A lesson by demonstration, after some spoken steps. Its result is whether a skill was kept."""

    def __call__(
        self, talk: DialogueState, task: Task, steps: Sequence[Command], *, goal: Condition | None
    ) -> Exchange[bool]: ...


@dataclass(eq=False)
class DialogueState:
    """The state of the conversation, apart from its open questions."""

    agenda: Agenda
    journal: Journal
    shown_lesson: ShownLesson
    """Spoken and shown lessons nest in each other, so the spoken one is handed the other rather than import it."""
    heard: str = ""
    """The line that is being dealt with."""
    focus: Focus = field(default_factory=Focus)
    latest: Latest = field(default_factory=Latest)
    drafts: list[Skill] = field(default_factory=list)
    """The skills of the lessons that are open, outermost first."""
    stage: Stage | None = None
    """The demonstration that is being watched."""
    fixes: dict[Job, dict[Scope, list[Fix]]] = field(default_factory=dict)
    """The fixes to each run of a taught skill, until their job has ended."""

    def __post_init__(self) -> None:
        self.runtime: Runtime = self.agenda.runtime
        self.memory = self.runtime.memory
        self.words = Phrases(self.runtime)
        self.floor = Floor(self.agenda)
        self.work = WorkLog(self.memory.path)

    @property
    def situation(self) -> Situation:
        return self.runtime.situation

    @property
    def skill_in_focus(self) -> Skill | None:
        """The skill that was last spoken of, if it is still known."""
        known = self.memory.get(self.focus.skill or "")
        return known if isinstance(known, Skill) else None

    def say(self, text: str) -> None:
        self.journal.note("said", text)

    def run(self, command: Command, *, first: bool = False) -> Job:
        job = Job(Scope(command))
        self.agenda.add(job, first=first)
        return job

    def drop(self, job: Job, *, for_another: bool = False) -> None:
        """Drops a job, and says so."""
        self.agenda.drop(job)
        if for_another:
            self.say(lines.DROPPED_FOR_THIS.format(self.words.quoted(job.command)))
        else:
            self.say(lines.DROPPED.format(self.words.do(job.command)))

    def store(self, keep: Iterable[Knowledge] = (), forget: Iterable[Knowledge] = (), words: str = "") -> bool:
        """Changes the memory, for good. Only then may the robot say that it has; if it could not, it has said why."""
        keep, forget = list(keep), list(forget)
        try:
            if any(isinstance(each, Noun) for each in (*keep, *forget)):
                self._settle_rules()
            self.memory.change(words or self.heard, keep, forget)
        except ShowtellError as error:
            self.say(lines.NOT_STORED.format(error))
            return False
        self.latest.change = "taught"
        self.runtime.know()
        return True

    def store_skill(self, skill: Skill, words: str = "") -> bool:
        """Likewise, and the skill is then the one that was last spoken of."""
        if stored := self.store([skill], words=words):
            self.focus.skill = key(skill)
        return stored

    def _settle_rules(self) -> None:
        """Resolves each rule that was stored as words alone, so that a new meaning of a noun does not change it."""
        for rule in [rule for rule in self.memory.all(Rule) if not rule.bans]:
            bans = self.lasting(self.runtime.rules_for(None).bans_of(rule))
            if any(ban.kind != "call" for ban in bans):
                self.memory.amend(replace(rule, bans=bans))

    def grounder(self, scope: Scope | None = None) -> Grounder:
        """A grounder with no side effects, which knows the skills that are being taught."""
        scope = scope or Scope(And(()))
        return self.runtime.inference(Job(scope, drafts=tuple(self.drafts))).grounder(scope)

    def speak_of(self, *terms: Term) -> None:
        self.focus.topics = list(dict.fromkeys((*terms, *self.focus.topics)))[:_MOST_TOPICS]

    def lasting(self, frame: T) -> T:
        """The frame with no ids in it, so that it can be stored."""

        def described(part: object) -> object | None:
            if not isinstance(part, Ref):
                return None
            thing = self.runtime.anchoring.last_seen(part.id)
            if thing is None or part.id in (SPEAKER, ROBOT):
                return self.runtime.in_words(part)
            return (
                in_full(thing) if len(self.situation.fitting(in_full(thing))) <= 1 else describe(thing, self.situation)
            )

        return rewritten(frame, described)
