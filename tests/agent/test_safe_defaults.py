"""A robot that misbehaves, the ways in which a stop reaches one, and who may read what was said."""

import json
import os
import signal
import stat
import subprocess
import sys
import threading
from functools import partial

import pytest

from showtell import Agent, Outcome, RobotError, Scene, Session, SimulatedClock, Thing, standard
from showtell.agent.cli.main import main
from showtell.task_memory import store

PATIENCE = 60


class Lamp:
    primitives = (standard.SWITCH_ON,)

    def __init__(self):
        self.moving = False

    def scene(self):
        return Scene.of(Thing("lamp", "lamp", powered=False))

    def start(self, action):
        self.moving = True

    def poll(self):
        return Outcome("running" if self.moving else "failed")

    def halt(self):
        self.moving = False


def broken(*_):
    raise OSError("the bus is down")


def set_going(lamp):
    agent = Agent(lamp)
    agent.hear("turn on the lamp")
    agent.tick()
    return agent


@pytest.mark.parametrize("method", ["start", "poll", "scene"])
def test_any_fault_halts_the_robot_and_is_said(method):
    lamp = Lamp()
    if method == "start":
        lamp.start = lambda action: (Lamp.start(lamp, action), broken())
    with set_going(lamp) as agent:
        setattr(lamp, method, broken)
        agent.tick()
        assert not lamp.moving
        assert f"{method}() raised OSError: the bus is down" in " ".join(agent.take_said())


def test_a_listener_that_raises_does_not_leave_the_robot_moving():
    with set_going(lamp := Lamp()) as agent:
        agent.listen(broken)
        with pytest.raises(OSError, match="bus"):
            agent.hear("hello")
        assert not lamp.moving


def test_a_stop_does_not_wait_for_a_start_and_outlasts_it():
    lamp, entered, go = Lamp(), threading.Event(), threading.Event()
    lamp.start = lambda action: (entered.set(), go.wait(PATIENCE), Lamp.start(lamp, action))
    with Agent(lamp) as agent:
        agent.hear("turn on the lamp")
        (owner := threading.Thread(target=agent.tick)).start()
        assert entered.wait(PATIENCE)
        assert agent.stop()
        assert owner.is_alive()
        go.set()
        owner.join()
        assert not lamp.moving


def test_stopped_is_said_only_when_it_is_so():
    agent = set_going(lamp := Lamp())
    lamp.halt = broken
    agent.take_said()
    for _ in range(2):
        assert not agent.stop()
        agent.tick()
        (said,) = agent.take_said()
        assert "may still be moving" in said
    with pytest.raises(RobotError, match="may still be moving"):
        agent.close()


@pytest.fixture
def console(tmp_path):
    """`chat --json` with a robot that has begun an action which never ends. It tells of each call on standard error."""
    (tmp_path / "slow.py").write_text(
        "import os\n"
        "from showtell import Outcome, Scene, Thing, standard\n"
        "class Lamp:\n"
        "    primitives = (standard.SWITCH_ON,)\n"
        "    def scene(self): return Scene.of(Thing('lamp', 'lamp', powered=False))\n"
        "    def start(self, action): self.status = 'running'; os.write(2, b'started\\n')\n"
        "    def poll(self): return Outcome(self.status)\n"
        "    def halt(self): self.status = 'failed'; os.write(2, b'halted\\n')\n"
    )
    command = [sys.executable, "-m", "showtell", "chat", "--json", "--robot", "slow:Lamp", "--memory", "m.db"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    heed_quit = partial(signal.signal, signal.SIGQUIT, signal.SIG_DFL)  # A shell's background job ignores it.
    with subprocess.Popen(command, cwd=tmp_path, text=True, process_group=0, preexec_fn=heed_quit, **pipes) as console:
        try:
            print("turn on the lamp", file=console.stdin, flush=True)
            assert console.stderr.readline() == "started\n"
            yield console
        finally:
            console.kill()


def test_a_piped_cry_halts_a_real_robot_at_once_and_each_line_has_its_reply(console):
    for line in ("stop", "watch out", "flurb"):
        print(line, file=console.stdin, flush=True)
        assert console.stderr.readline() == "halted\n"
        assert [json.loads(console.stdout.readline())["state"] for _ in range(2)] == ["running", "paused"]
        print("continue", file=console.stdin, flush=True)
        assert "started\n" in iter(console.stderr.readline, "")


def test_a_signal_that_suspends_or_ends_the_program_halts_first(console):
    console.send_signal(signal.SIGTSTP)
    assert console.stderr.readline() == "halted\n"
    assert os.WIFSTOPPED(os.waitpid(console.pid, os.WUNTRACED)[1])
    console.send_signal(signal.SIGCONT)
    assert json.loads(console.stdout.readline())["state"] == "paused"
    console.send_signal(signal.SIGQUIT)
    assert (console.stderr.readline(), console.wait(PATIENCE)) == ("halted\n", 130)


def open_to_others(*paths):
    return [path.name for path in paths if stat.S_IMODE(path.stat().st_mode) & 0o077]


def test_a_new_memory_is_its_owners_alone_and_an_old_one_becomes_so(tmp_path, monkeypatch):
    memory = tmp_path / "showtell" / "memory.db"
    monkeypatch.setattr(store, "default_path", lambda: memory)
    with Agent(Lamp(), memory) as agent:
        agent.hear("hello")
    assert open_to_others(memory.parent, memory, memory.with_name("memory.db.log")) == []
    for name in ("memory.db.format1.backup", "memory.db.history", "notes.txt"):
        memory.with_name(name).touch()
    for path in (memory.parent, *memory.parent.iterdir()):
        path.chmod(0o755)
    Agent(Lamp(), memory).close()
    assert open_to_others(memory.parent, *memory.parent.iterdir()) == ["notes.txt"]


def test_a_folder_with_other_uses_keeps_its_mode(tmp_path):
    tmp_path.chmod(0o755)
    Agent(Lamp(), tmp_path / "memory.db").close()
    assert open_to_others(tmp_path, tmp_path / "memory.db") == [tmp_path.name]


def test_talk_that_may_not_be_for_the_robot_is_not_logged(tmp_path):
    with Agent(Lamp(), tmp_path / "memory.db") as agent:
        agent.hear("so then she zorbled my salary")
        agent.hear("open the diary", unsure=True)
        agent.hear("turn on the lamp")
    log = (tmp_path / "memory.db.log").read_text()
    assert [word for word in ("zorbled", "diary", "lamp") if word in log] == ["lamp"]


def test_a_program_that_ends_without_closing_its_agent_halts_the_robot():
    script = (
        "from tests.agent.test_safe_defaults import Lamp, set_going\n"
        "Lamp.halt = lambda self: print('halted')\n"
        "agent = set_going(Lamp())\n"
        "raise SystemExit"
    )
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=True).stdout == b"halted\n"


@pytest.mark.parametrize("command", [["train", "-o"], ["calibrate", "x.mp4", "-o"], ["eval", "veil", "x", "--csv"]])
def test_no_command_writes_over_a_memory(tmp_path, capsys, command):
    Agent(Lamp(), tmp_path / "memory.db").close()
    with pytest.raises(SystemExit):
        main([*command, str(tmp_path / "memory.db")])
    assert "is a memory file" in capsys.readouterr().err


def test_stopped_is_said_once_the_robot_has_confirmed_it():
    with set_going(lamp := Lamp()) as agent:
        lamp.halt = lambda: None
        agent.take_said()
        agent.hear("stop")
        agent.tick()
        assert agent.take_said() == ['Stopping. Say "continue" to go on.']
        lamp.moving = False
        agent.tick()
        assert agent.take_said() == ["Stopped."]


def test_a_stop_that_is_never_confirmed_is_warned_of():
    lamp = Lamp()
    lamp.clock, lamp.halt = SimulatedClock(), lambda: None
    with set_going(lamp) as agent:
        said = " ".join(Session(agent).line("stop").said)
        assert "I may still be moving" in said
        assert "Stopped" not in said


def test_stop_halts_a_robot_that_has_no_task():
    with Agent(lamp := Lamp()) as agent:
        lamp.moving = True
        Session(agent).line("stop")
        assert not lamp.moving


def test_continue_tries_again_once_a_lost_link_is_back():
    with set_going(lamp := Lamp()) as agent:
        lamp.poll = lamp.scene = broken
        agent.tick()
        del lamp.poll, lamp.scene
        agent.tick()
        agent.hear("continue")
        agent.tick()
        assert lamp.moving
        assert agent.question is None
