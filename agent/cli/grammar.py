"""`showtell grammar export`: writes the grammar as OpenCCG's XML."""

from __future__ import annotations

import argparse
from pathlib import Path

from showtell.grammar.loading import DATA, load_grammar
from showtell.grammar.openccg.standalone import export_grammar


def configure(parser: argparse.ArgumentParser) -> None:
    actions = parser.add_subparsers(required=True, metavar="ACTION")
    export = actions.add_parser("export", help="write the grammar as OpenCCG's XML")
    export.add_argument("folder", metavar="DIR", type=Path, help="the folder to write to, which is made if need be")
    export.add_argument("--grammar", metavar="DIR", type=Path, default=DATA, help="a folder of your own .ccg files")


def run(args: argparse.Namespace) -> int:
    grammar = load_grammar(args.grammar)
    words = export_grammar(grammar, args.folder)
    print(f"Wrote {args.folder / 'grammar.xml'} and its four files: {words:,} words, {len(grammar.rules)} unary rules.")
    return 0
