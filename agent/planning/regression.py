"""Working back from a goal in one state: which steps would help now, and a lower bound on what is left to do.

Only what bears on the goal is ever grounded. The bound is a sum over landmarks.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import repeat

from showtell.agent.planning.achievers import Achievers, Forbids
from showtell.agent.planning.failures import Blocked, Failure, Forbidden, NoRoom, NothingFits, Unsuited
from showtell.agent.planning.goals import goals, subject
from showtell.agent.planning.ground_actions import GroundAction, unsuited
from showtell.agent.planning.landmarks import (
    MOST_CHOICES,
    NOTHING,
    Landmarks,
    Needs,
    both,
    either,
    lower_bound,
    most_promising,
)
from showtell.agent.planning.operators import (
    Operator,
    released,
    sign_of,
)
from showtell.grammar.frames import (
    AllOf,
    AnyOf,
    Condition,
    Description,
    Holds,
    InRange,
    Ref,
)
from showtell.grammar.walking import find
from showtell.task_memory.conditions import atom_of, denied
from showtell.task_memory.ranking import handiest_first
from showtell.task_memory.relations import DERIVED
from showtell.task_memory.situation import Situation
from showtell.task_memory.transitions import GroundProcess, WorldState
from showtell.task_memory.truth import plain_truth, unfolded

_DEEPEST = 110
_MET = 0.05
"""What a goal that holds already counts for, among those that are weighed."""


class Regression:
    """For one goal, in each state of a search."""

    def __init__(self, goal: Condition, start: WorldState, forbids: Forbids) -> None:
        self._goal = goal
        self._forbids = forbids
        self._achievers = Achievers(goal, start.situation, forbids, self._of_all)
        self._narrowed: dict[int, tuple[Condition, Condition]] = {}
        puts = (each for each in start.situation.domain.actions if each.placing)
        self._cheapest_release = min((each.cost for each in puts), default=0.0)
        self.weighed = 0.0
        """How many subgoals it has worked back from, in all the states."""
        self.grasped = frozenset[str]()
        """What every plan from the last state takes into the gripper."""
        self._enter(start)

    def needs(self, state: WorldState) -> tuple[float, dict[Operator, Condition]] | Failure:
        """The lower bound and the helpful operators, of which there are none if the goal holds."""
        self._enter(state)
        needs = self._of(self._goal)
        if not isinstance(needs, Needs):
            return needs
        self.grasped = needs.grasped
        # There is one gripper, so all but the last thing that it takes must be put down again.
        taken = needs.grasped | ({held} if needs.grasped and (held := state.situation.scene.gripper.holding) else set())
        kept = sum(not any(released(id) in keys for keys in needs.landmarks) for id in taken)
        return lower_bound(needs.landmarks) + max(kept - 1, 0) * self._cheapest_release, needs.helpful

    def _enter(self, state: WorldState) -> None:
        self._state, self._situation = state, state.situation
        self._known: dict[Condition, Needs | Failure] = {}
        self._achievers.situation, self._achievers.pending = state.situation, {}
        self._cycles = 0

    def _of(self, goal: Condition) -> Needs | Failure:
        if id(goal) in self._narrowed:
            return self._of_choice(self._narrowed[id(goal)][1])
        if isinstance(goal, AllOf) and not _is_one_placing(goal):
            return self._of_all(goal.conditions)
        if (
            isinstance(goal, Holds)
            and goal.relation in DERIVED
            and (parts := unfolded(goal, self._situation)) is not None
        ):
            return self._of_all(parts) if parts else NOTHING
        if plain_truth(goal, self._situation):
            self.weighed += _MET
            return NOTHING
        if isinstance(goal, Holds) and (absent := self._absent(goal)):
            return Blocked(goal, NothingFits(absent))
        if isinstance(goal, AnyOf) or _is_quantified(goal):
            self._narrowed[id(goal)] = (goal, self._narrow(goal))  # The first keeps the id from being used again.
            return self._of(goal)
        if goal in self._known:
            return self._known[goal]
        pending = self._achievers.pending
        if goal in pending or len(pending) > _DEEPEST:
            self._cycles += 1
            return Blocked(goal)
        cycles = self._cycles
        pending[goal] = None
        self.weighed += 1
        ways = self._achievers.of(goal)
        needs = Blocked(goal, ways) if isinstance(ways, NoRoom) else self._of_any(goal, ways)
        if not isinstance(needs, Needs):
            needs = self._achievers.chosen_anew(goal, needs, self._of_any)
        elif support := _support_to_take_along(goal, self._situation):
            needs = _also_helped_by(needs, self._of(Holds("holding", (support,))))
        del pending[goal]
        if isinstance(needs, Needs) or cycles == self._cycles:
            self._known[goal] = needs
        return needs

    def _of_any(self, goal: Condition, ways: list[Operator]) -> Needs | Failure:
        return either(goal, list(map(self._of_operator, ways, repeat(goal))))

    def _absent(self, goal: Holds) -> Description | None:
        """The "some knife" of a goal, if there is none."""
        some = (term for term in goal.terms if isinstance(term, Description) and term.limit == "any")
        return next((term for term in some if not self._situation.fitting(term)), None)

    def _of_all(self, conditions: Iterable[Condition]) -> Needs | Failure:
        total = NOTHING
        for condition in conditions:
            if not isinstance(needs := self._of(condition), Needs):
                return needs
            total = both(total, needs)
        return total

    def _of_choice(self, goal: Condition) -> Needs | Failure:
        if not isinstance(goal, AnyOf):
            return self._of(goal)
        options = [self._of(option) for option in goal.conditions]
        for at, (option, needs) in enumerate(zip(goal.conditions, options, strict=True)):
            if isinstance(option, AllOf) and isinstance(needs, Needs) and needs is not NOTHING:
                options[at] = _loading_first(needs, option.conditions)
        return NOTHING if any(needs is NOTHING for needs in options) else either(goal, options)

    def _narrow(self, goal: Condition) -> Condition:
        """A condition on "some" or "every" thing as one on single things, and a choice as its best options."""
        if not isinstance(goal, AnyOf):
            return AllOf(tuple(goals(goal, self._situation)))
        if len(goal.conditions) <= MOST_CHOICES:
            return AnyOf(goal.conditions)
        about: dict[str, list[Condition]] = {}
        for option in goal.conditions:
            about.setdefault(next((ref.id for ref in find(subject(option) or option, Ref)), ""), []).append(option)
        scene = self._situation.scene
        handiest = handiest_first(scene, [scene.things[id] for id in about if id in scene.things])
        order = dict.fromkeys((*(thing.id for thing in handiest), *about))
        return AnyOf(tuple(most_promising((option for id in order for option in about[id]), self._of)))

    def _of_operator(self, operator: Operator, goal: Condition) -> Needs | Failure:
        step = operator.step
        if isinstance(step, GroundAction):
            if needed := unsuited(step.primitive, step.ids, self._situation):
                return Unsuited(needed)
            if rule := self._forbids(step, self._situation):
                return Forbidden(rule)
        needs = self._of_all(operator.needs)
        if not isinstance(needs, Needs):
            return needs
        if isinstance(step, GroundProcess):
            if needs is NOTHING and self._state.active.get(step) is None:
                # It starts only when its conditions become true, so one of them has to be made false first.
                return either(goal, [self._of(denied(condition)) for condition in reversed(operator.needs)])
            if needs is NOTHING:
                return Needs({}, {operator: goal})
            own: Landmarks = {frozenset((step,)): step.process.cost} if step.process.cost else {}
            return Needs(needs.landmarks | own, _loading_first(needs, operator.needs).helpful, needs.grasped)
        grasped = needs.grasped.union(step.action.things[:1]) if step.primitive.grasps else needs.grasped
        helpful = {operator: goal} if needs is NOTHING else needs.helpful
        return Needs(needs.landmarks | {frozenset((operator.key,)): operator.cost}, helpful, grasped)


def _loading_first(needs: Needs, conditions: Sequence[Condition]) -> Needs:
    """A machine is not switched on while it has yet to be loaded and closed."""
    loading = {
        op: why for op, why in needs.helpful.items() if sign_of(why) != ("powered", True) or why not in conditions
    }
    return Needs(needs.landmarks, loading or needs.helpful, needs.grasped)


def _support_to_take_along(goal: Condition, situation: Situation) -> Ref | None:
    """Of two like things that are to be stacked, either may be brought to the other. Any other support stays put."""
    match goal:
        case Holds("on", (Ref(id), Ref(under) as support)) if situation.scene.mobile:
            scene = situation.scene
            top, foot = scene.things.get(id), scene.things.get(under)
            is_like = top and foot and foot.movable and top.kind == foot.kind
            return support if is_like and scene.place_of(id) != scene.place_of(under) else None
    return None


def _also_helped_by(needs: Needs, optional: Needs | Failure) -> Needs:
    return both(needs, Needs(helpful=optional.helpful)) if isinstance(optional, Needs) else needs


def _is_one_placing(goal: AllOf) -> bool:
    """ "To the left of it, and near it" has to be met by one put."""
    match goal.conditions:
        case (Holds(_, pair), Holds("near", same)):
            return pair == same
    return False


def _is_quantified(goal: Condition) -> bool:
    about = atom_of(goal)
    return isinstance(about, Holds | InRange) and any(isinstance(term, Description) for term in about.terms)
