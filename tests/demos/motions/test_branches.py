from dataclasses import replace

import pytest

from showtell.demos.motions.anomalies import Unusual
from showtell.demos.motions.branches import (
    Grasp,
    judged,
    range_for,
    with_baseline,
    with_branch,
    with_recovery,
    with_wider_branch,
    without_branches,
)
from showtell.demos.motions.feel import Feel, Sort, feel_of, with_feel
from showtell.demos.motions.forces import ForceModel
from showtell.grammar.frames import And, Description, If, InRange, Or, Role, Slot, Task
from showtell.task_memory.scene import Thing
from showtell.task_memory.skills import Evidence, Skill

IT = Slot("object")
HEAVY, WIDE = InRange("weight", (IT,), 1.0, 2.0), InRange("width", (IT,), 0.07, 0.08)
RING, SHUT = Task("ring", Description("bell")), Task("close", Description("lid"))


def put(noun):
    return Task("put", IT, (Role("in", Description(noun)),))


BIN, CRATE, TRAY = put("bin"), put("crate"), put("tray")
PLAIN, SORTING = And((BIN,)), And((If("if", HEAVY, CRATE, BIN),))


def grasp(weight=0.2, width=0.05, kind="parcel", traits="", alone=True):
    return Grasp(Sort(kind, traits), {"weight": weight, "width": width}, alone)


FEEL = with_baseline(PLAIN, Feel(), [grasp()])


@pytest.mark.parametrize(
    ("body", "held", "unusual"),
    [
        (PLAIN, grasp(0.24, 0.053), []),
        (PLAIN, grasp(0.4), ["weight"]),
        (PLAIN, grasp(0.05), ["weight"]),
        (PLAIN, grasp(1.5, 0.075), ["width", "weight"]),
        (PLAIN, grasp(1.5, kind="brick"), []),
        (PLAIN, grasp(1.5, traits="big", alone=False), []),
        (PLAIN, grasp(1.5, traits="big"), ["weight"]),
        (SORTING, grasp(1.5), []),
        (SORTING, grasp(0.6), ["weight"]),
        (SORTING, grasp(4.0, kind="brick"), ["weight"]),
        (And((If("if", replace(HEAVY, high=None), CRATE, BIN),)), grasp(0.6), []),
        (And((If("if", WIDE, If("if", HEAVY, CRATE, TRAY), BIN),)), grasp(1.5), ["weight"]),
    ],
)
def test_what_is_unusual(body, held, unusual):
    assert [each.feature for each in judged(body, FEEL, held)] == unusual


def test_colour_makes_no_other_sort_of_thing():
    red, blue, big = (Sort.of(Thing("a", "box", attributes=(word,))) for word in ("red", "blue", "big"))
    assert red == blue != big


def test_a_baseline_does_not_creep():
    assert with_baseline(PLAIN, FEEL, [grasp(0.26)]) == FEEL


def test_a_branchs_range_stops_halfway_to_the_usual():
    assert range_for(Unusual("weight", 0.32, (0.2, 0.2)), IT) == InRange("weight", (IT,), 0.26, 0.43)
    assert range_for(Unusual("weight", 0.11, (0.2, 0.2)), IT).high <= 0.16


@pytest.mark.parametrize(
    ("steps", "taught", "grown"),
    [
        ((BIN, RING), CRATE, (If("if", HEAVY, CRATE, BIN), RING)),
        ((BIN, RING), And((CRATE, RING)), (If("if", HEAVY, CRATE, BIN), RING)),
        ((BIN, RING, TRAY, SHUT), CRATE, (If("if", HEAVY, CRATE, And((BIN, RING, TRAY))), SHUT)),
        ((BIN, RING, TRAY), And((CRATE, RING, TRAY)), (If("if", HEAVY, CRATE, BIN), RING, TRAY)),
        ((BIN, RING), And((BIN, RING)), (BIN, RING)),
    ],
)
def test_branches_that_end_alike_rejoin(steps, taught, grown):
    assert with_branch(And(steps), BIN, HEAVY, taught, instead=True) == And(grown)


def test_a_step_that_keeps_hold_of_the_thing_comes_before_the_usual_ones():
    assert with_branch(PLAIN, BIN, HEAVY, RING, instead=False) == And((If("if", HEAVY, RING), BIN))


def test_a_branch_grows_inside_another_and_both_can_be_pruned():
    body = with_branch(And((*SORTING.steps, RING)), BIN, WIDE, TRAY, instead=True)
    assert body == And((If("if", HEAVY, CRATE, If("if", WIDE, TRAY, BIN)), RING))
    assert without_branches(body, "weight") == And((If("if", WIDE, TRAY, BIN), RING))
    assert without_branches(body, "width") == And((*SORTING.steps, RING))


def test_a_branch_that_does_the_same_is_widened_unless_the_usual_lies_between():
    heavier, lighter = replace(HEAVY, low=3.0, high=5.0), replace(HEAVY, low=0.0, high=0.1)
    assert with_wider_branch(SORTING, heavier, CRATE, (0.2, 0.2)).steps[0].condition == replace(HEAVY, high=5.0)
    assert with_wider_branch(SORTING, lighter, CRATE, (0.2, 0.2)) is None
    assert with_wider_branch(SORTING, heavier, TRAY, (0.2, 0.2)) is None


def test_a_way_round_a_mishap_is_an_alternative():
    assert with_recovery(And((BIN, RING)), BIN, CRATE, instead=True) == And((Or((BIN, CRATE)), RING))
    assert with_recovery(PLAIN, BIN, SHUT, instead=False) == And((Or((BIN, And((SHUT, BIN)))),))


def test_a_feel_is_read_back_from_its_skill():
    feel = replace(FEEL, ignored=frozenset({"width"}), recoveries={"force": 12.5}, tuned=True)
    feel = feel.with_forces({"put: carry": ForceModel.untrained()})
    assert feel_of(with_feel(Skill(Task("sort"), PLAIN), feel)) == feel


@pytest.mark.parametrize("text", ["", "[]", '{"usual":[["weight","a","","",NaN,1]]}', '{"forces":{"a":[[],[],1,1]}}'])
def test_a_damaged_baseline_counts_as_none(text):
    assert feel_of(Skill(Task("sort"), PLAIN, evidence=(Evidence("felt", text),))) == Feel()
