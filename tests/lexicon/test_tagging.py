"""spaCy's tags come as the lexicon's word classes, and a missing spaCy gets advice."""

import sys

import pytest

from showtell.lexicon import tagging
from showtell.lexicon.errors import ShowtellError


def test_an_imperative_is_tagged():
    pytest.importorskip(tagging.MODEL)
    assert tagging.word_classes(["open", "the", "big", "zorquil"]) == ["verb", None, "adjective", "noun"]


def test_a_missing_spacy_says_what_to_install(monkeypatch):
    tagging._pipeline.cache_clear()
    monkeypatch.setitem(sys.modules, "spacy", None)
    with pytest.raises(ShowtellError, match=r"\.\[spacy\]"):
        tagging.word_classes(["wait"])
