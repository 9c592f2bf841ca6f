"""Robots that share a memory on a PostgreSQL server."""

import shutil
import signal
import sqlite3
import time
from contextlib import closing
from pathlib import Path

import pytest

from benchmarks.postgres import PASSWORD
from showtell import BadInput, ShowtellError
from showtell.agent.cli.main import main
from showtell.grammar.frames import And, Description, Task
from showtell.task_memory.skills import Skill, Verb
from showtell.task_memory.store import TaskMemory

FIXTURES = Path(__file__).parents[1] / "fixtures"
LESSON = "to celebrate, ring the bell and then open the fridge"


@pytest.fixture
def pair(chat, url):
    return chat("home", memory=url, name="one"), chat("home", memory=url, name="two")


def until(robot, test):
    """Ticks, as a running robot does. No line is said to it."""
    end = time.monotonic() + 60
    while robot.session.tick() or not test():
        assert time.monotonic() < end, "it never came true"
        time.sleep(0.01)


def tell(teacher, other, *lines):
    revision = other.agent.internals.memory.revision
    teacher.say(*lines)
    until(other, lambda: other.agent.internals.memory.revision > revision)


def said(reply):
    return " ".join(reply.said)


@pytest.mark.parametrize(
    ("taught", "used", "shown"),
    [
        (LESSON, "celebrate", "press(bell)"),
        ("nab means pick up", "nab the key", "pick(key)"),
        ("call the red cup Bob", "pick up Bob", "pick(red_cup)"),
    ],
)
def test_what_one_learns_the_other_uses(pair, taught, used, shown):
    tell(*pair, taught)
    assert shown in pair[1].say(used).did


def test_a_running_task_keeps_its_version_and_obeys_a_new_rule(pair):
    one, two = pair
    tell(one, two, LESSON)
    two.say("/clock manual", "celebrate")
    tell(one, two, "when you celebrate, don't open the fridge")
    assert "open(fridge)" in two.say("/clock auto").did
    two.say("/clock manual", "put the key in the bin")
    tell(one, two, "never put the key in the bin")
    assert "in(key, bin)" not in two.say("/clock auto").facts


def test_the_second_of_two_lessons_is_told_and_neither_is_lost(pair):
    one, two = pair
    two.say("let me teach you how to celebrate", "turn on the radio")
    tell(one, two, LESSON)
    told = two.say("done")
    assert ('robot "one" has just changed this' in said(told), told.asks) == (True, "how")
    assert "Now I know" in said(two.say("done"))
    assert [version.robot for version in two.agent.internals.memory.history()] == ["one", "two"]


def test_the_second_of_two_edits_is_told_and_then_made_to_the_new_version(pair, monkeypatch):
    one, two = pair
    tell(one, two, LESSON)
    monkeypatch.setattr(two.agent.internals.memory, "catch_up", lambda may_wait: None)  # The news is still on its way.
    one.say("when you celebrate, don't ring the bell")
    edit = "when you celebrate, also turn on the radio"
    assert 'robot "one" has just changed this' in said(two.say(edit))
    steps = said(two.say(edit, "how do you celebrate?"))
    assert ("bell" in steps, "fridge" in steps, "radio" in steps) == (False, True, True)


def test_a_skill_that_needs_an_action_that_this_robot_lacks_says_so(chat, url):
    arm = chat("blocks", memory=url, name="arm")
    steps = (Task("pick up", Description("block", ("red",))), Task("weld", Description("block", ("red",))))
    with closing(TaskMemory(url, "welder")) as welder:
        welder.change("a lesson", [Skill(Task("finish up"), And(steps))])
    until(arm, lambda: arm.agent.skills)
    reply = arm.say("finish up")
    assert (reply.did, "have to weld the red block, and I have no action" in said(reply)) == ([], True)


def test_without_its_server_a_robot_works_stores_nothing_and_catches_up(pair, server, url, tmp_path):
    one, two = pair
    one.say(LESSON, "never put the key in the bin")
    server.kill()
    try:
        assert "could not store" in said(one.say("nab means pick up"))
        until(one, lambda: any("lost my memory" in entry.text for entry in one.agent.history))
        assert "press(bell)" in one.say("celebrate").did
        assert "never put the key" in said(one.say("put the key in the bin"))
        assert one.say("give up", "let me teach you how to unwind", "turn on the radio", "done").asks == "how"
        with pytest.raises(ShowtellError, match="cannot be reached"):
            TaskMemory(url)
    finally:
        server.start()
    until(one, lambda: any("is back" in entry.text for entry in one.agent.history))
    one.say("done", f"/save {tmp_path / 'saved.talk'}")
    until(two, lambda: two.agent.skills == ["celebrate", "unwind"])
    for file in (tmp_path / "saved.talk", tmp_path / "showtell" / "robot-one.log"):
        assert "could not store" in (text := file.read_text(encoding="utf-8")) and PASSWORD not in text


def test_a_server_that_hangs_does_not_hang_the_robot(server, url, monkeypatch):
    monkeypatch.setattr("showtell.task_memory.postgresql.SILENT_SECONDS", 1.0)
    with closing(TaskMemory(url)) as memory:
        server.send(signal.SIGSTOP)
        try:
            with pytest.raises(ShowtellError, match="cannot be reached"):
                memory.change("a word", [Verb("nab", "pick up")])
        finally:
            server.send(signal.SIGCONT)
        assert not memory.everything()


def test_a_robot_follows_a_server_that_was_set_back_to_a_backup(pair, server):
    one, two = pair
    tell(one, two, LESSON)
    tell(one, two, "to unwind, turn on the radio")
    server.run("DELETE FROM showtell.versions WHERE change = 2; DELETE FROM showtell.changes WHERE id = 2")
    until(two, lambda: two.agent.skills == ["celebrate"])


def test_another_programs_schema_is_left_alone(server, url):
    server.run("CREATE SCHEMA showtell; CREATE TABLE showtell.recipes (name TEXT)")
    with pytest.raises(BadInput, match="not a Showtell memory"):
        TaskMemory(url)


@pytest.mark.parametrize(
    "spoilt",
    [
        "postgresql://robot:hush1hush@/postgres?host={}",
        "postgres://robot@/nowhere?password=hush1hush&host={}",
        "postgresql://robot:hush%zzhush@/postgres?host={}",
        "postgresql://robot:hush@hush@/postgres?host={}",
        "postgresql://robot:hush/hush@/postgres?host={}",
        "postgresql://robot:hush@/postgres?host={}&colour=red",
        "postgresql://robot@/postgres?host={}&password=hush&hush",
        "postgresql+psycopg://robot:hush@/postgres?host={}",
        "postgresql:/robot:hush@/postgres?host={}",
        "host={} password=hush",
    ],
)
def test_no_error_shows_the_password_and_no_file_is_named_after_it(server, spoilt, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["chat", "--memory", spoilt.format(server.folder)]) in (1, 2)
    error = capsys.readouterr().err
    assert (error.count("\n"), "hush" in error, "fault in Showtell" in error) == (1, False, False)
    assert not list(tmp_path.iterdir())


def test_a_wrong_call_does_not_show_the_password(capsys):
    with pytest.raises(SystemExit):
        main(["chat", "postgresql://robot:hush@/postgres"])
    assert "hush" not in capsys.readouterr().err


def rows(path):
    with closing(sqlite3.connect(path)) as db:
        return [db.execute(f"SELECT * FROM {table} ORDER BY rowid").fetchall() for table in ("changes", "versions")]


@pytest.mark.parametrize("fixture", sorted(FIXTURES.glob("format*/*.db")), ids=lambda path: path.name)
def test_a_memory_is_copied_to_the_server_and_back_whole(fixture, url, tmp_path):
    first, back = shutil.copy(fixture, tmp_path), str(tmp_path / "back.db")
    assert main(["skills", "copy", url, "--memory", first]) == 0
    assert main(["skills", "copy", url, "--memory", first]) == 1
    assert main(["skills", "copy", back, "--memory", url]) == 0
    with closing(TaskMemory(first)) as file, closing(TaskMemory(url)) as served:
        assert served.everything() == file.everything() != {}
    assert rows(back) == rows(first)


def test_a_fact_is_shared(pair):
    tell(*pair, "the book belongs on the shelf")
    assert "shelf" in said(pair[1].say("where does the book belong?"))
