"""The `showtell` command: finds the sub-command, and turns errors into one line and an exit status."""

from __future__ import annotations

import argparse
import atexit
import gc
import io
import os
import re
import sys
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

from showtell.lexicon.errors import BadInput, ShowtellError

COMMANDS = {
    "chat": ("chat", "talk to a robot in a text console"),
    "talk": ("talk", "talk to a robot by voice"),
    "serve": ("serve", "open the web console and the HTTP API"),
    "mcp": ("mcp", "let a language-model agent drive the robot, over MCP"),
    "parse": ("parse", "show the frames of a sentence"),
    "learn": ("learn", "learn a skill from recorded demonstrations"),
    "markers": ("markers", "print markers for things, or the calibration board"),
    "calibrate": ("calibrate", "measure a camera's lens, and where it stands"),
    "train": ("train", "fit the segmentation of hand movements to labelled recordings"),
    "skills": ("skills", "list, show, export, import and forget skills"),
    "plot": ("plot", "draw a led motion's expected band, and a run against it"),
    "replay": ("replay", "check that a saved conversation still goes the same way"),
    "eval": ("evaluate", "evaluate the grammar on a corpus"),
    "refit": ("refit", "fit the choice of readings to logged conversations"),
    "grammar": ("grammar", "export the grammar for OpenCCG"),
    "doctor": ("doctor", "check the extras, devices and models"),
}
"""Each sub-command's module and summary. Only the one that is called is imported, to keep start-up quick."""
_OBJECTS_BETWEEN_COLLECTIONS = 500_000
"""Nearly all that a start or a batch job makes is kept, so the usual search for garbage is wasted on it."""


class _CommandLine(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        """It quotes what it cannot place, and a URL may hold a password."""
        super().error(re.sub(r"://.*", "://...", message))


def main(arguments: Sequence[str] | None = None) -> int:
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    atexit.register(gc.freeze)  # Python would search everything once more as it ends.
    arguments = sys.argv[1:] if arguments is None else arguments
    for stream in (sys.stdin, sys.stdout):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace", encoding=None if stream.isatty() else "utf-8")
    try:
        args = command_line(arguments[0] if arguments else "").parse_args(arguments)
        status = int(args.run(args))
        sys.stdout.flush()
        return status
    except ShowtellError as error:
        print(f"showtell: {error}", file=sys.stderr)
        return 2 if isinstance(error, BadInput) else 1
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        if os.environ.get("SHOWTELL_DEBUG"):
            raise
        if not isinstance(error, BrokenPipeError):
            where = f"{error.filename}: " if error.filename else ""
            print(f"showtell: {where}{error.strerror or error}.", file=sys.stderr)
        _give_up_output()
        return 1
    except Exception as error:
        if os.environ.get("SHOWTELL_DEBUG"):
            raise
        print(f"showtell: a fault in Showtell itself ({error!r}). SHOWTELL_DEBUG=1 shows where.", file=sys.stderr)
        return 1


def _give_up_output() -> None:
    """If the reader has gone or the disk is full, Python would complain again when it flushes at exit."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


def command_line(called: str) -> argparse.ArgumentParser:
    """The parser for the sub-command that is called, or else one that lists them all."""
    parser = _CommandLine(prog="showtell", description="Teach a robot: tell it, show it, talk it through.")
    if called == "--version":
        from importlib.metadata import version

        parser.add_argument("--version", action="version", version=f"showtell {version('showtell')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    for name in [called] if called in COMMANDS else COMMANDS:
        module_name, summary = COMMANDS[name]
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        if name == called:
            module = import_module(f"showtell.agent.cli.{module_name}")
            module.configure(command)
            command.set_defaults(run=module.run)
    return parser
