"""What grounding would leave unused of a task's words. It is handed back, to be asked about or said."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

from showtell.agent.grounding.approximation import approximated
from showtell.agent.grounding.clarification_requests import HowTo, Missing, Stuck, Unused
from showtell.agent.grounding.grounder import Grounder
from showtell.agent.grounding.manners import kind_of_manner
from showtell.agent.grounding.method_index import MethodMatch
from showtell.agent.grounding.preparation import preparation
from showtell.agent.grounding.reference_resolution import Unsettled, as_term
from showtell.agent.grounding.shares import fraction
from showtell.agent.planning.failures import NothingFits
from showtell.agent.planning.ground_actions import GroundMethod
from showtell.grammar.frames import Command, Description, Group, Holds, Not, Role, Slot, Task, Term
from showtell.grammar.walking import find, replaced, rewritten
from showtell.lexicon.tables import listed
from showtell.lexicon.words import analyses
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.domain_files.formulas import AS_BEFORE
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.scene import Thing
from showtell.task_memory.skills import Skill, arguments, with_arguments

T = TypeVar("T")


def accounted_uses(grounder: Grounder, task: Task, origins: Mapping[str, Thing]) -> tuple[GroundMethod, ...]:
    """The uses for a task, once each of its words shapes them or is true. It raises `Unsettled`."""
    check_exceptions(grounder, task)
    _raise_first(_parts_of_places(grounder, task))
    if (put := grounder.as_put(task)).spot:
        raise Unsettled(Unused("spot", put.spot[0], put.task.roles[0].object, put.task))
    try:
        uses = grounder.uses(task)
    except Unsettled as unsettled:
        if isinstance(unsettled.need, HowTo):
            _raise_first(_in_the_way(grounder, task))
        raise
    for find_unused in (unused_manners, _examples, _unseen_qualities):
        _raise_first(find_unused(grounder, task))
    _raise_first(_loads(grounder, task, uses))
    uses = _sparing(grounder, task, uses)
    for place in (role.object for role in task.roles):
        are_different = isinstance(place, Description) and place.limit == "all" and "other" in place.attributes
        if are_different and 1 < (there := len(grounder.references.mentions.get(place, ()))) < len(uses):
            raise Unsettled(Stuck(NothingFits(place, there)))  # Too few for each thing to have its own.
    held = grounder.situation.scene.gripper.holding
    if uses and all(_restores(use) and not {held, *origins} & {*use.ids.values()} for use in uses):
        raise Unsettled(Missing(task, "to"))  # "Back" says nothing of a thing that the robot has never moved.
    if not task.roles and {"anywhere", "somewhere"} & {*task.manner} and all(held not in u.ids.values() for u in uses):
        raise Unsettled(Missing(task, "to"))  # It is somewhere already.
    return uses


def _sparing(grounder: Grounder, task: Task, uses: tuple[GroundMethod, ...]) -> tuple[GroundMethod, ...]:
    """An exception spares its things, whichever noun it has been said after: "empty the crate except the peg"."""
    references, spared = grounder.references, set[str]()
    for whole in find(task, Description):
        kept = tuple(role for role in whole.relations if role.prep != "except")
        among = (
            {thing.id for thing in references.fitting(replace(whole, relations=kept))}
            if kept != whole.relations
            else ()
        )
        for role in (role for role in whole.relations if role not in kept):
            ids = {thing.id for thing in references.fitting(role.object)}
            spared |= ids if ids.isdisjoint(among) else set()
    return tuple(use for use in uses if spared.isdisjoint(list(use.ids.values())[:1])) if spared else uses


def check_exceptions(grounder: Grounder, frame: Command | Term) -> None:
    """Raises `Unsettled` for an exception that fits nothing."""
    _raise_first(idle_exceptions(grounder, frame))


def unused_manners(grounder: Grounder, command: Command) -> Iterator[Unused]:
    """The manners, purposes and deadlines without which each task of a command would call just the same."""
    for task in find(rewritten(command, lambda part: Task("") if isinstance(part, Not) else None), Task):
        said = {word: kind for word in task.manner if (kind := kind_of_manner(word)) != "idle"}
        calls = grounder.calls(task) if said else []
        taught = {word for call in calls if isinstance(call.method, Skill) for word in call.method.task.manner}
        for word in said if calls and not grounder.methods.restated(task, grounder.situation) else ():
            if word not in taught and _gist(grounder.calls(without(task, word))) == _gist(calls):
                yield Unused(said[word], word)


def without(frame: T, part: str | Role) -> T:
    """A frame with a manner or a role taken out wherever it stands."""

    def bare(each: object) -> object | None:
        match each:
            case Not():
                return each
            case Task(_, _, roles, manner) if part in (*roles, *manner):
                others = tuple(role for role in roles if role != part)
                return replace(each, roles=others, manner=tuple(word for word in manner if word != part))
            case Description(relations=relations) if part in relations:
                return replace(each, relations=tuple(role for role in relations if role != part))
        return None

    return rewritten(frame, bare)


def _raise_first(found: Iterator[Unused]) -> None:
    for need in found:
        raise Unsettled(need)


def _gist(calls: Sequence[MethodMatch]) -> list[object]:
    return [(call.method, call.terms, call.values, call.sign) for call in calls]


def _in_the_way(grounder: Grounder, task: Task) -> Iterator[Unused]:
    """Of a task that calls nothing, a manner or a tool without which it is one that the robot has always known."""
    tools = [role for role in task.roles if role.prep in listed("prepositions of a tool")]
    parts: list[str | Role] = [*(word for word in task.manner if kind_of_manner(word) == "way"), *tools]
    bare = replace(task, roles=tuple(role for role in task.roles if role not in tools), manner=())
    calls = grounder.calls(bare) if parts else []
    if calls and not calls[0].lacks and not isinstance(calls[0].method, Skill):
        yield from (Unused("way", part) for part in parts)


def idle_exceptions(grounder: Grounder, frame: Command | Term) -> Iterator[Unused]:
    """Exceptions that fit nothing. A skill's, or "except the empty ones", may well do so on the day."""
    references, situation = grounder.references, grounder.situation
    for whole in find(frame, Description) if situation.scene.complete else ():
        for role in (role for role in whole.relations if role.prep == "except"):
            items = role.object.items if isinstance(role.object, Group) else (role.object,)
            for item in items:
                if not isinstance(item, Description) or find(item, Slot):
                    continue
                references.check_sensed(item)
                alone = references.with_context(replace(whole, relations=(Role("except", item),)))
                is_known = all(map(situation.has_word, (*item.attributes, item.noun)))
                may_be_none = bool(references.scope.skill) or (item.limit != "the" and is_known and not item.relations)
                if not may_be_none and not situation.fitting(alone.relations[0].object):
                    others = tuple(each for each in items if each != item)
                    yield Unused("exception", role, item, Group("and", others) if others else None)


def _unseen_qualities(grounder: Grounder, task: Task) -> Iterator[Unused]:
    """A word that the scene can neither confirm nor deny, which was set aside to get the only thing of its kind."""
    references = grounder.references
    for term in arguments(task).values():
        if isinstance(term, Description) and term not in references.scope.agreed and not references.fitting(term):
            near = approximated(term, grounder.situation)
            is_a_goal = near and preparation(term, grounder.methods, grounder.situation)
            if near and not near.doubtful and not is_a_goal and len(references.fitting(near.term)) == 1:
                kept = (*near.term.attributes, *near.term.noun.split())
                said = (*term.attributes, *term.noun.split())
                for word in (word for word in said if word not in kept):
                    # In "put the rope in the box coiled up", it is not the box that is coiled.
                    is_a_way = term is not task.object and (" " in word or _is_participle(word))
                    if is_a_way or fraction(word):
                        yield Unused("way" if is_a_way else "share", word, None, replaced(task, term, near.term))
                    else:
                        yield Unused("quality", word, term, near.term)


def _is_participle(word: str) -> bool:
    return any(use.inflection == "past" for use in analyses(word))


def _parts_of_places(grounder: Grounder, task: Task) -> Iterator[Unused]:
    """The back of a shelf or a drawer is on it or in it, and not behind it. The robot picks no spot there."""
    for role in task.roles if task.object else ():
        match role:
            case Role(prep, Description(noun, (), _, (Role("of", whole),))):
                said = f"{prep} the {noun} of"
            case Role(said, whole):
                pass
        things = (
            grounder.situation.fitting(grounder.references.scope.filled(whole))
            if said in listed("parts of a place")
            else []
        )
        if things and not any(thing.movable or thing.place for thing in things):
            plain = Role("in" if things[0].container and not said.startswith("on") else "on", whole)
            yield Unused("spot", role, whole, replaced(task, role, plain))


def _loads(grounder: Grounder, task: Task, uses: Sequence[GroundMethod]) -> Iterator[Unused]:
    """What a thing is asked for with, and would be taken off it before it is lifted."""
    thing, situation = task.object, grounder.situation
    lifts = (use for use in uses if isinstance(use.method, Primitive) and (use.method.grasps or use.method.placing))
    ids = [next(iter(use.ids.values())) for use in lifts]
    if not ids or not isinstance(thing, Description):
        return
    for role in (role for role in (*thing.relations, *task.roles) if role.prep == "with"):
        on_top = (each.location for each in situation.fitting(role.object))
        cleared = [id for id in ids if not situation.is_carrier(situation.scene.things[id])]
        if any(place and place.relation == "on" and place.of in cleared for place in on_top):
            loaded = replace(thing, relations=(role,))
            yield Unused("load", role, loaded, replace(without(task, role), object=as_term(ids)))


def _examples(grounder: Grounder, task: Task) -> Iterator[Unused]:
    """A thing that a skill is asked for, where its steps name another of that kind: the example it was taught with."""
    situation = grounder.situation
    call = next(iter(grounder.calls(task)), None) if grounder.methods.is_taught(task.verb) else None
    if call is None or not isinstance(skill := call.method, Skill):
        return
    for name, kind in arguments(skill.task).items():
        said = arguments(task).get(name)
        if name in skill.parameters or said is None or not isinstance(kind, Description):
            continue
        asked, alike = set(situation.fitting(said)), set(situation.fitting(kind))
        named = {term: set(situation.fitting(term)) for term in find(skill.body, Description)}
        examples = [term for term, things in named.items() if things and things <= alike]
        if asked and asked != alike and examples and all(asked.isdisjoint(named[term]) for term in examples):
            steps = with_arguments(replaced(skill.body, examples[0], said), call.terms)
            yield Unused("example", Role(name, said), examples[0], steps)


def _restores(use: GroundMethod) -> bool:
    return isinstance(use.method, GoalTask) and any(each.relation == AS_BEFORE for each in find(use.method.goal, Holds))
