"""`showtell replay`: saved conversations as regression tests, on a copy of the memory."""

from __future__ import annotations

import argparse
from contextlib import closing
from pathlib import Path

from showtell.agent.agent import Agent
from showtell.agent.cli.memory_options import add_memory_options, check_exists, memory_location
from showtell.agent.robots import choice
from showtell.agent.robots.own import own_robot
from showtell.agent.robots.protocol import Robot, SimulatedClock, WallClock
from showtell.agent.robots.simulator.sensors import Simulator
from showtell.agent.robots.worlds import load_world
from showtell.agent.session import Session
from showtell.agent.sharing import reading
from showtell.agent.sharing.conversation_file import SavedConversation, read_conversation
from showtell.agent.sharing.importing import planned
from showtell.agent.sharing.replaying import differences
from showtell.agent.sharing.titles import counted
from showtell.task_memory.domain import Domain
from showtell.task_memory.store import TaskMemory


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE", help="a conversation that /save wrote")
    parser.add_argument("--world", metavar="FILE", help="in place of the world that the conversation names")
    choice.add_domain_option(parser)
    parser.add_argument(
        "--robot", metavar="MODULE:CLASS", help="a robot of your own, which then moves (default: the simulator)"
    )
    add_memory_options(parser, "the memory to copy (default: yours, or none with --skills)")
    parser.add_argument(
        "--skills", type=Path, metavar="FILE", action="append", default=[], help="a skill file to import into the copy"
    )


def run(args: argparse.Namespace) -> int:
    if args.memory:
        check_exists(args.memory)
    saved = [(path, read_conversation(path)) for path in args.files]
    skill_files = [reading.read(path) for path in args.skills]
    failed = False
    for path, conversation in saved:
        robot, domain = _robot(args, conversation)
        with closing(_copy(args, skill_files)) as memory, Agent(robot, memory, domain=domain) as agent:
            differing = set()
            for turn, difference in differences(conversation, Session(agent)):
                differing.add(turn.number)
                print(f'{path}:{turn.number}: after "{turn.line}", {difference}')
        lines = counted(len(conversation.turns), "line")
        print(f"{path}: {len(differing)} of {lines} went another way." if differing else f"{path}: {lines}, as saved.")
        failed |= bool(differing)
    return int(failed)


def _robot(args: argparse.Namespace, conversation: SavedConversation) -> tuple[Robot, Domain | None]:
    world = load_world(args.world or conversation.world, args.domain)
    if args.robot:
        return own_robot(args.robot, world, WallClock()), world.domain
    return Simulator(world, SimulatedClock(), partial=conversation.partial), None


def _copy(args: argparse.Namespace, skill_files: list[reading.SkillFile]) -> TaskMemory:
    memory = TaskMemory() if skill_files and not args.memory else TaskMemory.copy_of(memory_location(args), args.name)
    for file in skill_files:
        memory.change(file.path.name, planned(file, list(memory.everything().values()), "replace").taken)
    return memory
