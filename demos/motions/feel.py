"""What a skill usually feels like, as it is kept in the skill's evidence."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import field, replace
from functools import lru_cache
from typing import NamedTuple

from showtell.demos.geometry import Interval, hull
from showtell.demos.motions.anomalies import Feature
from showtell.demos.motions.forces import LEAST_THRESHOLD, WRENCH_FLOORS, ForceModel
from showtell.demos.ranges import Ends, overridden
from showtell.lexicon.forms import plain
from showtell.lexicon.immutable import immutable
from showtell.lexicon.meanings import is_colour
from showtell.task_memory.scene import Thing
from showtell.task_memory.skills import Evidence, Skill

FELT = "felt"

_LEEWAY: dict[Feature, tuple[float, float]] = {"weight": (0.03, 0.25), "width": (0.004, 0.05)}
"""Three standard deviations of a reading: a fixed part for the sensor, and a share for things that are alike."""
_LARGEST = 1e12


class Sort(NamedTuple):
    """Things that are expected to feel alike. A small block need not feel like a big one, but colour says nothing."""

    kind: str
    traits: str = ""

    @staticmethod
    def of(thing: Thing) -> Sort:
        traits = (*thing.names, *(word for word in thing.attributes if not is_colour(plain(word))))
        return Sort(plain(thing.kind), " ".join(sorted(map(plain, traits))))


class Case(NamedTuple):
    """A feature of a sort of thing, within the felt `branch` that its other features lead to."""

    feature: Feature
    sort: Sort
    branch: str = ""


@immutable
class Feel:
    """`usual` has the least and most that was felt in good runs, and `forces` a model for each action and phase.

    `ignored` are the features that do not matter, and "force" and "path". `recoveries` has, for each kind of mishap
    that the skill has a way round, the size of the worst one so far. It is `tuned` once the person has had a say.
    `stated` has the limits that the person gave, which take the place of those around the usual readings.
    """

    usual: Mapping[Case, Interval] = field(default_factory=dict)
    forces: Mapping[str, ForceModel] = field(default_factory=dict)
    ignored: frozenset[str] = frozenset()
    recoveries: Mapping[str, float] = field(default_factory=dict)
    tuned: bool = False
    stated: Mapping[str, Ends] = field(default_factory=dict)

    def limits(self, feature: Feature, usual: Interval | None) -> Interval:
        """The least and the most that raise no alarm."""
        felt = allowed(feature, usual) if usual else (None, None)
        low, high = overridden(felt, self.stated.get(feature, (None, None)))
        return (low or 0.0, math.inf if high is None else high)

    def most(self, feature: str) -> float | None:
        """The limit that the person gave for the force or the path."""
        return None if feature in self.ignored else self.stated.get(feature, (None, None))[1]

    def admitting(self, feature: Feature, value: float) -> Feel:
        """With a stated limit moved past a reading that the person has said is fine."""
        if feature not in self.stated:
            return self
        (low, high), (least, most) = self.stated[feature], allowed(feature, (value, value))
        ends = (least if low and value < low else low, most if high is not None and value > high else high)
        return replace(self, stated={**self.stated, feature: ends})

    def with_reading(self, case: Case, *values: float) -> Feel:
        return replace(self, usual={**self.usual, case: hull((*values, *self.usual.get(case, ())))})

    def with_forces(self, models: Mapping[str, ForceModel]) -> Feel:
        return replace(self, forces={**self.forces, **models})

    def evidence(self) -> Evidence:
        fields = {
            "usual": [[case.feature, *case.sort, case.branch, *_short(span)] for case, span in self.usual.items()],
            "forces": {
                name: [_short(model.mean), [*map(_short, model.covariance)], round(model.threshold, 2), model.count]
                for name, model in self.forces.items()
            },
            "ignored": sorted(self.ignored),
            "recoveries": {name: round(size, 3) for name, size in self.recoveries.items()},
            "tuned": self.tuned,
            "stated": dict(self.stated),
        }
        return Evidence(FELT, json.dumps({k: v for k, v in fields.items() if v}, separators=(",", ":")))


def feel_of(skill: Skill) -> Feel:
    return next((_decoded(each.json) for each in skill.evidence if each.kind == FELT), Feel())


def with_feel(skill: Skill, feel: Feel) -> Skill:
    return replace(skill, evidence=(*(each for each in skill.evidence if each.kind != FELT), feel.evidence()))


def allowed(feature: Feature, span: Interval) -> Interval:
    """The readings that are near enough to those that were felt."""
    fixed, share = _LEEWAY[feature]
    return (max(span[0] * (1 - share) - fixed, 0.0), span[1] * (1 + share) + fixed)


def _short(values: Iterable[float]) -> list[float]:
    return [round(value, 4) + 0.0 for value in values]


@lru_cache(maxsize=256)
def _decoded(text: str) -> Feel:
    """A baseline that cannot be read is as good as none: the next good run sets a new one."""
    try:
        fields = json.loads(text)
        return Feel(
            {
                Case(feature, Sort(str(kind), str(traits)), str(branch)): hull(_numbers(span, 2))
                for feature, kind, traits, branch, *span in fields.get("usual", ())
                if feature in _LEEWAY
            },
            {name: _force_model(*parts) for name, parts in fields.get("forces", {}).items()},
            frozenset(map(str, fields.get("ignored", ()))),
            {name: _numbers([size], 1)[0] for name, size in fields.get("recoveries", {}).items()},
            bool(fields.get("tuned")),
            {name: (_end(low), _end(high)) for name, (low, high) in fields.get("stated", {}).items()},
        )
    except (ValueError, TypeError, AttributeError, OverflowError, RecursionError):
        return Feel()


def _end(value: float | None) -> float | None:
    return None if value is None else _numbers([value], 1)[0]


def _force_model(mean: list[float], rows: list[list[float]], threshold: float, count: int) -> ForceModel:
    size = len(WRENCH_FLOORS)
    covariance = tuple(_numbers(row, length) for length, row in zip(range(1, size + 1), rows, strict=True))
    if not LEAST_THRESHOLD <= threshold <= _LARGEST:
        raise ValueError(threshold)
    return ForceModel(_numbers(mean, size), covariance, float(threshold), int(min(max(count, 0), _LARGEST)))


def _numbers(values: Iterable[float], count: int) -> tuple[float, ...]:
    numbers = tuple(map(float, values))
    if len(numbers) != count or not all(abs(number) <= _LARGEST for number in numbers):
        raise ValueError(numbers)
    return numbers
