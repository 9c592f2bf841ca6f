"""Frames as JSON, for `showtell parse --json`."""

from __future__ import annotations

import re
from dataclasses import fields, is_dataclass, replace
from typing import TypeAlias

from showtell.grammar.dialogue_acts import Correction, Frame, Query, Several, Signal, Timed
from showtell.grammar.frames import (
    ANY_NOUN,
    Achieve,
    And,
    Command,
    Condition,
    Description,
    Group,
    Holds,
    If,
    InRange,
    Later,
    Negated,
    Pronoun,
    Role,
    Task,
    Term,
)
from showtell.grammar.readings import Parse
from showtell.grammar.walking import rewritten
from showtell.lexicon.forms import plain

Json: TypeAlias = "dict[str, Json] | list[Json] | str | float | bool | None"

_TYPES: dict[type, str] = {Query: "question"}
_KEYS = {"otherwise": "else", "while_": "while"}
_ANY_THING = re.compile(r"\b(?:every|some|any)thing\b")
_WORD_START = re.compile(r"(?<!^)(?=[A-Z])")


def parse_json(parse: Parse) -> dict[str, Json]:
    """The best reading of a text, with the words that it left out, did not know, or took for others."""
    best = parse.readings[0] if parse.readings else None
    line: dict[str, Json] = {
        "text": parse.text,
        "frame": frame_json(_as_said(best.frame, parse.text)) if best else None,
        "skipped": list(best.skipped) if best else [],
        "unknown": list(parse.unknown),
    }
    if best and best.repairs:
        line["repairs"] = [{"typed": repair.typed, "taken": repair.taken} for repair in best.repairs]
    if parse.trouble:
        line["trouble"] = parse.trouble
    return line


def _as_said(frame: Frame, text: str) -> Frame:
    """The frame with "everything", "something" and "anything" as nouns, where the text has them."""
    words = _ANY_THING.findall(plain(text))
    said = {"all": "anything"} if "anything" in words else {}  # "Anything on the floor" is all of it.
    said |= {("all" if word == "everything" else "any"): word for word in words}

    def named(part: object) -> Description | None:
        if not (isinstance(part, Description) and part.noun == ANY_NOUN and part.limit in said):
            return None
        return replace(part, noun=said[str(part.limit)], relations=rewritten(part.relations, named))

    return rewritten(frame, named) if said else frame


def frame_json(frame: object) -> Json:
    """A frame or any part of one. Its `type` is its class's name, and fields that are empty are left out."""
    match frame:
        case str() | int() | float() | None:
            return frame
        case tuple():
            return [frame_json(part) for part in frame]
        case Role(prep, object):
            return {"prep": prep, "object": frame_json(object)}
    return _typed(frame)


def _typed(frame: object) -> dict[str, Json]:
    match frame:
        case Signal():
            return {"type": "signal", "signal": frame.name.lower().replace("_", " ")}
        case Description():
            return _fields(frame, type="object")
        case Group(joint, items):
            return {"type": joint, "items": frame_json(items)}
        case Task():
            return _task(frame)
        case Achieve(condition):
            return _fields(Task("make sure", _subject(condition))) | _fields(frame, type="task")
        case And(steps, ordered):
            return {"type": "and", "steps": frame_json(steps)} | ({} if ordered else {"ordered": False})
        case If(word):
            return {key: value for key, value in _fields(frame, type=word).items() if key != "word"}
        case Later(body, _, at) if at:
            return {"type": "when", "condition": _fields(at, type="occasion"), "then": frame_json(body)}
        case Later(body, seconds):
            return {"type": "when", "condition": {"type": "elapsed", "seconds": seconds}, "then": frame_json(body)}
        # An order is the same order wherever it goes in the queue, and whatever it replaces or stands beside.
        case Timed(command, when):
            return _typed(command) | {"queue": when}
        case Correction(wanted, rejected) if isinstance(wanted, Command):
            return _typed(wanted) | {"instead": frame_json(rejected) if rejected else True}
        case Several(frames) if any(isinstance(part, Command | Timed) for part in frames):
            return {"type": "and", "steps": frame_json(frames)}
    return _fields(frame)


def _subject(condition: Condition) -> Term | None:
    """The one thing that a condition is about, if there is one."""
    match condition:
        case Negated(inner):
            return _subject(inner)
        case Holds(_, (subject, *_)) | InRange(_, (subject, *_)) if not isinstance(subject, Group):
            return subject
    return None


def _task(task: Task) -> dict[str, Json]:
    """A task. "Here" and "there" are adverbs, not phrases with a preposition, and so stand apart as its `place`."""
    places = [
        r for r in task.roles if r.prep == "to" and isinstance(r.object, Pronoun) and r.object.word.endswith("here")
    ]
    rest = Task(task.verb, task.object, tuple(role for role in task.roles if role not in places), task.manner)
    return _fields(rest) | ({"place": frame_json(places[0].object)} if places else {})


def _fields(frame: object, **given: Json) -> dict[str, Json]:
    assert is_dataclass(frame)
    found: dict[str, Json] = {"type": _TYPES.get(type(frame)) or _WORD_START.sub(" ", type(frame).__name__).lower()}
    for field in fields(frame):
        value = getattr(frame, field.name)
        if value is not None and value is not False and value not in ((), ""):
            found[_KEYS.get(field.name, field.name)] = frame_json(value)
    return found | given
