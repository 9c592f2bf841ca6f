"""Scooping, stirring, throwing away and working the television, in the built-in simulator."""

import pytest

from tests.chores import play

CHORES = [
    ("throw the wrapper away", "in(wrapper, bin)"),
    ("discard the wrapper", "in(wrapper, bin)"),
    ("scoop some ice cream into the bowl", "contains(bowl, ice cream); on(tub, table)"),
    ("put a scoop of ice cream in the mug", "contains(mug, ice cream); on(tub, table)"),
    ("fill the bowl with ice cream", "contains(bowl, ice cream); on(tub, table)"),
    ("scoop the ice cream into the bowl | drizzle syrup over the ice cream", "contains(bowl, syrup)"),
    ("pour the cereal into the bowl | add some syrup", "contains(bowl, cereal); contains(bowl, syrup)"),
    ("add syrup to the cocoa", "contains(mug, syrup); -in(syrup, mug)"),
    ("add some syrup | ?what", "-contains(mug, syrup)"),
    ("stir the cocoa", "stirred(mug)"),
    ("empty the contents of the mug into the sink", "-contains(mug, cocoa); -in(mug, sink)"),
    ("put the bun in the bowl | put the contents of the bowl on the plate", "on(bun, plate); on(bowl, table)"),
    ("serve the bun on the plate", "on(bun, plate)"),
    ("serve the bun | ?how", "on(bun, table)"),
    ("put the bun in the microwave | heat for a minute", "hot(bun); -powered(oven)"),
    ("put the mug under the tap", "in(mug, sink)"),
    ("turn the tv to channel 4", "channel(telly)=4; powered(telly)"),
    ("switch to channel 9", "channel(telly)=9"),
    ("change the channel", "channel(telly)=3"),
    ("turn up the volume", "loudness(telly)=6"),
    ("turn the tv down", "loudness(telly)=4"),
    ("hook the dvd player up to the tv", "connected to(deck, telly)"),
    ("play the dvd", "in(disc, deck); powered(deck)"),
    ("shake the syrup | ?how", "on(syrup, table)"),
    ("play a song | ?how", "on(disc, sofa)"),
    ("toggle the tv", "powered(telly)"),
    ("toggle the tv | toggle the tv", "-powered(telly)"),
]


@pytest.mark.parametrize(("lines", "facts"), CHORES, ids=[lines for lines, _ in CHORES])
def test_a_chore_ends_as_it_was_asked(chat, lines, facts):
    play(chat("den"), lines, facts)


def test_each_scoop_is_made(chat):
    assert chat("den").say("put two scoops of ice cream in the bowl").did.count("scoop(tub, bowl)") == 2


def test_a_drink_that_is_nowhere_is_named(chat):
    reply = chat("den").say("fill the bowl with milk")
    assert (reply.asks, reply.did) == ("help", []) and "don't see any milk" in reply.said[-1]


def test_with_no_bin_discarding_is_to_be_taught(chat):
    assert chat("den").say("/remove bin", "discard the wrapper").asks == "how"


def test_a_number_after_to_is_no_time_of_day(chat):
    reply = chat("den").say("stir the cocoa to 3")
    assert reply.did.count("stir(mug)") <= 1 and reply.state != "running"


def test_a_skill_that_fits_only_in_part_leaves_the_household_verb_for_other_things(chat):
    robot = chat("den")
    robot.say("to wash a plate with a spoon, put the spoon on the plate")
    assert "clean(mug)" in robot.say("wash the mug").facts
    assert robot.say("wash the plate").asks == "what"
