"""What goes into a parse and what comes out of it."""

from __future__ import annotations

from dataclasses import field

from showtell.grammar.dialogue_acts import Frame
from showtell.lexicon.immutable import immutable


@immutable
class Vocabulary:
    """Words that a scene, a robot and the task memory add to the lexicon. Each may be several words long.

    They are given as written ("Zoë's mug", "o-ring"), and stand in frames as `lexicon.forms.plain` gives them.
    `manners` are words that end a command: the "dry" of "blow it dry". What is quoted after a `quoting` word is text.
    """

    nouns: frozenset[str] = frozenset()
    adjectives: frozenset[str] = frozenset()
    verbs: frozenset[str] = frozenset()
    prepositions: frozenset[str] = frozenset()
    manners: frozenset[str] = frozenset()
    quoting: frozenset[str] = frozenset()


@immutable
class Repair:
    """A word that was taken for another.

    It is `harmless` if it cannot change what is done: "teh", "pleaes", "go too the hall". A repaired noun, verb,
    adjective, number or particle never is.
    """

    typed: str
    taken: str
    harmless: bool = field(default=False, compare=False)


@immutable
class Reading:
    """One meaning of a text. The lower its cost, the likelier it is.

    `skipped` lists the words that it leaves out, other than politeness and fillers. A reading that skips or repairs a
    word might not be what was meant. It is `for_good` if all that it leaves out is "always", "from now on" or the like.
    """

    frame: Frame
    cost: float = 0.0
    skipped: tuple[str, ...] = ()
    repairs: tuple[Repair, ...] = ()
    for_good: bool = False
    is_far_fetched: bool = False
    """Whether its words fit together only by so many unlikely entries that it is more likely chance than sense."""
    has_remarks: bool = field(default=False, compare=False)
    """Whether the text has more than one move, and so may have words that bear on the frame and are not in it."""

    @property
    def is_whole(self) -> bool:
        """Whether no word was left out or guessed at."""
        return not self.skipped and all(repair.harmless for repair in self.repairs)


@immutable
class Parse:
    """The best few readings of a text, cheapest first.

    `unknown` lists its words that are in neither the lexicon nor the vocabulary. Where there is no reading, `trouble`
    is the part of the text at which the parser lost its way.
    """

    text: str
    readings: tuple[Reading, ...]
    unknown: tuple[str, ...] = ()
    trouble: str = ""
