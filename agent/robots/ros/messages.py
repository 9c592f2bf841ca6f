"""Messages as the configuration file writes them, with blanks for an action's things and values."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Collection, Mapping
from typing import TypeAlias

from showtell.lexicon.hints import hint
from showtell.task_memory.documents import Document
from showtell.task_memory.yaml_text import BARE, Quoted

RosJson: TypeAlias = "bool | int | float | str | list[RosJson] | dict[str, RosJson] | None"

BLANK = re.compile(r"\{([\w.]+)\}")
_NUMBER = re.compile(r"[-+]?(0|[1-9][0-9]{0,19})")
_DECIMAL = re.compile(r"[-+]?(([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+|[0-9]+,[0-9]+)")


def template(value: Document, blanks: Collection[str]) -> RosJson:
    match value.content:
        case dict(entries):
            for key, content in entries.items():
                if key in blanks and content is BARE:
                    raise value.error((), f'put quotes around "{{{key}}}".')
                value.check_not_stray(key, "the message")
                if content is None or content is BARE:
                    raise value.error((key,), f'the message needs a value after "{key}".')
            return {key: template(value.at(key), blanks) for key in entries}
        case list():
            return [template(item, blanks) for item in value.items()]
        case str(text):
            for blank in BLANK.findall(text):
                if blank not in blanks:
                    raise value.error((), f'there is nothing to fill "{{{blank}}}" with.{hint(blank, blanks)}')
            return str(text) if isinstance(text, Quoted) else _typed(value, text)
    raise value.error((), "a ROS message has no place for a null.")


def _typed(value: Document, text: str) -> RosJson:
    """rosbridge drops a message on a topic without a word if a field has the wrong type, so nothing is guessed."""
    if text.lower() in ("true", "false"):
        return value.convert(bool)
    if text.lower() in ("yes", "no", "on", "off"):
        raise value.error(
            (), f'write {json.dumps(value.convert(bool))}, or put quotes around "{text}" if it is a word.'
        )
    if _DECIMAL.fullmatch(text):
        return value.convert(float, "a number in a message")
    return int(text) if _NUMBER.fullmatch(text) else text


def filled(message: RosJson, values: Mapping[str, RosJson]) -> RosJson:
    """The message with its blanks filled. A blank on its own keeps its type. Raises `KeyError` for a missing one."""
    match message:
        case dict():
            return {key: filled(one, values) for key, one in message.items()}
        case list():
            return [filled(one, values) for one in message]
        case str():
            whole = BLANK.fullmatch(message)
            return values[whole[1]] if whole else BLANK.sub(lambda blank: str(values[blank[1]]), message)
    return message


def is_echo(sent: RosJson, heard: RosJson) -> bool:
    """Whether `heard` is `sent` as ROS gives it back: with defaults for the other fields, and floats rounded."""
    match sent, heard:
        case dict(), dict():
            return all(is_echo(one, heard[key]) for key, one in sent.items() if key in heard)
        case list(), list():
            return len(sent) == len(heard) and all(map(is_echo, sent, heard))
        case int() | float(), int() | float():
            return math.isclose(sent, heard, rel_tol=1e-6)
    # rosbridge gives some values back in another form: bytes in base 64, and "now" as a time.
    return sent == heard or type(sent) is not type(heard)
