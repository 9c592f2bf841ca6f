"""Permissions that run out: for so many times, or for so long."""

from __future__ import annotations

from collections import Counter
from dataclasses import field

from showtell.lexicon.immutable import mutable
from showtell.task_memory.bans import Ban, Permission


@mutable
class Grant:
    """A permission against the rules with these keys. It ends with the program, if not before."""

    permission: Permission
    rules: frozenset[str]
    times: int | None = None
    until: float | None = None
    used: Counter[Ban] = field(default_factory=Counter)

    @property
    def bans(self) -> list[Ban]:
        """Those that it still lifts. Each is counted by itself, since moving a thing once is a pick and a put."""
        return [ban for ban in self.permission.bans if self.times is None or self.used[ban] < self.times]
