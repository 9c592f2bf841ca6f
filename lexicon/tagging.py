"""Word classes from spaCy's tagger, which can guide the reading of words that the lexicon lacks."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache
from typing import Any

from showtell.lexicon.endings import WordClass
from showtell.lexicon.errors import ShowtellError

MODEL = "en_core_web_sm"
_CLASSES: dict[str, WordClass] = {"NOUN": "noun", "PROPN": "noun", "VERB": "verb", "ADJ": "adjective", "ADV": "adverb"}


@cache
def _pipeline() -> Any:
    try:
        import spacy
    except ImportError as error:
        raise ShowtellError("Tagging needs spaCy. Install it with: pip install '.[spacy]'") from error
    try:
        return spacy.load(MODEL, exclude=["parser", "ner", "lemmatizer", "senter"])
    except OSError as error:
        raise ShowtellError(
            f"Tagging needs spaCy's model. Install it with: python -m spacy download {MODEL}"
        ) from error


def word_classes(tokens: Sequence[str]) -> list[WordClass | None]:
    """The class of each token, or `None` where it is no noun, verb, adjective or adverb."""
    pipeline = _pipeline()
    from spacy.tokens import Doc

    # The model has seen few imperatives, and takes their verbs for nouns unless "please" comes first.
    tagged = pipeline(Doc(pipeline.vocab, words=["please", *tokens]))
    return [_CLASSES.get(token.pos_) for token in tagged[1:]]
