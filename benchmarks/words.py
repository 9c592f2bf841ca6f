"""The lexicon's start-up time and memory, and how often a slip of one letter is repaired to the word meant."""

from __future__ import annotations

import random
import string
import subprocess
import sys
import time

from showtell.lexicon.spelling import common_words, repairs
from showtell.lexicon.words import frequency, is_known

TRIALS = 2000
FIRST_USE = """
import time, tracemalloc
{trace}
start = time.process_time()
from showtell.lexicon import meanings, verbs, words
words.analyses("cups"), verbs.usage("put"), meanings.is_kind_of("apple", "fruit")
print((time.process_time() - start) * 1000, tracemalloc.get_traced_memory()[1] / 1e6)
"""


def first_use(trace: str) -> list[float]:
    done = subprocess.run([sys.executable, "-c", FIRST_USE.format(trace=trace)], capture_output=True, check=True)
    return [float(figure) for figure in done.stdout.split()]


def mistyped(word: str, chance: random.Random) -> str:
    at, letter = chance.randrange(len(word) - 1), chance.choice(string.ascii_lowercase)
    start, this, following, rest = word[:at], word[at], word[at + 1], word[at + 2 :]
    return start + chance.choice((following, following + this, letter + following, this + letter + following)) + rest


def main() -> None:
    milliseconds, megabytes = min(first_use("")[0] for _ in range(5)), first_use("tracemalloc.start()")[1]
    print(f"import and first look-ups: {milliseconds:.0f} ms of CPU, {megabytes:.1f} MB allocated")
    chance = random.Random(0)
    words = sorted(word for word in common_words() if len(word) >= 4 and frequency(word) >= 20)
    slips = [(word, mistyped(word, chance)) for word in chance.choices(words, k=TRIALS)]
    slips = [(word, typed) for word, typed in slips if not is_known(typed)]
    start = time.process_time()
    found = [(word, repairs(typed)) for word, typed in slips]
    each = (time.process_time() - start) / len(slips) * 1000
    first = sum(offered[:1] == (word,) for word, offered in found) / len(found)
    among = sum(word in offered for word, offered in found) / len(found)
    print(f"{len(found)} slips that make no word: meant word first {first:.1%}, offered {among:.1%}")
    print(f"a repair: {each:.1f} ms of CPU")


if __name__ == "__main__":
    main()
