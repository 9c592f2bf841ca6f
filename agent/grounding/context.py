"""All that grounding and planning go by at one moment."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

from showtell.agent.grounding.method_index import MethodIndex
from showtell.agent.grounding.prohibitions import Rules
from showtell.agent.planning.planner import Planner
from showtell.grammar.frames import Term
from showtell.lexicon.immutable import immutable
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.transitions import WorldState


@immutable
class Context:
    """`recent` is what was lately spoken of, and `origins` has each thing as it was before the robot last took it."""

    state: WorldState
    methods: MethodIndex
    rules: Rules
    recent: Sequence[tuple[Term, tuple[str, ...]]]
    origins: Mapping[str, Thing]

    @property
    def situation(self) -> Situation:
        return self.state.situation

    @property
    def planner(self) -> Planner:
        return Planner(self.rules.against_move)
