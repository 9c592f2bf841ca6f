"""`showtell talk`: the console by voice, from a microphone or from recordings."""

from __future__ import annotations

import argparse
import json
import os
import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing, contextmanager, redirect_stderr, suppress
from pathlib import Path
from typing import TYPE_CHECKING

from showtell.agent.cli import opening
from showtell.agent.cli.outputs import printable
from showtell.agent.cli.signals import ending_as_by_ctrl_c
from showtell.agent.dialogue.turns.journal import Entry
from showtell.agent.session import Reply, Session
from showtell.agent.voice import extra
from showtell.agent.voice.attention import AttentionMode
from showtell.agent.voice.engines import ENGINES, open_recogniser
from showtell.agent.voice.heard import Heard
from showtell.agent.voice.recogniser import Recogniser
from showtell.lexicon.errors import BadInput, ShowtellError

if TYPE_CHECKING:
    from showtell.agent.voice.conversation import VoiceConversation


def configure(parser: argparse.ArgumentParser) -> None:
    opening.add_options(parser)
    hearing = parser.add_argument_group("hearing")
    hearing.add_argument("--audio", nargs="+", action="extend", metavar="FILE", help="recordings, one utterance each")
    hearing.add_argument("--devices", action="store_true", help="list the microphones and speakers, and leave")
    hearing.add_argument("--microphone", metavar="NAME", help="its number, or a part of its name")
    calling = hearing.add_mutually_exclusive_group()
    calling.add_argument("--wake", metavar="WORD", help='obey only what comes with this name, and "stop"')
    calling.add_argument("--push-to-talk", action="store_true", help='obey only what follows Enter, and "stop"')
    hearing.add_argument("--recogniser", "--recognizer", choices=ENGINES, default=ENGINES[0], help="the engine")
    hearing.add_argument("--model", metavar="NAME", help="a Whisper size (base) or a Vosk model's name, or a folder")
    hearing.add_argument("--stop-model", metavar="NAME", help='the Whisper model that spots "stop" (tiny)')
    hearing.add_argument("--closed-words", action="store_true", help="Vosk hears only the scene's and everyday words")
    speaking = parser.add_argument_group("speaking")
    speaking.add_argument("--speaker", metavar="NAME", help="its number, or a part of its name")
    speaking.add_argument("--voice", metavar="NAME", help="a part of the name of one of the system's voices")
    speaking.add_argument("--mute", action="store_true", help="answer in text only")


def run(args: argparse.Namespace) -> int:
    if args.audio and args.push_to_talk:
        raise BadInput("--push-to-talk needs a microphone, and --audio takes its place. Leave one of them out.")
    if args.wake is not None and not any(letter.isalpha() for letter in args.wake):
        raise BadInput("--wake needs a word to call the robot by, such as: --wake robot")
    extra.require()
    # The matrices here are small, and idle BLAS threads would spin on the cores that the recogniser needs.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if args.devices:
        _list_devices()
    elif args.audio:
        with ending_as_by_ctrl_c():
            _from_recordings(args)
    else:
        with ending_as_by_ctrl_c(), _without_driver_chatter():
            _from_microphone(args)
    return 0


def _list_devices() -> None:
    from showtell.agent.voice.devices import devices

    for kind in ("microphone", "speaker"):
        print(f"{kind.capitalize()}s:", *([str(device) for device in devices(kind)] or ["none"]), sep="\n  ")


def _recogniser(args: argparse.Namespace) -> Recogniser:
    return open_recogniser(args.recogniser, args.model, args.stop_model, closed=args.closed_words)


def _mode(args: argparse.Namespace) -> AttentionMode:
    return "wake" if args.wake else "push" if args.push_to_talk else "open"


def _from_recordings(args: argparse.Namespace) -> None:
    from showtell.agent.voice.audio import read_file
    from showtell.agent.voice.conversation import VoiceConversation
    from showtell.agent.voice.nbest_rescoring import Rescorer

    # A bad file must not turn up after half of the commands have been carried out. A pipe can be read only once.
    piped = {path: sound for path in args.audio for sound in [read_file(path)] if not Path(path).is_file()}
    with opening.open_session(args) as session:
        rescorer = Rescorer(_recogniser(args), session.agent, args.wake)
        conversation = VoiceConversation(session, _mode(args), None, _show_ignored, session.agent.clock.now)
        if not args.json:
            session.agent.listen(_show)
        for path in args.audio:
            heard = rescorer.recording(piped[path] if path in piped else read_file(path))
            reply = conversation.answer(heard)
            if args.json:
                _print_json(heard, reply)
            elif not (heard.text or heard.called):
                print(f"(no speech in {path})", file=sys.stderr)


def _from_microphone(args: argparse.Namespace) -> None:
    from showtell.agent.voice import devices
    from showtell.agent.voice.conversation import VoiceConversation
    from showtell.agent.voice.listener import Listener
    from showtell.agent.voice.live import DeviceChoice, Live
    from showtell.agent.voice.nbest_rescoring import Rescorer
    from showtell.agent.voice.speaking import SpeechOutput
    from showtell.agent.voice.synthesis import Pyttsx3

    # What is quick to check comes before a download.
    microphone = devices.choose("microphone", args.microphone, devices.devices("microphone"))
    with ExitStack() as stack:
        speaker = None
        if not args.mute:
            try:
                devices.choose("speaker", args.speaker, devices.devices("speaker"))
                speaker = stack.enter_context(closing(SpeechOutput(Pyttsx3(args.voice), _go_on_in_text)))
            except BadInput:
                raise
            except ShowtellError as error:
                _go_on_in_text(error)
        session = stack.enter_context(opening.open_session(args))
        recogniser = _recogniser(args)
        conversation = VoiceConversation(session, _mode(args), speaker, _reporter(session, as_json=args.json))
        rescorer = Rescorer(recogniser, session.agent, args.wake)
        listener = Listener(rescorer, recogniser.spotter(), conversation, conversation.deliver, speaker)
        print(_instructions(args, session, microphone.name), file=sys.stderr)
        if hasattr(signal, "SIGTTIN"):  # Run in the background, reading the keyboard would freeze the whole process.
            signal.signal(signal.SIGTTIN, signal.SIG_IGN)
        threading.Thread(target=_read_keyboard, args=(conversation,), name="keyboard", daemon=True).start()
        Live(session, conversation, listener, speaker, DeviceChoice(args.microphone, args.speaker)).run()


def _instructions(args: argparse.Namespace, session: Session, microphone: str) -> str:
    how = {
        "open": "Just talk. If it ignores you, press Enter and say it again.",
        "wake": f'Begin with "{args.wake}".',
        "push": "Press Enter, and then talk.",
    }[_mode(args)]
    suggestions = session.simulator.world.suggestions if session.simulator else ()
    tries = "".join(f'\nTry: "{line}"' for line in suggestions[:1] if not line.startswith("/"))
    return f'Listening on "{microphone}". {how} "Stop" always works, and Ctrl-C leaves.{tries}'


def _read_keyboard(conversation: VoiceConversation) -> None:
    """Enter calls the robot. A typed line is taken as in `chat`, so that the simulator's scene can be changed."""
    # Unbuffered, since a daemon thread that holds the lock of `sys.stdin` can abort Python as it exits.
    with suppress(OSError), open(0, "rb", buffering=0, closefd=False) as keyboard:
        for line in keyboard:
            conversation.deliver(Heard(line.decode(errors="replace").strip(), called=True))


def _reporter(session: Session, *, as_json: bool) -> Callable[[Heard, Reply | None], None]:
    if not as_json:
        session.agent.listen(_show)
        return _show_ignored

    def report_the_rest() -> None:
        if (reply := session.reply()).said or reply.did:
            print(json.dumps(reply.as_json() | {"heard": None}), flush=True)

    session.after_tick.append(report_the_rest)
    return lambda heard, reply: _print_json(heard, reply or session.reply(understood=False))


def _print_json(heard: Heard, reply: Reply) -> None:
    print(json.dumps(reply.as_json() | {"heard": heard.text}), flush=True)


def _show(entry: Entry) -> None:
    print(printable(entry.shown), flush=True)


def _show_ignored(heard: Heard, reply: Reply | None) -> None:
    if reply is None:
        print(f"(not for the robot: {heard.text})", file=sys.stderr, flush=True)


def _go_on_in_text(error: ShowtellError) -> None:
    print(f"showtell: The robot will answer in text only. {error}", file=sys.stderr, flush=True)


@contextmanager
def _without_driver_chatter() -> Iterator[None]:
    """ALSA and PortAudio write dozens of lines of their own to standard error. Python's still get there."""
    if os.environ.get("SHOWTELL_DEBUG") or sys.stderr is not sys.__stderr__:
        yield
        return
    with os.fdopen(os.dup(2), "w", buffering=1, errors="replace") as kept, redirect_stderr(kept):
        with Path(os.devnull).open("w") as nowhere:
            os.dup2(nowhere.fileno(), 2)
        try:
            yield
        finally:
            os.dup2(kept.fileno(), 2)
