"""Text to sound: the protocol, and pyttsx3 behind it."""

from __future__ import annotations

import json
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from pathlib import Path
from typing import Protocol

from showtell.agent.voice.audio import Samples, read_file
from showtell.lexicon.errors import BadInput, ShowtellError

WORDS_A_MINUTE = 175
PATIENCE = 20
"""Seconds after which a synthesiser that has not answered is given up."""

_MISSING = "Cannot speak: no speech synthesiser works. On Debian or Ubuntu, run: sudo apt install espeak-ng"


class Synthesiser(Protocol):
    def synthesise(self, sentence: str) -> Samples:
        """The sentence as sound. Raises ShowtellError if it cannot be made."""

    def close(self) -> None: ...


class Pyttsx3:
    """The system's voice. It runs in a process of its own, since it prints, and on macOS needs the main thread."""

    def __init__(self, voice: str | None = None) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="showtell-")
        worker = Path(__file__).with_name("pyttsx3_worker.py")
        self._process = subprocess.Popen(
            [sys.executable, "-P", str(worker), str(WORDS_A_MINUTE), voice or ""],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            text=True,
        )
        if (answer := self._answer()) != "ready":
            self.close()
            if answer:
                raise BadInput(f'There is no voice "{voice}". The English ones are: {answer}.')
            raise ShowtellError(_MISSING)

    def synthesise(self, sentence: str) -> Samples:
        path = Path(self._folder.name) / "sentence.wav"
        assert self._process.stdin
        with suppress(OSError, ValueError):
            print(json.dumps([sentence, str(path)]), file=self._process.stdin, flush=True)
        if self._answer() != "done":
            raise ShowtellError(_MISSING)
        return read_file(path)

    def close(self) -> None:
        self._process.kill()
        with suppress(OSError, ValueError):
            self._process.communicate()
        self._folder.cleanup()

    def _answer(self) -> str:
        assert self._process.stdout
        watchdog = threading.Timer(PATIENCE, self._process.kill)
        watchdog.daemon = True
        watchdog.start()
        try:
            return str(self._process.stdout.readline().strip())
        except (OSError, ValueError):
            return ""
        finally:
            watchdog.cancel()
