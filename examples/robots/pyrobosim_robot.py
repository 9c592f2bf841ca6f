"""A robot of your own: pyrobosim's mobile manipulator, which knows of a thing only once it has seen it.

pip install pyrobosim
cd examples/robots && showtell chat --robot pyrobosim_robot:Pyrobosim
"""

import logging
import threading
import time
from concurrent.futures import ThreadPoolExecutor

from pyrobosim.core import WorldYamlLoader
from pyrobosim.utils.general import get_data_folder

from showtell import Gripper, Location, Outcome, Scene, Thing, standard

DONE, RUNNING = Outcome("done"), Outcome("running")
STOPPED = Outcome("failed", "I was stopped", retry=False)


class Pyrobosim:
    # The standard declarations bring their phrases, preconditions and effects, so the planner knows to drive first.
    primitives = (standard.GO, standard.PICK, standard.PUT_ON)

    def __init__(self, file=None, speed=1.0):
        for name in ("pyrobosim", "test_world", "robot"):
            logging.getLogger(name).disabled = True
        self.world = WorldYamlLoader().from_file(file or get_data_folder() / "test_world.yaml")
        self.base, self.speed = self.world.robots[0], speed
        self.base.partial_obs_objects = True
        # pyrobosim's actions block, so they run one at a time on a thread of their own.
        self._worker = ThreadPoolExecutor(1)
        self._halted = threading.Event()
        self._result = self._worker.submit(lambda: DONE)
        self._scene = self._look()

    def scene(self):
        return self._look() if self._result.done() else self._scene

    def start(self, action):
        self._halted = threading.Event()
        self._result = self._worker.submit(self._do, action, self._halted)

    def poll(self):
        if self._result.done():
            return self._result.result()
        return STOPPED if self._halted.is_set() else RUNNING

    def halt(self):
        self._halted.set()

    def close(self):
        self.halt()
        self._worker.shutdown()

    def _do(self, action, halted):
        if not all(id in self._scene.things for id in action.things):
            return Outcome("failed", "I can no longer see it")
        if action.name == "go":
            result = self._drive(self.world.get_entity_by_name(action.things[0].removeprefix("by ")), halted)
        else:
            result = self.base.pick_object(action.things[0]) if action.name == "pick" else self.base.place_object()
        if not result.is_success():
            return STOPPED if halted.is_set() else Outcome("failed", result.message or "it did not work")
        self.base.detect_objects()
        return DONE

    def _drive(self, goal, halted):
        with ThreadPoolExecutor(1) as driver:
            drive = driver.submit(self.base.navigate, goal=goal, realtime_factor=self.speed)
            # pyrobosim forgets a cancel that comes while it still plans its path, so keep asking.
            while not drive.done():
                if halted.is_set():
                    self.base.path_executor.cancel_execution = True
                time.sleep(0.005)
        return drive.result()

    def _look(self):
        """The robot must stand at a surface to use it, so each surface gets a place of its own beside it."""
        things = []
        for surface in self.world.object_spawns:
            if surface.is_open:
                kind, place, position = surface.parent.category, f"by {surface.name}", xyz(surface)
                room = surface.parent.parent.name
                things.append(Thing(place, room, place=True, position=position))
                things.append(Thing(surface.name, kind, fixed=True, location=Location("at", place), position=position))
        held, known = self.base.manipulated_object, {thing.id for thing in things}
        for one in sorted(self.base.get_known_objects(), key=lambda one: one.name):
            if one is held or one.parent.name in known:
                location = None if one is held else Location("on", one.parent.name)
                things.append(Thing(one.name, one.category, location=location, position=xyz(one)))
        here = f"by {getattr(self.base.location, 'name', '')}"
        self._scene = Scene(
            {thing.id: thing for thing in things},
            Gripper(holding=held.name if held else None),
            mobile=True,
            robot_at=here if here in known else None,
            complete=False,
        )
        return self._scene


def xyz(entity):
    return (float(entity.pose.x), float(entity.pose.y), float(entity.pose.z))
