"""`showtell eval readings`, and evaluating with a memory or a domain."""

import json

import pytest

from showtell.agent.cli.main import main


@pytest.fixture
def scored(tmp_path, capsys):
    def score(*rows, options=(), encoding="utf-8"):
        path = tmp_path / "readings.tsv"
        path.write_text("\r\n".join(("Text\tReading", *rows)), encoding=encoding)
        capsys.readouterr()
        assert main(["eval", "readings", str(path), "--json", *options]) == 0
        return json.loads(capsys.readouterr().out)

    return score


RIGHT = [
    "take the jars and put them into the crate\ttake(jar) > put(jar, in crate)",
    "put the jar and the lid on the shelf\tput(jar, on shelf) > put(lid, on shelf)",
    "go to the porch\tgo(porch) || go(-, to porch)",
    "fetch a jar of jam from the shelf\tfetch(jam, ?from shelf, ?to me)",
    "if the gate is open, close it\tclose(gate) +if",
    "never open the gate\topen(gate) +not",
    "ring the bell three times\tring(bell) +times",
    "the gate is open\tnone",
]
WRONG = [
    "turn off the lamp\tturn on(lamp)",
    "put the jar on the crate\tput(jar, in crate)",
    "put the jar in the crate\tput(crate, in jar)",
    "put the jar in the crate\tput(jar)",
    "open the gate and ring the bell\tring(bell) > open(gate)",
    "never open the gate\topen(gate)",
    "the gate is open\topen(gate)",
]


def test_only_the_labelled_meaning_is_right(scored):
    figures = scored(*RIGHT, *WRONG, encoding="utf-16")
    assert [f"{miss['text']}\t{miss['label']}" for miss in figures["misses"]] == WRONG
    assert (figures["right"], figures["misread"], figures["not_understood"]) == (len(RIGHT), len(WRONG) - 1, 1)


def test_a_bad_row_is_named_and_left_out(scored):
    figures = scored(RIGHT[0], "open it\topen(it", "open it\topen(it) +soon", "open it", "go\tgo(-, porch)")
    assert (figures["labelled"], [each[:6] for each in figures["problems"]]) == (1, [f"line {n}" for n in range(3, 7)])


def test_what_was_taught_or_declared_needs_no_lesson(scored, chat, tmp_path):
    rows = ["shelve the book\tshelve(book)", "anneal the rod\tanneal(rod)"]
    robot = chat()
    robot.say("to shelve a block, put it in the box")
    domain = tmp_path / "forge.yaml"
    domain.write_text("actions:\n  anneal:\n    parameters: {x: thing}\n    phrases: ['anneal {x}']\n")
    options = ([], ["--memory", str(robot.memory)], ["--memory", str(robot.memory), "--domain", str(domain)])
    assert [scored(*rows, options=each)["need_lessons"] for each in options] == [2, 1, 0]


def test_a_file_of_another_kind_or_a_missing_memory_is_refused(tmp_path, capsys):
    path = tmp_path / "readings.tsv"
    path.write_text("text,reading\nopen it,open(it)\n")
    assert main(["eval", "readings", str(path)]) == 2
    path.write_text("text\treading\nopen it\topen(it)\n")
    assert main(["eval", "readings", str(path), "--memory", str(tmp_path / "none.db")]) == 2
    assert "no such memory" in capsys.readouterr().err
