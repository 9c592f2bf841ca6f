"""Whether a skill file can join a task memory, and what it would change there."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from graphlib import CycleError, TopologicalSorter
from typing import Literal

from showtell.agent.dialogue.teaching.soundness import is_endless
from showtell.agent.sharing.needs import Dependencies
from showtell.agent.sharing.reading import FileEntry, SkillFile
from showtell.agent.sharing.titles import mention, title
from showtell.demos.demonstration import demonstrations_of
from showtell.demos.motions.motion import motion_from
from showtell.demos.motions.naming import MOTION, motion_evidence, motion_name
from showtell.grammar.frames import Task
from showtell.grammar.walking import find
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.lexicon.immutable import immutable
from showtell.task_memory.domain import Domain
from showtell.task_memory.skills import Knowledge, Skill, Verb, key

_MOST_NAMED = 20


@immutable
class ImportPlan:
    """What is to be stored, what the memory has under each of the file's keys, and what the person should know."""

    taken: Sequence[Knowledge]
    found: Mapping[str, Knowledge | None]
    notes: Sequence[str]


def planned(
    file: SkillFile,
    known: Sequence[Knowledge],
    on_clash: Literal["refuse", "replace", "keep"],
    domain: Domain | None = None,
) -> ImportPlan:
    """Raises `BadInput` if the file's skills could not work, and `ShowtellError` for a clash."""
    held = {key(each): each for each in known}
    found = {its_key: held.get(its_key) for its_key in file.entries}
    differing = [entry for its_key, entry in file.entries.items() if found[its_key] != entry.known]
    clashes = [entry for entry in differing if key(entry.known) in held]
    taken = [entry for entry in differing if on_clash != "keep" or key(entry.known) not in held]
    needs = Dependencies([*known, *(entry.known for entry in taken)], domain)
    if faults := [f"{file.path}:{line}: {fault}" for line, fault in sorted(_faults(taken, needs))]:
        raise BadInput(_report(faults, "Nothing was imported."))
    if clashes and on_clash == "refuse":
        rows = [f"{file.path}:{entry.line}: {_clash(entry.known, held[key(entry.known)])}" for entry in clashes]
        raise ShowtellError(_report(rows, "Nothing was imported. --replace takes the file's, and --keep the memory's."))
    notes = [f"Kept {mention(entry.known)} as it was." for entry in clashes if on_clash == "keep"]
    for entry in taken:
        if isinstance(entry.known, Skill) and (verbs := sorted({task.verb for task in needs.lacking(entry.known)})):
            notes.append(f'"{title(entry.known)}" needs a robot that can {", ".join(verbs)}, or it will ask how.')
    return ImportPlan([entry.known for entry in taken], found, notes)


def _report(rows: Sequence[str], ending: str) -> str:
    more = [f"... and {len(rows) - _MOST_NAMED} more."] if len(rows) > _MOST_NAMED else []
    return ("\n" if len(rows) > 1 else " ").join((*rows[:_MOST_NAMED], *more, ending))


def _clash(new: Knowledge, old: Knowledge) -> str:
    alike = isinstance(new, Skill) and isinstance(old, Skill) and replace(new, evidence=old.evidence) == old
    return f"the memory has {mention(old)} already, {'with other evidence' if alike else 'and it differs'}."


def _faults(entries: Sequence[FileEntry], needs: Dependencies) -> Iterator[tuple[int, str]]:
    recurring = _recurring([entry.known for entry in entries if isinstance(entry.known, Skill)], needs)
    verbs = {verb.word: verb.meaning for verb in needs.verbs}
    for entry in entries:
        match entry.known:
            case Skill() as skill:
                yield from _missing(entry, skill, needs)
                yield from ((entry.line, fault) for fault in _damage(skill))
                if key(skill) in recurring and is_endless(skill, needs.methods, needs.nowhere):
                    yield entry.line, f"{mention(skill)} would call itself for ever."
            case Verb(word) if _is_circular(word, verbs) and not needs.methods.is_taught(word):
                yield entry.line, f"{mention(entry.known)} would mean itself."


def _missing(entry: FileEntry, skill: Skill, needs: Dependencies) -> Iterator[tuple[int, str]]:
    lacking = [task for task in needs.lacking(skill) if task.verb not in entry.needs]
    for line, step in zip(entry.step_lines, skill.body.steps, strict=True):
        for task in find(step, Task):
            if task in lacking:
                yield (
                    line,
                    f'neither the file nor the memory says how to "{task.verb}" in this way. '
                    f'Add that skill, or "needs: {task.verb}" if it is one of your robot\'s own actions.',
                )
            if (name := motion_name(task)) is not None and motion_evidence(skill, name) is None:
                yield line, 'this step follows a led motion, and the skill has no "evidence motion:" for it.'


def _damage(skill: Skill) -> Iterator[str]:
    try:
        demonstrations_of(skill)
        for evidence in skill.evidence:
            if evidence.kind == MOTION:
                motion_from(evidence)
    except ShowtellError:
        yield f"the evidence of {mention(skill)} is damaged. Export it again."


def _recurring(skills: Sequence[Skill], needs: Dependencies) -> set[str]:
    """The skills from which a chain of calls can go on and on. Only they need the slower, exact test."""
    reached = (known for known in needs.with_all_needed(skills) if isinstance(known, Skill))
    calls = {key(skill): set(map(key, needs.called(skill))) for skill in reached}
    order, recurring = TopologicalSorter(calls), set(calls)
    with suppress(CycleError):  # It still gives the skills that lead into no cycle.
        order.prepare()
    while ending := order.get_ready():
        order.done(*ending)
        recurring.difference_update(ending)
    return recurring


def _is_circular(word: str, verbs: Mapping[str, str]) -> bool:
    seen, meaning = set(), verbs[word]
    while meaning in verbs and meaning not in seen:
        seen.add(meaning)
        meaning = verbs[meaning]
    return word in seen
