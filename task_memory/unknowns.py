"""Why the robot cannot tell: what a thing does not report, and which things a description may or may not fit."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal

from showtell.grammar.frames import Condition, Description, Holds, Ref, Term
from showtell.lexicon.forms import plain
from showtell.lexicon.immutable import immutable
from showtell.lexicon.meanings import is_colour, is_kind_of, kinds, opposite
from showtell.lexicon.tables import headed, listed
from showtell.task_memory import ranking
from showtell.task_memory.conditions import built_in_state
from showtell.task_memory.ranking import compares
from showtell.task_memory.scene import SPEAKER, Thing
from showtell.task_memory.situation import Situation


@immutable
class Unknown:
    """A term's thing is `absent` from a whole scene or `unseen` in a partial one, or a condition is `unreported`."""

    reason: Literal["absent", "unseen", "unreported"]
    about: Term | Condition


def reports(word: str, thing: Thing, situation: Situation) -> bool:
    """Whether the scene says of a thing that an adjective holds or that it does not."""
    word = word.removeprefix("not ")
    match built_in_state(word).removeprefix("not "):
        case "powered":
            return thing.powered is not None
        case "open":
            return thing.open is not None or thing.container or "open" in thing.attributes
    is_denied = any(opposite(plain(own), word) for own in thing.attributes)
    if ranking.compares(word) and not is_denied and word not in thing.attributes:
        # "Heavy" is said of a thing only beside others of its kind.
        alike = situation.fitting(Description(thing.kind))
        return 0 < sum(bool(situation.test(word, each)) for each in alike) < len(alike)
    if not (is_denied or situation.test(word, thing)) and _is_left_open(word, thing, situation):
        return False
    if situation.knows_relation(word) or word in situation.domain.state_words or situation.test(word, thing):
        return True
    if is_colour(word):
        return any(map(is_colour, thing.attributes))
    is_a_fact = any(fact[0] == word for fact in situation.scene.facts)
    return is_denied or is_a_fact or situation.has_word(word)


def _is_left_open(word: str, thing: Thing, situation: Situation) -> bool:
    """Whether a thing's lack of a describing word tells nothing.

    Where some things are called clean and others dirty, this one is neither. Nor is a person known not to be cold.
    """
    state, is_so = situation.domain.state_words.get(word, ("", True))
    if not is_so or (not situation.domain.states[state].describes if state else situation.knows_relation(word)):
        return False
    things = situation.scene.things.values()
    opposites = {
        own for each in things for own in (*each.attributes, *situation.states_of(each)) if opposite(own, word)
    }
    marked = [each for each in things if situation.test(word, each)]
    if any(situation.test(own, thing) for own in opposites):
        return False
    is_of_doors = state in {own for own, is_true in situation.domain.state_words.values() if not is_true}
    is_unlikely = thing.open is None if is_of_doors else not thing.movable  # A phone's lock is no door's.
    return bool(marked and opposites) or (is_unlikely and all(each.kind != thing.kind for each in marked))


def is_abstract(term: Term, situation: Situation, *, said_of: bool = False) -> bool:
    """Whether a noun is for what no scene lists, such as a colour or a kind, so that seeing none tells nothing.

    One that is `said_of` a thing must be known as a kind of thing: "is it any good?", "what voltage is it?".
    """
    if not isinstance(term, Description) or situation.fitting(Description(term.noun)):
        return False
    holders = [each for role in term.relations if role.prep == "in" for each in situation.fitting(role.object)]
    if holders and all(each.powered is not None and not each.container for each in holders):
        return True  # Nobody sees the fuel in an engine.
    said_of |= any(role.prep == "is" for role in term.relations)
    is_no_kind = (
        said_of and (term.limit == "the" or "concrete" not in kinds(term.noun)) and term.noun not in situation.nouns
    )
    return is_no_kind or term.noun in listed("nouns for aspects")


def is_owned(noun: str, word: str, situation: Situation) -> bool:
    """Whether these words only say whose a thing is, which no scene shows unless that is its name."""
    return word in listed("possessives") and not situation.has_word(f"{word} {noun}")


def doubtful(term: Term, situation: Situation) -> dict[str, Condition]:
    """The things that may fit a description or not, each with what cannot be told: a "ripe" pear, a "man"."""
    if not isinstance(term, Description):
        return {}
    found: dict[str, Condition] = {}
    fitting = {thing.id for thing in situation.fitting(term)}
    for word in (word for word in term.attributes if not built_in_state(word.removeprefix("not "))):
        # Where some things are said to be red, one with no colour is not among "the red ones".
        if not (situation.has_word(word.removeprefix("not ")) or (fitting and compares(word))):
            rest = replace(term, attributes=tuple(each for each in term.attributes if each != word))
            unsaid = (t for t in situation.fitting(rest) if not reports(word, t, situation) and t.id not in fitting)
            found |= {thing.id: Holds(word, (Ref(thing.id),)) for thing in unsaid}
    for role in (role for role in term.relations if not fitting and _is_an_untold_deed(role.prep, situation)):
        rest = replace(term, relations=tuple(each for each in term.relations if each != role))
        found |= {thing.id: Holds(role.prep, (Ref(thing.id), role.object)) for thing in situation.fitting(rest)}
    if not fitting:
        sorts = {thing.kind for thing in situation.scene.things.values() if not thing.place and thing.id != SPEAKER}
        for kind in sorted(kind for kind in sorts if kind != term.noun and is_kind_of(term.noun, plain(kind))):
            wider = (thing for thing in situation.fitting(replace(term, noun=kind)) if thing.kind == kind)
            narrower = Description(term.noun, (), "any")
            found |= {thing.id: Holds("is", (Ref(thing.id), narrower)) for thing in wider if thing.id != SPEAKER}
    return found


def _is_an_untold_deed(prep: str, situation: Situation) -> bool:
    """Whether a relation is a verb, such as "dripping on", of which the scene says nothing."""
    verb = prep.removeprefix("not ").partition(" ")[0]
    is_told = prep in (*listed("looks of a person"), *headed("stated of a person"), "filled with")
    is_told |= situation.knows_relation(prep) or any(fact[0] == prep for fact in situation.scene.facts)
    return verb.endswith(("ing", "ed")) and not is_told
