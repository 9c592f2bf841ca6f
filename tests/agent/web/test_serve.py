"""`showtell serve`, as a process."""

import json
import signal
import subprocess
import sys

import pytest


@pytest.fixture
def command(need, tmp_path, monkeypatch):
    for name in ("fastapi", "uvicorn"):
        need(name)
    monkeypatch.delenv("SHOWTELL_TOKEN", raising=False)
    return [sys.executable, "-m", "showtell", "serve", "--memory", str(tmp_path / "memory.db"), "--port", "0"]


@pytest.mark.skipif(sys.platform == "win32", reason="it has no SIGTERM")
@pytest.mark.parametrize("ending", ["SIGTERM", "SIGHUP"])
def test_it_serves_on_loopback_and_ends_cleanly_with_a_stream_open(command, need, monkeypatch, ending):
    if signal.getsignal(getattr(signal, ending)) == signal.SIG_IGN:
        pytest.skip("the server would inherit the order to ignore it")
    monkeypatch.setenv("SHOWTELL_TOKEN", "a-token-for-the-tests")
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
    with subprocess.Popen([*command, "--json", "--fast", "--world", "home"], **pipes) as server:
        try:
            url = json.loads(server.stdout.readline())["url"]
            assert url.startswith("http://127.0.0.1:")
            with need("httpx2").Client(base_url=url, timeout=60, trust_env=False) as client:
                assert client.get("/api/state").status_code == 401
                client.params = {"token": "a-token-for-the-tests"}
                assert client.post("/api/say", json={"text": "go to the kitchen"}).json()["did"] == ["go(kitchen)"]
                with client.stream("GET", "/api/events"):
                    server.send_signal(getattr(signal, ending))
                    output, errors = server.communicate(timeout=60)
        finally:
            server.kill()
    assert (server.returncode, output) == (0, "")
    assert "Traceback" not in errors


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--port", "70000"], "--port"),
        (["--rate", "nan"], "--rate"),
        (["--token", "short"], "16 or more"),
        (["--fast", "--robot", "ros", "--dry-run"], "--fast"),
    ],
)
def test_a_wrong_call_gets_one_line(command, options, cause):
    ran = subprocess.run([*command, *options], capture_output=True, text=True, timeout=60)
    assert (ran.returncode, ran.stdout, len(ran.stderr.splitlines())) == (2, "", 1)
    assert cause in ran.stderr


def test_a_port_that_is_in_use_is_named(command, serve):
    port = serve().port
    ran = subprocess.run([*command, "--port", str(port)], capture_output=True, text=True, timeout=60)
    assert (ran.returncode, ran.stderr) == (1, f"showtell: Port {port} is in use. Choose another with --port.\n")


def test_without_the_extra_it_says_what_to_install(monkeypatch, capsys):
    from showtell.agent.cli.main import main

    monkeypatch.setattr("showtell.agent.cli.serve.find_spec", lambda name: None)
    assert main(["serve"]) == 1
    assert ".[web]" in capsys.readouterr().err
