"""A led run from a log of several topics: which ones are meant, and one row of samples from their two clocks."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import replace

import numpy as np

from showtell.demos.recording import Sample
from showtell.lexicon.hints import hint


class Malformed(Exception):
    """What is wrong with a log. Its reader adds where."""


def check_named(wanted: Collection[str], topics: Collection[str]) -> None:
    for name in wanted:
        if not any(_is_named(topic, name) for topic in topics):
            raise Malformed(f'it has no pose or wrench in a topic "{name}".{hint(name, topics)}')


def chosen(what: str, topics: Collection[str], wanted: Collection[str]) -> str | None:
    """The only one of the topics, or the only one that is wanted. A wrong guess would teach another thing's path."""
    named = [topic for topic in topics if topic in wanted] or [
        topic for topic in topics if any(_is_named(topic, name) for name in wanted)
    ]
    if len(choices := named or list(topics)) > 1:
        listed = ", ".join(choices[:20])
        raise Malformed(
            f"it has more than one {what}: {listed}. Name the gripper's with `showtell learn --topic NAME`."
        )
    return choices[0] if choices else None


def _is_named(topic: str, name: str) -> bool:
    """A table's columns go on from the topic's name to the message's fields."""
    return f"{topic.strip('/')}/".casefold().startswith(f"{name.strip('/')}/".casefold())


@np.errstate(over="ignore", invalid="ignore")  # A value too large to add up counts as not measured.
def merged(samples: Sequence[Sample]) -> tuple[Sample, ...]:
    """Those with a pose, each with the mean of the wrenches that are nearest to it in time."""
    poses = [each for each in samples if each.hand and not all(map(math.isnan, each.hand.position))]
    felt = np.array([(each.time, *each.wrench) for each in samples if each.wrench]).reshape(-1, 7)
    times = np.array([each.time for each in poses])
    order = np.argsort(times)[: np.isfinite(times).sum()]
    if len(order) < 2 or not len(felt):
        return tuple(poses)
    times = times[order]
    half = np.median(np.diff(times)) / 2
    felt = felt[np.isfinite(felt).all(axis=1) & (felt[:, 0] >= times[0] - half) & (felt[:, 0] <= times[-1] + half)]
    nearest = order[np.searchsorted((times[1:] + times[:-1]) / 2, felt[:, 0])]
    sums, counts = np.zeros((len(poses), 6)), np.bincount(nearest, minlength=len(poses))
    np.add.at(sums, nearest, felt[:, 1:])
    return tuple(
        replace(pose, wrench=tuple((total / count).tolist()) if count else None)
        for pose, total, count in zip(poses, sums, counts, strict=True)
    )
