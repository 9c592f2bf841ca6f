"""A Franka to practise on: franky-sim on 127.0.0.1, with the blocks and bins of a world file in MuJoCo.

    python examples/robots/franka_sim.py [WORLD]

It runs until its input ends, and answers each line of input with the blocks' true positions, as JSON. A line may be
`put ID X Y Z` to move a block, or `push FX FY FZ` to lean on the hand with that force. Needs `pip install franky-sim`.
"""

import json
import queue
import socket
import subprocess
import sys
import threading
import xml.etree.ElementTree as ET
from dataclasses import replace

from showtell import RobotError, load_world

ADDRESS = "127.0.0.1"
READY_POSE = (0.0, -0.2, 0.0, -2.4, 0.0, 2.2, 0.785)
WALL = 0.004


class LoopbackSocket(socket.socket):
    """franky-sim would bind its state stream to every interface."""

    def bind(self, address):
        super().bind((ADDRESS, address[1]))


def words(numbers):
    return " ".join(map(str, numbers))


def furnish(body, things):
    """MuJoCo's ground is the table top. Containers are four walls, and what can be moved is a box."""
    for thing in things:
        (x, y, z), (half_x, half_y, half_z) = thing.position, (side / 2 for side in thing.extent)
        if thing.container:
            for way in (-1, 1):
                for centre, size in (
                    ((x + way * half_x, y, z), (WALL, half_y, half_z)),
                    ((x, y + way * half_y, z), (half_x, WALL, half_z)),
                ):
                    ET.SubElement(body, "geom", type="box", pos=words(centre), size=words(size))
        elif thing.movable:
            block = ET.SubElement(body, "body", name=thing.id, pos=words(thing.position))
            ET.SubElement(block, "freejoint", name=thing.id)
            ET.SubElement(block, "geom", type="box", size=words((half_x, half_y, half_z)), mass=str(thing.weight))


def serve(world):
    socket.socket = LoopbackSocket
    from franky_sim import SimulationServer
    from franky_sim.mujoco_simulator import MujocoSimulator

    things = list(load_world(world).scene.things.values())
    lines = queue.SimpleQueue()
    threading.Thread(target=lambda: [*map(lines.put, sys.stdin), lines.put(None)], daemon=True).start()
    with MujocoSimulator() as sim:
        sim.add_robot(initial_q=READY_POSE, initial_hand_width=0.08)
        furnish(sim.worldbody, things)
        with SimulationServer(sim, hostname_candidates=[ADDRESS]) as server:
            print(f"A simulated Franka is listening on {ADDRESS}.", flush=True)
            while True:
                server.run_once()
                if lines.empty():
                    continue
                if (line := lines.get()) is None:
                    return
                match line.split():
                    case ["put", id, *position]:
                        sim.data.joint(id).qpos[:] = [*map(float, position), 1, 0, 0, 0]
                        sim.data.joint(id).qvel[:] = 0
                    case ["push", *force]:
                        sim.data.body("robot0_fr3_link7").xfrc_applied[:3] = list(map(float, force))
                positions = {one.id: sim.data.joint(one.id).qpos[:3].tolist() for one in things if one.movable}
                print(json.dumps(positions), flush=True)


class SimulatedFranka:
    """Runs this file as a process of its own. It is also a source of scenes: a perfect detector of the blocks."""

    def __init__(self, world="sorting"):
        self._things = load_world(world).scene.things
        self._lock = threading.Lock()
        self.process = subprocess.Popen(
            [sys.executable, __file__, str(world)], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
        )
        if not self.process.stdout.readline():
            raise RuntimeError("franky-sim did not start. Is it installed, and are ports 1337 and 1338 free?")

    def ask(self, line=""):
        with self._lock:
            if self.process.poll() is not None:
                raise RobotError("franky-sim has ended")
            print(line, file=self.process.stdin, flush=True)
            return json.loads(self.process.stdout.readline())

    def things(self):
        seen = {id: position for id, position in self.ask().items() if position[0] > 0}  # It looks forwards.
        return [replace(self._things[id], position=tuple(position), location=None) for id, position in seen.items()]

    def end(self):
        with self._lock:
            if self.process.poll() is None:
                self.process.kill()
                self.process.communicate()


if __name__ == "__main__":
    serve(sys.argv[1] if sys.argv[1:] else "sorting")
