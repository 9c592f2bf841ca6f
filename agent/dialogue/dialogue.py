"""Whose turn it is: a stack of open exchanges, under what may be said at any time."""

from __future__ import annotations

from dataclasses import dataclass

from agent.behaviour.events import Ended
from agent.behaviour.jobs import Asked
from agent.dialogue import checking, control, explaining, helping, responses, telling
from agent.dialogue.exchanges import Ask, Await, Cancelled, Exchange
from agent.dialogue.showing_watch import notice
from agent.dialogue.stop_word import is_stop
from agent.dialogue.talk import Talk
from agent.dialogue.understanding import Sense, Understander, Understanding
from agent.dialogue.wording import lines
from agent.dialogue.wording.phrases import listed
from grammar.frames import Command, Not
from grammar.moves import Answer, Correction, Frame, Question, Several, Signal, Teach
from grammar.parser import Parser
from lexicon.errors import BadInput

_MOST_LOGGED = 2000
_PLEASANTRIES = {Signal.GREET: lines.HELLO, Signal.THANK: lines.WELCOME, Signal.FAREWELL: lines.GOODBYE}


@dataclass(eq=False, slots=True)
class _Open:
    """An exchange, what it waits for, and the node's question that it is there for, if any."""

    exchange: Exchange[Frame | None]
    waiting: Ask | Await | None = None
    asked: Asked | None = None


class Dialogue:
    """`hear` takes a line, and `follow` is called after each tick, to speak for the tree."""

    def __init__(self, talk: Talk, parser: Parser) -> None:
        self.talk = talk
        self.understander = Understander(talk, parser)
        self._stack: list[_Open] = []
        self._put: Ask | None = None

    @property
    def question(self) -> Ask | None:
        waiting = self._stack[-1].waiting if self._stack else None
        return waiting if isinstance(waiting, Ask) else None

    def understand(self, text: str) -> Understanding:
        return self.understander.understand(text, self.question.accepts if self.question else None)

    def hear(self, text: str, *, unsure: bool = False) -> bool:
        """False if it could make nothing of the line, which has then changed nothing."""
        talk = self.talk
        talk.journal.note("heard", text[:_MOST_LOGGED])
        try:
            understood = self.understand(text)
        except BadInput as error:
            talk.say(lines.TOO_LONG.format(error))
            understood = None
        if is_stop(text) and not self._is_about_something_else(understood):
            self.take(Signal.STOP)
            return True
        running, to_do = talk.agenda.active, len(talk.agenda.jobs) + len(talk.runtime.orders)
        taken = understood is not None and self._act_on(understood, unsure)
        # "Stop ringing" that has cancelled nothing must not leave the robot moving.
        goes_on = running and running is talk.agenda.active and not running.asked
        if is_stop(text) and goes_on and to_do <= len(talk.agenda.jobs) + len(talk.runtime.orders):
            talk.agenda.hold("stopped")
            talk.say(lines.STOPPED)
        return taken

    def _is_about_something_else(self, understood: Understanding | None) -> bool:
        """Whether a line that begins with "stop" says more than that, as "stop ringing the bell" does."""
        reading = understood and understood.reading
        if not understood or not reading or reading.skipped or reading.repairs:
            return False
        in_a_lesson = self.question is not None and self.question.lasting
        return understood.sense is Sense.FITS or in_a_lesson or isinstance(reading.frame, Several)

    def _act_on(self, understood: Understanding, unsure: bool) -> bool:
        talk, reading, text = self.talk, understood.reading, understood.parse.text
        if reading is None or (understood.sense is Sense.OUT_OF_PLACE and self._is_baffling(reading.frame)):
            talk.say(self._what_was_the_trouble(understood))
            return False
        talk.heard = text.strip()
        if checking.needs_checking(reading, unsure):
            self._open(self._checking(understood))
        else:
            self.take(reading.frame)
        return True

    def take(self, frame: Frame) -> None:
        """Acts on one frame."""
        talk, question = self.talk, self.question
        if isinstance(frame, Several):
            self._take_several(frame.frames)
        elif frame is Signal.STOP:
            control.stop(talk)
            self._close_lapsed(stopped=True)
        elif question and question.accepts(frame):
            if (asked := self._stack[-1].asked) and asked.step.job.held == "paused":
                talk.agenda.resume()  # "Wait ... the red one."
            self._advance(self._stack[-1], frame)
        elif isinstance(frame, Question):
            talk.say(explaining.answer(talk, frame))
        elif frame is Signal.SAY_AGAIN:
            talk.say(" ".join(talk.journal.last_turn()) or lines.NOTHING_SAID)
        elif isinstance(frame, Signal) and frame in _PLEASANTRIES:
            talk.say(_PLEASANTRIES[frame])
        elif frame is Signal.PAUSE:
            control.pause(talk)
        elif question and frame in (Signal.CANCEL, Signal.GIVE_UP):
            self.cancel_question()
        elif question and self._makes_way(question, frame):
            self.take(frame)
        else:
            self._open(responses.respond(talk, frame))

    def cancel_question(self) -> None:
        """Closes the open question, and drops the task that raised it."""
        top = self._stack[-1]
        said = len(self.talk.journal.entries), self.talk.journal.entries[-1] if self.talk.journal.entries else None
        self._advance(top, Cancelled())
        if top not in self._stack and top.asked:
            self.talk.agenda.drop(top.asked.step.job)
        if (
            said
            == (len(self.talk.journal.entries), self.talk.journal.entries[-1] if self.talk.journal.entries else None)
            and top not in self._stack
        ):
            self.talk.say(
                lines.DROPPED.format(self.talk.words.do(top.asked.step.job.command)) if top.asked else lines.OKAY
            )

    def withdraw_read_back(self) -> None:
        """Lets an unanswered "is that right?" lapse, so that a stray "yes" later moves nothing."""
        if self._stack and self._stack[-1] is self._checking_entry:
            self._close(self._stack[-1])

    def follow(self) -> bool:
        """Tells what has happened, and opens and closes the tree's questions. True if the tree needs another tick."""
        talk = self.talk
        events, talk.runtime.events = talk.runtime.events, []
        telling.tell(talk, events)
        notice(talk)
        self._close_lapsed()
        moved_on = False
        while self._stack and isinstance(waiting := self._stack[-1].waiting, Await) and waiting.job.outcome:
            self._advance(self._stack[-1], Signal.DONE)
            moved_on = True
        for job in (event.job for event in events if isinstance(event, Ended)):
            for scope, fixes in talk.fixes.pop(job, {}).items() if job.outcome else ():
                if job.outcome == "done":
                    self._open(helping.offer_to_remember(talk, scope, fixes))
        asked = talk.agenda.asked
        if (
            asked
            and not moved_on
            and not any(entry.asked == asked for entry in self._stack)
            and not self._is_occupied()
        ):
            self._open(responses.FOR_NEED[type(asked.need)](talk, asked.need, asked.step), asked)
            moved_on = not self._stack or self._stack[-1].asked != asked or self.question is None
        self.put_question()
        return moved_on

    def put_question(self) -> None:
        """Asks the question that has come to be on top, which may be one that was interrupted."""
        if self.question is not self._put and self.question and self.question.text:
            self.talk.journal.note("asked", self.question.text)
        self._put = self.question

    def _is_occupied(self) -> bool:
        """A node's question does not break into one that the person is answering for another reason."""
        return self.question is not None and self.question.kind != "how" and self._stack[-1].asked is None

    def _checking(self, understood: Understanding) -> Exchange[Frame | None]:
        words = self.talk.heard
        self._checking_entry = self._stack[-1]
        frame = yield from checking.checked(self.talk, understood)
        self.talk.heard = words
        return frame

    _checking_entry: _Open | None = None

    def _take_several(self, frames: tuple[Frame, ...]) -> None:
        answered = False
        for frame in frames:
            question = self.question
            # "Yes, go on" and "that's fine, carry on" are one answer, and must not also answer what is asked next.
            if isinstance(frame, Signal) and frame is not Signal.STOP and (answered or frame in _PLEASANTRIES):
                continue
            if (
                frame in (Signal.YES, Signal.NO, Signal.ACCEPT)
                and not (question and question.kind == "confirm")
                and frame is not frames[-1]
            ):
                continue
            answered |= bool(question and question.accepts(frame) and isinstance(frame, Signal))
            self.take(frame)

    def _makes_way(self, question: Ask, frame: Frame) -> bool:
        """Closes the open question if the person has plainly moved on. A rule, a name or an edit leaves it open."""
        top = self._stack[-1]
        is_order = isinstance(frame, Command | Correction | Teach) and not isinstance(frame, Not)
        if question.lasting or not (is_order or (top.asked is None and not isinstance(frame, Signal))):
            return False
        self._close(top)
        if top.asked and not isinstance(frame, Correction) and question.kind != "help":
            self.talk.agenda.drop(top.asked.step.job)
            self.talk.say(lines.DROPPED_FOR_THIS.format(self.talk.words.quoted(top.asked.step.job.command)))
        elif top.asked:
            self.talk.agenda.hold("paused", [top.asked.step.job])
        return True

    def _is_baffling(self, frame: Frame) -> bool:
        return isinstance(frame, Answer) or (self.question is not None and not isinstance(frame, Signal))

    def _what_was_the_trouble(self, understood: Understanding) -> str:
        parse, reading, question = understood.parse, understood.reading, self.question
        if reading and question:
            return f"{lines.NOT_AN_ANSWER} {question.text}"
        if parse.unknown:
            return lines.UNKNOWN_WORDS.format(listed([f'"{word}"' for word in parse.unknown], "or"))
        if reading:
            return lines.NOT_AN_ORDER.format(f'"{parse.text.strip()}"')
        return lines.LOST_AT.format(parse.trouble) if parse.trouble else lines.NOT_UNDERSTOOD

    def _open(self, exchange: Exchange[Frame | None], asked: Asked | None = None) -> None:
        self._stack.append(_Open(exchange, asked=asked))
        self._advance(self._stack[-1], None)

    def _advance(self, entry: _Open, given: Frame | Cancelled | None) -> None:
        """Runs an exchange to its next question. A frame that it ends with is taken as if it had just been said."""
        entry.waiting = None
        try:
            if isinstance(given, Cancelled):
                entry.waiting = entry.exchange.throw(given)
            else:
                entry.waiting = next(entry.exchange) if given is None else entry.exchange.send(given)
        except Cancelled:
            pass
        except StopIteration as end:
            self._stack.remove(entry)
            if end.value is not None:
                self.take(end.value)
        finally:
            if entry.waiting is None and entry in self._stack:
                self._stack.remove(entry)
            if entry.asked and entry not in self._stack:
                entry.asked.step.job.asked = None

    def _close(self, entry: _Open) -> None:
        self._stack.remove(entry)
        entry.exchange.close()

    def _close_lapsed(self, *, stopped: bool = False) -> None:
        """A node's question lapses when the node no longer asks it. After a stop, so does any but a lesson's."""
        for entry in reversed(self._stack.copy()):
            may_lapse = isinstance(entry.waiting, Ask) and not entry.waiting.lasting
            job = entry.asked.step.job if entry.asked else None
            paused = job is not None and job.held == "paused" and not job.outcome and not self.talk.agenda.active
            if may_lapse and (stopped or (job and not paused and entry.asked != self.talk.agenda.asked)):
                self._close(entry)
