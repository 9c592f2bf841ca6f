"""Exchanges about a skill that is already known: editing it, renaming it, forgetting it, and undoing any of that."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Job
from showtell.agent.dialogue.reference.frame_matching import same_thing
from showtell.agent.dialogue.tasks import control
from showtell.agent.dialogue.tasks.corrections import take_back
from showtell.agent.dialogue.teaching import editing
from showtell.agent.dialogue.teaching.features import disregard, felt_features
from showtell.agent.dialogue.teaching.lessons import learn_unknown
from showtell.agent.dialogue.teaching.parameters import skill_of, subjects
from showtell.agent.dialogue.teaching.soundness import called, is_sound
from showtell.agent.dialogue.turns.exchanges import Ask, Exchange, choose, confirm
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, reports
from showtell.agent.dialogue.wording.phrases import listed, numbered
from showtell.grammar.dialogue_acts import Disregard, Edit
from showtell.grammar.frames import And, Description, Task
from showtell.grammar.walking import rewritten
from showtell.lexicon.errors import ShowtellError
from showtell.task_memory.situation import GENERAL_NOUNS
from showtell.task_memory.skills import OBJECT, Knowledge, Rule, Skill, Verb, arguments, key


def variants(talk: DialogueState, task: Task) -> list[Skill]:
    """The taught skills that a task names: the one that it describes, or else all that have its verb and shape."""
    taught = talk.memory.all(Skill)
    called_for = {id(call.method) for call in talk.runtime.methods.calls(task, talk.situation)}
    named = [skill for skill in taught if id(skill) in called_for]
    if not named and not arguments(task):
        named = [skill for skill in taught if skill.task.verb == task.verb]
    exact = [skill for skill in named if key(skill) == key(Skill(task, And(())))]
    if exact or not task.object:
        return exact or named
    fitting = [skill for skill in named if skill.task.object and same_thing(talk, skill.task.object, task.object)]
    return fitting or named


def one_skill(talk: DialogueState, task: Task | None) -> Exchange[Skill | None]:
    """The skill that is meant, asking if need be. With no task, it is the one that was last spoken of."""
    if task is None and isinstance(last := talk.memory.get(talk.focus.skill or ""), Skill):
        return last
    if task is None:
        answer = yield Ask("what", lines.WHAT_SKILL, lambda frame: isinstance(frame, Task))
        assert isinstance(answer, Task)
        task = answer
    found = variants(talk, task)
    if not found:
        talk.say(lines.NO_SUCH_SKILL.format(talk.words.do(task)))
        return None
    options = [talk.words.do(skill.task) for skill in found]
    index = (yield from choose(lines.WHICH_SKILL.format(numbered(options)), options)) if len(found) > 1 else 0
    talk.focus.skill = key(found[index])
    return found[index]


def edit(talk: DialogueState, move: Edit) -> Exchange[None]:
    words = talk.heard
    skill = yield from one_skill(talk, move.task)
    if skill is None:
        return
    if isinstance(move.change, Disregard) and move.change.feature in felt_features():
        disregard(talk, skill, move.change.feature, words)
        return
    if move.task and _is_narrower(talk, move.task, skill):
        skill = replace(skill, task=skill_of(talk, move.task, skill.body.steps, skill.goal).task)
    named = subjects(skill.task) | subjects(move.task or skill.task)
    # "A book" in a skill's name becomes a parameter as soon as a step or the goal speaks of it.
    open_ended = {name for name, term in subjects(skill.task).items() if getattr(term, "limit", None) == "any"}
    named = {name: term for name, term in named.items() if name in skill.parameters | open_ended}
    new = yield from editing.changed(talk, skill, move.change, named)
    if new and is_sound(talk, new) and (yield from learn_unknown(talk, reports.spelled_out(new, new.body))):
        # A thing that no step speaks of any more has become part of the name.
        new = replace(skill_of(talk, new.task, new.body.steps, new.goal), body=new.body, evidence=new.evidence)
        if talk.store([new], words=words):
            talk.focus.skill = key(new)
            talk.say(lines.CHANGED.format(reports.read_back(talk.words, new)))


def _is_narrower(talk: DialogueState, task: Task, skill: Skill) -> bool:
    """Whether an edit is for one kind of a skill's things, as "when you put a book away" is. That makes a variant."""
    said, taught = task.object, skill.task.object
    if not isinstance(said, Description) or not isinstance(taught, Description) or OBJECT not in skill.parameters:
        return False
    # "The block" is how people speak of a skill's parameter, but "the rag" says more than "something".
    names_a_kind = taught.noun in GENERAL_NOUNS and said.noun not in GENERAL_NOUNS
    if (said.limit == "the" and not names_a_kind) or arguments(task).keys() != arguments(skill.task).keys():
        return False
    mine, theirs = (set(talk.situation.fitting(term)) for term in (said, taught))
    says_more = taught.noun in (said.noun, *GENERAL_NOUNS) and set(taught.attributes) <= set(said.attributes)
    differs = said.attributes != taught.attributes or said.noun not in (taught.noun, *GENERAL_NOUNS)
    return differs and (says_more or (bool(mine) and mine < theirs))


def rename(talk: DialogueState, named: Task, name: Task) -> None:
    """The skills, words, rules and standing orders that use a skill follow it to its new name."""
    old = variants(talk, named)
    if not old:
        talk.say(lines.NO_SUCH_SKILL.format(talk.words.do(named)))
        return

    def retitled(task: Task, skill: Skill) -> Task:
        only_the_verb = skill.parameters or not (arguments(named) or arguments(name))
        return replace(task, verb=name.verb) if only_the_verb else name

    def calling(part: object) -> object | None:
        if not isinstance(part, Task):
            return None
        methods = [call.method for call in talk.runtime.methods.calls(part, talk.situation)]
        return next((retitled(part, skill) for skill in old if skill in methods), part)

    new = [replace(skill, task=retitled(skill.task, skill), body=rewritten(skill.body, calling)) for skill in old]
    if any((calls := talk.runtime.methods.calls(skill.task, talk.situation)) and not calls[0].lacks for skill in new):
        talk.say(lines.NAME_TAKEN.format(talk.words.do(new[0].task)))
        return
    following: list[Knowledge] = [replace(user, body=rewritten(user.body, calling)) for user in users_of(talk, old)]
    following += [Verb(verb.word, name.verb) for verb in talk.memory.all(Verb) if verb.meaning == old[0].task.verb]
    rules = {rule: renamed for rule in talk.memory.all(Rule) if (renamed := rewritten(rule, calling)) != rule}
    runtime = talk.runtime
    passing = rewritten(runtime.passing_rules, calling)
    orders = [rewritten(order.command, calling) for order in runtime.orders]
    if talk.store([*new, *following, *rules.values()], forget=[*old, *rules]):
        # "Undo that" does not reach what is not stored, so those rules stand under both names.
        operations.impose_rules(runtime, passing)
        for order, command in zip(runtime.orders, orders, strict=True):
            operations.reword_order(order, command)
        talk.focus.skill = key(new[0])
        talk.say(lines.RENAMED.format(talk.words.quoted(old[0].task), talk.words.quoted(new[0].task)))


def forget(talk: DialogueState, task: Task) -> Exchange[None]:
    words = talk.heard
    synonym = talk.memory.get(key(Verb(task.verb, "")))
    old = variants(talk, task)
    if synonym and not any(skill.task.verb == task.verb for skill in old):
        if talk.store(forget=[synonym]):
            talk.say(lines.FORGOTTEN.format(f'the word "{task.verb}"'))
        return
    if not old:
        talk.say(lines.NO_SUCH_SKILL.format(talk.words.do(task)))
        return
    names = listed([talk.words.do(skill.task) for skill in old])
    users = [talk.words.do(user.task) for user in users_of(talk, old)]
    warning = f"{lines.USED_BY.format(listed(users, most=len(users)))} " if users else ""
    if not (yield from confirm(warning + lines.REALLY_FORGET.format(names))):
        talk.say(lines.KEPT)
    elif talk.store(forget=old, words=words):
        talk.say(lines.FORGOTTEN.format(f"how to {names}"))


def users_of(talk: DialogueState, skills: list[Skill]) -> list[Skill]:
    others = (skill for skill in talk.memory.all(Skill) if skill not in skills)
    return [
        user for user in others if any(each in skills for each in called(user, talk.runtime.methods, talk.situation))
    ]


def undo(talk: DialogueState) -> Exchange[None]:
    """Takes back the latest command, "don't" or thing taught. If that is not plainly what is meant, it asks first."""
    words, change = talk.heard, talk.latest.change
    if isinstance(change, tuple):
        names = listed([talk.words.rule(rule) for rule in change])
        operations.lift_rules(talk.runtime, change)
        talk.latest.change = None
        talk.say(lines.RULE_LIFTED.format(names))
        return
    moved = change if isinstance(change, Job) else None
    if moved and not moved.record.skills_used and take_back(talk, moved):
        return
    if moved and not moved.record.made and control.latest_command(talk):
        control.never_mind(talk)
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
            _undo_change(talk, last, words)
        elif not take_back(talk, moved):
            talk.say(lines.NOTHING_TO_UNDO)
    elif change == "taught" or (yield from confirm(lines.REALLY_UNDO.format(last[1]))):
        _undo_change(talk, last, words)
    else:
        talk.say(lines.KEPT)


def undo_edit(talk: DialogueState, task: Task) -> Exchange[None]:
    """Takes back the latest change to one skill. It asks first if that would do more than restore an older version."""
    words = talk.heard
    if (skill := (yield from one_skill(talk, task))) is None or not (last := talk.memory.last_change(key(skill))):
        return
    before = talk.memory.before(last[0])
    more = lines.WOULD_CHANGE_MORE if len(before) > 1 else "" if before[key(skill)] else lines.WOULD_FORGET
    if not more or (yield from confirm(lines.REALLY_UNDO_MORE.format(last[1], more))):
        _undo_change(talk, last, words)
    else:
        talk.say(lines.KEPT)


def _undo_change(talk: DialogueState, change: tuple[int, str], words: str) -> None:
    try:
        talk.memory.undo(words, change=change[0])
    except ShowtellError as error:
        talk.say(lines.NOT_STORED.format(error))
        return
    talk.latest.change = None
    talk.runtime.know()
    talk.say(lines.UNDONE.format(change[1]))
