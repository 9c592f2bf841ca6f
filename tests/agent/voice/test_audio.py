import io
import os
import threading

import av
import numpy as np
import pytest
import soundfile
from hypothesis import given, settings
from hypothesis import strategies as st

from showtell.agent.voice.audio import RATE, Resampler, read_bytes, read_file
from showtell.lexicon.errors import BadInput


def tone(rate, seconds=1.0):
    return (0.5 * np.sin(2 * np.pi * 440 * np.arange(int(rate * seconds)) / rate)).astype(np.float32)


def assert_is_the_tone(sound):
    assert sound.dtype == np.float32
    assert len(sound) == pytest.approx(RATE, rel=0.1)
    assert np.abs(np.fft.rfft(sound)).argmax() * RATE / len(sound) == pytest.approx(440, abs=2)
    assert sound.std() == pytest.approx(0.35, rel=0.2)


def wav(seconds=1.0):
    file = io.BytesIO()
    soundfile.write(file, tone(8000, seconds), 8000, format="WAV")
    return file.getvalue()


@pytest.mark.parametrize(
    ("name", "rate", "channels", "subtype"),
    [
        ("a.wav", 16_000, 1, "PCM_16"),
        ("a.wav", 8_000, 1, "PCM_U8"),
        ("a.wav", 8_000, 1, "ULAW"),
        ("a.wav", 96_000, 6, "PCM_24"),
        ("a.wav", 48_000, 8, "PCM_16"),
        ("a.wav", 16_000, 16, "PCM_16"),
        ("a.wav", 44_100, 3, "FLOAT"),
        ("a.flac", 22_050, 2, "PCM_16"),
        ("a.ogg", 44_100, 2, "VORBIS"),
        ("a.ogg", 48_000, 1, "OPUS"),
        ("naïve name: 1.mp3", 44_100, 2, "MPEG_LAYER_III"),
    ],
)
def test_any_usual_file_is_read(tmp_path, name, rate, channels, subtype):
    soundfile.write(tmp_path / name, np.tile(tone(rate)[:, None], channels), rate, subtype)
    assert_is_the_tone(read_file(tmp_path / name))


def test_a_title_that_is_not_utf_8_does_no_harm():
    data = encoded("wav", "pcm_s16le")
    assert b"Lavf" in data
    assert_is_the_tone(read_bytes(data.replace(b"Lavf", b"Caf\xe9")))


def test_two_channels_that_cancel_out_are_heard(tmp_path):
    soundfile.write(tmp_path / "a.wav", np.stack([tone(44_100), -tone(44_100)], axis=1), 44_100)
    assert_is_the_tone(read_file(tmp_path / "a.wav"))


def encoded(container, codec, seconds=1.0, **options):
    file = io.BytesIO()
    with av.open(file, "w", format=container, options=options) as output:
        stream = output.add_stream(codec, rate=48_000, layout="mono")
        frame = av.AudioFrame.from_ndarray(tone(48_000, seconds)[None], format="flt", layout="mono")
        frame.sample_rate = 48_000
        output.mux([*stream.encode(frame), *stream.encode(None)])
    return file.getvalue()


@pytest.mark.parametrize(
    ("container", "codec", "options"),
    [
        ("webm", "libopus", {}),
        ("webm", "libopus", {"live": "1"}),
        ("mp4", "aac", {}),
        ("mp4", "aac", {"movflags": "frag_keyframe+empty_moov"}),
        ("mp3", "libmp3lame", {"write_xing": "0"}),
    ],
)
def test_a_browsers_or_a_streams_recording_is_read(container, codec, options):
    assert_is_the_tone(read_bytes(encoded(container, codec, **options)))


@pytest.mark.parametrize(
    ("container", "codec"),
    [
        ("wav", "pcm_s16le"),
        ("aiff", "pcm_s16be"),
        ("flac", "flac"),
        ("ogg", "libopus"),
        ("mp3", "libmp3lame"),
        ("webm", "libopus"),
        ("mp4", "aac"),
    ],
)
def test_a_file_that_has_lost_its_end_is_refused(container, codec):
    whole = encoded(container, codec, seconds=4)
    assert len(read_bytes(whole)) == pytest.approx(4 * RATE, rel=0.02)
    for share in (0.3, 0.55, 0.85):
        with pytest.raises(BadInput, match=r"is cut off after \d\.\d seconds|damaged"):
            read_bytes(whole[: int(share * len(whole))])


def test_a_gap_in_a_browsers_recording_is_no_lost_end():
    file = io.BytesIO()
    with av.open(io.BytesIO(encoded("webm", "libopus"))) as source, av.open(file, "w", format="webm") as output:
        stream = output.add_stream_from_template(source.streams.audio[0])
        for number, packet in enumerate(packet for packet in source.demux() if packet.size):
            packet.pts = packet.dts = packet.pts + (1000 if number > 20 else 0)
            packet.stream = stream
            output.mux(packet)
    assert_is_the_tone(read_bytes(file.getvalue()))


@pytest.mark.skipif(not hasattr(os, "mkfifo"), reason="needs named pipes")
@pytest.mark.parametrize("size", [0, 0x7FFF_F024, 0xFFFF_FFFF])
def test_a_recorders_pipe_is_read_though_its_header_has_no_size(tmp_path, size):
    data, unknown = wav(), size.to_bytes(4, "little")
    os.mkfifo(pipe := tmp_path / "pipe")
    threading.Thread(target=pipe.write_bytes, args=(data[:4] + unknown + data[8:40] + unknown + data[44:],)).start()
    assert_is_the_tone(read_file(pipe))


@pytest.mark.parametrize("content", [b"put the block in the bin\n", b"RIFF\0\0\0\0WAVEfmt "])
def test_a_file_that_is_not_sound_is_named(tmp_path, content):
    (tmp_path / "notes.wav").write_bytes(content)
    with pytest.raises(BadInput, match=r"notes\.wav is not sound"):
        read_file(tmp_path / "notes.wav")


def test_an_empty_file_a_missing_one_and_a_folder_are_named(tmp_path):
    (tmp_path / "empty.wav").touch()
    with pytest.raises(BadInput, match=r"empty\.wav is empty"):
        read_file(tmp_path / "empty.wav")
    with pytest.raises(BadInput, match=r"gone\.wav: No such file"):
        read_file(tmp_path / "gone.wav")
    with pytest.raises(BadInput, match="Is a directory"):
        read_file(tmp_path)


def test_a_playlist_does_not_open_the_file_that_it_names(tmp_path, monkeypatch):
    (tmp_path / "other.wav").write_bytes(wav())
    monkeypatch.chdir(tmp_path)
    with pytest.raises(BadInput):
        read_bytes(b"ffconcat version 1.0\nfile other.wav\n")


def test_a_long_recording_is_refused():
    with pytest.raises(BadInput, match="longer than 2 seconds"):
        read_bytes(wav(3), longest=2)


def test_a_recording_with_no_samples_is_empty():
    assert len(read_bytes(wav(0))) == 0


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(st.integers(0, 60), st.binary(min_size=1, max_size=4))
def test_a_damaged_header_gives_sound_or_a_clear_error(at, damage):
    data = wav(0.1)
    try:
        sound = read_bytes(data[:at] + damage + data[at + len(damage) :])
    except BadInput as error:
        assert "recording" in str(error)
    else:
        assert np.isfinite(sound).all()


def test_a_stream_is_resampled_without_seams():
    resample = Resampler(44_100, RATE)
    sound = np.concatenate([*map(resample, np.array_split(tone(44_100), 31)), resample.rest()])
    assert np.abs(sound - tone(RATE))[100:-100].max() < 0.01
