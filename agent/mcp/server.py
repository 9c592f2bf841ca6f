"""The MCP server: its tools and resources. Their docstrings are what a language model reads."""

from collections.abc import Callable
from importlib.metadata import version
from typing import Annotated, Any

from mcp.server.mcpserver import Context, MCPServer
from mcp.types import ToolAnnotations
from pydantic import Field

from showtell.agent.mcp import views
from showtell.agent.mcp.driving import Driver
from showtell.agent.mcp.results import Preview, Report
from showtell.agent.web.limits import LONGEST_WAIT
from showtell.agent.web.shapes import LineText, encode
from showtell.task_memory.ownership import Speaker

USUAL_WAIT = 30.0
"""Below the minute after which many clients cancel a call, which would halt the robot."""

_INSTRUCTIONS = """You are talking to a robot. Use `say` with one plain English sentence at a time, as a person would: \
"put the red block in the bin". Name things by how they look, not by their ids. The robot plans the steps, keeps its \
rules, and asks when it is unsure: answer with `say`. While the state is "running", call `wait`. Only what is in `did` \
has been done. To teach it, say "to tidy up, put the cups in the sink". If it says that only the person may do \
something, tell your user."""

Text = Annotated[LineText, Field(description="One line of plain English.")]
Seconds = Annotated[float, Field(ge=0, le=LONGEST_WAIT, description="The most seconds to wait for the task.")]


def build_server(driver: Driver) -> MCPServer[Any]:
    server: MCPServer[Any] = MCPServer(
        "showtell", instructions=_INSTRUCTIONS, version=version("showtell"), log_level="ERROR", subscriptions=False
    )
    _add_tools(server, driver)
    internals, relay = driver.relay.session.agent.internals, driver.relay
    resources: dict[str, tuple[str, Callable[[], object]]] = {
        "scene": ("The things, where they are, and what the robot holds.", lambda: relay.views.now()["scene"]),
        "skills": ("The tasks that the robot has been taught, with their steps.", lambda: relay.views.now()["skills"]),
        "rules": ("What the robot must not do.", lambda: views.rules(internals)),
        "phrases": ("The wordings of what the robot can do untaught.", lambda: views.phrases(internals)),
    }
    for name, (about, view) in resources.items():
        server.resource(f"showtell://{name}", name=name, description=about, mime_type="application/json")(
            _reader(driver, view)
        )
    return server


def _reader(driver: Driver, view: Callable[[], object]) -> Callable[[], Any]:
    async def read() -> str:
        return await driver.look(lambda: encode(view()))

    return read


def _add_tools(server: MCPServer[Any], driver: Driver) -> None:
    def speaker(context: Context) -> Speaker:
        client = context.session.client_params
        return driver.speaker(client.client_info.name if client else "")

    @server.tool(title="Say something to the robot", annotations=_hints(changes=True, destroys=True))
    async def say(text: Text, context: Context, wait: Seconds = 0) -> Report:
        """Give a command, answer the open question, ask something or teach. The robot may move, and goes on after the
        call has returned. Cancelling the call halts it."""
        return await driver.say(text, speaker(context), wait, context.report_progress)

    @server.tool(title="Stop the robot", annotations=_hints(changes=True, destroys=False))
    async def stop(context: Context) -> Report:
        """Halt the robot at once, even during another call. Say "continue" to go on. It is no safety stop."""
        return await driver.stop(speaker(context))

    @server.tool(title="Wait for the task", annotations=_hints(changes=False, destroys=False))
    async def wait(context: Context, seconds: Seconds = USUAL_WAIT) -> Report:
        """Wait until the robot has finished, needs an answer, or the time is up. Cancelling the call halts it."""
        return await driver.wait(speaker(context), seconds, context.report_progress)

    @server.tool(title="Preview a command", annotations=_hints(changes=False, destroys=False))
    async def preview(text: Text) -> Preview:
        """List what the robot would do for a command, and where it would ask or be stuck. Nothing moves or changes."""
        return await driver.look(lambda: views.preview(driver.relay.session.agent.internals, text))


def _hints(*, changes: bool, destroys: bool) -> ToolAnnotations:
    """Only `say` reaches out into the world, and only it does more when it is called twice."""
    return ToolAnnotations(
        read_only_hint=not changes, destructive_hint=destroys, idempotent_hint=not destroys, open_world_hint=destroys
    )
