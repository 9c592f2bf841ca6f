"""Each corpus is read in its own layouts, and a bad record costs only itself."""

import os
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from showtell.agent.evaluation.corpus import TreeOutcome
from showtell.agent.evaluation.huric import read_huric
from showtell.agent.evaluation.scoring import score
from showtell.agent.evaluation.veil import read_veil
from showtell.grammar.frames import And, Description, Pronoun, Role, Task
from showtell.lexicon.errors import BadInput

HEADER = '"Sample ID","Sentence ID","Tree","Parsed","Valid","Sentence"\n'
ROWS = '1,0,1,1,1,"shut the hatch , then wait"\n1,1,0,1,,"oil the café door"\n2,0,0,0,0,"qwerty"\n'


def saved(folder, text, name="corpus", encoding="utf-8"):
    path = folder / name
    path.write_bytes(text.encode(encoding))
    return path


def texts(corpus):
    return [instruction.text for instruction in corpus.instructions]


def hrc(tagged, frames):
    """A file in HuRIC's format. `frames` are (name, the verb's token, {role: tokens})."""
    tokens = [token.split("/") for token in tagged.split()]

    def refs(ids):
        return "".join(f'<token id="{id}"/>' for id in ids)

    def frame(name, verb, roles):
        elements = "".join(f'<frameElement type="{role}">{refs(ids)}</frameElement>' for role, ids in roles.items())
        return f'<frame name="{name}"><lexicalUnit>{refs([verb])}</lexicalUnit>{elements}</frame>'

    listed = "".join(f'<token id="{n}" lemma="{w}" pos="{tag}" surface="{w}"/>' for n, (w, tag) in enumerate(tokens, 1))
    return (
        f"<huricExample><commands><command><sentence>{' '.join(word for word, _ in tokens)}</sentence>"
        f"<tokens>{listed}</tokens><frames>{''.join(frame(*each) for each in frames)}</frames>"
        "</command></commands></huricExample>"
    )


def test_linguas_rows_keep_their_marks(tmp_path):
    corpus = read_veil(saved(tmp_path, HEADER + ROWS))
    assert [(each.id, each.valid, each.lingua) for each in corpus.instructions] == [
        ("1-0", True, TreeOutcome.TREE),
        ("1-1", True, TreeOutcome.PARSE_ONLY),
        ("2-0", False, TreeOutcome.FAILURE),
    ]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ((HEADER + ROWS).replace("\n", "\r\n"), "utf-8-sig"),
        (HEADER + ROWS, "utf-16"),
        (HEADER + ROWS, "cp1252"),
        ("\n,,,,,\n" * 20 + HEADER + ROWS + "\x1a", "utf-16-le"),
        ("My results\n\n" + HEADER + "\n" + ROWS + ",,,,,\n", "utf-8"),
        ((HEADER + ROWS).replace(",", ";").replace(" ; ", " , "), "utf-8"),
    ],
)
def test_rows_as_a_spreadsheet_saves_them(tmp_path, text, encoding):
    corpus = read_veil(saved(tmp_path, text, encoding=encoding))
    assert (texts(corpus), corpus.problems) == (["shut the hatch , then wait", "oil the café door", "qwerty"], [])


@pytest.mark.parametrize(
    ("row", "fault"),
    [
        ('9,0,1,1,1,"never closed', "quotation"),
        ("9,0,1", "3 cells"),
        ("9,0,1,1,7,wait", "Valid"),
        ("9,0,1,1,1,", "no sen"),
    ],
)
def test_a_bad_row_is_reported_and_the_rest_are_read(tmp_path, row, fault):
    corpus = read_veil(saved(tmp_path, f"{HEADER}{row}\n{ROWS}"))
    (problem,) = corpus.problems
    assert len(corpus.instructions) == 3 and problem.startswith("line 2") and fault in problem


def test_the_native_release_is_read_from_its_old_text(tmp_path):
    old = "<span>Old text : Lift lid2 by 2.5 cm. Wait!\n42</span>"
    corpus = read_veil(saved(tmp_path, f"<root><point><sentence>Lift | li<br/>{old}</sentence></point></root>"))
    assert [(each.text, each.valid) for each in corpus.instructions] == [
        ("lift lid by 2.5 cm", True),
        ("wait", True),
        ("42", False),
    ]


def test_a_broken_point_costs_no_other(tmp_path):
    points = ["<text>salt & pepper</text>", "<text>Shut it  | and wait | .</text>", "<other/>"]
    xml = "<root>\n" + "".join(f"<point>{point}</point>\n" for point in points) + "<point><text>Cut sh"
    saved(tmp_path, xml, "data.xml")
    corpus = read_veil(tmp_path)
    assert texts(corpus) == ["shut it and wait"]
    assert [problem.partition(":")[0] for problem in corpus.problems] == [
        "point 1 (line 2)",
        "point 3 (line 4)",
        "point 4 (line 5)",
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "empty"),
        ("<html/>", "no <point>"),
        ("a,b\n1,2\n", "Sentence"),
        (HEADER, "no VEIL"),
        ("Sentense,Valid\nwait,1\n", 'Is "sentense" meant'),
        ("Sentence,sentence\nwait,go\n", "two columns"),
        ("PK\3\4\x14\0\0\0\x08\0", "not a text"),
    ],
)
def test_what_is_not_veil_is_refused(tmp_path, text, cause):
    with pytest.raises(BadInput, match=cause):
        read_veil(saved(tmp_path, text))


@pytest.mark.parametrize("read", [read_veil, read_huric])
def test_a_missing_corpus_is_named(tmp_path, read):
    for path in (tmp_path / "nowhere", tmp_path):
        with pytest.raises(BadInput, match=path.name):
            read(path)


def test_a_misspelt_column_is_named(tmp_path):
    corpus = read_veil(saved(tmp_path, HEADER.replace("Valid", "Vaild") + ROWS))
    assert corpus.problems == ['line 1: the column "vaild" is not read. Did you mean "Valid"?']


def test_what_is_neither_unicode_nor_windows_1252_is_refused_at_its_line(tmp_path):
    (path := tmp_path / "corpus").write_bytes(b"Sentence\nwait\n" + "開けて、待って".encode("shift_jis"))
    with pytest.raises(BadInput, match=r":3: .*Save the file as UTF-8"):
        read_veil(path)


def test_a_point_in_a_comment_is_not_read(tmp_path):
    xml = "<root><!-- <point><text>go</text></point>\n--><point><text>wait</text></point><point/></root>"
    corpus = read_veil(saved(tmp_path, xml))
    assert (texts(corpus), corpus.problems[0][:16]) == (["wait"], "point 2 (line 2)")


@pytest.mark.parametrize("record", ["wait\n", '","\n', "<point><text>a. b</text></point>", "<point>"])
def test_a_corpus_of_too_many_records_is_refused(tmp_path, monkeypatch, record):
    monkeypatch.setattr("showtell.agent.evaluation.corpus.MOST_RECORDS", 50)
    with pytest.raises(BadInput, match="limit of 50 instructions"):
        read_veil(saved(tmp_path, ("" if record[0] == "<" else "Sentence\n") + record * 200))


WAIT = hrc("wait/VB", [("Waiting", 1, {})])
SPOILT = {
    "declares an XML entity": f'<!DOCTYPE a [<!ENTITY b "wait">]>{WAIT}',
    "nested over 30 deep": WAIT.replace("<frames>", "<frames>" + "<frame>" * 40 + "</frame>" * 40),
    "must be a whole number": WAIT.replace('id="1"', f'id="{"9" * 5000}"'),
    "the same id": WAIT.replace("</tokens>", '<token id="1" surface="go"/></tokens>'),
    "no <lexicalUnit>": WAIT.replace("lexicalUnit", "LexicalUnit"),
}


@pytest.mark.parametrize("cause", SPOILT)
def test_an_hrc_file_that_would_be_misread_or_never_end_is_named(tmp_path, cause):
    with pytest.raises(BadInput, match=cause):
        read_huric(saved(tmp_path, SPOILT[cause]))


def test_marked_up_words_are_kept_and_the_files_that_macos_adds_are_not_read(tmp_path):
    saved(tmp_path, WAIT.replace("<sentence>", "<sentence>now <b>please</b> "), "1.HRC")
    saved(tmp_path, "\0\5\26\7\0\2\0\0", "._1.HRC")
    corpus = read_huric(tmp_path)
    assert (texts(corpus), corpus.problems) == (["now please wait"], [])


FETCH = "walk/VB to/TO the/DT shed/NN and/CC bring/VB me/PRP the/DT nails/NNS from/IN the/DT tin/NN"
FETCH_FRAMES = [
    ("Bringing", 6, {"Beneficiary": [7], "Theme": [8, 9], "Source": [10, 11, 12]}),
    ("Motion", 1, {"Goal": [2, 3, 4]}),
]
WALK = Task("walk", roles=(Role("to", Description("shed")),))
TO_ME, FROM_TIN = Role("to", Pronoun("me")), Role("from", Description("tin"))
BRING = Task("bring", Description("nail"), (TO_ME, FROM_TIN))


def test_a_bad_hrc_file_costs_no_other(tmp_path):
    saved(tmp_path, hrc("do/VB n't/RB wait/VB", []), "1.hrc")
    saved(tmp_path, "<huricExample>", "2.hrc")
    saved(tmp_path, hrc("wait/VB", [("Motion", 5, {})]), "3.hrc")
    corpus = read_huric(tmp_path)
    assert texts(corpus) == ["don't wait"]
    assert [problem[:5] for problem in corpus.problems] == ["2.hrc", "3.hrc"]


@pytest.mark.parametrize(
    ("frame", "right", "arguments"),
    [
        (And((WALK, BRING)), True, (4, 4)),
        (And((WALK, Task("bring", Description("nail", relations=(FROM_TIN,)), (TO_ME,)))), True, (4, 4)),
        (And((WALK, Task("bring", Description("tin"), (TO_ME, FROM_TIN)))), False, (3, 4)),
        (And((Task("walk", Description("shed")), BRING)), False, (3, 4)),
        (And((WALK, BRING, WALK)), False, (4, 5)),
        (And((BRING, WALK)), False, (1, 4)),
        (WALK, False, (1, 1)),
        (None, False, (0, 0)),
    ],
)
def test_a_frame_is_right_only_with_the_labelled_actions_and_things(tmp_path, frame, right, arguments):
    (instruction,) = read_huric(saved(tmp_path, hrc(FETCH, FETCH_FRAMES))).instructions
    scored = score(frame, instruction.labels)
    assert (scored.right, (scored.arguments.right, scored.arguments.found)) == (right, arguments)
    assert (scored.actions.labelled, scored.arguments.labelled) == (2, 4)


SAMPLES = {
    HEADER + ROWS: read_veil,
    "<root><point><sentence>Lift | it<br/><span>Old text : Lift it. Wait</span></sentence></point></root>": read_veil,
    hrc(FETCH, FETCH_FRAMES): read_huric,
}
PIECES = [
    *'" , ; < > & &#0; &#xD800; &amp; &a; <!-- --> <![CDATA[ ]]>'.split(),
    *"<point> </point> <frame> </frame> <token/> -1 1e999".split(),
    *("\n", "\0", "\u2028", "²", "9" * 5000, '<?xml version="1.0" encoding="x"?>', "<!DOCTYPE a SYSTEM 'a.dtd'>", ""),
]
EDITS = st.tuples(st.integers(0, 2000), st.integers(0, 20), st.sampled_from(PIECES) | st.text(max_size=3))


@settings(max_examples=int(os.environ.get("SHOWTELL_EXAMPLES", "300")), deadline=None, derandomize=True, database=None)
@given(st.sampled_from(list(SAMPLES)), st.lists(EDITS, min_size=1, max_size=3), st.sampled_from(["utf-8", "utf-16"]))
def test_a_spoilt_corpus_is_refused_or_gives_instructions_that_can_be_scored(tmp_path_factory, sample, edits, encoding):
    text = sample
    for at, length, piece in edits:
        text = text[: at % len(sample)] + piece + text[at % len(sample) + length :]
    with suppress(BadInput):
        for instruction in SAMPLES[sample](saved(tmp_path_factory.getbasetemp(), text, encoding=encoding)).instructions:
            assert instruction.text or not instruction.valid
            assert score(BRING, instruction.labels or ()).actions.found == 1
