"""Frames as JSON, for `showtell parse --json`."""

from __future__ import annotations

import re
from dataclasses import fields, is_dataclass
from typing import TypeAlias

from grammar.frames import ANY_NOUN, Achieve, And, Description, Group, Holds, If, InRange, Negated, Pronoun, Role, Task
from grammar.moves import Signal, Timed
from grammar.readings import Parse

Json: TypeAlias = "dict[str, Json] | list[Json] | str | float | bool | None"

_KEYS = {"otherwise": "else", "while_": "while"}
_WORD_START = re.compile(r"(?<!^)(?=[A-Z])")


def parse_json(parse: Parse) -> dict[str, Json]:
    """The best reading of a text, with the words that it left out, did not know, or took for others."""
    best = parse.readings[0] if parse.readings else None
    line: dict[str, Json] = {
        "text": parse.text,
        "frame": frame_json(best.frame) if best else None,
        "skipped": list(best.skipped) if best else [],
        "unknown": list(parse.unknown),
    }
    if best and best.repairs:
        line["repairs"] = [{"typed": repair.typed, "taken": repair.taken} for repair in best.repairs]
    if parse.trouble:
        line["trouble"] = parse.trouble
    return line


def frame_json(frame: object) -> Json:
    """A frame or any part of one. Its `type` is its class's name, and fields that are empty are left out."""
    match frame:
        case str() | int() | float() | None:
            return frame
        case tuple():
            return [frame_json(part) for part in frame]
        case Signal():
            return {"type": "signal", "signal": frame.name.lower().replace("_", " ")}
        case Timed(command, when) if isinstance(inner := frame_json(command), dict):
            return inner | {"when": when}
        case Task():
            return _task(frame)
        case Achieve(condition):
            while isinstance(condition, Negated):
                condition = condition.condition
            subject = condition.terms[0] if isinstance(condition, Holds | InRange) and condition.terms else None
            return _fields(Task("make sure", subject)) | _fields(frame, type="task")
        case Description(noun, (), "all" | "any" as limit) if noun == ANY_NOUN:
            return _fields(frame, type="object", noun="everything" if limit == "all" else "anything")
        case Description():
            return _fields(frame, type="object")
        case Group(joint, items):
            return {"type": joint, "items": frame_json(items)}
        case Role(prep, object):
            return {"prep": prep, "object": frame_json(object)}
        case And(steps, ordered):
            return {"type": "and", "steps": frame_json(steps)} | ({} if ordered else {"ordered": False})
        case If(word):
            return {key: value for key, value in _fields(frame, type=word).items() if key != "word"}
    return _fields(frame)


def _task(task: Task) -> dict[str, Json]:
    """A task. "Here" and "there" are adverbs, not phrases with a preposition, and so stand apart as its `place`."""
    places = [
        r for r in task.roles if r.prep == "to" and isinstance(r.object, Pronoun) and r.object.word.endswith("here")
    ]
    rest = Task(task.verb, task.object, tuple(role for role in task.roles if role not in places), task.manner)
    return _fields(rest) | ({"place": frame_json(places[0].object)} if places else {})


def _fields(frame: object, **given: Json) -> dict[str, Json]:
    assert is_dataclass(frame)
    found: dict[str, Json] = {"type": _WORD_START.sub(" ", type(frame).__name__).lower()}
    for field in fields(frame):
        value = getattr(frame, field.name)
        if value is not None and value is not False and value != ():
            found[_KEYS.get(field.name, field.name)] = frame_json(value)
    return found | given
