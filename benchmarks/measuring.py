"""What the benchmarks share: their options, the simulated robot, and the ways to time and to sum up."""

import argparse
import os
import statistics
import sys
import threading
import time
from collections.abc import Callable, Collection, Sequence
from pathlib import Path

from showtell import Agent, Session, SimulatedClock, Simulator, load_world
from showtell.robots import World

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
VEIL = DATA / "veil" / "instructions.csv"
SHOWTELL = (sys.executable, "-m", "showtell")


def option_parser(description: str, parts: Collection[str] = ()) -> argparse.ArgumentParser:
    """With `parts`, it takes the names of those to run, and gives them all by default."""

    def part(name: str) -> str:
        if name not in parts:
            raise argparse.ArgumentTypeError(f'there is no part "{name}"')
        return name

    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    if parts:
        parser.add_argument("parts", nargs="*", type=part, default=[*parts], metavar="PART", help=", ".join(parts))
    return parser


def session_in(world: World | Path | str, memory: object = None, **options: object) -> Session:
    """On simulated time."""
    robot = Simulator(world if isinstance(world, World) else load_world(world), SimulatedClock())
    return Session(Agent(robot, memory, **options))


def milliseconds(work: Callable[..., object], *arguments: object) -> float:
    """Of processor time."""
    started = time.process_time()
    work(*arguments)
    return (time.process_time() - started) * 1000


def processor_seconds(pid: int | str) -> float:
    """Of another process, on Linux."""
    user, system = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[11:13]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


def idle_share(session: Session, seconds: float) -> float:
    """The share of one core that a session uses while it is served, after half a second to settle. It is closed."""
    serving = threading.Thread(target=session.serve)
    serving.start()
    time.sleep(0.5)
    used = milliseconds(time.sleep, seconds) / 1000
    session.close()
    serving.join()
    return used / seconds


def spread(times: Sequence[float], percentile: int = 99) -> str:
    """Of times in milliseconds."""
    slow = statistics.quantiles(times, n=100, method="inclusive")[percentile - 1]
    return f"median {statistics.median(times):.2f} ms, {percentile}th percentile {slow:.1f} ms"
