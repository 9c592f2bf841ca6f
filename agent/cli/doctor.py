"""`showtell doctor`: checks each extra, device and model, and says what to install."""

from __future__ import annotations

import argparse
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from importlib.util import find_spec

from showtell.agent.robots import mujoco
from showtell.agent.voice import extra
from showtell.agent.voice.recogniser import Recogniser
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.lexicon.immutable import immutable

Check = tuple[str, Callable[[], str]]
"""What is checked, and a function that says what it found or raises ShowtellError with the remedy."""


@immutable
class Extra:
    purpose: str
    modules: tuple[str, ...]


_HAS_HANDS = sys.version_info < (3, 13)
"""The one MediaPipe wheel that has its hand model is built for no later Python."""
EXTRAS = {
    "voice": Extra("talking aloud", tuple(module for module in extra.MODULES if module != "sounddevice")),
    "vosk": Extra("the light recogniser", ("vosk",)),
    "vision": (
        Extra("learning from video", ("av", "cv2", "mediapipe", "sklearn"))
        if _HAS_HANDS
        else Extra("markers and calibration (learning from video needs Python 3.11 or 3.12)", ("av", "cv2", "sklearn"))
    ),
    "plot": Extra("plots", ("matplotlib",)),
    "web": Extra("the web console and the HTTP API", ("fastapi", "uvicorn")),
    "mcp": Extra("the MCP server", ("mcp", "fastapi")),
    "postgres": Extra("a memory on a PostgreSQL server", ("psycopg",)),
    "rasa": Extra("the action for Rasa", ("rasa_sdk",)),
    "franka": Extra("a Franka arm", ("franky",)),
    "mujoco": Extra("an arm under physics", mujoco.PACKAGES),
    "ros": Extra("a ROS 2 robot", ("roslibpy",)),
    "bags": Extra("motions from ROS bags", ("rosbags",)),
    "openccg": Extra("parsing with OpenCCG", ("py4j",)),
    "spacy": Extra("word classes from spaCy", ("spacy",)),
}
_SYSTEM_PACKAGES = {
    "libGL": "libgl1",
    "libglib": "libglib2.0-0",
    "libgthread": "libglib2.0-0",
    "libatomic": "libatomic1",
}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "extras", nargs="*", metavar="EXTRA", help=f"check only these, and fail if one is missing: {', '.join(EXTRAS)}"
    )
    parser.add_argument("--fetch", action="store_true", help="fetch the speech models now, for later use offline")


def run(args: argparse.Namespace) -> int:
    """Fails if an extra that is installed, or was asked about, cannot be used."""
    if unknown := [name for name in args.extras if name not in EXTRAS]:
        raise BadInput(f'There is no extra "{unknown[0]}". The extras are {", ".join(EXTRAS)}.')
    failed = False
    for name in args.extras or EXTRAS:
        if not all(find_spec(module) for module in EXTRAS[name].modules):
            _report("absent", name, f'For {EXTRAS[name].purpose}, run in Showtell\'s folder: pip install ".[{name}]"')
            failed |= bool(args.extras)
        elif _passes(name, partial(_imports, name)):
            for check in _further_checks(name, args.fetch):
                failed |= not _passes(*check)
        else:
            failed = True
    return int(failed)


def _report(verdict: str, subject: str, detail: str) -> None:
    print(f"{verdict:<8}{subject:<16}{detail}", flush=True)


def _passes(subject: str, check: Callable[[], str]) -> bool:
    try:
        found = check()
    except Exception as error:  # A library that has changed is what the doctor is for, and the other checks go on.
        _report("FAILED", subject, str(error) if isinstance(error, ShowtellError) else repr(error))
        return False
    _report("ok", subject, found)
    return True


def _imports(name: str) -> str:
    """Imports in another process, since a broken native library can end the one that loads it."""
    command = [sys.executable, "-P", "-c", f"import {', '.join(EXTRAS[name].modules)}"]
    result = subprocess.run(command, capture_output=True, text=True, errors="replace", check=False)
    if not result.returncode:
        return EXTRAS[name].purpose
    reason = (result.stderr.strip().splitlines() or [f"exit status {result.returncode}"])[-1]
    package = next((package for library, package in _SYSTEM_PACKAGES.items() if library in reason), None)
    remedy = f"sudo apt install {package}" if package else f'pip install --force-reinstall ".[{name}]"'
    raise ShowtellError(f"It is installed but does not load ({reason}). Run: {remedy}")


def _further_checks(name: str, fetch: bool) -> Iterator[Check]:
    if name == "voice":
        from showtell.agent.voice.whisper import MODEL, STOP_MODEL

        yield "  microphone", _microphone
        yield "  speaker", _speaker
        yield "  synthesiser", _synthesiser
        yield "  model", partial(_whisper, MODEL, fetch)
        yield "  stop model", partial(_whisper, STOP_MODEL, fetch)
    elif name == "vosk":
        yield "  model", partial(_vosk, fetch)
    elif name == "openccg":
        yield "  OpenCCG", _openccg
    elif name == "spacy":
        yield "  model", _spacy_model


def _microphone() -> str:
    from showtell.agent.voice.devices import sample

    device, sound = sample(seconds=0.5)
    if not sound.any():
        raise ShowtellError(f'"{device.name}" gives no sound. Unmute it, or choose another: showtell talk --devices')
    return device.name


def _speaker() -> str:
    from showtell.agent.voice.devices import choose, devices

    return choose("speaker", None, devices("speaker")).name


def _synthesiser() -> str:
    from showtell.agent.voice.synthesis import Pyttsx3

    with closing(Pyttsx3()) as synthesiser:
        synthesiser.synthesise("Hello.")
    return "pyttsx3"


def _whisper(size: str, fetch: bool) -> str:
    from showtell.agent.voice.models import is_ready, whisper_folder
    from showtell.agent.voice.whisper import Whisper

    if not (fetch or is_ready(size)):
        raise ShowtellError(f"Whisper {size} is not here yet. Fetch it with: showtell doctor voice --fetch")
    _try_out(Whisper(size))
    return f"Whisper {size}, in {whisper_folder(size)}"


def _vosk(fetch: bool) -> str:
    from showtell.agent.voice.vosk import MODEL, Vosk, kept_folder

    if not (fetch or kept_folder(MODEL)):
        raise ShowtellError(f"{MODEL} is not here yet. Fetch it with: showtell doctor vosk --fetch")
    _try_out(Vosk())
    return f"{MODEL}, in {kept_folder(MODEL)}"


def _try_out(recogniser: Recogniser) -> None:
    """A model may load and still not run, as after a change in one of its libraries."""
    import numpy as np

    from showtell.agent.voice.audio import RATE

    transcription = recogniser.begin([])
    transcription.add(np.zeros(RATE, np.float32))
    transcription.best()


def _openccg() -> str:
    from showtell.grammar.openccg.jvm import command

    return f"found, with {command()[0]}"


def _spacy_model() -> str:
    if not find_spec("en_core_web_sm"):
        raise ShowtellError("spaCy's English model is missing. Run: python -m spacy download en_core_web_sm")
    return "en_core_web_sm"
