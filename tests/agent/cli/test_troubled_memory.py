"""A full disk, a read-only file and another program's lock, through each command that stores something."""

import io
import os
import sqlite3
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from showtell.agent.cli.main import main
from showtell.task_memory import database
from showtell.task_memory.skills import Skill, Verb
from showtell.task_memory.store import TaskMemory

TRASH = Path(__file__).parents[3] / "examples" / "showing" / "trash1.jsonl"


@contextmanager
def full_disk(path, monkeypatch):
    resource = pytest.importorskip("resource")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        yield "full"
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


@contextmanager
def read_only(path, monkeypatch):
    path.chmod(0o444)
    connect = sqlite3.connect

    def for_reading(name, **options):
        return connect(f"{path.as_uri()}?mode=ro", uri=True, **options) if name == path else connect(name, **options)

    with monkeypatch.context() as patch:
        if os.access(path, os.W_OK):  # Permissions do not bind root, so open it as SQLite would if they did.
            patch.setattr(sqlite3, "connect", for_reading)
        yield "read-only"
    path.chmod(0o644)


@contextmanager
def held(path, monkeypatch):
    monkeypatch.setattr(database, "BUSY_SECONDS", 0.01)
    with closing(sqlite3.connect(path, isolation_level=None)) as holder:
        holder.execute("BEGIN IMMEDIATE")
        yield "another program"


@pytest.mark.parametrize("trouble", [full_disk, read_only, held])
@pytest.mark.parametrize("way", ["chat", "import", "learn"])
def test_the_cause_is_named_nothing_changes_and_it_works_once_mended(way, trouble, tmp_path, monkeypatch, capsys):
    path, file = tmp_path / "memory.db", tmp_path / "one.skills"
    file.write_text("showtell skills, format 1\nskill: celebrate\n- ring the bell\n")
    with closing(TaskMemory(path)) as memory:
        memory.change("nab means pick up", [Verb("nab", "pick up")])
    before = path.read_bytes()
    arguments = {"chat": ["chat", "--json"], "import": ["skills", "import", file], "learn": ["learn", "tidy up", TRASH]}

    def teach():
        monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(b"to celebrate, ring the bell\n")))
        return main([*map(str, arguments[way]), "--memory", str(path)])

    with trouble(path, monkeypatch) as cause:
        status = teach()
    printed = capsys.readouterr()
    message = (printed.out if way == "chat" else printed.err).replace(str(path), "")
    assert cause in message and "Nothing in it was changed" in message
    assert (status, path.read_bytes()) == (0 if way == "chat" else 1, before)
    assert teach() == 0
    with closing(TaskMemory(path)) as memory:
        assert (len(memory.all(Verb)), len(memory.all(Skill))) == (1, 1)
