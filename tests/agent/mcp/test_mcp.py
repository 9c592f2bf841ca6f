"""The MCP server, through the official client: on HTTP beside the page, and as a program on standard input."""

import asyncio
import json
import subprocess
import sys
import time
from contextlib import ExitStack
from functools import partial

import pytest

pytest.importorskip("mcp")

import httpx2
from mcp import Client, Implementation, StdioServerParameters
from mcp.client.streamable_http import streamable_http_client

from showtell import Agent, Session, SimulatedClock, Simulator, load_world
from showtell.agent.mcp import transports
from showtell.agent.web.guards import Access
from showtell.agent.web.server import Server

MAIN = "import sys; from showtell.agent.cli.main import main; sys.exit(main())"
PATIENCE = 60
ERAS = pytest.mark.parametrize("mode", ["auto", "legacy"])


class Served:
    def __init__(self, stack, world, fast, trusted, token):
        self.agent = stack.enter_context(Agent(Simulator(load_world(world), SimulatedClock())))
        endpoint = partial(transports.HttpEndpoint, trusted=trusted)
        server = Server(Session(self.agent), Access(token=token), 0, rate=1e6, fast=fast, mcp=endpoint)
        self.server = stack.enter_context(server)
        self.url = server.url
        self.page = stack.enter_context(httpx2.Client(base_url=self.url, timeout=PATIENCE, trust_env=False))

    def drive(self, routine, mode="auto", **headers):
        async def run():
            async with httpx2.AsyncClient(headers=headers, timeout=PATIENCE, trust_env=False) as http:
                transport = streamable_http_client(f"{self.url}/mcp", http_client=http)
                async with Client(
                    transport, mode=mode, client_info=Implementation(name="a\nbot", version="1")
                ) as client:
                    return await routine(client)

        return asyncio.run(run())

    async def until(self, state):
        async with asyncio.timeout(PATIENCE):
            while self.agent.state != state:
                await asyncio.sleep(0.01)


@pytest.fixture
def serve():
    with ExitStack() as stack:
        yield lambda world="home", fast=False, trusted=False, token=None: Served(stack, world, fast, trusted, token)


async def call(client, tool, **arguments):
    result = await client.call_tool(tool, arguments)
    assert not result.is_error, result.content
    return result.structured_content


async def say(client, *lines):
    return [await call(client, "say", text=line) for line in lines][-1]


async def read(client, name):
    return json.loads((await client.read_resource(f"showtell://{name}")).contents[0].text)


def test_a_whole_lesson_with_the_program(tmp_path):
    arguments = ["-c", MAIN, "mcp", "--world", "home", "--fast", "--memory", str(tmp_path / "memory.db")]
    program = StdioServerParameters(command=sys.executable, args=arguments, cwd=sys.path[0])

    async def lesson():
        async with Client(program, client_info=Implementation(name="tutor", version="1")) as client:
            hints = {tool.name: tool.annotations.read_only_hint for tool in (await client.list_tools()).tools}
            assert hints == {"say": False, "stop": False, "wait": True, "preview": True}
            assert (await say(client, "celebrate"))["asks"] == "how"
            which = await say(client, "ring the bell", "bring me the cup", "done")
            assert (which["asks"], len(which["options"]) > 1, which["question"] in which["said"]) == (
                "which",
                True,
                True,
            )
            done = await say(client, next(option for option in which["options"] if "red" in option))
            assert (done["state"], "has(me, red_cup)" in done["facts"]) == ("idle", True)
            assert len((await read(client, "skills"))[0]["steps"]) == 2

    asyncio.run(lesson())
    assert "heard [MCP client tutor] ring the bell" in (tmp_path / "memory.db.log").read_text(encoding="utf-8")


def test_the_program_halts_and_ends_when_its_client_goes_in_the_middle_of_a_call(tmp_path):
    hello = {"protocolVersion": "2025-06-18", "capabilities": {}, "clientInfo": {"name": "brief", "version": "1"}}
    waiting = {"name": "say", "arguments": {"text": "wait for 5 minutes", "wait": 600}, "_meta": {"progressToken": 1}}
    messages = [
        {"id": 1, "method": "initialize", "params": hello},
        {"method": "notifications/initialized"},
        {"id": 2, "method": "tools/call", "params": waiting},
    ]
    command = [sys.executable, "-c", MAIN, "mcp", "--memory", tmp_path / "memory.db"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True
    ) as child:
        try:
            print(
                *(json.dumps({"jsonrpc": "2.0", **each}) for each in messages), sep="\n", file=child.stdin, flush=True
            )
            assert any(json.loads(line).get("method") == "notifications/progress" for line in child.stdout)
            assert (child.communicate(timeout=PATIENCE)[1], child.returncode) == ("", 0)
        finally:
            child.kill()


def test_a_preview_and_the_resources_change_nothing(serve):
    served = serve(fast=True)

    async def look(client):
        before = await say(client, "never put the key in the bin", "don't touch the book")
        assert "fridge" in " ".join((await call(client, "preview", text="bring me the milk"))["would"])
        assert "never put the key" in (await call(client, "preview", text="put the key in the bin"))["would"][-1]
        for line in ("to celebrate, ring the bell", "never ring the bell", "/remove key", ""):
            assert not (await call(client, "preview", text=line))["is_command"]
        assert [rule["stored"] for rule in await read(client, "rules")] == [True, False]
        assert (await read(client, "phrases"))["pick"]
        assert (await read(client, "scene"))["facts"] == before["facts"]
        assert await call(client, "wait") == before | {"said": []}

    served.drive(look)
    assert not served.agent.skills


@ERAS
def test_waiting_reports_progress_and_all_that_was_done_even_if_the_page_asked_first(serve, mode):
    served, messages = serve("blocks"), []

    async def note(progress, total, message):
        messages.append(message)

    async def work(client):
        assert (await say(client, "pick up the red block"))["state"] == "running"
        result = await client.call_tool("wait", {}, progress_callback=note)
        served.page.post("/api/say", json={"text": "where is the bin?"})
        return result.structured_content, await call(client, "wait")

    waited, later = served.drive(work, mode)
    assert (waited["did"], waited["state"], "red block" in messages[0]) == (["pick(red_block)"], "idle", True)
    assert (later["did"], "bin" in later["said"][0]) == ([], True)
    assert served.agent.history[0].speaker == "MCP client abot"


@ERAS
def test_stop_is_answered_during_another_call_and_a_cancelled_call_halts(serve, mode):
    served = serve()

    async def work(client):
        waiting = asyncio.create_task(call(client, "say", text="wait for 5 minutes", wait=600))
        await served.until("running")
        assert (await call(client, "stop"))["state"] == (await waiting)["state"] == "paused"
        waiting = asyncio.create_task(call(client, "say", text="continue", wait=600))
        await served.until("running")
        waiting.cancel()
        await served.until("paused")

    served.drive(work, mode)


@ERAS
def test_a_client_that_goes_between_calls_halts_its_task(serve, mode, monkeypatch):
    if mode == "auto":  # This protocol has no session to end.
        monkeypatch.setattr(transports, "SILENT_SECONDS", 0.2)
    served = serve()
    served.drive(lambda client: say(client, "wait for 5 minutes"), mode)
    start = time.monotonic()
    asyncio.run(served.until("paused"))
    assert time.monotonic() - start < 25


def test_a_client_that_goes_leaves_the_persons_task_running(serve):
    served = serve()
    served.page.post("/api/say", json={"text": "wait for 5 minutes"})
    served.drive(lambda client: say(client, "where is the key?"), "legacy")
    assert served.page.post("/api/wait").json()["state"] == "running"


@pytest.mark.parametrize("trusted", [False, True])
def test_the_pages_stop_holds_a_client_unless_it_is_trusted(serve, trusted):
    served = serve(trusted=trusted)

    async def work(client):
        await say(client, "wait for 5 minutes")
        served.page.post("/api/stop")
        return await say(client, "continue"), await say(client, "/remove key")

    going, removing = served.drive(work)
    assert (going["state"] == "running", going["stopped_by_person"]) == (trusted, not trusted)
    assert removing["understood"] == trusted


def test_the_person_can_point_to_answer_a_clients_question_after_pausing(serve):
    served = serve(fast=True)
    assert served.drive(lambda client: say(client, "bring me the cup"))["asks"] == "which"
    served.page.post("/api/say", json={"text": "wait"})
    assert "has(me, red_cup)" in served.page.post("/api/point", json={"id": "red_cup"}).json()["facts"]
    assert served.drive(lambda client: say(client, "ring the bell"))["did"]


def test_the_server_closes_quietly_under_a_connected_client(caplog):
    with ExitStack() as stack:
        served = Served(stack, "home", fast=False, trusted=False, token=None)

        async def work(client):
            await say(client, "wait for 5 minutes")
            await asyncio.to_thread(served.server.__exit__, None, None, None)

        served.drive(work, "legacy")
    assert [record.getMessage() for record in caplog.records if record.name.startswith("uvicorn")] == []


def test_bad_arguments_are_refused_but_a_stop_of_any_length_is_taken(serve):
    async def work(client):
        for arguments in ({}, {"text": "go " * 1000}, {"text": "hello", "wait": -1}):
            assert (await client.call_tool("say", arguments)).is_error
        return await say(client, "wait for 5 minutes", "stop " * 1000)

    assert serve().drive(work)["state"] == "paused"


def test_the_route_is_behind_the_servers_guards(serve):
    served = serve(token=(token := "a-token-of-enough-letters"))
    assert served.page.post("/mcp", json={}).status_code == 401
    bearer = {"Authorization": f"Bearer {token}"}
    for foreign in ({"Origin": "http://elsewhere.example"}, {"Host": "elsewhere.example"}):
        assert served.page.post("/mcp", json={}, headers=bearer | foreign).status_code == 403
    assert served.page.post("/mcp", content=b" " * 100_000, headers=bearer).status_code == 413
    assert served.drive(lambda client: say(client, "hello"), **bearer)["understood"]
