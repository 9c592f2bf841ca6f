"""What each piece of knowledge is called on the command line, and which a name picks out."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from typing import assert_never

from showtell.grammar import english
from showtell.grammar.frames import Command, If, Not
from showtell.lexicon import tables
from showtell.lexicon.errors import ShowtellError
from showtell.lexicon.forms import plain
from showtell.lexicon.hints import hint
from showtell.task_memory.skills import Assertion, Knowledge, Noun, PlaceName, Rule, Schedule, Skill, Verb
from showtell.task_memory.wordings import Wording


def title(known: Knowledge) -> str:
    match known:
        case Skill(task):
            return english.command(task)
        case Noun(word) | Verb(word) | PlaceName(word) | Wording(word):
            return word
        case Rule():
            allowed = (If("if", each.when, each.allowed) if each.when else each.allowed for each in known.permissions)
            return "; allowed: ".join(map(english.command, (as_command(known), *allowed)))
        case Schedule(command):
            return english.command(command)
        case Assertion(condition):
            return english.condition(condition)
        case _:
            assert_never(known)


def as_command(rule: Rule) -> Command:
    never = Not(rule.forbidden, lasting=True)
    return If("if", rule.when, never) if rule.when else never


def sort_of(known: Knowledge) -> str:
    """One of skill, noun, name, verb, word, wording, place, rule, fact and schedule."""
    if isinstance(known, Noun) and known.is_name:
        return "name"
    if isinstance(known, Wording) and known.is_word:
        return "word"
    return {PlaceName: "place", Assertion: "fact"}.get(type(known), type(known).__name__.lower())


def mention(known: Knowledge) -> str:
    return f'the {sort_of(known)} "{title(known)}"'


def summary(known: Knowledge) -> str:
    """One line, for a list."""
    match known:
        case Skill(_, body):
            return f"{title(known)} ({counted(len(body.steps), 'step')})"
        case Noun(word, meaning):
            return f"{word}: {english.term(meaning)}"
        case Verb(word, meant) | Wording(word, meant):
            return f"{word}: {meant}"
        case PlaceName(word, kind, position):
            where = f" at ({', '.join(f'{metres:g}' for metres in position)})" if position else ""
            return f"{word}: the {kind or 'spot'}{where}"
        case _:
            return title(known)


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"


def named(names: Sequence[str], among: Iterable[Knowledge]) -> list[Knowledge]:
    """What the names pick out. They may be the words of one name. A verb alone means each of its variants."""
    titled = [(_gist(title(known)), known) for known in among]

    def fitting(name: str) -> list[Knowledge]:
        gist = _gist(name)
        exact = [known for its, known in titled if its == gist]
        return exact or [known for _, known in titled if isinstance(known, Skill) and _gist(known.task.verb) == gist]

    if whole := fitting(" ".join(names)):
        return whole
    found = [fitting(name) for name in names]
    if not all(found):
        name = names[found.index([])] if any(found) or any(" " in name for name in names) else " ".join(names)
        titles = dict.fromkeys(title(known) for _, known in titled)
        raise ShowtellError(f'Nothing called "{name}" has been taught.{hint(name, titles)}')
    return list(dict.fromkeys(known for each in found for known in each))


def _gist(name: str) -> list[str]:
    return [word for word in plain(name).strip(".?!").split() if word not in tables.listed("left out of titles")]
