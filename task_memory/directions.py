"""The direction that a word, a term or a role names, in its usual spelling."""

from __future__ import annotations

from showtell.grammar.frames import SAME_NOUN, Description, Role, Term, Words
from showtell.lexicon.tables import heads, listed

_USUAL = heads("ways")


def usual_way(word: str) -> str:
    """ "Ahead" is "forward". A word that is no direction stays as it is."""
    return _USUAL.get(word, word)


def way_of(said: Role | Term) -> str | None:
    """The direction in "to your left", "towards the north" and "due east", if that is all that they say."""
    match said:
        case Role(prep, term):
            return way_of(term) if prep in listed("prepositions of a way") else None
        case Words(text):
            return _USUAL.get(text)
        case Description(noun, attributes, "the", ()):
            words = (*attributes, *noun.split())
            way = " ".join(word for word in words if word != SAME_NOUN and word not in listed("words around a way"))
            return _USUAL.get(way)
    return None
