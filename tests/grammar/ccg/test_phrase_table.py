from hypothesis import given
from hypothesis import strategies as st

from showtell.grammar.ccg.notation import read_grammar
from showtell.grammar.ccg.phrase_table import PhraseTable
from showtell.grammar.ccg.wordings import wording
from showtell.grammar.loading import english_grammar, load_grammar

WORDS = st.sampled_from("abc")
PARTS = st.recursive(
    WORDS,
    lambda inner: st.builds(str.format, st.sampled_from(("{} {}", "({} | {})", "[{}] {}", "[{} | {}]")), inner, inner),
    max_leaves=5,
)


@given(st.lists(st.builds("{} {} {}".format, PARTS, WORDS, PARTS), max_size=3), st.lists(WORDS, max_size=6))
def test_a_table_has_what_its_wordings_stand_for(patterns, words):
    table, written_out = PhraseTable(), {}
    for number, read in enumerate(map(wording, patterns)):
        table.add(read, lambda number=number: number)
        phrases = list(read.phrases())
        assert (read.size(), read.longest()) == (len(phrases), max(map(len, phrases)))
        read.gather(every := set(), last := set())
        assert (every, last) == (set().union(*phrases), {phrase[-1] for phrase in phrases})
        for phrase in set(phrases):
            written_out.setdefault(phrase, []).append(number)
    assert dict(table) == written_out
    starts = (tuple(words[:length]) for length in range(len(words) + 1))
    assert list(table.prefixes(words)) == [(len(start), written_out[start]) for start in starts if start in written_out]


def test_every_bundled_entry_is_sound_and_the_same_when_read_late():
    def entries(grammar):
        return [(each.source, each.category, each.indices, each.meaning, each.cost) for each in grammar.phrases.added()]

    assert entries(english_grammar()) == entries(load_grammar())


def test_an_entry_that_is_read_late_has_the_abbreviation_of_its_own_line(tmp_path):
    (tmp_path / "toy.ccg").write_text("atoms: s np\nlet IT = np\ncat := IT\nlet IT = s\nrains := IT\n")
    phrases = read_grammar([tmp_path / "toy.ccg"], lazily=True).phrases
    assert [str(phrases[word,][0].category) for word in ("cat", "rains")] == ["np", "s"]
