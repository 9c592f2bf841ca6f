"""Two engines for an exported file, and the leaves that a lab would write for it, here on the simulator."""

import os
import subprocess
import xml.etree.ElementTree as ET
from pathlib import Path

import pytest

from showtell.grammar.frames import Holds, Ref
from showtell.grammar.parser import Parser
from showtell.grammar.readings import Vocabulary
from showtell.task_memory.primitives import Action
from showtell.task_memory.situation import Situation
from showtell.task_memory.truth import truth

OUTPUTS = {"Find": "thing", "FindAll": "things", "Locate": "found"}


class Leaves:
    """Each gives `None` for a failure, and otherwise the ids that it found."""

    def __init__(self, simulator):
        self.simulator, self.said = simulator, []
        self._parser = Parser()

    def term(self, text):
        scene = self.simulator.scene()
        if scene.thing(text):
            return Ref(text)
        nouns = Vocabulary(frozenset(thing.kind for thing in scene.things.values()))
        return self._parser.parse(f"pick up {text}", nouns).readings[0].frame.object

    def __call__(self, name, ports):
        scene = self.simulator.scene()
        match name:
            case "Find" | "FindAll":
                ids = [thing.id for thing in Situation(scene).fitting(self.term(ports["description"]))]
                return ids if name == "FindAll" else ids or None
            case "Locate" if ports["what"] == "place":
                return [scene.place_of(ports["thing"])]
            case "Locate":
                return [at.of for at in scene.supports(ports["thing"]) if scene.things[at.of].open is False][
                    -1:
                ] or None
            case "Holds":
                terms = tuple(self.term(ports[key]) for key in ("first", "second") if key in ports)
                return [] if truth(Holds(ports["relation"], terms), Situation(scene)) else None
            case "Say":
                self.said.append(ports["text"])
                return []
        named = {
            f"{one.name} {one.variant}".replace("_", " ").title().replace(" ", ""): one
            for one in self.simulator.primitives
        }
        one = named[name]
        self.simulator.start(Action(one.name, tuple(ports[parameter] for parameter in one.parameters), one.variant))
        self.simulator.clock.advance_to(self.simulator.due() or 0)
        return [] if self.simulator.poll().status == "done" else None


def in_python(text, leaves):
    """The library's control nodes as its manual describes them, for leaves that take no time."""
    root = ET.fromstring(text)

    def run(node, board):
        ports = {
            key: value
            for key, value in node.attrib.items()
            if key not in ("name", "ID", OUTPUTS.get(node.tag), "value")
        }
        ports = {key: board[value[1:-1]] if value[0] == "{" else value for key, value in ports.items()}
        match node.tag:
            case "Sequence" | "Fallback":
                return (all if node.tag == "Sequence" else any)(run(child, board) for child in node)
            case "Inverter":
                return not run(node[0], board)
            case "IfThenElse":
                return run(node[1] if run(node[0], board) else node[2], board)
            case "Repeat":
                return all(run(node[0], board) for _ in range(int(ports["num_cycles"])))
            case "KeepRunningUntilFailure":
                assert not all(run(node[0], board) for _ in range(100))
                return False
            case "LoopString":
                return all(board.update({node.get("value")[1:-1]: id}) or run(node[0], board) for id in ports["queue"])
            case "SubTree":
                return run(root.find(f"BehaviorTree[@ID='{node.get('ID')}']")[0], ports)
            case "AlwaysSuccess" | "AlwaysFailure" | "Sleep":
                return node.tag != "AlwaysFailure"
        found = leaves(node.tag, ports)
        if found is not None and node.tag in OUTPUTS:
            board[node.get(OUTPUTS[node.tag])[1:-1]] = found if node.tag == "FindAll" else found[0]
        return found is not None

    return run(ET.Element("SubTree", ID=root.get("main_tree_to_execute")), {})


@pytest.fixture(scope="session")
def in_btcpp(tmp_path_factory):
    prefix = os.environ.get("BTCPP_PREFIX")
    if not prefix:
        pytest.skip("set BTCPP_PREFIX to where BehaviorTree.CPP 4 is installed")
    folder = tmp_path_factory.mktemp("btcpp")
    flags = ("-std=c++17", f"-I{prefix}/include", f"-L{prefix}/lib", f"-Wl,-rpath,{prefix}/lib", "-lbehaviortree_cpp")
    subprocess.run(["g++", Path(__file__).with_name("runner.cpp"), "-o", folder / "runner", *flags], check=True)

    def run(text, leaves):
        (folder / "tree.xml").write_text(text, encoding="utf-8")
        models = [
            ":".join(
                (model.get("ID"), model.tag, *(">" * (port.tag == "output_port") + port.get("name") for port in model))
            )
            for model in ET.fromstring(text).find("TreeNodesModel")
            if model.tag != "SubTree"
        ]
        command = [folder / "runner", folder / "tree.xml", *models]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8") as runner:
            for line in runner.stdout:
                name, *ports = line.rstrip("\n").split("\t")
                found = leaves(name, dict(port.split("=", 1) for port in ports))
                print("no" if found is None else "\t".join(("yes", *found)), file=runner.stdin, flush=True)
        assert runner.returncode in (0, 3), "the library refused the file"
        return runner.returncode == 0

    return run


@pytest.fixture(params=["python", "btcpp"])
def engine(request):
    return in_python if request.param == "python" else request.getfixturevalue("in_btcpp")


@pytest.fixture
def leaves():
    return Leaves
