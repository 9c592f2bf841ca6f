"""How an instruction bears on a step that is stuck: in its place, before it, or as a new command."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Step
from showtell.agent.dialogue.reference.anaphora import taken_up
from showtell.agent.dialogue.reference.frame_matching import (
    as_task,
    leaves,
    mentions,
    names_step,
    same_thing,
    same_verb,
    terms,
)
from showtell.agent.dialogue.runs.record import later_steps
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.grounding.reference_resolution import as_term
from showtell.agent.planning.failures import Failed, Failure, Forbidden, NothingFits, Unsuited
from showtell.grammar.dialogue_acts import StepName
from showtell.grammar.frames import Achieve, And, Command, Description, Ref, Role, Slot, Task, Term
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, parts, rewritten
from showtell.task_memory.conditions import usual


def stuck_on(step: Step) -> list[Term]:
    """What "it" means in an answer: the thing that the step is stuck on."""
    if not isinstance(step.command, Task | Achieve):
        return []
    said = [antecedent(term) for term in terms(step.scope.filled(step.command))]
    uses = step.progress.call.uses or ()
    if len(uses) > 1:
        left = (use for use in uses if not step.progress.part(use.name, step.command).done)
        return [*map(Ref, next(left, uses[0]).ids.values())]
    return [as_term(ids) if (ids := step.scope.mentions.get(term)) else term for term in said]


def troubled_ids(trouble: Failure) -> tuple[str, ...]:
    """The things that a trouble is about. A put that fails is about its target."""
    return trouble.move.action.things[-1:] if isinstance(trouble, Failed) else tuple(r.id for r in find(trouble, Ref))


def troubled_term(talk: DialogueState, step: Step, trouble: Failure) -> Term | None:
    """The step's own words for the thing or the place that it is stuck on."""
    if isinstance(trouble, NothingFits):
        return trouble.term
    said = [antecedent(term) for leaf in leaves(step.scope.filled(step.command)) for term in terms(leaf)]
    ids, fitting = troubled_ids(trouble), talk.grounder(step.scope).references.fitting
    return next((term for term in reversed(said) if any(thing.id in ids for thing in fitting(term))), None)


def names_the_step(talk: DialogueState, name: StepName, step: Step, trouble: Failure) -> bool:
    command = step.scope.filled(step.command)
    if isinstance(name, int):
        steps = step.scope.body.steps if isinstance(step.scope.body, And) else (step.scope.body,)
        return any(each is step.command for each in steps[name - 1 : name])
    if isinstance(name, Command):
        return names_step(talk, in_this_run(talk, name, step), command)
    return mentions(talk, (command, trouble), name)


def in_this_run(talk: DialogueState, command: Command, step: Step) -> Command:
    """In the run for one tube of several, "the tube" is that one."""

    def own(part: object) -> object | None:
        is_bare = isinstance(part, Description) and part == Description(part.noun)
        ids = {thing.id for thing in talk.situation.fitting(part)} if is_bare and isinstance(part, Term) else set()
        mine = ids.intersection(step.scope.slots.values())
        return Ref(mine.pop()) if len(mine) == 1 < len(ids) else None

    resolved = taken_up(talk, rewritten(command, own))
    is_simple = not find(resolved, Description) or len(leaves(resolved)) == 1
    return talk.grounder().references.with_context(resolved) if is_simple else resolved


def moved_by(command: Command) -> list[Term]:
    """The things that a command puts somewhere."""
    tasks = map(as_task, leaves(command))
    return [task.object for task in tasks if task.object and any(usual(role.prep) != "from" for role in task.roles)]


def stand_in(talk: DialogueState, command: Command, step: Step, trouble: Failure) -> Term | None:
    """The thing, if an instruction is the stuck step with another in place of a missing one that later steps need."""
    if not isinstance(trouble, NothingFits) or not isinstance(command, Task) or not isinstance(step.command, Task):
        return None
    later = [leaf for each in later_steps(step).values() for leaf in leaves(each) if trouble.term in parts(leaf)]
    is_alike = any(
        old.object and antecedent(old.object) == trouble.term and same_verb(talk, command, old)
        for old in map(as_task, (step.command, *later))
        if command.roles in ((), old.roles)
    )
    return command.object if is_alike and later else None


def takes_elsewhere(talk: DialogueState, command: Command, step: Step) -> bool:
    """Whether an instruction puts the thing somewhere that the stuck step is to put somewhere, and leaves it there."""
    own = stuck_on(step)[:1] if moved_by(step.command) else []
    return any(same_thing(talk, thing, mine) for thing in moved_by(command) for mine in own)


def is_undone_later(talk: DialogueState, command: Command, step: Step) -> bool:
    """Whether an instruction puts a skill's own thing somewhere, from where a later step would take it."""
    handled = {as_task(leaf).object for later in later_steps(step).values() for leaf in leaves(later)}
    own = [step.scope.filled(thing) for thing in handled if isinstance(thing, Slot)]
    return any(same_thing(talk, thing, mine) for thing in moved_by(command) for mine in own)


def replaces(talk: DialogueState, command: Command, step: Step, trouble: Failure) -> bool:
    """Whether an instruction is the stuck step done another way, even without the word "instead"."""
    if not isinstance(command, Task) or not isinstance(step.command, Task | Achieve):
        return False
    old, things = as_task(step.scope.filled(step.command)), stuck_on(step)
    if not same_verb(talk, command, old):
        return False
    if command.object and things and same_thing(talk, command.object, things[0]):
        return True
    lacks_object = isinstance(trouble, NothingFits) and old.object and antecedent(old.object) == trouble.term
    same_place = [role.object for role in command.roles] == [role.object for role in old.roles]
    return bool(lacks_object) and same_place and not find(old.object, Role)


def calls_the_same_skill(talk: DialogueState, task: Task, step: Step) -> bool:
    """Whether an instruction calls the skill that is stuck, and so takes the place of the whole run."""
    return any(call.method == step.scope.skill for call in talk.grounder().calls(task))


def has_moved_on(talk: DialogueState, command: Command, step: Step, trouble: Failure) -> bool:
    """Whether an instruction is a new command rather than help.

    It is if it has nothing to do with the trouble, and either no action could help or one such was tried already.
    """
    about = (trouble.move.effects, trouble.move.preconditions) if isinstance(trouble, Failed) else trouble
    kinds = (replace(each, attributes=(), relations=()) for each in find(about, Description))
    involved: list[Term] = [*kinds, *find(about, Ref)]
    things = {thing.id for term in involved for thing in talk.situation.fitting(term)}
    spoken_of = (thing.id for each in leaves(command) for term in terms(each) for thing in talk.situation.fitting(term))
    absent = isinstance(trouble, NothingFits) and talk.runtime.scene.complete
    by_location = isinstance(trouble, NothingFits) and bool(find(trouble.term, Role))
    hopeless = isinstance(trouble, Unsuited | Forbidden) or (absent and not by_location)
    if hopeless and not step.job.record.made and len(leaves(step.job.command)) == 1:
        return True
    if not things.isdisjoint(spoken_of):
        return False
    asked_before = step.progress.intervention.digressed
    operations.note_digression(step)
    return asked_before and talk.runtime.scene.complete
