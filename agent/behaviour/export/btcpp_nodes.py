"""The XML of BehaviorTree.CPP 4: its own nodes, those that a lab supplies, and the file around them."""

from __future__ import annotations

import re
import unicodedata
import xml.etree.ElementTree as ET
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import field
from typing import Literal, TypeAlias

from showtell.agent.behaviour.export.library import printable
from showtell.lexicon.immutable import immutable

XmlNode: TypeAlias = ET.Element

_TAKEN = (
    # The library's own nodes and tags, and then the fixed ones of the export.
    "Action AlwaysFailure AlwaysSuccess AsyncFallback AsyncSequence BehaviorTree Condition Control Decorator Delay "
    "Fallback ForceFailure ForceSuccess IfThenElse Inverter KeepRunningUntilFailure LoopBool LoopDouble LoopInt "
    "LoopString Parallel ParallelAll Precondition ReactiveFallback ReactiveSequence Repeat RetryUntilSuccessful Root "
    "RunOnce Script ScriptCondition Sequence SequenceStar SequenceWithMemory SetBlackboard SkipUnlessUpdated Sleep "
    "SubTree Switch Switch2 Switch3 Switch4 Switch5 Switch6 Timeout TreeNodesModel TryCatch UnsetBlackboard "
    "WaitValueUpdate WasEntryUpdated WhileDoElse "
    "Achieve Find FindAll FollowMotion Holds InRange Locate Permits Say WaitForPerson"
)
_POLL_SECONDS = 0.1
_LONGEST_SLEEP = 2**31 - 1


def node(tag: str, *children: XmlNode, **attributes: str) -> XmlNode:
    element = ET.Element(tag, {key: printable(value) for key, value in attributes.items()})
    element.extend(children)
    return element


def _composite(tag: str, children: Iterable[XmlNode], empty: str) -> XmlNode:
    flat = [part for child in children for part in (child if child.tag == tag and not child.attrib else [child])]
    return flat[0] if len(flat) == 1 else node(tag, *flat) if flat else node(empty)


def sequence(*children: XmlNode) -> XmlNode:
    return _composite("Sequence", children, "AlwaysSuccess")


def fallback(*children: XmlNode) -> XmlNode:
    return _composite("Fallback", children, "AlwaysFailure")


def inverted(child: XmlNode) -> XmlNode:
    return child[0] if child.tag == "Inverter" else node("Inverter", child)


def sleep(seconds: float) -> XmlNode:
    """`Sleep` counts milliseconds in 32 bits, so a wait of weeks is several."""
    whole, rest = divmod(round(seconds * 1000), _LONGEST_SLEEP)
    long = [node("Repeat", node("Sleep", msec=str(_LONGEST_SLEEP)), num_cycles=str(whole))] if whole else []
    return sequence(*long, node("Sleep", msec=str(rest)))


def for_ever(lap: XmlNode) -> XmlNode:
    return node("KeepRunningUntilFailure", lap)


def first_to_end(*children: XmlNode) -> XmlNode:
    return node("Parallel", *children, success_count="1", failure_count="1")


def until(condition: XmlNode, lap: XmlNode | None = None) -> XmlNode:
    """Runs laps, or just waits, until the condition holds. It fails if a lap does."""
    laps = for_ever(sequence(inverted(condition), sleep(_POLL_SECONDS) if lap is None else lap))
    return sequence(inverted(laps), condition)


def literal(text: str) -> str:
    """Text as a port's value. There is no escape for what looks like a blackboard key, so that is put in quotes."""
    return f'"{text}"' if re.fullmatch(r"\s*(\{.*\}|=)\s*", printable(text)) else text


def words(text: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", text).encode("ascii", "ignore").decode()
    return re.findall(r"[a-z0-9]+", plain.lower())


def port(name: str) -> str:
    """A name that the library takes for a port."""
    joined = "_".join(words(name))
    return joined if joined[:1].isalpha() and joined != "name" else f"the_{joined}"


@immutable
class Model:
    """What Groot2, and whoever writes the node, must know of it. Ports map their names to what they hold."""

    kind: Literal["Action", "Condition", "SubTree"]
    inputs: Mapping[str, str] = field(default_factory=dict)
    outputs: Mapping[str, str] = field(default_factory=dict)
    ruled: bool = False
    """Whether a rule can forbid this subtree. One can forbid any action that is more than a look."""


class TreeFile:
    """Gathers trees, the models of the nodes that they use, and notes on what could not be expressed."""

    def __init__(self, rules: Sequence[str] = ()) -> None:
        self._rules = rules
        self.trees: dict[str, XmlNode | None] = {}
        self.notes: dict[str, None] = {}
        self._models: dict[str, Model] = {}
        self._ids: dict[Hashable, str] = {}
        self._taken = set(_TAKEN.split())

    def id_for(self, owner: Hashable, text: str) -> str:
        """An id made of the text's letters, which no other owner has."""
        if owner not in self._ids:
            stem = "".join(word.capitalize() for word in words(text)[:12])
            id = stem = stem if stem[:1].isalpha() else f"Skill{stem}"
            number = 1
            while id in self._taken:
                id = f"{stem}_{(number := number + 1)}"
            self._ids[owner] = id
            self._taken.add(id)
        return self._ids[owner]

    def leaf(self, id: str, model: Model, ports: Mapping[str, str], name: str = "") -> XmlNode:
        """A use of a node that the lab supplies, or of another tree. Each rule that could forbid it is asked first."""
        known = self._models.get(id, model)
        self._models[id] = Model(model.kind, {**known.inputs, **model.inputs}, model.outputs)
        element = node("SubTree", ID=id) if model.kind == "SubTree" else node(id)
        element.attrib |= {key: printable(value) for key, value in {"name": name, **ports}.items() if value}
        if not (model.ruled or (model.kind == "Action" and not model.outputs)):
            return element
        return sequence(*(self._permits(rule, id, ports) for rule in self._rules), element)

    def _permits(self, rule: str, id: str, ports: Mapping[str, str]) -> XmlNode:
        self.note(f'the rule "{rule}" is put to a Permits node of yours before each action')
        given = {f"its_{name}": value for name, value in ports.items()}
        inputs = {"rule": "in English", "action": "the node that is next"} | dict.fromkeys(given, "that node's port")
        return self.leaf("Permits", Model("Condition", inputs), {"rule": literal(rule), "action": id, **given})

    def note(self, text: str) -> None:
        self.notes[printable(text)] = None

    def text(self, main: str) -> str:
        root = node("root", BTCPP_format="4", main_tree_to_execute=main)
        for note in self.notes:
            root.append(ET.Comment(f" {re.sub('-(?=-)', '- ', note)} "))
        root.extend(node("BehaviorTree", _finished(tree), ID=id) for id, tree in self.trees.items() if tree is not None)
        models = ET.SubElement(root, "TreeNodesModel")
        for id, model in sorted(self._models.items(), key=lambda item: (item[1].kind, item[0])):
            entry = ET.SubElement(models, model.kind, ID=id)
            for tag, ports in (("input_port", model.inputs), ("output_port", model.outputs)):
                for name, meaning in ports.items():
                    ET.SubElement(entry, tag, name=name).text = printable(meaning)
        ET.indent(root)
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{ET.tostring(root, encoding="unicode")}\n'


def _finished(tree: XmlNode) -> XmlNode:
    """A copy in which no node stands twice, and no two subtrees have one name, which the library refuses."""
    tree = ET.fromstring(ET.tostring(tree))
    seen: Counter[str] = Counter()
    for call in tree.iter("SubTree"):
        if name := call.get("name"):
            seen[name] += 1
            call.set("name", name if seen[name] == 1 else f"{name} ({seen[name]})")
    return tree
