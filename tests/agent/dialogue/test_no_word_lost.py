"""Counts, "only", exceptions and rules that were once lost or bent on the way to an action or an answer."""

import pytest

FARM = """
robot: {at: yard}
things:
  yard:    {kind: yard, place: true}
  barn:    {kind: barn, place: true}
  dairy:   {kind: dairy, place: true}
  me:      {kind: person, fixed: true, at: yard}
  bench:   {kind: bench, fixed: true, at: yard}
  stool:   {kind: stool, fixed: true, at: yard}
  tub:     {kind: tub, fixed: true, container: true, at: yard}
  gate:    {kind: gate, fixed: true, open: false, at: yard}
  bell:    {kind: bell, fixed: true, at: yard}
  pump:    {kind: pump, fixed: true, powered: true, at: yard}
  calf:    {kind: calf, fixed: true, at: barn}
  shelf:   {kind: shelf, fixed: true, at: barn}
  lamp:    {kind: lamp, fixed: true, powered: true, at: barn}
  churn:   {kind: churn, fixed: true, powered: false, at: dairy}
  chest:   {kind: chest, fixed: true, container: true, open: false, at: dairy}
  e1:      {kind: egg, color: white, on: bench}
  e2:      {kind: egg, color: brown, is: [cracked], on: bench}
  e3:      {kind: egg, color: blue, on: bench}
  e4:      {kind: egg, color: green, on: bench}
  sickle:  {kind: sickle, weight: 3, on: stool}
  gloves:  {kind: gloves, on: stool}
  rope:    {kind: rope, on: shelf}
  cheese:  {kind: cheese, in: chest}
"""


def put(reply):
    return [action[4:-1].split(", ")[0] for action in reply.did if action.startswith("put(")]


@pytest.mark.parametrize(
    ("line", "count"),
    [
        ("put half of the eggs in the tub", 2),
        ("put half the eggs in the tub", 2),
        ("put a quarter of the eggs in the tub", 1),
        ("put a pair of eggs in the tub", 2),
        ("put a pair of gloves in the tub", 1),
        ("put up to three eggs in the tub", 3),
        ("put no more than two eggs in the tub", 2),
        ("put fewer than two eggs in the tub", 1),
        ("put the eggs in the tub, excluding any that are cracked", 3),
        ("put whichever eggs are cracked in the tub", 1),
        ("put the eggs in the tub, skipping the blue one", 3),
        ("put eggs in the tub until there are three in it", 3),
        ("take an egg from the bench and the sickle from the stool and put them in the tub", 2),
        ("move eggs to the stool until there are two on it", 2),
        ("put the white egg in the tub, the blue one too", 2),
        ("put an egg in the tub as gently as you can", 1),
        ("when you've got a minute, put an egg in the tub", 1),
        ("put an egg in the tub whenever you get a sec", 1),
    ],
)
def test_so_many_things_are_moved(chat, line, count):
    reply = chat(FARM).say(line)
    assert (len(put(reply)), reply.asks) == (count, None)


@pytest.mark.parametrize("line", ["put every other egg in the tub", "put a third of the eggs in the tub"])
def test_a_share_that_picks_out_no_things_is_asked_about(chat, line):
    reply = chat(FARM).say(line)
    assert (reply.asks, reply.did) == ("which", [])


def test_which_two_takes_no_answer_of_one(chat):
    farm = chat(FARM)
    reply = farm.say("put both eggs in the tub", "the blue one")
    assert (reply.asks, reply.did) == ("which", [])
    assert sorted(put(farm.say("the white one"))) == ["e1", "e3"]


def test_two_errands_both_bring_their_things(chat):
    reply = chat(FARM).say("get the rope from the barn and the cheese from the dairy")
    assert {"has(me, rope)", "has(me, cheese)"} <= set(reply.facts)


def test_into_a_room_says_where_a_thing_goes(chat):
    assert "at(sickle, barn)" in chat(FARM).say("take the sickle into the barn").facts


@pytest.mark.parametrize(
    ("question", "start"),
    [
        ("is only the pump on?", "No"),
        ("is just the pump on?", "No"),
        ("is the sickle the only thing on the stool?", "No"),
        ("is the rope the only thing on the shelf?", "Yes"),
        ("is the gate open or the churn on?", "No"),
        ("did you ring the bell and open the gate?", "I did not"),
        ("are only the pump and the lamp on?", "Yes"),
        ("are there only three eggs?", "No"),
        ("is only the cheese in the chest?", "Yes"),
        ("is the pump on and the churn on?", "No"),
        ("what is on the stool besides the gloves?", "A sickle."),
    ],
)
def test_the_whole_question_is_answered(chat, question, start):
    reply = chat(FARM).say(question)
    assert reply.said[0].startswith(start)
    assert reply.did == []


def test_a_closed_chest_is_looked_into_before_it_is_called_empty(chat):
    reply = chat(FARM, partial=True).say("go to the dairy", "is the chest empty?")
    assert reply.said[-1].startswith("No")


@pytest.mark.parametrize(
    "line",
    [
        "if only the pump is on, open the gate",
        "should the bell ring, open the gate",
        "under no circumstances whatsoever open the gate",
        "turn off the churn light",
        "were the pump to stop, open the gate",
        "if exactly one egg is on the bench, open the gate",
        "if a third of the eggs are cracked, open the gate",
        "never frobnicate and open the gate",
        "if both eggs are on the bench, open the gate",
    ],
)
def test_nothing_is_done_now(chat, line):
    assert chat(FARM).say(line).did == []


@pytest.mark.parametrize(
    ("rule", "forbidden", "allowed"),
    [
        ("never take the sickle into the barn", "put the sickle on the shelf", "put the gloves on the shelf"),
        ("never hold the sickle near the calf", "put the sickle on the shelf", "put the sickle in the tub"),
        ("never carry the sickle in the barn", "put the sickle on the shelf", "put the sickle in the tub"),
        ("no going into the barn", "bring me the rope", "bring me the cheese"),
        ("no ringing the bell", "ring the bell", "open the gate"),
        ("it is forbidden to ring the bell", "ring the bell", "open the gate"),
        ("leave the pump alone", "turn off the pump", "turn off the lamp"),
        ("the sickle is not to be moved", "put the sickle in the tub", "put the gloves in the tub"),
        ("you are never to open the gate", "open the gate", "ring the bell"),
        ("I forbid you from opening the gate", "open the gate", "ring the bell"),
        ("let the pump be", "turn off the pump", "turn off the lamp"),
        ("on no account should you open the gate", "open the gate", "ring the bell"),
    ],
)
def test_a_rule_binds_and_no_more(chat, rule, forbidden, allowed):
    farm = chat(FARM)
    reply = farm.say(rule, forbidden)
    assert (reply.did, reply.asks) == ([], "help")
    assert farm.say("give up", allowed).said[-1] == "Done."


def test_a_warning_of_someone_close_by_halts(chat):
    reply = chat(FARM).say("/clock manual", "bring me the rope", "/wait 3", "there is someone behind you", "/wait 60")
    assert reply.did == []


@pytest.mark.parametrize(
    ("question", "start"),
    [
        ("did you put all the eggs in the tub?", "No"),
        ("did you put two eggs in the tub?", "No"),
        ("did you put the blue egg and the sickle in the tub?", "Yes"),
        ("did you put the blue egg and the gloves in the tub?", "No"),
        ("did you ring the bell twice?", "No"),
        ("have you rung the bell yet?", "Yes"),
    ],
)
def test_yes_means_that_all_of_it_was_done(chat, question, start):
    reply = chat(FARM).say("put the blue egg and the sickle in the tub and ring the bell", question)
    assert reply.said[0].startswith(start)


def test_a_rule_on_weight_is_refused_while_things_are_unweighed(chat):
    assert "can't promise" in chat(FARM).say("never lift anything heavier than two kilos").said[0]


def test_leave_for_one_thing_is_none_for_all(chat):
    reply = chat(FARM).say("never move the eggs", "you may move one egg", "put all the eggs in the tub")
    assert len(put(reply)) <= 1


def test_twice_a_minute_is_every_thirty_seconds(chat):
    assert "every 30 seconds" in chat(FARM).say("ring the bell twice a minute").said[0]


@pytest.mark.parametrize("correction", ["make that ten minutes", "no, in ten minutes"])
def test_a_timer_is_given_another_length(chat, correction):
    farm = chat(FARM)
    assert farm.say("in five minutes ring the bell", correction, "/wait 590").did == []
    assert farm.say("/wait 20").did == ["press(bell)"]
