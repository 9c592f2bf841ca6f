"""The options that say which task memory a command uses, and as which robot."""

from __future__ import annotations

import argparse

from showtell.lexicon.errors import BadInput
from showtell.task_memory.locations import MemoryLocation, default_path, is_missing, location_of


def add_memory_options(
    parser: argparse.ArgumentParser,
    about: str = "the task memory (default: in your data folder)",
    default: object = None,
) -> None:
    parser.add_argument("--memory", type=location_of, default=default, metavar="FILE|URL", help=about)
    parser.add_argument(
        "--name",
        default=default,
        help="which robot this is, in a shared memory (default: $SHOWTELL_NAME, or the host's)",
    )


def memory_location(args: argparse.Namespace) -> MemoryLocation:
    location: MemoryLocation = args.memory or default_path()
    return location


def check_exists(location: MemoryLocation) -> None:
    if is_missing(location):
        raise BadInput(f"{location}: there is no such memory file.")
