"""`showtell chat` as a program."""

import json
import os
import pty
import select
import subprocess
import sys
from pathlib import Path

import pytest

SHOWTELL = [sys.executable, "-m", "showtell"]
FIELDS = {"said", "understood", "asks", "state", "did", "facts", "positions"}


def run(*arguments, lines=b""):
    return subprocess.run([*SHOWTELL, *map(str, arguments)], input=lines, capture_output=True, timeout=120, check=False)


def test_each_line_gets_exactly_one_line_of_json(tmp_path):
    lines = b"\xef\xbb\xbfput the block in the bin\r\n\n\xff\xfe\n/help\nthe red one"
    done = run("chat", "--json", "--memory", tmp_path / "m.db", lines=lines)
    replies = [json.loads(row) for row in done.stdout.splitlines()]
    assert (done.returncode, done.stderr, len(replies)) == (0, b"", 5)
    assert all(reply.keys() >= FIELDS for reply in replies)
    assert [reply["asks"] for reply in replies] == ["which"] * 4 + [None]
    assert "in(red_block, bin)" in replies[-1]["facts"]


def test_piped_text_gives_the_conversation(tmp_path):
    done = run("chat", "--world", "bell", "--memory", tmp_path / "m.db", lines=b"ring the bell\n")
    assert done.stdout.decode().splitlines()[::5] == ["> ring the bell", "Robot: Done."]


@pytest.mark.parametrize(
    ("option", "content", "cause"),
    [
        ("--world", "things:\n  cup: {kind: cup, on: tabel}\n", "line 2"),
        ("--memory", "no database, " * 20, "not a Showtell memory"),
    ],
)
def test_an_unusable_file_is_refused_in_one_line_and_left_alone(tmp_path, option, content, cause):
    path = tmp_path / "file"
    path.write_text(content)
    done = run("chat", "--memory", tmp_path / "m.db", option, path)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, b"", 1)
    assert str(path) in done.stderr.decode() and cause in done.stderr.decode()
    assert path.read_text() == content


def test_the_console_at_a_terminal_introduces_itself_and_can_be_interrupted(tmp_path):
    ours, theirs = pty.openpty()
    command = [*SHOWTELL, "chat", "--world", "home", "--memory", tmp_path / "m.db"]
    environment = {**os.environ, "TERM": "xterm", "PROMPT_TOOLKIT_NO_CPR": "1"}
    console = subprocess.Popen(command, stdin=theirs, stdout=theirs, stderr=theirs, env=environment)

    def expect(text):
        seen = b""
        while text not in seen:
            assert select.select([ours], [], [], 60)[0], seen
            seen += os.read(ours, 4096)
        return seen

    try:
        first_screen = expect(b"\x1b[?2004h")  # The prompt has begun to read keys.
        assert b"fridge" in first_screen and b"Try:" in first_screen
        os.write(ours, b"repeatedly drive between the kitchen and the lounge\r")
        expect(b"Robot: Okay.")
        os.write(ours, b"stop\r")
        expect(b"Robot: Stopped.")
        console.terminate()
        assert console.wait(60) == 0
    finally:
        console.kill()
        console.wait()
        os.close(ours)
        os.close(theirs)


def test_being_told_to_end_halts_the_robot(tmp_path):
    (tmp_path / "slow.py").write_text(
        "import sys\n"
        "from showtell import Outcome, Scene, Thing, standard\n"
        "class Lamp:\n"
        "    primitives = (standard.SWITCH_ON,)\n"
        "    def scene(self): return Scene.of(Thing('lamp', 'lamp', powered=False))\n"
        "    def start(self, action): print('started', file=sys.stderr, flush=True)\n"
        "    def poll(self): return Outcome('running')\n"
        "    def halt(self): print('halted', file=sys.stderr, flush=True)\n"
    )
    command = [*SHOWTELL, "chat", "--robot", "slow:Lamp", "--memory", tmp_path / "m.db"]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    with subprocess.Popen(command, cwd=tmp_path, text=True, **pipes) as console:
        print("turn on the lamp", file=console.stdin, flush=True)
        assert console.stderr.readline() == "started\n"
        console.terminate()
        assert (console.stderr.readline(), console.wait(60)) == ("halted\n", 130)


def test_it_runs_beside_a_users_own_modules_of_the_same_names(tmp_path):
    for name in ("agent", "demos", "task_memory", "grammar", "lexicon"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('this is the module of the user')")
    command = [*SHOWTELL, "chat", "--json", "--memory", "memory.db"]
    done = subprocess.run(
        command, input="pick up the red block\n", cwd=tmp_path, capture_output=True, text=True, check=True
    )
    assert json.loads(done.stdout)["did"] == ["pick(red_block)"]


@pytest.mark.skipif(not os.access("/dev/full", os.W_OK), reason="there is no /dev/full")
def test_output_to_a_full_disk_is_named_as_that():
    with Path("/dev/full").open("w") as full:
        done = subprocess.run([*SHOWTELL, "parse", "stop"], stdout=full, stderr=subprocess.PIPE, check=False)
    assert (done.returncode, done.stderr) == (1, b"showtell: No space left on device.\n")
