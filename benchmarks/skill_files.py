"""Processor time and peak memory with 200 and 2,000 skills, for each whole command, start-up included."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from collections.abc import Callable, Mapping, Sequence
from itertools import islice, product
from pathlib import Path
from typing import NamedTuple

from measuring import SHOWTELL

VERBS = "wash polish sort check deliver shelve pack label weigh dry clean inspect stow wrap rinse dust mend fold scan"
COLOURS = "red green blue yellow black white brown purple pink grey"
NOUNS = "cup plate book bowl box bottle towel spoon shoe pen hammer"


class Cost(NamedTuple):
    seconds: float
    megabytes: float


def cost(*arguments: str | Path, lines: Sequence[str] = ()) -> Cost:
    """Of one `showtell` command, with these lines on its standard input."""
    with (
        tempfile.TemporaryFile("w+") as errors,
        subprocess.Popen(
            [*SHOWTELL, *arguments], stdin=subprocess.PIPE, stdout=subprocess.DEVNULL, stderr=errors
        ) as child,
    ):
        child.stdin.write("".join(f"{line}\n" for line in lines).encode())
        child.stdin.close()
        _, status, used = os.wait4(child.pid, 0)
        if status:
            errors.seek(0)
            sys.exit(f"showtell {arguments[0]} failed: {errors.read()}")
    return Cost(used.ru_utime + used.ru_stime, used.ru_maxrss / 1024 ** (2 if sys.platform == "darwin" else 1))


def compare(what: str, usual: int, costs: Callable[[int, Path], Mapping[str, Cost]]) -> None:
    """Prints the costs at the usual size and at ten times that. `costs` gets the size and an empty folder."""
    with tempfile.TemporaryDirectory() as one, tempfile.TemporaryDirectory() as other:
        few, many = costs(usual, Path(one)), costs(10 * usual, Path(other))
    print(f"{usual:,} and {10 * usual:,} {what}")
    for name, small in few.items():
        large = many[name]
        print(
            f"  {name}: {small.seconds:.2f} and {large.seconds:.2f} s ({large.seconds / small.seconds:.1f} times), "
            f"{small.megabytes:.0f} and {large.megabytes:.0f} MB ({large.megabytes / small.megabytes:.1f} times)"
        )


def skill_file(count: int) -> str:
    tasks = islice(product(NOUNS.split(), COLOURS.split(), VERBS.split()), count)
    entries = (
        f"skill: {verb} a {colour} {noun}\n- pick up the {colour} {noun}\n- if the lamp is off, turn it on\n"
        f"- wait for {number} seconds\n- put the {colour} {noun} on the shelf"
        for number, (noun, colour, verb) in enumerate(tasks, 2)
    )
    return "\n".join(("showtell skills, format 1", *entries))


def skills(count: int, folder: Path) -> dict[str, Cost]:
    file, memory = folder / "many.skills", ("--memory", folder / "memory.db")
    file.write_text(skill_file(count), encoding="utf-8")
    return {
        "import": cost("skills", "import", file, *memory),
        "list": cost("skills", "list", *memory),
        "export": cost("skills", "export", *memory),
        "open in chat": cost("chat", *memory),
    }


if __name__ == "__main__":
    compare("skills", 200, skills)
