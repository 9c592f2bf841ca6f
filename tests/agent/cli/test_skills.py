"""`showtell skills`, on memories that were taught by talking."""

import io
import subprocess
import sys
from contextlib import closing

import pytest

from showtell.agent.cli.main import main
from showtell.task_memory.store import TaskMemory

LESSONS = (
    "to shelve something, put it on the shelf",
    "stash means shelve",
    "a beaker is a cup",
    "a banana is a snack",
    "call the red cup Bob",
    "never put the key in the bin",
    "to celebrate, ring the bell",
    "to tidy up, stash Bob and then turn off the radio",
)


def known(path):
    with closing(TaskMemory.copy_of(path)) as memory:
        return memory.everything()


@pytest.fixture
def robot(chat):
    robot = chat("home")
    robot.say(*LESSONS)
    return robot


@pytest.fixture
def skills(capsys):
    def run(memory, *arguments):
        capsys.readouterr()
        status = main(["skills", *map(str, arguments), "--memory", str(memory)])
        return status, *capsys.readouterr()

    return run


@pytest.fixture
def exported(robot, skills, tmp_path):
    assert skills(robot.memory, "export", "tidy up", "-o", tmp_path / "tidy.skills") == (0, "", "")
    return tmp_path / "tidy.skills"


def test_list_has_skills_words_names_and_rules(robot, skills):
    status, out, _ = skills(robot.memory, "list")
    assert status == 0
    assert [line for line in out.splitlines() if line[0] != " "] == ["Skills", "Words", "Names", "Rules"]
    assert {"  tidy up (2 steps)", "  stash: shelve", "  never put the key in the bin"} <= set(out.splitlines())


@pytest.mark.parametrize("arguments", [["list"], ["show", "celebrate"], ["history"], ["export"]])
def test_reading_makes_no_file_and_changes_none(robot, skills, tmp_path, arguments):
    before = robot.memory.read_bytes()
    assert skills(robot.memory, *arguments)[0] == 0
    assert robot.memory.read_bytes() == before
    _, out, err = skills(tmp_path / "new" / "memory.db", *arguments)
    assert not out
    assert "has been taught" in err
    assert not (tmp_path / "new").exists()


def test_listing_loads_neither_the_trees_nor_the_parser(robot):
    script = "import sys; from showtell.agent.cli.main import main; main(); print(*sys.modules)"
    command = [sys.executable, "-c", script, "skills", "list", "--memory", robot.memory]
    words = subprocess.run(command, capture_output=True, text=True, check=True).stdout.split()
    assert "celebrate" in words
    assert not {"py_trees", "numpy", "showtell.grammar.parser"} & set(words)


@pytest.mark.parametrize("name", [["shelve"], ["Shelve something."], ["shelve", "something"]])
def test_show_takes_a_name_however_it_is_typed(robot, skills, name):
    assert skills(robot.memory, "show", *name) == (0, "To shelve something, put it on the shelf.\n", "")


def test_a_misspelt_name_gets_the_nearest(robot, skills):
    status, _, err = skills(robot.memory, "show", "celbrate")
    assert status == 1
    assert 'Did you mean "celebrate"?' in err


def test_history_has_each_version_with_its_words_even_once_forgotten(robot, skills):
    robot.say("when you celebrate, turn on the lamp first", "undo that", "forget how to celebrate", "yes")
    versions = [version.splitlines()[1:] for version in skills(robot.memory, "history", "celebrate")[1].split("\n\n")]
    assert versions[:-1] == [
        ["  > to celebrate, ring the bell", "  To celebrate, ring the bell."],
        ["  > when you celebrate, turn on the lamp first", "  To celebrate, turn on the lamp, then ring the bell."],
        ["  > undo that", "  To celebrate, ring the bell."],
        ["  > forget how to celebrate", "  (forgotten)"],
    ]


@pytest.mark.parametrize(("answer", "status"), [("", 1), ("no\n", 1), ("yes\n", 0)])
def test_forget_names_the_users_and_asks(robot, skills, monkeypatch, answer, status):
    monkeypatch.setattr(sys, "stdin", io.StringIO(answer))
    got, _, err = skills(robot.memory, "forget", "shelve")
    assert 'the skill "tidy up"' in err
    assert "celebrate" not in err
    assert (got, "skill shelve, object thing" in known(robot.memory)) == (status, bool(status))


def test_what_was_forgotten_comes_back_with_undo(robot, skills):
    before = known(robot.memory)
    assert skills(robot.memory, "forget", "beaker", "never put the key in the bin", "--yes")[0] == 0
    assert len(known(robot.memory)) == len(before) - 2
    robot.restart()
    robot.say("undo that", "yes")
    assert known(robot.memory) == before


def test_an_export_brings_what_the_skill_needs_and_it_runs_elsewhere(exported, chat, skills):
    other = chat("home")
    assert skills(other.memory, "import", exported)[0] == 0
    assert set(known(other.memory)) == {
        "skill tidy up",
        "skill shelve, object thing",
        "verb stash",
        "noun bob",
        "rule put key in bin",
    }
    did = other.say("tidy up").did
    assert "put(red_cup, shelf)" in did
    assert did[-1] == "switch_off(radio)"
    other.restart()
    other.say("undo that", "yes")
    assert not known(other.memory)


def test_an_export_of_everything_loses_nothing(robot, skills, tmp_path):
    (file := tmp_path / "all.skills").write_text(skills(robot.memory, "export")[1], encoding="utf-8")
    assert skills(tmp_path / "new.db", "import", file)[0] == 0
    assert known(tmp_path / "new.db") == known(robot.memory)
    assert "Nothing new" in skills(robot.memory, "import", file)[1]


def test_a_clash_is_named_and_nothing_is_taken_until_it_is_settled(exported, robot, chat, skills):
    other = chat("home")
    other.say("to tidy up, ring the bell")
    before = known(other.memory)
    status, _, err = skills(other.memory, "import", exported)
    line = exported.read_text().splitlines().index("skill: tidy up") + 1
    assert status == 1
    assert f'{exported}:{line}: the memory has the skill "tidy up" already' in err
    assert 'Would replace the skill "tidy up"' in skills(other.memory, "import", exported, "--replace", "--check")[1]
    assert known(other.memory) == before
    assert skills(other.memory, "import", exported, "--keep")[0] == 0
    assert (len(known(other.memory)), known(other.memory)["skill tidy up"]) == (5, before["skill tidy up"])
    assert 'Replaced the skill "tidy up"' in skills(other.memory, "import", exported, "--replace")[1]
    assert known(other.memory)["skill tidy up"] == known(robot.memory)["skill tidy up"]


def test_a_fault_on_the_last_line_imports_nothing(exported, skills, tmp_path):
    exported.write_text(f"{exported.read_text()}  - juggle the cups\n")
    status, _, err = skills(tmp_path / "new.db", "import", exported)
    assert status == 2
    assert f"{exported}:{len(exported.read_text().splitlines())}: " in err
    assert not (tmp_path / "new.db").exists()


@pytest.mark.parametrize("format", ["skills", "btcpp", "dot", "svg", "mermaid"])
def test_an_export_has_the_rules_and_replaces_only_its_own_kind(robot, skills, tmp_path, format):
    def export_to(path):
        return skills(robot.memory, "export", "celebrate", "--format", format, "-o", path)[0]

    assert [export_to(tmp_path / "out") for _ in range(2)] == [0, 0]
    assert "ever put the key in the bin" in (tmp_path / "out").read_text()
    for content in (robot.memory.read_bytes(), b"things: {}\n"):
        (tmp_path / "other").write_bytes(content)
        assert (export_to(tmp_path / "other"), (tmp_path / "other").read_bytes()) == (2, content)


def test_an_export_never_replaces_the_memory(robot, skills):
    before = known(robot.memory)
    assert skills(robot.memory, "export", "-o", robot.memory)[0] == 2
    assert known(robot.memory) == before


@pytest.mark.parametrize(
    ("format", "mark"), [("btcpp", "BTCPP_format"), ("dot", "digraph"), ("svg", "<svg"), ("mermaid", "flowchart")]
)
def test_other_formats_have_the_skill_and_those_it_calls(robot, skills, format, mark):
    status, out, _ = skills(robot.memory, "export", "tidy up", "--format", format)
    assert status == 0
    assert mark in out
    assert "shelf" in out
    assert "celebrate" not in out
