"""Videos through the real MediaPipe and ArUco: rendered ones, and real ones where they are at hand."""

import json
import random
from dataclasses import replace
from pathlib import Path

import cv2
import numpy as np
import pytest

from showtell.agent.cli.main import main
from showtell.demos.demonstrator import Errand, Habits, demonstrate
from showtell.demos.recording import Pose, Sample
from showtell.demos.recording_file import read_recording
from showtell.demos.vision import footage
from showtell.demos.vision.footage import Footage, write_video
from showtell.demos.vision.rendering import camera_above, film
from showtell.demos.vision.sighting import Optics
from showtell.demos.vision.video import view
from showtell.grammar.frames import And, Description, Holds
from showtell.lexicon.errors import BadInput
from showtell.task_memory.scene import Scene
from tests.demos.stage import TABLE, body, made, thing, tub

REAL = Path(__file__).parents[3].parent / "shared" / "data" / "hand_videos"
RATE = 15
CAMERA = camera_above(size=(800, 600))
SCENE = Scene.of(TABLE, tub("crate", 0.5, 0.2, marker=1), thing("carton", 0.5, -0.2, (0.06, 0.06, 0.08), marker=3))
ERRAND = Errand("carton", (0.555, 0.255, 0.04), drop=0.13)
SHOWN = demonstrate(SCENE, [ERRAND], Habits(noise=0, rate=RATE), random.Random(5), "rendered")
WORLD = """things:
  table:  {kind: table, fixed: true, position: [0.5, 0, -0.02], extent: [0.9, 1.2, 0.04]}
  crate:  {kind: crate, marker: 1, container: true, fixed: true, on: table,
           position: [0.7, -0.3, 0.05], extent: [0.2, 0.2, 0.1]}
  carton: {kind: carton, marker: 3, on: table, position: [0.3, 0.3, 0.04], extent: [0.06, 0.06, 0.08]}
"""


def when(phase):
    return np.mean([sample.time for sample in SHOWN.samples if sample.phase == phase])


@pytest.fixture(scope="module")
def frames():
    return list(film(SCENE, SHOWN.samples, CAMERA, 0.04))


@pytest.fixture(scope="module")
def video(frames, tmp_path_factory):
    path = tmp_path_factory.mktemp("film") / "shown.mp4"
    write_video((image for image, _ in frames), RATE, path)
    return path


def test_a_video_with_markers_becomes_a_skill_that_runs_in_a_new_layout(video, tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("world.yaml").write_text(WORLD)
    CAMERA.save(Path("lens.json"))
    common = ["--world", "world.yaml", "--memory", "memory.db", "--json"]
    assert (
        main(["learn", "pack up", str(video), *common, "--camera", "lens.json", "--annotate", ".", "--keep", "."]) == 0
    )
    (move,) = json.loads(capsys.readouterr().out)["demonstrations"][0]["moves"]
    assert (move["grasp"], move["release"]) == pytest.approx((when("grasp"), when("release")), abs=0.5)
    assert Footage(Path("shown.seen.mp4")).count == len(SHOWN.samples)
    assert body(read_recording(Path("shown.jsonl"))) == And((made("carton in crate"),))

    Path("said.txt").write_text("pack up\n")
    with Path("said.txt").open() as said:
        monkeypatch.setattr("sys.stdin", said)
        assert main(["chat", *common]) == 0
    assert "in(carton, crate)" in json.loads(capsys.readouterr().out)["facts"]


def test_with_no_calibration_and_no_world_things_go_by_their_markers(video):
    (step,) = body(view(video, Optics()).recording).steps
    assert step.condition == Holds("in", (Description("marker 3"), Description("marker 1")))


def test_depth_is_used_where_there_is_some(frames, tmp_path):
    write_video((image for image, _ in frames), RATE, tmp_path / "deep.mp4")
    (tmp_path / "deep.depth").mkdir()
    for number, (_, depth) in enumerate(frames):
        cv2.imwrite(str(tmp_path / f"deep.depth/{number}.png"), depth)
    recording = view(tmp_path / "deep.mp4", Optics(CAMERA, marker_size=0.08), SCENE).recording
    assert recording.samples[0].things["carton"].position == pytest.approx((0.5, -0.2, 0.04), abs=0.01)
    assert body(recording) == And((made("carton in crate"),))


def test_with_no_markers_the_grasp_and_the_release_are_still_found(tmp_path):
    plain = Scene.of(TABLE, SCENE.things["carton"])
    shown = demonstrate(plain, [Errand("carton", (0.5, 0.2, 0.04))], Habits(noise=0, rate=RATE), random.Random(5), "")
    write_video((image for image, _ in film(plain, shown.samples, CAMERA, 0.002)), RATE, tmp_path / "plain.mp4")
    viewing = view(tmp_path / "plain.mp4", Optics())
    (carry,) = viewing.carries
    grasps, releases = ([s.time for s in shown.samples if s.phase == phase] for phase in ("grasp", "release"))
    assert (carry.grasp, carry.release) == pytest.approx((grasps[0], releases[-1]), abs=0.5)
    assert viewing.recording is None and "no marker is in sight" in viewing.why_no_skill


def test_an_empty_hand_that_stops_and_goes_picks_nothing_up(tmp_path):
    empty = tuple(replace(sample, things={}) for sample in SHOWN.samples)
    write_video((image for image, _ in film(SCENE, empty, CAMERA, 0.04)), RATE, tmp_path / "mime.mp4")
    assert view(tmp_path / "mime.mp4", Optics()).why_no_skill == "the hand picks nothing up"


def test_the_hand_that_works_is_followed_and_not_the_one_that_rests(tmp_path):
    def hands(time):
        resting, working = (0.55, 0.3, 0.1), (0.55, -0.1 - 0.1 * time, 0.1)
        first, second = (next(film(SCENE, (Sample(0, Pose(at)),), CAMERA, 0.04))[0] for at in (resting, working))
        return np.hstack([first[:, :400], (second if time > 0.5 else first)[:, 400:]])

    write_video((hands(frame / RATE) for frame in range(2 * RATE)), RATE, tmp_path / "two.mp4")
    seen = view(tmp_path / "two.mp4", Optics()).sightings
    assert seen[3].hand.grip[0] < 400 < seen[-1].hand.grip[0]


def test_a_live_camera_is_read_for_as_long_as_asked(video, monkeypatch):
    opened, real, clock = [], cv2.VideoCapture, iter(range(1000))
    monkeypatch.setattr(cv2, "VideoCapture", lambda number: opened.append(number) or real(str(video)))
    monkeypatch.setattr(footage, "monotonic", lambda: next(clock) / 10)
    times = [frame.time for frame in Footage(2, seconds=1)]
    assert opened == [2] and times == sorted(times) and 0.8 <= times[-1] <= 1.1


@pytest.mark.parametrize(("spoil", "cause"), [(0, "is empty"), (0.5, "cut off"), (None, "no hand is seen")])
def test_a_bad_video_is_refused_in_one_line(video, tmp_path, capfd, spoil, cause):
    path = tmp_path / "bad.mp4"
    if spoil is None:
        write_video([np.full((240, 320, 3), 128, np.uint8)] * 10, RATE, path)
    else:
        path.write_bytes(video.read_bytes()[: int(video.stat().st_size * spoil)])
    assert main(["learn", "pack up", str(path), "--memory", str(tmp_path / "memory.db")]) == 2
    (line,) = capfd.readouterr().err.splitlines()
    assert "bad.mp4" in line and cause in line
    assert not (tmp_path / "memory.db").exists()


def test_one_marker_on_two_things_is_refused(tmp_path):
    twins = Scene.of(thing("cube1", 0.5, 0.2, marker=3), thing("cube2", 0.5, -0.2, marker=3))
    sample = Sample(0, things={id: Pose(each.position) for id, each in twins.things.items()})
    write_video((image for image, _ in film(twins, (sample,) * 4, CAMERA, 0.04)), RATE, tmp_path / "twins.mp4")
    with pytest.raises(BadInput, match="marker 3 is seen on two things"):
        view(tmp_path / "twins.mp4", Optics())


def test_videos_with_one_name_are_kept_apart(video, tmp_path):
    keeping = ["--keep", str(tmp_path), "--memory", str(tmp_path / "memory.db")]
    assert main(["learn", "pack up", str(video), str(video), *keeping]) == 0
    assert sorted(path.name for path in tmp_path.glob("*.jsonl")) == ["shown-1.jsonl", "shown-2.jsonl"]


@pytest.mark.skipif(not REAL.exists(), reason="the hand videos are not here")
@pytest.mark.parametrize(
    ("name", "times"), [("tin_to_tray", [1.6, 4.7]), ("can_to_upper_shelf", [1.2, 4.4]), ("hand_no_object", [])]
)
def test_real_hands(name, times):
    carries = view(REAL / f"{name}.mp4", Optics()).carries
    assert [time for carry in carries for time in (carry.grasp, carry.release)] == pytest.approx(times, abs=0.5)
