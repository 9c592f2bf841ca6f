"""Chooses what was said, among the recogniser's hypotheses and words that sound alike, by sound and by sense."""

from __future__ import annotations

import re
from dataclasses import replace

from showtell.agent.agent import Agent
from showtell.agent.dialogue.cries import SHORT
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.selection.weights import HEARD, Features, Weights
from showtell.agent.voice.activity import speech_in
from showtell.agent.voice.audio import Samples
from showtell.agent.voice.heard import Heard
from showtell.agent.voice.homophones import SAME, after, variants, words_of
from showtell.agent.voice.judging import Judgement, Plausibility, is_near_miss, judge, verbs_for, words_for
from showtell.agent.voice.recogniser import Hypothesis, Recogniser, Transcription
from showtell.agent.voice.stop_word import has_cry, has_stop_word
from showtell.grammar.dialogue_acts import Signal
from showtell.lexicon import tables
from showtell.lexicon.immutable import immutable

# All of these are natural logarithms of odds.
CERTAIN = -0.5
"""A first guess this likely leaves no room for a rival."""
STRETCH = 3.0
"""How much worse than the first guess the choice may sound and still be sure."""
MUMBLED, MUMBLED_A_WORD = -3.0, -0.25
"""A first guess below this is unsure even with no rival."""
ODD = -1.5
"""Likewise, for a text that cannot be acted on as it is, and for a bare "yes" or "go on", which noise can give."""
STOP_ODDS, STOP_ODDS_AGAINST_SENSE = 4.0, 1.5
"""After a hit, "stop" is taken even if it sounds this much worse than a word or two that mean nothing, or something."""
FAINTEST_STOP = -5.5
"""But not below this, which is how well noise fits the word."""

CRY_WORDS = 3
MOST_WORDS = 30
"""In a longer text, nothing but the first guess is tried."""
MOST_JUDGED, MOST_SCORED = 40, 4

_NOT_SPEECH = re.compile(r"\[[^]]*]|\([^)]*\)|\*[^*]*\*|[♪♫]|^[\W_]+")


@immutable
class _Candidate:
    said: str
    """With the wake word."""
    text: str
    score: float
    judgement: Judgement

    @property
    def features(self) -> Features:
        """Their weights are logarithms of odds: how much less often such a text is said to the robot."""
        return {
            "heard: the recogniser's confidence": self.score,
            f"heard: {self.judgement.fit.name.lower()}": 1.0,
            "heard: a word that is not the scene's": bool(self.judgement.strangers),
        }


class Rescorer:
    """It only reads the agent, and may be used from any one thread."""

    def __init__(self, recogniser: Recogniser, agent: Agent, name: str | None = None) -> None:
        self._recogniser, self._agent, self._name = recogniser, agent, name

    def begin(self) -> Transcription:
        return self._recogniser.begin([*filter(None, [self._name]), *words_for(self._agent)])

    def recording(self, sound: Samples) -> Heard:
        """Takes a whole recording as one utterance."""
        speech = speech_in(sound)
        if not len(speech):
            return Heard("")
        transcription = self.begin()
        transcription.add(speech)
        return self.interpret(transcription)

    def interpret(self, transcription: Transcription, *, spotted: bool = False) -> Heard:
        first = self._candidate(transcription.best())
        if not words_of(first.said):
            return Heard("", spotted=spotted)
        called = first.text != first.said
        if not words_of(first.text):
            return Heard("", called=True, unfinished=True, spotted=spotted, raw=first.said)

        candidates = self._candidates(first, transcription)
        best = max(candidates, key=self._worth)
        judgement, sure = best.judgement, _is_sure(best, first, candidates, self._weights)
        # "Stop ringing the bell" is for the agent to read. Any doubt about a text with the word in it means stop.
        doubtful = has_stop_word(first.text) and not (
            sure and judgement.fit <= Plausibility.PLAUSIBLE and has_stop_word(best.text)
        )
        if judgement.frame is Signal.STOP or doubtful or (spotted and _sounds_like_stop(first, transcription)):
            text = best.text if judgement.frame is Signal.STOP else "Stop."
            return Heard(text, is_stop=True, relevant=True, called=called, spotted=spotted, raw=first.said)
        if self._cries(first.text) or self._cries(best.text):
            # The words around a cry may be anyone's, so they go no further.
            text = best.text if judgement.frame is Signal.PAUSE else "Stop."
            return Heard(text, is_stop=True, relevant=True, called=called, spotted=spotted, raw=first.said)
        # Longer talk that makes no sense is the room's, but a word or two may be a cry that was misheard.
        baffles = len(words_of(best.text)) <= CRY_WORDS and self._agent.internals.alarms(best.text)
        return Heard(
            best.text,
            sure=sure,
            is_signal=isinstance(judgement.frame, Signal),
            relevant=judgement.fit < Plausibility.FOREIGN or baffles,
            garbled=judgement.fit is Plausibility.FOREIGN and is_near_miss(self._agent, best.text),
            unfinished=judgement.unfinished or (first.judgement.unfinished and not sure),
            called=called,
            spotted=spotted,
            raw=first.said,
        )

    @property
    def _weights(self) -> Weights:
        return self._agent.internals.dialogue.selector.weights

    def _worth(self, candidate: _Candidate) -> float:
        return self._weights.score(candidate.features)

    def _cries(self, text: str) -> bool:
        return has_cry(text) and len(words_of(text)) <= SHORT and self._agent.internals.alarms(text)

    def _candidate(self, hypothesis: Hypothesis) -> _Candidate:
        """Whisper notes sounds in brackets, and puts a full stop at a pause, which can mislead the grammar."""
        said = " ".join(_NOT_SPEECH.sub("", hypothesis.text).split()).lstrip("/ ")
        rest = after(self._name, said) if self._name else None
        text = said if rest is None else rest
        judgement = judge(self._agent, text)
        if judgement.fit is not Plausibility.GOOD and (bare := _unpunctuated(text)) != text:
            other = judge(self._agent, bare)
            if other.fit < judgement.fit:
                return _Candidate(bare if rest is None else said, bare, hypothesis.score, other)
        return _Candidate(said, text, hypothesis.score, judgement)

    def _candidates(self, first: _Candidate, transcription: Transcription) -> list[_Candidate]:
        found = [first]
        if len(words_of(first.text)) > MOST_WORDS:
            return found
        if first.score < CERTAIN:
            found += [self._candidate(each) for each in transcription.others() if words_of(each.text)]
        best = max(found, key=self._worth)
        if best.judgement.fit > Plausibility.GOOD or best.judgement.strangers or best.score < first.score - STRETCH:
            found += self._sounding_alike(best, transcription)
        return found

    def _sounding_alike(self, heard: _Candidate, transcription: Transcription) -> list[_Candidate]:
        """The texts one word away that could be acted on, with how well they sound."""
        tried = variants(heard.said, words_for(self._agent))
        if heard.judgement.fit is Plausibility.GOOD:
            tried = [each for each in tried if not heard.judgement.strangers <= set(words_of(each[0]))]
        tried = tried[:MOST_JUDGED]
        # The first word is the one most often lost, since it has nothing before it to go by.
        is_half = heard.judgement.sense is Fit.INCOMPLETE and heard.judgement.fit is Plausibility.PLAUSIBLE
        if heard.judgement.fit > Plausibility.GOOD and not is_half and len(words := heard.text.split(maxsplit=1)) == 2:
            tried += [(f"{verb.capitalize()} {words[1]}", 0) for verb in ("please", *verbs_for(self._agent, words[0]))]
        good: dict[object, tuple[_Candidate, float]] = {}
        for text, likeness in tried:
            if (candidate := self._candidate(Hypothesis(text, 0))).judgement.fit is Plausibility.GOOD:
                good.setdefault(candidate.judgement.frame, (candidate, likeness))
            if len(good) == MOST_SCORED:
                break
        if not good:
            return []

        found, own = [], transcription.score(heard.said)
        for candidate, likeness in good.values():
            score = None if own is None else transcription.score(candidate.said)
            loss = 1 + 15 * (1 - likeness) if own is None or score is None else own - score
            # Between words that sound the same, the recogniser's choice says more of its reading than of the sound.
            found.append(replace(candidate, score=heard.score - loss * (0.6 if likeness >= SAME and loss > 0 else 1)))
        return found


def _unpunctuated(text: str) -> str:
    return re.sub(r"[.,!?]+ (\w)(?=(\w?))", lambda found: f" {found[1].lower() if found[2] else found[1]}", text)


def _is_sure(best: _Candidate, first: _Candidate, candidates: list[_Candidate], weights: Weights) -> bool:
    close = weights.score(best.features) - weights.values[HEARD]
    rivals = [
        each
        for each in candidates
        if each.judgement.fit is Plausibility.GOOD
        and weights.score(each.features) > close
        and not _mean_the_same(each, best)
    ]
    is_clear = best.score > max(first.score - STRETCH, MUMBLED + MUMBLED_A_WORD * len(words_of(best.text)))
    # "Put the banana" may be half a sentence, and is not surely "cook the banana" for lacking its place.
    is_clear &= first.judgement.sense is not Fit.INCOMPLETE or _mean_the_same(best, first)
    fit = best.judgement.fit
    is_odd = fit is Plausibility.PLAUSIBLE or best.judgement.frame in (Signal.YES, Signal.CONTINUE, Signal.ACCEPT)
    return is_clear and not rivals and fit <= Plausibility.PLAUSIBLE and (best.score > ODD or not is_odd)


def _mean_the_same(one: _Candidate, other: _Candidate) -> bool:
    """Or differ only in articles, which change whether the robot asks which thing is meant, but not what it does."""
    words = [[word for word in words_of(each.text) if word not in tables.listed("articles")] for each in (one, other)]
    return one.judgement.frame == other.judgement.frame or words[0] == words[1]


def _sounds_like_stop(first: _Candidate, transcription: Transcription) -> bool:
    if len(words_of(first.text)) > 2:
        return False
    odds = STOP_ODDS if first.judgement.fit > Plausibility.GOOD else STOP_ODDS_AGAINST_SENSE
    score = transcription.score("Stop.")
    return (
        first.judgement.fit is Plausibility.FOREIGN if score is None else score > max(first.score - odds, FAINTEST_STOP)
    )
