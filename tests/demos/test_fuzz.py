"""Whatever is wrong with a file, it gives a skill that can be stored and said, or an error in words."""

import json
import math
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
import yaml
from hypothesis import given, settings
from hypothesis import strategies as st

from showtell.demos.demonstration import demonstrations_of
from showtell.demos.learning import odd_one_out
from showtell.demos.motions.band import traced
from showtell.demos.motions.feel import Case, Feel, Sort, feel_of
from showtell.demos.motions.forces import ForceModel
from showtell.demos.motions.motion import MotionFrame, motion_from
from showtell.demos.motions.teaching import learn_motion
from showtell.demos.recording import Pose, Recording, Sample
from showtell.demos.recording_file import read_recording, write_recording
from showtell.demos.report import placement_reports
from showtell.demos.revising import shown_skill
from showtell.demos.segmentation.classifier import Classifier, default_classifier
from showtell.demos.sources import read_demonstrations
from showtell.demos.teaching import is_led_motion, showing, with_steps
from showtell.grammar import english
from showtell.grammar.frames import And, Task
from showtell.lexicon.errors import ShowtellError
from showtell.task_memory.codec import decode, encode
from showtell.task_memory.skills import Skill
from tests.demos.spoiling import NUMBERS, garbled, spoilt
from tests.demos.stage import the

TRASH = Path(__file__).parents[2] / "examples" / "showing" / "trash3.jsonl"
TASK = Task("stow", the("cube"))
THINGS = {
    "d": {"kind": "desk", "fixed": True, "position": [0.5, 0, -0.02], "extent": [1, 1, 0.04]},
    "c": {"kind": "cube", "color": "red", "on": "d", "position": [0.3, 0, 0.02], "extent": [0.04, 0.04, 0.04]},
    "p": {"kind": "peg", "name": "Zoë", "position": [0.2, 0.2, 0.02], "orientation": [0, 0, 1, 1], "weight": 0.1},
    "b": {"kind": "tub", "container": True, "open": False, "marker": 4},
}
KEY_POSES = [
    {"showtell_recording": 1, "mover": "gripper", "continuous": False, "things": THINGS},
    {"t": 0, "mark": "open", "thing": "b", "value": True},
    {"t": 1, "hand": [0.3, 0, 0.02], "opening": 0.04, "things": {"c": [0.3, 0, 0.02], "b": [0.5, 0.3, 0.05]}},
    {"t": 1, "mark": "pick"},
    {"t": 2, "hand": [0.5, 0.3, 0.2, 1, 0, 0, 0], "grasping": False, "wrench": [0, 0, 1, 0, 0, 0]},
    {"t": 2, "mark": "drop", "in": "b"},
    {"t": 3, "things": {"p": [0.6, -0.2, 0.02]}},
    {"t": 3, "mark": "place", "thing": "p"},
    {"t": 4, "mark": "said", "text": "wave"},
    {"end": True},
]
TABLE = [["t", "x", "y", "z", "qx", "qy", "qz", "qw", "fx", "fy", "fz", "opening", "grasping"]] + [
    [n / 20, 0.4 + n / 100, 0.05 * math.sin(n / 5), 0.1, 1, 0, 0, 0, 0, 0, n / 10, 0.03, 0] for n in range(20)
]


def check_skill(skill):
    assert skill.body.steps and decode(encode(skill)) == skill
    english.command(skill.body, lambda term: "it").encode()


def check_motion(evidence):
    motion = motion_from(evidence)
    assert np.isfinite([sample.hand.position for sample in motion.path(MotionFrame())]).all()
    assert np.isfinite(list(traced(motion.band, motion.thresholds, motion.runs[0]).distances.values())).all()


def learn(*recordings, classifier=None, known=None):
    if all(map(is_led_motion, recordings)):
        return check_motion(learn_motion(TASK, recordings).evidence[0])
    shown = showing(TASK, [with_steps(each, lambda text: Task("wave")) for each in recordings], classifier=classifier)
    if not shown.demonstrations:
        raise ShowtellError(shown.set_aside[0])
    odd_one_out(shown.demonstrations)
    skill, lesson = shown_skill(TASK, shown.demonstrations, known)
    json.dumps(placement_reports(lesson.placements, shown.observations), allow_nan=False)
    demonstrations_of(skill)
    return check_skill(skill)


def saved(path, value, rng, written=json.dumps):
    if rng.random() < 0.2:
        path.write_bytes(garbled(written(value).encode(), rng))
    else:
        path.write_text(written(spoilt(value, rng)), errors="replace")
    return path


def as_lines(lines):
    return "\n".join(map(json.dumps, lines))


def as_table(rows):
    return "\n".join(",".join(map(str, row if isinstance(row, list) else [row])) for row in rows)


@cache
def by_hand():
    return read_recording(TRASH)


def key_poses(folder, rng):
    (folder / "clean.jsonl").write_text(as_lines(KEY_POSES))
    recording = read_recording(saved(folder / "r.jsonl", KEY_POSES, rng, as_lines))
    write_recording(recording, folder / "again.jsonl")
    assert read_recording(folder / "again.jsonl").things.keys() == recording.things.keys()
    learn(recording, *[read_recording(folder / "clean.jsonl")] * rng.randrange(2))


def hand(folder, rng):
    lines = [json.loads(line) for line in TRASH.read_text().splitlines()]
    if rng.random() < 0.5:
        start = rng.randrange(1, len(lines))
        del lines[start : min(start + rng.randrange(100), len(lines) - 1)]
    learn(read_recording(saved(folder / "r.jsonl", lines, rng, as_lines)))


def table(folder, rng):
    rows = [list(row) for row in TABLE]
    if rng.random() < 0.5:
        column, value = rng.randrange(len(rows[0])), rng.choice(NUMBERS)
        for row in rows[rng.randrange(1, len(rows)) :][: rng.choice((3, 30))]:
            row[column] = value
    learn(*read_demonstrations(saved(folder / "r.csv", rows, rng, as_table)))


def yumi(folder, rng):
    def action(kind, x, y):
        at = {"A": [0, 0, 0.01], "Box": [x - 0.5, y - 0.3, 0.1], "base": [x, y, 0.1]}
        return {"type": kind, "vec_pos": at, "vec_quat": {frame: [0, 0, 0, 1] for frame in at}}

    files = {
        "info.yaml": {"frames": ["A", "Box", "base"], "default_frame": "base", "robot": "base"},
        "demo1/data_1.yaml": action("pick", 0.3, 0),
        "demo1/data_2.yaml": action("drop", 0.5, 0.3),
    }
    (folder / "demo1").mkdir(exist_ok=True)
    for name, content in files.items():
        (folder / name).write_text(yaml.dump(content))
    name = rng.choice(list(files))
    saved(folder / name, files[name], rng, yaml.dump)
    learn(*read_demonstrations(folder))


def segmenter(folder, rng):
    width = len(default_classifier().layers[0][0])
    model = {"showtell_segmenter": 1, "layers": [[[[0.1, -0.1]] * width, [0, 0]], [[[0, 1, 2, 3, 4]] * 2, [0] * 5]]}
    classifier = Classifier.load(saved(folder / "model.json", json.loads(json.dumps(model)), rng))
    assert np.isfinite(classifier.log_odds(np.ones((1, width)))).all()
    showing(TASK, [by_hand()], classifier=classifier)


def camera(folder, rng):
    pytest.importorskip("cv2")
    from showtell.demos.vision.camera import Camera

    fields = {"size": [64, 48], "focal": [50, 50], "centre": [32, 24], "distortion": [0.1, 0, 0, 0, 0]}
    fields |= {"position": [0, 0, 1], "orientation": [1, 0, 0, 0]}
    lens = Camera.load(saved(folder / "camera.json", fields, rng)).fitted(128, 96)
    assert np.isfinite(lens.in_robot_frame(Pose(tuple(lens.ray(np.array((10.0, 10.0)))))).position).all()


def video(folder, rng):
    pytest.importorskip("cv2")
    from showtell.demos.vision.footage import Footage, write_video

    path = folder / rng.choice(("a.mp4", "a.avi", "a.mkv"))
    write_video((np.full((32, 48, 3), shade * 20, np.uint8) for shade in range(12)), 30, path)
    path.write_bytes(garbled(path.read_bytes(), rng))
    times = [frame.time for frame in Footage(path)]
    assert times == sorted(set(times)) and 0 <= times[0] <= times[-1] <= 600


def with_spoilt_evidence(skill, rng):
    first, *rest = skill.evidence
    return replace(skill, evidence=(replace(first, json=json.dumps(spoilt(json.loads(first.json), rng))), *rest))


@cache
def stored():
    samples = tuple(Sample(n / 20, Pose((n / 100, 0, 0)), 0.03) for n in range(20))
    feel = Feel({Case("weight", Sort("cube")): (0.1, 0.2)}, {"carry": ForceModel.untrained()}, recoveries={"push": 2})
    return (
        shown_skill(TASK, showing(TASK, [by_hand()]).demonstrations)[0],
        learn_motion(TASK, [Recording("led", "gripper", samples=samples)]),
        Skill(TASK, And(()), evidence=(feel.evidence(),)),
    )


def kept_demonstration(folder, rng):
    learn(by_hand(), known=with_spoilt_evidence(stored()[0], rng))


def kept_motion(folder, rng):
    check_motion(with_spoilt_evidence(stored()[1], rng).evidence[0])


def kept_feel(folder, rng):
    feel = feel_of(with_spoilt_evidence(stored()[2], rng))
    for model in feel.forces.values():
        assert math.isfinite(model.refined([(1.0,) * 6] * 4).distance((0.0,) * 6) + model.threshold)
    json.dumps(json.loads(feel.evidence().json), allow_nan=False)


READERS = (key_poses, hand, table, yumi, segmenter, camera, video, kept_demonstration, kept_motion, kept_feel)


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("reader", READERS)
@settings(max_examples=30, deadline=None, derandomize=True, database=None)
@given(st.randoms(use_true_random=True))
def test_a_spoilt_file_is_used_or_refused_in_words(tmp_path_factory, reader, rng):
    folder = tmp_path_factory.getbasetemp() / f"spoilt {reader.__name__}"
    folder.mkdir(exist_ok=True)
    with suppress(ShowtellError):
        reader(folder, rng)
