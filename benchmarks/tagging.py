"""What spaCy's tags add to the reading of unknown words, and what they cost.

One word of each VEIL sentence is replaced by a made-up one. The reading is right if it is the frame of the real
sentence, with the made-up word in that word's place.

python benchmarks/tagging.py PATH/TO/instructions.csv
"""

from __future__ import annotations

import random
import re
import sys
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from measuring import VEIL, milliseconds, option_parser

from showtell.agent.evaluation.veil import read_veil
from showtell.grammar.dialogue_acts import Frame
from showtell.grammar.frames import Description, Task
from showtell.grammar.parser import Parser
from showtell.grammar.walking import find
from showtell.lexicon.errors import ShowtellError
from showtell.lexicon.tagging import word_classes

MADE_UP = ("zorquil", "vundrap", "kwoffet", "glomvix", "thwolb")


def best(parser: Parser, text: str) -> Frame | None:
    return next((reading.frame for reading in parser.parse(text).readings), None)


def cases(parser: Parser, texts: list[str]) -> Iterator[tuple[str, str, str]]:
    """A word's class, the sentence with that word replaced, and the frame that is then expected, as text."""
    chance = random.Random(0)
    for text in texts:
        frame = best(parser, text)
        things = find(frame, Description)
        words = {
            "verb": [task.verb.split()[0] for task in find(frame, Task)],
            "noun": [thing.noun.split()[-1] for thing in things],
            "adjective": [word for thing in things for word in thing.attributes],
        }
        for word_class, found in words.items():
            if once := [word for word in found if text.split().count(word) == 1]:
                pattern, made_up = re.compile(rf"\b{re.escape(chance.choice(once))}\b(?!=)"), chance.choice(MADE_UP)
                yield word_class, pattern.sub(made_up, text), pattern.sub(made_up, repr(frame))


def main() -> None:
    options = option_parser(__doc__)
    options.add_argument("corpus", nargs="?", type=Path, default=VEIL, help="VEIL-500, as `showtell eval` takes it")
    texts = sorted({each.text for each in read_veil(options.parse_args().corpus).instructions if each.valid})
    print(f"loading spaCy: {milliseconds(word_classes, ['wait']) / 1000:.1f} s of CPU")
    parsers = {"without tags": Parser(), "with tags": Parser(tagger=word_classes)}
    changed = [text for text in texts if len({best(parser, text) for parser in parsers.values()}) > 1]
    print(f"the tags change the best frame of {len(changed)} of {len(texts)} real sentences", *changed, sep="\n    ")
    trials = list(cases(parsers["without tags"], texts))
    totals = Counter(word_class for word_class, _, _ in trials)
    for name, parser in parsers.items():
        start = time.process_time()
        right = Counter(word_class for word_class, text, expected in trials if repr(best(parser, text)) == expected)
        each = (time.process_time() - start) / len(trials) * 1000
        parts = ", ".join(
            f"{word_class} {right[word_class] / total:.1%} of {total}" for word_class, total in totals.items()
        )
        print(f"{name}: {right.total() / len(trials):.1%} of {len(trials)} ({parts}); {each:.1f} ms of CPU each")


if __name__ == "__main__":
    try:
        main()
    except ShowtellError as error:
        sys.exit(str(error))
