"""A few of the kills that benchmarks/kills.py makes by the hundred, and one that is sure to fall inside a write."""

import subprocess
import sys
from contextlib import closing
from itertools import pairwise

import pytest

from benchmarks import kills
from showtell.task_memory.skills import Verb
from showtell.task_memory.store import TaskMemory

HALF_A_WRITE = """
import sqlite3, sys
database = sqlite3.connect(sys.argv[1], isolation_level=None)
database.execute("PRAGMA cache_size = 1")
database.execute("BEGIN")
database.execute("UPDATE versions SET json = zeroblob(1000000)")
print("written", flush=True)
sys.stdin.read()
"""


def test_the_lines_that_are_cut_off_do_change_the_memory():
    assert sum(before != after for before, after in pairwise(kills.states())) == 12


@pytest.mark.parametrize("seed", [0, 1])
@pytest.mark.parametrize("kind", kills.KINDS)
def test_a_kill_loses_nothing_acknowledged_and_leaves_no_half(kind, seed, tmp_path):
    sound, _ = kills.trial(kind, seed, tmp_path)
    assert sound


@pytest.mark.parametrize("opening", [TaskMemory, TaskMemory.copy_of], ids=["open", "copy"])
def test_half_a_write_is_rolled_back(tmp_path, opening):
    path = tmp_path / "memory.db"
    with closing(TaskMemory(path)) as memory:
        memory.change("nab means pick up", [Verb("nab", "pick up")])
    before = path.read_bytes()
    pipe = subprocess.PIPE
    with subprocess.Popen([sys.executable, "-c", HALF_A_WRITE, path], stdin=pipe, stdout=pipe) as child:
        child.stdout.readline()
        child.kill()
    assert path.read_bytes() != before
    with closing(opening(path)) as memory:
        assert memory.all(Verb) == [Verb("nab", "pick up")]
    assert path.read_bytes() == before
