"""A demonstration in the compact form that is learned from and kept with a skill. It holds no ids."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cached_property
from typing import Literal, TypeAlias

from showtell.demos.recording import PHASES, Phase, Pose
from showtell.grammar.frames import Command, Slot, Term, Vector
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.lexicon.immutable import immutable
from showtell.task_memory.codec import decode_as, encode, stored_as
from showtell.task_memory.scene import Location, Thing
from showtell.task_memory.skills import Evidence, Skill

EVIDENCE = "demonstration"
FIXED = ""
"""In place of a key: the robot's own frame."""
LAST_FRAMES = 3
"""ILBERT's δ (§3.2.1): the frames at the end of an action that give its post-condition."""


class Unusable(BadInput):
    """A recording can be read, but what happened in it cannot be made out. Others may still be learned from."""


@stored_as("Actor")
@immutable
class Actor:
    """A thing as it was at the start, and the words for it.

    Its `id` is a key made of what it is like, or of the parameter that it fills, and so is the same in each
    demonstration. Locations and steps refer to things by these keys.
    """

    term: Term
    thing: Thing


@stored_as("Standing")
@immutable
class Standing:
    key: str
    pose: Pose


@stored_as("Stretch")
@immutable
class Stretch:
    """One phase of a move by hand, as a few frames: evenly spaced ones, and then the `LAST_FRAMES`.

    Each has the thing's position, the hand's distance from it, and the opening of the fingers.
    """

    phase: Phase
    positions: tuple[Vector, ...]
    reaches: tuple[float, ...]
    openings: tuple[float, ...]

    def __post_init__(self) -> None:
        if not len(self.positions) == len(self.reaches) == len(self.openings):
            raise ValueError(f'the frames of the phase "{self.phase}" are incomplete')


@stored_as("Move")
@immutable
class Displacement:
    """A thing went from `origin` to `rest`. Only if it was `precise` may its exact `position` matter.

    `around` are the things that could be its frame of reference, and `frame` is the one that the person named.
    """

    thing: str
    origin: Location | None
    rest: Location | None
    position: Vector | None
    precise: bool
    around: tuple[Standing, ...] = ()
    frame: str | None = None
    stretches: tuple[Stretch, ...] = ()

    @property
    def by_hand(self) -> tuple[Stretch, ...]:
        """Its stretches, if they are a whole pick and put. Part of one gives no ranges."""
        whole = tuple(stretch.phase for stretch in self.stretches) in (PHASES[1:], PHASES[2:])
        return self.stretches if whole and all(len(s.positions) >= LAST_FRAMES + 2 for s in self.stretches) else ()

    def pose_of(self, key: str) -> Pose | None:
        if key == FIXED:
            return Pose((0.0, 0.0, 0.0))
        return next((standing.pose for standing in self.around if standing.key == key), None)


@stored_as("Toggle")
@immutable
class Toggle:
    thing: str
    state: Literal["open", "powered"]
    value: bool


@stored_as("Spoken")
@immutable
class Spoken:
    step: Command


ShownStep: TypeAlias = Displacement | Toggle | Spoken


@stored_as("Demonstration")
@immutable
class Demonstration:
    source: str
    cast: tuple[Actor, ...]
    steps: tuple[ShownStep, ...]

    def __post_init__(self) -> None:
        """It may come from an exported skill that someone has edited."""
        named = {step.thing for step in self.steps if not isinstance(step, Spoken)}
        named |= {at.of for move in self.moves for at in (move.origin, move.rest) if at}
        named |= {standing.key for move in self.moves for standing in move.around}
        if missing := named - self._actors.keys():
            raise ValueError(f'"{min(missing)}" is not among its things')

    @cached_property
    def moves(self) -> tuple[Displacement, ...]:
        return tuple(step for step in self.steps if isinstance(step, Displacement))

    @cached_property
    def _actors(self) -> dict[str, Actor]:
        return {actor.thing.id: actor for actor in reversed(self.cast)}

    def is_parameter(self, key: str) -> bool:
        return key in self._actors and isinstance(self._actors[key].term, Slot)

    def thing(self, key: str) -> Thing | None:
        return self._actors[key].thing if key in self._actors else None


def as_evidence(demonstrations: Iterable[Demonstration]) -> tuple[Evidence, ...]:
    return tuple(Evidence(EVIDENCE, encode(demonstration)) for demonstration in demonstrations)


def demonstrations_of(skill: Skill) -> list[Demonstration]:
    try:
        return [decode_as(evidence.json, Demonstration) for evidence in skill.evidence if evidence.kind == EVIDENCE]
    except ValueError as error:
        raise ShowtellError(f"The demonstrations kept with this skill are damaged ({error}). Teach it anew.") from error
