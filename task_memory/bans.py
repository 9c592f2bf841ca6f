"""What the words of a rule or a permission come to: outcomes, actions and ways of handling things."""

from __future__ import annotations

from dataclasses import field
from typing import Literal

from showtell.grammar.frames import Command, Condition, Role, Task
from showtell.lexicon.immutable import immutable


@immutable
class Ban:
    """One thing that is ruled out, with a term for each of its parameters among the `arguments`.

    An `outcome` must not come about by any means, and a state that is `left` must not outlast the tasks that use it.
    An `action` is the one with that `name`. A `touch` is any action on the thing, and a `drop` lets it fall.
    A `call` is a `task` that is judged by its words: a skill, or something to say.
    """

    kind: Literal["outcome", "left", "action", "touch", "drop", "call"]
    arguments: tuple[Role, ...] = ()
    state: Condition | None = None
    name: str = ""
    task: Task | None = None
    when: Condition | None = None


@immutable
class Permission:
    """What is allowed in spite of a rule, always or only `when` a condition holds. `bans` are what it lifts."""

    allowed: Command
    when: Condition | None = None
    bans: tuple[Ban, ...] = field(default=(), compare=False)
