"""The state, scene, tree and skills as plain values. Only the thread that owns the agent may make them."""

from __future__ import annotations

import secrets
from collections.abc import Iterator
from itertools import count

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour.nodes.asking import Asking
from showtell.agent.dialogue.turns.exchanges import Ask
from showtell.agent.dialogue.wording import reports
from showtell.agent.dialogue.wording.phrases import Phrases
from showtell.agent.robots.mujoco.viewpoint import Pictured
from showtell.agent.session import Session
from showtell.agent.voice import extra
from showtell.agent.web.shapes import (
    About,
    NodeStatus,
    OpenQuestion,
    RunningAction,
    SceneView,
    SkillVersion,
    SkillView,
    StateView,
    ThingView,
    TreeNode,
    TreeView,
)
from showtell.grammar.dialogue_acts import Answer
from showtell.grammar.frames import ANY_NOUN, Description
from showtell.lexicon.meanings import is_colour
from showtell.task_memory.geometry import extent_of
from showtell.task_memory.scene import SPEAKER, Scene, Thing
from showtell.task_memory.skills import Skill, key

_MOST_NODES = 400
_MOST_DEPTH = 60
_STATUS: dict[Status, NodeStatus] = {
    Status.RUNNING: "running",
    Status.SUCCESS: "done",
    Status.FAILURE: "failed",
    Status.INVALID: "waiting",
}


class Views:
    """A view that is costly to make is the same object for as long as what it shows has not changed."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._agent, self._internals = session.agent, session.agent.internals
        self._scene: tuple[Scene, SceneView] | None = None
        self._skills: dict[int, tuple[Skill, SkillView]] = {}
        self._skill_list: tuple[int, list[SkillView]] | None = None
        self._last_task: Behaviour | None = None
        # On simulated time a whole task may run between two views, but never without a word.
        self._agent.listen(lambda entry: self._note_task())

    def about(self) -> About:
        simulator, scene = self._session.simulator, self._agent.scene
        suggestions = (simulator.world.suggestions if simulator else None) or reports.suggestions(scene)
        introduction = reports.introduction(scene, len(self._internals.skills))
        run, pictured = secrets.token_hex(6), isinstance(simulator, Pictured)
        return About(run, bool(simulator), extra.is_installed(), introduction, list(suggestions), pictured)

    def now(self) -> dict[str, object]:
        """Each view, by the name of its event."""
        return {
            "scene": self._scene_view(),
            "state": self._state(),
            "tree": self._tree(),
            "skills": self._skill_views(),
        }

    def history(self, only: str = "") -> list[SkillVersion]:
        """The versions of the skill with that key, or of all."""
        versions = self._internals.memory.history()
        keys = {version.key for version in versions if isinstance(version.known, Skill)}
        return [
            SkillVersion(
                v.key, v.time, v.words, reports.read_back(self._words, v.known) if isinstance(v.known, Skill) else None
            )
            for v in versions
            if v.key in keys and only in ("", v.key)
        ]

    def shown_id(self, id: str) -> str:
        """The id in the scene view of a thing that the agent knows by this one. They differ if its view is partial."""
        shown, believed = self._session.scene.things, self._agent.scene.things.get(id)
        if id in shown or believed is None:
            return id
        alike = (one.id for one in shown.values() if (one.kind, one.position) == (believed.kind, believed.position))
        return next(alike, id)

    @property
    def _words(self) -> Phrases:
        return self._internals.dialogue.talk.words

    def _state(self) -> StateView:
        ask, question = self._internals.ask, None
        if ask:
            things = [self.shown_id(id) for id in ask.ids]
            question = OpenQuestion(ask.kind, ask.text, list(ask.options), things, takes_pointing(ask))
        return StateView(self._agent.state, question, self._action())

    def _action(self) -> RunningAction | None:
        attempt, simulator = self._internals.runtime.executor.attempt, self._session.simulator
        if attempt is None or not attempt.running:
            return None
        run = simulator.running if simulator else None
        action, seconds = (run.action, round(run.due - run.started, 3)) if run else (attempt.sent, None)
        words = self._words.doing(attempt.move)
        return RunningAction(action.name, list(action.things), words, seconds)

    def _scene_view(self) -> SceneView:
        scene = self._session.scene
        if self._scene is None or self._scene[0] is not scene:
            things = [_thing_view(thing) for thing in scene.things.values()]
            view = SceneView(things, scene.gripper.holding, scene.mobile, scene.robot_at, scene.reported_facts())
            self._scene = (scene, view)
        return self._scene[1]

    def _note_task(self) -> None:
        self._last_task = self._internals.agenda.current_child or self._last_task

    def _tree(self) -> TreeView:
        agenda, numbers = self._internals.agenda, count()
        tasks, orders = agenda.children[: len(agenda.jobs)], agenda.children[len(agenda.jobs) :]
        self._note_task()
        last = _node_view(self._last_task, numbers) if self._last_task and not tasks else None
        standing = [TreeNode(order.name, "standing", "", []) for order in orders]
        return TreeView([*(_node_view(task, numbers) for task in tasks), *standing], last)

    def _skill_views(self) -> list[SkillView]:
        revision = self._internals.memory.revision
        if self._skill_list is None or self._skill_list[0] != revision:
            # By identity, since comparing skills would mean comparing all of their demonstrations.
            self._skills = {
                id(skill): self._skills.get(id(skill)) or (skill, self._skill_view(skill))
                for skill in reversed(self._internals.skills)
            }
            self._skill_list = (revision, [view for _, view in self._skills.values()])
        return self._skill_list[1]

    def _skill_view(self, skill: Skill) -> SkillView:
        words = self._words
        commands = skill.body.steps if skill.body.ordered else (skill.body,)
        steps = [reports.step(words, skill, command) for command in commands]
        return SkillView(key(skill), words.do(skill.task), steps, reports.read_back(words, skill))


def takes_pointing(ask: Ask) -> bool:
    """Whether a thing can answer it. Some questions of these kinds are about tasks."""
    return bool(ask.ids) if ask.kind == "which" else ask.kind == "what" and ask.accepts(Answer(Description(ANY_NOUN)))


def _thing_view(thing: Thing) -> ThingView:
    label = thing.names[0] if thing.names else " ".join((*sorted(thing.attributes, key=is_colour), thing.kind))
    return ThingView(
        id=thing.id,
        label="you" if thing.id == SPEAKER else label,
        kind=thing.kind,
        attributes=list(thing.attributes),
        place=thing.place,
        movable=thing.movable,
        container=thing.container,
        open=thing.open,
        powered=thing.powered,
        relation=thing.location.relation if thing.location else None,
        of=thing.location.of if thing.location else None,
        position=thing.position,
        extent=extent_of(thing),
    )


def _node_view(node: Behaviour, numbers: Iterator[int], depth: int = 0) -> TreeNode:
    """Past the limits on size, only the path to what is running is kept."""
    children = [
        _node_view(child, numbers, depth + 1)
        for child in node.children
        if depth < _MOST_DEPTH and (next(numbers) < _MOST_NODES or child.status == Status.RUNNING)
    ]
    status = "asking" if isinstance(node, Asking) and node.status == Status.RUNNING else _STATUS[node.status]
    return TreeNode(node.name, status, node.feedback_message, children, len(node.children) - len(children))
