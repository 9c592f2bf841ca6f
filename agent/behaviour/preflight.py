"""The check of a job before its first move, which brings forward the questions of later steps."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import field, replace
from typing import NamedTuple

from showtell.agent.behaviour.jobs import Asked, Job, Progress, Step
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.grounding.expansion import Descent, Path
from showtell.agent.grounding.rehearsal import Rehearsal
from showtell.agent.grounding.scope import Scope
from showtell.lexicon.immutable import mutable
from showtell.task_memory.situation import Situation


class _Basis(NamedTuple):
    situation: Situation
    methods: object
    rules: object
    done: set[Path]
    scopes: dict[Path, Scope]
    answers: object


@mutable
class _Check:
    """The latest result, and all that it went by. The steps that are `lent` have their uses only while it asks."""

    basis: _Basis | None = None
    asked: Asked | None = None
    lent: list[Progress] = field(default_factory=list)


def early_question(job: Job, runtime: Runtime) -> Asked | None:
    """What must be asked before a job starts. The question of its first step is left to that step's own node."""
    if job.origin != "person" or job.checked or job.record.made or runtime.mover is job:
        return None
    check, basis = job.progress.attachment(_Check), _basis(job, runtime)
    if check.asked and check.asked.progress.intervention.retried:
        check.asked.progress.intervention.retried = False
        # With nothing changed, "go on" says that the person knows better what will be there by then.
        job.checked = basis == check.basis
    if basis == check.basis and not job.checked:
        return check.asked
    for progress in check.lent:
        progress.call.uses = None
    check.asked, check.lent = None, []
    found = (
        None if job.checked else Rehearsal(job.scope, runtime.context(job), basis.done, basis.scopes).first_question()
    )
    job.checked = found is None
    if found and not found.at_once:
        step = job.first_step()
        for descent in found.trail:
            step = _descended(step, descent, check)
        check.asked, job.current = Asked(found.need, step, step.progress), step  # "Skip it" is about this step.
    check.basis = _basis(job, runtime)
    return check.asked


def _descended(step: Step, descent: Descent, check: _Check) -> Step:
    call = step.progress.call
    if descent.scope:
        call.scope = call.scope or replace(descent.scope, mentions={})
        return step.within(call.scope)
    if descent.uses and call.uses is None:
        call.uses = descent.uses
        check.lent.append(step.progress)
    return step.inner(descent.name, descent.command or step.command)


def _parts(progress: Progress, path: Path) -> Iterator[tuple[Path, Progress]]:
    yield path, progress
    for name, part in progress.parts.items():
        yield from _parts(part, (*path, name))


def _basis(job: Job, runtime: Runtime) -> _Basis:
    parts = dict(_parts(job.first_step().progress, ()))
    scopes = {path: part.call.scope for path, part in parts.items() if part.call.scope}
    answers = [(each.body, each.answers()) for each in (job.scope, *scopes.values())]
    return _Basis(
        runtime.situation,
        runtime.methods,
        runtime.passing_rules,
        {path for path, part in parts.items() if part.done},
        scopes,
        answers,
    )
