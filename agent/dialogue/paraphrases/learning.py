"""Notices a line that was said again in other words, and offers to remember it once the work is done."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress

from showtell.agent.behaviour.jobs import Job
from showtell.agent.dialogue.confirmation import whole_frame
from showtell.agent.dialogue.paraphrases.rewording import Rewording
from showtell.agent.dialogue.paraphrases.templates import Utterance, generalised, words_of_things
from showtell.agent.dialogue.reading_selection import Interpretation
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.turns.exchanges import Ask, Exchange, confirm
from showtell.agent.dialogue.turns.stack import OpenExchange, Stack
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, paraphrases
from showtell.grammar import english
from showtell.grammar.dialogue_acts import Answer, Correction, Frame, Query, Signal, moves_of
from showtell.grammar.frames import Command, Pronoun, Task
from showtell.grammar.walking import find
from showtell.lexicon.errors import BadInput
from showtell.lexicon.forms import singular
from showtell.lexicon.tables import listed
from showtell.lexicon.words import homophones, is_known
from showtell.task_memory.skills import key
from showtell.task_memory.wordings import Wording, checked

_STRONG_SIGN, _WEAK_SIGN = 2, 1
"""An offer needs one strong sign that a wording is meant, or two weak ones, since a single slip is no habit."""
_MOST_OWN_WORDS = 6
"""A line with more is unlikely ever to be said in the same way again."""
_ALIKE = 0.6
_MOST_COUNTED = 1000
_GIVING_UP = (Signal.NO, Signal.CANCEL, Signal.GIVE_UP)


def _answers_an_offer(frame: Frame | None) -> bool:
    """Only a plain yes or no does. "Go on" and "no, the blue one" are about the work."""
    first, *rest = moves_of(frame) if frame else (None,)
    return first in (Signal.YES, *_GIVING_UP) and all(each in (first, Signal.THANK) for each in rest)


class WordingLearner:
    """It is told of each line before and after that is acted on, and of each job that ends."""

    def __init__(self, talk: DialogueState, rewording: Rewording, stack: Stack) -> None:
        self._talk, self._rewording, self._stack = talk, rewording, stack
        self._open_offer: OpenExchange | None = None
        self._missed: Interpretation | None = None
        self._signs: Counter[Wording] = Counter()
        self._offered: set[str] = set()
        self._noticed: tuple[Wording, int] | None = None
        self._job: Job | None = None
        """The job that must succeed before the noticed wording is offered."""

    def hear(self, understood: Interpretation | None, question: Ask | None) -> None:
        if understood is None:
            self._missed = self._noticed = None
            return
        missed, frame = self._missed, whole_frame(understood)
        answers = question is not None and frame is not None and question.accepts(frame)
        if missed and frame in _GIVING_UP:
            return
        self._missed, is_yes = None, answers and frame is Signal.YES
        if not self._talk.floor.speaker.trusted or (question and question.lasting):
            self._noticed = None
        elif missed and understood.sense is Fit.FITS and (is_yes or isinstance(frame, Command | Correction | Answer)):
            self._noticed = self._job = None
            with suppress(BadInput):  # A wording's meaning may be longer than the parser reads.
                self._noticed = self._confirmed(missed) if is_yes else self._restated(missed, understood)
        elif not (answers and question and question.kind in ("which", "confirm")):
            self._noticed = None
            self._missed = understood if frame is None or understood.sense >= Fit.NOT_HERE else None

    def guessed(self, part: Interpretation) -> None:
        """Notes that only a part of the missed line is being read back."""
        self._missed = part if self._missed else None

    def acted(self) -> None:
        job = self._talk.latest.job
        self._job = self._job or (job if job and not job.outcome else None)
        if self._job is None:
            self._noticed = None

    def is_offer_passed_by(self, understood: Interpretation | None) -> bool:
        """Whether an offer is open, and the line is no answer to it."""
        is_open = self._open_offer is not None and self._open_offer is self._stack.top
        return is_open and not _answers_an_offer(whole_frame(understood))

    def withdraw_offer(self) -> None:
        self._stack.withdraw(self._open_offer)

    def follow(self, ended: Sequence[Job]) -> None:
        """An offer is made only when nothing else is going on, and lapses as soon as something is."""
        is_busy = bool(self._talk.agenda.jobs)
        if is_busy:
            self.withdraw_offer()
        if offer := self._offer_after(ended, may_ask=not is_busy and self._stack.top is None):
            self._open_offer = self._stack.open(offer)

    def _offer_after(self, ended: Sequence[Job], *, may_ask: bool) -> Exchange[None] | None:
        done = [job for job in ended if job.outcome == "done"]
        if done:
            self._missed = None  # Enough was understood of it after all.
        if not self._noticed or self._job not in done or self._job.record.skipped:
            return None
        (wording, sign), self._noticed = self._noticed, None
        if len(self._signs) >= _MOST_COUNTED:
            self._signs.clear()
        self._signs[wording] += sign
        if not may_ask or self._signs[wording] < _STRONG_SIGN or key(wording) in self._offered:
            return None
        self._offered.add(key(wording))
        return self._offer(wording)

    def _offer(self, wording: Wording) -> Exchange[None]:
        talk, (said, meaning) = self._talk, paraphrases.spoken(wording)
        if not (yield from confirm(paraphrases.OFFER.format(said, meaning))):
            talk.say(lines.OKAY)
        elif talk.store([wording], words=f"{said} means {meaning}"):
            self._offered.remove(key(wording))
            talk.say(paraphrases.KEPT)

    def _confirmed(self, missed: Interpretation) -> tuple[Wording, int] | None:
        """The wording, with its sign, for a line whose read-back the person agreed to."""
        reading = missed.reading
        if reading is None or not isinstance(reading.frame, Command):
            return None
        if reading.skipped:
            guess = self._rewording.selector.understand(english.command(reading.frame), None)
            wording = self._of_lines(missed, guess)
        else:
            guessed = [repair for repair in reading.repairs if not repair.harmless]
            wording = _of_words(guessed[0].typed, guessed[0].taken) if guessed else None
        return (wording, _WEAK_SIGN) if wording else None

    def _restated(self, missed: Interpretation, meant: Interpretation) -> tuple[Wording, int] | None:
        first, second = (self._rewording.utterance(each.parse.text) for each in (missed, meant))
        if word := self._misheard(first, second):
            return word, _WEAK_SIGN if isinstance(whole_frame(meant), Command) else _STRONG_SIGN
        understood = whole_frame(missed)
        if (understood and missed.sense < Fit.UNKNOWN_TASK) or not (wording := self._of_lines(missed, meant)):
            return None
        # Whoever gives up on an unknown task, or has made a remark, may well want something else of the same thing.
        guess = missed.reading and missed.reading.frame
        said_verbs = {task.verb.split()[0] for task in find(guess, Task)} & ({*first.words} - {*second.words})
        may_be_other = understood or guess is Signal.REMARK or any(map(is_known, said_verbs))
        vocabulary = self._rewording.selector.vocabulary
        has_the_same = 1 < len(first.mentions(vocabulary)) == len(second.mentions(vocabulary))
        return wording, _STRONG_SIGN if has_the_same or not may_be_other else _WEAK_SIGN

    def _misheard(self, first: Utterance, second: Utterance) -> Wording | None:
        """The one word of the first line that is nothing here, and is like a new word of the second."""
        from rapidfuzz.distance import OSA  # Most conversations never come to it.

        vocabulary = self._rewording.selector.vocabulary
        here = words_of_things(vocabulary) | {verb.partition(" ")[0] for verb in vocabulary.verbs}
        alike = [
            (said, meant)
            for said in {*first.words} - {*second.words}
            for meant in {*second.words} - {*first.words}
            if singular(meant) in here and singular(said) not in here
            if meant in homophones(said) or OSA.normalized_similarity(said, meant) >= _ALIKE
        ]
        return _of_words(*alike[0]) if len(alike) == 1 else None

    def _of_lines(self, missed: Interpretation, meant: Interpretation) -> Wording | None:
        rewording, frame = self._rewording, whole_frame(meant)
        first, second = (rewording.utterance(each.parse.text) for each in (missed, meant))
        leans_on_context = any(each.word not in ("me", "you") and not each.refers for each in find(frame, Pronoun))
        # To leave a part out is not to say it in another way.
        if not isinstance(frame, Command) or leans_on_context or {*second.words} <= {*first.words}:
            return None
        vocabulary, guess = rewording.selector.vocabulary, missed.reading and missed.reading.frame
        # Nor is an order another way to ask a question, or to ask for something else that the robot knows.
        is_question = isinstance(guess, Query) or not listed("question words").isdisjoint(first.words[:1])
        verbs = {task.verb for task in find(guess, Task)} & vocabulary.verbs
        if is_question or any(verb.split()[0] in {*first.words} - {*second.words} for verb in verbs):
            return None
        wording = generalised(first, second, vocabulary)
        if wording is None or not 0 < len(wording.own_words) <= _MOST_OWN_WORDS:
            return None
        again = rewording.by([wording], missed, None)
        return wording if again and whole_frame(again) == frame else None


def _of_words(said: str, meant: str) -> Wording | None:
    with suppress(BadInput):
        return checked(said, meant, is_word=True)
    return None
