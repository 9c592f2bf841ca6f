"""Schemathesis makes requests from the OpenAPI description, sound and malformed, and checks each response by it."""

import subprocess
import sys

import pytest

SETTINGS = """
[checks.positive_data_acceptance]
# A line may be a `/` line that is not taken, and a thing may not have been asked about.
expected-statuses = ["2xx", "403", "409"]

[[operations]]
include-path = "/api/world/open"
# Most texts are no world file.
checks.positive_data_acceptance.expected-statuses = ["2xx", "409", "422"]
"""


@pytest.mark.parametrize("token", [None, "a-token-for-the-tests"])
def test_every_response_is_as_described_and_none_is_a_500(serve, need, tmp_path, token):
    need("schemathesis")
    robot = serve(token=token)
    (tmp_path / "schemathesis.toml").write_text(SETTINGS)
    # The event stream never ends, and random bytes are no sound: those two routes have tests of their own.
    options = ["--exclude-path=/api/events", "--exclude-path=/api/audio", "--checks=all", "--no-color"]
    options += ["--generation-deterministic", "--suppress-health-check=all", "--request-timeout=60"]
    options += ["--phases=examples", f"--header=Authorization: Bearer {token}"] if token else ["--max-examples=30"]
    command = [sys.executable, "-m", "schemathesis.cli", "run", f"{robot.url}/openapi.json", *options]
    ran = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600)
    assert ran.returncode == 0, ran.stdout + ran.stderr
    assert robot.get("conversation", token=token), "no request reached the robot"


@pytest.mark.parametrize("body", [b"", b"RIFF" + bytes(60), bytes(range(256)), b"#EXTM3U\nother.wav\n"], ids=len)
def test_what_is_no_sound_is_refused(serve, body):
    robot = serve()
    if not robot.get("about")["voice"]:
        pytest.skip("the voice extra is not installed")
    assert robot.http.post("/api/audio", content=body).status_code == 422
