"""A recording that was sent by another program, such as the web page, as text for the agent."""

from __future__ import annotations

import threading
from functools import cache

from agent.agent import Agent
from agent.voice import extra
from agent.voice.heard import Heard
from agent.voice.recogniser import Recogniser, open_recogniser

LONGEST_UPLOAD = 30
"""Seconds that a recording may last."""

_one_at_a_time = threading.Lock()


def transcribe(data: bytes, agent: Agent) -> Heard:
    """What is said in the content of a sound file. It blocks, so do not call it on the thread that owns the agent."""
    extra.require()
    from agent.voice.audio import read_bytes
    from agent.voice.nbest_rescoring import Rescorer

    sound = read_bytes(data, LONGEST_UPLOAD)
    with _one_at_a_time:
        return Rescorer(_recogniser(), agent).recording(sound)


@cache
def _recogniser() -> Recogniser:
    return open_recogniser()
