"""Undo, redo and the earlier versions of a skill. Only the undo of a command moves anything."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Job
from showtell.agent.dialogue.tasks import control
from showtell.agent.dialogue.tasks.corrections import take_back
from showtell.agent.dialogue.teaching.skills import one_skill
from showtell.agent.dialogue.turns.exchanges import Exchange, confirm
from showtell.agent.dialogue.turns.state import DialogueState, Undone
from showtell.agent.dialogue.wording import lines, reports
from showtell.agent.dialogue.wording import repairs as words
from showtell.agent.dialogue.wording.phrases import listed
from showtell.grammar.dialogue_acts import Undo
from showtell.lexicon.errors import ShowtellError
from showtell.lexicon.numbers import in_words
from showtell.task_memory.changelog import Version
from showtell.task_memory.skills import Skill, key


def undo(talk: DialogueState) -> Exchange[None]:
    """Takes back the latest command, "don't" or thing taught. If that is not plainly what is meant, it asks first."""
    heard, change = talk.heard, talk.latest.change
    if isinstance(change, tuple):
        names = listed([talk.words.rule(rule) for rule in change])
        operations.lift_rules(talk.runtime, change)
        talk.latest.change = None
        talk.latest.undone.append(change)
        talk.say(lines.RULE_LIFTED.format(names))
        return
    moved = change if isinstance(change, Job) else None
    if moved and not moved.record.skills_used and take_back(talk, moved):
        talk.latest.undone.append(moved)
        return
    if moved and not moved.record.made and control.latest_command(talk):
        control.never_mind(talk)
        talk.latest.undone.append(moved)
        talk.latest.change = None
        return
    # Another program may have stored something since this one did.
    last = talk.memory.last_change(own=change == "taught")
    if last is None:
        if not (moved and take_back(talk, moved)):
            talk.say(lines.NOTHING_TO_UNDO)
    elif moved and moved.record.made:
        # After a skill has run, "that" may be the run or the lesson, so the question names both.
        if (yield from confirm(lines.UNDO_WHICH.format(last[1]))):
            _undo_change(talk, last, heard)
        elif not take_back(talk, moved):
            talk.say(lines.NOTHING_TO_UNDO)
    elif change == "taught" or (yield from confirm(lines.REALLY_UNDO.format(last[1]))):
        _undo_change(talk, last, heard)
    else:
        talk.say(lines.KEPT)


def undo_edit(talk: DialogueState, move: Undo) -> Exchange[None]:
    """Goes back in one skill's versions. It asks first if that would do more than restore an older one."""
    heard, taught = talk.heard, talk.memory.all(Skill)
    if move.task is None and not talk.skill_in_focus and taught:
        talk.focus.skill = key(taught[-1])
    if (skill := (yield from one_skill(talk, move.task))) is None or not (last := talk.memory.last_change(key(skill))):
        return
    before, known = talk.memory.before(last[0]), versions_of(talk, skill)
    was_renamed = before[key(skill)] is None and len(before) > 1 and len(known) > 1
    if move.version or was_renamed:
        restore(talk, skill, move.version or len(known) - 1, heard)
        return
    more = lines.WOULD_CHANGE_MORE if len(before) > 1 else "" if before[key(skill)] else lines.WOULD_FORGET
    if not more or (yield from confirm(lines.REALLY_UNDO_MORE.format(last[1], more))):
        _undo_change(talk, last, heard)
    else:
        talk.say(lines.KEPT)


def redo(talk: DialogueState) -> None:
    """Brings back what the latest undo took away, unless that has been changed since."""
    undone = talk.latest.undone.pop() if talk.latest.undone else None
    match undone:
        case Job():
            control.command(talk, undone.command)
        case tuple():
            operations.impose_rules(talk.runtime, undone)
            talk.latest.change = undone
            talk.say(lines.RULE_KEPT.format(listed([talk.words.rule(rule) for rule in undone])))
        case Undone(said, was, now) if all(talk.memory.get(its_key) == known for its_key, known in now.items()):
            gone = [known for its_key, known in now.items() if known and not was[its_key]]
            if talk.store(filter(None, was.values()), gone, words=said):
                talk.say(words.REDONE.format(said))
        case _:
            talk.say(words.NOTHING_TO_REDO)


def versions_of(talk: DialogueState, skill: Skill) -> list[tuple[Skill, Version]]:
    """Each way in which a skill has been done, oldest first, under its earlier names too."""
    history, found = talk.memory.history(), list[tuple[Skill, Version]]()
    name: str | None = key(skill)
    while name:
        own = [(at, each.known) for at, each in enumerate(history) if each.key == name]
        since = max((at for at, known in own if known is None), default=-1)
        own = [(at, known) for at, known in own if at > since]
        found[:0] = [(known, history[at]) for at, known in own if isinstance(known, Skill)]
        # A renaming forgets one skill and stores another with the same steps, in one change.
        first = history[own[0][0]]
        with_it = [each for each in history if (each.time, each.words) == (first.time, first.words)]
        forgotten = {each.key for each in with_it if each.known is None}
        history = [each for each in history[: own[0][0]] if each not in with_it]
        last = {each.key: each.known for each in history if each.key in forgotten}
        name = next(
            (k for k, known in last.items() if isinstance(known, Skill) and known.body == found[0][0].body), None
        )
    ways = [(each.body, each.goal) for each, _ in found]
    return [each for at, each in enumerate(found) if not at or ways[at] != ways[at - 1]]


def restore(talk: DialogueState, skill: Skill, number: int, said: str) -> None:
    known = [each for each, _ in versions_of(talk, skill)]
    if not 0 < number <= len(known):
        count = f"are {in_words(len(known))}" if known[1:] else "is one"
        talk.say(words.NO_SUCH_VERSION.format(talk.words.do(skill.task), count))
    elif talk.store([new := replace(known[number - 1], task=skill.task)], words=said):
        talk.say(words.RESTORED.format(in_words(number), reports.read_back(talk.words, new)))


def _undo_change(talk: DialogueState, change: tuple[int, str], heard: str) -> None:
    try:
        was = {its_key: talk.memory.get(its_key) for its_key in talk.memory.before(change[0])}
        talk.memory.undo(heard, change=change[0])
    except ShowtellError as error:
        talk.say(lines.NOT_STORED.format(error))
        return
    now = {its_key: talk.memory.get(its_key) for its_key in was}
    talk.latest.change = None
    talk.latest.undone.append(Undone(change[1], was, now))
    talk.runtime.know()
    talk.say(lines.UNDONE.format(change[1]))
    if len(now) == 1 and isinstance(skill := next(iter(now.values())), Skill):
        talk.say(reports.read_back(talk.words, skill))
