"""A sentence means the same however it was typed, and a number is read rightly or not at all."""

import pytest

from showtell.grammar.outline import outline
from showtell.grammar.parser import Parser

PARSER = Parser()


def best(text):
    reading = PARSER.parse(text).readings[0]
    return reading.frame, reading.skipped, reading.repairs


@pytest.mark.parametrize(
    ("typed", "plain"),
    [
        *((f"don{mark}t knock", "don't knock") for mark in "’‘ʼ´`′＇"),
        *((f"say {opening}go on{closing} twice", 'say "go on" twice') for opening, closing in ("“”", "„“", "«»", "‘’")),
        *((f"un{hyphen}lock the door", "unlock the door") for hyphen in "-‐‑－"),
        *((f"un{unseen}lock the door", "unlock the door") for unseen in "\u00ad\u200b\u200d\u2060\ufeff\0\x7f"),
        *((f"open{space}the{space}door", "open the door") for space in "\t\u00a0\u2009\u202f\u3000"),
        *((f"knock{stop}wave", "knock. wave") for stop in ("…", "。", "！", "\r\n", "\r", "\u2028")),
        *((f"knock{dash}then wave", "knock, then wave") for dash in ("—", " – ", " ― ", " - ", "，", "、")),
        *((f"move {minus}5 cm", "move -5 cm") for minus in "−–"),
        *((f"open the door {emoji}", "open the door") for emoji in ("🙂", "👍🏽", "❤️", "🙏🙏")),
        ("take the café cup", "take the cafe cup"),
        ("take the cafe\u0301 cup", "take the cafe cup"),
        ("ｋｎｏｃｋ　１２　ｔｉｍｅｓ．", "knock 12 times"),
        ("\ufeff\u202aﬁll the cup\u202c\r\n", "fill the cup"),
        ("knock 1\u200b0 times", "knock 10 times"),
        ("knock ٣ times", "knock 3 times"),
        ("wait 1½ minutes", "wait 90 seconds"),
        ("wait ½ a minute", "wait 30 seconds"),
        ("wait 1/2 a minute", "wait 30 seconds"),
        ("wait 2,5 seconds", "wait 2.5 seconds"),
        ("wait 1,200.5 seconds", "wait 1200.5 seconds"),
        ("go to the spot (1,2,3)", "go to the spot (1, 2, 3)"),
    ],
)
def test_a_sentence_means_the_same_as_its_plain_form(typed, plain):
    assert best(typed) == (best(plain)[0], (), ())


@pytest.mark.parametrize("words", ["ｈé\u00adllo ½…", 'a "big" one', "1e999"])
def test_what_is_to_be_said_stays_as_typed(words):
    assert best(f"\ufeffｓａｙ “{words}” twice")[0].body.object.text == words


@pytest.mark.parametrize("number", ["1e999", "1e3", "10²", "2^3", "2+3", "1:30", "1.2.3", "1/0", "9" * 400])
def test_what_is_no_plain_number_is_named_and_not_guessed_at(number):
    parse = PARSER.parse(f"ring the big bell for {number} seconds")
    assert (parse.readings, parse.unknown) == ((), (number,))


def test_a_distance_keeps_all_its_digits():
    assert outline(best("move 1234567 mm")[0]) == "move(by: #1234567 millimetre)"


@pytest.mark.parametrize(
    ("text", "sign"), [("take the big 🔴 block", "🔴"), ("open the door 🚫", "🚫"), ("if it weighs <5 kg, knock", "<")]
)
def test_a_sign_that_may_matter_is_never_dropped_in_silence(text, sign):
    parse = PARSER.parse(text)
    assert sign in parse.unknown
    assert all(sign in reading.skipped for reading in parse.readings)


@pytest.mark.parametrize("denial", ["ｎｅｖｅｒ", "ne\u00adver", "“never”"])
def test_a_denial_is_never_left_out_however_it_is_typed(denial):
    assert PARSER.parse(f"open the garden gate {denial}").readings == ()
