"""All that the robot can be asked for, and which of it a task calls."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, replace
from typing import TypeAlias

from showtell.agent.grounding import built_in
from showtell.agent.grounding.idioms import literally
from showtell.agent.planning.ground_actions import Method, declared
from showtell.grammar.frames import ANY_NOUN, Description, Group, Pronoun, Ref, Role, Task, Term
from showtell.lexicon.errors import BadInput
from showtell.lexicon.forms import plain, singular
from showtell.task_memory.conditions import usual, usual_role
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import OBJECT, Skill, Verb, arguments, key

_LOCATING = frozenset({"in", "on", "at", "from", "near", "under", "behind", "left of", "right of", "in front of"})
_FOR_ME = Role("for", Pronoun("me"))
_HARMLESS = frozenset(
    (
        "again, too, also, as well, now, first, next, then, afterwards, back, up, down, over, straight, fast, quick, "
        "slow, just, instead, one by one, one at a time, right away, at once, together, all the way, for now, "
        "once more, please, here, already, later, soon, anyway, inside, only, back and forth, to and fro"
    ).split(", ")
)
_BRINGING = frozenset({"get", "grab", "fetch", "bring", "retrieve"})

_Filler: TypeAlias = str | Term
"""In a pattern, a parameter's name, or a term that is part of the wording."""


@dataclass(frozen=True, slots=True)
class MethodMatch:
    """A method with the term for each parameter. `lacks` lists the prepositions, or "object", that were not said."""

    method: Method
    terms: Mapping[str, Term]
    lacks: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class _Pattern:
    method: Method
    head: str
    fillers: Mapping[str, _Filler]


class MethodIndex:
    """Primitives, built-in verbs and taught skills, indexed by their verbs."""

    def __init__(self, primitives: Sequence[Primitive], relations: Iterable[str] = ()) -> None:
        self.primitives = tuple(primitives)
        self.skills: tuple[Skill, ...] = ()
        self._synonyms: dict[str, str] = {}
        self._taught: dict[str, list[_Pattern]] = {}
        methods: list[Method] = [*built_in.aims(primitives, relations), *primitives, *built_in.skills(primitives)]
        self._given = _indexed(methods)

    def knowing(self, skills: Iterable[Skill], verbs: Iterable[Verb] | None = None) -> MethodIndex:
        """A copy with these as its taught skills, and perhaps verbs. Of two skills with one key, the later counts."""
        other = copy(self)
        other.skills = tuple({key(skill): skill for skill in skills}.values())
        other._taught = _indexed(other.skills)
        if verbs is not None:
            other._synonyms = {verb.word: verb.meaning for verb in verbs}
        return other

    def also_knowing(self, skills: Sequence[Skill]) -> MethodIndex:
        """A copy with a few more skills, which take the place of any with their keys."""
        if not skills:
            return self
        other = copy(self)
        added = {key(skill): skill for skill in skills}
        verbs = {skill.task.verb for skill in skills}
        other.skills = (*(s for s in self.skills if s.task.verb not in verbs or key(s) not in added), *added.values())
        other._taught = self._taught | _indexed(skill for skill in other.skills if skill.task.verb in verbs)
        return other

    @property
    def verbs(self) -> frozenset[str]:
        """The verbs that the lexicon may not have."""
        own = (_pattern(each, phrase).head.split()[0] for each in self.primitives for phrase in each.phrases[:3])
        return frozenset((*own, *(skill.task.verb for skill in self.skills), *self._synonyms))

    def has_verb(self, verb: str) -> bool:
        verb = self.meaning_of(verb)
        return verb in built_in.SAYING | built_in.WAITING or verb in self._given or verb in self._taught

    def has_skill(self, skill: Skill) -> bool:
        """Whether one of the taught skills has this one's key."""
        taught = (pattern.method for pattern in self._taught.get(skill.task.verb, ()))
        return any(isinstance(each, Skill) and key(each) == key(skill) for each in taught)

    def is_taught(self, verb: str) -> bool:
        return self.meaning_of(verb) in self._taught

    def waits(self, task: Task, situation: Situation) -> bool:
        """Whether a task is a bare "wait", and not a skill that was taught as "rest" or "sleep"."""
        return built_in.is_waiting(task) and all(call.lacks for call in self.calls(task, situation))

    def meaning_of(self, verb: str) -> str:
        for _ in self._synonyms:
            if verb not in self._taught:
                verb = self._synonyms.get(verb, verb)
        return verb

    def calls(self, task: Task, situation: Situation, without: Iterable[Skill] = ()) -> list[MethodMatch]:
        """The methods that fit the task's wording best: taught ones if there are any, and whole before partial."""
        task = self._tidied(task)
        left_out = {key(skill) for skill in without}
        found = self._calls(task, situation, left_out)
        is_settled = (found and not found[0].lacks) or self.is_taught(task.verb)
        # As a way to put, "pop to the office" lacks a thing. As a way to go, it is whole.
        plainer = None if is_settled else literally(task, situation)
        return (plainer and self._calls(plainer, situation, left_out)) or found

    def _calls(self, task: Task, situation: Situation, left_out: set[str]) -> list[MethodMatch]:
        found: list[tuple[tuple[int, ...], MethodMatch]] = []
        for rank, index in enumerate((self._taught, self._given)):
            for head, named in _views(task, self.has_verb(task.verb)):
                for pattern in index.get(head, ()):
                    if isinstance(pattern.method, Skill) and left_out and key(pattern.method) in left_out:
                        continue
                    if match := _matched(pattern, named, situation):
                        call, folded = match
                        literal = len(pattern.fillers) - len(call.terms) - len(call.lacks)
                        found.append(((len(call.lacks), folded, -literal, rank), call))
        best = min((score for score, _ in found), default=None)
        return [call for score, call in found if score == best]

    def _tidied(self, task: Task) -> Task:
        verb = self.meaning_of(task.verb)
        roles = [usual_role(role) for role in task.roles]
        if _FOR_ME in roles:
            roles.remove(_FOR_ME)
            roles += [Role("to", _FOR_ME.object)] if verb in _BRINGING and "to" not in (r.prep for r in roles) else []
        if not self.has_verb(verb):
            # "Tidy" and "tidy up" are one verb.
            verb = next((near for near in (f"{verb} up", verb.removesuffix(" up")) if near in self._taught), verb)
        if roles and not self.has_verb(verb) and self.has_verb(bare := verb.removesuffix(" over")):
            verb = bare  # "Carry it over to the sink."
        if not roles:
            verb = next((f"{verb} {word}" for word in task.manner if self.has_verb(f"{verb} {word}")), verb)
        # "Take it away" is not "take it", so a word that may change the action makes it another verb.
        telling = [word for word in task.manner if not _is_harmless(word, task) and not verb.endswith(f" {word}")]
        return Task(" ".join((verb, *telling)) if not self.is_taught(verb) else verb, task.object, tuple(roles))


def _is_harmless(manner: str, task: Task) -> bool:
    if manner.startswith(("to ", "so ", "in order ")):
        # A purpose says why and not how, but in "something to read" it is all that says which thing.
        return task.object != Description(ANY_NOUN, (), "any")
    return manner in _HARMLESS or (manner.endswith("ly") and manner not in ("partly", "partially", "slightly"))


def phrased(primitive: Primitive, terms: Mapping[str, Term]) -> Task:
    """The task that a primitive's first phrase makes with these things."""
    pattern = next(_patterns(primitive))
    things = {name: terms[filler] if isinstance(filler, str) else filler for name, filler in pattern.fillers.items()}
    verb, _, last = pattern.head.rpartition(" ")
    if last in ("to", "at", "for") and OBJECT in things:
        return Task(verb, None, tuple(Role(last if name == OBJECT else name, it) for name, it in things.items()))
    return Task(pattern.head, things.pop(OBJECT, None), tuple(Role(prep, it) for prep, it in things.items()))


def _indexed(methods: Iterable[Method]) -> dict[str, list[_Pattern]]:
    index: dict[str, list[_Pattern]] = {}
    for method in methods:
        for pattern in _patterns(method):
            index.setdefault(pattern.head, []).append(pattern)
    return index


def _patterns(method: Method) -> Iterator[_Pattern]:
    if isinstance(method, Skill):
        slots = method.parameters
        named = arguments(method.task).items()
        yield _Pattern(method, method.task.verb, {usual(name): name if name in slots else term for name, term in named})
    elif primitive := declared(method):
        yield from (_pattern(method, phrase) for phrase in primitive.phrases or _default_phrases(primitive))


def _default_phrases(primitive: Primitive) -> tuple[str, ...]:
    return (" ".join((plain(primitive.name), *(f"{{{name}}}" for name in primitive.parameters[:1]))),)


def _pattern(method: Method, phrase: str) -> _Pattern:
    """Reads "move the gripper to {thing}" as the verb, its object and its roles."""
    runs: list[tuple[str, _Filler]] = []
    words: list[str] = []
    tokens = iter(phrase.split())
    for token in tokens:
        if token == "the" or token.startswith("{"):
            filler = Description(plain(next(tokens, ""))) if token == "the" else token.strip("{}")
            runs.append((" ".join(words), filler))
            words = []
        else:
            words.append(token.lower())
    primitive = declared(method)
    named = {filler for _, filler in runs if isinstance(filler, str)}
    if primitive and (named != set(primitive.parameters) or not all(lead for lead, _ in runs)):
        wanted = ", ".join(f"{{{name}}}" for name in primitive.parameters) or "no parameter"
        raise BadInput(f'The phrase "{phrase}" of {primitive.name} must have {wanted}, with a word before each.')
    if not runs:
        return _Pattern(method, " ".join(words), {})
    (head, first), *others = runs
    return _Pattern(method, " ".join((head, *words)), {OBJECT: first, **{usual(prep): it for prep, it in others}})


def _views(task: Task, takes_object: bool) -> Iterator[tuple[str, list[tuple[str, Term]]]]:
    """The ways to cut a task into a verb and its things. "Go to the door" is also the verb "go to" with an object."""
    roles = [(role.prep, role.object) for role in task.roles]
    yield task.verb, [(OBJECT, task.object), *roles] if task.object else roles
    if task.object is None and roles:
        yield f"{task.verb} {roles[0][0]}", [(OBJECT, roles[0][1]), *roles[1:]]
    elif not roles and not takes_object:  # "Go home", and "go" with no place.
        yield f"{task.verb} to", [(OBJECT, task.object)] if task.object else []


def _matched(pattern: _Pattern, named: list[tuple[str, Term]], situation: Situation) -> tuple[MethodMatch, int] | None:
    """The call, and how many of the task's roles had to be read as saying where a thing is."""
    given: dict[str, Term] = {}
    for name, term in named:
        if name in pattern.fillers and name not in given:
            given[name] = term
            continue
        host = OBJECT if name == "from" else next(reversed(given), "")
        located = _located(given[host], Role(name, term)) if name in _LOCATING and host in given else None
        if located is None:
            return None
        given[host] = located
    terms = {}
    for name, filler in pattern.fillers.items():
        if not isinstance(filler, str):
            if name not in given or not _same_wording(filler, given[name], situation):
                return None
        elif name in given:
            terms[filler] = given[name]
    lacks = tuple(name for name in pattern.fillers if name not in given)
    return MethodMatch(pattern.method, terms, lacks), len(named) - len(given)


def _located(term: Term, role: Role) -> Term | None:
    match term:
        case Description():
            return replace(term, relations=(*term.relations, role))
        case Group(joint, items):
            return Group(joint, tuple(_located(item, role) or item for item in items))
    return term if role.prep == "from" else None


def _same_wording(taught: Term, said: Term, situation: Situation) -> bool:
    match taught, said:
        case _, Pronoun(_, refers) if refers:
            return _same_wording(taught, refers, situation)
        case Description(), Description():
            told_apart = set(said.attributes) ^ set(taught.attributes)
            same_roles = {*map(usual_role, said.relations)} == {*map(usual_role, taught.relations)}
            if singular(taught.noun) == singular(said.noun) and told_apart <= {"my", "your", "our"} and same_roles:
                return True
            return taught.limit == "any" and _is_among(said, taught, situation)
        case Description(), Ref() | Pronoun("me"):
            return _is_among(said, taught, situation)
    return taught == said


def _is_among(said: Term, taught: Description, situation: Situation) -> bool:
    things = situation.fitting(said)
    return bool(things) and set(things) <= set(situation.fitting(taught))
