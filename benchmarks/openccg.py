"""The built-in parser against OpenCCG, on the same grammar and sentences in one run: agreement, and speed.

OPENCCG_HOME=... python benchmarks/openccg.py PATH/TO/instructions.csv
"""

from __future__ import annotations

import os
import sys
import time
from pathlib import Path

from measuring import VEIL, option_parser, spread
from tqdm import tqdm

from showtell.agent.evaluation.veil import read_veil
from showtell.grammar.dialogue_acts import Frame
from showtell.grammar.openccg import OpenCCGParser
from showtell.grammar.outline import outline
from showtell.grammar.parser import Parser
from showtell.lexicon.errors import BadInput, ShowtellError

MOST_WORDS = 20
WARM_UP = 100


def timed(parser: Parser, text: str) -> tuple[list[Frame] | None, float]:
    """The frames of a text, or `None` if the parser gave up, and the seconds that it took."""
    start = time.perf_counter()
    try:
        frames = [reading.frame for reading in parser.parse(text).readings]
    except BadInput:
        frames = None
    return frames, time.perf_counter() - start


def main() -> None:
    options = option_parser(__doc__)
    options.add_argument("corpus", nargs="?", type=Path, default=VEIL, help="VEIL-500, as `showtell eval` takes it")
    options.add_argument("--every", type=int, default=1, metavar="N", help="take only every Nth sentence")
    args = options.parse_args()
    valid = [each.text for each in read_veil(args.corpus).instructions if each.valid]
    short = [text for text in valid if len(text.replace(",", " ").split()) <= MOST_WORDS]
    texts = short[:: args.every]
    ours, start = Parser(), time.perf_counter()
    with OpenCCGParser() as theirs:
        print(f"OpenCCG started in {time.perf_counter() - start:.1f} s")
        for text in short[:WARM_UP]:
            timed(ours, text), timed(theirs, text)
        # One engine at a time, so that Java's collector and compiler do not run while the other is timed.
        their_runs = [timed(theirs, text) for text in tqdm(texts, leave=False, disable=None)]
    our_runs = [timed(ours, text) for text in texts]
    best = every = 0
    for text, (one, _), (other, _) in zip(texts, our_runs, their_runs, strict=True):
        every += one is not None and one == other
        if one is not None and other is not None and one[:1] == other[:1]:
            best += 1
        else:
            print(f"differ: {text}", *(outline(each[0]) if each else each for each in (one, other)), sep="\n    ")
    print(f"{len(texts)} sentences of up to {MOST_WORDS} words; load average {os.getloadavg()[0]:.1f}")
    print(f"same best frame: {best} ({best / len(texts):.1%})")
    print(f"same readings, in order: {every} ({every / len(texts):.1%})")
    totals = []
    for name, runs in (("built-in", our_runs), ("OpenCCG", their_runs)):
        times = [seconds for _, seconds in runs]
        totals.append(sum(times))
        print(f"{name}: {sum(times):.2f} s in all, {spread([1000 * each for each in times])}")
    print(f"the built-in parser is {totals[1] / totals[0]:.0f} times as fast")


if __name__ == "__main__":
    try:
        main()
    except ShowtellError as error:
        sys.exit(str(error))
