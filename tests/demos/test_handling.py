"""Picks and releases of a led arm, and of things that a camera watches."""

import pytest

from showtell.demos.recording import Grip, Pose, Recording, Sample
from showtell.demos.teaching import is_led_motion
from showtell.demos.watching import SceneRecorder
from showtell.grammar.frames import And
from showtell.lexicon.errors import BadInput
from showtell.task_memory.geometry import moved
from showtell.task_memory.scene import Location
from tests.demos.stage import body, lesson, made, workshop

ABOVE_TEAL, OVER_CRATE = (0.4, 0, 0.06), (0.5, 0.4, 0.25)


def led(to, marks=(), channel=None):
    """At 50 Hz: to the pink cube by 1 s, holding it until 3 s, and then standing still."""
    samples = []
    for tick in range(200):
        time, share = tick / 50, min(max(tick - 60, 0) / 80, 1)
        hand = tuple(a + (b - a) * share for a, b in zip((0.3, 0, 0.02), to, strict=True))
        holding = 1 <= time < 3 or tick == 20  # A state that flickers for one sample is no grasp.
        state = {"grasping": {"grasping": holding}, "opening": {"opening": 0.04 if holding else 0.08}}.get(channel, {})
        samples.append(Sample(time, Pose(hand), **state))
    return Recording("led", "gripper", workshop().things, tuple(samples), marks)


@pytest.mark.parametrize("channel", ["grasping", "opening"])
def test_the_gripper_tells_when_a_thing_is_taken_and_let_go(channel):
    assert body(led(ABOVE_TEAL, channel=channel)) == And((made("pink cube on teal cube"),))


def test_a_spoken_drop_over_a_container_is_in_it():
    assert body(led(OVER_CRATE, (Grip(1, "pick"), Grip(3, "drop")))) == And((made("pink cube in crate"),))


def test_what_the_gripper_lets_go_over_a_container_falls_in():
    assert body(led(OVER_CRATE, channel="grasping")) == And((made("pink cube in crate"),))


@pytest.mark.parametrize(("kind", "height", "tolerance"), [("place", 0.02, 0.05), ("drop", 0.2, 0.1)])
def test_a_drop_has_a_wider_tolerance_than_a_place_and_is_where_the_thing_lands(kind, height, tolerance):
    (step,) = lesson(led((0.15, 0.55, height), (Grip(1, "pick"), Grip(3, kind)))).body.steps
    assert (step.condition.high, step.condition.terms[1].offset) == (tolerance, (0.15, 0.55, 0.02))


@pytest.mark.parametrize(
    ("marks", "cause"),
    [
        ((Grip(1, "pick"),), "never put down"),
        ((Grip(3, "place"),), "nothing was picked up"),
        ((Grip(1, "pick"), Grip(2, "pick")), "second pick"),
        ((Grip(3.5, "pick"), Grip(3.9, "place")), "no known thing is near"),
    ],
)
def test_marks_that_make_no_sense_are_refused(marks, cause):
    with pytest.raises(BadInput, match=cause):
        body(led((2, 2, 2), marks))


def test_an_arm_that_takes_hold_of_nothing_shows_a_motion():
    assert is_led_motion(led(OVER_CRATE))
    assert not is_led_motion(led(OVER_CRATE, channel="opening"))


def test_a_camera_waits_until_a_thing_lies_still():
    scene = workshop()
    watcher = SceneRecorder(scene)
    for tick in range(10):
        assert not watcher.glimpse(moved(scene, "pink_cube", None, (0.3, 0.04 * tick, 0.2)), tick / 10)
    there = moved(scene, "pink_cube", Location("in", "crate"), (0.5, 0.4, 0.02))
    marks = [mark for tick in range(10, 30) for mark in watcher.glimpse(there, tick / 10)]
    assert marks == [Grip(0, "place", "pink_cube", Location("in", "crate"))]


def test_what_rides_on_a_moved_thing_was_not_moved_itself():
    stacked = moved(workshop(), "pink_cube", Location("on", "teal_cube"), ABOVE_TEAL)
    marks = SceneRecorder(stacked).see(moved(stacked, "teal_cube", Location("on", "table"), (0.8, 0, 0.02)))
    assert [mark.thing for mark in marks] == ["teal_cube"]
