import re
import shutil
import subprocess
import xml.etree.ElementTree as ET

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st

from showtell import Simulator
from showtell.agent.agent import Agent
from showtell.agent.behaviour.export import FORMATS, export
from showtell.agent.behaviour.export.library import printable
from showtell.agent.robots.protocol import SimulatedClock
from showtell.agent.robots.simulator.directions import direct
from showtell.agent.robots.worlds import load_world
from showtell.agent.session import Session
from showtell.grammar.frames import (
    Achieve,
    And,
    Description,
    Holds,
    If,
    InRange,
    Later,
    Not,
    Repeat,
    Role,
    Slot,
    Task,
    Words,
)
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory.skills import Skill

SORTING = [
    "let me teach you how to sort a block",
    "pick it up",
    "if it is red or green put it in the bin, otherwise put it in the box",
    "done",
]
CONVERSATIONS = {
    "a sequence, with drives and doors": (
        "home",
        ["to work, bring me the juice, close the fridge, and then put the dirty cup in the sink"],
    ),
    "conditions": (
        "home",
        [
            "let me teach you how to work",
            "if the radio is on, turn it off",
            "if the lamp is on, ring the bell, otherwise open the cupboard",
            "if the fridge is open, close it",
            "done",
        ],
    ),
    "a count": ("home", ["to work, ring the bell three times and then go to the kitchen"]),
    "until": (
        "blocks",
        ["to work, put the leftmost block on the table in the bin until the green block is in the bin"],
    ),
    "all": ("blocks", ["to work, put all the blocks in the box"]),
    "sub-skills": ("blocks", [*SORTING, "to work, sort the blue block and then sort the red block"]),
    "variants": (
        "blocks",
        [
            "to stow a block, put it in the bin",
            "to stow a blue block, put it in the box",
            "to work, stow the red block and stow the blue block",
        ],
    ),
    "to, which is in or on": (
        "blocks",
        ["to work, move the red block to the bin and move the blue block to the green block"],
    ),
    "a state": ("home", ["to work, make sure the lamp is on and make sure the milk is on the table"]),
}


def simulator(world, *lines):
    robot = Simulator(load_world(world), SimulatedClock())
    for line in lines:
        direct(robot, line)
    return robot


@pytest.mark.parametrize(("world", "lesson"), CONVERSATIONS.values(), ids=CONVERSATIONS)
def test_the_exported_tree_does_the_same_actions_in_the_same_order(world, lesson, engine, leaves):
    with Agent(simulator(world)) as agent:
        session = Session(agent)
        for line in lesson:
            if session.line(line).asks == "confirm":
                session.line("yes")
        here, skills = session.line("work"), agent.internals.skills
    assert (here.asks, len(here.did) > 2) == (None, True), here.said
    lab = leaves(simulator(world))
    assert engine(export([one for one in skills if one.task.verb == "work"], skills, "btcpp").text, lab)
    assert [str(action) for action in lab.simulator.take_finished()] == here.did


def skill(*steps, verb="work", **others):
    return Skill(Task(verb, **others), And(steps))


def exported(format, *skills):
    return export(skills[:1], skills, format)


RING = Task("ring", Description("bell"))
LIT = Holds("on", (Description("lamp"),))
NASTY = '</text><b x="1">&amp; \\N "] --> %%{init}%% `é` #35;\x07'


def test_a_bound_on_time_ends_a_loop_well(in_btcpp, leaves):
    lab = leaves(simulator("home"))
    ticking = Repeat(Task("say", Words("tick")), seconds=0.5, every=0.2)
    assert in_btcpp(exported("btcpp", skill(ticking, RING)).text, lab)
    assert 1 <= len(lab.said) <= 3
    assert [str(action) for action in lab.simulator.take_finished()] == ["press(bell)"]


@pytest.mark.parametrize(
    ("step", "note"),
    [
        (Task("polish", Description("bell")), "a node Polish of yours"),
        (Task("put", Description("key"), (Role("next to", Description("bell")),)), "takes the planner"),
        (Achieve(Holds("near", (Description("key"), Description("bell")))), "an Achieve node of yours"),
        (If("if", InRange("weight", (Description("key"),), 1, None), RING), "does not pick the thing up"),
        (And((RING, RING), ordered=False), "any order"),
        (Task("follow", Description("motion", ("led",))), "FollowMotion"),
        (Task("pick up", Description("key")), "already holds something else"),
    ],
)
def test_what_cannot_be_expressed_is_named_and_the_file_still_loads(step, note, engine):
    # Nothing is run: the branch is never taken.
    result = exported("btcpp", skill(If("if", LIT, step)))
    assert any(note in each for each in result.notes), result.notes
    assert note in result.text
    assert engine(result.text, lambda name, ports: None)


@pytest.mark.parametrize(
    ("steps", "reason"),
    [
        ((Not(RING),), "would not be enforced"),
        ((Task("work"),), "calls itself"),
        ((Repeat(RING, every=60), RING), "hold up the steps after it"),
        ((Task("chime"), RING), "hold up the steps after it"),
        ((If("whenever", LIT, RING), RING), "hold up the steps after it"),
        ((If("whenever", Holds("open", (Description("box", limit="any"),)), RING),), "once for each thing"),
        ((Repeat(Task("turn on", Description("lamp")), seconds=5),), "set the switch or door back"),
    ],
)
def test_a_tree_that_would_do_something_else_is_refused(steps, reason):
    with pytest.raises(ShowtellError, match=reason):
        exported("btcpp", skill(*steps), skill(Repeat(RING, every=60), verb="chime"))


def test_what_is_done_every_minute_is_first_done_after_a_minute():
    tree = ET.fromstring(exported("btcpp", skill(Later(Repeat(RING, every=60), 1))).text).find("BehaviorTree")
    assert [(node.tag, node.get("msec")) for node in tree[0]] == [
        ("Sleep", "1000"),
        ("Sleep", "60000"),
        ("KeepRunningUntilFailure", None),
    ]


@pytest.mark.parametrize(("forbidden", "done"), [("Press", ["go(kitchen)"]), ("Go", [])])
def test_a_rule_is_asked_before_each_action_even_one_that_is_only_a_means(forbidden, done, engine, leaves):
    lab = leaves(simulator("home", "/move bell at kitchen"))
    work = skill(RING)

    def leaf(name, ports):
        return lab(name, ports) if name != "Permits" else None if ports["action"] == forbidden else []

    assert not engine(export([work], [work], "btcpp", rules=["never do that"]).text, leaf)
    assert [str(action) for action in lab.simulator.take_finished()] == done


def test_parameters_are_ports_and_every_leaf_has_a_model():
    shelve = skill(
        Task("put", Slot("object"), (Role("on", Description("shelf", relations=(Role("near", Slot("by")),))),)),
        verb="shelve",
        object=Description("book", limit="any"),
        roles=(Role("by", Description("door")),),
    )
    root = ET.fromstring(exported("btcpp", shelve).text)
    models = {model.get("ID"): {port.get("name") for port in model} for model in root.find("TreeNodesModel")}
    assert (root.get("BTCPP_format"), models[root.get("main_tree_to_execute")]) == ("4", {"object", "by"})
    assert root.find("BehaviorTree//Find").attrib == {
        "description": "the shelf near $first",
        "first": "{by}",
        "thing": "{shelf_1}",
    }
    leaves = [node for tree in root.findall("BehaviorTree") for node in tree.iter() if not len(node)]
    assert all(node.attrib.keys() - {"name", "ID"} <= models[node.get("ID", node.tag)] for node in leaves)


def test_skills_whose_names_clash_with_each_other_or_the_librarys_stay_apart(engine, leaves):
    verbs = ("sleep in", "sleep-in", "sequence", "run once", "if then else", "整理", "片付け")
    skills = [skill(Task("say", Words(verb)), verb=verb) for verb in verbs]
    lab = leaves(simulator("home"))
    assert engine(exported("btcpp", skill(*map(Task, verbs)), *skills).text, lab)
    assert tuple(lab.said) == verbs


def test_users_words_stay_text_in_a_tree(engine, leaves):
    lab = leaves(simulator("home"))
    steps = (Task("say", Words(NASTY)), Task("say", Words("{secret}")))
    assert engine(exported("btcpp", skill(*steps)).text, lab)
    assert lab.said == [NASTY.replace("\x07", " "), '"{secret}"']


def drawn(svg):
    return " ".join(text.text for text in ET.fromstring(svg).iter("{http://www.w3.org/2000/svg}text"))


def read_back(format, text):
    """The words that a viewer would show."""
    if format == "mermaid":
        labels = " ".join(re.findall(r'"([^"]*)"', text)).replace("<br/>", " ")
        assert not re.search(r"[<>&`%{*$:]|direction\s", labels)
        shown = re.sub(r"#(\d+);", lambda code: chr(int(code[1])), labels)
        assert not re.search(r"\$\$|:fa-|ﬂ°", shown)
        return shown.replace("\N{WORD JOINER}", "")
    if format == "dot":
        if not shutil.which("dot"):
            pytest.skip("needs Graphviz")
        text = subprocess.run(["dot", "-Tsvg"], input=text, encoding="utf-8", capture_output=True, check=True).stdout
    return drawn(text)


@pytest.mark.parametrize("format", FORMATS[1:])
def test_a_picture_says_each_step_in_plain_words(format):
    signal = skill(Repeat(RING, times=3), Task("say", Words(NASTY)), verb="signal")
    shown = read_back(format, exported(format, skill(If("if", LIT, Task("signal"), Not(RING))), signal).text)
    for words in ("To work", "If the lamp is on", "if not", "a skill of its own", "To signal", "Repeat 3 times"):
        assert words in shown
    assert NASTY[:-1].replace(" ", "") in shown.replace(" ", "")


MARKUP = [
    *"<>&\"'\\{}[]|#;%`*_$=-",
    "-->",
    "]]>",
    "direction TB",
    "\\N",
    "&lt;",
    "ﬂ°amp¶ß",
    "\n",
    "\x00",
    "\ud800",
    " ",
]
WORDS = st.lists(st.sampled_from(MARKUP) | st.text(max_size=3), max_size=6).map(lambda parts: f"x{''.join(parts)}x")


def squeezed(text):
    return "".join(printable(text).split()).casefold()


@pytest.mark.parametrize("format", FORMATS)
@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(WORDS, WORDS, WORDS)
@example("do these in order", "$$a$$ fa:fa-car ﬂ°amp¶ß", "direction TB")
def test_any_words_stay_text(format, verb, noun, said):
    def file(verb, noun, said):
        inner = skill(Task(verb), verb="inner")
        steps = (
            Task("inner"),
            If("if", Holds("open", (Description(noun),)), Task("say", Words(said))),
            Task(verb) if format == "btcpp" else Not(Task(verb)),
        )
        return exported(format, skill(*steps, verb=f"{verb}y"), inner).text

    text, plain = file(verb, noun, said), file("a", "b", "c")
    text.encode()
    if format == "btcpp":
        root = ET.fromstring(text)
        assert len([*root.iter()]) == len([*ET.fromstring(plain).iter()])
        assert all(re.fullmatch(r"[A-Za-z]\w*", node.get("ID", node.tag), re.ASCII) for node in root.iter())
        assert squeezed(root.find(".//Say").get("text")) == squeezed(said)
    else:
        shown = squeezed(read_back(format, text))
        assert (shown.count(squeezed(verb)) >= 3, squeezed(noun) in shown, squeezed(said) in shown) == (True,) * 3
        shapes = {"svg": "<rect", "dot": "\n", "mermaid": "\n"}[format]
        assert text.count(shapes) == plain.count(shapes)


def test_a_wrong_call_is_refused():
    with pytest.raises(BadInput, match='Did you mean "mermaid"'):
        exported("mermiad", skill(RING))
    with pytest.raises(BadInput, match="no skills"):
        export([], [], "svg")
