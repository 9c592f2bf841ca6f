"""Relations of your own: an adjective tests one thing, and a preposition two."""

import math

from showtell import Agent, Relation, Scene, Session, SimulatedClock, Simulator, Thing, load_world


def remote(scene: Scene, thing: Thing) -> bool | None:
    return None if thing.position is None else math.hypot(*thing.position[:2]) > 0.5


def level_with(scene: Scene, thing: Thing, other: Thing) -> bool | None:
    if thing.position is None or other.position is None:
        return None
    return abs(thing.position[0] - other.position[0]) < 0.03


relations = [Relation("outlying", remote), Relation("level with", level_with)]

with Agent(Simulator(load_world("blocks"), SimulatedClock()), relations=relations) as agent:
    session = Session(agent)
    for line in ("put the outlying block in the bin", "pick up the block level with the red block"):
        print(f"> {line}\n  {', '.join(session.line(line).did)}")
