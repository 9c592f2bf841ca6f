"""Numbers, ordinals and units are read in words and in digits."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from showtell.lexicon.numbers import in_words, numbers_at, ordinal, times


@pytest.mark.parametrize(
    ("text", "value"),
    [
        *(("3", 3), ("2.5", 2.5), ("-0.1", -0.1), ("1/2", 0.5), ("1 1/2", 1.5), ("1,200", 1200), ("-1 1/2", -1.5)),
        *(("twenty five", 25), ("a hundred and ten", 110), ("two thousand three hundred", 2300), ("minus four", -4)),
        *(("two and a half", 2.5), ("half an", 0.5), ("a quarter of an", 0.25), ("three quarters", 0.75)),
        *(("a couple of", 2), ("two dozen", 24), ("half a dozen", 6), ("one point two five", 1.25)),
    ],
)
def test_the_longest_number_comes_first(text, value):
    tokens = ["wait", *text.split(), "hours"]
    assert numbers_at(tokens, 1)[0] == (value, len(tokens) - 1)


@pytest.mark.parametrize("text", ["a cup", "1/0", "nan", "inf", "1e9", "9" * 400, "minus", "point", "1,5", ""])
def test_what_is_no_number(text):
    assert numbers_at(text.split(), 0) == []


@given(st.integers(0, 999))
def test_a_number_in_words_reads_back_as_a_whole_number(number):
    value, _ = numbers_at(in_words(number).split("-"), 0)[0]
    assert value == number and isinstance(value, int)


def test_ordinals_and_times():
    assert [ordinal(word) for word in ("second", "21st", "twelfth", "last", "two")] == [2, 21, 12, -1, None]
    assert [times(word) for word in ("twice", "two")] == [2, None]
