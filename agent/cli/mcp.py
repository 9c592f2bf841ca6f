"""`showtell mcp`: an MCP server on standard input and output."""

from __future__ import annotations

import argparse
import sys
from contextlib import ExitStack, redirect_stdout, suppress
from importlib.util import find_spec

from showtell.agent.cli import opening
from showtell.agent.cli.signals import ending_as_by_ctrl_c
from showtell.agent.robots import choice
from showtell.lexicon.errors import BadInput, ShowtellError


def configure(parser: argparse.ArgumentParser) -> None:
    opening.add_options(parser)
    add_serving_options(parser.add_argument_group("the server"))


def add_serving_options(group: argparse._ArgumentGroup) -> None:
    """Those that `serve` has too."""
    group.add_argument(
        "--fast", action="store_true", help="the simulator finishes its work within each reply, as in chat --json"
    )
    group.add_argument(
        "--trust-client",
        action="store_true",
        help="let an MCP client lift rules, overwrite skills, undo a person's stop and use / lines",
    )


def check_serving_options(args: argparse.Namespace, *, with_mcp: bool) -> None:
    if args.fast and not choice.is_simulated(args):
        raise BadInput("--fast is only for the built-in simulator.")
    if args.trust_client and not with_mcp:
        raise BadInput("--trust-client needs --mcp.")
    if with_mcp and not (find_spec("mcp") and find_spec("fastapi")):
        raise ShowtellError('The MCP server is not installed. In Showtell\'s folder, run: pip install ".[mcp]"')


def run(args: argparse.Namespace) -> int:
    check_serving_options(args, with_mcp=True)
    from showtell.agent.mcp.transports import serve_stdio

    with ending_as_by_ctrl_c(), ExitStack() as stack:
        with redirect_stdout(sys.stderr):  # A robot's driver may print, and standard output is the client's.
            session = stack.enter_context(opening.open_session(args))
        with suppress(KeyboardInterrupt):
            serve_stdio(session, fast=args.fast, trusted=args.trust_client)
    return 0
