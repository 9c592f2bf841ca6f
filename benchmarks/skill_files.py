"""The processor time that `showtell skills` takes to import, list and export many skills, start-up included."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
from itertools import islice, product
from pathlib import Path

SHOWTELL = [sys.executable, "-c", "import sys; from agent.cli.main import main; sys.exit(main())"]
VERBS = "wash polish sort check deliver shelve pack label weigh dry clean inspect stow wrap rinse dust mend fold scan"
COLOURS = "red green blue yellow black white brown purple pink grey"
NOUNS = "cup plate book bowl box bottle towel spoon shoe pen hammer"


def skill_file(count: int) -> str:
    tasks = islice(product(NOUNS.split(), COLOURS.split(), VERBS.split()), count)
    entries = (
        f"skill: {verb} a {colour} {noun}\n- pick up the {colour} {noun}\n- if the lamp is off, turn it on\n"
        f"- wait for {number} seconds\n- put the {colour} {noun} on the shelf"
        for number, (noun, colour, verb) in enumerate(tasks, 2)
    )
    return "\n".join(("showtell skills, format 1", *entries))


def seconds(*arguments: str | Path) -> float:
    before = os.times()
    subprocess.run([*SHOWTELL, "skills", *map(str, arguments)], check=True, stdout=subprocess.DEVNULL)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system


def main() -> None:
    for count in (200, 2000):
        with tempfile.TemporaryDirectory() as folder:
            file, memory = Path(folder, "many.skills"), ("--memory", Path(folder, "memory.db"))
            file.write_text(skill_file(count), encoding="utf-8")
            actions = (("import", file), ("list",), ("export",))
            print(f"{count} skills:", ", ".join(f"{each[0]} {seconds(*each, *memory):.2f} s" for each in actions))


if __name__ == "__main__":
    main()
