"""`showtell parse`: the frames of a text, and how the grammar came to them."""

from __future__ import annotations

import argparse
import io
import json
import sys
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from json import detect_encoding
from pathlib import Path

from showtell.agent.cli.parser_options import add_parser_options, open_parser
from showtell.agent.dialogue.selection.attachments import of_attachments
from showtell.agent.dialogue.selection.weights import shipped_weights
from showtell.grammar.ccg.entries import Item, UnaryRule
from showtell.grammar.ccg.logical_forms import derivation_lines
from showtell.grammar.json_form import Json, parse_json
from showtell.grammar.loading import load_grammar
from showtell.grammar.outline import outline
from showtell.grammar.parser import Form, Parser
from showtell.grammar.readings import Parse
from showtell.lexicon.errors import BadInput


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("texts", nargs="*", metavar="TEXT", help="with none, each line of standard input is read")
    parser.add_argument("--json", action="store_true", help="print one line of JSON for each text")
    parser.add_argument("--derivation", action="store_true", help="show the categories and rules of the best reading")
    parser.add_argument(
        "--why", action="store_true", help="show the features that put the best reading before the next"
    )
    parser.add_argument("--logical-form", action="store_true", help="show the logical form of the best reading")
    add_parser_options(parser, tagging=True)
    parser.add_argument("--grammar", type=Path, metavar="DIR", help="read the grammar's .ccg files from this folder")


def run(args: argparse.Namespace) -> int:
    """Ends with 2 if a text was refused, once all the others have been."""
    with open_parser(args, load_grammar(args.grammar) if args.grammar else None) as parser:
        return _parse_all(parser, args)


def _parse_all(parser: Parser, args: argparse.Namespace) -> int:
    status = 0
    for number, text in enumerate(args.texts or _input_lines(), 1):
        try:
            parse, forms = parser.analyse(text)
        except BadInput as error:
            print(f"showtell: text {number}: {error}", file=sys.stderr)
            parse, forms, status = Parse(text, ()), [], 2
        parse, forms = _by_score(parse, forms)
        workings = _workings(forms[0], args) if forms else {}
        if args.why and forms:
            workings["why"] = "\n".join(_why(parse, forms))
        if args.json:
            print(json.dumps(parse_json(parse) | workings, ensure_ascii=False), flush=True)
        else:
            print("\n".join(_lines(parse, workings)), flush=True)
    return status


def _input_lines() -> Iterator[str]:
    stdin = sys.stdin
    # Windows PowerShell saves text as UTF-16.
    if isinstance(stdin, io.TextIOWrapper) and isinstance(stdin.buffer, io.BufferedReader) and not stdin.isatty():
        stdin.reconfigure(encoding=detect_encoding(stdin.buffer.peek()), errors="replace", newline=None)
    return (line.rstrip("\r\n").removeprefix("\ufeff") for line in stdin)


def _workings(form: Form, args: argparse.Namespace) -> dict[str, Json]:
    workings: dict[str, Json] = {}
    if args.logical_form:
        workings["logical_form"] = str(form.node)
    if args.derivation and form.derivation:
        workings["derivation"] = "\n".join(derivation_lines(form.derivation))
    return workings


def _by_score(parse: Parse, forms: list[Form]) -> tuple[Parse, list[Form]]:
    """With no scene, only the features of a reading's form count. A repair is then no reason to prefer another."""
    scores = [shipped_weights().score(of_attachments(each, parse.readings)) for each in parse.readings]
    order = sorted(range(len(scores)), key=lambda number: -scores[number])
    return replace(parse, readings=tuple(parse.readings[n] for n in order)), [forms[n] for n in order]


def _why(parse: Parse, forms: list[Form]) -> Iterator[str]:
    if len(forms) == 1:
        yield "It is the only reading."
        return
    best, rival = (of_attachments(each, parse.readings) for each in parse.readings[:2])
    deciding = shipped_weights().deciding(best, rival)
    yield f"It leads the next reading by {sum(share for _, share in deciding):.2f}:"
    yield from (f"{share:+6.2f}  {name}" for name, share in deciding)
    entries = [Counter(_entries(form)) for form in forms[:2]]
    for whose, own in (("it", entries[0] - entries[1]), ("the next", entries[1] - entries[0])):
        yield from (f"Only {whose} pays {entry}" for entry in own)


def _entries(form: Form) -> Iterator[str]:
    """The grammar's entries and rules that cost something."""
    for step in form.derivation.steps if form.derivation else ():
        if isinstance(step, Item) and step.cost:
            yield f'{step.cost:g} for "{step.word}" as {step.entry.source}'
        elif isinstance(step, UnaryRule) and step.cost:
            yield f"{step.cost:g} for the rule at {step.source}"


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
