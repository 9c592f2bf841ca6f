"""Which actions, tasks or skills a task's wording calls."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from showtell.agent.grounding.fallbacks import gives_way, is_fallback, is_out_of_place, suits_nothing
from showtell.agent.grounding.idioms import literally
from showtell.agent.grounding.manners import tells_which, with_direction
from showtell.agent.grounding.methods import is_everyday, kinds_taken, patterns_for, value_types
from showtell.agent.grounding.phrase_matching import Named, head_of, matched, views
from showtell.agent.grounding.region_roles import as_legs, with_region
from showtell.agent.grounding.steering import course_of, steered
from showtell.agent.grounding.verb_index import VerbIndex
from showtell.agent.planning.ground_actions import Method
from showtell.demos.motions.naming import motion_name
from showtell.grammar.frames import (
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
from showtell.grammar.walking import find
from showtell.lexicon.forms import participle
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import listed
from showtell.lexicon.units import convert, fits
from showtell.task_memory.bearings import FACING
from showtell.task_memory.conditions import usual_role
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.effects import Value
from showtell.task_memory.phrases import Pattern
from showtell.task_memory.primitives import REGION, SUBSTANCE, Primitive
from showtell.task_memory.scene import SPEAKER
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import OBJECT, Skill, arguments, key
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


class MethodIndex(VerbIndex):
    """All that the robot can be asked for."""

    def waits(self, task: Task, situation: Situation) -> bool:
        """Whether a task is a bare "wait", and not a skill that was taught as "rest" or "sleep"."""
        return is_waiting(task) and all(call.lacks for call in self.calls(task, situation))

    def restated(self, command: Command, situation: Situation) -> Command | None:
        """The command that this one comes to, if its form is not what it means.

        "Shake it for a minute" is no loop where the action takes a time. A spot is no thing, so no action takes one.
        """
        match command:
            case Task(verb, Words() | Description() as message, (Role("to", Pronoun("me")),)) if (
                SPEAKER not in situation.scene.things and self._tells(verb)
            ):
                return Task("say", message)  # There is nowhere to go for it.
            case Task(roles=(Role(_, Quantity(value, unit)),)) if is_timed_wait(command) and fits(unit, "second"):
                return Repeat(replace(command, roles=()), seconds=convert(value, unit, "second"))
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

    def calls_within(self, callers: Sequence[Skill], task: Task, situation: Situation) -> list[MethodMatch]:
        """Inside a skill its own verb means whatever else fits, so a taught "pick up" can use the robot's."""
        others = self.calls(task, situation, callers) if callers else []
        return others if others and not others[0].lacks else self.calls(task, situation)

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
        directed = with_direction(task) if task.verb.split()[0] in self._steered else None
        if directed and (found := self._calls(self._tidied(directed), situation, left_out)):
            return found
        task = self._tidied(task)
        found = [call for call in self._calls(task, situation, left_out) if not _says_too_little(task, call)]
        is_unfit = bool(found) and all(gives_way(call.method, call.terms, situation) for call in found)
        if (
            found
            and is_fallback(found[0].method)
            and (is_unfit or len(arguments(task)) > len(found[0].pattern.fillers))
        ):
            found = [call for call in found if not is_out_of_place(call.method, call.terms, situation)]
            is_settled = False
        else:
            is_settled = bool(found and not (found[0].lacks and is_everyday(found[0].method)))
            is_settled &= not all(suits_nothing(call.method, call.terms, situation) for call in found)
        is_settled |= self.is_taught(task.verb)
        # As a way to put, "pop to the office" lacks a thing. As a way to go, it is whole.
        plainer = None if is_settled else literally(task, situation)
        return (plainer and self._calls(plainer, situation, left_out)) or found

    def _calls(self, task: Task, situation: Situation, left_out: set[str]) -> list[MethodMatch]:
        found: list[tuple[_Rank, MethodMatch]] = []
        for index in (self._taught, self._given):
            for head, named in views(task, self.has_verb(task.verb)):
                for method, pattern in index.get(head, ()):
                    if isinstance(method, Skill) and left_out and key(method) in left_out:
                        continue
                    match = matched(pattern, value_types(method), named, situation)
                    if match and not any(_type_at(key, method, pattern) == REGION for key in match.lacks):
                        call = MethodMatch(method, pattern, match.terms, match.values, match.lacks)
                        found.append((_rank(call, match.folded, named, situation), call))
        own = (call for rank, call in found if not is_everyday(call.method) and not rank.is_of_other_kinds)
        if any(not call.lacks or _is_for_such_things(call, situation) for call in own):
            found = [(rank, call) for rank, call in found if not is_fallback(call.method)]
        best = min((rank for rank, _ in found), default=None)
        return [call for rank, call in found if rank == best]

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
        telling = [word for word in task.manner if tells_which(word, task) and not verb.endswith(f" {word}")]
        return Task(" ".join((verb, *telling)) if not self.is_taught(verb) else verb, task.object, tuple(roles))


def is_timed_wait(command: Command) -> bool:
    """Whether a command is a wait for a time that is no loop's bound, since a skill's heading is to give it."""
    match command:
        case Task(roles=(Role("for", time),)) if is_waiting(replace(command, roles=())):
            is_named = isinstance(time, Description) and time.noun in listed("words for the amount")
            return is_named or isinstance(time, Slot | Quantity)
    return False


def is_waiting(command: Command) -> bool:
    """Whether a command is a bare "wait", here or there."""
    if not isinstance(command, Task) or command.verb not in listed("verbs of waiting") or command.object:
        return False
    return all(isinstance(role.object, Pronoun) and role.prep == "to" for role in command.roles)


class _Rank(NamedTuple):
    """How badly a call fits a task's wording. The least is the best, and an earlier field outweighs the later ones."""

    is_of_other_kinds: bool
    is_incomplete: bool
    is_unspecific: bool
    is_incomplete_and_everyday: bool
    unsaid: int
    strained: int
    fewer_set_words: int
    is_untaught: bool


def _rank(call: MethodMatch, folded: int, named: Named, situation: Situation) -> _Rank:
    method, pattern, is_own = call.method, call.pattern, not is_everyday(call.method)
    set_words = sum(not isinstance(filler, str) for filler in pattern.fillers.values())
    # "Add milk to the cup" is a user's own action that lacks its amount, before it is a put.
    is_specific = is_own and set_words > 0 and all(_type_at(key, method, pattern) for key in call.lacks)
    # What a method takes for a substance may be a thing too: "put the milk in the bowl" may mean the carton.
    substances = (term for key, term in dict(named).items() if _type_at(key, method, pattern) == SUBSTANCE)
    return _Rank(
        is_of_other_kinds=_is_of_other_kinds(method, call.terms, situation),
        is_incomplete=bool(call.lacks) and not is_specific,
        is_unspecific=not is_specific,
        is_incomplete_and_everyday=bool(call.lacks) and not is_own,
        unsaid=len(call.lacks),
        strained=folded
        + (pattern.verb not in listed("verbs of adding") and any(map(situation.fitting_things, substances))),
        fewer_set_words=-set_words,
        is_untaught=not isinstance(method, Skill),
    )


def _type_at(key: str, method: Method, pattern: Pattern) -> str:
    """The type of the value that a pattern takes under a key, or "" if it takes none there."""
    name = pattern.fillers.get(key)
    return value_types(method).get(name, "") if isinstance(name, str) else ""


def _is_its_own_verb(task: Task, method: Method) -> bool:
    """Whether a task has the verb by which the robot itself speaks of a method."""
    return task.verb == next(patterns_for(method)).verb


def _is_for_such_things(call: MethodMatch, situation: Situation) -> bool:
    """Whether a skill was taught with things like those said: one to wash a car is not for "wash the cup"."""
    taught = arguments(call.method.task) if isinstance(call.method, Skill) else {}
    pairs = ((taught.get(name), situation.fitting(term)) for name, term in call.terms.items())
    return all(
        not things or situation.narrowed(things, Description(kind.noun))
        for kind, things in pairs
        if isinstance(kind, Description)
    )


def _says_too_little(task: Task, call: MethodMatch) -> bool:
    """Only its own verb calls a household action in part: "shake the bottle" is no pouring that lacks a place."""
    is_an_action = isinstance(call.method, Primitive) and is_fallback(call.method)
    return is_an_action and bool(call.lacks) and not _is_its_own_verb(task, call.method)


def _is_facing(method: Method) -> bool:
    return isinstance(method, GoalTask) and any(each.relation == FACING for each in find(method.goal, Holds))


def _is_of_other_kinds(method: Method, terms: Mapping[str, Term], situation: Situation) -> bool:
    fitting = ((kind, situation.fitting(terms[name])) for name, kind in kinds_taken(method).items() if name in terms)
    return any(things and not any(is_a(thing, kind) for thing in things) for kind, things in fitting)
