"""Things and places in English: the noun phrases of which clauses and commands are made."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TypeAlias, assert_never

from showtell.grammar.frames import (
    ANY_MEASURE,
    ANY_NOUN,
    SAME_NOUN,
    Description,
    Group,
    Pronoun,
    Quantity,
    Ref,
    Region,
    Role,
    Slot,
    Spot,
    Term,
    Words,
)
from showtell.grammar.quantities import amount, bounds_in, digits, length_or_weight
from showtell.grammar.reported_speech import Parties, turned
from showtell.grammar.terms import is_plural
from showtell.lexicon.forms import article, plural, third_person
from showtell.lexicon.immutable import immutable
from showtell.lexicon.numbers import in_words
from showtell.lexicon.tables import listed
from showtell.lexicon.word_lists import word_map, word_set
from showtell.lexicon.words import analyses

Name: TypeAlias = Callable[[Ref | Slot], str]

_DIRECTIONS = (("behind", "in front of"), ("to the left of", "to the right of"), ("above", "below"))


def listing(items: Sequence[str], joint: str) -> str:
    return f"{', '.join(items[:-1])} {joint} {items[-1]}" if len(items) > 1 else "".join(items)


def is_open_ended(term: Term) -> bool:
    """Whether a phrase that followed this one could be taken as a part of it, with no cue that it is not."""
    match term:
        case Description(relations=(*_, last)):
            return isinstance(last.object, Description) and bool(last.object.relations)
        case _:
            return False


def _comes_after(attribute: str) -> bool:
    """Whether it follows the noun: "that is not red", "that is wearing a hat"."""
    first, _, rest = attribute.partition(" ")
    return bool(rest) and (first == "not" or first in listed("looks of a person"))


def _has_clause(term: Term) -> bool:
    if isinstance(term, Description):
        return bool(term.relations) or any(word.startswith("not ") for word in term.attributes)
    if isinstance(term, Quantity):
        return term.of is not None and _has_clause(term.of)
    return isinstance(term, Group | Spot | Region)


def takes_are(term: Term) -> bool:
    """Whether its verb is plural, as with "the scissors", and not with "everything"."""
    if not isinstance(term, Description):
        return is_plural(term)
    everything = (term.noun, term.attributes, term.limit) == (ANY_NOUN, (), "all")
    return not everything and (is_plural(term) or term.noun in listed("plural only"))


@immutable
class Phrasing:
    """A way of speaking. With `spelt_out`, a thing's place is a clause: "the cup that is on the table".

    What is `negative` stands after "not" or "never", where "something" is "anything", and "all the" is "the".
    """

    name: Name | None = None
    as_robot: bool = False
    spelt_out: bool = False
    negative: bool = False

    def term(self, term: Term, *, closed: bool = False) -> str:
        """A noun phrase. One that is `closed` is in brackets if what follows could be taken as a part of it."""
        if closed and _has_clause(term):
            return f"({self.term(term)})"
        match term:
            case Description(noun, (), "the", limits) if noun == ANY_MEASURE and (words := bounds_in(limits)):
                first, _, rest = words.removeprefix("of ").partition(" ")
                return " ".join((word_map("bounds of an amount").get(first, first), rest))
            case Description():
                return " ".join((self._noun_phrase(term), *self._narrowing(term)))
            case Pronoun(word):
                return self._person(word)
            case Group(joint, items):
                return listing([self.term(item, closed=True) for item in items], joint)
            case Words(text, True):
                return turned(text, Parties("", ())) if self.as_robot else text
            case Words(text):
                return f"“{text}”" if '"' in text else f'"{text}"'
            case Spot():
                return self._spot(term)
            case Region("in", anchor) if anchor:
                return self.term(anchor)
            case Region():
                return f"the area {self.region(term)}"
            case Ref() | Slot() if self.name:
                return self.name(term)
            case Ref("me" | "robot" as id):
                return self._person("me" if id == "me" else "you")
            case Ref(word) | Slot(word):
                return f"the {word.replace('_', ' ')}"
            case Quantity(value, unit, of):
                return f"{amount(value, unit)} {self._of(of)}" if of else amount(value, unit)
            case _:
                assert_never(term)

    def role(self, role: Role, *, last: bool = True) -> str:
        """A preposition with its object."""
        if isinstance(role.object, Region) and role.prep in ("at", "to") and role.object.prep != "in":
            return self.region(role.object)
        thing = self.term(role.object, closed=not last)
        match role:
            case Role("with" | "without", Description(noun, (), "the", limits)) if words := bounds_in(limits):
                return f"{role.prep} {article(noun)} {noun} {words}"
            case Role("of", Description(noun, (), limit, ())) if limit == "all" or noun in listed("uncounted"):
                thing = thing.removeprefix("all ").removeprefix("the ")  # A cup of tea, a bag of nails.
        if role.prep == "to" and thing in ("here", "there"):
            return thing
        prep = word_map("prepositions as worded").get(role.prep, role.prep)
        return f"{prep} {thing}"

    def _of(self, stuff: Term) -> str:
        """What an amount is of. That is "water" and not "the water", whatever the noun."""
        bare = isinstance(stuff, Description) and stuff.limit == "the" and not stuff.relations
        return f"of {self.term(stuff).removeprefix('the ')}" if bare else self.role(Role("of", stuff))

    def _person(self, word: str) -> str:
        return word_map("the other side").get(word, word) if self.as_robot else word

    def _noun_phrase(self, thing: Description) -> str:
        owners = [word for word in thing.attributes if word in word_set("possessives") or word.endswith(("'s", "s'"))]
        adjectives = [word for word in thing.attributes if word not in owners and not _comes_after(word)]
        noun, limit = thing.noun, thing.limit
        first, _, rest = noun.partition(" ")
        if rest and first in word_set("possessives"):
            owners, noun = [first], rest
        one, several = " ".join((*adjectives, noun)), " ".join((*adjectives, plural(noun)))
        is_whole_kind = self.negative and several != one  # "Never take all the pegs" would allow taking some.
        if owners:
            owner = " ".join(
                self._person(word) if word in word_set("possessives") else word.capitalize() for word in owners
            )
            if limit == "the":
                return f"{owner} {one}"
            if limit == "all" and is_whole_kind:
                return f"{owner} {several}"
            part = "all" if limit == "all" else f"{'any' if limit == 'any' else in_words(limit)} of"
            return f"{part} {owner} {several}"
        if limit == "the":
            return one if noun[:1].isupper() and not adjectives else f"the {one}"
        if isinstance(thing.count, int) and thing.count == (2 if limit == "all" else limit):
            return f"both {several}" if limit == "all" else f"the {in_words(thing.count)} {several}"
        if limit == "any" and thing.count == "several" and not self.negative:
            return f"some {several}"
        if limit == "all":
            whole = {ANY_NOUN: "everything", SAME_NOUN: "all of them"}
            if noun in whole and not adjectives:
                return whole[noun]
            return f"the {several}" if is_whole_kind or thing.count == "here" else f"all the {several}"
        if limit != "any":
            return f"{'up to ' * (thing.count == 'several')}{in_words(limit)} {one if limit == 1 else several}"
        if adjectives[:1] == ["other"]:
            return f"an{one}"
        if noun == ANY_NOUN and len(adjectives) < 2:
            return " ".join(("anything" if self.negative else "something", *adjectives))
        if noun in listed("plural only") or noun in listed("uncounted"):
            return f"some {one}"
        return "any one" if one == SAME_NOUN else f"{article(one)} {one}"

    def _narrowing(self, thing: Description) -> list[str]:
        """What follows a noun: its relations and the adjectives that are denied of it."""
        that_is = "that are" if takes_are(thing) else "that is"
        phrases = [f"{that_is} {word}" for word in thing.attributes if _comes_after(word)]
        inner = replace(self, spelt_out=False)
        for at, relation in enumerate(thing.relations, 1):
            if verb := _active(relation):
                who = word_map("pronouns as subjects").get(said := inner.term(relation.object), said)
                is_third = who not in ("I", "you") and not takes_are(relation.object)
                phrases.append(f"that {who} {third_person(verb) if is_third else verb}")
                continue
            phrase = inner.role(relation, last=at == len(thing.relations))
            clause = self.spelt_out or phrases or len(thing.relations) > 1 or relation.prep.startswith("not ")
            clause = clause and relation.prep not in word_set("relations with no clause")
            phrases.append(f"{that_is} {phrase}" if clause else phrase)
        return [
            f"and {phrase.removeprefix('that ')}"
            if at and phrase.startswith(that_is) and phrases[at - 1].startswith(that_is)
            else phrase
            for at, phrase in enumerate(phrases)
        ]

    def region(self, region: Region) -> str:
        distance = self.term(region.distance) if region.distance else ""
        way = word_map("regions as worded").get(region.prep, region.prep)
        return " ".join(filter(None, (distance, way, self.term(region.anchor) if region.anchor else "")))

    def _spot(self, spot: Spot) -> str:
        if spot.anchor is None:
            return f"the spot ({', '.join(map(digits, spot.offset))})"
        ways = [
            f"{length_or_weight([abs(metres)], 'distance')} {names[metres < 0]}"
            for metres, names in zip(spot.offset, _DIRECTIONS, strict=True)
            if abs(metres) >= 0.0005
        ]
        anchor = self.term(spot.anchor)
        place = f"the spot {listing(ways, 'and')} {anchor}" if ways else f"the spot (0, 0, 0) from {anchor}"
        return f"{place} along its own axes" if spot.turned else place


def _active(relation: Role) -> str | None:
    """The verb of a clause such as "that you like", which is held as "liking by"."""
    word, _, rest = relation.prep.partition(" ")
    uses = analyses(word) if rest == "by" else ()
    return next((use.lemma for use in uses if use.word_class == "verb" and use.inflection == "gerund"), None)
