"""Box sorting by feel, in which the size decides and the weight does not: python examples/feeling/box_sorting.py

It is the experiment in section 5.2 of Collaborative Incremental Programming (docs/using/anomalies.md).
You can type the same lines into `showtell chat --world examples/feeling/boxes.yaml`.
"""

from pathlib import Path

from showtell import Agent, Session, SimulatedClock, Simulator, load_world

WORLD = Path(__file__).with_name("boxes.yaml")
SMALL, LARGE = 0.04, 0.07


def next_box(width: float, weight: float) -> list[str]:
    """A new box arrives on the belt, and the robot is asked to sort it."""
    keys = f"kind: box, weight: {weight:.3f}, extent: [{width:.4f}, 0.09, 0.04], on: belt"
    return ["/remove box", f"/add box {{{keys}}}", "sort the box"]


LESSON = [
    # One demonstration, and the robot's own repetition, which tells it how the task feels.
    *("let me show you how to sort the box", "/move box on tray", "done"),
    *next_box(SMALL, 0.8),
    # A box that is nearly empty feels wrong, but is not.
    *(*next_box(SMALL, 0.2), "the weight doesn't matter"),
    # A wider one needs another way.
    *(*next_box(LARGE, 0.5), "let me show you", "/move box in crate", "done"),
]


def main() -> None:
    with Agent(Simulator(load_world(WORLD), SimulatedClock())) as agent:
        session = Session(agent)
        for line in (*LESSON, *next_box(LARGE, 1.9), *next_box(SMALL, 1.4)):
            reply = session.line(line)
            print(f"> {line}")
            for text in (*reply.said, *(f"[{action}]" for action in reply.did)):
                print(f"  {text}")


if __name__ == "__main__":
    main()
