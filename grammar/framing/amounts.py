"""Numbers, amounts, ranges and offsets: as they were said, or in seconds, metres and kilograms."""

from __future__ import annotations

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.frames import Quantity, Region, Spot, Term, Vector
from showtell.grammar.framing.chains import Senseless
from showtell.lexicon.units import convert, fits, unit
from showtell.lexicon.word_lists import word_map

ROUGHLY = 0.1
"""A weight that is said as one number stands for this much more or less, as a share of itself."""
_AXES: dict[str, Vector] = {
    "left": (0, 1, 0),
    "right": (0, -1, 0),
    "front": (-1, 0, 0),
    "behind": (1, 0, 0),
    "above": (0, 0, 1),
    "below": (0, 0, -1),
}


def number(node: FormNode) -> float:
    return float(node.value("value")) + 0.5 * len(node.values.get("half", ()))


def count(node: FormNode) -> int:
    """A number of times or of things."""
    value = number(node)
    if value < 0 or value % 1:
        raise Senseless
    return int(value)


def amount(node: FormNode, unit_from: FormNode | None = None) -> float:
    """A measure in SI units. The 5 of "between 5 and 10 cm" takes its unit from the other bound."""
    found = unit(node.value("unit") or (unit_from.value("unit") if unit_from else ""))
    if found is None:
        raise Senseless
    return round(number(node) * found.factor + sum(map(amount, node.edges.get("plus", ()))), 9)


def quantities(node: FormNode) -> list[Quantity]:
    """An amount in its own unit, or the two of "5 or 6 ml". "An hour and ten minutes" is in the last of its units."""
    parts = [node]
    for part in parts:
        parts += part.edges.get("plus", ())
    name = found.name if (found := unit(parts[-1].value("unit"))) else ""
    total = sum(convert(number(part), part.value("unit"), name) for part in parts)
    return [*(Quantity(number(other), name) for other in node.edges.get("or", ())), Quantity(total, name)]


def single(node: FormNode) -> Quantity:
    """An amount that must be no choice of two."""
    first, *others = quantities(node)
    if others:
        raise Senseless
    return first


def duration(node: FormNode) -> float:
    if (seconds := amount(node)) < 0:
        raise Senseless
    return seconds


def said(node: FormNode) -> str:
    """A number with its unit, as words: "10 cm"."""
    digits = f"{number(node):.6f}".rstrip("0").rstrip(".")
    return f"{digits} {node.value('unit')}".strip()


def bounds(node: FormNode) -> tuple[float | None, float | None]:
    """The low and the high end of a range."""
    if about := node.get("about") or node.get("exactly"):
        middle = amount(about)
        return round(middle * (1 - ROUGHLY), 9), round(middle * (1 + ROUGHLY), 9)
    low, high = node.get("low"), node.get("high")
    if low and high:
        one, other = amount(low, high), amount(high)
        return min(one, other), max(one, other)
    return amount(low) if low else None, amount(high) if high else None


def offset(spot: FormNode) -> Vector:
    """Where a spot is from its anchor: three numbers, or distances to the left, in front, above and so on."""
    if point := spot.get("point"):
        x, y, z = map(number, point.edges["axis"])
        return x, y, z
    total = [0.0, 0.0, 0.0]
    waiting = [spot["offset"]]
    for part in waiting:
        waiting += part.edges.get("plus", ())
        if part.value("way") not in _AXES or not fits(part["by"].value("unit"), "metre"):
            raise Senseless
        total = [have + amount(part["by"]) * way for have, way in zip(total, _AXES[part.value("way")], strict=True)]
    x, y, z = (round(value, 9) + 0.0 for value in total)
    return x, y, z


def region(node: FormNode, anchor: Term) -> Region | Spot:
    """At one distance to the side of a thing, that is the gap. Heights and several distances are from its centre."""
    said = node["offset"]
    way, distance = said.value("way"), single(said["by"])
    is_level = way not in ("above", "below") or not fits(distance.unit, "metre")
    if is_level and "plus" not in said.edges:
        return Region(word_map("sides at a distance")[way], anchor, distance)
    return Spot(anchor, offset(node))
