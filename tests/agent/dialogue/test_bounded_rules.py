"""A rule with a count, a time of day or a manner forbids that much, and no more."""

import pytest

SHED = """
things:
  bench: {kind: bench, fixed: true}
  tub: {kind: tub, fixed: true, container: true}
  crate: {kind: crate, fixed: true, container: true}
  hatch: {kind: hatch, fixed: true, open: false}
  gong: {kind: gong, fixed: true}
  peg_1: {kind: peg, on: bench}
  peg_2: {kind: peg, on: bench}
  peg_3: {kind: peg, on: bench}
"""
HOUR = 3600


@pytest.fixture
def shed(chat):
    return chat(SHED)


def test_too_many_times_is_refused_before_the_first(shed):
    reply = shed.say("never ring the gong more than twice", "ring the gong three times")
    assert (reply.did, reply.asks) == ([], "help")
    assert len(shed.say("give up", "ring the gong twice").did) == 2


def test_times_add_up_over_commands_in_a_row_and_then_lapse(shed):
    assert len(shed.say("never ring the gong twice", "ring the gong").did) == 1
    assert shed.say("ring the gong").did == []
    assert len(shed.say("give up", "/wait 120", "ring the gong").did) == 1


def test_a_count_of_things_goes_by_what_is_there(shed):
    assert shed.say("never put more than two pegs in the tub", "put the pegs in the tub").did == []
    assert len(shed.say("give up", "put two pegs in the tub").did) == 4
    assert shed.say("/wait 120", "put the other peg in the tub").did == []
    assert len(shed.say("give up", "put the pegs in the crate").did) == 6


@pytest.mark.parametrize("hours", ["after 10 pm", "at night", "between 9 pm and 7 am"])
def test_a_rule_for_some_hours_holds_in_those_alone(shed, hours):
    assert len(shed.say(f"never ring the gong {hours}", "ring the gong").did) == 1
    assert shed.say(f"/wait {17 * HOUR}", "ring the gong").did == []
    assert len(shed.say("give up", f"/wait {7 * HOUR}", "ring the gong").did) == 1


def test_a_rule_about_a_manner_refuses_that_manner(shed):
    assert shed.say("never ring the gong loudly", "ring the gong loudly").did == []
    assert len(shed.say("ring the gong").did) == 1


def test_a_fixture_that_must_stay_as_it_is_is_not_opened(shed):
    assert shed.say("the hatch must stay as it is", "open the hatch").did == []


@pytest.mark.parametrize("leave", ["you may open the hatch just once", "you can open the hatch this one time"])
def test_leave_for_one_time_is_for_one_time(shed, leave):
    assert shed.say("never open the hatch", leave, "open the hatch").did == ["open(hatch)"]
    assert shed.say("close the hatch", "open the hatch").did == []


def test_advice_holds_up_no_order_but_an_unknown_verb_with_a_thing_does(shed):
    assert shed.say("don't dawdle, open the hatch").did == ["open(hatch)"]
    assert shed.say("don't jiggle the hatch, ring the gong").did == []


@pytest.mark.parametrize(
    "rule", ["don't open the hatch for the next ten minutes", "for the next ten minutes, never open the hatch"]
)
def test_a_rule_for_a_length_of_time_lapses(shed, rule):
    assert "for the next ten minutes" in shed.say(rule).said[0]
    assert shed.say("/wait 540", "open the hatch").did == []
    assert "for the next minute" in shed.say("give up", "what are your rules?").said[0]
    assert shed.say("/wait 61", "open the hatch").did == ["open(hatch)"]
    assert shed.say("what are your rules?").said == ["I have no rules."]


def test_a_rule_for_a_while_does_not_shorten_one_with_no_end(shed):
    shed.say("don't open the hatch", "don't open the hatch for a minute and a half")
    assert shed.say("/wait 200", "open the hatch").did == []


@pytest.mark.parametrize(
    ("days", "on_monday", "on_tuesday"),
    [("on Mondays", 0, 1), ("on weekdays", 0, 0), ("at the weekend", 1, 1), ("if it is not Monday", 1, 0)],
)
def test_a_rule_for_some_days_of_the_week(shed, days, on_monday, on_tuesday):
    shed.say(f"never ring the gong {days}")
    shed.restart()
    assert len(shed.say("ring the gong").did) == on_monday
    assert len(shed.say("never mind", f"/wait {24 * HOUR}", "ring the gong").did) == on_tuesday


def test_a_standing_order_for_a_length_of_time_lapses(shed):
    shed.say("for the next five minutes, whenever the hatch is open, close it")
    assert shed.say("/wait 200", "/set hatch open true").did == ["close(hatch)"]
    assert shed.say("/wait 101", "/set hatch open true").did == []
    assert shed.say("what are your orders?").said == ["I have no standing orders."]


def test_what_is_said_for_now_is_not_stored(shed):
    assert shed.say("hands off the gong for now", "ring the gong").did == []
    shed.restart()
    assert shed.say("ring the gong").did == ["press(gong)"]


def test_whether_it_is_allowed_gets_a_plain_no_only_from_a_rule_with_no_condition(shed):
    shed.say("never open the hatch", "never ring the gong on Sundays")
    assert shed.say("are you allowed to open the hatch?").said[0].startswith("No.")
    assert shed.say("are you allowed to ring the gong?").said[0].startswith("You told me")


def test_a_rule_about_what_it_cannot_see_makes_it_ask_and_binds_what_is_marked(shed):
    assert "can't tell what is sharp" in " ".join(shed.say("never put anything sharp in the tub").said)
    reply = shed.say("put a peg in the tub")
    assert (reply.did, reply.asks) == ([], "confirm")
    assert len(shed.say("yes").did) == 2
    assert shed.say("/add awl {kind: awl, is: [sharp], on: bench}", "put the awl in the tub").did == []


@pytest.mark.parametrize(
    ("rule", "read_back"),
    [
        ("never let the hatch be open", "the hatch must never be open"),
        ("the hatch must stay closed", "the hatch must stay closed"),
        ("only open the hatch if I say so", "never open the hatch"),
        ("nobody is to open the hatch", "never open the hatch"),
    ],
)
def test_other_ways_to_give_a_rule(shed, rule, read_back):
    assert read_back in shed.say(rule).said[0]
    assert shed.say("open the hatch").did == []


def test_a_condition_after_a_delay_is_tested_when_the_time_comes(shed):
    shed.say("ring the gong in a minute if the hatch is open", "/set hatch open true")
    assert shed.say("/wait 61").did == ["press(gong)"]


def test_make_that_gives_the_latest_timer_a_new_length(shed):
    shed.say("ring the gong in a minute", "make that three minutes")
    assert [shed.say(f"/wait {seconds}").did for seconds in (170, 20)] == [[], ["press(gong)"]]
