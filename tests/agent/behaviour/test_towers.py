"""A tower that was asked for is done only if it stands."""

import pytest

from tests.agent.behaviour.test_space import POTS

STANDING = {"on(green, red)", "on(blue, green)"}


def begun(chat, world=POTS):
    session = chat(world).session
    session.line("stack the pots", lasting=0)
    session.step(2)
    assert "on(green, red)" in session.reply().facts
    return session


@pytest.mark.parametrize("more", ["", "  white: {kind: pot, color: white, on: bench}\n"])
def test_a_storey_that_is_taken_down_before_the_end_is_built_again(chat, more):
    reply = begun(chat, POTS + more).line("/move green on bench")
    assert STANDING | ({"on(white, blue)"} if more else set()) <= set(reply.facts)
    assert reply.said[-1] == "Done."


def test_a_tower_that_cannot_be_built_again_is_not_called_done(chat):
    session = begun(chat)
    session.line("/move green on bench", lasting=0)
    reply = session.line("/set green fixed true")
    assert (reply.asks, "Done." in reply.said) == ("help", False)
    reply = session.line("skip it")
    assert (reply.state, "Done." in reply.said) == ("idle", False)


def test_a_tower_that_stands_takes_no_further_move(chat):
    assert begun(chat).line("/wait 0").did == ["pick(blue)", "put(blue, green)"]
