"""Measures teaching by showing. Every demonstrator here is simulated, where the papers' were people.

python benchmarks/showing.py [trash] [tasks] [yumi] [video] [--quick] [--seed N] [--data FOLDER]
"""

from __future__ import annotations

import argparse
import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from importlib.util import find_spec
from itertools import combinations
from pathlib import Path
from xml.etree import ElementTree

from showtell import Agent, Location, Scene, Session, SimulatedClock, Simulator, Thing
from showtell.agent.behaviour.export.formats import export
from showtell.agent.robots import standard
from showtell.agent.robots.domains import whole_domain
from showtell.agent.robots.worlds import World
from showtell.demos.demonstrator import Errand, Habits, demonstrate, trash_demonstrations, trash_scene, trash_spot
from showtell.demos.geometry import vector
from showtell.demos.recording import Grip, Pose, Recording, Sample
from showtell.demos.recording_file import write_recording
from showtell.demos.segmentation.classifier import default_classifier
from showtell.demos.segmentation.training import balanced_accuracy
from showtell.grammar.frames import Vector
from showtell.task_memory.geometry import moved, plus
from showtell.task_memory.rotations import about_z, heading, turned

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
PEOPLE = LAYOUTS = 20
TABLE = Thing("table", "table", fixed=True, position=(0.5, 0, -0.02), extent=(0.9, 1.2, 0.04))
CUBE = 0.04


def teach(session: Session, task: str, recordings: Sequence[Recording]) -> None:
    """Plays the recordings to the robot, as a user would."""
    session.line(f"let me show you how to {task}")
    with tempfile.TemporaryDirectory() as folder:
        for number, recording in enumerate(recordings):
            write_recording(recording, path := Path(folder) / f"{number}.jsonl")
            session.line(f"/show {path}")
    reply = session.line("done")
    while reply.asks == "which":
        reply = session.line("I don't know")


@contextmanager
def taught(task: str, scene: Scene, recordings: Sequence[Recording]) -> Iterator[Session]:
    with Agent(Simulator(World(scene), SimulatedClock())) as agent:
        teach(session := Session(agent), task, recordings)
        yield session


def run(session: Session, task: str, scene: Scene) -> tuple[int, list[str], Scene]:
    """The questions that it asked, which are all answered with "yes", what it did, and how things ended."""
    assert session.simulator
    session.simulator.change(scene)
    replies = [session.line(task)]
    while replies[-1].asks == "confirm" and len(replies) < 10:
        replies.append(session.line("yes"))
    if replies[-1].asks:
        session.line("never mind")
    return len(replies) - 1, [action for reply in replies for action in reply.did], session.simulator.truth()


# ILBERT's trash task.


def trash(seed: int, people: int) -> None:
    """The classifier was trained on other seeds, at a severity of 1."""
    for severity in (1.0, 1.5):
        rng = random.Random(f"scoring {seed} {severity}")
        recordings, working, questions = [], 0, []
        for _ in range(people):
            lids = [rng.random() < 0.5 for _ in range(3)] if rng.random() < 0.2 else [False] * 3
            shown = trash_demonstrations(Habits.drawn(rng, severity), rng, lids)
            recordings += filter(has_trash, shown)
            first = trash_spot(rng)
            starts = (first, plus(first, (rng.gauss(0, 0.01), rng.gauss(0, 0.01), 0)), trash_spot(rng))
            with taught("throw away the trash", trash_scene(first), shown) as session:
                runs = [run(session, "throw away the trash", trash_scene(start)) for start in starts]
            if all(did[-1:] == ["put(trash, bin)"] and did.count("pick(trash)") == 1 for _, did, _ in runs):
                working += 1
                questions.append([asked for asked, _, _ in runs])
        means = [f"{statistics.mean(each):.2f} (at most {max(each)})" for each in zip(*questions, strict=True)]
        print(f"Trash task, faults at a severity of {severity}:")
        print(f"  demonstrators with a working tree: {working} of {people}")
        print(f"  frames labelled rightly, each class alike: {balanced_accuracy(recordings, default_classifier()):.3f}")
        print(f"  questions in the first run, from anywhere in the area: {means[0]}")
        print(f"  in the second, with the trash put back to within about 1 cm: {means[1]}")
        print(f"  in a third, from anywhere in the area again: {means[2]}")


def has_trash(recording: Recording) -> bool:
    return any("trash" in sample.things for sample in recording.samples)


# Gustavsson's four tasks, shown three times by leading the arm, with 5 mm of noise on every pose.

Goal = tuple[str, str, str, Vector]
"""A thing, "on" or "in", another, and the offset from that one."""
ATOP: Vector = (0, 0, CUBE)


@dataclass(frozen=True)
class Case:
    task: str
    papers_nodes: int
    things: tuple[Thing, ...]
    goals: Callable[[random.Random], list[Goal]]
    kind: str = "place"
    piled: tuple[Goal, ...] = ()
    """How it starts. With none, loose things may start on each other."""


def cube(colour: str, side: float = CUBE) -> Thing:
    return Thing(colour, "cube", attributes=(colour,), extent=(side, side, CUBE))


def two_towers(rng: random.Random) -> list[Goal]:
    towers = [
        [("blue", "on", "red", ATOP), ("green", "on", "blue", ATOP)],
        [("black", "on", "white", ATOP), ("pink", "on", "black", ATOP)],
    ]
    return [towers[index].pop(0) for index in rng.sample((0, 0, 1, 1), 4)]


def hanoi(_: random.Random) -> list[Goal]:
    pegs, goals = {"white": ["red", "green", "blue"], "grey": [], "black": []}, []

    def move(count: int, source: str, spare: str, target: str) -> None:
        if count:
            move(count - 1, source, target, spare)
            below = pegs[target][-1] if pegs[target] else target
            pegs[target].append(pegs[source].pop())
            goals.append((pegs[target][-1], "on", below, (0, 0, 0.025) if below == target else ATOP))
            move(count - 1, spare, source, target)

    move(3, "white", "grey", "black")
    return goals


def kitting(rng: random.Random) -> list[Goal]:
    slots = {"red": (0.07, 0.07), "green": (0.07, -0.07), "blue": (-0.07, 0.07), "pink": (-0.07, -0.07)}
    return rng.sample([(colour, "in", "box", (*slot, -0.01)) for colour, slot in slots.items()], 4)


BOX = Thing("box", "box", container=True, extent=(0.24, 0.24, 0.06))
PADS = tuple(Thing(c, "pad", attributes=(c,), fixed=True, extent=(0.1, 0.1, 0.01)) for c in ("white", "grey", "black"))
CASES = {
    "object in box": Case("pack up", 16, (BOX, cube("red")), lambda _: [("red", "in", "box", (0.02, 0, 0.1))], "drop"),
    "two towers": Case(
        "build the towers", 101, tuple(map(cube, ("red", "blue", "green", "white", "black", "pink"))), two_towers
    ),
    "Hanoi": Case(
        "solve the puzzle",
        113,
        (*PADS, cube("red", 0.06), cube("green", 0.05), cube("blue", 0.04)),
        hanoi,
        piled=(("red", "on", "white", (0, 0, 0.025)), ("green", "on", "red", ATOP), ("blue", "on", "green", ATOP)),
    ),
    "kitting": Case("make a kit", 603, (BOX, *map(cube, ("red", "green", "blue", "pink"))), kitting),
}


def spot_of(scene: Scene, goal: Goal) -> Vector:
    anchor = scene.things[goal[2]]
    return plus(anchor.position, turned(goal[3], heading(anchor.orientation)))


def layout(case: Case, rng: random.Random, jumbled: bool) -> Scene:
    while True:
        things = [
            replace(
                thing,
                location=Location("on", "table"),
                position=(rng.uniform(0.2, 0.8), rng.uniform(-0.45, 0.45), thing.extent[2] / 2),
                orientation=about_z(rng.uniform(-math.pi, math.pi) if thing.container else 0),
            )
            for thing in case.things
        ]
        if all(
            math.dist(a.position, b.position) > 0.75 * (a.extent[0] + b.extent[0]) + 0.02
            for a, b in combinations(things, 2)
        ):
            break
    scene, piled = Scene.of(TABLE, *things), case.piled
    cubes = [thing.id for thing in things if thing.kind == "cube"]
    if jumbled and not piled and len(cubes) > 1 and rng.random() < 0.5:
        upper, lower = rng.sample(cubes, 2)
        piled = ((upper, "on", lower, ATOP),)
    for goal in piled:
        scene = moved(scene, goal[0], Location("on", goal[2]), spot_of(scene, goal))
    return scene


def led(case: Case, rng: random.Random) -> Recording:
    """Key poses, as on the YuMi. The recording does not say which thing is picked, or what it is put on."""
    scene, samples, marks = layout(case, rng, jumbled=False), [], []

    def note(kind: str, id: str) -> None:
        poses = {
            thing.id: Pose(vector([part + rng.gauss(0, 0.005) for part in thing.position]), thing.orientation)
            for thing in scene.things.values()
            if thing is not TABLE
        }
        samples.append(Sample(len(samples), Pose(plus(scene.things[id].position, (0, 0, 0.005))), things=poses))
        marks.append(Grip(len(marks), kind))

    things = {id: replace(thing, location=None) for id, thing in scene.things.items()}
    for goal in case.goals(rng):
        note("pick", goal[0])
        scene = moved(scene, goal[0], None, spot_of(scene, goal))
        note(case.kind, goal[0])
    return Recording("", "gripper", things, tuple(samples), tuple(marks), continuous=False)


def is_solved(case: Case, did: Sequence[str], scene: Scene) -> bool:
    goals = case.goals(random.Random(0))
    for goal in {goal[0]: goal for goal in goals}.values():
        thing = scene.things[goal[0]]
        if thing.location != Location(goal[1], goal[2]):
            return False
        if case.kind == "place" and math.dist(thing.position, spot_of(scene, goal)) > 0.02:
            return False
    # The puzzle's own seven moves keep to its three spots, and never put a larger cube on a smaller.
    puts = [action for action in did if action.startswith("put")]
    return not case.piled or puts == [f"put({thing}, {target})" for thing, _, target, _ in goals]


def exported_nodes(session: Session) -> int:
    """In the BehaviorTree.CPP tree for an arm, where each condition is a node, with every subtree written out."""
    skills = session.agent.internals.skills
    root = ElementTree.fromstring(export(skills, skills, "btcpp", whole_domain(standard.ARM, None)).text)
    trees = {tree.get("ID"): tree[0] for tree in root.iter("BehaviorTree")}

    def size(node: ElementTree.Element) -> int:
        return size(trees[node.get("ID")]) if node.tag == "SubTree" else 1 + sum(map(size, node))

    return size(trees[root.get("main_tree_to_execute")])


def score(case: Case, rng: random.Random, layouts: int) -> tuple[int, int, int]:
    """The layouts solved, the most nodes that ever stood in the tree during one run, and the exported nodes."""
    solved, most, nodes = 0, 0, set()
    with taught(case.task, layout(case, rng, False), [led(case, rng) for _ in range(3)]) as session:
        tick = session.tick

        def counting_tick() -> None:
            tick()
            nodes.update(node for child in session.agent.internals.agenda.children for node in child.iterate())

        session.tick = counting_tick
        for _ in range(layouts):
            nodes.clear()
            _, did, scene = run(session, case.task, layout(case, rng, jumbled=True))
            solved, most = solved + is_solved(case, did, scene), max(most, len(nodes))
        return solved, most, exported_nodes(session)


def tasks(seed: int, layouts: int) -> None:
    for name, case in CASES.items():
        solved, nodes, exported = score(case, random.Random(f"{name} {seed}"), layouts)
        print(f"{name}: solved {solved} of {layouts}; nodes: {nodes}, exported {exported}, paper {case.papers_nodes}")


# Speed.


def yumi(data: Path) -> None:
    """The whole command, with the start of Python and the write to the memory."""
    for folder in sorted(path for path in (data / "yumi").glob("*") if path.is_dir()):
        seconds, used = [], sum(os.times()[2:4])
        for _ in range(5):
            with tempfile.TemporaryDirectory() as scratch:
                command = [sys.executable, "-m", "showtell", "learn", "tidy up", folder, "--memory", f"{scratch}/m.db"]
                start = time.perf_counter()
                subprocess.run(command, check=True, capture_output=True)
                seconds.append(time.perf_counter() - start)
        processor = (sum(os.times()[2:4]) - used) / len(seconds)
        print(f"Learning {folder.name}: {statistics.median(seconds):.2f} s ({processor:.2f} s of processor time)")


def video(data: Path) -> None:
    from showtell.demos.vision.footage import write_video
    from showtell.demos.vision.rendering import camera_above, film
    from showtell.demos.vision.sighting import Optics
    from showtell.demos.vision.video import view

    with tempfile.TemporaryDirectory() as folder:
        scene, rendered = trash_scene((0.45, -0.2, 0.05)), Path(folder) / "rendered_with_markers.mp4"
        shown = demonstrate(scene, [Errand("trash", (0.45, 0.3, 0.05), 0.2)], Habits(noise=0), random.Random(1), "")
        write_video((image for image, _ in film(scene, shown.samples, camera_above(0.5, 1.1), 0.04)), 30, rendered)
        view(rendered, Optics())  # Imports MediaPipe, which takes about a second once.
        for path in (rendered, *sorted((data / "hand_videos").glob("*.mp4"))):
            start, processor = time.perf_counter(), time.process_time()
            viewing = view(path, Optics())
            wall, processor = time.perf_counter() - start, time.process_time() - processor
            frames, hands = len(viewing.sightings), sum(bool(s.hand and s.hand.detected) for s in viewing.sightings)
            carries = ", ".join(f"grasp {c.grasp:.2f} s, release {c.release:.2f} s" for c in viewing.carries)
            found = "a recording" if viewing.recording else carries or "no pick"
            speed = f"{frames / wall:.0f} frames a second ({frames / processor:.0f} a second of processor time)"
            print(f"{path.name}: {speed}; the hand in {hands} of {frames}; {found}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help="trash, tasks, yumi, video (default: all)")
    parser.add_argument("--quick", action="store_true", help="two people and layouts, to see that it runs")
    parser.add_argument("--seed", type=int, default=0)
    parser.add_argument("--data", type=Path, default=DATA, help="the folder that has yumi and hand_videos in it")
    args = parser.parse_args()
    parts = {
        "trash": partial(trash, args.seed, 2 if args.quick else PEOPLE),
        "tasks": partial(tasks, args.seed, 2 if args.quick else LAYOUTS),
        "yumi": partial(yumi, args.data),
        "video": partial(video, args.data),
    }
    if unknown := set(args.parts) - parts.keys():
        parser.error(f"there is no part {min(unknown)}")
    for name in args.parts or parts:
        if name == "yumi" and not (args.data / name).exists():
            print(f"{name}: skipped, since there is no {args.data / name}")
        elif name == "video" and not find_spec("mediapipe"):
            print(f"{name}: skipped, since it needs the vision extra, on Python 3.11 or 3.12")
        else:
            parts[name]()


if __name__ == "__main__":
    main()
