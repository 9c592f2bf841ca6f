"""Each word shapes what is done, or is asked about, or is said to be left aside, before anything moves."""

import pytest

POTTERY = """
things:
  wheel:  {kind: table, fixed: true}
  kiln:   {kind: kiln, fixed: true, container: true}
  tub:    {kind: tub, fixed: true, container: true}
  rack2:  {kind: rack, name: rack 2, fixed: true}
  rack5:  {kind: rack, name: rack 5, fixed: true}
  gong:   {kind: bell, fixed: true}
  fan:    {kind: fan, fixed: true, powered: false}
  red:    {kind: vase, color: red, on: wheel}
  blue:   {kind: vase, color: blue, is: [cracked], on: wheel}
  green:  {kind: vase, color: green, on: wheel}
  tile:   {kind: tile, on: wheel}
  brush:  {kind: brush, on: tile}
  apple:  {kind: apple, on: wheel}
  pear:   {kind: pear, on: wheel}
  pin:    {kind: rolling pin, on: wheel}
  me:     {kind: person, fixed: true}
"""


def puts(reply):
    return sorted(action[4:-1].replace(", ", ">") for action in reply.did if action.startswith("put("))


@pytest.mark.parametrize(
    ("line", "moved"),
    [
        ("put all the vases in the tub except blue", "green>tub red>tub"),
        ("put all the vases in the tub. oh, except the red one", "blue>tub green>tub"),
        ("put the vases in the tub, but keep the red one on the table", "blue>tub green>tub"),
        ("put zero vases in the tub", ""),
        ("put the pear on rack two", "pear>rack2"),
        ("put the pear on rack number five", "pear>rack5"),
        ("put the apple and the pear in the tub and the kiln respectively", "apple>tub pear>kiln"),
        ("put the apple in the tub, then the pear", "apple>tub pear>tub"),
        ("put the apple and the pear in the tub and the kiln", "apple>tub pear>kiln"),
        ("for each vase except the red one, put it in the tub", "blue>tub green>tub"),
        ("take each vase except the red one and put it in the tub", "blue>tub green>tub"),
        ("put the ripe pear in the tub", "pear>tub"),
        ("put the vases in the tub except the red one, put that in the kiln", "blue>tub green>tub red>kiln"),
        ("put each fruit on a different rack", "apple>rack2 pear>rack5"),
        ("put the apple at the back of the kiln", "apple>kiln"),
        ("put the vases in the tub, but don't put the red one in", "blue>tub green>tub"),
        ("put the vases in the tub if they are cracked", "blue>tub"),
        ("for each vase, if it is cracked put it in the tub, else put it in the kiln", "blue>tub green>kiln red>kiln"),
    ],
)
def test_the_words_choose_what_moves(chat, line, moved):
    reply = chat(POTTERY).say(line)
    assert (puts(reply), reply.asks) == (moved.split(), None)


@pytest.mark.parametrize("things", ["a few vases", "some vases", "all but one of the vases", "all the vases but one"])
def test_a_count_that_names_no_things(chat, things):
    assert len(puts(chat(POTTERY).say(f"put {things} in the tub"))) == 2


@pytest.mark.parametrize(
    ("line", "answer", "moved"),
    [
        ("put both vases in the tub", "the red one and the green one", "green>tub red>tub"),
        ("put the two vases in the tub", "not the red one", "blue>tub green>tub"),
        ("put the vases in the tub except the yellow one", "the green one", "blue>tub red>tub"),
        ("put the vases in the tub except the yellow one", "go on", "blue>tub green>tub red>tub"),
        ("put the apple in the kiln, then put the pear in the tub upside down", "yes", "apple>kiln pear>tub"),
        ("put the pear in the tub regularly", "no", ""),
        ("put the tile with the brush on it in the kiln", "no", ""),
        ("turn on the fan for a bit", "no", ""),
        ("put the tile with the brush on it in the kiln", "yes", "brush>wheel tile>kiln"),
        ("move the pear from the kiln to the tub", "yes", "pear>tub"),
        ("put each vase on a different rack", "give up", ""),
        ("make sure both vases are in the tub", "not the red one", "blue>tub green>tub"),
        ("make sure the vases except the pink one are in the tub", "the red one", "blue>tub green>tub"),
        ("for each vase except the pink one, put it in the tub", "the red one", "blue>tub green>tub"),
        ("put everything on the tile where it belongs", "never mind", ""),
        ("put the vases in the tub except the pink one and the red one", "go on", "blue>tub green>tub"),
        ("put the rolling pear in the tub", "give up", ""),
        ("put the pear back", "in the tub", "pear>tub"),
    ],
)
def test_words_that_would_be_lost_are_asked_about_first(chat, line, answer, moved):
    robot = chat(POTTERY)
    asked = robot.say(line)
    assert asked.asks
    assert not asked.did
    reply = robot.say(answer)
    assert (puts(reply), reply.asks) == (moved.split(), None)


@pytest.mark.parametrize("words", ["gently", "within two minutes", "to tidy up"])
def test_what_leaves_the_outcome_alone_is_said_once_and_not_asked(chat, words):
    reply = chat(POTTERY).say(f"put the vases in the tub {words}")
    assert (" ".join(reply.said).count(words), len(puts(reply)), reply.asks) == (1, 3, None)


def test_a_quality_that_cannot_be_seen_is_owned_up_to(chat):
    assert '"ripe"' in chat(POTTERY).say("put the ripe pear in the tub").said[0]


def test_each_thing_gets_all_the_steps_before_the_next(chat):
    reply = chat(POTTERY).say("for each vase, put it in the kiln, ring the bell and put it in the tub")
    assert [action[:3] for action in reply.did if not action.startswith("pick")] == ["put", "pre", "put"] * 3


@pytest.mark.parametrize(
    "line", ["ring the bell for every vase", "pick up each vase, ring the bell and put it in the tub"]
)
def test_a_step_may_be_for_each_thing_without_saying_so_first(chat, line):
    assert chat(POTTERY).say(line).did.count("press(gong)") == 3


def test_a_thing_of_the_robots_choice_is_not_used_twice(chat):
    reply = chat(POTTERY).say("for each rack, put a vase on it")
    assert len({each.partition(">")[0] for each in puts(reply)}) == 2


def test_a_count_before_the_noun_of_a_skill_repeats_it(chat):
    assert chat(POTTERY).say("to give a warning, ring the bell", "give two warnings").did == ["press(gong)"] * 2


def test_a_count_given_to_a_skill_is_kept(chat):
    reply = chat(POTTERY).say(
        "to pack a kiln with some vases, put the vases in the kiln", "pack the tub with two vases"
    )
    assert [each.partition(">")[2] for each in puts(reply)] == ["tub", "tub"]


def test_a_skill_does_not_swap_the_thing_asked_for_with_its_example(chat):
    robot = chat(POTTERY)
    assert not robot.say("to offer a fruit, give me the apple", "offer the pear").did
    assert puts(robot.say("yes")) == ["pear>me"]


@pytest.mark.parametrize(("time", "seconds"), [("1 200 seconds", 1200), ("3 minutes, 20 seconds", 200)])
def test_a_time_with_a_space_or_a_comma_is_one_time(chat, time, seconds):
    robot = chat(POTTERY)
    assert "powered(fan)" in robot.say("/clock manual", f"turn on the fan for {time}", f"/wait {seconds - 5}").facts
    assert "powered(fan)" not in robot.say("/wait 15").facts


def test_a_delay_after_a_comma_is_no_part_of_the_time_before_it(chat):
    robot = chat(POTTERY)
    assert not robot.say("/clock manual", "turn on the fan for an hour, 10 minutes from now").did
    assert "powered(fan)" in robot.say("/wait 620").facts


def test_a_word_that_sounds_like_a_number_is_offered_as_one(chat):
    assert chat(POTTERY).say("ring the bell to times", "yes").did == ["press(gong)"] * 2
