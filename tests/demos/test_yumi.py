"""YuMi folders: made up here, and the real ones where they are at hand."""

from pathlib import Path

import pytest

from showtell.demos.sources import read_demonstrations
from showtell.grammar.frames import Achieve, And, Holds, Role, Slot, Task
from showtell.lexicon.errors import BadInput
from showtell.task_memory.geometry import minus
from showtell.task_memory.rotations import inverse, rotated
from showtell.task_memory.scene import UPRIGHT, Scene, Thing
from tests.demos.stage import body, lesson, made, the

REAL = Path(__file__).parents[2].parent / "shared" / "data" / "yumi"
ON_ITS_SIDE = (0.0, 0.5**0.5, 0.0, 0.5**0.5)
ALIASES = "a0: &a0 x\n" + "".join(f"a{n}: &a{n} [{f'*a{n - 1}, ' * 30}]\n" for n in range(1, 10))


def write_set(folder, *demos):
    """A demo is a list of (type, the gripper's position, {frame: (position, orientation)})."""
    folder.mkdir(exist_ok=True)
    (folder / "info.yaml").write_text(f"default_frame: base\nframes: [{', '.join(demos[0][0][2])}, base]\n")
    for number, actions in enumerate(demos, 1):
        (folder / f"demo{number}").mkdir()
        for step, (kind, gripper, things) in enumerate(actions, 1):
            frames = {**things, "base": ((0, 0, 0), UPRIGHT)}
            at = {name: list(rotated(inverse(q), minus(gripper, p))) for name, (p, q) in frames.items()}
            turned = {name: list(inverse(q)) for name, (_, q) in frames.items()}
            (folder / f"demo{number}/data_{step}.yaml").write_text(f"type: {kind}\nvec_pos: {at}\nvec_quat: {turned}\n")
    return folder


def dropping(x):
    marker = {"marker_7": ((x, 0.3, 0.04), ON_ITS_SIDE)}
    return [
        ("pick", (0.3, 0, 0.03), {"B": ((0.3, 0, 0.02), UPRIGHT), **marker}),
        ("drop", (x - 0.03, 0.3, 0.11), {"B": ((x - 0.03, 0.3, 0.1), UPRIGHT), **marker}),
    ]


def stacking(off):
    lower = {"PinkCube": ((0.5, 0, 0.015), UPRIGHT)}
    return [
        ("pick", (0.3, 0, 0.02), {"TealCube": ((0.3, 0, 0.015), UPRIGHT), **lower}),
        ("place", (0.5 + off, 0, 0.05), {"TealCube": ((0.5 + off, 0, 0.045), UPRIGHT), **lower}),
    ]


def test_nameless_things_take_the_places_of_those_in_the_task(tmp_path):
    shown = read_demonstrations(write_set(tmp_path, dropping(0.3), dropping(0.6)))
    task = Task("pack", the("dice"), (Role("in", the("tin")),))
    assert body(*shown, task=task) == And((Achieve(Holds("in", (Slot("object"), Slot("in")))),))


def test_a_world_says_what_the_frames_are(tmp_path):
    known = Scene.of(Thing("x", "dice", names=("B",)), Thing("y", "tin", container=True, marker=7))
    shown = read_demonstrations(write_set(tmp_path, dropping(0.3)) / "demo1", known)
    assert body(*shown) == And((made("b in tin"),))


def test_a_stack_that_the_camera_once_saw_askew_is_still_one_step(tmp_path):
    shown = read_demonstrations(write_set(tmp_path, stacking(0), stacking(0.035), stacking(0.005)))
    assert body(*shown) == And((made("teal cube on pink cube"),))


@pytest.mark.parametrize(
    ("file", "content", "cause"),
    [
        ("demo1/data_2.yaml", "", "data_2.yaml: is empty"),
        ("demo1/data_2.yaml", "type: drop\nvec_pos: {B: [0.1,", "data_2.yaml, line 3: this is not valid YAML"),
        ("demo1/data_2.yaml", "type: drop\nvec_pos: {base: [0, 0, 0]}", 'needs "vec_quat"'),
        (
            "demo1/data_2.yaml",
            "type: drop\nvec_pos: {base: [0, nan, 0]}\nvec_quat: {base: [0, 0, 0, 1]}",
            "line 2: .* must be a number",
        ),
        ("demo1/data_2.yaml", "type: throw", "Choose from: pick, place, drop"),
        ("demo1/data_2.yaml", "type: drpo", 'Did you mean "drop"'),
        ("demo1/data_2.yaml", "type: drop\ntype: place", '"type" is given twice'),
        ("demo1/data_2.yaml", "type: drop\nvec_poss: {}", 'Is "vec_poss" meant'),
        ("demo1/data_2.yaml", "type: drop\nvec_pos: {bsae: [0, 0, 0]}", 'Is "bsae" meant'),
        ("demo1/data_2.yaml", "type: drop\nvec_pos: {base: [0,3, 0,1, 0]}\nvec_quat: {base: []}", "decimal points"),
        ("demo1/data_2.yaml", "type: drop\nvec_pos: {base: [450, 0, 0]}\nvec_quat: {base: []}", "100 metres"),
        pytest.param("demo1/data_2.yaml", "type: " + "[" * 500_000, "nest", id="deep"),
        pytest.param("demo1/data_2.yaml", "#" * 1_000_001, "larger than the limit", id="large"),
        ("demo1/data_2.yaml", "type: &a [*a]", "nested more than"),
        ("demo1/data_02.yaml", "", "have the same number"),
        ("demo1/data_99999999999.yaml", "", "data_3.yaml is missing"),
        ("info.yaml", "frames: [B]\ndefault_frames: base", 'Is "default_frames" meant'),
        pytest.param("info.yaml", f"{ALIASES}frames: *a9\ndefault_frame: base", "behind aliases", id="aliases"),
        ("demo1/data_1.yaml", None, "data_1.yaml is missing"),
        ("demo1/data_2.yaml", None, "demo1: is cut off"),
        ("info.yaml", None, "info.yaml: cannot read"),
        ("info.yaml", "default_frame: base", 'info.yaml, line 1: it needs "frames"'),
    ],
)
def test_a_broken_folder_is_refused(tmp_path, file, content, cause):
    path = write_set(tmp_path, dropping(0.3)) / file
    path.unlink() if content is None else path.write_text(content)
    with pytest.raises(BadInput, match=cause):
        body(*read_demonstrations(tmp_path))


def test_a_set_is_the_same_however_its_files_were_saved(tmp_path):
    clean = read_demonstrations(write_set(tmp_path, dropping(0.3)))
    for path in list(tmp_path.rglob("*.yaml")):
        text = path.read_text().replace("type: pick", "Type: PICK").replace("'B'", "'b'").replace("\n", "\r\n\r\n")
        path.unlink()
        path.with_name(path.stem.title() + ".YML").write_bytes(f"# A title\r\n{text}".encode("utf-16"))
    assert read_demonstrations(tmp_path) == clean


def test_a_set_of_too_many_demonstrations_is_refused_unread(tmp_path):
    for number in range(1, 102):
        (tmp_path / f"demo{number}").mkdir()
    with pytest.raises(BadInput, match="the limit is 100"):
        read_demonstrations(tmp_path)


@pytest.mark.skipif(not REAL.exists(), reason="the YuMi sets are not here")
@pytest.mark.parametrize(
    ("name", "frames"), [("cube_in_box", ["marker 61"]), ("stack", ["green box"]), ("unstack", ["yellow box"] * 2)]
)
def test_the_real_sets_are_learned_in_their_frames(name, frames):
    assert [placement.frame.key for placement in lesson(*read_demonstrations(REAL / name)).placements] == frames


def test_of_two_things_as_near_the_gripper_the_one_that_moves_was_picked(tmp_path):
    still = {"PinkCube": ((0.3, 0, 0.025), UPRIGHT), "GreyCube": ((0.5, 0, 0.015), UPRIGHT)}
    actions = [
        ("pick", (0.3, 0, 0.035), {"TealCube": ((0.3, 0, 0.05), UPRIGHT), **still}),
        ("place", (0.5, 0, 0.03), {"TealCube": ((0.5, 0, 0.045), UPRIGHT), **still}),
    ]
    assert body(*read_demonstrations(write_set(tmp_path, actions))) == And((made("teal cube on grey cube"),))
