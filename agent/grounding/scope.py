"""The scope in which words are grounded: a run's body, its parameters, and what its terms have stood for."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TypeVar

from showtell.grammar.frames import Command, Limit, Ref, Slot, Term
from showtell.grammar.walking import rewritten
from showtell.task_memory.skills import Skill

T = TypeVar("T")


@dataclass(eq=False, slots=True)
class Scope:
    """One run of a command or of a skill's body, with what its words have come to stand for.

    `body` is this run's own copy, which a fix may change. `chosen` has the person's answers to "which?".
    """

    body: Command
    skill: Skill | None = None
    slots: dict[str, str] = field(default_factory=dict)
    mentions: dict[Term, tuple[str, ...]] = field(default_factory=dict)
    chosen: dict[Term, tuple[tuple[str, ...], Limit]] = field(default_factory=dict)
    variants: dict[str, Skill] = field(default_factory=dict)

    @property
    def parameters(self) -> dict[str, Term]:
        return {name: Ref(id) for name, id in self.slots.items()}

    def filled(self, frame: T) -> T:
        """The frame with this run's things in place of the skill's parameters."""
        if not self.slots:
            return frame
        return rewritten(
            frame, lambda p: Ref(self.slots[p.name]) if isinstance(p, Slot) and p.name in self.slots else None
        )
