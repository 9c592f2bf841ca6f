"""`showtell refit`: the weights of the readings' score, fitted to what people did in logged conversations."""

from __future__ import annotations

import argparse
import sys
from collections.abc import Sequence
from pathlib import Path

from showtell.agent.cli.outputs import MOST_PROBLEMS_SHOWN, output_file
from showtell.agent.dialogue.selection.fitting import Example, fitted
from showtell.agent.dialogue.selection.weights import Weights, read_weights, shipped_weights
from showtell.agent.study.examples import examples
from showtell.agent.study.log import read_runs
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory.privacy import create_private
from showtell.task_memory.texts import write_text

_PULL = 2.0
"""How firmly the weights keep to the shipped ones. People let some wrong readings pass, so their labels are noisy."""


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("logs", nargs="+", type=Path, metavar="LOG", help="files that --log has written")
    parser.add_argument("-o", "--output", type=output_file, required=True, metavar="FILE", help="for --weights")


def run(args: argparse.Namespace) -> int:
    if args.output.is_file():
        try:
            read_weights(args.output)
        except BadInput:
            raise BadInput(f"{args.output} is no file of weights, so it was left as it is. Name another.") from None
    problems: list[str] = []
    runs = read_runs(args.logs, problems)
    for problem in problems[:MOST_PROBLEMS_SHOWN]:
        print(f"showtell: {problem}", file=sys.stderr)
    if not (found := [example for each in runs for example in examples(each)]):
        raise ShowtellError("No logged line had rival readings and a known outcome, so there is nothing to fit.")
    prior = shipped_weights()
    weights = fitted(found, prior, _PULL)
    create_private(args.output)  # The names of features have people's words in them.
    write_text(args.output, str(weights))
    before, after = _right(found, prior), _right(found, weights)
    print(f"Of the {len(found)} choices that were fitted on, {before} came out right before, and {after} do now.")
    return 0


def _right(found: Sequence[Example], weights: Weights) -> int:
    return sum(max(map(weights.score, each.right)) > max(map(weights.score, each.wrong)) for each in found)
