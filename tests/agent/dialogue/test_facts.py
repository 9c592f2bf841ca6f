"""What the person states is stored, told back, replaced and forgotten, and moves nothing."""

import pytest

from showtell.agent.sharing.needs import Dependencies
from showtell.agent.sharing.reading import read
from showtell.agent.sharing.writing import written
from showtell.task_memory.skills import Assertion
from showtell.task_memory.store import TaskMemory

SHED = """
things:
  bench:  {kind: bench, fixed: true}
  rack:   {kind: rack, fixed: true}
  crate:  {kind: crate, fixed: true, container: true}
  trowel: {kind: trowel, on: bench}
  pear:   {kind: pear, on: bench}
"""


def stored(robot):
    return TaskMemory.copy_of(robot.memory).all(Assertion)


@pytest.mark.parametrize(
    "words",
    [
        "trowels go in the crate",
        "the trowel belongs in the crate",
        "the trowel lives in the crate",
        "we keep the trowels in the crate",
        "trowels are kept in the crate",
        "the trowel always goes in the crate",
        "remember that trowels go into the crate",
        "pears go on the rack and trowels in the crate",
        "trowels and forks go in the crate",
    ],
)
def test_where_things_belong_is_stored_and_moves_nothing(chat, words):
    robot = chat(SHED)
    reply = robot.say(words)
    assert reply.understood and not reply.did and not reply.asks
    robot.restart()
    assert "in the crate" in robot.say("where does the trowel go?").said[0]


def test_where_a_particular_thing_goes_is_an_order(chat):
    robot = chat(SHED)
    assert "in(trowel, crate)" in robot.say("the trowel goes in the crate").facts
    assert not stored(robot)


def test_in_a_lesson_it_is_a_step(chat):
    robot = chat(SHED)
    robot.say("let me teach you how to pack up", "trowels go in the crate", "done")
    assert "in(trowel, crate)" in robot.say("pack up").facts
    assert not stored(robot)


def test_a_newer_statement_replaces_one_that_it_contradicts(chat):
    robot = chat(SHED)
    reply = robot.say("trowels go in the crate", "the trowel belongs on the rack")
    assert "had been told" in reply.said[-1] and len(stored(robot)) == 1
    assert robot.say("do trowels go in the crate?").said[0].startswith("No")
    robot.say("trowels don't go on the rack")
    assert "haven't been told" in robot.say("where do trowels go?").said[0]


def test_the_closest_statement_about_a_kind_counts(chat):
    robot = chat(SHED)
    robot.say("pears go on the rack", "fruit goes in the crate")
    assert "rack" in robot.say("where does the pear belong?").said[0]
    assert "crate" in robot.say("where do plums go?").said[0]


@pytest.mark.parametrize("words", ["forget where trowels go", "forget that trowels go in the crate", "undo that"])
def test_a_fact_is_forgotten(chat, words):
    robot = chat(SHED)
    robot.say("pears go on the rack", "trowels go in the crate", words)
    told = robot.say("what have I told you?").said[0]
    assert "pears" in told and "trowel" not in told


def test_facts_are_exported_in_english_and_read_again(chat, tmp_path):
    robot = chat(SHED)
    robot.say("trowels go in the crate", "the pear belongs on the rack", "fruit doesn't go on the bench")
    facts = stored(robot)
    (path := tmp_path / "shed.skills").write_text(text := written(facts, Dependencies(facts)), encoding="utf-8")
    assert "fact: the pear belongs on the rack" in text and "{" not in text
    assert {entry.known for entry in read(path).entries.values()} == set(facts)


@pytest.mark.parametrize(
    ("naming", "answer"),
    [
        ("the trowel is Zoe's", "Zoe's."),
        ("the trowel is Bob's", "Bob's."),
        ("the trowel is mine", "Yours."),
        ("the trowel is called James Bond", "I haven't been told that."),
        ("the trowel is called Brass Monkey", "I haven't been told that."),
    ],
)
def test_only_an_owner_is_told_for_whose(chat, naming, answer):
    robot = chat(SHED)
    assert "Okay" in robot.say(naming).said[0]
    assert robot.say("whose is the trowel?").said == [answer]
