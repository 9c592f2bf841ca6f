import math
from dataclasses import replace

import numpy as np
import pytest

from showtell.demos.motions.streams import FORCE, ORIENTATION, POSITION, mended, trimmed
from showtell.demos.recording import Pose, Sample
from showtell.lexicon.errors import BadInput

NAN = Pose((math.nan, 0.0, 0.0))


def changed(samples, rows, **fields):
    return [replace(sample, **fields) if row in rows else sample for row, sample in enumerate(samples)]


@pytest.mark.parametrize("rate", [20, 50, 1000])
def test_any_rate_becomes_fifty_hertz(wipe, rate):
    stream = mended("run", wipe(rate=rate).samples)
    assert stream.values.shape == (201, 15)
    assert np.allclose(np.hypot(stream.values[:, 0] - 0.5, stream.values[:, 1]), 0.1, atol=0.003)
    assert stream.mends == ()


@pytest.mark.parametrize(
    ("spoil", "mend"),
    [
        (lambda s: changed(s, range(60, 64), hand=NAN), "filled in the position in 4 rows"),
        (lambda s: changed(s, [60], wrench=None), "filled in the wrench in 1 row"),
        (lambda s: changed(s, [60], wrench=(math.inf,) * 6), "filled in the wrench in 1 row"),
        (lambda s: changed(s, [60], hand=Pose((0.0, 0.0, 0.0), (1.0, 0.0, 0.0, 0.0))), "leapt away and back"),
        (lambda s: changed(s, [60], time=math.nan), "left out 1 row"),
        (lambda s: [*s[:60], s[59], *s[60:]], "left out 1 row"),
        (lambda s: [*s[:60], s[61], s[60], *s[62:]], "left out 1 row"),
        (lambda s: [*s[:60], *s[65:]], "bridged 1 gap"),
    ],
)
def test_small_faults_are_mended_and_named(wipe, spoil, mend):
    samples = wipe().samples
    stream = mended("run", spoil(samples))
    assert mend in "; ".join(stream.mends)
    assert np.abs(stream.values - mended("run", samples).values)[:, POSITION].max() < 0.005


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda s: [], "no samples"),
        (lambda s: s[:1], "it lasts 0 s"),
        (lambda s: changed(s, [99], time=0.5), "row 100: time runs backwards"),
        (lambda s: [*s[:60], *s[100:]], "row 61: there is no position for 0.8 s"),
        (lambda s: changed(s, range(60, 100), hand=NAN), "row 61: there is no position"),
        (lambda s: changed(s, range(100, 201), wrench=None), "row 101: there is no wrench"),
        (lambda s: changed(s, range(201), hand=None), "no row has the gripper's position"),
        (lambda s: changed(s, range(70, 201), hand=Pose((3.0, 0.0, 0.0))), "row 71: the position leaps"),
        (lambda s: changed(s, [7], wrench=(1e300,) * 6), "row 8: a value is over"),
        (lambda s: changed(s, range(201), opening=30.0), "over 1 in the gripper's opening"),
        (lambda s: changed(s, range(201), hand=Pose((450.0, 0.0, 0.0))), "read in metres"),
        (lambda s: [replace(each, time=each.time * 1000) for each in s], "Time is read in seconds"),
    ],
)
def test_what_cannot_be_mended_is_refused_with_the_row_and_the_cause(wipe, spoil, message):
    with pytest.raises(BadInput, match=f"^run.*{message}"):
        mended("run", spoil(wipe().samples))


def test_a_long_gap_is_bridged_if_the_arm_stood_still(wipe):
    samples = wipe(wrench=False).samples
    resting = [*samples[:60], *(replace(each, time=each.time + 2) for each in samples[59:])]
    assert mended("run", resting).seconds == pytest.approx(6.0)


def test_a_channel_that_was_never_measured_stays_missing(wipe):
    assert np.isnan(mended("run", wipe(wrench=False).samples).values[:, FORCE]).all()


def test_flips_of_a_quaternions_sign_are_no_movement(wipe):
    values = mended("run", wipe(rate=130, flips=True).samples).values
    assert np.allclose(np.abs(values[:, ORIENTATION]), (1, 0, 0, 0))
    assert np.ptp(values[:, ORIENTATION.start]) < 1e-9


def test_waiting_before_and_after_is_cut_off():
    samples = [Sample(n / 50, Pose((min(max(n - 200, 0), 50) / 500, 0.0, 0.0))) for n in range(500)]
    assert trimmed(mended("run", samples)).seconds == pytest.approx(1.3, abs=0.1)
    with pytest.raises(BadInput, match="does not move"):
        trimmed(mended("run", samples[:150]))
