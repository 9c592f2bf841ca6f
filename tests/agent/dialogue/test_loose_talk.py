"""Loose talk about the steps of a lesson, a try, a demonstration and a run for several things."""

import pytest

NURSERY = """
things:
  bench: {kind: bench, fixed: true}
  ledge: {kind: shelf, fixed: true}
  crate: {kind: crate, fixed: true, container: true}
  sack: {kind: sack, fixed: true, container: true}
  waste: {kind: scrap bin, fixed: true, container: true}
  pump: {kind: pump, fixed: true, powered: true}
  buzzer: {kind: buzzer, fixed: true}
  red: {kind: tulip, color: red, on: bench}
  white: {kind: tulip, color: white, on: bench}
  label: {kind: label, on: bench}
  sticker: {kind: sticker, on: bench}
  honey: {kind: honey, on: bench}
  me: {kind: person, fixed: true}
"""
TOLD = (
    "let me teach you how to ship a tulip",
    "put it in the crate",
    "put the label in the crate",
    "turn off the pump",
    "press the buzzer",
)
TULIP, LABEL, PUMP, BUZZER = "put(red, crate)", "put(label, crate)", "switch_off(pump)", "press(buzzer)"
STICKER = "put(sticker, crate)"
GRADING = ("to grade a tulip, put it on the shelf, press the buzzer and put it in the crate", "/fail press 3")


@pytest.fixture
def robot(chat):
    return chat(NURSERY)


def agreeing(robot, *lines):
    reply = robot.say(*lines)
    return robot.say("yes") if reply.asks == "confirm" else reply


def deeds(reply):
    return [each for each in reply.did if not each.startswith("pick")]


@pytest.mark.parametrize(
    ("line", "done"),
    [
        ("swap 3 and 4", [TULIP, LABEL, BUZZER, PUMP]),
        ("the buzzer should come before the pump", [TULIP, LABEL, BUZZER, PUMP]),
        ("do the pump last", [TULIP, LABEL, BUZZER, PUMP]),
        ("move the buzzer to the start", [BUZZER, TULIP, LABEL, PUMP]),
        ("delete 3", [TULIP, LABEL, BUZZER]),
        ("lose the pump bit", [TULIP, LABEL, BUZZER]),
        ("no label", [TULIP, PUMP, BUZZER]),
        ("change the label to the sticker", [TULIP, STICKER, PUMP, BUZZER]),
        ("second one: sticker instead", [TULIP, STICKER, PUMP, BUZZER]),
        ("no, the sticker", [TULIP, STICKER, PUMP, BUZZER]),
        ("the label goes in the sack, not the crate", [TULIP, "put(label, sack)", PUMP, BUZZER]),
        ("after the label, put the sticker in the crate", [TULIP, LABEL, STICKER, PUMP, BUZZER]),
        ("I forgot, first you have to put the sticker in the crate", [STICKER, TULIP, LABEL, PUMP, BUZZER]),
        ("put the sticker in the sack, not the crate", [TULIP, LABEL, PUMP, BUZZER, "put(sticker, sack)"]),
        ("honey on shelf", [TULIP, LABEL, PUMP, BUZZER, "put(honey, ledge)"]),
        ("yep perfect", [TULIP, LABEL, PUMP, BUZZER]),
    ],
)
def test_talk_about_the_steps_changes_the_one_that_is_meant(robot, line, done):
    agreeing(robot, *TOLD, line)
    assert deeds(robot.say("done", "ship the red tulip")) == done


@pytest.mark.parametrize(("line", "added"), [("put the sticker in the crate", [STICKER]), ("cancel", [])])
def test_a_question_about_a_step_that_gets_no_answer_leaves_the_lesson_open(robot, line, added):
    assert robot.say(*TOLD, "remove the kettle step").asks == "which"
    reply = robot.say(line)
    assert (reply.asks, reply.did) == ("how", [])
    assert deeds(robot.say("done", "ship the red tulip")) == [TULIP, LABEL, PUMP, BUZZER, *added]


def test_a_rule_that_is_declined_as_a_step_is_kept_as_a_rule(robot):
    assert "keep to that" in robot.say(*TOLD, "the label must never be on the bench", "no").said[0]


def test_an_unknown_verb_that_is_no_mere_move_is_taught_after_a_no(robot):
    assert robot.say(*TOLD, "steep the label in the sack", "no").said[-1].startswith("How do I steep")


def test_now_do_it_is_a_try(robot):
    assert BUZZER in robot.say(*TOLD, "cool, now do it", "yes").did


def test_a_try_may_name_its_thing(robot):
    assert deeds(robot.say(*TOLD, "try it on the red tulip", "yes")) == [TULIP, LABEL, PUMP, BUZZER]


def test_the_end_of_the_task_cancels_nothing(robot):
    assert TULIP in robot.say("ship the red tulip", "put it in the crate", "end task", "yes").did


@pytest.mark.parametrize("line", ["um", "hmm okey", "asdf"])
def test_a_lone_word_that_is_no_verb_opens_no_lesson(robot, line):
    assert robot.say(line).asks is None


def test_a_noun_and_a_verb_make_one_name(robot):
    robot.say("let me teach you how to gift wrap a tulip", "put it in the crate", "done")
    assert deeds(robot.say("gift wrap the red tulip")) == [TULIP]


@pytest.mark.parametrize(
    ("opening", "call"), [("new routine, night round", "do the night round"), ("learn pump run", "do pump run")]
)
def test_a_name_that_is_a_noun_is_not_taken_for_a_verb(robot, opening, call):
    assert robot.say(opening, "press the buzzer", "done", call).did == [BUZZER]


def test_the_steps_of_a_definition_may_be_numbered_on_one_line(robot):
    agreeing(robot, "here's how you ship a tulip: 1. tulip in crate 2. label in crate 3. press buzzer")
    assert deeds(robot.say("done", "ship the red tulip")) == [TULIP, LABEL, BUZZER]


def test_a_colour_may_follow_its_noun_in_a_call(robot):
    assert TULIP in agreeing(robot, *TOLD, "done", "ship the tulip red").did


def test_it_is_the_tasks_thing_while_the_robot_watches(robot):
    robot.say("let me show you how to ship a tulip", "put it in the crate", "done")
    assert deeds(robot.say("ship the red tulip")) == [TULIP]


def test_chatter_does_not_name_a_demonstration_but_its_last_words_may(robot):
    assert robot.say("watch me", "/move white in crate", "pretty easy huh").asks == "what"
    assert deeds(robot.say("that's how you ship a tulip", "ship the red tulip")) == [TULIP]


@pytest.mark.parametrize("line", ["no no, label is mistake", "whoops, that wasn't meant to happen"])
def test_a_shown_slip_is_disowned_in_loose_words(robot, line):
    robot.say("watch me ship a tulip", "/move white in crate", "/move label in sack", line, "yes", "done")
    robot.restart()
    assert deeds(robot.say("ship the red tulip")) == [TULIP]


def test_the_same_with_another_thing_repeats_the_steps_that_bear_on_it(robot):
    robot.say("turn off the pump, put the white tulip in the crate and press the buzzer")
    assert deeds(robot.say("do the same with the red one")) == [TULIP, BUZZER]


def test_a_stand_in_for_one_thing_of_a_list_keeps_the_others(robot):
    robot.say("to stock up, put the label and the honey in the crate", "/remove label", "stock up")
    assert sorted(deeds(robot.say("sticker"))) == ["put(honey, crate)", STICKER]


def test_the_same_skill_for_another_thing_takes_the_place_of_the_stuck_run(robot):
    robot.say(*TOLD, "done", "/remove label", "ship the white tulip", "ship the red tulip instead")
    assert deeds(robot.say("skip it")) == [TULIP, PUMP, BUZZER]


@pytest.mark.parametrize(
    "line",
    [
        "scrap it and go on with the next",
        "bad one. scrap bin. next",
        "this tulip is broken, throw it to scrap bin and continue with other tulips",
    ],
)
def test_a_failed_thing_is_sent_away_and_the_next_is_done(robot, line):
    facts = robot.say(*GRADING, "grade all the tulips", line, "yes").facts
    assert {"in(red, waste)", "in(white, crate)"} <= set(facts)


def test_a_failed_thing_is_left_and_the_others_are_done(robot):
    facts = robot.say(*GRADING, "grade all the tulips", "leave that one and do the others", "yes").facts
    assert {"on(red, ledge)", "in(white, crate)"} <= set(facts)


def test_a_correction_to_a_stopped_run_is_for_the_thing_in_hand(robot):
    robot.say(GRADING[0], "/clock manual", "grade all the tulips", "/step 3", "stop", "/clock auto")
    facts = robot.say("put it in the scrap bin instead", "the second").facts
    assert {"in(red, waste)", "in(white, crate)"} <= set(facts)


def test_a_like_thing_that_is_offered_in_a_skill_may_be_declined_and_the_fix_kept(chat):
    robot = chat(NURSERY + "  rag: {kind: rag, on: bench}\n  sponge: {kind: sponge, on: bench}\n")
    trouble = ("/remove rag", "clear up")
    assert robot.say("to clear up, put the rag in the crate", *trouble).asks == "confirm"
    robot.say("no", "use the sticker", "yes")
    robot.restart()
    assert deeds(robot.say(*trouble)) == [STICKER]


def test_a_colour_in_a_condition_is_no_thing_that_the_step_has_lost(robot):
    robot.say("let me teach you how to sort a tulip", "if it is red put it in the crate", "done")
    assert deeds(robot.say("sort the red tulip")) == [TULIP]


def test_them_does_not_take_in_the_thing_that_a_lesson_was_only_about(robot):
    robot.say(*TOLD, "done", "/add slab {kind: slab, fixed: true, on: crate}", "ship the white tulip")
    assert "on(red, bench)" in robot.say("put them in the sack instead").facts


def test_a_not_that_corrects_nothing_loses_no_step_while_the_robot_watches(robot):
    robot.say("watch me ship a tulip", "put it in the crate", "put the label in there too, not that anybody reads it")
    assert deeds(robot.say("done", "ship the red tulip")) == [TULIP, LABEL]
