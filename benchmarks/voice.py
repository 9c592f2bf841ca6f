"""Measures the voice against its targets: python benchmarks/voice.py [PART...] [--quick]

The commands and the unrelated talk are synthesised with Piper, and cached. The "stop"s are recordings of people.
`commands`, `stops` and `chatter` do not depend on the machine's speed. `timing` needs an idle one.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import numpy as np
from measuring import DATA, option_parser, processor_seconds
from speech import virtual
from speech.rig import Rig, session_in
from speech.sounds import NOISES, RATE, VOICES, in_noise, music, noise, silence, spoken, word_bounds

from showtell.agent.voice.audio import read_file
from showtell.agent.voice.engines import open_recogniser

HERE = Path(__file__).parent


def lines(name: str) -> list[str]:
    return [line for line in (HERE / "speech" / name).read_text().splitlines() if not line.startswith("#")]


def share(count: int, total: int) -> str:
    return f"{count}/{total} ({count / total:.1%})"


def commands(args, engine) -> None:
    """A command is right if it leads to the actions of the typed one. A read-back gets a "yes" only if it is right."""
    for noisy in (False, True):
        counts = Counter()
        for index, (world, text) in enumerate(line.split("\t") for line in lines("commands.tsv")):
            wanted = actions(world, text)
            assert wanted, f"typed, {text!r} does nothing"
            for turn, voice in enumerate(VOICES):
                if args.quick and turn != (index + 1 + noisy) % 3:
                    continue
                kind = NOISES[(index // 3 + turn) % 3] if noisy else None
                with closing(Rig(world, *engine)) as rig:
                    rig.play(in_noise(spoken(text, voice), kind, seed=1000 + index, around=2)[RATE:])
                    rig.finish()
                    asked = bool(rig.agent.question and rig.agent.question.kind == "confirm")
                    if asked and not rig.did and actions(world, rig.taken[-1].text, "yes") == wanted:
                        rig.type("yes")
                        rig.finish()
                outcome = "right" if rig.did == wanted else "wrong" if rig.did else "nothing"
                counts.update([outcome, "all", *["asked"] * asked, *["at once"] * (outcome == "right" and not asked)])
                if args.verbose and (asked or outcome != "right"):
                    heard = [each.text for each in rig.taken + rig.ignored]
                    print(f"  {outcome}{', asked' * asked}: {voice}, {kind}: {text!r} as {heard}", flush=True)
        right, at_once, wrong, asked = (
            share(counts[key], counts["all"]) for key in ("right", "at once", "wrong", "asked")
        )
        print(f"Synthesised commands {'in noise at 10 dB' if noisy else 'in quiet'}:")
        print(f"  right {right}, with no read-back {at_once}; wrong {wrong}; read back {asked}", flush=True)


def actions(world: str, text: str, answer: str = "") -> list[str]:
    session = session_in(world)
    if session.line(text).asks == "confirm" and answer:
        session.line(answer)
    return [entry.text for entry in session.agent.history if entry.kind == "did"]


def real_stops(args) -> list[np.ndarray]:
    if not (paths := sorted(args.recordings.glob("words/stop*.wav"))):
        print(f'No recordings of "stop" in {args.recordings}/words: name their folder with --recordings.')
    return [read_file(path) for path in paths]


def stop_delay(rig: Rig, word: np.ndarray, kind: str | None, seed: int) -> float | None:
    """Seconds from the word's end to the halt. None unless it both halted the moving robot and left it stopped."""
    rig.type("go to the kitchen")
    start, end = (1 + bound / RATE for bound in word_bounds(word))
    began = rig.play(in_noise(word, kind, seed, around=2)[RATE:])
    while rig.halts and not (rig.taken or rig.ignored) and rig.now < began + 10:  # The verdict may lag the halt.
        rig.wait(0.1)
    halts = [moment - began for moment in rig.halts if moment - began > start]
    return halts[0] - end if halts and rig.agent.state == "paused" and any(each.is_stop for each in rig.taken) else None


def stops(args, engine) -> None:
    words = real_stops(args)
    for name, kinds in (("in quiet", [None]), ("in noise at 10 dB", NOISES)) if words else ():
        caught = []
        for seed, (word, kind) in enumerate((word, kind) for kind in kinds for word in words):
            with closing(Rig("home", *engine)) as rig:
                caught.append(stop_delay(rig, word, kind, seed) is not None)
        print(f'Real "stop"s caught {name}: {share(sum(caught), len(caught))}', flush=True)


def chatter(args, engine) -> None:
    """One robot hears it all, so that a question which some talk raises can be answered by later talk."""
    talk = [spoken(text, voice) for turn, voice in enumerate(VOICES) for text in lines("chatter.txt")[turn::3]]
    real = [
        read_file(path) for name in ("coffee", "sentences") for path in sorted(args.recordings.glob(f"{name}/*.wav"))
    ]
    sounds = [in_noise(sound, [None, *NOISES][n % 4], n, decibels=15) for n, sound in enumerate(talk + real)]
    sounds = [sounds[n] for n in np.random.default_rng(0).permutation(len(sounds))]
    left = max(600 - sum(map(len, sounds)) / RATE, 60)
    sounds += [0.05 * noise(kind, left / 4) for kind in NOISES] + [0.1 * music(left / 4)]
    with closing(Rig("home", *engine)) as rig:
        for sound in sounds:
            rig.play(sound)
        rig.finish()
    print(
        f"{rig.now / 60:.1f} minutes of noise, music and talk ({len(talk)} synthesised and {len(real)} real sentences):"
    )
    print(f"  actions {len(rig.starts)}; utterances answered {len(rig.taken)}, ignored {len(rig.ignored)}", flush=True)
    if args.verbose:
        print("  answered:", [each.text for each in rig.taken], "did:", rig.did)


def timing(args, engine) -> None:
    """In real time, on the listener's own threads. A sound card's buffer comes on top."""
    delays = []
    for index, (world, text) in enumerate(line.split("\t") for line in lines("commands.tsv")[::5]):
        speech = spoken(text, list(VOICES)[index % 3])
        with closing(Rig(world, *engine, real_time=True)) as rig:
            rig.wait(0.5)
            end = rig.play(speech) + word_bounds(speech)[1] / RATE
            while not rig.starts and rig.now < end + 5:
                rig.wait(0.1)
        delays.append(rig.starts[0] - end if rig.starts else np.inf)
    print(f"From the end of a command to the first action: median {np.median(delays):.2f} s (of {len(delays)})")

    found = []
    for seed, word in enumerate(real_stops(args) * 2):
        with closing(Rig("home", *engine, real_time=True)) as rig:
            found.append(stop_delay(rig, word, NOISES[seed % 3] if seed >= len(real_stops(args)) else None, seed))
    if caught := [1000 * delay for delay in found if delay is not None]:
        print(f'From the end of a real "stop" to the halt, half in noise ({len(caught)} of {len(found)} caught):')
        print(f"  median {np.median(caught):.0f} ms, 95th percentile {np.percentile(caught, 95):.0f} ms", flush=True)


class Timed:
    """Notes, for each call of a method, the sound's time and the CPU time that it took."""

    def __init__(self, rig: Rig, owner, name: str) -> None:
        self.calls, method = [], getattr(type(owner), name)

        def timed(*args, **options):
            began = time.process_time()
            result = method(owner, *args, **options)
            self.calls.append((rig.now, began, time.process_time() - began))
            return result

        setattr(owner, name, timed)

    def finished(self, until: float = np.inf, before: float = np.inf) -> float:
        """When a core that does nothing else would have got through the calls made by then."""
        free = 0.0
        for moment, began, seconds in self.calls:
            if moment <= until + 1e-6 and began < before:
                free = max(free, moment) + seconds
        return free


def estimates(args, engine) -> None:
    """The same delays as `timing`, worked out from the sound's time and CPU time. A busy machine hardly moves them."""
    recogniser, spotter = engine
    delays = []
    for index, (world, text) in enumerate(line.split("\t") for line in lines("commands.tsv")[::5]):
        speech = spoken(text, list(VOICES)[index % 3])
        with closing(Rig(world, recogniser, SimpleNamespace(hear=lambda *_: False))) as rig:
            work = Timed(rig, rig.rescorer, "interpret")
            rig.play(in_noise(speech, None, around=2)[RATE:])
        end = 1 + word_bounds(speech)[1] / RATE
        delays.append(max(rig.starts[0], work.finished()) - end if rig.starts else np.inf)
    print(
        f"Estimated, a command's end to the first action: median {np.median(delays):.2f} s (of {len(delays)})",
        flush=True,
    )

    caught, words = [], real_stops(args)
    for seed, word in enumerate(words * 2):
        with closing(Rig("home", *engine)) as rig:
            work = Timed(rig, spotter, "hear")
            delay = stop_delay(rig, word, NOISES[seed % 3] if seed >= len(words) else None, seed)
            del spotter.hear
        if delay is not None:
            end = 1 + word_bounds(word)[1] / RATE
            halt = end + delay
            caught.append(1000 * (max(halt, work.finished(halt)) - end))
    if caught:
        print(f'Estimated, a real "stop"\'s end to the halt, half in noise ({len(caught)} of {2 * len(words)} caught):')
        print(f"  median {np.median(caught):.0f} ms, 95th percentile {np.percentile(caught, 95):.0f} ms", flush=True)


def cries(args, engine) -> None:
    """Worked out as `estimates` does. A cry counts as caught only if the robot also stays halted."""
    recogniser, spotter = engine
    said = [(text, voice) for text in lines("cries.txt") for voice in VOICES]
    words = [(f"{text} ({voice})", spoken(text, voice)) for text, voice in (said[::4] if args.quick else said)]
    words += [(path.name, read_file(path)) for path in sorted(args.recordings.glob("words/no_*.wav"))]
    delays = []
    for seed, (name, word) in enumerate(words):
        with closing(Rig("home", recogniser, spotter)) as rig:
            looks, transcripts = Timed(rig, spotter, "hear"), Timed(rig, rig.rescorer, "interpret")
            rig.type("go to the kitchen")
            start, end = (1 + bound / RATE for bound in word_bounds(word))
            rig.play(in_noise(word, NOISES[seed % 3] if seed % 2 else None, seed, around=2)[RATE:])
            del spotter.hear
            if rig.agent.state != "paused":
                delays.append(np.inf)
            elif spotted := [moment for moment in rig.halts if moment > start]:
                # Only the work that was over when the halt came can have held it up.
                worked = [
                    timed.finished(spotted[0], before=rig.halted_at_cpu[spotted[0]]) for timed in (looks, transcripts)
                ]
                delays.append(max(spotted[0], *worked) - end)
            else:
                delays.append(transcripts.finished() - end)
        if args.verbose and delays[-1] > 0.4:
            print(f"  {name}: {delays[-1]:.2f} s, heard {[each.raw for each in rig.taken + rig.ignored]}", flush=True)
    median, late = 1000 * np.percentile(delays, [50, 95], method="higher")
    print(f"Cries caught, half in noise: {share(int(np.isfinite(delays).sum()), len(delays))}")
    print(f"  within 400 ms of their end: {share(sum(delay <= 0.4 for delay in delays), len(delays))}")
    print(f"  median {median:.0f} ms, 95th percentile {late:.0f} ms, a miss counting as endless", flush=True)


def resources(args, _) -> None:
    """Of `showtell talk` and its synthesiser, on a virtual microphone. Linux only."""
    if not virtual.is_possible():
        print(f"Memory and CPU are not measured: they need {', '.join(virtual.PROGRAMS)} and ALSA's plugins.")
        return
    options = ["--recogniser", args.recogniser, *(["--model", args.model] if args.model else [])]
    with closing(virtual.VirtualRoom()) as room, tempfile.TemporaryDirectory() as folder:
        command = [*virtual.SHOWTELL, "talk", "--world", "home", "--memory", f"{folder}/memory.db", *options]
        with subprocess.Popen(command, env=room.environment, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as talk:
            try:
                talk.stdout.readline()
                room.play(silence(8))  # The greeting.
                ids = [talk.pid, *Path(f"/proc/{talk.pid}/task/{talk.pid}/children").read_text().split()]
                began, used = time.monotonic(), sum(map(processor_seconds, ids))
                room.play(10 * silence(20))
                load = (sum(map(processor_seconds, ids)) - used) / (time.monotonic() - began)
                for text in ("put the dirty cup in the sink", "stop", *lines("chatter.txt")[:4]):
                    room.play(in_noise(spoken(text), "pink"))
                room.play(silence(10))
                peaks = [Path(f"/proc/{id}/status").read_text().split("VmHWM:")[1].split()[0] for id in ids]
            finally:
                talk.terminate()
    print(f"Peak memory {sum(map(int, peaks)) * 1024 / 1e6:.0f} MB; in a quiet room, {load:.1%} of a core", flush=True)


def main() -> None:
    parts = {part.__name__: part for part in (commands, stops, chatter, timing, estimates, cries, resources)}
    parser = option_parser(__doc__, parts)
    parser.add_argument("--quick", action="store_true", help="each command in one voice, not in all three")
    parser.add_argument("--verbose", action="store_true", help="show what went wrong")
    parser.add_argument("--recordings", type=Path, default=DATA / "speech", help="a folder with words/stop*.wav in it")
    parser.add_argument("--recogniser", default="whisper")
    parser.add_argument("--model")
    args = parser.parse_args()
    recogniser = open_recogniser(args.recogniser, args.model)
    engine = recogniser, recogniser.spotter()
    for name in args.parts:
        print(f"[{name}; load average {os.getloadavg()[0]:.1f}]", file=sys.stderr, flush=True)
        parts[name](args, engine)


if __name__ == "__main__":
    main()
