"""Where a step, help, a yes or a lesson is expected, a line that the grammar cannot read is guessed and read back."""

import pytest

POTTERY = """
things:
  bench: {kind: bench, fixed: true}
  rack: {kind: rack, fixed: true}
  carton: {kind: carton, fixed: true, container: true, on: bench}
  pail: {kind: pail, fixed: true, container: true, on: bench}
  kiln: {kind: kiln, fixed: true, container: true, open: false, powered: false}
  radio: {kind: radio, fixed: true, powered: true, on: bench}
  gong: {kind: gong, fixed: true, on: bench}
  teal: {kind: vase, color: teal, on: bench}
  white: {kind: vase, color: white, on: bench}
  leaflet: {kind: leaflet, on: bench}
  postcard: {kind: postcard, on: rack}
  sponge: {kind: sponge, on: bench}
  me: {kind: person, fixed: true}
"""
LESSON = ("let me teach you how to ship a vase", "put the vase in the carton")
SHIP = (
    "to ship a vase, put it in the carton, put the leaflet in the carton, put the sponge in the pail and ring the gong"
)
NO_LEAFLET = (SHIP, "/remove leaflet", "ship the teal vase")
COVERED = (SHIP, "/add slab {kind: slab, fixed: true, on: pail}", "ship the teal vase")


@pytest.fixture
def robot(chat):
    return chat(POTTERY)


def agreed(robot, *lines):
    """The reply to the yes, after checking that the last line was read back and moved nothing."""
    reply = robot.say(*lines)
    assert (reply.asks, reply.did) == ("confirm", [])
    return robot.say("yes")


def deeds(reply):
    return [each for each in reply.did if not each.startswith("pick")]


@pytest.mark.parametrize(
    ("line", "done"),
    [
        ("the leaflet goes in", ["put(leaflet, carton)"]),
        ("next is putting the sponge in the pail", ["put(sponge, pail)"]),
        ("after, you are putting sponge to pail", ["put(sponge, pail)"]),
        ("don't forget the sponge, that one lives in the pail", ["put(sponge, pail)"]),
        ("so does the leaflet", ["put(leaflet, carton)"]),
        ("tuck the leaflet in with it", ["put(leaflet, carton)"]),
        ("you throw the sponge on the pail", ["put(sponge, pail)"]),
        ("yeet the sponge into the pail", ["put(sponge, pail)"]),
        ("there's a leaflet on the bench. Put that in the pail", ["put(leaflet, pail)"]),
        ("then the radio gets switched off, it's a racket", ["switch_off(radio)"]),
        ("kill the music", ["switch_off(radio)"]),
        ("give the gong a right old whack", ["press(gong)"]),
        ("to finish, ring the gong", ["press(gong)"]),
        ("wallop the gong", ["press(gong)"]),
        ("snap the radio off", ["switch_off(radio)"]),
        ("gong", ["press(gong)"]),
        ("the sponge is to be kept on the rack", ["put(sponge, rack)"]),
        ("the radio has to stay off", ["switch_off(radio)"]),
        ("turn off the radio, for to hear", ["switch_off(radio)"]),
        ("to cheer the buyer up, put the postcard in the carton", ["put(postcard, carton)"]),
        ("for finish, touch the gong", ["press(gong)"]),
        ("turn off the radio, if that's not too taxing", ["switch_off(radio)"]),
        ("put the leaflet in the carton, buyers go mad if it's missing", ["put(leaflet, carton)"]),
        ("the sponge also, put it in the pail", ["put(sponge, pail)"]),
        ("the sponge also, in the pail", ["put(sponge, pail)"]),
        ("you pose the sponge on the rack", ["put(sponge, rack)"]),
        ("the leaflet goes in the carton, people go nuts if you forget it", ["put(leaflet, carton)"]),
        ("in the end, gong", ["press(gong)"]),
        ("ring the lil gong", ["press(gong)"]),
    ],
)
def test_a_step_in_loose_words_is_read_back_and_kept(robot, line, done):
    agreed(robot, *LESSON, line)
    assert deeds(robot.say("done", "ship the white vase")) == ["put(white, carton)", *done]


def test_a_guess_that_is_declined_adds_no_step(robot):
    assert robot.say(*LESSON, "the leaflet goes in", "no").asks == "how"
    assert deeds(robot.say("done", "ship the white vase")) == ["put(white, carton)"]


def test_a_guess_that_is_passed_over_is_said_to_be_left(robot):
    said = robot.say(*LESSON, "the leaflet goes in", "give the gong a right old whack").said
    assert "left" in said[0] and "press the gong" in said[1]


@pytest.mark.parametrize(
    "line",
    [
        "the leaflet is not going in",
        "the glaze goes in",
        "the leaflet goes in if it's a gift sort of thing",
        "the leaflet goes in. no, second thoughts",
    ],
)
def test_no_step_is_guessed_past_a_denial_a_condition_or_a_thing_that_is_not_here(robot, line):
    assert "next step" not in " ".join(robot.say(*LESSON, line).said)
    assert "put(leaflet, carton)" not in robot.say("done", "ship the white vase").did


def test_a_new_verb_still_opens_a_lesson_of_its_own(robot):
    assert robot.say(*LESSON, "polish the vase").said[-1].startswith("How do I polish")


@pytest.mark.parametrize(
    "line", ["finito", "that concludes the briefing", "that's how we ship a vase", "okay, enough", "stop teaching"]
)
def test_talk_of_being_finished_proposes_the_end(robot, line):
    assert agreed(robot, *LESSON, line).said == ["Now I know how to ship a vase."]


def test_nearly_finished_is_not_the_end(robot):
    assert robot.say(*LESSON, "we're almost finished, sit tight").asks == "how"


def test_a_last_step_is_said_back_before_the_lesson_ends(robot):
    assert robot.say(*LESSON, "ring the gong and that's it").said[0] == "Step 2: ring the gong."


@pytest.mark.parametrize("opening", ["let me teach you how to ship a vase", "I'll show you how to ship a vase"])
@pytest.mark.parametrize(
    ("line", "done"),
    [
        ("hmm, no, forget the sponge", []),
        ("whoops, my fault, that should've been the carton as well", ["put(sponge, carton)"]),
        ("no, the rack", ["put(sponge, rack)"]),
    ],
)
def test_a_told_step_is_put_right(robot, opening, line, done):
    if robot.say(opening, "put the vase in the carton", "put the sponge in the pail", line).asks == "confirm":
        robot.say("yes")
    assert deeds(robot.say("done", "ship the white vase")) == ["put(white, carton)", *done]


@pytest.mark.parametrize(
    "line",
    [
        "right, I'm going to walk you through shipping a vase",
        "NEW JOB: SHIP A VASE",
        "How to ship a vase:",
        "I'd like to teach you something. It's called ship a vase",
        "to ship a vase, do the following",
        "it's high time you knew how to ship a vase",
        "okay clever clogs, time to learn how to ship a vase",
    ],
)
def test_talk_of_teaching_opens_a_lesson(robot, line):
    reply = robot.say(line)
    reply = robot.say("yes") if reply.asks == "confirm" else reply
    assert reply.said[-1].startswith("How do I ship a vase?")


@pytest.mark.parametrize(
    "line",
    [
        "I really need to learn how to glaze",
        "how do you glaze a vase?",
        "my niece is learning to throw pots",
        "no idea how to fix this",
        "the protocol says to put the vase in the kiln, but not today",
    ],
)
def test_a_remark_or_a_question_about_learning_opens_none(robot, line):
    assert "teach me" not in " ".join((reply := robot.say(line)).said) and reply.asks != "how"


@pytest.mark.parametrize("call", ["kiln night", "time for kiln night", "run kiln night"])
def test_a_task_whose_name_is_a_noun_is_called_by_it(robot, call):
    assert robot.say("learn kiln night", "ring the gong", "done", call).did == ["press(gong)"]


def test_a_lesson_with_no_name_is_about_the_task_that_was_just_asked_about(robot):
    assert robot.say("do you know how to ship a vase?", "I'll teach you").said[-1].startswith("How do I ship a vase?")


def test_a_definition_may_run_on_into_the_next_line(robot):
    agreed(robot, "to ship a vase, put it in the carton", "then ring the gong")
    assert deeds(robot.say("done", "ship the white vase")) == ["put(white, carton)", "press(gong)"]


@pytest.mark.parametrize("line", ["usually we ship the white vase", "well, I always ship the white vase"])
def test_telling_of_a_taught_task_does_not_run_it(robot, line):
    assert robot.say(SHIP, line).did == []


def test_a_taught_task_is_called_through_a_word_that_only_asks_for_it(robot):
    assert "put(white, carton)" in robot.say(SHIP, "execute ship the white vase").did


@pytest.mark.parametrize(
    ("trouble", "line", "done"),
    [
        (NO_LEAFLET, "we're out of leaflets, a postcard will do", "put(postcard, carton)"),
        (NO_LEAFLET, "Leaflet is finish. You take postcard.", "put(postcard, carton)"),
        (NO_LEAFLET, "if there's no leaflet, go with the postcard", "put(postcard, carton)"),
        (NO_LEAFLET, "not the sponge, the postcard's just as good", "put(postcard, carton)"),
        (NO_LEAFLET, "then turn off the radio", "switch_off(radio)"),
        (NO_LEAFLET, "I'll have the postcard instead", "put(postcard, carton)"),
        (NO_LEAFLET, "is the postcard okay?", "put(postcard, carton)"),
        (COVERED, "everything goes in the carton then", "put(sponge, carton)"),
        (COVERED, "pail's blocked, so carton", "put(sponge, carton)"),
        (COVERED, "forget the pail, there's a rack", "put(sponge, rack)"),
        (COVERED, "okay plan B, hand it to me", "put(sponge, me)"),
    ],
)
def test_help_in_loose_words_is_read_back_done_and_kept(robot, trouble, line, done):
    assert done in agreed(robot, *trouble, line).did
    robot.say("yes")
    robot.restart()
    again = robot.say(*trouble[1:])
    assert done in again.did and again.asks is None


@pytest.mark.parametrize(
    "line",
    [
        "we can live without the leaflet",
        "no leaflet today, carry on",
        "just keep going",
        "don't bother with it",
        "never mind that",
        "forget it, just finish",
        "just ring the gong",
    ],
)
def test_a_line_that_only_dismisses_the_thing_proposes_a_skip(robot, line):
    assert deeds(agreed(robot, *NO_LEAFLET, line))[-2:] == ["put(sponge, pail)", "press(gong)"]


@pytest.mark.parametrize(
    "line", ["the postcard is no use either", "no leaflet, grab a brochure I suppose", "hang on, I'll fetch a leaflet"]
)
def test_no_fix_is_guessed_from_a_denial_a_thing_that_is_not_here_or_a_promise(robot, line):
    reply = robot.say(*NO_LEAFLET, line)
    assert not any(said.startswith(("Shall I go on", "Shall I use")) for said in reply.said)
    assert "put(postcard, carton)" not in reply.did and "press(gong)" not in reply.did


def test_another_place_is_not_lost_before_a_carry_on(robot):
    assert "put(sponge, carton)" in robot.say(*COVERED, "use the carton, then continue").did


def test_a_task_that_it_does_not_know_does_not_drop_a_stuck_skill(robot):
    assert robot.say(*NO_LEAFLET, "just do the gong").asks == "help"


def test_a_guess_lapses_when_other_help_is_given(robot):
    assert robot.say(*NO_LEAFLET, "just keep going", "give up").asks is None


def test_doing_without_another_step_is_no_skip_of_the_stuck_one(robot):
    assert robot.say(*NO_LEAFLET, "you don't need to ring the gong any more").asks == "help"


def test_a_terse_step_can_go_before_the_last(robot):
    robot.say(*LESSON, "before that, radio off", "done")
    assert deeds(robot.say("ship the white vase")) == ["switch_off(radio)", "put(white, carton)"]


def test_nonsense_does_not_drop_a_stuck_task(robot):
    assert not robot.say(*NO_LEAFLET, "oh fiddlesticks. blast").understood
    assert "press(gong)" in robot.say("skip it").did


def test_a_fix_may_use_another_thing_and_add_a_step(robot):
    reply = robot.say(*NO_LEAFLET, "use the postcard and turn off the radio")
    assert {"put(postcard, carton)", "switch_off(radio)", "press(gong)"} <= set(reply.did)


def test_the_place_that_served_is_offered_for_the_next_step(robot):
    reply = robot.say(SHIP, "/remove carton", "ship the teal vase", "put the vase on the rack instead")
    assert reply.asks == "confirm"
    assert {"on(teal, rack)", "on(leaflet, rack)"} <= set(robot.say("yes").facts)


def test_a_new_place_brings_its_preposition_to_later_steps(robot):
    assert "on(leaflet, rack)" in robot.say(SHIP, "/remove carton", "ship the teal vase", "use the rack").facts


@pytest.mark.parametrize(
    "line",
    [
        "hell yeah",
        "yesss",
        "ya",
        "uh huh",
        "yes, use the postcard whenever the leaflet's gone",
        "oui, no need to ask me again",
    ],
)
def test_a_yes_with_nothing_contrary_keeps_the_fix_and_nothing_else(robot, line):
    said = robot.say(*NO_LEAFLET, "use the postcard", line).said
    assert len(said) == 1 and said[0].startswith("I'll remember that")


@pytest.mark.parametrize("line", ["yes but ask me first", "yes, well, actually no", "fiddlesticks"])
def test_the_offer_stays_open_after_what_is_neither_yes_nor_no(robot, line):
    reply = robot.say(*NO_LEAFLET, "use the postcard", line)
    assert not reply.understood and reply.asks == "confirm"


def test_a_fix_is_kept_for_a_step_whose_manner_was_left_aside(robot):
    robot.say("to soak a vase, carefully put it in the pail and ring the gong", *COVERED[1:2], "soak the teal vase")
    robot.say("use the carton", "yes")
    assert "put(white, carton)" in robot.say("soak the white vase").did


def test_a_fix_for_a_thing_that_was_called_by_an_unseen_quality_raises_no_question(robot):
    robot.say("to mop up, put the soggy sponge in the pail and ring the gong", "/remove sponge", "mop up")
    robot.say("use the leaflet", "yes")
    robot.restart()
    assert "in(sponge, pail)" in robot.say("mop up").facts


def test_it_is_the_thing_at_hand_and_there_is_what_was_opened(robot):
    robot.say("let me teach you how to do the firing", "put the sponge on the rack", "open the kiln")
    robot.say("pick up the teal vase", "put it in there", "done")
    assert "in(teal, kiln)" in robot.say("do the firing").facts


def test_the_reason_for_a_step_is_not_gone_into_at_each_run(robot):
    robot.say(*LESSON, "turn off the radio so that it is quiet", "done")
    assert robot.say("ship the white vase").said == ["Okay.", "Done."]


def test_skipping_an_unknown_step_closes_its_lesson(robot):
    reply = robot.say("polish the teal vase and ring the gong", "skip it")
    assert (reply.asks, reply.did) == (None, ["press(gong)"])


def test_them_is_all_that_was_just_put_somewhere(robot):
    robot.say("place the sponge on the rack", "drop the leaflet in the pail", "move the teal vase to the rack")
    moved = robot.say("put them in the carton").facts
    assert {"in(sponge, carton)", "in(leaflet, carton)", "in(teal, carton)"} <= set(moved)


@pytest.mark.parametrize("wait", ["wait for 10 seconds", "wait that long"])
def test_the_time_in_a_heading_is_how_long_its_wait_lasts(robot, wait):
    robot.say("let me teach you how to warm the kiln for 10 seconds", "turn on the kiln", wait, "turn it off", "done")
    robot.restart()
    clock = robot.simulator.clock
    start = clock.now()
    assert robot.say("warm the kiln for 5 minutes").did == ["switch_on(kiln)", "switch_off(kiln)"]
    assert 300 <= clock.now() - start < 330


STORES = """
things:
  bench: {kind: bench, fixed: true}
  stock: {kind: bin, color: green, fixed: true, container: true}
  scrap: {kind: bin, color: red, fixed: true, container: true}
  pouch: {kind: pouch, container: true, on: bench}
  spoilt: {kind: peg, in: scrap}
  first: {kind: peg, in: stock}
  second: {kind: peg, in: stock}
"""


def test_a_shown_skill_takes_from_where_it_was_shown_and_asks_when_that_runs_out(chat):
    robot = chat(STORES)
    robot.say("watch me fill the pouch", "/move first in pouch", "done", "/remove first")
    assert robot.say("fill the pouch").did == ["pick(second)", "put(second, pouch)"]
    reply = robot.say("/remove second", "fill the pouch")
    assert (reply.asks, reply.did) == ("help", [])


def test_a_shown_source_is_read_back(chat):
    said = chat(STORES).say("watch me fill the pouch", "/move first in pouch", "done").said
    assert said[-1] == "I'll take a peg from the green bin."
