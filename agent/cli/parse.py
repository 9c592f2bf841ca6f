"""`showtell parse`: the frames of a text, and how the grammar came to them."""

from __future__ import annotations

import argparse
import io
import json
import sys
from collections.abc import Iterator
from pathlib import Path

from showtell.grammar.ccg.logical_forms import derivation_lines
from showtell.grammar.json_form import Json, parse_json
from showtell.grammar.loading import load_grammar
from showtell.grammar.outline import outline
from showtell.grammar.parser import Form, Parser
from showtell.grammar.readings import Parse
from showtell.lexicon.encoding import encoding_of
from showtell.lexicon.errors import BadInput
from showtell.lexicon.tagging import word_classes


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("texts", nargs="*", metavar="TEXT", help="with none, each line of standard input is read")
    parser.add_argument("--json", action="store_true", help="print one line of JSON for each text")
    parser.add_argument("--derivation", action="store_true", help="show the categories and rules of the best reading")
    parser.add_argument("--logical-form", action="store_true", help="show the logical form of the best reading")
    parser.add_argument(
        "--parser", choices=("built-in", "openccg"), default="built-in", help="the engine to parse with"
    )
    parser.add_argument("--spacy", action="store_true", help="let spaCy's tags guide the reading of unknown words")
    parser.add_argument("--grammar", type=Path, metavar="DIR", help="read the grammar's .ccg files from this folder")


def run(args: argparse.Namespace) -> int:
    """Ends with 2 if a text was refused, once all the others have been."""
    grammar = load_grammar(args.grammar) if args.grammar else None
    tagger = word_classes if args.spacy else None
    if args.parser == "built-in":
        return _parse_all(Parser(grammar, tagger), args)
    from showtell.grammar.openccg import OpenCCGParser

    with OpenCCGParser(grammar, tagger) as parser:
        return _parse_all(parser, args)


def _parse_all(parser: Parser, args: argparse.Namespace) -> int:
    status = 0
    for number, text in enumerate(args.texts or _input_lines(), 1):
        try:
            parse, forms = parser.analyse(text)
        except BadInput as error:
            print(f"showtell: text {number}: {error}", file=sys.stderr)
            parse, forms, status = Parse(text, ()), [], 2
        workings = _workings(forms[0], args) if forms else {}
        if args.json:
            print(json.dumps(parse_json(parse) | workings, ensure_ascii=False), flush=True)
        else:
            print("\n".join(_lines(parse, workings)), flush=True)
    return status


def _input_lines() -> Iterator[str]:
    stdin = sys.stdin
    # Windows PowerShell saves text as UTF-16.
    if isinstance(stdin, io.TextIOWrapper) and isinstance(stdin.buffer, io.BufferedReader) and not stdin.isatty():
        stdin.reconfigure(encoding=encoding_of(stdin.buffer.peek()), errors="replace", newline=None)
    return (line.rstrip("\r\n").removeprefix("\ufeff") for line in stdin)


def _workings(form: Form, args: argparse.Namespace) -> dict[str, Json]:
    workings: dict[str, Json] = {}
    if args.logical_form:
        workings["logical_form"] = str(form.node)
    if args.derivation and form.derivation:
        workings["derivation"] = "\n".join(derivation_lines(form.derivation))
    return workings


def _lines(parse: Parse, workings: dict[str, Json]) -> Iterator[str]:
    yield parse.text
    for reading in parse.readings:
        notes = [f'"{repair.typed}" read as "{repair.taken}"' for repair in reading.repairs]
        notes += [f'without "{" ".join(reading.skipped)}"'] if reading.skipped else []
        yield f"  {reading.cost:5.2f}  {outline(reading.frame)}" + (f"  ({', '.join(notes)})" if notes else "")
    if not parse.readings:
        yield f'  no reading: lost at "{parse.trouble}"' if parse.trouble else "  no reading"
    if parse.unknown:
        yield f"  unknown: {', '.join(parse.unknown)}"
    for name, shown in workings.items():
        yield f"  {name.replace('_', ' ')}:"
        yield from (f"    {line}" for line in str(shown).splitlines())
