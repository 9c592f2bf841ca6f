"""Words of a line that its frame does not hold, and that are a reason to read its order back."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from showtell.agent.dialogue.reading_selection import Candidate, Interpretation
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.planning.ground_actions import GroundMethod
from showtell.grammar.dialogue_acts import Frame, Several, Statement, Timed
from showtell.grammar.frames import (
    SAME_NOUN,
    Command,
    Description,
    Holds,
    Not,
    Quantity,
    Role,
    Task,
    Words,
)
from showtell.grammar.walking import find, parts
from showtell.lexicon import cues
from showtell.lexicon.cries import words_in
from showtell.lexicon.forms import plain, singular
from showtell.lexicon.numbers import numbers_at
from showtell.lexicon.words import analyses
from showtell.task_memory.scene import Thing


def with_unheeded(talk: DialogueState, understood: Interpretation) -> Interpretation:
    """With the words marked as skipped that the order would go against, or that may say which things it is about.

    A remark is not understood, so "bring me a loaf, it can't be the white one" would otherwise bring any loaf.
    """
    reading, text = understood.reading, understood.parse.text
    assert reading
    uses = [use for each in understood.candidates[:1] for use in each.sense.uses]
    words = (*_gone_against(talk, text, reading.frame, uses), *_unheeded(talk, text, reading.frame, uses))
    left_out = " ".join(reading.skipped).lower()
    more = (word for word in dict.fromkeys(words) if word not in left_out)
    return replace(understood, reading=replace(reading, skipped=(*reading.skipped, *more)))


def doubts_part(talk: DialogueState, text: str, part: Candidate) -> bool:
    """For an order that was cut out of a line. Nobody is led anywhere for words that had no verb."""
    frame, uses, before = part.reading.frame, part.sense.uses, part.reading.skipped[0]
    said = {lemma for word in words_in(text) for lemma in (word, *(each.lemma for each in analyses(word)))}
    is_terse = any(task.verb.split()[0] not in said for task in find(frame, Task)[:1])
    leads = is_terse and any(getattr(use.method, "interaction", "") for use in uses)
    is_asked = text.startswith(before) and cues.leads_into_a_question(before)
    return leads or is_asked or bool(_unheeded(talk, text, frame, uses) or _gone_against(talk, text, frame, uses))


def order_in(frame: Frame) -> Frame:
    """Beside a statement, the order is all that is acted on."""
    match frame:
        case Timed(command):
            return command
        case Several((command, Statement()) | (Statement(), command)):
            return command
    return frame


def _gone_against(talk: DialogueState, text: str, frame: Frame, uses: Sequence[GroundMethod]) -> list[str]:
    """The words for a thing that the line leaves out, if the order would act on that thing all the same."""
    command = order_in(frame)
    if not isinstance(command, Command) or any(isinstance(part, Holds | Not) for part in parts(command)):
        return []
    if not (any(cues.excluded(text)) or any(role.prep == "except" for role in find(command, Role))):
        return []
    command = talk.grounder().references.with_context(AnaphoraResolver(talk).resolved(command))
    terms = (term for term in find(command, Description) if term.limit != "the")
    among = {thing.id for term in terms for thing in talk.situation.fitting(replace(term, relations=()))}
    spared = {thing.id for thing in _spared_by(talk, command)}
    things = [thing for use in uses for id in use.ids.values() if (thing := talk.situation.scene.thing(id))]
    moved = _moved(talk, uses)
    return [
        " ".join(words)
        for words in (*cues.excluded(text), *_idle_exceptions(talk, command))
        for thing in things
        if {*map(singular, words)} <= _words_for(thing)
        and thing.id not in spared
        and (thing.id in among or thing in moved or singular(words[-1]) not in map(plain, thing.attributes))
    ]


def _moved(talk: DialogueState, uses: Sequence[GroundMethod]) -> list[Thing]:
    """The things of an order that is for several."""
    ids = dict.fromkeys(id for use in uses for id in list(use.ids.values())[:1])
    things = [thing for id in ids if (thing := talk.situation.scene.thing(id)) and thing.movable]
    return things if len(things) > 1 else []


def _idle_exceptions(talk: DialogueState, command: Command) -> Iterator[list[str]]:
    """The words of each that fits nothing where it stands, as when "except green" has gone to the bell."""
    for whole in find(command, Description):
        for one in (role.object for role in whole.relations if role.prep == "except"):
            if isinstance(one, Description) and not talk.situation.fitting(one):
                yield [word for word in (*one.attributes, one.noun) if word not in (whole.noun, SAME_NOUN)] or [""]


def _spared_by(talk: DialogueState, command: Command) -> Iterator[Thing]:
    """What an exception does leave out of its step. Another step may have a use for it."""
    for whole in find(command, Description):
        among = talk.situation.fitting(replace(whole, relations=()))
        things = (
            each for role in whole.relations if role.prep == "except" for each in talk.situation.fitting(role.object)
        )
        yield from (each for each in things if each in among or (isinstance(command, Task) and each.movable))


def _unheeded(talk: DialogueState, text: str, frame: Frame, uses: Sequence[GroundMethod]) -> list[str]:
    """The words of a line that are not in its frame, and tell apart the things that its order leaves open."""
    command = order_in(frame)
    tasks = find(command, Task) if isinstance(command, Command) else []
    if not tasks:
        return []
    named = find(command, Description)
    fitted = (each for each in named if each.noun == SAME_NOUN or talk.situation.fitting(each))
    phrases = [*(each.noun for each in named), *(word for each in fitted for word in each.attributes)]
    phrases += (*(each.relation for each in find(command, Holds)), *(task.verb for task in tasks))
    phrases += (*(each.text for each in find(command, Words)), *(word for task in tasks for word in task.manner))
    heeded, words = {singular(word) for phrase in phrases for word in plain(phrase).split()}, words_in(text)
    open_ones = [task.object for task in tasks if isinstance(task.object, Description) and task.object.limit != "the"]
    choices = (*map(talk.situation.fitting, open_ones), _moved(talk, uses))
    telling = {word for things in choices for word in _telling(things)} - heeded
    last = max((at for at, word in enumerate(words) if singular(word) in heeded), default=len(words))
    # A number after the order, with none in it: "bring the pegs, I only need two".
    said = {each.limit for each in named} | {each.value for each in find(command, Quantity)}
    counts = (word for word in words[last + 1 :] if open_ones and word != SAME_NOUN and numbers_at((word,), 0))
    telling.update(word for word in counts if numbers_at((word,), 0)[0][0] not in said and isinstance(command, Task))
    return [word for word in dict.fromkeys(words) if singular(word) in telling]


def _telling(things: list[Thing]) -> set[str]:
    words = [_words_for(thing) for thing in things]
    return set().union(*words) - set.intersection(*words) if words else set()


def _words_for(thing: Thing) -> set[str]:
    return {singular(plain(each).rpartition(" ")[2]) for each in (thing.kind, *thing.names, *thing.attributes)}
