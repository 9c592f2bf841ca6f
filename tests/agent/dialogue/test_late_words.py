"""Words that come after an order, or in an earlier line, narrow it or are asked about."""

import pytest

STORE = """
things:
  me: {kind: person, fixed: true}
  ida: {kind: person, name: Ida, fixed: true}
  bench: {kind: bench, fixed: true}
  shelf: {kind: shelf, fixed: true}
  tub: {kind: tub, fixed: true, container: true}
  crate: {kind: crate, fixed: true, container: true}
  bay: {kind: bay, name: bay two, fixed: true, container: true}
  upper: {kind: hatch, name: top hatch, fixed: true, open: true}
  lower: {kind: hatch, name: bottom hatch, fixed: true, open: false}
  gong: {kind: gong, fixed: true}
  red: {kind: vase, color: red, is: [cracked], on: bench}
  blue: {kind: vase, color: blue, on: bench}
  green: {kind: vase, color: green, on: bench}
  nut: {kind: nut, in: crate}
  bolt: {kind: bolt, in: crate}
  rope: {kind: rope, in: bay}
"""


@pytest.fixture
def store(chat):
    return chat(STORE)


def deeds(reply):
    return " ".join(sorted(each.replace(", ", ">") for each in reply.did if not each.startswith("pick")))


@pytest.mark.parametrize(
    ("line", "done"),
    [
        ("put the vases in the tub, but only the red one", "put(red>tub)"),
        ("put two vases in the tub, neither of them cracked", "put(blue>tub) put(green>tub)"),
        ("put the vases in the tub without the red one", "put(blue>tub) put(green>tub)"),
        ("empty the crate into the tub except the nut", "put(bolt>tub)"),
        ("empty the crate into the tub but leave the nut", "put(bolt>tub)"),
        ("put everything in the crate on the shelf, but no nuts", "put(bolt>shelf)"),
        (
            "put the vases in the tub and ring the gong, but not the red vase",
            "press(gong) put(blue>tub) put(green>tub)",
        ),
        ("give me everything in the crate and everything in the bay", "put(bolt>me) put(nut>me) put(rope>me)"),
        ("put nothing but the nut in the tub", "put(nut>tub)"),
        ("put the nut on the shelf, I beg your pardon, on the bench", "put(nut>bench)"),
        ("put up to five vases in the tub", "put(blue>tub) put(green>tub) put(red>tub)"),
        ("put the red vase anywhere but the bench", "put(red>shelf)"),
        ("take each vase in turn, and if it is cracked put it in the tub", "put(red>tub)"),
        ("if the top hatch is open close it, and if it is closed open it", "close(upper)"),
        ("if the tub is not empty ring the gong, if it is put the nut in it", "put(nut>tub)"),
        ("if there is no nut in the tub, put one there", "put(nut>tub)"),
        ("wait up to five seconds for the bottom hatch to open and then ring the gong", "press(gong)"),
        ("ring the gong even if the top hatch is closed", "press(gong)"),
        ("shut the top hatch, open the bottom one", "close(upper) open(lower)"),
        ("put the nut in bay 2", "put(nut>bay)"),
    ],
)
def test_all_of_the_line_shapes_what_is_done(store, line, done):
    assert deeds(store.say(line)) == done


@pytest.mark.parametrize(
    ("line", "puts"),
    [
        ("put three vases in the tub, actually make that two", 2),
        ("put vases in the tub until there is just one left on the bench", 2),
        ("put the vases in the tub but keep one back", 2),
        ("give each of us a vase", 2),
        ("put vases in the tub until it has two", 2),
        ("make sure there is no more than one vase on the bench", 2),
        ("ring the gong ten seconds after you close the top hatch", 2),
        ("wait ten seconds, or until the bottom hatch opens, then ring the gong", 1),
        ("put two of the three vases in the tub", 2),
        ("put all three vases in the tub except one", 2),
        ("put one vase each in the tub and the crate", 2),
        ("put three vases in the tub I mean one", 1),
    ],
)
def test_a_late_count_is_the_count(store, line, puts):
    assert len(deeds(store.say(line)).split()) == puts


@pytest.mark.parametrize(
    "line",
    [
        "give me a vase, it can't be the red one",
        "put the vases in the tub, I only need two",
        "put everything in the crate in the tub, I still need the bolt",
        "put the rope in the tub coiled up",
        "put the rope on the shelf inside out",
        "leave the bottom hatch slightly open",
        "put the nut somewhere",
        "no sugar, give me the nut",
        "give me yesterday's rope",
    ],
)
def test_words_that_may_matter_and_shape_nothing_are_asked_about(store, line):
    reply = store.say(line)
    assert reply.asks
    assert reply.did == []


@pytest.mark.parametrize(("line", "answer"), [("both hatches shut?", "No,"), ("the top hatch is open?", "Yes,")])
def test_a_question_mark_makes_a_question(store, line, answer):
    reply = store.say(line)
    assert (reply.did, reply.said[0][: len(answer)]) == ([], answer)


@pytest.mark.parametrize(
    "rule",
    ["never empty the crate", "the nut is only for Ida", "that crate is never to be meddled with by the likes of you"],
)
def test_a_line_that_gave_no_rule_makes_it_ask_once(store, rule):
    assert store.say(rule, "ring the gong").did == ["press(gong)"]
    assert store.say("put the nut from the crate in the tub").asks == "confirm"
    assert deeds(store.say("yes")) == "put(nut>tub)"
    assert deeds(store.say("put the nut in the crate")) == "put(nut>crate)"


@pytest.mark.parametrize("line", ["give me the nut", "take her the nut"])
def test_anyone_is_everyone(store, line):
    assert store.say("where is Ida?", "never give anyone the nut", line).did == []


@pytest.mark.parametrize(
    ("line", "done"),
    [
        ("give me everything in the crate without the nut", "put(bolt>me)"),
        ("give me two vases, no cracked ones", "put(blue>me) put(green>me)"),
        (
            "give Ida the vases and then close the top hatch, except the red vase",
            "close(upper) put(blue>ida) put(green>ida)",
        ),
        ("open the bottom hatch, I mean close it", ""),
        ("put the rope in the container with nothing in it", "put(rope>tub)"),
        ("ring the gong twice with three seconds in between", "press(gong) press(gong)"),
        ("put anything that is in the crate in the tub", "put(bolt>tub) put(nut>tub)"),
        ("put any vases that are not cracked in the tub", "put(blue>tub) put(green>tub)"),
        ("put the contents of the crate in the tub", "put(bolt>tub) put(nut>tub)"),
        (
            "put the vases in the tub, except the red one, which goes in the bay",
            "put(blue>tub) put(green>tub) put(red>bay)",
        ),
        ("not only ring the gong but also close the top hatch", "close(upper) press(gong)"),
        ("if the top hatch is open but the bottom hatch isn't, ring the gong", "press(gong)"),
        ("for each hatch, close it if it is open and open it if it is closed", "close(upper) open(lower)"),
        ("put the nut in each container except the crate and the bay", "put(nut>tub)"),
    ],
)
def test_a_late_word_goes_to_the_thing_that_it_is_about(store, line, done):
    reply = store.say(line)
    assert (deeds(reply), reply.asks) == (done, None)


@pytest.mark.parametrize(
    "line", ["put the nut in the tub, not tub, crate", "for what earthly reason did you ring the gong?"]
)
def test_what_the_bare_words_speak_against_is_not_done(store, line):
    assert store.say(line).did == []


def test_a_rule_about_a_fixture_that_is_not_there_is_not_promised(store):
    assert "can't promise" in store.say("never put anything in the tub that is made of gold").said[0]


def test_a_standing_order_says_when_it_takes_back_a_command(store):
    reply = store.say("never leave the bottom hatch open", "open the bottom hatch")
    assert "I closed the bottom hatch again" in " ".join(reply.said)
