"""Files that were written in each format still open, mean the same, and work."""

import re
import shutil
from contextlib import closing
from pathlib import Path

import pytest

from showtell.agent.cli.main import main
from showtell.agent.robots import standard
from showtell.agent.robots.domains import load_domain, whole_domain
from showtell.agent.sharing.importing import planned
from showtell.agent.sharing.reading import read
from showtell.demos.demonstration import demonstrations_of
from showtell.demos.motions.feel import feel_of
from showtell.demos.motions.motion import motion_from
from showtell.task_memory.skills import key
from showtell.task_memory.store import TaskMemory
from showtell.task_memory.work_log import WorkLog

ROOT = Path(__file__).parents[2]
FORMAT_1 = ROOT / "tests" / "fixtures" / "format1"
FORMAT_2 = FORMAT_1.with_name("format2")


@pytest.fixture
def memory(tmp_path):
    with closing(TaskMemory(shutil.copy(FORMAT_1 / "memory.db", tmp_path))) as memory:
        yield memory


@pytest.fixture
def robot_in(chat):
    def opened(world):
        robot = chat(world)
        robot.close()
        shutil.copy(FORMAT_1 / "memory.db", robot.memory)
        robot.restart()
        return robot

    return opened


@pytest.mark.parametrize(("stored", "exported"), [("memory.db", "everything.skills"), ("rarer.db", "rarer.skills")])
def test_the_export_imports_as_just_what_the_memory_holds(stored, exported, tmp_path):
    plan = planned(read(FORMAT_1 / exported), [], "refuse")
    with closing(TaskMemory(shutil.copy(FORMAT_1 / stored, tmp_path))) as memory:
        assert {key(known): known for known in plan.taken} == memory.everything()
    assert not plan.notes


@pytest.mark.parametrize("stored", sorted(FORMAT_2.glob("*.db")), ids=lambda path: path.stem)
def test_an_export_of_format_2_imports_as_just_what_its_memory_holds(stored, tmp_path):
    domain = whole_domain(standard.EVERY, load_domain("coffee_bar"))
    plan = planned(read(stored.with_suffix(".skills")), [], "refuse", domain=domain)
    with closing(TaskMemory(shutil.copy(stored, tmp_path))) as memory:
        assert {key(known): known for known in plan.taken} == memory.everything()


def test_the_log_of_work_is_read_whole():
    rows = (FORMAT_2 / "upgraded.db.work").read_bytes().split()
    entries = WorkLog(FORMAT_2 / "upgraded.db").entries
    assert len(entries) == sum(row.startswith(b'{"sort"') for row in rows)
    assert {entry.sort for entry in entries} == {"action", "task", "trouble"}


def test_the_saved_conversation_replays(capsys):
    assert main(["replay", str(FORMAT_1 / "everything.talk"), "--skills", str(FORMAT_1 / "rarer.skills")]) == 0
    assert "8 lines, as saved" in capsys.readouterr().out


def test_the_evidence_can_still_be_read(memory):
    assert len(demonstrations_of(memory.get("skill take out, object trash"))) == 3
    assert feel_of(memory.get("skill sort, object red block")).forces
    assert len(motion_from(memory.get("skill wipe, object table").evidence[0]).runs) == 2


def test_the_history_is_there_and_can_be_undone(memory):
    assert [version.known is None for version in memory.history() if version.key == "skill dance"] == [False, True]
    while memory.last_change():
        memory.undo("undo that")
    assert not memory.everything()


def test_the_spoken_skills_words_and_rules_work(robot_in):
    robot = robot_in("home")
    assert "has(me, milk)" in robot.say("serve the milk").facts
    assert "on(book, shelf)" in robot.say("stash the book").facts
    assert "never put the key in the bin" in " ".join(robot.say("put the key in the bin").said)


def test_the_shown_skill_still_takes_its_felt_branch(robot_in):
    robot = robot_in("blocks")
    assert "in(red_block, box)" in robot.say("/set red_block weight 1.5", "sort the red block").facts


def test_the_skill_file_in_the_docs_imports(tmp_path):
    text = re.search(
        r"```text\n(.*?)```", (ROOT / "docs/integrating/formats.md").read_text(encoding="utf-8"), re.DOTALL
    )[1]
    (tmp_path / "docs.skills").write_text(text, encoding="utf-8")
    assert len(planned(read(tmp_path / "docs.skills"), [], "refuse").taken) == 6
