"""One change to a skill's steps. A change that names no step, or fits two, asks which is meant."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import as_task, leaves, mentions, names_step, nearest_steps
from showtell.agent.dialogue.reference.parameters import filled, generalised
from showtell.agent.dialogue.reference.substitution import substitution
from showtell.agent.dialogue.turns.exchanges import Exchange, choose, confirm
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, reports
from showtell.agent.dialogue.wording.phrases import numbered
from showtell.agent.dialogue.wording.showing import ORDER_IS_FREE
from showtell.agent.grounding.scope import Scope
from showtell.demos.adjusting import adjusted, is_about_order
from showtell.grammar.dialogue_acts import (
    AddStep,
    Answer,
    Bounds,
    Change,
    Disregard,
    Goal,
    MoveStep,
    RemoveStep,
    ReplaceStep,
    Revise,
    StepName,
    Tolerance,
)
from showtell.grammar.frames import (
    SAME_NOUN,
    Achieve,
    And,
    Command,
    Description,
    If,
    Later,
    Not,
    Or,
    Pronoun,
    Repeat,
    Role,
    Slot,
    Task,
    Term,
)
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, parts, replaced, rewritten
from showtell.lexicon import tables
from showtell.task_memory.conditions import denied
from showtell.task_memory.skills import Skill, arguments


def changed(talk: DialogueState, skill: Skill, change: Change, named: Mapping[str, Term]) -> Exchange[Skill | None]:
    """The skill after a change that speaks of its things as in `named`. If there is none, the robot says why."""
    resolver = AnaphoraResolver(talk, list(named.values()))
    handled = (as_task(step).object for step in reversed(leaves(skill.body)))
    resolver.topics[:0] = (*named.values(), *(term for term in handled if isinstance(term, Description)))
    if isinstance(change, ReplaceStep) and isinstance(change.old, int) and isinstance(change.new, Command):
        # "It" in the new step is what the old one was about.
        old = skill.body.steps[change.old - (change.old > 0) :][:1]
        things = (as_task(leaf).object for step in old for leaf in leaves(step))
        resolver.topics[:0] = [antecedent(thing) for thing in things if thing and not isinstance(thing, Slot)]
        resolver.stays = False
    # Which noun "the big one" has depends on which thing it turns out to take the place of.
    is_open = isinstance(change, ReplaceStep) and isinstance(change.new, Answer) and _lacks_its_noun(change.new.term)
    change = change if is_open else generalised(talk, resolver.resolved(change), named)
    body: Command | None
    match change:
        case Goal(condition):
            return replace(skill, goal=condition)
        case AddStep(If("if", condition, Not(named_step), None)) | RemoveStep(
            If("if", condition, named_step, None)
        ) if _the_same(talk, skill, named_step):
            step = yield from _step_named(talk, skill, named_step)
            body = _with(skill.body, step, If("if", denied(condition), step))
        case AddStep(If("if", condition, Task(manner=manner) as task, None)) if "only" in manner and (
            had := _the_same(talk, skill, task)
        ):
            body = _with(skill.body, had, If("if", condition, had))
        case AddStep(If("if", condition, Task() as task, None), "end") if had := _sent_elsewhere(talk, skill, task):
            body = _with(skill.body, had, If("if", condition, task, had))
        case AddStep(Repeat(Task() as task) as loop, "end") if not tables.listed("as well") & {*task.manner} and (
            had := _the_same(talk, skill, task)
        ):
            body = _with(skill.body, had, replace(loop, body=had))
        case AddStep():
            body = yield from _added(talk, skill, change)
        case RemoveStep(name):
            body = _with(skill.body, (yield from _step_named(talk, skill, name)), None)
        case ReplaceStep():
            body = yield from _replaced(talk, skill, change)
        case MoveStep():
            body = yield from _moved(talk, skill, change)
        case Revise():
            body = skill.body
        case Tolerance() | Disregard() | Bounds():
            body = adjusted(skill, change).body
            if body == skill.body and is_about_order(change):
                talk.say(ORDER_IS_FREE)
                return None
    if body is None or body == skill.body:
        talk.say((lines.NOT_FOR_THIS_SKILL if body else lines.WOULD_BE_EMPTY).format(talk.words.do(skill.task)))
        return None
    return with_body(skill, body)


def _lacks_its_noun(term: Term) -> bool:
    return isinstance(term, Description) and term.noun == SAME_NOUN and "other" not in term.attributes


def with_body(skill: Skill, body: Command) -> Skill:
    """The skill with another body, with no needless nesting."""
    flat = _flat(body)
    return replace(skill, body=flat if isinstance(flat, And) else And((flat,)))


def _added(talk: DialogueState, skill: Skill, change: AddStep) -> Exchange[Command | None]:
    """A step that the skill has already, said with a new place in it, is more likely moved than doubled."""
    step, body = change.step, skill.body
    if change.place == "end":
        return And((body, step))
    beside = None if change.place == "start" else (yield from _step_named(talk, skill, change.anchor or -1))
    had = _the_same(talk, skill, step)
    may_move = had is not (beside or body.steps[0]) and isinstance(step, Task) and not step.manner
    if had and may_move and (yield from confirm(lines.MOVE_STEP.format(reports.step(talk.words, skill, had)))):
        body, step = replace(body, steps=tuple(each for each in body.steps if each is not had)), had
    if beside is None:
        return And((step, body))
    return _with(body, beside, And((step, beside) if change.place == "before" else (beside, step)))


def _moved(talk: DialogueState, skill: Skill, change: MoveStep) -> Exchange[Command]:
    steps = list(skill.body.steps)
    at = yield from number_named(talk, skill, change.step)
    other = at if change.anchor is None else (yield from number_named(talk, skill, change.anchor))
    if change.place == "swap":
        steps[at], steps[other] = steps[other], steps[at]
    else:
        to = {"start": 0, "end": len(steps), "before": other, "after": other + 1}[change.place]
        steps.insert(to - (to > at), steps.pop(at))
    return replace(skill.body, steps=tuple(steps))


def number_named(talk: DialogueState, skill: Skill, name: StepName) -> Exchange[int]:
    """Which of a skill's steps, from 0, is the one named or holds it."""
    step = yield from _step_named(talk, skill, name)
    return next(n for n, each in enumerate(skill.body.steps) if any(part is step for part in parts(each)))


def _the_same(talk: DialogueState, skill: Skill, said: Command) -> Command | None:
    """The one step of a skill that does just this."""
    same = [step for step in skill.body.steps if names_step(talk, said, step) and names_step(talk, step, said)]
    return same[0] if len(same) == 1 else None


def _sent_elsewhere(talk: DialogueState, skill: Skill, said: Task) -> Command | None:
    """The step that takes the same thing to another place, so that this is meant as an exception to it."""
    if not said.object or not said.roles or not tables.listed("as well").isdisjoint(said.manner):
        return None
    anywhere = replace(said, roles=())
    moving = [step for step in leaves(skill.body) if as_task(step).roles and names_step(talk, anywhere, step)]
    return moving[0] if len(moving) == 1 and not names_step(talk, said, moving[0]) else None


def _replaced(talk: DialogueState, skill: Skill, change: ReplaceStep) -> Exchange[Command | None]:
    old = change.old.object if isinstance(change.old, Role) else change.old
    steps = leaves(skill.body)
    if isinstance(change.new, Answer):
        named = (yield from _step_named(talk, skill, old)) if isinstance(old, int | Command) else skill.body
        among = leaves(named)
        rejected = old if isinstance(old, Term) else None
        found = yield from substitution(talk, Scope(skill.body), among, change.new, rejected)
        if found is None:
            return skill.body
        # Other steps keep the old thing, unless they only point back to this one's.
        new_body = _with(skill.body, named, found.applied(named))
        return new_body and replaced(new_body, Pronoun("it", found.old), Pronoun("it", found.new))
    if isinstance(old, int | Command):
        return _with(skill.body, (yield from _step_named(talk, skill, old)), change.new)
    among = [step for step in steps if old is None or mentions(talk, step, old)]
    fitting = among if len(among) == 1 else nearest_steps(talk, change.new, among) or (among if old else [])
    step = yield from _one_of(talk, skill, fitting)
    new = change.new
    if isinstance(new, Task) and new.object is None and isinstance(step, Task | Achieve):
        new = replace(new, object=as_task(step).object)
    # "Three times instead" takes the place of "twice", too.
    loops = (loop for loop in find(skill.body, Repeat) if loop.body is step and isinstance(new, Repeat))
    return _with(skill.body, next(loops, step), new)


def _step_named(talk: DialogueState, skill: Skill, name: StepName) -> Exchange[Command]:
    steps = skill.body.steps
    fitting: Sequence[Command]
    if isinstance(name, int):
        fitting = steps[name - 1 : name] if name > 0 else steps[name:][:1]
    elif isinstance(name, Command):
        inner = [part for part in parts(skill.body) if isinstance(part, Repeat | If | Later)]
        fitting = [step for step in (*leaves(skill.body), *inner) if names_step(talk, name, step)]
        own = arguments(skill.task)
        fitting = fitting or [step for step in leaves(skill.body) if names_step(talk, *filled((name, step), own))]
    else:
        fitting = [step for step in steps if mentions(talk, step, name)]
    return (yield from _one_of(talk, skill, fitting))


def _one_of(talk: DialogueState, skill: Skill, fitting: Sequence[Command]) -> Exchange[Command]:
    if len(fitting) == 1:
        return fitting[0]
    steps = fitting or skill.body.steps
    options = [reports.step(talk.words, skill, step) for step in steps]
    index = yield from choose((lines.WHICH_STEP if fitting else lines.NO_SUCH_STEP).format(numbered(options)), options)
    return steps[index]


def _with(command: Command, step: Command, new: Command | None) -> Command | None:
    """A command with one step, this very object, changed or taken out. What is left with nothing to do goes too."""
    if command is step:
        return new
    match command:
        case And(steps) | Or(steps):
            kept = tuple(filter(None, (_with(each, step, new) for each in steps)))
            return replace(command, steps=kept) if kept else None
        case If(_, condition, then, otherwise):
            first, second = _with(then, step, new), otherwise and _with(otherwise, step, new)
            if first is None and second:
                return replace(command, condition=denied(condition), then=second, otherwise=None)
            return first and replace(command, then=first, otherwise=second)
        case Repeat(body) | Later(body):
            inner = _with(body, step, new)
            return inner and replace(command, body=inner)
    return command


def _flat(command: Command) -> Command:
    def flatten(part: object) -> object | None:
        if not isinstance(part, And):
            return None
        steps: list[Command] = []
        for step in map(_flat, part.steps):
            is_alike = isinstance(step, And) and (step.ordered == part.ordered or not step.steps)
            steps += step.steps if isinstance(step, And) and is_alike else (step,)
        return steps[0] if len(steps) == 1 else And(tuple(steps), part.ordered)

    return rewritten(command, flatten)
