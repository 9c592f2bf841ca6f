"""The choice of a speech recogniser by name."""

from __future__ import annotations

from showtell.agent.voice.recogniser import Recogniser
from showtell.lexicon.errors import BadInput

ENGINES = ("whisper", "vosk")


def open_recogniser(
    engine: str = "whisper", model: str | None = None, stop_model: str | None = None, *, closed: bool = False
) -> Recogniser:
    if engine == "vosk":
        from showtell.agent.voice.vosk import Vosk

        if stop_model:
            raise BadInput("--stop-model is a setting of Whisper. Vosk spots the stop word with its one model.")
        return Vosk(model, closed=closed)
    from showtell.agent.voice.whisper import Whisper

    if closed:
        raise BadInput("--closed-words is a setting of Vosk. Add --recogniser vosk, or leave it out.")
    return Whisper(model, stop_model)
