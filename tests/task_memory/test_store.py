"""Nothing that was taught is lost, whatever happens to the file."""

import os
import sqlite3
from contextlib import closing

import pytest

from showtell.grammar.frames import And, Description, Task
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory import database, formats
from showtell.task_memory.skills import Evidence, Skill, Verb
from showtell.task_memory.store import TaskMemory

NAB, STASH = Verb("nab", "pick up"), Verb("stash", "put away")


def tidy(*nouns, evidence=()):
    return Skill(Task("tidy up"), And(tuple(Task("pick up", Description(noun)) for noun in nouns)), None, evidence)


def held(path):
    with closing(TaskMemory(path)) as memory:
        return list(memory.everything().values())


def run_sql(path, statement):
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute(statement)


@pytest.fixture
def path(tmp_path):
    with closing(TaskMemory(tmp_path / "memory.db")) as memory:
        memory.change("nab means pick up", [NAB])
    return tmp_path / "memory.db"


@pytest.fixture
def memory(path):
    with closing(TaskMemory(path)) as memory:
        yield memory


def foreign(path, statement="CREATE TABLE recipes (name)"):
    path.unlink()
    run_sql(path, statement)


def misindexed(path):
    start, _, end = path.read_bytes().rpartition(b"verb nab")
    path.write_bytes(start + b"verb nap" + end)


def overwritten_page(path):
    data = path.read_bytes()
    path.write_bytes(data[:4096] + b"\xff" * 4096 + data[8192:])


SPOILT = {
    "text": (lambda path: path.write_text("my shopping list\n" * 20), "not a Showtell memory"),
    "one byte": (lambda path: path.write_text("x"), "not a Showtell memory"),
    "its last bytes gone": (lambda path: path.write_bytes(path.read_bytes()[:-3]), "damaged"),
    "an index that misses a row": (misindexed, "damaged"),
    "an empty row": (lambda path: run_sql(path, "UPDATE versions SET json = ''"), "damaged"),
    "a row under another key": (lambda path: run_sql(path, "UPDATE versions SET key = 'verb grab'"), "damaged"),
    "format 0": (lambda path: run_sql(path, "PRAGMA user_version = 0"), "damaged"),
    "foreign, with no table yet": (lambda path: foreign(path, "PRAGMA user_version = 7"), "not a Showtell memory"),
    "cut short": (lambda path: path.write_bytes(path.read_bytes()[:6000]), "damaged"),
    "a page overwritten": (overwritten_page, "damaged"),
    "a table gone": (lambda path: run_sql(path, "DROP TABLE versions"), "damaged"),
    "not JSON": (lambda path: run_sql(path, "UPDATE versions SET json = '{'"), "damaged"),
    "a strange record": (lambda path: run_sql(path, """UPDATE versions SET json = '{"is":"Popen"}'"""), "damaged"),
    "a field missing": (lambda path: run_sql(path, """UPDATE versions SET json = '{"is":"Verb"}'"""), "damaged"),
    "foreign": (foreign, "not a Showtell memory"),
    "newer": (lambda path: run_sql(path, f"PRAGMA user_version = {formats.latest() + 1}"), "Upgrade"),
}


@pytest.mark.parametrize("opening", [TaskMemory, TaskMemory.copy_of], ids=["open", "copy"])
@pytest.mark.parametrize("how", SPOILT)
def test_a_file_that_cannot_be_used_is_refused_and_left_byte_for_byte(path, how, opening):
    spoil, cause = SPOILT[how]
    spoil(path)
    before = path.read_bytes()
    with pytest.raises(BadInput, match=cause) as refusal:
        opening(path)
    assert str(path) in str(refusal.value)
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


@pytest.mark.parametrize("opening", [TaskMemory, TaskMemory.copy_of], ids=["open", "copy"])
def test_a_folder_is_no_memory_file(tmp_path, opening):
    with pytest.raises(BadInput, match="it is a folder"):
        opening(tmp_path)


def test_a_copy_makes_no_file_and_changes_none(path, tmp_path):
    (blank := tmp_path / "blank?#%20.db").touch()
    before = path.read_bytes()
    for source, known in ((path, [NAB]), (blank, []), (tmp_path / "no" / "such.db", [])):
        with closing(TaskMemory.copy_of(source)) as copy:
            assert copy.all(Verb) == known
            copy.change("stash means put away", [STASH])
    assert (path.read_bytes(), blank.read_bytes()) == (before, b"")
    assert set(tmp_path.iterdir()) == {path, blank}


def test_a_full_disk_takes_none_of_a_change_and_all_of_it_once_there_is_room(memory, path):
    big = tidy("cup", evidence=(Evidence("felt", "0" * 100_000),))
    memory._db.execute("PRAGMA max_page_count = 8")
    with pytest.raises(ShowtellError, match="disk is full"):
        memory.change("a lesson", [STASH, big], forget=[NAB])
    assert list(memory.everything().values()) == held(path) == [NAB]
    memory._db.execute("PRAGMA max_page_count = 1000")
    memory.change("a lesson", [STASH, big], forget=[NAB])
    assert set(held(path)) == {STASH, big}


def test_a_write_that_the_system_cuts_off_changes_nothing(memory, path):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, limits[1]))
    try:
        with pytest.raises(ShowtellError, match="full"):
            memory.change("a lesson", [STASH, tidy("cup", evidence=(Evidence("felt", "0" * 100_000),))])
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert list(memory.everything().values()) == held(path) == [NAB]


def test_a_read_only_file_is_read_and_not_changed(path, monkeypatch):
    before = path.read_bytes()
    path.chmod(0o444)
    if os.access(path, os.W_OK):  # Permissions do not bind root, so open it as SQLite would if they did.
        connect = sqlite3.connect
        monkeypatch.setattr(
            sqlite3, "connect", lambda _, **named: connect(f"{path.as_uri()}?mode=ro", uri=True, **named)
        )
    with closing(TaskMemory(path)) as memory:
        for change in (lambda: memory.change("stash means put away", [STASH]), lambda: memory.undo("undo that")):
            with pytest.raises(ShowtellError, match="read-only"):
                change()
        assert memory.all(Verb) == [NAB]
    assert path.read_bytes() == before


def test_a_file_that_another_program_holds_is_named_as_such(path, monkeypatch):
    monkeypatch.setattr(database, "BUSY_SECONDS", 0.01)
    with closing(TaskMemory(path)) as memory, closing(sqlite3.connect(path, isolation_level=None)) as holder:
        holder.execute("BEGIN EXCLUSIVE")
        for use in (lambda: memory.change("a word", [STASH]), lambda: TaskMemory.copy_of(path)):
            with pytest.raises(ShowtellError, match="another program is holding"):
                use()
        holder.execute("ROLLBACK")
        memory.change("a word", [STASH])
    assert held(path) == [NAB, STASH]


def test_a_commit_that_a_reader_holds_up_is_taken_back_and_frees_the_file(path, monkeypatch):
    monkeypatch.setattr(database, "BUSY_SECONDS", 0.01)
    with closing(TaskMemory(path)) as memory, closing(sqlite3.connect(path, isolation_level=None)) as reader:
        reader.execute("BEGIN")
        reader.execute("SELECT * FROM versions").fetchall()
        with pytest.raises(ShowtellError, match="another program is holding"):
            memory.change("a word", [STASH])
        reader.execute("ROLLBACK")
        assert list(memory.everything().values()) == held(path) == [NAB]


@pytest.mark.skipif(os.name == "nt", reason="an open file cannot be deleted")
def test_a_file_that_is_deleted_while_open_is_named_as_such(memory, path):
    path.unlink()
    with pytest.raises(ShowtellError, match="deleted while"):
        memory.change("a word", [STASH])
