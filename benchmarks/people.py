"""How much slower replies are with 10,000 facts and 200 schedules, and what a waiting robot costs."""

import statistics

from measuring import idle_share, milliseconds, session_in

from showtell import Session
from showtell.grammar.frames import Description, Holds, Later, Occasion, Task
from showtell.task_memory.assertions import asserted
from showtell.task_memory.skills import Schedule
from showtell.task_memory.store import TaskMemory

FACTS, SCHEDULES, ROUNDS, WAIT = 10_000, 200, 15, 5.0
LINES = (
    "bring me my favourite drink",
    "put it on the counter",
    "what does Omar like?",
    "tell Wen that the post is here",
    "who is in the studio?",
    "where do mugs go?",
    "Ines likes {}",
)


def session(facts: int, schedules: int) -> Session:
    memory = TaskMemory()
    told = (Holds("likes", (Description(f"member {n // 10}"), Description(f"dish {n % 10}"))) for n in range(facts))
    ring = Task("ring", Description("bell"))
    orders = [Schedule(Later(ring, 0, Occasion((n,), recurs=True))) for n in range(schedules)]
    memory.change("", [*(each for fact in told for each in asserted(fact)), *orders])
    talk = session_in("office", memory)
    for line in ("continue", "my favourite drink is cocoa", "Omar likes cola", "mugs go on the counter"):
        talk.line(line)
    return talk


def main() -> None:
    talks = {"none": session(0, 0), "many": session(FACTS, SCHEDULES)}
    for line in LINES:
        times: dict[str, list[float]] = {name: [] for name in talks}
        for number in range(ROUNDS):
            for name, talk in talks.items():
                talk.line("/move cocoa on counter" if "bring" in line else "/move cocoa on desk")
                talk.line("where is the cocoa?")
                times[name].append(milliseconds(talk.line, line.format(f"recipe {number}")))
        none, many = map(statistics.median, times.values())
        print(f"{line:34} {none:6.1f} ms {many:6.1f} ms  x{many / none:.2f}")
    print(f"waiting: {idle_share(talks['many'], WAIT):.2%} of a core")


if __name__ == "__main__":
    main()
