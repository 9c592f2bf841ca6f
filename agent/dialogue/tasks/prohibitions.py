"""Rules as they are given: "never ..." and "don't ..."."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.behaviour import operations
from showtell.agent.dialogue.reference.frame_matching import leaves, names_step
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording.phrases import listed
from showtell.agent.grounding.consequences import ruled
from showtell.agent.grounding.manners import kind_of_manner
from showtell.agent.grounding.rule_resolution import bans_of, counts, definite
from showtell.agent.grounding.unused_words import without
from showtell.grammar.frames import (
    ANY_MEASURE,
    TIMESTAMP,
    Achieve,
    AllOf,
    And,
    Command,
    Condition,
    Description,
    Holds,
    If,
    InRange,
    Later,
    Not,
    Occasion,
    Pronoun,
    Ref,
    Repeat,
    Role,
    Task,
)
from showtell.grammar.framing.occasions import during
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, parts, replaced, rewritten
from showtell.lexicon import tables
from showtell.lexicon.meanings import is_colour, same_meaning
from showtell.task_memory.conditions import built_in_state, denied
from showtell.task_memory.measures import range_of, weight_range
from showtell.task_memory.scene import SPEAKER
from showtell.task_memory.skills import Rule, key
from showtell.task_memory.truth import perceivable
from showtell.task_memory.unknowns import doubtful


def split(command: Command, when: Condition | None = None) -> tuple[list[tuple[Rule, bool]], Command | None]:
    """The rules in a command, each with whether it is to last, and what is left of the command without them."""
    match command:
        case Not(meanwhile=True):
            return [], command
        case Not(Repeat(body, None, None, until, while_), lasting) if until or while_:
            return [(Rule(body, while_ or (until and denied(until))), lasting)], None
        case Not(If(_, condition, then, None), lasting):
            return [(Rule(then, condition), lasting)], None
        case Not(Later(body, _, Occasion() as at), lasting) if stretch := during(at):
            return [(Rule(body, stretch), lasting)], None
        case Not(body, lasting):
            return [(Rule(body, when), lasting)], None
        case Repeat(Not() as body, None, None, until, while_):
            return split(body, while_ or (until and denied(until)))
        case Repeat(Not(body), None, float() | int(), None, None, None):
            return split(Not(replace(command, body=body)), when)
        case If(_, condition, then, None) if not split(then)[1]:
            return split(then, AllOf((when, condition)) if when else condition)
        case And(steps):
            pieces = [split(step, when) for step in steps]
            rest = tuple(left for _, left in pieces if left)
            left = replace(command, steps=rest) if len(rest) > 1 else next(iter(rest), None)
            return [rule for rules, _ in pieces for rule in rules], left
    return [], command


def forbid(talk: DialogueState, rule: Rule, lasting: bool) -> bool:
    """False if the rule is refused. A job or an order to do just what is forbidden is dropped in any case."""
    runtime = talk.runtime
    match rule:
        case Rule(Repeat(body, None, float() | int() as seconds, None, None, None), None) if not lasting:
            rule = Rule(body, InRange(TIMESTAMP, (), None, runtime.calendar.now().timestamp() + seconds))
    rule = as_of_now(talk, rule)
    if refusal := _why_not_kept(talk, rule):
        talk.say(refusal)
    elif not lasting or talk.store([rule]):
        operations.impose_rules(runtime, [] if lasting else [rule])
        # A rule that is given again is no longer eased.
        runtime.revoke(key(rule))
        runtime.upkeep.start(rule.bans)
        talk.say(lines.RULE_KEPT.format(talk.words.rule(rule)))
        if manner := _manner_of(talk, rule):
            talk.say(lines.RULE_ONLY_WHEN_ASKED.format(manner))
        if untold := untold_in(talk, rule.forbidden):
            talk.say(lines.RULE_UNMARKED.format(listed(untold.attributes)))
        if absent := _not_here(talk, rule):
            talk.say(lines.RULE_FITS_NOTHING.format(talk.words.term(absent)))
    for job in [job for job in talk.agenda.jobs if _rules_out(talk, rule, job.command)]:
        talk.drop(job, for_another=True)
    for order in [order for order in runtime.orders if _rules_out(talk, rule, order.command)]:
        operations.cancel_orders(runtime, [order])
        talk.say(lines.CANCELLED.format(talk.words.quoted(order.command)))
    return not refusal


def as_of_now(talk: DialogueState, rule: Rule) -> Rule:
    """With all that it is about settled, so that it means the same whatever is said or taught later."""
    rule = talk.lasting(_settled(talk, talk.grounder().references.with_context(_about_one_thing(rule))))
    bans = bans_of(rule.forbidden, rule.when, talk.runtime.methods, talk.situation)
    if _manner_of(talk, rule):  # Any other way is allowed, and the robot's own is the only one that it has.
        bans = tuple(ban for ban in bans if ban.kind == "call")
    return replace(rule, bans=talk.lasting(bans))


def against_manner(talk: DialogueState, task: Task, manner: str) -> Rule | None:
    """The rule against doing a task in a manner."""
    for rule in in_force(talk):
        if (said := _manner_of(talk, rule)) and same_meaning(said, manner) and names_step(talk, rule.forbidden, task):
            return rule
    return None


def is_advice(talk: DialogueState, rule: Rule) -> bool:
    """Whether it is about nothing that the robot could do, and about no thing: "don't dawdle"."""
    task = rule.forbidden
    is_bare = isinstance(task, Task) and not any(map(talk.situation.fitting, find(task, Description)))
    return is_bare and isinstance(task, Task) and not can_be_ruled_out(talk, task)


def can_be_ruled_out(talk: DialogueState, task: Task) -> bool:
    """Whether the robot knows what it would be to do this. It cannot be told to "touch", but it can be told not to."""
    methods = talk.runtime.methods
    binds = any(ban.kind != "call" for ban in bans_of(task, None, methods, talk.situation))
    return binds or methods.says(task) or bool(methods.calls(task, talk.situation))


def _manner_of(talk: DialogueState, rule: Rule) -> str | None:
    """The manner that a rule is about, if no action depends on it: "never carry it quickly"."""
    if not isinstance(task := rule.forbidden, Task) or talk.runtime.methods.is_taught(task.verb):
        return None
    for manner in (each for each in task.manner if each not in tables.listed("manners that narrow no rule")):
        if kind_of_manner(manner) == "style" and can_be_ruled_out(talk, without(task, manner)):
            return manner
    return None


def _not_here(talk: DialogueState, rule: Rule) -> Description | None:
    """A kind of thing in the rule of which there is none, so that the person does not count on it in vain."""
    terms = (role.object for ban in rule.bans if talk.situation.scene.complete for role in ban.arguments)
    kinds = (Description(each.noun, (), "any") for each in terms if isinstance(each, Description))
    return next((kind for kind in kinds if kind.noun != ANY_MEASURE and not ruled(kind, talk.situation)), None)


def untold_in(talk: DialogueState, frame: object) -> Description | None:
    """A rule's things with the words that the robot cannot tell of them, such as "sharp". They may be any of them."""
    for term in find(frame, Description) if talk.situation.scene.complete else ():
        claims = doubtful(replace(term, relations=()), talk.situation).values()
        said = {each.relation for each in claims if isinstance(each, Holds)}
        if words := tuple(word for word in term.attributes if word in said and not is_colour(word)):
            return Description(term.noun, words)
    return None


def _why_not_kept(talk: DialogueState, rule: Rule) -> str | None:
    """A rule is refused if the robot could not tell when it breaks it, or would have to forbid more than was said."""
    methods, said = talk.runtime.methods, talk.words.quoted(Not(rule.forbidden, lasting=True))
    for pronoun in find(rule.forbidden, Pronoun):
        if pronoun.word in tables.listed("pointing pronouns"):
            return lines.RULE_TOO_VAGUE.format(pronoun.word)
    tasks, things = find(rule.forbidden, Task), find(rule.forbidden, Description)
    has_bounds = any(each != Repeat(each.body, each.times) for each in find(rule.forbidden, Repeat))
    has_a_count = any(counts(each) > 1 and all(each is not task.object for task in tasks) for each in things)
    if find(rule.forbidden, Later) or has_bounds or has_a_count:
        return lines.RULE_TIMED.format(said)
    for role in (role for each in things for role in each.relations if weight_range(role)):
        unweighed = (each for each in talk.situation.scene.things.values() if each.movable and each.weight is None)
        if not range_of(role, talk.situation.domain) and any(unweighed):
            return lines.RULE_UNWEIGHED.format(said)
    for place in (each for each in things if each.limit == "the" and not rule.when):
        states = tuple(word for word in place.attributes if built_in_state(word) or talk.situation.has_word(word))
        alike = talk.situation.fitting(Description(place.noun)) if states != place.attributes or place.relations else []
        are_fixtures = alike and all(each.fixed for each in alike)
        if are_fixtures and talk.situation.scene.complete and not ruled(place, talk.situation):
            return lines.RULE_MISSES.format(talk.words.term(place), said)
    for state in find(rule.forbidden, Achieve):
        if not perceivable(state.condition, talk.situation):
            return lines.RULE_UNSEEN.format(talk.words.clause(state.condition))
    for task in tasks if not _manner_of(talk, rule) else ():
        if not can_be_ruled_out(talk, task):
            return lines.RULE_UNKNOWN_VERB.format(talk.words.do(task), said)
        for manner in task.manner:
            plainer = replace(task, manner=tuple(each for each in task.manner if each != manner))
            calls = methods.calls(task, talk.situation)
            is_lost = calls and calls == methods.calls(plainer, talk.situation) and not calls[0].lacks
            if (is_lost or manner.endswith("ly")) and manner not in tables.listed("manners that narrow no rule"):
                return lines.RULE_MANNER.format(manner, said)
    return None


def _settled(talk: DialogueState, rule: Rule) -> Rule:
    """With "here", "this" and taught words for verbs settled."""
    scene = talk.runtime.scene
    here, held = scene.place_of(SPEAKER) or scene.robot_at, scene.gripper.holding

    def settled(part: object) -> object | None:
        match part:
            case Pronoun(word, None) if word in tables.listed("pointing pronouns") and held:
                return Ref(held)
            case Task(verb, thing, roles):
                meant = talk.runtime.methods.meaning_of(verb)
                task = replace(part, verb=meant, object=rewritten(thing, settled), roles=rewritten(roles, settled))
                said = next((role for role in task.roles if role.object == Pronoun("here")), None)
                ways = [replaced(task, said, Role(prep, Ref(here))) for prep in ("in", "to")] if said and here else []
                return next(filter(talk.grounder().calls, ways), task)
        return None

    return rewritten(rule, settled)


def _about_one_thing(rule: Rule) -> Rule:
    """With "a box" in what is forbidden and "the box" in the condition, where an "it" in one refers to the other."""
    for pronoun in find(rule, Pronoun):
        thing = antecedent(pronoun)
        if isinstance(thing, Description) and thing in parts(rule.forbidden) and thing in parts(rule.when):
            when = replaced(replaced(rule.when, pronoun, thing), thing, definite(thing))
            return Rule(replaced(rule.forbidden, pronoun, thing), when)
    return rule


def _rules_out(talk: DialogueState, rule: Rule, command: Command) -> bool:
    """Whether a rule leaves nothing of a command."""
    if any(ban.when != rule.when for ban in rule.bans) or _manner_of(talk, rule):
        return False
    if rule.when and not (isinstance(command, If) and rule.when == talk.lasting(command.condition)):
        return False
    return all(any(names_step(talk, ruled, step) for ruled in leaves(rule.forbidden)) for step in leaves(command))


def in_force(talk: DialogueState) -> list[Rule]:
    return [*talk.memory.all(Rule), *talk.runtime.passing_rules]
