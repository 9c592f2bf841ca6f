"""What each step of a skill calls, as far as that can be told with no scene at hand."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from showtell.agent.grounding.method_index import MethodIndex, MethodMatch
from showtell.grammar import english
from showtell.grammar.frames import Description, Quantity, Ref, Slot, Task
from showtell.grammar.walking import find
from showtell.task_memory.domain import Domain
from showtell.task_memory.scene import Scene
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Skill, Verb, arguments, key

_UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")


class Library:
    def __init__(self, skills: Sequence[Skill], domain: Domain, verbs: Sequence[Verb]) -> None:
        self.methods = MethodIndex(domain).knowing(skills, verbs)
        self._taught = {key(skill) for skill in skills}
        self.nowhere = Situation(Scene(), domain=domain)

    def calls(self, task: Task, inside: Skill) -> list[MethodMatch]:
        """The methods among which the things will decide. Inside a skill its own verb means whatever else fits."""
        own = [inside] if task.verb == inside.task.verb else []
        for without in (own, []):
            calls = self.methods.calls(task, self.nowhere, without)
            if calls and not calls[0].lacks:
                return [call for call in calls if list(call.terms.values()) == list(calls[0].terms.values())]
        return []

    def taught_skills(self, task: Task, inside: Skill) -> list[Skill]:
        methods = (call.method for call in self.calls(task, inside))
        return [method for method in methods if isinstance(method, Skill) and key(method) in self._taught]

    def with_those_called(self, skills: Sequence[Skill]) -> list[Skill]:
        found = list({key(skill): skill for skill in skills}.values())
        keys = set(map(key, found))
        for skill in found:
            for called in (one for task in find(skill.body, Task) for one in self.taught_skills(task, skill)):
                if key(called) not in keys:
                    keys.add(key(called))
                    found.append(called)
        return found


def naming(skill: Skill) -> Callable[[Ref | Slot], str]:
    """Words for a skill's parameters: "a red book" in its task is "the red book" in its steps."""

    def name(part: Ref | Slot) -> str:
        if isinstance(part, Ref):
            return part.id
        said = arguments(skill.task).get(part.name)
        if isinstance(said, Quantity):
            return english.term(replace(said, of=None))
        return english.term(
            Description(said.noun, said.attributes) if isinstance(said, Description) else Description(part.name)
        )

    return name


def printable(text: str) -> str:
    """Without the characters that XML cannot hold, and that would break a line in the other formats."""
    return _UNPRINTABLE.sub(" ", text)
