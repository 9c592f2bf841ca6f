"""The time of a reply on a board of 30 shapes, and how filling a grid scales with its size.

python benchmarks/space.py
"""

from __future__ import annotations

import json
import random
import time

from measuring import session_in, spread

from showtell import Session
from showtell.agent.robots.worlds import world_from
from showtell.grammar.parser import Parser
from showtell.task_memory.documents import parse_document

PARSER = Parser()
SQUARE = 0.05
COLOURS = ("red", "green", "blue", "yellow", "white", "gray")
LINES = (
    "pick up the {a} pyramid",
    "put the {a} pyramid on the tallest tower",
    "move the {a} pyramid to the far left corner",
    "move the {a} pyramid to the middle of the board",
    "put the {a} pyramid on the {b} cube that is closest to the right edge",
    "take the {a} pyramid and put it in the first empty square",
    "how many cubes are in the tallest tower?",
)


def session(things: dict[str, dict[str, object]]) -> Session:
    return session_in(world_from(parse_document(json.dumps({"things": things}))), _parser=PARSER)


def board(chance: random.Random) -> dict[str, dict[str, object]]:
    """Six pyramids, and 24 cubes in twelve piles."""
    things: dict[str, dict[str, object]] = {
        "board": {
            "kind": "board",
            "fixed": True,
            "grid": [8, 8],
            "position": [0.4, 0, -0.01],
            "extent": [0.4, 0.4, 0.02],
        }
    }
    piles = [[("pyramid", colour)] for colour in COLOURS]
    piles += [
        [("cube", COLOURS[(n + level) % 6]) for level in range(height)] for n, height in enumerate([1, 2] * 5 + [4, 5])
    ]
    for cell, pile in zip(chance.sample(range(64), len(piles)), piles, strict=True):
        support = "board"
        for level, (kind, colour) in enumerate(pile):
            position = [0.225 + SQUARE * (cell // 8), -0.175 + SQUARE * (cell % 8), SQUARE * (level + 0.5)]
            id = f"s{cell}_{level}"
            things[id] = {"kind": kind, "color": colour, "on": support, "position": position, "extent": [SQUARE] * 3}
            support = id
    return things


def replies(boards: int = 30) -> None:
    chance, times, moved = random.Random(0), [], 0
    for _ in range(boards):
        things = board(chance)
        for line in LINES:
            talk, (a, b) = session(things), chance.sample(COLOURS, 2)
            start = time.process_time()
            reply = talk.line(line.format(a=a, b=b))
            times.append(1000 * (time.process_time() - start))
            moved += bool(reply.did)
            talk.agent.close()
    print(f"{len(times)} replies, {moved} of them with moves: {spread(times, 95)}")


def filling(rows: int, columns: int) -> float:
    things: dict[str, dict[str, object]] = {
        "bench": {"kind": "bench", "fixed": True, "position": [1, 0, -0.02], "extent": [4, 4, 0.04]},
        "rack": {
            "kind": "rack",
            "fixed": True,
            "grid": [rows, columns],
            "on": "bench",
            "position": [2, 0, 0.01],
            "extent": [rows * SQUARE, columns * SQUARE, 0.02],
        },
    }
    for n in range(rows * columns):
        position = [0.06 * (n // 24), 0.06 * (n % 24), 0.02]
        things[f"v{n}"] = {"kind": "vial", "on": "bench", "position": position, "extent": [0.03, 0.03, 0.04]}
    talk = session(things)
    start = time.process_time()
    reply = talk.line("put each vial in an empty slot")
    while reply.state == "running":
        reply = talk.line("/wait 600")
    seconds = time.process_time() - start
    filled = {reply.positions[id][:2] for id in things if f"on({id}, rack)" in reply.facts}
    if len(filled) != rows * columns:
        raise SystemExit(f"only {len(filled)} of {rows * columns} cells were filled: {reply.said}")
    return seconds


def main() -> None:
    replies()
    small, large = (min(filling(*size) for _ in range(3)) for size in ((8, 12), (16, 24)))
    print(f"filling 96 cells: {small:.2f} s; 384 cells: {large:.2f} s, which is {large / small:.1f} times as much")


if __name__ == "__main__":
    main()
