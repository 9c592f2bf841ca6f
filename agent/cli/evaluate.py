"""`showtell eval`: how much of VEIL-500 or HuRIC becomes a behaviour tree, and how much has its labelled meaning."""

from __future__ import annotations

import argparse
import json
import os
import sys
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import closing
from functools import partial
from pathlib import Path

from tqdm import tqdm

from showtell.agent.cli.memory_options import add_memory_options, check_exists
from showtell.agent.cli.outputs import MOST_PROBLEMS_SHOWN, output_file
from showtell.agent.cli.parser_options import add_parser_options, open_parser
from showtell.agent.evaluation.corpus import Corpus, Instruction
from showtell.agent.evaluation.huric import read_huric
from showtell.agent.evaluation.report import as_html
from showtell.agent.evaluation.results import Evaluator, Result
from showtell.agent.evaluation.spreadsheet import as_csv
from showtell.agent.evaluation.summary import Summary
from showtell.agent.evaluation.veil import read_veil
from showtell.lexicon.errors import BadInput
from showtell.task_memory.skills import Knowledge
from showtell.task_memory.store import TaskMemory
from showtell.task_memory.texts import write_text

_READERS = {"veil": read_veil, "huric": read_huric}
_MEANING = (
    "Right: {right} of {labelled} ({share:.1%}). Misread: {misread}. Not understood: {not_understood}. "
    "Needing a lesson: {need_lessons}."
)


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "corpus", choices=[*_READERS, "readings"], help="which corpus it is, or a file of labelled readings"
    )
    parser.add_argument(
        "path",
        metavar="PATH",
        type=Path,
        help="VEIL's native.xml, data.xml or instructions.csv, a folder of HuRIC's .hrc files, or a .tsv of readings",
    )
    add_memory_options(parser, "start from what this memory holds, which is not changed (default: nothing)")
    parser.add_argument("--domain", metavar="FILE", help="give the robot this domain file's actions and words")
    parser.add_argument("--json", action="store_true", help="print the summary as JSON")
    parser.add_argument("--csv", metavar="FILE", type=output_file, help="write a row for each instruction")
    parser.add_argument(
        "--html", metavar="FILE", type=output_file, help="write a report with each sentence's frame and tree"
    )
    add_parser_options(parser, tagging=True)
    parser.add_argument(
        "--run", dest="carry_out", action="store_true", help="carry each task of VEIL's data.xml out in its own scene"
    )
    parser.add_argument("--predictions", metavar="FILE", type=output_file, help="with --run, write each task's actions")


def run(args: argparse.Namespace) -> int:
    if args.carry_out:
        return _carry_out(args)
    if args.predictions:
        raise BadInput("--predictions needs --run.")
    if args.corpus == "readings":
        return _score_meaning(args)
    start = time.perf_counter()
    corpus = _READERS[args.corpus](args.path)
    _check_outputs(corpus.path, args.csv, args.html)
    _report_problems(corpus)
    valid = [instruction for instruction in corpus.instructions if instruction.valid]
    results = _results(args, corpus.name, valid)
    summary = Summary(corpus, results, time.perf_counter() - start, args.parser)
    print(json.dumps(summary.as_json()) if args.json else summary.as_text())
    _write(args.csv, partial(as_csv, summary))
    _write(args.html, partial(as_html, summary))
    if not (args.csv or args.html or args.json):
        print("\nFor each sentence's frame and tree, add --html FILE or --csv FILE.", file=sys.stderr)
    return 0


def _results(args: argparse.Namespace, name: str, instructions: Sequence[Instruction]) -> tuple[Result, ...]:
    with (
        open_parser(args) as parser,
        Evaluator(parser, _taught(args), args.domain) as evaluator,
    ):
        # With `disable=None`, the bar is drawn only on a terminal.
        return tuple(map(evaluator.result, tqdm(instructions, name, unit=" sentences", leave=False, disable=None)))


def _taught(args: argparse.Namespace) -> list[Knowledge]:
    if args.memory is None:
        return []
    check_exists(args.memory)
    with closing(TaskMemory.copy_of(args.memory, args.name)) as memory:
        return list(memory.everything().values())


def _score_meaning(args: argparse.Namespace) -> int:
    from showtell.agent.evaluation.labelled_readings import read_labelled
    from showtell.agent.evaluation.meaning import agree, glosses

    if args.csv or args.html:
        raise BadInput("For labelled readings, each one that is not right is listed in the output, or in --json.")
    corpus, labelled = read_labelled(args.path)
    _report_problems(corpus)
    results, misses = _results(args, corpus.name, corpus.instructions), []
    for each, result in zip(labelled, results, strict=True):
        found = glosses(result.frame)
        if not any(agree(reading, found) for reading in each.readings):
            got, said = " > ".join(map(str, found)) or "none", each.instruction
            misses.append({"id": said.id, "text": said.text, "label": each.label, "got": got})
    unread, right = sum(miss["got"] == "none" for miss in misses), len(labelled) - len(misses)
    figures = {"labelled": len(labelled), "right": right, "misread": len(misses) - unread, "not_understood": unread}
    figures["need_lessons"] = sum(bool(result.lessons) for result in results)
    if args.json:
        print(json.dumps({**figures, "misses": misses, "problems": corpus.problems}))
        return 0
    for miss in misses:
        print("{id}: {text}\n  labelled  {label}\n  read as   {got}".format_map(miss))
    print(_MEANING.format(share=right / len(labelled), **figures))
    return 0


def _carry_out(args: argparse.Namespace) -> int:
    from showtell.agent.evaluation.veil_report import RunSummary
    from showtell.agent.evaluation.veil_runs import run_point
    from showtell.agent.evaluation.veil_scenes import read_points, read_rules

    if args.corpus != "veil" or args.csv or args.spacy or args.domain or args.parser != "built-in":
        raise BadInput(
            "--run is for VEIL with the built-in parser and domain, and writes --json, --html and --predictions."
        )
    start, points, folder = time.perf_counter(), read_points(args.path), args.path.parent
    read_rules(folder)
    _check_outputs(args.path, args.predictions, args.html)
    with ProcessPoolExecutor(min(len(points), os.cpu_count() or 1)) as pool:
        runs = pool.map(partial(run_point, folder, taught=_taught(args)), points)
        done = tuple(tqdm(runs, "VEIL-500", len(points), unit=" tasks", leave=False, disable=None))
    summary = RunSummary(args.path, done, time.perf_counter() - start)
    for broken in [each for each in done if each.fault][:MOST_PROBLEMS_SHOWN]:
        print(f"showtell: task {broken.point.number} broke off ({broken.fault})", file=sys.stderr)
    print(json.dumps(summary.as_json()) if args.json else summary.as_text())
    _write(args.predictions, summary.as_predictions)
    _write(args.html, summary.as_html)
    return int(all(each.fault for each in done))


def _write(path: Path | None, text: Callable[[], str]) -> None:
    if path:
        write_text(path, text())
        print(f"Wrote {path}", file=sys.stderr)


def _check_outputs(corpus: Path, *outputs: Path | None) -> None:
    """Refuses before the run what would fail after it, or would destroy the corpus."""
    paths = [path for path in outputs if path]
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
    for problem in corpus.problems[:MOST_PROBLEMS_SHOWN]:
        print(f"showtell: left out of {corpus.path.name}, {problem}", file=sys.stderr)
    if (more := len(corpus.problems) - MOST_PROBLEMS_SHOWN) > 0:
        print(f"showtell: and {more} more records, which --json and --html list", file=sys.stderr)
