"""The robot learns its user's wordings, and asks about only that part of a line which it could not read."""

from contextlib import closing

import pytest

from showtell.agent.cli.main import main
from showtell.task_memory.ownership import Speaker
from showtell.task_memory.store import TaskMemory
from showtell.task_memory.wordings import Wording

FIRST, SECOND = "yeet the red block into the box", "put the red block in the box"
AGAIN = "yeet the blue block into the bin"
BLUE_IN_BIN = ["pick(blue_block)", "put(blue_block, bin)"]


def wordings(robot):
    return robot.agent.internals.memory.all(Wording)


def knowing(robot, *known):
    robot.agent.internals.memory.change("", known)
    return robot


@pytest.fixture
def offering(chat):
    robot = chat()
    reply = robot.say(FIRST, SECOND)
    assert reply.said[-2:] == ["Done.", 'Shall I remember that "yeet X into Y" means "put X in Y"?']
    return robot


def test_a_wording_outlasts_the_program_and_takes_other_things(offering):
    offering.say("yes please")
    offering.restart()
    reply = offering.say("Please yeet the blue block into the bin.")
    assert (reply.did, reply.asks) == (BLUE_IN_BIN, None)


def test_an_amount_is_a_slot_too(chat):
    robot = chat()
    assert robot.say("scooch the red block 5 cm", "never mind", "move the red block 5 cm to the left").asks == "confirm"
    before = robot.say("yes").positions["blue_block"]
    after = robot.say("scooch the blue block two centimetres").positions["blue_block"]
    assert after[1] - before[1] == pytest.approx(0.02)


@pytest.mark.parametrize(
    "line", ["pick up the blue block", "where is the bin?", "undo that", "do that again", "thanks", "continue", "zz qq"]
)
def test_any_other_line_goes_as_if_there_were_no_offer(offering, chat, line):
    reply, usual = offering.say(line), chat().say(SECOND, line)
    assert (reply.said, reply.did, reply.asks) == (usual.said, usual.did, usual.asks)
    offering.say("yes")
    assert wordings(offering) == []


def test_things_that_stand_side_by_side_are_two_slots(chat):
    robot = chat()
    robot.say("blue block bin job", "put the blue block in the bin", "yes")
    assert robot.say("red block box job").did == ["pick(red_block)", "put(red_block, box)"]


def test_an_offer_is_made_only_once(offering):
    assert offering.say("no thanks").asks is None
    assert offering.say(AGAIN, "put the blue block in the bin").asks is None


@pytest.mark.parametrize(
    "lines",
    [
        [FIRST, "put the blue block in the box"],
        [FIRST, "pick up the red block"],
        [FIRST, "where is the bin?", SECOND],
        [FIRST, SECOND, "stop"],
        ["/fail put 9", FIRST, SECOND, "skip it"],
        ["zz qq", SECOND],
        ["is the red block wobbly zz of?", "pick up the red block"],
        ["what the red block of of", "pick up the red block"],
        ["wash the red block of of with", SECOND],
        ["the red block", SECOND],
        ["paint the red block", "never mind", "pick up the red block"],
        ["put the yellow block in the box", SECOND],
        ["put the red blok in the box", SECOND],
        ["put the red blok in the box", "yes"],
        ["yeet not the red block of of into the box", SECOND],
        ["let me teach you how to tidy", FIRST, SECOND, "done", "done"],
    ],
    ids=" / ".join,
)
def test_nothing_is_offered_unless_a_line_was_plainly_restated(chat, lines):
    assert chat().say(*lines).asks is None


def test_a_guess_that_is_confirmed_twice_is_offered(chat):
    robot = chat()
    assert robot.say(FIRST, "yes").asks is None
    assert robot.say(AGAIN, "yes").asks == "confirm"


def test_a_word_that_keeps_being_misheard_is_offered(chat):
    robot = chat()
    robot.say("put the red clock in the box", SECOND, "put the green clock in the box")
    assert robot.say("put the green block in the box").said[-1] == 'Shall I remember that "clock" means "block"?'
    assert robot.say("yes", "put the blue clock in the bin").did == BLUE_IN_BIN
    robot.say("/add clock {kind: clock, on: table}")
    assert robot.say("pick up the clock").did == ["pick(clock)"]


def test_a_word_that_was_corrected_is_offered(chat):
    reply = chat().say("put the red clock in the box", "I meant the red block")
    assert reply.said[-1] == 'Shall I remember that "clock" means "block"?'


@pytest.mark.parametrize("line", ["undo that", "forget the word yeet"])
def test_it_is_undone_and_forgotten(offering, line):
    offering.say("yes", line)
    assert (wordings(offering), offering.say(AGAIN).did) == ([], [])


@pytest.mark.parametrize(
    "lines",
    [
        ["don't yeet the blue block into the bin"],
        ["yeet not the blue block into the bin"],
        ["stop yeet the blue block into the bin"],
        ["never put anything in the bin", AGAIN],
        ["yeet the blue block and open the box into the bin"],
    ],
    ids=" / ".join,
)
def test_it_overrides_no_stop_negation_or_rule(offering, lines):
    assert offering.say("yes", *lines).did == []


def test_a_rule_in_the_persons_own_words_binds_too(chat):
    robot = knowing(chat(), Wording("banish {thing}", "put {thing} in the bin"))
    assert robot.say("banish the blue block").did == BLUE_IN_BIN
    assert robot.say("never banish the red block", "banish the red block").did == []
    assert robot.say("never mind", "put the red block in the bin").did == []


def test_it_cannot_lift_a_rule_or_change_a_line_that_is_understood(chat):
    robot = knowing(chat(), Wording("zorp", "you may touch the red block"), Wording("lift {thing}", "bin {thing}"))
    assert robot.say("never touch the red block", "zorp", "never mind", "pick up the red block").did == []
    assert robot.say("never mind", "lift the blue block").did == ["pick(blue_block)"]


def test_only_the_person_is_offered_one(chat):
    session = chat().session
    assert [session.line(line, speaker=Speaker("agent", False)).asks for line in (FIRST, SECOND)] == ["confirm", None]


def test_they_are_listed_exported_imported_and_forgotten(offering, tmp_path, capsys):
    offering.say("yes")
    known = {*wordings(knowing(offering, Wording("clock", "block", is_word=True)))}
    file, other = str(tmp_path / "own.skills"), str(tmp_path / "other.db")
    assert main(["skills", "export", "-o", file, "--memory", str(offering.memory)]) == 0
    assert main(["skills", "import", file, "--memory", other]) == 0
    with closing(TaskMemory(other)) as memory:
        assert {*memory.everything().values()} == known
    assert main(["skills", "forget", "clock", "-y", "--memory", other]) == 0
    capsys.readouterr()
    assert main(["skills", "list", "--memory", other]) == 0
    assert capsys.readouterr().out == "Wordings\n  yeet {thing} into {thing2}: put {thing} in {thing2}\n"


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("wording: stop = open the box", "a stop"),
        ("word not: now", "a negation"),
        ("wording: yeet {thing} = open the box", "the same"),
        ("wording: {thing} = open {thing}", "words of its own"),
        ("wording: yeet {it} = open {it}", "the slots are"),
        ("wording: yeet it", "WHAT IT MEANS"),
    ],
)
def test_a_file_with_an_unsound_wording_is_refused(tmp_path, capsys, row, cause):
    (file := tmp_path / "own.skills").write_text(f"showtell skills, format 1\n{row}\n")
    assert main(["skills", "import", str(file), "--memory", str(tmp_path / "memory.db")]) == 2
    assert cause in capsys.readouterr().err


def test_only_the_unread_part_of_a_line_is_asked_about(chat):
    robot = chat()
    reply = robot.say("put the blue block of of under with")
    assert (reply.asks, reply.did) == ("what", [])
    assert reply.said == [
        'I understood "put the blue block", but not "of of under with". How else would you say that part?'
    ]
    assert robot.say("in the bin").did == BLUE_IN_BIN


def test_an_unread_step_is_read_back_with_the_rest(chat):
    robot = chat()
    reply = robot.say("put the blue block in the bin of not of 3 with", "pick up the red block")
    assert (reply.asks, reply.did) == ("confirm", [])
    assert robot.say("yes").did == [*BLUE_IN_BIN, "pick(red_block)"]


def test_the_whole_line_may_be_said_again_instead(chat):
    reply = chat().say("put the blue block in the box of not of 3 with", "put the blue block in the bin")
    assert (reply.asks, reply.did) == (None, BLUE_IN_BIN)
