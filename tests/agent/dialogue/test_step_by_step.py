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
WAITS = [
    ("put the pot in the fridge, wait, and take it out", "cold(pot); holding(pot)"),
    ("put the pot in the fridge, let it cool, then take it out of the fridge", "cold(pot); holding(pot)"),
    ("put the pot in the fridge, wait for it to chill, and remove it", "cold(pot); holding(pot)"),
    ("put the pot in the microwave for a minute", "hot(pot); -powered(oven)"),
    ("put the pot in the microwave, wait a moment, then take it out", "-hot(pot); holding(pot)"),
    ("put the pot on the table and let it cool | ?how", "-cold(pot)"),
]


@pytest.mark.parametrize(("lines", "facts"), [*ROUTES, *TWINS, *PLACES, *WAITS])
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
