"""Knowledge as a skill file. Each line of English is read back first, so that nothing is lost."""

from __future__ import annotations

import json
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from copy import copy
from dataclasses import replace
from typing import Any, assert_never

from showtell.agent.grounding.rule_resolution import in_plain_words
from showtell.agent.sharing.needs import Dependencies
from showtell.agent.sharing.phrases import FORMAT, HEADING, LISTS, Reader, is_exact, unknown_words, with_antecedents
from showtell.agent.sharing.reading import fact_in, place_in, rule_in, schedule_in, spoken
from showtell.agent.sharing.titles import sort_of, summary, title
from showtell.grammar import english
from showtell.grammar.frames import ANY_NOUN, SAME_NOUN, Command, Condition, Description, Holds, Pronoun, Task, Term
from showtell.grammar.readings import Vocabulary
from showtell.grammar.walking import find, parts
from showtell.lexicon.errors import BadInput
from showtell.lexicon.forms import plain
from showtell.lexicon.words import is_known
from showtell.task_memory.codec import encode
from showtell.task_memory.retelling import Thread
from showtell.task_memory.skills import (
    Assertion,
    Evidence,
    Knowledge,
    Noun,
    PlaceName,
    Rule,
    Schedule,
    Skill,
    Verb,
    key,
)
from showtell.task_memory.wordings import Wording

_ORDER = ("noun", "name", "place", "verb", "word", "wording", "rule", "fact", "skill", "schedule")

_LONGEST_WORD = 100


def written(known: Iterable[Knowledge], needs: Dependencies) -> str:
    """The same knowledge always gives the same text, and a skill's lines do not depend on another's."""
    ordered = sorted(known, key=lambda each: (_ORDER.index(sort_of(each)), key(each)))
    nouns = {each.word: each for each in ordered if isinstance(each, Noun)}
    entries = (
        "\n".join(_rule(each, nouns, needs) if isinstance(each, Rule) else _entry(each, needs)) for each in ordered
    )
    return "\n\n".join((f"{HEADING} {FORMAT}", *entries)) + "\n"


def _rule(rule: Rule, nouns: Mapping[str, Noun], needs: Dependencies) -> list[str]:
    """In its words, unless one of them has been forgotten or redefined since it was given."""
    meant = {ban.task for ban in rule.bans if ban.task}
    if meant <= {*find(in_plain_words(rule.forbidden, nouns), Task)} or meant == {*find(rule.forbidden, Task)}:
        return _entry(replace(rule, bans=()), needs)
    return _exactly("rule:", rule, summary(rule)).split("\n")


def _entry(known: Knowledge, needs: Dependencies) -> list[str]:
    """With the fewest listed words that let the most be said in English."""
    tries: list[tuple[list[str], int, Vocabulary]] = []
    for vocabulary in _vocabularies(known):
        if any(vocabulary == earlier for _, _, earlier in tries):
            continue
        writer = _Writer(Reader(vocabulary))
        tries.append((writer.lines(known), writer.inexpressible, vocabulary))
        if not writer.inexpressible:
            break
    (first, *rest), _, vocabulary = min(tries, key=lambda each: each[1])
    lists = [f"{name}: {', '.join(sorted(words))}" for name in LISTS if (words := getattr(vocabulary, name))]
    if isinstance(known, Skill) and (verbs := sorted({task.verb for task in needs.lacking(known)})):
        lists.append(f"needs: {', '.join(verbs)}")
    return [first, *(f"  {line}" for row in (*lists, *rest) for line in row.split("\n"))]


def _vocabularies(known: Knowledge) -> Iterator[Vocabulary]:
    """None, then the words that the lexicon lacks, then all its words."""
    things = find(known, Description)
    states = (holds.relation for holds in find(known, Holds) if len(holds.terms) == 1)
    adjectives = (word.removeprefix("not ") for thing in things for word in thing.attributes)
    lists = (
        {thing.noun for thing in things} - {ANY_NOUN, SAME_NOUN},
        {word for word in (*adjectives, *states) if "'" not in word and not is_known(word)},
        {task.verb for task in find(known, Task)},
    )
    listable = [{word for word in words if _is_plain(word)} for words in lists]
    yield Vocabulary()
    yield Vocabulary(*(frozenset(filter(unknown_words, words)) for words in listable))
    yield Vocabulary(*map(frozenset, listable))


def _is_plain(word: str) -> bool:
    """Whether the reader would give it back unchanged."""
    return len(word) <= _LONGEST_WORD and word.replace(" ", "").isalnum() and word == plain(word)


class _Writer:
    def __init__(self, reader: Reader) -> None:
        self._reader = reader
        self.inexpressible = 0

    def lines(self, known: Knowledge) -> list[str]:
        lead, reader = sort_of(known), self._reader
        match known:
            case Skill():
                return list(self._skill(known))
            case Noun(word, meaning) if _is_plain(word):
                return [self._line(f"{lead} {word}:", meaning, [english.term(meaning)], reader.thing)]
            case Verb(word, verb) if _is_plain(word) and _is_plain(verb):
                return [f"verb {word}: {verb}"]
            case PlaceName(word, kind, position, heading) if _is_plain(word) and (not kind or _is_plain(kind)):
                text = " ".join((*kind.split(), *(["at", *map(repr, position)] if position else [])))
                text += "" if heading is None else f" facing {heading!r}"
                with suppress(BadInput):
                    if place_in(word, text) == known:
                        return [f"place {word}: {text}".rstrip()]
            case Rule():
                return [self._line("rule:", known, [title(known)], lambda text: rule_in(text, reader))]
            case Schedule():
                return [self._line("schedule:", known, [title(known)], lambda text: schedule_in(text, reader))]
            case Assertion():
                return [self._line("fact:", known, [title(known)], lambda text: fact_in(text, reader))]
            case Wording(said, meaning, is_word):
                return [f"word {said}: {meaning}" if is_word else f"wording: {said} = {meaning}"]
            case Noun() | Verb() | PlaceName():
                pass
            case _:
                assert_never(known)
        return [_exactly(f"{lead}:", known, summary(known))]

    def _skill(self, skill: Skill) -> Iterator[str]:
        yield self._line("skill:", skill.task, [title(skill)], self._reader.task)
        if not skill.body.ordered:
            yield "order: any"
        thread = Thread(skill.task)
        for step in skill.body.steps:
            yield self._spoken("-", step, thread, english.command, self._reader.command)
        if skill.goal:
            yield self._spoken("goal:", skill.goal, thread, english.condition, self._reader.condition)
        yield from map(_evidence, skill.evidence)

    def _spoken(
        self,
        lead: str,
        frame: Command | Condition,
        thread: Thread,
        word: Callable[[Any], str],
        read: Callable[[str], Any],
    ) -> str:
        worded = thread.worded(frame)
        text = word(worded)
        antecedents: dict[str, Term] = {
            part.word: part.refers for part in parts(worded) if isinstance(part, Pronoun) and part.refers
        }
        singly = (with_antecedents(text, {pronoun: term}) for pronoun, term in antecedents.items())
        texts = (text, *singly, with_antecedents(text, antecedents))
        line = self._line(lead, frame, texts, lambda said: spoken(said, read, self._reader, copy(thread)))
        thread.follow(frame)
        return line

    def _line(self, lead: str, frame: object, texts: Iterable[str], read: Callable[[str], object]) -> str:
        tried = list(dict.fromkeys(texts))
        for text in tried:
            with suppress(BadInput):
                if text.isprintable() and text == text.strip() and not is_exact(text) and read(text) == frame:
                    return f"{lead} {text}"
        self.inexpressible += 1
        return _exactly(lead, frame, tried[0])


def _exactly(lead: str, frame: object, comment: str) -> str:
    readable = "".join(letter if letter.isprintable() else " " for letter in comment)
    return f"# {readable}\n{lead} {encode(frame)}"


def _evidence(evidence: Evidence) -> str:
    with suppress(ValueError, RecursionError):
        if _is_plain(evidence.kind) and evidence.json.isprintable() and evidence.json == evidence.json.strip():
            json.loads(evidence.json)
            return f"evidence {evidence.kind}: {evidence.json}"
    return f"evidence: {encode(evidence)}"
