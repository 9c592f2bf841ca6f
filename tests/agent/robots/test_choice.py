import argparse
import sys
import time
from pathlib import Path

import pytest

from showtell import Agent, RobotError, Session
from showtell.agent.robots.choice import add_options, open_robot
from showtell.agent.robots.protocol import SimulatedClock
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.robots import Following, Sensing, connect_franka, connect_ros
from showtell.task_memory.primitives import Action

FRANKA = "--robot franka --world sorting --workspace 0.2 0.7 -0.5 0.5 0 0.5"
OWN = """
from showtell import Outcome, Primitive, Scene, Simulator, standard
from showtell.task_memory.scene import Thing

class Mine(Simulator):
    pass

class Half:
    def scene(self): ...

class Broken:
    def __init__(self):
        raise OSError("no such port")

class Ringer:
    primitives = (standard.PRESS,)
    def scene(self): return Scene.of(Thing("b", "bell"))
    def start(self, action): ...
    def poll(self): return Outcome("done")
    def halt(self): ...

class Feeler(Ringer):
    def measurements(self): return ()

class Nested(Ringer):
    primitives = (standard.GO, standard.ARM)

class Method(Ringer):
    def primitives(self): return ()

class NoComma(Ringer):
    primitives = (Primitive("wipe", ("thing"), ("wipe {thing}",)),)

class Unplugged(Ringer):
    def start(self, action): raise OSError("no such port")

class Wordy(Ringer):
    def poll(self): return "done"

class Inventive(Ringer):
    def poll(self): return Outcome("success")

class Listing(Ringer):
    def scene(self): return Scene([Thing("b", "bell")])

class Blind(Ringer):
    def scene(self): ...

class Runaway(Ringer):
    def poll(self): return Outcome("running")
    def halt(self): raise OSError("no such port")

class Eyes:
    def things(self):
        return [Thing("nut", "nut", position=(0.4, 0, 0.02))]
"""


@pytest.fixture(autouse=True)
def own_module(tmp_path, monkeypatch):
    (tmp_path / "my_lab.py").write_text(OWN)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sys, "path", list(sys.path))
    yield
    sys.modules.pop("my_lab", None)


def opened(line):
    parser = argparse.ArgumentParser()
    add_options(parser)
    return open_robot(parser.parse_args(line.split()), SimulatedClock())


def test_the_default_is_the_simulator_in_the_blocks_world():
    assert "red_block" in opened("").scene().things
    assert not opened("--world home --partial").scene().complete


def test_a_users_own_robot_is_given_the_world_and_the_clock():
    robot = opened("--robot my_lab:Mine --world bell")
    assert (type(robot).__name__, robot.scene().robot_at) == ("Mine", "hall")


def test_the_manuals_smallest_robot_works(tmp_path):
    page = (Path(__file__).parents[3] / "docs/integrating/robots.md").read_text()
    (tmp_path / "my_lab.py").write_text(page.split("```python\n")[1].split("```")[0])
    with Agent(opened("--robot my_lab:Ringer")) as agent:
        assert Session(agent).line("ring the bell twice").did == ["press(b1)", "press(b1)"]


def test_a_users_own_robot_offers_just_what_its_class_does():
    plain, feeler = opened("--robot my_lab:Ringer"), opened("--robot my_lab:Feeler")
    assert (isinstance(plain, Sensing), isinstance(feeler, Sensing)) == (False, True)
    assert not isinstance(feeler, Following)
    with Agent(feeler) as agent:
        assert Session(agent).line("ring the bell").did == ["press(b)"]


@pytest.mark.parametrize(
    ("name", "said"),
    [
        ("Unplugged", "start() raised OSError: no such port, at my_lab.py, line"),
        ("Wordy", "poll() gave a str in place of an Outcome"),
        ("Inventive", "not 'success', at my_lab.py"),
        ("Listing", "each Thing under its own id"),
        ("Blind", "in place of a Scene"),
    ],
)
def test_a_slip_in_a_users_own_robot_is_spoken_of_and_is_no_crash(name, said):
    with Agent(opened(f"--robot my_lab:{name}")) as agent:
        reply = Session(agent).line("ring the bell")
    assert said in " ".join(reply.said)
    assert reply.did == []


def test_a_halt_that_fails_is_spoken_of():
    with pytest.raises(RobotError, match="may still be moving"), Agent(opened("--robot my_lab:Runaway")) as agent:
        agent.hear("ring the bell")
        agent.tick()
        said = Session(agent).line("stop").said
        assert "I may still be moving: my halt() raised OSError" in " ".join(said)


def test_a_users_own_detector_plugs_into_the_franka():
    robot = opened(f"{FRANKA} --dry-run --detector my_lab:Eyes")
    assert "on(nut, table)" in robot.scene().reported_facts()
    robot.close()


@pytest.mark.parametrize(
    ("line", "action", "said"),
    [
        (FRANKA, Action("pick", ("red_block",)), "move the gripper to x 0.500, y 0.060, z 0.020"),
        ("--robot ros --world patrol", Action("go", ("west_room",)), '"position": {"x": 1.0, "y": 5.0, "z": 0.0}'),
    ],
)
def test_a_dry_run_needs_no_address_and_no_extra(line, action, said, capsys, monkeypatch):
    for library in ("franky", "roslibpy"):
        monkeypatch.setitem(sys.modules, library, None)
    robot = opened(f"{line} --dry-run")
    robot.start(action)
    while robot.poll().status == "running":
        time.sleep(0.001)
    robot.close()
    printed = capsys.readouterr()
    assert (robot.poll().status, printed.out) == ("done", "")
    assert said in printed.err


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("--robot frnaka", 'Did you mean "franka"?'),
        (FRANKA, "needs --address, as there is no default one"),
        ("--robot ros", "needs --address"),
        ("--robot franka --dry-run --world sorting", "needs --workspace"),
        ("--robot franka --dry-run --workspace 0 1 0 1 0 1", "needs a --world"),
        ("--robot franka --dry-run --world sorting --workspace 1 0 0 1 0 1", "lower bound less than"),
        (f"{FRANKA} --address 127.0.0.1 --speed 3", "at most 1"),
        (f"{FRANKA} --address 127.0.0.1", 'the "franka" extra'),
        (f"{FRANKA} --dry-run --camera 0", "needs --calibration"),
        (f"{FRANKA} --dry-run --detector my_lab:Half", "lacks things()"),
        ("--robot ros --address 127.0.0.1", 'the "ros" extra'),
        ("--robot ros --dry-run --world home", "its position on the map"),
        ("--robot ros --dry-run --speed 0.1", "--speed is only for --robot franka"),
        ("--robot my_lab:Mine --dry-run", "--dry-run is only for --robot franka or ros"),
        ("--robot no_such_lab:Mine", 'Cannot import "no_such_lab"'),
        ("--robot my_lab:Mien", 'Did you mean "Mine"?'),
        ("--robot my_lab:Half", "lacks primitives, start, poll, halt"),
        ("--robot my_lab.py:Mine", "with no .py"),
        (f"{FRANKA} --dry-run --detector my_lab", "as package.module:Class"),
        ("--robot my_lab:Nested", "*standard.ARM"),
        ("--robot my_lab:Method", "a tuple or a list, not a method"),
        ("--robot my_lab:NoComma", 'the parameters of "wipe" must be a tuple'),
    ],
)
def test_a_wrong_call_is_one_line_that_says_what_to_do(line, complaint, monkeypatch):
    for library in ("franky", "roslibpy"):
        monkeypatch.setitem(sys.modules, library, None)
    with pytest.raises(BadInput) as refusal:
        opened(line)
    assert complaint in str(refusal.value)
    assert "\n" not in str(refusal.value)


@pytest.mark.parametrize(
    ("connect", "complaint"),
    [
        (lambda: connect_franka(workspace=((0, 1),) * 3), "there is no default one"),
        (lambda: connect_franka(workspace=((0, 0, 0), (1, 1, 1)), dry_run=True), "three ranges"),
        (connect_ros, "Write HOST"),
    ],
)
def test_a_program_must_give_an_address_and_a_workspace_too(connect, complaint):
    with pytest.raises(BadInput, match=complaint):
        connect()


def test_a_users_robot_that_fails_to_start_says_why():
    with pytest.raises(ShowtellError, match="OSError: no such port"):
        opened("--robot my_lab:Broken")
