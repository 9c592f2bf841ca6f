"""What is kept is what worked, and a shift's work."""

import random

import pytest

PACK = "to pack a jar, put it in the hamper, put the tag in the hamper and ring the bell"
TEST = "to test a jar, put it in the tub, ring the bell and put it on the ledge"
LID = "/add lid {kind: lid, fixed: true, on: hamper}"
STEPS = ("put it in the hamper", "put the tag in the hamper", "ring the bell", "turn on the fan")
HELP = {
    LID: ("use the pail", "put it in the tub instead", "skip it", "put it in the pail and close the wide carton"),
    "/remove hamper": ("use the tub instead", "put it on the ledge instead", "skip it"),
    "/remove tag": ("use the ribbon", "never mind the tag", "turn on the fan instead"),
    "/fail press 3": ("skip it", "close the wide carton instead", "put the ribbon in the tub first"),
    "/fail put 3": ("use the pail instead", "put it on the ledge instead"),
    "/fail switch_on 3": ("skip it", "close the narrow carton instead"),
}


@pytest.mark.parametrize("seed", range(24))
def test_after_a_kept_fix_the_same_failure_leads_to_the_same_actions_with_no_question(chat, seed):
    draw, talk = random.Random(seed), chat("packing")
    steps, trouble = draw.sample(STEPS, len(STEPS)), draw.choice(list(HELP))
    talk.say("let me teach you how to pack a jar", *(step.replace(" it ", " the jar ") for step in steps), "done")
    reply = talk.say(trouble, "pack the green jar")
    did = list(reply.did)
    for _ in range(len(steps)):
        if reply.state == "paused":
            reply = talk.say(draw.choice(HELP[trouble]) if reply.asks == "help" else "yes")
            did += reply.did
    assert "next time" in reply.said[-1]
    talk.say("yes, do that next time")
    talk.restart()
    again = talk.say(trouble, "pack the green jar")
    assert (again.asks, again.did, again.facts) == (None, did, reply.facts)
    talk.restart()
    assert {"in(green, hamper)", "in(tag, hamper)", "powered(fan)"} <= set(talk.say("pack the green jar").facts)


def test_a_fix_is_taken_only_for_its_own_cause(chat):
    talk = chat("packing")
    talk.say(PACK, "/fail put 3", "pack the pink jar", "use the pail", "yes")
    for trouble in (LID, "/fail pick 3", "/remove hamper"):
        talk.restart()
        assert talk.say(trouble, "pack the pink jar").asks == "help"


def test_a_kept_fix_is_read_back_as_words_that_teach_it(chat):
    talk, other = chat("packing"), chat("packing")
    said = talk.say(PACK, "/fail put 3", "pack the pink jar", "use the pail", "yes").said[-1]
    other.say(said[said.lower().index("to pack") :])
    assert "in(tag, pail)" in other.say("/fail put 3", "pack the green jar").facts


def test_a_fix_is_corrected_limited_listed_and_forgotten(chat):
    talk = chat("packing")
    reply = talk.say(PACK, LID, "pack the pink jar", "use the pail", "no, the tub")
    assert {"in(pink, tub)", "in(tag, tub)"} <= set(reply.facts)
    talk.say("yes, but only for the pink ones")
    talk.restart()
    assert "in(pink, tub)" in talk.say(LID, "pack the pink jar").facts
    assert talk.say("pack the green jar").asks == "help"
    assert "tub" in talk.say("give up", "what fixes do you have?").said[0]
    talk.say("forget the fix for the hamper")
    talk.restart()
    assert talk.say(LID, "pack the pink jar").asks == "help"


def test_an_offer_never_lapses_in_silence(chat):
    talk = chat("packing")
    assert "not kept" in " ".join(talk.say(PACK, LID, "pack the pink jar", "use the pail", "turn on the fan").said)
    talk.say("remember that")
    talk.restart()
    assert talk.say(LID, "pack the green jar").asks is None


def test_a_correction_to_a_run_is_kept_on_request(chat):
    talk = chat("packing")
    talk.say("to shelve a jar, put it on the ledge and ring the bell", "shelve the pink jar")
    assert talk.say("no, in the tub").did == ["pick(pink)", "put(pink, tub)"]
    assert "in(green, tub)" in talk.say("remember that", "shelve the green jar").facts


def test_a_failed_part_goes_no_further_and_is_counted(chat):
    talk = chat("packing")
    talk.say(TEST, "/fail press 3", "test all the jars")
    reply = talk.say("put it in the pail and go on with the next")
    assert {"in(amber, pail)", "on(green, ledge)", "on(pink, ledge)"} <= set(reply.facts)
    assert "amber" in " ".join(reply.said[-3:])
    assert "2 of 3" in " ".join(reply.said)
    talk.say("yes")
    talk.restart()
    reply = talk.say("/fail press 3", "test all the jars")
    assert {"in(amber, pail)", "on(green, ledge)"} <= set(reply.facts)
    assert "amber" in " ".join(reply.said)


@pytest.mark.parametrize(("answer", "fact"), [("yes", "in(pink, pail)"), ("no", "on(pink, ledge)")])
def test_it_asks_before_later_steps_undo_a_fix(chat, answer, fact):
    talk = chat("packing")
    assert talk.say(TEST, "/remove tub", "test the pink jar", "put it in the pail instead").asks == "confirm"
    assert fact in talk.say(answer).facts


def test_a_stopped_robot_says_where_it_is_and_leaves_one_out(chat):
    talk = chat("packing")
    talk.say(TEST, "/clock manual", "test all the jars", "/step 2", "/wait 1", "stop")
    told = talk.say("which step are you on?").said[0]
    assert all(words in told for words in ("step 2 of 3", "on the ledge", "pink jar"))
    assert "told me" in talk.say("why did you stop?").said[0]
    reply = talk.say("/clock auto", "carry on without the pink one")
    assert {"on(amber, ledge)", "on(green, ledge)", "on(pink, bench)"} <= set(reply.facts)


def test_no_need_any_more_edits_the_skill_after_a_restart(chat):
    talk = chat("packing")
    talk.say(PACK)
    talk.restart()
    assert "press(gong)" not in talk.say("you no longer need to ring the bell", "pack the pink jar").did
    assert talk.say("ring the bell").did == ["press(gong)"]


def test_it_looks_after_the_person_has_done_a_step(chat):
    talk = chat("packing")
    assert talk.say("/fail switch_on 3", "turn on the fan", "I'll do it myself", "done").asks == "help"
    assert talk.say("done").state == "idle"


def test_a_finished_kit_is_not_robbed_when_the_stock_runs_out(chat):
    talk = chat("packing")
    talk.say("to fill a jar, put a tag in it", "/add spare {kind: tag, in: tub}", "fill the pink jar")
    assert talk.say("fill the green jar").did == ["pick(spare)", "put(spare, green)"]
    reply = talk.say("fill the amber jar")
    assert (reply.asks, reply.did) == ("help", [])


def test_a_verb_for_a_state_that_an_action_brings_about_is_planned(chat, tmp_path):
    (tmp_path / "glaze.yaml").write_text(
        "states: {glazed: {}}\nactions:\n"
        "  dip: {parameters: {thing: pot}, phrases: ['dip {thing}'], effects: ['glazed(thing)']}\n"
    )
    talk = chat("domain: glaze.yaml\nthings:\n  pot: {kind: pot}\n")
    assert talk.say("glaze the pot").did == ["dip(pot)"]


def test_a_thing_that_is_given_up_for_another_is_not_skipped(chat):
    reply = chat("packing").say(PACK, "/remove tag", "pack the pink jar", "never mind the tag, the ribbon will do")
    assert "in(ribbon, hamper)" in reply.facts


def test_a_stopped_skill_is_sent_elsewhere(chat):
    talk = chat("packing")
    talk.say(TEST, "/clock manual", "test the pink jar", "/step", "stop", "/clock auto")
    assert talk.say("put it in the pail instead").asks == "which"
    assert talk.say("the first one").did[0] == "put(pink, pail)"
