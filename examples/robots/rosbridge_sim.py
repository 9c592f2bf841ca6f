"""A rosbridge to practise on, on 127.0.0.1, with a make-believe Nav2 behind it that drives in straight lines.

    python examples/robots/rosbridge_sim.py [PORT]

It is not ROS. It behaves as rosbridge does with its default flags, and as Nav2's action server does, awkward parts
included. Needs `pip install websockets`.
"""

import base64
import json
import math
import queue
import sys
import threading
import time
import uuid
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, field

from websockets.exceptions import ConnectionClosed
from websockets.sync.server import serve

EXECUTING, SUCCEEDED, CANCELED, ABORTED = 2, 4, 5, 6
STEP_SECONDS = 0.02
NAVIGATE = "/navigate_to_pose"
VECTOR = {"x": 0.0, "y": 0.0, "z": 0.0}
TYPES = {
    "std_msgs/msg/Empty": {},
    "std_msgs/msg/Bool": {"data": False},
    "std_msgs/msg/Int32": {"data": 0},
    "std_msgs/msg/Float64": {"data": 0.0},
    "std_msgs/msg/String": {"data": ""},
    "geometry_msgs/msg/Twist": {"linear": VECTOR, "angular": VECTOR},
}


@dataclass
class Goal:
    action: str
    client: object
    id: dict = field(default_factory=lambda: {"uuid": base64.b64encode(uuid.uuid4().bytes).decode()})
    status: int = EXECUTING
    ending: int | None = None


class Bridge:
    """`services` and `actions` map further names to functions from a request to its answer.

    `version` is rosbridge's. "2.1" reads nothing more from a connection while that one's goal or service call is under
    way, and takes a cancel from any. "2.7" goes on reading, and takes a cancel only from the goal's own connection.
    "1.3" is like "2.1", but is slow to take up a goal, and gives a status only wrapped up in some results.

    `trouble` is the action server's: "abort", "inactive" (it rejects goals), "dead", or "deaf" (to cancels).
    While `reachable` is false, no client can connect.
    """

    def __init__(self, port=0, speed=1.0, version="2.1"):
        self.speed, self.version, self.trouble, self.reachable = speed, version, None, True
        self.services, self.actions, self.received, self.published = {}, {}, [], []
        self.topic_types = {"/amcl_pose": "geometry_msgs/msg/PoseWithCovarianceStamped"}
        self.goals, self._history, self._clients, self._latched = {}, [], {}, {}
        self._lock, self._ended = threading.RLock(), threading.Event()
        self._server = serve(self._talk, "127.0.0.1", port, process_request=self._admit)
        self.address = f"127.0.0.1:{self._server.socket.getsockname()[1]}"
        self.move_to(0.0, 0.0)
        threading.Thread(target=self._server.serve_forever, daemon=True).start()

    def publish(self, topic, message, latched=True):
        with self._lock:
            if latched:
                self._latched[topic] = message
            for client, topics in list(self._clients.items()):
                if topic in topics:
                    send(client, op="publish", topic=topic, msg=message)

    def move_to(self, x, y, heading=0.0):
        self.position, self.heading = (x, y), heading
        self.publish("/amcl_pose", {"header": {"frame_id": "map"}, "pose": {"pose": self._pose(), "covariance": []}})

    def take_over(self, x, y):
        """An operator's goal, as from RViz."""
        goal = {"id": "operator", "action": NAVIGATE, "action_type": "nav2_msgs/action/NavigateToPose"}
        goal["args"] = {"pose": {"pose": {"position": {"x": x, "y": y}, "orientation": {"z": 0.0, "w": 1.0}}}}
        threading.Thread(target=self._pursue, args=(None, goal), daemon=True).start()

    def drop_clients(self):
        for client in list(self._clients):
            client.close()

    def end(self):
        self._ended.set()
        self.reachable = False
        self.drop_clients()
        self._server.shutdown()

    def _pose(self):
        (x, y), half = self.position, self.heading / 2
        turn = {"x": 0.0, "y": 0.0, "z": math.sin(half), "w": math.cos(half)}
        return {"position": {"x": x, "y": y, "z": 0.0}, "orientation": turn}

    def _admit(self, client, request):
        return None if self.reachable else client.respond(503, "")

    def _talk(self, client):
        self._clients[client], waiting = set(), queue.SimpleQueue()

        def work():
            while (message := waiting.get()) and client in self._clients:
                if self.version == "2.7" and message["op"] in ("send_action_goal", "call_service"):
                    threading.Thread(target=self._handle, args=(client, message), daemon=True).start()
                else:
                    self._handle(client, message)

        threading.Thread(target=work, daemon=True).start()
        with suppress(ConnectionClosed):
            for text in client:
                self.received.append(message := json.loads(text))
                waiting.put(message)
        del self._clients[client]
        waiting.put(None)

    def _handle(self, client, message):
        match message:
            case {"op": "subscribe", "topic": topic, "type": type} if self.topic_types.get(topic, type) == type:
                with self._lock:
                    self._clients.get(client, set()).add(topic)
                    if topic in self._latched:
                        send(client, op="publish", topic=topic, msg=self._latched[topic])
            case {"op": "advertise", "topic": topic, "type": type} if type in TYPES:
                self.topic_types.setdefault(topic, type)
            case {"op": "publish", "topic": topic, "msg": fields}:
                with suppress(KeyError, TypeError):  # rosbridge tells only its own log.
                    self.publish(topic, populated(TYPES[self.topic_types[topic]], fields), latched=False)
                    self.published.append((topic, fields))
            case {"op": "call_service", "id": id, "service": name, "args": request}:
                answer = self._answer(name, request)
                values = f"Service {name} does not exist" if answer is None else answer
                send(client, op="service_response", id=id, service=name, values=values, result=answer is not None)
            case {"op": "send_action_goal"}:
                self._pursue(client, message)
            case {"op": "cancel_action_goal", "id": id} if goal := self.goals.get(id):
                if goal.client is client or self.version != "2.7":
                    self._cancel(goal)

    def _answer(self, service, request):
        if service == "/rosapi/topic_type":
            return {"type": self.topic_types.get(request["topic"], "")}
        if service.endswith("/_action/cancel_goal"):
            wanted = request.get("goal_info", {}).get("goal_id")
            for goal in list(self.goals.values()):
                if wanted in (None, goal.id):  # No id means every goal.
                    self._cancel(goal)
            return {"return_code": 0}
        return self.services[service](request) if service in self.services else None

    def _cancel(self, goal):
        if self.trouble not in ("deaf", "dead"):
            goal.ending = CANCELED

    def _pursue(self, client, message):
        action = message["action"]
        about = {"id": message["id"], "action": action}
        if self.trouble in ("inactive", "dead") or action not in (NAVIGATE, *self.actions):
            self._ended.wait()  # rosbridge waits for a result that never comes.
            return
        time.sleep(0.1 if self.version == "1.3" else 0)
        for other in list(self.goals.values()):
            if other.action == action:
                other.ending = ABORTED  # Pre-empted.
        self.goals[message["id"]] = goal = Goal(action, client)
        self._history.append(goal)
        self._publish_status(action)
        if action == NAVIGATE:
            goal.status, values = self._drive(goal, about, message["args"]["pose"]["pose"])
        else:
            goal.status, values = SUCCEEDED, self.actions[action](message["args"])
        del self.goals[message["id"]]
        self._publish_status(action)
        told = {"status": goal.status, "values": values}
        if self.version == "1.3":
            told = {"values": values if action == NAVIGATE else {"status": goal.status, "result": values}}
        send(client, op="action_result", **about, **told, result=True)

    def _publish_status(self, action):
        with self._lock:
            goals = [goal for goal in self._history if goal.action == action]
            listed = [{"goal_info": {"goal_id": goal.id}, "status": goal.status} for goal in goals]
            self.publish(f"{action}/_action/status", {"status_list": listed})

    def _drive(self, goal, about, pose):
        target, turn = pose["position"], pose["orientation"]
        while not (self._ended.wait(STEP_SECONDS) or goal.ending):
            if self.trouble == "abort":
                return ABORTED, {"error_code": 208, "error_msg": "no valid path"}
            if self.trouble == "dead":
                continue
            (x, y), left = self.position, math.dist(self.position, (target["x"], target["y"]))
            if left < 0.01:
                self.move_to(x, y, 2 * math.atan2(turn["z"], turn["w"]))
                return SUCCEEDED, {"error_code": 0, "error_msg": ""}
            share = min(self.speed * STEP_SECONDS / left, 1.0)
            self.move_to(x + share * (target["x"] - x), y + share * (target["y"] - y), self.heading)
            feedback = {"current_pose": {"pose": self._pose()}, "distance_remaining": left}
            send(goal.client, op="action_feedback", **about, values=feedback)
        return goal.ending or ABORTED, {"error_code": 0, "error_msg": ""}


def populated(default, given):
    """Raises `KeyError` for an unknown field, and `TypeError` for a value that does not fit its field."""
    if isinstance(default, dict) and isinstance(given, dict):
        return deepcopy(default) | {key: populated(default[key], one) for key, one in given.items()}
    if type(default) is float and type(given) is int:
        return float(given)
    if type(default) is not type(given) or (type(given) is int and not -(2**31) <= given < 2**31):
        raise TypeError
    return given


def send(client, **message):
    if client:
        with suppress(ConnectionClosed):
            client.send(json.dumps(message))


if __name__ == "__main__":
    bridge = Bridge(int(sys.argv[1]) if sys.argv[1:] else 9090)
    print(f"Listening on {bridge.address}. Type X Y to push the robot there, and Ctrl-D to end.")
    for line in sys.stdin:
        with suppress(TypeError, ValueError):
            bridge.move_to(*map(float, line.split()))
    bridge.end()
