"""The event stream."""

import socket


def until(events, text):
    """The entries up to the one with that text, each with its event's id."""
    entries = []
    for name, data, id in events:
        if name == "entry":
            entries.append((data["text"], id))
            if data["text"] == text:
                return entries
    raise AssertionError(f"the stream ended before {text!r}")


def test_a_new_client_gets_all_that_it_needs(serve):
    robot = serve()
    robot.say("put the block in the bin")
    with robot.events() as events:
        first = [next(events) for _ in range(8)]
    assert [name for name, _, _ in first] == [
        "about",
        "entry",
        "entry",
        "scene",
        "state",
        "tree",
        "skills",
        "knowledge",
    ]
    assert all(data == robot.get(name) for name, data, _ in first if name != "entry")


def test_clients_see_the_same_conversation_whichever_way_it_came(serve):
    robot = serve()
    with robot.events() as one, robot.events() as other:
        robot.say("put the block in the bin")
        robot.http.post("/webhooks/rest/webhook", json={"sender": "a", "message": "the red one"})
        seen = until(one, "Done.")
        assert until(other, "Done.") == seen
    assert [text for text, _ in seen] == [entry["text"] for entry in robot.get("conversation")]
    assert [entry["text"] for entry in robot.get("conversation", after=len(seen) - 1)] == ["Done."]


def test_a_stream_goes_on_where_it_broke_off(serve):
    robot = serve()
    robot.say("pick up the red block")
    with robot.events() as events:
        _, last = until(events, "Done.")[-1]
    robot.say("thank you")
    with robot.events(**{"Last-Event-ID": last}) as events:
        assert len(until(events, "thank you")) == 1
    with robot.events(**{"Last-Event-ID": f"another{last}"}) as events:
        assert until(events, "thank you")[0][0] == "pick up the red block"


def test_a_quiet_stream_has_a_heartbeat(serve, monkeypatch):
    robot = serve()
    monkeypatch.setattr("showtell.agent.web.feed.HEARTBEAT_SECONDS", 0.01)
    with robot.http.stream("GET", "/api/events") as response:
        assert any(line.startswith(":") for line in response.iter_lines())


def test_a_client_that_reads_nothing_holds_up_nobody(serve):
    robot = serve()
    with socket.socket() as deaf:
        deaf.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1024)
        deaf.connect(("127.0.0.1", robot.port))
        deaf.sendall(b"GET /api/events HTTP/1.1\r\nHost: localhost\r\n\r\n")
        # Some 16 MB, which is more than the sockets between the two can hold.
        for _ in range(8):
            robot.session.call(lambda: [robot.agent.internals.journal.note("shown", "x" * 20_000) for _ in range(100)])
            assert robot.say("hello")["understood"]
        with robot.events() as events:
            robot.say("pick up the red block")
            assert until(events, "Done.")


def test_streams_are_limited_and_a_closed_one_makes_room(serve, monkeypatch, eventually):
    robot = serve()
    monkeypatch.setattr("showtell.agent.web.api.MOST_STREAMS", 1)

    def status():
        with robot.http.stream("GET", "/api/events") as response:
            return response.status_code

    with robot.events():
        assert status() == 429
        assert robot.http.post("/api/stop").status_code == 200
    eventually(lambda: status() == 200)
