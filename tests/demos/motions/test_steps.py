import math
import random

import numpy as np
import pytest

from showtell.demos.motions.anomalies import Dropped, Pushed, Silent, Streak, least_quiet_threshold
from showtell.demos.motions.forces import WRENCH_FLOORS, ForceModel
from showtell.demos.motions.steps import StepMonitor
from showtell.demos.recording import Pose, Sample


def carrying(force=lambda n: (0, 0, 0), seed=0, bias=0.0, phase="carry", grasping=lambda n: True):
    noise = random.Random(seed)
    for n in range(80):
        wrench = (*(noise.gauss(value + bias, 0.4) for value in force(n)), 0.0, 0.0, 0.0)
        yield Sample(n / 50, Pose((0, 0, 0)), 0.05, wrench=wrench, grasping=grasping(n), phase=phase)


def first_alarm(monitor, samples):
    return next(((n, anomaly) for n, sample in enumerate(samples) if (anomaly := monitor.step(sample))), None)


def learned(samples, phase="carry"):
    monitor = StepMonitor({}, load=0.0)
    assert first_alarm(monitor, samples) is None
    return {phase: ForceModel.learn([monitor.runs[phase]])}


def test_the_distance_is_the_mahalanobis_distance():
    rng = np.random.default_rng(0)
    spread = rng.normal(size=(6, 6))
    covariance, point = spread @ spread.T, rng.normal(size=6) * 3
    model = ForceModel((1.0,) * 6, tuple(tuple(row[: i + 1]) for i, row in enumerate(covariance)), 4.0, 9)
    precision = np.linalg.inv(covariance + np.diag(np.square(WRENCH_FLOORS)))
    assert model.distance(point) == pytest.approx(math.sqrt((point - 1) @ precision @ (point - 1)))


def test_the_least_quiet_threshold_is_just_that():
    noise = random.Random(1)
    for samples in (2, 5, 12):
        distances = [noise.expovariate(1) ** 2 for _ in range(300)]
        least = least_quiet_threshold(distances, samples)
        quiet, loud = Streak(samples), Streak(samples)
        assert not any(quiet.alarms(distance, least * 1.001) for distance in distances)
        assert any(loud.alarms(distance, least * 0.999) for distance in distances)


def test_a_bias_and_a_lone_spike_raise_no_alarm():
    spiky = carrying(lambda n: (90 * (n == 40), 0, 0), seed=1, bias=7.0)
    assert first_alarm(StepMonitor(learned(carrying()), load=0.0), spiky) is None


def test_a_baseline_makes_the_monitor_keener():
    def nudge(n):
        return (0, 8 * (n >= 40), 0)

    assert first_alarm(StepMonitor({}, load=0.0), carrying(nudge)) is None
    sample, anomaly = first_alarm(StepMonitor(learned(carrying()), load=0.0), carrying(nudge))
    assert sample == 42
    assert anomaly.force == pytest.approx((0, 8, 0), abs=1.5)


def test_a_hard_collision_needs_no_baseline():
    assert isinstance(first_alarm(StepMonitor({}), carrying(lambda n: (40 * (n > 30), 0, 0), phase="reach"))[1], Pushed)


def test_a_step_is_modelled_along_its_own_heading():
    models = learned(carrying(lambda n: (12 * (n > 30), 0, 0)))
    sideways = list(carrying(lambda n: (0, 12 * (n > 30), 0)))
    assert first_alarm(StepMonitor(models, math.pi / 2, 0.0), sideways) is None
    assert first_alarm(StepMonitor(models, 0.0, 0.0), sideways)


def test_lifting_a_heavy_thing_is_no_collision():
    assert first_alarm(StepMonitor(learned(carrying())), carrying(lambda n: (0, 0, -60 * (n > 20)))) is None


def test_refining_lets_that_force_pass_but_not_another():
    def push(n):
        return (15 * (n > 30), 0, 0)

    models = learned(carrying())
    monitor = StepMonitor(models, load=0.0)
    assert [anomaly for sample in carrying(push) if (anomaly := monitor.step(sample))]
    refined = {"carry": models["carry"].refined(monitor.runs["carry"])}
    assert first_alarm(StepMonitor(refined, load=0.0), carrying(push, seed=5)) is None
    assert first_alarm(StepMonitor(refined, load=0.0), carrying(lambda n: (0, 15 * (n > 30), 0)))


def test_a_lost_grasp_is_a_drop_even_where_forces_do_not_matter():
    assert first_alarm(StepMonitor({}, load=0.2, forces=False), carrying(grasping=lambda n: n < 30)) == (31, Dropped())


def test_a_force_sensor_that_gives_only_nans_is_silent():
    samples = carrying(lambda n: (math.nan if n >= 20 else 0, 0, 0))
    assert first_alarm(StepMonitor({}, load=0.0), samples) == (45, Silent("wrench"))


def test_closing_fingers_may_take_up_a_weight_but_not_be_pushed():
    models = learned(carrying(phase="grasp"), "grasp")
    assert first_alarm(StepMonitor(models), carrying(lambda n: (0, 0, -15 * (n > 20)), phase="grasp")) is None
    assert first_alarm(StepMonitor(models), carrying(lambda n: (0, 0, 15 * (n > 20)), phase="grasp"))
