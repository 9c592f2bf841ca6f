"""What follows each verb: its frames, particles and prepositions, from VerbNet and WordNet."""

from __future__ import annotations

from functools import lru_cache

from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import Table, headed
from showtell.lexicon.word_lists import word_set

_VERBS = Table("verbs")
_CLASSES = Table("verb_classes")


@immutable
class Usage:
    """How a verb is used.

    A frame names what follows the verb: "none", "np", "np np", "pp", "np pp", "adj", "np adj", "clause", "to", "np to"
    or "ing". `classes` are VerbNet's, without their numbers.
    """

    frames: frozenset[str] = frozenset()
    particles: frozenset[str] = frozenset()
    prepositions: frozenset[str] = frozenset()
    classes: frozenset[str] = frozenset()

    @property
    def needs_goal(self) -> bool:
        """Whether it moves a thing somewhere, so that "on the table" is likelier the verb's than the noun's."""
        return not self.classes.isdisjoint(word_set("classes of placing") | word_set("classes of moving things"))

    @property
    def is_motion(self) -> bool:
        return not self.classes.isdisjoint(word_set("classes of motion"))


@lru_cache(maxsize=2048)
def usage(lemma: str) -> Usage:
    """How a verb is used, with or without its particle. For an unknown verb, all is empty."""
    if " " in lemma:
        return usage(lemma.partition(" ")[0])
    own_frames, particles, class_ids = (_VERBS.get(lemma) or "||").split("|")
    frames, prepositions = set(own_frames.split()), set()
    for class_id in class_ids.split():
        class_frames, class_prepositions = (_CLASSES.get(class_id) or "|").split("|")
        frames.update(class_frames.split())
        prepositions.update(class_prepositions.split())
    return Usage(
        frozenset(frame.replace("_", " ") for frame in frames),
        frozenset((*particles.split(), *(name for name, verbs in headed("particles").items() if lemma in verbs))),
        frozenset(preposition.replace("_", " ") for preposition in prepositions),
        frozenset(class_id.partition("-")[0] for class_id in class_ids.split()),
    )
