"""A domain's idioms: wordings whose meaning is plain only with the right things, as "put the kettle on" is."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from functools import lru_cache
from operator import eq

from showtell.agent.grounding.exploration import as_complete
from showtell.agent.grounding.phrase_matching import head_of, matched, views, worded
from showtell.grammar.frames import (
    ANY_NOUN,
    AllOf,
    And,
    AnyOf,
    Command,
    Description,
    Holds,
    Pronoun,
    Ref,
    Role,
    Slot,
    Task,
    Term,
)
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.meanings import is_kind_of
from showtell.lexicon.tables import listed
from showtell.task_memory.conditions import usual
from showtell.task_memory.domain import Domain, Idiom
from showtell.task_memory.phrases import Pattern, patterns_of
from showtell.task_memory.scene import SPEAKER
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import OBJECT, arguments
from showtell.task_memory.truth import truth


def literally(task: Task, situation: Situation) -> Task | None:
    """The task in the robot's own verbs, if its things leave no doubt. Its roles must have their usual prepositions."""
    index = _starting_with(situation.domain, task.verb.split()[0])
    fitting = [(*each, named) for head, named in views(task, True) for each in index.get(head, ())]
    matches = ((number, idiom, each, matched(each, {}, named, situation)) for number, idiom, each, named in fitting)
    whole = [(m.folded, number, idiom, pattern, m.terms) for number, idiom, pattern, m in matches if m and not m.lacks]
    for _, _, idiom, pattern, terms in sorted(whole, key=lambda each: each[:2]):
        if _holds(idiom, terms, situation):
            return _meant(idiom, task, pattern, terms, situation)
    return None


def as_errand(command: Command, situation: Situation) -> Command:
    """As a whole command or its last step, "get the milk" asks for it to be brought, if it is in another room."""
    if isinstance(command, And):
        steps = tuple(as_errand(step, situation) for step in command.steps)
        is_all_errands = not any(map(eq, steps, command.steps))
        return replace(command, steps=steps if is_all_errands else (*command.steps[:-1], *steps[-1:]))
    if not isinstance(command, Task) or command.verb not in listed("verbs of bringing"):
        return command
    scene, sources = situation.scene, [role.object for role in find(command, Role) if usual(role.prep) == "from"]
    rooms = {thing.id for source in sources for thing in situation.fitting(source) if thing.place}
    if command.verb in listed("verbs of going for") and command.object and scene.mobile:
        rooms |= {scene.place_of(thing.id) or "" for thing in situation.fitting(command.object) if thing.movable}
    is_away = SPEAKER in scene.things and bool(rooms) and scene.place_of(SPEAKER) not in rooms
    if is_away and all(usual(role.prep) == "from" for role in command.roles):
        return replace(command, roles=(*command.roles, Role("to", Pronoun("me"))))
    return command


@lru_cache(maxsize=512)
def _starting_with(domain: Domain, word: str) -> Mapping[str, list[tuple[int, Idiom, Pattern]]]:
    """Idioms have thousands of wordings, so only those with the word in them are spelt out."""
    index: dict[str, list[tuple[int, Idiom, Pattern]]] = {}
    for number, idiom in enumerate(domain.idioms):
        for phrase in (phrase for phrase in idiom.phrases if word in re.findall(r"\w+", phrase.lower())):
            for pattern in (pattern for pattern in patterns_of(phrase) if pattern.verb.split()[0] == word):
                index.setdefault(head_of(pattern.verb), []).append((number, idiom, pattern))
    return index


def _holds(idiom: Idiom, terms: Mapping[str, Term], situation: Situation) -> bool:
    """Each part of its condition is about any of the things that a term fits.

    Where the robot does not see everything, a thing may be there, and one that it has not seen is what it is called.
    """

    def some(part: object) -> object | None:
        match part:
            case Holds("exists") if not situation.scene.complete:
                return AllOf(())
            case Holds("openable", (Slot(name),)) if not (situation.scene.complete or situation.fitting(terms[name])):
                return AllOf(())
            case Holds("is", (Slot(name), Description(kind))) if not situation.scene.complete:
                said = antecedent(terms[name])
                if isinstance(said, Description) and not situation.fitting(said):
                    return AllOf(()) if is_kind_of(said.noun, kind) else AnyOf(())
        term = antecedent(terms[part.name]) if isinstance(part, Slot) else None
        return replace(term, limit="any") if isinstance(term, Description) else term

    return bool(truth(rewritten(idiom.condition, some), as_complete(situation)))


def _meant(idiom: Idiom, task: Task, said: Pattern, terms: Mapping[str, Term], situation: Situation) -> Task | None:
    means = patterns_of(idiom.means)[0]
    if not means.fillers:
        return replace(task, verb=means.verb)
    names = [filler for filler in means.fillers.values() if isinstance(filler, str)]
    parts = {name: _part(terms[name.partition(".")[0]], name.partition(".")[2], situation) for name in names}
    if not all(parts.values()):
        return None
    plain = worded(means, {name: part.object for name, part in parts.items() if part})
    placed = {part.object: part for part in parts.values() if part and part.prep}
    used = {name.partition(".")[0] for name in names}
    left = {key for key, filler in said.fillers.items() if filler not in used and key != OBJECT}
    kept = (Role(key, term) for key, term in arguments(task).items() if key in left)
    return replace(plain, roles=(*(placed.get(role.object, role) for role in plain.roles), *kept))


def _part(term: Term, part: str, situation: Situation) -> Role | None:
    """A term itself, its `contents`, or the one `place` that its things are all on or in, with that preposition."""
    things = situation.fitting(term)
    if part == "contents":
        is_flat = bool(things) and not any(thing.container or thing.place for thing in things)
        return Role("", Description(ANY_NOUN, (), "all", (Role("on" if is_flat else "in", term),)))
    if part == "place":
        match list({thing.location for thing in things}):
            case [location] if location and location.relation in ("in", "on"):
                return Role(location.relation, Ref(location.of))
        return None
    return Role("", term)
