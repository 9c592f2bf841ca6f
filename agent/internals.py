"""The parts of an agent, put together. Showtell's own consoles use them, and they are no part of the public API."""

from __future__ import annotations

import threading
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from py_trees.behaviour import Behaviour

from showtell.agent.behaviour.agenda import Agenda
from showtell.agent.behaviour.monitoring.attaching import feel_every_move
from showtell.agent.behaviour.range_monitoring import expecting
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.dialogue.cries import is_under_way
from showtell.agent.dialogue.dialogue import Dialogue
from showtell.agent.dialogue.reading_selection import Interpretation
from showtell.agent.dialogue.showing.lessons import shown_lesson
from showtell.agent.dialogue.tasks import leftovers
from showtell.agent.dialogue.turns.exchanges import Ask
from showtell.agent.dialogue.turns.journal import Journal
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import sharing
from showtell.agent.dialogue.wording.repairs import LESSON_LOST
from showtell.agent.robots.own import guarded
from showtell.agent.robots.protocol import Clock, Robot
from showtell.grammar.dialogue_acts import Signal
from showtell.grammar.parser import Parser
from showtell.grammar.readings import Vocabulary
from showtell.lexicon.errors import ShowtellError
from showtell.task_memory.domain import Domain
from showtell.task_memory.ownership import PERSON, NotAllowed, Speaker
from showtell.task_memory.relations import Relation
from showtell.task_memory.skills import Skill
from showtell.task_memory.store import TaskMemory

_MOST_ROUNDS = 20


class Internals:
    """Hold `lock` while using a part. The methods take it themselves, except `stop`, which must not wait for it."""

    def __init__(
        self,
        robot: Robot,
        memory: TaskMemory,
        clock: Clock,
        relations: Iterable[Relation],
        domain: Domain | None,
        parser: Parser,
    ) -> None:
        self.lock = threading.RLock()
        self.memory = memory
        self.journal = Journal()
        self.runtime = Runtime(guarded(robot), memory, clock, relations, domain)
        feel_every_move(self.runtime)
        self.runtime.watchers.append(expecting)
        self.agenda = Agenda(self.runtime, "tasks")
        self.dialogue = Dialogue(DialogueState(self.agenda, self.journal, shown_lesson), parser)
        self.closed = self._memory_lost = False
        self._stops: list[None] = []
        self.agenda.sense()

    def hear(self, text: str, unsure: bool, speaker: Speaker = PERSON) -> bool:
        """First takes in a stop from another thread, what another program has taught, and the scene as it is now."""
        with self._turn(), self.journal.hearing() as hearing:
            self._catch_up(may_wait=True)
            if self.dialogue.question is None:  # An open lesson or edit still rests on what was known at its start.
                self.memory.rely_on_present()
            self.agenda.look()
            try:
                with self.dialogue.talk.floor.given_to(speaker):
                    understood = self.dialogue.hear(text, unsure=unsure)
            except NotAllowed as refusal:
                self.dialogue.talk.say(str(refusal))
                understood = True
            self.dialogue.put_question()
            hearing.meant_for_robot = (understood and not unsure) or speaker != PERSON
            return understood

    def tick(self) -> list[Behaviour]:
        """Senses, ticks the agenda, and talks of what came of it. Gives the nodes that were ticked."""
        with self._turn():
            self._catch_up(may_wait=False)
            self.agenda.sense()
            ticked = list(self.agenda.tick())
            for _ in range(_MOST_ROUNDS):
                if not self.dialogue.follow():
                    break
                self.runtime.ended = None
                ticked += self.agenda.tick()
            return ticked

    def stop(self) -> bool:
        """From any thread. The halt stays latched until the dialogue has heard of it. False if it did not work."""
        halted = self.runtime.executor.latch()
        self._stops.append(None)
        return halted

    def brake(self, *, even_if_idle: bool = False) -> None:
        """From any thread, for what may be a cry. It holds until `lift`. An arm that is being led counts as idle."""
        if not self.closed:
            self.runtime.executor.latch(even_if_idle=even_if_idle)

    def lift(self) -> None:
        self.runtime.executor.unlatch()

    @property
    def under_way(self) -> bool:
        """From any thread. Whether the robot is moving, or will by itself go on with a task."""
        return is_under_way(self.dialogue.talk)

    def alarms(self, text: str) -> bool:
        """Whether a line would halt the robot now, as a cry or for making no sense. Nothing changes."""
        with self.lock:
            return self.dialogue.would_halt(text)

    def lesson_lost(self) -> str:
        """What would be lost of an open lesson if the program ended now, in words. Empty if there is none."""
        with self.lock:
            talk = self.dialogue.talk
            return " ".join(LESSON_LOST.format(talk.words.do(draft.task)) for draft in talk.drafts[:1])

    def left_on(self) -> str:
        """What the unfinished tasks and timers would leave on if the program ended now, in words. Empty if nothing."""
        with self.lock:
            talk = self.dialogue.talk
            return leftovers.warning(talk, leftovers.left_on(talk, [*self.agenda.jobs, *self.runtime.orders]))

    def understand(self, text: str) -> Interpretation:
        """What it would make of a line now, and how much sense that makes. Nothing changes."""
        with self.lock:
            return self.dialogue.understand(text)

    def withdraw_read_back(self) -> None:
        """Lets an unanswered "is that right?" lapse, so that a stray "yes" later moves nothing."""
        with self.lock:
            self.dialogue.withdraw_read_back()

    @property
    def ask(self) -> Ask | None:
        return self.dialogue.question

    @property
    def skills(self) -> list[Skill]:
        with self.lock:
            return list(self.memory.all(Skill))

    @property
    def vocabulary(self) -> Vocabulary:
        with self.lock:
            return self.dialogue.selector.vocabulary

    def _catch_up(self, *, may_wait: bool) -> None:
        """Takes in what other programs have stored, and says so when the memory's server is lost or back."""
        trouble = self.memory.trouble
        try:
            self.memory.catch_up(may_wait=may_wait)
        except ShowtellError as error:
            trouble = str(error)
            if may_wait:
                self.dialogue.talk.say(trouble)
                return
        if bool(trouble) != self._memory_lost:
            self._memory_lost = bool(trouble)
            self.dialogue.talk.say(sharing.MEMORY_LOST.format(trouble) if trouble else sharing.MEMORY_BACK)

    @contextmanager
    def _turn(self) -> Iterator[None]:
        """Whatever is raised, by a listener or by Showtell itself, the robot is not left moving."""
        with self.lock:
            if self.closed:
                raise ShowtellError("This agent has been closed.")
            try:
                while self._stops:
                    self._stops.pop()
                    try:
                        with self.dialogue.talk.floor.given_to(PERSON):
                            self.dialogue.take(Signal.STOP)
                    finally:
                        self.runtime.executor.unlatch()
                yield
            except BaseException:
                self.runtime.executor.halt()
                raise
