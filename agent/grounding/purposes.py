"""A purpose that is part of the order: to put a thing in an appliance "to heat it up" is to heat it there."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace

from showtell.agent.grounding.grounder import Grounder
from showtell.agent.grounding.manners import kind_of_manner
from showtell.agent.grounding.method_index import MethodIndex, MethodMatch, is_waiting
from showtell.agent.grounding.methods import phrased
from showtell.agent.grounding.preparation import moved_parameter
from showtell.agent.planning.ground_actions import Method, unsuited
from showtell.grammar.frames import And, Command, Description, Holds, Not, Pronoun, Quantity, Repeat, Role, Task, Term
from showtell.grammar.walking import rewritten
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import headed
from showtell.task_memory.conditions import usual
from showtell.task_memory.domain import GoalTask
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
            case Task(_, Description() as amount) if served := chores.served(part, amount):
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
        for number, step in enumerate(steps, 1):
            if isinstance(step, Task) and self._task_for(loading := self.grounder.as_put(step).task):
                put = loading
            elif put and isinstance(step, Task) and not step.roles and (found := self.purpose_of(step, put)):
                if self._calls(own := replace(step, manner=tuple(each for each in step.manner if each != found[0]))):
                    yield own  # "Turn it on to cook", but not "let it cook".
                step = found[1]
            elif put and number < len(steps) and is_waiting(step.body if isinstance(step, Repeat) else step):
                step = self._waited(step if isinstance(step, Repeat) else Repeat(step, seconds=_A_MOMENT), put)
            elif isinstance(step, Task) and any(moved_parameter(call.method) for call in self._calls(step)):
                put = None
            yield step

    def _waited(self, wait: Repeat, put: Task) -> Command:
        """A fridge works once it is shut. Nothing is switched on for a mere wait."""
        task = self._task_for(put)
        if not task or any(each.powered is not None for each in self.situation.fitting(put.roles[0].object)):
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
            if "," not in purpose and any(self._is_its_means(call.method, call.terms) for call in self._calls(chore)):
                return purpose, chore
        return None

    def served(self, put: Task, amount: Description) -> Command | None:
        """To put "two scoops of ice cream" in a bowl is to scoop twice, and not to put the tub there."""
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
        if all(each.open is None and each.powered is None for each in self.situation.fitting(place)):
            return None
        tasks = (task for task in self.methods.tasks if task.means in task.declared.things[1:])
        return next((task for task in tasks if self._is_its_means(task, {task.means: place})), None)

    def _calls(self, chore: Task) -> list[MethodMatch]:
        return self.methods.calls(chore, self.situation)

    def _is_its_means(self, method: Method, terms: Mapping[str, Term]) -> bool:
        if not isinstance(method, GoalTask) or method.means not in terms:
            return False
        things = self.situation.fitting(terms[method.means])
        return any(not unsuited(method.declared, {method.means: thing.id}, self.situation) for thing in things)


def _it(put: Task) -> Term:
    return put.object if isinstance(put.object, Pronoun) else Pronoun("it", put.object)
