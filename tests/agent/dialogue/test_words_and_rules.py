"""Taught words, names and rules."""

import pytest


@pytest.mark.parametrize(
    ("taught", "command", "last"),
    [
        (["a dropper is a pipette"], "pick up the dropper", "pick(pipette)"),
        (["a pipette is a gadget", "a stapler is a gadget"], "put the gadgets on the tray", "put(rex, tray)"),
        (["nab means pick up"], "nab Rex", "pick(rex)"),
        (["pick up the large flask", "call this one Bertha"], "give me Bertha", "put(large, me)"),
        (["the amber vial is my vial"], "pick up my vial", "pick(amber)"),
        (["go to the store room", "this is the cellar"], "go to the cellar", "go(store)"),
        ([], "put Rex in the bin", "put(rex, basket)"),
        ([], "pick up the big flask", "pick(large)"),
    ],
)
def test_a_word_is_known_after_a_restart(chat, taught, command, last):
    robot = chat("lab")
    robot.say("hello", *taught)
    robot.restart()
    assert robot.say(command).did[-1] == last


def test_a_name_never_passes_to_another_thing(chat):
    reply = chat("lab").say("the amber vial is my vial", "/remove amber", "pick up my vial")
    assert (reply.did, reply.asks) == ([], "help")


def test_nothing_is_taken_for_its_opposite(chat):
    reply = chat("lab").say("/remove small", "pick up the little flask")
    assert (reply.did, reply.asks) == ([], "help")


def test_a_name_can_be_forgotten(chat):
    assert chat("lab").say("call the pipette Zorp", "forget the name Zorp", "pick up Zorp").did == []


@pytest.mark.parametrize(
    ("rule", "command"),
    [
        ("never put Rex in the basket", "drop the stapler into the waste basket"),
        ("never put Rex in the basket", "discard Rex"),
        ("never put Rex in the basket", "make sure Rex is in the basket"),
        ("never put a flask on the desk", "put the large flask on the desk"),
        ("never open the freezer", "bring me the amber vial"),
        ("never go to the store room", "open the crate"),
        ("never touch the cracked flask", "bring me the tray"),
        ("never move the pipette", "pick up the pipette"),
        ("never put the purple vial in the basket", "put the crate in the basket"),
        ("never discard the pipette", "discard the pipette"),
        ("never open the centrifuge while the light is on", "open the centrifuge"),
    ],
)
def test_a_rule_binds_commands_skills_and_the_planner(chat, rule, command):
    robot = chat("lab")
    robot.say("to discard something, put it in the basket", rule)
    robot.restart()
    reply = robot.say(command)
    assert (reply.did, reply.asks) == ([], "help")
    assert '"never ' in " ".join(reply.said)


def test_a_rule_forbids_nothing_else(chat):
    robot = chat("lab")
    robot.say("never put Rex in the basket", "never open the centrifuge while the fan is on")
    assert {"on(rex, tray)", "in(pipette, basket)", "open(spinner)"} <= set(
        robot.say("put Rex on the tray", "put the pipette in the basket", "open the centrifuge").facts
    )


def test_the_choice_of_a_thing_respects_a_rule(chat):
    assert "has(me, purple)" in chat("lab").say("never open the freezer", "bring me a vial").facts


def test_working_the_gripper_by_hand_is_no_way_round_a_rule(chat):
    reply = chat("bench").say("never pick up the cone", "move the gripper to the cone and close the gripper")
    assert (reply.did, reply.asks) == ([], "help")


def test_dont_ends_with_the_program_and_never_when_it_is_lifted(chat):
    robot = chat("lab")
    robot.say("don't turn on the fan", "never turn off the light")
    assert robot.say("turn on the fan").did == []
    robot.restart()
    assert robot.say("turn on the fan").did == ["switch_on(fan)"]
    robot.say("you may turn off the light again")
    robot.restart()
    assert robot.say("turn off the light").did == ["switch_off(light)"]


def test_a_rule_can_be_lifted_while_the_robot_asks_for_help(chat):
    reply = chat("lab").say("never open the freezer", "bring me the amber vial", "you may open the freezer again")
    assert ("has(me, amber)" in reply.facts, reply.asks) == (True, None)


def test_mine_names_a_thing_by_its_noun(chat):
    robot = chat("bench")
    robot.say("the black cube is mine")
    robot.restart()
    assert list(robot.say("pick up my cube").did) == ["pick(black)"]


def test_a_word_that_could_be_anything_is_asked_about_once(chat):
    robot = chat("bench")
    assert robot.say("put the gizmo in the tub").asks == "what"
    assert "in(cone, pail)" in robot.say("the cone", "put the gizmo in the pail").facts


def test_you_can_lifts_a_rule_and_is_otherwise_a_command(chat):
    robot = chat("lab")
    assert not robot.say("never turn on the fan", "you can turn on the fan").did
    assert list(robot.say("you can turn on the fan").did) == ["switch_on(fan)"]


@pytest.mark.parametrize("rule", ["don't press the buzzer any more", "don't press the buzzer when the fan is on"])
def test_a_rule_against_all_of_a_standing_order_ends_it(chat, rule):
    reply = chat("lab").say("whenever the fan is on, press the buzzer", rule, "/set fan powered true")
    assert (reply.asks, list(reply.did)) == (None, [])


def test_a_standing_order_may_be_called_a_rule(chat):
    reply = chat("lab").say("whenever the fan is on, turn it off", "cancel the fan rule", "/set fan powered true")
    assert "powered(fan)" in reply.facts


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("never lift a flask if it weighs more than 2 kilos", "never lift a flask if it weighs less than 10 grams"),
        (
            "never open the freezer if the fan is on or the light is on",
            "never open the freezer if the fan is on and the light is on",
        ),
    ],
)
def test_a_rule_does_not_take_the_place_of_one_that_only_sounds_like_it(chat, first, second):
    robot = chat("lab")
    robot.say(first, second)
    robot.restart()
    assert "; 2: " in robot.say("what are your rules?").said[0]


@pytest.mark.parametrize(
    "rule",
    [
        "never pick up a flask if it is cracked",
        "if a flask is cracked, never pick it up",
        "never pick up the flask if it is on the tray",
        "don't pick up anything if it is cracked",
    ],
)
def test_a_rule_with_a_test_of_its_own_thing_spares_the_others(chat, rule):
    robot = chat("lab")
    assert "pick(large)" in robot.say(rule, "pick up the large flask").did
    reply = robot.say("pick up the small flask")
    assert (reply.did, reply.asks) == ([], "help")


@pytest.mark.parametrize("flask", ["a flask", "the large flask"])
def test_a_rule_with_a_test_of_another_thing_of_the_kind_holds_for_all(chat, flask):
    robot = chat("lab")
    reply = robot.say(f"never pick up {flask} if there is a flask on the tray", "pick up the large flask")
    assert (reply.did, reply.asks) == ([], "help")


@pytest.mark.parametrize("word", ["never", "don't"])
def test_a_rule_follows_a_skill_to_its_new_name(chat, word):
    robot = chat("blocks")
    robot.say("to stow something, put it in the bin", f"{word} stow the red block", "rename stow to shelve")
    assert robot.say("shelve the red block").did == []
    assert robot.say("give up", "shelve the blue block").did[-1] == "put(blue_block, bin)"


def test_a_rule_outlives_the_word_that_it_was_given_in(chat):
    reply = chat("blocks").say("nab means pick up", "never nab the red block", "forget nab", "pick up the red block")
    assert (reply.did, reply.asks) == ([], "help")


def test_here_in_a_rule_is_where_the_person_was_then(chat):
    robot = chat("home")
    assert "in the living room" in robot.say("never put the banana here").said[0]
    assert robot.say("put the banana on the table").did == []


def test_a_rule_about_no_known_thing_is_not_kept(chat):
    robot = chat("blocks")
    assert robot.say("never put it in the bin", "what are your rules?").said == ["I have no rules."]


def test_a_word_for_a_known_thing_is_defined_the_way_round_that_was_said(chat):
    assert chat("blocks").say("bin means box").said == ['Okay, "bin" means a box.']


def test_a_verb_is_not_made_its_opposite_unasked(chat):
    robot = chat("home")
    assert robot.say("open means close").asks == "confirm"
    assert robot.say("no", "open the fridge").did[-1] == "open(fridge)"
