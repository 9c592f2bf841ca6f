"""The options that every way in shares, and the agent that they describe."""

from __future__ import annotations

import argparse
import gc
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from showtell.agent.agent import Agent
from showtell.agent.cli.memory_options import add_memory_options, memory_location
from showtell.agent.cli.parser_options import add_parser_options, open_parser
from showtell.agent.cli.signals import stopping_before_suspension
from showtell.agent.dialogue.selection.weights import read_weights, shipped_weights
from showtell.agent.robots import choice
from showtell.agent.robots.protocol import Clock, SimulatedClock, WallClock
from showtell.agent.session import Session
from showtell.lexicon.errors import BadInput, ShowtellError

_COLLECTION_THRESHOLDS = (2000, 5, 100)
"""In a conversation, searches for garbage are kept too small to hold up a reply, and leave out what the start made."""


def add_options(parser: argparse.ArgumentParser) -> None:
    choice.add_options(parser)
    add_memory_options(parser)
    add_parser_options(parser, tagging=False)
    parser.add_argument("--weights", type=Path, metavar="FILE", help="choose readings by weights from `showtell refit`")
    parser.add_argument("--log", type=Path, metavar="FILE", help="add this run to a study log, as JSON Lines")
    parser.add_argument("--participant", default="", metavar="MARK", help="with --log, who this run is with")
    parser.add_argument("--json", action="store_true", help="one line of JSON for each line of input")


@contextmanager
def open_session(args: argparse.Namespace) -> Iterator[Session]:
    """However the block ends, the robot is halted and closed. It fails if an unfinished task leaves something on."""
    with ExitStack() as stack:
        if args.participant and not args.log:
            raise BadInput("--participant needs --log.")
        weights = read_weights(args.weights) if args.weights else shipped_weights()
        parser = log = None
        if args.log:
            from showtell.agent.study.log import StudyLog

            log = stack.enter_context(closing(StudyLog(args.log, args.participant)))
        if args.parser == "openccg":
            parser = stack.enter_context(open_parser(args))
        clock: Clock = SimulatedClock() if choice.is_simulated(args) else WallClock()
        robot = choice.open_robot(args, clock)
        try:
            domain = None if choice.is_simulated(args) else choice.own_domain(args)
            agent = Agent(robot, memory_location(args), name=args.name, clock=clock, domain=domain, _parser=parser)
        except BaseException:
            getattr(robot, "close", lambda: None)()
            raise
        stack.enter_context(agent)
        stack.enter_context(stopping_before_suspension(agent))
        session = Session(agent, args.world)
        agent.internals.dialogue.selector.weights = weights
        if log:
            log.follow(session)
        gc.freeze()
        gc.set_threshold(*_COLLECTION_THRESHOLDS)
        try:
            yield session
        except BaseException:
            if warning := _unfinished(agent):
                print(f"showtell: {warning}", file=sys.stderr)
            raise
        if warning := _unfinished(agent):
            raise ShowtellError(warning)


def _unfinished(agent: Agent) -> str:
    agent.internals.brake()
    if lost := agent.internals.lesson_lost():
        print(f"showtell: {lost}", file=sys.stderr)
    left_on = agent.internals.left_on()
    return left_on and f"Not all was finished. {left_on}"
