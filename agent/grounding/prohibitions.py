"""Which rule, if any, forbids an action, a skill or something to say."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from copy import copy
from datetime import datetime
from functools import cached_property

from showtell.agent.grounding.ban_index import BanIndex
from showtell.agent.grounding.consequences import Consequences, Ids, are_ruled, ruled
from showtell.agent.grounding.method_index import MethodIndex
from showtell.agent.grounding.permissions import Grant
from showtell.agent.grounding.rule_resolution import TIMES, action_name, bans_of, definite
from showtell.agent.planning.ground_actions import GroundAction, GroundMethod
from showtell.grammar.frames import (
    AllOf,
    AnyOf,
    Condition,
    Description,
    Holds,
    InRange,
    Negated,
    Ref,
    Role,
    Task,
    Words,
)
from showtell.grammar.walking import find, replaced, rewritten
from showtell.lexicon.forms import plain
from showtell.lexicon.tables import listed
from showtell.task_memory.bans import Ban
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.recurrence import by_the_clock
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Rule, Skill, key
from showtell.task_memory.truth import verdict

_Breaches = Callable[[Ban], Iterable[Ids]]


class Rules:
    """The rules in force. One whose condition cannot be tested applies, and a permission with such a one does not.

    A rule that has only its words is resolved in the situation that is given here. `now` tells the time of day, and
    `just_done` the actions that count towards "never twice".
    """

    def __init__(
        self,
        rules: Iterable[Rule],
        methods: MethodIndex,
        situation: Situation,
        grants: Sequence[Grant] = (),
        now: Callable[[], datetime] | None = None,
        just_done: Callable[[], Iterable[Consequences]] = tuple,
    ) -> None:
        self._rules = tuple(rules)
        self._methods = methods
        self._situation = situation
        self._grants = grants
        self._now = now
        self._just_done = just_done
        self._laps = 1
        self._wider: Rules | None = None

    def also(self, rules: Iterable[Rule], situation: Situation) -> Rules:
        more = Rules(rules, self._methods, situation, self._grants, self._now, self._just_done)
        more._wider = self
        return more

    def in_a_loop(self, laps: int) -> Rules:
        """As they stand for the last of so many laps."""
        last = copy(self)
        last._laps, last._wider = self._laps * laps, self._wider and self._wider.in_a_loop(laps)
        return last

    @cached_property
    def bans(self) -> list[tuple[Rule, Ban]]:
        return [(rule, ban) for rule in self._rules for ban in self.bans_of(rule)]

    @cached_property
    def count(self) -> bool:
        """Whether one of them counts how often a thing is done."""
        return any(each.feature == TIMES for _, ban in self.bans for each in find(ban.when, InRange))

    @cached_property
    def _index(self) -> BanIndex:
        return BanIndex(self.bans, self._situation.domain)

    def bans_of(self, rule: Rule) -> tuple[Ban, ...]:
        return rule.bans or bans_of(rule.forbidden, rule.when, self._methods, self._situation)

    def against_move(self, move: GroundAction, situation: Situation) -> Rule | None:
        """The rule that forbids an action, or what it would bring about."""
        if rule := self._wider and self._wider.against_move(move, situation):
            return rule
        if not self._rules:
            return None
        consequences = Consequences.on_arrival(move, situation)
        return self._first(self._index.concerning(consequences), consequences.breaches, situation)

    def against_use(self, use: GroundMethod, situation: Situation, said: Task | None = None) -> Rule | None:
        """The rule that forbids calling a skill or a task with these things, or in the words that were `said`."""
        return self._against(lambda ban: self._by_use(ban, use, situation, said), situation)

    def against_speech(self, text: str, situation: Situation) -> Rule | None:
        def breaches(ban: Ban) -> list[Ids]:
            if ban.task is None or not self._methods.says(ban.task):
                return []
            words = ban.task.object
            return [{}] if not isinstance(words, Words) or f" {plain(words.text)} " in f" {plain(text)} " else []

        return self._against(breaches, situation)

    def drawn_on(self, deed: GroundAction | GroundMethod, situation: Situation) -> list[tuple[Grant, Ban]]:
        """The counted permissions that doing this would use."""
        counted = [(grant, ban) for grant in self._grants if grant.times for ban in grant.bans]
        if isinstance(deed, GroundMethod):
            return [(grant, ban) for grant, ban in counted if self._by_use(ban, deed, situation, None)]
        return [(grant, ban) for grant, ban in counted if list(Consequences(deed, situation).breaches(ban))]

    def _against(self, breaches: _Breaches, situation: Situation) -> Rule | None:
        wider = self._wider and self._wider._against(breaches, situation)
        return wider or self._first(self.bans, breaches, situation)

    def _first(self, bans: Iterable[tuple[Rule, Ban]], breaches: _Breaches, situation: Situation) -> Rule | None:
        for rule, ban in bans:
            for ids in breaches(ban):
                if self._applies(ban, ids, situation) is not False and not any(
                    self._lifts(lifted, ban, ids, breaches, situation) for lifted in self._lifted(rule)
                ):
                    return rule
        return None

    def _applies(self, ban: Ban, ids: Ids, situation: Situation) -> bool | None:
        """ "Never lift a box if the box is open" is about the box that is to be lifted."""
        if (when := ban.when) is None:
            return True
        for term in find(ban.task or ban.arguments, Description):
            if id := next((id for id in ids.values() if id in ruled(term, situation)), None):
                when = replaced(when, definite(term), Ref(id))

        def counted(part: object) -> Condition | None:
            if not isinstance(part, InRange) or part.feature != TIMES:
                return None
            before = sum(any(True for _ in each.breaches(ban)) for each in self._just_done())
            return AllOf(()) if before + self._laps - 1 >= (part.low or 0) else AnyOf(())

        when = rewritten(by_the_clock(when, self._now()) if self._now else when, counted)
        return found if isinstance(found := verdict(when, situation), bool) else None

    def _lifts(self, lifted: Ban, ban: Ban, ids: Ids, breaches: _Breaches, situation: Situation) -> bool:
        return bears_on(lifted, ban) and any(
            {*ids.values()} <= {*allowed.values()} and self._applies(lifted, allowed, situation)
            for allowed in breaches(lifted)
        )

    def _lifted(self, rule: Rule) -> Iterator[Ban]:
        for permission in rule.permissions:
            yield from permission.bans
        yield from (ban for grant in self._grants if key(rule) in grant.rules for ban in grant.bans)

    def _by_use(self, ban: Ban, use: GroundMethod, situation: Situation, said: Task | None) -> list[Ids]:
        match ban.kind, use.method:
            case "call", Skill() as skill if ban.task and self._methods.is_taught(ban.task.verb):
                calls = self._methods.calls(ban.task, situation)
                own = (call for call in calls if isinstance(call.method, Skill) and key(call.method) == key(skill))
                ways = [tuple(Role(*each) for each in (*call.terms.items(), *call.values.items())) for call in own]
            case "action", GoalTask(declared) if ban.name == action_name(declared):
                ways = [ban.arguments]
            case "drop", _ if said and said.verb in listed("verbs of dropping") and use.ids:
                (role,), first = ban.arguments, next(iter(use.ids.values()))
                return [{role.prep: first}] if first in ruled(role.object, situation) else []
            case _:
                return []
        return [use.ids for arguments in ways if are_ruled(arguments, use.ids, use.values, situation)]


def bears_on(lifted: Ban, ban: Ban) -> bool:
    """Whether a permission is of a sort to lift a ban. Leave to do a thing with it is leave to touch it for that."""
    if lifted.kind in ("outcome", "action") and (ban.kind == "touch" or sort_of(ban)[-1:] == ("holding",)):
        return True
    return sort_of(lifted) == sort_of(ban)


def sort_of(ban: Ban) -> tuple[str, ...]:
    """What a ban is about, whatever its things."""
    relations = [each.relation for each in find(ban.state, Holds)][:1]
    return (ban.kind, ban.name, "not" * isinstance(ban.state, Negated), *relations)
