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
    """The system's voice.

    Each sentence has a process of its own, started ahead of it. The engine prints, needs the main thread on macOS,
    and with espeak can lose a sentence that follows another.
    """

    def __init__(self, voice: str | None = None) -> None:
        self._folder = tempfile.TemporaryDirectory(prefix="showtell-")
        worker = Path(__file__).with_name("pyttsx3_worker.py")
        self._command = [sys.executable, "-P", str(worker), str(WORDS_A_MINUTE), voice or ""]
        self._lock = threading.Lock()
        self._closed = False
        self._process = self._started()
        if (answer := self._greeting()) != "ready":
            self.close()
            if answer:
                raise BadInput(f'There is no voice "{voice}". The English ones are: {answer}.')
            raise ShowtellError(_MISSING)

    def synthesise(self, sentence: str) -> Samples:
        path, process = Path(self._folder.name) / "sentence.wav", self._process
        with suppress(subprocess.TimeoutExpired, OSError, ValueError):
            process.communicate(json.dumps([sentence, str(path)]), PATIENCE)
        is_spoken = process.returncode == 0
        with self._lock:
            _end(process)
            if not self._closed:
                self._process = self._started()
                if is_spoken:
                    return read_file(path)
        raise ShowtellError(_MISSING)

    def close(self) -> None:
        with self._lock:
            self._closed = True
            _end(self._process)
            self._folder.cleanup()

    def _started(self) -> subprocess.Popen[str]:
        pipe = subprocess.PIPE
        return subprocess.Popen(self._command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, text=True)

    def _greeting(self) -> str:
        assert self._process.stdout
        watchdog = threading.Timer(PATIENCE, self._process.kill)
        watchdog.daemon = True
        watchdog.start()
        try:
            return self._process.stdout.readline().strip()
        finally:
            watchdog.cancel()


def _end(process: subprocess.Popen[str]) -> None:
    process.kill()
    with suppress(OSError, ValueError):
        process.communicate()
