"""The state, scene, tree and knowledge as plain values. Only the thread that owns the agent may make them."""

from __future__ import annotations

import secrets

from showtell.agent.dialogue.turns.exchanges import Ask
from showtell.agent.dialogue.wording import reports
from showtell.agent.dialogue.wording.phrases import Phrases
from showtell.agent.robots.mujoco.viewpoint import Pictured
from showtell.agent.robots.simulator.robot import PlainSimulator
from showtell.agent.session import Session
from showtell.agent.voice import extra
from showtell.agent.web.knowledge import KnowledgeViews
from showtell.agent.web.scene_view import scene_view
from showtell.agent.web.shapes import (
    About,
    OpenQuestion,
    RunningAction,
    SceneView,
    StateView,
)
from showtell.agent.web.task_tree import tree_view
from showtell.grammar.dialogue_acts import Answer
from showtell.grammar.frames import ANY_NOUN, Description
from showtell.task_memory.scene import Scene


class Views:
    """A view that is costly to make is the same object for as long as what it shows has not changed."""

    def __init__(self, session: Session) -> None:
        self._session = session
        self._agent, self._internals = session.agent, session.agent.internals
        self._scene: tuple[Scene, SceneView] | None = None
        self.knowledge = KnowledgeViews(self._internals.dialogue.talk)

    def about(self) -> About:
        simulator, scene = self._session.simulator, self._agent.scene
        suggestions = (simulator.world.suggestions if simulator else None) or reports.suggestions(scene)
        introduction = reports.introduction(scene, len(self._internals.skills))
        run, pictured = secrets.token_hex(6), isinstance(simulator, Pictured)
        has_worlds = isinstance(simulator, PlainSimulator)
        return About(run, bool(simulator), extra.is_installed(), introduction, list(suggestions), pictured, has_worlds)

    def now(self) -> dict[str, object]:
        """Each view, by the name of its event."""
        return {
            "scene": self._scene_view(),
            "state": self._state(),
            "tree": tree_view(self._internals.agenda),
            "skills": self.knowledge.skills(),
            "knowledge": self.knowledge.others(),
        }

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
        agenda = self._internals.agenda
        held = any(job.held for job in agenda.jobs) or any(order.held for order in agenda.runtime.orders)
        return StateView(self._agent.state, question, self._action(), held, self.knowledge.lesson())

    def _action(self) -> RunningAction | None:
        attempt, simulator = self._internals.runtime.executor.attempt, self._session.simulator
        if attempt is None or not attempt.running:
            return None
        run = simulator.running if simulator else None
        action, seconds = (run.action, round(run.due - run.started, 3)) if run else (attempt.sent, None)
        words = self._words.doing(attempt.move)
        return RunningAction(action.name, list(action.things), words, seconds, bool(attempt.move.primitive.drives))

    def _scene_view(self) -> SceneView:
        scene = self._session.scene
        if self._scene is None or self._scene[0] is not scene:
            self._scene = (scene, scene_view(self._session))
        return self._scene[1]


def takes_pointing(ask: Ask) -> bool:
    """Whether a thing can answer it. Some questions of these kinds are about tasks."""
    return bool(ask.ids) if ask.kind == "which" else ask.kind == "what" and ask.accepts(Answer(Description(ANY_NOUN)))
