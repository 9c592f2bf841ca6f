"""The console's `/` lines. They are not said to the robot: they stand for what a person does, or ask for a view."""

from __future__ import annotations

import math
from collections.abc import Callable
from pathlib import Path
from typing import Protocol

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.agent import Agent
from showtell.agent.dialogue.observations import SlashLine
from showtell.agent.dialogue.show_command import show_files
from showtell.agent.dialogue.showing.watching import notice
from showtell.agent.dialogue.wording import reports
from showtell.agent.robots.simulator.directions import USAGE, direct
from showtell.agent.robots.simulator.protocol import Simulated
from showtell.agent.transcripts import Recorder
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.lexicon.hints import hint
from showtell.task_memory.ownership import PERSON, Speaker, require_trust
from showtell.task_memory.scene import Scene

LONGEST_WAIT = 7 * 24 * 3600.0
_MARKS = {Status.RUNNING: ">", Status.SUCCESS: "+", Status.FAILURE: "x", Status.INVALID: "-"}
_DOOR = {True: "open", False: "closed", None: ""}
_SWITCH = {True: "switched on", False: "switched off", None: ""}
_LOG_LINES = 30


class Console(Protocol):
    """What the `/` lines need of a session."""

    agent: Agent
    simulator: Simulated | None
    manual: bool
    world: str | None
    recorder: Recorder

    @property
    def scene(self) -> Scene: ...

    def step(self, actions: int) -> None: ...

    def run(self, seconds: float) -> None: ...


def is_slash_line(line: str) -> bool:
    return line.lstrip().startswith("/")


def slash(session: Console, line: str, speaker: Speaker) -> bool:
    """Carries a line out. False, with the cause said and nothing changed, if it cannot be."""
    word, _, rest = line.strip().removeprefix("/").partition(" ")
    session.agent.internals.dialogue.observe(SlashLine(line))
    try:
        if speaker != PERSON:
            session.agent.internals.journal.note("heard", line, speaker.name)
        require_trust(speaker, 'use the lines that begin with "/"')
        if word.lower() in LINES:
            text = LINES[word.lower()][2](session, rest.strip())
        elif word.lower() not in _directions():
            raise BadInput(
                f'There is no "/{word[:40]}".{hint(word, [*LINES, *_directions()])} "/help" lists the lines.'
            )
        elif session.simulator is None:
            raise BadInput(f'"/{word}" changes the built-in simulator, and this is another robot.')
        else:
            text = direct(session.simulator, line.strip())
            with session.agent.internals.lock:
                notice(session.agent.internals.dialogue.talk, exact=_gives_a_point(line))
    except ShowtellError as error:
        session.agent.internals.journal.note("shown", str(error))
        return False
    if text:
        session.agent.internals.journal.note("shown", text)
    return True


def tree_lines(node: Behaviour, depth: int = 0) -> list[str]:
    note = f"  ({node.feedback_message})" if node.feedback_message else ""
    below = [line for child in node.children for line in tree_lines(child, depth + 1)]
    return [f"{'  ' * depth}{_MARKS[node.status]} {node.name}{note}", *below]


def _gives_a_point(line: str) -> bool:
    """Whether a direction says just where a thing goes, rather than only on or in what."""
    words = line.casefold().split()
    return words[-4:-3] == ["to"] or "position" in words


def _show(session: Console, files: str) -> str:
    with session.agent.internals.lock:
        return show_files(session.agent.internals.dialogue, files)


def _directions() -> dict[str, str]:
    return {word.removeprefix("/"): form for word, form in USAGE.items()}


def _number(text: str, form: str, most: float) -> float:
    try:
        number = float(text)
    except ValueError:
        number = math.nan
    if not 0 <= number <= most:
        raise BadInput(f'"{form}" takes a number from 0 to {most:g}, not "{text[:40]}".')
    return number


def _clock(session: Console, mode: str) -> str:
    if mode.lower() not in ("manual", "auto"):
        raise BadInput('Say "/clock manual" or "/clock auto".')
    session.manual = mode.lower() == "manual"
    return ""


def _wait(session: Console, seconds: str) -> str:
    session.run(_number(seconds, "/wait SECONDS", LONGEST_WAIT))
    return ""


def _step(session: Console, count: str) -> str:
    session.step(round(_number(count or "1", "/step [N]", 10_000)))
    return ""


def _tree(session: Console, rest: str) -> str:
    agenda = session.agent.internals.agenda
    return (
        "\n".join([*tree_lines(agenda), "(> running, + done, x failed, - waiting)"])
        if agenda.children
        else "The tree is empty: there is nothing to do."
    )


def _world(session: Console, rest: str) -> str:
    scene = session.scene
    rows = [f"robot: at {scene.robot_at}"] if scene.robot_at else []
    for thing in scene.things.values():
        unplaced = "held" if thing.id == scene.gripper.holding else ""
        where = f"{thing.location.relation} {thing.location.of}" if thing.location else unplaced
        door, switch = _DOOR[thing.open], _SWITCH[thing.powered]
        rows.append(f"{thing.id}: {', '.join(filter(None, (reports.things([thing]), where, door, switch)))}")
    return "\n".join(rows) or "There is nothing in the scene."


def _log(session: Console, count: str) -> str:
    entries = [entry for entry in session.agent.history if entry.kind != "shown"]
    wanted = round(_number(count or str(_LOG_LINES), "/log [N]", 10_000))
    return "\n".join(map(str, entries[-wanted:] if wanted else ())) if entries else "Nothing has happened yet."


def _save(session: Console, path: str) -> str:
    if not path:
        raise BadInput('Name the file: "/save FILE".')
    partial = session.simulator is not None and session.simulator.partial
    lines = session.recorder.save(Path(path).expanduser(), session.world, partial=partial)
    return f"Saved {lines} {'line' if lines == 1 else 'lines'} to {path}."


def _help(session: Console, rest: str) -> str:
    rows = [*_directions().values(), *(f"{form:<22}{summary}" for form, summary, _ in LINES.values())]
    return "\n".join(
        ["Anything that does not start with / is said to the robot. These change the scene or show things:", *rows]
    )


LINES: dict[str, tuple[str, str, Callable[[Console, str], str]]] = {
    "show": ("/show FILE...", "plays recordings to the robot as demonstrations", _show),
    "clock": ("/clock manual|auto", "with manual, time passes only by /wait and /step", _clock),
    "wait": ("/wait SECONDS", "lets that much time pass", _wait),
    "step": ("/step [N]", "lets N more actions finish", _step),
    "tree": ("/tree", "shows the behaviour tree", _tree),
    "world": ("/world", "shows the scene, with the ids", _world),
    "log": ("/log [N]", "shows what was lately heard, asked and done", _log),
    "save": ("/save FILE", "saves this conversation, for `showtell replay`", _save),
    "help": ("/help", "shows this list", _help),
}
"""Each line's form, what it does, and the function that does it and gives the text to show."""
