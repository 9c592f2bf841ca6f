"""The papers' tasks, on the arm under physics: python examples/physics/papers.py [TASK...] [--video FILE]

It needs the "mujoco" extra. You can type the same lines into `showtell chat --robot mujoco --world FILE`.
"""

import argparse
from pathlib import Path

from showtell import Agent, Session
from showtell.robots import open_mujoco

HERE = Path(__file__).parent
SHOWING = HERE.parent / "showing"


def shown(task: str, *moves: str) -> list[str]:
    return [f"let me show you how to {task}", *(f"/move {move}" for move in moves), "done"]


def scattered(*ids: str) -> list[str]:
    return [f"/move {id} to {0.4 + 0.1 * (n % 2):.1f} {-0.1 - 0.1 * n:.1f} 0.02" for n, id in enumerate(ids)]


def next_box(weight: float) -> list[str]:
    keys = f"kind: box, weight: {weight}, extent: [0.05, 0.09, 0.04], on: belt, position: [0.38, 0, 0.04]"
    return ["/remove box", f"/add box {{{keys}}}", "sort the box"]


HANOI = ("blue on black", "green on grey", "blue on green", "red on black", "blue on white", "green on red")
TASKS: dict[str, tuple[Path | str, list[str]]] = {
    # Lingua: a pick is taught from the gripper's motions, a skill is built on it, and a standing order uses that.
    "sorting": (
        "sorting",
        [
            *("let me teach you how to pick up the block", "open your gripper", "move to the block"),
            *("close your gripper", "move to the mat", "done"),
            *("put the block away", "pick it up", "if it is red or green, move to the bin"),
            *("if it is blue, move to the box", "open your gripper", "try", "yes"),
            "whenever you see a block on the table, put it away",
            "/add blue_block {kind: block, color: blue, on: table}",
        ],
    ),
    # Gustavsson and others: each is shown once, and then done from another start.
    "box": (HERE / "cubes.yaml", [*shown("pack up", "red in box"), *scattered("red"), "pack up"]),
    "towers": (
        HERE / "cubes.yaml",
        [
            *shown("build the towers", "blue on red", "pink on green"),
            *scattered("blue", "pink"),
            "build the towers",
        ],
    ),
    "hanoi": (
        HERE / "hanoi.yaml",
        [*shown("solve the puzzle", *HANOI, "blue on green"), "/move red on white", "solve the puzzle"],
    ),
    "kitting": (
        HERE / "cubes.yaml",
        [
            *shown("make a kit", "red to 0.44 0.29 0.02", "green to 0.56 0.29 0.02", "blue to 0.5 0.41 0.02"),
            *scattered("red", "green", "blue"),
            "make a kit",
        ],
    ),
    # ILBERT: three recordings of a person's hand, and then a start that lies outside what they showed.
    "trash": (
        SHOWING / "trash.yaml",
        [
            "let me show you how to throw away the trash",
            *(f'/show "{SHOWING}/trash{number}.jsonl"' for number in (1, 2, 3)),
            *("done", "throw away the trash", "/move trash to 0.2 -0.55 0.05", "throw away the trash", "yes"),
        ],
    ),
    # Collaborative Incremental Programming: a heavier box is felt, asked about, and grows a branch.
    "weighing": (
        HERE / "boxes.yaml",
        [
            *shown("sort the box", "box on tray"),
            *next_box(0.3),
            *(*next_box(1.5), "let me show you", "/move box in crate", "done"),
            *next_box(0.3),
            *next_box(1.5),
        ],
    ),
}


def play(name: str, video: Path | None = None) -> list[str]:
    """Prints the conversation, and gives the facts at its end."""
    world, lines = TASKS[name]
    with Agent(open_mujoco(world, video=video)) as agent:
        agent.listen(lambda entry: print(entry.shown))
        session = Session(agent)
        return [session.line(line) for line in lines][-1].facts


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tasks", nargs="*", metavar="TASK", help=", ".join(TASKS))
    parser.add_argument("--video", type=Path, metavar="FILE", help="films one task")
    args = parser.parse_args()
    if set(args.tasks) - set(TASKS) or (args.video and len(args.tasks) != 1):
        parser.error(f"Choose from: {', '.join(TASKS)}. A video takes just one.")
    for task in args.tasks or TASKS:
        print(f"\n== {task}")
        play(task, args.video)
