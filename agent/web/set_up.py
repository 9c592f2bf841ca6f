"""The simulated scene that was set up on the page: keeping it beside the memory, and opening a world in its place."""

from __future__ import annotations

import glob
import hashlib
from dataclasses import replace
from pathlib import Path

from showtell.agent.robots import kinematics
from showtell.agent.robots.domains import with_states
from showtell.agent.robots.simulator.robot import PlainSimulator
from showtell.agent.robots.world_writing import written
from showtell.agent.robots.worlds import world_within
from showtell.agent.session import Reply, Session
from showtell.agent.web.limits import Refusal
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory.documents import parse_document
from showtell.task_memory.geometry import minus, plus
from showtell.task_memory.privacy import create_private
from showtell.task_memory.scene import ROBOT
from showtell.task_memory.texts import read_text, write_text


class SetUp:
    """Only the thread that owns the agent may use it. Each version of a world file has a kept scene of its own."""

    def __init__(self, session: Session, simulator: PlainSimulator) -> None:
        self._session, self._simulator = session, simulator
        self._original = self._kept = written(simulator)
        self._stem: str | None = None
        if memory := session.agent.internals.memory.path:
            self._stem = f"{memory}.{simulator.world.name}."

    def restore(self) -> None:
        if (path := self._path) is None:
            return
        if path.exists():
            try:
                self._load(read_text(path), str(path))
            except BadInput as error:
                aside = path.replace(path.with_suffix(".unread.yaml"))
                self._show(f"The scene that you set up cannot be read, and is now in {aside}. {error}")
            else:
                self._kept = written(self._simulator)
                self._show("The scene is as you last set it up. World, Start afresh, takes that back.")
        elif earlier := list(path.parent.glob(f"{glob.escape(Path(self._stem or '').name)}*.yaml")):
            latest = max(earlier, key=lambda each: each.stat().st_mtime)
            self._show(
                f"The scene starts from the world file. What you set up in another version of it is in {latest}."
            )

    def keep(self) -> None:
        if (path := self._path) is None or (text := written(self._simulator)) == self._kept:
            return
        try:
            create_private(path)
            write_text(path, text)
        except (ShowtellError, OSError) as error:
            self._show(f"This scene will be lost at a restart, unless you save the world. {error}")
        else:
            self._kept = text

    def text(self) -> str:
        return written(self._simulator)

    def open(self, text: str | None, name: str) -> Reply:
        """With no text, it goes back to the world that the server was started with."""
        internals = self._session.agent.internals
        if internals.agenda.jobs or internals.ask:
            raise Refusal(409, "The robot is in the middle of something. Finish or cancel that first.")
        self._load(self._original if text is None else text, name)
        self._show("The scene is as it was at first." if text is None else f"Opened {name}.")
        self.keep()
        if text is None and self._path:
            self._path.unlink(missing_ok=True)
        return self._session.reply()

    @property
    def _path(self) -> Path | None:
        version = hashlib.sha256(self._original.encode(errors="replace")).hexdigest()[:8]
        return Path(f"{self._stem}{version}.yaml") if self._stem else None

    def _load(self, text: str, source: str) -> None:
        simulator = self._simulator
        world = world_within(parse_document(text.removeprefix("\ufeff"), source), simulator.world)
        scene = replace(
            with_states(world.scene, simulator._whole), gripper=kinematics.emptied(simulator.truth()).gripper
        )
        if scene.robot_at:
            was, now = simulator.truth().thing(ROBOT), scene.thing(ROBOT)
            assert was and now and was.position and now.position and scene.gripper.position
            scene = kinematics.gripper_at(scene, plus(scene.gripper.position, minus(now.position, was.position)))
        simulator._adjectives = dict(world._adjectives)
        simulator.change(scene)
        self._session.tick()

    def _show(self, text: str) -> None:
        self._session.agent.internals.journal.note("shown", text)
