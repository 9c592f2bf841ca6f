import re

import pytest

from showtell.grammar.ccg.entries import Predication
from showtell.grammar.ccg.notation import read_grammar
from showtell.grammar.ccg.signs import Signs
from showtell.grammar.ccg.statements import GrammarError
from showtell.grammar.ccg.wordings import wording

HEAD = "atoms: s np\nfeature number: sg pl\nfeature case: subject object\n"


def read(tmp_path, text):
    path = tmp_path / "toy.ccg"
    path.write_text(HEAD + text, encoding="utf-8")
    return read_grammar([path], ["noun"])


def test_a_pattern_stands_for_all_its_phrases():
    assert [" ".join(phrase) for phrase in wording("(skip | leave) [it] out | '('").phrases()] == [
        *("skip it out", "skip out", "leave it out", "leave out", "(")
    ]


def test_an_entry_has_flat_predications(tmp_path):
    grammar = read(
        tmp_path,
        """
let SUBJECT = np[?number,subject]:x
class seeing: sees | spots; looks at = see
$seeing
    := (s:e\\SUBJECT)/^np:y { e=event(verb=*, by=x, of=part(whole=y, said="so so")) } +0.5  # A comment.
    := s
""",
    )
    entry, other = grammar.classes["seeing"]
    assert grammar.members["looks", "at"] == [("seeing", "see")]
    assert (str(entry.category), entry.indices, entry.cost) == ("(s\\np[subject,?number])/^np", (0, 1, 2), 0.5)
    assert entry.meaning == (
        *(Predication(0, "pred", "event"), Predication(0, "verb", "*"), Predication(0, "by", 1)),
        *(Predication(0, "of", 3), Predication(3, "pred", "part")),
        *(Predication(3, "whole", 2), Predication(3, "said", "so so")),
    )
    assert other.source == "toy.ccg:9"


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ("cat := ►n", "n is not one of the atoms (the nearest is np)"),
        ("cat := s/►np[dual]", "'dual' is not a value of any feature"),
        ("cat := ►np[?gender]", "there is no feature named gender"),
        ("cat := ►np[sg|object]", "values of different features"),
        ("cat := (s/np►", "lacks a closing )"),
        ("cat := s/►", "ends too soon"),
        ("cat := s ►np", "stray np"),
        ("cat := np ►{ x=cat(", "expected CATEGORY { MEANING } +COST"),
        ("cat := np ►+inf", "expected CATEGORY { MEANING } +COST"),
        ("cat := np +999999►" + "9" * 400, "expected CATEGORY { MEANING } +COST"),
        ("cat := np { x=cat(► }", "nothing where a word belongs"),
        ("cat := np { x=cat(size►) }", "the relation size has no value"),
        ("cat := np { x=cat(►pred=y) }", "no relation may be named pred"),
        ("cat := np { ►cat }", "cat where a variable belongs"),
        ("cat := np { x=cat x=►dog }", "two predicates"),
        ("cat  # A comment.\n\n    | dog := np\n    { x=cat ►dog }", "dog where a variable belongs"),
        ("►[cat] := np", "every word of the wording may be left out"),
        ("(cat► := np", "lacks a closing )"),
        ("class pet: cat = feline; dog ►] pup", "stray ]"),
        ("$noun | $►nouns := np", "no class of words named nouns (the nearest is noun)"),
        ("cat := ►THING", "THING has not been defined"),
        ("let LONG = s/np/np\ncat := LONG/LONG/►n", "n is not one of the atoms"),
        ("let BAD = s/np/n\ncat := s/►BAD", "n is not one of the atoms"),
        ("let ►thing = np", "two or more capitals"),
        ("►:= np", "the entry has no words"),
        ("rule ►np", "CATEGORY => CATEGORY"),
        ("rule ►n => s", "n is not one of the atoms"),
        ("feature size: big ►sg", "belongs to another feature"),
        ("►cat is np", "expected WORDS := CATEGORY"),
        ("ca►\0t := np", "control character"),
        ("►" + "[a] " * 40 + "b := np", "more than 10,000 phrases"),
        ("►" + "a " * 40 + ":= np", "more than 30 words"),
        ("(" * 20 + "►" + "(" * 2000 + "cat := np", "20 deep"),
        ("cat := " + "(" * 20 + "►" + "(" * 2000, "20 deep"),
        ("cat := np { x" + "(a=b" * 20 + "►" + "(a=b" * 2000 + " }", "20 deep"),
        ("cat := " + "s/" * 24 + "►" + "s/" * 2000 + "s", "24 atoms"),
        ("let AA = a\n" + "let AA = AA AA\n" * 13 + "let AA = ►AA AA\n" + "let AA = AA AA\n" * 50, "50,000 characters"),
    ],
    ids=lambda text: ascii(text[:30]),
)
def test_a_mistake_is_reported_with_its_line_and_column(tmp_path, lines, cause):
    before = (HEAD + lines).partition("►")[0].split("\n")
    with pytest.raises(GrammarError, match=rf"toy\.ccg:{len(before)}:{len(before[-1]) + 1}: .*{re.escape(cause)}"):
        read(tmp_path, lines.replace("►", ""))


def test_rules_that_go_round_in_a_circle_are_reported(tmp_path):
    grammar = read(tmp_path, "cat := np\nrule np => s\nrule s => np\n")
    with pytest.raises(GrammarError, match=r"toy\.ccg:[56]: this rule leads back"):
        Signs(grammar.rules).of_entry(grammar.phrases["cat",][0])
