"""Where a frame goes: to what may be said at any time, to the open question, or to an exchange of its own."""

from __future__ import annotations

from collections.abc import Callable

from showtell.agent.behaviour.jobs import Job
from showtell.agent.dialogue import dispatch
from showtell.agent.dialogue.observations import DialogueEvent
from showtell.agent.dialogue.queries import answers, errands
from showtell.agent.dialogue.tasks import control
from showtell.agent.dialogue.turns.exchanges import Ask, Cancelled
from showtell.agent.dialogue.turns.stack import OpenExchange, Stack
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording.repairs import I_HEAR_YOU
from showtell.grammar.dialogue_acts import (
    Answer,
    Cancel,
    Correction,
    Frame,
    Query,
    Several,
    Signal,
    Statement,
    Teach,
)
from showtell.grammar.frames import Command, Not, Task

_FURTHER = (Signal.STOP, Signal.TRY)
"""The signals that still count after another on their line has answered the open question."""
_PLEASANTRIES = {
    Signal.ASIDE: I_HEAR_YOU,
    Signal.GREET: lines.HELLO,
    Signal.THANK: lines.WELCOME,
    Signal.FAREWELL: lines.GOODBYE,
}


class TurnTaking:
    """Owns the stack of open exchanges. Its `observers` are told of each frame that it acts on."""

    def __init__(self, talk: DialogueState) -> None:
        self._talk = talk
        self.stack = Stack(self.take, talk.say)
        self.observers: list[Callable[[DialogueEvent], None]] = []

    def observe(self, seen: DialogueEvent) -> None:
        for observer in self.observers:
            observer(seen)

    def take(self, frame: Frame) -> None:
        """Acts on one frame."""
        talk, question, top = self._talk, self.stack.question, self.stack.top
        if top and question and question.kind == "answer" and question.accepts(frame):
            self.stack.advance(top, frame)
            return
        talk.floor.check(frame)
        self.observe(frame)
        accepts = self.stack.accepts
        if isinstance(frame, Several) and not (question and question.kind == "help" and question.accepts(frame)):
            self._take_several(frame.frames)
        elif frame is Signal.STOP:
            self.stop(lines.STOPPED)
        elif top and accepts and accepts(frame):
            if top.job and top.job.held == "paused":
                talk.agenda.resume()  # "Wait ... the red one."
            self.stack.advance(top, frame)
        elif isinstance(frame, Query):
            self.stack.open(answers.answered(talk, frame))
        elif frame is Signal.SAY_AGAIN:
            talk.say(" ".join(talk.journal.last_turn()) or lines.NOTHING_SAID)
        elif frame is Signal.REMARK:
            talk.say(lines.ONLY_A_REMARK)
        elif isinstance(frame, Signal) and frame in _PLEASANTRIES:
            talk.say(_PLEASANTRIES[frame])
        elif frame is Signal.PAUSE:
            control.pause(talk)
        elif top and question and frame in (Signal.CANCEL, Signal.GIVE_UP):
            self._cancel(top)
        elif top and accepts and frame == Cancel("all"):
            self._cancel_everything()
        elif top and question and self._makes_way(top, question, frame):
            self.take(frame)
        else:
            if not isinstance(frame, Signal | Correction) and not isinstance(talk.latest.change, Job):
                talk.latest.change = None  # "Undo that" no longer plainly means what came before this.
            self.stack.open(dispatch.respond(talk, frame))

    def stop(self, words: str) -> None:
        control.stop(self._talk, words)
        self.stack.close_lapsed(self._talk.agenda, stopped=True)

    def _cancel(self, top: OpenExchange) -> None:
        """Closes the open question, and drops the task that raised it. A lesson says so itself."""
        talk = self._talk
        said_last = talk.journal.entries[-1]
        self.stack.advance(top, Cancelled())
        if top in self.stack:
            return
        if top.job:
            talk.agenda.drop(top.job)
        if talk.journal.entries[-1] is said_last:
            talk.say(lines.DROPPED.format(talk.words.do(top.job.command)) if top.job else lines.OKAY)

    def _cancel_everything(self) -> None:
        """The tasks and standing orders, and with them every question and lesson."""
        while (top := self.stack.top) and top.waiting:
            if top.waiting.lasting if isinstance(top.waiting, Ask) else top.waiting.accepts:
                self._cancel(top)
            else:
                self.stack.close(top)
        if self._talk.agenda.jobs or self._talk.runtime.orders or self._talk.journal.entries[-1].kind == "heard":
            self.stack.open(control.cancel(self._talk, Cancel("all")))

    def _take_several(self, frames: tuple[Frame, ...]) -> None:
        answered = False
        frames = tuple(frame for frame in frames if frame is not Signal.REMARK) or frames[:1]
        if self.stack.question is None and errands.is_errand(self._talk, frames):
            self.stack.open(errands.errand(self._talk, frames))
            return
        for frame in self._without_preamble(frames):
            question = self.stack.question
            # "Yes, go on" and "that's fine, carry on" are one answer, and must not also answer what is asked next.
            if isinstance(frame, Signal) and frame not in _FURTHER and (answered or frame in _PLEASANTRIES):
                continue
            if (
                frame in (Signal.YES, Signal.NO, Signal.ACCEPT)
                and not (question and question.kind == "confirm")
                and frame is not frames[-1]
            ):
                continue
            answered |= bool(question and question.accepts(frame) and isinstance(frame, Signal))
            if frame is Signal.STOP and isinstance(frames[-1], Command) and not isinstance(frames[-1], Not):
                self.stop(lines.STOPPED_FOR_THIS)
            else:
                self.take(frame)

    def _without_preamble(self, frames: tuple[Frame, ...]) -> tuple[Frame, ...]:
        """ "Never mind, skip it" and "stand back, I'll do it" answer with their last part alone."""
        *before, last = frames
        if not self.stack.question or self.stack.question.lasting or not self.stack.question.accepts(last):
            return frames

        def is_preamble(frame: Frame) -> bool:
            unknown = isinstance(frame, Task) and not self._talk.grounder().calls(frame) and isinstance(last, Signal)
            is_left_to_them = frame is Signal.SKIP and last is Signal.MYSELF
            return unknown or is_left_to_them or frame is Signal.CANCEL or isinstance(frame, Statement)

        is_choice = isinstance(last, Signal | Answer | Correction)
        return (*(frame for frame in before if not (is_choice and is_preamble(frame))), last)

    def _makes_way(self, top: OpenExchange, question: Ask, frame: Frame) -> bool:
        """Closes the open question if the person has plainly moved on. A rule, a name or an edit leaves it open."""
        is_order = isinstance(frame, Command | Correction | Teach) and not isinstance(frame, Not)
        if question.lasting or not (is_order or (top.asked is None and not isinstance(frame, Signal))):
            return False
        self.stack.close(top)
        if top.job and not isinstance(frame, Correction) and question.kind != "help":
            self._talk.agenda.drop(top.job)
            self._talk.say(lines.DROPPED_FOR_THIS.format(self._talk.words.quoted(top.job.command)))
        elif top.job:
            self._talk.agenda.hold("paused", [top.job])
        return True
