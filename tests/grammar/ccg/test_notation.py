import re

import pytest

from grammar.ccg.entries import Predication
from grammar.ccg.notation import GrammarError, read_grammar
from grammar.ccg.signs import Signs
from grammar.ccg.wordings import wordings

HEAD = "atoms: s np\nfeature number: sg pl\nfeature case: subject object\n"


def read(tmp_path, text):
    path = tmp_path / "toy.ccg"
    path.write_text(HEAD + text, encoding="utf-8")
    return read_grammar([path], ["noun"])


def test_a_pattern_stands_for_all_its_phrases():
    assert [" ".join(phrase) for phrase in wordings("(skip | leave) [it] out | '('")] == [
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
    ("line", "cause"),
    [
        ("cat := n", "n is not one of the atoms"),
        ("cat := np[dual]", "'dual' is not a value of any feature"),
        ("cat := np[?gender]", "there is no feature named gender"),
        ("cat := np[sg|object]", "values of different features"),
        ("cat := (s/np", "lacks a closing )"),
        ("cat := s/", "ends too soon"),
        ("cat := s np", "stray np"),
        ("cat := np { x=cat(", "expected CATEGORY { MEANING } +COST"),
        ("cat := np { x=cat( }", "nothing where a word belongs"),
        ("cat := np { x=cat(size) }", "the relation size has no value"),
        ("cat := np { cat }", "cat where a variable belongs"),
        ("cat := np { x=cat x=dog }", "two predicates"),
        ("[cat] := np", "every word of the wording may be left out"),
        ("(cat := np", "lacks a closing )"),
        ("$animal := np", "no class of words named animal"),
        ("cat := THING", "THING has not been defined"),
        (":= np", "the entry has no words"),
        ("rule np", "CATEGORY => CATEGORY"),
        ("feature size: sg", "belongs to another feature"),
        ("cat is np", "expected WORDS := CATEGORY"),
    ],
)
def test_a_mistake_is_reported_with_its_file_and_line(tmp_path, line, cause):
    with pytest.raises(GrammarError, match=rf"toy\.ccg:5: .*{re.escape(cause)}"):
        read(tmp_path, f"# Line 4.\n{line}\n")


def test_rules_that_go_round_in_a_circle_are_reported(tmp_path):
    grammar = read(tmp_path, "cat := np\nrule np => s\nrule s => np\n")
    with pytest.raises(GrammarError, match=r"toy\.ccg:[56]: this rule leads back"):
        Signs(grammar.rules).of_entry(grammar.phrases["cat",][0])
