"""A robot of your own: a list of primitives and four methods. This one works two lights.

To talk to it: cd examples/extending && showtell chat --robot 3_robot:Lights
"""

from showtell import Action, Agent, Outcome, Scene, Session, Thing, standard


class Lights:
    primitives = (standard.SWITCH_ON, standard.SWITCH_OFF)

    def __init__(self) -> None:
        self.lit = {"red": False, "green": False}

    def scene(self) -> Scene:
        return Scene.of(*(Thing(color, "light", attributes=(color,), powered=on) for color, on in self.lit.items()))

    def start(self, action: Action) -> None:
        self.lit[action.things[0]] = action.name == "switch_on"

    def poll(self) -> Outcome:
        return Outcome("done")

    def halt(self) -> None:
        """A switch is instant, so there is never anything to halt."""


if __name__ == "__main__":
    with Agent(Lights()) as agent:
        session = Session(agent)
        for line in ("to signal, turn on the green light and turn off the red one", "turn on the red light", "signal"):
            reply = session.line(line)
            print(f"> {line}\n  {' '.join(reply.said)} {', '.join(reply.did)}")
