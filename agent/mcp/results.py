"""What the tools give back. Their output schemas are made from these."""

from __future__ import annotations

from pydantic import BaseModel, ConfigDict

from showtell.agent.agent import State
from showtell.agent.dialogue.turns.exchanges import QuestionKind


class _Result(BaseModel):
    model_config = ConfigDict(use_attribute_docstrings=True)


class Report(_Result):
    """What has happened since the last report, and how things stand."""

    said: list[str]
    """What the robot has said."""
    understood: bool
    """False if it could make nothing of the line."""
    asks: QuestionKind | None
    """The kind of the open question. Answer it with `say`."""
    question: str | None
    options: list[str]
    """Answers that the open question takes, word for word."""
    state: State
    """"paused" means stopped, or waiting for an answer."""
    did: list[str]
    """The actions that have finished, in order. Nothing else has been done."""
    facts: list[str]
    positions: dict[str, list[float]]
    """Each thing's centre, in metres."""
    stopped_by_person: bool
    """While it is true, only the person can set the robot going."""


class Preview(_Result):
    """What the robot would do."""

    is_command: bool
    """False if the line is anything else, or is not understood."""
    would: list[str]
    """Its actions in order, up to where it would ask or be stuck."""
    more: bool
    """Whether there are more than those listed."""
    reads_back: bool
    """Whether it had to guess at a word, and so would first ask if it has understood."""
