"""Seeded properties: what a line leaves out is left alone, and what the robot says of its work or the scene is so."""

import random
from itertools import product

import pytest

COLOURS = ("red", "blue", "green")
FIXED = """
things:
  me: {kind: person, fixed: true}
  desk: {kind: desk, fixed: true}
  bell: {kind: bell, fixed: true}
  tub: {kind: tub, fixed: true, container: true}
  crate: {kind: crate, fixed: true, container: true}
"""
PEGS = FIXED + "".join(f"  {colour}: {{kind: peg, color: {colour}, in: crate}}\n" for colour in COLOURS)
ORDERS = [
    "put the pegs in the tub",
    "give me all the pegs",
    "empty the crate onto the desk",
    "put everything in the crate on the desk",
    "put two pegs in the tub",
    "put the pegs in the tub and ring the bell",
    "ring the bell, then give me the pegs",
    "pegs in the tub",
]
EXCLUSIONS = [
    " except the {} one",
    ", but not the {} peg",
    ", not the {} one",
    " without the {} peg",
    ", no {} ones",
    " but leave the {} one",
    ", the {} one stays",
    ", {} excepted",
    ". I still need the {} one",
    ", only not the {} one",
    ", minus the {} one",
    ", the {} one is staying here",
    ", anything but {}",
    " and skip the {} peg",
    ", the {} one isn't to be moved",
]


@pytest.mark.parametrize("seed", range(8))
def test_what_is_left_out_in_any_words_is_not_moved(chat, seed):
    rng, moved = random.Random(seed), []
    for order, exclusion in random.Random(0).sample(list(product(ORDERS, EXCLUSIONS)), 64)[seed::8]:
        colour, robot = rng.choice(COLOURS), chat(PEGS)
        line = order + exclusion.format(colour)
        moved += [line] * (f"pick({colour})" in robot.say(line).did)
        robot.close()
    assert moved == []


@pytest.mark.parametrize("seed", range(12))
def test_done_is_said_only_if_every_step_still_holds(chat, seed):
    rng = random.Random(seed)
    robot = chat(FIXED + "".join(f"  {colour}: {{kind: cube, color: {colour}, on: desk}}\n" for colour in COLOURS))
    first, second, base = rng.sample(COLOURS, 3)
    places = {"in the tub": "in({}, tub)", "in the crate": "in({}, crate)", f"on the {base} cube": f"on({{}}, {base})"}
    steps = {cube: rng.choice(list(places)) for cube in (first, second)}
    robot.say("/clock manual", " and ".join(f"put the {cube} cube {place}" for cube, place in steps.items()), "/step 2")
    if rng.random() < 0.5:
        robot.say(f"/move {first} on desk")
    reply = robot.say("/wait 120")
    holds = all(places[place].format(cube) in reply.facts for cube, place in steps.items())
    assert ("Done." in reply.said) == holds
    assert sum(fact.endswith(f", {base})") for fact in reply.facts) <= 1


@pytest.mark.parametrize("seed", range(12))
def test_no_answer_about_counts_contradicts_the_scene(chat, seed):
    rng = random.Random(seed)
    things = [(rng.choice(("peg", "nut")), rng.choice(("red", "blue")), rng.randint(1, 3)) for _ in range(6)]
    robot = chat(
        "things:\n"
        + "".join(
            f"  {colour}: {{kind: jar, color: {colour}, fixed: true, container: true}}\n" for colour in COLOURS[:2]
        )
        + "".join(f"  t{n}: {{kind: {kind}, in: {jar}, weight: {kg}}}\n" for n, (kind, jar, kg) in enumerate(things))
    )
    pegs, nuts = ([jar for kind, jar, _ in things if kind == each] for each in ("peg", "nut"))
    truths = {
        "are there more pegs than nuts?": len(pegs) > len(nuts),
        "are there as many pegs as nuts?": len(pegs) == len(nuts),
        "is a peg in every jar?": len({*pegs}) == 2,
        "are most of the nuts in the red jar?": nuts.count("red") > len(nuts) / 2,
        "is there a jar with three pegs?": max(map(pegs.count, ("red", "blue"))) >= 3,
        "is a nut outside the red jar?": "blue" in nuts,
    }
    answers = {question: robot.say(question).said[0] for question in truths}
    assert [each for each, true in truths.items() if answers[each].startswith("No" if true else "Yes")] == []
    assert sum(answer.startswith(("Yes", "No")) for answer in answers.values()) >= 4


@pytest.mark.parametrize("seed", range(8))
def test_no_run_of_commands_exceeds_a_count_in_a_rule(chat, seed):
    rng, robot = random.Random(seed), chat(PEGS)
    robot.say("never put more than one peg in the tub", "never ring the bell more than twice")
    commands = [*ORDERS, "put a peg in the tub", "ring the bell twice", "ring the bell for each peg", "ring the bell"]
    for command in rng.sample(commands, 5):
        reply = robot.say("/wait 120", command)
        assert sum(fact.endswith(", tub)") for fact in reply.facts) <= 1
        assert reply.did.count("press(bell)") <= 2
        robot.say("cancel everything")
