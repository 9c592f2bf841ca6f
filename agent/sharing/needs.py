"""What each skill needs, as far as that can be told with no robot and no scene: other skills, and taught words."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import cache

from showtell.agent.grounding.arrangements import is_arrangement
from showtell.agent.grounding.method_index import MethodIndex, is_timed_wait, is_waiting
from showtell.agent.robots import standard
from showtell.agent.robots.domains import whole_domain
from showtell.demos.motions.naming import motion_name
from showtell.grammar.frames import And, Description, Holds, Not, Task
from showtell.grammar.walking import find, parts, rewritten
from showtell.lexicon.forms import plain
from showtell.task_memory.domain import Domain
from showtell.task_memory.scene import Scene
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Knowledge, Noun, PlaceName, Skill, Verb, key


class Dependencies:
    """Of two things with one key, the later counts."""

    def __init__(self, known: Iterable[Knowledge], domain: Domain | None = None) -> None:
        self._known = {key(each): each for each in known}
        everything = self._known.values()
        self._verbs = {verb.word: verb for verb in everything if isinstance(verb, Verb)}
        self._nouns = {noun.word: noun for noun in everything if isinstance(noun, Noun | PlaceName)}
        self._longest_noun = max((len(word.split()) for word in self._nouns), default=0)
        skills = [skill for skill in everything if isinstance(skill, Skill)]
        self._skills: dict[str, list[Skill]] = {}
        for skill in skills:
            self._skills.setdefault(skill.task.verb, []).append(skill)
        self.verbs = list(self._verbs.values())
        self.nowhere = Situation(Scene(), domain=domain or whole_domain(standard.EVERY, None))
        self.methods = MethodIndex(self.nowhere.domain).knowing(skills, self.verbs)
        self._calls = cache(lambda task: self.methods.calls(task, self.nowhere))

    def called(self, skill: Skill) -> list[Skill]:
        """The taught skills among which its steps choose."""
        return [method for task in find(skill.body, Task) for method in self._skills_for(task, skill)]

    def lacking(self, skill: Skill) -> list[Task]:
        """Its steps that neither the domain nor a taught skill can do."""
        wanted = rewritten(skill.body, lambda part: And(()) if isinstance(part, Not) else None)
        return [task for task in find(wanted, Task) if not self._can_do(task)]

    def with_all_needed(self, chosen: Sequence[Knowledge]) -> list[Knowledge]:
        found = {key(known): known for known in chosen}
        queue = list(found.values())
        for known in queue:
            for needed in self._needed_by(known):
                if key(needed) not in found:
                    found[key(needed)] = needed
                    queue.append(needed)
        return queue

    def users_of(self, chosen: Sequence[Knowledge]) -> list[Knowledge]:
        keys = set(map(key, chosen))
        others = (known for its_key, known in self._known.items() if its_key not in keys)
        return [known for known in others if not keys.isdisjoint(map(key, self._needed_by(known)))]

    def _needed_by(self, known: Knowledge) -> Iterator[Knowledge]:
        if isinstance(known, Skill):
            yield from self.called(known)
        if isinstance(known, Verb):
            yield from filter(None, [self._verbs.get(known.meaning)])
            yield from self._skills.get(known.meaning, ())
        for part in parts(known):
            match part:
                case Task(verb) if verb in self._verbs:
                    yield self._verbs[verb]
                case Description(noun, attributes):
                    yield from self._nouns_in(plain(" ".join((*attributes, noun))).split())
                case Holds(relation, (_,)):
                    yield from self._nouns_in(relation.split())

    def _nouns_in(self, words: Sequence[str]) -> Iterator[Knowledge]:
        """A taught word may be all of a noun phrase ("my mug"), or a part of it ("the red beaker")."""
        lengths = range(1, min(self._longest_noun, len(words)) + 1)
        runs = (" ".join(words[at : at + length]) for length in lengths for at in range(len(words) - length + 1))
        return (self._nouns[run] for run in runs if run in self._nouns)

    def _skills_for(self, task: Task, inside: Skill) -> list[Skill]:
        calls = self._calls(task)
        if any(call.method is inside for call in calls):
            calls = self.methods.calls_within([inside], task, self.nowhere)
        methods = (call.method for call in calls)
        return [method for method in methods if isinstance(method, Skill) and self._known.get(key(method)) is method]

    def _can_do(self, task: Task) -> bool:
        built_in = is_waiting(task) or is_timed_wait(task) or self.methods.says(task)
        built_in = built_in or is_arrangement(task, self.methods) or bool(self.methods.restated(task, self.nowhere))
        return built_in or motion_name(task) is not None or bool(self._calls(task))
