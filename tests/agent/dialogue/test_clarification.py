"""Which thing, what thing, and what "it" means."""

import pytest


@pytest.mark.parametrize(
    ("answers", "moved"),
    [
        (["the black one"], {"black"}),
        (["black"], {"black"}),
        (["the white one", "the wooden one"], {"giant"}),
        (["the smallest"], {"white"}),
        (["next to the coaster"], {"black"}),
        (["not the black one", "the bigger one"], {"giant"}),
        (["the white ones"], {"white", "giant"}),
        (["all of them"], {"black", "white", "giant"}),
        (["the black one and the wooden one"], {"black", "giant"}),
        (["the first one"], {"black"}),
        (["1"], {"black"}),
        (["the pink one", "the black one"], {"black"}),
        (["put the black cube in the tub"], {"black"}),
        (["where is the cone?", "of the under", "the black one"], {"black"}),
    ],
)
def test_answers_narrow_the_candidates(chat, answers, moved):
    robot = chat("bench")
    for line in ("put the cube in the tub", *answers[:-1]):
        reply = robot.say(line)
        assert (reply.asks, reply.did) == ("which", [])
    reply = robot.say(answers[-1])
    in_the_tub = {fact[3:].partition(",")[0] for fact in reply.facts if fact.endswith(", tub)")}
    assert (in_the_tub, reply.asks) == (moved, None)


def test_either_takes_just_one(chat):
    assert len(chat("bench").say("put the white cube in the tub", "either").did) == 2


def test_the_question_names_what_tells_the_things_apart(chat):
    reply = chat("lab").say("bring me the vial")
    assert reply.options == ["the amber one", "the purple one"]
    assert reply.said == ["Which vial: the amber one or the purple one?"]


def test_twins_are_told_apart_by_where_they_are(chat):
    reply = chat("lab").say("/add twin {kind: pipette, on: rack}", "pick up the pipette")
    assert all(place in " ".join(reply.said) for place in ("desk", "rack"))


def test_a_thing_that_is_named_twice_is_asked_about_once(chat):
    reply = chat("lab").say("pick up the flask, press the buzzer and put the flask on the desk", "the large one")
    assert ("on(large, desk)" in reply.facts, reply.asks) == (True, None)


def test_the_question_lapses_when_only_one_is_left(chat):
    assert chat("lab").say("pick up the flask", "/remove small").did == ["go(lab)", "pick(large)"]


def test_no_other_is_taken_when_the_chosen_one_disappears(chat):
    robot = chat("lab")
    reply = robot.say("/clock manual", "pick up the flask", "the large one", "/remove large", "/clock auto")
    assert (reply.asks, [action for action in reply.did if action.startswith("pick")]) == ("help", [])


def test_a_new_command_takes_the_place_of_an_unanswered_one(chat):
    reply = chat("lab").say("pick up the flask", "turn on the fan")
    assert (reply.did, reply.asks, reply.state) == (["switch_on(fan)"], None, "idle")


@pytest.mark.parametrize(
    ("command", "answer", "last"),
    [
        ("put the pipette", "in the basket", "put(pipette, basket)"),
        ("move Rex", "the rack", "put(rex, rack)"),
        ("turn on", "the fan", "switch_on(fan)"),
        ("drive", "the store room", "go(store)"),
        ("pick it up", "the pipette", "pick(pipette)"),
    ],
)
def test_what_is_missing_is_asked_for(chat, command, answer, last):
    robot = chat("lab")
    assert robot.say(command).asks == "what"
    assert robot.say(answer).did[-1] == last


def test_an_unknown_noun_is_asked_about_once(chat):
    robot = chat("lab")
    assert robot.say("bring me the quuxle").asks == "what"
    assert "has(me, pipette)" in robot.say("I mean the pipette").facts
    robot.restart()
    assert robot.say("pick up the quuxle").did == ["pick(pipette)"]


@pytest.mark.parametrize(
    ("lines", "fact"),
    [
        (["pick up the pipette", "put it on the rack"], "on(pipette, rack)"),
        (["pick up the pipette", "open the centrifuge", "put it on the rack"], "on(pipette, rack)"),
        (["put Rex in the basket", "put the pipette there too"], "in(pipette, basket)"),
        (["where is the pipette?", "give it to me"], "has(me, pipette)"),
        (["put the amber vial on the desk", "put the purple one in the basket"], "in(purple, basket)"),
        (["put the large flask on the desk", "put the other one on the rack"], "on(small, rack)"),
    ],
)
def test_pronouns_reach_back_to_what_makes_sense(chat, lines, fact):
    reply = chat("lab").say(*lines)
    assert (fact in reply.facts, reply.asks) == (True, None)


def test_them_covers_the_objects_of_a_whole_line(chat):
    reply = chat("lab").say("turn on the fan and turn on the centrifuge", "turn them off")
    assert {"switch_off(fan)", "switch_off(spinner)"} <= set(reply.did)


def test_the_other_one_is_of_the_same_description(chat):
    robot = chat("bench")
    robot.say("/move black on mat", "put a white cube in the tub")
    assert "pick(black)" not in robot.say("put the other one in the pail").did


def test_a_repaired_word_is_read_back_before_anything_moves(chat):
    robot = chat("lab")
    asked = robot.say("pick up the pipete")
    assert (asked.asks, asked.did, "pipette" in " ".join(asked.said)) == ("confirm", [], True)
    assert robot.say("yes").did == ["pick(pipette)"]


def test_an_unsure_line_moves_nothing_unless_it_is_confirmed(chat):
    robot = chat("lab")
    assert robot.session.line("turn on the fan", unsure=True).asks == "confirm"
    assert robot.say("no", "yes").did == []


@pytest.mark.parametrize("line", ["", "?!", "under of the and", "x" * 5000, "the fan " * 200, "\0\ud800"])
def test_a_line_that_is_not_understood_says_so(chat, line):
    reply = chat("lab").session.line(line)
    assert (reply.understood, reply.did, len(reply.said)) == (False, [], 1)


@pytest.mark.parametrize("answer", ["take the black one", "choose the black cube", "go with the black one"])
def test_a_verb_that_only_chooses_answers_which(chat, answer):
    assert list(chat("bench").say("put the cube in the tub", answer).did) == ["pick(black)", "put(black, tub)"]


def test_a_phrase_that_describes_a_thing_is_no_order(chat):
    robot = chat("blocks")
    reply = robot.say("/move red_block in bin", "the block in the bin")
    assert (reply.understood, reply.asks, reply.did) == (False, None, [])


def test_a_bare_number_is_not_just_any_things(chat):
    reply = chat("blocks").say("put two in the bin")
    assert (reply.asks, reply.did) == ("what", [])


def test_a_side_that_the_world_names_is_not_measured(chat):
    robot = chat("""
things:
  high: {kind: shelf, is: [top], fixed: true}
  low: {kind: shelf, is: [bottom], fixed: true}
  jar: {kind: jar, on: high}
""")
    assert robot.say("make sure the jar is on the bottom shelf").did == ["pick(jar)", "put(jar, low)"]
