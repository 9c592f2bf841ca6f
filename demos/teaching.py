"""From recordings of one task to its demonstrations, with those set aside that cannot be made out."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import field, replace
from typing import TYPE_CHECKING

from showtell.demos.demonstration import Demonstration, Unusable
from showtell.demos.handling import has_grasp
from showtell.demos.observing import Observation, demonstration, observe
from showtell.demos.recording import MOST_DEMONSTRATIONS, Recording, Said
from showtell.grammar.frames import Command, Task
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import mutable
from showtell.task_memory.skills import Noun

if TYPE_CHECKING:
    from showtell.demos.segmentation.classifier import Classifier


@mutable
class Showing:
    """The `observations` and `demonstrations` go together, one for one. `set_aside` has a reason for each other."""

    observations: list[Observation] = field(default_factory=list)
    demonstrations: list[Demonstration] = field(default_factory=list)
    set_aside: list[str] = field(default_factory=list)


def showing(
    task: Task,
    recordings: Sequence[Recording],
    earlier: Sequence[Demonstration] = (),
    nouns: Mapping[str, Noun] | None = None,
    classifier: Classifier | None = None,
) -> Showing:
    """Raises `BadInput` for a recording that makes no sense at all."""
    check_count(len(recordings))
    found = Showing()
    for recording in recordings:
        try:
            observation = observe(recording, classifier)
            shown = demonstration(observation, task, [*earlier, *found.demonstrations], nouns)
        except Unusable as reason:
            found.set_aside.append(str(reason))
        else:
            found.observations.append(observation)
            found.demonstrations.append(shown)
    return found


def check_count(demonstrations: int) -> None:
    if demonstrations > MOST_DEMONSTRATIONS:
        raise BadInput(f"That is {demonstrations} demonstrations, and the limit is {MOST_DEMONSTRATIONS}.")


def joined(parts: Sequence[Sequence[Demonstration]]) -> list[Demonstration]:
    """Whole demonstrations from parts that follow each other, each of which may have been shown several times."""
    wholes = []
    for number in range(max(map(len, parts))):
        chosen = [part[number % len(part)] for part in parts]
        cast = {actor.thing.id: actor for each in reversed(chosen) for actor in each.cast}
        source = max(parts, key=len)[number].source
        wholes.append(
            Demonstration(source, tuple(cast.values()), tuple(step for each in chosen for step in each.steps))
        )
    return wholes


def is_led_motion(recording: Recording) -> bool:
    """Whether the arm was led, and only its path was shown."""
    return recording.mover == "gripper" and recording.continuous and not recording.marks and not has_grasp(recording)


def with_steps(recording: Recording, parse: Callable[[str], Command | None]) -> Recording:
    """The recording with a frame for each step that was spoken in it."""
    marks = (
        replace(mark, step=parse(mark.text)) if isinstance(mark, Said) and mark.step is None else mark
        for mark in recording.marks
    )
    return replace(recording, marks=tuple(marks))
