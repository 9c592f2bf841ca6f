"""Lists, which a logical form has as chains of pairs, and the refusal of a form that means nothing."""

from __future__ import annotations

from typing import Literal, TypeVar

from showtell.grammar.ccg.logical_forms import FormNode

LISTS = ("and", "or", "comma")
_LINKS = frozenset({"first", "next"})


T = TypeVar("T")


class Senseless(Exception):
    """The words fit together, but no frame says what they would mean. The reading is dropped."""


def joint(node: FormNode) -> Literal["and", "or"]:
    """How a list is joined. A comma joins as the word after it does: "a, b or c"."""
    while node.pred == "comma":
        node = node["next"]
    return "or" if node.pred == "or" else "and"


def members(node: FormNode) -> list[FormNode]:
    """The members of a list, or the node alone. An inner list is one member if it is joined otherwise, or modified."""
    if node.pred not in LISTS:
        return [node]
    how = joint(node)
    found = []
    for side in (node["first"], node["next"]):
        plain = (
            side.pred in LISTS and joint(side) == how and side.values.keys() <= {"by"} and side.edges.keys() == _LINKS
        )
        found += members(side) if plain else [side]
    return found


def sensible(frame: T | None) -> T:
    if frame is None:
        raise Senseless
    return frame
