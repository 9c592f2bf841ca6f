import base64
import json
import math
import zlib
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from showtell.demos.motions.anomalies import Dropped, Pushed, Silent, Stalled, Strayed
from showtell.demos.motions.band import BandMonitor, traced
from showtell.demos.motions.dtw import OnlineAlignment, _cheapest_path
from showtell.demos.motions.motion import MOST_RUNS, Motion, MotionFrame, motion_from
from showtell.demos.motions.naming import motion_evidence, motion_step
from showtell.demos.motions.streams import GRASPING, ORIENTATION
from showtell.demos.motions.tables import read_table
from showtell.demos.motions.teaching import learn_motion, run_of
from showtell.demos.recording import Grip
from showtell.demos.teaching import is_led_motion
from showtell.grammar.frames import Description, Slot, Task
from showtell.lexicon.errors import BadInput
from showtell.task_memory.scene import Thing
from showtell.task_memory.skills import Evidence

WIPE = Task("wipe", Description("table"))
PANDA = Path(__file__).parents[4] / "shared" / "data" / "panda_guided"


@pytest.fixture
def run(wipe):
    return lambda **options: run_of(wipe(**options), None)


@pytest.fixture
def motion(run):
    return Motion.learn("", [run(seed=1), run(seed=2, seconds=5, flips=True)])


def alarm(motion, values):
    return traced(motion.band, motion.thresholds, values).alarm


def test_warping_finds_the_path_that_the_plain_recurrence_does():
    rng = np.random.default_rng(0)
    a, b = rng.normal(size=(17, 3)), rng.normal(size=(23, 3))
    costs = np.linalg.norm(a[:, None] - b, axis=2)
    total = np.full((18, 24), np.inf)
    total[0, 0] = 0
    for i, j in np.ndindex(17, 23):
        total[i + 1, j + 1] = costs[i, j] + min(total[i, j], total[i, j + 1], total[i + 1, j])
    assert costs[_cheapest_path(a, b)].sum() == pytest.approx(total[-1, -1])


def test_the_mean_keeps_the_shape_of_a_brisk_motion(run):
    mean = Motion.learn("", [run(seed=1, rounds=4), run(seed=2, rounds=4, seconds=6)]).band.mean
    assert np.abs(np.hypot(mean[:, 0] - 0.5, mean[:, 1]) - 0.1).max() < 0.005
    assert np.allclose(np.abs(mean[:, ORIENTATION]), (1, 0, 0, 0), atol=1e-6)


def test_the_band_is_wide_where_the_runs_differ(run):
    low, high = run(seed=1), run(seed=1)
    high[100:, 2] += np.linspace(0, 0.04, len(high) - 100)
    spread = np.sqrt(Motion.learn("", [low, high]).band.covariance[:, 2, 2])
    assert spread[20] < 0.004 < 0.015 < spread[-10]


@pytest.mark.parametrize("seconds", [2.5, 4, 12])
def test_a_run_at_another_speed_raises_no_alarm(motion, run, seconds):
    assert alarm(motion, run(seed=7, seconds=seconds, flips=True)) is None


def test_the_tracker_counts_the_rounds_of_a_stir(motion, run):
    tracker, slow = OnlineAlignment(motion.band.mean), run(seed=3, seconds=9)
    shares = np.array([tracker.advance(row) for row in slow]) / len(motion.band.mean)
    assert np.abs(shares - np.linspace(0, 1, len(slow))).max() < 0.17


@pytest.mark.parametrize(
    ("channel", "change", "kind", "within"),
    [(2, 0.025, Strayed, 12), (7, 10, Pushed, 12), (7, 50, Pushed, 2), (4, 0.15, Strayed, 12)],
)
def test_a_fault_is_caught_and_a_hard_one_sooner(motion, run, channel, change, kind, within):
    values = run(seed=7)
    values[100:, channel] += change
    sample, _, anomaly = alarm(motion, values)
    assert isinstance(anomaly, kind)
    assert 100 <= sample < 100 + within


def test_a_brief_brush_is_no_alarm(motion, run):
    values = run(seed=7)
    values[100:106, 7] += 8
    assert alarm(motion, values) is None


def test_a_dropped_tool_is_noticed(run):
    holding = run()
    holding[:, GRASPING] = 1
    dropping = holding.copy()
    dropping[80:, GRASPING] = 0
    assert alarm(Motion.learn("", [holding]), dropping)[2] == Dropped()


def test_a_robot_without_a_force_sensor_is_watched_by_its_pose(motion, run):
    assert alarm(motion, run(seed=7, wrench=False)) is None
    assert alarm(motion, run(seed=7, wrench=False, shift=(0, 0, 0.03)))[1] == "pose"


def test_forces_are_learned_from_the_runs_that_have_them(run):
    pushed = run(seed=7)
    pushed[100:, 7] += 10
    unfelt = Motion.learn("", [run(seed=1, wrench=False)])
    assert alarm(unfelt, pushed) is None
    repeated = unfelt.with_run(run(seed=2), own=True)
    assert (alarm(repeated, run(seed=7)), alarm(repeated, pushed)[1]) == (None, "wrench")


def test_a_sensor_that_goes_silent_is_noticed(motion, run):
    values = run(seed=7)
    values[100:, 7:13] = np.nan
    monitor = BandMonitor(motion.band, motion.thresholds)
    anomalies = [monitor.step(number / 50, row) for number, row in enumerate(values)]
    assert anomalies.index(Silent("wrench")) == 125


def test_a_driven_arm_that_gets_no_further_is_blocked(motion, run):
    monitor, values = BandMonitor(motion.band, motion.thresholds, driven=True), run(seed=1, wrench=False)
    anomalies = [monitor.step(number / 50, values[min(number, 60)]) for number in range(300)]
    assert 200 < anomalies.index(Stalled()) < 220


def test_a_run_that_is_added_raises_no_alarm_again_and_others_still_do(motion, run):
    pushed, lifted = run(seed=7), run(seed=8, shift=(0, 0, 0.03))
    pushed[100:, 7] += 12
    refined = motion.with_run(pushed, own=True)
    assert alarm(motion, pushed) and not alarm(refined, pushed) and not alarm(refined, run(seed=9))
    assert alarm(refined, lifted)


def test_a_motion_is_the_same_when_read_back_and_stays_small(motion, run):
    for seed in range(10):
        motion = motion.with_run(run(seed=seed), own=True)
    again = motion_from(motion.evidence())
    assert np.allclose(again.band.mean, motion.band.mean)
    assert (again.thresholds, again.rehearsed, len(again.runs)) == (motion.thresholds, True, MOST_RUNS)
    assert len(motion.evidence().json) < 30_000


@pytest.mark.parametrize("text", ["", "[]", '{"name":"","runs":[{"channels":[0],"steps":"AAAA"}],"thresholds":[]}'])
def test_damaged_evidence_is_refused(text):
    with pytest.raises(BadInput, match="damaged"):
        motion_from(Evidence("motion", text))


def test_a_run_that_would_fill_the_memory_is_refused():
    steps = base64.b64encode(zlib.compress(bytes(7 * 4 * 1_000_000))).decode()
    fields = {
        "name": "",
        "rehearsed": False,
        "thresholds": [4] * 3,
        "runs": [{"channels": [*range(7)], "steps": steps}],
    }
    with pytest.raises(BadInput, match="damaged"):
        motion_from(Evidence("motion", json.dumps(fields)))


def test_a_motion_moves_and_turns_with_the_thing_that_it_is_done_on(wipe):
    skill = learn_motion(WIPE, [wipe()])
    assert skill.body.steps == (motion_step("", Slot("object")),)
    quarter = (0.0, 0.0, math.sqrt(0.5), math.sqrt(0.5))
    shelf = Thing("s", "shelf", position=(0.2, 0.6, 0.3), extent=(0.4, 0.4, 0.2), orientation=quarter)
    start = motion_from(motion_evidence(skill, "")).path(MotionFrame.of(shelf))[0]
    assert start.hand.position == pytest.approx((0.2, 0.7, 0.42), abs=0.004)
    assert [abs(part) for part in start.hand.orientation] == pytest.approx([math.sqrt(0.5)] * 2 + [0, 0], abs=1e-3)


def test_a_motion_on_nothing_is_in_the_robots_frame(wipe):
    skill = learn_motion(Task("wave"), [wipe()])
    assert skill.parameters == frozenset()
    start = motion_from(motion_evidence(skill, "")).path(MotionFrame())[0]
    assert start.hand.position == pytest.approx((0.6, 0.0, 0.02), abs=0.004)


def test_the_tool_that_was_held_is_picked_up_first(wipe):
    led = wipe()
    sponge = Thing("t1", "sponge", position=(0.6, 0.0, 0.02))
    led = replace(led, things={**led.things, "t1": sponge}, samples=[replace(s, grasping=True) for s in led.samples])
    assert learn_motion(WIPE, [led]).body.steps[0] == Task("pick up", Description("sponge"))


def test_showing_again_adds_a_run_but_not_another_motion(wipe):
    skill = learn_motion(WIPE, [wipe(seed=1)])
    assert len(motion_from(motion_evidence(learn_motion(WIPE, [wipe(seed=2)], skill), "")).runs) == 2
    with pytest.raises(BadInput, match="wipe 3: this is not the same motion"):
        learn_motion(WIPE, [wipe(seed=3, shift=(0.0, 0.25, 0.0))], skill)


def test_a_recording_with_a_pick_is_no_motion(wipe):
    assert is_led_motion(wipe())
    assert not is_led_motion(replace(wipe(), marks=(Grip(1.0, "pick"),)))


@pytest.mark.skipif(not PANDA.exists(), reason="needs the hand-guided Panda runs")
def test_a_real_run_that_was_left_out_passes_and_a_push_does_not():
    held_out, *others = (run_of(read_table(PANDA / f"run{number}.csv"), None) for number in (1, 2, 3, 4))
    motion = Motion.learn("", others)
    assert alarm(motion, held_out) is None
    held_out[len(held_out) // 2 :, 8] += 10
    assert alarm(motion, held_out)[1] == "wrench"
