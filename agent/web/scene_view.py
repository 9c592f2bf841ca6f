"""The scene as plain values."""

from __future__ import annotations

from showtell.agent.robots.world_writing import Particulars, adjectives_of
from showtell.agent.session import Session
from showtell.agent.web.shapes import Amount, SceneView, ThingView
from showtell.lexicon.meanings import is_colour
from showtell.task_memory.bridges import reported_facts
from showtell.task_memory.geometry import extent_of
from showtell.task_memory.grids import grid_of, name_of
from showtell.task_memory.rotations import headings
from showtell.task_memory.scene import SPEAKER, Thing


def scene_view(session: Session) -> SceneView:
    scene, simulator = session.scene, session.simulator
    domain = simulator._whole if simulator else session.agent.internals.runtime.situation.domain
    known, turned = Particulars(scene, domain.states), headings(scene)

    def view(thing: Thing) -> ThingView:
        id, location = thing.id, thing.location
        label = thing.names[0] if thing.names else " ".join((*sorted(thing.attributes, key=is_colour), thing.kind))
        states, measures = known.states.get(id, []), known.measures.get(id, {})
        grid = grid_of(scene.things.get(location.of)) if location else None
        cell = grid.cell_at(thing.position) if grid and thing.position else None
        return ThingView(
            id=id,
            label="you" if id == SPEAKER else label,
            kind=thing.kind,
            attributes=list(thing.attributes),
            place=thing.place,
            movable=thing.movable,
            container=thing.container,
            open=thing.open,
            powered=thing.powered,
            relation=location.relation if location else None,
            of=location.of if location else None,
            position=thing.position,
            extent=extent_of(thing),
            names=list(thing.names),
            person=thing.is_person,
            states=states,
            amounts=[Amount(name, value, domain.measures.get(name, "")) for name, value in measures.items()],
            contents=known.contents.get(id, []),
            grid=list(thing.grid) if thing.grid else None,
            cell=name_of(cell).upper() if grid and cell and grid.has(cell) else None,
            heading=turned.get(id),
            adjectives=adjectives_of(simulator, thing, states) if simulator else {},
        )

    things, facts = [view(thing) for thing in scene.things.values()], reported_facts(scene)
    return SceneView(
        things, scene.gripper.holding, scene.mobile, scene.robot_at, facts, scene.robot_position, scene.robot_heading
    )
