"""What the robot asks before it goes beyond the words: a like thing, a step of its own, a place, a lock to open."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Step
from showtell.agent.dialogue.reference import facts
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import in_or_on
from showtell.agent.dialogue.turns.exchanges import Exchange, ask_for, confirm
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import proposals as wording
from showtell.agent.dialogue.wording.failures import cause
from showtell.agent.dialogue.wording.phrases import listed
from showtell.agent.grounding.clarification_requests import MakeItSo, NeedsLeave, TakeInstead, WhereBelongs
from showtell.agent.planning.failures import NothingFits
from showtell.grammar.dialogue_acts import Answer, Correction, Frame, Statement
from showtell.grammar.frames import Description, Holds, Pronoun, Ref, Role, Task
from showtell.grammar.walking import find
from showtell.lexicon.forms import plain
from showtell.task_memory.assertions import BELONGS, as_place, feature_of
from showtell.task_memory.conditions import usual
from showtell.task_memory.referring_expressions import in_full


def take_instead(talk: DialogueState, need: TakeInstead, step: Step) -> Exchange[None]:
    things = talk.situation.fitting(need.meant)
    meant = talk.words.thing(things[0].id) if len(things) == 1 else talk.words.term(need.meant)
    if len(things) == 1 and find(need.said, Role) and (at := things[0].location) and at.relation in ("in", "on"):
        meant = talk.words.term(replace(in_full(things[0]), relations=(Role(at.relation, Ref(at.of)),)))
    text = wording.TAKE_INSTEAD.format(cause(talk.words, NothingFits(need.said)), meant)
    yield from _agreed_or_dropped(talk, text, need.said, step)


def make_it_so(talk: DialogueState, need: MakeItSo, step: Step) -> Exchange[None]:
    steps = listed([talk.words.do(use) for use in need.uses])
    text = wording.MAKE_IT_SO.format(cause(talk.words, NothingFits(need.said)), steps)
    yield from _agreed_or_dropped(talk, text, need.said, step)


def needs_leave(talk: DialogueState, need: NeedsLeave, step: Step) -> Exchange[None]:
    text = wording.NEEDS_LEAVE.format(talk.words.do(step.scope.filled(step.command)), talk.words.do(need.move))
    yield from _agreed_or_dropped(talk, text, need.move.action, step)


def _agreed_or_dropped(talk: DialogueState, text: str, what: object, step: Step) -> Exchange[None]:
    if (yield from confirm(text)):
        operations.agree(step, what)
    else:
        talk.drop(step.job)


def where_belongs(talk: DialogueState, need: WhereBelongs, step: Step) -> Exchange[None]:
    """The answer is stored for the thing's kind, and the step goes on by it."""
    kind, thing = Description(plain(talk.runtime.scene.things[need.id].kind)), talk.words.thing(need.id)
    talk.speak_of(Ref(need.id))
    if need.like:
        place = as_place(need.like)
        text = wording.LIKE_PLACE.format(thing, talk.words.clause(need.like), place.prep, talk.words.term(place.object))
        if not (yield from confirm(text)):
            operations.decline(step, need.id)
            return
    else:
        place = yield from ask_for("what", wording.WHERE.format(thing), lambda frame: _place_in(talk, frame, need.id))
    facts.remember(talk, Holds(f"{BELONGS} {place.prep}", (kind, place.object)))


def _place_in(talk: DialogueState, frame: Frame, id: str) -> Role | None:
    """The place in "in the drawer", "the drawer", "put it in the drawer" and "pens go in the drawer"."""
    references = talk.grounder().references
    match frame:
        case Correction(wanted) if wanted:
            return _place_in(talk, wanted, id)
        case Answer(term, prep):
            things = references.fitting(AnaphoraResolver(talk).resolved(term))
            prep = usual(prep) if prep and usual(prep) != "to" else in_or_on(things)
            return Role(prep, term) if things and feature_of(f"{BELONGS} {prep}") else None
        case Task(_, subject, (Role(prep, term),)) if subject:
            pass
        case Statement(Holds(relation, (subject, term))) if feature_of(relation) == BELONGS:
            prep = relation.removeprefix(f"{BELONGS} ")
        case _:
            return None
    is_about_it = isinstance(subject, Pronoun) or id in (each.id for each in references.fitting(subject))
    return _place_in(talk, Answer(term, prep), id) if is_about_it else None
