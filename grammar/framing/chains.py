"""Lists, which a logical form has as chains of pairs, and the refusal of a form that means nothing."""

from __future__ import annotations

from typing import Literal

from grammar.ccg.logical_forms import Node

LISTS = ("and", "or", "comma")
_LINKS = frozenset({"first", "next"})


class Senseless(Exception):
    """The words fit together, but no frame says what they would mean. The reading is dropped."""


def joint(node: Node) -> Literal["and", "or"]:
    """How a list is joined. A comma joins as the word after it does: "a, b or c"."""
    while node.pred == "comma":
        node = node["next"]
    return "or" if node.pred == "or" else "and"


def members(node: Node) -> list[Node]:
    """The members of a list, or the node alone. A tail that is joined otherwise, or is modified, is one member."""
    if node.pred not in LISTS:
        return [node]
    found, how = [node["first"]], joint(node)
    while True:
        node = node["next"]
        if node.pred not in LISTS or joint(node) != how or node.values or node.edges.keys() != _LINKS:
            return [*found, node]
        found.append(node["first"])
