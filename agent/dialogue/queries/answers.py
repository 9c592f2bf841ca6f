"""Answers to the person's questions. None closes an open question, or moves anything but to sense it."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice
from typing import assert_never

from showtell.agent.behaviour.jobs import Job
from showtell.agent.dialogue.queries.previews import deeds
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.repair.failure_recovery import as_said
from showtell.agent.dialogue.teaching.facts import recalled
from showtell.agent.dialogue.teaching.skills import variants
from showtell.agent.dialogue.turns.exchanges import Await, Exchange
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, reports
from showtell.agent.dialogue.wording.phrases import listed, sentence
from showtell.agent.grounding.clarification_requests import Unsensed, WhichThing
from showtell.agent.grounding.method_index import phrased
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.grammar.dialogue_acts import Query
from showtell.grammar.frames import (
    ANY_NOUN,
    Achieve,
    Command,
    Condition,
    Description,
    InRange,
    Pronoun,
    Ref,
    Role,
    Task,
    Term,
)
from showtell.grammar.walking import find, replaced
from showtell.lexicon import tables
from showtell.lexicon.units import NUMBER, unit
from showtell.task_memory.conditions import denied, usual
from showtell.task_memory.measures import range_of
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.scene import SPEAKER, Thing
from showtell.task_memory.skills import Rule, Skill, key
from showtell.task_memory.truth import perceivable, truth

_MOST_TOLD = 6
_MOST_PREVIEWED = 40


def answered(talk: DialogueState, question: Query) -> Exchange[None]:
    resolver = AnaphoraResolver(talk)
    about = question.about and resolver.resolved(question.about)
    if isinstance(about, Term | Condition) and not talk.drafts:
        resolver.adopt()
    while question.asking != "recall" and isinstance(about, Term | Condition) and (goal := _to_sense(talk, about)):
        # A robot that has been stopped, or is being taught, does not set off because of a question.
        if talk.drafts or talk.stage or any(job.held for job in talk.agenda.jobs):
            talk.say(reports.NOT_SENSED.format(talk.words.clause(denied(goal))))
            return
        yield Await(talk.run(Achieve(goal), first=True))
        if not truth(goal, talk.situation):
            talk.say(reports.NOT_SENSED.format(talk.words.clause(denied(goal))))
            return
    talk.say(_answer(talk, question, about))


def _to_sense(talk: DialogueState, about: Term | Condition) -> Condition | None:
    if not talk.situation.domain.sensed:
        return None
    grounder = talk.grounder()
    try:
        if isinstance(about, Condition):
            grounder.condition(about)
        elif measure := _measure_in(talk, about):
            grounder.condition(InRange(measure[0], (measure[1],), 0, None, NUMBER))
        else:
            grounder.references.check_sensed(replace(about, limit="all") if isinstance(about, Description) else about)
    except Unsettled as unsettled:
        return unsettled.need.goal if isinstance(unsettled.need, Unsensed) else None
    return None


def _measure_in(talk: DialogueState, term: Term) -> tuple[str, Term] | None:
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


def _answer(talk: DialogueState, question: Query, about: Term | Condition | Command | None) -> str:
    say, runtime, agenda = talk.words, talk.runtime, talk.agenda
    job = agenda.foremost
    move = runtime.executor.attempt.move if runtime.executor.attempt else None
    match question.asking:
        case "doing":
            return (
                reports.doing(say, job, move) if job else reports.IDLE + (f" {_orders(talk)}" if runtime.orders else "")
            )
        case "why":
            return _why(talk, job or talk.latest.finished)
        case "did":
            done = job if job and job.record.moves else talk.latest.finished
            return reports.did(say, done.record.moves) if done and done.record.moves else reports.NOTHING_DONE
        case "wrong":
            return talk.latest.trouble or reports.NOTHING_WRONG
        case "abilities":
            return _abilities(talk)
        case "how":
            return _how(talk, about if isinstance(about, Task) else None)
        case "preview":
            would = list(islice(deeds(talk, about), _MOST_PREVIEWED + 1)) if isinstance(about, Command) else []
            return (
                reports.WOULD.format(listed(would, "and then", _MOST_PREVIEWED)) if would else reports.WOULD_DO_NOTHING
            )
        case "so far":
            return lines.NO_LESSON
        case "orders":
            return _orders(talk)
        case "queue":
            talk.focus.listed = "tasks"
            queued = [say.do(each.command) for each in agenda.jobs]
            return (
                reports.listing(reports.QUEUE, queued) if queued else _orders(talk) if runtime.orders else reports.IDLE
            )
        case "rules":
            rules = [say.rule(rule) for rule in (*talk.memory.all(Rule), *runtime.passing_rules)]
            return reports.listing(reports.RULES, rules) if rules else reports.NO_RULES
        case "holding":
            held = runtime.scene.gripper.holding
            return reports.HOLDING.format(say.thing(held)) if held else reports.EMPTY_HANDED
        case "recall":
            return recalled(talk, about if isinstance(about, Term | Condition) else None)
        case "whether":
            return _whether(talk, about) if isinstance(about, Condition) else reports.CANNOT_TELL
        case "where" | "what" | "describe" | "how many":
            return _about_things(talk, question.asking, about if isinstance(about, Term) else None)
        case _:
            assert_never(question.asking)


def _why(talk: DialogueState, job: Job | None) -> str:
    if job is None:
        return reports.NO_REASON
    if job.asked and talk.latest.trouble:
        return f"{talk.latest.trouble} {reports.why(talk.words, job, None, None)}"
    attempt = talk.runtime.executor.attempt
    if attempt is None or job.current is None:
        return reports.why(talk.words, job, None, None)
    step = as_said(talk, job.current)
    return reports.why(talk.words, job, attempt.move, step.scope.filled(step.command))


def _orders(talk: DialogueState) -> str:
    talk.focus.listed = "orders"
    orders = [talk.words.do(order.command) for order in talk.runtime.orders]
    held = f" {lines.ORDERS_HELD}" if any(order.held for order in talk.runtime.orders) else ""
    return reports.listing(reports.ORDERS, orders) + held if orders else reports.NO_ORDERS


def _abilities(talk: DialogueState) -> str:
    own: dict[str, str] = {}
    for primitive in talk.runtime.methods.primitives:
        things = {
            name: Description(primitive.kinds.get(name) or _some(primitive, name), (), "any")
            for name in primitive.parameters
        }
        own.setdefault(primitive.name, talk.words.do(phrased(primitive, things)))
    return reports.abilities(talk.words, list(own.values()), talk.memory.all(Skill))


def _some(primitive: Primitive, name: str) -> str:
    """The noun for whatever a parameter takes."""
    return name if name in primitive.values or primitive.drives else ANY_NOUN


def _how(talk: DialogueState, task: Task | None) -> str:
    last = talk.memory.get(talk.focus.skill or "")
    skills = variants(talk, task) if task else [last] if isinstance(last, Skill) else []
    if skills:
        talk.focus.skill = key(skills[0])
        return " ".join(reports.read_back(talk.words, skill) for skill in skills)
    if task is None:
        return lines.WHAT_SKILL
    calls = talk.runtime.methods.calls(task, talk.situation)
    if calls and isinstance(calls[0].method, Skill):
        return reports.read_back(talk.words, calls[0].method)
    return reports.BUILT_IN if calls else lines.NO_SUCH_SKILL.format(talk.words.do(task))


def _whether(talk: DialogueState, condition: Condition) -> str:
    try:
        settled = talk.grounder().condition(condition)
    except Unsettled as unsettled:
        if not isinstance(need := unsettled.need, WhichThing):
            return lines.DONT_SEE.format(talk.words.term(getattr(need, "term", Description(ANY_NOUN))))
        return " ".join(_whether(talk, replaced(condition, need.term, Ref(id))) for id in need.ids[:_MOST_TOLD])
    verdict = truth(settled, talk.situation)
    if verdict is None or (not verdict and not perceivable(settled, talk.situation)):
        return reports.CANNOT_TELL
    if not verdict and any(each.limit == "all" for each in find(settled, Description)):
        return reports.NOT_ALL
    return (reports.YES if verdict else reports.NO).format(talk.words.clause(settled if verdict else denied(settled)))


def _about_things(talk: DialogueState, asking: str, about: Term | None) -> str:
    say = talk.words
    term = about or (Pronoun("you") if asking == "where" else Description(ANY_NOUN, (), "all"))
    references = talk.grounder().references
    if measure := _measure_in(talk, term):
        told = (reports.measure(say, measure[0], thing) for thing in references.fitting(measure[1])[:_MOST_TOLD])
        return " ".join(told) or lines.DONT_SEE.format(say.term(measure[1]))
    absent = next(
        (
            role.object
            for role in getattr(term, "relations", ())
            if not (references.fitting(role.object) or range_of(role, talk.situation.domain))
        ),
        None,
    )
    found = [thing for thing in references.fitting(term) if asking != "what" or thing.id != SPEAKER]
    if absent:
        return lines.DONT_SEE.format(say.term(absent))
    if asking == "how many":
        counted = replace(term, limit="the", relations=()) if isinstance(term, Description) else Description(ANY_NOUN)
        return reports.count(" ".join((*counted.attributes, counted.noun)), len(found))
    if asking == "what":
        found = _with_fixtures(talk, term, found)
        talk.speak_of(*(Ref(thing.id) for thing in found if len(found) == 1))
        return sentence(reports.things(found)) if found else reports.NOTHING_THERE
    if not found:
        return lines.DONT_SEE.format(say.term(term))
    tell = reports.where if asking == "where" else reports.described
    return " ".join(tell(say, thing) for thing in found[:_MOST_TOLD])


def _with_fixtures(talk: DialogueState, term: Term, found: list[Thing]) -> list[Thing]:
    """ "Everything on the table" is its loose things, but "what is on the table?" asks about the fixed ones too."""
    if not isinstance(term, Description) or not any(usual(role.prep) in ("in", "on") for role in term.relations):
        return found
    others = [thing for thing in talk.runtime.scene.things.values() if thing.id != SPEAKER and not thing.place]
    return talk.situation.narrowed(others, term)
