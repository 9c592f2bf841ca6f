"""Markers and the calibration board as SVG, which prints at its true size."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import cv2

from showtell.demos.vision.calibration import BOARD_FAMILY, COLUMNS, MARKER_SHARE, ROWS, SQUARE, board
from showtell.demos.vision.markers import DICTIONARY, dictionary
from showtell.lexicon.errors import BadInput

_PAGE = (210.0, 279.0)
"""Millimetres: what fits on both A4 and Letter."""
_MARGIN = 12.0
_CAPTION = 6.0
_CUT = 'fill="none" stroke="#bbb" stroke-width="0.2"'


def marker_pages(ids: Sequence[int], size: float, family: str = DICTIONARY) -> list[str]:
    """As many pages as it takes. `size` is the side of the black square, in metres."""
    markers, side = dictionary(family), size * 1000
    if wrong := [id for id in ids if not 0 <= id < len(markers.bytesList)]:
        raise BadInput(f"{family} has the markers 0 to {len(markers.bytesList) - 1}, and no marker {wrong[0]}")
    border = max(side / 6, 4.0)
    cell = side + 2 * border
    columns, rows = int((_PAGE[0] - 2 * _MARGIN) // cell), int((_PAGE[1] - 3 * _MARGIN) // (cell + _CAPTION))
    if side < 10 or not columns:
        raise BadInput(f"A marker of {size:g} m does not fit on a page, or is too small to see. Try 0.01 to 0.13.")
    pages = []
    for first in range(0, len(ids), columns * rows):
        shapes = []
        for place, id in enumerate(ids[first : first + columns * rows]):
            x, y = _MARGIN + place % columns * cell, _MARGIN + place // columns * (cell + _CAPTION)
            shapes.append(f'<rect x="{x:g}" y="{y:g}" width="{cell:g}" height="{cell:g}" {_CUT}/>')
            shapes += [_marker(markers, id, x + border, y + border, side), _text(x + 1, y + cell + 4, f"marker {id}")]
        pages.append(_page(shapes, f"{family}, {side:g} mm. Cut along the grey lines, and keep the white border."))
    return pages


def board_page() -> str:
    side = SQUARE * 1000
    left, top = (_PAGE[0] - COLUMNS * side) / 2, _MARGIN + 10
    shapes = [
        f'<rect x="{left + column * side:g}" y="{top + row * side:g}" width="{side:g}" height="{side:g}"/>'
        for row in range(ROWS)
        for column in range(row % 2, COLUMNS, 2)
    ]
    for id, corners in enumerate(board().getObjPoints()):
        x, y, _ = (float(part) * 1000 for part in corners[0])
        shapes.append(_marker(dictionary(BOARD_FAMILY), id, left + x, top + y, side * MARKER_SHARE))
    shapes.append(
        _text(left, top - 6, "This edge points away from the robot (+x). The middle of the board is its position.")
    )
    return _page(shapes, f"Calibration board, with squares of {side:g} mm. Stick it on something flat.")


def _marker(markers: cv2.aruco.Dictionary, id: int, x: float, y: float, side: float) -> str:
    bits = cv2.aruco.generateImageMarker(markers, id, markers.markerSize + 2)

    def black() -> Iterator[str]:
        for row, line in enumerate(bits):
            yield from (f"M{column} {row}h1v1h-1z" for column, bit in enumerate(line) if not bit)

    return f'<path transform="translate({x:g} {y:g}) scale({side / len(bits):g})" d="{"".join(black())}"/>'


def _text(x: float, y: float, words: str) -> str:
    return f'<text x="{x:g}" y="{y:g}" font-family="sans-serif" font-size="3.5">{words}</text>'


def _page(shapes: Sequence[str], caption: str) -> str:
    width, height = _PAGE
    foot = height - _MARGIN
    return "\n".join(
        [
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width:g}mm" height="{height:g}mm"',
            f'  viewBox="0 0 {width:g} {height:g}">',
            f'<rect width="{width:g}" height="{height:g}" fill="white"/>',
            *shapes,
            _text(_MARGIN, foot - 6, caption),
            f'<path d="M{_MARGIN:g} {foot - 1:g}h100" stroke="black" stroke-width="0.5"/>',
            _text(_MARGIN + 103, foot, "Print at 100%: this line is 10 cm."),
            "</svg>\n",
        ]
    )
