"""What `grammar.english` words, the parser reads back as the same frame, and as its first reading."""

from dataclasses import replace

from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from showtell.grammar import english
from showtell.grammar.frames import (
    Achieve,
    AllOf,
    And,
    AnyOf,
    Description,
    Expected,
    Group,
    Holds,
    If,
    InRange,
    Later,
    Negated,
    Not,
    Or,
    Pronoun,
    Repeat,
    Role,
    Spot,
    Task,
    Words,
)
from showtell.grammar.parser import MOST_WORDS, Parser
from showtell.grammar.walking import rewritten

PARSER = Parser()
ME, YOU = Pronoun("me"), Pronoun("you")
one_of = st.sampled_from


def several(items):
    return st.lists(items, min_size=2, max_size=3, unique=True).map(tuple)


adjectives = one_of([(), (), ("red",), ("small", "blue"), ("empty",), ("biggest",), ("my",), ("not green",)])
simple = st.builds(Description, one_of(["cup", "block", "book", "apple", "knife", "tea towel"]), adjectives)
places = st.builds(Description, one_of(["table", "shelf", "box", "sink", "coffee table"]))
located = st.builds(Role, one_of(["on", "in", "near", "behind", "not in"]), places)
things = st.builds(
    replace,
    simple,
    limit=one_of(["the", "the", "any", "all", 2]),
    relations=st.lists(located, max_size=2, unique=True).map(tuple),
) | one_of([Description("thing", limit="all"), Description("thing", limit="any")])
objects = things | simple | st.builds(Group, one_of(["and", "or"]), several(simple))
metres = one_of([0.0, 0.02, -0.15, 0.125, 1.5])
offsets = st.tuples(metres, metres, metres)
spots = st.builds(Spot, places, offsets, st.booleans()) | st.builds(Spot, st.none(), offsets)
targets = places | st.builds(replace, places, relations=st.tuples(located))

bounds = one_of([(0.05, 0.1), (None, 0.2), (0.015, None), (0.5, 2.0)])
measured = st.one_of(
    st.tuples(st.just("weight"), st.tuples(simple)),
    st.tuples(one_of(["distance", "horizontal distance", "height"]), st.tuples(simple | st.just(YOU), places | spots)),
    st.just(("opening", ())),
)
ranges = st.builds(lambda feature, between: InRange(*feature, *between), measured, bounds)
facts = st.one_of(
    st.builds(Holds, one_of(["in", "on", "near"]), st.tuples(things, places)),
    st.builds(Holds, one_of(["open", "empty", "red"]), st.tuples(places)),
    st.builds(Holds, one_of(["on", "off"]), st.just((Description("lamp"),))),
    st.builds(Holds, st.just("holding"), st.tuples(st.just(YOU), simple)),
    st.builds(Holds, st.just("has"), st.tuples(st.just(ME), simple)),
    st.builds(Holds, st.just("contains"), st.tuples(places, simple)),
    st.builds(Holds, st.just("exists"), st.tuples(st.builds(replace, simple, limit=st.just("any")))),
    ranges,
)


def joined(kind, members):
    return st.builds(kind, several(members.filter(lambda member: not isinstance(member, kind))))


conditions = st.recursive(
    facts | st.builds(Negated, facts), lambda inner: joined(AllOf, inner) | joined(AnyOf, inner), max_leaves=3
)
manner = one_of([(), (), ("slowly",)])
tasks = st.one_of(
    st.builds(Task, one_of(["pick up", "open", "turn off", "wash", "put away"]), objects, st.just(()), manner),
    st.builds(
        Task, one_of(["put", "move"]), objects, st.tuples(st.builds(Role, one_of(["in", "on"]), targets)), manner
    ),
    st.builds(Task, st.just("put"), simple, st.tuples(st.builds(Role, st.just("at"), spots))),
    st.builds(Task, one_of(["bring", "give"]), objects, st.just((Role("to", ME),))),
    st.builds(Task, st.just("go"), st.none(), st.tuples(st.builds(Role, st.just("to"), targets))),
    st.builds(Task, st.just("say"), st.builds(Words, one_of(["Hello", "stop, and then go!", "it's done"]))),
    one_of([Task("tidy up"), Task("celebrate")]),
)
seconds = one_of([1, 2.5, 30, 60, 600, 7200])
expected = st.lists(st.builds(Expected, one_of(["before", "holding", "after"]), ranges), max_size=2).map(tuple)
steps = st.one_of(
    tasks,
    tasks,
    st.builds(Achieve, conditions),
    st.builds(Achieve, facts, expected),
    st.builds(Not, tasks, st.booleans()),
    st.builds(Repeat, st.just(Task("wait")), seconds=seconds),
    st.builds(Repeat, st.just(Task("wait")), until=conditions),
)


def compound(inner):
    def listed(kind):
        return several(inner.filter(lambda step: not isinstance(step, kind)))

    body = inner.filter(lambda step: not isinstance(step, Not))
    return st.one_of(
        st.builds(And, listed(And), st.booleans()),
        st.builds(Or, listed(Or)),
        st.builds(If, one_of(["if", "when", "whenever"]), conditions, inner),
        st.builds(If, st.just("if"), conditions, inner, inner),
        st.builds(Later, inner, seconds),
        st.builds(Repeat, body),
        st.builds(Repeat, body, times=one_of([2, 3, 25])),
        st.builds(Repeat, body, seconds=seconds),
        st.builds(Repeat, body, every=seconds, until=st.none() | conditions),
        st.builds(Repeat, body, while_=conditions),
    )


commands = st.recursive(steps, compound, max_leaves=4)


def read_back(text):
    readings = PARSER.parse(text).readings
    return (
        rewritten(readings[0].frame, lambda part: Pronoun(part.word) if isinstance(part, Pronoun) else None)
        if readings
        else None
    )


@settings(max_examples=300, deadline=None, derandomize=True, database=None, suppress_health_check=list(HealthCheck))
@given(commands)
def test_a_command_reads_back_as_itself(command):
    text = english.command(command)
    assume(len(text.split()) <= MOST_WORDS // 2)
    assert read_back(text) == command, text
