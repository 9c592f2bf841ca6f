import numpy as np
import pytest

from benchmarks.speech.sounds import music, noise
from showtell.agent.voice.spectrogram import spectrogram


@pytest.mark.parametrize("bands", [80, 128])
@pytest.mark.parametrize("sound", [0.1 * music(2), 0.3 * noise("pink", 1)[:9999], np.zeros(0)], ids=len)
def test_it_is_what_faster_whisper_gives_the_model(sound, bands, missing):
    try:
        from faster_whisper.feature_extractor import FeatureExtractor
    except ImportError:
        missing("faster-whisper, of the voice-tests extra, is not installed")
    sound = sound.astype(np.float32)
    theirs = FeatureExtractor(feature_size=bands)(sound, padding=3 * 16_000)[:, :300]
    np.testing.assert_allclose(spectrogram(sound, bands, 3), theirs, atol=1e-3)
