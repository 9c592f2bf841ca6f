"""What is learned from what is shown: goals, order, endings, guards and parameters."""

from dataclasses import replace

import pytest

from showtell.demos.demonstration import as_evidence, demonstrations_of
from showtell.demos.learning import odd_one_out
from showtell.demos.teaching import showing
from showtell.grammar.frames import Achieve, And, Description, Holds, If, Or, Pronoun, Role, Slot, Task
from showtell.task_memory.scene import Location, Scene, Thing
from tests.demos.stage import TABLE, TIDY, body, made, recorded, skill, the, thing, tub, workshop

PINK, TEAL, GREY = (made(f"{colour} cube in crate") for colour in ("pink", "teal", "grey"))
RING = Task("ring", the("bell"))


def into_crate(*colours):
    return recorded(workshop(), *(f"{colour}_cube in crate" for colour in colours))


def test_an_order_that_is_always_shown_is_kept():
    assert body(into_crate("teal", "pink"), into_crate("teal", "pink")) == And((TEAL, PINK))


def test_only_the_order_that_was_contradicted_is_free():
    shown = into_crate("pink", "teal", "grey"), into_crate("teal", "pink", "grey")
    assert body(*shown) == And((And((PINK, TEAL), ordered=False), GREY))


def test_two_towers_are_each_in_order_and_free_of_each_other():
    scene = workshop(thing("white_cube", 0.3, 0.2), thing("brown_cube", 0.7, 0.2))
    left = ["teal_cube on pink_cube", "grey_cube on teal_cube"]
    right = ["white_cube on black_cube", "brown_cube on white_cube"]
    towers = tuple(And(tuple(made(step.replace("_", " ")) for step in tower)) for tower in (left, right))
    assert body(recorded(scene, *left, *right), recorded(scene, *right, *left)) == And(towers, ordered=False)


def test_a_step_that_comes_twice_keeps_both_its_contexts():
    steps = ["pink_cube on teal_cube", "grey_cube in crate", "pink_cube in bucket", "black_cube in crate"]
    steps.append(steps[0])
    shown = recorded(workshop(), *steps)
    assert body(shown, shown) == And(tuple(made(step.replace("_", " ")) for step in steps))


def test_other_endings_are_alternatives_and_share_their_beginning():
    shown = (recorded(workshop(), "teal_cube in crate", f"pink_cube in {tub}") for tub in ("crate", "bucket", "bucket"))
    assert body(*shown) == And((TEAL, Or((made("pink cube in bucket"), PINK))))


def test_the_fuller_ending_is_tried_first():
    assert body(into_crate("pink"), into_crate("pink", "teal")) == And((Or((And((PINK, TEAL)), PINK)),))


def test_what_was_in_place_already_is_no_other_ending():
    started = workshop(thing("pink_cube", 0.5, 0.4, location=Location("in", "crate")))
    assert body(into_crate("pink", "teal"), recorded(started, "teal_cube in crate")) == And((PINK, TEAL))


def test_a_slip_that_is_put_right_at_once_is_not_learned():
    assert body(recorded(workshop(), "pink_cube in bucket", "pink_cube in crate")) == And((PINK,))
    there_and_back = recorded(workshop(), "teal_cube in bucket", ("teal_cube", 0.4, 0, 0.02), "pink_cube in crate")
    assert body(there_and_back) == And((PINK,))


def test_a_detour_that_another_demonstration_did_without_is_pruned():
    detour = recorded(workshop(), "teal_cube in bucket", "pink_cube in crate", "teal_cube in crate")
    assert body(detour, into_crate("pink", "teal")) == And((PINK, TEAL))


def test_a_lid_is_taken_off_only_where_it_is_on():
    lid = thing("lid", 0.8, 0.4, (0.2, 0.2, 0.02))
    covered = workshop(replace(lid, location=Location("on", "crate"), position=(0.5, 0.4, 0.11)))
    shown = recorded(workshop(lid), "pink_cube in crate"), recorded(covered, "lid on table", "pink_cube in crate")
    assert body(*shown) == And((If("if", made("lid on crate").condition, made("lid on table")), PINK))


def test_doors_and_spoken_steps_keep_their_places():
    scene = workshop(tub("crate", 0.5, 0.4, open=False))
    shown = recorded(scene, "crate open true", "pink_cube in crate", RING, "crate open false")
    silent = recorded(scene, "crate open true", "pink_cube in crate", "crate open false")
    assert body(shown, silent) == And((made("crate open"), PINK, RING, made("crate not open")))


def test_the_things_named_in_the_task_are_parameters_in_spoken_steps_too():
    task = Task("stow", the("pink cube"), (Role("in", the("crate")),))
    shown = recorded(workshop(), "pink_cube in crate", Task("press", Pronoun("it", the("crate"))))
    stowed = Achieve(Holds("in", (Slot("object"), Slot("in"))))
    assert body(shown, task=task) == And((stowed, Task("press", Slot("in"))))


def test_showing_again_with_another_thing_fills_the_same_parameter():
    learned = body(into_crate("pink"), into_crate("teal"), task=Task("stow", the("pink cube")))
    assert learned == And((Achieve(Holds("in", (Slot("object"), the("crate")))),))


def test_what_a_task_makes_is_no_parameter():
    learned = skill(recorded(workshop(), "teal_cube on pink_cube"), task=Task("build", the("tower", "any")))
    assert not learned.parameters


def test_sorting_things_by_colour_is_about_all_of_each_colour():
    shown = recorded(workshop(), "pink_cube in crate", "teal_cube in bucket")
    first = body(shown, task=Task("sort", the("cube", "all"))).steps[0]
    assert first.condition == Holds("in", (the("pink cube", "all"), the("crate")))


@pytest.mark.parametrize(("count", "limit"), [(1, "any"), (2, 2), (3, "all")])
def test_look_alikes_are_counted(count, limit):
    scene = workshop(*(thing(f"bolt{n}", 0.2, 0.1 * n) for n in range(3)))
    shown = recorded(scene, *(f"bolt{n} in crate" for n in range(count)))
    assert body(shown) == And((Achieve(Holds("in", (the("bolt", limit), the("crate")))),))


def test_a_thing_handed_to_the_speaker():
    scene = Scene.of(TABLE, thing("mug", 0.3, 0), Thing("me", "person", fixed=True, position=(1, 1, 1)))
    assert body(recorded(scene, "mug with me")) == And((Achieve(Holds("has", (Pronoun("me"), the("mug")))),))


def test_a_demonstration_of_another_task_is_singled_out():
    def odd(*recordings):
        return odd_one_out(showing(TIDY, recordings).demonstrations)

    other = recorded(workshop(), "grey_cube on black_cube")
    assert odd(into_crate("pink"), other, into_crate("pink")) == 1
    assert odd(into_crate("pink"), recorded(workshop(), "pink_cube in bucket")) is None
    assert odd(other, recorded(workshop(), "black_cube on grey_cube")) is None


def test_nothing_shown_is_set_aside():
    assert "nothing was moved" in showing(TIDY, [recorded(workshop())]).set_aside[0]


def test_the_evidence_holds_no_ids_and_comes_back_whole():
    scene = Scene.of(TABLE, replace(thing("mug", 0.3, 0), id="x17"), replace(tub("crate", 0.5, 0.4), id="x42"))
    learned = skill(recorded(scene, "x17 in x42", RING))
    assert "x17" not in repr(learned) and "x42" not in repr(learned)
    assert as_evidence(demonstrations_of(learned)) == learned.evidence
    assert learned.body.steps[0].condition.terms == (Description("mug"), Description("crate"))


def test_a_thing_that_lay_right_beside_the_one_moved_last_is_no_other_ending():
    def scene(y):
        return Scene.of(TABLE, thing("cup", 0.3, -0.3), thing("spoon", 0.6, y, (0.02, 0.02, 0.04)))

    task, cup = Task("serve", the("cup")), ("cup", 0.6, 0.2, 0.02)
    both = recorded(scene(-0.4), cup, ("spoon", 0.6, 0.1, 0.02))
    assert body(both, recorded(scene(0.1), cup), task=task) == body(both, task=task)
