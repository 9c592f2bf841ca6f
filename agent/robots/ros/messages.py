"""Messages as the configuration file writes them, with blanks for the things that an action is about."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Mapping
from typing import TypeAlias

from showtell.agent.robots.documents import Value
from showtell.lexicon.hints import hint

RosJson: TypeAlias = "bool | int | float | str | list[RosJson] | dict[str, RosJson] | None"

BLANK = re.compile(r"\{([\w.]+)\}")
_NUMBER = re.compile(r"[-+]?(0|[1-9][0-9]{0,19})")
_DECIMAL = re.compile(r"[-+]?(([0-9]+\.[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?|[0-9]+[eE][-+]?[0-9]+|[0-9]+,[0-9]+)")


def template(value: Value, blanks: Collection[str]) -> RosJson:
    match value.content:
        case dict(entries):
            for key, one in entries.items():
                if key in blanks and one.bare:
                    raise value.error(f'put quotes around "{{{key}}}".')
                one.check_not_stray("the message", key)
                if one.content is None:
                    raise one.error(f'the message needs a value after "{key}".')
            return {key: template(one, blanks) for key, one in entries.items()}
        case list(items):
            return [template(item, blanks) for item in items]
        case str(text):
            for blank in BLANK.findall(text):
                if blank not in blanks:
                    raise value.error(f'there is nothing to fill "{{{blank}}}" with.{hint(blank, blanks)}')
            return text if value.quoted else _typed(value, text)
    raise value.error("a ROS message has no place for a null.")


def _typed(value: Value, text: str) -> RosJson:
    """rosbridge drops a message on a topic without a word if a field has the wrong type, so nothing is guessed."""
    if text.lower() in ("true", "false"):
        return value.flag("a truth")
    if text.lower() in ("yes", "no", "on", "off"):
        raise value.error(f'write {json.dumps(value.flag("a truth"))}, or put quotes around "{text}" if it is a word.')
    if _DECIMAL.fullmatch(text):
        return value.number("a number in a message", -1e300, 1e300)
    return int(text) if _NUMBER.fullmatch(text) else text


def filled(message: RosJson, values: Mapping[str, str | float]) -> RosJson:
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
