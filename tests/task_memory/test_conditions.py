"""Conditions: their logic, and their truth in a scene."""

from dataclasses import replace

import pytest

from showtell.grammar.frames import AllOf, AnyOf, Description, Holds, InRange, Negated, Ref
from showtell.task_memory.conditions import conflict, implies
from showtell.task_memory.referring_expressions import describe
from showtell.task_memory.scene import Location, Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.truth import truth

JAR, TIN, SHELF = Ref("jar"), Ref("tin"), Ref("shelf")
SCENE = Scene.of(
    Thing("shelf", "shelf", fixed=True),
    Thing("tin", "tin", container=True, open=False, location=Location("on", "shelf"), weight=0.4),
    Thing("jar", "jam jar", attributes=("red",), location=Location("in", "tin")),
    Thing("jar2", "jam jar", attributes=("red",), location=Location("on", "shelf")),
    Thing("jar3", "jam jar", attributes=("large", "green"), location=Location("on", "shelf")),
)


def weighs(low, high):
    return InRange("weight", (TIN,), low, high)


@pytest.mark.parametrize(
    ("a", "b", "relation"),
    [
        (Holds("closed", (TIN,)), Negated(Holds("open", (TIN,))), "implies"),
        (Holds("contains", (TIN, JAR)), Holds("inside", (JAR, TIN)), "implies"),
        (Holds("in", (JAR, TIN)), Negated(Holds("holding", (JAR,))), "implies"),
        (weighs(1, 2), weighs(0, None), "implies"),
        (AllOf((weighs(1, 2), Holds("red", (JAR,)))), AnyOf((weighs(0, 3), Holds("open", (TIN,)))), "implies"),
        (Holds("in", (JAR, TIN)), Holds("on", (JAR, SHELF)), "conflict"),
        (Holds("on", (JAR, TIN)), Holds("on", (TIN, JAR)), "conflict"),
        (weighs(None, 1), weighs(2, 3), "conflict"),
        (weighs(0, 2), weighs(1, 3), "neither"),
        (Holds("on", (JAR, SHELF)), Holds("on", (TIN, SHELF)), "neither"),
    ],
)
def test_implication_and_conflict(a, b, relation):
    assert (implies(a, b), conflict(a, b)) == (relation == "implies", relation == "conflict")


@pytest.mark.parametrize(
    ("condition", "in_full_view", "in_part_view"),
    [
        (Holds("on", (Description("jar", (), "any"), SHELF)), True, True),
        (Holds("on", (Description("jar", (), "all"), SHELF)), False, False),
        (Holds("on", (Description("jar", (), 3), SHELF)), False, None),
        (Holds("exists", (Description("spoon", (), "any"),)), False, None),
        (Negated(Holds("exists", (Description("spoon", (), "any"),))), True, None),
        (Holds("empty", (TIN,)), False, False),
        (weighs(0.3, 0.5), True, True),
        (InRange("weight", (JAR,), 0.3, 0.5), None, None),
        (AnyOf((InRange("weight", (JAR,), 0.3, 0.5), Holds("red", (JAR,)))), True, True),
    ],
)
def test_a_condition_is_true_false_or_unknown(condition, in_full_view, in_part_view):
    assert truth(condition, Situation(SCENE)) is in_full_view
    assert truth(condition, Situation(replace(SCENE, complete=False))) is in_part_view


@pytest.mark.parametrize("thing", SCENE.things.values())
def test_a_things_description_picks_out_that_thing(thing):
    assert Situation(SCENE).fitting(describe(thing, SCENE)) == [thing]
