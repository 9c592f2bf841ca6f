"""Changes by talking, and that they last when the skill is shown again."""

from dataclasses import replace

from showtell.demos.adjusting import accepting, in_any_order, widened, with_tolerance
from showtell.grammar.frames import Achieve, And, Expected, Holds, If, InRange, Or, Task
from showtell.task_memory.skills import Evidence, Skill
from tests.demos.stage import TIDY, made, recorded, skill, the, workshop

PINK, TEAL, GREY = (made(f"{colour} cube in crate") for colour in ("pink", "teal", "grey"))
RING = Task("ring", the("bell"))
BOTH = recorded(workshop(), "pink_cube in crate", "teal_cube in crate")


def test_any_order_keeps_what_the_steps_require():
    opened, closed = made("crate open"), made("crate not open")
    free = in_any_order(And((opened, PINK, TEAL, closed, RING)))
    assert free == And((And((opened, And((PINK, TEAL), ordered=False), closed)), RING), ordered=False)
    tower = And((made("teal cube on pink cube"), made("grey cube on teal cube")))
    assert in_any_order(tower) == tower


def test_a_range_is_widened_to_a_tenth_past_what_was_seen():
    usual = InRange("distance", (), 0.2, 0.3)
    assert (widened(usual, 0.5).low, widened(usual, 0.5).high) == (0.2, 0.55)
    assert widened(usual, 0.1).low == 0.09
    assert widened(usual, 0.25) == usual


def test_a_range_that_no_longer_rules_anything_out_is_dropped():
    clear = Expected("before", InRange("distance", (), 0.1, None))
    assert accepting(replace(PINK, expects=(clear,)), [(clear, 0.0)]) == PINK


def test_a_tolerance_lasts():
    first = skill(recorded(workshop(), ("pink_cube", 0.8, 0.2, 0.02)))
    wider = replace(first, body=with_tolerance(first.body, 0.2))
    (step,) = skill(recorded(workshop(), ("pink_cube", 0.82, 0.2, 0.02)), known=wider).body.steps
    assert step.condition.high == 0.2
    assert step.condition.terms[1].offset != first.body.steps[0].condition.terms[1].offset


def test_a_free_order_lasts():
    first = skill(BOTH)
    assert skill(BOTH, known=replace(first, body=in_any_order(first.body))).body == And((PINK, TEAL), ordered=False)


def test_an_added_step_lasts():
    assert skill(BOTH, known=replace(skill(BOTH), body=And((PINK, RING, TEAL)))).body == And((PINK, RING, TEAL))
    assert skill(BOTH, known=replace(skill(BOTH), body=And((RING, PINK, TEAL)))).body == And((RING, PINK, TEAL))


def test_a_changed_target_lasts_unless_the_old_one_is_shown_again():
    into = {tub: recorded(workshop(), f"pink_cube in {tub}") for tub in ("crate", "bucket")}
    bucket = made("pink cube in bucket")
    edited = replace(skill(into["crate"]), body=And((bucket,)))
    assert skill(into["bucket"], known=edited).body == And((bucket,))
    assert skill(into["crate"], known=edited).body == And((Or((PINK, bucket)),))


def test_a_removed_step_stays_removed():
    edited = replace(skill(BOTH), body=And((PINK,)))
    assert skill(recorded(workshop(), "pink_cube in crate"), known=edited).body == And((PINK,))


def test_a_branch_lasts_and_so_does_other_evidence():
    branch = If("if", Holds("heavy", (the("pink cube"),)), RING, PINK)
    first = skill(BOTH)
    edited = replace(first, body=And((branch, TEAL)), evidence=(*first.evidence, Evidence("felt", "{}")))
    again = skill(BOTH, known=edited)
    assert again.body == And((branch, TEAL))
    assert sorted(each.kind for each in again.evidence) == ["demonstration", "demonstration", "felt"]


def test_a_told_skill_that_is_shown_gains_another_way():
    told = Skill(TIDY, And((RING,)))
    assert skill(recorded(workshop(), "grey_cube in crate"), known=told).body == And((Or((GREY, RING)),))


def test_a_tolerance_applies_to_next_to():
    terms = (the("cup"), the("plate"))
    assert with_tolerance(And((Achieve(Holds("next to", terms)),)), 0.3) == And(
        (Achieve(InRange("distance", terms, None, 0.3)),)
    )
