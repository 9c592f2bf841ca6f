"""A virtual microphone and loudspeaker: a private PulseAudio daemon, which the system's own never sees."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

from .sounds import RATE

PROGRAMS = ("pulseaudio", "pactl", "pacat")
# A shell's background job, as CI may be, passes on an order to ignore Ctrl-C.
_HEED_CTRL_C = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
SHOWTELL = (
    sys.executable,
    "-c",
    f"{_HEED_CTRL_C}; import sys; from showtell.agent.cli.main import main; sys.exit(main())",
)


def is_possible() -> bool:
    plugins = [*Path("/usr/lib").glob("*/alsa-lib/libasound_module_pcm_pulse.so")]
    return bool(plugins) and all(shutil.which(program) for program in PROGRAMS)


class VirtualRoom:
    """A program run with `environment` hears what is played. With `echo`, it hears its own output as well."""

    def __init__(self, *, echo: bool = False) -> None:
        # A socket's path must be short, which a test's own folder is not.
        self._folder = tempfile.TemporaryDirectory(prefix="room-")
        folder = Path(self._folder.name)
        (folder / "client.conf").write_text("autospawn = no\n")
        (folder / "asound.conf").write_text("pcm.!default { type pulse }\nctl.!default { type pulse }\n")
        self.environment = os.environ | {
            "PULSE_SERVER": f"unix:{folder}/socket",
            "PULSE_CLIENTCONFIG": f"{folder}/client.conf",
            "PULSE_COOKIE": f"{folder}/cookie",
            "PULSE_SOURCE": "room.monitor",
            "PULSE_SINK": "room" if echo else "headphones",
            "ALSA_CONFIG_PATH": f"{folder}/asound.conf",
        }
        self.plug_in()

    def plug_in(self) -> None:
        folder = self._folder.name
        # Without `norewinds`, capture starts up to two seconds late.
        sinks = [
            f"module-null-sink sink_name={name} rate={RATE} channels=1 norewinds=1" for name in ("room", "headphones")
        ]
        modules = [f"module-native-protocol-unix socket={folder}/socket auth-anonymous=1", *sinks]
        options = [
            "-n",
            "--daemonize=no",
            "--exit-idle-time=120",
            "--use-pid-file=no",
            "--disable-shm",
            "--realtime=no",
        ]
        self._daemon = subprocess.Popen(
            ["pulseaudio", *options, *(f"--load={module}" for module in modules)],
            env={"PATH": os.environ["PATH"], "HOME": folder, "XDG_RUNTIME_DIR": folder},
            stderr=subprocess.DEVNULL,
        )
        deadline = time.monotonic() + 30
        while b"headphones" not in self._run("pactl", "list", "short", "sinks").stdout:
            if time.monotonic() > deadline or self._daemon.poll() is not None:
                self.close()
                raise RuntimeError("PulseAudio did not start.")
            time.sleep(0.05)

    def unplug(self) -> None:
        self._daemon.kill()
        self._daemon.wait()

    def play(self, sound: np.ndarray) -> None:
        """Returns when the sound has been played."""
        options = ["--device=room", "--format=float32le", f"--rate={RATE}", "--channels=1", "--latency-msec=300"]
        self._run("pacat", *options, sound=sound.astype("<f4").tobytes()).check_returncode()

    def record(self, sink: str) -> subprocess.Popen[bytes]:
        """A process that gives what the sink plays, as floats on its standard output, until it is ended."""
        options = [f"--device={sink}.monitor", "--format=float32le", f"--rate={RATE}", "--channels=1"]
        return subprocess.Popen(["pacat", "--record", *options], env=self.environment, stdout=subprocess.PIPE)

    def close(self) -> None:
        self.unplug()
        self._folder.cleanup()

    def _run(self, *command: str, sound: bytes = b"") -> subprocess.CompletedProcess[bytes]:
        return subprocess.run(command, env=self.environment, input=sound, capture_output=True, timeout=120, check=False)
