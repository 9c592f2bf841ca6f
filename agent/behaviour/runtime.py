"""What all the nodes of one agent share: the robot, the time, the scene as it is understood, and what is known."""

from __future__ import annotations

from collections import ChainMap, deque
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Literal, TypeAlias, TypeVar

from showtell.agent.behaviour.events import Event
from showtell.agent.behaviour.executor import Attempt, Executor
from showtell.agent.behaviour.jobs import Deed, Job, Step
from showtell.agent.behaviour.limits import TICK
from showtell.agent.behaviour.standing_orders import StandingOrder
from showtell.agent.behaviour.timetable import Timetable
from showtell.agent.behaviour.upkeep import Upkeep
from showtell.agent.grounding.anchoring import Anchoring
from showtell.agent.grounding.beliefs import Beliefs
from showtell.agent.grounding.clarification_requests import ClarificationRequest
from showtell.agent.grounding.consequences import Consequences
from showtell.agent.grounding.context import Context
from showtell.agent.grounding.effect_inference import EffectInference
from showtell.agent.grounding.method_index import MethodIndex
from showtell.agent.grounding.permissions import Grant
from showtell.agent.grounding.prohibitions import Rules
from showtell.agent.planning.ground_actions import GroundAction
from showtell.agent.robots.domains import whole_domain
from showtell.agent.robots.protocol import Clock, Robot, SimulatedClock
from showtell.grammar.frames import Description, Ref, Term
from showtell.grammar.walking import rewritten
from showtell.lexicon.errors import ShowtellError
from showtell.lexicon.immutable import immutable
from showtell.task_memory.bans import Ban
from showtell.task_memory.calendars import USUAL_START, Calendar
from showtell.task_memory.domain import Domain
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.recurrence import seconds_left
from showtell.task_memory.referring_expressions import in_full, term_for
from showtell.task_memory.relations import BUILT_IN, Relation
from showtell.task_memory.scene import ROBOT, Scene, Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Assertion, Noun, PlaceName, Rule, Schedule, Skill, Verb, key
from showtell.task_memory.store import TaskMemory
from showtell.task_memory.transitions import WorldState
from showtell.task_memory.truth import truth

_MOST_RECENT = 50
_MOST_DEEDS = 100
IN_A_ROW = 60.0
"""Seconds within which two commands count as one, for a rule such as "never ring twice"."""

T = TypeVar("T")


@immutable
class Moment:
    """A move that is about to start, is running, or has just ended well."""

    when: Literal["before", "during", "after"]
    move: GroundAction
    step: Step
    runtime: Runtime


ActionMonitor: TypeAlias = Callable[[Moment], ClarificationRequest | None]
"""Looks at every move. If it gives a need, the move is halted until an operation clears that."""


class Runtime:
    """Throughout one tick, every node sees the same situation."""

    def __init__(
        self,
        robot: Robot,
        memory: TaskMemory,
        clock: Clock,
        relations: Iterable[Relation] = (),
        domain: Domain | None = None,
    ) -> None:
        self.robot = robot
        self.memory = memory
        self.clock = clock
        self.executor = Executor(robot)
        self.anchoring = Anchoring()
        self.own_relations = tuple(relations)
        self.situation = Situation(
            Scene(), {each.name: each for each in (*BUILT_IN, *self.own_relations)}, loads=frozenset()
        )
        self.beliefs = Beliefs(self.anchoring)
        self._own_domain = domain
        self._primitives: tuple[Primitive, ...] = tuple(robot.primitives)
        self.methods = self._untaught()
        self.orders: list[StandingOrder] = []
        self.events: list[Event] = []
        self.watchers: list[ActionMonitor] = []
        self.finishers: list[Callable[[Step], None]] = []
        """Each is given the body of every skill that ends well."""
        self.passing_rules: tuple[Rule, ...] = ()
        """Those said with "don't", which end with the program."""
        self.grants: tuple[Grant, ...] = ()
        self.drawn_on: list[tuple[Grant, Ban]] = []
        """The counted permissions that the latest attempt uses, if it ends well."""
        self.upkeep = Upkeep()
        start = getattr(robot, "_calendar_start", USUAL_START if isinstance(clock, SimulatedClock) else None)
        self.calendar = Calendar(clock.now, start)
        self.timetable = Timetable(self.calendar)
        self.origins: dict[str, Thing] = {}
        """Each thing as it was before the robot last picked it up."""
        self.recent: deque[tuple[Term, tuple[str, ...]]] = deque(maxlen=_MOST_RECENT)
        """What was lately spoken of, and the things that it stood for, newest first."""
        self.deeds: deque[Deed] = deque(maxlen=_MOST_DEEDS)
        self.began_in = self.situation
        """The situation in which the latest attempt began."""
        self.ended: Attempt | None = None
        """The attempt that has ended since the last tick."""
        self.mover: Job | None = None
        """The job that started the latest attempt."""
        self.wake: float | None = None
        """When the next tick is due, if nothing else happens first."""
        self.steps_this_tick = 0
        self._snapshot = Scene()
        self._known: object = None
        self._rules: Rules | None = None
        self._terms: dict[str, Term] = {}

    @property
    def scene(self) -> Scene:
        return self.situation.scene

    @property
    def passing_orders(self) -> int:
        """How many standing orders there are that are not stored."""
        return len(self.orders) - sum(not order.spent for order in self.timetable.orders.values())

    def look(self) -> None:
        self._snapshot = self.robot.scene()
        self.know()

    def know(self) -> None:
        """Brings the situation up to date. It stays the same object if neither the scene nor the knowledge changed."""
        memory = self.memory
        now = self.clock.now()
        self.grants = tuple(each for each in self.grants if each.bans and (each.until is None or now < each.until))
        if self.passing_rules:
            left = ((rule, seconds_left(rule.when, self.calendar.now())) for rule in self.passing_rules)
            self.passing_rules = tuple(rule for rule, seconds in left if seconds is None or seconds > 0)
        known = (memory.revision, (self.passing_rules, self.grants), tuple(self.robot.primitives))
        if known != self._known:
            same_robot, self._primitives = known[2] == self._primitives, known[2]
            base = self.methods if same_robot else self._untaught()
            self.methods = base.knowing(memory.all(Skill), memory.all(Verb))
            nouns = {noun.word: noun for noun in memory.all(Noun)}
            told = memory.all(Assertion)
            self.timetable.update(memory.all(Schedule), self.orders)
            self.situation = replace(self.situation, nouns=nouns, domain=self.methods.domain, assertions=told)
            self.anchoring.state_words = self.methods.domain.state_words
            self._known, self._terms, self._rules = known, {}, None
        seen = self.anchoring.see(self._snapshot, memory.all(PlaceName))
        if self.beliefs.over(seen) is not self.scene:
            self.situation, self._terms = self.situation.of(self.beliefs.over(seen)), {}
        if self._rules is None:
            self.upkeep.update(self.rules_for(None), self.orders)
        self.beliefs.state(self.situation, self.clock.now())
        if self.beliefs.over(self.anchoring.scene) is not self.scene:  # An unseen process has just taken effect.
            self.know()

    @property
    def state(self) -> WorldState:
        return self.beliefs.state(self.situation, self.clock.now())

    def context(self, job: Job) -> Context:
        origins = ChainMap({ROBOT: job.record.start}, self.origins) if job.record.start else self.origins
        return Context(self.state, self.methods_for(job), self.rules_for(job), self.recent, origins)

    def inference(self, job: Job) -> EffectInference:
        return EffectInference(self.context(job))

    def wake_at(self, moment: float) -> None:
        """Asks for a tick at this moment."""
        if moment > (now := self.clock.now()):
            moment = max(moment, now + TICK)
        self.wake = moment if self.wake is None else min(self.wake, moment)

    def wake_now(self) -> None:
        self.wake_at(self.clock.now())

    def take_events(self) -> list[Event]:
        events, self.events = self.events, []
        return events

    def methods_for(self, job: Job) -> MethodIndex:
        return self.methods.also_knowing(job.drafts)

    def stored(self, skill: Skill | None, job: Job) -> Skill | None:
        """A skill as the memory has it now, unless the job is trying it as a draft."""
        stored = self.memory.get(key(skill)) if skill and skill not in job.drafts else None
        return stored if isinstance(stored, Skill) else None

    def rules_for(self, job: Job | None) -> Rules:
        if self._rules is None:
            rules = (*self.memory.all(Rule), *self.passing_rules)
            self._rules = Rules(rules, self.methods, self.situation, self.grants, self.calendar.now, self._just_done)
        own = [rule for rule in job.rules if not (rule in job.rule_ends and job.rule_ends[rule].done)] if job else []
        return self._rules.also(own, self.situation) if own else self._rules

    def _just_done(self) -> list[Consequences]:
        """The actions of the tasks under way, and of the last minute."""
        since = self.clock.now() - IN_A_ROW
        lately = (deed for deed in self.deeds if deed.at >= since or deed.job.outcome is None)
        return [Consequences(deed.move, deed.before) for deed in lately]

    def admits(self, move: GroundAction, job: Job) -> bool:
        """The last gate before an action starts, by the rules as the store has them now."""
        revision = self.memory.revision
        with suppress(ShowtellError):  # The next line that is heard says what is wrong with the file.
            self.memory.refresh()
        if self.memory.revision != revision:
            self.know()
        self.drawn_on = self.rules_for(job).drawn_on(move, self.situation)
        return not self.rules_for(job).against_move(move, self.situation)

    def revoke(self, rule: str) -> None:
        """Ends the passing permissions against the rule with this key."""
        self.grants = tuple(replace(each, rules=each.rules - {rule}) for each in self.grants)
        self.know()

    def note_done(self, move: GroundAction, job: Job) -> None:
        """Records the latest attempt, which has ended well."""
        self.deeds.append(Deed(move, self.began_in, job, self.clock.now()))
        self.spend(self.drawn_on)
        job.record.looked.add(self.began_in.scene.robot_at or "")
        met = job.record.first_met
        for id in move.ids.values():
            met.setdefault(id, self.began_in)
        for id in list(met)[:-_MOST_DEEDS]:
            del met[id]

    def note_seen(self) -> None:
        """Adds to that record what the scene shows of the attempt."""
        deed = self.deeds[-1]
        self.deeds[-1] = replace(deed, was_seen=all(truth(each, self.situation) for each in deed.move.effects[:1]))

    def spend(self, drawn_on: list[tuple[Grant, Ban]]) -> None:
        for grant, ban in drawn_on:
            grant.used[ban] += 1

    def mention(self, mentions: Mapping[Term, tuple[str, ...]]) -> None:
        self.recent.extendleft(mentions.items())

    def in_words(self, frame: T) -> T:
        """The frame with a description in place of each id."""
        return rewritten(frame, lambda part: self._term(part) if isinstance(part, Ref) else None)

    def _term(self, ref: Ref) -> Term:
        if ref.id not in self._terms:
            if self.scene.thing(ref.id):
                self._terms[ref.id] = term_for(ref, self.situation)
            else:
                lost = self.anchoring.last_seen(ref.id)
                self._terms[ref.id] = in_full(lost) if lost else Description("thing")
        return self._terms[ref.id]

    def _untaught(self) -> MethodIndex:
        domain = whole_domain(self._primitives, self._own_domain)
        # A robot that does not list an action itself is not expected to report what that action changes.
        self.beliefs.assumes = domain.actions != self._primitives
        return MethodIndex(domain, [each.name for each in self.own_relations if each.arity == 2])
