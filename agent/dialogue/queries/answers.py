"""Answers to the person's questions. None closes an open question, or moves anything but to see or sense it."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice
from typing import assert_never

from showtell.agent.behaviour.jobs import Job
from showtell.agent.dialogue.queries import accounts, work_reports
from showtell.agent.dialogue.queries.previews import deeds
from showtell.agent.dialogue.queries.scene_questions import about_things, measure_in, whether
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.facts import recalled, whose
from showtell.agent.dialogue.repair import fixes
from showtell.agent.dialogue.tasks.permissions import is_allowed
from showtell.agent.dialogue.tasks.prohibitions import in_force
from showtell.agent.dialogue.teaching.skills import variants
from showtell.agent.dialogue.turns.exchanges import Await, Exchange
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, repairs, reports
from showtell.agent.dialogue.wording.phrases import listed
from showtell.agent.dialogue.wording.schedules import entry
from showtell.agent.grounding.clarification_requests import Unsensed
from showtell.agent.grounding.exploration import pointed_to
from showtell.agent.grounding.methods import phrased
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.grounding.scope import Scope
from showtell.agent.planning.failures import NoPlan
from showtell.grammar.dialogue_acts import Query
from showtell.grammar.frames import ANY_NOUN, Achieve, Command, Condition, Description, InRange, Task, Term
from showtell.grammar.walking import find
from showtell.lexicon.units import NUMBER
from showtell.task_memory.conditions import denied
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.skills import Rule, Skill, key
from showtell.task_memory.truth import truth

_MOST_PREVIEWED = 40


def answered(talk: DialogueState, question: Query) -> Exchange[None]:
    talk.say((yield from answer_to(talk, question)))


def answer_to(talk: DialogueState, question: Query) -> Exchange[str]:
    resolver = AnaphoraResolver(talk)
    about = question.about and resolver.resolved(question.about)
    if isinstance(about, Term | Condition) and not talk.drafts:
        resolver.adopt()
    while question.asking != "recall" and isinstance(about, Term | Condition) and (goal := _to_sense(talk, about)):
        # A robot that has been stopped, or is being taught, does not set off because of a question.
        if talk.drafts or talk.stage or any(job.held for job in talk.agenda.jobs):
            return reports.NOT_SENSED.format(talk.words.clause(denied(goal)))
        if not _may_go_and_see(talk, goal):
            break
        yield Await(talk.run(Achieve(goal), first=True))
        if not truth(goal, talk.situation):
            return reports.NOT_SENSED.format(talk.words.clause(denied(goal)))
    return _answer(talk, question, about)


def _may_go_and_see(talk: DialogueState, goal: Condition) -> bool:
    """If a rule is against it, the answer is that the robot does not know."""
    context = talk.runtime.context(Job(Scope(Achieve(goal))))
    try:
        context.planner.achieve([goal], context.state)
    except NoPlan as no_plan:
        return not find(no_plan.failure, Rule)
    return True


def _to_sense(talk: DialogueState, about: Term | Condition) -> Condition | None:
    """A drive or a look into the place that the question names, or else an action that senses."""
    if not talk.agenda.jobs and (goals := pointed_to(about, talk.situation, talk.runtime.anchoring.visited)):
        return goals[0]
    if not talk.situation.domain.sensed:
        return None
    grounder = talk.grounder()
    try:
        if isinstance(about, Condition):
            grounder.condition(about)
        elif measure := measure_in(talk, about):
            grounder.condition(InRange(measure[0], (measure[1],), 0, None, NUMBER))
        else:
            grounder.references.check_sensed(replace(about, limit="all") if isinstance(about, Description) else about)
    except Unsettled as unsettled:
        return unsettled.need.goal if isinstance(unsettled.need, Unsensed) else None
    return None


def _answer(talk: DialogueState, question: Query, about: Term | Condition | Command | None) -> str:
    say, runtime, agenda = talk.words, talk.runtime, talk.agenda
    job, task = agenda.foremost, about if isinstance(about, Task) else None
    move = runtime.executor.attempt.move if runtime.executor.attempt else None
    match question.asking:
        case "doing":
            return (
                reports.doing(say, job, move) if job else reports.IDLE + (f" {_orders(talk)}" if runtime.orders else "")
            )
        case "why":
            read, reason = talk.latest.reading or (None, "")
            because = accounts.why(talk, task)
            is_about_it = read is (job or talk.latest.finished) and not task
            return f"{because} {reason}" if read and is_about_it else because
        case "did" if isinstance(about, Achieve):  # "Did you leave it open?"
            return whether(talk, about.condition)
        case "which done":
            return accounts.which(talk, task) if task else reports.CANNOT_TELL
        case "earlier":
            return accounts.earlier(talk, about) if isinstance(about, Term | Condition) else reports.CANNOT_TELL
        case "did":
            return accounts.did(talk, about if isinstance(about, Command) else None)
        case "step":
            return accounts.how_far(talk)
        case "fixes":
            return fixes.listing(talk, task)
        case "wrong" if job and job.held and not talk.latest.trouble:
            return repairs.TOLD_TO_STOP.format("stop" if job.held == "stopped" else "wait")
        case "wrong":
            return talk.latest.trouble or reports.NOTHING_WRONG
        case "abilities":
            return _abilities(talk)
        case "how":
            return _how(talk, task)
        case "conditions":
            return _conditions(talk, task)
        case "preview":
            would = list(islice(deeds(talk, about), _MOST_PREVIEWED + 1)) if isinstance(about, Command) else []
            return (
                reports.WOULD.format(listed(would, "and then", _MOST_PREVIEWED)) if would else reports.WOULD_DO_NOTHING
            )
        case "so far":
            return lines.SO_FAR.format(reports.steps(say, talk.drafts[-1])) if talk.drafts else lines.NO_LESSON
        case "orders":
            return _orders(talk)
        case "queue":
            talk.focus.listed = "tasks"
            queued = [say.do(each.command) for each in agenda.jobs]
            if not queued:
                return _orders(talk) if runtime.orders else reports.IDLE
            return " ".join((reports.listing(reports.QUEUE, queued), *accounts.left_to_do(talk)))
        case "rules" if isinstance(about, Command):
            return is_allowed(talk, about)
        case "rules":
            rules = [say.rule(rule) for rule in in_force(talk)]
            return reports.listing(reports.RULES, rules) if rules else reports.NO_RULES
        case "holding":
            held = runtime.scene.gripper.holding
            return reports.HOLDING.format(say.thing(held)) if held else reports.EMPTY_HANDED
        case "how many done" | "how often" | "how long" | "when last" | "troubles" | "work":
            return work_reports.report(talk, question, task)
        case "whose":
            return whose(talk, about) if isinstance(about, Term) else reports.CANNOT_TELL
        case "recall":
            return recalled(talk, about if isinstance(about, Term | Condition) else None)
        case "whether":
            return whether(talk, about) if isinstance(about, Condition) else reports.CANNOT_TELL
        case "where" | "what" | "describe" | "how many":
            return about_things(talk, question.asking, about if isinstance(about, Term) else None)
        case _:
            assert_never(question.asking)


def _orders(talk: DialogueState) -> str:
    talk.focus.listed = "orders"
    orders = [entry(talk.words, order) for order in talk.runtime.orders]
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


def _asked_about(talk: DialogueState, task: Task | None) -> list[Skill]:
    skills = variants(talk, task) if task else [last] if (last := talk.skill_in_focus) else []
    if skills:
        talk.focus.skill = key(skills[0])
    return skills


def _conditions(talk: DialogueState, task: Task | None) -> str:
    from showtell.agent.dialogue.wording.conditions import checked

    return " ".join(checked(talk.words, skill) for skill in _asked_about(talk, task)) or _how(talk, task)


def _how(talk: DialogueState, task: Task | None) -> str:
    if skills := _asked_about(talk, task):
        return " ".join(reports.read_back(talk.words, skill) for skill in skills)
    if task is None:
        return lines.WHAT_SKILL
    if draft := next((each for each in talk.drafts if each.task.verb == task.verb and each.body.steps), None):
        return lines.SO_FAR.format(reports.steps(talk.words, draft))
    calls = talk.runtime.methods.calls(task, talk.situation)
    if calls and isinstance(calls[0].method, Skill):
        return reports.read_back(talk.words, calls[0].method)
    return reports.BUILT_IN if calls else lines.NO_SUCH_SKILL.format(talk.words.do(task))
