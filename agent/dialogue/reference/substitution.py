"""Which part of a command a phrase such as "the blue one" or "in the box" is to take the place of."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from showtell.agent.dialogue.reference.frame_matching import (
    PLACING,
    as_task,
    in_or_on,
    in_place_of,
    nature_of,
    same_thing,
    terms,
)
from showtell.agent.dialogue.turns.exchanges import Exchange, one_of
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.grounding.clarification_requests import Stuck
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.grounding.scope import Scope
from showtell.agent.planning.failures import Unsuited
from showtell.grammar.dialogue_acts import Answer
from showtell.grammar.frames import Achieve, Command, Description, Group, Holds, Role, Task, Term
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import parts, replaced, rewritten
from showtell.lexicon.immutable import immutable
from showtell.task_memory.conditions import usual
from showtell.task_memory.scene import SPEAKER


@immutable
class Substitution:
    """One step with a new term for an old one."""

    step: Task | Achieve
    old: Term
    new: Term
    result: Command

    def applied(self, body: Command) -> Command:
        """A body with the new step, and the new thing wherever else it speaks of the old."""
        roles = as_task(self.result).roles if isinstance(self.result, Task | Achieve) else ()
        place = next((role for role in roles if role.object == self.new and usual(role.prep) in PLACING), None)

        def changed(part: object) -> object | None:
            if place and isinstance(part, Role) and part.object == self.old and usual(part.prep) in PLACING:
                return place
            return self.result if part is self.step else self.new if part == self.old else None

        return rewritten(body, changed)


def substitution(
    talk: DialogueState,
    scope: Scope,
    steps: Sequence[Task | Achieve],
    wanted: Answer,
    rejected: Term | None = None,
    troubled: Collection[str] = (),
) -> Exchange[Substitution | None]:
    """The likeliest one, which may be of a thing that is `troubled`. If several are as likely, the person is asked."""
    scored: dict[Term, tuple[tuple[int, ...], Substitution]] = {}
    for step in steps:
        for old in (item for term in terms(step) for item in _replaceable(term, wanted.term)):
            filled = scope.filled(old)
            if rejected and not same_thing(talk, rejected, filled):
                continue
            new = in_place_of(talk, wanted.term, filled)
            option = Substitution(step, antecedent(old), new, _changed(talk, step, old, new, wanted.prep))
            score = _score(talk, scope, option, wanted, troubled, is_object=old in parts(as_task(step).object))
            if score is not None:
                scored.setdefault(option.old, (score, option))
    best = max((score for score, _ in scored.values()), default=None)
    options = [option for score, option in scored.values() if score == best]
    if not options:
        return None
    return (yield from one_of(lines.WHICH_CORRECTION, options, lambda each: talk.words.do(scope.filled(each.result))))


def _replaceable(term: Term, new: Term) -> Sequence[Term]:
    """One thing takes the place of one item of a list, and a list that of the whole."""
    return term.items if isinstance(term, Group) and term.joint == "and" and not isinstance(new, Group) else (term,)


def _changed(talk: DialogueState, step: Task | Achieve, old: Term, new: Term, prep: str | None) -> Command:
    """A new place brings its own preposition: what went on the shelf goes in the box."""
    things = talk.grounder().references.fitting(new)

    def fitting(said: str) -> str:
        if prep or not things or usual(said) not in PLACING:
            return prep or said
        if said == "to" or things[0].id == SPEAKER:
            return "to"
        return in_or_on(things[:1])

    def change(part: object) -> object | None:
        match part:
            case Role(said, term) if term == old:
                return Role(fitting(said), new)
            case Holds(said, (thing, term)) if term == old:
                return Holds(fitting(said), (thing, new))
        return None

    moved = rewritten(step, change)
    return moved if moved != step else replaced(step, old, new)


def _score(
    talk: DialogueState,
    scope: Scope,
    option: Substitution,
    wanted: Answer,
    troubled: Collection[str],
    *,
    is_object: bool,
) -> tuple[int, ...] | None:
    grounder = talk.grounder(scope)
    old = scope.filled(option.old)
    if (wanted.prep and is_object) or any(
        same_thing(talk, option.new, scope.filled(t)) and t != option.old for t in map(antecedent, terms(option.step))
    ):
        return None
    try:
        grounder.uses(as_task(option.result)) if isinstance(option.result, Task | Achieve) else None
    except Unsettled as unsettled:
        match unsettled.need:
            case Stuck(Unsuited()):
                return None
    before, after = grounder.references.fitting(old), grounder.references.fitting(option.new)
    same_noun = isinstance(old, Description) and isinstance(option.new, Description) and old.noun == option.new.noun
    same_kind = bool({thing.kind for thing in before} & {thing.kind for thing in after})
    alike = bool(before and after) and nature_of(before[0]) == nature_of(after[0])
    # Any mug may be the big one of the mugs, but a box that is known as big is likelier meant.
    said = {*option.new.attributes} if isinstance(option.new, Description) else set()
    literal = any(said <= {*thing.attributes} for thing in after)
    return (same_noun or same_kind, literal, not before, any(thing.id in troubled for thing in before), alike)
