"""Video files as cameras and phones write them, and broken ones."""

import os
import sys
from fractions import Fraction

import av
import cv2
import numpy as np
import pytest

from showtell.agent.cli.main import main
from showtell.demos.vision import footage
from showtell.demos.vision.calibration import pictures
from showtell.demos.vision.footage import Footage, VideoFrame, write_video
from showtell.lexicon.errors import BadInput

FRAME_START = b"\0\0\1\xb6"
EVEN = [number / 30 for number in range(30)]
UNEVEN = EVEN + [1 + number / 10 for number in range(20)]


def noise(count=30, size=(48, 64)):
    return np.random.default_rng(0).integers(0, 255, (count, *size, 3), np.uint8)


def muxed(path, times, sound_seconds=0, **options):
    with av.open(str(path), "w", options=options) as container:
        video = container.add_stream("mpeg4", rate=30)
        video.width, video.height, video.codec_context.time_base = 64, 48, Fraction(1, 1000)
        sound = sound_seconds and container.add_stream("aac", rate=8000)
        for time, image in zip(times, noise(len(times)), strict=True):
            frame = av.VideoFrame.from_ndarray(image, "bgr24")
            frame.pts, frame.time_base = round(time * 1000), Fraction(1, 1000)
            container.mux(video.encode(frame))
        container.mux(video.encode())
        if sound:
            silence = av.AudioFrame.from_ndarray(np.zeros((1, 8000 * sound_seconds), np.float32), "fltp", "mono")
            silence.sample_rate, silence.pts = 8000, 0
            container.mux([*sound.encode(silence), *sound.encode()])
    return path


@pytest.mark.parametrize(
    ("name", "times", "options"),
    [
        ("uneven.mp4", UNEVEN, {}),
        ("uneven.mkv", UNEVEN, {}),
        ("longer sound.mkv", EVEN, {"sound_seconds": 3}),
        ("streamed.mkv", EVEN, {"live": "1"}),
        ("fine clock.avi", EVEN, {}),
    ],
)
def test_a_whole_video_is_read_with_the_times_of_its_frames(tmp_path, name, times, options):
    frames = Footage(muxed(tmp_path / name, times, **options))
    assert [frame.time for frame in frames] == pytest.approx(times, abs=0.002)


@pytest.mark.parametrize(("name", "options"), [("a.mp4", {"movflags": "faststart"}), ("a.mkv", {}), ("a.avi", {})])
def test_a_video_that_lacks_only_its_last_frames_is_cut_off(tmp_path, name, options):
    path = muxed(tmp_path / name, EVEN, **options)
    data = path.read_bytes()
    path.write_bytes(data[: data.rindex(FRAME_START) - 2000])
    with pytest.raises(BadInput, match="cut off: the file is shorter"):
        Footage(path)


@pytest.mark.parametrize("name", ["a.avi", "a.mkv"])
def test_a_download_that_never_filled_its_file_is_refused(tmp_path, name):
    path = tmp_path / name
    write_video(noise(), 30, path)
    data = path.read_bytes()
    path.write_bytes(data[: len(data) // 2].ljust(len(data), b"\0"))
    with pytest.raises(BadInput, match=r"damaged|cut off"):
        list(Footage(path))


def test_a_broken_frame_is_not_taken_for_the_end(tmp_path):
    path = muxed(tmp_path / "a.mkv", EVEN)
    *before, last = path.read_bytes().rsplit(FRAME_START, 10)
    path.write_bytes(before[0] + b"\xff" * 4 + FRAME_START.join([*before[1:], last]))
    with pytest.raises(BadInput, match=r"damaged at 0\.6 s"):
        list(Footage(path))


def test_what_a_phone_puts_after_a_video_does_no_harm(tmp_path):
    write_video(noise(), 30, tmp_path / "a.mp4")
    with (tmp_path / "a.mp4").open("ab") as file:
        file.write(b"\x7f\0\0\0more data of the phone's own")
    assert len(list(Footage(tmp_path / "a.mp4"))) == 30


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow no such names")
def test_opencv_4_refuses_a_name_that_is_not_utf8(tmp_path, monkeypatch):
    monkeypatch.setattr(cv2, "__version__", "4.11.0")
    with pytest.raises(BadInput, match="not in UTF-8"):
        write_video(noise(), 30, tmp_path / "caf\udce9.mp4")


@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow no such names")
@pytest.mark.skipif(cv2.__version__.startswith("4."), reason="OpenCV 4 takes no bytes for a name")
def test_a_name_that_is_not_utf8_does_not_crash_opencv(tmp_path):
    video, picture = (tmp_path / os.fsdecode(b"caf\xe9" + ending) for ending in (b".mp4", b".png"))
    write_video(noise(), 30, video)
    picture.write_bytes(cv2.imencode(".png", noise()[0])[1].tobytes())
    assert len(list(Footage(video))) == 30 and len(list(pictures(picture))) == 1


@pytest.mark.parametrize(
    ("images", "rate", "cause"),
    [(noise(601, (16, 16)), 1, "longer than the limit of 10 minutes"), (noise(2, (2, 64)), 30, "pictures are 64x2")],
)
def test_a_video_past_a_limit_is_refused_before_a_frame_is_read(tmp_path, images, rate, cause):
    write_video(images, rate, tmp_path / "a.mp4")
    with pytest.raises(BadInput, match=cause):
        Footage(tmp_path / "a.mp4")


def test_a_video_that_states_no_length_is_stopped_at_the_limit(tmp_path, monkeypatch):
    frames = Footage(muxed(tmp_path / "a.mkv", EVEN, live="1"))
    monkeypatch.setattr(footage, "MOST_FRAMES", 10)
    with pytest.raises(BadInput, match="longer than the limit"):
        list(frames)


@pytest.mark.parametrize("depth", [np.zeros((8, 8), np.uint8), np.zeros((1, 9000), np.uint16), None])
def test_depth_that_is_no_small_16_bit_picture_is_refused(tmp_path, depth):
    write_video(noise(1), 30, tmp_path / "a.mp4")
    (tmp_path / "a.depth").mkdir()
    (tmp_path / "a.depth/0.png").write_bytes(b"" if depth is None else cv2.imencode(".png", depth)[1].tobytes())
    with pytest.raises(BadInput, match=r"0\.png: is not a 16-bit"):
        list(Footage(tmp_path / "a.mp4"))


def test_depth_of_another_shape_is_scaled_along_each_axis():
    depth = np.zeros((100, 100), np.uint16)
    depth[90:] = 700
    assert VideoFrame(0, noise(1, (50, 100))[0], depth).depth_at(np.array((50.0, 48.0))) == 0.7


@pytest.mark.parametrize(("version", "advice"), [((3, 12), "pip install"), ((3, 13), "needs Python 3.11 or 3.12")])
def test_with_no_hand_model_a_video_gets_one_line(tmp_path, monkeypatch, capsys, version, advice):
    write_video(noise(), 30, tmp_path / "a.mp4")
    monkeypatch.setitem(sys.modules, "mediapipe.python.solutions.hands", None)
    monkeypatch.setattr("showtell.demos.vision.hands.sys", type("Python", (), {"version_info": version}))
    assert main(["learn", "pack up", str(tmp_path / "a.mp4"), "--memory", str(tmp_path / "memory.db")]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert advice in line
