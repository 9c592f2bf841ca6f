"""Listening on three threads, so that "stop" is heard while an utterance is still being transcribed."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable
from queue import SimpleQueue

from showtell.agent.voice.activity import Burst, Silence, Speech
from showtell.agent.voice.audio import Samples, joined
from showtell.agent.voice.ear import Ear, Look, Noticed
from showtell.agent.voice.heard import Heard
from showtell.agent.voice.recogniser import Spotter
from showtell.agent.voice.speaking import SpeechOutput
from showtell.agent.voice.stop_word import Brake
from showtell.agent.voice.utterances import Transcriber, Utterances

CATCH_UP = 12_000
"""Samples that a spotter which has fallen behind takes in one look."""


class Listener:
    """Takes frames from any thread. If one of its own threads fails, it brakes for good and keeps the `fault`."""

    def __init__(
        self,
        interpreter: Transcriber,
        spotter: Spotter,
        brake: Brake,
        deliver: Callable[[Heard], None],
        speaker: SpeechOutput | None = None,
    ) -> None:
        self._ear, self._spotter, self._brake = Ear(), spotter, brake
        self._utterances = Utterances(self._ear, interpreter, brake, deliver, speaker)
        self._frames: SimpleQueue[tuple[Samples, Samples] | None] = SimpleQueue()
        self._looks: SimpleQueue[Look | None] = SimpleQueue()
        self._events: SimpleQueue[Noticed | Look | Callable[[], None] | None] = SimpleQueue()
        self._last_speech = 0
        self._closed = False
        self._threads = [
            threading.Thread(target=self._guarded, args=(work,), name=work.__name__, daemon=True)
            for work in (self._detect, self._spot, self._transcribe)
        ]
        self.fault: Exception | None = None
        self.last_frame = time.monotonic()

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def hear(self, heard: Samples, played: Samples) -> None:
        self.last_frame = time.monotonic()
        self._frames.put((heard, played))

    def hear_at_once(self, heard: Samples, played: Samples) -> None:
        """Does all the threads' work on the caller's, in place of `start` and `hear`. It suits recordings."""
        noticed, look = self._ear.hear(heard, played)
        for each in noticed:
            self._utterances.notice(each)
        if look and self._is_hit(look.burst):
            self._utterances.spotted(look)

    def abandon(self) -> None:
        self._events.put(self._utterances.abandon)

    def close(self) -> None:
        self._closed = True
        for queue in (self._frames, self._looks, self._events):
            queue.put(None)
        for thread in self._threads:
            if thread.is_alive():
                thread.join()

    def _guarded(self, work: Callable[[], None]) -> None:
        try:
            work()
        except Exception as error:  # A robot that has gone deaf must not go on moving.
            self._brake.halt()
            self.fault = error

    def _detect(self) -> None:
        while (frames := self._frames.get()) and not self._closed:
            noticed, look = self._ear.hear(*frames)
            for each in noticed:
                if isinstance(each.activity, Speech):
                    self._last_speech = each.at
                self._events.put(each)
            if look:
                self._looks.put(look)

    def _spot(self) -> None:
        while (look := self._looks.get()) and not self._closed:
            sound = look.burst.sound
            while not (look.burst.ended or self._looks.empty()) and len(sound) < CATCH_UP:
                if (look := self._looks.get()) is None:
                    return
                sound = joined([sound, look.burst.sound])
            if self._is_hit(Burst(sound, look.burst.ended)):
                self._events.put(look)

    def _is_hit(self, burst: Burst) -> bool:
        if hit := self._spotter.hear(burst.sound, burst.ended):
            self._brake.halt()
        return hit

    def _transcribe(self) -> None:
        while (event := self._events.get()) and not self._closed:
            if isinstance(event, Noticed):
                outdated = event.activity is Silence.LULL and self._last_speech > event.at
                self._utterances.notice(event, outdated=outdated)
            elif isinstance(event, Look):
                self._utterances.spotted(event)
            else:
                event()
