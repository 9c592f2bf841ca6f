"""Start-up, replies, ticks, memory and idling of the text console: python benchmarks/console.py"""

import json
import random
import resource
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from measuring import SHOWTELL, idle_share, session_in, spread

from showtell import Agent

COLOURS = ("red", "green", "blue", "yellow", "black", "white", "orange", "purple", "pink", "brown")
KINDS = "block ball cup plate bolt nut washer spoon fork key pen brush clip gear spring cap tube ring peg coin".split()


def world(things: int) -> str:
    rows = [
        "things:",
        "  table: {kind: table, fixed: true, extent: [6, 6, 0.04]}",
        "  bin: {kind: bin, fixed: true, container: true, on: table, extent: [1, 1, 0.2]}",
        "  lamp: {kind: lamp, fixed: true, powered: false, on: table}",
    ]
    rows += [f"  t{n}: {{kind: {look(n)[1]}, color: {look(n)[0]}, on: table}}" for n in range(things - 3)]
    return "\n".join(rows)


def look(n: int) -> tuple[str, str]:
    return COLOURS[n % 10], KINDS[n // 10 % 20] + "x" * (n // 200)


def verb(n: int) -> str:
    dice = random.Random(n)
    return "z" + "".join(dice.choice("aeiou") + dice.choice("bdfgklmnpr") for _ in range(4))


def lines(rounds: int) -> list[str]:
    """Commands, skills, questions, a disambiguation and an edit, in equal parts."""
    each = (
        "put the {0} {1} in the bin",
        "where is the {0} {1}?",
        "put it on the table",
        "{2} the {0} {1}",
        "pick up the {1}",
        "never mind",
        "turn off the lamp",
        "when you {2} something, turn on the lamp first",
        "how do you {2} something?",
    )
    return [line.format(*look(n * 7), verb(n)) for n in range(rounds) for line in each]


def through_the_command(arguments: list[str], said: list[str]) -> tuple[float, list[float]]:
    """Seconds from the start to the first reply, and milliseconds for each later one."""
    started = time.perf_counter()
    with subprocess.Popen(
        [*SHOWTELL, "chat", "--json", *arguments], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as chat:
        times = []
        for line in said:
            chat.stdin.write(line + "\n")
            chat.stdin.flush()
            assert json.loads(chat.stdout.readline())["understood"], line
            times.append(time.perf_counter() - started)
            started = time.perf_counter()
    return times[0], [1000 * each for each in times[1:]]


def ticks(agent: Agent) -> list[float]:
    """Ticks at 20 a second through a long task, beside a standing order."""
    agent.hear("whenever you see a coin in the bin, turn on the lamp")
    agent.hear("put all the red things in the bin")
    times = []
    while agent.state == "running":
        agent.clock.advance_to(agent.clock.now() + 0.05)
        started = time.perf_counter()
        agent.tick()
        times.append(1000 * (time.perf_counter() - started))
    return times


def main(size: int) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        world_file, memory = Path(scratch, "world.yaml"), Path(scratch, "memory.db")
        world_file.write_text(world(size))
        small = [
            "put the red block in the bin",
            "where is it?",
            "put the block in the box",
            "the blue one",
            "put them back",
        ]
        runs = [through_the_command(["--memory", f"{scratch}/small.db"], small * 10) for _ in range(5)]
        print(f"Bundled world, first reply: {statistics.median(first for first, _ in runs):.2f} s")
        print(f"Bundled world, replies: {spread([each for _, times in runs for each in times])}")
        session = session_in(world_file, memory)
        with session.agent as agent:
            for n in range(size):
                agent.hear(f"to {verb(n)} something, put it in the bin and turn on the lamp")
            assert len(agent.skills) == size
            print(f"{size} things and skills, ticks: {spread(ticks(agent))}")
            print(f"Idle, with a standing order: {idle_share(session, 3):.2%} of a core")
        first, times = through_the_command(["--world", str(world_file), "--memory", str(memory)], lines(25))
        print(f"{size} things and skills, first reply: {first:.2f} s")
        print(f"{size} things and skills, replies: {spread(times)}")
        print(f"Most memory: {resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1024:.0f} MB")


if __name__ == "__main__":
    main(int(sys.argv[1]) if sys.argv[1:] else 200)
