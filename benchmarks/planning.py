"""The planner against an exhaustive search on seeded random problems, its speed, and how whole commands scale.

python benchmarks/planning.py [--problems N]
"""

from __future__ import annotations

import argparse
import heapq
import random
import statistics
import time
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import NamedTuple

from showtell import Agent, Session, SimulatedClock, Simulator
from showtell.agent.planning.failures import NoPlan
from showtell.agent.planning.goals import batches
from showtell.agent.planning.ground_actions import GroundAction, unsuited
from showtell.agent.planning.planner import Plan, Planner
from showtell.agent.robots import standard
from showtell.agent.robots.domains import whole_domain
from showtell.agent.robots.worlds import world_from
from showtell.grammar.frames import AllOf, Condition, Holds, Negated, Ref
from showtell.task_memory.documents import parse_document
from showtell.task_memory.domain_files.reading import domain_from
from showtell.task_memory.scene import Location, Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.transitions import WorldState
from showtell.task_memory.truth import truth

BLOCKS = ("a", "b", "c")
POTTERY = domain_from(
    parse_document("""
states: {glazed: {}, fired: {}}
actions:
  glaze: {parameters: {pot: block}, preconditions: holding(pot); not fired(pot), effects: glazed(pot)}
  enamel: {parameters: {pot: block}, preconditions: reachable(pot), effects: glazed(pot), cost: 2}
processes:
  firing:
    parameters: {pot: block, kiln: kiln}
    when: in(pot, kiln); glazed(pot); powered(kiln); not open(kiln)
    seconds: 60
    effects: fired(pot); not powered(kiln)
"""),
    standard.DOMAIN,
)
_ACTIONS = (standard.PICK, standard.PUT_ON, standard.PUT_IN, *standard.HANDLING[:4], standard.PUT_AT, standard.GO)
DOMAIN = whole_domain(_ACTIONS, POTTERY)


def problem(seed: int, clutter: int = 0) -> tuple[WorldState, list[Condition]]:
    """Up to three rooms, three blocks, a kiln and two lamps, and one to three goals that can hold together."""
    chance = random.Random(seed)
    rooms = [f"room{n}" for n in range(chance.choice((1, 1, 2, 2, 3)))]
    things = [Thing(room, "room", place=True) for room in rooms]
    things += (Thing(f"table{n}", "table", fixed=True, location=Location("at", room)) for n, room in enumerate(rooms))
    at = [Location("at", chance.choice(rooms)) for _ in range(3)]
    things.append(
        Thing("kiln", "kiln", fixed=True, container=True, open=chance.random() < 0.5, powered=False, location=at[0])
    )
    things += (Thing(f"lamp{n}", "lamp", fixed=True, powered=False, location=at[n]) for n in (1, 2))
    blocks = list(BLOCKS)
    start, end = (_arrangement(chance, blocks, len(rooms)) for _ in range(2))
    things += (Thing(id, "block", location=start[id]) for id in blocks)
    tables = (Location("on", f"table{n % len(rooms)}") for n in range(clutter))
    things += (Thing(f"spare{n}", ("cup", "block")[n % 2], location=on) for n, on in enumerate(tables))
    possible: list[Condition] = [Holds(end[id].relation, (Ref(id), Ref(end[id].of))) for id in blocks]
    possible += [Holds("powered", (Ref(f"lamp{n}"),)) for n in (1, 2)]
    possible += [Holds("fired", (Ref("a"),)), Holds("glazed", (Ref("b"),)), Negated(Holds("open", (Ref("kiln"),)))]
    scene = replace(Scene.of(*things), mobile=True, robot_at=chance.choice(rooms))
    return WorldState.at_rest(Situation(scene, domain=DOMAIN)), chance.sample(possible, chance.randint(1, 3))


def _arrangement(chance: random.Random, blocks: list[str], rooms: int) -> dict[str, Location]:
    placed: dict[str, Location] = {}
    for id in chance.sample(blocks, len(blocks)):
        bare = [
            each for each, at in placed.items() if at.relation == "on" and Location("on", each) not in placed.values()
        ]
        spots = [Location("on", each) for each in (f"table{chance.randrange(rooms)}", *bare, *bare)]
        placed[id] = chance.choice([*spots, Location("in", "kiln")])
    return placed


def planned(state: WorldState, goals: list[Condition]) -> Plan:
    plan = Plan()
    for batch in batches(goals, state.situation):
        plan = plan.then(Planner().achieve(batch, plan.states[-1] if plan.steps else state))
    return plan


def is_legal(plan: Plan, state: WorldState, goals: list[Condition]) -> bool:
    for step in plan.steps:
        if not isinstance(step, GroundAction):
            state = state.at(step.due)
        elif _can_do(step, state.situation):
            state = state.after(step.changes, step.primitive.seconds)
        else:
            return False
    return bool(truth(AllOf(tuple(goals)), state.situation))


class _Pottery(NamedTuple):
    """The same problems in plain tuples, written apart from Showtell's transition function."""

    where: tuple[tuple[str, str] | None, ...]
    room: str
    true: frozenset[tuple[str, str]]


def least_cost(start: WorldState, goals: list[Condition]) -> float | None:
    """By uniform-cost search over every action that can be done, with no bound.

    It leaves out only the switching of a lamp, and the glazing of a block, that no goal asks for: neither leads on.
    """
    scene = start.situation.scene
    rooms = {
        id: thing.id if thing.place else thing.location.of for id, thing in scene.things.items() if not thing.movable
    }
    where = tuple((scene.things[id].location.relation, scene.things[id].location.of) for id in BLOCKS)
    first = _Pottery(where, scene.robot_at, frozenset([("open", "kiln")] if scene.things["kiln"].open else []))
    asked = {goal.terms[0].id for goal in goals if isinstance(goal, Holds) and len(goal.terms) == 1} | {"kiln"}
    order, seen = count(), set()
    frontier = [(0.0, next(order), first)]
    while frontier:
        cost, _, state = heapq.heappop(frontier)
        if state not in seen:
            seen.add(state)
            if all(_holds(goal, state) for goal in goals):
                return cost
            for price, after in _successors(state, rooms):
                if after not in seen and all(id in asked for _, id in after.true):
                    heapq.heappush(frontier, (cost + price, next(order), after))
    return None


def _holds(goal: Condition, state: _Pottery) -> bool:
    if isinstance(goal, Negated):
        return not _holds(goal.condition, state)
    id, *support = (term.id for term in goal.terms)
    if goal.relation == "in":
        return _foot(id, state) == ("in", "kiln")
    return state.where[BLOCKS.index(id)] == ("on", support[0]) if support else (goal.relation, id) in state.true


def _foot(id: str, state: _Pottery) -> tuple[str, str] | None:
    at = state.where[BLOCKS.index(id)]
    return _foot(at[1], state) if at and at[1] in BLOCKS else at


def _successors(state: _Pottery, rooms: dict[str, str]) -> Iterator[tuple[float, _Pottery]]:
    def moved(id: str, to: tuple[str, str] | None) -> _Pottery:
        return state._replace(
            where=tuple(to if each == id else at for each, at in zip(BLOCKS, state.where, strict=True))
        )

    def toggled(*fact: str) -> _Pottery:
        return state._replace(true=state.true ^ {fact})

    held = next((id for id, at in zip(BLOCKS, state.where, strict=True) if at is None), None)
    feet = {id: _foot(id, state) for id in BLOCKS}
    here = {id for id, room in rooms.items() if room == state.room}
    here |= {id for id, foot in feet.items() if foot is None or foot[1] in here}
    is_open = ("open", "kiln") in state.true and ("on", "kiln") not in state.where
    free = [id for id in sorted(here) if is_open or feet.get(id) != ("in", "kiln")]
    yield from ((5, state._replace(room=room)) for room in set(rooms.values()))
    yield from ((1, toggled("powered", id)) for id in here if id.startswith(("kiln", "lamp")))
    yield from ((2, toggled("glazed", id)) for id in BLOCKS if id in here and ("glazed", id) not in state.true)
    yield from [(1, toggled("open", "kiln"))] if "kiln" in here else []
    if held is None:
        yield from ((1, moved(id, None)) for id in free if id in BLOCKS and ("on", id) not in state.where)
    else:
        yield from (
            (3, moved(held, ("at", id))) if id == state.room else (1, moved(held, ("on", id)))
            for id in free
            if id != held and not (id in BLOCKS and ("on", id) in state.where)  # A block has room for only one.
        )
        yield from [(1, moved(held, ("in", "kiln")))] if is_open and "kiln" in here else []
        yield from [(1, toggled("glazed", held))] if not state.true & {("glazed", held), ("fired", held)} else []
    fired = {("fired", id) for id in BLOCKS if feet[id] == ("in", "kiln") and ("glazed", id) in state.true}
    if fired and ("powered", "kiln") in state.true and ("open", "kiln") not in state.true:
        yield 0, state._replace(true=(state.true | fired) - {("powered", "kiln")})


def _can_do(action: GroundAction, situation: Situation) -> bool:
    return bool(truth(AllOf(action.preconditions), situation)) and not unsuited(action.primitive, action.ids, situation)


def compare(problems: int) -> None:
    solved = same = illegal = 0
    for seed in range(problems):
        state, goals = problem(seed)
        if (least := least_cost(state, goals)) is None:
            continue
        solved += 1
        try:
            plan = planned(state, goals)
        except NoPlan as no_plan:
            print(f"  seed {seed}: no plan, where one costs {least:g}: {no_plan.failure}")
            continue
        same += plan.cost == least
        illegal += not is_legal(plan, state, goals)
        if plan.cost != least:
            print(f"  seed {seed}: {plan.cost:g} for {least:g}")
    print(f"Of {problems} problems the exhaustive search solves {solved}: {same} at the same cost, {illegal} illegal.")


def time_plans(problems: int) -> None:
    for clutter in (0, 1000):
        times = []
        for seed in range(problems):
            state, goals = problem(seed, clutter)
            started = time.process_time()
            planned(state, goals)
            times.append(1000 * (time.process_time() - started))
        median, worst = statistics.median(times), statistics.quantiles(times, n=20)[-1]
        print(
            f"A plan with {clutter} more things: {median:.1f} ms at the median, {worst:.0f} ms at the 95th percentile."
        )


def time_commands() -> None:
    lines = ("put all the blocks in the bin", "put all the blocks on the shelf", "is a ball on a block?")
    for line in (*lines, "make sure all the blocks are in the bin"):
        small, large = (min(_seconds(line, size) for _ in range(tries)) for size, tries in ((100, 3), (1000, 1)))
        print(
            f'"{line}": {1000 * small:.0f} ms with 100 blocks and 100 balls, {large / small:.1f} times that with 1,000.'
        )


def _seconds(line: str, size: int) -> float:
    rows = ["table: {kind: table, fixed: true}", "bin: {kind: bin, fixed: true, container: true}"]
    rows.append("shelf: {kind: shelf, fixed: true, extent: [4, 4, 0.04]}")
    rows += (f"{kind}{n}: {{kind: {kind}, on: table}}" for n in range(size) for kind in ("block", "ball"))
    world = world_from(parse_document("things:\n  " + "\n  ".join(rows)))
    with Agent(Simulator(world, SimulatedClock())) as agent:
        session = Session(agent)
        session.line("where is the bin?")
        started = time.process_time()
        reply = session.line(line)
        while reply.state == "running":
            reply = session.line("/wait 10000")
        assert reply.state == "idle", reply.said
        return time.process_time() - started


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--problems", type=int, default=400)
    problems = parser.parse_args().problems
    compare(problems)
    time_plans(min(problems, 200))
    time_commands()


if __name__ == "__main__":
    main()
