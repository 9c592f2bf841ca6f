"""Who may talk to the robot, and how much. Every request goes to the test's own server on loopback."""

import socket
import sys
from contextlib import ExitStack

import pytest

from showtell import BadInput
from showtell.agent.web.limits import MOST_BYTES, RateLimit, Refusal

TOKEN = "a-token-for-the-tests"
PICK = {"text": "pick up the red block"}
ROUTES = [("POST", "/api/say"), ("POST", "/api/stop"), ("GET", "/api/events"), ("POST", "/webhooks/rest/webhook")]


def status(robot, method, path, **headers):
    body = PICK | {"message": "hello"} if "webhook" in path else PICK
    with robot.http.stream(method, path, headers=headers, json=body if method == "POST" else None) as response:
        return response.status_code


@pytest.mark.parametrize(
    "headers",
    [
        {"Origin": "http://other.example"},
        {"Origin": "null"},
        {"Origin": "http://127.0.0.1:1"},
        {"Host": "other.example"},
        {"Host": "other.example", "Origin": "http://other.example"},
        {"Host": "localhost.other.example"},
        {"Host": "localhost@other.example"},
        {"Host": ""},
        {"Sec-Fetch-Site": "cross-site"},
    ],
    ids=str,
)
def test_another_site_is_refused_everywhere(serve, headers):
    robot = serve()
    assert [status(robot, *route, **headers) for route in ROUTES] == [403] * len(ROUTES)
    assert robot.get("conversation") == []


def test_its_own_names_and_those_that_are_allowed_are_taken(serve):
    robot = serve(hosts=("Robot.example",), origins=("https://chat.example:443/",))
    for host in ("localhost:9000", "[::1]:9000", "robot.example"):
        assert status(robot, "GET", "/api/events", Host=host, Origin=f"http://{host}") == 200
    asked = robot.http.options("/api/say", headers={"Origin": "https://chat.example"})
    answered = robot.http.post("/api/say", json=PICK, headers={"Origin": "https://chat.example"})
    for response in (asked, answered):
        assert response.raise_for_status().headers["Access-Control-Allow-Origin"] == "https://chat.example"
    assert "Access-Control-Allow-Origin" not in robot.http.get("/api/state").headers


def test_with_a_token_only_the_pages_own_files_are_free(serve):
    robot = serve(token=TOKEN)
    routes = [*ROUTES, ("GET", "/api/scene"), ("GET", "/openapi.json")]
    assert {status(robot, *route) for route in routes} == {401}
    assert {status(robot, *route, Authorization=f"Bearer {TOKEN}x") for route in routes} == {401}
    assert status(robot, "GET", "/api/scene?token=%C3%A9%FF") == 401
    assert robot.get("conversation", token=TOKEN) == []
    assert {status(robot, *route, Authorization=f"Bearer {TOKEN}") for route in routes} == {200}
    assert status(robot, "GET", "/") == status(robot, "GET", "/main.js") == 200


@pytest.mark.parametrize(
    ("access", "cause"),
    [
        ({"host": "0.0.0.0"}, "needs --token"),
        ({"host": ""}, "needs --token"),
        ({"host": "::"}, "needs --token"),
        ({"host": "robot.example"}, "needs --token"),
        ({"token": ""}, "16 or more"),
        ({"token": "short"}, "16 or more"),
        ({"origins": ("*",)}, "--allow-origin"),
        ({"hosts": ("*",)}, "--allow-host"),
    ],
)
def test_loose_access_is_refused_before_anything_listens(need, access, cause):
    need("fastapi")
    with pytest.raises(BadInput, match=cause):
        need("showtell.agent.web.guards").Access(**access)


def test_no_request_reads_or_writes_a_file(serve, tmp_path):
    robot, there, new = serve(), tmp_path / "kept-apart.jsonl", tmp_path / "kept-apart.txt"
    there.write_text("private")
    opened = []
    sys.addaudithook(lambda event, args: event == "open" and "kept-apart" in str(args[0]) and opened.append(args[0]))
    assert robot.say("tidy up", "watch me")["asks"] == "show"
    for word, path in [("show", there), ("SHOW", there), ("save", new), ("ſave", new), ("/show", there)]:
        for line in (f"/{word} {path}", f" \n/{word} {path}", f"/{word}\t{path}", f"/ {word} {path}"):
            assert robot.http.post("/api/say", json={"text": line}).status_code == 403
            assert robot.http.post("/webhooks/rest/webhook", json={"message": line}).status_code == 403
    robot.say(f"/tree \n/save {new}", f"stop\n/show {there}", f"\ufeff/show {there}", f"/add x {{kind: {there}}}")
    for path in (f"/{there}", "/..%2fapp.py", "/page/../app.py", "/%2e%2e/%2e%2e/pyproject.toml", "/docs"):
        assert robot.http.get(path).status_code == 404
    assert (opened, new.exists()) == ([], False)
    there.read_text()
    assert opened, "the watch on files sees nothing at all"


def test_a_line_that_the_console_gains_is_not_taken_until_it_is_listed(serve, monkeypatch):
    monkeypatch.setitem(
        sys.modules["showtell.agent.slash"].LINES, "load", ("/load FILE", "", lambda session, rest: "loaded")
    )
    response = serve().http.post("/api/say", json={"text": "/load x"})
    assert response.status_code == 403
    assert "/move" in response.json()["detail"]


@pytest.mark.parametrize(
    ("body", "code", "cause"),
    [
        (b"", 422, "required"),
        (b"{", 422, "not JSON"),
        (b"\xff\xfe\xfd", 400, "body"),
        (b'{"text": "caf\xe9"}', 400, "not UTF-8"),
        (b"[]", 422, "body"),
        (b'{"text": 5}', 422, "text"),
        (b'{"text": "\\ud800"}', 422, "text"),
        (b'{"text": "hi", "\\ud800": 1}', 422, ":"),
        (b'{"text": "hi", "wait": NaN}', 422, "wait"),
        (b'{"text": "hi", "wait": 601}', 422, "600"),
        (b'{"text": "/wait 601"}', 403, "600"),
        (b'{"text": "%s"}' % (b"a" * 2001), 422, "2,000"),
        (b'{"text": "%s"}' % (b"a" * MOST_BYTES), 413, "32,768"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_malformed_request_is_told_why(serve, body, code, cause):
    robot = serve()
    response = robot.http.post("/api/say", content=body)
    assert (response.status_code, cause in response.json()["detail"]) == (code, True), response.text
    assert robot.get("conversation") == []


def test_endless_nesting_is_told_as_no_json(serve):
    """Whether the reader runs out of depth or of text first depends on the Python."""
    response = serve().http.post("/api/say", content=b"[" * 20_000)
    assert response.status_code in (400, 422) and "JSON" in response.json()["detail"]


def test_a_body_with_no_length_is_limited_too(serve):
    assert serve().http.post("/api/say", content=iter([b" " * 1024] * 40)).status_code == 413


def test_a_body_that_never_comes_is_given_up(serve, monkeypatch):
    monkeypatch.setattr("showtell.agent.web.limits.SECONDS_TO_SEND", 0.05)
    with socket.create_connection(("127.0.0.1", serve().port), timeout=60) as client:
        client.sendall(b"POST /api/say HTTP/1.1\r\nHost: localhost\r\nContent-Length: 10\r\n\r\n{")
        assert client.recv(100).startswith(b"HTTP/1.1 408")


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/api/stop", None),
        ("/api/stop", "x" * 2 * MOST_BYTES),
        ("/api/say", {"text": "Stop!"}),
        ("/api/say", {"text": "stop, and pick up the blue block"}),
        ("/api/say", {"text": "stop " * 500}),
        ("/api/say", {"text": "stop " * 10_000}),
        ("/webhooks/rest/webhook", {"sender": "a", "message": "please stop " * 5000}),
    ],
    ids=lambda value: str(value)[:30],
)
def test_no_limit_blocks_stop(serve, eventually, path, body):
    robot = serve(rate=0.001, fast=False)
    robot.session.post("/clock manual")
    assert robot.say("pick up the red block")["state"] == "running"
    refused = robot.http.post("/api/say", json={"text": "hello"})
    assert (refused.status_code, int(refused.headers["Retry-After"]) > 0) == (429, True)
    assert robot.http.post(path, json=body).status_code == 200
    assert robot.agent.robot.running is None
    eventually(lambda: robot.agent.state == "paused")


@pytest.mark.parametrize(
    ("path", "body"),
    [
        ("/api/say", b'{"text": "stop \\ud800"}'),
        ("/api/say", b'{"text": "stop, caf\xe9"}'),
        ("/api/say", b'{"text": "stop", "wait": "5"}'),
        ("/api/say", b'{"text": "stop", "sender": "me"}'),
        ("/api/say", b'{"text": "stop",}'),
        ("/webhooks/rest/webhook?wait=soon", b'{"message": "stop"}'),
    ],
)
def test_a_malformed_request_still_stops(serve, eventually, path, body):
    robot = serve(fast=False)
    robot.say("/clock manual", "pick up the red block")
    response = robot.http.post(path, content=body)
    assert (response.is_client_error, "has been halted" in response.json()["detail"]) == (True, True)
    assert robot.agent.robot.running is None
    eventually(lambda: robot.agent.state == "paused")


def test_idle_connections_make_room_and_a_stream_stays(serve, monkeypatch):
    monkeypatch.setattr("showtell.agent.web.limits.MOST_CONNECTIONS", 5)
    robot = serve()
    with robot.events() as events, ExitStack() as stack:
        idle = [stack.enter_context(socket.create_connection(("127.0.0.1", robot.port), 60)) for _ in range(20)]
        assert [client.recv(1) for client in idle[:16]] == [b""] * 16
        robot.say("stop")
        assert next(data["text"] for name, data, _ in events if name == "entry") == "stop"


def test_a_recording_in_a_form_is_told_how_to_come(serve):
    response = serve().http.post("/api/audio", files={"file": b"sound"})
    assert (response.status_code, "--data-binary" in response.json()["detail"]) == (422, True)


def test_the_rate_is_counted_for_each_address_and_comes_back():
    now = [0.0]
    limit = RateLimit(5, lambda: now[0])
    for _ in range(10):
        limit.charge("one")
    with pytest.raises(Refusal, match="5 a second"):
        limit.charge("one")
    limit.charge("other")
    now[0] += 0.21
    limit.charge("one")
    with pytest.raises(Refusal):
        limit.charge("one")
