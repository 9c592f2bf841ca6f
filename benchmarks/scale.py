"""Time and memory at the usual size and at ten times that: python benchmarks/scale.py [PART...]

Each size runs in a process of its own. Times are processor time, and memory is that process's peak.
"""

import resource
import statistics
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from pathlib import Path

from console import lines, verb, world
from measuring import milliseconds, option_parser, session_in

from showtell import Agent, Session, SimulatedClock, Simulator, load_world

Figures = dict[str, float]


def opened(folder: Path, things: int) -> Session:
    (folder / "world.yaml").write_text(world(things))
    return session_in(folder / "world.yaml", folder / "memory.db")


def teach(session: Session, skills: int, known: int = 0) -> None:
    for n in range(known, known + skills):
        assert session.agent.hear(f"to {verb(n)} something, put it in the bin and turn on the lamp")


def conversation(session: Session) -> Figures:
    times = [milliseconds(session.line, line) for line in lines(20)]
    return {"median reply, ms": statistics.median(times), "slowest reply, ms": max(times)}


def things(folder: Path, size: int) -> Figures:
    opening = milliseconds(lambda: opened(folder, size))
    session = opened(folder, size)
    teach(session, 20)
    figures = {"opening, ms": opening, **conversation(session)}
    started = time.process_time()
    did = session.line("put all the red things in the bin").did
    return figures | {"an action of a long task, ms": (time.process_time() - started) * 1000 / len(did)}


def crowds(folder: Path, size: int) -> Figures:
    """Half of the things are alike, and so are the other half."""
    rows = ["things:", "  table: {kind: table, fixed: true}"]
    rows += [f"  t{n}: {{kind: {('block', 'ball')[n % 2]}, on: table}}" for n in range(size)]
    (folder / "world.yaml").write_text("\n".join(rows))
    session = session_in(folder / "world.yaml")
    session.line("where is the table?")
    asked = (f"how many blocks are {relation} a ball?" for relation in ("next to", "left of", "nearest to"))
    return {f"{line}, ms": milliseconds(session.line, line) for line in asked}


def _put_away(folder: Path, blocks: list[str], line: str, bin: str = "", *, partial: bool = False) -> Figures:
    rows = ["things:", "table: {kind: table, fixed: true}", f"bin: {{kind: bin, fixed: true, container: true{bin}}}"]
    rows += (f"b{n}: {{kind: block, {more}}}" for n, more in enumerate(blocks))
    (folder / "world.yaml").write_text("\n  ".join(rows))
    session = Session(Agent(Simulator(load_world(folder / "world.yaml"), SimulatedClock(), partial=partial)))
    session.line("what would you do if I said pick up a block?")
    started = time.process_time()
    reply = session.line(line)
    while reply.state == "running":
        reply = session.line("/wait 10000")
    assert "in(b0, bin)" in reply.facts, reply.said
    return {"all of it, ms": (time.process_time() - started) * 1000}


def tower(folder: Path, size: int) -> Figures:
    blocks = ["color: red, on: table", *(f"on: b{n}" for n in range(size - 1))]
    return _put_away(folder, blocks, "put the red block in the bin")


def full_bin(folder: Path, size: int) -> Figures:
    return _put_away(folder, ["on: table"] * size, "put all the blocks in the bin", ", extent: [1, 1, 0.3]")


def in_part(folder: Path, size: int) -> Figures:
    return _put_away(folder, ["on: table"] * size, "put all the blocks in the bin", partial=True)


def skills(folder: Path, size: int) -> Figures:
    session = opened(folder, 200)
    teach(session, size)
    teaching = statistics.median(milliseconds(teach, session, 1, size + n) for n in range(50))
    opening = milliseconds(lambda: opened(folder, 200))
    return {"teaching one more, at the median, ms": teaching, "opening, ms": opening, **conversation(session)}


def steps(folder: Path, size: int) -> Figures:
    session = opened(folder, 200)
    said = ("put the red block in the bin", "turn on the lamp", "put the red block on the table", "turn off the lamp")
    lesson = ["let me teach you how to rehearse", *(said[n % 4] for n in range(size)), "done"]
    teaching = milliseconds(lambda: [session.line(line) for line in lesson])
    started = time.process_time()
    assert len(session.line("rehearse").did) == size * 1.5
    return {
        "running it, ms": (time.process_time() - started) * 1000,
        "teaching it, ms": teaching,
        "changing it, ms": milliseconds(lambda: session.line("when you rehearse, remove the first step")),
    }


def orders(folder: Path, minutes: int) -> Figures:
    session = session_in("blocks", folder / "memory.db")
    session.line("whenever the red block is in the bin, put it on the table")
    session.line("every 30 seconds put the red block in the bin")
    started = time.process_time()
    actions = sum(len(session.line("/wait 720").did) for _ in range(minutes // 12))
    return {"all of it, ms": (time.process_time() - started) * 1000, "actions": actions}


PARTS: dict[str, tuple[str, Callable[[Path, int], Figures], int]] = {
    "things": ("things", things, 200),
    "crowds": ("things of two kinds", crowds, 200),
    "tower": ("blocks in a tower, to get at its foot", tower, 9),
    "bin": ("blocks, into a bin that fills up", full_bin, 100),
    "partial": ("blocks, into a bin with --partial", in_part, 100),
    "skills": ("skills", skills, 200),
    "steps": ("steps in a skill", steps, 20),
    "orders": ("minutes under two standing orders", orders, 144),
}


def measured(part: str, size: int) -> Figures:
    with tempfile.TemporaryDirectory() as folder:
        figures = PARTS[part][1](Path(folder), size)
    return figures | {"peak memory, MB": resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024}


def main() -> None:
    for part in option_parser(__doc__, PARTS).parse_args().parts:
        name, _, size = PARTS[part]
        with ProcessPoolExecutor(1, get_context("spawn"), max_tasks_per_child=1) as pool:
            usual, large = pool.map(measured, (part, part), (size, size * 10))
        print(f"{size:,} and {size * 10:,} {name}")
        for what in usual:
            print(f"  {what}: {usual[what]:,.1f} and {large[what]:,.1f} ({large[what] / usual[what]:.1f} times)")


if __name__ == "__main__":
    main()
