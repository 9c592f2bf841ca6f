"""Facts that the person states: storing them, telling them back, and forgetting them."""

from __future__ import annotations

from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import facts as wording
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording.phrases import listed, sentence
from showtell.grammar.frames import Condition, Holds, Negated, Pronoun, Term
from showtell.grammar.walking import find, rewritten
from showtell.task_memory import assertions
from showtell.task_memory.conditions import conjuncts, denied
from showtell.task_memory.skills import Assertion, gist


def is_lasting(condition: Condition) -> bool:
    """Whether a statement is one to keep, and not one about the scene as it is now."""
    stated = find(condition, Holds)
    return bool(stated) and all(assertions.feature_of(each.relation) for each in stated)


def remember(talk: DialogueState, condition: Condition) -> bool:
    """Stores a statement in place of those that it contradicts, and says so. It moves nothing."""
    condition = _storable(talk, condition)
    if unclear := [each for each in find(condition, Pronoun) if each.word not in ("me", "you")]:
        talk.say(wording.UNCLEAR.format(unclear[0].word))
        return False
    new = assertions.asserted(condition)
    old = [each for one in new for each in assertions.contradicted(one, talk.situation.assertions)]
    if not talk.store(new, forget=old):
        return False
    talk.say(wording.NOTED.format(_clauses(talk, new)))
    if changed := [each for each in old if gist(each.condition) not in map(gist, conjuncts(condition))]:
        talk.say(wording.NO_LONGER.format(_clauses(talk, changed)))
    return True


def recalled(talk: DialogueState, about: Term | Condition | None) -> str:
    """What has been stated: all of it, what speaks of a thing, or the value of a feature ("where do cups go?")."""
    situation = talk.situation
    if isinstance(about, Holds) and assertions.feature_of(about.relation) == about.relation:
        found = assertions.about(about.terms[0], situation, about.relation)
        return sentence(talk.words.clause(found[0])) if found else wording.NOT_TOLD
    if isinstance(about, Condition):
        return _whether(talk, about)
    told = assertions.mentioning(about, situation) if about else list(situation.assertions)
    return wording.TOLD.format(_clauses(talk, told, most=len(told))) if told else wording.NOTHING_TOLD


def _whether(talk: DialogueState, condition: Condition) -> str:
    if isinstance(condition, Holds) and (feature := assertions.feature_of(condition.relation)):
        for stated in assertions.about(condition.terms[0], talk.situation, feature)[:1]:
            is_so = gist(stated.terms[1:]) == gist(condition.terms[1:])
            return (wording.YES if is_so else wording.NO).format(talk.words.clause(stated))
    for known in talk.situation.assertions:
        if gist(known.condition) in (asked := gist(condition), gist(denied(condition))):
            return (wording.YES if gist(known.condition) == asked else wording.NO).format(_clauses(talk, [known]))
    return wording.NOT_TOLD


def stated_as(talk: DialogueState, what: Condition) -> list[Assertion]:
    """The stored statements that some words name: "that cups go in the cupboard", or "where cups go"."""
    what = _storable(talk, what)
    named = {gist(each.condition) for each in assertions.asserted(what)}
    return [each for each in talk.situation.assertions if {gist(each.condition), each.topic} & named]


def forget(talk: DialogueState, old: list[Assertion]) -> None:
    if not old:
        talk.say(wording.NOT_TOLD)
    elif talk.store(forget=old):
        talk.say(lines.FORGOTTEN.format(f"that {_clauses(talk, old)}"))


def _storable(talk: DialogueState, condition: Condition) -> Condition:
    resolved = AnaphoraResolver(talk).resolved(condition)

    def spelt_out(part: object) -> object | None:
        return rewritten(part.refers, spelt_out) if isinstance(part, Pronoun) and part.refers else None

    return talk.lasting(rewritten(resolved, spelt_out))


def _clauses(talk: DialogueState, told: list[Assertion], most: int = 8) -> str:
    denials_last = sorted(told, key=lambda each: isinstance(each.condition, Negated))
    return listed([talk.words.clause(each.condition) for each in denials_last], most=most)
