"""Frames in the robot's own voice, with words for the things that they name by id."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import islice
from typing import TypeVar

from showtell.agent.behaviour import labels
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.planning.ground_actions import GroundAction, GroundMethod
from showtell.grammar import english
from showtell.grammar.frames import Achieve, Command, Condition, Description, Holds, Negated, Not, Ref, Region, Term
from showtell.grammar.phrasing import listing
from showtell.grammar.times import duration
from showtell.grammar.walking import rewritten
from showtell.lexicon import tables
from showtell.lexicon.forms import plain
from showtell.task_memory.grids import gridded
from showtell.task_memory.recurrence import seconds_left
from showtell.task_memory.scene import Thing
from showtell.task_memory.skills import Rule, key
from showtell.task_memory.surface_parts import names_cells

_MOST_LISTED = 8

T = TypeVar("T")


class Phrases:
    """The person's "me" is "you" in these, and "you" is "I"."""

    def __init__(self, runtime: Runtime) -> None:
        self.runtime = runtime

    def term(self, term: Term) -> str:
        return english.term(self.worded(term), as_robot=True)

    def thing(self, id: str) -> str:
        return self.term(Ref(id))

    def clause(self, condition: Condition) -> str:
        return english.condition(labels.plainly(self.worded(condition)), as_robot=True)

    def do(self, what: Command | GroundAction | GroundMethod) -> str:
        return english.command(self._command(what), as_robot=True)

    def doing(self, what: Command | GroundAction | GroundMethod) -> str:
        return english.doing(self._command(what), as_robot=True)

    def quoted(self, command: Command) -> str:
        """As the person would say it."""
        return f'"{english.command(self.worded(command))}"'

    def rule(self, rule: Rule) -> str:
        lasting = rule not in self.runtime.passing_rules and self.runtime.memory.get(key(rule)) is not None
        denial = _as_a_state(self.worded(rule.forbidden)) or english.command(self.worded(Not(rule.forbidden, lasting)))
        left = seconds_left(rule.when, self.runtime.calendar.now())
        said = [_if(denial, rule.when) if left is None else for_the_next(denial, left)]
        said += (_if(f"you may {english.command(self.worded(each.allowed))}", each.when) for each in rule.permissions)
        return f'"{", but ".join(said)}"'

    def worded(self, frame: T) -> T:
        """With words for ids, and each proper name as it is written."""
        names, taught = self.runtime.scene.index(_by_proper_name), self.runtime.situation.nouns

        def named(part: object) -> object | None:
            if not isinstance(part, Description):
                return None
            if not part.attributes and names_cells(part) and gridded(self.runtime.scene):
                ends = [role.object for role in part.relations if role.prep == "through"]
                name = " to ".join(each.noun.title() for each in (part, *ends) if isinstance(each, Description))
                rest = tuple(role for role in part.relations if role.prep != "through")
                return Description(name, relations=rewritten(rest, named))
            if part != Description(part.noun, relations=part.relations):
                return None
            if part.relations:
                bare = named(replace(part, relations=()))
                relations = rewritten(part.relations, named) if bare else ()
                return replace(bare, relations=relations) if isinstance(bare, Description) else None
            if part.noun in taught and taught[part.noun].is_name and not isinstance(taught[part.noun].meaning, Region):
                owner, _, noun = part.noun.partition(" ")
                is_owned = owner in tables.listed("possessives")
                return Description(noun, (owner,)) if is_owned else Description(part.noun.title())
            written = (
                name for thing in names.get(part.noun, {}).values() for name in thing.names if name[:1].isupper()
            )
            return next((Description(name) for name in written if plain(name) == part.noun), None)

        return rewritten(self.runtime.in_words(frame), named)

    def _command(self, what: Command | GroundAction | GroundMethod) -> Command:
        return self.worded(labels.as_task(what) if isinstance(what, GroundAction | GroundMethod) else what)


def _as_a_state(forbidden: Command) -> str | None:
    """ "The gate must stay shut", which is plainer than what is not to be brought about."""
    match forbidden:
        case Achieve((Holds() as state) | Negated(Holds() as state) as condition):
            thing, *said = re.split(" (?:is|are) ", english.condition(state), maxsplit=1)
            if said and thing != "there":
                return f"{thing} must {'never be' if state is condition else 'stay'} {said[0]}"
    return None


def for_the_next(words: str, seconds: float) -> str:
    rounded = round(seconds) if seconds < 120 else round(seconds / 60) * 60
    return f"for the next {duration(max(rounded, 1)).removeprefix('one ')}, {words}"


def _if(words: str, when: Condition | None) -> str:
    return f"{words} if {english.condition(when)}" if when else words


def _by_proper_name(thing: Thing) -> list[str]:
    return [plain(name) for name in thing.names if name[:1].isupper()]


def listed(items: Sequence[str], joint: str = "and", most: int = _MOST_LISTED) -> str:
    """ "A, b and c". A long list ends with how many more there are."""
    if len(items) > most + 1:
        items = [*items[:most], f"{len(items) - most} more"]
    return listing(items, joint)


def listed_once(items: Sequence[T], word: Callable[[T], str], most: int) -> str:
    """Likewise, with the same words said once. What comes too late to be said is counted, and not worded."""
    said: dict[str, None] = {}
    for number, item in enumerate(items, 1):
        said[word(item)] = None
        if len(said) > most + 1:
            return listing([*islice(said, most), f"{len(said) - most + len(items) - number} more"], "and")
    return listing([*said], "and")


def numbered(items: Sequence[str]) -> str:
    return items[0] if len(items) == 1 else "; ".join(f"{number}: {item}" for number, item in enumerate(items, 1))


def sentence(text: str) -> str:
    """With a capital, and a full stop unless it has an ending."""
    return f"{text[:1].upper()}{text[1:]}{'' if text.endswith(('.', '?', '!')) else '.'}"
