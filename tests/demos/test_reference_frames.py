"""Which frame of reference a place is learned in."""

import math
import random

import pytest

from showtell.demos.dbscan import dbscan, score
from showtell.demos.reference_frames import ReferenceFrame
from showtell.grammar.frames import And, InRange, Or, Spot
from showtell.task_memory.rotations import turned
from showtell.task_memory.scene import Scene
from tests.demos.stage import TABLE, body, lesson, made, recorded, the, thing, workshop


def laid(bowl, spoon, *more):
    scene = Scene.of(TABLE, thing("bowl", *bowl, (0.14, 0.14, 0.04)), thing("spoon", 0.1, 0.5), *more)
    return recorded(scene, ("spoon", *spoon, 0.02))


def condition(*recordings):
    (step,) = lesson(*recordings).body.steps
    return step.condition


def test_a_place_that_follows_a_thing_is_in_its_frame_however_far_from_it():
    shown = [laid((x, y), (x + 0.4, y + error)) for x, y, error in ((0.2, 0, 0.01), (0.3, 0.3, 0), (0.4, -0.3, -0.01))]
    assert condition(*shown) == InRange("distance", (the("spoon"), Spot(the("bowl"), (0.4, 0, 0))), None, 0.05)


def test_a_place_that_stays_is_fixed_however_near_a_thing():
    shown = [laid(bowl, (0.5, 0)) for bowl in ((0.5, 0.12), (0.38, 0), (0.5, -0.12))]
    assert condition(*shown).terms[1] == Spot(None, (0.5, 0, 0.02))


@pytest.mark.parametrize(("y", "frame", "rivals"), [(0.12, "bowl", ()), (0.27, "bowl", ("",)), (0.5, "", ())])
def test_one_demonstration_takes_the_likeliest_frame_and_knows_when_it_is_in_doubt(y, frame, rivals):
    (placement,) = lesson(laid((0.5, 0), (0.5, y))).placements
    assert (placement.frame.key, placement.rivals) == (frame, rivals)


def test_sloppy_demonstrations_widen_the_tolerance():
    assert condition(*(laid((0.5, 0), (0.43 + 0.07 * n, 0.15)) for n in range(3))).high == pytest.approx(
        0.08, abs=0.011
    )


def test_places_on_either_side_are_two_endings():
    (step,) = body(*(laid((0.5, y), (0.5, y + side)) for y in (0, 0.1) for side in (0.13, -0.13))).steps
    assert isinstance(step, Or)
    assert {way.condition.terms[1] for way in step.steps} == {Spot(the("bowl"), (0, y, 0)) for y in (0.13, -0.13)}


def test_a_spot_in_a_tray_turns_with_the_tray():
    def kitted(x, turn):
        tray = thing("tray", x, 0, (0.3, 0.3, 0.04), turn, container=True)
        dx, dy, _ = turned((0.1, 0, 0), turn)
        return recorded(Scene.of(TABLE, tray, thing("nut", 0.1, 0.5)), ("nut", x + dx, dy, 0.02))

    shown = kitted(0.4, 0), kitted(0.6, math.pi / 2), kitted(0.5, 2.5)
    assert condition(*shown).terms[1] == Spot(the("tray"), (0.1, 0, 0), turned=True)


def test_somewhere_else_in_the_crate_each_time_means_in_the_crate():
    spots = ((0.43, 0.33), (0.57, 0.47), (0.43, 0.47))
    assert body(*(recorded(workshop(), ("pink_cube", *spot, 0.02)) for spot in spots)) == And(
        (made("pink cube in crate"),)
    )


def test_a_thing_put_exactly_on_a_small_one_is_on_it():
    assert body(recorded(workshop(), ("pink_cube", 0.405, 0, 0.06))) == And((made("pink cube on teal cube"),))


def test_a_thing_that_moves_on_afterwards_is_not_the_frame():
    shown = recorded(workshop(), ("pink_cube", 0.66, 0, 0.02), "black_cube in crate")
    assert lesson(shown).placements[0].frame == ReferenceFrame("grey cube")


def test_dbscan_agrees_with_scikit_learn():
    reference = pytest.importorskip("sklearn.cluster")
    rng = random.Random(0)
    for _ in range(50):
        points = [(rng.random(), rng.random(), 0.0) for _ in range(20)]
        labels = reference.DBSCAN(eps=0.15, min_samples=2).fit(points).labels_.tolist()
        expected = [[n for n, label in enumerate(labels) if label == cluster] for cluster in set(labels) - {-1}]
        assert sorted(dbscan(points, 0.15)) == sorted(expected)


def test_a_cluster_scores_its_size_over_its_radius():
    assert score([(0, 0, 0), (0.1, 0, 0)]) == pytest.approx(2 / 0.05)
    assert score([(0, 0, 0)]) == -math.inf
