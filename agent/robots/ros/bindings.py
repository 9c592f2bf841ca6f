"""The part of a ROS file that binds each of the robot's actions to a topic, a service or a ROS action."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Annotated, Literal, TypeAlias

import msgspec

from showtell.agent.robots import standard
from showtell.agent.robots.ros.messages import RosJson, filled, template
from showtell.lexicon.hints import hint
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import listed
from showtell.task_memory.documents import Document, NotNegative
from showtell.task_memory.primitives import DIRECTION, TEXT, Primitive

Channel: TypeAlias = Literal["action", "service", "topic"]

CHANNELS: tuple[Channel, ...] = ("action", "service", "topic")
_FOLDERS: dict[Channel, str] = {"action": "action", "service": "srv", "topic": "msg"}
_DECLARING = ("phrases", "parameters", "preconditions", "effects", "suits")
_USUAL_SECONDS = 120.0

# rosbridge tells only its own log of a name or a type that it cannot use, so they are checked here.
Name = Annotated[
    str,
    msgspec.Meta(
        pattern=r"(?a)^(~?/)?[A-Za-z_]\w*(/[A-Za-z_]\w*)*$",
        description="a ROS name, which is letters, digits and _ between slashes",
    ),
]
_Field = Annotated[str, msgspec.Meta(pattern=r"(?a)^\w+(\.\w+)*$", description="a field, such as reading.value")]


@immutable
class Endpoint:
    """Something on the ROS side that can be sent a message."""

    channel: Channel
    name: str
    type: str


@immutable
class Binding:
    """An action and the message that does it.

    A ROS action or a service has `seconds` in which to answer. A message on a topic is done when they have passed.
    `value` is the field of the answer that the action gives back, and `words` has what to send for a direction or text.
    """

    primitive: Primitive
    endpoint: Endpoint
    message: RosJson
    seconds: float
    on_halt: RosJson
    value: str
    words: Mapping[str, Mapping[str, RosJson]]

    def samples(self) -> list[RosJson]:
        """Messages with the types of all those that it can send."""
        blanks = _blanks(self.primitive) | {name: next(iter(words.values())) for name, words in self.words.items()}
        others = ({name: one} for name, words in self.words.items() for one in list(words.values())[1:])
        messages = [filled(self.message, blanks | other) for other in ({}, *others)]
        return messages if self.on_halt is None else [*messages, self.on_halt]


class _BindingKeys(msgspec.Struct, frozen=True):
    type: Document
    action: Name | None = None
    service: Name | None = None
    topic: Name | None = None
    message: dict[str, Document] | None = None
    seconds: NotNegative | None = None
    on_halt: dict[str, Document] | None = None
    value: _Field | None = None
    words: dict[str, dict[str, Document]] = {}


def by_key(declared: Sequence[Primitive]) -> dict[str, Primitive]:
    """A domain's actions and the built-in ones, by the keys that bind them. A variant is added where it is needed."""
    namesakes = Counter(one.name for one in declared)
    built_in = {_key(f"{one.name} {one.variant}"): one for one in standard.EVERY}
    by_variant = {_key(f"{one.name} {one.variant}"): one for one in declared}
    return built_in | by_variant | {_key(one.name): one for one in declared if namesakes[one.name] == 1}


def read_bindings(entries: Mapping[str, Document], actions: Mapping[str, Primitive]) -> tuple[Binding, ...]:
    bindings: dict[Primitive, Binding] = {}
    for written, entry in entries.items():
        if moved := [key for key in _DECLARING if entry.at(key).content is not None]:
            raise entry.error(
                (moved[0],),
                f'this file only binds actions. Declare "{written}" under "actions" in a domain file, move its '
                f"{' and '.join(moved)} there, and name that file with --domain. CHANGELOG.md has an example.",
            )
        if (primitive := actions.get(_key(written))) is None:
            advice = hint(_key(written), actions) or " Declare it in a domain file, and name that with --domain."
            raise entry.error((), f'there is no action "{written}" to bind.{advice}')
        if primitive in bindings:
            raise entry.error((), f'"{written}" is given twice.')
        bindings[primitive] = _binding(written, entry, primitive)
    return tuple(bindings.values())


def read_type(value: Document, channel: Channel) -> str:
    form = f"package/{_FOLDERS[channel]}/Name"
    if not re.fullmatch(rf"\w+(/{_FOLDERS[channel]})?/\w+", name := value.convert(str, '"type"'), re.ASCII):
        raise value.error((), f'the type of this {channel} must have the form {form}, but I found "{name}".')
    return name


def _key(name: str) -> str:
    return "_".join(name.lower().split())


def _blanks(primitive: Primitive) -> dict[str, RosJson]:
    """What a message may have in braces, each with a value of the type that it will be given."""
    points = [*primitive.things, "position"] if primitive.placing else primitive.things
    return {
        **{f"{name}{part}": "text" for name in primitive.things for part in ("", ".kind")},
        **{f"{name}.{axis}": 0.5 for name in points for axis in "xyz"},
        **{name: "text" if type in (TEXT, DIRECTION) else 1 for name, type in primitive.values.items()},
    }


def _binding(name: str, entry: Document, primitive: Primitive) -> Binding:
    keys = entry.convert(_BindingKeys, what := f'the primitive "{name}"')
    targets = zip(CHANNELS, (keys.action, keys.service, keys.topic), strict=True)
    given = [(channel, target) for channel, target in targets if target]
    if len(given) != 1:
        raise entry.error((), f'{what} needs just one of "action", "service" and "topic".')
    channel, target = given[0]
    if keys.on_halt is not None and channel != "topic":
        raise entry.error(("on_halt",), 'only a topic has "on_halt". An action is cancelled, and a service cannot be.')
    least, usual = (0.0, 0.0) if channel == "topic" else (0.1, _USUAL_SECONDS)
    if keys.seconds is not None and keys.seconds < least:
        raise entry.error(("seconds",), f'"seconds" must be at least {least:g}, for the {channel} to answer.')
    if keys.value and channel == "topic":
        raise entry.error(("value",), 'a topic gives no answer to take a "value" from. Use a service or an action.')
    if keys.value and not (primitive.gives or primitive.senses):
        raise entry.error(("value",), f'"{name}" has no use for a "value", as it neither "gives" nor "senses".')
    blanks = _blanks(primitive)
    message = template(entry.at("message"), blanks) if keys.message else {}
    for parameter in primitive.values:
        # The robot would say that it had dispensed 5 ml, whatever it did.
        if filled(message, blanks | {parameter: None}) == filled(message, blanks):
            raise entry.error(("message",), f'the message must pass on "{{{parameter}}}", which "{name}" is told.')
    return Binding(
        primitive,
        Endpoint(channel, target, read_type(keys.type, channel)),
        message,
        usual if keys.seconds is None else keys.seconds,
        None if keys.on_halt is None else template(entry.at("on_halt"), ()),
        keys.value or "",
        {parameter: _words(entry.at("words", parameter), parameter, primitive) for parameter in keys.words},
    )


def _words(table: Document, parameter: str, primitive: Primitive) -> dict[str, RosJson]:
    worded = [name for name, type in primitive.values.items() if type in (TEXT, DIRECTION)]
    if parameter not in worded:
        raise table.error((), f'"{parameter}" is no parameter that takes a direction or text.{hint(parameter, worded)}')
    words = {word.lower(): template(value, ()) for word, value in table.convert(dict[str, Document]).items()}
    if not words:
        raise table.error((), f'"{parameter}" needs its words, such as {{left: 0.5, right: -0.5}}.')
    for word in words.keys() - listed("directions") if primitive.values[parameter] == DIRECTION else ():
        raise table.error((word,), f'"{word}" is no direction.{hint(word, listed("directions"))}')
    return words
