"""The options that say which task memory a command uses, and as which robot."""

from __future__ import annotations

import argparse

from showtell.task_memory.locations import MemoryLocation, default_path, location_of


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
