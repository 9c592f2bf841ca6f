"""How much sense a transcript makes to the agent here and now, and so whether it was meant for the robot."""

from __future__ import annotations

from enum import IntEnum
from functools import partial
from heapq import nlargest

from showtell.agent.agent import Agent
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.voice.homophones import likeness, words_of
from showtell.grammar.dialogue_acts import Frame, Statement, moves_of
from showtell.grammar.frames import Achieve, Command, Description, If, Task
from showtell.grammar.preferences import ROBOT_TALK
from showtell.grammar.readings import Reading
from showtell.grammar.walking import parts
from showtell.lexicon.errors import BadInput
from showtell.lexicon.forms import plain
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import groups

STRAIN = 4.0
"""How much dearer than that a reading may be and still be worth reading back, if it fits the scene."""

_EVERYDAY_VERBS = groups("commonest verbs")[0]
"""The commonest ways to ask for what a robot's own verbs do."""
_MOST_OWN_VERBS = 64


class Plausibility(IntEnum):
    GOOD = 0
    """It can be acted on as it is."""
    PLAUSIBLE = 1
    """It is plain robot talk, about which the robot will have to ask or object."""
    STRAINED = 2
    """It could be robot talk, by skipping or bending words."""
    FOREIGN = 3


@immutable
class Judgement:
    fit: Plausibility
    frame: Frame | None = None
    sense: Fit = Fit.NONE
    unfinished: bool = True
    strangers: frozenset[str] = frozenset()
    """Its words for things that are not the scene's own, though they may fit it: "mug" for a cup, or "left"."""


def words_for(agent: Agent) -> list[str]:
    """What the person is likely to say now, the likeliest first."""
    vocabulary, question = agent.internals.vocabulary, agent.question
    options = [word for option in question.options for word in words_of(option)] if question else []
    taught = [skill.task.verb for skill in agent.internals.skills]
    things = [*sorted(vocabulary.adjectives), *sorted(vocabulary.nouns)]
    words = [*options[:12], *taught[:10], *things, *taught[10:], *verbs_of(agent)]
    return [word for word in dict.fromkeys(words) if word not in ("yes", "no", "the")]


def verbs_of(agent: Agent) -> list[str]:
    return [*_EVERYDAY_VERBS, *sorted(agent.internals.vocabulary.verbs - set(_EVERYDAY_VERBS))]


def verbs_for(agent: Agent, heard: str) -> list[str]:
    """Those that a word may have been misheard for. Of many of the robot's own, only the most alike are worth a try."""
    verbs = verbs_of(agent)
    alike = nlargest(_MOST_OWN_VERBS, verbs[len(_EVERYDAY_VERBS) :], key=partial(likeness, plain(heard)))
    return [*_EVERYDAY_VERBS, *sorted(alike)]


def judge(agent: Agent, text: str) -> Judgement:
    try:
        understood = agent.internals.understand(text)
    except BadInput:
        return Judgement(Plausibility.FOREIGN)
    reading, sense = understood.reading, understood.sense
    if reading is None or sense >= Fit.OUT_OF_PLACE:
        return Judgement(Plausibility.FOREIGN)
    unfinished = sense is not Fit.FITS or bool(reading.skipped) or text.endswith((",", "...", "-"))
    strangers = _strangers(agent, reading.frame)
    fit = _fit(reading, sense, len(words_of(text)), strangers)
    return Judgement(fit, reading.frame, sense, unfinished, frozenset().union(*strangers.values()))


def is_near_miss(agent: Agent, text: str) -> bool:
    """Whether a text that makes no sense is as short as an awaited answer, or has a verb and a thing of the robot's."""
    words = words_of(text)
    verbs = {verb.split()[0] for verb in verbs_of(agent)}
    nouns = {noun for phrase in agent.internals.vocabulary.nouns for noun in words_of(phrase)}
    if agent.question and len(words) <= 2:
        return True
    return len(words) <= 8 and not verbs.isdisjoint(words) and not nouns.isdisjoint(words)


def _fit(reading: Reading, sense: Fit, length: int, strangers: dict[str, set[str]]) -> Plausibility:
    strain = reading.cost - ROBOT_TALK.at(length)
    # A purpose ("to hear the options") is free text, in which the grammar checks nothing.
    manners = (manner for part in parts(reading.frame) if isinstance(part, Task) for manner in part.manner)
    rambles = any(len(manner.split()) > 3 for manner in manners)
    is_plain = strain <= 0 and not (reading.skipped or reading.repairs or rambles)
    things = sum(noun.split()[-1] in words for noun, words in strangers.items())
    frames = moves_of(reading.frame)
    # Any statement, wish or standing order "fits", since its things may turn up. Overheard, it is about something else.
    if sense is Fit.FITS and not (things and any(isinstance(frame, Statement | If | Achieve) for frame in frames)):
        if is_plain:
            return Plausibility.GOOD
        names_a_thing = bool(strangers.keys() - {"one", "thing"})
        is_order = isinstance(reading.frame, Command) and names_a_thing
        return Plausibility.STRAINED if strain <= STRAIN and is_order else Plausibility.FOREIGN
    if not is_plain or things > 1 or sum(map(len, strangers.values())) > 2:
        return Plausibility.FOREIGN
    # Overheard, "lock the car" would open a lesson that takes all further talk for its steps.
    return Plausibility.STRAINED if sense is Fit.UNKNOWN_TASK and things else Plausibility.PLAUSIBLE


def _strangers(agent: Agent, frame: Frame) -> dict[str, set[str]]:
    """For each noun, the words of its descriptions that are not the scene's or the memory's."""
    vocabulary = agent.internals.vocabulary
    known = {word for phrase in vocabulary.nouns | vocabulary.adjectives for word in plain(phrase).split()}
    found: dict[str, set[str]] = {}
    for part in parts(frame):
        if isinstance(part, Description) and part.noun:
            words = set(" ".join((part.noun, *part.attributes)).split())
            found.setdefault(part.noun, set()).update(words - known - {"one", "thing", "my", "your", "other"})
    return found
