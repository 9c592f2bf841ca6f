"""Whose turn it is: a stack of open exchanges, under what may be said at any time."""

from __future__ import annotations

from collections.abc import Callable

from showtell.agent.behaviour.events import Ended
from showtell.agent.behaviour.jobs import Job
from showtell.agent.dialogue import confirmation, dispatch, second_thoughts
from showtell.agent.dialogue.cries import Alarm, is_cry, may_be_a_cry, plain_frame, things_named
from showtell.agent.dialogue.guessing import expectations
from showtell.agent.dialogue.guessing.gist import Gist, Guess, Refusal
from showtell.agent.dialogue.observations import Observation, Weighed
from showtell.agent.dialogue.paraphrases.learning import WordingLearner, answers_an_offer
from showtell.agent.dialogue.paraphrases.partial import about_the_rest
from showtell.agent.dialogue.paraphrases.rewording import Rewording, whole_frame
from showtell.agent.dialogue.queries import answers, errands, work_reports
from showtell.agent.dialogue.reading_reasons import reason_for
from showtell.agent.dialogue.reading_selection import Interpretation, ReadingSelector
from showtell.agent.dialogue.repair.fixes import offers
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.selection.weights import ACT
from showtell.agent.dialogue.showing.watching import notice
from showtell.agent.dialogue.tasks import control, interviews, leftovers, progress_reports, schedules
from showtell.agent.dialogue.turns.exchanges import Ask, Cancelled
from showtell.agent.dialogue.turns.stack import OpenExchange, Stack
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording.phrases import listed
from showtell.agent.dialogue.wording.repairs import I_HEAR_YOU
from showtell.grammar.dialogue_acts import (
    Answer,
    Cancel,
    Correction,
    Frame,
    Permit,
    Query,
    Several,
    Signal,
    Statement,
    Teach,
)
from showtell.grammar.excerpts import GUESSED
from showtell.grammar.frames import Command, Not, Task
from showtell.grammar.parser import Parser
from showtell.lexicon.cries import Cry, begins_with_stop, cry_in
from showtell.lexicon.errors import BadInput
from showtell.lexicon.replies import polarity

_MOST_LOGGED = 2000
_FURTHER = (Signal.STOP, Signal.TRY)
"""The signals that still count after another on their line has answered the open question."""
_PLEASANTRIES = {
    Signal.ASIDE: I_HEAR_YOU,
    Signal.GREET: lines.HELLO,
    Signal.THANK: lines.WELCOME,
    Signal.FAREWELL: lines.GOODBYE,
}


class Dialogue:
    """`hear` takes a line, and `follow` is called after each tick, to speak for the tree."""

    def __init__(self, talk: DialogueState, parser: Parser) -> None:
        self.talk = talk
        self.selector = ReadingSelector(talk, parser)
        self._parser = parser
        self.observers: list[Callable[[Observation], None]] = []
        self._rewording = Rewording(talk, parser, self.selector)
        self._learner = WordingLearner(talk, self._rewording)
        self._offer: OpenExchange | None = None
        self._stack = Stack(self.take, talk.say)
        self._read_back: OpenExchange | None = None
        self._put: Ask | None = None

    @property
    def question(self) -> Ask | None:
        return self._stack.question

    def understand(self, text: str) -> Interpretation:
        """An offer to remember a wording has no bearing on any line but its answer."""
        understood = self._rewording.understand(text, self._stack.accepts)
        return self._rewording.understand(text, None) if self._passes_the_offer(understood) else understood

    @property
    def under_way(self) -> bool:
        """Whether the robot is moving, or will by itself go on with a task."""
        job = self.talk.agenda.active
        return job is not None and not job.asked

    def alarm(self, text: str) -> Alarm | None:
        """Why a line would halt the robot now, if it would. Nothing changes."""
        try:
            return self._alarm(text, self.understand(text)) if self.under_way else None
        except BadInput:
            return self._alarm(text, None)

    def hear(self, text: str, *, unsure: bool = False) -> bool:
        """False if it could make nothing of the line, which has then changed nothing, beyond halting the robot."""
        talk = self.talk
        talk.journal.note("heard", text[:_MOST_LOGGED], talk.floor.speaker.name)
        try:
            understood = self.understand(text)
        except BadInput as error:
            talk.say(lines.TOO_LONG.format(error))
            understood = None
        if self._passes_the_offer(understood):
            self._withdraw(self._offer)
        self.observe(Weighed("readings", understood.candidates if understood else ()))
        is_stop = begins_with_stop(text)
        if understood and not is_stop and self._is_a_reply(understood):
            self.take(interviews.as_reply(understood.parse))
            return True
        self._learner.hear(understood, self.question)
        if is_stop and not self._is_about_something_else(understood):
            self.take(Signal.STOP)
            return True
        if alarm := self._alarm(text, understood):
            return self._halt_for(alarm, understood)
        running, to_do = talk.agenda.active, len(talk.agenda.jobs) + len(talk.runtime.orders)
        with second_thoughts.noting_if_unkept(talk, text, plain_frame(understood)):
            taken = understood is not None and self._act_on(understood, unsure)
        self._learner.acted()
        # "Stop ringing" that has cancelled nothing must not leave the robot moving.
        goes_on = running and running is talk.agenda.active and not running.asked
        if is_stop and goes_on and to_do <= len(talk.agenda.jobs) + len(talk.runtime.orders):
            control.stop(talk)
        return taken

    def _passes_the_offer(self, understood: Interpretation | None) -> bool:
        is_open = self._offer is not None and self._offer is self._stack.top
        return is_open and not (understood and answers_an_offer(whole_frame(understood)))

    def observe(self, seen: Observation) -> None:
        for observer in self.observers:
            observer(seen)

    def _is_a_reply(self, understood: Interpretation) -> bool:
        """After a question to someone, only the words that call off the task are meant for the robot."""
        if not (self.question and self.question.kind == "answer" and understood.parse.text.strip()):
            return False
        first = next((each.frame for each in understood.parse.readings), None)
        calls_off = first in (Signal.CANCEL, Signal.GIVE_UP, Signal.SAY_AGAIN, Cancel("all"))
        return not calls_off or polarity(understood.parse.text) is not None

    def _alarm(self, text: str, understood: Interpretation | None) -> Alarm | None:
        talk, executor = self.talk, self.talk.runtime.executor
        if not self.under_way:
            # There is nothing to halt, but "watch out" is still no task to be learnt.
            unknown = understood is not None and understood.sense in (Fit.UNKNOWN_TASK, Fit.NONE)
            return "cry" if unknown and self.question is None and cry_in(text) is Cry.WHOLE else None
        if is_cry(talk, text, understood, self.question):
            return "cry"
        moving = executor.attempt is not None or executor.latched
        return "doubt" if moving and may_be_a_cry(talk, text, understood, self.question) else None

    def _halt_for(self, alarm: Alarm, understood: Interpretation | None) -> bool:
        """Halts first, and then takes of the words only what cannot set the robot moving again."""
        talk, frame = self.talk, plain_frame(understood)
        if alarm == "doubt":
            # It may be a slip in a new command, and saying that again must not drop the task.
            control.pause(talk, lines.HALTED_IN_DOUBT)
            if isinstance(frame, Query):
                self.take(frame)
                return True
            return False
        if frame is Signal.PAUSE or (frame is Signal.NO and self.question is None):
            control.pause(talk)
        elif frame in (Signal.CANCEL, Signal.GIVE_UP):
            self._stop(lines.STOPPED_FOR_THIS)
            self.take(frame)
        else:
            self.take(Signal.STOP)
            if isinstance(frame, Not) and things_named(talk, frame) and understood:
                self._act_on(understood, unsure=False)
        return True

    def _is_about_something_else(self, understood: Interpretation | None) -> bool:
        """Whether a line that begins with "stop" says more than that, as "stop ringing the bell" does."""
        reading = understood and understood.reading
        if not understood or not reading or reading.skipped or reading.repairs or reading.frame is Signal.REMARK:
            return False
        in_a_lesson = self.question is not None and self.question.lasting
        return understood.sense is Fit.FITS or in_a_lesson or isinstance(reading.frame, Several)

    def _act_on(self, understood: Interpretation, unsure: bool) -> bool:
        talk, reading, text = self.talk, understood.reading, understood.parse.text
        gist = Gist(talk, self._parser, self.selector, understood)
        guess = expectations.guess(gist, self._stack.top)
        if guess is None and self._passes_the_read_back(gist):
            self._withdraw(self._read_back)
            return self._act_on(self.understand(text), unsure)
        if isinstance(guess, Refusal):
            talk.say(guess.words)
            return False
        if guess:
            self._act_on_a_guess(gist, guess, unsure)
            return True
        if self.question is None and not begins_with_stop(text) and self._act_on_a_part(understood, unsure):
            return True
        is_lost = reading is None and self.question is None and not unsure
        if is_lost and (asking := about_the_rest(talk, self._rewording, understood.parse)):
            self._stack.open(asking)
            return True
        if reading is None or (understood.sense is Fit.OUT_OF_PLACE and self._is_baffling(reading.frame)):
            talk.say(self._what_was_the_trouble(understood))
            return False
        if reading.is_far_fetched and self.question is None and _is_taken_on_trust(reading.frame):
            talk.say(lines.NOT_UNDERSTOOD)
            return False
        if reading.frame is Signal.REMARK:
            talk.say(lines.ONLY_A_REMARK)
            return False
        talk.heard = text.strip()
        understood = second_thoughts.with_unheeded(talk, understood)
        if confirmation.needs_checking(understood, unsure or (understood.is_garbled and self.question is None)):
            self._read_back = self._stack.open(confirmation.checked(talk, understood))
        elif unkept := second_thoughts.against(talk, reading.frame):
            self._withdraw(self._read_back)
            self._read_back = self._stack.open(second_thoughts.all_the_same(talk, unkept, reading.frame))
        else:
            before = talk.latest.job
            self.take(reading.frame)
            job = talk.latest.job
            if job and job is not before and (reason := reason_for(talk, understood, self.selector.weights)):
                talk.latest.reading = (job, reason)
        return True

    def _passes_the_read_back(self, gist: Gist) -> bool:
        """Whether a line goes on with a lesson or with help, and is to be read as if nothing else had been asked."""
        is_open = self._read_back is not None and self._read_back is self._stack.top
        question, frame = self.question, gist.frame
        if not (is_open and question and question.kind == "confirm" and (self.talk.drafts or self.talk.agenda.asked)):
            return False
        if frame is None or frame is Signal.REMARK:
            return any(piece.thing for piece in gist.pieces)
        is_for_it = frame is Signal.CANCEL or any(map(question.accepts, gist.frames[:1]))
        return not is_for_it and not confirmation.is_harmless(frame)

    def _act_on_a_guess(self, gist: Gist, guess: Guess, unsure: bool) -> None:
        self.talk.heard = gist.text.strip()
        if guess.question or unsure:
            self._read_back = self._stack.open(expectations.read_back(gist, guess))
        elif unkept := second_thoughts.against(self.talk, guess.frame):
            self._read_back = self._stack.open(second_thoughts.all_the_same(self.talk, unkept, guess.frame))
        else:
            self.take(guess.frame)

    def _act_on_a_part(self, whole: Interpretation, unsure: bool) -> bool:
        """Takes the order in a rambling line, if the words around it are likelier idle than not."""
        talk, excerpts = self.talk, self.selector.excerpts(whole)
        if excerpts:
            self.observe(Weighed("excerpts", excerpts))
        if not excerpts:
            return False
        best = excerpts[0]
        is_sure = not unsure and GUESSED not in best.features and best.score >= self.selector.weights.values[ACT]
        if whole.is_order == (best.score > 0):
            return False  # Its remarks are likelier idle than not, or else the words around the order are not.
        talk.heard = whole.parse.text.strip()
        frame = best.reading.frame
        if is_sure and not (
            second_thoughts.doubts_part(talk, talk.heard, best) or second_thoughts.against(talk, frame)
        ):
            talk.say(lines.LEAVING_ASIDE.format(listed([f'"{words}"' for words in best.reading.skipped], "and")))
            self.take(frame)
        else:
            part = Interpretation(whole.parse, best.reading, Fit.FITS)
            self._learner.guessed(part)
            self._read_back = self._stack.open(confirmation.checked(talk, part))
        return True

    def take(self, frame: Frame) -> None:
        """Acts on one frame."""
        talk, question, top = self.talk, self.question, self._stack.top
        if top and question and question.kind == "answer" and question.accepts(frame):
            self._stack.advance(top, frame)
            return
        talk.floor.check(frame)
        self.observe(frame)
        accepts = self._stack.accepts
        if isinstance(frame, Several) and not (question and question.kind == "help" and question.accepts(frame)):
            self._take_several(frame.frames)
        elif frame is Signal.STOP:
            self._stop(lines.STOPPED)
        elif top and accepts and accepts(frame):
            if top.job and top.job.held == "paused":
                talk.agenda.resume()  # "Wait ... the red one."
            self._stack.advance(top, frame)
        elif isinstance(frame, Query):
            self._stack.open(answers.answered(talk, frame))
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
            self._stack.open(dispatch.respond(talk, frame))

    def withdraw_read_back(self) -> None:
        """Lets an unanswered "is that right?" lapse, so that a stray "yes" later moves nothing."""
        self._withdraw(self._read_back)
        self._withdraw(self._offer)

    def _withdraw(self, entry: OpenExchange | None) -> None:
        if entry and entry is self._stack.top:
            self._stack.close(entry)

    def follow(self) -> bool:
        """Tells what has happened, and opens and closes the tree's questions. True if the tree needs another tick."""
        talk, stack = self.talk, self._stack
        events = talk.runtime.take_events()
        progress_reports.tell(talk, events)
        work_reports.log(talk, events)
        schedules.forget_spent(talk)
        notice(talk)
        stack.close_lapsed(talk.agenda)
        moved_on = stack.resume_after_jobs()
        for job in (event.job for event in events if isinstance(event, Ended) and event.job.outcome):
            for offer in offers(talk, job):
                stack.open(offer)
        if dropped := [each.job for each in events if isinstance(each, Ended) and each.job.outcome == "dropped"]:
            stack.open(leftovers.offer_to_undo(talk, dropped, may_ask=talk.agenda.active is None))
        self._follow_wordings([each.job for each in events if isinstance(each, Ended) and each.job.outcome])
        asked = talk.agenda.asked
        if asked and not (moved_on or stack.is_asking(asked) or self._is_occupied()):
            entry = stack.open(dispatch.FOR_NEED[type(asked.need)](talk, asked.need, asked.step), asked)
            moved_on = not isinstance(entry.waiting, Ask)
        self.put_question()
        return moved_on

    def _follow_wordings(self, ended: list[Job]) -> None:
        """An offer is made only when nothing else is going on, and lapses as soon as something is."""
        for job in ended:
            self.observe(job)
        is_busy = bool(self.talk.agenda.jobs)
        if is_busy:
            self._withdraw(self._offer)
        if offer := self._learner.offer_after(ended, may_ask=not is_busy and self._stack.top is None):
            self._offer = self._stack.open(offer)

    def put_question(self) -> None:
        """Asks the question that has come to be on top, which may be one that was interrupted."""
        if self.question is not self._put and self.question and self.question.text:
            self.talk.journal.note("asked", self.question.text)
        self._put = self.question

    def _is_occupied(self) -> bool:
        """A node's question does not break into one that the person is answering for another reason."""
        top = self._stack.top
        return self.question is not None and self.question.kind != "how" and top is not None and top.asked is None

    def _stop(self, words: str) -> None:
        control.stop(self.talk, words)
        self._stack.close_lapsed(self.talk.agenda, stopped=True)

    def _cancel(self, top: OpenExchange) -> None:
        """Closes the open question, and drops the task that raised it. A lesson says so itself."""
        talk = self.talk
        said_last = talk.journal.entries[-1]
        self._stack.advance(top, Cancelled())
        if top in self._stack:
            return
        if top.job:
            talk.agenda.drop(top.job)
        if talk.journal.entries[-1] is said_last:
            talk.say(lines.DROPPED.format(talk.words.do(top.job.command)) if top.job else lines.OKAY)

    def _cancel_everything(self) -> None:
        """The tasks and standing orders, and with them every question and lesson."""
        while (top := self._stack.top) and top.waiting:
            if top.waiting.lasting if isinstance(top.waiting, Ask) else top.waiting.accepts:
                self._cancel(top)
            else:
                self._stack.close(top)
        if self.talk.agenda.jobs or self.talk.runtime.orders or self.talk.journal.entries[-1].kind == "heard":
            self._stack.open(control.cancel(self.talk, Cancel("all")))

    def _take_several(self, frames: tuple[Frame, ...]) -> None:
        answered = False
        frames = tuple(frame for frame in frames if frame is not Signal.REMARK) or frames[:1]
        if self.question is None and errands.is_errand(self.talk, frames):
            self._stack.open(errands.errand(self.talk, frames))
            return
        for frame in self._without_preamble(frames):
            question = self.question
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
                self._stop(lines.STOPPED_FOR_THIS)
            else:
                self.take(frame)

    def _without_preamble(self, frames: tuple[Frame, ...]) -> tuple[Frame, ...]:
        """ "Never mind, skip it" and "stand back, I'll do it" answer with their last part alone."""
        *before, last = frames
        if not self.question or self.question.lasting or not self.question.accepts(last):
            return frames

        def is_preamble(frame: Frame) -> bool:
            unknown = isinstance(frame, Task) and not self.talk.grounder().calls(frame) and isinstance(last, Signal)
            return unknown or frame is Signal.CANCEL or isinstance(frame, Statement)

        is_choice = isinstance(last, Signal | Answer | Correction)
        return (*(frame for frame in before if not (is_choice and is_preamble(frame))), last)

    def _makes_way(self, top: OpenExchange, question: Ask, frame: Frame) -> bool:
        """Closes the open question if the person has plainly moved on. A rule, a name or an edit leaves it open."""
        is_order = isinstance(frame, Command | Correction | Teach) and not isinstance(frame, Not)
        if question.lasting or not (is_order or (top.asked is None and not isinstance(frame, Signal))):
            return False
        self._stack.close(top)
        if top.job and not isinstance(frame, Correction) and question.kind != "help":
            self.talk.agenda.drop(top.job)
            self.talk.say(lines.DROPPED_FOR_THIS.format(self.talk.words.quoted(top.job.command)))
        elif top.job:
            self.talk.agenda.hold("paused", [top.job])
        return True

    def _is_baffling(self, frame: Frame) -> bool:
        return isinstance(frame, Answer) or (self.question is not None and not isinstance(frame, Signal))

    def _what_was_the_trouble(self, understood: Interpretation) -> str:
        parse, reading, question = understood.parse, understood.reading, self.question
        if reading and question:
            return f"{lines.NOT_AN_ANSWER} {question.text}"
        if parse.unknown:
            return lines.UNKNOWN_WORDS.format(listed([f'"{word}"' for word in parse.unknown], "or"))
        if reading:
            return lines.NOT_AN_ORDER.format(f'"{parse.text.strip()}"')
        return lines.LOST_AT.format(parse.trouble) if parse.trouble else lines.NOT_UNDERSTOOD


def _is_taken_on_trust(frame: Frame) -> bool:
    """Whether a frame would be answered or stored with no chance to read it back."""
    frames = frame.frames if isinstance(frame, Several) else (frame,)
    return any(isinstance(each, Query | Statement | Permit) for each in frames)
