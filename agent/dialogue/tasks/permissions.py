"""Permissions: "you may ...", for good or within a scope, and "forget that rule"."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.behaviour import operations
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import mentions, same_thing
from showtell.agent.dialogue.tasks.prohibitions import as_of_now, in_force
from showtell.agent.dialogue.turns.exchanges import Exchange, choose, confirm
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, reports
from showtell.agent.dialogue.wording.phrases import listed, numbered
from showtell.agent.grounding.consequences import ruled
from showtell.agent.grounding.permissions import Grant
from showtell.agent.grounding.prohibitions import bears_on, sort_of
from showtell.agent.grounding.rule_resolution import ANYTHING, amount_bound, with_its_means
from showtell.grammar.dialogue_acts import Frame, Permit
from showtell.grammar.frames import AllOf, Command, Condition, Description, If, Later, Pronoun, Repeat, Task, Term
from showtell.grammar.walking import find
from showtell.lexicon.immutable import immutable
from showtell.task_memory.bans import Ban, Permission
from showtell.task_memory.conditions import denied
from showtell.task_memory.skills import Rule, arguments, key


@immutable
class _BoundedPermission:
    """What is permitted, and within which bounds."""

    permission: Permission
    times: int | None
    seconds: float | None


def lifts_a_rule(talk: DialogueState, frame: Frame) -> bool:
    """Whether this allows some of what a rule forbids."""
    if not isinstance(frame, Permit) or not isinstance(frame.what, Command) or not in_force(talk):
        return False
    return bool(_against(talk, _bounded(talk, AnaphoraResolver(talk).resolved(frame.what)).permission))


def is_allowed(talk: DialogueState, what: Command) -> str:
    """The answer to "are you allowed to ...?"."""
    rules = _against(talk, _bounded(talk, what).permission)
    if not rules:
        return lines.NO_SUCH_RULE
    told = reports.listing(reports.RULES, [talk.words.rule(each) for each in rules])
    is_flat = any(not (rule.when or rule.permissions) and _takes_all(talk, rule, what) for rule in rules)
    return f"{lines.NOT_ALLOWED} {told}" if is_flat and not talk.runtime.grants else told


def _takes_all(talk: DialogueState, rule: Rule, what: Command) -> bool:
    """Whether a rule forbids all of a command, and not only some ways of doing it."""
    as_a_rule = as_of_now(talk, Rule(what))
    return _is_all_of(talk, Permission(rule.forbidden, None, rule.bans), as_a_rule)


def rules_about(talk: DialogueState, thing: Term) -> list[Rule]:
    any_rule = isinstance(thing, Description) and thing.noun == "rule"
    return [rule for rule in in_force(talk) if any_rule or mentions(talk, (rule.forbidden, rule.when), thing)]


def permit(talk: DialogueState, move: Permit) -> Exchange[None]:
    words = talk.heard
    what = move.what and AnaphoraResolver(talk).resolved(move.what)
    if isinstance(what, Command):
        rules = _against(talk, _bounded(talk, what).permission) if words.endswith("?") else []
        # A question lifts nothing.
        if not rules or (yield from confirm(lines.REALLY_PERMIT.format(talk.words.rule(rules[0])))):
            _allow(talk, what)
        else:
            talk.say(lines.OKAY)
        return
    fitting = in_force(talk) if what is None or isinstance(move.what, Pronoun) else rules_about(talk, what)
    everything = isinstance(what, Description) and what.limit == "all" and what.noun == "rule"
    if len({key(rule) for rule in fitting}) > 1 and not everything:
        options = [talk.words.rule(rule) for rule in fitting]
        index = yield from choose(lines.WHICH_RULE.format(numbered(options)), [each.strip('"') for each in options])
        fitting = [fitting[index]]
    if fitting:
        _change(talk, fitting, [], words)
    else:
        talk.say(lines.NO_SUCH_RULE)


def _allow(talk: DialogueState, what: Command) -> None:
    """Only a permission with no bounds, for all that a rule forbids, ends that rule."""
    given = _bounded(talk, what)
    permission, rules = given.permission, _against(talk, given.permission)
    if not rules:
        talk.say(lines.NO_SUCH_RULE)
    elif find(what, Later):
        talk.say(lines.PERMISSION_FOR_LATER)
    elif any(ban.kind == "left" for ban in permission.bans) and (
        isinstance(what, Repeat) or not all(_is_all_of(talk, permission, rule) for rule in rules)
    ):
        talk.say(lines.ONLY_AS_A_WHOLE.format(talk.words.rule(rules[0])))
    elif given.times is not None or given.seconds is not None:
        until = None if given.seconds is None else talk.runtime.clock.now() + given.seconds
        operations.grant(talk.runtime, Grant(permission, frozenset(map(key, rules)), given.times, until))
        bounded = Repeat(permission.allowed, given.times, given.seconds, while_=permission.when)
        talk.say(lines.PERMITTED.format(talk.words.do(bounded)))
    else:
        ended = [rule for rule in rules if _is_all_of(talk, permission, rule)]
        eased = [replace(rule, permissions=(*rule.permissions, permission)) for rule in rules if rule not in ended]
        if _change(talk, ended, eased, talk.heard) and eased:
            talk.say(lines.RULE_EASED.format(listed([talk.words.rule(rule) for rule in eased])))


def _change(talk: DialogueState, ended: list[Rule], eased: list[Rule], words: str) -> bool:
    runtime, lifted = talk.runtime, listed([talk.words.rule(rule) for rule in ended])
    keep, forget = ([rule for rule in rules if talk.memory.get(key(rule))] for rules in (eased, ended))
    if (keep or forget) and not talk.store(keep, forget, words):
        return False
    passing = {key(rule): rule for rule in runtime.passing_rules}
    operations.lift_rules(runtime, [passing[key(rule)] for rule in (*ended, *eased) if key(rule) in passing])
    operations.impose_rules(runtime, [rule for rule in eased if key(rule) in passing])
    if ended:
        talk.say(lines.RULE_LIFTED.format(lifted))
    return True


def _bounded(talk: DialogueState, what: Command) -> _BoundedPermission:
    conditions: list[Condition] = []
    times = seconds = None
    while isinstance(what, If | Repeat):
        if isinstance(what, If):
            conditions.append(what.condition)
            what = what.then
        else:
            conditions += filter(None, (what.while_, what.until and denied(what.until)))
            times = what.times if what.times is not None else times or (1 if what.every else None)
            seconds, what = what.seconds if what.seconds is not None else seconds, what.body
    if isinstance(what, Task) and isinstance(things := what.object, Description) and isinstance(things.limit, int):
        # Leave to move two pegs is leave to move a peg twice.
        what, times = replace(what, object=replace(things, limit="any", count=None)), things.limit * (times or 1)
    when = AllOf(tuple(conditions)) if len(conditions) > 1 else next(iter(conditions), None)
    rule = as_of_now(talk, Rule(what, when))
    return _BoundedPermission(Permission(rule.forbidden, rule.when, with_its_means(rule.bans)), times, seconds)


def _against(talk: DialogueState, permission: Permission) -> list[Rule]:
    """The rules of which a permission lifts something."""

    def lifts(lifted: Ban, ban: Ban) -> bool:
        pairs = _paired(lifted, ban)
        return pairs is not None and all(_overlap(talk, *pair) for pair in pairs if pair[0])

    bans = talk.runtime.rules_for(None).bans
    return list(dict.fromkeys(rule for rule, ban in bans if any(lifts(each, ban) for each in permission.bans)))


def _is_all_of(talk: DialogueState, permission: Permission, rule: Rule) -> bool:
    def covers(lifted: Ban, ban: Ban) -> bool:
        pairs = _paired(lifted, ban) if sort_of(lifted) == sort_of(ban) else None
        is_narrower = len(_terms(lifted)) > len(_terms(ban))
        return pairs is not None and not is_narrower and all(_takes_in(talk, *pair) for pair in pairs if pair[0])

    if permission.when not in (None, rule.when):
        return False
    bans = talk.runtime.rules_for(None).bans_of(rule)
    binding = [ban for ban in bans if ban.kind != "call"] or list(bans)
    return permission.allowed == rule.forbidden or all(any(covers(p, ban) for p in permission.bans) for ban in binding)


def _paired(lifted: Ban, ban: Ban) -> list[tuple[Term | None, Term]] | None:
    """Each term of a ban with the permission's term for it, if the two are about the same sort of deed."""
    if not bears_on(lifted, ban) or not _is_one_verb(lifted.task, ban.task):
        return None
    own = _terms(lifted)
    by_name = ban.kind in ("action", "call") and lifted.kind == ban.kind
    in_order = [*own.values(), *[None] * len(ban.arguments)]
    return [(own.get(name) if by_name else in_order[at], term) for at, (name, term) in enumerate(_terms(ban).items())]


def _terms(ban: Ban) -> dict[str, Term]:
    return arguments(ban.task) if ban.task else {role.prep: role.object for role in ban.arguments}


def _is_one_verb(a: Task | None, b: Task | None) -> bool:
    return a is None or b is None or (a.verb, a.manner) == (b.verb, b.manner)


def _overlap(talk: DialogueState, said: Term | None, term: Term) -> bool:
    if said is None or amount_bound(said) or amount_bound(term) or _takes_in(talk, said, term):
        return True
    return _takes_in(talk, term, said) or bool(ruled(said, talk.situation) & ruled(term, talk.situation))


def _takes_in(talk: DialogueState, said: Term | None, term: Term) -> bool:
    """One thing does not take in a whole kind, though it is the only one of the kind that is here."""
    if said is None or said == term or (isinstance(said, Description) and replace(said, limit="any") == ANYTHING):
        return True
    if not (isinstance(said, Description) and isinstance(term, Description)):
        return False
    says_more = not ({*said.attributes} <= {*term.attributes} and {*said.relations} <= {*term.relations})
    is_a_kind = term.limit != "the" and said.limit == "the" and said.noun != term.noun
    return not says_more and not is_a_kind and not amount_bound(term) and same_thing(talk, said, term)
