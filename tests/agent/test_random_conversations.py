"""What must hold whatever is said, and in whatever order."""

import os

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from showtell.task_memory.skills import key

THINGS = (
    "the flask|the small flask|a vial|the vials|the amber one|the pipette|Rex|the tray|the crate|it|them|the other one|"
    "everything on the desk|two flasks|the desk|the anvil|the wug|the fan|the freezer|the centrifuge|the lab|me"
).split("|")
TARGETS = (
    "on the desk|in the freezer|in the crate|on the tray|to me|to the store room|there|next to the fan|in it".split("|")
)
STATES = "the fan is on|the freezer is open|it is amber|you see a vial on the desk|the crate is empty".split("|")
SIGNALS = (
    "yes|no|stop|wait|continue|never mind|done|try|try again|skip it|give up|I'll do it myself|scratch that|start over|"
    "undo that|do that again|either|both|why?|what are you doing?|what went wrong?|what do you have so far?|"
    "what are your standing orders?|cancel the first one|cancel everything|say that again|not that one|of under the|"
    "when you tidy up, remove the first step|forget how to tidy up|rename tidy up to stow|how do you tidy up?|"
    "let me teach you how to tidy up|tidy up|stow|a wug is a vial|call this one Bob|this is the den|watch me"
).split("|")
DIRECTIONS = (
    "/step|/step 3|/wait 7|/clock manual|/clock auto|/fail pick 5|/fail open 5|/fail go 1|/remove pipette|"
    "/remove crate|"
    "/move amber on desk|/move tray in basket|/set freezer open true|/set fan powered true|/move robot at lab|/tree|"
    "/add anvil {kind: anvil, fixed: true, on: freezer}|/add extra {kind: vial, color: amber, on: desk}|/remove desk"
).split("|")


def filled(template, *choices):
    return st.tuples(*choices).map(lambda words: template.format(*words))


things, targets, states = map(st.sampled_from, (THINGS, TARGETS, STATES))
verbs = st.sampled_from("pick up|open|close|turn on|press|bring me|go to|put down|stow|stack|find|put".split("|"))
tasks = filled("{} {}", verbs, things) | filled("put {} {}", things, targets)
commands = st.one_of(
    tasks,
    filled("{} and then {}", tasks, tasks),
    filled("{} or {}", tasks, tasks),
    filled("{} {}, {}", st.sampled_from(["if", "when", "whenever"]), states, tasks),
    filled("{} {}", tasks, st.sampled_from(["twice", "for 25 seconds", "first", "instead", "in one minute"])),
    filled("make sure {}", states),
)
moves = st.one_of(
    things,
    targets,
    filled("no, {}", things),
    filled("{} {}", st.sampled_from(["never", "don't", "you may", "to tidy up,", "when you tidy up,"]), tasks),
    filled("what would you do if I said {}?", commands),
    filled("where is {}?", things),
)
conversations = st.lists(
    commands | moves | st.sampled_from(SIGNALS) | st.sampled_from(DIRECTIONS), min_size=5, max_size=14
)
seeded = settings(
    max_examples=int(os.environ.get("SHOWTELL_EXAMPLES", "40")),
    derandomize="SHOWTELL_EXAMPLES" not in os.environ,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)


def known(robot):
    return [(version.key, version.known and key(version.known)) for version in robot.agent.internals.memory.history()]


@pytest.mark.parametrize("partial", [False, True])
@seeded
@given(lines=conversations)
def test_stop_always_halts_and_every_question_can_be_left(chat, partial, lines):
    robot = chat("lab", partial=partial)
    robot.say(*lines)

    stopped = robot.say("stop")
    later = robot.say("/clock auto", "/wait 100")
    assert (stopped.did, later.did, later.facts) == ([], [], stopped.facts)
    assert later.state != "running"

    for _ in lines:
        if robot.agent.question:
            robot.say("never mind")
    assert robot.agent.question is None
    robot.close()


@seeded
@given(lines=conversations)
def test_a_line_that_is_not_understood_changes_nothing(chat, lines):
    robot = chat("lab")
    before = robot.say("/clock manual")
    for line in lines:
        memory, jobs = known(robot), list(robot.agent.internals.agenda.jobs)
        reply = robot.say(line)
        if not reply.understood:
            assert (reply.did, reply.facts, reply.asks) == ([], before.facts, before.asks)
            assert (known(robot), robot.agent.internals.agenda.jobs) == (memory, jobs)
        before = reply
    robot.close()


@seeded
@given(lines=conversations)
def test_a_rule_is_never_broken(chat, lines):
    robot = chat("lab")
    robot.say("don't open the freezer", "don't pick up the small flask", "don't put anything on the tray")
    for line in lines:
        if not line.startswith("you may"):
            for action in robot.say(line).did:
                assert action not in ("open(freezer)", "pick(small)")
                assert not action.endswith(", tray)")
    robot.close()


@seeded
@given(lines=st.lists(commands | st.sampled_from(["either", "give up", "cancel"]), min_size=3, max_size=8))
def test_the_robot_is_never_asked_for_an_illegal_action(chat, lines):
    robot = chat("lab")
    robot.say(*lines)
    assert [entry.text for entry in robot.agent.history if entry.text.startswith("failed to")] == []
    robot.close()
