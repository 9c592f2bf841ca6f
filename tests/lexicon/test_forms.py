"""Words are normalised, inflected and taken apart as English has them."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from showtell.lexicon import contractions, forms, tables, verbs, words
from showtell.lexicon.errors import ShowtellError


@pytest.mark.parametrize(
    ("written", "plain"),
    [("Zoë’s mug", "zoes mug"), ("O-ring", "o ring"), ("  CAFÉ   table ", "cafe table"), ("Straße", "strasse")],
)
def test_a_name_has_one_plain_form(written, plain):
    assert forms.plain(written) == plain


def test_other_scripts_are_kept():
    assert forms.plain("お茶のカップ") == "お茶のカップ"


@pytest.mark.parametrize(
    ("one", "several"),
    [
        *(("cup", "cups"), ("box", "boxes"), ("glass", "glasses"), ("knife", "knives"), ("battery", "batteries")),
        *(("cookie", "cookies"), ("tomato", "tomatoes"), ("person", "people"), ("bus", "buses"), ("lens", "lenses")),
        *(("coffee table", "coffee tables"), ("cup of tea", "cups of tea"), ("scissors", "scissors")),
        *(("base", "bases"), ("blorch", "blorches"), ("zorb", "zorbs"), ("o ring", "o rings")),
    ],
)
def test_singular_and_plural(one, several):
    assert (forms.plural(one), forms.singular(several)) == (several, one)
    assert (forms.singular(one), forms.plural(several)) == (one, several)


@pytest.mark.parametrize(
    ("verb", "expected"),
    [
        ("pick up", ("picking up", "picked up", "picked up", "picks up")),
        ("take out", ("taking out", "took out", "taken out", "takes out")),
        ("go", ("going", "went", "gone", "goes")),
        ("put", ("putting", "put", "put", "puts")),
        ("open", ("opening", "opened", "opened", "opens")),
        ("tidy", ("tidying", "tidied", "tidied", "tidies")),
        ("unplug", ("unplugging", "unplugged", "unplugged", "unplugs")),
        ("zub", ("zubbing", "zubbed", "zubbed", "zubs")),
    ],
)
def test_tenses(verb, expected):
    assert tuple(form(verb) for form in (forms.gerund, forms.past, forms.participle, forms.third_person)) == expected


def test_british_spelling_is_known_and_has_an_american_form():
    assert [forms.american(word) for word in ("colour", "grey", "centre", "four")] == [
        "color",
        "gray",
        "center",
        "four",
    ]
    assert words.is_known("colours")


def test_articles_go_by_sound():
    assert [forms.article(noun) for noun in ("egg", "used cup", "hour", "o ring", "cup")] == [
        "an",
        "a",
        "an",
        "an",
        "a",
    ]


def test_a_words_commonest_class_comes_first():
    assert [words.analyses(word)[0].word_class for word in ("cup", "pour", "red")] == ["noun", "verb", "adjective"]
    assert {found.word_class for found in words.analyses("place")} == {"noun", "verb"}
    assert sum(found.share for found in words.analyses("light")) == pytest.approx(1)


def test_an_irregular_verb_takes_no_regular_ending():
    assert "be" not in {found.lemma for found in words.analyses("bed")}
    assert words.analyses("goed") == ()


def test_nouns_of_several_words():
    assert words.analyses("washing machines")[0].lemma == "washing machine"
    assert words.starts_compound("washing")
    assert not words.starts_compound("washing machine")
    assert words.analyses("black box") == ()


def test_an_unknown_words_ending_suggests_its_class():
    assert (words.guesses("zorbing")[0].lemma, words.guesses("zorbing")[0].inflection) == ("zorb", "gerund")
    assert words.guesses("zorbily")[0].word_class == "adverb"
    assert {found.word_class for found in words.guesses("zorb")} == {"noun", "verb", "adjective"}


def test_a_verb_has_its_frames_particles_and_prepositions():
    put = verbs.usage("put")
    assert "np pp" in put.frames and {"away", "down"} <= put.particles and "in" in put.prepositions
    assert put.needs_goal and not verbs.usage("find").needs_goal
    assert verbs.usage("walk").is_motion
    assert verbs.usage("zorb") == verbs.Usage()


@pytest.mark.parametrize(
    ("token", "expanded"),
    [
        *(("don't", "do not"), ("dont", "do not"), ("won’t", "will not"), ("it's", "it is"), ("i'll", "i will")),
        *(("shouldn't've", "should not have"), ("zoe's", "zoe's"), ("its", "its"), ("well", "well")),
    ],
)
def test_contractions(token, expanded):
    assert " ".join(contractions.expand(token)) == expanded


@given(st.text(max_size=20))
def test_no_text_breaks_a_look_up(text):
    assert all(0 < found.share <= 1 for found in words.analyses(text) + words.guesses(text))
    assert isinstance(forms.plural(text) + forms.singular(text) + forms.gerund(text) + forms.plain(text), str)


@pytest.mark.parametrize("path", sorted(tables.DATA.glob("*.tsv")), ids=lambda path: path.name)
def test_a_table_finds_its_lines(path):
    lines = path.read_text(encoding="utf-8").splitlines()
    table = tables.Table(path.stem)
    assert lines == sorted(lines)
    for key, value in (line.split("\t") for line in (*lines[::97], lines[-1])):
        assert table.get(key) == value.rstrip()
    assert table.get("zzzz") is table.get("") is None


def test_a_missing_table_is_named():
    with pytest.raises(ShowtellError, match=r"lost\.tsv"):
        tables.Table("lost").get("cup")
