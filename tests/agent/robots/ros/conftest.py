import math
from dataclasses import replace

import pytest

from showtell.agent.robots.ros import Rosbridge, RosConfig, RosRobot
from showtell.agent.robots.ros.config import config_from
from showtell.agent.robots.worlds import load_world
from showtell.task_memory.documents import parse_document
from tests.agent.robots.polling import until


@pytest.fixture
def bridge():
    pytest.importorskip("roslibpy")
    pytest.importorskip("websockets")
    from examples.robots.rosbridge_sim import Bridge

    bridge = Bridge(speed=10)
    yield bridge
    bridge.end()


@pytest.fixture
def connect(bridge):
    """Gives a robot from the text of its file. No time limit runs out unless the test sets one."""
    made = []

    def connect(text="", domain=None, patience=30, timeout=60):
        config = config_from(parse_document(text), domain) if text else RosConfig()
        made.append(link := Rosbridge(bridge.address, timeout=timeout))
        config = replace(config, patience=patience, silence=math.inf)
        robot = made[-1] = RosRobot(link, config=config, world=load_world("patrol"))
        until(lambda: robot.scene().robot_at == "hallway")
        return robot

    yield connect
    bridge.trouble = None
    for robot in made:
        robot.close()
