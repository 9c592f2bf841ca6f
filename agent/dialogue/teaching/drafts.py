"""A skill while it is being taught: trying it out, and keeping it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import partial

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Job, Step
from showtell.agent.dialogue.reference.parameters import generalised, skill_of
from showtell.agent.dialogue.runs.record import as_run
from showtell.agent.dialogue.teaching.soundness import is_sound
from showtell.agent.dialogue.turns.exchanges import Await, Exchange
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, repairs, reports
from showtell.agent.grounding.scope import Scope
from showtell.grammar.dialogue_acts import Frame
from showtell.grammar.frames import Command, Condition, Description, Ref, Task
from showtell.grammar.sequences import steps_of
from showtell.grammar.walking import rewritten
from showtell.task_memory.skills import Skill, key


@dataclass(eq=False)
class Draft:
    """A skill that is being taught. `waiting` is the step that raised the lesson, and `trial` the latest try.

    The `base` of one that changes a stored skill is that skill.
    """

    task: Task
    waiting: Step | None = None
    steps: tuple[Command, ...] = ()
    goal: Condition | None = None
    trial: Job | None = None
    heard: list[str] = field(default_factory=list)
    base: Skill | None = None

    def skill(self, talk: DialogueState) -> Skill:
        skill = skill_of(talk, self.task, self.steps, self.goal)
        if self.base is None:
            return skill
        return replace(skill, body=replace(self.base.body, steps=self.steps), evidence=self.base.evidence)


def try_out(
    talk: DialogueState, draft: Draft, accepts: Callable[[Frame], bool], *, anew: bool
) -> Exchange[Frame | None]:
    """Runs the steps that have not been tried yet, and takes into the draft what they are told meanwhile.

    It gives what was said for the lesson itself, if that broke the try off.
    """
    skill = draft.skill(talk)
    shared = draft.waiting.scope if draft.waiting else Scope(draft.task)
    scope = Scope(draft.task, mentions=shared.mentions, chosen=shared.chosen)
    trial = Job(scope, "trial", (*talk.drafts[:-1], skill))
    if draft.trial and not anew:
        operations.carry_over(draft.trial, trial.first_step(), skill)
    draft.trial = trial
    talk.say(lines.LET_ME_TRY)
    talk.agenda.add(trial, first=True)
    said = yield Await(trial, accepts)
    broken_off = trial.outcome is None
    talk.agenda.drop(trial)
    for run in [part.call.scope for part in trial.first_step().progress.parts.values() if part.call.scope][:1]:
        steps = rewritten(tuple(as_run(talk, trial, run)), partial(_as_answered, talk, run))
        if steps != draft.steps:
            draft.steps = tuple(inner for step in steps for inner in steps_of(step))
            talk.say(repairs.TRY_GOES_ON.format(reports.steps(talk.words, draft.skill(talk))))
    return said if broken_off else None


def _as_answered(talk: DialogueState, run: Scope, part: object) -> object | None:
    """The thing that was chosen, for a description that the try had to ask about."""
    ids, limit = run.chosen.get(part, ((), None)) if isinstance(part, Description) else ((), None)
    return generalised(talk, Ref(ids[0]), run.parameters) if len(ids) == 1 and limit == "the" else None


def keep(talk: DialogueState, draft: Draft, *, tried: bool = False) -> bool:
    skill = draft.skill(talk)
    before = talk.memory.get(key(skill))
    if not is_sound(talk, skill) or not talk.store_skill(skill, "; ".join(filter(None, draft.heard))):
        return False
    if draft.base:
        talk.say(lines.CHANGED.format(reports.read_back(talk.words, skill)))
    else:
        talk.say(lines.LEARNED.format(talk.words.do(skill.task)))
        if isinstance(before, Skill) and before.body != skill.body:
            talk.say(lines.REPLACED)
    if draft.waiting and draft.trial:
        operations.carry_over(draft.trial, draft.waiting, skill)
        operations.settle(draft.waiting, done=tried)
    return True
