from contextlib import ExitStack

import pytest

from showtell import Agent, Session
from showtell.robots import open_mujoco

TABLE = "things:\n  table: {kind: table, fixed: true, position: [0.5, 0, -0.02], extent: [0.9, 1.2, 0.04]}\n"


@pytest.fixture(autouse=True)
def extra():
    pytest.importorskip("mink")


@pytest.fixture
def arm(tmp_path):
    """A session with the arm, in a bundled world or at a table with these things on it."""
    with ExitStack() as stack:

        def opened(world="blocks", domain="", **options):
            if ":" in world:
                (tmp_path / "domain.yaml").write_text(domain, encoding="utf-8")
                things = "".join(f"  {line.strip()}\n" for line in world.strip().splitlines())
                world = tmp_path / "world.yaml"
                world.write_text("domain: domain.yaml\n" * bool(domain) + TABLE + things, encoding="utf-8")
            return Session(stack.enter_context(Agent(open_mujoco(world, **options))))

        yield opened
