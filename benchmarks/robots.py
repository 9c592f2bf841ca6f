"""How soon "stop" halts a robot, how exactly the simulated Franka places a block, and how fast a world loads.

python benchmarks/robots.py [stop] [franka] [worlds]
"""

import math
import os
import random
import statistics
import subprocess
import sys
import tempfile
import threading
import time
from pathlib import Path

from measuring import option_parser, spread

from showtell import Action, Agent, Session, SimulatedClock, Simulator, load_world
from showtell.robots import connect_franka

STOPS = 300
PLACINGS = 20
TYPIST = f"""
import random, time
for _ in range({STOPS}):
    time.sleep(random.uniform(0.03, 0.07))
    print(time.monotonic(), "stop", flush=True)
"""
LONG_SENTENCE = ", and then ".join(["put the red block that is next to the plate on the table in the box"] * 6)


def world_of(count, tower=0):
    rows = ["things:", "  table: {kind: table, fixed: true}", "  base: {kind: plate, on: table}"]
    rows += [f"  t{n}: {{kind: cube, on: {f't{n - 1}' if n else 'base'}}}" for n in range(tower)]
    rows += [f"  b{n}: {{kind: block, color: red, weight: 0.1, on: table}}" for n in range(count - tower - 2)]
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "world.yaml")
        path.write_text("\n".join(rows))
        started = time.process_time()
        return load_world(path), time.process_time() - started


class Timed(Simulator):
    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.halted_at = {}

    def halt(self):
        self.halted_at[threading.get_ident()] = time.monotonic()
        super().halt()


def parse(agent):
    agent.internals.understand(LONG_SENTENCE)


def plan(agent):
    agent.hear("pick up the plate")
    agent.tick()
    agent.hear("never mind")


def stop_delays(work):
    """Another process types the line, so the wait for Python's interpreter lock counts too."""
    robot = Timed(world_of(200, tower=8)[0], SimulatedClock())
    delays, over = [], threading.Event()
    with Agent(robot) as agent:
        session = Session(agent)

        def keep_busy():
            while work and not over.is_set():
                session.call(lambda: work(agent)).result(timeout=60)

        serving, feeding = threading.Thread(target=session.serve), threading.Thread(target=keep_busy)
        serving.start()
        feeding.start()
        started, cpu = time.monotonic(), time.process_time()
        with subprocess.Popen([sys.executable, "-c", TYPIST], stdout=subprocess.PIPE, text=True) as typist:
            for line in typist.stdout:
                typed, word = line.split()
                session.post(word)
                delays.append(1000 * (robot.halted_at.pop(threading.get_ident()) - float(typed)))
        busy = (time.process_time() - cpu) / (time.monotonic() - started)
        alive = serving.is_alive() and (feeding.is_alive() or not work)
        over.set()
        feeding.join()
        session.close()
        serving.join()
    if not alive:
        sys.exit("The agent or its work ended early, so the figures would mean nothing.")
    return delays, busy


def stop():
    for name, work in (("idle", None), ("parser busy", parse), ("planner busy", plan)):
        delays, busy = stop_delays(work)
        print(f"stop to halt, {name} ({busy:.0%} of a core): {spread(delays)}, worst {max(delays):.1f} ms")


def franka():
    """The arm is told where the block is, and is judged by where MuJoCo has the block once it has been let go."""
    try:
        import franky  # noqa: F401
        import franky_sim  # noqa: F401
    except ImportError:
        print("franka: skipped, as it needs franky-control and franky-sim")
        return
    sys.path.insert(0, str(Path(__file__).parents[1] / "examples/robots"))
    from franka_sim import ADDRESS, SimulatedFranka

    sim, chance, misses = SimulatedFranka("sorting"), random.Random(1), []
    try:
        workspace = ((0.2, 0.7), (-0.5, 0.5), (0.0, 0.4))
        robot = connect_franka(ADDRESS, workspace=workspace, world=load_world("sorting"), detector=sim, realtime=False)
        for _ in range(PLACINGS):
            target = (chance.uniform(0.35, 0.58), chance.uniform(-0.08, 0.08), 0.02)
            for action in (Action("pick", ("red_block",)), Action("put", ("red_block", "table"), "on", target)):
                robot.start(action)
                while robot.poll().status == "running":
                    time.sleep(0.02)
            misses.append(math.dist(sim.ask()["red_block"], target) if robot.poll().status == "done" else math.inf)
            time.sleep(1.1)  # The detector is believed again.
        robot.close()
    finally:
        sim.end()
    print(
        f"franka: {sum(miss <= 0.005 for miss in misses)} of {PLACINGS} within 5 mm;"
        f" median {statistics.median(misses) * 1000:.1f} mm, worst {max(misses) * 1000:.1f} mm"
    )


def worlds():
    for count in (200, 2000, 10_000):
        print(f"loading a world of {count:,} things: {min(world_of(count)[1] for _ in range(3)) * 1000:.0f} ms of CPU")


if __name__ == "__main__":
    parts = {"stop": stop, "franka": franka, "worlds": worlds}
    chosen = option_parser(__doc__, parts).parse_args().parts
    print(f"load average {os.getloadavg()[0]:.1f} on {os.cpu_count()} cores")
    for part in chosen:
        parts[part]()
