import gc
import json
import math
import os
import sys
from types import SimpleNamespace

import huggingface_hub
import numpy as np
import pytest

from benchmarks.speech.sounds import noise, silence
from showtell.agent.voice import models
from showtell.agent.voice.audio import FRAME
from showtell.agent.voice.engines import open_recogniser
from showtell.agent.voice.homophones import words_of
from showtell.agent.voice.vosk import Vosk, hypotheses_in
from showtell.lexicon.errors import BadInput, ShowtellError

WORDS = ["put", "red", "block", "bin"]


@pytest.fixture(scope="module", params=["whisper", "vosk"])
def recogniser(request):
    if request.param == "whisper":
        return request.getfixturevalue("whisper")
    if not (folder := os.environ.get("SHOWTELL_TEST_VOSK_MODEL")):
        pytest.skip("SHOWTELL_TEST_VOSK_MODEL names no folder")
    return Vosk(folder)


def transcription_of(recogniser, sound):
    transcription = recogniser.begin(WORDS)
    for start in range(0, len(sound), FRAME):
        transcription.add(sound[start : start + FRAME])
    return transcription


def test_a_command_is_transcribed(recogniser, say):
    transcription = transcription_of(recogniser, say("put the red block on the table"))
    assert "put the red block on the table" in " ".join(words_of(transcription.best().text))
    assert all(each.score <= 0 for each in transcription.others())


def test_an_utterance_can_go_on_after_a_guess(recogniser, say):
    transcription = transcription_of(recogniser, say("go to the kitchen"))
    assert words_of(transcription.best().text)[-1] == "kitchen"
    transcription.add(say("and open the window"))
    assert {"kitchen", "window"} <= set(words_of(transcription.best().text))


def test_the_spotter_hears_stop_and_not_other_sounds(recogniser, say):
    spotter = recogniser.spotter()
    sounds = [say("stop"), say("go to the kitchen"), 0.05 * noise("pink", 1), say("no, no, stop")]
    assert [spotter.hear(sound, True) for sound in sounds] == [True, False, False, True]


def test_whisper_scores_what_was_said_above_what_was_not(whisper, say):
    transcription = transcription_of(whisper, say("put the red block in the bin"))
    scores = [transcription.score(f"Put the {colour} block in the bin.") for colour in ("red", "green")]
    assert scores[0] > scores[1] + 3


def test_whisper_loses_nothing_of_a_speech_longer_than_its_window(whisper, say):
    sound = np.concatenate([say("go to the kitchen"), silence(30), say("and open the window")])
    assert {"kitchen", "window"} <= set(words_of(transcription_of(whisper, sound).best().text))


def test_a_model_folder_is_used_as_it_is(whisper):
    folder = models.whisper_folder("base")
    assert models.whisper_folder(str(folder)) == folder


def test_with_a_folder_nothing_is_fetched_for_the_spotter(whisper, tmp_path, monkeypatch, say):
    folder = models.whisper_folder("base")
    monkeypatch.chdir(folder.parent)
    monkeypatch.setenv("SHOWTELL_MODELS", str(tmp_path))
    assert open_recogniser("whisper", folder.name).spotter().hear(say("stop"), True)
    assert not list(tmp_path.iterdir())


def test_a_folder_of_openais_own_files_is_converted(missing, tmp_path, monkeypatch, say):
    try:
        source = models._downloaded("tiny")
    except ShowtellError as error:
        missing(str(error))
    monkeypatch.setenv("SHOWTELL_MODELS", str(tmp_path))
    recogniser = open_recogniser("whisper", str(source))
    assert "kitchen" in transcription_of(recogniser, say("go to the kitchen")).best().text
    assert len(list(tmp_path.iterdir())) == 1


def test_a_model_that_cannot_be_fetched_says_what_to_do(tmp_path, monkeypatch):
    def offline(*_):
        raise ConnectionError

    monkeypatch.setenv("SHOWTELL_MODELS", str(tmp_path))
    monkeypatch.setattr(huggingface_hub, "hf_hub_download", offline)
    with pytest.raises(ShowtellError, match=r"Cannot fetch openai/whisper-base.*--model"):
        open_recogniser()


@pytest.mark.parametrize(
    ("files", "problem"), [((), "no Whisper model"), (models._CONVERTED, "damaged"), (models._SOURCES, "whole Whisper")]
)
def test_a_wrong_folder_is_named(tmp_path, monkeypatch, files, problem):
    monkeypatch.setenv("SHOWTELL_MODELS", str(tmp_path / "cache"))
    for file in files:
        (tmp_path / file).write_text("{}")
    with pytest.raises(BadInput, match=problem):
        open_recogniser("whisper", str(tmp_path))


def test_the_real_vosk_refuses_a_wrong_folder_in_one_line(tmp_path):
    pytest.importorskip("vosk")
    with pytest.raises(BadInput, match="not the folder of a Vosk model"):
        Vosk(str(tmp_path))
    (tmp_path / "final.mdl").touch()
    with pytest.raises(ShowtellError, match="Cannot load the Vosk model"):
        Vosk(str(tmp_path))


def test_a_vosk_model_that_cannot_be_fetched_leaves_no_traceback(monkeypatch):
    def offline(*_):
        raise ConnectionError

    unraised = []
    monkeypatch.setattr(pytest.importorskip("vosk").Model, "get_model_by_name", offline)
    monkeypatch.setattr(sys, "unraisablehook", unraised.append)
    with pytest.raises(ShowtellError, match=r"Cannot load the Vosk model.*--model"):
        Vosk()
    gc.collect()
    assert [each.exc_value for each in unraised if isinstance(each.exc_value, AttributeError)] == []


@pytest.fixture
def scripted_vosk(tmp_path, monkeypatch):
    vosk = SimpleNamespace(SetLogLevel=lambda _: None, Model=SimpleNamespace, MODEL_DIRS=[])
    monkeypatch.setitem(sys.modules, "vosk", vosk)
    (tmp_path / "final.mdl").touch()
    return vosk


def test_closed_words_are_refused_where_the_model_would_ignore_them(tmp_path, scripted_vosk):
    (tmp_path / "HCLG.fst").touch()
    with pytest.raises(BadInput, match="takes no word list"):
        Vosk(str(tmp_path), closed=True)


def alternatives(*pairs):
    return json.dumps({"alternatives": [{"text": text, "confidence": value} for text, value in pairs]})


def test_vosks_likelihoods_become_chances():
    found = hypotheses_in(alternatives(("the bin", 1200.5), ("the [unk]", 1200.5 - math.log(3))))
    assert [(each.text, round(math.exp(each.score), 2)) for each in found] == [("the bin", 0.75), ("the unk", 0.25)]
    assert [each.text for each in hypotheses_in('{"text": ""}')] == [""]


@pytest.mark.parametrize("closed", [False, True])
def test_vosks_results_are_joined_across_its_own_pauses(tmp_path, scripted_vosk, closed):
    """Vosk's decoder is played by a script here, in the forms that its source gives."""
    grammars = []

    def decoder(model, rate, *grammar):
        grammars.extend(map(json.loads, grammar))
        ends = iter([False, True, False])
        return SimpleNamespace(
            SetMaxAlternatives=lambda _: None,
            AcceptWaveform=lambda _: next(ends),
            Result=lambda: alternatives(("put it", 90)),
            FinalResult=lambda: alternatives(("in the bin", 70), ("in the been", 69)),
        )

    scripted_vosk.KaldiRecognizer = decoder
    transcription = transcription_of(Vosk(str(tmp_path), closed=closed), np.zeros(3 * FRAME, np.float32))
    assert [each.text for each in transcription.others()] == ["put it in the bin", "put it in the been"]
    assert [{"bin", "stop", "[unk]"} <= set(grammar) for grammar in grammars] == [True] * closed
