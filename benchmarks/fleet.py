"""Many robots on one private PostgreSQL server: python benchmarks/fleet.py [--robots N] [--kills N]

It times replies and how soon a change reaches all, and then kills clients and the server in the middle of lessons.
"""

import os
import random
import statistics
import sys
import tempfile
import threading
import time
from contextlib import closing
from dataclasses import replace
from itertools import count
from multiprocessing import get_context
from pathlib import Path

import psycopg
from console import lines, verb, world
from measuring import option_parser, session_in
from postgres import PrivateServer

from showtell import Session
from showtell.grammar.parser import Parser
from showtell.task_memory.skills import Skill
from showtell.task_memory.store import TaskMemory

FORK = get_context("fork")
PARSER = Parser()
SKILLS = 2000
CHANGES = 20


def robot(memory: object, name: str, scene: object = "blocks") -> Session:
    return session_in(scene, memory, name=name, _parser=PARSER)


def teach(session: Session, number: int) -> bool:
    """Whether the robot says that it has learned."""
    said = session.line(f"to {verb(number)} something, put it in the bin and turn on the lamp").said
    return any("Now I know" in line for line in said)


def fill(location: object) -> None:
    with robot(location, "first").agent as agent:
        assert teach(Session(agent), 0)
        memory = agent.internals.memory
        (skill,) = memory.all(Skill)
        memory.change("many", [replace(skill, task=replace(skill.task, verb=verb(n))) for n in range(1, SKILLS)])


def serve_others(url: str, robots: int, pipe) -> None:
    """Each is served on a thread, and idle. For each verb that comes, it sends the time by which all had it."""
    sessions = [robot(url, f"robot-{number}") for number in range(robots)]
    for session in sessions:
        threading.Thread(target=session.serve, daemon=True).start()
    pipe.send(None)
    while word := pipe.recv():
        while not all(session.agent.internals.runtime.methods.is_taught(word) for session in sessions):
            time.sleep(0.005)
        pipe.send(time.monotonic())


def sharing(server: PrivateServer, folder: Path, robots: int) -> None:
    url, (ours, theirs) = server.emptied(), FORK.Pipe()
    others = get_context("spawn").Process(target=serve_others, args=(url, robots - 1, theirs), daemon=True)
    for location in (url, folder / "memory.db"):
        fill(location)
    others.start()
    ours.recv()
    (folder / "world.yaml").write_text(world(200))
    sessions = [robot(location, "timed", folder / "world.yaml") for location in (url, folder / "memory.db")]
    clocks = {"real time": time.perf_counter, "CPU time": time.process_time}
    times = {(session, clock): [] for session in sessions for clock in clocks}
    for number, line in enumerate(said := lines(20) * 4):
        for session in sessions[:: 1 if number % 2 else -1]:
            started = {clock: now() for clock, now in clocks.items()}
            session.line(line)
            for clock, now in clocks.items():
                times[session, clock].append(1000 * (now() - started[clock]))
    print(f"{robots} robots, {SKILLS:,} skills, 200 things: {len(said)} replies on PostgreSQL and on SQLite")
    for clock in clocks:
        for average in (statistics.median, statistics.mean):
            served, filed = (average(times[session, clock]) for session in sessions)
            print(f"  {average.__name__} {clock}: {served:.2f} and {filed:.2f} ms")
    delays = []
    for number in range(SKILLS, SKILLS + CHANGES):
        ours.send(verb(number))
        started = time.monotonic()
        assert teach(sessions[0], number)
        delays.append(ours.recv() - started)
    print(f"  from a lesson's line to all having it: {statistics.median(delays):.2f} s, at most {max(delays):.2f} s")
    others.kill()
    for session in sessions:
        session.agent.close()


def keep_teaching(url: str, first: int, pipe) -> None:
    session = robot(url, f"robot-{first}")
    for number in count(first):
        while not teach(session, number):
            session.line("never mind")
            time.sleep(0.05)
        pipe.send(number)


def kills(server: PrivateServer, clients: int) -> bool:
    """In each round two robots teach until they are killed. In every fifth, the server is killed under them first."""
    url, chance, acknowledged, servers = server.emptied(), random.Random(0), [], 0
    for turn in range(clients // 2):
        pipes = [FORK.Pipe(duplex=False) for _ in range(2)]
        first = max(acknowledged, default=0) + 2
        children = [FORK.Process(target=keep_teaching, args=(url, first + 50 * n, pipes[n][1])) for n in range(2)]
        for child in children:
            child.start()
        acknowledged += [pipe.recv() for pipe, _ in pipes]
        time.sleep(chance.uniform(0, 0.05))
        if turn % 5 == 0:
            server.kill()
            servers += 1
            time.sleep(0.1)
        for child, (pipe, _) in zip(children, pipes, strict=True):
            child.kill()
            child.join()
            while pipe.poll():
                acknowledged.append(pipe.recv())
        if turn % 5 == 0:
            server.start()
    with closing(TaskMemory(url)) as memory, psycopg.connect(url) as db:
        lost = set(map(verb, acknowledged)) - {skill.task.verb for skill in memory.all(Skill)}
        halves = db.execute("SELECT id FROM showtell.changes EXCEPT SELECT change FROM showtell.versions").fetchall()
    print(f"{clients} kills of clients and {servers} of the server")
    print(f"  {len(set(map(verb, acknowledged)))} lessons acknowledged, {len(lost)} lost, {len(halves)} stored by half")
    return not (lost or halves)


def main() -> int:
    parser = option_parser(__doc__)
    parser.add_argument("--robots", type=int, default=50)
    parser.add_argument("--kills", type=int, default=200, help="of clients; the server gets a tenth as many")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder, closing(PrivateServer()) as server:
        os.environ["XDG_DATA_HOME"] = folder  # For the robots' logs.
        sound = kills(server, args.kills)
        sharing(server, Path(folder), args.robots)
    return int(not sound)


if __name__ == "__main__":
    sys.exit(main())
