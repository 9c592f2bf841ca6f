"""From the words of a rule or a permission to the outcomes and actions that they are about."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Literal, TypeVar

from showtell.agent.grounding.goal_tasks import is_placing
from showtell.agent.grounding.method_index import MethodIndex, MethodMatch
from showtell.agent.grounding.methods import is_everyday
from showtell.agent.planning.ground_actions import declared
from showtell.grammar.frames import (
    ANY_MEASURE,
    ANY_NOUN,
    Achieve,
    AllOf,
    Command,
    Condition,
    Description,
    Group,
    Holds,
    InRange,
    Negated,
    Pronoun,
    Quantity,
    Ref,
    Region,
    Repeat,
    Role,
    Slot,
    Task,
    Term,
)
from showtell.grammar.walking import find, parts, replaced, rewritten
from showtell.lexicon.tables import listed
from showtell.task_memory.bans import Ban
from showtell.task_memory.conditions import conjuncts, usual
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.domain_files.formulas import AS_BEFORE
from showtell.task_memory.primitives import PLACINGS, Primitive
from showtell.task_memory.regions import PLACED
from showtell.task_memory.scene import ROBOT
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Noun

THING = "thing"
"""The parameter of a ban that is about one thing."""
TIMES = "times"
"""The feature of a range in a ban's condition that counts how often the robot has just done the same."""
ANYTHING = Description(ANY_NOUN, (), "any")
_YOU = Pronoun("you")
_HELD = Holds("holding", (Slot(THING),))
LET_GO = Negated(_HELD)
_MIRRORED = {"over": "under", "under": "over", "at least": "at most", "at most": "at least", "of": "of"}
_OF_EVERY_SCENE = frozenset({*PLACINGS, "at", "holding", "open", "powered"})

T = TypeVar("T")


def bans_of(command: Command, when: Condition | None, methods: MethodIndex, situation: Situation) -> tuple[Ban, ...]:
    """Taught nouns give way to their meanings, and no taught skill hides the robot's own verb."""
    command, when = in_plain_words((command, when), situation.nouns)
    own = methods.knowing((), ())
    bans = [_on_a_state("outcome", situation.canonical(each.condition)) for each in find(command, Achieve)]
    for task in find(command, Task):
        bans += (*_of_task(task, own, situation), Ban("call", task=task))
    times = next((each.times for each in find(command, Repeat) if each.times), 1)
    bounded = (_counted(replaced(ban, Ref(ROBOT), _YOU), times, when) for ban in bans)
    return tuple(dict.fromkeys(bounded))


def counts(term: object) -> int:
    """How many things a rule's term takes to break it: three, for "more than two pegs"."""
    return term.limit if isinstance(term, Description) and isinstance(term.limit, int) and not term.count else 1


def _counted(ban: Ban, times: int, when: Condition | None) -> Ban:
    """A ban on a third thing holds once two are so, and one on a third time once there have been two."""
    bounds = [when] if when else []
    for role in (role for role in ban.arguments if counts(role.object) > 1):
        assert isinstance(role.object, Description)
        state = conjuncts(ban.state)[0] if ban.state else None
        if ban.kind != "outcome" or state is None or state in (_HELD, LET_GO):
            times = max(times, counts(role.object))
            continue
        state = replaced(state, Slot(role.prep), replace(role.object, limit=counts(role.object) - 1))
        for other in ban.arguments:
            state = replaced(state, Slot(other.prep), definite(other.object))
        bounds.append(state)
    if ban.task and counts(ban.task.object) > 1:
        times = max(times, counts(ban.task.object))
    bounds += [InRange(TIMES, (), times - 1, None)] if times > 1 else []
    return replace(ban, when=AllOf(tuple(bounds)) if len(bounds) > 1 else next(iter(bounds), None))


def definite(term: T) -> T:
    return replace(term, limit="the") if isinstance(term, Description) else term


def in_plain_words(frame: T, nouns: Mapping[str, Noun]) -> T:
    """With what each taught noun now means in its place."""

    def meant(part: object) -> object | None:
        if not isinstance(part, Description):
            return None
        words = (*part.attributes, part.noun)
        at = next((at for at in range(len(words)) if " ".join(words[at:]) in nouns), None)
        if at is None:
            return None
        taught = nouns[" ".join(words[at:])]
        if isinstance(taught.meaning, Region):
            return taught.meaning
        meaning = in_plain_words(taught.meaning, {word: each for word, each in nouns.items() if each is not taught})
        relations = in_plain_words(part.relations, nouns)
        options = tuple(
            Description(each.noun, (*words[:at], *each.attributes), part.limit, (*each.relations, *relations))
            for each in (meaning.items if isinstance(meaning, Group) else (meaning,))
            if isinstance(each, Description)
        )
        return options[0] if len(options) == 1 else Group("or", options)

    return rewritten(frame, meant) if nouns else frame


def _of_task(task: Task, methods: MethodIndex, situation: Situation) -> Iterator[Ban]:
    about = (Role(THING, task.object or ANYTHING),)
    if task.verb in listed("verbs of leaving") and task.object and not task.roles:
        if task.manner:
            yield _on_a_state("left", situation.canonical(Holds(task.manner[0], (task.object,))))
            return
        if not any(thing.movable for thing in situation.fitting(task.object)):
            yield Ban("outcome", about, Negated(Holds("at", (_YOU, Slot(THING)))))
            return
    if (source := _place_left(task, situation)) and task.verb.split()[0] in listed("verbs of taking away"):
        thing, place = source
        yield Ban(
            "outcome", (Role(THING, thing), Role("place", place)), Negated(Holds("in", (Slot(THING), Slot("place"))))
        )
        return
    if task.verb in listed("verbs of holding") and (found := _where_held(task, situation)):
        thing, place, relation = found
        where = Holds(relation, (_YOU, Slot("place")))
        yield Ban("outcome", (Role(THING, thing), Role("place", place)), AllOf((_HELD, where)))
        return
    if task.verb in listed("verbs of dropping") and not task.roles:
        yield Ban("drop", about)
        return
    bounds = {role.object: each for each in find(task, Description) if (role := amount_bound(each))}
    exact = rewritten(task, lambda part: (limit := amount_bound(part)) and limit.object)
    calls = methods.calls(exact, situation)
    things = situation.fitting(task.object) if task.object else []
    # What is fixed cannot be moved anyway, so "the windows must stay" is about any change to them.
    stays = bool(things) and not task.roles and methods.puts(task.verb) and all(each.fixed for each in things)
    if (
        (stays or task.verb in listed("verbs of touching"))
        and task.object
        and (not calls or is_everyday(calls[0].method))
    ):
        is_a_place = bool(things) and all(thing.place for thing in things)
        yield Ban("outcome", about, Holds("at", (_YOU, Slot(THING)))) if is_a_place else Ban("touch", about)
        return
    if any(isinstance(call.method, Primitive) and call.method.drives and not call.terms for call in calls):
        yield from (Ban("action", name=action_name(each)) for each in methods.primitives if each.geometry == "drive")
    for call in calls:
        if isinstance(call.method, Primitive) and call.method.steering:
            yield from _of_a_course(call, call.method, exact, [*bounds.values()])
            continue
        values = {name: bounds.get(value, value) for name, value in call.values.items()}
        yield from _of_call(call, values, task.verb.split()[0] in listed("verbs of carrying"), len(calls) > 1)


def _with_its_place(task: Task) -> tuple[Term | None, tuple[Role, ...]]:
    """A task's object and its roles, wherever the last of those has attached."""
    if isinstance(thing := task.object, Description) and thing.relations and not task.roles:
        return replace(thing, relations=thing.relations[:-1]), thing.relations[-1:]
    return thing, task.roles


def _where_held(task: Task, situation: Situation) -> tuple[Term, Term, str] | None:
    """The thing, the place and the robot's relation to it, in "hold the knife near the baby" or "in the hall"."""
    thing, roles = _with_its_place(task)
    if thing and len(roles) == 1:
        prep, places = usual(roles[0].prep), situation.fitting(roles[0].object)
        if prep in ("in", "at", "near") and places and all(each.place for each in places):
            return thing, roles[0].object, "at"
        if prep == "near":
            return thing, roles[0].object, "near"
    return None


def _place_left(task: Task, situation: Situation) -> tuple[Term, Term] | None:
    """The thing and the place in "take the knife out of the kitchen"."""
    thing, roles = _with_its_place(task)
    if thing and len(roles) == 1 and usual(roles[0].prep) == "from":
        places = situation.fitting(roles[0].object)
        return (thing, roles[0].object) if places and all(each.place for each in places) else None
    return None


def _of_a_course(call: MethodMatch, action: Primitive, task: Task, bounds: list[Description]) -> Iterator[Ban]:
    """A direction is a range of the signed amount: "backwards" is under zero."""
    ((name, unit),) = action.values.items()
    said = [*filter(None, map(amount_bound, bounds)), *(Role("of", each) for each in find(task, Quantity))]
    limit = said[0] if said else Role("over", Quantity(0, unit))
    amount = limit.object
    assert isinstance(amount, Quantity)
    things = tuple(Role(*each) for each in call.terms.items())
    for sign in (call.sign,) if call.sign else (1, -1):
        signed = Role(limit.prep if sign > 0 else _MIRRORED[limit.prep], replace(amount, value=sign * amount.value))
        ranged = Role(name, Description(ANY_MEASURE, relations=(signed,)))
        yield Ban("action", (*things, ranged), name=action_name(action))


def amount_bound(part: object) -> Role | None:
    """The "over 50 ml" of "more than 50 ml"."""
    match part:
        case Description(noun, _, _, (Role(_, Quantity()) as role, *_)) if noun == ANY_MEASURE:
            return role
    return None


def _of_call(call: MethodMatch, values: Mapping[str, Term], carries: bool, has_rivals: bool) -> Iterator[Ban]:
    """A task names an end, and so does an everyday action that only moves, opens or switches. Any other is a way."""
    method, own = call.method, declared(call.method)
    assert own
    arguments = tuple(Role(name, term) for name, term in {**call.terms, **values}.items())
    match getattr(method, "goal", None), list(values.values()):
        case Holds(relation, (subject, _)), [Region(_, anchor) as region] if relation == PLACED and anchor:
            yield Ban("outcome", arguments[:-1], Holds("at", (subject, region)))
            return
    if isinstance(method, GoalTask):
        ends: tuple[object, ...] = () if method.reports else conjuncts(method.goal)
    else:
        is_plain = all(each.relation in _OF_EVERY_SCENE for each in find(own.effects, Holds))
        ends = own.effects[:1] if is_everyday(method) and is_plain else ()
    states = tuple(each for each in ends if isinstance(each, Holds | Negated | InRange))
    is_definite = not find(states, Description) and all(each.relation != AS_BEFORE for each in find(states, Holds))
    if not states or values or not is_definite:
        yield Ban("action", arguments, name=action_name(own))
        return
    puts = is_placing(method) if isinstance(method, GoalTask) else own.placing is not None
    if puts and len(own.things) == 2 and own.things[1] not in call.terms:
        moved = (Role(THING, call.terms.get(own.things[0], ANYTHING)),)
        yield from (Ban("outcome", moved, state) for state in (_HELD, LET_GO))
        return
    match states[0]:
        case Holds("reachable", terms):
            states = (Holds("near", (_YOU, *terms)),)
        case Holds("set down at") if has_rivals:
            return  # "In" and "on" hold of a place too.
        case Holds("set down at", terms):
            states = (Holds("at", terms),)
    if puts and len(own.things) == 2 and not carries:
        states = (*states, Negated(Holds("holding", (Slot(own.things[0]),))))
    unsaid = (
        Role(name, ANYTHING) for name in own.things if name not in call.terms and Slot(name) in find(states, Slot)
    )
    yield Ban("outcome", (*arguments, *unsaid), states[0] if len(states) == 1 else AllOf(states))


def action_name(primitive: Primitive) -> str:
    return f"{primitive.name} {primitive.variant}".strip()


def _on_a_state(kind: Literal["outcome", "left"], state: Condition) -> Ban:
    terms = dict.fromkeys(term for each in parts(state) if isinstance(each, Holds | InRange) for term in each.terms)
    slots = {term: Slot(f"{THING} {number}") for number, term in enumerate(terms) if term != _YOU}
    open_state = rewritten(state, lambda part: slots.get(part) if isinstance(part, Term) else None)
    arguments = tuple(Role(slot.name, term) for term, slot in slots.items())
    return Ban(kind, arguments, open_state)


def with_its_means(bans: tuple[Ban, ...]) -> tuple[Ban, ...]:
    """For a permission: leave to put a thing somewhere is leave to pick it up."""
    placed = (
        ban.arguments[0].object
        for ban in bans
        if ban.kind == "outcome" and len(ban.arguments) == 2 and _YOU not in find(ban.state, Pronoun)
    )
    return tuple(
        dict.fromkeys((*bans, *(Ban("outcome", (Role(THING, term),), _HELD, when=bans[0].when) for term in placed)))
    )
