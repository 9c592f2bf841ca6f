"""Sound and video files, through FFmpeg: opening one, and telling that it has lost its end.

FFmpeg plays what is left of such a file and says nothing, and half a command or a demonstration may mean another.
A stream that never stated its length cannot be tested. This needs the `voice` or the `vision` extra.
"""

from __future__ import annotations

import os
from typing import Any, BinaryIO, cast

import av
from av.container import InputContainer

# FFmpeg also knows playlists, which would have it open whatever file or address an upload names.
_CONTAINERS = "wav,w64,flac,ogg,mp3,aac,aiff,caf,au,matroska,webm,mov,mp4,m4a,avi,mpeg,mpegts,asf"
_OPENING: dict[str, Any] = {"container_options": {"format_whitelist": _CONTAINERS, "protocol_whitelist": "none"}}
if int(av.__version__.partition(".")[0]) < 19:  # Later ones take a title that is not UTF-8, and lack this option.
    _OPENING["metadata_errors"] = "ignore"

_UNKNOWN_SIZE = 0x7F00_0000
"""A recorder that writes to a pipe cannot go back to its header, and gives a size of about 2 or 4 GB there."""
_PADDING = 0.25
"""Seconds. An encoder's own padding counts towards the length that a header gives."""
_MISCOUNT = 0.01
"""Seconds. Some writers of WAV count the header too."""
_OGG_HEADER, _OGG_PAGE = 27, 1 << 16


def opened(file: BinaryIO) -> InputContainer:
    return cast(InputContainer, av.open(file, "r", **_OPENING))


def sound_is_cut_off(file: BinaryIO, container: InputContainer, reached: float) -> bool:
    """When decoding has `reached` that many seconds. FLAC and MP4 need no test, since their decoders object."""
    stream, stated = container.streams.audio[0], (container.duration or 0) / av.time_base
    match container.format.name:
        case "ogg":
            return _ends_within_a_page(file)
        case "wav":
            stated = _stated_seconds(file)
            return stated > reached + _MISCOUNT and stated * (stream.bit_rate or 0) / 8 < _UNKNOWN_SIZE
        case "mp3":  # The tag that gives the length also gives the start. Without it, the length is only a guess.
            return bool(stream.start_time) and stated > reached + _PADDING
        case "aiff" | "matroska,webm":
            return len(container.streams) == 1 and stated > reached + _PADDING
    return False


def _stated_seconds(wav: BinaryIO) -> float:
    """FFmpeg corrects this to what is there."""
    from tinytag import TinyTag, TinyTagException

    wav.seek(0)
    try:
        return TinyTag.get(file_obj=wav, tags=False).duration or 0.0
    except TinyTagException:
        return 0.0


def _ends_within_a_page(file: BinaryIO) -> bool:
    """Ogg states no length, and FFmpeg drops half a page unseen. A page's header lists its segments' lengths."""
    file.seek(max(0, file.seek(0, os.SEEK_END) - _OGG_PAGE))
    page = b"OggS" + file.read().rpartition(b"OggS")[2]
    if len(page) < _OGG_HEADER:
        return True
    body = _OGG_HEADER + page[_OGG_HEADER - 1]
    return len(page) < body + sum(page[_OGG_HEADER:body])


def video_is_cut_off(container: InputContainer, frame_seconds: float) -> bool:
    """Whether its last packet is short or, as Matroska does not count its frames, its packets end too soon."""
    reached, longest, is_short = 0.0, frame_seconds, False
    for packet in container.demux():
        if packet.size:
            start, length = (float((ticks or 0) * (packet.time_base or 0)) for ticks in (packet.pts, packet.duration))
            reached, longest, is_short = max(reached, start + length), max(longest, length), packet.is_corrupt
    stated = (container.duration or 0) / av.time_base if container.format.name == "matroska,webm" else 0
    return is_short or stated > reached + 1.5 * longest
