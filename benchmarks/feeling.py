"""Measures noticing what feels wrong: on real force windows, on real led runs, and on the simulator.

python benchmarks/feeling.py [failures] [panda] [speed] [sorting] [alarms] [halts] [--data FOLDER]
"""

from __future__ import annotations

import argparse
import math
import statistics
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from demos.motions import forces
from demos.motions.anomalies import RATE, Streak
from demos.motions.band import BandMonitor, traced
from demos.motions.motion import Motion, motion_from
from demos.motions.steps import StepMonitor
from demos.motions.streams import Array
from demos.motions.tables import read_table
from demos.motions.teaching import learn_motion, run_of
from demos.recording import Pose, Recording, Sample
from grammar.frames import Task

DATA = Path(__file__).resolve().parents[2] / "shared" / "data"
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


def speed(data: Path) -> None:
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


def main() -> None:
    parts = {part.__name__: part for part in (failures, panda, speed)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("parts", nargs="*", metavar="PART", help="all of them by default")
    parser.add_argument("--data", type=Path, default=DATA, help="the folder with force_failures and panda_guided")
    args = parser.parse_args()
    if unknown := set(args.parts) - set(parts):
        parser.error(f"there is no part called {min(unknown)}")
    for name in args.parts or parts:
        if name in ("failures", "panda") and not args.data.exists():
            print(f"{name}: skipped, since there is no {args.data}")
        else:
            parts[name](args.data)


if __name__ == "__main__":
    main()
