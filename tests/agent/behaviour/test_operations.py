"""Nothing above the behaviour layer writes into a running task, and a step's path leads to its progress."""

import ast
from dataclasses import fields, is_dataclass
from pathlib import Path

import pytest

from showtell.agent.behaviour import jobs
from showtell.agent.behaviour.monitoring import runs, state
from showtell.agent.behaviour.standing_orders import StandingOrder
from showtell.agent.grounding.scope import Scope
from showtell.grammar.frames import And, Task

AGENT = Path(__file__).parents[3] / "agent"
NOT_ABOVE = ("behaviour", "grounding", "planning", "robots")
WAYS_TO_A_TASK = ("agent.behaviour", "agent.dialogue", "internals")

RECORDS = [each for each in vars(jobs).values() if is_dataclass(each) and each.__module__ == jobs.__name__]
RECORDS += [Scope, StandingOrder, runs.Impressions, state.Monitors, state.Watch]
FIELDS = {field.name for record in RECORDS for field in fields(record)} | {
    "jobs",
    "orders",
    "passing_rules",
    "watching",
}
# The check goes by name, and these have fields of their own that are named like a task's.
OTHER_OWNERS = {"self", "talk", "focus", "latest", "draft", "watched", "conversation", "request", "turns[-1]"}
MUTATORS = {
    "add",
    "append",
    "appendleft",
    "clear",
    "discard",
    "extend",
    "insert",
    "pop",
    "remove",
    "setdefault",
    "update",
}


def writes(source):
    """The lines that assign to, delete from or mutate a field of a task."""
    for node in ast.walk(ast.parse(source)):
        match node:
            case ast.Call(ast.Attribute(target, method)) if method in MUTATORS:
                pass
            case ast.Attribute(ctx=ast.Store() | ast.Del()) | ast.Subscript(ctx=ast.Store() | ast.Del()):
                target = node
            case _:
                continue
        while isinstance(target, ast.Subscript):
            target = target.value
        match target:
            case ast.Attribute(owner, name) if name in FIELDS:
                if ast.unparse(owner).rpartition(".")[2].lstrip("_") not in OTHER_OWNERS:
                    yield node.lineno


def test_a_running_task_changes_only_by_named_operations():
    files = [file.relative_to(AGENT) for file in AGENT.rglob("*.py")]
    above = [file for file in files if file.parts[0] not in NOT_ABOVE]
    sources = {file: (AGENT / file).read_text(encoding="utf-8") for file in above}
    reaching = {file: text for file, text in sources.items() if any(way in text for way in WAYS_TO_A_TASK)}
    assert {Path("dialogue/dialogue.py"), Path("session.py")} <= reaching.keys()
    assert [f"{file}:{line}" for file, text in reaching.items() for line in writes(text)] == []


@pytest.mark.parametrize(
    "line",
    [
        "step.progress.done |= True",
        "a, step.scope.body = 1, 2",
        "scope.chosen[term] = ids",
        "talk.runtime.orders[:] = []",
        "talk.latest.job.record.looked.add(id)",
        "del progress.parts[0]",
    ],
)
def test_the_check_sees_each_kind_of_write(line):
    assert list(writes(line)) == [1]


def test_a_path_leads_from_the_job_to_the_step_through_a_skill():
    wave = Task("wave")
    job = jobs.Job(Scope(And((Task("nod"), Task("greet")))))
    step = job.first_step().inner(1, Task("greet")).within(Scope(And((wave,)))).inner(0, wave)
    assert step.path == ("body", 1, "body", 0)
    progress = job.progress
    for name in step.path:
        progress = progress.parts[name]
    assert progress is step.progress
