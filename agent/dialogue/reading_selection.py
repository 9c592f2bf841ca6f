"""From a line of text to the one reading that makes most sense here and now."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum

from showtell.agent.behaviour.compiler import is_standing
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.continuation import GO_ON
from showtell.agent.dialogue.reference.frame_matching import leaves, names_step
from showtell.agent.dialogue.tasks.control import to_cancel
from showtell.agent.dialogue.tasks.permissions import lifts_a_rule, rules_about
from showtell.agent.dialogue.teaching.skills import variants
from showtell.agent.dialogue.teaching.statements import is_taught_word
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.grounding.attention import SET_ASIDE
from showtell.agent.grounding.clarification_requests import (
    HowTo,
    Missing,
    Stuck,
    Unsensed,
    WhatIsMeant,
    WhereBelongs,
    WhichThing,
    WhichVariant,
)
from showtell.agent.grounding.method_index import is_waiting
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.grounding.unused_words import idle_exceptions
from showtell.agent.planning.failures import NoRoom, NothingFits
from showtell.grammar.dialogue_acts import (
    Answer,
    Cancel,
    Correction,
    Edit,
    Forget,
    Frame,
    Means,
    Naming,
    Otherwise,
    Permit,
    Postpone,
    Query,
    RemoveStep,
    Rename,
    Several,
    Signal,
    Teach,
    Timed,
    Undo,
)
from showtell.grammar.frames import Achieve, Command, Description, If, Not, Quantity, Repeat, Role, Task, Term
from showtell.grammar.parser import Parser
from showtell.grammar.readings import Parse, Reading, Vocabulary
from showtell.grammar.walking import find, parts, rewritten
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import PlaceName

_MOST_EXTRA_COST = 2.5
_AS_LIKELY = 1.0
_MANY = 1000


class Fit(IntEnum):
    """How much sense a reading makes, from most to least."""

    FITS = 0
    """It can be acted on, perhaps after asking which thing is meant."""
    INCOMPLETE = 1
    """It lacks an object or a place."""
    NOT_HERE = 2
    """It names a thing that is not there, or asks of a thing what it cannot do."""
    UNKNOWN_TASK = 3
    OUT_OF_PLACE = 4
    """It answers no open question, or edits no skill."""
    NONE = 5


@dataclass(frozen=True, slots=True)
class Interpretation:
    """The reading that is taken, if any. `plain` is the best one with no word repaired, for if the repair is wrong."""

    parse: Parse
    reading: Reading | None
    sense: Fit
    rivals: tuple[Reading, ...] = ()
    """Other repairs that make just as much sense."""
    plain: Reading | None = None


@dataclass(frozen=True, slots=True)
class _Judged:
    reading: Reading
    sense: Fit
    rank: tuple[int, ...]


class ReadingSelector:
    """Takes the cheapest of the readings that make most sense. It changes nothing."""

    def __init__(self, talk: DialogueState, parser: Parser) -> None:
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

    def understand(self, text: str, answers: Callable[[Frame], bool] | None) -> Interpretation:
        """`answers` says if a frame answers the open question."""
        parse = self._parser.parse(text, self.vocabulary)
        if not parse.readings:
            return Interpretation(parse, None, Fit.NONE)
        if phrase := self._only_describes(parse.readings, answers):
            return Interpretation(parse, phrase, self._judge(phrase.frame, answers)[0])
        apt = [each for each in parse.readings if not each.skipped and self._is_apt(each.frame, answers)]
        judged = self._judged([*apt[:1], *_orders_first(parse.readings)], answers)
        best = min(judged, key=lambda each: each.rank)
        equals = (each.reading for each in reversed(judged) if each.rank == best.rank)
        rivals = {r.repairs: r for r in equals if r.repairs != best.reading.repairs and r.cost <= best.reading.cost}
        usable = (each for each in judged if not each.reading.repairs and each.sense is not Fit.OUT_OF_PLACE)
        plain = next((each.reading for each in usable), None)
        reading = best.reading
        if reading.for_good and answers and answers(reading.frame):
            reading = replace(reading, skipped=())  # The robot has asked what to do, so "from now on" starts now.
        return Interpretation(parse, reading, best.sense, tuple(rivals.values()), plain)

    def _only_describes(self, readings: Sequence[Reading], answers: Callable[[Frame], bool] | None) -> Reading | None:
        """ "The bolt on the shelf" can be an order with no verb, but not while there is a bolt on the shelf."""
        for reading in readings:
            frame = reading.frame
            if reading.cost <= readings[0].cost + _AS_LIKELY and not reading.skipped and not reading.repairs:
                if answers and answers(frame):
                    return None
                term = frame.term if isinstance(frame, Answer) and frame.prep is None else None
                if isinstance(term, Description) and term.relations and self._talk.grounder().references.fitting(term):
                    return reading
        return None

    def _is_apt(self, frame: Frame, answers: Callable[[Frame], bool] | None) -> bool:
        """Whether a reading goes first just now, however dear.

        "You can open the fridge" is no command while that is forbidden, and "forget that" ends no whole lesson. A
        skill that was taught as "finish" is called by that word, while the word has nothing else to do.
        """
        if isinstance(frame, Task) and frame == Task(frame.verb):
            runtime = self._talk.runtime
            is_idle = answers is None and not self._talk.agenda.jobs and not runtime.orders
            return is_idle and runtime.methods.is_taught(frame.verb)
        return bool(answers and answers(frame)) if frame is Signal.SCRATCH else lifts_a_rule(self._talk, frame)

    def _judged(self, readings: Sequence[Reading], answers: Callable[[Frame], bool] | None) -> list[_Judged]:
        """A dearer reading wins only if it makes full sense, or differs just in what attaches where and makes more."""
        judged: list[_Judged] = []
        first: Reading | None = None
        for reading in readings:
            # Leaving words out, or reading them wildly, is no way to make a sentence fit the scene.
            if len(reading.skipped) > len(readings[0].skipped):
                continue
            if first and not reading.repairs and not first.repairs and reading.cost > first.cost + _MOST_EXTRA_COST:
                continue
            # A command that does not fit the scene is still no edit of a skill, nor a statement.
            is_answer = answers is not None and answers(reading.frame) and not _only_places(reading.frame)
            stands_alone = (
                is_answer or reading.repairs or reading.frame is Signal.UNDO or isinstance(reading.frame, Undo)
            )
            if first and not (stands_alone or _is_order(first.frame) == _is_order(reading.frame)):
                continue
            if first and not stands_alone and _drops_a_thing(reading.frame, first.frame):
                continue
            sense, faults = self._judge(reading.frame, answers)
            if faults and first and _outline(reading.frame) != _outline(first.frame):
                faults = _MANY
            if first is None and sense is not Fit.OUT_OF_PLACE and not reading.repairs:
                first = reading
            unasked = answers is not None and not _is_asked_for(reading.frame, answers)
            rank = (sense is Fit.OUT_OF_PLACE, faults, unasked, bool(reading.repairs))
            judged.append(_Judged(reading, sense, rank))
            if not any(rank):
                break
        return judged

    def _judge(self, frame: Frame, answers: Callable[[Frame], bool] | None) -> tuple[Fit, int]:
        talk = self._talk
        wanted = answers is not None and answers(frame)
        match frame:
            case Several(frames):
                judged = [self._judge(each, answers) for each in frames]
                senses = [
                    sense for (sense, _), each in zip(judged, frames, strict=True) if not isinstance(each, Signal)
                ]
                return max(senses or [sense for sense, _ in judged][:1]), sum(faults for _, faults in judged)
            case Correction() if not wanted and (talk.latest.job is None or talk.latest.change == "taught"):
                return Fit.OUT_OF_PLACE, 0
            case Answer(term) | Correction(Answer(term)) if wanted or isinstance(frame, Correction):
                return self._of_term(term)
            case Answer() | Signal.YES | Signal.TRY | Signal.START_OVER | Signal.SCRATCH if not wanted:
                return Fit.OUT_OF_PLACE, 0
            case Means(None) if not wanted:
                return Fit.OUT_OF_PLACE, 0
            case Task() if frame.verb == GO_ON and not talk.grounder().calls(AnaphoraResolver(talk).resolved(frame)):
                return Fit.OUT_OF_PLACE, 0
            case Otherwise() if not wanted and talk.latest.job is None:
                return Fit.OUT_OF_PLACE, 0
            case Edit(None) if not wanted and not talk.focus.skill:
                return Fit.OUT_OF_PLACE, 0
            case Edit(Task() as task) | Rename(Task() as task) | Forget(Task() as task) if not variants(talk, task):
                known = talk.runtime.methods.has_verb(task.verb)
                return (Fit.OUT_OF_PLACE, 0) if known and isinstance(frame, Edit) else (Fit.UNKNOWN_TASK, 1)
            case Edit(Task() as task, RemoveStep(Achieve() as state)) if not any(
                names_step(talk, state, step) for skill in variants(talk, task) for step in leaves(skill.body)
            ):
                return Fit.NOT_HERE, 1
            case Forget(Description() as word) if not wanted and not is_taught_word(talk, word):
                return Fit.NOT_HERE, 1
            case Query("how", Task(verb, None, ())) if not talk.runtime.methods.is_taught(verb):
                return Fit.NOT_HERE, 1  # "What is open?"
            case Permit(Description() as about) if not rules_about(talk, about):
                return Fit.NOT_HERE, 1
            case (Cancel() as picking) | Postpone(picking) if not wanted and not to_cancel(talk, picking):
                return Fit.NOT_HERE, 1
            case Timed(command) | Otherwise(command) | Correction(command) | Teach(_, command) if isinstance(
                command, Command
            ):
                return self._of_command(command)
            case _ if isinstance(frame, Command):
                return self._of_command(frame)
        return Fit.FITS, 0

    def _of_term(self, term: Term) -> tuple[Fit, int]:
        fits = not isinstance(term, Description) or self._talk.grounder().references.fitting(term)
        return (Fit.FITS, 0) if fits else (Fit.NOT_HERE, 1)

    def _of_command(self, command: Command) -> tuple[Fit, int]:
        talk = self._talk
        grounder = talk.grounder()
        senses: list[Fit] = []
        # What a standing order is about may well turn up later.
        awaited = is_standing(command)
        restated = rewritten(
            command, lambda p: grounder.methods.restated(p, talk.situation) if isinstance(p, Repeat) else None
        )
        for part in parts(AnaphoraResolver(talk).resolved(restated)):
            try:
                match part:
                    case Task() if not is_waiting(part) and not talk.runtime.methods.says(part):
                        grounder.uses(part)
                        senses += (Fit.NOT_HERE for _ in idle_exceptions(grounder, part))
                    case Achieve(condition):
                        grounder.condition(condition, wanted=True)
                    case If(_, condition) | Repeat(until=condition, while_=None) | Repeat(while_=condition) if (
                        condition
                    ):
                        grounder.condition(condition, wanted=True)
            except Unsettled as unsettled:
                if awaited and isinstance(unsettled.need, Stuck) and isinstance(unsettled.need.trouble, NothingFits):
                    continue
                if isinstance(unsettled.need, Stuck) and isinstance(unsettled.need.trouble, NoRoom):
                    continue  # The words are clear, and no other reading may be taken because there is no room.
                senses.append(_SENSES.get(type(unsettled.need), Fit.NOT_HERE))
        is_loose = SET_ASIDE in grounder.references.mentions  # A reading that fits word for word goes before it.
        return max(senses, default=Fit.FITS), sum(map(bool, senses)) or is_loose


def _nouns_of(thing: Thing) -> tuple[str, ...]:
    return (thing.kind, *thing.names)


def _adjectives_of(thing: Thing) -> tuple[str, ...]:
    return thing.attributes


def _orders_first(readings: Sequence[Reading]) -> Sequence[Reading]:
    """ "You can turn it off again now" is an order, unless it is apt as the end of a rule."""
    first = readings[0]
    if not (isinstance(first.frame, Permit) and isinstance(first.frame.what, Command)):
        return readings
    orders = [each for each in readings if isinstance(each.frame, Command | Timed)]
    return orders if orders and orders[0].cost < first.cost + _AS_LIKELY / 2 else readings


def _only_places(frame: Frame) -> bool:
    """Whether this is a command, read as an edit because of a "first" or an "instead"."""
    return isinstance(frame, Edit) and not isinstance(frame.change, RemoveStep)


def _is_order(frame: Frame) -> bool:
    if isinstance(frame, Several):
        return any(map(_is_order, frame.frames))
    return isinstance(frame, Command | Timed | Correction | Otherwise)


def _is_asked_for(frame: Frame, answers: Callable[[Frame], bool]) -> bool:
    """ "Why not?" is a yes only to a question that also takes a no."""
    return answers(Signal.NO) if frame is Signal.YES else answers(frame) or _may_interrupt(frame)


def _may_interrupt(frame: Frame) -> bool:
    """Whether this is said at any time, so that an open question is no reason to hear something else in it."""
    return isinstance(frame, Query | Not | Permit | Cancel | Forget | Undo | Postpone | Rename | Naming) or frame in (
        Signal.STOP,
        Signal.PAUSE,
        Signal.CANCEL,
    )


def _drops_a_thing(frame: Frame, first: Frame) -> bool:
    """Whether a reading takes a part of a command for an aside, and so has lost a thing or a manner."""
    if not isinstance(first, Command) or not isinstance(frame, Command):
        return False
    kept = _words(frame).union(*(role.prep.split() for role in find(frame, Role)))
    if any(kept.isdisjoint(manner.split()) for task in find(first, Task) for manner in task.manner):
        return not find(frame, Quantity) and not find(frame, Repeat)  # Those may be what the words came to.
    return len(find(frame, Description)) < len(find(first, Description)) and not _words(first) <= _words(frame)


def _words(frame: Frame) -> set[str]:
    phrases = (phrase for each in find(frame, Description) for phrase in (each.noun, *each.attributes))
    verbs = (phrase for task in find(frame, Task) for phrase in (task.verb, *task.manner))
    return {word for phrase in (*phrases, *verbs) for word in phrase.split()}


def _outline(frame: Frame) -> list[object]:
    return [part.verb if isinstance(part, Task) else type(part) for part in parts(frame) if isinstance(part, Frame)]


_SENSES = {
    Unsensed: Fit.FITS,
    WhereBelongs: Fit.FITS,
    WhichThing: Fit.FITS,
    WhichVariant: Fit.FITS,
    Missing: Fit.INCOMPLETE,
    WhatIsMeant: Fit.INCOMPLETE,
    HowTo: Fit.UNKNOWN_TASK,
}
