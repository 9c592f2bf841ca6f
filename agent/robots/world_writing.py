"""A simulated world as it now stands, as the text of a world file."""

from __future__ import annotations

import json
from collections.abc import Container, Iterator

from showtell.agent.robots import kinematics
from showtell.agent.robots.simulator.protocol import Simulated
from showtell.agent.robots.worlds import BRAKES_LOCKED
from showtell.grammar.frames import WEEKDAYS
from showtell.task_memory.calendars import USUAL_START
from showtell.task_memory.scene import UPRIGHT, Scene, Thing
from showtell.task_memory.substances import CONTAINS


def written(simulator: Simulated) -> str:
    """What the gripper holds is written as let go. A world file has no key for a domain's own relations."""
    world, scene = simulator.world, simulator.truth()
    if scene.gripper.holding:
        scene = kinematics.let_go(scene)
    head: dict[str, object] = {"domain": world._domain_file, "suggestions": world.suggestions}
    if world.time != USUAL_START:
        head["time"] = f"{WEEKDAYS[world.time.weekday()]} {world.time:%H:%M}"
    if scene.mobile:
        brakes = "locked" if BRAKES_LOCKED in scene.facts else "unlocked"
        head["robot"] = {
            "at": scene.robot_at or world.scene.robot_at,
            "heading": scene.robot_heading or 0,
            **({"brakes": brakes} if world.has_brakes else {}),
        }
    lines = [f"{key}: {_flow(value)}" for key, value in head.items() if value]
    things = [f"  {_flow(id)}: {_flow(keys)}" for id, keys in _things(simulator, scene)]
    return "\n".join([*lines, "things:" if things else "things: {}", *things, ""])


def adjectives_of(simulator: Simulated, thing: Thing, states: list[str]) -> dict[str, list[str]]:
    """The words that are true of a thing now, under the keys of a world file."""
    given = simulator._adjectives.get(thing.id, {})
    keyed = {key: [word for word in words if word in thing.attributes] for key, words in given.items() if key != "is"}
    rest = (word for word in thing.attributes if not any(word in words for words in keyed.values()))
    return {**keyed, "is": list(dict.fromkeys((*rest, *states)))}


class Particulars:
    """What a scene's facts and measures say of each thing, by its id."""

    def __init__(self, scene: Scene, declared_states: Container[str]) -> None:
        self.states: dict[str, list[str]] = {}
        self.contents: dict[str, list[str]] = {}
        self.measures: dict[str, dict[str, float]] = {}
        for name, *ids in sorted(scene.facts):
            if name == CONTAINS and len(ids) == 2:
                self.contents.setdefault(ids[0], []).append(ids[1])
            elif name in declared_states and len(ids) == 1:
                self.states.setdefault(ids[0], []).append(name)
        for (name, *ids), value in scene.measures.items():
            if len(ids) == 1:
                self.measures.setdefault(ids[0], {})[name] = value


def _things(simulator: Simulated, scene: Scene) -> Iterator[tuple[str, dict[str, object]]]:
    known = Particulars(scene, simulator._whole.states)
    for id, thing in scene.things.items():
        keys: dict[str, object] = {"kind": thing.kind, "name": thing.names}
        keys |= adjectives_of(simulator, thing, known.states.get(id, []))
        keys |= {flag: True for flag in ("place", "fixed", "container") if getattr(thing, flag)}
        if thing.location:
            keys["on" if thing.location.relation == "with" else thing.location.relation] = thing.location.of
        keys |= {key: getattr(thing, key) for key in ("open", "powered", "position", "extent", "marker")}
        keys |= {"weight": thing.nominal_weight, "grid": thing.grid, "front": thing.front}
        keys["orientation"] = None if thing.orientation == UPRIGHT else thing.orientation
        keys |= {"measures": known.measures.get(id), CONTAINS: known.contents.get(id)}
        yield id, {key: value for key, value in keys.items() if value not in (None, (), [])}


def _flow(value: object) -> str:
    """JSON is YAML, and is written many times faster. That counts, since a scene is kept after each change."""
    return json.dumps(value, ensure_ascii=False)
