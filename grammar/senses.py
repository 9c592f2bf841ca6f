"""The senses of one word in its place: given a vocabulary, and the word before it."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import field
from enum import Enum, auto
from typing import TypeAlias

from showtell.grammar.ccg.wordings import Phrase
from showtell.grammar.readings import Vocabulary
from showtell.grammar.word_classes import COINED_VERB, WordSense
from showtell.lexicon.immutable import unique
from showtell.lexicon.meanings import kinds
from showtell.lexicon.units import is_only_a_unit
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import analyses, is_name

NOUNS = ("noun", "plural", "modifier")
OUT_OF_SCENE = 1.0
"""What a vocabulary's word costs more in a class that the vocabulary does not give it."""
OUT_OF_PLACE = 1.2
"""What a word costs more as a noun or adjective where it is more likely a verb, a unit or a name."""
FIRST_AND_UNKNOWN = 0.7
"""What an unknown word costs less as a verb at the start of a sentence."""
IN_A_LIST = 0.7
"""What an unlikely verb costs more where it may be one more noun of a list."""
TAGGED = 0.7
"""What an unknown word costs less in the class that a tagger gave it."""
_UNLIKELY_VERB = 2.4


VocabularyEntry: TypeAlias = tuple[int, str]
"""The place of its class in `_ENTRY_CLASSES`, and the entry as it is written."""
FormsOf: TypeAlias = Callable[[str, str], Sequence[tuple[Phrase, WordSense]]]

_ENTRY_CLASSES = ("noun", "adjective", "verb", "preposition", "manner")
"""In the order in which a phrase's senses are listed."""


class After(Enum):
    """What stands before a word."""

    NOTHING = auto()
    TO = auto()
    NUMBER = auto()
    LIST_ITEM = auto()
    ARTICLE = auto()
    """Or another word that no verb follows."""
    GRAMMAR_WORD = auto()
    OTHER_WORD = auto()


@unique
class OwnWords:
    """A vocabulary, ready for looking up."""

    vocabulary: Vocabulary = field(default_factory=Vocabulary)
    senses: Mapping[Phrase, list[WordSense]] = field(default_factory=dict)
    sources: Mapping[Phrase, list[VocabularyEntry]] = field(default_factory=dict)
    """The entries that each phrase is a form of."""
    starts: frozenset[Phrase] = frozenset()
    singles: frozenset[str] = frozenset()
    heads: frozenset[str] = frozenset()
    things: frozenset[str] = frozenset()

    @property
    def quoting(self) -> frozenset[str]:
        return self.vocabulary.quoting

    def grown_to(self, vocabulary: Vocabulary, forms_of: FormsOf) -> OwnWords:
        """Those of another vocabulary. If it only has more, as after a lesson, just the new entries are worked out."""
        lists = [(getattr(self.vocabulary, f"{name}s"), getattr(vocabulary, f"{name}s")) for name in _ENTRY_CLASSES]
        if not all(had <= wanted for had, wanted in lists):
            return OwnWords().grown_to(vocabulary, forms_of)
        sources: dict[Phrase, list[VocabularyEntry]] = {}
        for rank, (had, wanted) in enumerate(lists):
            for written in wanted - had:
                for phrase in dict(forms_of(_ENTRY_CLASSES[rank], written)):
                    sources.setdefault(phrase, [*self.sources.get(phrase, ())]).append((rank, written))
        senses = {}
        for phrase, entries in sources.items():
            forms = (form for rank, written in sorted(entries) for form in forms_of(_ENTRY_CLASSES[rank], written))
            senses[phrase] = list(dict.fromkeys(sense for said, sense in forms if said == phrase))
        first = {phrase: found[0].word_class for phrase, found in senses.items()}
        return OwnWords(
            vocabulary,
            {**self.senses, **senses},
            {**self.sources, **sources},
            self.starts.union(phrase[:length] for phrase in senses for length in range(1, len(phrase) + 1)),
            self.singles.union(*senses),
            self.heads.union(phrase[-1] for phrase in senses if first[phrase] in NOUNS),
            self.things.union(*(phrase for phrase in senses if first[phrase] in (*NOUNS, "adjective"))),
        )


def is_verb(sense: WordSense) -> bool:
    """Classes of verbs are named with their form: `verb.base`."""
    return "." in sense.word_class


def is_likely_verb(senses: Sequence[WordSense]) -> bool:
    return any(sense.word_class.endswith(".base") and sense.cost < 2 for sense in senses)


def of_possessive(word: str, owner: str, senses: Sequence[WordSense]) -> list[WordSense]:
    """The senses of "Zoe's". The apostrophe may also be that of "two CD's" or "ten minutes' time"."""
    others = [unless_owner(sense, owner) for sense in senses if sense.word_class in ("plural", "time")]
    return [WordSense("possessive", f"{owner}'" if owner == word else f"{owner}'s", 0.3), *others]


def unless_owner(sense: WordSense, owner: str) -> WordSense:
    """A word with an apostrophe is less likely a plural."""
    return sense._replace(cost=sense.cost + 0.5) if owner else sense


def beside_vocabulary(senses: Sequence[WordSense], given: Sequence[WordSense]) -> list[WordSense]:
    """What is left of a word's senses where a vocabulary has `given` it some of its own."""
    taken = {sense.word_class for sense in given}
    if "skill.base" in taken:
        taken |= {"verb.base", "placing-verb.base", "handling-verb.base"}
    return [
        sense if "-verb." in sense.word_class else sense._replace(cost=min(COINED_VERB, sense.cost + OUT_OF_SCENE))
        for sense in senses
        if sense.word_class not in taken
    ]


def tagged(senses: Sequence[WordSense], tag: str) -> list[WordSense]:
    wanted = NOUNS if tag == "noun" else (tag,)
    return [s._replace(cost=s.cost - TAGGED * (s.word_class.partition(".")[0] in wanted)) for s in senses]


def in_place(word: str, senses: Sequence[WordSense], after: After, unknown: bool, is_thing: bool) -> list[WordSense]:
    """The senses that can stand here, at their costs here. A word that `is_thing` is one of the vocabulary's."""
    verb_like = not is_thing and is_likely_verb(senses)
    if after is After.TO:
        # "To watch" is a purpose, but "to sink" is a place.
        commonest = [analysis.word_class for analysis in analyses(word)[:1]]
        verb_like = verb_like and commonest == ["verb"] and kinds(word).isdisjoint(word_set("kinds of place"))
    elif after is After.LIST_ITEM:
        # "Knock and wave" is two tasks, but "the cup and plate" two things.
        verb_like = verb_like and not kinds(word) and any(s.word_class == "verb.base" and s.cost < 1 for s in senses)
    no_noun = (
        verb_like
        if after in (After.NOTHING, After.TO, After.LIST_ITEM)
        else after is After.NUMBER and _is_unit(word) and not is_thing
    )
    placed = []
    for sense in senses:
        extra = 0.0
        if sense.word_class in NOUNS:
            extra = OUT_OF_PLACE * no_noun
        elif sense.word_class == "adjective":
            extra = OUT_OF_PLACE * (sense.cost > 0.5 and is_name(word))
        elif is_verb(sense):
            # Any word may name a task, but only where the grammar's own words leave room for a verb.
            if after is After.ARTICLE or (sense.cost >= COINED_VERB and after in (After.OTHER_WORD, After.NUMBER)):
                continue
            if sense.cost > _UNLIKELY_VERB and after is After.LIST_ITEM:
                extra = IN_A_LIST
            elif unknown and after is After.NOTHING and sense.word_class == "verb.base":
                extra = -FIRST_AND_UNKNOWN
        placed.append(sense._replace(cost=sense.cost + extra))
    return placed


def _is_unit(word: str) -> bool:
    return word == "times" or is_only_a_unit(word)
