"""Facts that the person states: storing them, telling them back, and forgetting them."""

from __future__ import annotations

from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import facts as wording
from showtell.agent.dialogue.wording import lines, reports
from showtell.agent.dialogue.wording.phrases import listed, sentence
from showtell.grammar.frames import Condition, Description, Holds, Negated, Pronoun, Term
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.forms import american, singular
from showtell.lexicon.tables import listed as words_for
from showtell.lexicon.words import is_known, is_name
from showtell.task_memory import assertions
from showtell.task_memory import stated as index
from showtell.task_memory.conditions import conjuncts, denied
from showtell.task_memory.skills import Assertion, gist


def is_lasting(condition: Condition) -> bool:
    """Whether a statement is one to keep, and not one about the scene as it is now."""
    match condition:
        case Holds("is", terms) if words_for("words of preference").intersection(gist(terms).split()):
            return True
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
    if isinstance(about, Holds) and (
        about.relation == index.TAKES or len(about.terms) == 1 or _is_anyone(about.terms[0])
    ):
        matching = stated_as(talk, about)
        return sentence(_clauses(talk, matching)) if matching else wording.NOT_TOLD
    if isinstance(about, Condition):
        return confirmed(talk, about) or wording.NOT_TOLD
    told = assertions.mentioning(about, situation) if about else list(situation.assertions)
    return wording.TOLD.format(_clauses(talk, told, most=len(told))) if told else wording.NOTHING_TOLD


def confirmed(talk: DialogueState, condition: Condition) -> str:
    """Whether it is so, by what has been stated. Empty if nothing bears on it."""
    if isinstance(condition, Holds) and (feature := assertions.feature_of(condition.relation)):
        for stated in assertions.about(condition.terms[0], talk.situation, feature)[:1]:
            is_so = gist(stated.terms[1:]) == gist(condition.terms[1:])
            return (reports.YES if is_so else reports.NO).format(talk.words.clause(stated))
    for known in index.said_of(index.subject_of(condition), talk.situation.assertions):
        if gist(known.condition) in (asked := gist(condition), gist(denied(condition))):
            return (reports.YES if gist(known.condition) == asked else reports.NO).format(_clauses(talk, [known]))
    return ""


def stated_as(talk: DialogueState, what: Condition) -> list[Assertion]:
    """The stored statements that some words name: "that cups go in the cupboard", or "where cups go"."""
    what = _storable(talk, what)
    known = talk.situation.assertions
    match what:
        case Holds("about", (term,)):
            about_it = index.said_of(index.subject_of(what), known)
            return list(dict.fromkeys((*assertions.mentioning(term, talk.situation), *about_it)))
        case Holds(relation, (who, thing)) if _is_anyone(who):
            return [
                each
                for each in known
                if isinstance(one := each.condition, Holds)
                and one.relation == relation
                and gist(one.terms[1:]) == gist(thing)
            ]
        case Holds(relation, (_,)) if relation in words_for("stated relations"):
            about_them = index.said_of(index.subject_of(what), known)
            return [
                each for each in about_them if isinstance(each.condition, Holds) and each.condition.relation == relation
            ]
    asked = assertions.asserted(what)
    named = {american(gist(what)), *(gist(each.condition) for each in asked)} | {
        each.topic for each in asked if getattr(what, "relation", "") == index.TAKES
    }
    alike = (each for one in asked for each in index.said_of(index.subject_of(one.condition), known))
    return [each for each in alike if {gist(each.condition), each.topic} & named]


def _is_anyone(term: Term) -> bool:
    return term == Description("person", (), "any")


def told_of(talk: DialogueState, term: Term) -> str:
    """What was stated of a thing that the robot does not see. Empty if nothing was."""
    alike = index.said_of(index.subject_of(Holds("exists", (term,))), talk.situation.assertions)
    noun = term.noun if isinstance(term, Description) else None
    told = [each for each in alike if any(first.noun == noun for first in find(each.condition, Description)[:1])]
    return wording.TOLD.format(_clauses(talk, told)) if told else ""


def whose(talk: DialogueState, term: Term) -> str:
    things = set(talk.grounder().references.fitting(term))
    if not things:
        return lines.DONT_SEE.format(talk.words.term(term))
    names = (
        noun
        for noun in talk.situation.nouns.values()
        if noun.is_name and things & {*talk.situation.fitting(noun.meaning)}
    )
    owners = (_as_an_owner(noun.word.partition(" ")[0]) for noun in names if " " in noun.word)
    said = [*dict.fromkeys(filter(None, owners))]
    return sentence(listed(said)) if said else wording.NOT_TOLD


def _as_an_owner(word: str) -> str | None:
    """Names are stored with no apostrophe, so "zoes" is an owner, but "james" and "glass" are not."""
    if word == "my":
        return "yours"
    is_possessive = word.endswith("s") and not is_name(word) and (singular(word) != word or not is_known(word))
    return f"{word.removesuffix('s').title()}'s" if is_possessive else None


def forget(talk: DialogueState, old: list[Assertion]) -> None:
    if not old:
        talk.say(wording.NOT_TOLD)
    elif talk.store(forget=old):
        talk.say(lines.FORGOTTEN.format(f"that {_clauses(talk, old)}"))


def _storable(talk: DialogueState, condition: Condition) -> Condition:
    resolved = AnaphoraResolver(talk).resolved(condition)

    def spelt_out(part: object) -> object | None:
        return rewritten(part.refers, spelt_out) if isinstance(part, Pronoun) and part.refers else None

    match stored := talk.lasting(rewritten(resolved, spelt_out)):
        case Holds("is", (value, feature)) if index.owner_of(feature) and not index.owner_of(value):
            return Holds("is", (feature, value))
    return stored


def _clauses(talk: DialogueState, told: list[Assertion], most: int = 8) -> str:
    denials_last = sorted(told, key=lambda each: isinstance(each.condition, Negated))
    return listed([talk.words.clause(each.condition) for each in denials_last], most=most)
