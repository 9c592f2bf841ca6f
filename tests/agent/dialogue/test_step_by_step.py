"""A chore that is told one step at a time, with the way there, in a room that has several things of a kind."""

import pytest

from tests.chores import play

# A line is followed by no question but the one that is given.
ROUTES = [
    ("go left and then right to stand in front of the fridge | open it", "open(fridge)"),
    ("turn right, then right again to face the sink | pick up the pear", "holding(pear1)"),
    ("turn round, go forward, turn left and walk to the microwave | pick up the pear", "holding(pear2)"),
    ("walk to the far end of the table | take the wallet", "holding(wallet)"),
    ("go to the left side of the armchair | take the wallet", "holding(wallet)"),
    ("turn left to find the microwave | grab the fork", "holding(fork2)"),
    ("take the pot | turn and carry the pot to the table", "on(pot, table)"),
    ("go forward and pick up the wallet", "holding(wallet)"),
    ("take two steps back | take the wallet", "holding(wallet)"),
    ("go forward | ?what", "on(wallet, armchair)"),
    ("go to the piano | ?help", "on(wallet, armchair)"),
]
TWINS = [
    ("pick up the leek", "holding(leek1)"),
    ("pick up the pear | ?which", "on(pear1, north); on(pear2, south)"),
    ("pick up the mug | ?which", "on(mug1, table); on(mug2, table)"),
    ("pick up the wilted leek | ?which", "on(leek1, table); on(leek2, table)"),
    ("open the cupboard | ?which", "-open(low); -open(high)"),
    ("open the cupboard above the microwave | put the wallet in the cupboard", "in(wallet, high)"),
    ("take the wallet | go to the microwave | put it on the counter", "on(wallet, south)"),
    ("take the pear by the pot | hold the pear and turn around", "holding(pear1)"),
    ("take the fork by the pot | carry the fork to the sink | put the fork in the sink", "on(fork2, south)"),
    ("take the pear by the pot | put it on the table | go to the microwave | take the pear", "holding(pear2)"),
    ("take the fork by the pot | put it in the pot | take the pot with the fork in it", "holding(pot); in(fork1, pot)"),
    ("put the wallet in the pot | move the wallet and the pot to the table", "on(pot, table); in(wallet, pot)"),
]
PLACES = [
    ("take the wallet | put the wallet on the table a bit to the right of the armchair", "on(wallet, table)"),
    ("take the pear by the pot | put the pear on the counter next to the microwave", "on(pear1, south)"),
    ("put the wallet next to the microwave", "on(wallet, south)"),
    ("put the pot under the sink", "in(pot, low)"),
    ("put the pot in the middle of the sink", "in(pot, sink)"),
    ("take the pot | open the fridge and put the pot in | close it", "in(pot, fridge); cold(pot)"),
    ("take the wallet from the chair", "holding(wallet)"),
    ("take the wallet from the seat of the armchair", "holding(wallet)"),
    ("take the pan from the counter | ?confirm | yes | put the pan on the table", "on(pot, table); in(pan, high)"),
    ("take the pot | open the door of the fridge, put in the pot, and close it", "in(pot, fridge); cold(pot)"),
    ("put the pot in the fridge | put the wallet to the left of the pot", "in(wallet, fridge)"),
    ("put a fork in a pot on the table | ?confirm | yes", "on(pot, table); in(fork2, pot)"),
    ("put the pan with wallet on the round table | ?confirm | yes", "on(pan, table); in(wallet, pan)"),
    (
        "/add fob {kind: key chain, on: table} | /add fob2 {kind: key chain, on: north} | take the keys | ?which",
        "on(fob, table)",
    ),
    ("put the pot in the sink and take it back out of the sink", "holding(pot)"),
]
HELD = [
    ("take the fork by the pot | put the fork to the left of the microwave on the counter", "on(fork1, south)"),
    ("take the pear by the pot | put the pear on the table there", "on(pear1, table); on(pear2, south)"),
    ("take the wallet | put it in the pot | take the pot | put the pot and wallet on the table", "in(wallet, pot)"),
    ("put the wallet in the pot and take them to the table", "on(pot, table); in(wallet, pot)"),
    ("put the wallet on the pot | take the pot", "holding(pot); on(wallet, pot)"),
    ("take the wallet | walk the wallet to the table", "on(wallet, table)"),
    ("take the wallet | walk with the wallet to the sink", "holding(wallet)"),
    ("take the pot | open the fridge and put the pot on the top shelf, next to the jam", "in(pot, fridge)"),
    ("put a leek in the fridge | take the pot | open the fridge | put the pot beside the leek", "in(pot, fridge)"),
    ("take the pot | open the fridge | put the pot beside the wallet", "-in(pot, fridge)"),
    ("take the wallet | continue holding the wallet and open the fridge", "holding(wallet); open(fridge)"),
    ("pick the pear up that is by the pot", "holding(pear1)"),
]
SIDE_TABLE = "/add low_table {kind: side table, fixed: true, at: room, position: [1, -2.2, 0.5]}"
WORDS = [
    (
        "/add mat {kind: armchair cover, on: north} | put a leek on the armchair by the pot",
        "on(leek1, armchair)",
    ),
    ("put a leek in the sink | take the leek on the table | throw away the leek into the sink", "in(leek2, sink)"),
    ("put the pot on the microwave stand | ?confirm | yes", "on(pot, table)"),
    ("open the lower door of the fridge", "open(fridge)"),
    ("put the wallet on the bottom shelf of the table", "on(wallet, table)"),
    ("put the pot at the microwave", "in(pot, oven)"),
    (f"{SIDE_TABLE} | put the wallet on the small table", "on(wallet, low_table)"),
    (f"{SIDE_TABLE} | put the wallet on the shelf | ?confirm | yes", "on(wallet, low_table)"),
    ("/add comic {kind: comic, on: table} | take the closed comic | ?confirm | yes", "holding(comic)"),
    ("rinse the pot under running water in the sink", "clean(pot)"),
    ("wash the pot to put it on the table", "clean(pot); on(pot, table)"),
    ("wash the pot as well as put it on the table", "clean(pot); on(pot, table)"),
    ("chill the pot to be placed in the sink", "cold(pot); in(pot, sink)"),
    (
        "/add knife {kind: knife, on: table} | to chill a leek slice and put it in the sink",
        "sliced(leek1); cold(leek1)",
    ),
    ("/add knife {kind: knife, on: table} | put a slice in the sink | ?help", "-holding(knife); on(knife, table)"),
    (
        "/add lamp {kind: lamp, fixed: true, powered: false, at: room} | take the wallet to the lamp to examine it",
        "holding(wallet); powered(lamp)",
    ),
    (
        "/add b1 {kind: ink bottle, on: north} | /add b2 {kind: milk bottle, on: table} "
        "| /add b3 {kind: milk bottle, in: high} | put two bottles in the sink",
        "in(b2, sink); in(b3, sink); on(b1, north)",
    ),
]
WAITS = [
    ("put the pot in the fridge, open the fridge again and take the pot", "cold(pot); holding(pot)"),
    ("put the pot in the sink and turn on the tap, after a few seconds turn the tap off", "clean(pot); -powered(tap)"),
    ("take a leek | put the leek in the oven for a minute | ?confirm | yes", "hot(leek1); on(leek2, table)"),
    ("put the pot in the fridge and take it out again", "cold(pot); holding(pot)"),
    ("put the pot in the microwave and take it out again", "-hot(pot); holding(pot)"),
    ("put the pot in the microwave and remove it once heated", "hot(pot); holding(pot)"),
    ("put the pot in the fridge. Wait a moment and take the pot out", "cold(pot); holding(pot)"),
    ("put the pot in the fridge, wait, and take it out", "cold(pot); holding(pot)"),
    ("put the pot in the fridge, let it cool, then take it out of the fridge", "cold(pot); holding(pot)"),
    ("put the pot in the fridge, wait for it to chill, and remove it", "cold(pot); holding(pot)"),
    ("put the pot in the microwave for a minute", "hot(pot); -powered(oven)"),
    ("put the pot in the microwave, wait a moment, then take it out", "-hot(pot); holding(pot)"),
    ("put the pot on the table and let it cool | ?how", "-cold(pot)"),
]


@pytest.mark.parametrize(("lines", "facts"), [*ROUTES, *TWINS, *PLACES, *HELD, *WORDS, *WAITS])
def test_steps(chat, lines, facts):
    play(chat("bedsit"), lines, facts)


def test_a_spot_that_it_cannot_go_by_is_said_to_be_left_aside(chat):
    reply = chat("bedsit").say("put the pot in the fridge behind the yoghurt")
    assert "in(pot, fridge)" in reply.facts
    assert "leaving aside which part of the fridge" in " ".join(reply.said)


def test_taking_out_what_was_heated_is_no_undoing_to_report(chat):
    assert chat("bedsit").say("put the pot in the microwave, warm it and remove it").said[-1] == "Done."


def test_a_route_ends_in_the_room_that_it_heads_for(chat):
    assert "at(robot, kitchen)" in chat("home").say("go past the shelf, turn left and head for the kitchen").facts


def test_a_wait_that_ends_a_line_is_still_a_pause(chat):
    assert chat("bedsit").say("put the pot in the fridge and wait").state == "paused"


def test_a_turn_on_arrival_is_no_standing_order(chat):
    robot = chat("bedsit")
    robot.say("walk to the sink, then turn left when you get to it")
    assert not robot.agent.internals.runtime.orders


def test_a_colour_that_ends_like_a_participle_draws_no_question(chat):
    play(chat("bedsit"), "put the wallet in the red sink", "in(wallet, sink)")


def test_what_is_put_in_a_desk_goes_in_its_drawer(chat):
    desk = "/add desk {kind: desk, fixed: true, at: room, position: [2, -2.4, 0.4], extent: [0.6, 1, 0.8]}"
    drawer = "/add tray {kind: drawer, fixed: true, container: true, open: false, at: room, position: [2, -2.4, 0.6]}"
    play(chat("bedsit"), f"{desk} | {drawer} | put the wallet in the desk", "in(wallet, tray)")


def test_one_thing_is_put_on_only_one_of_the_counters(chat):
    assert chat("bedsit").say("put the wallet on the counters").did == ["pick(wallet)", "put(wallet, north)"]
