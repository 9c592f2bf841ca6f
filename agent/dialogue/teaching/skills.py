"""Exchanges about a skill that is already known: editing it, renaming it and forgetting it."""

from __future__ import annotations

from dataclasses import replace
from functools import cache

from showtell.agent.behaviour import operations
from showtell.agent.dialogue.reference.frame_matching import leaves, names_step, same_thing, tasks_in
from showtell.agent.dialogue.reference.parameters import skill_of, subjects
from showtell.agent.dialogue.teaching import editing
from showtell.agent.dialogue.teaching.drafts import Draft
from showtell.agent.dialogue.teaching.features import disregard, felt_features, set_limit
from showtell.agent.dialogue.teaching.lessons import learn_unknown, lesson
from showtell.agent.dialogue.teaching.soundness import is_sound
from showtell.agent.dialogue.turns.exchanges import Exchange, ask_for, confirm, one_of
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, repairs, reports
from showtell.agent.dialogue.wording.phrases import listed
from showtell.grammar.dialogue_acts import Bounds, Disregard, Edit, RemoveStep, Revise
from showtell.grammar.frames import And, Description, Task
from showtell.grammar.walking import rewritten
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
    if task is None and (last := talk.skill_in_focus):
        return last
    task = task or (yield from ask_for("what", lines.WHAT_SKILL, lambda said: said if isinstance(said, Task) else None))
    found = variants(talk, task)
    if not found:
        talk.say(lines.NO_SUCH_SKILL.format(talk.words.do(task)))
        return None
    return (yield from _focus_on_one(talk, found))


def _focus_on_one(talk: DialogueState, skills: list[Skill]) -> Exchange[Skill]:
    skill = yield from one_of(lines.WHICH_SKILL, skills, lambda each: talk.words.do(each.task))
    talk.focus.skill = key(skill)
    return skill


def edit(talk: DialogueState, move: Edit) -> Exchange[None]:
    words = talk.heard
    skill = yield from one_skill(talk, move.task)
    if skill is None:
        return
    if isinstance(move.change, Revise):
        yield from lesson(talk, Draft(skill.task, steps=skill.body.steps, goal=skill.goal, base=skill), opening=move)
        return
    if isinstance(move.change, Disregard) and move.change.feature in felt_features():
        disregard(talk, skill, move.change.feature, words)
        return
    if isinstance(move.change, Bounds):
        set_limit(talk, skill, move.change, words)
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
        if talk.store_skill(new, words):
            talk.say(lines.CHANGED.format(reports.read_back(talk.words, new)))


def drop_step(talk: DialogueState, step: Task) -> Exchange[None]:
    """ "You don't need to ... any more" takes a step out of the skill that has it, and forbids nothing."""
    having = [
        skill
        for skill in talk.memory.all(Skill)
        if any(names_step(talk, step, each) for each in leaves(reports.spelled_out(skill, skill.body)))
    ]
    having = [skill for skill in having if key(skill) == talk.focus.skill] or having
    if not having:
        talk.say(repairs.NOT_GOING_TO.format(talk.words.do(step)))
        return
    yield from _focus_on_one(talk, having)
    yield from edit(talk, Edit(None, RemoveStep(step)))


def just_taught(talk: DialogueState) -> Task | None:
    """The task that tries the skill that has just been taught or changed."""
    if talk.latest.change != "taught" or (skill := talk.skill_in_focus) is None:
        return None
    own = [term for name, term in arguments(skill.task).items() if name in skill.parameters]
    return rewritten(skill.task, lambda p: replace(p, limit="the") if isinstance(p, Description) and p in own else None)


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
    """The other skills whose own steps may call one of these."""

    @cache  # Many skills have steps in common.
    def calls_one(task: Task) -> bool:
        return any(call.method in skills for call in talk.runtime.methods.calls(task, talk.situation))

    return [user for user in talk.memory.all(Skill) if user not in skills and any(map(calls_one, tasks_in(user.body)))]
