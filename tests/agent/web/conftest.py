"""Real servers on loopback. With SHOWTELL_TEST_WEB=1, a missing package or browser fails instead of skipping."""

import importlib
import json
import os
import time
from contextlib import ExitStack, contextmanager

import pytest

from showtell import Agent, Session, SimulatedClock, Simulator, load_world

PATIENCE = 60


@pytest.fixture(scope="session")
def lacking():
    return pytest.fail if os.environ.get("SHOWTELL_TEST_WEB") else pytest.skip


@pytest.fixture(scope="session")
def need(lacking):
    """`need(name)` imports a module."""

    def imported(name):
        try:
            return importlib.import_module(name)
        except ModuleNotFoundError:
            return lacking(f"{name} is not installed")

    return imported


class Served:
    """One robot behind a server, and a client of it."""

    def __init__(self, http, agent, port, rate, fast, access):
        from showtell.agent.web.guards import Access
        from showtell.agent.web.server import Server

        self.agent = agent
        self._stack = ExitStack()
        self._stack.enter_context(agent)
        self.session = Session(agent)
        self.server = self._stack.enter_context(Server(self.session, Access(**access), port, rate=rate, fast=fast))
        self.url = self.server.url
        self.port = int(self.url.rpartition(":")[2])
        self.http = self._stack.enter_context(http.Client(base_url=self.url, timeout=PATIENCE, trust_env=False))

    def say(self, *lines, **fields):
        """The reply to the last line."""
        responses = [self.http.post("/api/say", json={"text": line, **fields}) for line in lines]
        assert [response.status_code for response in responses] == [200] * len(lines), responses[-1].text
        return responses[-1].json()

    def get(self, route, **query):
        return self.http.get(f"/api/{route}", params=query).raise_for_status().json()

    @contextmanager
    def events(self, **headers):
        """The stream's events, each as its name, data and id."""

        def parsed(lines):
            fields = {}
            for line in lines:
                name, _, value = line.partition(": ")
                fields[name] = value
                if not line and "event" in fields:
                    yield fields["event"], json.loads(fields["data"]), fields.get("id")
                    fields = {}

        def in_time(lines, end):
            for line in lines:
                assert time.monotonic() < end, "the awaited event has not come"
                yield line

        with self.http.stream("GET", "/api/events", headers=headers) as response:
            yield parsed(in_time(response.raise_for_status().iter_lines(), time.monotonic() + PATIENCE))

    def close(self):
        self._stack.close()


@pytest.fixture
def serve(need, tmp_path):
    """`serve(world)` takes a bundled world's name, or the text of a world file. Other keywords are `Access`'s."""
    for name in ("fastapi", "uvicorn"):
        need(name)
    http, opened = need("httpx2"), []

    def start(world="blocks", *, robot=None, partial=False, memory=None, port=0, rate=1e6, fast=True, **access):
        if "\n" in world:
            (tmp_path / "world.yaml").write_text(world, encoding="utf-8")
            world = tmp_path / "world.yaml"
        robot = robot or Simulator(load_world(world), SimulatedClock(), partial=partial)
        opened.append(Served(http, Agent(robot, memory), port, rate, fast, access))
        return opened[-1]

    yield start
    for each in opened:
        each.close()


@pytest.fixture(scope="session")
def eventually():
    """`eventually(test)` returns once the test holds."""

    def wait_until(test):
        end = time.monotonic() + PATIENCE
        while not test():
            assert time.monotonic() < end, "it never came true"
            time.sleep(0.01)

    return wait_until
