"""Teaching by telling."""

import pytest


@pytest.fixture
def robot(chat):
    return chat("lab")


def test_steps_are_collected_and_run_only_when_the_lesson_is_done(robot):
    for line in ("wind down", "turn off the light", "then turn on the fan"):
        reply = robot.say(line)
        assert (reply.asks, reply.did) == ("how", [])
    assert robot.say("that's it").did == ["switch_off(light)", "switch_on(fan)"]
    robot.restart()
    assert robot.say("wind down").did == ["switch_off(light)", "switch_on(fan)"]


@pytest.mark.parametrize(
    "lesson",
    [
        ["let me teach you how to discard the pipette", "put the pipette in the basket", "done"],
        ["let me teach you how to discard something", "pick it up", "drop it in the basket", "done"],
        ["to discard a vial, put it in the basket"],
        ["let me teach you", "discard a flask", "put the flask in the basket", "done"],
    ],
)
def test_teaching_ahead_runs_nothing_and_the_thing_is_a_parameter(robot, lesson):
    assert [action for line in lesson for action in robot.say(line).did] == []
    assert robot.say("discard Rex").did == ["pick(rex)", "put(rex, basket)"]


def test_a_thing_that_no_step_uses_is_part_of_the_name(robot):
    robot.say("to make noise, press the buzzer")
    assert robot.say("make some noise").did[-1] == "press(buzzer)"
    assert robot.say("make coffee").asks == "how"


def test_a_skill_can_have_two_parameters(robot):
    robot.say("to pair the flask with the vial, put the flask on the tray and put the vial on the desk")
    assert {"on(rex, tray)", "on(large, desk)"} <= set(robot.say("pair Rex with the large flask").facts)


def test_it_in_a_lesson_is_whatever_the_verb_can_act_on(robot):
    robot.say(
        "let me teach you how to spin a vial", "open the centrifuge", "put it in the centrifuge", "close it", "done"
    )
    assert robot.say("spin the pipette").did[-2:] == ["put(pipette, spinner)", "close(spinner)"]


def test_a_good_try_completes_the_task_without_running_it_again(robot):
    assert robot.say("signal", "press the buzzer", "try").did == ["go(lab)", "press(buzzer)"]
    reply = robot.say("yes")
    assert (reply.did, reply.asks, reply.state) == ([], None, "idle")


@pytest.mark.parametrize("ending", [["try", "yes"], ["done"]])
def test_after_a_try_that_fell_short_no_step_is_done_twice(robot, ending):
    robot.say("signal", "press the buzzer", "try")
    assert robot.say("no").asks == "how"
    did = [action for line in ("open the centrifuge", *ending) for action in robot.say(line).did]
    assert (did, robot.agent.state) == (["open(spinner)"], "idle")


def test_a_try_asks_which_thing_and_the_lesson_goes_on(robot):
    assert robot.say("quarantine the vial", "put it in the basket", "try").asks == "which"
    assert robot.say("the amber one").asks == "confirm"
    assert robot.say("yes").state == "idle"


def test_it_means_gives_a_body_or_a_synonym(robot):
    assert robot.say("ditch Rex", "it means put it in the basket").did[-1] == "put(rex, basket)"
    assert robot.say("snaffle the pipette", "it means pick up").did == ["pick(pipette)"]


def test_an_inner_lesson_returns_to_the_outer_one(robot):
    robot.say("liven up", "turn on the fan", "chime", "press the buzzer")
    assert robot.say("done").asks == "how"
    assert robot.say("done").did == ["switch_on(fan)", "go(lab)", "press(buzzer)"]
    assert robot.say("chime").did == ["press(buzzer)"]


def test_cancelling_an_inner_lesson_drops_only_its_step(robot):
    assert robot.say("wind down", "turn off the light", "chime", "cancel").asks == "how"
    assert robot.say("done").did == ["switch_off(light)"]


def test_a_cancelled_lesson_keeps_nothing(robot):
    assert robot.say("wind down", "turn off the light", "never mind").state == "idle"
    assert robot.agent.skills == []


def test_a_lesson_with_no_steps_is_not_kept(robot):
    assert robot.say("wind down", "done").asks == "how"


def test_a_stop_does_not_lose_the_lesson(robot):
    assert robot.say("wind down", "turn off the light", "stop", "done").did == []
    assert robot.say("continue").did == ["switch_off(light)"]


@pytest.mark.parametrize(
    "lesson",
    [
        ["to chime, press the buzzer and then chime again"],
        ["let me teach you how to chime", "chime twice"],
        ["to chime, turn on the fan", "to peal, chime", "to chime, peal"],
        ["let me teach you how to chime", "peal", "chime"],
    ],
)
def test_a_skill_that_would_call_itself_for_ever_is_refused(robot, lesson):
    assert "for ever" in " ".join(robot.say(*lesson).said)


def test_a_skill_may_call_itself_under_a_condition(chat):
    robot = chat("bench")
    robot.say("let me teach you how to sweep", "if there is a cube on the worktop, put it in the tub and sweep", "done")
    reply = robot.say("sweep")
    assert (len(reply.did), reply.state) == (6, "idle")


def test_a_recursion_that_never_ends_is_cut_off(robot):
    reply = robot.say(
        "let me teach you how to chime", "if the light is on, press the buzzer and chime", "done", "chime"
    )
    assert (reply.did.count("press(buzzer)"), reply.asks) == (30, "help")


@pytest.mark.parametrize(
    ("lines", "actions"),
    [
        (["turn on the fan", "turn off the light", "scratch that"], ["switch_on(fan)"]),
        (["turn on the fan", "start over", "turn off the light"], ["switch_off(light)"]),
        (["turn on the fan", "first turn off the light"], ["switch_off(light)", "switch_on(fan)"]),
        (["pick up the pipette", "no, I meant Rex"], ["pick(rex)"]),
        (["if the fan is on, turn it off", "otherwise turn off the light"], ["switch_off(light)"]),
        (["turn on the fan", "what do you have so far?", "where is Rex?"], ["switch_on(fan)"]),
    ],
)
def test_a_draft_can_be_changed(robot, lines, actions):
    assert robot.say("wind down", *lines, "done").did == actions


def test_the_closest_variant_wins_and_a_tie_is_asked_about(robot):
    robot.say("to stow a cracked flask, put it in the basket", "to stow a flask, put it on the rack")
    robot.say("to stow a vial, put it in the freezer")
    assert {"in(small, basket)", "on(large, rack)"} <= set(robot.say("stow the flasks").facts)
    assert robot.say("stow the pipette").asks == "which"
    assert "in(pipette, freezer)" in robot.say("the vial one").facts


def test_a_stated_goal_skips_the_steps_and_is_checked_after_them(robot):
    robot.say("let me teach you how to air the room", "press the buzzer", "you are done when the fan is on", "done")
    assert robot.say("air the room").asks == "help"
    assert robot.say("/set fan powered true").state == "idle"
    assert robot.say("air the room").did == []


def test_two_pronouns_in_one_step_are_two_things(chat):
    robot = chat("lab")
    robot.say("to chill something, open the freezer, put it inside and close it")
    facts = robot.say("chill the pipette").facts
    assert "in(pipette, freezer)" in facts
    assert "open(freezer)" not in facts


def test_no_step_can_be_taken_out_of_an_empty_lesson(chat):
    reply = chat("bench").say("square up", "delete the first step")
    assert (reply.asks, "no steps" in " ".join(reply.said)) == ("how", True)


def test_a_skill_for_someone_takes_the_speaker(chat):
    assert "welcome" in " ".join(chat("lab").say("to greet someone, say welcome", "greet me").said)


@pytest.mark.parametrize(("answer", "puts"), [("yes", 1), ("no", 2)])
def test_a_bare_no_in_a_lesson_offers_to_take_out_the_last_step(chat, answer, puts):
    robot = chat("bench")
    assert robot.say("shelve the cone", "put it in the tub", "no").asks == "confirm"
    reply = robot.say(answer, "put it in the pail", "done")
    assert sum(action.startswith("put") for action in reply.did) == puts


@pytest.mark.parametrize(
    "lines", [["forget that"], ["cancel the last one"], ["don't press the buzzer after all"], ["not that", "yes"]]
)
def test_what_cancels_elsewhere_takes_back_one_step_of_a_lesson(chat, lines):
    reply = chat("lab").say("settle in", "turn on the fan", "press the buzzer", *lines, "done")
    assert list(reply.did) == ["switch_on(fan)"]


def test_a_skill_may_be_named_by_a_word_for_waiting(chat):
    robot = chat("lab")
    assert "light" in " ".join(robot.say("to sleep, turn off the light", "what would you do if I said sleep").said)
    assert list(robot.say("sleep").did) == ["switch_off(light)"]


def test_a_correction_in_a_lesson_reads_the_steps_back(chat):
    reply = chat("blocks").say("let me teach you how to tidy up", "put the red block in the bin", "no, in the box")
    assert reply.said == ["Okay, now I have: put the red block in the box. What next?"]


def test_dropping_a_demonstration_keeps_the_steps_that_were_told(chat):
    reply = chat("home").say("wake me", "ring the bell", "let me show you", "never mind", "done")
    assert reply.did[-1] == "press(bell)"


def test_the_red_one_in_a_lesson_says_more_of_the_last_step(chat):
    reply = chat("blocks").say("tidy up", "put the block in the bin", "the red one", "done")
    assert reply.did == ["pick(red_block)", "put(red_block, bin)"]
