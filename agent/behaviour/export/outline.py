"""A skill as a tree of plain sentences, which every kind of picture draws."""

from __future__ import annotations

import textwrap
from collections.abc import Iterator
from dataclasses import replace
from typing import Literal, TypeAlias, assert_never

from showtell.agent.behaviour.export.library import Library, naming, printable
from showtell.agent.grounding.method_index import is_waiting
from showtell.grammar import english
from showtell.grammar.frames import Achieve, And, Command, If, Later, Not, Or, Repeat, Task
from showtell.grammar.phrasing import Name
from showtell.grammar.times import duration, occasion
from showtell.lexicon.immutable import immutable
from showtell.task_memory.skills import Skill

NodeKind: TypeAlias = Literal["skill", "step", "call", "state", "group", "question", "rule"]

COLOURS: dict[NodeKind, tuple[str, str]] = {
    "skill": ("#d6e4f7", "#1f4e8c"),
    "call": ("#edf3fb", "#1f4e8c"),
    "step": ("#ffffff", "#555555"),
    "state": ("#e3f4e4", "#2e7036"),
    "group": ("#eeeeee", "#777777"),
    "question": ("#fff3cf", "#9a7100"),
    "rule": ("#fde7e5", "#a8322a"),
}
"""Fill and border. The words say the same, so nothing hangs on colour."""
_LINE_LENGTH = 32
_IN_ORDER = "do these in order"


@immutable
class OutlineNode:
    """`edge` is written on the line that leads to it: its number, or "yes"."""

    kind: NodeKind
    text: str
    children: tuple[OutlineNode, ...] = ()
    edge: str = ""
    remark: str = ""

    @property
    def lines(self) -> list[str]:
        text = printable(self.text)
        return textwrap.wrap(text[:1].upper() + text[1:], _LINE_LENGTH) + ([self.remark] if self.remark else [])

    def all(self) -> Iterator[OutlineNode]:
        yield self
        for child in self.children:
            yield from child.all()


def outline(skill: Skill, library: Library) -> OutlineNode:
    name = naming(skill)

    def box(frame: Command) -> OutlineNode:
        match frame:
            case And((only,)):
                return box(only)
            case And(steps, True):
                return OutlineNode("group", _IN_ORDER, _numbered([*map(box, steps)]))
            case And(steps):
                return OutlineNode("group", "do these in any order", tuple(map(box, steps)))
            case Or(steps):
                options = (replace(box(step), edge="or else" if n else "try") for n, step in enumerate(steps))
                return OutlineNode("group", "do the first that works", tuple(options))
            case If(word, condition, then, otherwise):
                lead = {"if": "if", "when": "wait until", "whenever": "each time that"}[word]
                branches = [replace(box(then), edge="then")]
                branches += [replace(box(otherwise), edge="if not")] if otherwise else []
                return OutlineNode("question", f"{lead} {english.condition(condition, name)}", tuple(branches))
            case Repeat(body) if not is_waiting(body):
                return holding(OutlineNode("group", _bounds(frame, name)), body)
            case Later(body, seconds, at):
                return holding(OutlineNode("group", occasion(at) if at else f"after {duration(seconds)}"), body)
            case Task() if library.taught_skills(frame, skill):
                return OutlineNode("call", english.command(frame, name), remark="(a skill of its own)")
            case Task() | Repeat():
                return OutlineNode("step", english.command(frame, name))
            case Achieve():
                return OutlineNode("state", english.command(frame, name))
            case Not():
                return OutlineNode("rule", english.command(frame, name))
            case _:
                assert_never(frame)

    def holding(outer: OutlineNode, body: Command) -> OutlineNode:
        """Numbered steps need no box of their own to say that they are in order."""
        inner = box(body)
        return replace(outer, children=inner.children if (inner.kind, inner.text) == ("group", _IN_ORDER) else (inner,))

    root = holding(OutlineNode("skill", f"to {english.command(skill.task)}"), skill.body)
    if skill.goal is None:
        return root
    return replace(
        root, children=(*root.children, OutlineNode("state", english.condition(skill.goal, name), edge="done when"))
    )


def _numbered(boxes: list[OutlineNode]) -> tuple[OutlineNode, ...]:
    return tuple(replace(box, edge=str(number)) for number, box in enumerate(boxes, 1))


def _bounds(loop: Repeat, name: Name) -> str:
    if loop.each:
        return f"for each of {english.term(loop.each, name)}"
    bounds = (
        loop.times is not None and ("once" if loop.times == 1 else f"{loop.times} times"),
        loop.every is not None and f"once in {duration(loop.every)}",
        loop.seconds is not None and f"for {duration(loop.seconds)}",
        loop.until is not None and f"until {english.condition(loop.until, name)}",
        loop.while_ is not None and f"while {english.condition(loop.while_, name)}",
    )
    return f"repeat {', '.join(bound for bound in bounds if bound) or 'until stopped'}"
