"""What the robot says of its work and of the scene is so."""

import pytest

YARD = """
things:
  bench: {kind: bench, fixed: true}
  tub: {kind: tub, fixed: true, container: true}
  hatch: {kind: hatch, fixed: true, open: false}
  fan: {kind: fan, fixed: true, powered: false}
  pump: {kind: pump, fixed: true, powered: true}
  red_brick: {kind: brick, color: red, weight: 2, on: bench}
  blue_brick: {kind: brick, color: blue, weight: 1, on: bench}
  grey_brick: {kind: brick, color: grey, weight: 1, on: bench}
  old_jar: {kind: jar, is: [dirty], on: bench}
  new_jar: {kind: jar, is: [clean], on: bench}
  trowel: {kind: trowel, on: bench}
"""


@pytest.fixture
def yard(chat):
    return chat(YARD)


def said(reply):
    return " ".join(reply.said)


def test_a_step_that_someone_has_undone_is_owned_up_to(yard):
    yard.say("/clock manual", "put the trowel in the tub and open the hatch", "/step 2", "/move trowel on bench")
    assert said(yard.say("/wait 60")) == "I have done every step, but now the trowel is not in the tub."


def test_two_bricks_never_share_the_top_of_one(yard):
    reply = yard.say("put the red brick on the blue brick", "put the grey brick on the blue brick")
    assert [fact for fact in reply.facts if fact.endswith(", blue_brick)")] == ["on(grey_brick, blue_brick)"]


def test_a_step_that_a_later_one_had_to_undo_is_owned_up_to(yard):
    assert "the red brick is not on the blue" in said(
        yard.say("put the red brick and the grey brick on the blue brick")
    )


def test_a_later_step_may_undo_an_earlier_one(yard):
    assert yard.say("run the fan for a minute and then open the hatch").said[-1] == "Done."


@pytest.mark.parametrize("line", ["open the hatch while the fan is on", "press the fan until the pump is on"])
def test_a_loop_that_never_began_is_not_done(yard, line):
    assert said(yard.say(line)).startswith("There is no")


def test_a_state_that_is_kept_for_a_time_ends_with_it(yard):
    assert yard.say("keep the fan on for ten seconds").did == ["switch_on(fan)", "switch_off(fan)"]


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("are there more bricks than jars?", "Yes, there are three bricks"),
        ("are there fewer bricks than jars?", "No,"),
        ("are there as many jars as bricks?", "No,"),
        ("is the red brick heavier than the blue one?", "Yes,"),
        ("is the blue brick heavier than the grey one?", "No,"),
        ("is the trowel heavier than the red brick?", "I don't know"),
        ("are most of the bricks red?", "No,"),
        ("is the trowel clean?", "I don't know"),
        ("is the pump hot?", "I don't know"),
        ("is the pump usually on?", "I don't know"),
        ("are the bricks the same colour?", "I can't tell"),
        ("how many kinds of brick are there?", "I can't tell"),
        ("is everything switched off?", "No, the pump is on"),
        ("apart from the pump, is anything on?", "No,"),
        ("did you see a trowel?", "Yes,"),
        ("how many bricks are there, not counting the red one?", "I see two"),
        ("is everything off but the pump?", "Yes,"),
        ("is the trowel any good?", "I don't know"),
        ("is there any fuel in the pump?", "I don't know"),
        ("what is dripping on the bench?", "I don't know"),
        ("is the trowel off the bench?", "No,"),
        ("is something on every brick?", "No, nothing is on the red brick"),
    ],
)
def test_an_answer_goes_by_the_scene_or_is_none(yard, question, answer):
    assert said(yard.say(question)).startswith(answer)


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("was the trowel on the bench?", "Yes, the trowel was on the bench"),
        ("where was the trowel before?", "The trowel was on the bench"),
        ("did you put the trowel in the tub slowly?", "I put the trowel"),
        ("did you turn everything on?", "I did not"),
        ("did you leave the hatch open?", "No,"),
    ],
)
def test_an_answer_about_the_past_goes_by_the_record(yard, question, answer):
    yard.say("put the trowel in the tub")
    assert said(yard.say(question)).startswith(answer)
