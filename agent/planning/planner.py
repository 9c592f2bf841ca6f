"""The one planner: an A* search over the steps that regression finds helpful, by the one transition function."""

from __future__ import annotations

import heapq
from collections.abc import Hashable, Iterable, Sequence
from dataclasses import replace
from itertools import count

from showtell.agent.planning.achievers import Forbids
from showtell.agent.planning.failures import Blocked, Failure, Forbidden, NoPlan, TooMany, Unsuited
from showtell.agent.planning.goals import in_building_order, unpacking
from showtell.agent.planning.ground_actions import GroundAction, Wait, unsuited
from showtell.agent.planning.operators import Operator
from showtell.agent.planning.regression import Regression
from showtell.agent.robots.kinematics import after_motion
from showtell.grammar.frames import AllOf, Condition, Holds, Negated, Ref
from showtell.grammar.walking import find
from showtell.lexicon.immutable import immutable
from showtell.task_memory.conditions import all_of, canonical
from showtell.task_memory.effects import Effect
from showtell.task_memory.joins import TooManyCombinations
from showtell.task_memory.revisions import differing
from showtell.task_memory.scene import Scene, Thing
from showtell.task_memory.transitions import WorldState
from showtell.task_memory.truth import plain_truth

MOST_SUBGOALS = 2_000
"""How many the search for a cheapest plan may weigh, over all its states. Past that, any legal plan will do."""
MOST_SUBGOALS_WEIGHTED = 6_000
"""Likewise for each goal of any legal plan."""
_LAYER = 4
"""How many things of a tall stack are cleared away in one search."""
_WEIGHT = 3.0
"""The weight of the heuristic in weighted A*, once the plan need not be the cheapest."""


@immutable
class Plan:
    """Steps in order, with the state that each is expected to lead to."""

    steps: tuple[GroundAction | Wait, ...] = ()
    states: tuple[WorldState, ...] = ()

    @property
    def cost(self) -> float:
        return sum(step.primitive.cost for step in self.steps if isinstance(step, GroundAction))

    def then(self, more: Plan) -> Plan:
        return Plan((*self.steps, *more.steps), (*self.states, *more.states))

    def rest_in(self, state: WorldState) -> Plan | None:
        """What is left once the first step is over, if that has led to just what was expected."""
        if (
            any(not isinstance(step, GroundAction) or step.position or step.values for step in self.steps)
            or not self.steps
        ):
            return None
        scene = self.states[0].situation.scene
        as_expected = _key(state, scene, placed=False) == _key(self.states[0], scene, placed=False)
        return Plan(self.steps[1:], self.states[1:]) if as_expected else None


class _OutOfBounds(Exception):
    """The search has weighed as many subgoals as it may."""


class _Buried(Exception):
    """A tall stack is in the way. Each state of one search would work back through all of it again."""

    def __init__(self, layers: list[list[Condition]]) -> None:
        self.layers = layers


@immutable
class Planner:
    """Plans with the domain of the state that it is given, and with no action that `forbids` finds a rule against.

    Its methods raise `NoPlan`.
    """

    forbids: Forbids = lambda action, situation: None

    def achieve(self, goals: Sequence[Condition], state: WorldState) -> Plan:
        """A cheapest plan after which some plain goals hold together."""
        try:
            return self._search(AllOf(tuple(goals)), state, 1.0, MOST_SUBGOALS)
        except _Buried as buried:
            return self._in_turn([*buried.layers, goals], state)
        except _OutOfBounds:
            return self._one_by_one([*unpacking(goals, state.situation.scene), *in_building_order(goals)], state)

    def prepare(self, action: GroundAction, state: WorldState) -> Plan:
        """A cheapest plan that ends with an action."""
        self._check(action, state)
        plan = self.achieve([canonical(each) for each in action.preconditions], state)
        ready = plan.states[-1] if plan.states else state
        self._check(action, ready)
        return plan.then(Plan((action,), (_after(action, (), ready),)))

    def check_possible(self, goals: Sequence[Condition], state: WorldState) -> None:
        """Finds, with no search, any obstacle to one of the goals that no plan could remove."""
        found = Regression(AllOf(tuple(goals)), state, self.forbids).needs(state)
        if not isinstance(found, tuple):
            raise NoPlan(found)

    def check_action(self, action: GroundAction, state: WorldState) -> None:
        """Likewise for an action."""
        self._check(action, state)
        self.check_possible([canonical(each) for each in action.preconditions], state)

    def _check(self, action: GroundAction, state: WorldState) -> None:
        if needed := unsuited(action.primitive, action.ids, state.situation):
            raise NoPlan(Unsuited(needed))
        if rule := self.forbids(action, state.situation):
            raise NoPlan(Forbidden(rule))

    def _in_turn(self, stages: Iterable[Sequence[Condition]], state: WorldState) -> Plan:
        plan = Plan()
        for goals in stages:
            plan = plan.then(self.achieve(goals, plan.states[-1] if plan.states else state))
        return plan

    def _one_by_one(self, goals: Sequence[Condition], state: WorldState) -> Plan:
        plan = Plan()
        for number, goal in enumerate(goals, 1):
            if plain_truth(goal, state.situation):
                continue
            try:
                more = self._search(AllOf(tuple(goals[:number])), state, _WEIGHT, MOST_SUBGOALS_WEIGHTED)
            except _OutOfBounds:
                raise NoPlan(Blocked(goal)) from None
            plan, state = plan.then(more), more.states[-1] if more.states else state
        return plan

    def _search(self, goal: AllOf, start: WorldState, weight: float, bound: int) -> Plan:
        regression, root = Regression(goal, start, self.forbids), start.situation.scene
        # A state is weighed only when it comes up. Until then it stands at what its parent's bound allows.
        order = count()
        frontier: list[tuple[float, float, int, float, Plan, dict[Operator, Condition] | None]] = []
        frontier.append((0.0, 0.0, next(order), 0.0, Plan(), None))
        cheapest: dict[Hashable, float] = {_key(start, root): 0.0}
        dead_end: Failure | None = None
        while frontier:
            estimate, left, turn, cost, plan, helpful = heapq.heappop(frontier)
            state = plan.states[-1] if plan.states else start
            if helpful is None:
                found = regression.needs(state)
                if not isinstance(found, tuple):
                    dead_end = dead_end or found
                    continue
                left, helpful = found
                if weight == 1 and not plan.steps and (layers := _layers(regression.grasped, goal, root)):
                    raise _Buried(layers)
                if cost + weight * left > estimate and frontier:
                    heapq.heappush(frontier, (cost + weight * left, left, turn, cost, plan, helpful))
                    continue
            if not helpful:
                return plan
            if regression.weighed > bound:
                raise _OutOfBounds
            for operator, purpose in helpful.items():
                step, after = _applied(operator, purpose, state)
                spent = operator.cost + sum(each.process.cost for each in after.active if each not in state.active)
                total, rest = cost + spent, max(left - spent, 0.0)
                if total < cheapest.get(key := _key(after, root), total + 1):
                    cheapest[key] = total
                    longer = Plan((*plan.steps, step), (*plan.states, after))
                    heapq.heappush(frontier, (total + weight * rest, rest, next(order), total, longer, None))
        raise NoPlan(dead_end or Blocked(all_of(goal.conditions)))


def _layers(grasped: frozenset[str], goal: AllOf, scene: Scene) -> list[list[Condition]]:
    """The goals that take down a tall stack from its top, as far as it must go and is not itself wanted anywhere."""
    if len(grasped) <= 2 * _LAYER:
        return []
    named = {ref.id for ref in find(goal, Ref)}
    heights = {id: sum(at.of in grasped for at in scene.supports(id)) for id in sorted(grasped)}
    lowest = max([_LAYER, *(heights[id] for id in named & grasped)])
    tops = sorted((id for id in heights if heights[id] > lowest), key=heights.__getitem__, reverse=True)
    off: list[Condition] = [
        Negated(Holds(at.relation, (Ref(id), Ref(at.of)))) for id in tops if (at := scene.things[id].location)
    ]
    return [off[at : at + _LAYER] for at in range(0, len(off), _LAYER)]


def _applied(operator: Operator, purpose: Condition, state: WorldState) -> tuple[GroundAction | Wait, WorldState]:
    if isinstance(step := operator.step, GroundAction):
        return step, _after(step, operator.assumes, state)
    due = state.active[step] or state.time
    return Wait(step, due, purpose), state.at(max(due, state.time))


def _after(action: GroundAction, assumed: Sequence[Effect], state: WorldState) -> WorldState:
    try:
        state = state.after((*action.changes, *assumed), action.primitive.seconds)
    except TooManyCombinations:
        raise NoPlan(TooMany("combinations")) from None
    if action.position and action.primitive.placing:
        scene = state.situation.scene
        placed = replace(scene.things[action.ids[action.primitive.placing.thing]], position=action.position)
        state = replace(state, situation=state.situation.of(scene.with_thing(placed)))
    elif action.primitive.values and action.primitive.geometry:
        scene = after_motion(action.primitive, action.action, state.situation.scene)
        state = replace(state, situation=state.situation.of(scene))
    elif action.primitive.drives and state.situation.scene.robot_position:
        state = replace(state, situation=state.situation.of(replace(state.situation.scene, robot_position=None)))
    return state


def _key(state: WorldState, root: Scene, *, placed: bool = True) -> Hashable:
    """What tells a state from others that were reached from one scene. Unless `placed`, positions do not."""
    scene = state.situation.scene
    changed = ((id, _standing(scene.things.get(id), placed)) for id in differing(root.things, scene.things))
    things = frozenset((id, now) for id, now in changed if now != _standing(root.things.get(id), placed))
    measures = frozenset(() if scene.measures is root.measures else scene.measures.items() - root.measures.items())
    running = frozenset((each, due and round(due - state.time, 3)) for each, due in state.active.items())
    pose = (scene.robot_position, scene.robot_heading)
    return (
        things,
        scene.gripper.holding,
        scene.robot_at,
        placed and pose,
        scene.facts,
        measures,
        scene._sensed,
        running,
    )


def _standing(thing: Thing | None, placed: bool) -> Hashable:
    return thing and (
        thing.location,
        thing.open,
        thing.powered,
        thing.attributes,
        thing.fixed,
        placed and thing.position,
    )
