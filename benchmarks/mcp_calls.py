"""What a call of `say` adds to a reply, through the official client on stdio: python benchmarks/mcp_calls.py"""

import asyncio
import os
import statistics
import sys
import tempfile
import time
from pathlib import Path

from mcp import Client, StdioServerParameters
from measuring import SHOWTELL, session_in, spread

LINES = ("put the red block in the bin", "where is the red block?", "put it on the table", "what are you holding?")
ROUNDS = 100


async def measure(folder: Path) -> None:
    """Each line goes both ways in turn, so that the machine's load weighs on both alike."""
    session = session_in("blocks", folder / "direct.db")
    arguments = [*SHOWTELL[1:], "mcp", "--fast", "--world", "blocks", "--memory", str(folder / "served.db")]
    direct, added = [], []
    async with Client(StdioServerParameters(command=sys.executable, args=arguments, env=dict(os.environ))) as client:
        for line in LINES * ROUNDS:
            started = time.perf_counter()
            reply = session.line(line)
            between = time.perf_counter()
            result = await client.call_tool("say", {"text": line})
            added.append(1000 * (time.perf_counter() - between - (between - started)))
            direct.append(1000 * (between - started))
            assert (result.structured_content["said"], result.structured_content["did"]) == (reply.said, reply.did)
    print(f"A reply in the same process: {statistics.median(direct):.1f} ms at the median of {len(direct)}.")
    print(f"A call adds: {spread(added, 95)}.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        asyncio.run(measure(Path(scratch)))
