"""The console at a terminal: line editing and history, with the robot running in real time beside the prompt."""

from __future__ import annotations

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.formatted_text import FormattedText
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.patch_stdout import patch_stdout

from showtell.agent.cli.outputs import printable
from showtell.agent.cli.signals import Terminated
from showtell.agent.dialogue.turns.journal import Entry
from showtell.agent.dialogue.wording import reports
from showtell.agent.session import Session
from showtell.task_memory.privacy import create_private

_STYLES = {"said": "\x1b[36m{}\x1b[0m", "asked": "\x1b[1;36m{}\x1b[0m", "did": "\x1b[2m{}\x1b[0m", "shown": "{}"}
_KEYS = "/help lists the console's lines. Ctrl-C stops the robot, and Ctrl-D leaves."


def converse(session: Session) -> None:
    """Runs until the person leaves. This thread reads the keyboard, and another owns the agent."""
    prompt: PromptSession[str] = PromptSession(FormattedText([("bold", "> ")]), history=_history(session))
    print(first_screen(session))
    session.agent.listen(_show)
    with patch_stdout(raw=True), ThreadPoolExecutor(1) as pool:
        serving = pool.submit(session.serve)
        serving.add_done_callback(lambda _: _leave(prompt))
        try:
            while not serving.done():
                try:
                    line = prompt.prompt()
                except (EOFError, Terminated):
                    break
                except KeyboardInterrupt:
                    line = "stop"
                if line.strip():
                    session.post(line)
        finally:
            session.agent.halt()
            session.close()
    serving.result()


def first_screen(session: Session) -> str:
    """What is in the world, and something to say."""
    world = session.simulator.world if session.simulator else None
    suggestions = world.suggestions if world and world.suggestions else reports.suggestions(session.agent.scene)
    tries = [f"  {line}" for line in suggestions]
    return "\n".join(
        [reports.introduction(session.agent.scene, len(session.agent.skills)), "", "Try:", *tries, "", _KEYS, ""]
    )


def _show(entry: Entry) -> None:
    if entry.kind in _STYLES:
        style = "{}" if os.environ.get("NO_COLOR") else _STYLES[entry.kind]
        print(style.format(printable(entry.shown)))


def _leave(prompt: PromptSession[str]) -> None:
    app = prompt.app
    if app.is_running and app.loop:
        app.loop.call_soon_threadsafe(lambda: app.is_running and not app.is_done and app.exit(exception=EOFError))


def _history(session: Session) -> History:
    path = session.agent.internals.memory.path
    if not (path and os.access(path.parent, os.W_OK)):
        return InMemoryHistory()
    create_private(file := Path(f"{path}.history"))
    return FileHistory(file)
