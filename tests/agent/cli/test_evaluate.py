"""`showtell eval` counts honestly, and writes files that are safe to open."""

import csv
import json
from html.parser import HTMLParser
from pathlib import Path

import pytest

from showtell.agent.cli.main import main
from showtell.agent.evaluation.huric import read_huric
from showtell.agent.evaluation.veil import read_veil
from showtell.grammar.frames import Task
from showtell.grammar.parser import Parser
from showtell.grammar.readings import Parse, Reading

SHARED = Path(__file__).parents[4] / "shared" / "data"
MARKUP = 'say "</q><script>alert(1)</script> $figures"'
ROWS = [
    ("put the spanner in the crate and ring the bell", 1, 1),
    ("polish the spanner", 0, 1),
    (MARKUP, 0, ""),
    ("the crate is heavy", 0, 1),
    ("of of the of", 0, 1),
    ("ring the bell " * 50, 0, 1),
    ("=HYPERLINK(1)", 0, 0),
]


@pytest.fixture
def corpus(tmp_path):
    path = tmp_path / "instructions.csv"
    with path.open("w", newline="") as file:
        csv.writer(file).writerows([("Sentence", "Tree", "Valid"), *ROWS, ("cut short",)])
    return path


def evaluated(capsys, *arguments):
    assert main(["eval", *map(str, arguments), "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_each_instruction_has_one_of_three_outcomes(corpus, capsys):
    figures = evaluated(capsys, "veil", corpus)
    names = ("valid", "invalid", "trees", "whole", "need_lessons", "parse_only", "failures")
    assert [figures[name] for name in names] == [6, 1, 3, 3, 1, 1, 2]
    assert figures["lingua"] == {"trees": 1, "parse_only": 0, "failures": 5} and figures["seconds"] > 0
    assert figures["causes"]["read as a statement"] == figures["causes"]["refused by the parser"] == 1


def test_a_tree_that_left_words_out_is_not_whole(corpus, capsys, monkeypatch):
    monkeypatch.setattr(Parser, "parse", lambda _, text, words: Parse(text, (Reading(Task("wait"), skipped=("nor",)),)))
    figures = evaluated(capsys, "veil", corpus)
    assert (figures["trees"], figures["whole"], figures["with_skipped_words"]) == (6, 0, 6)


def test_the_summary_stands_beside_the_papers_figure_and_a_bad_row_is_named(corpus, capsys):
    assert main(["eval", "veil", str(corpus)]) == 0
    out, err = capsys.readouterr()
    assert next(line for line in out.splitlines() if line.startswith("tree")).split()[1:] == [
        "3",
        "50.0%",
        "16.7%",
        "70.3%",
    ]
    assert "polish (1)" in out and "line 9" in err


def test_the_csv_has_a_row_for_each_instruction_and_no_formula(corpus, tmp_path, capsys):
    evaluated(capsys, "veil", corpus, "--csv", tmp_path / "out.csv")
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert [row["outcome"] for row in rows] == ["tree"] * 3 + ["parse only"] + ["failure"] * 2 + ["invalid"]
    assert json.loads(rows[1]["frame"])["verb"] == rows[1]["lessons"] == "polish"
    assert rows[-1]["text"] == "'=HYPERLINK(1)"


@pytest.mark.parametrize("delimiter", ",;")
def test_no_cell_is_a_formula_however_a_spreadsheet_cuts_the_rows(corpus, tmp_path, capsys, delimiter):
    texts = ["=1+1", "wait;=1+1;now", 'say "a"; "@SUM(1)";', "+1;-1;＝1"]
    with corpus.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([("SampleID", "Sentence"), *zip(texts, texts, strict=True)])
    assert evaluated(capsys, "veil", corpus, "--csv", tmp_path / "out.csv")["valid"] == len(texts)
    with (tmp_path / "out.csv").open(encoding="utf-8-sig", newline="") as file:
        cells = [cell for row in csv.reader(file, delimiter=delimiter) for cell in row]
    assert [cell for cell in cells if cell.lstrip(' "').startswith(tuple("=+-@＝"))] == []


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.attributes, self.texts = [], set(), []
        self.feed(html)

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.attributes.update(name for name, _ in attrs)

    def handle_data(self, data):
        self.texts.append(data)


def test_the_report_stands_alone_and_shows_text_as_text(corpus, tmp_path, capsys):
    evaluated(capsys, "veil", corpus, "--html", tmp_path / "out.html")
    page = Page((tmp_path / "out.html").read_text(encoding="utf-8"))
    assert (page.tags.count("details"), page.tags.count("script")) == (6, 1)
    assert MARKUP in page.texts and not page.attributes & {"src", "href"}
    assert any(text.startswith("Sequence") and text.endswith("ring the bell") for text in page.texts)


def test_huric_is_scored_against_its_labels(tmp_path, capsys):
    for name, verb in (("right", "open"), ("wrong", "shut")):
        (tmp_path / f"{name}.hrc").write_text(f"""<huricExample><command><sentence>open it</sentence>
            <tokens><token id="1" lemma="{verb}" pos="VB"/><token id="2" surface="it" pos="PRP"/></tokens>
            <frame name="Closure"><lexicalUnit><token id="1"/></lexicalUnit>
            <frameElement type="Portal"><token id="2"/></frameElement></frame></command></huricExample>""")
    labels = evaluated(capsys, "huric", tmp_path, "--html", tmp_path / "out.html")["labels"]
    assert (labels["labelled"], labels["right"], labels["arguments"]["f1"]) == (2, 1, 0.5)
    assert "not as labelled (1)" in (tmp_path / "out.html").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("name", "cause"), [("instructions.csv", "corpus itself"), ("no/out.csv", "not there"), (".", "folder")]
)
def test_an_output_that_cannot_be_written_is_refused_first(corpus, name, cause, capsys):
    before = corpus.read_bytes()
    assert main(["eval", "veil", str(corpus), "--csv", str(corpus.parent / name)]) == 2
    out, err = capsys.readouterr()
    assert (out, corpus.read_bytes()) == ("", before) and cause in err


@pytest.mark.skipif(not SHARED.is_dir(), reason="the corpora are not here")
def test_the_real_corpora_are_read_whole():
    for name, samples in (("instructions.csv", 456), ("native.xml", 456), ("acl2015/data.xml", 271)):
        corpus = read_veil(SHARED / "veil" / name)
        assert (len({each.id.split("-")[0] for each in corpus.instructions}), corpus.problems) == (samples, [])
    assert sum(each.labels is not None for each in read_huric(SHARED / "huric").instructions) == 328
