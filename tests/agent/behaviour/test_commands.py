"""One command, and exactly what the robot does for it."""

import pytest

ON_THE_BENCH = {
    "put the black cube in the tub": "pick(black) put(black, tub)",
    "Could you PLEASE drop the cone into the pail?": "pick(cone) put(cone, pail)",
    "put the cone and the black cube in the tub": "pick(cone) put(cone, tub) pick(black) put(black, tub)",
    "put all the white cubes in the pail": "pick(white) put(white, pail) pick(giant) put(giant, pail)",
    "put every cube except the white ones in the pail": "pick(black) put(black, pail)",
    "take the white cubes and put them in the tub": "pick(white) put(white, tub) pick(giant) put(giant, tub)",
    "lift the wooden block": "pick(giant)",
    "pick up the smallest cube": "pick(white)",
    "pick up the big cube": "pick(giant)",
    "pick up the cube beside the coaster": "pick(black)",
    "pick up the cube to the right of the coaster": "pick(black)",
    "pick up the cube closest to the cone": "pick(white)",
    "pick up the leftmost cube": "pick(white)",
    "pick up the white cube farthest from the cone": "pick(giant)",
    "pick up the cube that is not white": "pick(black)",
    "pick up the cone and put it down": "pick(cone) put(cone, top)",
    "stack the cubes": "pick(black) put(black, giant) pick(white) put(white, black)",
    "after you put the cone in the tub, pick up the black cube": "pick(cone) put(cone, tub) pick(black)",
    "pick up the black cube before you pick up the cone": "pick(black) put(black, top) pick(cone)",
    "put the purple cube or the cone in the tub": "pick(cone) put(cone, tub)",
    "if the cone is in the tub, pick up the black cube, otherwise pick it up": "pick(cone)",
    "if there is a cube on the coaster, put it in the tub": "",
    "put the cone on the worktop": "",
    "make sure the cone is on the coaster": "pick(cone) put(cone, mat)",
    "open the gripper, move the gripper to the cone and close the gripper": (
        "open_gripper() move_gripper(cone) close_gripper()"
    ),
}
IN_THE_LAB = {
    "fetch the amber vial": "go(store) open(freezer) pick(amber) go(office) put(amber, me)",
    "hand me Rex": "pick(rex) put(rex, me)",
    "get me the tray": "go(lab) pick(small) put(small, bench) pick(tray) go(office) put(tray, me)",
    "take the pipette to the lab": "pick(pipette) go(lab) put(pipette, bench)",
    "put the pipette in the freezer": "pick(pipette) go(store) open(freezer) put(pipette, freezer)",
    "put the pipette in the centrifuge and close it": (
        "pick(pipette) go(lab) open(spinner) put(pipette, spinner) close(spinner)"
    ),
    "take the purple vial out of the crate": "go(store) open(crate) pick(purple)",
    "go to the buzzer and then come back": "go(lab) go(office)",
    "drive between the laboratory and the store room twice": "go(lab) go(store) go(lab) go(store)",
    "sound the buzzer three times": "go(lab) press(buzzer) press(buzzer) press(buzzer)",
    "switch the light off and the fan on": "switch_off(light) switch_on(fan)",
    "turn everything off": "switch_off(light)",
    "turn on the fan for a minute": "switch_on(fan) switch_off(fan)",
    "open the freezer door": "go(store) open(freezer)",
    "unless the fan is on, turn off the light": "switch_off(light)",
    "if the light is on and the freezer is open, turn on the fan": "",
    "turn on the light": "",
    "put the tray on the small flask": "go(lab) pick(small) put(small, bench) pick(tray) put(tray, small)",
    "make sure there is nothing on the tray": "go(lab) pick(small) put(small, bench)",
}


@pytest.mark.parametrize(
    ("world", "command", "actions"),
    [(world, *case) for world, cases in (("bench", ON_THE_BENCH), ("lab", IN_THE_LAB)) for case in cases.items()],
)
def test_a_clear_command_is_done_with_no_question(chat, world, command, actions):
    reply = chat(world).say(command)
    assert (" ".join(reply.did), reply.asks, reply.state, reply.understood) == (actions, None, "idle", True)


@pytest.mark.parametrize(
    ("command", "reason"),
    [
        ("pick up the bench", "cannot be picked up"),
        ("open the pipette", "no door"),
        ("turn on the tray", "no switch"),
        ("put the pipette in the desk", "not something that things go in"),
        ("put the crate on the purple vial", "would move along"),
        ("put the tray on the tray", "one and the same"),
        ("bring me the green vial", "don't see a green vial"),
        ("put three vials on the desk", "only two"),
    ],
)
def test_what_cannot_be_done_moves_nothing_and_says_why(chat, command, reason):
    reply = chat("lab").say(command)
    assert (reply.did, reply.asks) == ([], "help")
    assert reason in " ".join(reply.said)


def test_a_word_that_changes_the_action_is_not_ignored(chat):
    reply = chat("lab").say("take the pipette away")
    assert (reply.did, reply.asks) == ([], "how")


def test_a_number_of_things_takes_those_that_are_not_there_yet(chat):
    robot = chat("bench")
    first = robot.say("put a cube in the tub")
    second = robot.say("put two cubes in the tub")
    assert (len(first.did), len(second.did)) == (2, 4)
    assert {"in(black, tub)", "in(white, tub)", "in(giant, tub)"} <= set(second.facts)


def test_each_container_gets_a_thing_of_its_own(chat):
    facts = chat("bench").say("put a cube in each container").facts
    assert sorted(fact.partition(", ")[2] for fact in facts if fact.startswith("in(")) == ["pail)", "tub)"]


@pytest.mark.parametrize(
    ("side", "axis", "sign"), [("to the left of", 1, 1), ("to the right of", 1, -1), ("behind", 0, 1)]
)
def test_a_thing_is_put_on_the_side_that_was_asked_for(chat, side, axis, sign):
    reply = chat("bench").say(f"put the cone {side} the coaster")
    assert 0.05 < sign * (reply.positions["cone"][axis] - reply.positions["mat"][axis]) < 0.25
    assert "on(cone, top)" in reply.facts


def test_put_back_returns_a_thing_to_where_it_was_taken_from(chat):
    assert "in(amber, freezer)" in chat("lab").say("put the amber vial on the desk", "put it back").facts


def test_the_scene_decides_what_a_phrase_attaches_to(chat):
    robot = chat("bench")
    command = "put the cone on the coaster in the tub"
    assert robot.say("/move cone on mat", command).did == ["pick(cone)", "put(cone, tub)"]
    robot.restart()
    assert robot.say("/move mat in tub", command).did == ["pick(cone)", "put(cone, mat)"]


def test_say_repeats_the_words_as_they_were_typed(chat):
    assert "Mind the {gap} <b>" in chat().say('say "Mind the {gap} <b>"').said


def test_the_same_is_done_with_another_thing_and_them_is_both(chat):
    robot = chat("bench")
    assert "in(black, tub)" in robot.say("put the cone in the tub", "do the same with the black cube").facts
    assert {"in(cone, pail)", "in(black, pail)"} <= set(robot.say("move them to the pail").facts)


def test_do_that_stands_for_the_latest_task(chat):
    assert list(chat("lab").say("press the buzzer", "do that three times").did) == ["press(buzzer)"] * 3


def test_anywhere_is_a_free_surface(chat):
    assert list(chat("bench").say("pick up the cone", "drop it anywhere").did) == ["put(cone, top)"]


def test_back_and_forth_changes_nothing_in_driving_between_places(chat):
    reply = chat("lab").say("drive back and forth between the laboratory and the office for 40 seconds")
    assert list(reply.did) == ["go(lab)", "go(office)"] * 2


def test_a_thing_is_put_at_a_spot(chat):
    reply = chat("bench").say("put the cone at the spot (0.5, -0.3, 0.03)")
    assert reply.positions["cone"] == pytest.approx((0.5, -0.3, 0.03), abs=0.005)


def test_the_two_biggest_are_two(chat):
    reply = chat("bench").say("put the two biggest cubes in the tub")
    assert {action for action in reply.did if action.startswith("pick")} == {"pick(giant)", "pick(black)"}


def test_the_door_is_that_of_the_thing_just_spoken_of(chat):
    reply = chat("lab").say("put the pipette in the centrifuge, close the lid and turn it on")
    assert list(reply.did[-2:]) == ["close(spinner)", "switch_on(spinner)"]


def test_it_may_come_before_its_thing(chat):
    assert list(chat("lab").say("if it is off, turn on the fan").did) == ["switch_on(fan)"]


def test_over_changes_nothing_on_the_way_to_a_place(chat):
    assert "in(cone, tub)" in chat("bench").say("carry the cone over to the tub").facts


def test_a_new_thing_is_any_that_arrives(chat):
    reply = chat("bench").say("whenever a new peg arrives, put it in the tub", "/add peg {kind: peg, on: top}")
    assert "in(peg, tub)" in reply.facts


@pytest.mark.parametrize(("purpose", "fetched"), [("eat", ["banana"]), ("drink", ["juice"]), ("sharpen", [])])
def test_something_for_a_purpose_is_not_just_any_thing(chat, purpose, fetched):
    did = chat("home").say("/remove milk", f"bring me something to {purpose}").did
    assert [action[5:-1] for action in did if action.startswith("pick")] == fetched
