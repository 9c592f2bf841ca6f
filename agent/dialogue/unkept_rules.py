"""Lines that seemed to forbid something and gave no rule. An order that may go against one is read back."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import replace
from itertools import islice

from showtell.agent.behaviour.jobs import Job
from showtell.agent.dialogue.tasks.prohibitions import in_force, split, untold_in
from showtell.agent.dialogue.turns.exchanges import Exchange, confirm
from showtell.agent.dialogue.turns.state import DialogueState, Unkept
from showtell.agent.dialogue.unheeded_words import order_in
from showtell.agent.dialogue.wording import lines
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.grounding.rehearsal import rehearsed
from showtell.agent.grounding.scope import Scope
from showtell.agent.planning.failures import NoPlan
from showtell.agent.planning.ground_actions import GroundAction
from showtell.grammar.dialogue_acts import Correction, Edit, Frame, Permit, Query
from showtell.grammar.frames import (
    ANY_NOUN,
    Command,
    Description,
    Later,
    Not,
    Repeat,
    Task,
)
from showtell.grammar.walking import find
from showtell.lexicon import cues
from showtell.lexicon.cries import words_in
from showtell.lexicon.forms import singular
from showtell.lexicon.tables import listed

_MOST_REHEARSED = 40
_MOST_UNKEPT = 5


@contextmanager
def noting_if_unkept(talk: DialogueState, text: str, frame: Frame | None) -> Iterator[None]:
    """Around the taking of a line. It is kept if it seems to forbid something, and gives no rule that can be tested."""
    before = _outcome(talk)
    yield
    untold = untold_in(talk, frame) if isinstance(frame, Not) else None
    if (
        (_outcome(talk) != before and not untold)
        or talk.drafts
        or isinstance(frame, Query | Permit | Edit | Correction)
    ):
        return
    words = words_in(text) if isinstance(frame, Not) or cues.forbids(text) else []
    nouns = [singular(word) for word in words if word not in listed("general nouns")]
    named = (Description(noun) for noun in nouns if talk.situation.has_word(noun))
    general = (replace(each, relations=()) for each in find(frame, Description) if each.noun == ANY_NOUN)
    terms = (*named, *(general if isinstance(frame, Not) else ()))  # "Never lift anything heavy."
    terms = (Description(untold.noun, (), "all"),) if untold else terms
    if ids := frozenset(thing.id for term in terms for thing in talk.situation.fitting(term)):
        is_bounded = isinstance(frame, Not) and frame.lasting and isinstance(frame.body, Repeat | Later)
        unkept = Unkept(text.strip(), ids, tuple(in_force(talk)), is_bounded)
        talk.latest.unkept = [*talk.latest.unkept, unkept][-_MOST_UNKEPT:]


def _outcome(talk: DialogueState) -> tuple[object, ...]:
    return talk.latest.job, talk.memory.revision, talk.runtime.passing_rules, len(talk.runtime.orders)


def against(talk: DialogueState, frame: Frame) -> Unkept | None:
    """The line that may have been meant to rule this order out. It lapses once the rules have changed."""
    command = order_in(frame)
    talk.latest.unkept = [each for each in talk.latest.unkept if each.rules == tuple(in_force(talk))]
    if not talk.latest.unkept or talk.drafts or not isinstance(command, Command) or split(command)[0]:
        return None
    ids = {thing.id for term in find(command, Description) for thing in talk.situation.fitting(term)}
    with suppress(NoPlan, Unsettled):
        for step in islice(rehearsed(command, talk.runtime.context(Job(Scope(command)))), _MOST_REHEARSED):
            ids.update(step.ids.values() if isinstance(step, GroundAction) else ())
    unkept = (each for each in talk.latest.unkept if not (each.is_bounded and isinstance(command, Task)))
    return next((each for each in unkept if not each.ids.isdisjoint(ids)), None)


def all_the_same(talk: DialogueState, unkept: Unkept, frame: Frame) -> Exchange[Frame | None]:
    words, command = talk.heard, order_in(frame)
    assert isinstance(command, Command)
    if not (yield from confirm(lines.ALL_THE_SAME.format(unkept.words, talk.words.do(command)))):
        talk.say(lines.OKAY)
        return None
    talk.heard = words
    talk.latest.unkept = [each for each in talk.latest.unkept if each is not unkept]
    return frame
