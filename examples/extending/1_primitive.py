"""A primitive of your own. Its phrases are how to ask for it, and the planner uses its conditions."""

from showtell import Agent, Primitive, Session, SimulatedClock, Simulator, holds, lacks, load_world

WASH = Primitive(
    "wash",
    parameters=("thing",),
    phrases=("wash {thing}", "rinse {thing}"),
    preconditions=(holds("holding", "thing"),),
    effects=(holds("clean", "thing"), lacks("dirty", "thing")),
    suits=(holds("movable", "thing"),),
)

robot = Simulator(load_world("home"), SimulatedClock())
robot.add(WASH, seconds=5)

with Agent(robot) as agent:
    session = Session(agent)
    for line in ("rinse the bowl", "make sure the red cup is clean"):
        print(f"> {line}\n  {', '.join(session.line(line).did)}")
