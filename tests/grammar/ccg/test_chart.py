"""The chart and its combinators on small grammars."""

import pytest

from showtell.grammar.ccg.chart import Chart
from showtell.grammar.ccg.entries import Item
from showtell.grammar.ccg.logical_forms import derivation_lines, logical_form
from showtell.grammar.ccg.notation import read_grammar
from showtell.grammar.ccg.signs import Signs

TOY = r"""
atoms: s np n
feature number: sg pl
ann | bob := np[sg]:x { x=name(word=*) }
the := np[?number]:x/n[?number]:x
cat := n[sg]:x { x=cat }
cats := n[pl]:x { x=cat(number=plural) }
sees := (s:e\np[sg]:x)/^np:y { e=see(by=x, of=y) }
feeds := (s:e\np[sg]:x)/^np:y { e=feed(by=x, of=y) }
near := (np:x\np:x)/np:y { x(near=y) } +1
    := (s:e\s:e)/np:y { e(near=y) } +2.5
and := (((s:l/np:x)\(s:e/np:x))/(s:f/np:x)) { l=and(first=e, next=f) }
raise np[?number]:x => s:e/^(s:e\np[?number]:x)
"""


@pytest.fixture
def charts(tmp_path):
    def for_grammar(text):
        (tmp_path / "toy.ccg").write_text(text, encoding="utf-8")
        grammar = read_grammar([tmp_path / "toy.ccg"])
        signs = Signs(grammar.rules)

        def chart(words):
            items = [Item(at, at + 1, e, word, e.cost) for at, word in enumerate(words) for e in grammar.phrases[word,]]
            return Chart(items, len(words), signs)

        return chart

    return for_grammar


def forms(chart, dearest=100):
    return [(found.cost, str(logical_form(found))) for found in chart.derivations("s", dearest)]


def test_features_pass_through_variables(charts):
    chart = charts(TOY)
    assert forms(chart(["the", "cat", "sees", "bob"])) == [(0, "@x1(see ^ <by>x2(cat) ^ <of>x3(name ^ <word>bob))")]
    assert forms(chart(["the", "cats", "sees", "bob"])) == []


def test_raising_and_composition_let_two_clauses_share_an_object(charts):
    chart = charts(TOY)(["ann", "sees", "and", "bob", "feeds", "the", "cat"])
    assert forms(chart) == [
        (
            0,
            "@x1(and ^ <first>x2(see ^ <by>x3(name ^ <word>ann) ^ <of>x4(cat))"
            " ^ <next>x5(feed ^ <by>x6(name ^ <word>bob) ^ <of>x4))",
        )
    ]
    assert sum(line.endswith(">B") for line in derivation_lines(next(chart.derivations("s")))) == 2


def test_each_attachment_comes_once_and_the_cheapest_first(charts):
    chart = charts(TOY)(["ann", "sees", "bob", "near", "ann", "near", "bob"])
    found = forms(chart)
    assert [cost for cost, _ in found] == [2, 2, 3.5, 3.5, 5]
    assert len({form for _, form in found}) == 5
    assert forms(chart, dearest=3.5) == found[:4]


@pytest.mark.parametrize(
    ("left", "right", "made"),
    [
        ("a/^b", "b/^c", {"a/^c"}),
        ("a/b", "b/^c", set()),
        ("a/^b", "b/c", set()),
        ("a/^b", r"b\^c", set()),
        ("a/x b", r"b\.c", {r"a\.c"}),
        ("b/x c", r"a\x b", {"a/x c"}),
        (r"b\x c", r"a\x b", set()),
    ],
)
def test_a_slash_composes_only_as_its_mode_allows(charts, left, right, made):
    chart = charts(f"atoms: a b c\nleft := {left}\nright := {right}")(["left", "right"])
    assert {str(category) for category in chart.categories(0, 2)} == made
