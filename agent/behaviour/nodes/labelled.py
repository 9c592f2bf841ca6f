"""A node's name is worded when someone first looks at it, since most never are."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

from py_trees.behaviour import Behaviour

Label: TypeAlias = str | Callable[[], str]


class Labelled(Behaviour):
    label: Label = ""

    @property
    def name(self) -> str:
        if not isinstance(self.label, str):
            self.label = self.label()
        return self.label

    @name.setter
    def name(self, name: str) -> None:
        self.label = name


def prefixed(word: str, node: Behaviour) -> Behaviour:
    """The node, with a word before its name."""
    if isinstance(node, Labelled) and not isinstance(label := node.label, str):
        node.label = lambda: f"{word} {label()}"
    else:
        node.name = f"{word} {node.name}"
    return node
