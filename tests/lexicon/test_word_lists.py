"""The word lists are named in strings, which no type checker follows."""

import re
from pathlib import Path

from showtell.lexicon.tables import sections
from showtell.lexicon.word_lists import FILE, in_order, word_map

ROOT = Path(__file__).parents[2]
NAMED = re.compile(r"""\b(?:word_set|word_map|in_order|_values)\(\s*"([^"]+)"\s*\)""")


def test_the_code_names_exactly_the_lists_that_there_are():
    folders = ("agent", "demos", "grammar", "lexicon", "task_memory")
    sources = (path.read_text(encoding="utf-8") for folder in folders for path in (ROOT / folder).rglob("*.py"))
    assert {name for source in sources for name in NAMED.findall(source)} == set(sections(FILE))


def test_a_list_takes_in_another_and_may_pair_words():
    assert set(in_order("fetching verbs")) < set(in_order("handing verbs"))
    assert word_map("the other side")["my"] == "your"
