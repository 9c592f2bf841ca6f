"""From speech and silences to whole utterances: when one ends, whose it is, and the verdict on a spotted "stop"."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Protocol

from showtell.agent.voice.activity import Silence, Speech
from showtell.agent.voice.audio import FRAME, RATE, Samples, joined
from showtell.agent.voice.ear import Ear, Look, Noticed
from showtell.agent.voice.heard import Heard
from showtell.agent.voice.homophones import words_of
from showtell.agent.voice.recogniser import Transcription
from showtell.agent.voice.speaking import SpeechOutput, is_echo_of
from showtell.agent.voice.stop_word import Brake, has_stop_word

CLEAR = 3
"""Voiced frames, with none of the robot's voice in them, that show a person to be speaking."""
LONGEST_UTTERANCE = 850
"""Frames after which talk with no pause is cut: 27 seconds."""
SPOTTER_LAG = 10
"""Frames after an utterance's last sound within which a hit is still about it."""
LONGEST_CRY = 38
"""Frames of talk, 1.2 seconds, up to which the robot is halted before the words are known."""
QUOTED_WORDS = 5
"""This many of the robot's words in a row are its echo, however late they come."""


class Transcriber(Protocol):
    def begin(self) -> Transcription: ...

    def interpret(self, transcription: Transcription, *, spotted: bool = False) -> Heard: ...


@dataclass(slots=True)
class _Utterance:
    transcription: Transcription
    start: int
    over_robot: bool
    end: int = 0
    sounds: list[Samples] = field(default_factory=list)
    clear: int = 0
    """Voiced frames in which there can be none of the robot's voice."""
    hits: int = 0
    braked: bool = False
    """Whether the robot is halted for it, apart from the spotter's hits."""
    heard: Heard | None = None

    def covers(self, look: Look) -> bool:
        return self.start <= look.at <= self.end + SPOTTER_LAG


class Utterances:
    """`deliver` is given each utterance that is not the robot's own. Only one thread may call in."""

    def __init__(
        self,
        ear: Ear,
        interpreter: Transcriber,
        brake: Brake,
        deliver: Callable[[Heard], None],
        speaker: SpeechOutput | None,
    ) -> None:
        self._ear, self._interpreter, self._brake = ear, interpreter, brake
        self._deliver, self._speaker = deliver, speaker
        self._open: _Utterance | None = None
        self._last: _Utterance | None = None

    def notice(self, noticed: Noticed, *, outdated: bool = False) -> None:
        """A silence is `outdated` if more speech is known to follow at once, so that no guess need be made at it."""
        if isinstance(noticed.activity, Speech):
            self._extend(noticed.activity, noticed)
        elif (utterance := self._open) is None or outdated:
            return
        elif noticed.activity is Silence.LULL:
            # No list has every cry, and a transcript takes a second.
            if utterance.end - utterance.start <= LONGEST_CRY and utterance.clear >= CLEAR:
                self._brake_for(utterance)
            if self._heard(utterance).is_stop and not utterance.over_robot:
                self._brake_for(utterance)
        elif noticed.activity is Silence.END or not self._heard(utterance).unfinished:
            self._close(utterance)

    def spotted(self, look: Look) -> None:
        """Takes over a hit, for which the robot has been halted."""
        if self._open and self._open.covers(look):
            self._open.hits += 1
            return
        if not (self._last and self._last.covers(look)):
            # The slower detector missed it, as it may in noise. It can then be a stop, and nothing else.
            alone = _Utterance(self._interpreter.begin(), look.at, look.echoing, sounds=[look.recent])
            alone.transcription.add(look.recent)
            heard = self._interpreter.interpret(alone.transcription, spotted=True)
            if heard.is_stop and not self._is_own(alone, heard):
                self._deliver(heard)
                self._last = replace(alone, end=look.at)
        self._brake.release()

    def abandon(self) -> None:
        """The microphone is gone. Half a sentence must not be obeyed."""
        if utterance := self._open:
            self._open = None
            self._release(utterance)
            if self._speaker:
                self._speaker.resume()

    def _extend(self, speech: Speech, noticed: Noticed) -> None:
        if self._open is None:
            self._open = _Utterance(self._interpreter.begin(), noticed.at, noticed.echoing)
            if self._speaker:
                self._speaker.hold()
        utterance = self._open
        utterance.transcription.add(speech.sound)
        utterance.sounds.append(speech.sound)
        utterance.heard = None
        if speech.voiced:
            utterance.end = noticed.at
            utterance.clear += not noticed.echoing
        if noticed.at - utterance.start >= LONGEST_UTTERANCE:
            utterance.heard = replace(self._heard(utterance), sure=False)
            self._close(utterance)

    def _heard(self, utterance: _Utterance) -> Heard:
        if utterance.heard is None or (utterance.hits and not utterance.heard.spotted):
            utterance.heard = self._interpreter.interpret(utterance.transcription, spotted=utterance.hits > 0)
        return utterance.heard

    def _close(self, utterance: _Utterance) -> None:
        heard = self._heard(utterance)
        self._open, self._last = None, utterance
        if (heard.text or heard.called) and not self._is_own(utterance, heard):
            masked = utterance.over_robot and utterance.clear < CLEAR
            sure = heard.sure and not (masked and not heard.is_signal)
            self._deliver(replace(heard, sure=sure, seconds=(utterance.end - utterance.start) * FRAME / RATE))
        if self._speaker:
            self._speaker.resume()
        self._release(utterance)

    def _brake_for(self, utterance: _Utterance) -> None:
        if not (utterance.braked or utterance.hits):
            utterance.braked = True
            self._brake.halt()

    def _release(self, utterance: _Utterance) -> None:
        for _ in range(utterance.hits + utterance.braked):
            self._brake.release()

    def _is_own(self, utterance: _Utterance, heard: Heard) -> bool:
        """Whether it was the robot's own voice, which got past the echo canceller."""
        if not (utterance.over_robot and self._speaker):
            return False
        said, raw = self._speaker.lately, heard.raw or heard.text
        if heard.is_stop and has_stop_word(raw) and not has_stop_word(said):
            return False
        if utterance.clear >= CLEAR and not (len(words_of(raw)) >= QUOTED_WORDS and is_echo_of(said, raw)):
            return False
        return self._ear.was_played(joined(utterance.sounds)) or is_echo_of(said, raw)
