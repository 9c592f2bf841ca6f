"""A run is saved as a video, from Python and from the command."""

import json
import subprocess
import sys

import pytest

from showtell import ShowtellError
from showtell.agent.robots.mujoco.viewpoint import Viewpoint


@pytest.mark.parametrize("suffix", [".mp4", ".webm", ".webp"])
def test_a_video_has_the_motion_and_not_the_waiting(arm, tmp_path, suffix):
    import av
    from PIL import Image

    from showtell.agent.robots.mujoco.video import Video

    session, path = arm(), tmp_path / f"run{suffix}"
    session.simulator.film(Video(path, Viewpoint(width=160, height=120), rate=3))
    session.line("pick up the red block")
    seconds = session.agent.clock.now()
    session.line("/wait 100")
    session.agent.close()
    if suffix == ".webp":
        with Image.open(path) as picture:
            assert picture.n_frames == pytest.approx(3 * seconds, abs=2)
        return
    with av.open(path) as video:
        frames = [frame.to_ndarray(format="gray").astype(int) for frame in video.decode(video=0)]
    assert len(frames) == pytest.approx(3 * seconds, abs=1)
    assert abs(frames[0] - frames[-1]).mean() > 1


@pytest.mark.parametrize(("name", "cause"), [("memory.db", "ends in one of"), ("no/run.mp4", "cannot be written")])
def test_a_video_that_cannot_be_is_refused_at_the_start(arm, tmp_path, name, cause):
    with pytest.raises(ShowtellError, match=cause):
        arm(video=tmp_path / name)
    assert list(tmp_path.iterdir()) == []


def test_the_command_runs_on_simulated_time_and_films(tmp_path):
    options = ["--robot", "mujoco", "--json", "--memory", tmp_path / "m.db", "--video", tmp_path / "run.mp4"]
    command = [sys.executable, "-m", "showtell", "chat", *options]
    ran = subprocess.run(command, input="close your gripper\n/wait 3600\n", capture_output=True, text=True, check=True)
    assert [json.loads(line)["did"] for line in ran.stdout.splitlines()] == [["close_gripper()"], []]
    assert ran.stderr == ""
    assert (tmp_path / "run.mp4").stat().st_size > 1000
