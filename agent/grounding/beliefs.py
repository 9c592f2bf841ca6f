"""What the agent believes beyond what the robot's scene shows: what it has sensed, and which processes are running."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace

from showtell.agent.grounding.anchoring import Anchoring
from showtell.agent.planning.ground_actions import GroundAction
from showtell.grammar.frames import Holds, Negated
from showtell.task_memory.effects import Effect, bound
from showtell.task_memory.scene import Fact, Scene
from showtell.task_memory.situation import Situation
from showtell.task_memory.transitions import GroundProcess, WorldState, after, fact
from showtell.task_memory.truth import truth


class Beliefs:
    """If it `assumes`, a state or measure that the robot has never reported is as the declared effects make it."""

    def __init__(self, anchoring: Anchoring) -> None:
        self.assumes = False
        self._anchoring = anchoring
        self._state: WorldState | None = None
        self._sensed: frozenset[Fact] = frozenset()
        self._facts: frozenset[Fact] = frozenset()
        self._measures: dict[Fact, float] = {}
        self._reported: set[str] = set()
        self._latest: tuple[Scene, Scene] | None = None

    def over(self, seen: Scene) -> Scene:
        """The scene that the agent goes by. It is the same object as before if nothing has changed."""
        if self._latest is None or self._latest[0] is not seen:
            scene = seen
            if self.assumes or self._facts or self._measures:
                self._reported.update(name for name, *_ in (*seen.facts, *seen.measures))
                facts = (each for each in self._facts if each[0] not in self._reported)
                measures = {key: value for key, value in self._measures.items() if key[0] not in self._reported}
                scene = replace(seen, facts=seen.facts.union(facts), measures={**seen.measures, **measures})
            self._latest = (seen, replace(scene, _sensed=self._sensed) if self._sensed else scene)
        return self._latest[1]

    def acted(self, action: GroundAction, value: float | bool | str | None, situation: Situation) -> None:
        """Takes in an action that has ended well, in the situation before it, with the value that it gave back."""
        self._take(action.changes, situation)
        if action.primitive.senses and value is not None and not isinstance(value, str):
            sensed = fact(bound(action.primitive.senses[0], action.ids))
            if sensed[0] in situation.domain.measures:
                self._measures[sensed] = float(value)
            else:
                self._facts = self._facts | {sensed} if value else self._facts - {sensed}

    def state(self, situation: Situation, now: float) -> WorldState:
        """The situation with the processes that the agent has seen begin, and has not yet seen take effect."""
        state = replace(self._state, time=now) if self._state else WorldState.at_rest(situation, now)
        if situation is not state.situation:
            state = state.observed(situation)
        for process in [each for each, due in state.active.items() if due is not None and due <= now + 1e-9]:
            if self.assumes:
                self._take(process.effects, situation)
            if not situation.scene.complete:
                self._anchoring.expect(situation.scene, after(situation, process.effects).scene)
            if not any(self._is_awaited(effect, situation) for effect in process.effects):
                state = replace(state, active={**state.active, process: None})
        self._state = state
        return state

    def give_up_on(self, process: GroundProcess) -> None:
        """Takes a process not to be running after all."""
        if self._state and process in self._state.active:
            self._state = replace(self._state, active={**self._state.active, process: None})

    def _is_awaited(self, effect: Effect, situation: Situation) -> bool:
        return not self.assumes and isinstance(effect, Holds | Negated) and truth(effect, situation) is False

    def _take(self, effects: Iterable[Effect], situation: Situation) -> None:
        if not (self.assumes or situation.domain.sensed):
            return
        expected = after(situation, effects).scene
        self._sensed, self._latest = self._sensed | expected._sensed, None
        if self.assumes:
            declared = {*situation.domain.states, *situation.domain.relations}
            self._facts = frozenset(each for each in expected.facts if each[0] in declared)
            self._measures = dict(expected.measures)
