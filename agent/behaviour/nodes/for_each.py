"""The node that does some steps for each of several things."""

from __future__ import annotations

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour.nodes.base import Choice
from showtell.agent.behaviour.nodes.grounded import GroundedNode
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.grounding.unused_words import check_exceptions
from showtell.grammar.frames import Description, Repeat
from showtell.grammar.walking import find
from showtell.lexicon.immutable import mutable


@mutable
class _Turns:
    ids: tuple[str, ...] | None = None
    over: int = 0


class ForEach(GroundedNode):
    """Settles the things when it starts, runs its whole body for one before the next, and succeeds after the last."""

    _lap: Behaviour | None = None

    def decide(self) -> Choice:
        frame, scope, turns = self.step.command, self.step.scope, self.progress.attachment(_Turns)
        assert isinstance(frame, Repeat) and frame.each
        things = scope.filled(frame.each)
        if turns.ids is None:
            if looking := self.survey(each for each in find(things, Description) if each.limit == "all"):
                return looking
            grounder = self.grounder()
            try:
                check_exceptions(grounder, frame.each)
                turns.ids = grounder.references.things(things)
            except Unsettled as unsettled:
                return self.look_or_ask(unsettled.need)
            self.remember(grounder.references)
        if turns.over == len(turns.ids):
            scope.take_turn(things, None)
            return Status.SUCCESS
        if self._lap is None:
            id = turns.ids[turns.over]
            scope.take_turn(things, id)
            self._lap = self.compile(self.step.inner((id,), frame.body, last=False), self.runtime)
        return self._lap

    def child_ended(self, child: Behaviour) -> Status | None:
        if child is not self._lap or child.status != Status.SUCCESS:
            return super().child_ended(child)
        self.progress.attachment(_Turns).over += 1
        self.remove_child(child)
        self._lap = None
        return None
