"""The options that choose the parsing engine, and the parser that they ask for."""

from __future__ import annotations

import argparse
from contextlib import AbstractContextManager, nullcontext

from showtell.grammar.ccg.entries import Grammar
from showtell.grammar.parser import Parser
from showtell.lexicon.tagging import word_classes


def add_parser_options(parser: argparse.ArgumentParser, *, tagging: bool) -> None:
    parser.add_argument(
        "--parser", choices=("built-in", "openccg"), default="built-in", help="the engine to parse with"
    )
    if tagging:
        parser.add_argument("--spacy", action="store_true", help="let spaCy's tags guide the reading of unknown words")


def open_parser(args: argparse.Namespace, grammar: Grammar | None = None) -> AbstractContextManager[Parser]:
    tagger = word_classes if getattr(args, "spacy", False) else None
    if args.parser == "openccg":
        from showtell.grammar.openccg import OpenCCGParser

        return OpenCCGParser(grammar, tagger)
    return nullcontext(Parser(grammar, tagger))
