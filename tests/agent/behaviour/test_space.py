"""Regions, cells, piles, arrangements and nudges, by where things end up."""

import pytest

from showtell.agent.cli.main import main
from tests.agent.behaviour.test_driving import YARD

BOARD = """
things:
  board: {kind: board, fixed: true, grid: [4, 4], front: far, position: [0.4, 0, -0.01], extent: [0.2, 0.2, 0.02]}
  a1: {kind: cube, color: green, on: board, position: [0.475, 0.075, 0.025], extent: [0.05, 0.05, 0.05]}
  a2: {kind: cube, color: cyan, on: a1, position: [0.475, 0.075, 0.075], extent: [0.05, 0.05, 0.05]}
  b1: {kind: cube, color: green, on: board, position: [0.375, -0.075, 0.025], extent: [0.05, 0.05, 0.05]}
  tip: {kind: pyramid, color: magenta, on: board, position: [0.325, 0.025, 0.025], extent: [0.05, 0.05, 0.05]}
"""


def at(reply, id):
    return tuple(round(each, 3) for each in reply.positions[id][:2])


@pytest.mark.parametrize(
    ("lines", "ends"),
    [
        ("put the gear in the near right corner of the mat", {"gear": (0.49, -0.46)}),
        ("set the gear on the left side of the mat", {"gear": (0.6, -0.2)}),
        ("put the gear in the top left of the mat", {"gear": (0.71, -0.14)}),
        ("put the last vial on the right in A1", {"vial3": (0.66, 0.44)}),
        ("put the vial second from the right in A1", {"vial2": (0.66, 0.44)}),
        ("put the first two vials from the left in row A", {"vial1": (0.66, 0.44), "vial2": (0.66, 0.38)}),
        ("to set the mat, put the gear in the far left corner of the mat | set the mat", {"gear": (0.71, -0.14)}),
        (
            "put the gear in the far left corner of the mat | put the cap in the opposite corner",
            {"cap": (0.475, -0.475)},
        ),
        ("centre the gear on the mat", {"gear": (0.6, -0.3)}),
        ("put the gear 4 cm from the far edge of the mat", {"gear": (0.68, -0.3)}),
        ("put the gear 1 cm to the right of the rack", {"gear": (0.6, 0.19)}),
        ("put the gear in the far left corner of the mat | put it in the opposite corner", {"gear": (0.49, -0.46)}),
        ("put the gear between the rack and the mat", {"gear": (0.595, 0.065)}),
        ("put the red vial in row 2, column 3", {"vial1": (0.6, 0.32)}),
        ("put the red vial in the second row, third column", {"vial1": (0.6, 0.32)}),
        ("put the red vial in B 3", {"vial1": (0.6, 0.32)}),
        ("put the red vial on the rack", {"vial1": (0.66, 0.44)}),
        ("fill column 1 with vials", {"vial3": (0.66, 0.44), "vial2": (0.6, 0.44), "vial1": (0.54, 0.44)}),
        ("load the red vial into the rack", {"vial1": (0.66, 0.44)}),
        ("put the gear in the slot to the left of the cap", {"gear": (0.54, 0.32)}),
        ("put one vial in each of A1 and B2", {"vial3": (0.66, 0.44), "vial2": (0.6, 0.38)}),
        ("put the vials in a line along the far edge of the mat", {"vial1": (0.725, -0.25), "vial3": (0.725, -0.35)}),
        ("put the blue vial in the last empty slot", {"vial3": (0.54, 0.32)}),
        ("move the cap two slots to the left", {"cap": (0.54, 0.38)}),
        ("slide the gear an inch towards you", {"gear": (0.275, 0.05)}),
        ("move the gear 2 cm left and 3 cm forward", {"gear": (0.33, 0.07)}),
        ("move the gear 6 cm to the left | too far | a bit more", {"gear": (0.3, 0.06)}),
        ("move the gear 6 cm to the left | no, 1 cm", {"gear": (0.3, 0.06)}),
        ("nudge the gear right | undo that", {"gear": (0.3, 0.05)}),
        ("move the gear to the right | 4 cm", {"gear": (0.3, 0.01)}),
        ("swap the gear and the red vial", {"gear": (0.25, 0.45), "vial1": (0.3, 0.05)}),
        (
            "line up the bolts on the mat, heaviest first, 1 cm apart",
            {"bolt2": (0.6, -0.265), "bolt1": (0.6, -0.31), "bolt3": (0.6, -0.345)},
        ),
        ("put the second heaviest bolt in the middle of the mat", {"bolt1": (0.6, -0.3)}),
        ("put the bolt that is heavier than the leftmost bolt in the middle of the mat", {"bolt2": (0.6, -0.3)}),
        ("put the second spacer from the top of the pile in the middle of the mat", {"spacer2": (0.6, -0.3)}),
        ("call the middle of the mat the pickup point | put the gear at the pickup point", {"gear": (0.6, -0.3)}),
        ("to park a thing in a slot, put it in the slot | park the cap in A2", {"cap": (0.66, 0.38)}),
    ],
)
def test_things_end_where_the_words_say(chat, lines, ends):
    reply = chat("kitting").say(*lines.split(" | "))
    assert ({id: at(reply, id) for id in ends}, reply.state) == (ends, "idle")


@pytest.mark.parametrize(
    ("line", "end"),
    [
        ("put the pink tetrahedron on the green and turquoise tower", (0.475, 0.075, 0.125)),
        ("put the pyramid on the green cube", (0.375, -0.075, 0.075)),
        ("move the pyramid and place it on the cube closest to the right edge", (0.375, -0.075, 0.075)),
        ("put the pyramid in front of the single cube", (0.425, -0.075, 0.025)),
        ("move the pyramid to the back right corner", (0.325, -0.075, 0.025)),
        ("put the pyramid in the opposite corner", (0.475, -0.075, 0.025)),
        ("take the pyramid and put it one square in front of its current position", (0.375, 0.025, 0.025)),
        ("move the pyramid to the next square on the left", (0.325, 0.075, 0.025)),
        ("move the pyramid two squares up", (0.425, 0.025, 0.025)),
    ],
)
def test_a_board_is_spoken_of_by_its_piles_squares_and_front(chat, line, end):
    assert chat(BOARD).say(line).positions["tip"] == pytest.approx(end)


@pytest.mark.parametrize(
    ("line", "why"),
    [
        ("put the gear in D1", "no such place"),
        ("put the red vial in C4", "the cap is in the way"),
        ("put the vials in slots C3 to C4", "room for only one"),
        ("move the gear two metres to the left", "nothing there"),
        ("move the gear three squares left", "no squares"),
        ("line up the bolts on the mat, 30 cm apart", "not enough room"),
        ("move the cap one slot to the right", "past the edge of the rack"),
        ("pick up the stack", "one thing at a time"),
    ],
)
def test_what_cannot_be_done_is_refused_before_anything_moves(chat, line, why):
    reply = chat("kitting").say(line)
    assert (reply.did, reply.asks, why in " ".join(reply.said)) == ([], "help", True)


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("how many slots are empty?", "eleven"),
        ("is the rack full?", "No"),
        ("is A1 free?", "Yes, nothing is in A1"),
        ("which slot is the cap in?", "in C4"),
        ("how tall is the stack?", "6 centimetres"),
        ("how far is the rack from the mat?", "33 centimetres"),
    ],
)
def test_questions_about_the_layout_are_answered(chat, question, answer):
    assert answer in " ".join(chat("kitting").say(question).said)


def test_a_rule_on_a_region_binds_a_nudge_into_it(chat):
    robot = chat("kitting")
    robot.say("never put the gear in the corner of the mat", "put the gear on the far edge of the mat")
    reply = robot.say("move it 15 cm to the left")
    assert (reply.did, "you told me" in " ".join(reply.said)) == ([], True)


def test_nudges_are_kept_in_the_skill_and_replace_those_kept_before(chat):
    robot = chat("kitting")
    robot.say("to stage something, put it on the mat", "stage the gear", "move it 4 cm left", "keep it that way")
    robot.restart()
    robot.say("stage the gear", "move it 1 cm right", "move it 2 cm forward", "do it like that from now on")
    robot.restart()
    assert at(robot.say("stage the red vial"), "vial1") == (0.62, -0.27)


@pytest.mark.parametrize(
    ("lines", "position", "heading"),
    [
        ("face the pump", (2, 1), 90),
        ("drive 2 metres south", (2, -1), -90),
        ("go 1 metre towards the pump", (2, 2), 90),
        ("turn right 30 degrees | no, 10 degrees", (2, 1), 170),
        ("drive a metre | turn left and drive a metre | go back to where you started", (2, 1), 45),
        ("drive a metre | reverse 3 metres and then return to where you started", (1, 1), 180),
        ("drive 3 metres | call this spot the charger | reverse a metre | go to the charger", (-1, 1), 180),
    ],
)
def test_the_robot_ends_where_and_as_it_was_told(chat, lines, position, heading):
    reply = chat(YARD).say(*lines.split(" | "))
    assert (at(reply, "robot"), reply.headings["robot"]) == (position, pytest.approx(heading, abs=0.1))


def test_a_turn_goes_the_long_way_round_a_rule(chat):
    assert chat(YARD).say("never turn right", "face north").did == ["turn(270)"]


@pytest.mark.parametrize(
    ("world", "rule", "order"),
    [
        (YARD, "don't turn", "face north"),
        (YARD, "never drive", "reverse a metre"),
        (YARD, "never drive more than 2 metres", "back up 3 metres"),
        ("kitting", "never move the gear to the left", "nudge the gear left"),
    ],
)
def test_rules_bind_motions_by_what_they_do(chat, world, rule, order):
    reply = chat(world).say(rule, order)
    assert (reply.did, "you told me" in " ".join(reply.said)) == ([], True)


@pytest.mark.parametrize(
    ("world", "lesson", "order", "id", "end"),
    [
        ("kitting", "to sort the bolts, line them up on the mat by size", "sort the bolts", "bolt2", (0.6, -0.345)),
        ("kitting", "to reset, swap the gear and the red vial", "reset", "gear", (0.25, 0.45)),
        (YARD, "to dodge, drive 2 metres north", "dodge", "robot", (2, 3)),
    ],
)
def test_arrangements_and_legs_are_steps_of_a_lesson(chat, world, lesson, order, id, end):
    assert at(chat(world).say(lesson, order), id) == end


POTS = """
things:
  bench: {kind: bench, fixed: true}
  pan:   {kind: pan, container: true, on: bench}
  red:   {kind: pot, color: red, on: bench}
  green: {kind: pot, color: green, on: bench}
  blue:  {kind: pot, color: blue, on: bench}
"""


@pytest.mark.parametrize(
    ("line", "facts"),
    [
        ("stack the pots with the blue one at the bottom", {"on(red, blue)", "on(green, red)"}),
        ("stack the pots with the red one on top", {"on(blue, green)", "on(red, blue)"}),
    ],
)
def test_a_stack_has_the_named_thing_at_its_end(chat, line, facts):
    assert facts <= set(chat(POTS).say(line).facts)


def test_a_row_keeps_clear_of_what_had_to_be_set_down_first(chat):
    reply = chat(POTS).say("pick up the pan", "line the pots up on the bench")
    assert {"on(red, bench)", "on(green, bench)", "on(blue, bench)"} <= set(reply.facts)


def test_regions_outlast_a_skill_file_and_are_refused_in_a_behaviour_tree(chat, tmp_path, capsys):
    robot = chat("kitting")
    robot.say("call the middle of the mat the depot", "to stage the gear, put it 2 cm behind the depot")
    robot.close()
    file, copy = str(tmp_path / "all.skills"), tmp_path / "copy.db"
    assert main(["skills", "export", "--memory", str(robot.memory), "-o", file]) == 0
    assert main(["skills", "export", "--memory", str(robot.memory), "--format", "btcpp"]) != 0
    assert "would need a position" in capsys.readouterr().err
    assert main(["skills", "import", file, "--memory", str(copy)]) == 0
    robot.memory = copy
    robot.restart()
    assert at(robot.say("stage the gear"), "gear") == (0.62, -0.3)
