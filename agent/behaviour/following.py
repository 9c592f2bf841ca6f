"""The standing order to go where a person goes."""

from __future__ import annotations

from showtell.agent.behaviour.standing_orders import StandingOrder
from showtell.agent.grounding.scope import Scope
from showtell.grammar.frames import Achieve, Holds, Ref, Repeat, Task
from showtell.lexicon.immutable import mutable
from showtell.task_memory.scene import ROBOT
from showtell.task_memory.situation import Situation
from showtell.task_memory.truth import truth


@mutable
class FollowingOrder(StandingOrder):
    """It ends when the robot is with them at the `goal`, when they are gone, or with the next command."""

    person: str = ""
    goal: str | None = None

    @staticmethod
    def of(person: str, goal: str | None, scope: Scope) -> FollowingOrder:
        until = Holds("at", (Ref(person), Ref(goal))) if goal else None
        return FollowingOrder(Repeat(Task("follow", Ref(person)), until=until), scope, person=person, goal=goal)

    def watch(self, situation: Situation, now: float) -> None:
        beside = Holds("reachable", (Ref(self.person),))
        self.spent = self.person not in situation.scene.things or self.has_arrived(situation)
        self._pending = {} if self.spent or truth(beside, situation) else {"": Achieve(beside)}

    def has_arrived(self, situation: Situation) -> bool:
        scene = situation.scene
        goal = scene.things.get(scene.place_of(self.goal) or "") if self.goal else None
        both = (scene.thing(self.person), scene.thing(ROBOT))
        return goal is not None and all(each and situation.test("at", each, goal) for each in both)
