"""The skill file: what it can hold, how it may be saved, and what it says of each fault."""

import json
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from showtell.agent.sharing import reading
from showtell.agent.sharing.importing import planned
from showtell.agent.sharing.needs import Dependencies
from showtell.agent.sharing.writing import written
from showtell.grammar.frames import Achieve, And, Description, InRange, Pronoun, Role, Slot, Task, Words
from showtell.lexicon.errors import BadInput
from showtell.task_memory.skills import Evidence, Noun, PlaceName, Skill, Verb

HEAD = "showtell skills, format 1\n"
CLEAN = f"""{HEAD}
# Written by hand.
noun zarf: a cup
place den: lounge at 1.5 -2 0
rule: never put the key in the bin
skill: shelve a book
  order: any
  - put it on the shelf
  - say "Voilà!"
  - don't drop the zarf
  goal: the book is on the shelf
"""
CUP, ANY_CUP = Description("cup"), Description("cup", limit="any")


@pytest.fixture(scope="module")
def file(tmp_path_factory):
    return tmp_path_factory.mktemp("skills") / "my.skills"


def imported(file, text, known=()):
    file.write_bytes(text if isinstance(text, bytes) else text.encode())
    return planned(reading.read(file), known, "replace")


def doing(*steps, task=None, evidence=()):
    return Skill(task or Task("celebrate"), And(steps), None, evidence)


def test_a_file_written_by_hand_means_what_it_says(file):
    noun, place, rule, skill = imported(file, CLEAN).taken
    assert (noun, place) == (Noun("zarf", ANY_CUP), PlaceName("den", "lounge", (1.5, -2, 0)))
    assert rule.forbidden == Task("put", Description("key"), (Role("in", Description("bin")),))
    assert not skill.body.ordered
    assert skill.body.steps[:2] == (
        Task("put", Slot("object"), (Role("on", Description("shelf")),)),
        Task("say", Words("Voilà!")),
    )
    assert skill.goal.terms[0] == Slot("object")


SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 with no mark": CLEAN.encode("utf-16-be"),
    "CRLF": CLEAN.replace("\n", "\r\n"),
    "CR": CLEAN.replace("\n", "\r"),
    "tabs and trailing spaces": CLEAN.replace("  ", "\t").replace("\n", " \n\n"),
    "no indents or last newline": CLEAN.replace("  ", "").strip(),
    "capitals": CLEAN.replace("skill:", "SKILL :").replace("- put", "- Put").replace("showtell", "Showtell"),
    "a word processor": CLEAN.replace("- ", "•\xa0").replace('"Voilà!"', "“Voilà!”").replace("'", "’"),
    "numbered steps": CLEAN.replace("- ", "1. ").replace("shelf\n", "shelf.\n"),
    "a decimal comma": CLEAN.replace("1.5", "1,5"),
    "joined to another": CLEAN.replace("rule:", f"\ufeff{HEAD}rule:"),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_file_means_the_same_however_it_was_saved(file, how):
    assert imported(file, SAVED[how]).taken == imported(file, CLEAN).taken


AWKWARD = {
    "a figure finer than English gives": doing(Achieve(InRange("weight", (CUP,), 0.123456789, None))),
    "a line break": doing(Task("say", Words("one\nskill: two\u2028three"))),
    "two parameters worded alike": doing(
        Task("put", Slot("with"), (Role("on", Slot("object")),)), task=Task("swap", ANY_CUP, (Role("with", ANY_CUP),))
    ),
    "a word with a colon": Noun("a: b", CUP),
    "a verb with a capital": Verb("Nab", "pick up"),
    "a word with an accent": Noun("café", CUP),
    "a place whose kind ends in numbers": PlaceName("den", "bay 1 2 3", None),
    "a place whose kind has at": PlaceName("den", "stall at home", None),
    "evidence on two lines": doing(Task("wait"), evidence=(Evidence("a: b", "{\n}"),)),
}


@pytest.mark.parametrize("what", AWKWARD)
def test_what_english_would_lose_is_written_exactly(file, what):
    known = [AWKWARD[what]]
    text = written(known, Dependencies(known))
    assert '{"is":' in text
    assert imported(file, text).taken == known


def test_a_spots_heading_is_written_plainly(file):
    known = [PlaceName("dock", "", (1.5, -2.0, 0.0), -90.0)]
    text = written(known, Dependencies(known))
    assert "place dock: at 1.5 -2.0 0.0 facing -90.0" in text
    assert imported(file, text).taken == known


def test_strange_words_and_far_pronouns_stay_english(file):
    gizmo = Description("flurb", ("snazzly",))
    steps = (Task("open", gizmo), Task("pick up", CUP), Task("close", Pronoun("it", gizmo)), Task("zorp", CUP))
    known = [doing(*steps, task=Task("frobnicate"))]
    text = written(known, Dependencies(known))
    assert "{" not in text
    assert "- close it [it: the snazzly flurb]" in text
    plan = imported(file, text)
    assert plan.taken == known
    assert "needs a robot that can zorp" in plan.notes[0]


def nested(depth):
    step = {"is": "Task", "verb": "wait"}
    for _ in range(depth):
        step = {"is": "Not", "body": step}
    return json.dumps(step)


FAULTS = [
    ("skill: celebrate\n- ring the bell\n- put the cup in the fridgge", 4, 'Did you mean "fridge"'),
    ("skill: celebrate\n- what can you do", 3, "cannot be read as a step"),
    ("skill: celebrate\n- " + "ring the bell and " * 50, 3, "words long"),
    ("skill: celebrate\nring the bell", 3, "neither a step"),
    ("skil: celebrate", 2, 'Did you mean "skill"'),
    ("- ring the bell", 2, 'below a "skill:"'),
    ("skill: celebrate", 2, "from 1 to 500 steps"),
    ("skill: celebrate\n" + "- wait\n" * 501, 2, "from 1 to 500 steps"),
    ("skill: celebrate\n- wait\nskill: celebrate\n- wait", 4, "on line 2 too"),
    ("skill: celebrate\n- wait\norder: some", 4, '"any" or "given"'),
    ("skill: celebrate\n<<<<<<< HEAD", 3, "merge conflict"),
    ("skill: celebrate\n- wait\n- dance", 4, 'how to "dance"'),
    ("skill: celebrate\n- celebrate", 2, "call itself for ever"),
    ("skill: celebrate\n- dance\nskill: dance\n- ring the bell\n- celebrate", 4, "call itself for ever"),
    ("verb nab: snag\nverb snag: nab", 2, "mean itself"),
    ("rule: ring the bell", 2, '"never"'),
    ("place den: lounge at 1 nan 2", 2, "X Y Z"),
    ("skill: celebrate\n- follow the led motion", 3, "led motion"),
    ('skill: celebrate\n- wait\nevidence motion: {"name": "', 4, "cut short"),
    ("skill: celebrate\n- wait\nevidence motion: {}", 2, "damaged"),
    ("skill: celebrate\n- wait\nevidence demonstration: {}", 2, "damaged"),
    ('skill: celebrate\n- {"is": "Popen", "args": "ls"}', 3, "exact form"),
    ('skill: celebrate\n- {"is": "Task", "verb": "go", "__class__": 1}', 3, "exact form"),
    ('skill: celebrate\n- {"is": "Task", "verb": "open", "object": {"is": "Ref", "id": "a"}}', 3, "exact form"),
    ('skill: celebrate\n- {"is": "Task", "verb": "open", "object": {"is": "Slot", "name": "a"}}', 3, "no parameter"),
    ('skill: celebrate\n- {"is": "Later", "seconds": NaN, "body": {"is": "Task", "verb": "wait"}}', 3, "out of range"),
    (f"skill: celebrate\n- {nested(101)}", 3, "nested"),
    ('skill: celebrate\n- {"is":' + "[" * 90_000, 3, "nested"),
    ("skill: celebrate\n- wait " + "[it: a cup]" * 10_000, 3, "100,000 letters"),
    ("skill: celebrate\n- close it [it: a cup] [it: a box]", 3, "says twice"),
    ('skill: celebrate\n- {"is": "Task", "verb": "wait", "verb": "go"}', 3, "a field twice"),
    ('skill: celebrate\n- {"is": "Task"}', 3, 'lacks its "verb"'),
    ("place den: lounge 1 2 3", 2, "X Y Z"),
    ("place den: at 1 2 0 facing north", 2, "facing DEGREES"),
    ("place den: lounge at 1 2 1e300", 2, "out of range"),
    (f"noun {'a' * 300}: a cup", 2, "before the colon"),
    (f"verb nab: take\n{HEAD.replace('1', '2')}", 3, "Upgrade"),
]


@pytest.mark.parametrize(("text", "line", "cause"), FAULTS, ids=[cause for _, _, cause in FAULTS])
def test_a_fault_is_named_with_its_line(file, text, line, cause):
    with pytest.raises(BadInput) as refusal:
        imported(file, HEAD + text)
    assert any(row.startswith(f"{file}:{line}: ") and cause in row for row in str(refusal.value).splitlines())


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "not a skill file"),
        ("things: {}", "not a skill file"),
        (HEAD.replace("1", "2"), "Upgrade"),
        (HEAD.replace("1", "0"), 'no format "0"'),
    ],
)
def test_another_kind_of_file_is_refused(file, text, cause):
    with pytest.raises(BadInput, match=cause):
        imported(file, text)


def test_a_file_of_too_many_lines_is_refused_before_any_is_parsed(file):
    with pytest.raises(BadInput, match="50,000 lines"):
        imported(file, HEAD + "skill: zzz\n" * (reading.MOST_LINES + 1))


def test_a_loop_through_a_skill_in_the_memory_is_refused_unless_it_can_end(file):
    known = [doing(Task("dance")), doing(Task("wait"), task=Task("dance"))]
    with pytest.raises(BadInput, match="for ever"):
        imported(file, f"{HEAD}skill: dance\n- celebrate", known)
    assert len(imported(file, f"{HEAD}skill: dance\n- if the lamp is on, celebrate", known).taken) == 1


PIECES = [
    *CLEAN.split(),
    *written(AWKWARD.values(), Dependencies([])).replace(",", " , ").split(),
    "\n",
    "\n- ",
    "[it:",
    "]",
]
SAMPLE = CLEAN + written(AWKWARD.values(), Dependencies([]))


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(st.integers(len(HEAD), len(SAMPLE)), st.integers(0, 30), st.sampled_from(PIECES) | st.text(max_size=3))
def test_a_spoilt_file_is_refused_or_can_be_exported_again(file, at, length, piece):
    taken = None
    with suppress(BadInput):
        taken = imported(file, SAMPLE[:at] + piece + SAMPLE[at + length :]).taken
    if taken:
        assert set(imported(file, written(taken, Dependencies(taken))).taken) == set(taken)
