"""How long a chore takes to plan in a room of 80 things, and what the household domain adds to a start.

python benchmarks/chores.py
"""

from __future__ import annotations

import statistics
import time

from measuring import milliseconds, session_in

from showtell.agent.grounding.rehearsal import rehearsed
from showtell.agent.robots import household
from showtell.agent.robots.worlds import World, world_from
from showtell.grammar.parser import Parser
from showtell.task_memory.documents import Document

THINGS = 80
FOOD = ("apple", "potato", "tomato", "egg", "bread")
VESSELS = ("mug", "bowl", "pot", "pan")
OTHERS = ("knife", "fork", "spoon", "plate", "sponge", "bottle", "spatula")
CHORES = (
    *(f"{verb} a{'n' * (noun[0] in 'ae')} {noun}" for verb in ("heat", "chill", "wash", "slice") for noun in FOOD[:4]),
    *(f"{verb} a {noun}" for verb in ("fill", "wash", "microwave") for noun in VESSELS),
    "put a hot slice of bread on the table",
    "put a clean mug in a cupboard",
    "put a cold tomato in the sink",
    "put a bowl with a spoon in it on the table",
)


def kitchen() -> World:
    shut = {"fixed": True, "container": True, "open": False, "at": "room"}
    things: dict[str, dict[str, object]] = {
        "room": {"kind": "kitchen", "place": True},
        **{kind: {"kind": kind, "fixed": True, "at": "room"} for kind in ("table", "counter")},
        **{kind: {"kind": kind, "fixed": True, "powered": False, "at": "room"} for kind in ("stove", "tap")},
        "sink": {"kind": "sink", "fixed": True, "container": True, "at": "room"},
        "fridge": {"kind": "fridge", **shut},
        "microwave": {"kind": "microwave", "powered": False, **shut},
        **{f"cupboard{number}": {"kind": "cupboard", **shut} for number in range(12)},
    }
    kinds = (*FOOD, *VESSELS, *OTHERS)
    spots = ({"on": "counter"}, {"in": "fridge"}, {"on": "table"}, {"in": "cupboard1"}, {"in": "cupboard2"})
    for number in range(THINGS - len(things)):
        kind = kinds[number % len(kinds)]
        things[f"thing{number}"] = {"kind": kind, "container": kind in VESSELS, **spots[number % len(spots)]}
    return world_from(Document({"robot": {"at": "room"}, "things": things}))


def main() -> None:
    print(f"Reading the household domain: {milliseconds(household.domain):.0f} ms of CPU time")
    world, parser, planned, whole = kitchen(), Parser(), [], []
    for chore in CHORES:
        session = session_in(world, _parser=parser)
        with session.agent as agent:
            start = time.process_time()
            reply = session.line(chore)
            whole.append(time.process_time() - start)
            assert reply.did and not reply.asks, (chore, reply.said)
            job = agent.internals.dialogue.talk.latest.job
        with session_in(world, _parser=parser).agent as agent:
            runtime = agent.internals.runtime
            runtime.look()
            start = time.process_time()
            steps = list(rehearsed(job.command, runtime.context(job)))
            planned.append(time.process_time() - start)
            assert steps, chore
    for name, times in (("Grounding and planning a chore", planned), ("From the words to its last action", whole)):
        print(f"{name}: median {1000 * statistics.median(times):.0f} ms, most {1000 * max(times):.0f} ms of CPU time")
    print(f"{len(CHORES)} chores among {len(world.scene.things)} things")


if __name__ == "__main__":
    main()
