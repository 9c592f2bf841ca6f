"""`showtell serve`: the web console and the HTTP API."""

from __future__ import annotations

import argparse
import json
import math
import os
import sys
from contextlib import suppress
from functools import partial
from importlib.util import find_spec

from showtell.agent.cli import opening
from showtell.agent.cli.mcp import add_serving_options, check_serving_options
from showtell.agent.cli.signals import ending_as_by_ctrl_c
from showtell.agent.web.limits import USUAL_RATE
from showtell.lexicon.errors import BadInput, ShowtellError

USUAL_PORT = 8765


def configure(parser: argparse.ArgumentParser) -> None:
    opening.add_options(parser)
    group = parser.add_argument_group("the server")
    group.add_argument("--port", type=int, default=USUAL_PORT, metavar="N", help="%(default)s; 0 takes a free one")
    group.add_argument(
        "--host", default="127.0.0.1", metavar="ADDRESS", help="%(default)s; any that others can reach needs a token"
    )
    group.add_argument("--token", help="what every request must carry (default: $SHOWTELL_TOKEN)")
    group.add_argument(
        "--allow-host", action="append", default=[], metavar="NAME", help="another name that this server goes by"
    )
    group.add_argument(
        "--allow-origin", action="append", default=[], metavar="URL", help="a site whose pages may talk to the robot"
    )
    group.add_argument(
        "--rate", type=float, default=USUAL_RATE, metavar="N", help="requests a second from one address (%(default)g)"
    )
    group.add_argument("--mcp", action="store_true", help="take MCP clients too, at /mcp")
    add_serving_options(group)


def run(args: argparse.Namespace) -> int:
    if not (find_spec("fastapi") and find_spec("uvicorn")):
        raise ShowtellError('The web console is not installed. In Showtell\'s folder, run: pip install ".[web]"')
    _check(args)
    from showtell.agent.web.guards import Access, is_loopback
    from showtell.agent.web.server import Server

    mcp = None
    if args.mcp:
        from showtell.agent.mcp.transports import HttpEndpoint

        mcp = partial(HttpEndpoint, trusted=args.trust_client)
    token = args.token if args.token is not None else os.environ.get("SHOWTELL_TOKEN") or None
    access = Access(args.host, token, tuple(args.allow_host), tuple(args.allow_origin))
    with (
        ending_as_by_ctrl_c(),
        opening.open_session(args) as session,
        Server(session, access, args.port, rate=args.rate, fast=args.fast, mcp=mcp) as server,
        suppress(KeyboardInterrupt),
    ):
        print(json.dumps({"url": server.url}) if args.json else f"Showtell is at {server.url}", flush=True)
        if not is_loopback(args.host):
            print("Nothing is encrypted, so use a network that you trust, or a tunnel.", file=sys.stderr)
        print("Ctrl-C halts the robot and ends the server.", file=sys.stderr)
        while not server.ended.wait(0.5):  # On Windows, Ctrl-C does not break an endless wait.
            pass
    return 0


def _check(args: argparse.Namespace) -> None:
    if not 0 <= args.port <= 65535:
        raise BadInput(f"--port takes a number from 0 to 65535, not {args.port}.")
    if not 0 < args.rate < math.inf:
        raise BadInput(f"--rate takes a number above 0, not {args.rate:g}.")
    check_serving_options(args, with_mcp=args.mcp)
