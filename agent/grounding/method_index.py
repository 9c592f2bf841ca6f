"""All that the robot can be asked for, and which of it a task calls."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import replace
from functools import cached_property
from itertools import islice
from operator import attrgetter
from typing import Literal

from showtell.agent.grounding import goal_tasks
from showtell.agent.grounding.fallbacks import gives_way, is_fallback, is_out_of_place
from showtell.agent.grounding.idioms import literally
from showtell.agent.grounding.phrase_matching import Named, head_of, matched, views, worded
from showtell.agent.grounding.region_roles import as_legs, with_region
from showtell.agent.grounding.steering import course_of, steered, unsigned
from showtell.agent.planning.ground_actions import Method, declared
from showtell.agent.robots import standard
from showtell.demos.motions.naming import motion_name
from showtell.grammar.frames import (
    ANY_NOUN,
    Achieve,
    Command,
    Description,
    Holds,
    InRange,
    Pronoun,
    Quantity,
    Region,
    Repeat,
    Role,
    Slot,
    Spot,
    Task,
    Term,
    Words,
)
from showtell.grammar.readings import Vocabulary
from showtell.grammar.walking import find
from showtell.lexicon.forms import participle
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import listed
from showtell.lexicon.units import NUMBER
from showtell.task_memory.bearings import FACING
from showtell.task_memory.conditions import usual, usual_role
from showtell.task_memory.domain import Domain, GoalTask
from showtell.task_memory.effects import Value
from showtell.task_memory.phrases import Filler, Pattern, patterns, patterns_of
from showtell.task_memory.primitives import DIRECTION, MESSAGE, REGION, SUBSTANCE, TEXT, Primitive
from showtell.task_memory.scene import SPEAKER
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import OBJECT, Skill, Verb, arguments, key
from showtell.task_memory.thing_words import is_a

_FOR_ME = Role("for", Pronoun("me"))
_AT_THE_SPOT = 0.02
"""Metres within which a thing is at a spot."""


@immutable
class MethodMatch:
    """A method with the term or the value for each parameter. `lacks` has the keys of `pattern` not said.

    `sign` is that which a direction gives to the amount of an action with `steering`, whether or not one was said.
    """

    method: Method
    pattern: Pattern
    terms: Mapping[str, Term]
    values: Mapping[str, Value | Slot]
    lacks: tuple[str, ...] = ()
    sign: int = 0


_EVERYDAY = frozenset(
    phrase
    for each in (*standard.DOMAIN.actions, *(t.declared for t in standard.DOMAIN.tasks))
    for phrase in each.phrases
)
_Index = dict[str, list[tuple[Method, Pattern]]]


class MethodIndex:
    """A domain's actions and tasks, and the taught skills, indexed by their verbs."""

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
        self._given = _indexed(sorted(methods, key=lambda each: (is_everyday(each), -len(_kinds(each)))))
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

    def knowing(self, skills: Iterable[Skill], verbs: Iterable[Verb] | None = None) -> MethodIndex:
        """A copy with these as its taught skills, and perhaps verbs. Of two skills with one key, the later counts."""
        wanted, had = {key(skill): skill for skill in skills}, self._skills
        new = {its_key: skill for its_key, skill in wanted.items() if had.get(its_key) is not skill}
        other = self._changed(new, had.keys() - wanted.keys())
        if verbs is not None:
            other._synonyms = {verb.word: verb.meaning for verb in verbs}
        return other

    def also_knowing(self, skills: Sequence[Skill]) -> MethodIndex:
        """A copy with a few more skills, which take the place of any with their keys."""
        return self._changed({key(skill): skill for skill in skills}) if skills else self

    def _changed(self, new: Mapping[str, Skill], forgotten: Iterable[str] = ()) -> MethodIndex:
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
        domain, grammatical = self.domain, listed("function words")
        indexes = (self._given, *self._signed.values())
        given = [each for index in indexes for found in index.values() for each in found if not is_everyday(each[0])]
        own = [pattern for _, pattern in given]
        own += (
            p
            for idiom in domain.idioms
            if not idiom.fallback and idiom not in standard.DOMAIN.idioms
            for s in idiom.phrases
            for p in patterns_of(s)
        )
        # The grammar knows the everyday verbs, and has their costs.
        verbs = {pattern.verb.split()[0] for each in domain.actions for pattern in islice(patterns(each), 3)}
        for words in (pattern.verb.split() for pattern in own):
            verbs |= {words[0], " ".join(words[:-1] if words[-1] in listed("prepositions after a verb") else words)}
        nouns = {term.noun for pattern in own for term in pattern.fillers.values() if isinstance(term, Description)}
        leads = {lead for pattern in own for lead in pattern.said.values() if not grammatical.issuperset(lead.split())}
        endings = {word for pattern in own for word in pattern.verb.split()[1:] if word not in grammatical}
        return Vocabulary(
            frozenset((*nouns, *domain.measures)),
            frozenset(domain.state_words),
            frozenset(verbs),
            frozenset(
                (*(lead for lead in leads if usual(lead) not in listed("locating prepositions")), *domain.relations)
            ),
            frozenset(endings),
            frozenset(word for method, pattern in given for word in _before_texts(method, pattern)),
        )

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

    def waits(self, task: Task, situation: Situation) -> bool:
        """Whether a task is a bare "wait", and not a skill that was taught as "rest" or "sleep"."""
        return is_waiting(task) and all(call.lacks for call in self.calls(task, situation))

    def meaning_of(self, verb: str) -> str:
        for _ in self._synonyms:
            if verb not in self._taught:
                verb = self._synonyms.get(verb, verb)
        return verb

    def restated(self, command: Command, situation: Situation) -> Command | None:
        """The command that this one comes to, if its form is not what it means.

        "Shake it for a minute" is no loop where the action takes a time. A spot is no thing, so no action takes one.
        """
        match command:
            case Task(verb, Words() | Description() as message, (Role("to", Pronoun("me")),)) if (
                SPEAKER not in situation.scene.things and self._tells(verb)
            ):
                return Task("say", message)  # There is nowhere to go for it.
            case Repeat(Task() as task, None, float() | int() as seconds, None, None, None) if not is_waiting(task):
                timed = replace(task, roles=(*task.roles, Role("for", Quantity(seconds, "second"))))
                calls = [call for call in self.calls(timed, situation) if "for" in call.pattern.fillers]
                is_taken = self.is_taught(task.verb) and all(is_fallback(call.method) for call in calls)
                return timed if calls and not is_taken else None
            case Task(_, Description(limit=int(times)) as thing) if times > 1 and self.is_taught(command.verb):
                once = replace(command, object=replace(thing, limit="any", count=None))
                named = [call for call in self.calls(once, situation) if isinstance(call.method, Skill)]
                if named and not isinstance(named[0].pattern.fillers.get(OBJECT, ""), str):
                    taught = (call.method for call in self.calls(command, situation))
                    return None if any(isinstance(each, Skill) for each in taught) else Repeat(once, times)
            case Task(verb, thing, (Role(_, Spot() as spot),)) if thing:
                return Achieve(InRange("distance", (thing, spot), None, _AT_THE_SPOT)) if self.puts(verb) else None
            case Task(verb, thing, ()) if thing and not self.has_verb(verb) and self._can_make(participle(verb)):
                return Achieve(Holds(participle(verb), (thing,)))
            case Task() as task if (legs := as_legs(task)) and not self.is_taught(task.verb):
                steps = (self.calls(step, situation) for step in legs.steps if isinstance(step, Task))
                return legs if all(steps) else None
        return None

    def _can_make(self, word: str) -> bool:
        """Whether an action brings about the state that a word names, so that "paint it" can be planned."""
        name, true = self.domain.state_words.get(word, ("", False))
        return true and any(held.relation == name for each in self.primitives for held in find(each.effects, Holds))

    def calls(self, task: Task, situation: Situation, without: Iterable[Skill] = ()) -> list[MethodMatch]:
        """The methods that fit the task's wording best: taught ones if there are any, and whole before partial."""
        if motion_name(task) is not None:
            return []
        found = self._unsigned_calls(task, situation, {key(skill) for skill in without})
        if found and not is_everyday(found[0].method) and not found[0].lacks:
            return found
        signed = self._signed_calls(task, situation, only_plain=any(not _is_facing(each.method) for each in found))
        if signed and not signed[0].lacks and not signed[0].terms and _is_its_own_verb(task, signed[0].method):
            return signed  # "Turn to the left" names no part of the room.
        return self._placed_calls(task, situation) or signed or found

    def _placed_calls(self, task: Task, situation: Situation) -> list[MethodMatch]:
        """Of the tasks that take a region."""
        placed = with_region(task, situation)
        found = self._calls(self._tidied(placed), situation, set()) if placed else []
        return [call for call in found if find(tuple(call.values.values()), Region)]

    def _signed_calls(self, task: Task, situation: Situation, *, only_plain: bool) -> list[MethodMatch]:
        """Of the actions with `steering`. "Turn the key" and a bare "go" say too little to call one."""
        task, found = replace(task, verb=self.meaning_of(task.verb)), list[MethodMatch]()
        verb = task.verb.split()[0]
        for action, index in self._signed.items():
            if (verb not in index and task.verb not in index) or (course := course_of(task, action)) is None:
                continue
            for head, named in views(self._tidied(course.rest), True):
                for _, pattern in index.get(head, ()):
                    if match := matched(pattern, action.values, named, situation):
                        is_hinted = not only_plain and (course.sign or _is_its_own_verb(task, action))
                        match = steered(match, course, action, pattern)
                        has_its_things = all(name in match.terms for name in action.things)
                        if has_its_things and (match.values or course.is_plain or is_hinted):
                            found.append(
                                MethodMatch(action, pattern, match.terms, match.values, match.lacks, course.sign)
                            )
        return sorted(found, key=lambda call: (len(call.lacks), is_everyday(call.method)))[:1]

    def _unsigned_calls(self, task: Task, situation: Situation, left_out: set[str]) -> list[MethodMatch]:
        directed = _with_direction(task) if task.verb.split()[0] in self._steered else None
        if directed and (found := self._calls(self._tidied(directed), situation, left_out)):
            return found
        task = self._tidied(task)
        found = self._calls(task, situation, left_out)
        is_unfit = bool(found) and all(gives_way(call.method, call.terms, situation) for call in found)
        if found and is_fallback(found[0].method) and (is_unfit or self._is_folded(task, found[0])):
            found = [call for call in found if not is_out_of_place(call.method, call.terms, situation)]
            is_settled = False
        else:
            is_settled = bool(found and not (found[0].lacks and is_everyday(found[0].method)))
        is_settled |= self.is_taught(task.verb)
        # As a way to put, "pop to the office" lacks a thing. As a way to go, it is whole.
        plainer = None if is_settled else literally(task, situation)
        return (plainer and self._calls(plainer, situation, left_out)) or found

    def _is_folded(self, task: Task, call: MethodMatch) -> bool:
        return len(arguments(task)) > len(call.pattern.fillers)

    def _calls(self, task: Task, situation: Situation, left_out: set[str]) -> list[MethodMatch]:
        found: list[tuple[tuple[int, ...], MethodMatch]] = []
        for rank, index in enumerate((self._taught, self._given)):
            for head, named in views(task, self.has_verb(task.verb)):
                for method, pattern in index.get(head, ()):
                    if isinstance(method, Skill) and left_out and key(method) in left_out:
                        continue
                    if match := matched(pattern, value_types(method), named, situation):
                        literal = sum(not isinstance(filler, str) for filler in pattern.fillers.values())
                        misfit = _is_of_other_kinds(method, match.terms, situation)
                        # "Add milk to the cup" is a user's own action that lacks its amount, before it is a put.
                        is_own = not is_everyday(method)
                        is_told = (
                            is_own
                            and literal
                            and all(pattern.fillers[key] in value_types(method) for key in match.lacks)
                        )
                        lacking = (
                            bool(match.lacks) and not is_told,
                            not is_told,
                            bool(match.lacks) and not is_own,
                            len(match.lacks),
                        )
                        if any(pattern.fillers[key] == name for key in match.lacks for name in _regions(method)):
                            continue
                        call = MethodMatch(method, pattern, match.terms, match.values, match.lacks)
                        found.append(
                            (
                                (
                                    misfit,
                                    *lacking,
                                    match.folded + _names_things(method, pattern, named, situation),
                                    -literal,
                                    rank,
                                ),
                                call,
                            )
                        )
        if any(not is_everyday(call.method) and not score[0] for score, call in found):
            found = [each for each in found if not is_fallback(each[1].method)]
        best = min((score for score, _ in found), default=None)
        return [call for score, call in found if score == best]

    def _tidied(self, task: Task) -> Task:
        verb = self.meaning_of(task.verb)
        # After "take", "in" says where the thing is, and "into" where it is to go.
        leads = verb in listed("verbs that lead into") and not self.is_taught(verb)
        roles = [Role("to", r.object) if leads and r.prep in ("into", "onto") else usual_role(r) for r in task.roles]
        if _FOR_ME in roles:
            roles.remove(_FOR_ME)
            is_errand = verb in listed("verbs of bringing") and "to" not in (role.prep for role in roles)
            roles += [Role("to", _FOR_ME.object)] if is_errand else []
        if verb in listed("verbs of making") and Role("to", _FOR_ME.object) in roles and self.is_taught(verb):
            taught = (each for _, each in self._taught[head_of(verb)])
            roles = roles if any("to" in each.fillers for each in taught) else [r for r in roles if r.prep != "to"]
        if not self.has_verb(verb):
            # "Tidy" and "tidy up" are one verb.
            verb = next((near for near in (f"{verb} up", verb.removesuffix(" up")) if near in self._taught), verb)
        if roles and not self.has_verb(verb) and self.has_verb(bare := verb.removesuffix(" over")):
            verb = bare  # "Carry it over to the sink."
        if not roles:
            verb = next((f"{verb} {word}" for word in task.manner if self.has_verb(f"{verb} {word}")), verb)
        # "Take it away" is not "take it", so a word that may change the action makes it another verb.
        telling = [word for word in task.manner if _tells_which(word, task) and not verb.endswith(f" {word}")]
        return Task(" ".join((verb, *telling)) if not self.is_taught(verb) else verb, task.object, tuple(roles))


def is_waiting(command: Command) -> bool:
    """Whether a command is a bare "wait", here or there."""
    if not isinstance(command, Task) or command.verb not in listed("verbs of waiting") or command.object:
        return False
    return all(isinstance(role.object, Pronoun) and role.prep == "to" for role in command.roles)


def is_everyday(method: Method) -> bool:
    """Whether a method has the built-in domain's phrases, and is no user's own."""
    primitive = declared(method)
    return primitive is not None and (primitive._fallback or _EVERYDAY.issuperset(primitive.phrases or ("",)))


def value_types(method: Method) -> Mapping[str, str]:
    """The type of each parameter that takes no thing. A skill's is the unit of the amount that it was taught with."""
    if isinstance(method, Skill):
        said = arguments(method.task).items()
        amounts = {name: term.unit or NUMBER for name, term in said if isinstance(term, Quantity)}
        return amounts | dict.fromkeys(method.messages, MESSAGE)
    primitive = declared(method)
    return primitive.values if primitive else {}


def phrased(primitive: Primitive, terms: Mapping[str, Term]) -> Task:
    """The task that a primitive's first phrase makes with these things and values."""
    size, way = unsigned(primitive, terms) if primitive.steering else ({}, ())
    task = worded(next(patterns(primitive)), {**terms, **size})
    return replace(task, manner=(*task.manner, *way))


def _is_its_own_verb(task: Task, method: Method) -> bool:
    """Whether a task has the verb by which the robot itself speaks of a method."""
    return task.verb == next(_patterns(method)).verb


def _before_texts(method: Method, pattern: Pattern) -> Iterator[str]:
    for name, filler in pattern.fillers.items():
        if isinstance(filler, str) and value_types(method).get(filler) == TEXT:
            yield (pattern.said.get(name) or pattern.verb).split()[-1]


def _names_things(method: Method, pattern: Pattern, named: Named, situation: Situation) -> bool:
    """Whether what a method takes for a substance is a thing too: "put the milk in the bowl" may mean the carton."""
    types, said = value_types(method), dict(named)
    keys = (key for key, name in pattern.fillers.items() if isinstance(name, str) and types.get(name) == SUBSTANCE)
    return any(key in said and situation.fitting_things(said[key]) for key in keys)


def _kinds(method: Method) -> Mapping[str, str]:
    return primitive.kinds if (primitive := declared(method)) else {}


def _is_facing(method: Method) -> bool:
    return isinstance(method, GoalTask) and any(each.relation == FACING for each in find(method.goal, Holds))


def _regions(method: Method) -> list[str]:
    return [name for name, type in value_types(method).items() if type == REGION]


def _is_of_other_kinds(method: Method, terms: Mapping[str, Term], situation: Situation) -> bool:
    fitting = ((kind, situation.fitting(terms[name])) for name, kind in _kinds(method).items() if name in terms)
    return any(things and not any(is_a(thing, kind) for thing in things) for kind, things in fitting)


def kind_of_manner(manner: str) -> Literal["idle", "style", "purpose", "way"]:
    """What a manner does to a task. Only a "way" may make it another action, as any that is not listed is taken to."""
    lead, _, rest = manner.partition(" ")
    if manner in listed("idle manners"):
        return "idle"
    if rest and lead in listed("openings of a purpose"):
        return "purpose"
    return "style" if manner in listed("manners of style") or lead in listed("openings of a deadline") else "way"


def _tells_which(manner: str, task: Task) -> bool:
    """A purpose says why and not how, but in "something to sit on" it is all that says which thing."""
    kind = kind_of_manner(manner)
    return kind == "way" or (kind == "purpose" and task.object == Description(ANY_NOUN, (), "any"))


def _with_direction(task: Task) -> Task | None:
    """With the direction that it has as a manner, a particle or a place as a role: "jog it up", "to the left"."""
    directions, (stem, _, particle) = listed("directions"), task.verb.rpartition(" ")
    for word in (word for word in task.manner if word in directions):
        rest = replace(task, manner=tuple(each for each in task.manner if each != word))
        return replace(rest, roles=(*task.roles, Role(DIRECTION, Words(word))))
    for role in task.roles:
        if (
            isinstance(role.object, Description)
            and role.object == Description(role.object.noun)
            and role.object.noun in directions
        ):
            return replace(
                task, roles=(*(r for r in task.roles if r is not role), Role(DIRECTION, Words(role.object.noun)))
            )
    if stem and particle in directions:
        return replace(task, verb=stem, roles=(*task.roles, Role(DIRECTION, Words(particle))))
    return None


def _indexed(methods: Iterable[Method]) -> _Index:
    index: _Index = {}
    for method in methods:
        for pattern in _patterns(method):
            index.setdefault(head_of(pattern.verb), []).append((method, pattern))
    return index


def _bare(filler: Filler) -> Filler:
    return replace(filler, of=None) if isinstance(filler, Quantity) else filler


def _patterns(method: Method) -> Iterator[Pattern]:
    if isinstance(method, Skill):
        named = arguments(method.task).items()
        keys = {name: name if isinstance(term, Quantity) else usual(name) for name, term in named}
        fillers = {keys[name]: name if name in method.parameters else term for name, term in named}
        of = dict([("of", term.of) for _, term in named if isinstance(term, Quantity) and term.of][:1])
        yield Pattern(method.task.verb, {key: _bare(filler) for key, filler in fillers.items()} | of, {})
    elif primitive := declared(method):
        yield from patterns(primitive)
