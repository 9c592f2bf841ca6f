"""`showtell train`: fits the segmentation of hand movements to labelled recordings."""

from __future__ import annotations

import argparse
from itertools import chain
from pathlib import Path

from tqdm import tqdm

from showtell.agent.cli.outputs import output_file
from showtell.demos.recording_file import read_recording
from showtell.lexicon.errors import BadInput

MOST_SIMULATED = 1_000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("recordings", nargs="*", type=Path, metavar="RECORDING", help='with a "phase" on its samples')
    parser.add_argument(
        "-o", "--output", type=output_file, required=True, metavar="FILE", help="for `showtell learn --segmenter`"
    )
    parser.add_argument(
        "--simulated", type=int, default=0, metavar="N", help="add N simulated people (the default model has 250)"
    )
    parser.add_argument("--test", nargs="+", type=Path, default=[], metavar="RECORDING", help="others, to score it on")


def run(args: argparse.Namespace) -> int:
    from showtell.demos.segmentation.classifier import default_classifier
    from showtell.demos.segmentation.training import balanced_accuracy, simulated_recordings, train

    if not 0 <= args.simulated <= MOST_SIMULATED:
        raise BadInput(f"--simulated must be from 0 to {MOST_SIMULATED:,}.")
    if not args.recordings and not args.simulated:
        raise BadInput("Give labelled recordings to train on, or --simulated N.")
    if args.output.resolve() in map(Path.resolve, (*args.recordings, *args.test)):
        raise BadInput(f"{args.output}: is one of the recordings. Name another file for the model.")
    own, held_out = ([read_recording(path) for path in paths] for paths in (args.recordings, args.test))
    classifier = train(tqdm(chain(own, simulated_recordings(args.simulated)), "Reading", leave=False, disable=None))
    if held_out:
        new, default = (balanced_accuracy(held_out, model) for model in (classifier, default_classifier()))
        print(f"Frames labelled rightly, each phase weighted alike: {new:.3f}. The default model: {default:.3f}.")
    classifier.save(args.output)
    print(f"Wrote {args.output}.")
    return 0
