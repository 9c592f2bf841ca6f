"""What a behaviour tree would do otherwise than Showtell does. An export with any of it is refused."""

from __future__ import annotations

from collections.abc import Iterator

from showtell.agent.behaviour.compiler import is_endless_order
from showtell.agent.behaviour.export.library import Library, naming
from showtell.agent.grounding.arrangements import is_arrangement
from showtell.agent.grounding.limits import DEEPEST
from showtell.agent.grounding.method_index import MethodMatch
from showtell.agent.grounding.methods import value_types
from showtell.agent.planning.ground_actions import declared
from showtell.grammar import english
from showtell.grammar.frames import (
    Achieve,
    And,
    Command,
    Description,
    Holds,
    If,
    Later,
    Negated,
    Not,
    Or,
    Region,
    Repeat,
    Slot,
    Task,
)
from showtell.grammar.walking import find
from showtell.lexicon.units import unit
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.skills import Skill, key
from showtell.task_memory.surface_parts import names_cells


class Differences:
    """Each skill is gone through at most twice: as the last thing to be done, and with steps after it."""

    def __init__(self, library: Library) -> None:
        self._library = library
        self._seen: set[tuple[str, bool]] = set()
        self._callers: list[str] = []

    def in_skill(self, skill: Skill, last: bool = True) -> Iterator[str]:
        name = english.command(skill.task)
        if key(skill) in self._callers:
            yield f'"{name}" calls itself'
        elif len(self._callers) > DEEPEST:
            yield f'"{name}" is called more than {DEEPEST} skills deep'
        elif (key(skill), last) not in self._seen:
            self._seen.add((key(skill), last))
            self._callers.append(key(skill))
            yield from self._in_step(skill.body, skill, last)
            self._callers.pop()

    def _in_step(self, step: Command, skill: Skill, last: bool) -> Iterator[str]:
        calls = self._library.calls(step, skill) if isinstance(step, Task) else []
        reports = any(isinstance(value, Description) for call in calls for value in call.values.values())
        step = self._library.methods.restated(step, self._library.nowhere) or step
        if difference := "would need Showtell to look for the things" if reports else self._of(step, skill, last):
            yield f'in "{english.command(skill.task)}", "{english.command(step, naming(skill))}" {difference}'
            return
        match step:
            case And(steps) | Or(steps):
                for number, each in enumerate(steps, 1):
                    yield from self._in_step(each, skill, last and (isinstance(step, Or) or number == len(steps)))
            case If(word, _, then, otherwise):
                for branch in filter(None, (then, otherwise)):
                    yield from self._in_step(branch, skill, last and word != "whenever")
            case Repeat(body) | Later(body):
                yield from self._in_step(body, skill, last and isinstance(step, Later))
            case Task():
                for called in self._library.taught_skills(step, skill):
                    yield from self.in_skill(called, last)

    def _of(self, step: Command, skill: Skill, last: bool) -> str | None:
        match step:
            case Task() if any(_needs_converting(call, skill) for call in self._library.calls(step, skill)):
                return "would get its amount in another unit than it takes"
            case Later(at=at) if at:
                return "would not wait for its time of day"
            case Task() if any(
                getattr(declared(c.method), "interaction", "") for c in self._library.calls(step, skill)
            ):
                return "needs Showtell to talk with the person, or to keep up with them"
            case Repeat(each=things) if things:
                return "would not take the things in turn"
            case Task() | Achieve() if _is_laid_out(step, self._library):
                return "would need a position that only Showtell can work out"
            case Task() if any(call.sign < 0 and find(step.roles, Slot) for call in self._library.calls(step, skill)):
                return "would lose its direction"
            case Or(cause=cause) if cause:
                return "would take its other way for any trouble"
            case Not():
                return "would not be enforced"
            case _ if is_endless_order(step) and not last:
                return "would hold up the steps after it for ever"
            case If("whenever", condition) if any(thing.limit == "any" for thing in find(condition, Description)):
                return "would not fire once for each thing"
            case If("when" | "whenever", otherwise=otherwise) if otherwise:
                return "would lose its other branch"
            case Repeat(Task() as body) if step.until or step.while_ or step.seconds is not None:
                methods = (call.method for call in self._library.calls(body, skill))
                if any(isinstance(each, Primitive) and _is_set_back(each) for each in methods):
                    return "would not set the switch or door back at its end"
        return None


def _is_laid_out(step: Task | Achieve, library: Library) -> bool:
    """Whether a step puts a thing in a region or an arrangement, or has the robot face or stand in one."""
    if isinstance(step, Achieve):
        return bool(find(library.nowhere.canonical(step.condition), Region))
    is_arranged = is_arrangement(step, library.methods)
    in_cells = any(names_cells(role.object) for role in step.roles)
    values = tuple(value for call in library.methods.calls(step, library.nowhere) for value in call.values.values())
    return is_arranged or in_cells or bool(find((step, values), Region))


def _is_set_back(primitive: Primitive) -> bool:
    match primitive.effects:
        case (Holds("open" | "powered") | Negated(Holds("powered")),):
            return True
    return False


def _needs_converting(call: MethodMatch, skill: Skill) -> bool:
    """A port passes a number on as it is, so a parameter's unit must be the one that its step takes."""
    own, taken = value_types(skill), value_types(call.method)
    return any(
        isinstance(v, Slot) and unit(own.get(v.name, "")) != unit(taken[name]) for name, v in call.values.items()
    )
