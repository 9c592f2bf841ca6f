"""The verbs that need no teaching and are no robot's primitive: a few skills, and a few states to ask for."""

from __future__ import annotations

from collections.abc import Iterable, Mapping

from showtell.agent.planning.ground_actions import Aim
from showtell.agent.robots.standard import GO, PUT_AT, PUTTING, phrases
from showtell.grammar.frames import (
    ANY_NOUN,
    Achieve,
    AllOf,
    And,
    Command,
    Condition,
    Description,
    Holds,
    InRange,
    Negated,
    Pronoun,
    Ref,
    Role,
    Slot,
    Spot,
    Task,
)
from showtell.task_memory.primitives import Primitive, holds, lacks
from showtell.task_memory.relations import SIDES
from showtell.task_memory.scene import Thing
from showtell.task_memory.skills import OBJECT, Skill

SAYING = frozenset({"say", "announce", "shout", "call out"})
WAITING = frozenset({"wait", "pause", "rest", "stay", "hold on", "sleep"})
STACKING = frozenset({"stack", "stack up", "pile", "pile up"})
FINDING = "find"

_AT_THE_SPOT = 0.02
"""Metres within which a thing is at a spot."""
_SOMETHING = Description(ANY_NOUN, (), "any")
_TO_ME = (Role("to", Pronoun("me")),)

_GIVING = tuple(
    Skill(Task(verb, _SOMETHING), And((Task("give", Slot(OBJECT), _TO_ME),)))
    for verb in ("bring", "fetch", "give", "hand over", "hand", "pass", "bring over", "bring back", "give back")
)
_COMING = tuple(Skill(Task(verb), And((Task("go", None, _TO_ME),))) for verb in ("come", "come over", "come back"))


def skills(primitives: Iterable[Primitive]) -> tuple[Skill, ...]:
    """Those that a robot with these primitives can do. They have the form of taught ones, which take their place."""
    names = {primitive.name for primitive in primitives}
    return (_GIVING if "put" in names else ()) + (_COMING if "go" in names else ())


def aims(primitives: Iterable[Primitive], relations: Iterable[str]) -> tuple[Aim, ...]:
    """Likewise. A thing can be put into each of the `relations`, as into the built-in spatial ones."""
    names = {primitive.name for primitive in primitives}
    placing = [_placing(relation) for relation in ("near", *SIDES, *relations)]
    return (
        _FIND,
        *([_APPROACH] if "go" in names else []),
        *([_SET_DOWN, _PUT_BACK, _LEAVE, *placing] if "put" in names else []),
    )


def is_waiting(command: Command) -> bool:
    """Whether a command is a bare "wait", here or there."""
    if not isinstance(command, Task) or command.verb not in WAITING or command.object:
        return False
    return all(isinstance(role.object, Pronoun) and role.prep == "to" for role in command.roles)


def placing_at_a_spot(task: Task) -> Achieve | None:
    """The state that "put the cup at the spot ..." asks for. A spot is no thing, so no primitive takes one."""
    match task:
        case Task(verb, thing, (Role(_, Spot() as spot),)) if thing and verb in PUTTING.split(", "):
            return Achieve(InRange("distance", (thing, spot), None, _AT_THE_SPOT))
    return None


def lying_as(thing: Thing) -> Condition:
    """The condition that a thing is where it was in this snapshot of it."""
    it = Ref(thing.id)
    if thing.location is None:
        return Holds("holding", (it,))
    of = Ref(thing.location.of)
    if thing.location.relation == "with":
        return Holds("has", (of, it))
    return Holds("set down at" if thing.location.relation == "at" else thing.location.relation, (it, of))


def _within_reach(ids: Mapping[str, str], origins: Mapping[str, Thing]) -> Condition:
    return Holds("reachable", tuple(map(Ref, ids.values())))


def _let_go(ids: Mapping[str, str], origins: Mapping[str, Thing]) -> Condition:
    return Negated(Holds("holding", (Ref(ids["thing"]),)))


def _as_before(ids: Mapping[str, str], origins: Mapping[str, Thing]) -> Condition:
    return lying_as(origins[ids["thing"]]) if ids["thing"] in origins else _let_go(ids, origins)


def _placing(relation: str) -> Aim:
    def goal(ids: Mapping[str, str], origins: Mapping[str, Thing]) -> Condition:
        pair = (Ref(ids["thing"]), Ref(ids["target"]))
        return AllOf((Holds(relation, pair), Holds("near", pair))) if relation in SIDES else Holds(relation, pair)

    ways = phrases(PUTTING, f"{{thing}} {relation} {{target}}")
    suits = (holds("movable", "thing"), lacks("carried by", "target", "thing"))
    return Aim(Primitive("put", ("thing", "target"), ways, suits=suits, variant=relation), goal)


def _on_one_thing(name: str, verbs: str) -> Primitive:
    return Primitive(name, ("thing",), phrases(verbs, "{thing}"), suits=(holds("movable", "thing"),))


_APPROACH = Aim(Primitive("go", ("place",), GO.phrases, suits=(lacks("place", "place"),)), _within_reach)
_FIND = Aim(Primitive(FINDING, ("thing",), phrases("find, locate, look for, search for", "{thing}")), _within_reach)
_SETTING_DOWN = (
    "put down, set down, drop, release, lay down, place down, let go of, let go, "
    "put anywhere, put somewhere, put down anywhere, put down somewhere, drop anywhere, drop somewhere"
)
_SET_DOWN = Aim(_on_one_thing("set down", _SETTING_DOWN), _let_go)
_PUT_BACK = Aim(_on_one_thing("put back", "put back, return, place back, move back, take back"), _as_before)
_LEAVE = Aim(PUT_AT, lambda ids, origins: Holds("set down at", (Ref(ids["thing"]), Ref(ids["target"]))))
