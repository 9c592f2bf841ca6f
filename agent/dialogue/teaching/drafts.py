"""A skill while it is being taught: trying it out, and keeping it."""

from __future__ import annotations

from dataclasses import dataclass, field

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Job, Step
from showtell.agent.dialogue.teaching.parameters import skill_of
from showtell.agent.dialogue.teaching.soundness import is_sound
from showtell.agent.dialogue.turns.exchanges import Await, Exchange
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.grounding.scope import Scope
from showtell.grammar.frames import Command, Condition, Task
from showtell.task_memory.skills import Skill, key


@dataclass(eq=False)
class Draft:
    """A skill that is being taught. `waiting` is the step that raised the lesson, and `trial` the latest try."""

    task: Task
    waiting: Step | None = None
    steps: tuple[Command, ...] = ()
    goal: Condition | None = None
    trial: Job | None = None
    heard: list[str] = field(default_factory=list)

    def skill(self, talk: DialogueState) -> Skill:
        return skill_of(talk, self.task, self.steps, self.goal)


def try_out(talk: DialogueState, draft: Draft, *, anew: bool) -> Exchange[bool]:
    """Runs the steps that have not been tried yet. True if they ran to their end."""
    skill = draft.skill(talk)
    shared = draft.waiting.scope if draft.waiting else Scope(draft.task)
    scope = Scope(draft.task, mentions=shared.mentions, chosen=shared.chosen)
    trial = Job(scope, "trial", (*talk.drafts[:-1], skill))
    if draft.trial and not anew:
        operations.carry_over(draft.trial, trial.first_step(), skill)
    draft.trial = trial
    talk.say(lines.LET_ME_TRY)
    talk.agenda.add(trial, first=True)
    yield Await(trial)
    return trial.outcome == "done"


def keep(talk: DialogueState, draft: Draft, *, tried: bool = False) -> bool:
    skill = draft.skill(talk)
    before = talk.memory.get(key(skill))
    if not is_sound(talk, skill) or not talk.store([skill], words="; ".join(filter(None, draft.heard))):
        return False
    talk.focus.skill = key(skill)
    talk.say(lines.LEARNED.format(talk.words.do(skill.task)))
    if isinstance(before, Skill) and before.body != skill.body:
        talk.say(lines.REPLACED)
    if draft.waiting and draft.trial:
        operations.carry_over(draft.trial, draft.waiting, skill)
        operations.settle(draft.waiting, done=tried)
    return True
