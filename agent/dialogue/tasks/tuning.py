"""Keeps in a skill the nudges that followed its run: "move it 3 cm to the left", "do it that way from now on"."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.behaviour.jobs import Job
from showtell.agent.dialogue.reference.frame_matching import PLACING, leaves, tasks_in
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, reports
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.grounding.region_roles import as_nudge
from showtell.agent.grounding.scope import Scope
from showtell.agent.planning.goals import subject
from showtell.grammar.frames import (
    Achieve,
    Command,
    Description,
    Holds,
    InRange,
    Quantity,
    Region,
    Role,
    Spot,
    Task,
    Term,
)
from showtell.grammar.walking import replaced_once
from showtell.task_memory import sides
from showtell.task_memory.conditions import usual
from showtell.task_memory.geometry import box_of, minus
from showtell.task_memory.regions import TOLERANCE, areas
from showtell.task_memory.relations import SIDES
from showtell.task_memory.rotations import heading, turned
from showtell.task_memory.scene import Thing
from showtell.task_memory.skills import Skill
from showtell.task_memory.surface_parts import part_of, region_of


def is_tuning(talk: DialogueState, command: Command) -> bool:
    """Whether a command only nudges things, and so may be about where the one before has left them."""
    return all(isinstance(step, Task) and as_nudge(step, talk.situation) for step in leaves(command))


def tuned(talk: DialogueState) -> Skill | None:
    """The skill that ran last, changed to leave each thing that has been nudged since where it is now."""
    run, scene = talk.latest.untuned, talk.runtime.scene
    if run is None or run is talk.latest.job or run.outcome != "done":
        return None
    for skill, scope in reversed(_runs(talk, run)):
        body = skill.body
        for thing in (scene.things[id] for id in run.record.before if id in scene.things):
            step = next((each for each in reversed(leaves(body)) if _places(talk, scope, each, thing)), None)
            if step and thing.location and (new := _to_where_it_is(talk, scope, step, thing)):
                body = replaced_once(body, step, new)
        if body != skill.body:
            return replace(skill, body=body)
    return None


def keep(talk: DialogueState, skill: Skill) -> None:
    if talk.store_skill(skill):
        talk.say(lines.CHANGED.format(reports.read_back(talk.words, skill)))


def _runs(talk: DialogueState, job: Job) -> list[tuple[Skill, Scope]]:
    found = []
    for task in tasks_in(job.command):
        for call in talk.runtime.methods.calls(task, talk.situation)[:1]:
            if isinstance(call.method, Skill):
                ids = {name: job.scope.mentions.get(term, ()) for name, term in call.terms.items()}
                slots = {name: each[-1] for name, each in ids.items() if each}
                found.append((call.method, Scope(call.method.body, call.method, slots)))
    return found


def _things(talk: DialogueState, scope: Scope, term: Term) -> list[Thing]:
    return talk.grounder(scope).references.fitting(scope.filled(term))


def _places(talk: DialogueState, scope: Scope, step: Task | Achieve, thing: Thing) -> bool:
    if isinstance(step, Task):
        moved = step.object if step.roles and talk.runtime.methods.puts(step.verb) else None
    else:
        moved = subject(step.condition)
    return moved is not None and thing in _things(talk, scope, moved)


def _to_where_it_is(talk: DialogueState, scope: Scope, step: Task | Achieve, thing: Thing) -> Task | Achieve | None:
    match step:
        case Task(roles=(*others, last)):
            place = _shifted(talk, scope, last, thing)
            return replace(step, roles=(*others, Role("at", place))) if place else None
        case Achieve(InRange("distance", (moved, Spot() as spot)) as goal):
            moved_to = _spot(talk, scope, spot, thing)
            return replace(step, condition=replace(goal, terms=(moved, moved_to))) if moved_to else None
        case Achieve(Holds("on" | "in", (moved, target))):
            moved_to = _spot(talk, scope, Spot(target, (0.0, 0.0, 0.0)), thing)
            return Achieve(InRange("distance", (moved, moved_to), None, TOLERANCE)) if moved_to else None
    return None


def _spot(talk: DialogueState, scope: Scope, spot: Spot, thing: Thing) -> Spot | None:
    anchors = _things(talk, scope, spot.anchor) if spot.anchor else []
    if spot.anchor and len(anchors) != 1:
        return None
    offset = minus(box_of(thing).centre, box_of(anchors[0]).centre) if anchors else box_of(thing).centre
    return replace(spot, offset=turned(offset, -heading(anchors[0].orientation)) if spot.turned else offset)


def _shifted(talk: DialogueState, scope: Scope, role: Role, thing: Thing) -> Term | None:
    """The place that a role names, with the distances from its best spot to where the thing is."""
    situation = talk.situation
    region = role.object if isinstance(role.object, Region) else region_of(role, situation)
    if region is None and usual(role.prep) in PLACING:
        region = Region("in", Description("middle", relations=(Role("of", role.object),)))
    if region is None or isinstance(role.object, Spot):
        return _spot(talk, scope, role.object if isinstance(role.object, Spot) else Spot(role.object, (0, 0, 0)), thing)
    while region.prep in SIDES and (isinstance(region.anchor, Region) or part_of(region.anchor, situation)):
        region = region.anchor if isinstance(region.anchor, Region) else Region("in", region.anchor)
    try:
        found = areas(talk.grounder(scope).regions.region(scope.filled(region), thing), thing, situation)
    except Unsettled:
        return None
    here = sides.flat(box_of(thing).centre)
    if (area := min(found, key=lambda area: abs(area.aim - here), default=None)) is None or area.grid:
        return None
    before = region
    for prep, side in SIDES.items():
        apart = round(100 * sides.along(here - area.aim, sides.way(side, situation.scene, area.whole)), 1)
        if apart > 0:
            region = Region(prep, region.anchor if region.prep == "in" else region, Quantity(apart, "centimetre"))
    return region if region is not before or isinstance(role.object, Region) else None
