"""A slip is repaired to the word that was meant, and never to its opposite."""

import subprocess
import sys

import pytest

from showtell.lexicon.spelling import repairs
from showtell.lexicon.words import homophones


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        *(("teh", "the"), ("tabel", "table"), ("ktichen", "kitchen"), ("refridgerator", "refrigerator")),
        *(("clsoe", "close"), ("unlok", "unlock"), ("thecup", "the cup"), ("microwve", "microwave")),
    ],
)
def test_the_likeliest_repair_comes_first(typed, meant):
    assert repairs(typed)[0] == meant


def test_all_equally_near_words_are_offered_and_the_scenes_first():
    assert {"pick", "pink"} <= set(repairs("pik"))
    assert repairs("pik", frozenset({"pink"}))[0] == "pink"
    assert repairs("zorbb", frozenset({"zorb"})) == ("zorb",)


@pytest.mark.parametrize(
    "word", ["of", "unlock", "unbox", "ulock", "ofn", "cup", "qqqqqqq", "x" * 500, "b52", "zoe", "marco"]
)
def test_what_is_left_alone(word):
    assert repairs(word) == ()


def test_the_scene_cannot_turn_a_word_to_its_opposite():
    assert repairs("unstacked", frozenset({"stacked"})) == ()
    assert repairs("ulock", frozenset({"lock", "clock"})) == ("clock",)


def test_a_word_of_the_scene_is_not_repaired():
    assert repairs("tabel", frozenset({"tabel"})) == ()


def test_the_matcher_is_not_imported_for_known_words():
    code = (
        "import sys; from showtell.lexicon.spelling import repairs; repairs('cup'); "
        "sys.exit('rapidfuzz' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code], check=False).returncode == 0


def test_words_that_sound_alike_know_each_other():
    assert homophones("too") == {"to", "two"}
    assert "draw" in homophones("drawer") and not homophones("hammer")
