"""A recording that was sent by another program, such as the web page, as text for the agent."""

from __future__ import annotations

import threading
from functools import cache

from showtell.agent.agent import Agent
from showtell.agent.voice import extra
from showtell.agent.voice.engines import open_recogniser
from showtell.agent.voice.heard import Heard
from showtell.agent.voice.recogniser import Recogniser

LONGEST_UPLOAD = 30
"""Seconds that a recording may last."""

_one_at_a_time = threading.Lock()


def transcribe(data: bytes, agent: Agent) -> Heard:
    """What is said in the content of a sound file. It blocks, so do not call it on the thread that owns the agent."""
    extra.require()
    from showtell.agent.voice.audio import read_bytes
    from showtell.agent.voice.nbest_rescoring import Rescorer

    sound = read_bytes(data, LONGEST_UPLOAD)
    with _one_at_a_time:
        return Rescorer(_recogniser(), agent).recording(sound)


@cache
def _recogniser() -> Recogniser:
    return open_recogniser()
