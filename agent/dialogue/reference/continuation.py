"""What "more", "a bit more", "too far" and "another metre" stand for: the latest nudge, turn or drive again."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.dialogue.reference.frame_matching import tasks_in
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.grounding.methods import phrased
from showtell.agent.grounding.region_roles import A_BIT, AWAY, TOWARD, as_nudge, is_length
from showtell.agent.planning.ground_actions import declared
from showtell.grammar.frames import Pronoun, Quantity, Region, Role, Task, Term
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import listed
from showtell.lexicon.units import fits
from showtell.lexicon.word_lists import word_map
from showtell.task_memory.directions import usual_way, way_of
from showtell.task_memory.relations import SIDES

GO_ON = "go on"
"""The verb that the grammar gives to such words."""
_OPPOSITES = (*word_map("opposite ways").items(), (TOWARD, AWAY))
_OPPOSITE = {word: other for pair in _OPPOSITES for word, other in (pair, pair[::-1])}
_WAYS = {side: way for way, side in word_map("sides of a nudge").items()}


@immutable
class _Motion:
    """`way` is a direction, or toward or away from the `anchor`. `back` is the opposite one."""

    verb: str
    thing: Term | None
    amount: Quantity
    way: str
    back: str
    anchor: Term | None = None

    def task(self, amount: Quantity | None, way: str) -> Task:
        by = (Role("by", amount),) if amount else ()
        slight = () if amount else ("a bit",)
        if self.anchor:
            return Task(self.verb, self.thing, (*by, Role(way, self.anchor)), slight)
        return Task(self.verb, self.thing, by, (*slight, way))


def continued(talk: DialogueState, task: Task, before: Task | None) -> Task | None:
    """The whole of a task that leaves its thing, its way or its amount to the one before. `None` if it does not."""
    amount = next(iter(find(task.roles, Quantity)), None)
    is_slight = not listed("slight manners").isdisjoint(task.manner)
    if before is None or not (task.verb == GO_ON or amount or is_slight):
        return None
    has_a_way = any(usual_way(word) in _OPPOSITE for word in (*task.manner, *task.verb.split()[1:]))
    has_a_way |= any(way_of(role) or not isinstance(role.object, Quantity) for role in task.roles)
    if before is talk.focus.deed and (job := talk.latest.job) and not talk.drafts:
        if job.record.started is None and not {"less", "the other way"}.isdisjoint(task.manner):
            return None  # Nothing has moved, so there is nothing to take back.
        before = next(reversed(tasks_in(job.command)), before)  # An answer may have completed it since.
    last = _motion(talk, before)
    if task.verb != GO_ON:
        same_thing = task.object and last and last.thing and antecedent(task.object) == antecedent(last.thing)
        is_same = last and (same_thing or not (task.object or last.thing or amount is None or is_length(amount)))
        if not last or not is_same or has_a_way or (amount and not fits(amount.unit, last.amount.unit)):
            return None
        return replace(last, verb=task.verb).task(amount, last.way)
    if has_a_way:
        thing = before.object and _it(before.object)
        is_about_it = thing and (not talk.runtime.scene.mobile or (last and last.thing))
        verb = "move" if amount is None or is_length(amount) else "rotate"
        verb = last.verb if last and amount is None else verb
        return replace(task, verb=verb, object=thing if is_about_it else None) if is_about_it or last else None
    if last is None or (amount and not fits(amount.unit, last.amount.unit)):
        return None
    if "closer" in task.manner:
        return last.task(None, last.way if last.way == TOWARD else last.back) if last.anchor else None
    if "less" in task.manner:
        return last.task(replace(last.amount, value=last.amount.value / 2), last.back)
    if "the other way" in task.manner:  # It also takes back the move that went the wrong way.
        return last.task(replace(last.amount, value=2 * last.amount.value), last.back)
    return last.task(amount or (None if is_slight else last.amount), last.way)


def _motion(talk: DialogueState, task: Task) -> _Motion | None:
    thing = task.object and _it(task.object)
    if nudge := as_nudge(task, talk.situation):
        region = nudge.roles[-1].object
        assert isinstance(region, Region)
        way = _WAYS.get(region.prep, region.prep)
        if region.distance and way in _OPPOSITE and not talk.runtime.methods.is_taught(task.verb):
            return _Motion("move", thing, region.distance, way, _OPPOSITE[way], region.anchor)
    match task.roles[-1:]:
        case (Role(_, Region(prep, anchor, Quantity())),) if prep in SIDES and anchor:
            return _Motion("move", thing, A_BIT, AWAY, TOWARD, anchor)
    for call in talk.runtime.methods.calls(task, talk.situation)[:1]:
        action = declared(call.method)
        amount = next((each for each in call.values.values() if isinstance(each, Quantity)), None)
        if action and action.steering and amount and not call.lacks:
            ways = (action.steering.positive[0], action.steering.negative[0])
            way, back = ways if amount.value >= 0 else ways[::-1]
            verb = phrased(action, {**call.terms, **call.values}).verb
            return _Motion(verb, thing if call.terms else None, replace(amount, value=abs(amount.value)), way, back)
    return None


def _it(term: Term) -> Term:
    """The same thing, though it may no longer fit its words."""
    return term if isinstance(term, Pronoun) else Pronoun("it", term)
