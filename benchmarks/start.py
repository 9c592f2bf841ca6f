"""From the start of a program to the robot's first action, against `import py_trees`: python benchmarks/start.py

The programs take turns, so that the machine's load weighs on all alike. A first round caches the bytecode.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time

ROUNDS = 15
LINE = "put the red block in the bin"
PROGRAM = """
from showtell import Agent, Session, SimulatedClock, Simulator, load_world
print(Session(Agent(Simulator(load_world("blocks"), SimulatedClock()))).line(input()).did, flush=True)
"""


def seconds(*arguments: str) -> float:
    """Until the program's first line, which reports the action, or else until its end."""
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONDONTWRITEBYTECODE"}
    started = time.perf_counter()
    with subprocess.Popen(
        [sys.executable, *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment
    ) as program:
        print(LINE, file=program.stdin, flush=True)
        first = program.stdout.readline()
        taken = time.perf_counter() - started
    assert not program.returncode and (not first or "pick(red_block)" in first), first
    return taken


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        ways = {
            "import py_trees": ("-c", "import py_trees"),
            "showtell chat": ("-m", "showtell", "chat", "--json", "--memory", f"{folder}/memory.db"),
            "the Python API": ("-c", PROGRAM),
        }
        _, *rounds = ([seconds(*arguments) for arguments in ways.values()] for _ in range(ROUNDS + 1))
    medians = [statistics.median(times) for times in zip(*rounds, strict=True)]
    for name, median in zip(ways, medians, strict=True):
        print(f"{name}: {median:.3f} s ({median / medians[0]:.1f} times)")


if __name__ == "__main__":
    main()
