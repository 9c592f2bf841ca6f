"""The process in which pyttsx3 runs. It reads one line, with a sentence and the file to speak it into."""

from __future__ import annotations

import json
import os
import signal
import sys


def main(words_a_minute: int, wanted: str) -> None:
    # Ctrl-C reaches the whole process group, and it is the parent's to handle.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers = os.fdopen(os.dup(1), "w")
    os.dup2(2, 1)
    import pyttsx3

    engine = pyttsx3.init()
    if wanted:
        voices = engine.getProperty("voices")
        english = [voice for voice in voices if "en" in [str(code)[:2] for code in voice.languages]]
        # The English ones come first, or "en" would be Armenian, and "america" Latin American Spanish.
        fitting = [voice for voice in (*english, *voices) if wanted.lower() in f"{voice.id} {voice.name}".lower()]
        if not fitting:
            print("; ".join(voice.name for voice in english or voices), file=answers, flush=True)
            return
        engine.setProperty("voice", fitting[0].id)
    engine.setProperty("rate", words_a_minute)
    print("ready", file=answers, flush=True)

    if line := sys.stdin.readline():
        engine.save_to_file(*json.loads(line))
        # Ending the loop, as `runAndWait` does, cancels whatever espeak's own thread has yet to do.
        engine.connect("finished-utterance", lambda **_: os._exit(0))
        engine.startLoop()


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
