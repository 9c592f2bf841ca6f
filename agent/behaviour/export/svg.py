"""Outlines drawn as SVG, with no other program: each box to the right of its parent, and steps from the top down."""

from __future__ import annotations

import unicodedata
import xml.etree.ElementTree as ET
from collections.abc import Sequence

from showtell.agent.behaviour.export.outline import COLOURS, OutlineNode

_FONT_SIZE = 14
_LINE = 18
_PADDING = 9
_ROW_GAP = 10
_SKILL_GAP = 28
_MARGIN = 16
_STUB = 16
_INK, _WIRE = "#111111", "#777777"


def svg(roots: Sequence[OutlineNode]) -> str:
    picture = ET.Element("svg", xmlns="http://www.w3.org/2000/svg")
    _add(picture, "title").text = "; ".join(" ".join(root.lines) for root in roots)
    _add(picture, "rect", width="100%", height="100%", fill="white")
    width, top = 0.0, float(_MARGIN)
    for root in roots:
        right, bottom = _draw(picture, root, _MARGIN, top)
        width, top = max(width, right + _MARGIN), bottom + _SKILL_GAP
    height = top - _SKILL_GAP + _MARGIN
    picture.attrib |= {"width": f"{width:.0f}", "height": f"{height:.0f}", "viewBox": f"0 0 {width:.0f} {height:.0f}"}
    picture.attrib |= {"font-family": "Helvetica, Arial, sans-serif", "font-size": str(_FONT_SIZE), "fill": _INK}
    ET.indent(picture)
    return ET.tostring(picture, encoding="unicode") + "\n"


def _draw(picture: ET.Element, box: OutlineNode, left: float, top: float) -> tuple[float, float]:
    """Draws a box level with its first child, and gives the right and bottom edges of them all."""
    lines, (fill, border) = box.lines, COLOURS[box.kind]
    width, height = max(map(_width, lines), default=0) + 2 * _PADDING, len(lines) * _LINE + 2 * _PADDING - 4
    _add(
        picture,
        "rect",
        x=left,
        y=top,
        width=width,
        height=height,
        rx=10 if box.children else 2,
        fill=fill,
        stroke=border,
    )
    for number, line in enumerate(lines):
        _add(picture, "text", x=left + _PADDING, y=top + _PADDING + 12 + number * _LINE).text = line

    level = _PADDING + 7
    spine = left + width + _STUB
    inner = spine + max((_width(child.edge) for child in box.children), default=0) + _STUB
    right, bottom, row = left + width, top + height, top
    for child in box.children:
        wire = f"M{left + width:.0f} {top + level:.0f}H{spine:.0f}V{row + level:.0f}H{inner:.0f}"
        _add(picture, "path", d=wire, fill="none", stroke=_WIRE)
        if child.edge:
            _add(picture, "text", x=spine + 6, y=row + level - 4, style="font-size:12px").text = child.edge
        child_right, child_bottom = _draw(picture, child, inner, row)
        right, bottom, row = max(right, child_right), max(bottom, child_bottom), child_bottom + _ROW_GAP
    return right, bottom


def _width(text: str) -> float:
    """A generous guess, since the viewer chooses the font."""

    def ems(letter: str) -> float:
        if unicodedata.east_asian_width(letter) in "WF" or letter in "mwMW@%":
            return 1.0
        return 0.33 if letter in " iljtfr.,'()" else 0.62 if letter.islower() else 0.75

    return _FONT_SIZE * sum(map(ems, text))


def _add(picture: ET.Element, tag: str, **attributes: str | float) -> ET.Element:
    texts = {key: value if isinstance(value, str) else f"{value:.0f}" for key, value in attributes.items()}
    return ET.SubElement(picture, tag, texts)
