"""Answers, conditions and accounts say only what the robot knows."""

import random

import pytest


def said(robot, *lines):
    return " ".join(robot.say(*lines).said)


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("is everything off?", "No, the lamp is on."),
        ("what is off?", "A heater."),
        ("is the chest open or closed?", "The chest is closed."),
        ("is the oven on?", "I don't know: I don't see an oven."),
        ("is the desk on?", "I don't know whether the desk is on"),
        ("is the jug green?", "I don't know whether the jug is green"),
        ("is the jug heavy?", "I don't know whether the jug is heavy"),
        ("is the pear red?", "No, the pear is not red."),
        ("is there a sweet pear?", "I don't know whether the pear is sweet"),
        ("how many sweet pears are there?", "I don't know"),
        ("is everything except the lamp off?", "Yes"),
        ("is any container open and in the pantry?", "Yes"),
        ("is a chest closed and in the study?", "No"),
        ("is the study empty?", "No"),
        ("is the jug mine?", "I don't know"),
        ("isn't the lamp on?", "Yes, the lamp is on."),
        ("have you been to the study?", "I did not go to the study"),
        ("did you touch the jug?", "I did not touch the jug"),
        ("did you open the chest?", "I did not open the chest"),
        ("why did you open the chest?", "I did not open the chest"),
    ],
)
def test_an_answer_is_true_or_admits_that_it_is_not_known(chat, question, answer):
    assert said(chat("cottage"), question).startswith(answer)


def test_why_goes_by_the_record_of_earlier_tasks(chat):
    robot = chat("cottage")
    robot.say("bring me the cheese", "ring the bell")
    assert "bring you the cheese" in said(robot, "why did you open the chest?")
    assert said(robot, "did you give me the cheese?").startswith("Yes")
    assert said(robot, "did you give me the pear?").startswith("I did not")


def test_an_account_uses_the_words_of_the_time(chat):
    robot = chat(
        "things:\n  desk: {kind: desk, fixed: true}\n  bin: {kind: bin, container: true, fixed: true}\n"
        "  rack: {kind: rack, fixed: true}\n  a: {kind: cup, on: desk}\n  b: {kind: cup, on: rack}\n"
    )
    account = said(robot, "put the cup on the desk in the bin", "what did you do?")
    assert (account.count("on the desk"), account.count("in the bin")) == (2, 1)


@pytest.mark.parametrize("condition", ["the oven is off", "the desk is off", "the pear is not sweet"])
def test_what_cannot_be_told_chooses_no_branch_and_is_not_waited_for_in_silence(chat, condition):
    reply = chat("cottage").say(f"if {condition}, ring the bell")
    assert (reply.did, reply.asks) == ([], "confirm")
    assert chat("cottage").say(f"wait until {condition}").asks == "help"


def test_a_partial_view_looks_before_it_chooses_and_closes_what_it_opened(chat):
    robot = chat("cottage", partial=True)
    assert "have not looked" in said(robot, "is everything off?")
    did = robot.say("unless the cheese is in the chest, ring the bell").did
    assert did[-2:] == ["open(chest)", "close(chest)"]


def test_a_chest_that_may_not_be_opened_leaves_the_question_to_the_person(chat):
    reply = chat("cottage", partial=True).say("never open the chest", "if there is no cheese, ring the bell")
    assert ("press(gong)" in reply.did, reply.asks) == (False, "confirm")


CLAIMS = {
    "all the {}s are {}": all,
    "a {} is {}": any,
    "no {} is {}": lambda values: not any(values),
    "not all the {}s are {}": lambda values: not all(values),
    "at least two {}s are {}": lambda values: sum(values) >= 2,
    "fewer than two {}s are {}": lambda values: sum(values) < 2,
}
QUESTIONS = {"are all the {}s {}?": all, "is any {} {}?": any, "are none of the {}s {}?": CLAIMS["no {} is {}"]}
WORDS = {
    "lamp": ("powered", {"on": True, "off": False, "not on": False, "not off": True}),
    "window": ("open", {"open": True, "closed": False, "not open": False, "not shut": True}),
}


@pytest.mark.parametrize("seed", range(6))
def test_no_answer_or_condition_contradicts_the_scene(chat, seed):
    chance = random.Random(seed)
    states = {kind: [chance.random() < seed / 5 for _ in range(3)] for kind in WORDS}
    rows = (
        f"  {kind}{n}: {{kind: {kind}, fixed: true, {WORDS[kind][0]}: {str(state).lower()}}}\n"
        for kind in states
        for n, state in enumerate(states[kind])
    )
    robot = chat("things:\n  bell: {kind: bell, fixed: true}\n" + "".join(rows))
    for _ in range(12):
        kind = chance.choice(sorted(WORDS))
        word, meant = chance.choice(sorted(WORDS[kind][1].items()))
        values = [state == meant for state in states[kind]]
        claim, question = chance.choice(sorted(CLAIMS)), chance.choice(sorted(QUESTIONS))
        lead = chance.choice(["if", "unless"])
        rang = robot.say(f"{lead} {claim.format(kind, word)}, ring the bell").did == ["press(bell)"]
        assert rang == (CLAIMS[claim](values) == (lead == "if"))
        assert said(robot, question.format(kind, word)).startswith("Yes" if QUESTIONS[question](values) else "No")
        assert f"I see {('no', 'one', 'two', 'three')[sum(values)]} " in said(robot, f"how many {kind}s are {word}?")


def test_an_answer_after_a_drive_is_about_that_place_and_comes_at_the_end(chat):
    robot = chat("cottage")
    robot.say("/add spare {kind: pear, on: desk}", "/clock manual")
    assert "pear" not in said(robot, "go to the pantry, count the pears and come back")
    reply = robot.say("/clock auto")
    assert (reply.did, reply.said) == (["go(pantry)", "go(study)", "tell(me)"], ["I see one pear."])


def test_done_owns_up_to_a_skipped_step(chat):
    robot = chat("cottage")
    robot.say("/fail press 100", "ring the bell and turn off the lamp")
    assert said(robot, "skip it").endswith("Done, except that I did not press the bell.")


def test_how_long_a_state_has_lasted_is_counted_from_when_it_last_began(chat):
    robot = chat("cottage")
    robot.say("/clock manual", "when the chest has been open for two minutes, ring the bell")
    lines = ["/set chest open true", "/wait 90", "/set chest open false", "/set chest open true", "/wait 90"]
    assert [robot.say(line).did for line in lines] == [[]] * len(lines)
    assert robot.say("/wait 40").did == ["press(gong)"]


def test_a_thing_that_is_not_where_it_was_said_to_be_is_offered(chat):
    robot = chat("cottage")
    reply = robot.say("move the jug from the crate to the bench")
    assert (reply.did, reply.asks, "on the desk" in reply.said[0]) == ([], "confirm", True)
    assert "put(jug, bench)" in robot.say("yes").did


def test_a_thing_is_looked_for_where_the_robot_was_sent(chat):
    robot = chat("cottage")
    robot.say("/add spare {kind: pear, on: desk}")
    assert robot.say("go to the pantry and find the pear").did == ["go(pantry)"]
    assert "on the desk" in said(robot, "look for the jug in the study")


def test_the_lamps_are_those_of_this_room_unless_all_is_said(chat):
    robot = chat("cottage")
    robot.say("/add lantern {kind: lamp, fixed: true, powered: true, at: porch}")
    assert robot.say("turn off the lamps").did == ["switch_off(lantern)"]
    assert robot.say("turn off all the lamps").did == ["go(study)", "switch_off(lamp)"]
