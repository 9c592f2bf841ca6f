"""The study log, the program that counts in it, and refitting on it."""

import json
import runpy
import stat
import sys
from contextlib import ExitStack

import pytest

from showtell.agent.cli import opening
from showtell.agent.cli.main import command_line, main
from showtell.agent.dialogue.selection.weights import read_weights, shipped_weights
from showtell.agent.study.examples import examples
from showtell.agent.study.log import read_runs
from showtell.lexicon.errors import BadInput
from tests.manual import ROOT

RAMBLE = "put the red block in the box wibble wobble jelly of"


@pytest.fixture
def log(tmp_path):
    return tmp_path / "study.jsonl"


@pytest.fixture
def run(tmp_path, log):
    """Plays lines in a new run, and gives the last reply."""

    def play(*lines, options=()):
        args = command_line("chat").parse_args(
            ["chat", "--memory", str(tmp_path / "m.db"), "--log", str(log), *options]
        )
        with ExitStack() as stack:
            session = stack.enter_context(opening.open_session(args))
            return [session.line(line) for line in lines][-1]

    return play


def test_the_log_has_each_line_with_its_readings_and_what_came_of_it(run, log):
    run("/move red_block in bin", "put the block in the box", "the red one", options=["--participant", "P1"])
    records = [json.loads(line) for line in log.read_text().splitlines()]
    told = [(each["event"], each["text"]) for each in records if each["event"] in ("slash", "heard", "did")]
    assert told[:3] == [
        ("slash", "/move red_block in bin"),
        ("heard", "put the block in the box"),
        ("heard", "the red one"),
    ]
    assert told[-1] == ("did", "put the red block in the box")
    assert [each["asks"] for each in records if each["event"] == "asked"] == ["which"]
    candidates = [one for each in records if each["event"] == "readings" for one in each["candidates"]]
    assert any(each["score"] for each in candidates)
    assert [each["score"] for each in candidates] == [
        round(shipped_weights().score(c["features"]), 4) for c in candidates
    ]
    assert {(each["run"], each["participant"]) for each in records} == {(records[0]["run"], "P1")}
    assert stat.S_IMODE(log.stat().st_mode) == 0o600


def test_the_example_counts_turns_questions_and_success(run, log, capsys, monkeypatch):
    run("put the block in the box", "the red one", options=["--participant", "P1"])
    run("put the block in the box", "never mind", "hello", options=["--participant", "P2"])
    monkeypatch.setattr(sys, "argv", ["study.py", str(log)])
    runpy.run_path(str(ROOT / "examples" / "study.py"))
    rows = [row.split(",") for row in capsys.readouterr().out.splitlines()[1:]]
    assert [[row[0], *map(int, row[2:])] for row in rows] == [["P1", 2, 1, 2, 1, 0], ["P2", 3, 1, 0, 0, 1]]


def test_no_other_file_is_written_into(run, log):
    log.write_text("my notes\n")
    with pytest.raises(BadInput, match="no study log"):
        run("hello")
    assert log.read_text() == "my notes\n"


@pytest.mark.parametrize(
    ("after", "is_right"),
    [([], True), (["thanks"], True), (["pick up the blue block", "undo that"], True)]
    + [([line], False) for line in ("undo that", "no, the blue one", "stop")],
)
def test_a_reading_is_right_unless_it_is_taken_back(run, log, after, is_right):
    run("put the red block on the table in the box", *after)
    (records,) = read_runs([log], [])
    best = next(each["candidates"][0]["features"] for each in records if each["event"] == "readings")
    assert any(best in each.right for each in examples(records)) == is_right


@pytest.mark.parametrize(("answer", "rises"), [("yes", True), ("no", False)])
def test_refitting_follows_what_people_confirm_or_refuse(run, log, tmp_path, answer, rises):
    assert run(RAMBLE).asks == "confirm"
    for _ in range(3):
        run(RAMBLE, answer)
    with log.open("a") as file:
        file.write('{"run": "cut sho')
    weights = tmp_path / "own.txt"
    assert main(["refit", str(log), "-o", str(weights)]) == 0
    log.unlink()
    run(RAMBLE, options=["--weights", str(weights)])
    best = next(each["candidates"][0] for each in read_runs([log], [])[0] if each["event"] == "excerpts")
    assert best["score"] == round(read_weights(weights).score(best["features"]), 4)
    assert (best["score"] > shipped_weights().score(best["features"]) + 0.1) == rises
    assert (best["score"] < shipped_weights().score(best["features"]) - 0.1) != rises


def test_refitting_says_when_there_is_nothing_to_fit_and_keeps_other_files(run, log, tmp_path, capsys):
    run("/world")
    assert main(["refit", str(log), "-o", str(tmp_path / "own.txt")]) == 1
    assert main(["refit", str(log), "-o", str(log)]) == 2
    assert main(["refit", str(ROOT / "README.md"), "-o", str(tmp_path / "own.txt")]) == 2
    assert "no study log" in capsys.readouterr().err
