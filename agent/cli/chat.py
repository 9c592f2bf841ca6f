"""`showtell chat`: the text console."""

from __future__ import annotations

import argparse
import json
import sys

from showtell.agent.cli import opening
from showtell.agent.cli.piped import piped_lines
from showtell.agent.cli.signals import ending_as_by_ctrl_c
from showtell.agent.session import Session


def configure(parser: argparse.ArgumentParser) -> None:
    opening.add_options(parser)


def run(args: argparse.Namespace) -> int:
    with ending_as_by_ctrl_c(), opening.open_session(args) as session:
        if args.json or not (sys.stdin.isatty() and sys.stdout.isatty()):
            _piped(session, as_json=args.json)
        else:
            from showtell.agent.cli.terminal import converse

            converse(session)
    return 0


def _piped(session: Session, *, as_json: bool) -> None:
    if not as_json:
        session.agent.listen(lambda entry: print(f"{entry.shown}\n", end="", flush=True))
    for text, halted in piped_lines(session):
        if as_json:
            print(json.dumps(session.line(text, halted=halted).as_json()), flush=True)
        elif text.strip():
            if text.lstrip().startswith("/"):
                print(f"> {text}")
            session.line(text, halted=halted)
