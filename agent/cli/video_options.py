"""The options that the commands about cameras and markers share. It loads none of the `vision` extra."""

from __future__ import annotations

import argparse
import math
from pathlib import Path

from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import typed_number

_LIVE = "camera:"


def add_marker_options(options: argparse._ActionsContainer) -> None:
    options.add_argument("--marker-size", type=_side, metavar="METRES", help="the side of the black square (0.04)")
    options.add_argument("--dictionary", metavar="NAME", help="the markers' ArUco dictionary (4X4_100)")


def add_seconds(options: argparse._ActionsContainer, default: int) -> None:
    options.add_argument(
        "--seconds", type=_seconds, default=default, metavar="N", help=f"how long a live camera is watched ({default})"
    )


def source_of(text: str) -> Path | int:
    """A file, or the number in `camera:0`."""
    if not text.startswith(_LIVE):
        return Path(text)
    if not (number := text.removeprefix(_LIVE)).isdecimal() or len(number) > 3:
        raise BadInput(f"{text}: a live camera is named by its number, as in camera:0")
    return int(number)


def _seconds(text: str) -> float:
    if not 0 < (value := typed_number(text)) < math.inf:
        raise argparse.ArgumentTypeError(f"must be a number over 0, not {text}")
    return value


def _side(text: str) -> float:
    if not 0.005 <= (value := typed_number(text)) <= 1:
        raise argparse.ArgumentTypeError(f"must be in metres, from 0.005 to 1, not {text}")
    return value
