"""A VEIL scene as a world of the simulator, and the simulator's actions in VEIL's words."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import takewhile
from pathlib import Path

from showtell.agent.evaluation.veil_scenes import Room
from showtell.agent.robots.worlds import World, world_from
from showtell.grammar.frames import Vector
from showtell.task_memory.documents import Document, read_document
from showtell.task_memory.primitives import Action

DOMAIN = Path(__file__).with_name("veil_domain.yaml")
_THINGS = read_document(Path(__file__).with_name("veil_things.yaml")).convert(dict[str, dict[str, Document]], "things")
_METRES = 0.02
_ROOM = "room"
_BURNER = "4"
"""The scene has one stove, which is this one of VEIL's four burners."""
_PRESSED = {"Microwave": "press MicrowaveButton", "tv_1": "press Tv_1PowerButton", "SinkKnob": "turn SinkKnob"}
_BUTTONS = {"tune": "ChannelUp", "next_channel": "ChannelUp", "turn_up": "VolumeUp", "turn_down": "VolumeDown"}
_DOORS = ("FridgeRightDoor", "FridgeLeftDoor")
_BESIDE = {"SinkKnob": "Sink"}
_ADDED = ("Ramen_1", "BoiledEgg_1", "Salt_1")
_WITHIN = {"Fridge": 32.0, "Microwave": 14.0, "Sink": 14.0}
"""How far from the middle of each of these a thing is still in it, in the scenes' units."""
_ON_TOP = 32.0


def world_of(room: Room) -> World:
    """What has no entry in `veil_things.yaml`, such as a knob or a door, is part of another thing."""
    keys = {
        name: {key: value.content for key, value in entry.items()}
        for name in room.positions
        if (entry := _THINGS.get(name.lower()) or _THINGS.get(_category(name)))
    }
    is_a_kitchen = "Sink" in keys
    things: dict[str, dict[str, object]] = {
        _ROOM: {"kind": "kitchen" if is_a_kitchen else "living room", "place": True, "position": [0, 0, 0]},
        "me": {"kind": "person", "fixed": True, "at": _ROOM},
    }
    for name, own in keys.items():
        x, height, y = room.positions[_BESIDE.get(name, name)]
        things[name] = {**own, "position": [x * _METRES, y * _METRES, height * _METRES], **_states(name, room)}
        things[name] |= (
            {"at": _ROOM}
            if own.get("fixed") or _category(name) == "garbagebin"
            else _support(name, keys, room.positions)
        )
    return world_from(Document({"robot": {"at": _ROOM}, "things": things}), "VEIL", DOMAIN)


def _category(name: str) -> str:
    return re.sub(r"[\d_]+$", "", name).lower()


def _states(name: str, room: Room) -> dict[str, object]:
    true = {fact[2] for fact in room.start.facts if fact[:2] == ("state", name.lower())}
    states: dict[str, object] = {"powered": True} if true & {"ison", "microwaveison", "tapison"} else {}
    poured = [word for word in ("water", "coffee") if word in true]
    return states | ({"open": True} if "doorisopen" in true else {}) | ({"contains": poured} if poured else {})


def _support(name: str, keys: Mapping[str, Mapping[str, object]], spots: Mapping[str, Vector]) -> dict[str, object]:
    """The scenes give only positions, whose second coordinate is the height."""

    def apart(other: str) -> float:
        return math.dist(spots[name][::2], spots[other][::2])

    for container in (each for each, reach in _WITHIN.items() if each in keys and apart(each) < reach):
        return {"in": container}
    if "Counter_1" in keys:
        return {"on": "Stove" if "Stove" in keys and apart("Stove") < _WITHIN["Sink"] else "Counter_1"}
    furniture = [
        each for each, own in keys.items() if own.get("fixed") and "powered" not in own and not own.get("container")
    ]
    nearest = min(furniture, key=apart, default=None)
    return {"on": nearest} if nearest and apart(nearest) < _ON_TOP else {"at": _ROOM}


def worded(actions: Sequence[Action], room: Room) -> list[str]:
    """VEIL's robot moves to each thing before it acts on it."""
    words: list[str] = []
    at, doors = "", list[str]()
    for number, action in enumerate(actions):
        if (action.name, *action.things) == ("open", "Fridge"):
            doors = _doors_for(actions[number + 1 :], room)
        for near, said in _steps(action, doors or _DOORS):
            if near and near != at:
                words.append(f"moveto {(at := near)}")
            words.append(said)
    return words


def _doors_for(actions: Sequence[Action], room: Room) -> list[str]:
    """Our fridge has one door and VEIL's has two, of which those are opened that the things to be taken are behind."""
    spots, before_closing = room.positions, takewhile(lambda each: each.name != "close", actions)
    taken = (spots[each.things[0]][::2] for each in before_closing if each.name == "pick")
    inside = [spot for spot in taken if math.dist(spot, spots["Fridge"][::2]) < _WITHIN["Fridge"]]
    doors = [door for door in _DOORS if door in spots]
    nearest = (min(doors, key=lambda door: math.dist(spot, spots[door][::2])) for spot in inside if doors)
    return list(dict.fromkeys(nearest)) or [_DOORS[0]]


def _steps(action: Action, doors: Sequence[str]) -> Iterator[tuple[str, str]]:
    """Each of VEIL's actions for one of ours, with what the robot has to be near for it."""
    match action.name, *action.things:
        case "pick", thing:
            yield thing, f"grasp {thing}"
        case "put", thing, target if target in (_ROOM, "me", "Counter_1"):
            yield "", f"release {thing}"
        case "put", thing, "Stove":
            yield "Stove", f"keep {thing} On StoveFire_{_BURNER}"
        case "put", thing, target if _category(target) == "xbox" or (thing in _ADDED and target not in _WITHIN):
            yield target, f"grasp {target}"
            yield "", f"{'add' if thing in _ADDED else 'insert'} {thing} {target}"
        case "put", thing, target:
            is_in = action.variant == "in" and _category(target) not in ("sink", "garbagebin")
            yield target, f"keep {thing} {'In' if is_in else 'On'} {target}"
        case "open" | "close" as verb, "Fridge":
            yield from (("Fridge", f"{verb} {door}") for door in doors)
        case "open" | "close" as verb, thing:
            yield thing, f"{verb} {thing}"
        case "switch_on" | "switch_off", "Stove":
            yield "Stove", f"turn StoveKnob_{_BURNER}"
        case "switch_on" | "switch_off", thing if thing in _PRESSED:
            yield _BESIDE.get(thing, thing), _PRESSED[thing]
        case "pour", vessel, "Sink":
            yield "Sink", f"pour {vessel}"
        case "pour", vessel, target:
            yield target, f"grasp {target}"
            verb = "add" if vessel in _ADDED else "squeeze" if _category(vessel) == "syrup" else "pour"
            yield "", f"{verb} {vessel} {target}"
        case "scoop", source, target:
            yield from (
                (source, f"grasp {source}"),
                ("", f"scoop Spoon_1 {source}"),
                (target, f"add IceCreamScoop {target}"),
            )
        case verb, "tv_1" if verb in _BUTTONS:
            yield "tv_1", f"press Tv_1{_BUTTONS[verb]}Button"
