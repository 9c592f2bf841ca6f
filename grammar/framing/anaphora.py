"""What "it", "them" and "there" stand for, where the same text says."""

from __future__ import annotations

from typing import NamedTuple

from showtell.grammar.frames import Description, Group, Pronoun, Quantity, Role, Spot, Term
from showtell.grammar.terms import antecedent, is_plural, left_out
from showtell.lexicon.meanings import kinds
from showtell.lexicon.word_lists import word_set


class _Mention(NamedTuple):
    """The things of one task or condition: what it is about, and where that goes or is."""

    verb: str
    object: Term | None
    goal: Term | None
    source: Term | None = None
    in_turn: bool = False
    """Whether "it" has stood for each of several things."""


def _is_a(term: Term | None, *wanted: str) -> bool:
    return isinstance(term, Description) and not kinds(term.noun).isdisjoint(wanted)


def _is_vessel(term: Term | None) -> bool:
    """Whether it is a container that someone would go on to handle, as a bin or a sink is not."""
    if not isinstance(term, Description) or _is_a(term, "device", "furniture"):
        return False
    return _is_a(term, "container") and set(term.noun.split()).isdisjoint(word_set("drains"))


def _is_fixture(mention: _Mention, mentions: int) -> bool:
    """Whether a thing that was opened or switched stays where it is. If nothing else was named, it may well move."""
    if mentions == 1:
        return mention.verb in word_set("opening verbs") and _is_a(mention.object, "device", "furniture")
    return mention.verb not in word_set("opening verbs") or not _is_vessel(mention.object)


def _referable(term: Term | None) -> Term | None:
    """What a later pronoun could stand for, if anything: not "me", or quoted words.

    An unresolved "it" stays, to hide earlier things.
    """
    if isinstance(term, Pronoun):
        return antecedent(term) if term.refers or term.word in word_set("pronouns of things") else None
    return term if isinstance(term, Description | Group | Spot) else None


def _known(term: Term | None) -> Term | None:
    return None if isinstance(term, Pronoun) else term


class Discourse:
    """The things that a text has named so far."""

    def __init__(self) -> None:
        self._mentions: list[_Mention] = []
        self.person: Term | None = None
        """The antecedent of "he" or "she"."""

    def copy(self) -> Discourse:
        copy = Discourse()
        copy._mentions, copy.person = list(self._mentions), self.person
        return copy

    def note(self, verb: str, object: Term | None, roles: tuple[Role, ...] = ()) -> None:
        object = None if verb in word_set("verbs of reporting") else object
        goal = next(
            (_referable(role.object) for role in roles if role.prep not in word_set("prepositions of no goal")), None
        )
        source = next(
            (_referable(role.object) for role in roles if role.prep in word_set("prepositions of source")), None
        )
        # After "dispense 5 ml into the tube", "it" is the tube.
        about = goal or _referable(object.of) or source if isinstance(object, Quantity) else _referable(object)
        if isinstance(about, Description) and about.noun.rpartition(" ")[2] == "content":
            # After "pour its contents away", "it" is still what held them.
            holders = [role.object for role in about.relations if role.prep == "of"]
            about = _referable(holders[0]) if holders else self.acted_on("", verb) or about
        if about or goal:
            in_turn = isinstance(object, Pronoun) and object.word == "it"
            self._mentions.append(_Mention(verb, about, goal, source, in_turn))

    def acted_on(self, word: str, verb: str) -> Term | None:
        """The antecedent of the object of `verb`, or of a condition's subject. `word` is empty if none was said."""
        if not self._mentions:
            return None
        if word == "them":
            return self._several()
        latest = self._mentions[-1]
        is_over = latest.goal or latest.verb in word_set("switching verbs") | word_set("opening verbs")
        if word and latest.verb and is_over and (spared := left_out(latest.object)):
            return spared  # "Put the pegs in the tin except the red one, put it in the jar."
        if verb in word_set("moving verbs"):
            return self._moved()
        if verb in word_set("switching verbs") or verb in word_set("opening verbs"):
            return self._operated(verb)
        # A tap that was turned on along the way is not what is filled or stirred.
        cooks = verb in word_set("cooking verbs")
        apt = (m for m in reversed(self._mentions) if not (cooks and m.verb in word_set("switching verbs")))
        last = next(apt, latest)
        if last.goal and not word and last.verb in word_set("filling verbs") and verb in word_set("topping verbs"):
            return _known(last.goal)
        if last.object is None:
            return _known(next((m.object for m in reversed(self._mentions) if m.object), last.goal))
        # It is the bowl that is full after "pour the nuts into the bowl", and "it" is never "the nuts".
        filled = last.verb in word_set("pouring verbs") and verb in ("", "fill")
        are_many = bool(word) and is_plural(last.object) and not last.in_turn
        return _known(last.goal if _is_vessel(last.goal) and (filled or are_many) else last.object)

    def _moved(self) -> Term | None:
        """What is moved next. A fridge that was opened on the way is not, and a bowl that was just filled is."""
        for mention in reversed(self._mentions):
            fixture = mention.verb in word_set("verbs of fixtures") and not _is_a(mention.object, "food")
            if mention.object is None or (fixture and _is_fixture(mention, len(self._mentions))):
                continue
            loose = (
                mention.verb in word_set("pouring verbs")
                or is_plural(mention.object)
                or _is_a(mention.object, "food", "liquid")
            )
            return _known(
                mention.goal
                if loose and mention.verb in word_set("filling verbs") and _is_vessel(mention.goal)
                else mention.object
            )
        return None

    def _operated(self, verb: str) -> Term | None:
        """What is opened or switched: the thing just spoken of if it can be, else its place, else the last such."""
        switches = verb in word_set("switching verbs")
        alike = word_set("switching verbs" if switches else "opening verbs")
        able = ("device",) if switches else ("container", "device")
        last = self._mentions[-1]
        if last.object is None or last.verb in alike:
            return _known(last.object or last.goal)
        is_able = _is_a(last.object, *able)
        if last.verb not in word_set("getting verbs") and _is_a(last.goal, *able) and not (switches and is_able):
            return _known(last.goal)
        earlier = next((m.object for m in reversed(self._mentions) if m.verb in alike), None)
        if switches and _is_a(last.object, "container", "food") and not is_able:
            return _known(earlier or last.goal or last.object)
        return _known(earlier if earlier and verb != "open" and not is_able else last.object)

    def beside(self, word: str, object: Term | None) -> Term | None:
        """The antecedent of a pronoun after a preposition, which is not the task's own `object`."""
        if word == "there":
            return next((_known(m.goal) for m in reversed(self._mentions) if m.goal), None)
        own = _referable(object)
        for mention in reversed(self._mentions):
            found = [term for term in (mention.object, mention.goal, mention.source) if term and term != own]
            if fitting := [term for term in found if is_plural(term) == (word == "them")] or found:
                holders = [term for term in fitting if _is_a(term, "container", "surface", "furniture")]
                return _known((holders or fitting)[0])
        return None

    def _several(self) -> Term | None:
        singles: list[Term] = []
        sources: dict[Term, Term | None] = {}
        for mention in reversed(self._mentions):
            if isinstance(mention.object, Pronoun):
                return None
            if mention.object and is_plural(mention.object):
                return Group("and", (mention.object, *singles)) if singles else mention.object
            # "The hat off the desk and the hat off the stool" are two.
            is_another = mention.source and mention.object and sources.get(mention.object) not in (None, mention.source)
            if mention.object and (is_another or mention.object not in singles):
                singles.insert(0, mention.object)
                sources[mention.object] = mention.source
        last = self._mentions[-1]
        if len(singles) > 1:
            return Group("and", tuple(singles))
        if last.goal and is_plural(last.goal):
            return _known(last.goal)
        is_a_pair = _is_a(last.object, "device") and _is_a(last.goal, "device")
        # After "put the key in the box", "them" is the key and the box.
        if (
            last.object
            and last.goal
            and (is_a_pair or (last.verb in word_set("moving verbs") and _is_vessel(last.goal)))
        ):
            return Group("and", (last.object, last.goal))
        return _known(last.object)
