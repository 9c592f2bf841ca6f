"""A file of an older format is brought up to date whole or not at all. The migrations here are the tests' own."""

import os
import shutil
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing
from pathlib import Path

import pytest

from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory import formats
from showtell.task_memory.skills import Verb
from showtell.task_memory.store import TaskMemory

ROOT = Path(__file__).parents[2]
NAB = Verb("nab", "pick up")


def add_teacher(db):
    db.execute("ALTER TABLE changes ADD COLUMN teacher TEXT")


def reword(db):
    db.execute("""UPDATE versions SET json = replace(json, '"meaning":"shelve"', '"meaning":"stow"')""")


def dump(path):
    with closing(sqlite3.connect(path)) as db:
        return db.execute("PRAGMA user_version").fetchone()[0], list(db.iterdump())


def beside(path):
    return sorted(other.name for other in path.parent.iterdir() if other != path)


@pytest.fixture
def path(tmp_path):
    """A file of today's format, which is old once a test adds a migration."""
    path = Path(shutil.copy(ROOT / "tests" / "fixtures" / "format1" / "memory.db", tmp_path))
    TaskMemory(path).close()
    for backup in tmp_path.glob("*.backup"):
        backup.unlink()
    return path


@pytest.fixture
def release(monkeypatch):
    """`release(*migrations)` makes this the release that has them too."""
    real = formats.MIGRATIONS
    return lambda *migrations: monkeypatch.setattr(formats, "MIGRATIONS", (*real, *migrations))


TODAY = formats.latest()
BACKUP = f"memory.db.format{TODAY}.backup"


def test_an_old_file_is_backed_up_and_migrated_once(path, release):
    before = dump(path)
    path.chmod(0o600)
    release(add_teacher, reword)
    for _ in range(2):
        with closing(TaskMemory(path)) as memory:
            assert memory.get("verb stash").meaning == "stow"
            memory.change("a word", [NAB])
    assert dump(path)[0] == TODAY + 2
    assert beside(path) == [BACKUP]
    assert dump(path.with_name(BACKUP)) == before
    assert path.with_name(BACKUP).stat().st_mode == path.stat().st_mode


def test_only_the_migrations_that_a_file_lacks_are_run(path, release):
    release(add_teacher)
    TaskMemory(path).close()
    release(add_teacher, reword)
    TaskMemory(path).close()
    assert [dump(path.with_name(name))[0] for name in beside(path)] == [TODAY, TODAY + 1]


def test_an_earlier_backup_is_never_replaced(path, release):
    path.with_name(BACKUP).write_text("the first")
    before = dump(path)
    release(reword)
    TaskMemory(path).close()
    assert path.with_name(BACKUP).read_text() == "the first"
    assert dump(path.with_name(f"memory.db.format{TODAY}-2.backup")) == before


def test_a_new_file_has_the_tables_of_a_migrated_one_and_no_backup(tmp_path, release):
    release(add_teacher)
    TaskMemory(new := tmp_path / "new.db").close()
    version, statements = dump(new)
    assert (version, "teacher" in "".join(statements), beside(new)) == (TODAY + 1, True, [])


def test_a_copy_is_migrated_and_its_file_is_not(path, release):
    before = path.read_bytes()
    release(reword)
    with closing(TaskMemory.copy_of(path)) as copy:
        assert copy.get("verb stash").meaning == "stow"
    assert (path.read_bytes(), beside(path)) == (before, [])


FAULTY = {
    "raises": (lambda db: {}["kind"], "KeyError"),
    "has bad SQL": (lambda db: db.execute("DROP TABLE nothing_here"), "no such table"),
    "commits": (lambda db: db.execute("COMMIT"), "not authorized"),
    "runs a script that commits": (lambda db: db.executescript("DELETE FROM changes; COMMIT"), "not authorized"),
    "spoils an old version": (
        lambda db: db.execute("UPDATE versions SET json = '{}' WHERE key = 'skill dance' AND json IS NOT NULL"),
        "cannot be {}",
    ),
    "fills the disk": (
        lambda db: [
            db.execute(sql) for sql in ("PRAGMA max_page_count = 1", "UPDATE versions SET json = zeroblob(1e6)")
        ],
        "the disk is full",
    ),
}


@pytest.mark.parametrize("how", FAULTY)
def test_a_migration_that_fails_leaves_the_file_as_it_was(path, release, how):
    migration, cause = FAULTY[how]
    before = path.read_bytes()
    release(add_teacher, reword, migration)
    with pytest.raises(ShowtellError, match=f"has format {TODAY}, and could not be brought up") as refusal:
        TaskMemory(path)
    assert cause in str(refusal.value)
    assert (path.read_bytes(), beside(path)) == (before, [])


KILLED = """
import sys
from showtell.task_memory import formats, store

def endless(db):
    db.execute("PRAGMA cache_size = 1")
    db.execute("UPDATE versions SET json = zeroblob(100000)")
    print("written", flush=True)
    sys.stdin.read()

formats.MIGRATIONS += (endless,)
store.TaskMemory(sys.argv[1])
"""


def test_a_migration_that_is_killed_leaves_the_file_as_it_was(path):
    before, rows = path.read_bytes(), dump(path)
    pipe = subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", KILLED, path], stdin=pipe, stdout=pipe, cwd=ROOT) as child:
        assert child.stdout.readline()
        child.kill()
    assert path.read_bytes() != before
    TaskMemory(path).close()
    assert path.read_bytes() == before
    assert dump(path.with_name(BACKUP)) == rows


def test_half_a_backup_from_a_kill_is_cleared_away(path, release):
    path.with_name("memory.db.backup.part").write_bytes(path.read_bytes()[:5000])
    before = dump(path)
    release(reword)
    TaskMemory(path).close()
    assert (beside(path), dump(path.with_name(BACKUP))) == ([BACKUP], before)


def test_no_room_for_the_backup_means_no_migration(path, release):
    resource = pytest.importorskip("resource")
    before, ran = path.read_bytes(), []
    release(ran.append)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (len(before) // 2, limits[1]))
    try:
        with pytest.raises(ShowtellError, match=r"could not be brought up.*full"):
            TaskMemory(path)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (path.read_bytes(), beside(path), ran) == (before, [], [])


def test_a_read_only_old_file_is_named_as_such(path, release, monkeypatch):
    before = path.read_bytes()
    path.chmod(0o444)
    if os.access(path, os.W_OK):  # Permissions do not bind root, so open it as SQLite would if they did.
        connect, read_only = sqlite3.connect, f"{path.as_uri()}?mode=ro"
        monkeypatch.setattr(sqlite3, "connect", lambda _, **named: connect(read_only, uri=True, **named))
    release(reword)
    with pytest.raises(ShowtellError, match=r"could not be brought up.*read-only"):
        TaskMemory(path)
    assert (path.read_bytes(), beside(path)) == (before, [])


def test_programs_that_all_find_the_file_old_migrate_it_once(path, release, monkeypatch):
    ran, meanings, all_have_looked, migrate = [], [], threading.Barrier(3), formats.migrate

    def together(*arguments, **named):
        all_have_looked.wait(60)
        migrate(*arguments, **named)

    def start():
        with closing(TaskMemory(path)) as memory:
            meanings.append(memory.get("verb stash").meaning)

    release(ran.append, reword)
    monkeypatch.setattr(formats, "migrate", together)
    threads = [threading.Thread(target=start) for _ in range(3)]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert (len(ran), meanings, beside(path)) == (1, ["stow"] * 3, [BACKUP])


def test_a_running_program_stops_writing_once_a_newer_release_has_migrated_its_file(path, release):
    with closing(TaskMemory(path)) as running:
        release(reword)
        TaskMemory(path).close()
        release()
        before = path.read_bytes()
        for use in (running.refresh, lambda: running.change("a word", [NAB]), lambda: running.undo("undo that")):
            with pytest.raises(BadInput, match="Upgrade Showtell"):
                use()
        assert running.get("verb stash").meaning == "shelve"
    assert path.read_bytes() == before
