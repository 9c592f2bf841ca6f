"""Any text gets a parse or a refusal that names the cause, in bounded work and memory."""

import gc
import json
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from showtell.grammar import english
from showtell.grammar.frames import Command, Condition
from showtell.grammar.json_form import parse_json
from showtell.grammar.outline import outline
from showtell.grammar.parser import Parser
from showtell.grammar.readings import Vocabulary
from showtell.grammar.senses import OwnWords
from showtell.grammar.tokens import tokenize
from showtell.grammar.walking import parts
from showtell.lexicon.errors import BadInput

PARSER = Parser()
SENTENCES = [
    line.partition(" => ")[0].split()
    for path in sorted((Path(__file__).parent / "sentences").glob("*.txt"))
    for line in path.read_text(encoding="utf-8").splitlines()
    if " => " in line and not line.startswith("#")
]
PIECES = """
    put the it and , . if is not then that which say to of in 3 -1 2.5 times ( ) " 's never first instead
    you when red jar jars means every minute until no call step are than between cm weighs
    except or up before knocking 0 1e999 ² ½ 1/0 999999999999999 thousand nan inf \0 \ud800 \u0301 😀 “ ”
""".split()
ANY_TEXT = st.text(st.characters(), max_size=30)


@st.composite
def mutated(draw):
    words = list(draw(st.sampled_from(SENTENCES)))
    for _ in range(draw(st.integers(1, 3))):
        at = draw(st.integers(0, len(words)))
        new = draw(st.lists(st.sampled_from(PIECES), max_size=2) | st.sampled_from(SENTENCES))
        words[at : at + draw(st.integers(0, 2))] = new
    return " ".join(words)


def read_every_way(text):
    parse = PARSER.parse(text)
    assert json.loads(json.dumps(parse_json(parse), allow_nan=False)).keys() >= {"text", "frame", "skipped", "unknown"}
    assert parse.readings or parse.trouble or not any(character.isalnum() for character in text)
    for reading in parse.readings:
        assert outline(reading.frame)
        for part in parts(reading.frame):
            if isinstance(part, Command):
                assert english.command(part) and english.doing(part, as_robot=True)
            elif isinstance(part, Condition):
                assert english.condition(part)
    return parse


@settings(max_examples=400, deadline=None, derandomize=True)
@given(ANY_TEXT | st.lists(st.sampled_from(PIECES), max_size=10).map(" ".join) | mutated())
def test_any_text_gets_a_parse_that_can_be_shown(text):
    read_every_way(text)


@settings(max_examples=200, deadline=None, derandomize=True)
@given(ANY_TEXT)
def test_tokens_are_in_order_and_within_the_text(text):
    tokens = tokenize(text, {"um"}, {"say"})
    assert all(token.word and 0 <= token.start < token.end <= len(text) for token in tokens)
    assert [token.start for token in tokens] == sorted(token.start for token in tokens)


@pytest.mark.parametrize(
    "text",
    [
        "knock" + " twice" * 119,
        "(" * 59 + "knock" + ")" * 59,
        "if the lamp is on, " * 23 + "knock",
        "take the cup" + " that is on the box" * 23,
        "take the cup" + " and plate" * 58,
    ],
    ids=["loops", "brackets", "conditions", "relative clauses", "a list"],
)
def test_the_deepest_nesting_that_a_line_can_hold_is_read(text):
    assert read_every_way(text).readings


@pytest.mark.parametrize("text", ["lamp on I", "she said", 'open it " so', "before", "to let", "on we"])
def test_a_line_that_ends_where_a_remark_starts_is_read(text):
    read_every_way(text)


def test_a_chain_of_contractions_is_one_unknown_word():
    assert len(PARSER.parse("do" + "n't" * 600).unknown) == 1


NOUNS = (
    "box",
    "tray",
    "mat",
    "bench",
    "shelf",
    "crate",
    "plate",
    "lid",
    "book",
    "chair",
    "desk",
    "cart",
    "stool",
    "bed",
)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("take the red or blue cup" + "".join(f" on the red or blue {noun}" for noun in NOUNS), "too many choices"),
        ("take the cup" + " and put the box near it under it on it" * 11, "too many choices"),
        ("\ufdfa" * 2000, "words long"),
    ],
    ids=["each 'or' doubles it", "each pronoun doubles it", "a character that stands for four words"],
)
def test_a_short_text_with_a_huge_meaning_is_refused(text, cause):
    with pytest.raises(BadInput, match=cause):
        PARSER.parse(text)


def test_a_text_with_too_many_readings_is_refused_and_the_next_is_read(monkeypatch):
    monkeypatch.setattr("showtell.grammar.ccg.effort.MOST_STEPS", 100_000)
    with pytest.raises(BadInput, match="too many ways"):
        PARSER.parse("light " * 60)
    assert outline(PARSER.parse("light the light").readings[0].frame) == "light(the light)"


def test_vocabularies_that_are_out_of_use_are_freed():
    def alive():
        gc.collect()
        return sum(type(each) is OwnWords for each in gc.get_objects())

    parser, before = Parser(), alive()
    for number in range(60):
        parser.parse("take teh peg", Vocabulary(frozenset({"peg", f"part{number}"})))
    assert alive() - before <= 8


def test_a_clause_cannot_repeat_the_one_that_it_stands_in():
    readings = Parser().parse("the peg lying on the mat that is not").readings
    assert readings
    assert all(outline(each.frame).count("mat") <= 2 for each in readings)
