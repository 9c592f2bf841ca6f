"""How much slower replies are with 10,000 facts and 200 schedules, and what a waiting robot costs."""

import statistics
import threading
import time

from showtell import Agent, Session, SimulatedClock, Simulator, load_world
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
    talk = Session(Agent(Simulator(load_world("office"), SimulatedClock()), memory))
    for line in ("continue", "my favourite drink is cocoa", "Omar likes cola", "mugs go on the counter"):
        talk.line(line)
    return talk


def waiting(talk: Session) -> float:
    """The share of one core that it uses while it is served."""
    thread = threading.Thread(target=talk.serve)
    thread.start()
    time.sleep(0.5)
    started = time.process_time()
    time.sleep(WAIT)
    used = time.process_time() - started
    talk.close()
    thread.join()
    return used / WAIT


def main() -> None:
    talks = {"none": session(0, 0), "many": session(FACTS, SCHEDULES)}
    for line in LINES:
        seconds: dict[str, list[float]] = {name: [] for name in talks}
        for number in range(ROUNDS):
            for name, talk in talks.items():
                talk.line("/move cocoa on counter" if "bring" in line else "/move cocoa on desk")
                talk.line("where is the cocoa?")
                started = time.process_time()
                talk.line(line.format(f"recipe {number}"))
                seconds[name].append(time.process_time() - started)
        none, many = (1000 * statistics.median(each) for each in seconds.values())
        print(f"{line:34} {none:6.1f} ms {many:6.1f} ms  x{many / none:.2f}")
    print(f"waiting: {100 * waiting(talks['many']):.2f}% of a core")


if __name__ == "__main__":
    main()
