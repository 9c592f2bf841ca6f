"""Answers about the scene: whether, what, where and how many. What the robot cannot tell, it says, with the reason."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from showtell.agent.dialogue.queries.layout_questions import about_layout
from showtell.agent.dialogue.reference.facts import confirmed, told_of
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, people, reports, unknowns
from showtell.agent.dialogue.wording.people import MOST_TOLD
from showtell.agent.dialogue.wording.phrases import listed, listed_once, sentence
from showtell.agent.grounding.clarification_requests import Stuck, WhichThing
from showtell.agent.grounding.exploration import as_complete, unexplored
from showtell.agent.grounding.findings import finding
from showtell.agent.grounding.reference_resolution import Unsettled, as_term
from showtell.agent.planning.failures import NothingFits
from showtell.grammar.frames import (
    ANSWER,
    ANY_NOUN,
    AllOf,
    AnyOf,
    Condition,
    Description,
    Holds,
    Negated,
    Pronoun,
    Ref,
    Role,
    Term,
)
from showtell.grammar.framing.reporting import topic_of
from showtell.grammar.terms import is_quantified
from showtell.grammar.walking import find, replaced
from showtell.lexicon import tables
from showtell.lexicon.units import unit
from showtell.task_memory import stated
from showtell.task_memory.conditions import denied, usual
from showtell.task_memory.measures import range_of
from showtell.task_memory.modifiers import is_everywhere
from showtell.task_memory.ranking import compares
from showtell.task_memory.scene import SPEAKER, Thing
from showtell.task_memory.situation import GENERAL_NOUNS, Situation
from showtell.task_memory.substances import poured_into
from showtell.task_memory.surface_parts import region_of
from showtell.task_memory.truth import COUNTS_COMPARED, candidates, is_of_each_place, of_each_thing, verdict, with_term
from showtell.task_memory.unknowns import Unknown, doubtful, is_abstract


def whether(talk: DialogueState, condition: Condition) -> str:
    say = talk.words
    if any("same" in each.attributes for each in find(condition, Description)):
        return reports.CANNOT_TELL  # "Are they on the same tray?" is about no tray in particular.
    try:
        settled = talk.grounder().condition(condition)
    except Unsettled as unsettled:
        if isinstance(need := unsettled.need, Stuck) and isinstance(need.trouble, NothingFits) and need.trouble.found:
            return about_things(talk, "how many", need.trouble.term)
        if not isinstance(need, WhichThing):
            return lines.DONT_SEE.format(say.term(getattr(need, "term", Description(ANY_NOUN))))
        return " ".join(whether(talk, replaced(condition, need.term, Ref(id))) for id in need.ids[:MOST_TOLD])
    unseen = unexplored(settled, talk.situation, talk.runtime.anchoring.visited)
    situation = talk.situation if unseen else as_complete(talk.situation)
    found = _missing(settled, situation) or verdict(settled, situation)
    if isinstance(found, Unknown) and (as_told := confirmed(talk, condition)):
        return as_told
    if isinstance(found, Unknown):
        is_unseen = unseen and found.reason != "unreported"
        return unknowns.DONT_KNOW.format(unknowns.not_looked(say, unseen)) if is_unseen else unknowns.answer(say, found)
    grounds = _grounds(settled, found, situation)
    told = listed_once(grounds, say.clause, MOST_TOLD)
    is_bare = _is_a_choice(settled) or (found and _counts_more(settled, situation))
    answer = sentence(told) if is_bare else (reports.YES if found else reports.NO).format(told)
    return _as_last_seen(talk, answer, [ref.id for ref in find(tuple(grounds), Ref)])


def _missing(condition: Condition, situation: Situation) -> Unknown | None:
    """A question that speaks of "the" thing takes it to be there, unless that is what it asks."""
    for holds in find(condition, Holds):
        for term in (
            holds.terms if holds.relation not in ("exists", "is", *COUNTS_COMPARED) and situation.scene.complete else ()
        ):
            if isinstance(term, Description) and term.limit in ("the", "all") and not situation.fitting(term):
                untold = next(iter(doubtful(term, situation).values()), None)
                return Unknown("unreported", untold) if untold else Unknown("absent", term)
    return None


def _grounds(condition: Condition, value: bool, situation: Situation) -> list[Condition]:
    """What is so, and gives a condition its truth. One thing that is on settles "is everything off?"."""
    condition = of_each_thing(condition, situation) or condition
    match condition:
        case AllOf(parts) | AnyOf(parts):
            deciding = (part for part in parts if verdict(part, situation) is value)
            return [ground for part in deciding for ground in _grounds(part, value, situation)]
        case Negated(inner):
            return _grounds(inner, not value, situation)
        case Holds(_, (_, places)) if is_of_each_place(condition) and not value:
            each_place = (with_term(condition, 1, Ref(id)) for id in candidates(condition, places, situation))
            return [denied(one) for one in each_place if verdict(one, situation) is False] or [denied(condition)]
        case Holds(relation, sides) if relation in COUNTS_COMPARED:
            sorts = (each for each in sides if isinstance(each, Description))
            numbers = (Holds("exists", (replace(each, limit=1),)) for each in sorts)
            return [ground for number in numbers for ground in _grounds(number, value, situation)]
        case Holds(_, (Description(limit=int()) as first, *_)):
            counted = replace(first, limit=_count(condition, situation) or "any")
            told = replace(condition, terms=(counted, *condition.terms[1:]))
            return [Negated(told) if counted.limit == "any" else told]
        case Holds(relation, (first, *_)) if is_quantified(first) and relation != "exists":
            is_universal = getattr(first, "limit", None) == "all" or getattr(first, "joint", None) == "and"
            if is_universal != value:
                each = (with_term(condition, 0, Ref(id)) for id in candidates(condition, first, situation))
                if telling := [one for one in each if verdict(one, situation) is value]:
                    return telling if value else [*map(denied, telling)]
    return [condition if value else denied(condition)]


def _count(condition: Holds, situation: Situation) -> int:
    ids = candidates(condition, condition.terms[0], situation)
    return sum(verdict(with_term(condition, 0, Ref(id)), situation) is True for id in ids)


def _counts_more(condition: Condition, situation: Situation) -> bool:
    """With three there, "yes" would be wrong for "are there exactly two?", so the count alone is given."""
    match condition:
        case Holds(_, (Description(limit=int(asked)), *_)):
            return _count(condition, situation) > asked
    return False


def _is_a_choice(condition: Condition) -> bool:
    """ "Is it open or closed?" takes no yes."""
    subjects = {holds.terms[:1] for holds in find(condition, Holds)}
    return isinstance(condition, AnyOf) and len(subjects) == 1 and all(find(each, Ref) for each in subjects)


def _as_last_seen(talk: DialogueState, answer: str, ids: list[str]) -> str:
    scene = talk.runtime.scene
    things = () if scene.complete else (scene.things[id] for id in ids if id in scene.things and id != SPEAKER)
    is_far = any(not thing.place and scene.place_of(thing.id) not in (None, scene.robot_at) for thing in things)
    return f"{answer} {unknowns.LAST_SEEN}" if is_far else answer


def measure_in(talk: DialogueState, term: Term) -> tuple[str, Term] | None:
    """The measure and the thing in "the volume of the tube". A dimension stands for its one measure."""
    match term:
        case Description(noun, words, _, (Role("of" | "in", thing),)):
            measures, name = talk.situation.domain.measures, " ".join((*words, noun))
            ids = {each.id for each in talk.grounder().references.fitting(thing)}
            alike = {each for each in measures if (own := unit(measures[each])) and own.dimension == name}
            if name in tables.listed("words for the amount"):
                alike = {each for each, id in talk.runtime.scene.measures if id in ids} or set(measures)
            name = alike.pop() if name not in measures and len(alike) == 1 else name
            return (name, thing) if name in measures else None
    return None


def about_things(talk: DialogueState, asking: str, about: Term | None) -> str:
    say = talk.words
    term = about or (Pronoun("you") if asking == "where" else Description(ANY_NOUN, (), "all"))
    references = talk.grounder().references
    if measure := measure_in(talk, term):
        _speak_of(talk, references.fitting(measure[1]))
        told = (reports.measure(say, measure[0], thing) for thing in references.fitting(measure[1])[:MOST_TOLD])
        return " ".join(told) or lines.DONT_SEE.format(say.term(measure[1]))
    if answer := about_layout(talk, asking, term):
        return answer
    if asking != "where" and (value := stated.value_of(term, talk.situation.assertions)):
        return sentence(say.clause(value))
    if asking in ("what", "describe") and (answer := _about_an_aspect(talk, term)):
        return answer
    if asking in ("what", "describe") and topic_of(term) and not references.fitting(term):
        return _about_a_topic(talk, term)
    if not references.fitting(term) and asking in ("where", "describe") and (told_before := told_of(talk, term)):
        return told_before
    for role in getattr(term, "relations", ()) if not references.fitting(term) else ():
        if not (
            references.fitting(role.object)
            or range_of(role, talk.situation.domain)
            or region_of(role, talk.situation)
            or role.prep in tables.listed("looks of a person")
            or is_everywhere(role.object)
        ):
            doubt = _doubt(talk, role.object)
            return unknowns.DONT_KNOW.format(doubt) if doubt else lines.DONT_SEE.format(say.term(role.object))
    if is_abstract(term, talk.situation, said_of=asking == "how many"):
        return reports.CANNOT_TELL
    found = [thing for thing in references.fitting(term) if asking != "what" or _is_worth_naming(thing, term)]
    found = _with_fixtures(talk, term, found) if asking == "what" else found
    scales = filter(None, (talk.situation.scale(word) for word in getattr(term, "attributes", ()) if compares(word)))
    if any(scale(thing) is None for scale in scales for thing in found[1:]):
        return reports.CANNOT_TELL  # "Which is heavier?", of things that have not been weighed.
    wants_all = asking in ("what", "how many")
    doubt = _doubt(talk, references.with_context(term)) if about and (wants_all or not found) else None
    if doubt and not found:
        return unknowns.DONT_KNOW.format(doubt)
    answer = _told(talk, asking, term, found)
    if asking == "describe" and len(found) == 1 and (told_before := told_of(talk, term)):
        answer = f"{answer} {told_before}"
    return unknowns.SO_FAR.format(answer, doubt) if doubt else _as_last_seen(talk, answer, [t.id for t in found])


def _about_an_aspect(talk: DialogueState, term: Term) -> str | None:
    """The colour, size, shape, material or weight of some things."""
    match term:
        case Description(noun, (), _, (Role("of", whose), *where)) if aspect := tables.heads("aspects").get(noun):
            whose = replace(whose, relations=(*whose.relations, *where)) if isinstance(whose, Description) else whose
            things = talk.grounder().references.fitting(whose)[:MOST_TOLD]
            _speak_of(talk, things)
            told = " ".join(reports.aspect(talk.words, aspect, thing) for thing in things)
            return told or about_things(talk, "describe", whose)
    return None


def _about_a_topic(talk: DialogueState, term: Term) -> str:
    """The time, a number of things, or who is there."""
    if term == ANSWER and (job := talk.latest.finished) and job.scope.reply:
        return people.reply(talk.words, job.scope.reply)
    try:
        found = finding(term, talk.grounder().references)
    except Unsettled as unsettled:
        missing = getattr(getattr(unsettled.need, "trouble", None), "term", None)
        return lines.DONT_SEE.format(talk.words.term(missing)) if missing else reports.CANNOT_TELL
    doubt = _doubt(talk, found.about) if found.is_of_things else None
    if doubt and not found.things:
        return unknowns.DONT_KNOW.format(doubt)
    _speak_of(talk, found.things)
    answer = people.found(talk.words, found)
    return unknowns.SO_FAR.format(answer, doubt) if doubt else _as_last_seen(talk, answer, [t.id for t in found.things])


def _speak_of(talk: DialogueState, things: Sequence[Thing]) -> None:
    """Lets "them" stand for the things of an answer, if they are few."""
    if 0 < len(things) <= MOST_TOLD:
        talk.speak_of(as_term([thing.id for thing in things]))


def _is_worth_naming(thing: Thing, term: Term) -> bool:
    """ "What is there?" is not about the speaker, nor "what is open?" about a bowl."""
    if not isinstance(term, Description) or term.noun not in GENERAL_NOUNS:
        return True
    return thing.id != SPEAKER and (thing.open is not None or "open" not in term.attributes)


def _doubt(talk: DialogueState, term: Term) -> str | None:
    """Why there may be more things that fit than the robot knows of."""
    if untold := next(iter(doubtful(term, talk.situation).values()), None):
        return unknowns.reason(talk.words, Unknown("unreported", untold))
    unseen = unexplored(term, talk.situation, talk.runtime.anchoring.visited)
    is_only_in_view = term == Description(ANY_NOUN, (), "all")
    return unknowns.not_looked(talk.words, unseen) if unseen and not is_only_in_view else None


def _told(talk: DialogueState, asking: str, term: Term, found: list[Thing]) -> str:
    say = talk.words
    if asking == "how many":
        counted = replace(term, limit="the", relations=()) if isinstance(term, Description) else Description(ANY_NOUN)
        return reports.count(counted, len(found))
    if asking == "what":
        _speak_of(talk, found)
        if found and isinstance(term, Description) and term.noun not in GENERAL_NOUNS and len(found) <= MOST_TOLD:
            return sentence(listed([say.thing(thing.id) for thing in found]))  # "Which ones?" wants them told apart.
        seen = [*_substances(talk, term), *([reports.things(found)] if found else [])]
        return sentence(listed(seen)) if seen else people.nothing(say, term)
    if not found:
        return lines.DONT_SEE.format(say.term(term))
    if asking == "where":
        return reports.whereabouts(say, found)
    return " ".join(dict.fromkeys(reports.described(say, thing) for thing in found[:MOST_TOLD]))


def _substances(talk: DialogueState, term: Term) -> list[str]:
    """Those that "what is in the mug?" asks about."""
    match term:
        case Description(noun, (), _, (Role(prep, vessel),)) if noun == ANY_NOUN and usual(prep) == "in":
            vessels = talk.grounder().references.fitting(vessel)
            return list(dict.fromkeys(name for each in vessels for name in poured_into(talk.runtime.scene, each.id)))
    return []


def _with_fixtures(talk: DialogueState, term: Term, found: list[Thing]) -> list[Thing]:
    """ "Everything on the table" is its loose things, but "what is on the table?" asks about the fixed ones too."""
    if not isinstance(term, Description) or not any(usual(role.prep) in ("in", "on") for role in term.relations):
        return found
    if any(map(compares, term.attributes)):
        return found
    others = [thing for thing in talk.runtime.scene.things.values() if thing.id != SPEAKER and not thing.place]
    return talk.situation.narrowed(others, term)
