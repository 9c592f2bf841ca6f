"""A skill's read-back is English that teaches the same skill again, and its export is English that imports as it."""

import os
from dataclasses import replace

from hypothesis import HealthCheck, assume, given, settings
from hypothesis import strategies as st

from showtell import Agent, Session, SimulatedClock, Simulator, load_world
from showtell.agent.sharing.needs import Dependencies
from showtell.agent.sharing.reading import read
from showtell.agent.sharing.writing import written
from showtell.grammar.frames import Description, Pronoun
from showtell.grammar.parser import MOST_WORDS, Parser
from showtell.grammar.walking import rewritten
from showtell.task_memory.retelling import lesson
from showtell.task_memory.skills import key

PARSER = Parser()
HOME = load_world("home")
KNOWN = ("to celebrate, ring the bell", "to shelve something, put it on the shelf", "a beaker is a cup")
EXAMPLES = settings(
    max_examples=int(os.environ.get("SHOWTELL_EXAMPLES", "100")),
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=list(HealthCheck),
)
one_of = st.sampled_from


def said(template, *fillers):
    return st.builds(template.format, *fillers)


def lessons(task, parameters):
    """The lines of a lesson, as a person might give it. They are not made by the code that is under test."""
    things = one_of(
        [
            *parameters * 4,
            *("the key", "the banana", "the red cup", "the milk", "a cup", "the bowl on the table", "the beaker"),
            *("all the cups", "two cups", "the dirty bowl", "the key and the banana", "everything on the table"),
        ]
    )
    one_thing = one_of([*parameters * 3, "the key", "the banana", "the red cup"])
    places = one_of(["in the sink", "on the shelf", "in the bin", "on the counter", "in the fridge", "near the kettle"])
    doors, switches = one_of(["the fridge", "the cupboard"]), one_of(["the lamp", "the radio", "the kettle"])
    rooms = one_of(["the kitchen", "the hall", "the living room"])
    states = st.one_of(
        said("{} is {}", one_thing, places),
        said("{} is {}", doors, one_of(["open", "closed"])),
        said("{} is {}", switches, one_of(["on", "off"])),
    )
    facts = st.one_of(
        states,
        said("{} is not {}", one_thing, places),
        said("{} is {}", one_thing, one_of(["dirty", "red", "cold"])),
        said("there is {} {}", one_of(["a cup", "nothing", "no key"]), places),
        said("{} {}", one_of(["you are holding", "I have"]), one_thing),
        said("{} weighs {} than {}", one_thing, one_of(["more", "less"]), one_of(["200 grams", "1.5 kilos"])),
    )
    conditions = facts | said("{} {} {}", facts, one_of(["and", "or"]), facts)
    actions = st.one_of(
        said("put {} {}", things, places),
        said("{} {}", one_of(["pick up", "bring me", "shelve", "find"]), things),
        said("{} {}", one_of(["open", "close"]), doors),
        said("turn {} {}", one_of(["on", "off"]), switches),
        said("go to {}", rooms),
        one_of(["celebrate", "come here", "ring the bell", 'say "all done"', 'say "Mind the step, please!"']),
    )
    steps = st.one_of(
        actions,
        actions,
        said("make sure {}", states),
        said("{} {}, {}", one_of(["if", "if", "when"]), conditions, actions),
        said("if {}, {}, otherwise {}", conditions, actions, actions),
        said("if {}, {} and then {}", facts, actions, actions),
        said("if {} is on, turn it off", switches),
        said("{} {}", actions, one_of(["twice", "three times", "for two minutes"])),
        said("{} {} {}", actions, one_of(["until", "while"]), facts),
        said("wait {}", one_of(["for 30 seconds", "for a minute"]) | said("until {}", conditions)),
        said("{}, or else {}", actions, actions),
        said("{} and {}, in any order", actions, actions),
    )
    with_pronouns = st.one_of(
        st.tuples(said("pick up {}", one_thing | st.just("a cup")), said("put it {}", places)),
        st.tuples(said("open {}", doors), said("pick up {}", one_thing), st.just("close it")),
        st.tuples(said("put {} on the counter", one_thing), said("put {} there", one_thing)),
        st.tuples(st.just("find all the cups"), said("put them {}", places)),
    )
    body = st.lists(one_of([st.tuples(steps)] * 4 + [with_pronouns]).flatmap(lambda some: some), min_size=1, max_size=4)
    goal = st.lists(said("you are done when {}", conditions), max_size=1)
    return st.builds(
        lambda body, goal: [f"let me teach you how to {task}", *sum(body, ()), *goal, "done"],
        body,
        goal,
    )


LESSONS = st.one_of(
    lessons("tidy up", []),
    lessons("make breakfast", []),
    lessons("deliver a book", ["the book"]),
    lessons("process the green cup", ["the green cup"]),
    lessons("sort something", ["the thing"]),
    lessons("swap a book with the juice", ["the book", "the juice"]),
)


class Pupil:
    def __init__(self, lines):
        self.agent = Agent(Simulator(HOME, SimulatedClock()), _parser=PARSER)
        self.session = Session(self.agent)
        self.replies = [self.session.line(line) for line in (*KNOWN, *lines)]
        self.skills = self.agent.internals.skills[2:]

    def learned_one_skill(self):
        """With no doubt on the way, and nothing moved."""
        smooth = all(reply.understood and reply.asks in (None, "how") and not reply.did for reply in self.replies)
        return smooth and self.replies[-1].asks is None and len(self.skills) == 1


def meaning(skill):
    """ "Close it", of the fridge, is the same step as "close the fridge"."""

    def named(part):
        if not isinstance(part, Pronoun) or part.refers is None:
            return None
        thing = rewritten(part.refers, named)
        return replace(thing, limit="the") if isinstance(thing, Description) and thing.limit == "any" else thing

    return rewritten(skill, named)


def taught(lines):
    pupil = Pupil(lines)
    assume(pupil.learned_one_skill())
    return pupil


def assert_teaches(lines, skill):
    again = Pupil(lines)
    assert again.learned_one_skill(), (lines, [reply.said for reply in again.replies[len(KNOWN) :]])
    assert meaning(again.skills[0]) == meaning(skill), (lines, lesson(again.skills[0]))


@EXAMPLES
@given(LESSONS)
def test_the_lines_of_show_the_robots_own_answer_and_an_export_each_give_the_same_skill(tmp_path_factory, lines):
    pupil = taught(lines)
    (skill,) = pupil.skills
    assert_teaches(lesson(skill), skill)

    known = pupil.agent.internals.memory.everything()
    path = tmp_path_factory.getbasetemp() / "generated.skills"
    path.write_text(written(known.values(), Dependencies(known.values())), encoding="utf-8")
    assert {key(entry.known): entry.known for entry in read(path).entries.values()} == known

    (answer,) = pupil.session.line(lines[0].replace("let me teach you how to", "how do you")).said
    if len(answer.split()) <= MOST_WORDS:
        assert_teaches([answer], skill)


def test_a_shown_skill_is_taught_again_by_its_lines_and_by_the_robots_answer(chat):
    robot = chat("blocks")
    robot.say("let me show you how to arrange a red block", "/move red_block on blue_block")
    robot.say("/move green_block to 0.5 0.2 0.02", "done")
    (shown,) = robot.agent.internals.skills
    for lines in (lesson(shown), robot.say("how do you arrange a red block?").said):
        pupil = chat("blocks")
        pupil.say(*lines)
        assert pupil.agent.internals.skills == [replace(shown, evidence=())]


def test_what_is_said_after_coming_here_is_read_back_as_it_was_taught(chat):
    reply = chat("home").say('to greet, come here and say "hi"', "how do you greet?")
    assert reply.said[-1].endswith('come here; then say "hi".')


def test_steps_told_one_by_one_give_the_same_skill_as_in_one_line():
    steps = ["go to the kitchen", "pick up a cup", "put it in the sink"]
    (skill,) = Pupil(["let me teach you how to tidy up", *steps, "done"]).skills
    assert_teaches([f"to tidy up, {', then '.join(steps)}"], skill)
