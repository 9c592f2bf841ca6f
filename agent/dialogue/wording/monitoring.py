"""What the robot says of what it felt, in everyday words and units."""

from __future__ import annotations

import math
from typing import assert_never

from showtell.demos.motions.anomalies import Anomaly, Dropped, Feature, Pushed, Silent, Stalled, Strayed, Unusual
from showtell.grammar.frames import Vector

WHAT_NOW = "What should I do?"
TELL_ME = 'Tell me what to do with it, or show me, or say "carry on".'
CARRYING_ON = "I'll carry on, and take that as usual from now on."
USUAL_NOW = "I'll carry on, and take {} as usual from now on."
IGNORING = "From now on I'll ignore the {} when I {}."
BRANCH_KEPT = "Next time I'll decide by myself. {}"
MOTION_REFINED = "I have added that to the motion."
NO_BRANCH_HERE = (
    "I'll do that just this once: the step is about more than one thing, so I cannot put a decision in it. "
    "Teach me the task for one thing, and I will."
)

_HARD = 25.0
_SIDES = (("in front", "behind"), ("the left", "the right"), ("above", "below"))
_WAYS = (("too far out", "too far in"), ("to the left", "to the right"), ("too high", "too low"))
_SENSORS = {"pose": "position sensor", "wrench": "force sensor", "gripper": "gripper's sensor"}
_COMPARED: dict[Feature, tuple[str, str]] = {"weight": ("heavier", "lighter"), "width": ("wider", "narrower")}


def what_was_felt(anomaly: Anomaly, thing: str = "it") -> str:
    """One sentence. `thing` names what is held."""
    match anomaly:
        case Unusual(feature, value, (low, high)):
            usual = _number(feature, low)
            if _number(feature, high) != usual:
                usual += f" to {_number(feature, high)}"
            comparison = _COMPARED[feature][value < low]
            return f"{thing[0].upper()}{thing[1:]} is {comparison} than usual: {amount(feature, value)}, not {usual}."
        case Pushed(force, torque):
            if (size := math.hypot(*force)) < 3 * torque:
                return f"Something is twisting my gripper, with a force of {torque:.1f} newton metres more than usual."
            side = _along((-force[0], -force[1], -force[2]), _SIDES)
            opening = "I hit something hard" if size >= _HARD else "Something is in my way"
            return f"{opening}: I feel a force of {size:.0f} newtons from {side}."
        case Strayed(offset, angle):
            if (far := math.hypot(*offset)) < angle / 570:  # A radian counts as 10 cm, as it does on the path.
                return f"I am off the usual path: my gripper is turned by {angle:.0f} degrees."
            return f"I am off the usual path: {amount('width', far)} {_along(offset, _WAYS)}."
        case Dropped():
            return f"I have dropped {thing}: my gripper is empty."
        case Stalled():
            return "I am blocked: I am not getting any further along the path."
        case Silent(modality):
            which = f"{_SENSORS[modality]} has" if modality else "sensors have"
            return f"My {which} gone silent, so I have stopped."
        case _:
            assert_never(anomaly)


def amount(feature: Feature, value: float) -> str:
    number, unit = _number(feature, value), "kilo" if feature == "weight" else "centimetre"
    return f"{number} {unit}{'s' * (number != '1')}"


def _number(feature: Feature, value: float) -> str:
    return f"{round(value, 2 if value < 1 else 1):g}" if feature == "weight" else f"{round(value * 100, 1):g}"


def _along(vector: Vector, words: tuple[tuple[str, str], ...]) -> str:
    axis = max(range(3), key=lambda each: abs(vector[each]))
    return words[axis][vector[axis] < 0]
