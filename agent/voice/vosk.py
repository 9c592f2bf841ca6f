"""Vosk as a recogniser: it decodes while the person speaks, and needs little memory."""

from __future__ import annotations

import json
import math
import sys
from collections.abc import Sequence
from contextlib import redirect_stdout, suppress
from pathlib import Path
from typing import Any

from showtell.agent.voice.audio import RATE, Samples, as_pcm
from showtell.agent.voice.recogniser import Hypothesis
from showtell.agent.voice.stop_word import may_be_stop
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.lexicon.forms import plain
from showtell.lexicon.tables import listed

MODEL = "vosk-model-small-en-us-0.15"
ALTERNATIVES = 8
UNKNOWN = "[unk]"
_SILENT = -3
"""Kaldi's level below that of errors, each of which also comes as an exception."""


class Vosk:
    """With `closed`, only the given words and a few everyday ones can be heard. Other talk then turns into them."""

    def __init__(self, model: str | None = None, *, closed: bool = False) -> None:
        try:
            import vosk
        except (ImportError, OSError) as error:
            raise ShowtellError('Vosk is not installed. In Showtell\'s folder, run: pip install ".[vosk]"') from error
        vosk.SetLogLevel(_SILENT)
        self._vosk, self._closed = vosk, closed
        name = model or MODEL
        self._model = self._loaded(name)
        # A model with one ready-made graph would take the list, and pass over it in silence.
        if closed and _has_any(kept_folder(name) or Path(name).expanduser(), "graph/HCLG.fst", "HCLG.fst"):
            raise BadInput(f"The Vosk model {name} takes no word list. For --closed-words, use a small one: {MODEL}.")

    def _loaded(self, name: str) -> Any:
        folder = Path(name).expanduser()
        if folder.is_dir() or not name.startswith("vosk-model"):
            if not _has_any(folder, "am/final.mdl", "final.mdl"):
                raise BadInput(f"{name} is not the folder of a Vosk model: it has no am/final.mdl. Unzip one there.")
            source = {"model_path": str(folder)}
        else:
            source = {"model_name": name}

        class Model(self._vosk.Model):  # type: ignore[misc, name-defined]
            def __del__(self) -> None:
                # After a failed download there is no handle to free, and Vosk's own would print a traceback.
                with suppress(AttributeError):
                    super().__del__()

        try:
            with redirect_stdout(sys.stderr):
                return Model(**source)
        except (Exception, SystemExit) as error:  # Vosk raises a bare Exception, and exits at a name it lacks.
            raise ShowtellError(
                f"Cannot load the Vosk model {name}. Unzip one from alphacephei.com/vosk/models, and name its folder"
                " with --model."
            ) from error

    def begin(self, words: Sequence[str]) -> _Transcription:
        grammar = []
        if self._closed:
            allowed = {word for phrase in words for word in plain(phrase).split()} | listed(
                "words that are always heard"
            )
            grammar = [json.dumps([*sorted(allowed), UNKNOWN], ensure_ascii=False)]
        decoder = self._vosk.KaldiRecognizer(self._model, RATE, *grammar)
        decoder.SetMaxAlternatives(ALTERNATIVES)
        return _Transcription(decoder)

    def spotter(self) -> _Spotter:
        return _Spotter(self._vosk.KaldiRecognizer(self._model, RATE))


def _has_any(folder: Path, *files: str) -> bool:
    """Vosk knows two layouts of a model's folder."""
    return any((folder / file).is_file() for file in files)


def kept_folder(name: str) -> Path | None:
    """Where Vosk keeps a model that it has fetched."""
    from vosk import MODEL_DIRS

    return next((Path(folder, name) for folder in MODEL_DIRS if folder and Path(folder, name).is_dir()), None)


def hypotheses_in(result: str) -> list[Hypothesis]:
    """The alternatives in one of Vosk's results. Their "confidence" is a log-likelihood with no fixed zero."""
    found = json.loads(result).get("alternatives") or [{"text": "", "confidence": 0}]
    top = max(each["confidence"] for each in found)
    total = top + math.log(sum(math.exp(each["confidence"] - top) for each in found))
    # A word that is not on a closed list must still spoil the sentence, or "don't [unk] it" could lose its sense.
    return [Hypothesis(each["text"].replace(UNKNOWN, "unk").strip(), each["confidence"] - total) for each in found]


class _Transcription:
    def __init__(self, decoder: Any) -> None:
        self._decoder = decoder
        self._hypotheses = [Hypothesis("", 0)]
        self._pending = False

    def add(self, sound: Samples) -> None:
        self._pending = not self._decoder.AcceptWaveform(as_pcm(sound))
        if not self._pending:
            self._extend(self._decoder.Result())

    def best(self) -> Hypothesis:
        return self.others()[0]

    def others(self) -> list[Hypothesis]:
        if self._pending:
            self._pending = False
            self._extend(self._decoder.FinalResult())
        return self._hypotheses

    def score(self, text: str) -> float | None:
        return None

    def _extend(self, result: str) -> None:
        """Vosk ends a result at each pause, so an utterance may be made of several."""
        longer = [
            Hypothesis(f"{first.text} {second.text}".strip(), first.score + second.score)
            for first in self._hypotheses
            for second in hypotheses_in(result)
        ]
        self._hypotheses = sorted(longer, key=lambda each: -each.score)[:ALTERNATIVES]


class _Spotter:
    def __init__(self, decoder: Any) -> None:
        self._decoder = decoder

    def hear(self, sound: Samples, ended: bool) -> bool:
        if self._decoder.AcceptWaveform(as_pcm(sound)):
            return may_be_stop(json.loads(self._decoder.Result())["text"])
        if ended:
            return may_be_stop(json.loads(self._decoder.FinalResult())["text"])
        return may_be_stop(json.loads(self._decoder.PartialResult())["partial"])
