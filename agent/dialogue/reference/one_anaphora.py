"""What "the blue one", "the other one" and "the door" stand for, given the things that were spoken of."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from showtell.grammar.frames import ANY_NOUN, SAME_NOUN, Description, Group, Pronoun, Ref, Term
from showtell.grammar.walking import find, rewritten
from showtell.lexicon import tables
from showtell.lexicon.numbers import ordinal
from showtell.task_memory import ranking
from showtell.task_memory.situation import GENERAL_NOUNS, Situation
from showtell.task_memory.surface_parts import part_of

_RECENT = 3

T = TypeVar("T")


def with_nouns(clause: T, topics: Sequence[Term], situation: Situation) -> T:
    """Gives "the blue one" the noun before it."""
    nouns = [noun for topic in topics for noun in _nouns(topic, situation)]

    def named(part: object) -> object | None:
        if not isinstance(part, Description):
            return None
        if part.noun == SAME_NOUN and set(part.attributes) & tables.listed("pointing pronouns"):
            return Pronoun("this")
        if item := _of_a_list(part, topics):
            return item
        if whole := _whole_of(part, topics, situation):
            return Pronoun("it", whole)
        if (
            part.noun == SAME_NOUN
            and set(part.attributes) & {"other", "another"}
            and (like := _like(part, topics, situation))
        ):
            part = like
        elif part == Description(SAME_NOUN, (), part.limit) and isinstance(part.limit, int) and not nouns:
            return Pronoun("them")  # "Take two" does not mean any two things.
        elif part.noun == SAME_NOUN:
            # After "the top drawer", "the bottom one" is another drawer.
            kinds = (each if len(situation.fitting(Description(each))) > 1 else each.split()[-1] for each in nouns)
            fitting = (
                noun
                for noun in (*(kinds if part.attributes else ()), *nouns)
                if situation.fitting(replace(part, noun=noun))
            )
            alone = situation.fitting(part) and (part.attributes or part.relations)
            part = replace(part, noun=next(fitting, ANY_NOUN if alone or not nouns else nouns[0]))
        elif part.noun not in GENERAL_NOUNS and not part_of(part, situation):
            nouns.insert(0, part.noun)
        return replace(part, relations=rewritten(part.relations, named))

    return rewritten(clause, named)


def _of_a_list(part: Description, topics: Sequence[Term]) -> Term | None:
    """After "the lamp and the fan", "the second one" is the fan, and after that "the other one" is the lamp."""
    items = next((each.items for each in topics[:_RECENT] if isinstance(each, Group)), ())
    if part.noun != SAME_NOUN or part.limit != "the" or part.relations or len(part.attributes) != 1 or not items:
        return None
    if part.attributes == ("other",):
        others = [each for each in items if each != topics[0]]
        return others[0] if len(others) == 1 else None
    place = ordinal(part.attributes[0])
    return items[place - (place > 0)] if place and place <= len(items) else None


def _whole_of(part: Description, topics: Sequence[Term], situation: Situation) -> Term | None:
    """Where no door is to be seen, "the door" is that of the latest thing spoken of that has one."""
    if part not in map(Description, tables.listed("doors")) or any(
        each.open is not None or each.kind == part.noun for each in situation.fitting(part)
    ):
        return None
    return next((t for t in topics if any(each.open is not None for each in situation.fitting(t))), None)


def _like(other: Description, topics: Sequence[Term], situation: Situation) -> Description | None:
    """After "a red block", "the other one" is the other red block, if there is one."""
    for topic in topics:
        if isinstance(topic, Description) and "other" not in topic.attributes:
            own = tuple(word for word in topic.attributes if not ranking.compares(word))
            for kept in (topic.attributes, own):
                if len(situation.fitting(Description(topic.noun, kept))) > 1:
                    return replace(other, noun=topic.noun, attributes=(*other.attributes, *kept))
            if len(situation.fitting(Description(topic.noun))) > 1:
                return None
    return None


def _nouns(topic: Term, situation: Situation) -> list[str]:
    if isinstance(topic, Ref):
        return [thing.kind.lower() for thing in situation.fitting(topic)]
    return [each.noun for each in find(topic, Description)[:1] if each.noun not in GENERAL_NOUNS]
