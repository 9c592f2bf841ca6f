"""ILBERT's ranges, and what the robot expects because of them."""

import random

import pytest

from showtell.demos.demonstrator import Habits, trash_demonstrations
from showtell.demos.expecting import phase_conditions
from showtell.demos.ranges import NARROWEST, conditions
from tests.demos.stage import lesson, the


def series(start, end):
    return [start + (end - start) * share for share in (0, 0.02, 0.1, 0.3, 0.5, 0.7, 0.9, 0.98, 1, 1, 1, 1)]


def trash(habits, count=3):
    return lesson(*trash_demonstrations(habits, random.Random(4), [False] * count))


def test_only_a_feature_that_changes_to_a_steady_end_is_a_post_condition():
    shown = [
        {"closes": series(start, 0.1), "stays": series(0.2, 0.201), "scatters": series(0.5, end)}
        for start, end in ((0.5, 0.0), (0.6, 1.0))
    ]
    found = conditions({"reach": shown})["reach"]
    assert found.post == {"closes": pytest.approx((0.1 - NARROWEST / 2, 0.1 + NARROWEST / 2))}
    assert found.pre["closes"] == pytest.approx((found.post["closes"][1], 0.6))
    assert found.pre["stays"][1] - found.pre["stays"][0] == pytest.approx(NARROWEST)


def test_a_jump_in_one_frame_is_no_post_condition():
    assert not conditions({"grasp": [{"glitch": [0.0] * 11 + [0.5]}]})["grasp"].post


def test_a_phase_accepts_what_the_one_before_leaves():
    found = conditions({"reach": [{"gap": series(0.5, 0.1)}], "grasp": [{"gap": series(0.05, 0.05)}]})
    assert found["grasp"].pre["gap"][1] == found["reach"].post["gap"][1]


def test_each_phase_of_the_trash_task_changes_the_features_that_it_should():
    found = phase_conditions(trash(Habits()).placements[0])
    assert "distance" in found["reach"].post and "horizontal distance" not in found["reach"].post
    assert set(found["grasp"].post) == {"opening"}
    assert "horizontal distance" in found["carry"].post and "opening" not in found["carry"].post
    assert "opening" in found["release"].post


def test_the_fingers_are_mapped_to_the_gripper():
    (step,) = trash(Habits(noise=0)).body.steps
    (opening,) = (each.range for each in step.expects if each.range.feature == "opening")
    assert opening.low == pytest.approx(0.05 * 8 / 14, abs=0.006) and 0.05 <= opening.high < 0.07


def test_fingers_that_barely_move_give_a_step_with_no_range_for_them():
    (step,) = trash(Habits(fingers=0.003)).body.steps
    assert step.condition.relation == "in"
    assert "opening" not in {each.range.feature for each in step.expects}


def test_one_demonstration_expects_nothing_of_where_the_thing_starts():
    def starts(count):
        (step,) = trash(Habits(), count).body.steps
        return [each for each in step.expects if each.moment == "before" and each.range.terms[0] == the("trash")]

    assert starts(3) and not starts(1)
