"""`showtell eval`: how much of VEIL-500 or HuRIC becomes a behaviour tree, and a report on each sentence."""

from __future__ import annotations

import argparse
import json
import os
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from pathlib import Path

from tqdm import tqdm

from showtell.agent.cli.outputs import output_file
from showtell.agent.evaluation.corpus import Corpus
from showtell.agent.evaluation.huric import read_huric
from showtell.agent.evaluation.report import as_html
from showtell.agent.evaluation.results import Evaluator
from showtell.agent.evaluation.spreadsheet import as_csv
from showtell.agent.evaluation.summary import Summary
from showtell.agent.evaluation.veil import read_veil
from showtell.grammar.parser import Parser, Tagger
from showtell.lexicon.errors import BadInput
from showtell.lexicon.tagging import word_classes
from showtell.task_memory.texts import write_text

_READERS = {"veil": read_veil, "huric": read_huric}
_MOST_PROBLEMS_SHOWN = 20


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("corpus", choices=_READERS, help="which corpus it is")
    parser.add_argument(
        "path",
        metavar="PATH",
        type=Path,
        help="VEIL's native.xml, data.xml or instructions.csv, or a folder of HuRIC's .hrc files",
    )
    parser.add_argument("--json", action="store_true", help="print the summary as JSON")
    parser.add_argument("--csv", metavar="FILE", type=output_file, help="write a row for each instruction")
    parser.add_argument(
        "--html", metavar="FILE", type=output_file, help="write a report with each sentence's frame and tree"
    )
    parser.add_argument(
        "--parser", choices=("built-in", "openccg"), default="built-in", help="the engine to parse with"
    )
    parser.add_argument("--spacy", action="store_true", help="let spaCy's tags guide the reading of unknown words")
    parser.add_argument(
        "--run", dest="carry_out", action="store_true", help="carry each task of VEIL's data.xml out in its own scene"
    )
    parser.add_argument("--predictions", metavar="FILE", type=output_file, help="with --run, write each task's actions")


def run(args: argparse.Namespace) -> int:
    if args.carry_out:
        return _carry_out(args)
    if args.predictions:
        raise BadInput("--predictions needs --run.")
    start = time.perf_counter()
    corpus = _READERS[args.corpus](args.path)
    outputs: list[tuple[Path, Callable[[Summary], str]]] = [
        (path, write) for path, write in ((args.csv, as_csv), (args.html, as_html)) if path
    ]
    _check_outputs([path for path, _ in outputs], corpus.path)
    _report_problems(corpus)
    valid = [instruction for instruction in corpus.instructions if instruction.valid]
    with _engine(args.parser, word_classes if args.spacy else None) as parser, Evaluator(parser) as evaluator:
        # With `disable=None`, the bar is drawn only on a terminal.
        results = tuple(map(evaluator.result, tqdm(valid, corpus.name, unit=" sentences", leave=False, disable=None)))
    summary = Summary(corpus, results, time.perf_counter() - start, args.parser)
    print(json.dumps(summary.as_json()) if args.json else summary.as_text())
    for path, write in outputs:
        write_text(path, write(summary))
        print(f"Wrote {path}", file=sys.stderr)
    if not outputs and not args.json:
        print("\nFor each sentence's frame and tree, add --html FILE or --csv FILE.", file=sys.stderr)
    return 0


def _carry_out(args: argparse.Namespace) -> int:
    from showtell.agent.evaluation.veil_report import RunSummary
    from showtell.agent.evaluation.veil_runs import run_point
    from showtell.agent.evaluation.veil_scenes import read_points, read_rules

    if args.corpus != "veil" or args.csv or args.spacy or args.parser != "built-in":
        raise BadInput("--run is for VEIL with the built-in parser, and writes --json, --html and --predictions.")
    start, points, folder = time.perf_counter(), read_points(args.path), args.path.parent
    read_rules(folder)
    outputs = [(args.predictions, RunSummary.as_predictions), (args.html, RunSummary.as_html)]
    _check_outputs([path for path, _ in outputs if path], args.path)
    with ProcessPoolExecutor(min(len(points), os.cpu_count() or 1)) as pool:
        runs = pool.map(partial(run_point, folder), points)
        done = tuple(tqdm(runs, "VEIL-500", len(points), unit=" tasks", leave=False, disable=None))
    summary = RunSummary(args.path, done, time.perf_counter() - start)
    for broken in [each for each in done if each.fault][:_MOST_PROBLEMS_SHOWN]:
        print(f"showtell: task {broken.point.number} broke off ({broken.fault})", file=sys.stderr)
    print(json.dumps(summary.as_json()) if args.json else summary.as_text())
    for path, write in outputs:
        if path:
            write_text(path, write(summary))
            print(f"Wrote {path}", file=sys.stderr)
    return int(all(each.fault for each in done))


def _engine(name: str, tagger: Tagger | None) -> AbstractContextManager[Parser]:
    if name == "openccg":
        from showtell.grammar.openccg import OpenCCGParser

        return OpenCCGParser(tagger=tagger)
    return nullcontext(Parser(tagger=tagger))


def _check_outputs(paths: list[Path], corpus: Path) -> None:
    """Refuses before the run what would fail after it, or would destroy the corpus."""
    if len({path.resolve() for path in paths}) < len(paths):
        raise BadInput("Two of the outputs name the same file.")
    for path in paths:
        try:
            if path.exists() and (path.samefile(corpus) or path.suffix.lower() == ".hrc"):
                raise BadInput(f"{path} is the corpus itself. Name another file to write to.")
            cause = "it is a folder" if path.is_dir() else None if path.parent.is_dir() else "its folder is not there"
        except OSError as error:
            cause = error.strerror
        if cause:
            raise BadInput(f"{path}: cannot write it ({cause}).")


def _report_problems(corpus: Corpus) -> None:
    for problem in corpus.problems[:_MOST_PROBLEMS_SHOWN]:
        print(f"showtell: left out of {corpus.path.name}, {problem}", file=sys.stderr)
    if (more := len(corpus.problems) - _MOST_PROBLEMS_SHOWN) > 0:
        print(f"showtell: and {more} more records, which --json and --html list", file=sys.stderr)
