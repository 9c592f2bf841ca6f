"""Times `showtell serve` over HTTP on loopback, and watches its memory.

    python benchmarks/web.py [--messages 10000] [--stops 200]

The server is a process of its own, with a memory file and its log, and only its rate limit is raised. The clients all
run in this process, so on a small machine they take their share of the cores. Usage is read from Linux's /proc.
"""

from __future__ import annotations

import asyncio
import json
import os
import platform
import subprocess
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import cycle, islice
from pathlib import Path
from typing import Any

from measuring import SHOWTELL, option_parser, processor_seconds, spread

CLIENTS = 20
ROUND_TRIPS = 1000
COLOURS = ("red", "green", "blue")


def conversation() -> Iterator[str]:
    """Commands that move things, a question with its answer, queries, and now and then a line that is new."""
    for number, colour in enumerate(cycle(COLOURS)):
        yield f"put the {colour} block in the bin"
        yield f"where is the {colour} block?"
        yield "put the block in the box"
        yield f"the {colour} one"
        yield "what can you do?"
        yield f"put the {colour} block on the table and then say I have done round {number}"
        yield f"is the {colour} block in the box?"
        yield "cancel everything"


class Client:
    """One connection that is kept open. It is bare, so that the time is the server's and not a library's."""

    def __init__(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        self._reader, self._writer = reader, writer

    async def post(self, route: str, **fields: object) -> Any:
        body = json.dumps(fields).encode()
        self._writer.write(self._head(f"POST /api/{route}", len(body)) + body)
        head = (await self._reader.readuntil(b"\r\n\r\n")).lower()
        answer = await self._reader.readexactly(int(head.partition(b"content-length: ")[2].split()[0]))
        if not head.startswith(b"http/1.1 200"):
            raise RuntimeError(f"{route} was refused: {answer!r}")
        return json.loads(answer)

    async def timed(self, route: str, **fields: object) -> float:
        """In milliseconds."""
        began = time.perf_counter()
        await self.post(route, **fields)
        return (time.perf_counter() - began) * 1000

    def subscribe(self) -> None:
        self._writer.write(self._head("GET /api/events", 0))

    async def listen(self) -> None:
        self.subscribe()
        while await self._reader.read(1 << 16):
            pass

    def _head(self, request: str, length: int) -> bytes:
        return f"{request} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}\r\n\r\n".encode()


async def connect(port: int) -> Client:
    return Client(*await asyncio.open_connection("127.0.0.1", port))


@contextmanager
def serving(*options: str) -> Iterator[tuple[int, int]]:
    """The server's port and process id."""
    with tempfile.TemporaryDirectory() as folder:
        command = [*SHOWTELL, "serve", "--json", "--port", "0", "--rate", "1e6"]
        environment = {name: value for name, value in os.environ.items() if name != "SHOWTELL_TOKEN"}
        with subprocess.Popen(
            [*command, "--memory", f"{folder}/memory.db", *options],
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=environment,
        ) as server:
            try:
                assert server.stdout
                yield int(json.loads(server.stdout.readline())["url"].rpartition(":")[2]), server.pid
            finally:
                server.terminate()


def report(name: str, times: list[float]) -> None:
    print(f"{name:<58} {spread(times)} ({len(times):,})", flush=True)


async def round_trips(name: str, port: int, pid: int) -> None:
    client, page = await connect(port), await connect(port)
    listening = asyncio.create_task(page.listen())
    before = processor_seconds(pid)
    report(name, [await client.timed("say", text=line) for line in islice(conversation(), ROUND_TRIPS)])
    print(f"  the server's processor time: {(processor_seconds(pid) - before) / ROUND_TRIPS * 1000:.1f} ms a line")
    listening.cancel()


async def stops(port: int, count: int, pause: float) -> None:
    """Each stop comes while a task runs. Each client reads the event stream, and pauses after each reply."""
    replies: list[float] = []

    async def talk(client: Client, start: int) -> None:
        await asyncio.sleep(pause * start / CLIENTS)
        for line in islice(conversation(), start, None):
            replies.append(await client.timed("say", text=line))
            await asyncio.sleep(pause)

    pages = [await connect(port) for _ in range(CLIENTS)]
    crowd = [asyncio.create_task(page.listen()) for page in pages]
    crowd += [asyncio.create_task(talk(await connect(port), number)) for number in range(CLIENTS)]
    person, began = await connect(port), time.perf_counter()
    by_button, by_word = [], []
    for number in range(2 * count):
        while (await person.post("say", text="wait for 100 seconds"))["state"] != "running":
            await person.post("say", text="cancel everything")
        await asyncio.sleep(0.005 + 0.001 * (number % 11))
        if number % 2:
            by_word.append(await person.timed("say", text="stop"))
        else:
            by_button.append(await person.timed("stop"))
    rate = len(replies) / (time.perf_counter() - began)
    for task in crowd:
        if task.done():
            raise RuntimeError("a client has dropped out") from task.exception()
        task.cancel()
    print(f"{CLIENTS} clients that pause for {pause:g} s, {rate:.0f} lines a second in all:")
    report("  /api/stop, until it says that the robot is halted", by_button)
    report('  "stop" as a line, until the robot\'s reply in its turn', by_word)
    report("  the other clients' lines", replies)


def resident_megabytes(pid: int) -> float:
    return int(Path(f"/proc/{pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6


async def memory(port: int, pid: int, name: str, lines: Iterator[str], messages: int) -> None:
    """With one client that reads the event stream, and one that never does."""
    client, page, deaf = await connect(port), await connect(port), await connect(port)
    listening = asyncio.create_task(page.listen())
    deaf.subscribe()
    sizes = []
    for number, line in enumerate(islice(lines, messages), 1):
        await client.post("say", text=line)
        if number % (messages // 10) == 0:
            sizes.append(f"{resident_megabytes(pid):.1f}")
    listening.cancel()
    print(f"MB resident after each {messages // 10:,} messages, {name}: {' '.join(sizes)}")


def main() -> None:
    parser = option_parser(__doc__)
    parser.add_argument("--messages", type=int, default=10_000)
    parser.add_argument("--stops", type=int, default=200)
    args = parser.parse_args()
    load = os.getloadavg()[0]
    print(f"{os.cpu_count()} cores, {platform.system()}, Python {platform.python_version()}, load {load:.1f}")
    with serving() as (port, pid):
        asyncio.run(round_trips("a round trip", port, pid))
    with serving("--fast") as (port, pid):
        asyncio.run(round_trips("a round trip with --fast, the whole task included", port, pid))
    for pause in (0.25, 0):
        with serving() as (port, _):
            asyncio.run(stops(port, args.stops, pause))
    for name, lines in (("the same 24 lines", cycle(islice(conversation(), 24))), ("with new words", conversation())):
        with serving("--fast") as (port, pid):
            asyncio.run(memory(port, pid, name, lines, args.messages))


if __name__ == "__main__":
    main()
