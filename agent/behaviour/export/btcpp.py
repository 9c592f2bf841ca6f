"""Skills as BehaviorTree.CPP trees: one for each, with its parameters as ports."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import assert_never

from showtell.agent.behaviour.compiler import is_endless_order
from showtell.agent.behaviour.export import btcpp_nodes as bt
from showtell.agent.behaviour.export.btcpp_nodes import Model, TreeFile, XmlNode
from showtell.agent.behaviour.export.btcpp_primitives import PrimitiveTrees, described
from showtell.agent.behaviour.export.btcpp_terms import Terms
from showtell.agent.behaviour.export.fidelity import Differences
from showtell.agent.behaviour.export.library import Library, naming
from showtell.agent.grounding.goal_tasks import is_placing
from showtell.agent.grounding.method_index import MethodMatch, is_waiting
from showtell.agent.grounding.methods import value_types
from showtell.agent.planning.ground_actions import Method, declared
from showtell.demos.motions.naming import motion_name
from showtell.grammar import english
from showtell.grammar.frames import (
    ANY_NOUN,
    Achieve,
    And,
    Command,
    Condition,
    Description,
    Holds,
    If,
    Later,
    Negated,
    Not,
    Or,
    Quantity,
    Region,
    Repeat,
    Slot,
    Task,
    Words,
)
from showtell.lexicon.errors import ShowtellError
from showtell.lexicon.units import convert
from showtell.task_memory.conditions import conjuncts, is_robot
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.effects import Value
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.skills import Skill, arguments, key


def document(skills: Sequence[Skill], library: Library, rules: Sequence[str]) -> tuple[str, tuple[str, ...]]:
    """The file, in which the first skill is the main tree, and the notes that it also has as comments."""
    differences = Differences(library)
    if found := dict.fromkeys(each for skill in skills for each in differences.in_skill(skill)):
        raise ShowtellError(
            f"A behaviour tree would do something else: {'; '.join(found)}. "
            "Nothing was exported. Change that, or name the other skills."
        )
    file = TreeFile(rules)
    forest = _Forest(file, library)
    file.trees |= dict.fromkeys(forest.id_of(skill) for skill in skills)
    for skill in skills:
        forest.call(skill, {})
    return file.text(forest.id_of(skills[0])), tuple(file.notes)


class _Forest:
    """Builds each skill's tree when it is first called."""

    def __init__(self, file: TreeFile, library: Library) -> None:
        self.file, self.library = file, library
        self.primitives = PrimitiveTrees(file, library.methods.primitives)

    def id_of(self, skill: Skill) -> str:
        return self.file.id_for(key(skill), english.command(skill.task))

    def call(self, skill: Skill, values: dict[str, str], name: str = "") -> XmlNode:
        id = self.id_of(skill)
        if self.file.trees.get(id) is None:
            self.file.trees[id] = _Tree(skill, self).whole()
        said = arguments(skill.task)
        inputs = {bt.port(slot): f"the id of {english.term(said[slot])}" for slot in said if slot in skill.parameters}
        inputs |= {
            bt.port(slot): described(type) for slot, type in value_types(skill).items() if slot in skill.parameters
        }
        ports = {bt.port(slot): values[slot] for slot in values}
        return self.file.leaf(id, Model("SubTree", inputs, ruled=True), ports, name)


class _Tree:
    """One skill's tree."""

    def __init__(self, skill: Skill, forest: _Forest) -> None:
        self._skill, self._forest, self._file = skill, forest, forest.file
        self._terms = Terms(skill, forest.file, forest.primitives, forest.library.nowhere)
        self._note = self._terms.note
        self._timers = count(1)

    def whole(self) -> XmlNode:
        if any(evidence.kind == "felt" for evidence in self._skill.evidence):
            self._note("the watch on what its steps should feel like is left out")
        if self._skill.goal is None:
            return self._command(self._skill.body)
        goal = self._terms.condition(self._skill.goal)
        return bt.fallback(goal, bt.sequence(self._command(self._skill.body), goal))

    def _said(self, frame: Command) -> str:
        return english.command(frame, naming(self._skill))

    def _branch(self, frame: Command) -> XmlNode:
        with self._terms.branch():
            return self._command(frame)

    def _command(self, frame: Command) -> XmlNode:
        library = self._forest.library
        frame = (isinstance(frame, Repeat) and library.methods.restated(frame, library.nowhere)) or frame
        match frame:
            case And(steps, ordered):
                if not ordered:
                    self._note("steps that may come in any order are done in the order in which they are listed")
                return bt.sequence(*map(self._command, steps))
            case Or(steps):
                return bt.fallback(*map(self._branch, steps))
            case If("if", condition, then, otherwise):
                branches = (self._branch(then), self._branch(otherwise or And(())))
                said = f"if {english.condition(condition, naming(self._skill))}"
                return bt.node("IfThenElse", self._terms.condition(condition), *branches, name=said)
            case If(word, condition, then):
                holds = self._terms.condition(condition)
                once = bt.sequence(bt.until(holds), self._command(then))
                return bt.for_ever(bt.sequence(once, bt.until(bt.inverted(holds)))) if word == "whenever" else once
            case Repeat(every=float() | int() as period) if is_endless_order(frame):
                return bt.sequence(bt.sleep(period), self._loop(frame))
            case Repeat():
                return self._loop(frame)
            case Later(body, seconds):
                return bt.sequence(bt.sleep(seconds), self._command(body))
            case Not():
                raise AssertionError("a skill with a prohibition among its steps has been refused")
            case Achieve(condition):
                self._note("a state is made true once, and not again if someone undoes it")
                return bt.sequence(*map(self._state, conjuncts(library.nowhere.canonical(condition))))
            case Task():
                return self._task(frame)
            case _:
                assert_never(frame)

    def _loop(self, loop: Repeat) -> XmlNode:
        ends = [self._terms.condition(loop.until)] if loop.until else []
        ends += [bt.inverted(self._terms.condition(loop.while_))] if loop.while_ else []
        lap = None if is_waiting(loop.body) else self._branch(loop.body)
        time_is_up = f"time_is_up_{next(self._timers)}"
        if lap is not None and loop.seconds is not None:
            ends.append(bt.node("ScriptCondition", code=f"{time_is_up} == 1"))
        if lap is not None and loop.every:
            lap = bt.node("Parallel", bt.sleep(loop.every), lap, success_count="2", failure_count="1")
        if lap is not None and loop.times is not None:
            laps = bt.node("Repeat", bt.fallback(*ends, lap), num_cycles=str(loop.times))
        elif ends:
            laps = bt.until(bt.fallback(*ends), lap)
        elif lap is None:
            return self._task(Task("wait")) if loop.seconds is None else bt.sleep(loop.seconds)
        else:
            laps = bt.for_ever(lap)
        if loop.seconds is None:
            return laps
        # The library's Timeout would fail when the time is up, and would end a lap midway.
        timer = bt.sleep(loop.seconds)
        if lap is None:
            return bt.first_to_end(timer, laps)
        timer = bt.sequence(timer, bt.node("Script", code=f"{time_is_up} := 1"), bt.for_ever(bt.sleep(loop.seconds)))
        return bt.sequence(bt.node("Script", code=f"{time_is_up} := 0"), bt.first_to_end(timer, laps))

    def _state(self, state: Condition) -> XmlNode:
        """By the primitive that has the state as its effect, if there is one."""
        inner = state.condition if isinstance(state, Negated) else state
        primitives = self._forest.primitives
        if isinstance(inner, Holds):
            slots = tuple(term if is_robot(term) else Slot(str(n)) for n, term in enumerate(inner.terms))
            general = Negated(replace(inner, terms=slots)) if inner is not state else replace(inner, terms=slots)
            if primitives.can_achieve(general):

                def achiever(values: list[str]) -> XmlNode:
                    return next(primitives.achievers(general, {str(n): value for n, value in enumerate(values)}))

                return self._terms.each(inner.terms, achiever)
        said = english.condition(state, naming(self._skill))
        self._note(f'"{said}" takes the planner, so an Achieve node of yours must bring it about')
        ports = {bt.port(slot): f"{{{bt.port(slot)}}}" for slot in sorted(self._skill.parameters)}
        model = Model("Action", {"state": "in English"} | dict.fromkeys(ports, "the id of that parameter"))
        return bt.fallback(
            self._terms.condition(state), self._file.leaf("Achieve", model, {"state": bt.literal(said), **ports})
        )

    def _task(self, task: Task) -> XmlNode:
        methods, said = self._forest.library.methods, self._said(task)
        if is_waiting(task):
            return self._file.leaf("WaitForPerson", Model("Action"), {})
        if methods.says(task) and task.object:
            text = task.object.text if isinstance(task.object, Words) else self._terms.words(task.object)
            return self._file.leaf("Say", Model("Action", {"text": "what to say"}), {"text": bt.literal(text)})
        if motion_name(task) is not None:
            self._note(f'the path of "{said}" is left out, so a FollowMotion node of yours must supply it')
            return self._supplied("FollowMotion", replace(task, object=None), said)
        if calls := self._forest.library.calls(task, self._skill):
            return self._terms.each(list(calls[0].terms.values()), lambda values: self._choice(calls, values, said))
        id = self._file.id_for(("verb", task.verb), task.verb)
        self._note(f'"{said}" is neither a taught skill nor a standard action, so a node {id} of yours must do it')
        return self._supplied(id, task, said)

    def _supplied(self, id: str, task: Task, said: str) -> XmlNode:
        things = {bt.port(name): term for name, term in arguments(task).items()}
        model = Model("Action", dict.fromkeys(things, "a thing's id"))
        return self._terms.each(
            list(things.values()),
            lambda values: self._file.leaf(id, model, dict(zip(things, values, strict=True)), said),
        )

    def _choice(self, calls: list[MethodMatch], values: list[str], said: str) -> XmlNode:
        """The first method that suits the things. Among a skill's variants, the most closely described comes first."""
        distinct = {declared(call.method) or call.method: call for call in calls}.values()
        *earlier, last = sorted(distinct, key=lambda call: -_closeness(call.method))
        choice = self._use(last.method, dict(zip(last.terms, values, strict=True)) | _ports(last), said)
        for call in reversed(earlier):
            named = dict(zip(call.terms, values, strict=True)) | _ports(call)
            choice = bt.node("IfThenElse", self._suits(call.method, named), self._use(call.method, named, said), choice)
        return choice

    def _suits(self, method: Method, values: dict[str, str]) -> XmlNode:
        primitives = self._forest.primitives
        if primitive := declared(method):
            own = (primitives.holds("is", [values[name], f"a {kind}"]) for name, kind in primitive.kinds.items())
            return bt.sequence(*own, *(primitives.test(condition, values) for condition in primitive.suits))
        kinds = {slot: replace(term, limit="any") for slot, term in _described(method).items() if slot in values}
        return bt.sequence(*(primitives.holds("is", [values[slot], english.term(kinds[slot])]) for slot in kinds))

    def _use(self, method: Method, values: dict[str, str], said: str) -> XmlNode:
        primitives = self._forest.primitives
        match method:
            case Skill():
                return self._forest.call(method, values, said)
            case Primitive():
                return primitives.call(method, values, said)
            case GoalTask(_, Holds("reachable") as goal):
                return primitives.ensure(goal, values)
            case GoalTask(_, goal) if primitives.can_achieve(goal):
                return primitives.ensure(goal, values)
            case GoalTask(task, goal):
                action = primitives.call(task, values, said)
                *_, leaf = action.iter()
                self._note(f'"{said}" takes the planner, so a node {leaf.tag} of yours must do all of it')
                return action if is_placing(method) else bt.fallback(primitives.test(goal, values), action)
            case _:
                assert_never(method)


def _ports(call: MethodMatch) -> dict[str, str]:
    """Its amounts as numbers in the units that it takes, and its directions and texts."""

    def port(value: Value | Slot, type: str) -> str:
        assert not isinstance(value, Region | Description)
        if isinstance(value, Quantity):
            return f"{convert(value.value, value.unit, type):g}"
        return bt.literal(value.text) if isinstance(value, Words) else f"{{{bt.port(value.name)}}}"

    return {name: port(value, value_types(call.method)[name]) for name, value in call.values.items()}


def _described(method: Method) -> dict[str, Description]:
    terms = arguments(method.task) if isinstance(method, Skill) else {}
    return {slot: term for slot, term in terms.items() if isinstance(term, Description)}


def _closeness(method: Method) -> int:
    return sum(len(term.attributes) + 2 * (term.noun != ANY_NOUN) for term in _described(method).values())
