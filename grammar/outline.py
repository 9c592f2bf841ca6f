"""Frames on one line, for people: `put(the red block; in: the box)`. The tests of the grammar are written in it."""

from __future__ import annotations

from dataclasses import MISSING, fields, is_dataclass

from showtell.grammar.dialogue_acts import Signal
from showtell.grammar.frames import Description, Group, Holds, Pronoun, Quantity, Role, Task, Words


def outline(frame: object) -> str:
    """All that a frame says. Tasks, things and relations have short forms, and the rest are as their constructors."""
    match frame:
        case Signal():
            return frame.name
        case Task(verb, object, roles, manner):
            parts = [*([outline(object)] if object else []), *map(outline, roles), *(f"~{word}" for word in manner)]
            return f"{verb}({'; '.join(parts)})"
        case Description(noun, attributes, limit, relations, count):
            words = " ".join([f"{limit}/{count}" if count else str(limit), *(f"<{word}>" for word in attributes), noun])
            return f"{words} [{'; '.join(map(outline, relations))}]" if relations else words
        case Pronoun(word, refers):
            return f"{word}={{{outline(refers)}}}" if refers else word
        case Group(joint, items):
            return "{" + f" {joint.upper()} ".join(map(outline, items)) + "}"
        case Role(prep, object):
            return f"{prep}: {outline(object)}"
        case Holds(relation, terms):
            return f"{relation}?({', '.join(map(outline, terms))})"
        case Words(text):
            return f'"{text}"'
        case Quantity(value, unit, of):
            return f"#{value:.12g} {unit}".strip() + (f" [of: {outline(of)}]" if of else "")
        case tuple():
            return ", ".join(map(outline, frame))
        case float():
            return f"{frame:g}"
    return _constructed(frame) if is_dataclass(frame) else str(frame)


def _constructed(frame: object) -> str:
    assert is_dataclass(frame)
    parts = []
    for field in fields(frame):
        value = getattr(frame, field.name)
        if field.default is MISSING:
            parts.append(outline(value))
        elif value != field.default:
            parts.append(f"{field.name.rstrip('_')}={outline(value)}")
    return f"{type(frame).__name__}({', '.join(parts)})"
