"""Free talk in a lesson: its end, its corrections, talk about its steps, its tries, and versions."""

import pytest

BEGIN = "let me teach you how to box a jar"
STEPS = ("put it in the pail", "ring the bell", "turn on the fan")


def taught(talk):
    """The steps of the skill, as the robot reads them back."""
    return " ".join(talk.say("how do you box a jar?").said).partition(": ")[2].removesuffix(".").split("; then ")


@pytest.mark.parametrize(
    "ending",
    ["yeah that's it", "that's about everything really", "save it", "that'll do", "those are the steps", "k, done"],
)
def test_a_lesson_ends_on_any_usual_words(chat, ending):
    talk = chat("packing")
    assert talk.say(BEGIN, STEPS[0], ending).asks is None
    assert taught(talk) == ["put the jar in the pail"]


def test_a_lesson_ends_in_the_same_breath_as_its_last_step(chat):
    talk = chat("packing")
    assert talk.say(BEGIN, STEPS[0], "ring the bell, and that's it").asks is None
    assert taught(talk) == ["put the jar in the pail", "ring the bell"]


def test_a_try_that_is_asked_for_with_the_end_is_run(chat):
    reply = chat("packing").say("let me teach you how to signal", "ring the bell", "that's all, give it a whirl")
    assert reply.did == ["press(gong)"]


@pytest.mark.parametrize(
    ("said", "steps"),
    [
        (["swap the last two"], [0, 2, 1]),
        (["swap steps 1 and 3"], [2, 1, 0]),
        (["do the third step first"], [2, 0, 1]),
        (["the first step should come after the second step"], [1, 0, 2]),
        (["step two is not needed"], [0, 2]),
        (["the second step is wrong", "scratch that"], [0, 2]),
        (["the second step is wrong", "close the wide carton"], [0, "close the wide carton", 2]),
        (["the first should be put it in the tub"], ["put the jar in the tub", 1, 2]),
        (["the first step should be in the tub"], ["put the jar in the tub", 1, 2]),
        (["no, the first one should go in the tub"], ["put the jar in the tub", 1, 2]),
        (["in the tub, not the pail"], ["put the jar in the tub", 1, 2]),
        (["whoops, I mean turn off the fan"], [0, 1, "turn off the fan"]),
        (["before that, put the tag in the tub"], [0, 1, "put the tag in the tub", 2]),
        (["first put the tag in the tub"], ["put the tag in the tub", 0, 1, 2]),
        (["put the tag in the tub now"], [0, 1, 2, "put the tag in the tub"]),
        (["4. put the tag in the pail, sorry, the tub"], [0, 1, 2, "put the tag in the tub"]),
        (["put the tag in the pail", "no, the tub"], [0, 1, 2, "put the tag in the tub"]),
        (["got it?", "let me think", "no rush"], [0, 1, 2]),
    ],
)
def test_talk_about_the_steps_changes_them_and_is_no_step(chat, said, steps):
    talk, first = chat("packing"), ["put the jar in the pail", *STEPS[1:]]
    assert talk.say(BEGIN, *STEPS, *said, "done").did == []
    assert taught(talk) == [first[step] if isinstance(step, int) else step for step in steps]


def test_a_step_is_said_back_with_its_things(chat):
    talk = chat("packing")
    talk.say(BEGIN, "put it in the wide carton")
    assert "put the tag in the wide carton" in talk.say("put the tag there").said[-1]
    assert "Step 3: close the wide carton" in talk.say("close the carton").said[-1]


def test_it_stays_the_thing_of_the_skill(chat):
    talk = chat("packing")
    talk.say("to box a jar, put the tag in it, put the ribbon in it and put it on the ledge")
    assert {"on(pink, ledge)", "in(ribbon, pink)"} <= set(talk.say("box the pink jar").facts)


def test_a_stored_skill_is_opened_for_changes_and_kept_if_they_are_cancelled(chat):
    talk = chat("packing")
    talk.say(BEGIN, *STEPS, "done", "I'd like to change the way you box a jar", "remove the last step", "cancel")
    assert len(taught(talk)) == 3
    talk.say("can we tweak how you box a jar", "swap the first two steps", "that's it")
    assert taught(talk) == ["ring the bell", "put the jar in the pail", "turn on the fan"]


def test_a_correction_during_a_try_is_for_the_lesson(chat):
    talk = chat("packing")
    talk.say("put the ribbon in the tub", "let me teach you how to clear up", "put the tag in the pail")
    talk.say("/clock manual", "try", "/step", "no, on the ledge")
    assert {"on(tag, ledge)", "in(ribbon, tub)"} <= set(talk.say("/clock auto", "/wait 10").facts)
    talk.say("yes")
    talk.restart()
    assert talk.say("clear up").did[-1] == "put(tag, ledge)"


def test_a_stopped_try_is_still_a_lesson(chat):
    talk = chat("packing")
    talk.say("let me teach you how to clear up", "put the tag in the pail", "/clock manual", "try", "/step", "stop")
    assert "put the tag in the pail" in talk.say("what do you have so far?").said[0]
    assert talk.say("cancel everything").asks is None
    assert talk.say("/clock auto", "clear up").asks == "how"


def test_an_answer_during_a_try_is_kept(chat):
    talk = chat("packing")
    talk.say("let me teach you how to clear up", "put the tag in the carton", "try", "the narrow one", "yes")
    talk.restart()
    assert talk.say("clear up").did[-1] == "put(tag, narrow)"


def test_a_move_is_disowned_and_an_aside_opens_no_lesson(chat):
    talk = chat("packing")
    talk.say("watch me", "/move tag in pail", "/move ribbon in tub", "clear up", "behold", "/move pink on ledge")
    talk.say("the ribbon was an accident", "done")
    talk.restart()
    assert [each for each in talk.say("clear up").did if "pick" in each] == ["pick(tag)", "pick(pink)"]


@pytest.mark.parametrize("aside", ["hurry up", "take your time", "no rush", "you're doing great", "nearly there"])
def test_an_aside_leaves_a_task_alone(chat, aside):
    reply = chat("packing").say("/clock manual", "put the tag in the pail", "/wait 1", aside)
    assert (reply.state, reply.asks) == ("running", None)


def test_versions_are_found_through_a_renaming(chat):
    talk = chat("packing")
    talk.say("to signal, ring the bell", "when you signal, also turn on the fan", "rename signal to alert")
    assert talk.say("go back to the first version of alert").did == []
    assert talk.say("alert").did == ["press(gong)"]
    talk.say("restore version 2 of alert")
    assert talk.say("alert").did == ["press(gong)", "switch_on(fan)"]


def test_redo_brings_back_a_rule_and_a_standing_order(chat):
    talk = chat("packing")
    assert talk.say("don't ring the bell", "undo that", "redo", "ring the bell").did == []
    talk.say("never mind", "whenever the fan is on, turn it off", "undo that", "redo")
    assert talk.say("/set fan powered true").did == ["switch_off(fan)"]


@pytest.mark.parametrize("opening", ["I teach you how to", "I need you to learn to", "create a new routine called"])
def test_a_lesson_begins_on_any_usual_words_and_its_task_ends_it(chat, opening):
    talk = chat("packing")
    assert talk.say(f"{opening} box a jar", STEPS[0], "box the pink jar").asks == "confirm"
    assert talk.say("yes").did == ["pick(pink)", "put(pink, pail)"]


def test_a_step_told_while_it_watches_is_about_the_thing_of_the_skill(chat):
    talk = chat("packing")
    talk.say("let me show you how to box a jar", "close the wide carton", "put the jar in it", "done")
    assert talk.say("box the pink jar").did[-1] == "put(pink, wide)"


def test_a_step_that_is_said_as_a_statement_is_asked_about(chat):
    talk = chat("packing")
    assert talk.say(BEGIN, STEPS[0], "then the tag is in the tub").asks == "confirm"
    assert "in(tag, tub)" in talk.say("yes", "done", "box the pink jar").facts


def test_a_correction_replaces_the_step_though_no_such_thing_is_here(chat):
    talk = chat("packing")
    talk.say(
        "let me teach you how to box a teapot", "put the teapot on the bench", "no I mean put the teapot in the pail"
    )
    assert "bench" not in " ".join(talk.say("done", "how do you box a teapot?").said)


def test_a_correction_with_another_verb_is_for_the_last_step(chat):
    talk = chat("packing")
    talk.say(BEGIN, "turn on the fan", STEPS[0], "ring the bell", "no I mean go to the fan", "done")
    assert taught(talk) == ["turn on the fan", "put the jar in the pail", "go to the fan"]


def test_a_corrected_time_is_for_the_last_step_that_has_one(chat):
    talk = chat("packing")
    talk.say(BEGIN, "wait two seconds", "ring the bell", "actually make that five minutes", "done")
    assert taught(talk) == ["wait for five minutes", "ring the bell"]
