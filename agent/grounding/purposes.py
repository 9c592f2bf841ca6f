"""A purpose that is part of the order: to put a thing in an appliance "to heat it up" is to heat it there."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from showtell.agent.grounding.approximation import approximated
from showtell.agent.grounding.fallbacks import is_fallback
from showtell.agent.grounding.grounder import Grounder
from showtell.agent.grounding.manners import kind_of_manner
from showtell.agent.grounding.method_index import MethodIndex, MethodMatch, is_waiting
from showtell.agent.grounding.methods import phrased
from showtell.agent.grounding.preparation import moved_parameter, opens
from showtell.agent.planning.ground_actions import Method, unsuited
from showtell.grammar.frames import (
    And,
    Command,
    Description,
    Holds,
    If,
    Not,
    Pronoun,
    Quantity,
    Repeat,
    Role,
    Task,
    Term,
)
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import headed
from showtell.task_memory.conditions import usual
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import Situation

_A_MOMENT = 3.0


def with_purposes(command: Command, grounder: Grounder) -> Command:
    """Only where the place is the means to the purpose: "put it on the counter to cool" chills nothing."""
    chores = _Chores(grounder)

    def extended(part: object) -> object | None:
        match part:
            case Not():
                return part
            case And(steps, True) if (played := tuple(chores.in_turn(steps))) != steps:
                return And(tuple(rewritten(step, extended) for step in played))
            case Repeat(Task() as put, seconds=seconds) if seconds and part == Repeat(put, seconds=seconds):
                return chores.timed(grounder.as_put(put).task, seconds)
            case Task() if served := chores.served(part):
                return served
            case Task(_, thing, (_,)) if thing and (found := chores.purpose_of(part, part)):
                purpose, chore = found
                return And((replace(part, manner=tuple(each for each in part.manner if each != purpose)), chore))
        return None

    return rewritten(command, extended)


@immutable
class _Chores:
    grounder: Grounder

    @property
    def methods(self) -> MethodIndex:
        return self.grounder.methods

    @property
    def situation(self) -> Situation:
        return self.grounder.situation

    def in_turn(self, steps: tuple[Command, ...]) -> Iterator[Command]:
        """Once a thing is in an appliance, "let it cool" is the chore, and a "wait" before more steps is no pause."""
        put: Task | None = None
        loaded = 0
        for number, step in enumerate(steps, 1):
            if isinstance(step, Task) and self._task_for(loading := self.grounder.as_put(step).task):
                put, loaded = loading, number
            elif put and (awaited := self._awaited(step, put)):
                yield awaited[0]
                step, put = awaited[1], None
            elif put and isinstance(step, Task) and not step.roles and (found := self.purpose_of(step, put)):
                if self._calls(own := replace(step, manner=tuple(each for each in step.manner if each != found[0]))):
                    yield own  # "Turn it on to cook", but not "let it cook".
                step = found[1]
            elif put and number < len(steps) and is_waiting(step.body if isinstance(step, Repeat) else step):
                step = self._waited(step if isinstance(step, Repeat) else Repeat(step, seconds=_A_MOMENT), put)
            elif put and loaded == number - 1 and isinstance(step, Task) and (chore := self._while_inside(put, step)):
                yield chore
                put = None
            elif isinstance(step, Task) and any(moved_parameter(call.method) for call in self._calls(step)):
                put = None
            yield step

    def _awaited(self, step: Command, put: Task) -> tuple[Task, Command] | None:
        """ "Take it out once it is hot" is the chore and then that step, since nothing else will make it hot."""
        task = self._task_for(put)
        match step:
            case If("when", Holds(_, (_,)) as state, then, None) if task:
                named = self.situation.canonical(state)
                is_for_it = getattr(named, "relation", None) == getattr(task.goal, "relation", "")
                return (self._chore(task, put), then) if is_for_it else None
        return None

    def _while_inside(self, put: Task, step: Task) -> Task | None:
        """To take a thing straight out of a fridge, or to open that again, implies that it was shut in between."""
        if not (step.object and put.object and (task := self._task_for(put))) or self._has_a_switch(put):
            return None
        actions = [call.method for call in self._calls(step) if isinstance(call.method, Primitive)]
        takes = antecedent(step.object) == antecedent(put.object) and any(each.grasps for each in actions)
        reopens = self._fitting(step.object) == self._fitting(put.roles[0].object) and any(map(opens, actions))
        return self._chore(task, put) if takes or reopens else None

    def _has_a_switch(self, put: Task) -> bool:
        return any(each.powered is not None for each in self._fitting(put.roles[0].object))

    def _waited(self, wait: Repeat, put: Task) -> Command:
        """A fridge works once it is shut. Nothing is switched on for a mere wait."""
        task = self._task_for(put)
        if not task or self._has_a_switch(put):
            return wait
        if wait.seconds and wait == Repeat(wait.body, seconds=wait.seconds):
            return self.timed(put, wait.seconds) or wait
        is_for_it = isinstance(wait.until, Holds) and wait.until.relation == getattr(task.goal, "relation", "")
        return self._chore(task, put) if is_for_it else wait

    def _chore(self, task: GoalTask, put: Task) -> Task:
        return phrased(task.declared, {task.declared.things[0]: _it(put), task.means: put.roles[0].object})

    def purpose_of(self, task: Task, put: Task) -> tuple[str, Task] | None:
        """A purpose of a task, with the chore that it is if the place of a put is a means to it."""
        for purpose in (each for each in task.manner if kind_of_manner(each) == "purpose"):
            chore = Task(purpose.split()[1], _it(put), put.roles[:1])
            calls = [] if "," in purpose else self._calls(chore)
            if any(self._is_its_means(call.method, call.terms) or self._is_done_at(call, task) for call in calls):
                return purpose, chore
        return None

    def _is_done_at(self, call: MethodMatch, task: Task) -> bool:
        """Whether a chore is done at the place that a task only goes to: "take it to the lamp to read it"."""

        def is_there(each: MethodMatch) -> bool:
            goals = find(getattr(each.method, "goal", ()), Holds)
            return is_fallback(each.method) and not each.lacks and any(goal.relation == "reachable" for goal in goals)

        return is_there(call) and any(map(is_there, self._calls(task)))

    def served(self, put: Task) -> Command | None:
        """To put "two scoops of ice cream" in a bowl is to scoop twice, and not to put the tub there."""
        if not isinstance(amount := put.object and antecedent(put.object), Description):
            return None
        verb = next((verb for verb, nouns in headed("servings").items() if amount.noun in nouns), None)
        if not verb or [role.prep for role in amount.relations[:1]] != ["of"] or not self.methods.puts(put.verb):
            return None
        serving = replace(put, verb=verb, object=amount.relations[0].object)
        if self.methods.is_taught(put.verb) or not self._calls(serving):
            return None
        return Repeat(serving, amount.limit) if isinstance(amount.limit, int) and amount.limit > 1 else serving

    def timed(self, put: Task, seconds: float) -> Command | None:
        """To put a thing in an appliance for a time is to run that so long."""
        if (task := self._task_for(put)) is None:
            return None
        chore = self._chore(task, put)
        chore = replace(chore, roles=(*chore.roles, Role("for", Quantity(seconds, "second"))))
        return chore if any(self._is_its_means(call.method, call.terms) for call in self._calls(chore)) else None

    def _task_for(self, put: Task) -> GoalTask | None:
        """The timed task whose means a put loads, if that has a door or a switch."""
        if not (put.object and put.roles and self.methods.puts(put.verb) and usual(put.roles[0].prep) in ("in", "on")):
            return None
        place = put.roles[0].object
        if all(each.open is None and each.powered is None for each in self._fitting(place)):
            return None
        tasks = (task for task in self.methods.tasks if task.means in task.declared.things[1:])
        return next((task for task in tasks if self._is_its_means(task, {task.means: place})), None)

    def _fitting(self, place: Term) -> list[Thing]:
        """With what the robot will propose for a place that it does not see: the microwave, for "the oven"."""
        is_lost = isinstance(place, Description) and not self.situation.fitting(place)
        near = approximated(place, self.situation) if is_lost and isinstance(place, Description) else None
        return self.situation.fitting(near.term if near else place)

    def _calls(self, chore: Task) -> list[MethodMatch]:
        return self.methods.calls(chore, self.situation)

    def _is_its_means(self, method: Method, terms: Mapping[str, Term]) -> bool:
        if not isinstance(method, GoalTask) or method.means not in terms:
            return False
        things = self._fitting(terms[method.means])
        return any(not unsuited(method.declared, {method.means: thing.id}, self.situation) for thing in things)


def _it(put: Task) -> Term:
    return put.object if isinstance(put.object, Pronoun) else Pronoun("it", put.object)
