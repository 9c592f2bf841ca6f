"""`showtell markers`: printable markers for things, and the board that calibrates a camera."""

from __future__ import annotations

import argparse
from pathlib import Path

from showtell.agent.cli.outputs import output_file
from showtell.agent.cli.video_options import add_marker_options
from showtell.agent.robots.worlds import load_world
from showtell.lexicon.errors import BadInput
from showtell.task_memory.texts import write_text


def configure(parser: argparse.ArgumentParser) -> None:
    which = parser.add_mutually_exclusive_group()
    which.add_argument("ids", nargs="*", type=int, default=[], metavar="ID", help="the markers (default: 1 to 12)")
    which.add_argument("--world", metavar="FILE", help="print the markers that this world's things have")
    which.add_argument("--board", action="store_true", help="print the calibration board instead")
    parser.add_argument(
        "-o", "--output", type=output_file, metavar="FILE", help="an .svg file (markers.svg, or board.svg)"
    )
    add_marker_options(parser)


def run(args: argparse.Namespace) -> int:
    from showtell.demos.vision.markers import DICTIONARY, SIZE
    from showtell.demos.vision.printing import board_page, marker_pages

    output = args.output or Path("board.svg" if args.board else "markers.svg")
    if output.suffix.lower() != ".svg":
        raise BadInput(f"{output}: the pages are SVG, so that they print at their true size. Name an .svg file.")
    if args.board and (args.marker_size or args.dictionary):
        raise BadInput("There is only one board. Leave out --marker-size and --dictionary.")
    ids = args.ids or list(range(1, 13))
    if args.world:
        ids = sorted({t.marker for t in load_world(args.world).scene.things.values() if t.marker is not None})
        if not ids:
            raise BadInput(f'{args.world}: no thing in it has a "marker"')
    pages = [board_page()] if args.board else marker_pages(ids, args.marker_size or SIZE, args.dictionary or DICTIONARY)
    for number, page in enumerate(pages, 1):
        path = output if number == 1 else output.with_stem(f"{output.stem}-{number}")
        write_text(path, page)
        print(f"Wrote {path}. Open it in a browser, and print it at 100%.")
    return 0
