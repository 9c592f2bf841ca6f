"""Corrections, during a command or after it: "no, the blue one". What was moved by mistake goes back first."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import replace
from itertools import takewhile

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Job
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver, taken_up
from showtell.agent.dialogue.reference.frame_matching import (
    as_task,
    for_another,
    leaves,
    nearest_steps,
    only_takes_another,
    same_thing,
    terms,
)
from showtell.agent.dialogue.reference.substitution import substitution
from showtell.agent.dialogue.turns.exchanges import Exchange, ask_for, one_of, wanted_in
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.grounding.goal_tasks import lying_as
from showtell.agent.grounding.methods import phrased
from showtell.agent.grounding.reference_resolution import as_term
from showtell.agent.grounding.region_roles import as_nudge
from showtell.agent.planning.ground_actions import GroundAction
from showtell.grammar.dialogue_acts import Answer, Correction
from showtell.grammar.frames import (
    Achieve,
    And,
    Command,
    Condition,
    Description,
    Holds,
    InRange,
    Later,
    Negated,
    Pronoun,
    Quantity,
    Ref,
    Repeat,
    Role,
    Spot,
    Task,
    Term,
)
from showtell.grammar.recounts import recounted
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, replaced, replaced_once
from showtell.lexicon.units import convert, fits
from showtell.lexicon.word_lists import word_set
from showtell.task_memory.effects import NumericEffect
from showtell.task_memory.geometry import support_at
from showtell.task_memory.regions import TOLERANCE
from showtell.task_memory.truth import truth

_PLACES = (Pronoun("there"), Pronoun("here"), *map(Description, word_set("nouns for any place")))
_BACK_WITHIN = 0.03
"""Metres within which a thing is back where it was."""


def correct(talk: DialogueState, move: Correction) -> Exchange[None]:
    """Changes the person's latest command. Its other steps stay done."""
    job = talk.latest.job
    if job is None:
        talk.say(lines.NOTHING_TO_CORRECT)
        return
    if _retimed(talk, job, move) or _recounted(talk, job, move):
        return
    was_running = job in talk.agenda.jobs and not job.held
    talk.agenda.hold("paused", [job])  # The mistake goes no further while the robot asks what is meant.
    body = yield from _corrected(talk, job, move)
    if body is None:
        talk.say(lines.CANNOT_PLACE + (f" {lines.STILL_PAUSED}" if was_running else ""))
        return
    before = leaves(job.command)
    if added := _added_for(job, {*find(job.command, Quantity)} - {*find(body, Quantity)}):
        talk.say(lines.ALREADY_ADDED.format(talk.words.do(added)) + (f" {lines.STILL_PAUSED}" if was_running else ""))
        return
    undone = [step for step in before if step not in leaves(body)]
    still_meant = {id for step in leaves(body) for id in _ids(talk, job, as_task(step).object)}
    mistaken = [id for step in undone for id in _ids(talk, job, as_task(step).object) if id not in still_meant]
    # A nudge or a turn is measured from where things were, so the mistaken one is taken back too.
    nudges = (step for step in undone if isinstance(step, Task) and as_nudge(step, talk.situation))
    mistaken += [id for step in nudges for id in _ids(talk, job, step.object)]
    motions = _steered_back(job)[: len(undone)] if undone == before[len(before) - len(undone) :] else ()
    operations.cancel_orders(talk.runtime, [order for order in talk.runtime.orders if order.scope is job.scope])
    operations.correct(talk.agenda, job, body)
    taken_up(talk, body)
    new = [step for step in leaves(body) if step not in before]
    by_exclusion = any(role.prep == "except" and isinstance(role.object, Ref) for role in find(tuple(new), Role))
    talk.say(lines.NOT_THAT if by_exclusion else lines.INSTEAD.format(talk.words.do(And(tuple(new)) if new else body)))
    put_back(talk, job, mistaken, motions=motions)


def _added_for(job: Job, amounts: set[Quantity]) -> GroundAction | None:
    """An action that has added or taken one of these amounts, so that doing it again would not correct it."""
    bare = {replace(amount, of=None) for amount in amounts}
    adding = (
        move for move in job.record.moves if any(effect.sign != "=" for effect in find(move.changes, NumericEffect))
    )
    return next((move for move in adding if not bare.isdisjoint(move.values.values())), None)


def take_back(talk: DialogueState, job: Job) -> bool:
    """Drops a job and restores all that it changed. False if there is nothing to restore."""
    motions = _steered_back(job)
    if not motions and not _restoring(talk, job, job.record.before):
        return False
    talk.agenda.drop(job)
    put_back(talk, job, list(reversed(job.record.before)), lines.PUTTING_BACK, motions)
    talk.latest.change = talk.latest.job = None
    return True


def put_back(
    talk: DialogueState,
    job: Job,
    ids: Iterable[str],
    words: str = lines.PUTTING_BACK_FIRST,
    motions: tuple[Task, ...] = (),
) -> None:
    """Has the robot make these things as they were before the job, ahead of all else."""
    ids = tuple(ids)
    operations.note_taken_back(job, ids)
    steps: tuple[Command, ...] = (*motions, *map(Achieve, _restoring(talk, job, ids)))
    if steps:
        talk.say(words)
        talk.run(And(steps), first=True)


def _steered_back(job: Job) -> tuple[Task, ...]:
    """The turns, drives and rotations with which a job has ended, each the other way and the latest first."""
    tasks = []
    for move in takewhile(lambda move: move.primitive.steering, reversed(job.record.moves)):
        back = {
            name: replace(each, value=-each.value) for name, each in move.values.items() if isinstance(each, Quantity)
        }
        tasks.append(phrased(move.primitive, {**{name: Ref(id) for name, id in move.ids.items()}, **back}))
    return tuple(tasks)


def _restoring(talk: DialogueState, job: Job, ids: Iterable[str]) -> list[Condition]:
    scene = talk.runtime.scene
    states: list[Condition] = []
    for id in (id for id in dict.fromkeys(ids) if id in job.record.before and id in scene.things):
        it, before, now = Ref(id), job.record.before[id], scene.things[id]
        has_moved = (before.location, before.position) != (now.location, now.position) and now.movable
        if has_moved and (at := before.location) and at.of in scene.things:
            on_its_spot = at.relation == "on" and before.position and support_at(scene, id, before.position) == at
            shift = math.dist(before.position, now.position) if before.position and now.position else math.inf
            within = min(_BACK_WITHIN, max(shift / 2, TOLERANCE))
            spot = before.position and InRange("distance", (it, Spot(None, before.position)), None, within)
            states.append(spot if on_its_spot and spot else lying_as(before))
        for state, was in (("open", before.open), ("powered", before.powered)):
            if was is not None:
                states.append(Holds(state, (it,)) if was else Negated(Holds(state, (it,))))
    return [state for state in states if not truth(state, talk.situation)]


def _corrected(talk: DialogueState, job: Job, move: Correction) -> Exchange[Command | None]:
    body = job.command
    steps = leaves(body)
    rejected = move.rejected if not _is_that_one(move.rejected) else None
    match move.wanted:
        case Answer(Quantity() as new):
            olds = [old for old in find(body, Quantity) if fits(new.unit, old.unit) and rejected in (None, old)]
            if len(olds) != 1:
                return None
            return replaced(body, olds[0], Quantity(new.value, new.unit or olds[0].unit, new.of or olds[0].of))
        case Answer(Description(_, attributes) as term) if "other" in attributes and not rejected:
            kind = replace(term, attributes=())
            return (yield from _without(talk, job, [t for s in steps for t in terms(s) if same_thing(talk, kind, t)]))
        case Answer(term, None) if len(steps) == 1 and (whole := _with_a_new_place(talk, steps[0], term)):
            return replaced(body, steps[0], whole)
        case Answer() as wanted:
            found = yield from substitution(talk, job.scope, _latest_first(job, steps), wanted, rejected)
            return found.applied(body) if found else None
        case None:
            return (yield from _without(talk, job, _rejected_terms(talk, job, rejected)))
        case command:
            command = AnaphoraResolver(talk).resolved(command)
            named = [step for step in steps if rejected and any(same_thing(talk, rejected, t) for t in terms(step))]
            nearest = named or steps
            nearest = nearest if len(nearest) == 1 else nearest_steps(talk, command, nearest) or named
            nearest = nearest and [(yield from one_of(lines.WHICH_CORRECTION, nearest, talk.words.do))]
            for step in nearest or steps:
                if other := only_takes_another(talk, command, step):
                    return (yield from _corrected(talk, job, Correction(Answer(other), as_task(step).object)))
            if not nearest or not isinstance(command, Task | Achieve):
                return command
            return replaced_once(body, nearest[0], command)


def _with_a_new_place(talk: DialogueState, step: Task | Achieve, term: Term) -> Task | None:
    """The step after "no, the mug in the sink", if that gives both another thing and another place."""
    whole = for_another(talk, as_task(step), term)
    return whole if whole.roles != as_task(step).roles else None


def _rejected_terms(talk: DialogueState, job: Job, rejected: Term | None) -> list[Term]:
    """What "not that one", "not there" or "wrong box" may be about, likeliest first."""
    steps = _latest_first(job, leaves(job.command))
    spoken_of = [term for step in steps for term in terms(step)]
    places = [role.object for step in steps for role in as_task(step).roles]
    if rejected is None:
        return spoken_of
    if rejected in _PLACES:
        return places
    return [term for term in spoken_of if same_thing(talk, rejected, as_term(_ids(talk, job, term)) or term)]


def _without(talk: DialogueState, job: Job, rejected: list[Term]) -> Exchange[Command | None]:
    """The command for another thing of the same kind. With several, the tree will ask which; with none, this asks."""
    if not rejected or not (ids := _ids(talk, job, rejected[0])):
        return None
    old = antecedent(rejected[0])
    kind = Description(talk.runtime.scene.things[ids[0]].kind.lower(), (), "the", (Role("except", as_term(ids)),))
    if isinstance(old, Description):
        same_words = replace(old, relations=(*old.relations, *kind.relations))
        # A crate is a box too, but "the wrong box" is first of all about the other things that are called so.
        wider = (same_words, kind, replace(kind, noun=old.noun))
        literal = (each for each in wider if any(t.kind.lower() == kind.noun for t in talk.situation.fitting(each)))
        kind = next(literal, None) or next(filter(talk.situation.fitting, wider), wider[-1])
    if talk.situation.fitting(kind):
        return replaced(job.command, old, kind)
    text = lines.WHAT_INSTEAD.format(talk.words.term(as_term(ids)))
    wanted = yield from ask_for("what", text, wanted_in)
    return (yield from _corrected(talk, job, Correction(wanted, old)))


def _latest_first(job: Job, steps: list[Task | Achieve]) -> list[Task | Achieve]:
    current = [step.command for step in job.current.outwards()] if job.current else []
    return sorted(steps, key=lambda step: not any(step is each for each in current))


def _ids(talk: DialogueState, job: Job, term: Term | None) -> tuple[str, ...]:
    """The things that a term has stood for in a job, or else the one that it fits."""
    if term is None:
        return ()
    references = talk.grounder(job.scope).references
    known = job.scope.mentions.get(term) or job.scope.mentions.get(antecedent(term))
    fitting = tuple(thing.id for thing in references.fitting(term))
    return tuple(id for id in known or (fitting if len(fitting) == 1 else ()) if id in talk.runtime.scene.things)


def _is_that_one(term: Term | None) -> bool:
    return isinstance(term, Pronoun) and not term.refers and term not in _PLACES


def _retimed(talk: DialogueState, job: Job, move: Correction) -> bool:
    """Gives the command's one timer another length, counted from its start: "make that ten minutes"."""
    timers = [(each, each.command) for each in talk.runtime.orders if each.scope is job.scope]
    match move.wanted, timers:
        case Answer(Quantity(value, unit)), [(timer, Later(body, seconds))] if not find(body, Repeat):
            if unit and fits(unit, "second"):
                timer.postpone(convert(value, unit, "second") - seconds)
                talk.say(lines.ORDER_TAKEN.format(talk.words.do(timer.command)))
                return True
    return False


def _recounted(talk: DialogueState, job: Job, move: Correction) -> bool:
    """Takes "no, three" and "no, three times". What has been done already counts towards the new number."""
    if not isinstance(move.wanted, Answer) or not (found := recounted(job.command, move.wanted.term)):
        return False
    if job.record.made and not (job.outcome == "done" and isinstance(job.command, Task | Repeat)):
        talk.agenda.hold("paused", [job])  # How much of it counts is not clear.
        talk.say(lines.CANNOT_PLACE + f" {lines.STILL_PAUSED}" * (job in talk.agenda.jobs))
        return True
    if not job.record.made:
        operations.correct(talk.agenda, job, found.whole)
    elif found.difference:
        talk.latest.job = talk.latest.change = talk.run(found.difference)
    elif found.surplus and not found.things:
        talk.say(lines.TOO_LATE)
        return True
    talk.say(lines.INSTEAD.format(talk.words.do(found.whole)))
    if job.record.made and found.surplus:
        put_back(talk, job, _ids(talk, job, found.things)[-found.surplus :])
    return True
