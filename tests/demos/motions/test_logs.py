"""One motion, as each of the usual tools would save it."""

import json

import numpy as np
import pytest

from showtell.agent.cli.main import main
from showtell.demos.sources import read_demonstrations
from showtell.lexicon.errors import BadInput

START = 1_650_000_000
TURN = (0.0, 0.6, 0.0, 0.8)
PATH = [(step / 25, (round(0.3 + step / 200, 3), -0.1, 0.25)) for step in range(26)]


def names(topic, field, axes="xyz", joint="/"):
    return ",".join(joint.join((topic, field, axis)) for axis in axes)


def pose_names(topic, fields=("position", "orientation"), joint="/"):
    return f"{names(topic, fields[0], 'xyz', joint)},{names(topic, fields[1], 'xyzw', joint)}"


def log(header, row):
    def cells(time, position):
        whole, part = divmod(round(time * 1e9), 10**9)
        stamps = {"s": f"{START + time:.3f}", "ns": (START + whole) * 10**9 + part, "stamp": f"{START + whole},{part}"}
        return {**stamps, "later": f"{START + time + 0.01:.3f}", "pose": ",".join(map(str, (*position, *TURN)))}

    return "\n".join([header, *(row.format(**cells(*each)) for each in PATH)]).strip()


def read(tmp_path, text, *topics):
    (tmp_path / "run.txt").write_text(text, encoding="utf-8")
    return read_demonstrations(tmp_path / "run.txt", topics=topics)[0].samples


def assert_is_the_path(samples):
    assert [sample.time - START for sample in samples] == pytest.approx([time for time, _ in PATH], abs=1e-5)
    found = [(*sample.hand.position, *sample.hand.orientation) for sample in samples]
    assert np.array(found) == pytest.approx(np.array([(*position, *TURN) for _, position in PATH]))


TRANSFORM = ("translation", "rotation")
TF = f"%time,field.transforms0.child_frame_id,{pose_names('field.transforms0.transform', TRANSFORM, '.')}"
TWO_ARMS = log(f"__time,{pose_names('/left/pose')},{pose_names('/right/pose')}", "{s},0,0,0,0,0,0,1,{pose}")


@pytest.mark.parametrize(
    "text",
    [
        log(f"%time,field.header.frame_id,{pose_names('field.pose', joint='.')}", "{ns},world,{pose}"),
        log(f"%time,{pose_names('field', joint='.')}", "{ns},{pose}"),
        log(TF, "{ns},tool,{pose}"),
        log("", "{stamp},world,{pose}"),
        log("", "{stamp},world,tool,{pose}"),
        log("", "{stamp},,{pose}" + ",0.0" * 36),
        log("# timestamp,tx,ty,tz,qx,qy,qz,qw", "{s},{pose}").replace(",", " "),
        log("# poses over time", "{s},{pose}").replace(",", " "),
        log("", "{s},{pose}").replace(",", "\t"),
        log(f"__time,/joints/position[0],{pose_names('/tf/base/tool', TRANSFORM)}", "{s},,{pose}\n{later},1.5,,,,,,,"),
        log(f"__time,{names('/imu', 'orientation', 'xyzw')},{pose_names('/arm/pose')}", "{s},0,0,0,1,{pose}"),
        log(f"t,x,y,z,qx,qy,qz,qw,{names('goal', 'position', joint='.')}", "{s},{pose},0,0,0"),
    ],
    ids=range(12),
)
def test_a_tools_log_gives_the_path(tmp_path, text):
    assert_is_the_path(read(tmp_path, text))


def test_names_in_capitals_and_accents_saved_apart_change_nothing(tmp_path):
    text = log(TF.upper(), "{ns},outil_\u00e9,{pose}").replace("\u00e9", "e\u0301", 1)
    assert_is_the_path(read(tmp_path, text))


@pytest.mark.filterwarnings("error")
def test_wrenches_too_large_to_add_up_leave_the_path_as_it_is(tmp_path):
    header = f"__time,{pose_names('/arm/pose')},{names('/arm/wrench', 'force')}"
    assert_is_the_path(read(tmp_path, log(header, "{s},{pose},1e308,0,0\n{later},,,,,,,,1e308,0,0")))


def test_a_wrench_on_rows_of_its_own_goes_with_the_nearest_pose(tmp_path):
    header = f"__time,{pose_names('/arm')},{names('/ft/wrench', 'force')},{names('/ft/wrench', 'torque')}"
    samples = read(tmp_path, log(header, "{s},{pose},,,,,,\n{s},,,,,,,,1,2,3,0,0,1\n{later},,,,,,,,3,2,1,0,0,1"))
    assert_is_the_path(samples)
    assert {sample.wrench for sample in samples} == {(2, 2, 2, 0, 0, 1)}


def test_one_of_two_poses_is_learned_once_it_is_named(tmp_path, capsys):
    assert_is_the_path(read(tmp_path, TWO_ARMS, "/right"))
    line = ["learn", "wipe the desk", str(tmp_path / "run.txt"), "--json", "--memory", str(tmp_path / "m.db")]
    assert main(line) == 2
    assert "more than one pose: /left/pose, /right/pose" in json.loads(capsys.readouterr().out)["error"]
    assert main([*line, "--topic", "/right"]) == 0
    assert json.loads(capsys.readouterr().out)["demonstrations"][0]["seconds"] == 1.0


@pytest.mark.parametrize(
    ("text", "topics", "cause"),
    [
        (TWO_ARMS, ["/rihgt/pose"], 'Did you mean "/right/pose"'),
        (log(TF, "{ns},tool,{pose}\n{ns},elbow,{pose}"), [], 'line 3: it mixes the frames "tool" and "elbow"'),
        (log("", "{stamp},a,tool,{pose}\n{stamp},a,elbow,{pose}"), [], "line 2: it mixes the frames"),
        (log("", "{pose}"), [], "must name the columns"),
        (log("", "{s},{pose}"), [], "must name the columns"),
        (log("", "{s} 1 2 3 4 5 6 7"), [], "must name the columns"),
    ],
    ids=range(6),
)
def test_a_log_that_could_mean_something_else_is_refused(tmp_path, text, topics, cause):
    with pytest.raises(BadInput, match=cause):
        read(tmp_path, text, *topics)


@pytest.fixture
def bag(tmp_path):
    """It has the path as /tool, if that is asked for, and as a chain of three links in tf."""
    rosbag2, typesys = pytest.importorskip("rosbags.rosbag2"), pytest.importorskip("rosbags.typesys")
    store = typesys.get_typestore(typesys.Stores.ROS2_HUMBLE)

    def made(name, *fields, package="geometry_msgs"):
        return store.types[f"{package}/msg/{name}"](*fields)

    def header(frame):
        return made("Header", made("Time", 0, 0, package="builtin_interfaces"), frame, package="std_msgs")

    def link(parent, child, at, turn=(0, 0, 0, 1)):
        transform = made("Transform", made("Vector3", *at), made("Quaternion", *turn))
        return made("TFMessage", [made("TransformStamped", header(parent), child, transform)], package="tf2_msgs")

    def messages():
        yield "/tf_static", 0, link("base", "rail", (0, 0, 0.25), (0, 0, 1, 0))
        yield "/tf_static", 0, link("slide", "tool", (0, 0.1, 0), (0.6, 0, -0.8, 0))
        for time, at in PATH:
            pose = made("Pose", made("Point", *at), made("Quaternion", *TURN))
            yield "/tool", time, made("PoseStamped", header("base"), pose)
            yield "/ft", time, made("Wrench", made("Vector3", 0, 0, -4), made("Vector3", 0, 0, 0))
            yield "/tf", time, link("rail", "slide", (-at[0], 0, 0))

    def write(storage, *topics):
        with rosbag2.Writer(tmp_path / "run", version=8, storage_plugin=rosbag2.StoragePlugin[storage]) as writer:
            connections = {}
            for topic, time, message in (each for each in messages() if each[0] in topics):
                kind = message.__msgtype__
                connections[topic] = connections.get(topic) or writer.add_connection(topic, kind, typestore=store)
                writer.write(connections[topic], START * 10**9 + round(time * 1e9), store.serialize_cdr(message, kind))
        return tmp_path / "run"

    return write


@pytest.mark.parametrize(("storage", "ending"), [("MCAP", "mcap"), ("SQLITE3", "db3")])
def test_a_bag_is_read_from_its_folder_or_its_file_and_refused_if_cut_off(bag, storage, ending):
    folder = bag(storage, "/tool", "/ft", "/tf")
    (file,) = folder.glob(f"*.{ending}")
    for path in (folder, file):
        (recording,) = read_demonstrations(path)
        assert_is_the_path(recording.samples)
        assert {sample.wrench for sample in recording.samples} == {(0, 0, -4, 0, 0, 0)}
    file.write_bytes(file.read_bytes()[: file.stat().st_size // 2])
    with pytest.raises(BadInput, match="cut off"):
        read_demonstrations(folder)


def test_a_frames_pose_is_composed_along_tf(bag):
    assert_is_the_path(read_demonstrations(bag("MCAP", "/tf", "/tf_static"), topics=["/tf/base/tool"])[0].samples)


def test_a_bag_with_no_pose_says_what_it_has(bag):
    with pytest.raises(BadInput, match=r"no topic holds a pose.* /ft"):
        read_demonstrations(bag("MCAP", "/ft"))
