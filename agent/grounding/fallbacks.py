"""When a built-in household verb is not what is meant, though its wording fits."""

from __future__ import annotations

from collections.abc import Mapping

from showtell.agent.grounding.approximation import whole_of
from showtell.agent.grounding.methods import is_everyday
from showtell.agent.planning.ground_actions import Method, declared, unsuited
from showtell.grammar.frames import Condition, Description, Holds, Term
from showtell.lexicon.words import is_known
from showtell.task_memory.assertions import stated_places
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.domain_files.formulas import IN_ITS_PLACE
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import GENERAL_NOUNS, Situation
from showtell.task_memory.thing_words import is_a

_MOST_TRIED = 20


def is_fallback(method: Method) -> bool:
    return (primitive := declared(method)) is not None and primitive._fallback


def puts_away(method: Method) -> bool:
    return isinstance(method, GoalTask) and isinstance(method.goal, Holds) and method.goal.relation == IN_ITS_PLACE


def gives_way(method: Method, terms: Mapping[str, Term], situation: Situation) -> bool:
    """Whether an idiom with the same wording would be meant rather than this: "empty the box into the bin"."""
    return is_fallback(method) and (_is_idle(method, situation) or bool(_objection(method, terms, situation)))


def suits_nothing(method: Method, terms: Mapping[str, Term], situation: Situation) -> bool:
    """Whether a built-in method suits none of the things named: "walk the cake to the table" guides no cake."""
    return is_everyday(method) and declared(method) is not None and bool(_objection(method, terms, situation))


def is_out_of_place(method: Method, terms: Mapping[str, Term], situation: Situation) -> bool:
    """Whether the words name a task that is yet to be taught. That a cup has nothing to pour is only an obstacle."""
    objection = _objection(method, terms, situation)
    return _is_idle(method, situation) or (objection is not None and getattr(objection, "relation", "") != "pourable")


def _is_idle(method: Method, situation: Situation) -> bool:
    """Whether nothing here could serve it: no thing has a stated place, or the world has no appliance at all."""
    if not isinstance(method, GoalTask) or not method.optional:
        return False
    return not stated_places(situation) if puts_away(method) else situation.scene.complete and not situation.processes


def _is_of_another_kind(term: Term, kinds: str, situation: Situation) -> bool:
    """Whether a noun that fits nothing could fit nothing of these kinds either: "play a song" is about no disc."""
    if not isinstance(term, Description) or situation.fitting(Description(term.noun)):
        return False
    said = whole_of(term, situation)
    noun = said.noun if isinstance(said, Description) else term.noun
    return is_known(noun.split()[-1]) and noun not in GENERAL_NOUNS and not is_a(Thing("", noun), kinds)


def _objection(method: Method, terms: Mapping[str, Term], situation: Situation) -> Condition | None:
    """Why it suits none of the things that one of its terms fits."""
    primitive = declared(method)
    assert primitive
    for name, term in terms.items():
        if name in primitive.kinds and _is_of_another_kind(term, primitive.kinds[name], situation):
            return Holds("is", (term, Description(primitive.kinds[name], (), "any")))
        reasons = [unsuited(primitive, {name: thing.id}, situation) for thing in situation.fitting(term)[:_MOST_TRIED]]
        if reasons and all(reasons):
            return reasons[0]
    return None
