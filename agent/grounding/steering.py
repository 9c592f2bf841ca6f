"""Actions whose amount takes its sign from a direction: "turn right 45 degrees" is a turn by -45."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace

from showtell.agent.grounding.phrase_matching import Match
from showtell.grammar.frames import Quantity, Slot, Task
from showtell.grammar.walking import find
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import listed
from showtell.lexicon.units import convert, fits
from showtell.task_memory.directions import usual_way, way_of
from showtell.task_memory.phrases import Pattern
from showtell.task_memory.primitives import DIRECTION, Primitive, Steering

_HALF_A_TURN = 180


@immutable
class Course:
    """What a task says of its way, and the `rest` of it. `sign` is 0 where no direction was said."""

    rest: Task
    sign: int
    size: float | None
    """The amount that stands in where none is said."""
    is_plain: bool
    """Whether a direction was said that can be nothing else, unlike the "back" of "go back"."""


def course_of(task: Task, primitive: Primitive) -> Course | None:
    """`None` if the task has an amount of another dimension, or directions that contradict each other."""
    steering, unit = _steering(primitive), primitive.values[_amount(primitive)]
    if any(not fits(amount.unit, unit) for amount in find(task, Quantity)):
        return None
    own = {*steering.positive, *steering.negative, *steering.sizes}
    verb, *particles = task.verb.split()
    slight = listed("slight manners").intersection(task.manner)
    rest = Task(
        " ".join((verb, *(word for word in particles if usual_way(word) not in own))),
        None if task.object and way_of(task.object) in own else task.object,
        tuple(role for role in task.roles if way_of(role) not in own),
        tuple(word for word in task.manner if usual_way(word) not in own and word not in slight),
    )
    plain = own & {*map(usual_way, task.manner), *map(way_of, task.roles), task.object and way_of(task.object)}
    said = plain | own.intersection(map(usual_way, (verb, *particles)))
    signs = {1 if word in steering.positive else -1 for word in said if word not in steering.sizes}
    if len(signs) > 1:
        return None
    sizes = [steering.sizes[word] for word in said if word in steering.sizes]
    size = sizes[0] if sizes else steering.slight if slight else steering.usual if signs else None
    return Course(rest, sum(signs), size, bool(plain))


def steered(match: Match, course: Course, primitive: Primitive, pattern: Pattern) -> Match:
    """The match with its amount signed. It lacks the direction where that matters and was not said."""
    name, steering = _amount(primitive), _steering(primitive)
    said, lacks = match.values.get(name), match.lacks
    if said is None and course.size is not None and not find(course.rest, Quantity):
        said = Quantity(course.size, primitive.values[name])
        lacks = tuple(key for key in lacks if pattern.fillers[key] != name)
    if isinstance(said, Quantity):
        is_clear = said.value < 0 or (fits(said.unit, "degree") and not _degrees(said) % _HALF_A_TURN)
        said = replace(said, value=said.value * (course.sign or 1) + 0.0)
    else:
        is_clear = isinstance(said, Slot)
    if not (course.sign or steering.assumed or is_clear):
        lacks = (DIRECTION, *lacks)
    return replace(match, values={**match.values, name: said} if said else match.values, lacks=lacks)


def unsigned(primitive: Primitive, terms: Mapping[str, object]) -> tuple[dict[str, Quantity], tuple[str, ...]]:
    """A signed amount as it is said: its size, and the word for its direction."""
    name, steering = _amount(primitive), _steering(primitive)
    if not isinstance(amount := terms.get(name), Quantity):
        return {}, ()
    words = steering.negative if amount.value < 0 else steering.positive
    return {name: replace(amount, value=abs(amount.value))}, words[:1]


def _degrees(angle: Quantity) -> float:
    return convert(angle.value, angle.unit, "degree")


def _amount(primitive: Primitive) -> str:
    return next(iter(primitive.values))


def _steering(primitive: Primitive) -> Steering:
    assert primitive.steering
    return primitive.steering
