"""Reading the docs, and doing what they show."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
_BLOCK = re.compile(r"^```(\w*) ?(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def text(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def blocks(page):
    """Each fenced block's language, the word after it, and its text."""
    return _BLOCK.findall(page.read_text(encoding="utf-8"))


def played(session, conversation):
    """The console's output for the lines that the person says in a conversation."""
    rows = []
    for line in conversation.splitlines():
        if line.startswith("> "):
            seen = max((entry.number for entry in session.agent.history), default=0)
            assert session.line(line[2:]).understood, line
            rows += [line, *(e.shown for e in session.agent.history if e.number > seen and e.kind != "heard")]
    return "\n".join(rows) + "\n"


def showtell(arguments, folder):
    command = [sys.executable, "-m", "showtell", *arguments]
    done = subprocess.run(command, cwd=folder, capture_output=True, encoding="utf-8", timeout=300, check=False)
    assert done.returncode == 0, done.stderr
    return done.stdout


def typed(transcript, folder):
    """The terminal's output for the commands after `$`."""
    commands = [line for line in transcript.splitlines() if line.startswith("$ showtell ")]
    return "".join(f"{line}\n{showtell(shlex.split(line)[2:], folder)}" for line in commands)
