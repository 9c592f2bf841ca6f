"""A domain's actions and tasks, and the taught skills, indexed by their verbs."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from operator import attrgetter
from typing import Self

from showtell.agent.grounding import goal_tasks
from showtell.agent.grounding.domain_words import vocabulary_of
from showtell.agent.grounding.methods import is_everyday, kinds_taken, patterns_for
from showtell.agent.grounding.phrase_matching import head_of
from showtell.agent.planning.ground_actions import Method, declared
from showtell.grammar.frames import (
    Task,
)
from showtell.grammar.readings import Vocabulary
from showtell.lexicon.tables import listed
from showtell.task_memory.domain import Domain
from showtell.task_memory.phrases import Pattern
from showtell.task_memory.primitives import DIRECTION, Primitive
from showtell.task_memory.skills import Skill, Verb, key

_Index = dict[str, list[tuple[Method, Pattern]]]


class VerbIndex:
    """It never changes: what is taught gives a copy."""

    def __init__(self, domain: Domain, relations: Iterable[str] = ()) -> None:
        self.domain = domain
        self._skills: dict[str, Skill] = {}
        self._synonyms: dict[str, str] = {}
        self._taught: _Index = {}
        self.tasks = goal_tasks.available(domain, relations)
        methods: list[Method] = [
            *self.tasks,
            *(a for a in domain.actions if not a.steering and a.interaction in ("", "guide")),
        ]
        # Of those that fit a phrase, a user's own goes first, and then the one that is more particular about kinds.
        self._given = _indexed(sorted(methods, key=lambda each: (is_everyday(each), -len(kinds_taken(each)))))
        self._signed = {action: _indexed([action]) for action in domain.actions if action.steering}
        self._steered = {
            head.split()[0] for head, found in self._given.items() for _, p in found if DIRECTION in p.fillers
        }

    @property
    def primitives(self) -> tuple[Primitive, ...]:
        return self.domain.actions

    @property
    def skills(self) -> Collection[Skill]:
        return self._skills.values()

    def knowing(self, skills: Iterable[Skill], verbs: Iterable[Verb] | None = None) -> Self:
        """A copy with these as its taught skills, and perhaps verbs. Of two skills with one key, the later counts."""
        wanted, had = {key(skill): skill for skill in skills}, self._skills
        new = {its_key: skill for its_key, skill in wanted.items() if had.get(its_key) is not skill}
        other = self._changed(new, had.keys() - wanted.keys())
        if verbs is not None:
            other._synonyms = {verb.word: verb.meaning for verb in verbs}
        return other

    def also_knowing(self, skills: Sequence[Skill]) -> Self:
        """A copy with a few more skills, which take the place of any with their keys."""
        return self._changed({key(skill): skill for skill in skills}) if skills else self

    def _changed(self, new: Mapping[str, Skill], forgotten: Iterable[str] = ()) -> Self:
        """Only the verbs of those skills are indexed again."""
        other = copy(self)
        other._skills, other._taught = self._skills.copy(), self._taught.copy()
        for old in (other._skills.pop(its_key) for its_key in (*new, *forgotten) if its_key in self._skills):
            head = head_of(old.task.verb)
            if left := [each for each in other._taught.pop(head) if each[0] is not old]:
                other._taught[head] = left
        other._skills.update(new)
        for head, found in _indexed(new.values()).items():
            other._taught[head] = [*other._taught.get(head, ()), *found]
        return other

    @property
    def vocabulary(self) -> Vocabulary:
        """The words of its domain and its skills, which the lexicon may not have."""
        own = self._domain_words
        return replace(own, verbs=own.verbs.union(map(attrgetter("task.verb"), self.skills), self._synonyms))

    @cached_property
    def _domain_words(self) -> Vocabulary:
        indexes = (self._given, *self._signed.values())
        return vocabulary_of(self.domain, (each for index in indexes for found in index.values() for each in found))

    def has_verb(self, verb: str) -> bool:
        verb = head_of(self.meaning_of(verb))
        is_built_in = verb in listed("verbs of saying") or verb in listed("verbs of waiting")
        return is_built_in or verb in self._given or verb in self._taught

    def has_skill(self, skill: Skill) -> bool:
        """Whether one of the taught skills has this one's key."""
        taught = self._taught.get(head_of(skill.task.verb), ())
        return any(isinstance(each, Skill) and key(each) == key(skill) for each, _ in taught)

    def puts(self, verb: str) -> bool:
        """Whether a verb is one of an action that puts."""
        return any(isinstance(each, Primitive) and each.placing for each, _ in self._given.get(verb, ()))

    def is_taught(self, verb: str) -> bool:
        return head_of(self.meaning_of(verb)) in self._taught

    def says(self, task: Task) -> bool:
        """Whether a task is to say something, and not a skill or an action that is called "announce"."""
        verb = self.meaning_of(task.verb)
        if verb not in listed("verbs of saying") or verb in self._taught or any(r.prep == "to" for r in task.roles):
            return False
        return all(is_everyday(method) for method, _ in self._given.get(verb, ()))

    def _tells(self, verb: str) -> bool:
        kinds = (own.interaction for method, _ in self._given.get(verb, ()) if (own := declared(method)))
        return verb not in self._taught and any(kind in ("tell", "remind") for kind in kinds)

    def meaning_of(self, verb: str) -> str:
        for _ in self._synonyms:
            if verb not in self._taught:
                verb = self._synonyms.get(verb, verb)
        return verb


def _indexed(methods: Iterable[Method]) -> _Index:
    index: _Index = {}
    for method in methods:
        for pattern in patterns_for(method):
            index.setdefault(head_of(pattern.verb), []).append((method, pattern))
    return index
