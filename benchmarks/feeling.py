"""Measures noticing what feels wrong: on real force windows, on real led runs, and on the simulator.

python benchmarks/feeling.py [failures] [panda] [speed] [sorting] [alarms] [halts] [baseline]
    [--quick] [--data FOLDER]
"""

from __future__ import annotations

import math
import random
import runpy
import statistics
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import numpy as np
from measuring import DATA, option_parser, session_in

from showtell import Agent, Reply, Session, SimulatedClock, Simulator, load_world
from showtell.demos.motions import RATE, forces
from showtell.demos.motions.anomalies import Streak
from showtell.demos.motions.band import BandMonitor, traced
from showtell.demos.motions.motion import Motion, motion_from
from showtell.demos.motions.steps import StepMonitor
from showtell.demos.motions.streams import Array
from showtell.demos.motions.tables import read_table
from showtell.demos.motions.teaching import learn_motion, run_of
from showtell.demos.recording import Pose, Recording, Sample
from showtell.demos.recording_file import write_recording
from showtell.grammar.frames import Task

SORTING = runpy.run_path(str(Path(__file__).resolve().parents[1] / "examples" / "feeling" / "box_sorting.py"))
ROBOTS = 10
Detector = Callable[[Array], bool]


def plain_mahalanobis(normal: list[Array]) -> Detector:
    """One Gaussian over all samples. A window fails if any sample is further out than any in training was."""
    points = np.concatenate(normal)
    mean, precision = points.mean(axis=0), np.linalg.inv(np.cov(points.T))

    def furthest(window: Array) -> float:
        return float(np.einsum("ij,jk,ik->i", window - mean, precision, window - mean).max())

    threshold = furthest(points)
    return lambda window: furthest(window) > threshold


def showtell_monitor(normal: list[Array]) -> Detector:
    model = forces.ForceModel.learn([window.tolist() for window in normal])

    def alarms(window: Array) -> bool:
        despiked, streak = forces.Despiker(), Streak(forces.SAMPLES)
        return any(streak.alarms(model.distance(despiked(point)), model.threshold) for point in window.tolist())

    return alarms


def failures(data: Path) -> None:
    print("Real failures: trained on normal windows only, leaving each out in turn")
    for path in sorted((data / "force_failures").glob("lp*.data")):
        lines = [line.split() for line in path.read_text().splitlines() if line.strip()]
        windows = [(lines[at][0], np.array(lines[at + 1 : at + 16], dtype=float)) for at in range(0, len(lines), 16)]
        normal = [window for label, window in windows if label == "normal"]
        failed = [window for label, window in windows if label != "normal"]
        for name, train in (("plain Mahalanobis", plain_mahalanobis), ("Showtell", showtell_monitor)) if normal else ():
            folds = [train(normal[:out] + normal[out + 1 :]) for out in range(len(normal))]
            found = statistics.mean(detect(window) for detect in folds for window in failed)
            false = sum(detect(window) for detect, window in zip(folds, normal, strict=True))
            print(f"  {path.stem} {name:18} found {found:6.1%} of {len(failed)}, false alarms {false} of {len(normal)}")


def panda(data: Path) -> None:
    print("Real led runs: trained on five, tested on the sixth")
    runs = [run_of(read_table(path), None) for path in sorted((data / "panda_guided").glob("run*.csv"))]
    faults = {"push of 10 N": (7, 10.0), "push of 5 N": (7, 5.0), "offset of 3 cm": (0, 0.03), "of 2 cm": (0, 0.02)}
    delays: dict[str, list[float]] = {name: [] for name in faults}
    errors, false = [], 0
    for out, run in enumerate(runs):
        motion = Motion.learn("", runs[:out] + runs[out + 1 :])
        trace = traced(motion.band, motion.thresholds, run)
        gaps = np.linalg.norm(run[:, :3] - motion.band.mean[trace.steps, :3], axis=1) * 1000
        errors.append(gaps.mean())
        false += trace.alarm is not None
        print(f"  run {out + 1}: path error {gaps.mean():.1f} mm (largest {gaps.max():.1f}), alarm: {trace.alarm}")
        for name, (first, size) in faults.items():
            for axis, sign in ((axis, sign) for axis in range(3) for sign in (1, -1)):
                spoiled, start = run.copy(), len(run) // 2
                spoiled[start:, first + axis] += sign * size
                alarm = traced(motion.band, motion.thresholds, spoiled).alarm
                delays[name].append((alarm[0] - start + 1) / RATE if alarm and alarm[0] >= start else math.inf)
    if runs:
        print(f"  mean path error {statistics.mean(errors):.1f} mm, false alarms {false} of {len(runs)}")
    for name, seconds in delays.items() if runs else ():
        caught, soon = sum(map(math.isfinite, seconds)), sum(each <= 0.6 for each in seconds)
        print(f"  {name}, from halfway, each way on each axis: caught {caught} of {len(seconds)}, {soon} within 0.6 s")


def stirring(seed: int, seconds: float = 20.0) -> Recording:
    """A simulated demonstration with every channel: a round every two seconds, at an uneven speed."""
    noise = np.random.default_rng(seed)
    samples = []
    for number in range(round(seconds * RATE) + 1):
        angle = math.pi * (number / RATE + 0.3 * math.sin(number / 90 + seed) - 0.3 * math.sin(seed))
        point = noise.normal((0.5 + 0.05 * math.cos(angle), 0.05 * math.sin(angle), 0.1), 0.0005)
        wrench = noise.normal((2 * math.sin(angle), -2 * math.cos(angle), 0, 0, 0, 0), 0.1)
        pose = Pose(tuple(point.tolist()))
        samples.append(Sample(number / RATE, pose, 0.02, wrench=tuple(wrench.tolist()), grasping=True, phase="carry"))
    return Recording(f"stir {seed}", "gripper", samples=tuple(samples))


def speed() -> None:
    print("Speed, in CPU time")
    shown, repeated, later = stirring(1), stirring(2), stirring(3)
    start = time.process_time()
    (evidence,) = learn_motion(Task("stir"), [shown]).evidence
    learned = time.process_time()
    motion = motion_from(evidence).with_run(run_of(repeated, None), own=True)
    size = len(motion.evidence().json)
    print(f"  learning a 20 s demonstration {learned - start:.2f} s, and adding the repetition ", end="")
    print(f"{time.process_time() - learned:.2f} s; {size / 1000:.0f} kB stored")
    band = BandMonitor(motion.band, motion.thresholds)
    model = forces.ForceModel.learn([[sample.wrench for sample in shown.samples]])
    steps = {
        "a led motion": (lambda row: band.step(0.0, row), run_of(later, None)),
        "a primitive": (StepMonitor({"carry": model}, load=0.2).step, later.samples),
    }
    for name, (step, inputs) in steps.items():
        took = []
        for each in inputs:
            start = time.thread_time()
            step(each)
            took.append((time.thread_time() - start) * 1000)
        print(f"  one monitoring step of {name}: median {np.median(took):.3f} ms, 99% {np.percentile(took, 99):.3f} ms")


class Bench:
    """The box-sorting world with noisy sensors. It is ticked at every sample, so that the monitor sees them all."""

    def __init__(self, seed: int, *lesson: str) -> None:
        self.robot = Simulator(load_world(SORTING["WORLD"]), SimulatedClock(), seed=seed, exact=False)
        self.session = Session(Agent(self.robot))
        self.session.manual = True
        self.say(*lesson)

    def say(self, *lines: str) -> Reply:
        for line in lines:
            self.session.line(line)
            while not self.session.is_at_rest():
                self.session.run(1 / RATE)
        return self.session.reply()

    def with_a_motion(self, seed: int) -> Bench:
        with tempfile.TemporaryDirectory() as folder:
            shown = stirring(seed, 6.0)
            empty_handed = tuple(replace(sample, grasping=False) for sample in shown.samples)
            write_recording(replace(shown, samples=empty_handed), path := Path(folder) / "stir.jsonl")
            self.say("let me show you how to stir", f"/show {path}", "done")
        assert self.say("stir").did == ["follow()"]
        return self


FIRST_RUN = SORTING["LESSON"][:6]
next_box = SORTING["next_box"]


def sorting(robots: int) -> None:
    """Each robot is taught with noise of its own. Boxes vary by a millimetre, and from 0.1 to 2.5 kg."""
    right = asked = 0
    for seed in range(robots):
        bench, chance = Bench(seed, *SORTING["LESSON"]), random.Random(seed)
        for _ in range(30):
            size, wanted = chance.choice(((SORTING["SMALL"], "put(box, tray)"), (SORTING["LARGE"], "put(box, crate)")))
            reply = bench.say(*next_box(chance.gauss(size, 0.001), chance.uniform(0.1, 2.5)))
            right += reply.did[-1:] == [wanted]
            asked += reply.asks is not None
            bench.say(*("give up",) * (reply.asks is not None))
    print(f"Box sorting: the right branch in {right} of {30 * robots} runs, and {asked} questions")


def alarms(robots: int) -> None:
    """The boxes vary by a millimetre and by 5% of their weight, and they and the tray stand somewhere new each time."""
    picks = motions = 0
    for seed in range(robots):
        bench, chance = Bench(seed, *FIRST_RUN).with_a_motion(seed), random.Random(seed)
        for run in range(30):
            remove, add, sort = next_box(chance.gauss(SORTING["SMALL"], 0.001), chance.gauss(0.8, 0.04))
            tray = f"/move tray to {chance.uniform(0.55, 0.8):.2f} {chance.uniform(0, 0.45):.2f} 0.01"
            box = f"/move box to {chance.uniform(0.1, 0.15):.2f} {chance.uniform(-0.5, 0.5):.2f} 0.02"
            picks += (false := bench.say(remove, add, tray, box, sort).did[-1:] != ["put(box, tray)"])
            bench.say(*("give up", "/move box on belt") * false)
            if run < 10:
                motions += (false := bench.say("stir").did != ["follow()"])
                bench.say(*("give up",) * false)
    print(f"False alarms: {picks} in {30 * robots} picks and puts, {motions} in {10 * robots} led motions")


def halts(seeds: int) -> None:
    print(f"From a fault's start to the halt, in simulated time, over {seeds} seeds: the median and the longest")
    delays: dict[str, list[float]] = {}
    for seed in range(seeds):
        bench = Bench(seed, *FIRST_RUN).with_a_motion(seed)
        clock, robot = bench.robot.clock, bench.robot
        for fault in ("bump 15", "bump 60", "slip", "mute"):
            for task, lead_in in (("sort the box", 2.3), ("stir", 2.0))[: 1 if fault == "slip" else 2]:
                bench.say("/move box on belt")
                bench.session.line(task)
                bench.session.run(lead_in + random.Random(seed).uniform(0, 0.4))
                felt = bench.say(f"/fault {fault}").asks == "help"
                name = f"{fault}, in {'a led motion' if task == 'stir' else 'a put'}"
                delays.setdefault(name, []).append(clock.now() - robot.fault_began if felt else math.inf)
                bench.say("give up")
        # A pick's fingers touch the box after 1.4 s at the earliest, and it leaves the belt after 1.6 s.
        for name, box, onset in (("a wider box", (0.07, 0.8), 1.4), ("a heavier box", (0.04, 1.5), 1.6)):
            start = clock.now()
            felt = bench.say(*next_box(*box)).asks == "help"
            delays.setdefault(name, []).append(clock.now() - start - onset if felt else math.inf)
            bench.say("give up")
    for name, seconds in delays.items():
        print(f"  {name}: {statistics.median(seconds):.2f} s, {max(seconds):.2f} s")


def baseline() -> None:
    """A skill's first run learns its baseline and writes that to the memory file. Later runs do neither."""
    first, later = [], []
    with tempfile.TemporaryDirectory() as folder:
        for number in range(21):
            session = session_in(SORTING["WORLD"], Path(folder) / f"{number}.db")
            with session.agent:
                session.line("to sort a box, put it in the crate")
                for took in (first, later):
                    session.line("/move box on belt")
                    start = time.process_time()
                    assert session.line("sort the box").did == ["pick(box)", "put(box, crate)"]
                    took.append((time.process_time() - start) * 1000)
    print(f"CPU time of a whole simulated run: {statistics.median(first):.0f} ms the first time, ", end="")
    print(f"which keeps the baseline, and {statistics.median(later):.0f} ms after that")


def main() -> None:
    parts = {
        "failures": lambda: failures(args.data),
        "panda": lambda: panda(args.data),
        "speed": speed,
        "sorting": lambda: sorting(robots),
        "alarms": lambda: alarms(robots),
        "halts": lambda: halts(2 * robots),
        "baseline": baseline,
    }
    parser = option_parser(__doc__, parts)
    parser.add_argument("--data", type=Path, default=DATA, help="the folder with force_failures and panda_guided")
    parser.add_argument("--quick", action="store_true", help="a tenth of the simulated runs, to see that it runs")
    args = parser.parse_args()
    robots = 1 if args.quick else ROBOTS
    for name in args.parts:
        if name in ("failures", "panda") and not args.data.exists():
            print(f"{name}: skipped, since there is no {args.data}")
        else:
            parts[name]()


if __name__ == "__main__":
    main()
