"""The scenarios and the corpus in the shared folder, through the real command."""

import csv
import json
import shlex
import subprocess
import sys

import pytest

SHOWTELL = [sys.executable, "-m", "showtell"]


@pytest.mark.parametrize(
    "folder",
    ["core", "mending", "showing", "feeling", "domains", "space", "household", "trust", "repairs", "people", "reports"],
)
def test_every_scenario_holds(shared, folder):
    runner = [sys.executable, shared / "tools" / "run_scenarios.py", "--command", shlex.join(SHOWTELL)]
    done = subprocess.run([*runner, shared / "scenarios" / folder], capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout


def test_every_valid_veil_instruction_gets_a_reply(shared, tmp_path):
    with (shared / "data" / "veil" / "instructions.csv").open(encoding="utf-8", newline="") as file:
        lines = [row["Sentence"] for row in csv.DictReader(file) if row["Valid"] != "0"]
    command = [*SHOWTELL, "chat", "--json", "--world", "home", "--memory", tmp_path / "m.db"]
    done = subprocess.run(
        command,
        input="\n".join(lines) + "\ncancel everything\n",
        capture_output=True,
        text=True,
        check=False,
        timeout=900,
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert len([json.loads(row) for row in done.stdout.splitlines()]) == len(lines) + 1
