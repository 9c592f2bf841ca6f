"""Outlines as Graphviz and Mermaid source."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import count

from showtell.agent.behaviour.export.outline import COLOURS, OutlineNode

_MERMAID_SHAPES = {"skill": "([%s])", "call": "[[%s]]", "question": "{{%s}}", "group": "(%s)"}
_MERMAID_MARKUP = re.compile(r"[^\w ,.'()?!-]|_|(?<=direction) ")
"""These could be read as HTML, Markdown or a directive. Mermaid drops any line that has "direction TB" in it."""
_MERMAID_LATE_MARKUP = re.compile(r"\$(?=\$)|:(?=fa-)|\N{LATIN SMALL LIGATURE FL}|¶")
"""Formulas, icons and its own placeholders are found after escapes are undone, so an unseen joiner breaks them up."""


def _numbered(roots: Sequence[OutlineNode]) -> Iterator[tuple[str, OutlineNode, str | None]]:
    """Each box with an id that owes nothing to anyone's words, and its parent's id."""
    numbers = count(1)

    def walk(box: OutlineNode, parent: str | None) -> Iterator[tuple[str, OutlineNode, str | None]]:
        yield (id := f"n{next(numbers)}"), box, parent
        for child in box.children:
            yield from walk(child, id)

    for root in roots:
        yield from walk(root, None)


def dot(roots: Sequence[OutlineNode]) -> str:
    rows = [
        "digraph skills {",
        "  graph [rankdir=LR, ordering=out, nodesep=0.15];",
        '  node [shape=box, style=filled, fontname="Helvetica", fontsize=12, margin="0.15,0.07"];',
        '  edge [fontname="Helvetica", fontsize=11, color="#777777", arrowsize=0.7, tailport=e, headport=w];',
    ]
    # From left to right, Graphviz stacks separate trees from the bottom up.
    for id, box, parent in _numbered(roots[::-1]):
        # Graphviz reads escapes and HTML entities even in a plain label.
        lines = (line.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") for line in box.lines)
        # A number on a line can be taken for its neighbour's, so it goes in the box.
        number, edge = (f"{box.edge}. ", "") if box.edge.isdigit() else ("", box.edge)
        label, (fill, border) = number + "\\n".join(lines), COLOURS[box.kind]
        rounded = ', style="filled,rounded"' if box.children else ""
        rows.append(f'  {id} [label="{label}", fillcolor="{fill}", color="{border}"{rounded}];')
        if parent:
            rows.append(f'  {parent} -> {id} [label="{edge}"];')
    return "\n".join([*rows, "}", ""])


def mermaid(roots: Sequence[OutlineNode]) -> str:
    rows = ["flowchart LR"]
    for id, box, parent in _numbered(roots):
        label = '"' + "<br/>".join(map(_mermaid_text, box.lines)) + '"'
        rows.append(f"  {id}{_MERMAID_SHAPES.get(box.kind, '[%s]') % label}:::{box.kind}_box")
        if parent:
            rows.append(f'  {parent} -->|"{box.edge}"| {id}' if box.edge else f"  {parent} --> {id}")
    rows += [
        f"  classDef {kind}_box fill:{fill},stroke:{border},color:#111" for kind, (fill, border) in COLOURS.items()
    ]
    return "\n".join([*rows, ""])


def _mermaid_text(line: str) -> str:
    line = _MERMAID_LATE_MARKUP.sub(lambda sign: f"{sign[0]}\N{WORD JOINER}", line)
    return _MERMAID_MARKUP.sub(lambda sign: f"#{ord(sign[0])};", line)
