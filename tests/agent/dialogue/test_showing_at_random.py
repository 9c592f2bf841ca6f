"""Whatever is shown, the robot brings about the same ending from the same start."""

import random

import pytest

from tests.agent.dialogue.test_showing import BENCH

WORLD = BENCH.replace("kind: bucket,", "kind: bucket, open: false,")
CUBES = ("pink", "teal", "gray")
TASKS = ("pack up", "stow the pink cube", "make a pile", "arrange the teal cube on the bench")


def deed(rng, facts, spots):
    """Something that the robot could do too."""
    free = [cube for cube in CUBES if not any(f"on({other}, {cube})" in facts for other in CUBES)]
    loose = [cube for cube in free if f"in({cube}, bucket)" not in facts or "open(bucket)" in facts]
    # What is piled on a thing in a container is in the container too, so the ending would not be one of a kind.
    outside = [cube for cube in CUBES if not any(fact.startswith(f"in({cube},") for fact in facts)]
    choices = [f"/set bucket open {'open(bucket)' not in facts}", f"/set fan powered {'powered(fan)' not in facts}"]
    for cube in loose:
        choices += [f"/move {cube} in crate", f"/move {cube} to {spots.pop()} 0.02"]
        choices += [f"/move {cube} in bucket"] * ("open(bucket)" in facts)
        choices += [f"/move {cube} on {other}" for other in loose if other != cube and other in outside]
    return rng.choice(choices)


@pytest.mark.parametrize("seed", range(12))
def test_the_ending_is_that_of_the_demonstration(chat, seed):
    rng, robot = random.Random(seed), chat(WORLD)
    task = rng.choice(TASKS)
    spots = [f"{0.1 + 0.11 * row:.2f} {y}" for row in range(8) for y in (-0.24, -0.12, 0.12, 0.24)]
    rng.shuffle(spots)
    reply = robot.say(f"let me show you how to {task}")
    for _ in range(rng.randint(1, 7)):
        reply = robot.say(deed(rng, reply.facts, spots))
    shown = set(reply.facts)
    reply = robot.say("done")
    while reply.asks == "which":
        reply = robot.say("I don't know")
    robot.restart()
    reply = robot.say(task)
    assert (set(reply.facts), reply.asks) == (shown, None)
