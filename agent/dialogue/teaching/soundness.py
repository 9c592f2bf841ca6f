"""Whether a skill may be kept: it is not too long, and would not call itself for ever."""

from __future__ import annotations

from collections.abc import Sequence

from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.grounding.limits import DEEPEST
from showtell.agent.grounding.method_index import MethodIndex
from showtell.grammar.frames import And, Command, If, Later, Or, Repeat, Task
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Skill, key

MOST_STEPS = 500


def is_sound(talk: DialogueState, skill: Skill) -> bool:
    """Whether a skill may be kept. If not, the robot says why."""
    if len(skill.body.steps) > MOST_STEPS:
        talk.say(lines.TOO_MANY_STEPS.format(MOST_STEPS))
        return False
    methods = talk.runtime.methods
    if is_endless(skill, methods.also_knowing(talk.drafts[:-1]), talk.situation):
        talk.say(lines.ENDLESS.format(*[talk.words.do(skill.task)] * 2))
        return False
    return True


def is_endless(skill: Skill, methods: MethodIndex, situation: Situation) -> bool:
    """Whether every run of a skill comes to a call of a skill that is already running. A call under an "if" may not."""
    methods = methods.also_knowing([skill])
    ending: set[str] = set()

    def recurs(command: Command, running: Sequence[Skill]) -> bool:
        match command:
            case And(steps):
                return any(recurs(step, running) for step in steps)
            case Or((first, *_)) | Repeat(first) | Later(first):
                return recurs(first, running)
            case If(_, _, then, otherwise):
                return otherwise is not None and recurs(then, running) and recurs(otherwise, running)
            case Task(verb) if methods.is_taught(verb) or not methods.has_verb(verb):
                others = methods.calls(command, situation, running)
                if not others or others[0].lacks:
                    whole = methods.calls(command, situation)
                    return bool(whole) and not whole[0].lacks
                return all(isinstance(call.method, Skill) and enters(call.method, running) for call in others)
        return False

    def enters(inner: Skill, running: Sequence[Skill]) -> bool:
        if key(inner) in ending or len(running) > DEEPEST:
            return False
        if recurs(inner.body, (*running, inner)):
            return True
        ending.add(key(inner))
        return False

    return enters(skill, ())
