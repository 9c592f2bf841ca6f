"""Measures the arm under physics, from random layouts. It needs the "mujoco" extra.

python benchmarks/physics.py [puts] [papers] [alarms] [towers] [halts] [--quick] [--seed N]
"""

from __future__ import annotations

import math
import random
import statistics
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from itertools import combinations
from pathlib import Path

import showing
from measuring import option_parser
from showing import CASES, TABLE, Case, cube

from showtell import Agent, Location, Scene, Session, Thing, load_world
from showtell.agent.robots.layout import sized
from showtell.agent.robots.mujoco.physics import velocities
from showtell.agent.robots.mujoco.trajectories import FURTHEST, NEAREST
from showtell.demos.demonstrator import Habits, trash_demonstrations, trash_scene, trash_spot
from showtell.robots import Pose, Sample, World, open_mujoco
from showtell.task_memory.primitives import Action
from showtell.task_memory.rotations import about_z

BOXES = Path(__file__).resolve().parents[1] / "examples" / "physics" / "boxes.yaml"
ON_TABLE = Location("on", "table")


@contextmanager
def session_in(scene: Scene) -> Iterator[Session]:
    with Agent(open_mujoco(World(weighed(scene)))) as agent:
        yield Session(agent)


def weighed(scene: Scene) -> Scene:
    return replace(scene, things={id: sized(thing) for id, thing in scene.things.items()})


def finish(robot) -> str:
    while (outcome := robot.poll()).status == "running":
        robot.clock.advance_to(robot.due())
    return outcome.reason


def reset(session: Session, scene: Scene) -> None:
    """The arm draws up, and the things are laid out anew."""
    robot = session.simulator
    robot.change(Scene.of(TABLE))
    robot.follow([Sample(0, Pose((0.4, 0, 0.45), (1, 0, 0, 0)))])
    finish(robot)
    robot.take_finished()
    robot.change(weighed(scene))


def spots(rng: random.Random, count: int, apart: float = 0.15) -> list[tuple[float, float]]:
    """On the table, and anywhere within the arm's reach."""
    while True:
        found = [(rng.uniform(0.1, 0.75), rng.uniform(-0.55, 0.55)) for _ in range(count)]
        in_reach = all(NEAREST <= math.hypot(*spot) <= FURTHEST for spot in found)
        if in_reach and all(math.dist(a, b) > apart for a, b in combinations(found, 2)):
            return found


def laid(thing: Thing, spot: tuple[float, float], rng: random.Random) -> Thing:
    turn = about_z(rng.uniform(-math.pi, math.pi))
    return replace(thing, location=ON_TABLE, position=(*spot, thing.extent[2] / 2), orientation=turn)


def any_block(id: str, rng: random.Random) -> Thing:
    extent = (rng.uniform(0.02, 0.07), rng.uniform(0.02, 0.09), rng.uniform(0.02, 0.1))
    return Thing(id, "block", extent=extent, weight=rng.uniform(0.02, 1.5))


def puts(rng: random.Random, runs: int) -> None:
    """A block of any size, weight and heading goes to a spot, among three others."""
    misses = []
    for _ in range(runs):
        goal, *places = spots(rng, 5)
        blocks = [laid(any_block(f"b{n}", rng), spot, rng) for n, spot in enumerate(places)]
        robot, wanted = open_mujoco(World(Scene.of(TABLE, *blocks))), (*goal, blocks[0].position[2])
        for action in (Action("pick", ("b0",)), Action("put", ("b0", "table"), "on", wanted)):
            robot.start(action)
            if reason := finish(robot):
                print(f"  {action}: {reason}")
                break
        misses.append(math.inf if reason else math.dist(robot.truth().things["b0"].position, wanted))
    near, median = sum(miss <= 0.01 for miss in misses), 1000 * statistics.median(misses)
    print(f"Picks and puts that end within 1 cm: {near} of {runs}, {median:.1f} mm at the median")


def attempt(session: Session, task: str) -> list[str] | None:
    """What it did, if it finished with no help but a "yes" to a start that it had not been shown."""
    replies = [session.line(task)]
    while replies[-1].asks == "confirm" and len(replies) < 10:
        replies.append(session.line("yes"))
    if replies[-1].asks:
        print(f"  {replies[-1].said[-1]}")
        session.line("never mind")
        return None
    return [action for reply in replies for action in reply.did]


def sorting(rng: random.Random, runs: int) -> int:
    """Lingua's: three blocks of any colours, with a skill that was taught in words."""
    scene, good = load_world("sorting").scene, 0
    fittings = [thing for thing in scene.things.values() if thing.fixed]
    with session_in(scene) as session:
        lesson = ("put the block away", "if it is red or green, put it in the bin", "if it is blue, put it in the box")
        for line in (*lesson, "done"):
            session.line(line)
        for _ in range(runs):
            while True:
                places = [(rng.uniform(0.34, 0.58), rng.uniform(-0.14, 0.14)) for _ in range(3)]
                if all(math.dist(a, b) > 0.09 for a, b in combinations(places, 2)):
                    break
            colours = [rng.choice(("red", "green", "blue")) for _ in places]
            blocks = [
                laid(replace(cube(colour), id=f"b{n}", kind="block"), spot, rng)
                for n, (colour, spot) in enumerate(zip(colours, places, strict=True))
            ]
            reset(session, Scene.of(*fittings, *blocks))
            wanted = {f"in(b{n}, {'box' if colour == 'blue' else 'bin'})" for n, colour in enumerate(colours)}
            good += bool(attempt(session, "put all the blocks away")) and wanted <= set(session.reply().facts)
    return good


def shown(case: Case, rng: random.Random, runs: int) -> int:
    """Gustavsson's, as in `showing.py`, in those of its layouts that the arm can reach."""

    def margin(thing: Thing) -> float:
        return 0.1 * thing.container

    good = 0
    with session_in(Scene.of(TABLE)) as session:
        for run in range(runs):
            while True:
                reachable = showing.layout(case, rng, jumbled=True)
                things = [thing for thing in reachable.things.values() if thing is not TABLE]
                if all(NEAREST + margin(t) <= math.hypot(*t.position[:2]) <= FURTHEST - margin(t) for t in things):
                    break
            reset(session, reachable)
            if run == 0:
                showing.teach(session, case.task, [showing.led(case, rng) for _ in range(3)])
            did = attempt(session, case.task)
            good += did is not None and showing.is_solved(case, did, session.scene)
    return good


def trash(rng: random.Random, runs: int) -> int:
    """ILBERT's, with the lid off: each run has a simulated demonstrator of its own."""
    good = 0
    for _ in range(runs):
        with session_in(trash_scene(trash_spot(rng))) as session:
            showing.teach(session, "throw away the trash", trash_demonstrations(Habits.drawn(rng, 1.0), rng))
            good += bool(attempt(session, "throw away the trash")) and "in(trash, bin)" in session.reply().facts
    return good


def next_box(session: Session, weight: float, rng: random.Random) -> None:
    x, y, turn = rng.uniform(0.35, 0.42), rng.uniform(-0.1, 0.1), list(about_z(rng.uniform(-math.pi, math.pi)))
    keys = f"weight: {weight * rng.uniform(0.97, 1.03)}, position: [{x}, {y}, 0.04], orientation: {turn}"
    session.line("/remove box")
    session.line(f"/add box {{kind: box, extent: [0.05, 0.09, 0.04], on: belt, {keys}}}")


def weighing(rng: random.Random, runs: int) -> int:
    """CIP's: it must ask about the first heavy box, and then sort a light and a heavy one with no help."""
    good = 0
    for _ in range(runs):
        light, heavy = rng.uniform(0.1, 0.5), rng.uniform(1.0, 2.0)
        with session_in(load_world(BOXES).scene) as session:

            def sorts(weight: float, fact: str) -> bool:
                next_box(session, weight, rng)
                return bool(attempt(session, "sort the box")) and fact in session.reply().facts

            for line in ("let me show you how to sort the box", "/move box on tray", "done"):
                session.line(line)
            is_good = sorts(light, "on(box, tray)")
            next_box(session, heavy, rng)
            reply = session.line("sort the box")
            is_good &= session.line("yes").asks == "help" if reply.asks == "confirm" else reply.asks == "help"
            for line in ("let me show you", "/move box in crate", "done"):
                session.line(line)
            good += is_good and sorts(light, "on(box, tray)") and sorts(heavy, "in(box, crate)")
    return good


def papers(rng: random.Random, runs: int) -> None:
    tasks: dict[str, Callable[[random.Random, int], int]] = {"block sorting": sorting}
    tasks |= {name: partial(shown, case) for name, case in CASES.items()} | {"trash": trash, "box sorting": weighing}
    for name, task in tasks.items():
        print(f"The papers' tasks, {name}: {task(rng, runs)} of {runs}", flush=True)


def alarms(rng: random.Random, runs: int) -> None:
    """Each skill has one run to learn how it feels, and is then run ten times with the things anywhere."""
    tray, raised, simulated, used = Thing("tray", "tray", fixed=True, extent=(0.16, 0.16, 0.02)), 0, 0.0, 0.0
    for _ in range(runs // 10):
        block = replace(any_block("block", rng), extent=(0.05, 0.09, 0.04))
        with session_in(Scene.of(TABLE)) as session:
            for run in range(11):
                here, there = spots(rng, 2, 0.2)
                one = replace(block, weight=block.weight * rng.uniform(0.97, 1.03))
                reset(session, Scene.of(TABLE, laid(one, here, rng), laid(tray, there, rng)))
                if run == 0:
                    session.line("put the block away")
                began, clock = time.process_time(), session.agent.clock.now()
                did = attempt(session, "put the block away" if run else "it means put it on the tray")
                simulated, used = simulated + session.agent.clock.now() - clock, used + time.process_time() - began
                raised += run > 0 and did != ["pick(block)", "put(block, tray)"]
    print(f"False alarms, and any other runs that were not just a pick and a put: {raised} of {runs // 10 * 10}")
    print(f"Simulated time over CPU time in those runs, with the agent and no picture: {simulated / used:.0f}")


def towers(rng: random.Random, runs: int) -> None:
    """The second of three cubes is knocked off while the arm fetches the third. Every other tower was shown."""
    boasts = asked = rebuilt = 0
    for run in range(runs):
        cubes = zip(map(cube, ("red", "blue", "green")), spots(rng, 3), strict=True)
        scene = Scene.of(TABLE, *(laid(one, spot, rng) for one, spot in cubes))
        with session_in(scene) as session:
            task = "put the blue cube on the red cube and then put the green cube on the blue cube"
            if run % 2:
                task = "build the tower"
                for line in (f"let me show you how to {task}", "/move blue on red", "/move green on blue", "done"):
                    session.line(line)
                reset(session, scene)
            session.line(task, lasting=0)
            session.step(2)
            session.run(rng.uniform(0.2, 3.5))
            assert "on(blue, red)" in session.reply().facts and session.agent.state == "running"
            physics, angle = session.simulator._physics, rng.uniform(-math.pi, math.pi)
            velocities(physics.data)[physics.loose["blue"]][:2] = 0.7 * math.cos(angle), 0.7 * math.sin(angle)
            reply = session.line("/wait 0")
            stands = {"on(blue, red)", "on(green, blue)"} <= set(reply.facts)
            boasts += reply.asks is None and not stands
            asked, rebuilt = asked + (reply.asks is not None), rebuilt + (reply.asks is None and stands)
    print(f"Knocked-over towers: {boasts} of {runs} called done, {asked} asked about, {rebuilt} built again unasked")


def halts(rng: random.Random, runs: int) -> None:
    """At any moment of a pick, or of a put with a load."""
    seconds, ways = [], []
    for run in range(runs):
        here, there = spots(rng, 2, 0.3)
        robot = open_mujoco(World(Scene.of(TABLE, block := laid(any_block("b", rng), here, rng))))
        robot.start(Action("pick", ("b",)))
        if run % 2:
            finish(robot)
            robot.start(Action("put", ("b", "table"), "on", (*there, block.position[2])))
        robot.clock.advance_to(rng.uniform(robot.running.started, robot.running.due))
        robot.poll()
        physics = robot._physics
        trace = [(physics.data.time, physics.hand().position)]
        physics.watchers.append(lambda now, p=physics, trace=trace: trace.append((now.time, p.hand().position)))
        robot.halt()
        robot.poll()
        away = [number for number, (_, point) in enumerate(trace) if math.dist(point, trace[-1][1]) > 0.001]
        seconds.append(trace[max(away, default=-1) + 1][0] - trace[0][0])
        ways.append(math.dist(trace[0][1], trace[-1][1]))
    print(f"From a halt until the hand stays within 1 mm, the worst of {runs}: {1000 * max(seconds):.0f} ms", end="")
    print(f", and {1000 * max(ways):.0f} mm")


PARTS = {
    "puts": (puts, 100),
    "papers": (papers, 20),
    "alarms": (alarms, 100),
    "towers": (towers, 20),
    "halts": (halts, 40),
}

if __name__ == "__main__":
    parser = option_parser(__doc__, PARTS)
    parser.add_argument("--quick", action="store_true", help="a tenth of the runs")
    parser.add_argument("--seed", type=int, default=0)
    args = parser.parse_args()
    for part in args.parts:
        measure, count = PARTS[part]
        measure(random.Random(f"{part} {args.seed}"), count // 10 if args.quick else count)
