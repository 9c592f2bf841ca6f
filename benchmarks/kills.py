"""Kills Showtell at random moments during lessons, edits and imports, and checks the memory file each time.

Every change that was acknowledged must be there, and no half of one. Half of the kills wait for a write to begin, since
few would otherwise fall inside one.
"""

from __future__ import annotations

import argparse
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Mapping
from contextlib import closing
from functools import cache
from pathlib import Path

from tqdm import tqdm

from showtell import Agent, Session, SimulatedClock, Simulator, load_world
from showtell.agent.sharing.reading import read
from showtell.task_memory.skills import Knowledge, Verb
from showtell.task_memory.store import TaskMemory

SHOWTELL = [sys.executable, "-m", "showtell"]
LESSONS = (
    "to celebrate, ring the bell",
    "let me teach you how to tidy up",
    "put the banana in the bin",
    "celebrate",
    "done",
    "a beaker is a cup",
    "to shelve something, put it on the shelf",
    "never put the key in the bin",
)
EDITS = (
    "when you tidy up, turn off the radio first",
    "rename celebrate to signal",
    "undo that",
    "when you celebrate, also turn on the lamp",
    "rename celebrate to rejoice",
    "forget how to tidy up",
    "yes",
    "undo that",
)
LINES = (*LESSONS, *EDITS)
KINDS = ("lesson", "edit", "import")

State = Mapping[str, Knowledge]


@cache
def states() -> list[State]:
    """What the memory holds at the start, and after each line."""
    with Agent(Simulator(load_world("home"), SimulatedClock())) as agent:
        session, found = Session(agent), [agent.internals.memory.everything()]
        for line in LINES:
            session.line(line)
            found.append(agent.internals.memory.everything())
    return found


def trial(kind: str, seed: int, folder: Path) -> tuple[bool, bool]:
    """Whether the memory was sound after one kill, and whether the kill fell inside a write."""
    chance, memory = random.Random(seed), folder / f"{kind}{seed}.db"
    allowed = _kill_an_import(memory, chance) if kind == "import" else _kill_a_chat(memory, chance, kind)
    in_a_write = _journal(memory).exists()
    with closing(TaskMemory.copy_of(memory)) as copy:
        listed = copy.everything()
    with closing(TaskMemory(memory)) as reopened:
        found = reopened.everything()
        reopened.change("it still takes changes", [Verb("nab", "pick up")])
    return found == listed and found in allowed, in_a_write


def _kill_a_chat(memory: Path, chance: random.Random, kind: str) -> list[State]:
    before = chance.randrange(len(LESSONS)) + (len(LESSONS) if kind == "edit" else 0)
    command = [*SHOWTELL, "chat", "--json", "--world", "home", "--memory", str(memory)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as child:
        assert child.stdin and child.stdout
        for line in ("hello", *LINES[:before]):
            print(line, file=child.stdin, flush=True)
            if not child.stdout.readline():
                raise RuntimeError("the chat ended by itself")
        print(*LINES[before:], sep="\n", file=child.stdin, flush=True)
        _kill(child, memory, chance, 0.03)
        answered = before + child.stdout.read().count("\n")
    return states()[answered : answered + 2]


def _kill_an_import(memory: Path, chance: random.Random) -> list[State]:
    file, before = memory.with_suffix(".skills"), states()[-1]
    entries = (f'skill: say "{number}"\n- ring the bell\n- wait for {number} seconds' for number in range(1, 60))
    file.write_text("\n".join(("showtell skills, format 1", "skill: rejoice\n- turn on the radio", *entries)))
    with closing(TaskMemory(memory)) as seeded:
        seeded.change("the lessons", before.values())
    after = {**before, **{its_key: entry.known for its_key, entry in read(file).entries.items()}}
    command = [*SHOWTELL, "skills", "import", str(file), "--replace", "--memory", str(memory)]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as child:
        assert child.stdout
        _kill(child, memory, chance, 1.0)
        acknowledged = child.stdout.read()
    if child.returncode in (1, 2) and sys.platform != "win32":
        raise RuntimeError("the import failed by itself")
    return [after] if acknowledged else [before, after]


def _kill(child: subprocess.Popen[str], memory: Path, chance: random.Random, seconds: float) -> None:
    if chance.random() < 0.5:
        end = time.monotonic() + 10 * seconds
        while not _journal(memory).exists() and child.poll() is None and time.monotonic() < end:
            time.sleep(0.0001)
        seconds = 0.002
    time.sleep(chance.uniform(0, seconds))
    child.kill()
    child.wait()


def _journal(memory: Path) -> Path:
    return memory.with_name(f"{memory.name}-journal")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--kills", type=int, default=200)
    kills, counts = parser.parse_args().kills, Counter[tuple[str, str]]()
    with tempfile.TemporaryDirectory() as folder:
        for seed in tqdm(range(kills), disable=None):
            kind = KINDS[seed % len(KINDS)]
            sound, in_a_write = trial(kind, seed, Path(folder))
            counts.update({(kind, "kills"): 1, (kind, "inside a write"): in_a_write, (kind, "unsound"): not sound})
    for kind in KINDS:
        print(
            f"{kind}s:",
            ", ".join(f"{int(counts[kind, what])} {what}" for what in ("kills", "inside a write", "unsound")),
        )
    return int(any(counts[kind, "unsound"] for kind in KINDS))


if __name__ == "__main__":
    sys.exit(main())
