"""A user's grammar, however wrong, is loaded, parsed with and exported, or refused with the place of the mistake."""

import re
from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from showtell.grammar.ccg.statements import GrammarError
from showtell.grammar.json_form import parse_json
from showtell.grammar.loading import load_grammar
from showtell.grammar.openccg.export import Word, write_grammar
from showtell.grammar.outline import outline
from showtell.grammar.parser import Parser

TOY = r"""atoms: text c n np num
feature number: sg pl
feature form: base ing
let THING = np[?number]:x
class deed: ring | knock [on]; tap = touch
$deed := c:e/THING { e=task(verb=*, object=x) } +0.5
the := THING/n[?number]:x { x(limit=the) }
$noun := n[sg]:x { x=thing(noun=*) }
$number := num:n { n=number(value=*) }
times := (c:e\c:e)\num:n { e(loop=loop(times=n)) }
and [then] := (c:g\c:a)/c:b { g=and(first=a, next=b) }
stop := text:m { m=signal(kind=stop) }
rule c:e => text:e
"""
TEXTS = ["ring the bell 3 times and then tap the door", "stop"]
PIECES = re.findall(r"\w+|:=|=>|.|\n", TOY)
EDITS = st.tuples(st.integers(0, len(PIECES) - 1), st.integers(0, 2), st.sampled_from([*PIECES, "", "\0", "é", '""']))


def load(folder, text, encoding="utf-8"):
    (folder / "toy.ccg").write_bytes(text.encode(encoding))
    return load_grammar(folder)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_a_grammar_is_read_as_editors_save_it(tmp_path, encoding, line_end):
    parser = Parser(load(tmp_path, TOY.replace("\n", line_end), encoding))
    meaning = outline(parser.parse(TEXTS[0]).readings[0].frame)
    assert meaning == "And(Repeat(ring(the bell), times=3), touch(the door))"


def test_another_encoding_is_named_with_its_place(tmp_path):
    with pytest.raises(GrammarError, match=r"toy\.ccg:14:4: this is not UTF-8"):
        load(tmp_path, TOY + "café := np", "cp1252")


def test_rules_that_go_round_in_a_circle_are_refused_on_loading(tmp_path):
    with pytest.raises(GrammarError, match=r"toy\.ccg:1[34]: this rule leads back"):
        load(tmp_path, TOY + "rule text => c")


@pytest.mark.parametrize(
    ("meaning", "cause"),
    [
        ("m=signal(kind=halt)", "'HALT' is missing or unknown"),
        ("m=not()", "'body' is missing or unknown"),
        ("m=task(verb=knock, loop=loop(times=number(value=many)))", "a value does not fit"),
        ("m=comma(first=m, next=m)", "it is a part of itself"),
    ],
)
def test_a_meaning_that_makes_no_frame_is_refused_with_its_line(tmp_path, meaning, cause):
    parser = Parser(load(tmp_path, TOY + f"halt := text:m {{ {meaning} }}"))
    with pytest.raises(GrammarError, match=rf"toy\.ccg:14: .*{cause}"):
        parser.parse("halt")


@settings(max_examples=300, deadline=None, derandomize=True)
@given(edits=st.lists(EDITS, min_size=1, max_size=2))
def test_a_mutated_grammar_works_or_is_refused_with_a_place(tmp_path_factory, edits):
    folder, pieces = tmp_path_factory.mktemp("toy"), list(PIECES)
    for at, length, new in edits:
        pieces[at : at + length] = [new]
    try:
        grammar = load(folder, "".join(pieces))
    except GrammarError as error:
        assert re.search(r"toy\.ccg:\d+:(\d+: | this rule)", str(error))
        return
    words = [
        Word("_".join(phrase), classes[0][0], classes[0][1] or " ".join(phrase))
        for phrase, classes in grammar.members.items()
    ]
    write_grammar(folder, grammar.classes, words, grammar.rules)
    assert len([ElementTree.parse(path) for path in folder.glob("*.xml")]) == 5
    for text in TEXTS:
        try:
            assert parse_json(Parser(grammar).parse(text))["text"] == text
        except GrammarError as error:
            assert re.search(r"toy\.ccg:\d+", str(error))


def test_a_file_whose_ending_is_in_capitals_is_read(tmp_path):
    (tmp_path / "TOY.CCG").write_text(TOY, encoding="utf-8")
    assert outline(Parser(load_grammar(tmp_path)).parse("tap the door").readings[0].frame) == "touch(the door)"
