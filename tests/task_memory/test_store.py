"""Nothing that was taught is lost, whatever happens to the file."""

import os
import sqlite3
import threading
from contextlib import closing

import pytest

from showtell.grammar.frames import And, Description, Ref, Task
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory import database, formats
from showtell.task_memory.skills import Evidence, PlaceName, Skill, Verb, key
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


@pytest.fixture
def other(path):
    """Another program's view of the same file."""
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


@pytest.mark.parametrize("known", [Skill(Task("go"), And((Task("pick up", Ref("cup")),))), PlaceName("den", "", (1,))])
def test_what_could_not_be_read_back_is_not_stored(memory, path, known):
    with pytest.raises(ShowtellError, match="cannot be stored"):
        memory.change("a lesson", [STASH, known])
    assert held(path) == [NAB]


def test_words_that_are_not_unicode_do_not_lose_the_change(memory, path):
    memory.change("caf\udce9", [STASH])
    assert held(path) == [NAB, STASH]


def test_two_programs_see_each_others_changes(memory, other):
    other.change("a lesson", [tidy("cup")])
    memory.change("a word", [STASH])
    other.refresh()
    assert set(memory.everything().values()) == set(other.everything().values()) == {NAB, STASH, tidy("cup")}


def test_teaching_again_what_another_program_forgot_stores_it(memory, other, path):
    other.change("forget nab", forget=[NAB])
    memory.change("nab means pick up", [NAB])
    assert held(path) == [NAB]


def test_a_change_that_rests_on_an_old_look_is_refused(memory, other, path):
    other.change("a lesson", [tidy("cup")])
    with pytest.raises(ShowtellError, match="another program"):
        memory.change("an import", [STASH, tidy("pen")], expecting={key(tidy()): None})
    assert held(path) == [NAB, tidy("cup")]


def test_an_amendment_never_overwrites_another_programs_edit(memory, other, path):
    memory.change("a lesson", [tidy("cup")])
    other.change("an edit", [tidy("pen")])
    memory.amend(tidy("cup", evidence=(Evidence("felt", "{}"),)))
    assert held(path) == [NAB, tidy("pen")]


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


def test_an_undo_never_takes_back_a_later_change_than_the_one_agreed_to(memory, other, path):
    number, _ = memory.last_change()
    other.change("a word", [STASH])
    memory.undo("undo that", change=number)
    assert held(path) == [STASH]


def test_an_undo_is_refused_if_the_thing_has_changed_again(memory, other, path):
    number, _ = memory.last_change()
    other.change("forget it", forget=[NAB])
    with pytest.raises(ShowtellError, match="changed again"):
        memory.undo("undo that", change=number)


def test_another_programs_change_leaves_all_else_as_the_same_objects(memory, other):
    nab = memory.get(key(NAB))
    other.change("a word", [STASH])
    memory.refresh()
    assert memory.all(Verb) == [NAB, STASH]
    assert memory.get(key(NAB)) is nab


def test_the_order_of_things_outlives_the_program(memory, path):
    memory.change("an import", [STASH, tidy("cup"), Verb("bin", "discard")])
    assert held(path) == list(memory.everything().values())


@pytest.mark.skipif(os.name == "nt", reason="an open file cannot be deleted")
def test_a_file_that_is_deleted_while_open_is_named_as_such(memory, path):
    path.unlink()
    with pytest.raises(ShowtellError, match="deleted while"):
        memory.change("a word", [STASH])


def test_a_closed_memory_is_not_called_damaged(memory):
    memory.close()
    with pytest.raises(ShowtellError, match="closed"):
        memory.change("a word", [STASH])


def test_programs_that_start_and_write_at_once_lose_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(database, "BUSY_SECONDS", 60)
    words = [[Verb(f"word {writer} {number}", "go") for number in range(10)] for writer in range(3)]

    def teach(verbs):
        with closing(TaskMemory(tmp_path / "new.db")) as memory:
            for verb in verbs:
                memory.change("a word", [verb])

    threads = [threading.Thread(target=teach, args=(verbs,)) for verbs in words]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert set(held(tmp_path / "new.db")) == {verb for verbs in words for verb in verbs}


def test_undo_walks_back_through_every_change_across_restarts(memory, path):
    memory.change("a lesson", [tidy("cup")])
    memory.change("an edit and a word", [tidy("cup", "pen"), STASH])
    memory.change("forget", forget=[tidy(), NAB])
    for expected in ({NAB, STASH, tidy("cup", "pen")}, {NAB, tidy("cup")}, {NAB}, set(), set()):
        with closing(TaskMemory(path)) as again:
            again.undo("undo that")
            assert set(again.everything().values()) == expected
        assert set(held(path)) == expected


def test_undo_passes_over_what_was_undone_and_keeps_every_version(memory):
    memory.change("first", [tidy("cup")])
    memory.change("second", [tidy("pen")])
    memory.undo("undo")
    memory.change("third", [tidy("key")])
    memory.undo("undo")
    assert memory.last_change()[1] == "first"
    versions = [(version.words, version.known) for version in memory.history() if version.key == key(tidy())]
    assert versions == [
        ("first", tidy("cup")),
        ("second", tidy("pen")),
        ("undo", tidy("cup")),
        ("third", tidy("key")),
        ("undo", tidy("cup")),
    ]


def test_a_change_that_changes_nothing_is_no_version(memory):
    memory.change("again", [NAB], forget=[STASH])
    assert [version.words for version in memory.history()] == ["nab means pick up"]
