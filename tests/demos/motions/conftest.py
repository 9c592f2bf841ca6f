import math
import random

import pytest

from showtell.demos.recording import Pose, Recording, Sample
from showtell.task_memory.scene import Thing

TABLE = Thing("table", "table", fixed=True, position=(0.5, 0.0, -0.02), extent=(0.6, 0.8, 0.04))


def _wipe(seconds=4.0, seed=0, rate=50, shift=(0.0, 0.0, 0.0), rounds=2, flips=False, wrench=True):
    """Circles of 10 cm radius, pressed down with 8 N in the middle, at an uneven speed."""
    noise = random.Random(seed)
    hurry = noise.uniform(-0.08, 0.08)
    samples = []
    for number in range(round(seconds * rate) + 1):
        share = number / (seconds * rate)
        share += hurry * math.sin(math.pi * share)
        angle = 2 * math.pi * rounds * share
        point = (0.5 + 0.1 * math.cos(angle), 0.1 * math.sin(angle), 0.02)
        position = tuple(noise.gauss(value + moved, 0.0005) for value, moved in zip(point, shift, strict=True))
        sign = noise.choice((-1, 1)) if flips else 1
        felt = (0, 0, 8 * math.sin(math.pi * share), 0, 0, 0)
        samples.append(
            Sample(
                number / rate,
                Pose(position, (sign * 1.0, 0.0, 0.0, 0.0)),
                0.03,
                wrench=tuple(noise.gauss(value, 0.1) for value in felt) if wrench else None,
                grasping=False,
            )
        )
    return Recording(f"wipe {seed}", "gripper", {"table": TABLE}, tuple(samples))


@pytest.fixture
def wipe():
    return _wipe
