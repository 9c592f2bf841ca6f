import queue
import time

import pytest

from showtell.agent.robots.protocol import RobotError
from showtell.agent.robots.worlds import world_from
from showtell.demos.recording import Pose
from showtell.lexicon.errors import BadInput
from showtell.task_memory.documents import parse_document

cv2 = pytest.importorskip("cv2")

import numpy as np  # noqa: E402

from showtell.agent.robots.markers import MarkerSource  # noqa: E402
from showtell.demos.vision.camera import Camera  # noqa: E402
from showtell.demos.vision.markers import dictionary  # noqa: E402

WORLD = world_from(parse_document("things: {tin: {kind: tin, marker: 7, extent: [0.06, 0.06, 0.1]}}"))
OVERHEAD = Camera((640, 480), (1000, 1000), (319.5, 239.5), pose=Pose((0.5, 0.0, 0.6), (1, 0, 0, 0)))


def picture():
    """A 4 cm marker half a metre from the camera, 5 cm to the right of the middle."""
    image = np.full((480, 640), 255, np.uint8)
    image[200:280, 380:460] = cv2.aruco.generateImageMarker(dictionary(), 7, 80)
    return cv2.cvtColor(image, cv2.COLOR_GRAY2BGR)


def test_a_thing_is_found_beneath_its_marker_until_the_camera_stops():
    pictures = [picture()]
    source = MarkerSource(WORLD, OVERHEAD, lambda: time.sleep(0.01) or pictures[0])
    (tin,) = source.things()
    assert (tin.id, tin.position) == ("tin", pytest.approx((0.55, 0.0, 0.05), abs=0.008))
    pictures[0] = None
    source._thread.join(60)
    with pytest.raises(RobotError, match="camera has stopped"):
        source.things()


def test_the_last_picture_of_a_camera_that_hangs_is_not_believed(monkeypatch):
    pictures = queue.SimpleQueue()
    pictures.put(picture())
    source = MarkerSource(WORLD, OVERHEAD, pictures.get)
    monkeypatch.setattr("showtell.agent.robots.markers.FROZEN_SECONDS", -1)
    with pytest.raises(RobotError, match="no picture"):
        source.things()
    pictures.put(None)
    source.close()


def test_a_camera_that_does_not_know_where_it_stands_is_refused():
    with pytest.raises(BadInput, match="where the camera stands"):
        MarkerSource(WORLD, Camera.guessed(640, 480), picture)
