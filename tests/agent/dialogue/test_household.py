"""Household work in the built-in simulator: what is said, and what then holds."""

import pytest

from showtell import Agent, Primitive, Session, SimulatedClock, Simulator, load_world
from showtell.agent.robots import household, standard
from showtell.task_memory.domain_files.reading import read_domain
from tests.chores import play

LEFT_ON = ("powered(", "open(")

# The lines, and the facts that hold at the end or, with "-", do not. "?" is a question of that kind.
CHORES = [
    ("warm up the pie", "hot(pie); -cold(pie)"),
    ("could you bake the pie for me", "hot(pie); in(pie, oven)"),
    ("heat the broth", "hot(pan); contains(pan, broth)"),
    ("heat the broth on the hob for five minutes", "hot(pan); on(pan, hob)"),
    ("toast the bread", "hot(bread); in(bread, toaster)"),
    ("heat the pie and bring it to me", "hot(pie); has(me, pie)"),
    ("heat up the pie to put on the table", "hot(pie); on(pie, table)"),
    ("put the pie in the oven to warm it up", "hot(pie); open(freezer)"),
    ("freeze the lemon", "cold(lemon)"),
    ("cool the lemonade down", "cold(jug); contains(jug, lemonade)"),
    ("make sure the lemon is cold", "cold(lemon)"),
    ("make sure the pie is hot", "hot(pie)"),
    ("make the pie hot", "hot(pie)"),
    ("get the fork clean", "clean(fork)"),
    ("pour the lemonade into the tumbler and pour some milk on top", "contains(tumbler, milk)"),
    ("boil the kettle", "hot(kettle)"),
    ("boil some water", "contains(kettle, water); hot(kettle)"),
    ("boil some water in the pan", "contains(pan, water); hot(pan)"),
    ("do the dishes", "clean(cup); -clean(lemon)"),
    ("turn on the water | turn the water off", "-powered(faucet)"),
    ("put the lemon on the top shelf of the freezer", "in(lemon, freezer); open(freezer)"),
    ("use the knife to slice the bread", "sliced(bread)"),
    ("wash the fork and put it back", "clean(fork); on(fork, worktop)"),
    ("take the tumbler, rinse it and put it back", "clean(tumbler); on(tumbler, rack)"),
    ("toast a slice of bread", "sliced(bread); hot(bread)"),
    ("cut a slice of lemon", "sliced(lemon)"),
    ("wash the cup", "clean(cup); -dirty(cup); -contains(cup, water); -holding(cup)"),
    ("wash the fork in the dishwasher", "clean(fork); in(fork, washer)"),
    ("rinse the lemon under the tap", "clean(lemon)"),
    ("give the fork a rinse", "clean(fork)"),
    ("wash everything that is dirty", "clean(cup); clean(fork); -clean(lemon)"),
    ("clean the table", "clean(table)"),
    ("wipe down the worktop with the rag", "clean(worktop)"),
    ("to rinse a lemon and put it on the tray", "clean(lemon); on(lemon, tray)"),
    ("cut the lemon in half", "sliced(lemon)"),
    ("chop up the lemon with the paring knife", "sliced(lemon)"),
    ("fill the kettle", "contains(kettle, water); -in(kettle, basin)"),
    ("fill the kettle and boil it", "contains(kettle, water); hot(kettle)"),
    ("fill the tumbler with lemonade", "contains(tumbler, lemonade); -contains(jug, lemonade)"),
    ("fill the tumbler from the jug", "contains(tumbler, lemonade)"),
    ("pour the lemonade into the tumbler", "contains(tumbler, lemonade); -contains(jug, lemonade)"),
    ("pour me some lemonade | ?", "contains(jug, lemonade)"),
    ("pour some milk into the cup", "contains(cup, milk)"),
    ("put some water in the kettle", "contains(kettle, water)"),
    ("add water to the cup", "contains(cup, water)"),
    ("put the lemonade in the cup", "contains(cup, lemonade); -in(jug, cup)"),
    ("put the lemonade in the freezer", "in(jug, freezer); open(freezer)"),
    ("heat the broth and pour it into the cup", "contains(cup, broth); hot(cup)"),
    ("empty the jug", "-contains(jug, lemonade); -contains(basin, lemonade)"),
    ("tip the broth down the sink", "-contains(pan, broth)"),
    ("pour the tumbler into the cup | ?help", "-contains(cup, water)"),
    ("put the fork in the toaster | ?help", "on(fork, worktop)"),
    ("put the lemon in the kettle | ?help", "on(lemon, worktop)"),
    ("bring me a tumbler of water", "has(me, tumbler); contains(tumbler, water)"),
    ("bring me a cup of hot water", "has(me, cup); contains(cup, water); hot(cup)"),
    ("bring me some water | ?", "-has(me, jug)"),
    ("get me a slice of lemon", "sliced(lemon); has(me, lemon)"),
    ("put a chilled lemon slice in the tumbler", "sliced(lemon); cold(lemon); in(lemon, tumbler)"),
    ("bring me a clean fork", "clean(fork); has(me, fork)"),
    ("bring me the hot pie | ?confirm | yes", "hot(pie); has(me, pie)"),
    ("bring me the hot pie | ?confirm | no", "cold(pie); in(pie, freezer)"),
    ("bring me a tumbler with a fork in it", "in(fork, tumbler); has(me, tumbler)"),
    ("put the lemon on the tray | take the tray to the table", "on(lemon, tray); on(tray, table)"),
    ("/move lemon on tray | take the tray to the table", "-on(lemon, tray); on(tray, table)"),
    ("bring me the ripe lemon", "has(me, lemon)"),
    ("bring me the red cup | ?", "-has(me, cup)"),
    ("bring me the clean cup | ?confirm", "-has(me, cup)"),
    ("bring me the chart | ?confirm | yes", "has(me, chart); -locked(locker); open(locker)"),
    ("bring me the chart | ?confirm | no", "locked(locker)"),
    ("unlock the locker", "-locked(locker)"),
    ("open the oven | lock the oven", "locked(oven)"),
    ("inspect the fork by the light of the lamp", "holding(fork); powered(lamp); at(robot, mess)"),
    ("turn on the lamp while holding the fork", "holding(fork); powered(lamp)"),
    ("never turn on the oven | heat the pie", "hot(pie); -in(pie, oven)"),
    ("turn around, walk past the oven to the rack on your left and take the tray", "holding(tray)"),
    ("go forward a few steps, then head to the table by the wall", "at(robot, mess)"),
    ("turn left and walk to the garage | ?", "at(robot, galley)"),
    ("forks go on the rack | put the fork away", "on(fork, rack)"),
    (
        "cutlery belongs in the dishwasher | tidy up",
        "in(fork, washer); in(knife, washer); on(cup, worktop); open(washer)",
    ),
    ("forks go in the dishwasher | put the knife away | ?confirm | yes", "in(knife, washer); open(washer)"),
    ("put the lemon where it belongs | ?what | on the rack", "on(lemon, rack)"),
    ("put the lemon away | ?how", "on(lemon, worktop)"),
    ("to warm something, put it on the table | warm the pie", "on(pie, table); cold(pie); open(freezer)"),
]


@pytest.mark.parametrize(("lines", "ending"), CHORES, ids=[lines for lines, _ in CHORES])
def test_a_chore_ends_as_it_was_asked_and_leaves_nothing_on_or_open(chat, lines, ending):
    facts = play(chat("galley"), lines, ending)
    assert [fact for fact in facts if fact.startswith(LEFT_ON) and fact not in ending.split("; ")] == []


def test_an_appliance_runs_for_the_time_that_was_said_even_on_a_hot_thing(chat):
    robot = chat("galley")
    robot.say("heat the pie", "/clock manual", "heat the pie for a minute")
    assert "powered(oven)" in robot.say("/wait 55").facts
    assert "powered(oven)" not in robot.say("/wait 15").facts


def test_what_someone_else_switched_on_meanwhile_stays_on(chat):
    robot = chat("galley")
    reply = robot.say("/clock manual", "bake the pie", "/step 2", "/set lamp powered true", "/clock auto")
    assert {"hot(pie)", "powered(lamp)"} <= set(reply.facts) and "powered(oven)" not in reply.facts


def test_a_missing_means_is_named(chat):
    robot = chat("galley")
    for gone, order, named in [("knife", "slice the lemon", "knife"), ("faucet", "fill the cup", "faucet")]:
        reply = robot.say(f"/remove {gone}", order)
        assert (reply.asks, reply.did) == ("help", []) and named in reply.said[-1]
        robot.say("give up")
    assert "microwave" in robot.say("microwave the pie").said[-1]


def test_substances_and_states_are_told(chat):
    robot = chat("galley")
    assert "lemonade" in robot.say("what is in the jug?").said[0].lower()
    assert robot.say("is there any broth in the saucepan?").said[0].startswith("Yes")
    assert robot.say("is there water in the kettle?").said[0].startswith("No")
    assert robot.say("is the jug empty?").said[0].startswith("No")
    assert "cold pie" in robot.say("what is in the freezer?").said[0]
    assert "cold" not in robot.say("bake the pie", "what is in the oven?").said[0]


def test_a_landmark_says_which_thing_is_meant(chat):
    robot = chat("galley")
    assert robot.say("/add fork2 {kind: fork, on: rack}", "walk to the rack", "pick up the fork").did == ["pick(fork2)"]


def test_a_users_domain_wins_word_for_word(chat, tmp_path):
    (tmp_path / "lab.yaml").write_text(
        """
states: {clean: {opposite: contaminated}}
actions:
  heat: {parameters: {tube: tube, level: degrees celsius}, phrases: ["heat {tube} to {level}"]}
""",
        encoding="utf-8",
    )
    robot = chat(
        """
domain: lab.yaml
things:
  sink: {kind: sink, fixed: true, container: true}
  tap: {kind: tap, fixed: true, powered: false}
  oven: {kind: oven, fixed: true, container: true, open: false, powered: false}
  tube: {kind: tube, is: contaminated, in: sink}
  bun: {kind: bun}
"""
    )
    assert "clean(tube)" not in robot.say("turn on the tap").facts
    assert robot.say("heat the tube").asks == "what"
    assert "hot(bun)" in robot.say("never mind", "heat the bun").facts


def test_a_robot_that_lists_no_household_action_is_given_none():
    class Arm:
        primitives = standard.EVERY

        def __init__(self):
            self.inner = Simulator(load_world("home"), SimulatedClock())
            self.scene, self.start, self.poll, self.halt = (
                getattr(self.inner, n) for n in ("scene", "start", "poll", "halt")
            )

    with Agent(Arm(), clock=SimulatedClock()) as agent:
        session = Session(agent)
        assert [session.line(line).asks for line in ("slice the banana", "never mind", "chill the banana")] == [
            "how",
            None,
            "how",
        ]


def test_a_primitive_of_ones_own_takes_the_place_of_a_household_verb():
    robot = Simulator(load_world("home"), SimulatedClock())
    robot.add(Primitive("nuke", ("thing",), ("heat {thing}",)))
    with Agent(robot) as agent:
        assert Session(agent).line("heat the milk").did == ["nuke(milk)"]


def test_the_household_domain_passes_the_checks_of_any_domain_file():
    assert read_domain(household.FILE, standard.DOMAIN).processes


def test_a_later_step_that_needs_a_lesson_can_be_skipped(chat):
    reply = chat("galley").say("turn on the lamp and juggle the fork", "skip it")
    assert "powered(lamp)" in reply.facts
