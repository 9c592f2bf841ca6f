"""The tasks and scenes of VEIL's ACL 2015 release, as they lie beside its `data.xml`."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping
from functools import cache
from pathlib import Path
from xml.etree.ElementTree import Element

from showtell.agent.evaluation.corpus import corpus_text, parsed_xml
from showtell.agent.evaluation.veil_metrics import PddlAtom, PddlRules, Start, atom
from showtell.grammar.frames import Vector
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable

_RESTING = 25
"""In the scenes' units: how near a thing is to what the authors' program takes it to rest on."""
_ALWAYS_FULL = {("mug_1", "coffee"), ("syrup_1", "vanilla"), ("syrup_2", "chocolate")}
_FALSE = ("false", "low", "0")


@immutable
class VeilTask:
    """One task. `number` counts from 0, and `scene` is the path of its scene, or "" if it names none."""

    number: int
    text: str
    scene: str
    gold: tuple[PddlAtom, ...]


@immutable
class Room:
    """A scene: its things by their names as written, with their positions, and what holds in it."""

    positions: Mapping[str, Vector]
    start: Start


def read_points(path: Path) -> list[VeilTask]:
    points = [_point(number, each) for number, each in enumerate(_root(path).iter("point"))]
    if not any(point.scene for point in points):
        raise BadInput(f"{path} has no tasks with scenes. --run takes the data.xml of VEIL's ACL 2015 release.")
    return points


def _point(number: int, element: Element) -> VeilTask:
    name = (element.findtext("environment") or "").strip().lower()
    digits, scene = re.findall(r"\d{1,3}", name), ""
    if digits:  # The living rooms' files are numbered backwards.
        room, index = ("kitchen", int(digits[0])) if name.startswith("kitchen") else ("livingRoom", 10 - int(digits[0]))
        scene = f"Environments/{room}/{room}{index}.xml"
    gold = tuple(atom(action.text or "") for action in element.iter("action"))
    return VeilTask(number, (element.findtext("text") or "").strip(), scene, gold)


@cache
def read_rules(folder: Path) -> PddlRules:
    try:
        return PddlRules(corpus_text(path := folder / "domainKnowledge.pddl"))
    except (ValueError, IndexError, RecursionError):
        raise BadInput(f"{path}: an action in it lacks its :parameters or its :effect.") from None


@cache
def read_room(folder: Path, scene: str) -> Room:
    positions: dict[str, Vector] = {}
    states: dict[PddlAtom, bool] = {}
    affords: dict[str, set[str]] = {}
    for thing in _root(folder / scene).iter("object"):
        written = (thing.findtext("name") or "").strip()
        positions[written], name = _position(thing, folder / scene), written.lower()
        categories = [each for each in _categories(folder) if name.rstrip("_0123456789") in _texts(each, "name")]
        affords[name] = {word for each in categories for word in _texts(each, "affordance")}
        for each in categories:
            for state, value in zip(_texts(each, "stateName"), _texts(each, "default"), strict=False):
                states.setdefault(("state", name, state), value == "true")
        for state, value in zip(_texts(thing, "statename"), _texts(thing, "statevalue"), strict=False):
            if ("state", name, state) in states:
                states["state", name, state] = value not in _FALSE
    facts = {fact for fact, true in states.items() if true or fact[1:] in _ALWAYS_FULL}
    facts |= _resting({name.lower(): spot for name, spot in positions.items()}, affords)
    return Room(positions, Start(("robot", *affords), frozenset(facts), frozenset(states)))


def _resting(spots: Mapping[str, Vector], affords: Mapping[str, set[str]]) -> set[PddlAtom]:
    """The authors' guess, from the first two coordinates. END counts changes from it, right or wrong."""
    bearing = (name for name in spots if affords[name] & {"isplaceableon", "isplaceablein"})
    supports = [name for name in bearing if not name.startswith(("microwave", "sink"))]
    facts: set[PddlAtom] = set()
    for name in (name for name in spots if supports and "isgraspable" in affords[name]):
        apart = [math.dist(spots[name][:2], spots[other][:2]) for other in supports]
        if min(apart) < _RESTING:
            nearest = supports[apart.index(min(apart))]
            facts.add(("on" if "isplaceableon" in affords[nearest] else "in", name, nearest))
    return facts


def _position(thing: Element, path: Path) -> Vector:
    try:
        x, y, z = map(float, (thing.findtext("position") or "").strip().strip("()").split(","))
    except ValueError:
        raise BadInput(f'{path}: "{thing.findtext("name")}" has no position of three numbers.') from None
    return (x, y, z)


@cache
def _categories(folder: Path) -> list[Element]:
    return list(_root(folder / "Objects.xml").iter("object"))


def _texts(element: Element, tag: str) -> list[str]:
    return [(found.text or "").strip().lower() for found in element.iter(tag)]


def _root(path: Path) -> Element:
    try:
        return parsed_xml(corpus_text(path))
    except ValueError as error:
        raise BadInput(f"{path}: {error}.") from None
