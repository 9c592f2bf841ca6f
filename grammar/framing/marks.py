"""What a logical form says about a command as a whole: that it is one, and the words that place it."""

from __future__ import annotations

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.framing.chains import LISTS, members

_COMMANDS = frozenset({"task", "if", "order", "not", "scope", "group", "achieve", "whether"})


def is_command(node: FormNode) -> bool:
    return node.pred in _COMMANDS or (node.pred in LISTS and is_command(node["first"]))


def marks(node: FormNode) -> tuple[set[str], FormNode | None]:
    """The words that place a command ("first", "instead"), and what it is said to be instead of."""
    found, rejected = set(node.values.get("mark", ())), node.get("rejected")
    inner: list[tuple[FormNode, set[str]]] = []
    if node.pred in LISTS:
        parts = members(node)
        inner = [(parts[0], set()), (parts[-1], {"first", "afterwards", "also", "last"})]
    elif node.pred in ("not", "scope"):
        inner = [(node["body"], set())]
    for part, local in inner:
        more, other = marks(part)
        found |= more - local
        rejected = rejected or other
    return found, rejected
