"""A scene from vision_msgs detections."""

import pytest

from showtell import Agent, RobotError, Session
from showtell.task_memory.primitives import Action
from showtell.task_memory.scene import Location
from tests.agent.robots.polling import do, until
from tests.agent.robots.ros.bench import show

CONFIG = """
detections: {topic: /detections, classes: {41: cup}}
primitives:
  pick: {action: /pick, type: lab/action/Pick, message: {x: "{thing.x}"}}
"""


def detection(class_id, position, size=(0.1, 0.1, 0.1), id="", score=0.9):
    origin = {"position": dict.fromkeys("xyz", 0.0), "orientation": {"x": 0.0, "y": 0.0, "z": 0.0, "w": 1.0}}
    pose = origin | {"position": dict(zip("xyz", position, strict=True))}
    results = [
        {"hypothesis": {"class_id": name, "score": how_sure}, "pose": {"pose": origin if size else pose}}
        for name, how_sure in (("ghost", 0.05), (class_id, score))
    ]
    box = {"center": pose if size else origin, "size": dict(zip("xyz", size or (0, 0, 0), strict=True))}
    return {"header": {"frame_id": ""}, "results": results, "bbox": box, "id": id}


def detect(bridge, *detections, frame="map"):
    bridge.publish("/detections", {"header": {"frame_id": frame}, "detections": detections})


def seen(robot):
    return {thing.kind: thing for thing in robot.scene().things.values() if not thing.place and thing.id != "me"}


def test_detections_are_things_that_rest_on_each_other_in_their_room(bridge, connect):
    robot = connect(CONFIG)
    table = detection("Dining_Table", (1, 5, 0.35), (1, 1, 0.7), id="t")
    others = detection("can", (0, 0, 1), size=None), detection("cat", (0, 0, 0), score=0.2)
    detect(bridge, table, detection("41", (1, 5, 0.75)), *others)
    until(lambda: seen(robot))
    things = seen(robot)
    assert things.keys() == {"dining table", "cup", "can"}
    assert (things["cup"].location, things["dining table"].location) == (
        Location("on", "t"),
        Location("at", "west_room"),
    )
    assert (things["can"].position, things["can"].extent) == ((0, 0, 1), None)
    detect(bridge)
    until(lambda: not seen(robot))
    detect(bridge, detection("41", (1.02, 5, 0.75)))
    until(lambda: seen(robot).keys() == {"cup"})
    assert seen(robot)["cup"].id == things["cup"].id


def test_the_agent_fetches_a_detected_thing_and_keeps_it_when_it_is_out_of_view(bridge, connect):
    robot, goals = connect(CONFIG), []
    bridge.actions["/pick"] = lambda goal: goals.append(goal) or {}
    detect(bridge, detection("41", (1.5, 5, 0.75), id="7"))
    until(lambda: seen(robot))
    with Agent(robot) as agent:
        assert Session(agent).line("pick up the cup").did == ["go(west_room)", "pick(7)"]
        detect(bridge, detection("can", (0, 0, 1)))
        until(lambda: "can" in seen(robot))
        assert (goals, robot.scene().gripper.holding, "cup" in seen(robot)) == ([{"x": 1.5}], "7", True)


def test_the_scene_topic_may_say_what_is_held_of_the_detected_things(bridge, connect):
    robot = connect(f"{CONFIG}scene_topic: /showtell/scene")
    detect(bridge, detection("41", (0, 0, 1), id="7"))
    until(lambda: seen(robot))
    show(bridge, holding="7", things={"lamp": {"kind": "lamp"}})
    until(lambda: robot.scene().gripper.holding == "7")
    detect(bridge, detection("can", (0, 0, 1)))
    until(lambda: seen(robot).keys() == {"cup", "lamp", "can"})


@pytest.mark.parametrize(
    ("wrong", "frame", "complaint"),
    [
        (detection("41", (0, 0, 1)), "camera_link", "in the frame 'camera_link', and I need 'map'"),
        (detection("56", (0, 0, 1)), "map", "the class '56', which needs a word"),
        (detection("41", (None, 0, 1)), "map", "cannot read the detections"),
        (detection("41", (1e9, 0, 1)), "map", "3 finite numbers"),
    ],
)
def test_detections_that_cannot_be_used_are_named_once_and_not_acted_on(bridge, connect, wrong, frame, complaint):
    robot = connect(CONFIG)
    detect(bridge, wrong | {"id": "7"}, frame=frame)
    with pytest.raises(RobotError, match=complaint):
        until(lambda: not robot.scene())
    assert not seen(robot)
    assert do(robot, Action("pick", ("7",))).status == "failed"
