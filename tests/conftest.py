"""Conversations with a simulated robot, for every test of behaviour."""

import gc
import os
from contextlib import closing
from importlib.util import find_spec
from itertools import count
from pathlib import Path

import pytest
from hypothesis import settings
from hypothesis.internal.conjecture import providers

from benchmarks import postgres
from showtell import Agent, Session, SimulatedClock, Simulator, load_world
from showtell.grammar.parser import Parser

_PARSER = Parser()
_NUMBERS = count()

# Hypothesis mixes constants from every imported module into its draws, and has no setting against that. A seeded
# property would then try other examples after other tests, and a failure could not be had again.
providers.is_local_module_file = lambda _: False
settings.register_profile("seeded", derandomize=True)
settings.load_profile("seeded")


def pytest_collection_finish():
    """Searching all that has been imported for garbage, again and again, took a quarter of the time."""
    gc.freeze()


def pytest_runtest_setup():
    gc.set_threshold(100_000)  # For each test, since a command that is run in this process sets its own.


class Chat:
    """One robot in one world. Its memory outlives `restart`."""

    def __init__(self, world, folder, partial=False, relations=(), memory=None, name=None):
        self.folder, self.partial, self.relations = folder, partial, relations
        self.memory, self.name = memory or folder / f"memory{next(_NUMBERS)}.db", name
        self.agent = None
        self.restart(world)

    def restart(self, world=None):
        if world and "\n" in world:
            path = self.folder / f"world{next(_NUMBERS)}.yaml"
            path.write_text(world, encoding="utf-8")
            world = path
        elif world and (own := Path(__file__).parent / "worlds" / f"{world}.yaml").is_file():
            world = own
        self.world = world or self.world
        self.close()
        self.simulator = Simulator(load_world(self.world), SimulatedClock(), partial=self.partial)
        self.agent = Agent(self.simulator, self.memory, name=self.name, relations=self.relations, _parser=_PARSER)
        self.session = Session(self.agent)

    def say(self, *lines):
        """The reply to the last line."""
        replies = [self.session.line(line) for line in lines]
        for line, reply in zip(lines, replies, strict=True):
            print(f"> {line}\n  {' '.join(reply.said)} [{reply.asks}, {reply.state}, {reply.did}]")
        return replies[-1]

    def close(self):
        if self.agent:
            self.agent.close()
            self.agent = None


@pytest.fixture
def chat(tmp_path):
    """`chat(world)` takes the name of a world that is bundled or in `worlds/`, or the text of a world file."""
    opened = []

    def open_chat(world="blocks", **options):
        opened.append(Chat(world, tmp_path, **options))
        return opened[-1]

    yield open_chat
    for each in opened:
        each.close()


@pytest.fixture(scope="session")
def shared():
    """The folder of papers, data and scenarios beside the checkout. A test that uses it skips without it."""
    folder = Path(__file__).resolve().parents[2] / "shared"
    if not (folder / "scenarios").is_dir():
        pytest.skip("there is no shared folder beside the checkout")
    return folder


@pytest.fixture(scope="session")
def server():
    """A private PostgreSQL server. With SHOWTELL_TEST_POSTGRES=1, the lack of one is a failure, not a skip."""
    if not (postgres.programs() and find_spec("psycopg")):
        (pytest.fail if os.environ.get("SHOWTELL_TEST_POSTGRES") else pytest.skip)("PostgreSQL is not installed")
    with closing(postgres.PrivateServer(durable=False)) as started:
        yield started


@pytest.fixture
def url(server, tmp_path, monkeypatch):
    """Of an empty memory on that server. The robots' logs go to `tmp_path`."""
    monkeypatch.setattr("platformdirs.user_data_path", lambda name: tmp_path / name)
    return server.emptied()


@pytest.fixture(params=["sqlite", "postgresql"])
def location(request, tmp_path):
    """Of an empty memory of each kind."""
    return tmp_path / "memory.db" if request.param == "sqlite" else request.getfixturevalue("url")
