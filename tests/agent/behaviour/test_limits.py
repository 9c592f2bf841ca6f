"""Past each limit the robot says so, and can still be talked to."""

import pytest

from showtell.agent.behaviour.limits import MOST_QUEUED, TICK


@pytest.mark.parametrize(
    "lines",
    [
        ["turn on the light 1000000000 times"],
        [
            "to zab, turn on the light 100 times",
            "to zeb, zab 100 times",
            "to zib, zeb 100 times",
            "zib 100 times",
        ],
    ],
    ids=["a loop", "skills inside skills"],
)
def test_endless_work_that_moves_nothing_ends_in_a_question(chat, lines, monkeypatch):
    monkeypatch.setattr("showtell.agent.behaviour.nodes.base.MOST_STEPS_AT_ONCE", 500)
    robot = chat("lab")
    reply = robot.say(*lines)
    assert reply.asks == "help"
    assert "10,000 steps" in reply.said[-1]
    assert robot.say("give up", "turn on the fan").did == ["switch_on(fan)"]


def test_a_timer_is_no_finer_than_a_tick(chat):
    robot = chat("lab")
    robot.say("/clock manual", "every 0.0001 seconds say hello")
    assert len(robot.say("/wait 1").said) == pytest.approx(1 / TICK, abs=1)


def test_a_loop_cannot_pile_up_standing_orders(chat):
    robot = chat("lab")
    robot.say("to chirp, press the buzzer every ten minutes", "to blink, turn on the fan every ten minutes")
    robot.say("chirp 1000 times")
    assert len(robot.agent.internals.runtime.orders) == 1
    robot.agent.internals.runtime.orders *= MOST_QUEUED - 1
    reply = robot.say("blink and then chirp")
    assert (reply.asks, len(robot.agent.internals.runtime.orders)) == ("help", MOST_QUEUED)
    assert f"{MOST_QUEUED} standing orders" in reply.said[-1]


@pytest.mark.parametrize("line", ["press the buzzer", "do that again"])
def test_a_full_queue_takes_no_more(chat, line):
    robot = chat("lab")
    robot.say("/clock manual", *["press the buzzer"] * MOST_QUEUED)
    assert f"already have {MOST_QUEUED}" in robot.say(line).said[0]
    assert len(robot.agent.internals.agenda.jobs) == MOST_QUEUED


def test_every_thing_on_every_other_is_refused_when_that_is_too_many_steps(chat):
    rows = [f"  t{n}: {{kind: {('block', 'plate')[n % 2]}, on: table}}" for n in range(220)]
    robot = chat("\n".join(["things:", "  table: {kind: table, fixed: true}", *rows]))
    reply = robot.say(
        "to match a block with a plate, put the block on the plate", "match all the blocks with all the plates"
    )
    assert (reply.did, reply.asks, "more than 10,000 steps" in reply.said[-1]) == ([], "help", True)
