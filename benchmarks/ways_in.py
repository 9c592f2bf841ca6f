"""Each way in, at a usual size and at ten times that: python benchmarks/ways_in.py [PART...]

Commands are timed whole, with their start-up, in processor time. Requests to a server are timed by the clock.
"""

import asyncio
import math
import os
import random
import statistics
import sys
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib.util import find_spec
from itertools import cycle, islice
from pathlib import Path
from tempfile import TemporaryDirectory

from console import verb
from measuring import SHOWTELL, option_parser, session_in
from skill_files import COLOURS, NOUNS, VERBS, Cost, compare, cost, skill_file
from web import serving

from showtell import Location, Scene, Thing
from showtell.agent.voice.recogniser import Hypothesis
from showtell.demos.demonstrator import Errand, Habits, demonstrate
from showtell.demos.recording_file import write_recording

KITCHEN = """robot: {at: kitchen}
things:
  kitchen: {kind: kitchen, place: true}
  me: {kind: person, fixed: true, at: kitchen}
  table: {kind: table, fixed: true, at: kitchen}
  sink: {kind: sink, fixed: true, container: true, at: kitchen}
  tap: {kind: tap, fixed: true, powered: false, at: kitchen}
  lamp: {kind: lamp, fixed: true, powered: false, at: kitchen}
  shelf: {kind: shelf, fixed: true, at: kitchen}
  key: {kind: key, on: table}
  jug: {kind: jug, container: true, is: dirty, on: table}
"""
ERRANDS = (
    *("bring me the key", "where is the key?", "put it on the table", "wash the jug", "put the jug on the table"),
    *("how many red cups are there?", "bring me a blue plate", "bring me the book", "never mind", "what did you do?"),
    *("polish a green cup", "to stow something, put it in the sink", "stow the key", "forget how to stow something"),
    *("yes", "pick up the cpu", "no", "undo that"),
)
HEARD = {
    "a clear command": ("Bring me the key.", "Put the jug in the sink.", "Turn on the lamp."),
    "a misheard command": ("Ring me the key.", "Foot the jug in the sink.", "Turn on the lamb."),
    "other talk": ("I was at the dentist yesterday morning.", "Lovely weather for the time of year."),
}


def building(things: int, folder: Path) -> tuple[str | Path, ...]:
    """The options for a building with an office for every 20 things, and a memory with as many skills as things."""
    dice, nouns, colours = random.Random(0), NOUNS.split(), COLOURS.split()
    rows = [KITCHEN]
    for n in range(things // 20):
        rows += [
            f"  office{n}: {{kind: office, name: office {n + 1}, place: true}}",
            f"  desk{n}: {{kind: desk, fixed: true, at: office{n}}}",
            f"  cabinet{n}: {{kind: cabinet, fixed: true, container: true, open: false, at: office{n}}}",
        ]
    for n in range(things):
        where = f"{dice.choice(('on: desk', 'in: cabinet'))}{dice.randrange(things // 20)}"
        rows.append(f"  t{n}: {{kind: {nouns[n % len(nouns)]}, color: {colours[n % len(colours)]}, {where}}}")
    (folder / "world.yaml").write_text("\n".join(rows), encoding="utf-8")
    (folder / "many.skills").write_text(skill_file(things), encoding="utf-8")
    cost("skills", "import", folder / "many.skills", "--memory", folder / "memory.db")
    return "--world", folder / "world.yaml", "--memory", folder / "memory.db"


def errands(things: int, folder: Path) -> dict[str, Cost]:
    options = building(things, folder)
    memory, skill = options[2:], "polish a green cup"
    return {
        f"chat, {len(ERRANDS)} lines": cost("chat", "--json", *options, lines=ERRANDS),
        "skills show": cost("skills", "show", skill, *memory),
        "skills history": cost("skills", "history", skill, *memory),
        "skills export, one as a behaviour tree": cost("skills", "export", skill, "--format", "btcpp", *memory),
        "skills copy": cost("skills", "copy", folder / "copy.db", *memory),
        "skills forget": cost("skills", "forget", skill, "--yes", *memory),
    }


def lessons(count: int, folder: Path) -> dict[str, Cost]:
    """A tenth are rules. The rest are words, variants of one skill for those words, and skills that call skills."""
    options, nouns, colours = building(100, folder), cycle(NOUNS.split()), cycle(COLOURS.split())
    taught = [f"never put the {next(colours)} {next(nouns)} in the oven" for _ in range(count // 10)]
    for n in range(count * 3 // 10):
        taught += [
            f"a q{verb(n)} is a {next(colours)} {next(nouns)}",
            f"to prepare a q{verb(n)}, put it on the table and turn on the tap",
            f"to {verb(n)}, {f'{verb(n - 1)} and ' if n % 5 else ''}put the key in the sink",
        ]
    said = (f"prepare a q{verb(3)}", verb(4), f"rename {verb(9)} to tidy", *ERRANDS)
    return {
        "chat, teaching them": cost("chat", *options, lines=taught),
        f"chat, {len(said)} lines afterwards": cost("chat", *options, lines=said),
    }


def conversation(count: int, folder: Path) -> dict[str, Cost]:
    said = ("put the red block in the bin", "where is it?", "put it on the table", "what did you do?", "say hello")
    lines, saved = [*islice(cycle(said), count)], folder / "saved.txt"
    sentences = [
        f"{each} the {colour} {noun}" for each in VERBS.split() for colour in COLOURS.split() for noun in NOUNS.split()
    ]
    return {
        "chat": cost("chat", "--memory", folder / "memory.db", lines=[*lines, f"/save {saved}"]),
        "replay": cost("replay", saved),
        "parse": cost("parse", "--json", lines=random.Random(0).sample(sentences, count)),
    }


def _learning(folder: Path, shown: int = 3, moved: int = 2, rate: float = 30) -> Cost:
    """Each demonstration sets cubes out in rows beside a tray, from new places."""
    dice, files = random.Random(0), [folder / f"shown{n}.jsonl" for n in range(shown)]
    table = Thing("table", "table", fixed=True, position=(0, 0, -0.02), extent=(4, 4, 0.04))
    on_it = Location("on", "table")
    for file in files:
        x, y = dice.uniform(0, 0.3), dice.uniform(0, 0.3)
        tray = Thing("tray", "tray", location=on_it, position=(x, y, 0.01), extent=(0.2, 0.2, 0.02), marker=0)
        starts = [
            (-0.3 - 0.2 * (n % 5) + dice.uniform(0, 0.1), 0.2 * (n // 5) + dice.uniform(0, 0.1), 0.02)
            for n in range(moved)
        ]
        cubes = [
            Thing(f"cube{n}", "cube", (f"cube {n}",), location=on_it, position=start, extent=(0.04,) * 3, marker=n + 1)
            for n, start in enumerate(starts)
        ]
        moves = [Errand(each.id, (x + 0.2 + 0.1 * (n % 5), y + 0.1 * (n // 5), 0.02)) for n, each in enumerate(cubes)]
        write_recording(demonstrate(Scene.of(table, tray, *cubes), moves, Habits(rate=rate), dice, ""), file)
    return cost("learn", "set out", *files, "--memory", folder / f"{shown}-{moved}-{rate}.db")


def _leading(folder: Path, seconds: int) -> Cost:
    files = [folder / f"led{n}.csv" for n in range(2)]
    for n, file in enumerate(files):
        times = [step / 100 for step in range(seconds * 100)]
        rows = (
            f"{t},{0.4 + 0.1 * math.sin(t) + n / 1000},{0.1 * math.sin(0.7 * t)},0.2,0,0,{math.cos(t)}" for t in times
        )
        file.write_text("\n".join(("t,x,y,z,fx,fy,fz", *rows)), encoding="utf-8")
    return cost("learn", "wipe", *files, "--memory", folder / "led.db")


def demonstrations(size: int, folder: Path) -> dict[str, Cost]:
    return {
        "learn, from 3 and 30 recordings": _learning(folder, shown=3 * size),
        "learn, 2 and 20 things moved": _learning(folder, moved=2 * size),
        "learn, at 15 and 150 samples a second": _learning(folder, rate=15 * size),
        "learn, a led motion of 10 and 100 s": _leading(folder, 10 * size),
    }


class _Misheard:
    """A recogniser's one guess. Every other text sounds as good."""

    def __init__(self, text: str) -> None:
        self._text = text

    def best(self) -> Hypothesis:
        return Hypothesis(self._text, -1.0)

    def others(self) -> list[Hypothesis]:
        return []

    def score(self, text: str) -> float:
        return -1.0


def rescoring(options: list[str], times: dict[str, list[float]]) -> None:
    """What `talk` does after recognition, which is all of it that grows with the things and skills."""
    from showtell.agent.voice.nbest_rescoring import Rescorer

    with session_in(options[1], options[3]).agent as agent:
        for n in range(len(agent.skills) // 10):
            agent.hear(f"to {verb(n)}, turn on the lamp")
        for what, texts in HEARD.items():
            for text in texts:
                with _timing(times, what):
                    Rescorer(None, agent).interpret(_Misheard(text))


@contextmanager
def _timing(times: dict[str, list[float]], name: str) -> Iterator[None]:
    started = time.perf_counter()
    yield
    times.setdefault(name, []).append(1000 * (time.perf_counter() - started))


def http(options: list[str], times: dict[str, list[float]]) -> None:
    with serving("--fast", *options) as (port, _):
        for line in ERRANDS:
            requests = {"say": f'{{"text": "{line}"}}'.encode()}
            for route, body in (requests | dict.fromkeys(("state", "scene", "skills", "knowledge"))).items():
                request = urllib.request.Request(f"http://127.0.0.1:{port}/api/{route}", body)
                request.add_header("Content-Type", "application/json")
                with _timing(times, f"/api/{route}"), urllib.request.urlopen(request) as response:
                    response.read()


async def mcp(options: list[str], times: dict[str, list[float]]) -> None:
    from mcp import Client, StdioServerParameters

    arguments = [*SHOWTELL[1:], "mcp", "--fast", "--trust-client", *options]
    async with Client(StdioServerParameters(command=sys.executable, args=arguments, env=dict(os.environ))) as client:
        for line in ERRANDS:
            for tool in ("preview", "say"):
                with _timing(times, tool):
                    await client.call_tool(tool, {"text": line})
            for resource in ("scene", "skills"):
                with _timing(times, resource):
                    await client.read_resource(f"showtell://{resource}")


def served(name: str, module: str, ask: Callable[[list[str], dict[str, list[float]]], None]) -> None:
    if not find_spec(module):
        print(f"{name} is skipped. It needs the module {module}.")
        return
    few, many = {}, {}
    for things, times in ((200, few), (2000, many)):
        with TemporaryDirectory() as folder:
            ask([*map(str, building(things, Path(folder)))], times)
    print(f"200 and 2,000 things and skills, through {name}")
    for what in few:
        small, large = statistics.mean(few[what]), statistics.mean(many[what])
        print(f"  {what}, on average: {small:.1f} and {large:.1f} ms ({large / small:.1f} times)")


PARTS: dict[str, Callable[[], None]] = {
    "errands": lambda: compare("things and skills", 200, errands),
    "lessons": lambda: compare("rules, words and skills", 100, lessons),
    "lines": lambda: compare("lines", 200, conversation),
    "learn": lambda: compare("times the demonstrations", 1, demonstrations),
    "talk": lambda: served("talk", "jellyfish", rescoring),
    "serve": lambda: served("serve", "fastapi", http),
    "mcp": lambda: served("mcp", "mcp", lambda options, times: asyncio.run(mcp(options, times))),
}

if __name__ == "__main__":
    for part in option_parser(__doc__, PARTS).parse_args().parts:
        PARTS[part]()
