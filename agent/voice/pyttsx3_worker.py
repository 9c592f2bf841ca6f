"""The process in which pyttsx3 runs. Each line that it reads names a sentence and the file to speak it into."""

from __future__ import annotations

import json
import os
import signal
import sys
import threading
import time
from pathlib import Path

TRIES, SETTLING, EMPTY_FILE = 3, 0.01, 200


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
    finished = threading.Event()
    engine.connect("finished-utterance", lambda **_: finished.set())
    print("ready", file=answers, flush=True)

    is_warm = False  # The very first sentence may come out at another rate.
    for line in sys.stdin:
        sentence, path = json.loads(line)
        # Now and then espeak's own thread drops a setting, or ends a sentence before it has begun.
        for _ in range(TRIES):
            finished.clear()
            engine.setProperty("rate", words_a_minute)
            time.sleep(SETTLING)
            engine.save_to_file(sentence, path)
            # With espeak this returns before the file is written, and the event comes before the engine is free.
            engine.runAndWait()
            finished.wait()
            time.sleep(SETTLING)
            if is_warm and Path(path).stat().st_size > EMPTY_FILE:
                break
            is_warm = True
        print("done", file=answers, flush=True)


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
