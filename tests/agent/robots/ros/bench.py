"""What the ROS tests share."""

import json
from pathlib import Path

from showtell.agent.robots import standard
from showtell.agent.robots.domains import load_domain
from showtell.task_memory.documents import parse_document
from showtell.task_memory.domain_files.reading import domain_from
from showtell.task_memory.primitives import Action

EXAMPLE = Path(__file__).parents[4] / "examples/robots/ros.yaml"
GO = Action("go", ("east_room",))
CUP = {"kind": "cup", "at": "hallway", "position": [0.5, 0.25, 0.8]}
DOMAIN = load_domain(EXAMPLE.with_name("ros_domain.yaml"))
SPIN = """
primitives:
  spin: {topic: /spin, type: std_msgs/msg/Bool, message: {data: true}, on_halt: {data: false}, seconds: 600}
"""


def domain(text):
    return domain_from(parse_document(text, "domain.yaml"), standard.DOMAIN)


SPINNING = domain("actions: {spin: {phrases: spin}}")


def show(bridge, **scene):
    bridge.publish("/showtell/scene", {"data": json.dumps(scene)})


def sent(bridge, op):
    return [message for message in bridge.received if message["op"] == op]


def published(bridge, topic="/spin"):
    return [message for name, message in bridge.published if name == topic]
