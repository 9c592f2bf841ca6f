"""On small grammars, the chart accepts just the sentences that `nltk.ccg` does."""

from itertools import product
from math import inf

import pytest

from showtell.grammar.ccg.chart import Chart
from showtell.grammar.ccg.entries import Item
from showtell.grammar.ccg.notation import read_grammar
from showtell.grammar.ccg.signs import Signs

nltk_chart = pytest.importorskip("nltk.ccg.chart")
nltk_lexicon = pytest.importorskip("nltk.ccg.lexicon")

LONGEST = 4
# NLTK lets s/n stand for the argument s\n, so no grammar here has two such categories.
GRAMMARS = {
    "forward": {"a": ["s/(s/n)"], "b": ["s/p"], "c": ["p/n", "n"], "d": ["n/n"]},
    "backward": {"a": [r"s\(s\n)"], "b": [r"s\p"], "c": [r"p\n", "n"], "d": [r"n\n"]},
    "forward crossed": {"a": ["n"], "b": ["s/p"], "c": [r"p\n"], "d": ["p/p", r"s\s"]},
    "backward crossed": {"a": ["n"], "b": [r"(s\n)/p", "p"], "c": [r"s\s"], "d": [r"(s\n)\(s\n)"]},
}


def ours(words, mode, folder):
    lines = [f"{word} := {category}" for word, categories in words.items() for category in categories]
    text = "\n".join(["atoms: s n p", *lines]).replace("/", f"/{mode}").replace("\\", f"\\{mode}")
    (folder / "small.ccg").write_text(text)
    grammar = read_grammar([folder / "small.ccg"])
    signs = Signs(grammar.rules)

    def accepts(sentence):
        entries = ((at, entry) for at, word in enumerate(sentence) for entry in grammar.phrases[word,])
        return Chart([Item(at, at + 1, entry, "", 0) for at, entry in entries], len(sentence), signs).cost("s") < inf

    return set(filter(accepts, sentences(words)))


def theirs(words, rules):
    lines = [f"{word} => {category.upper()}" for word, categories in words.items() for category in categories]
    parser = nltk_chart.CCGChartParser(nltk_lexicon.fromstring("\n".join([":- S, N, P", *lines])), rules)
    return {sentence for sentence in sentences(words) if any(True for _ in parser.parse(sentence))}


def sentences(words):
    return (sentence for length in range(1, LONGEST + 1) for sentence in product(words, repeat=length))


@pytest.mark.parametrize("words", GRAMMARS.values(), ids=GRAMMARS)
def test_application_and_composition(words, tmp_path):
    applied = theirs(words, nltk_chart.ApplicationRuleSet)
    composed = theirs(words, nltk_chart.ApplicationRuleSet + nltk_chart.CompositionRuleSet)
    assert set() < applied < composed
    assert ours(words, "", tmp_path) == applied
    assert ours(words, ".", tmp_path) == composed
