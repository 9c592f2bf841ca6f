"""From a line to the frame that is acted on, or a question about it, and from the tree's events to what is said."""

from __future__ import annotations

from showtell.agent.behaviour.events import Ended
from showtell.agent.dialogue import confirmation, dispatch, unheeded_words, unkept_rules
from showtell.agent.dialogue.confirmation import whole_frame
from showtell.agent.dialogue.cries import HaltReason, halt_reason, is_under_way, things_named
from showtell.agent.dialogue.guessing import expectations
from showtell.agent.dialogue.guessing.gist import Gist, Guess, Rejection
from showtell.agent.dialogue.observations import Weighed
from showtell.agent.dialogue.paraphrases.learning import WordingLearner
from showtell.agent.dialogue.paraphrases.partial import about_the_rest
from showtell.agent.dialogue.paraphrases.rewording import Rewording
from showtell.agent.dialogue.queries import work_reports
from showtell.agent.dialogue.reading_reasons import reason_for
from showtell.agent.dialogue.reading_selection import Interpretation, ReadingSelector
from showtell.agent.dialogue.repair.fixes import offers
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.selection.weights import ACT
from showtell.agent.dialogue.showing.watching import notice
from showtell.agent.dialogue.tasks import control, interviews, leftovers, progress_reports, schedules
from showtell.agent.dialogue.turn_taking import TurnTaking
from showtell.agent.dialogue.turns.exchanges import Ask
from showtell.agent.dialogue.turns.stack import OpenExchange
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording.phrases import listed
from showtell.grammar.dialogue_acts import (
    Answer,
    Cancel,
    Frame,
    Permit,
    Query,
    Several,
    Signal,
    Statement,
    moves_of,
)
from showtell.grammar.excerpts import GUESSED
from showtell.grammar.frames import Not
from showtell.grammar.parser import Parser
from showtell.lexicon.cries import begins_with_stop
from showtell.lexicon.errors import BadInput
from showtell.lexicon.replies import polarity

_MOST_LOGGED = 2000


class Dialogue:
    """`hear` takes a line, and `follow` is called after each tick, to speak for the tree."""

    def __init__(self, talk: DialogueState, parser: Parser) -> None:
        self.talk = talk
        self.selector = ReadingSelector(talk, parser)
        self._parser = parser
        turns = self._turns = TurnTaking(talk)
        self.take, self.observe, self.observers, self._stack = turns.take, turns.observe, turns.observers, turns.stack
        self._rewording = Rewording(talk, parser, self.selector)
        self._learner = WordingLearner(talk, self._rewording, self._stack)
        self._read_back: OpenExchange | None = None
        self._put: Ask | None = None

    @property
    def question(self) -> Ask | None:
        return self._stack.question

    def understand(self, text: str) -> Interpretation:
        """An offer to remember a wording has no bearing on any line but its answer."""
        understood = self._rewording.understand(text, self._stack.accepts)
        return self._rewording.understand(text, None) if self._learner.is_offer_passed_by(understood) else understood

    def would_halt(self, text: str) -> bool:
        """Whether a line would halt the robot now, as a cry or for making no sense. Nothing changes."""
        if not is_under_way(self.talk):
            return False
        try:
            understood = self.understand(text)
        except BadInput:
            understood = None
        return halt_reason(self.talk, text, understood, self.question) is not None

    def hear(self, text: str, *, unsure: bool = False) -> bool:
        """False if it could make nothing of the line, which has then changed nothing, beyond halting the robot."""
        talk = self.talk
        talk.journal.note("heard", text[:_MOST_LOGGED], talk.floor.speaker.name)
        try:
            understood = self.understand(text)
        except BadInput as error:
            talk.say(lines.TOO_LONG.format(error))
            understood = None
        if self._learner.is_offer_passed_by(understood):
            self._learner.withdraw_offer()
        self.observe(Weighed("readings", understood.candidates if understood else ()))
        is_stop = begins_with_stop(text)
        if understood and not is_stop and self._is_a_reply(understood):
            self.take(interviews.as_reply(understood.parse))
            return True
        self._learner.hear(understood, self.question)
        if is_stop and not self._is_about_something_else(understood):
            self.take(Signal.STOP)
            return True
        if reason := halt_reason(talk, text, understood, self.question):
            return self._halt_for(reason, understood)
        running, to_do = talk.agenda.active, len(talk.agenda.jobs) + len(talk.runtime.orders)
        with unkept_rules.noting_if_unkept(talk, text, whole_frame(understood)):
            taken = understood is not None and self._act_on(understood, unsure)
        self._learner.acted()
        # "Stop ringing" that has cancelled nothing must not leave the robot moving.
        goes_on = running and running is talk.agenda.active and not running.asked
        if is_stop and goes_on and to_do <= len(talk.agenda.jobs) + len(talk.runtime.orders):
            control.stop(talk)
        return taken

    def _is_a_reply(self, understood: Interpretation) -> bool:
        """After a question to someone, only the words that call off the task are meant for the robot."""
        if not (self.question and self.question.kind == "answer" and understood.parse.text.strip()):
            return False
        first = next((each.frame for each in understood.parse.readings), None)
        calls_off = first in (Signal.CANCEL, Signal.GIVE_UP, Signal.SAY_AGAIN, Cancel("all"))
        return not calls_off or polarity(understood.parse.text) is not None

    def _halt_for(self, reason: HaltReason, understood: Interpretation | None) -> bool:
        """Halts first, and then takes of the words only what cannot set the robot moving again."""
        talk, frame = self.talk, whole_frame(understood)
        if reason == "doubt":
            # It may be a slip in a new command, and saying that again must not drop the task.
            control.pause(talk, lines.HALTED_IN_DOUBT)
            if isinstance(frame, Query):
                self.take(frame)
                return True
            return False
        if frame is Signal.PAUSE or (frame is Signal.NO and self.question is None):
            control.pause(talk)
        elif frame in (Signal.CANCEL, Signal.GIVE_UP):
            self._turns.stop(lines.STOPPED_FOR_THIS)
            self.take(frame)
        else:
            self.take(Signal.STOP)
            if isinstance(frame, Not) and things_named(talk, frame) and understood:
                self._act_on(understood, unsure=False)
        return True

    def _is_about_something_else(self, understood: Interpretation | None) -> bool:
        """Whether a line that begins with "stop" says more than that, as "stop ringing the bell" does."""
        if understood is None or (frame := whole_frame(understood)) is None:
            return False
        in_a_lesson = self.question is not None and self.question.lasting
        return understood.sense is Fit.FITS or in_a_lesson or isinstance(frame, Several)

    def _act_on(self, understood: Interpretation, unsure: bool) -> bool:
        talk, reading, text = self.talk, understood.reading, understood.parse.text
        gist = Gist(talk, self._parser, self.selector, understood)
        guess = expectations.guess(gist, self._stack.top)
        if guess is None and self._passes_the_read_back(gist):
            self._stack.withdraw(self._read_back)
            self._act_on(self.understand(text), unsure)
            return True
        if isinstance(guess, Rejection):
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
            talk.say(confirmation.why_not_taken(understood, self.question))
            return False
        if reading.is_far_fetched and self.question is None and _is_taken_on_trust(reading.frame):
            talk.say(lines.NOT_UNDERSTOOD)
            return False
        if reading.frame is Signal.REMARK:
            talk.say(lines.ONLY_A_REMARK)
            return False
        talk.heard = text.strip()
        understood = unheeded_words.with_unheeded(talk, understood)
        if confirmation.needs_checking(understood, unsure or (understood.is_garbled and self.question is None)):
            self._read_back = self._stack.open(confirmation.checked(talk, understood))
        elif unkept := unkept_rules.against(talk, reading.frame):
            self._stack.withdraw(self._read_back)
            self._read_back = self._stack.open(unkept_rules.all_the_same(talk, unkept, reading.frame))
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
        if frame is None or frame is Signal.REMARK or isinstance(frame, Answer):
            return any(piece.thing for piece in gist.pieces)
        is_for_it = frame is Signal.CANCEL or any(map(question.accepts, gist.frames[:1]))
        return not is_for_it and not confirmation.is_harmless(frame)

    def _act_on_a_guess(self, gist: Gist, guess: Guess, unsure: bool) -> None:
        self.talk.heard = gist.text.strip()
        if guess.question or unsure:
            self._read_back = self._stack.open(expectations.read_back(gist, guess))
        elif unkept := unkept_rules.against(self.talk, guess.frame):
            self._read_back = self._stack.open(unkept_rules.all_the_same(self.talk, unkept, guess.frame))
        else:
            self.take(guess.frame)

    def _act_on_a_part(self, whole: Interpretation, unsure: bool) -> bool:
        """Takes the order in a rambling line, if the words around it are likelier idle than not."""
        talk, excerpts = self.talk, self.selector.excerpts(whole)
        if not excerpts:
            return False
        self.observe(Weighed("excerpts", excerpts))
        best = excerpts[0]
        is_sure = not unsure and GUESSED not in best.features and best.score >= self.selector.weights.values[ACT]
        if whole.is_order == (best.score > 0):
            return False  # Its remarks are likelier idle than not, or else the words around the order are not.
        talk.heard = whole.parse.text.strip()
        frame = best.reading.frame
        if is_sure and not (unheeded_words.doubts_part(talk, talk.heard, best) or unkept_rules.against(talk, frame)):
            talk.say(lines.LEAVING_ASIDE.format(listed([f'"{words}"' for words in best.reading.skipped], "and")))
            self.take(frame)
        else:
            part = Interpretation(whole.parse, best.reading, Fit.FITS)
            self._learner.guessed(part)
            self._read_back = self._stack.open(confirmation.checked(talk, part))
        return True

    def withdraw_read_back(self) -> None:
        """Lets an unanswered "is that right?" lapse, so that a stray "yes" later moves nothing."""
        self._stack.withdraw(self._read_back)
        self._learner.withdraw_offer()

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
        ended = [event.job for event in events if isinstance(event, Ended) and event.job.outcome]
        for job in ended:
            for offer in offers(talk, job):
                stack.open(offer)
        if dropped := [job for job in ended if job.outcome == "dropped"]:
            stack.open(leftovers.offer_to_undo(talk, dropped, may_ask=talk.agenda.active is None))
        for job in ended:
            self.observe(job)
        self._learner.follow(ended)
        asked = talk.agenda.asked
        if asked and not (moved_on or stack.is_asking(asked) or self._is_occupied()):
            entry = stack.open(dispatch.FOR_NEED[type(asked.need)](talk, asked.need, asked.step), asked)
            moved_on = not isinstance(entry.waiting, Ask)
        self.put_question()
        return moved_on

    def put_question(self) -> None:
        """Asks the question that has come to be on top, which may be one that was interrupted."""
        if self.question is not self._put and self.question and self.question.text:
            self.talk.journal.note("asked", self.question.text)
        self._put = self.question

    def _is_occupied(self) -> bool:
        """A node's question does not break into one that the person is answering for another reason."""
        top = self._stack.top
        return self.question is not None and self.question.kind != "how" and top is not None and top.asked is None

    def _is_baffling(self, frame: Frame) -> bool:
        return isinstance(frame, Answer) or (self.question is not None and not isinstance(frame, Signal))


def _is_taken_on_trust(frame: Frame) -> bool:
    """Whether a frame would be answered or stored with no chance to read it back."""
    return any(isinstance(each, Query | Statement | Permit) for each in moves_of(frame))
