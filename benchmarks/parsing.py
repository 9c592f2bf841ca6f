"""How fast text becomes frames: start-up, each sentence of a corpus, and very long lines.

python benchmarks/parsing.py [PATH/TO/instructions.csv]

Times are CPU time, so that other work on the machine counts for little.
"""

from __future__ import annotations

import os
import resource
import subprocess
import sys
from pathlib import Path
from statistics import median

from measuring import VEIL, milliseconds, option_parser, spread

from showtell.agent.evaluation.veil import read_veil
from showtell.grammar.parser import Parser
from showtell.lexicon.errors import ShowtellError

ROOT = Path(__file__).resolve().parents[1]
START_UP = """
import time
start = time.process_time()
from showtell.grammar.parser import Parser
Parser().parse("put the red peg in the jar")
print(time.process_time() - start)
"""
LONG_LINES = {
    "commands": "put the red cup on the tray near the sink, open the oven take out the pie and then",
    "phrases that attach anywhere": "put the peg in the jar on the tray near the box and the cup",
    "words of many classes": "place set ring press light top",
    "word salad": "of the with cup under put and the",
}


def sentences(corpus: Path | None) -> tuple[str, list[str]]:
    """VEIL's valid instructions, or where there is no corpus, the sentences of the grammar's tests."""
    if corpus or VEIL.exists():
        return "VEIL", [each.text for each in read_veil(corpus or VEIL).instructions if each.valid]
    files = sorted((ROOT / "tests" / "grammar" / "sentences").glob("*.txt"))
    lines = [line for path in files for line in path.read_text(encoding="utf-8").splitlines()]
    return "the tests", [line.partition(" => ")[0] for line in lines if " => " in line]


def main() -> None:
    options = option_parser(__doc__)
    options.add_argument("corpus", nargs="?", type=Path, help="VEIL-500, as `showtell eval` takes it")
    name, texts = sentences(options.parse_args().corpus)
    starts = [float(subprocess.check_output([sys.executable, "-c", START_UP], cwd=ROOT)) for _ in range(5)]
    print(f"import, load and first parse: {median(starts):.3f} s (median of {len(starts)})")
    parser = Parser()
    for run in ("new parser", "second time"):
        times = [milliseconds(parser.parse, text) for text in texts]
        print(f"{len(texts):,} sentences of {name}, {run}: {spread(times)}, all {sum(times) / 1000:.2f} s")
    for kind, line in LONG_LINES.items():
        print(f"100 words, {kind}: {milliseconds(parser.parse, ' '.join((line.split() * 20)[:100])) / 1000:.2f} s")
    print(f"peak memory: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024:.0f} MB")
    print(f"load average: {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")


if __name__ == "__main__":
    try:
        main()
    except ShowtellError as error:
        sys.exit(f"parsing: {error}")
