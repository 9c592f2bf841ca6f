"""Printed markers, their poses, and calibration, on rendered pictures."""

import math
import re
from dataclasses import replace
from xml.etree import ElementTree

import cv2
import numpy as np
import pytest

from showtell.agent.cli.main import main
from showtell.demos.recording import Pose, Sample
from showtell.demos.vision.calibration import calibrate_lens, located
from showtell.demos.vision.camera import Camera
from showtell.demos.vision.footage import VideoFrame
from showtell.demos.vision.markers import MarkerFinder, dictionary, thing_pose
from showtell.demos.vision.printing import board_page, marker_pages
from showtell.demos.vision.rendering import camera_above, film, paste, projected
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory.rotations import heading
from showtell.task_memory.scene import Scene
from tests.demos.stage import thing

CAMERA = camera_above()
CUBE = thing("cube", 0.5, 0.1, (0.06, 0.06, 0.06), turn=0.6, marker=5)
PIXELS_A_MM = 4


def printed(page):
    """The black squares of a page, as a printer would put them on paper."""
    paper = np.full((279 * PIXELS_A_MM, 210 * PIXELS_A_MM), 255, np.uint8)
    for shape in ElementTree.fromstring(page):
        squares = []
        if "transform" in shape.attrib:
            x, y, side = map(float, re.findall(r"[\d.]+", shape.get("transform")))
            squares = [
                (x + int(a) * side, y + int(b) * side, side) for a, b in re.findall(r"M(\d+) (\d+)", shape.get("d"))
            ]
        elif shape.tag.endswith("rect") and "fill" not in shape.attrib:
            squares = [tuple(float(shape.get(key)) for key in ("x", "y", "width"))]
        for x, y, side in squares:
            left, top, right, bottom = (round(value * PIXELS_A_MM) for value in (x, y, x + side, y + side))
            paper[top:bottom, left:right] = 0
    return paper


def picture(cube=CUBE):
    return next(
        film(Scene.of(cube), (Sample(0, things={"cube": Pose(cube.position, cube.orientation)}),), CAMERA, 0.04)
    )


def board_seen(camera, at=(0.42, 0.0, 0.0)):
    """The printed page lying flat. The board's middle is 105 mm from its left edge and 134 mm from its top."""
    corners = np.array([(0.134, 0.105, 0), (0.134, -0.105, 0), (-0.145, -0.105, 0), (-0.145, 0.105, 0)]) + at
    image = np.full(camera.size[::-1], 200, np.uint8)
    paste(image, cv2.GaussianBlur(printed(board_page()), (0, 0), 1.2), projected(camera, corners))
    return image


def views():
    return [
        board_seen(camera_above(height=0.5, tilt=tilt), (0.42, y, 0))
        for tilt in (-0.5, 0.1, 0.5)
        for y in (-0.1, 0, 0.1)
    ]


def test_printed_markers_are_the_right_ones_and_the_right_size():
    first, second = marker_pages(list(range(3, 18)), 0.04)
    corners, ids, _ = cv2.aruco.ArucoDetector(dictionary()).detectMarkers(printed(first))
    assert sorted(ids.ravel()) == list(range(3, 15)) and "marker 17" in second
    assert np.ptp(corners[0].reshape(4, 2), axis=0) / PIXELS_A_MM == pytest.approx((40, 40), abs=0.5)


@pytest.mark.parametrize(("ids", "size", "family"), [([100], 0.04, "4X4_100"), ([1], 4, "4X4_100"), ([1], 0.04, "QR")])
def test_markers_that_cannot_be_printed_are_refused(ids, size, family):
    with pytest.raises(BadInput):
        marker_pages(ids, size, family)


def test_a_marker_gives_its_things_centre_and_heading():
    pose = thing_pose(CUBE, MarkerFinder(CAMERA).find(picture()[0])[5])
    assert math.dist(pose.position, CUBE.position) < 0.03
    assert heading(pose.orientation) == pytest.approx(0.6, abs=0.05)


def test_depth_corrects_a_marker_of_the_wrong_size():
    image, depth = picture()
    grey = cv2.cvtColor(image, cv2.COLOR_BGR2GRAY)

    def error(depth):
        marker = MarkerFinder(CAMERA, 0.05).follow(VideoFrame(0, image, depth), grey)[5]
        return math.dist(thing_pose(CUBE, CAMERA.in_robot_frame(marker.pose)).position, CUBE.position)

    assert error(depth) < 0.005 and error(None) > 0.1


def test_a_blurred_marker_is_followed_for_a_while():
    finder, found = MarkerFinder(CAMERA), []
    for frame in range(25):
        image, _ = picture(replace(CUBE, position=(0.5, 0.1 - frame * 0.003, 0.03)))
        grey = cv2.blur(cv2.cvtColor(image, cv2.COLOR_BGR2GRAY), (min(1 + 4 * frame, 17), 1))
        found.append(finder.follow(VideoFrame(frame / 30, image), grey).get(5))
    assert found[0].detected and not found[12].detected and found[-1] is None
    assert CAMERA.in_robot_frame(found[12].pose).position[1] == pytest.approx(0.1 - 12 * 0.003, abs=0.01)


def test_calibration_finds_the_lens_and_where_the_camera_stands():
    lens = calibrate_lens(views())
    assert lens.camera.focal == pytest.approx(CAMERA.focal, rel=0.03)
    near = camera_above(height=0.6)
    camera = located(lens.camera, board_seen(near), (0.42, 0, 0))
    assert math.dist(camera.pose.position, near.pose.position) < 0.02


def test_a_board_that_is_never_tilted_or_never_seen_is_refused():
    with pytest.raises(ShowtellError, match="Tilt it"):
        calibrate_lens([board_seen(camera_above(height=0.5))] * 8)
    with pytest.raises(ShowtellError, match="clear in 0 pictures"):
        calibrate_lens([picture()[0]])


def test_the_commands_write_a_board_and_a_camera(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = [f"{number}.png" for number in range(9)]
    for name, image in zip(names, views(), strict=True):
        cv2.imwrite(name, image)
    assert main(["markers", "--board"]) == 0 and (tmp_path / "board.svg").read_text() == board_page()
    assert main(["calibrate", *names]) == 0 and Camera.load("camera.json").pose is None
    assert main(["calibrate", "--table", names[4], "--board-at", "0.42", "0", "0"]) == 0
    assert Camera.load("camera.json").pose.position[2] == pytest.approx(0.5, abs=0.02)
    assert main(["calibrate", *names, "-o", names[0]]) == main(["markers", "--board", "--marker-size", "0,05"]) == 2
    assert main(["calibrate", "missing.png"]) == main(["markers", "-o", "markers.pdf"]) == 2


LENS = '"size": [640, 480], "focal": [500, 500], "centre": [320, 240]'


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "not JSON"),
        ("{}", 'needs a value for "size"'),
        pytest.param("[" * 100_000, "nested too deeply", id="deep"),
        (LENS.replace("500", "0"), '"focal" must be from 16'),
        (LENS.replace("640", "0.5"), "but I found 0.5"),
        (LENS.replace("640", "NaN"), "but I found nothing"),
        (LENS.replace("320", "9000"), "outside the picture"),
        (LENS.replace("centre", "center"), 'Did you mean "centre"'),
        (LENS + ', "distorsion": [0.1, 0, 0, 0]', 'Did you mean "distortion"'),
        (LENS + ', "orientation": [0, 0, 0, 1]', 'needs "position"'),
        (LENS + ', "position": [0, 0, 1], "orientation": [0, 0, 0, 0]', "no rotation"),
        (LENS + ', "position": [0, 0, 950], "orientation": [0, 0, 0, 1]', "100 metres"),
    ],
)
def test_a_file_that_is_no_camera_is_refused_with_the_cause(tmp_path, content, cause):
    (tmp_path / "camera.json").write_text(f"{{{content}}}" if content.startswith('"') else content)
    with pytest.raises(BadInput, match=f"not a camera file.*{cause}"):
        Camera.load(tmp_path / "camera.json")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_camera_file_may_be_saved_by_any_editor(tmp_path, encoding):
    (tmp_path / "camera.json").write_bytes(f"{{{LENS.upper()}}}\r\n".encode(encoding))
    assert Camera.load(tmp_path / "camera.json") == Camera((640, 480), (500, 500), (320, 240))


def test_a_marker_on_two_things_gives_no_pose():
    image, other = picture()[0], picture(replace(CUBE, position=(0.5, -0.2, 0.03)))[0]
    assert MarkerFinder(CAMERA).find(np.hstack([image[:, :480], other[:, 480:]])) == {}


def test_a_dictionary_may_have_opencvs_own_name_and_a_misspelt_one_is_told():
    assert len(dictionary("dict_5x5_250").bytesList) == 250
    with pytest.raises(BadInput, match="Try 5X5_250"):
        dictionary("5x5-250")


def test_a_marker_size_in_millimetres_is_refused(capsys):
    with pytest.raises(SystemExit):
        main(["learn", "pack up", "take.mp4", "--marker-size", "40"])
    assert "must be in metres" in capsys.readouterr().err
