"""Frames are worded as a person would say them."""

import pytest

from showtell.grammar import english
from showtell.grammar.frames import (
    Achieve,
    AllOf,
    And,
    AnyOf,
    Description,
    Group,
    Holds,
    If,
    InRange,
    Later,
    Negated,
    Not,
    Or,
    Pronoun,
    Ref,
    Repeat,
    Role,
    Slot,
    Spot,
    Task,
    Words,
)

CUP, SINK, TABLE, LAMP = map(Description, ("cup", "sink", "table", "lamp"))
ME, YOU, IT = map(Pronoun, ("me", "you", "it"))
CUP_ON_TABLE = Description("cup", relations=(Role("on", TABLE),))
PUT = Task("put", CUP, (Role("in", SINK),))
RING = Task("ring", Description("bell"))
LIT = Holds("on", (LAMP,))


@pytest.mark.parametrize(
    ("frame", "text"),
    [
        (Description("apple", limit="any"), "an apple"),
        (Description("water", limit="any"), "some water"),
        (Description("knife", ("sharp",), 2), "two sharp knives"),
        (Description("box", limit="all"), "all the boxes"),
        (Description("thing", ("red",), "any"), "something red"),
        (Description("thing", limit="all", relations=(Role("except", CUP),)), "everything except the cup"),
        (Description("mug", ("zoe's", "blue")), "Zoe's blue mug"),
        (Description("mug", ("my",), "any"), "any of my mugs"),
        (Description("block", ("other",), "any"), "another block"),
        (Description("block", ("not red",), "all"), "all the blocks that are not red"),
        (Description("Bob"), "Bob"),
        (CUP_ON_TABLE, "the cup on the table"),
        (Group("or", (CUP, LAMP, TABLE)), "the cup, the lamp or the table"),
        (Spot(CUP, (0, 0.1, 0)), "the spot 10 centimetres to the left of the cup"),
    ],
)
def test_things(frame, text):
    assert english.term(frame) == text


@pytest.mark.parametrize(
    ("frame", "text"),
    [
        (LIT, "the lamp is on"),
        (Negated(Holds("in", (CUP, SINK))), "the cup is not in the sink"),
        (Holds("has", (ME, CUP)), "I have the cup"),
        (Negated(Holds("contains", (SINK, CUP))), "the sink does not contain the cup"),
        (Holds("holding", (YOU, CUP)), "you are holding the cup"),
        (Negated(Holds("exists", (Description("cup", limit="any"),))), "there is no cup"),
        (Negated(Holds("in", (Description("thing", limit="any"), SINK))), "nothing is in the sink"),
        (Holds("clean", (Description("cup", limit="all"),)), "all the cups are clean"),
        (InRange("weight", (CUP,), 0.1, 0.25), "the cup weighs between 100 and 250 grams"),
        (InRange("distance", (CUP, LAMP), None, 0.2), "the cup is within 20 centimetres of the lamp"),
        (InRange("opening", (), 0.01, None), "the gripper is open at least 1 centimetre"),
        (AllOf((LIT, AnyOf((LIT, LIT)))), "the lamp is on and (the lamp is on or the lamp is on)"),
    ],
)
def test_conditions(frame, text):
    assert english.condition(frame) == text


@pytest.mark.parametrize(
    ("frame", "text"),
    [
        (Task("pick up", IT), "pick it up"),
        (Task("come", roles=(Role("to", Pronoun("here")),)), "come here"),
        (Task("say", Words("All done!")), 'say "All done!"'),
        (Task("put", CUP_ON_TABLE, (Role("in", SINK),)), "put the cup that is on the table in the sink"),
        (And((PUT, Repeat(RING, times=2))), "put the cup in the sink, then ring the bell twice"),
        (Repeat(And((PUT, RING)), times=3), "(put the cup in the sink, then ring the bell) three times"),
        (And((PUT, RING), ordered=False), "put the cup in the sink and ring the bell, in any order"),
        (Or((PUT, RING)), "put the cup in the sink, or else ring the bell"),
        (If("if", LIT, RING, PUT), "if the lamp is on, ring the bell, otherwise put the cup in the sink"),
        (Repeat(Task("wait"), seconds=90), "wait for 90 seconds"),
        (Repeat(RING, every=60), "ring the bell every minute"),
        (Later(RING, 600), "in ten minutes, ring the bell"),
        (Not(RING, lasting=True), "never ring the bell"),
        (Not(Task("drop", Description("thing", limit="any"))), "don't drop anything"),
        (Achieve(LIT), "make sure the lamp is on"),
    ],
)
def test_commands(frame, text):
    assert english.command(frame) == text


def test_the_robot_speaks_from_its_own_side():
    bring = Task("bring", Description("mug", ("my",)), (Role("to", ME),))
    assert english.command(bring) == "bring me my mug"
    assert english.doing(bring, as_robot=True) == "bringing you your mug"
    assert english.condition(Holds("holding", (YOU, CUP)), as_robot=True) == "I am holding the cup"


def test_things_in_the_scene_are_named_by_the_caller():
    assert english.doing(Task("pick up", Ref("b1")), lambda _: "the red block") == "picking up the red block"


def test_a_named_thing_agrees_with_its_verb():
    clean = Holds("clean", (Slot("object"),))
    assert english.condition(clean, lambda _: "the red blocks") == "the red blocks are clean"
    assert english.condition(clean, lambda _: "the box of blocks") == "the box of blocks is clean"


def test_a_short_lesson_is_one_sentence():
    task = Task("put away", Description("book", limit="any"))
    body = And((Task("put", Slot("object"), (Role("on", Description("shelf")),)),))
    assert english.lesson(task, body) == ["To put away a book, put it on the shelf."]


def test_a_lesson_with_a_goal_has_a_line_for_each_step():
    task = Task("wash", Description("cup", limit="any"))
    body = And((RING, Task("put", Slot("object"), (Role("in", SINK),))))
    assert english.lesson(task, body, Holds("clean", (Slot("object"),))) == [
        "Let me teach you how to wash a cup.",
        "Ring the bell.",
        "Put the cup in the sink.",
        "You are done when the cup is clean.",
        "Done.",
    ]
