"""`showtell talk` itself: from recordings, and live on a virtual microphone."""

import json
import os
import queue
import signal
import subprocess
import threading
import time
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
import soundfile

from benchmarks.speech import virtual
from benchmarks.speech.sounds import noise, silence
from showtell.agent.cli.main import main
from showtell.agent.voice.audio import RATE

RECORDINGS = Path(__file__).parents[4] / "shared" / "data" / "speech"
PATIENCE = 90


@pytest.fixture
def talk(whisper, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("showtell.agent.cli.talk.open_recogniser", lambda *_, **__: whisper)

    def run(*sounds, options=("--json",)):
        paths = [sound if isinstance(sound, Path) else tmp_path / f"{n}.flac" for n, sound in enumerate(sounds)]
        for path, sound in zip(paths, sounds, strict=True):
            if sound is not path:
                soundfile.write(path, sound, RATE)
        memory = ["--memory", str(tmp_path / "memory.db")]
        return main(["talk", "--world", "home", *memory, *options, "--audio", *map(str, paths)]), *capsys.readouterr()

    return run


def test_each_recording_gets_one_reply(talk, say):
    status, out, _ = talk(say("pick up the cup"), 0.1 * noise("pink", 1), say("the green one"))
    asked, nothing, done = map(json.loads, out.splitlines())
    assert (status, asked["heard"].lower().strip("."), asked["asks"]) == (0, "pick up the cup", "which")
    assert (nothing["heard"], nothing["understood"], nothing["asks"]) == ("", False, "which")
    assert "holding(green_cup)" in done["facts"]


def test_what_is_heard_and_said_shows_as_text(talk, say):
    _, out, _ = talk(say("go to the kitchen"), options=())
    assert "> go to the kitchen" in out.lower()
    assert "Robot: " in out


def test_an_unreadable_file_is_found_before_anything_moves(talk, say, tmp_path):
    status, out, err = talk(say("go to the kitchen"), tmp_path / "gone.wav")
    assert (status, out, err.count("\n")) == (2, "", 1)
    assert "gone.wav" in err


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
def test_a_recording_may_come_through_a_pipe(talk, say, tmp_path):
    soundfile.write(file := tmp_path / "command.wav", say("go to the kitchen"), RATE)
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=(file.read_bytes(),)).start()
    assert json.loads(talk(pipe)[1])["did"] == ["go(kitchen)"]


@pytest.mark.skipif(not RECORDINGS.is_dir(), reason="needs the recordings of real speakers")
def test_real_speakers_are_heard_and_move_nothing(talk):
    stops, others = (sorted(RECORDINGS.glob(pattern))[:3] for pattern in ("words/stop*", "sentences/librivox*"))
    replies = [json.loads(line) for line in talk(*stops, *others, *RECORDINGS.glob("noise/*"))[1].splitlines()]
    assert [reply["heard"].lower().strip(".!") for reply in replies[:3]] == ["stop"] * 3
    assert [bool(reply["heard"]) for reply in replies[3:]] == [True] * 3 + [False] * 3
    assert not any(reply["did"] for reply in replies)


@pytest.mark.parametrize("options", [["--wake", "?"], ["--push-to-talk", "--audio", "a.wav"]])
def test_options_that_cannot_work_are_refused(options, capsys):
    assert main(["talk", *options]) == 2
    assert options[0] in capsys.readouterr().err


def test_without_the_extra_or_a_microphone_one_line_says_what_to_do(monkeypatch, capsys):
    monkeypatch.setattr("showtell.agent.voice.devices.devices", lambda _: [])
    assert main(["talk"]) == 1
    monkeypatch.setattr("showtell.agent.voice.extra.MODULES", ("not_installed_here",))
    assert main(["talk"]) == 1
    no_microphone, no_extra = capsys.readouterr().err.splitlines()
    assert "No microphone" in no_microphone
    assert 'pip install ".[voice]"' in no_extra


class Talking:
    """A running `showtell talk --json`, and a person who waits for answers, confirms, and repeats themselves."""

    def __init__(self, room, say, folder):
        self.room, self.say, self.errors = room, say, folder / "errors"
        self.said, self.did, self._replies = [], [], queue.SimpleQueue()
        command = [*virtual.SHOWTELL, "talk", "--json", "--world", "home", "--memory", str(folder / "memory.db")]
        with self.errors.open("w") as errors:
            self.process = subprocess.Popen(
                command, env=room.environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors, text=True
            )
        threading.Thread(target=lambda: [*map(self._replies.put, self.process.stdout)], daemon=True).start()

    def until(self, wanted, needed=True):
        deadline = time.monotonic() + PATIENCE
        while time.monotonic() < deadline and self.process.poll() is None:
            try:
                reply = json.loads(self._replies.get(timeout=0.2))
            except queue.Empty:
                continue
            print({key: reply[key] for key in ("heard", "said", "did", "asks", "state")})
            self.said += reply["said"]
            self.did += reply["did"]
            if wanted(reply):
                return reply
        assert not needed, f"No such reply came. Standard error: {self.errors.read_text()}"
        return None

    def tell(self, text):
        """A busy machine can drop sound, after which the robot rightly ignores it or asks."""
        for tries_left in (2, 1, 0):
            self.room.play(np.concatenate([silence(0.3), self.say(text), silence(0.3)]))
            if not (reply := self.until(lambda reply: reply["heard"], needed=not tries_left)):
                continue
            if reply["asks"] == "confirm" and text != "yes":
                return self.tell("yes")
            if reply["understood"]:
                break
        return reply

    def type(self, line):
        print(line, file=self.process.stdin, flush=True)
        return self.until(lambda reply: reply["heard"] == line)

    def close(self):
        self.process.kill()
        self.process.wait()
        self.process.stdin.close()


@pytest.fixture
def live(whisper, spotter, synthesiser, say, missing, tmp_path):
    if not virtual.is_possible():
        missing(f"needs {', '.join(virtual.PROGRAMS)} and ALSA's PulseAudio plugin")
    with closing(virtual.VirtualRoom()) as room, closing(Talking(room, say, tmp_path)) as talking:
        talking.until(lambda reply: reply["said"])
        # Time passes only when the test says so. However slow the machine, the robot is still moving at the "stop".
        talking.type("/clock manual")
        yield talking


def test_a_spoken_lesson_is_learnt_run_and_stopped(live):
    with live.room.record("headphones") as recorder:
        try:
            deadline = time.monotonic() + PATIENCE
            live.type("where is the key")
            while np.abs(np.frombuffer(recorder.stdout.read(RATE), "<f4")).max() < 0.1:
                assert time.monotonic() < deadline, "the robot's voice did not reach the speaker"
        finally:
            recorder.kill()
    time.sleep(3)  # The echo canceller is still finding out that there is no echo.

    assert live.tell("let me teach you how to make breakfast")["asks"] == "how"
    live.tell("go to the kitchen")
    live.tell("open the fridge")
    assert live.tell("that's all")["asks"] is None
    assert live.did == []

    assert live.tell("please make breakfast")["state"] == "running"
    deadline = time.monotonic() + PATIENCE
    while not live.type("/step 1")["did"]:  # It holds still until it has made out a sound that may be a "stop".
        assert time.monotonic() < deadline, "the robot did not set off"
        time.sleep(0.5)
    assert live.did == ["go(kitchen)"]
    assert live.tell("stop")["state"] == "paused"
    live.type("/wait 30")
    assert live.did == ["go(kitchen)"]
    live.tell("please continue")
    live.type("/wait 30")
    assert live.did == ["go(kitchen)", "open(fridge)"]

    live.process.send_signal(signal.SIGINT)
    assert live.process.wait(PATIENCE) == 130
    assert live.errors.read_text().startswith("Listening on")
    assert "Traceback" not in live.errors.read_text()


def test_the_robot_pauses_while_the_microphone_is_unplugged(live):
    assert live.type("go to the kitchen")["state"] == "running"
    live.room.unplug()
    assert live.until(lambda reply: "lost the microphone" in " ".join(reply["said"]))["state"] == "paused"
    live.room.plug_in()
    live.until(lambda reply: "hear you again" in " ".join(reply["said"]))
    assert live.type("/wait 30")["did"] == []
    time.sleep(4)
    live.tell("please continue")
    assert live.type("/wait 30")["did"] == ["go(kitchen)"]
    assert "pa_linux_alsa" not in live.errors.read_text()
    live.process.terminate()
    assert live.process.wait(PATIENCE) == 130, "it was killed, with no chance to halt the robot"
