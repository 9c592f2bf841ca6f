"""Spoilt rows, memory files, skill files and conversations give a result or a message, and never a crash.

`SHOWTELL_EXAMPLES` sets a longer run.
"""

import json
import os
import shutil
from contextlib import closing, suppress
from pathlib import Path

import pytest
from hypothesis import HealthCheck, example, given, settings
from hypothesis import strategies as st

from showtell.agent.cli.main import main
from showtell.agent.sharing.importing import planned
from showtell.agent.sharing.reading import read
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory.codec import decode, encode
from showtell.task_memory.skills import Skill
from showtell.task_memory.store import TaskMemory

FORMAT_1 = Path(__file__).parents[2] / "fixtures" / "format1"
EXAMPLES = settings(
    max_examples=int(os.environ.get("SHOWTELL_EXAMPLES", "60")),
    deadline=None,
    derandomize=True,
    database=None,
    suppress_health_check=list(HealthCheck),
)
HEAD = "showtell skills, format 1\n"
ODD = [
    None,
    True,
    0,
    -1,
    2,
    0.5,
    1e14,
    1e-320,
    1e999,
    10**400,
    "",
    " ",
    "it",
    "a\nb",
    "é",
    "\ud800",
    "=1",
    [],
    [[]],
    {},
]


def stored(name):
    with closing(TaskMemory.copy_of(FORMAT_1 / name)) as memory:
        return list(memory.everything().values())


def places(value):
    """Each list or object in some JSON, with each of its indices or keys."""
    for at in list(value) if isinstance(value, dict) else range(min(len(value), 8)) if isinstance(value, list) else ():
        yield value, at
        yield from places(value[at])


KNOWN = [*stored("memory.db"), *stored("rarer.db")]
ROWS = [json.dumps({name: v for name, v in json.loads(encode(each)).items() if name != "evidence"}) for each in KNOWN]
EVIDENCE = {each.json: each.kind for skill in KNOWN if isinstance(skill, Skill) for each in skill.evidence}
PIECES = sorted({json.dumps(value[at]) for row in ROWS for value, at in places(json.loads(row))})


@st.composite
def mutated(draw, text):
    """With a few values dropped, or replaced by odd ones or by parts of other rows."""
    whole, chance = json.loads(text), draw(st.randoms(use_true_random=True))
    for _ in range(chance.randint(1, 3)):
        if found := list(places(whole)):
            value, at = chance.choice(found)
            alike = [piece for piece in PIECES if piece[0] == json.dumps(value[at])[0]]
            match chance.randrange(4):
                case 0:
                    del value[at]
                case 1:
                    value[at] = json.loads(json.dumps(chance.choice(ODD)))
                case _:
                    value[at] = json.loads(chance.choice(alike or PIECES))
    return json.dumps(whole)


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("fuzz")


@pytest.fixture(autouse=True)
def faults_are_raised(monkeypatch):
    monkeypatch.setenv("SHOWTELL_DEBUG", "1")


@EXAMPLES
@given(st.sampled_from(ROWS).flatmap(mutated))
def test_a_spoilt_row_is_refused_or_can_be_listed_and_exported(folder, row):
    try:
        known = decode(row)
    except ValueError:
        return
    assert decode(encode(known)) == known
    (path := folder / "row.db").unlink(missing_ok=True)
    with closing(TaskMemory(path)) as memory:
        memory.change("a row", [known])
    for action in (["list"], ["history"], ["export", "-o", str(folder / "row.skills")]):
        assert main(["skills", *action, "--memory", str(path)]) == 0
    assert main(["skills", "export", "--format", "btcpp", "--memory", str(path)]) in (0, 1, 2)  # 1 is a refusal.
    with suppress(BadInput):  # The reader asks more of a skill than the store does, such as that it has steps.
        assert [entry.known for entry in read(folder / "row.skills").entries.values()] == [known]


@EXAMPLES
@given(st.sampled_from(list(EVIDENCE)).flatmap(lambda text: st.tuples(st.just(EVIDENCE[text]), mutated(text))))
def test_spoilt_evidence_is_refused_or_kept_as_it_is(folder, evidence):
    kind, text = evidence
    (path := folder / "evidence.skills").write_text(f"{HEAD}skill: celebrate\n- wait\nevidence {kind}: {text}")
    with suppress(BadInput):
        (skill,) = planned(read(path), [], "refuse").taken
        assert skill.evidence[0].json == text


@EXAMPLES
@given(st.randoms(use_true_random=True))
def test_a_memory_file_with_spoilt_bytes_is_refused_and_left_or_can_be_used(folder, chance):
    data = bytearray((FORMAT_1 / "rarer.db").read_bytes())
    page = 4096 * chance.randrange(len(data) // 4096)
    for _ in range(chance.randint(1, 3)):  # A page's structure is at its start, and its rows are at its end.
        data[page + chance.choice((chance.randrange(120), 4095 - chance.randrange(600)))] = chance.randrange(256)
    (path := folder / "bytes.db").write_bytes(data)
    try:
        memory = TaskMemory(path)
    except ShowtellError:
        assert path.read_bytes() == data
        return
    with closing(memory), suppress(ShowtellError):
        memory.change("again", KNOWN[:2])
        memory.undo("undo that")
        memory.undo("undo that")
    assert main(["skills", "history", "--memory", str(path)]) in (0, 1, 2)


TALK = (FORMAT_1 / "everything.talk").read_text(encoding="utf-8") + "fact on(green_block, table)\nnot open(box)\n"
WORDS = [*TALK.split(), *map(json.dumps, ODD), "\n", "\n> ", "\nworld ", "\nlasts ", ") at ", "nan", "(", ",", "\0"]


@EXAMPLES
@given(st.lists(st.tuples(st.integers(0, len(TALK)), st.integers(0, 12), st.sampled_from(WORDS)), max_size=3))
@example([])
def test_a_spoilt_conversation_is_replayed_or_refused(folder, edits):
    text = TALK
    for at, length, word in edits:
        text = text[:at] + word + text[at + length :]
    (path := folder / "spoilt.talk").write_text(text, encoding="utf-8")
    memory = shutil.copy(FORMAT_1 / "rarer.db", folder)
    assert main(["replay", str(path), "--memory", memory]) in ((0, 1, 2) if edits else (0,))
