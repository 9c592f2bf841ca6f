"""From a line of text to the reading with the highest score, and to those that come too close to it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

from showtell.agent.behaviour.compiler import is_standing
from showtell.agent.dialogue.selection import features
from showtell.agent.dialogue.selection.attachments import of_attachments
from showtell.agent.dialogue.selection.sense import Answers, Fit, Sense
from showtell.agent.dialogue.selection.weights import ASK, Features, Weights, shipped_weights
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.grounding.unused_words import unused_manners
from showtell.grammar.dialogue_acts import Several, Signal, Statement
from showtell.grammar.excerpts import Excerpt
from showtell.grammar.frames import And, Command, Not, Or, Repeat
from showtell.grammar.parser import Parser
from showtell.grammar.preferences import is_plain, is_strained
from showtell.grammar.readings import Parse, Reading, Vocabulary
from showtell.grammar.walking import find, parts
from showtell.lexicon.immutable import immutable
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import PlaceName

_HOPELESS = -500.0
"""A reading that scores less than this before it is grounded is not grounded."""


@immutable
class Candidate:
    reading: Reading
    sense: Sense
    features: Features
    score: float


@immutable
class Interpretation:
    """The reading that is taken, if any. `plain` is the best one with no word repaired, for if the repair is wrong."""

    parse: Parse
    reading: Reading | None
    sense: Fit
    rivals: tuple[Reading, ...] = ()
    """Those within the margin that repair a word otherwise, or would act on other things."""
    plain: Reading | None = None
    candidates: tuple[Candidate, ...] = ()
    """All that were weighed, the best first."""

    @property
    def is_order(self) -> bool:
        """Whether it can be done as it stands, and has nothing beside it but remarks."""
        return (
            self.reading is not None and self.sense is Fit.FITS and _is_an_order(self.reading) and not self.is_garbled
        )

    @property
    def is_garbled(self) -> bool:
        """Whether a part of it would be done while the rest, which makes little sense, may have called that off."""
        if not (self.reading and self.candidates and self.candidates[0].sense.uses):
            return False
        frame, strained = self.reading.frame, is_strained(self.reading.cost, len(self.parse.text.split()))
        if isinstance(frame, Several):
            return strained or self.sense >= Fit.NOT_HERE
        may_undo = isinstance(frame, Or) or (isinstance(frame, And) and bool(find(frame, Not)))
        return may_undo and (self.sense is Fit.UNKNOWN_TASK or (strained and self.sense is Fit.NOT_HERE))


class ReadingSelector:
    """It changes nothing. If it is `thorough`, as for a study's log, it also weighs the readings that cannot win."""

    def __init__(self, talk: DialogueState, parser: Parser) -> None:
        self.weights: Weights = shipped_weights()
        self.thorough = False
        self._talk = talk
        self._parser = parser
        self._vocabulary: tuple[Situation, Vocabulary] | None = None

    @property
    def vocabulary(self) -> Vocabulary:
        """The words of the scene, the robot and the task memory."""
        situation, runtime = self._talk.situation, self._talk.runtime
        if self._vocabulary is None or self._vocabulary[0] is not situation:
            taught = [*situation.nouns, *(name.word for name in runtime.memory.all(PlaceName))]
            own = [(relation.arity, relation.name) for relation in runtime.own_relations]
            nouns, adjectives = (map(str, situation.scene.index(keys)) for keys in (_nouns_of, _adjectives_of))
            words = runtime.methods.vocabulary
            words = replace(
                words,
                nouns=words.nouns.union(nouns, taught),
                adjectives=words.adjectives.union(adjectives, (name for n, name in own if n == 1)),
                prepositions=words.prepositions.union(name for n, name in own if n == 2),
            )
            self._vocabulary = (situation, words)
        return self._vocabulary[1]

    def understand(self, text: str, answers: Answers) -> Interpretation:
        parse = self._parser.parse(text, self.vocabulary)
        candidates = sorted(self._candidates(parse.readings, answers), key=lambda each: -each.score)
        if not candidates:
            return Interpretation(parse, None, Fit.NONE)
        best, *others = candidates
        close = [each for each in others if best.score - each.score <= self.weights.values[ASK]]
        rivals = {r.reading.repairs: r.reading for r in reversed(close) if r.reading.repairs != best.reading.repairs}
        otherwise = (each.reading for each in close if each.sense.does_otherwise_than(best.sense))
        usable = (each for each in candidates if not each.reading.repairs and each.sense.fit is not Fit.OUT_OF_PLACE)
        reading = best.reading
        if reading.for_good and answers and answers(reading.frame):
            reading = replace(reading, skipped=())  # The robot has asked what to do, so "from now on" starts now.
        rival = tuple(rivals.values()) if best.reading.repairs else tuple(islice(otherwise, 1))
        plain = next((each.reading for each in usable), None)
        return Interpretation(parse, reading, best.sense.fit, rival, plain, tuple(candidates))

    def excerpts(self, whole: Interpretation) -> list[Candidate]:
        """The orders inside a line that cannot be acted on as it is, the best first.

        Each scores against leaving the line as it is, and skips the words around it. If the line
        reads as an order with remarks, that order is the only one, and the score is of the remarks.
        """
        reading = whole.reading
        if reading and whole.is_order:
            orders = self._orders(whole, has_remarks=True)
            alike = (each for each in orders if _effect(each) == _effect(whole.candidates[0]))
            same = next(alike, None) if reading.has_remarks else None
            if same and isinstance(reading.frame, Command):
                return [replace(same, reading=replace(reading, skipped=same.reading.skipped))]
            return [same] if same else []
        found = [] if _stands_as_it_is(whole) else self._orders(whole, has_remarks=False)
        return sorted(found, key=lambda each: -each.score)

    def _orders(self, whole: Interpretation, has_remarks: bool) -> Iterator[Candidate]:
        text, spans = whole.parse.text, list[range]()
        of_whole = features.of_whole(whole.reading, whole.sense, len(text.split()))
        for alike in self._parser.excerpts(text, self.vocabulary, only_free=not has_remarks):
            if any(alike[0].span[0] in span and alike[0].span[-1] in span for span in spans):
                continue
            orders = [(excerpt, order) for excerpt in alike if (order := self._order_in(excerpt))]
            spans += [excerpt.span for excerpt, _ in orders]
            if orders and all(other.sense.uses == orders[0][1].sense.uses for _, other in orders):
                excerpt, order = orders[0]
                cost = {"the order's cost a word": order.reading.cost / len(excerpt.span)}
                weighed = {**excerpt.features, **of_whole, **cost}
                skipping = replace(order.reading, skipped=excerpt.left_out)
                yield Candidate(skipping, order.sense, weighed, self.weights.score(weighed))

    def _order_in(self, excerpt: Excerpt) -> Candidate | None:
        understood = self.understand(excerpt.text, None)
        reading = understood.reading
        if not reading or reading.skipped or reading.repairs or understood.rivals or understood.sense is not Fit.FITS:
            return None
        frame = reading.frame
        if understood.candidates[0].sense.faults:
            return None
        if not isinstance(frame, Command) or not excerpt.is_read_by(reading) or is_standing(frame) or find(frame, Not):
            return None
        if any(not (loop.times or loop.each) for loop in find(frame, Repeat)):
            return None  # How long it goes on may be said, or only seem to be, in the words around it.
        return None if any(unused_manners(self._talk.grounder(), frame)) else understood.candidates[0]

    def _candidates(self, readings: Sequence[Reading], answers: Answers) -> Iterator[Candidate]:
        """Grounding only ever lowers a score, so a reading that is already too far behind is not grounded."""
        talk, score = self._talk, self.weights.score
        quick = [
            of_attachments(each, readings) | features.of_moment(talk, each, readings, answers) for each in readings
        ]
        plainest: Reading | None = None
        lowest = _HOPELESS
        for reading, found in sorted(zip(readings, quick, strict=True), key=lambda each: -score(each[1])):
            if plainest and score(found) >= lowest:
                found |= features.of_kind(reading, plainest, answers)
            if score(found) >= lowest:
                sense = Sense(talk, reading.frame, answers)
                found |= features.of_sense(sense, reading, plainest, readings[0], answers)
                if plainest is None and sense.fit is not Fit.OUT_OF_PLACE and not reading.repairs:
                    plainest = reading
                if not self.thorough:
                    lowest = max(lowest, score(found) - self.weights.values[ASK])
                yield Candidate(reading, sense, found, score(found))


def _effect(order: Candidate) -> tuple[object, ...]:
    """Alike for two orders that differ only in their remarks and pronouns."""
    constructs = {type(part) for part in parts(order.reading.frame) if isinstance(part, Command)}
    return order.sense.uses, constructs - {And}


def _is_an_order(reading: Reading) -> bool:
    """Whether it is one, with nothing beside it but remarks."""
    frames = reading.frame.frames if isinstance(reading.frame, Several) else (reading.frame,)
    said = [each for each in frames if not isinstance(each, Signal | Statement)]
    return (
        reading.is_whole
        and not reading.is_far_fetched
        and bool(said)
        and all(isinstance(each, Command) for each in said)
    )


def _stands_as_it_is(whole: Interpretation) -> bool:
    """A plain line that lacks a thing or a skill is asked about whole. Almost any words make a strained statement."""
    reading, length = whole.reading, len(whole.parse.text.split())
    if reading and not (reading.is_whole or reading.skipped) and isinstance(reading.frame, Command):
        return whole.sense is Fit.FITS and not is_strained(reading.cost, length)  # "Ring it for times."
    if (
        reading is None
        or not reading.is_whole
        or reading.is_far_fetched
        or whole.is_garbled
        or whole.sense >= Fit.OUT_OF_PLACE
    ):
        return False
    is_talk = isinstance(reading.frame, Statement | Signal)
    is_sound = whole.sense is Fit.FITS and not is_talk and not is_strained(reading.cost, length)
    return is_sound or (is_plain(reading.cost, length) and reading.frame is not Signal.REMARK)


def _nouns_of(thing: Thing) -> tuple[str, ...]:
    return (thing.kind, *thing.names)


def _adjectives_of(thing: Thing) -> tuple[str, ...]:
    return thing.attributes
