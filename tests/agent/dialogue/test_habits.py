"""What is said for good, or for another time, is not done once and now."""

import pytest

SHED = """
things:
  me:     {kind: person, fixed: true}
  bench:  {kind: bench, fixed: true}
  crate:  {kind: crate, fixed: true, container: true}
  chest:  {kind: chest, fixed: true, container: true, open: false}
  fan:    {kind: fan, fixed: true, powered: true}
  lamp:   {kind: lamp, fixed: true, powered: false}
  peg:    {kind: peg, on: bench}
  trowel: {kind: trowel, on: bench}
  saw:    {kind: saw, in: chest}
"""


@pytest.mark.parametrize(
    "line",
    [
        "always put the peg in the crate",
        "from now on put the peg in the crate",
        "next time, put the peg in the crate",
        "put the peg in the crate in future",
        "put the peg in the crate every time",
        "open the chest next week",
        "at dusk open the chest",
        "opne the chest",
        "open the chset",
    ],
)
def test_it_is_read_back_before_anything_moves(chat, line):
    reply = chat(SHED).say(line)
    assert (reply.did, reply.asks) == ([], "confirm")


@pytest.mark.parametrize("line", ["open teh chest", "pleaes open the chest", "coudl you open the chest"])
def test_a_slip_that_cannot_change_the_action_draws_no_question(chat, line):
    assert chat(SHED).say(line).did == ["open(chest)"]


def test_an_order_against_a_state_that_is_kept_is_asked_about(chat):
    robot = chat(SHED)
    assert robot.say("keep the chest closed", "/set chest open true").did == ["close(chest)"]
    reply = robot.say("open the chest")
    assert (reply.did, reply.asks) == ([], "confirm")
    assert robot.say("no", "/set chest open true").did == ["close(chest)"]
    assert robot.say("open the chest", "yes").did == ["open(chest)"]


@pytest.mark.parametrize("line", ["never leave the chest open", "always close the chest after you open it"])
def test_a_state_to_keep_is_a_standing_order(chat, line):
    robot = chat(SHED)
    assert robot.say(line).did == []
    assert robot.say("open the chest").did == ["open(chest)", "close(chest)"]
    assert robot.say("stop keeping the chest closed", "open the chest").did == ["open(chest)"]


@pytest.mark.parametrize(
    "line", ["only put pegs in the crate", "put only pegs in the crate", "only pegs go in the crate"]
)
def test_only_with_a_kind_is_a_rule(chat, line):
    robot = chat(SHED)
    assert robot.say(line).did == []
    assert robot.say("put the trowel in the crate").did == []
    assert robot.say("give up", "put the peg in the crate").did == ["pick(peg)", "put(peg, crate)"]


def test_leaving_a_thing_on_takes_out_the_step_that_turns_it_off(chat):
    robot = chat(SHED)
    robot.say("to lock up, turn off the fan and turn on the lamp", "when you lock up, leave the fan on")
    assert robot.say("lock up").did == ["switch_on(lamp)"]
    robot.say("when you lock up, leave the chest open")
    assert robot.say("lock up").did == ["open(chest)"]


@pytest.mark.parametrize(
    "line",
    [
        "put neither the peg nor the trowel in the crate",
        "give me the saw without opening the chest",
        "never open the chest without asking",
    ],
)
def test_a_denial_is_kept_to_and_no_reading_without_it_is_offered(chat, line):
    reply = chat(SHED).say(line)
    assert reply.did == [] and reply.asks != "confirm"


def test_at_most_is_no_rule(chat):
    robot = chat(SHED)
    assert robot.say("put at most two pegs in the crate").did == ["pick(peg)", "put(peg, crate)"]
    assert not robot.agent.internals.runtime.passing_rules


def test_not_finding_a_thing_is_a_test_of_whether_it_is_seen(chat):
    robot = chat(SHED)
    assert robot.say("open the chest", "if you can't find the peg, turn on the lamp").did == []
    assert robot.say("if you can't find the rake, turn on the lamp").did == ["switch_on(lamp)"]


def test_a_rule_about_a_kind_is_not_read_back_as_one_about_all_of_it(chat):
    assert '"never pick up the pegs"' in " ".join(chat(SHED).say("never pick up the pegs").said)
