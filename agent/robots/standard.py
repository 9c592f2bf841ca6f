"""Declarations of the everyday primitives. A robot lists those that it has, and so gets their many phrases."""

from __future__ import annotations

from dataclasses import replace
from itertools import product

from showtell.grammar.frames import Holds, Ref, Slot
from showtell.task_memory.primitives import Primitive, holds, lacks
from showtell.task_memory.scene import ROBOT

__all__ = [
    "ARM", "CLOSE", "CLOSE_GRIPPER", "GO", "HANDLING", "HAND_OVER", "MOVE_GRIPPER", "OPEN", "OPEN_GRIPPER", "PICK",
    "PRESS", "PUT_AT", "PUT_IN", "PUT_ON", "SWITCH_OFF", "SWITCH_ON",
]  # fmt: skip


def phrases(verbs: str, *endings: str) -> tuple[str, ...]:
    """Each of the comma-separated verbs with each ending."""
    return tuple(f"{verb} {ending}".strip() for verb, ending in product(verbs.split(", "), endings))


PUTTING = (
    "put, place, drop, move, set, lay, leave, bring, carry, return, transfer, deliver, throw, toss, chuck, pop, stick, "
    "insert, load, add, release, shift, position, deposit, put down, set down, lay down, place down, drop off, "
    "put back, place back, move back, bring back, bring over, move over, stack, pile"
)
_TAKING = "take, get, fetch, grab, take back, take over"
"""These put a thing only with "to": in "take the cup on the table", the table is where the cup is."""
_GOING = "go, drive, move, walk, come, head, navigate, travel, return, get, roll, proceed, nip, hurry"
_GOING_BACK = "go back, drive back, come back, head back, go over, come over, head over, drive over, walk over, walk up"
_TAKE_TO = phrases(_TAKING, "{thing} to {target}")

GO = Primitive(
    "go",
    ("place",),
    (
        *phrases(f"{_GOING}, {_GOING_BACK}", "to {place}", "near {place}"),
        *phrases("go, drive, walk, come", "in {place}", "between {place}"),
        *phrases("visit, enter, approach, reach", "{place}"),
    ),
    effects=(Holds("at", (Ref(ROBOT), Slot("place"))),),
    suits=(holds("place", "place"),),
    cost=5,
)
PICK = Primitive(
    "pick",
    ("thing",),
    phrases(
        "pick up, pick, take, get, grab, grasp, lift, lift up, hold, collect, take out, get out, remove", "{thing}"
    ),
    preconditions=(
        holds("uncovered", "thing"),
        holds("accessible", "thing"),
        holds("empty-handed"),
        holds("reachable", "thing"),
    ),
    effects=(holds("holding", "thing"),),
    suits=(holds("movable", "thing"),),
)
PUT_ON = Primitive(
    "put",
    ("thing", "target"),
    phrases(PUTTING, "{thing} on {target}", "{thing} to {target}") + _TAKE_TO,
    preconditions=(holds("accessible", "target"), holds("holding", "thing"), holds("reachable", "target")),
    effects=(holds("on", "thing", "target"),),
    suits=(holds("movable", "thing"), holds("surface", "target"), lacks("carried by", "target", "thing")),
    variant="on",
)
PUT_IN = replace(
    PUT_ON,
    phrases=phrases(PUTTING, "{thing} in {target}", "{thing} to {target}") + _TAKE_TO,
    preconditions=(holds("receptive", "target"), holds("holding", "thing"), holds("reachable", "target")),
    effects=(holds("in", "thing", "target"),),
    suits=(holds("movable", "thing"), holds("container", "target"), lacks("carried by", "target", "thing")),
    variant="in",
)
HAND_OVER = replace(
    PUT_ON,
    phrases=phrases(f"give, hand, hand over, pass, give back, {PUTTING}", "{thing} to {target}") + _TAKE_TO,
    effects=(holds("has", "target", "thing"),),
    suits=(holds("movable", "thing"), holds("person", "target")),
    variant="with",
)
PUT_AT = replace(
    PUT_ON,
    phrases=phrases(PUTTING, *(f"{{thing}} {prep} {{target}}" for prep in ("in", "to", "at", "on"))) + _TAKE_TO,
    effects=(holds("set down at", "thing", "target"),),
    suits=(holds("movable", "thing"), holds("place", "target")),
    variant="at",
    cost=3,
)


def _on_the_spot(name: str, verbs: str, suits: str) -> Primitive:
    """An action on one thing, which works while holding another."""
    return Primitive(
        name,
        ("thing",),
        phrases(verbs, "{thing}"),
        preconditions=(holds("accessible", "thing"), holds("reachable", "thing")),
        suits=(holds(suits, "thing"),),
    )


OPEN = replace(_on_the_spot("open", "open, open up", "openable"), effects=(holds("open", "thing"),))
CLOSE = replace(_on_the_spot("close", "close, shut, close up", "openable"), effects=(lacks("open", "thing"),))
SWITCH_ON = replace(
    _on_the_spot("switch_on", "turn on, switch on, power on, power up, activate, start, start up", "switchable"),
    effects=(holds("powered", "thing"),),
)
SWITCH_OFF = replace(
    _on_the_spot(
        "switch_off", "turn off, switch off, power off, power down, shut off, shut down, deactivate, stop", "switchable"
    ),
    effects=(lacks("powered", "thing"),),
)
PRESS = _on_the_spot("press", "press, ring, push, tap, click, sound", "solid")

OPEN_GRIPPER = Primitive("open_gripper", (), phrases("open, release", "the gripper", "the hand", "the claw"))
CLOSE_GRIPPER = Primitive("close_gripper", (), phrases("close, shut", "the gripper", "the hand", "the claw"))
_OVER = product(("gripper", "hand", "arm", "claw"), ("to", "above", "near"))
MOVE_GRIPPER = Primitive(
    "move_gripper",
    ("thing",),
    phrases("move, bring, lower", *(f"the {part} {prep} {{thing}}" for part, prep in _OVER))
    + phrases("move, go", "to {thing}", "above {thing}"),
    preconditions=(holds("accessible", "thing"), holds("reachable", "thing")),
    suits=(holds("solid", "thing"),),
)

ARM = (PICK, PUT_IN, HAND_OVER, PUT_ON, OPEN_GRIPPER, CLOSE_GRIPPER, MOVE_GRIPPER)
"""What an arm with a gripper can do. Where a phrase does not say "in" or "on", the first that suits is meant."""
HANDLING = (OPEN, CLOSE, SWITCH_ON, SWITCH_OFF, PRESS)
EVERY = (*ARM, *HANDLING, PUT_AT, GO)
