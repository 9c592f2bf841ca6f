"""Rules: "never ...", "don't ...", and "you may ... again"."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.behaviour import operations
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import leaves, mentions, names_step
from showtell.agent.dialogue.turns.exchanges import Exchange, choose, confirm
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording.phrases import listed, numbered
from showtell.agent.grounding.prohibitions import definite
from showtell.grammar.dialogue_acts import Frame, Permit
from showtell.grammar.frames import (
    ANY_NOUN,
    AllOf,
    And,
    Command,
    Condition,
    Description,
    If,
    Not,
    Pronoun,
    Ref,
    Repeat,
    Role,
    Task,
    Term,
)
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, parts, replaced, rewritten
from showtell.lexicon import tables
from showtell.task_memory.conditions import denied
from showtell.task_memory.scene import SPEAKER
from showtell.task_memory.skills import Rule, key


def split(command: Command, when: Condition | None = None) -> tuple[list[tuple[Rule, bool]], Command | None]:
    """The rules in a command, each with whether it is to last, and what is left of the command without them."""
    match command:
        case Not(Repeat(body, None, None, until, while_), lasting) if until or while_:
            return [(Rule(body, while_ or (until and denied(until))), lasting)], None
        case Not(If(_, condition, then, None), lasting):
            return [(Rule(then, condition), lasting)], None
        case Not(body, lasting):
            return [(Rule(body, when), lasting)], None
        case Repeat(Not() as body, None, None, until, while_):
            return split(body, while_ or (until and denied(until)))
        case If(_, condition, then, None) if not split(then)[1]:
            return split(then, AllOf((when, condition)) if when else condition)
        case And(steps):
            pieces = [split(step, when) for step in steps]
            rest = tuple(left for _, left in pieces if left)
            left = replace(command, steps=rest) if len(rest) > 1 else next(iter(rest), None)
            return [rule for rules, _ in pieces for rule in rules], left
    return [], command


def forbid(talk: DialogueState, rule: Rule, lasting: bool) -> None:
    """A job or an order to do just what is forbidden is dropped: "don't put it in the bin!" means now, too."""
    runtime = talk.runtime
    rule = talk.lasting(_as_of_now(talk, talk.grounder().references.with_context(_about_one_thing(rule))))
    if vague := next(
        (each.word for each in find(rule.forbidden, Pronoun) if each.word in tables.listed("pointing pronouns")), None
    ):
        talk.say(lines.RULE_TOO_VAGUE.format(vague))
        return
    if not lasting:
        operations.impose_rules(runtime, [rule])
    elif not talk.store([rule]):
        return
    talk.say(lines.RULE_KEPT.format(talk.words.rule(rule)))
    if not runtime.rules_for(None).can_keep(rule, talk.situation):
        talk.say(lines.RULE_UNKNOWN_VERB)
    for job in [job for job in talk.agenda.jobs if _rules_out(talk, rule, job.command)]:
        talk.agenda.drop(job)
        talk.say(lines.DROPPED_FOR_THIS.format(talk.words.quoted(job.command)))
    for order in [order for order in runtime.orders if _rules_out(talk, rule, order.command)]:
        operations.cancel_orders(runtime, [order])
        talk.say(lines.CANCELLED.format(talk.words.quoted(order.command)))


def _as_of_now(talk: DialogueState, rule: Rule) -> Rule:
    """With "here", "this" and taught words for verbs settled, so that the rule means the same later."""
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
    if rule.when and not (isinstance(command, If) and rule.when == talk.lasting(command.condition)):
        return False
    return all(any(names_step(talk, ruled, step) for ruled in leaves(rule.forbidden)) for step in leaves(command))


def lifts_a_rule(talk: DialogueState, frame: Frame) -> bool:
    """Whether this allows, in so many words, what a rule forbids."""
    if not isinstance(frame, Permit) or not isinstance(frame.what, Command):
        return False
    return bool(_against(talk, AnaphoraResolver(talk).resolved(frame.what)))


def rules_about(talk: DialogueState, thing: Term) -> list[Rule]:
    any_rule = isinstance(thing, Description) and thing.noun == "rule"
    return [rule for rule in _rules(talk) if any_rule or mentions(talk, rule, thing)]


def _rules(talk: DialogueState) -> list[Rule]:
    return [*talk.memory.all(Rule), *talk.runtime.passing_rules]


def _against(talk: DialogueState, command: Command) -> list[Rule]:
    said = leaves(command)
    return [rule for rule in _rules(talk) if any(names_step(talk, a, b) for a in said for b in leaves(rule.forbidden))]


def _takes_in(talk: DialogueState, ruled: Command, said: Command) -> bool:
    """Whether what a rule forbids covers a command. "Anything" covers every thing."""
    if isinstance(ruled, Task) and isinstance(ruled.object, Description) and not ruled.object.attributes:
        ruled = replace(ruled, object=None) if ruled.object.noun == ANY_NOUN else ruled
    return names_step(talk, ruled, said)


def permit(talk: DialogueState, move: Permit) -> Exchange[None]:
    words, runtime = talk.heard, talk.runtime
    rules = _rules(talk)
    what = move.what and AnaphoraResolver(talk).resolved(move.what)
    if isinstance(what, Command):
        said, fitting = leaves(what), _against(talk, what)
        wider = [rule for rule in rules if any(_takes_in(talk, b, a) for a in said for b in leaves(rule.forbidden))]
        if not fitting and wider and (yield from confirm(lines.LIFT_WIDER.format(talk.words.rule(wider[0])))):
            fitting = wider[:1]
    else:
        fitting = rules if what is None or isinstance(move.what, Pronoun) else rules_about(talk, what)
    everything = isinstance(what, Description) and what.limit == "all" and what.noun == "rule"
    if len({key(rule) for rule in fitting}) > 1 and not everything:
        options = [talk.words.rule(rule) for rule in fitting]
        fitting = [
            fitting[(yield from choose(lines.WHICH_RULE.format(numbered(options)), [o.strip('"') for o in options]))]
        ]
    if not fitting:
        talk.say(lines.NO_SUCH_RULE)
        return
    lifted = listed([talk.words.rule(rule) for rule in fitting])
    stored = [rule for rule in fitting if talk.memory.get(key(rule))]
    if not stored or talk.store(forget=stored, words=words):
        operations.lift_rules(runtime, fitting)
        talk.say(lines.RULE_LIFTED.format(lifted))
