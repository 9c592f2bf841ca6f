"""What is done for every frame from the microphone. It is quick, so that it never falls behind."""

from __future__ import annotations

import threading
from collections import deque

from showtell.agent.voice.activity import Activity, Burst, Bursts, Speech, SpeechSegmenter
from showtell.agent.voice.audio import Samples, joined
from showtell.agent.voice.echo import EchoCanceller, resembles
from showtell.lexicon.immutable import immutable

RECENT = 48
"""Frames that are kept for the verdict on a "stop" outside any utterance: a second and a half."""
PLAYED = 250
"""Frames of the robot's own voice that are kept: eight seconds."""


@immutable
class Noticed:
    """Speech or silence at a frame, counted from the start. It is `echoing` if the robot's voice could be in it."""

    activity: Activity
    at: int
    echoing: bool


@immutable
class Look:
    """Work for the spotter, with the `recent` sound by which a hit can be checked."""

    burst: Burst
    at: int
    echoing: bool
    recent: Samples


class Ear:
    def __init__(self) -> None:
        self._echo, self._phrases, self._bursts = EchoCanceller(), SpeechSegmenter(), Bursts()
        self._recent: deque[Samples] = deque(maxlen=RECENT)
        self._played: deque[Samples] = deque(maxlen=PLAYED)
        self._lock = threading.Lock()
        self._at = 0

    def hear(self, heard: Samples, played: Samples) -> tuple[list[Noticed], Look | None]:
        self._at += 1
        with self._lock:
            self._played.append(played)
            frame, is_person = self._echo.clean(heard, played)
            echoing = self._echo.is_echoing
        self._recent.append(frame)
        activities = self._phrases.hear(frame, masked=not is_person)
        voiced = any(isinstance(activity, Speech) and activity.voiced for activity in activities)
        burst = self._bursts.hear(frame, masked=not is_person, speech=voiced)
        look = Look(burst, self._at, echoing, joined(list(self._recent))) if burst else None
        return [Noticed(activity, self._at, echoing) for activity in activities], look

    def was_played(self, sound: Samples) -> bool:
        """Whether a sound came from the robot's speaker. If so, the echo's path has changed, and is learnt afresh."""
        with self._lock:
            played = joined(list(self._played))
        if found := resembles(sound, played):
            with self._lock:
                self._echo.forget()
        return found
