"""Whisper as a recogniser, on CTranslate2.

faster-whisper, which wraps the same engine, gives one hypothesis, cannot score another, and always encodes 30 seconds.
It also needs onnxruntime, which comes late to each new Python.
"""

from __future__ import annotations

import math
import os
import textwrap
import zlib
from collections.abc import Sequence
from typing import Any

import ctranslate2
import numpy as np
from tokenizers import Tokenizer

from showtell.agent.voice.audio import RATE, Samples, joined, levelled, samples_in
from showtell.agent.voice.homophones import words_of
from showtell.agent.voice.models import SIZES, whisper_folder
from showtell.agent.voice.recogniser import Hypothesis
from showtell.agent.voice.spectrogram import FRAMES_A_SECOND, spectrogram
from showtell.agent.voice.stop_word import may_be_stop
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable

MODEL = "base"
STOP_MODEL = "tiny"

FULL_WINDOW = 30
SHORT_WINDOW = 15
"""Seconds that a command is padded to. It takes a third of the full window's time; below it, accuracy falls."""
PROMPT_LETTERS, PROMPT_TOKENS = 520, 220
PROMPT_END = "It is a quiet day."
"""Noise can come back as the prompt's last sentence, so that one is taken for no speech."""
TOKENS_A_SECOND = 7
BEAM = 5
NO_SPEECH, GUESSED = 0.35, -1.2
"""A text is made up if silence is likelier than the first, and its mean score for a token is below the second."""

SPOTTED_SECONDS = 1.5
SPOTTER_WINDOW = 3
SPOTTER_TOKENS = 8
SPOTTER_PROMPT = "Stop. Go on. Yes. Pick it up. No. Put it down."
"""With a second "stop" in it, plain noise is transcribed as one."""
STOP_CHANCE = 0.03
"""How likely "stop" must be as the first word for a hit, even where another word is likelier."""


class Whisper:
    def __init__(self, model: str | None = None, stop_model: str | None = None) -> None:
        # One core is left to the spotter. Threads that must share one spin as they wait for each other.
        self._model = _Model(model or MODEL, threads=min(4, max(1, _cores() - 1)))
        # Someone who names a folder may have no network, so nothing else is fetched for them.
        self._stop_model = stop_model or (model if model and model not in SIZES else STOP_MODEL)

    def begin(self, words: Sequence[str]) -> _Transcription:
        # A list, since example commands come back as the transcript of unclear speech. The sentences around it settle
        # the capitals and full stops, over which the score would otherwise be spread.
        listed = textwrap.shorten(", ".join(words), PROMPT_LETTERS, placeholder="").rstrip(",")
        return _Transcription(self._model, f"Stop. Yes. No. We have {listed or 'a robot'}. {PROMPT_END}")

    def spotter(self) -> _Spotter:
        return _Spotter(_Model(self._stop_model, threads=1))


def _cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


@immutable
class _Encoded:
    states: Any
    seconds: float


class _Model:
    def __init__(self, name: str, threads: int) -> None:
        folder = whisper_folder(name)
        try:
            self._engine = ctranslate2.models.Whisper(str(folder), compute_type="int8", intra_threads=threads)
            self._tokenizer = Tokenizer.from_file(str(folder / "tokenizer.json"))
        except Exception as error:  # The tokenizer raises a bare Exception.
            raise BadInput(f"The speech model in {folder} is damaged. Delete it, and fetch it again.") from error

    def encode(self, sound: Samples, window: int) -> _Encoded:
        features = spectrogram(levelled(sound), self._engine.n_mels, window)
        view = ctranslate2.StorageView.from_array(np.ascontiguousarray(features[None]))
        return _Encoded(self._engine.encode(view), len(sound) / RATE)

    def decode(self, encoded: _Encoded, prompt: str, tokens: int, beam: int = 1) -> list[Hypothesis]:
        start = [*self._start(prompt), self._special("notimestamps")]
        # The engine generates no more than half of `max_length`, and no more than the prompt leaves of it.
        (result,) = self._engine.generate(
            encoded.states,
            [start],
            beam_size=beam,
            num_hypotheses=beam,
            length_penalty=0,
            max_length=min(448, max(len(start), tokens) + tokens),
            return_scores=True,
            return_no_speech_prob=True,
        )
        if result.no_speech_prob > NO_SPEECH and result.scores[0] < GUESSED * len(result.sequences_ids[0]):
            return [Hypothesis("", 0)]
        return [
            Hypothesis("" if words_of(text) == words_of(PROMPT_END) else text.strip(), score)
            for text, score in zip(map(self._text, result.sequences_ids), result.scores, strict=True)
        ]

    def glimpse(self, encoded: _Encoded) -> tuple[str, float]:
        """The first few words, and the chance that the very first is "stop"."""
        start = [*self._start(SPOTTER_PROMPT), self._special("notimestamps")]
        (result,) = self._engine.generate(
            encoded.states, [start], beam_size=1, max_length=len(start) + SPOTTER_TOKENS, return_logits_vocab=True
        )
        if not result.sequences_ids[0]:
            return "", 0
        logits = np.array(result.logits[0][0]).ravel()
        weights = np.exp(logits - logits.max())
        chance = sum(weights[self._tokens(word)[0]] for word in (" Stop", " stop")) / weights.sum()
        return self._text(result.sequences_ids[0]), float(chance)

    def score(self, encoded: _Encoded, prompt: str, text: str) -> float:
        tokens = self._tokens(f" {text}")[:200]
        frames = max(20, round(FRAMES_A_SECOND * encoded.seconds))
        (result,) = self._engine.align(encoded.states, self._start(prompt), [tokens], frames)
        return sum(math.log(max(chance, 1e-12)) for chance in result.text_token_probs)

    def _start(self, prompt: str) -> list[int]:
        earlier = [self._special("startofprev"), *self._tokens(f" {prompt}")[:PROMPT_TOKENS]] if prompt else []
        task = ("en", "transcribe") if self._engine.is_multilingual else ()
        return [*earlier, *map(self._special, ("startoftranscript", *task))]

    def _special(self, name: str) -> int:
        if (token := self._tokenizer.token_to_id(f"<|{name}|>")) is None:
            raise BadInput(f"The speech model's tokenizer.json is not Whisper's: it has no <|{name}|>.")
        return int(token)

    def _tokens(self, text: str) -> list[int]:
        return list(self._tokenizer.encode(text, add_special_tokens=False).ids)

    def _text(self, tokens: list[int]) -> str:
        """The special tokens and the timestamps are numbered after all of the words."""
        end = self._special("endoftext")
        return str(self._tokenizer.decode([token for token in tokens if token < end]))


class _Transcription:
    def __init__(self, model: _Model, prompt: str) -> None:
        self._model, self._prompt = model, prompt
        self._parts: list[Samples] = []
        self._earlier = Hypothesis("", 0)
        self._encoded: _Encoded | None = None

    def add(self, sound: Samples) -> None:
        self._parts.append(sound)
        self._encoded = None

    def best(self) -> Hypothesis:
        return self._decoded(1)[0]

    def others(self) -> list[Hypothesis]:
        return self._decoded(BEAM)

    def score(self, text: str) -> float | None:
        encoded = self._encode()
        return None if self._earlier.text else self._model.score(encoded, self._prompt, text)

    def _encode(self) -> _Encoded:
        """Encodes the last window's worth. What comes before it is transcribed once, and set aside."""
        while self._encoded is None:
            sound = joined(self._parts)
            if len(sound) <= samples_in(FULL_WINDOW - 1):
                window = min(FULL_WINDOW, max(SHORT_WINDOW, math.ceil(2 * len(sound) / RATE)))
                self._encoded = self._model.encode(sound, window)
            else:
                cut = _quietest(sound, FULL_WINDOW - 8, FULL_WINDOW - 2)
                self._earlier = self._hypotheses(self._model.encode(sound[:cut], FULL_WINDOW), 1)[0]
                self._parts = [sound[cut:]]
        return self._encoded

    def _decoded(self, beam: int) -> list[Hypothesis]:
        return self._hypotheses(self._encode(), beam)

    def _hypotheses(self, encoded: _Encoded, beam: int) -> list[Hypothesis]:
        found = self._model.decode(encoded, self._prompt, 8 + round(TOKENS_A_SECOND * encoded.seconds), beam)
        if beam == 1 and _loops(found[0].text):
            found = self._model.decode(encoded, "", 8 + round(TOKENS_A_SECOND * encoded.seconds), BEAM)
        return [
            Hypothesis(f"{self._earlier.text} {each.text}".strip(), self._earlier.score + each.score) for each in found
        ]


def _loops(text: str) -> bool:
    """Whether the decoder got stuck on a phrase, which makes its text compress as no sentence does."""
    return len(text) > 1.8 * len(zlib.compress(text.encode()))


def _quietest(sound: Samples, start: float, end: float) -> int:
    tenths = sound[samples_in(start) : samples_in(end)].reshape(-1, samples_in(0.1))
    return samples_in(start + 0.1 * int(np.square(tenths).sum(axis=1).argmin()) + 0.05)


class _Spotter:
    def __init__(self, model: _Model) -> None:
        self._model = model
        self._sound = joined([])

    def hear(self, sound: Samples, ended: bool) -> bool:
        latest = joined([self._sound, sound])[-samples_in(SPOTTED_SECONDS) :]
        self._sound = joined([]) if ended else latest
        text, chance = self._model.glimpse(self._model.encode(latest, SPOTTER_WINDOW))
        return chance >= STOP_CHANCE or may_be_stop(text)
