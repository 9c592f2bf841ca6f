"""Looking up what has been stated of someone: what they like, how they take their tea, their favourite drink."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from operator import is_

from showtell.grammar.frames import Condition, Description, Holds, Pronoun, Term
from showtell.grammar.terms import antecedent
from showtell.lexicon.forms import american
from showtell.lexicon.word_lists import word_set
from showtell.task_memory.conditions import atom_of
from showtell.task_memory.skills import Assertion

IS, TAKES = "is", "takes"
_Index = dict[str | tuple[str], list[Assertion]]
_latest: list[tuple[Sequence[Assertion], _Index]] = []


def owner_of(term: Term) -> str | None:
    """The "ada" of "Ada's room", and the "me" of "my room"."""
    for word in term.attributes if isinstance(term, Description) else ():
        if word.endswith("'s") or word in ("my", "your"):
            return {"my": "me", "your": "you"}.get(word, word.removesuffix("'s"))
    return None


def subject_of(condition: Condition) -> str:
    """The word under which a statement is looked up. Two that contradict each other have the same."""
    stated = atom_of(condition)
    first = antecedent(stated.terms[0]) if isinstance(stated, Holds) and stated.terms else None
    if isinstance(first, Pronoun):
        return first.word
    return owner_of(first) or first.noun if isinstance(first, Description) else ""


def said_of(subject: str, known: Sequence[Assertion]) -> list[Assertion]:
    return _index(known).get(subject, [])


def with_verb(verb: str, known: Sequence[Assertion]) -> list[Assertion]:
    """Those whose relation begins with this word."""
    return _index(known).get((verb,), [])


def _index(known: Sequence[Assertion]) -> _Index:
    """It is made once for each list of statements, and from the one before if that has only grown."""
    if found := next((each for each in _latest if each[0] is known), None):
        return found[1]
    grown = (each for each in _latest if len(each[0]) <= len(known) and all(map(is_, each[0], known)))
    before, index = max(grown, key=lambda each: len(each[0]), default=((), {}))
    added: _Index = {}
    for each in known[len(before) :]:
        verb = each.condition.relation.partition(" ")[0] if isinstance(each.condition, Holds) else ""
        for word in (subject_of(each.condition), (verb,)):
            added.setdefault(word, []).append(each)
    index = index | {word: [*index.get(word, ()), *more] for word, more in added.items()}
    _latest[:] = [(known, index), *_latest[:3]]
    return index


def value_of(term: Term, known: Sequence[Assertion]) -> Holds | None:
    """The statement of what "Ada's favourite drink", "Ben's tea" or "the door code" is."""
    if not known or not isinstance(term, Description):
        return None
    for each in reversed(said_of(owner_of(term) or term.noun, known)):
        match each.condition:
            case Holds(relation, (first, _)) as stated if relation == IS and _words(first) == _words(term):
                return stated
            case Holds(relation, (_, Description(noun))) as stated if relation == TAKES and noun == term.noun:
                if owner_of(term) and len(term.attributes) == 1:
                    return stated
    return None


def meaning_of(term: Description, known: Sequence[Assertion]) -> Description | None:
    """The description that a stated one stands for."""
    stated = value_of(term, known) if owner_of(term) else None
    if stated is None or not isinstance(value := stated.terms[1], Description) or owner_of(value) not in (None, "me"):
        return None
    if stated.relation == IS and owner_of(value):
        return None
    own = tuple(word for word in value.attributes if word not in word_set("owning pronouns"))
    return replace(value, attributes=own, relations=(*value.relations, *term.relations))


def objects_of(relation: str, subject: str, known: Sequence[Assertion]) -> list[Term]:
    """What someone "likes"."""
    stated = (each.condition for each in said_of(subject, known))
    return [each.terms[1] for each in stated if isinstance(each, Holds) and each.relation == relation]


def _words(term: Term) -> list[str]:
    return american(" ".join((*term.attributes, term.noun))).split() if isinstance(term, Description) else []
