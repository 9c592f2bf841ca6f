"""Commands that are meant for each of several things in turn."""

from __future__ import annotations

from dataclasses import replace

from showtell.grammar.frames import (
    ANY_NOUN,
    SAME_NOUN,
    And,
    Command,
    Condition,
    Description,
    Group,
    Holds,
    If,
    Not,
    Pronoun,
    Repeat,
    Role,
    Task,
    Term,
)
from showtell.grammar.sequences import in_sequence
from showtell.grammar.terms import is_plural
from showtell.grammar.walking import find, parts, replaced, rewritten
from showtell.lexicon.tables import listed
from showtell.lexicon.word_lists import word_set

_PAIRWISE = "respectively"


def in_turn(things: Term) -> Term:
    """What stands for the one whose turn it is."""
    return Description(things.noun, things.attributes) if isinstance(things, Description) else things


def for_each(things: Term, body: Command) -> Repeat:
    """The loop, with a pronoun for the one at hand wherever the body speaks of all the things."""

    def one(part: object) -> Pronoun | None:
        is_all = part == things or (isinstance(part, Pronoun) and part.refers == things)
        return Pronoun("it", in_turn(things)) if is_all else None

    return Repeat(rewritten(body, one), each=things)


def through(things: Term, body: Command) -> Command | None:
    """What "go through the cups and ..." asks for. The body speaks of "any that are dirty", or of "one" at a time."""
    if not (isinstance(things, Description) and things.limit == "all"):
        return None
    if isinstance(body, If):
        tested = next((each.terms[0] for each in find(body.condition, Holds) if each.terms), None)
        is_one = isinstance(tested, Description) and tested.noun in (SAME_NOUN, things.noun) and tested.limit != "all"
        body = replaced(replaced(body, Pronoun("it", tested), things), tested, things) if is_one else body
        return for_each(things, body) if things in parts(body) else None

    def of_them(part: object) -> Description | None:
        if not (isinstance(part, Description) and part.noun == SAME_NOUN):
            return None
        return replace(
            things, attributes=things.attributes + part.attributes, relations=things.relations + part.relations
        )

    named = rewritten(body, of_them)
    return named if any(each.noun == things.noun for each in find(named, Description)) else None


def after_each(command: Command, step: Command) -> Command | None:
    """ "Bin the cups, ringing the bell after each one"."""
    match command:
        case Task(_, Description(limit="all") as things):
            return for_each(things, And((command, step)))
        case Repeat(body, int()):
            return replace(command, body=And((body, step)))
    return None


def of_each(condition: Condition, task: Command) -> Condition:
    """In "put each cup in the bag unless it is dirty", "it" is the cup. What is open or full is the bag."""
    states = {each.relation for each in find(condition, Holds)}
    if not isinstance(task, Task) or not states.isdisjoint(word_set("states of a vessel")):
        return condition
    for role in task.roles:
        condition = replaced(condition, Pronoun("it", role.object), Pronoun("it", task.object))
    return condition


def tested_singly(branch: Command) -> Command:
    """In "bin the cups if they are cracked", each cup is tested by itself."""
    if not isinstance(branch, If):
        return branch
    acted_on = [task.object for task in find(branch.then, Task)[:1]]
    for pronoun in find(branch.condition, Pronoun) if branch.word == "if" and not find(branch, Not) else ():
        if isinstance(things := pronoun.refers, Description) and things.limit == "all" and things in acted_on:
            return for_each(things, branch)
    return branch


def taken_singly(steps: list[Command]) -> list[Command]:
    """In "pick up each cup, ring the bell and bin it", the steps up to the last "it" are for one cup at a time."""
    for first, step in enumerate(steps):
        if isinstance(step, Repeat) and (each := step.each):  # The loop has been closed too soon.
            later = [at for at in range(first + 1, len(steps)) if _goes_on_with(step, steps[at])]
            if later:
                loop = for_each(each, And((step.body, *steps[first + 1 : later[-1] + 1])))
                return [*steps[:first], loop, *steps[later[-1] + 1 :]]
        if isinstance(step, Task) and isinstance(things := step.object, Description) and things.limit == "all":
            later = [at for at in range(first + 1, len(steps)) if Pronoun("it", things) in find(steps[at], Pronoun)]
            if later and (later[-1] > first + 1 or not isinstance(steps[later[-1]], Task)):
                is_idle = step.verb in word_set("verbs of going through") and isinstance(steps[first + 1], If)
                loop = for_each(things, in_sequence(steps[first + is_idle : later[-1] + 1]))
                return [*steps[:first], loop, *steps[later[-1] + 1 :]]
    return steps


def _goes_on_with(loop: Repeat, step: Command) -> bool:
    """Whether a later step is about the thing whose turn it is, or about what has just been taken from that."""
    taken = loop.body.object if isinstance(loop.body, Task) and isinstance(loop.body.object, Description) else None
    return any(
        each == Pronoun("it", loop.each) or (taken and getattr(each.refers, "noun", "") == taken.noun)
        for each in find(step, Pronoun)
    )


def in_order(task: Task, one: Term, *, is_last: bool) -> Command | None:
    """ "Bin the cups, the red one first"."""
    things = task.object
    if task.verb in listed("verbs of stacking") and isinstance(one, Description) and not _is_ranked(one):
        end = replace(one, relations=(*one.relations, Role("at", Description("top" if is_last else "bottom"))))
        return replace(task, roles=(*task.roles, Role("with", end)))
    is_laid_out = any(getattr(role.object, "limit", "the") != "the" for role in task.roles)
    if is_laid_out or any(task.verb in listed(f"verbs of {way}") for way in ("stacking", "lining up", "arranging")):
        return None  # There the first is the one at an end.
    if isinstance(things, Group) and things.joint == "and" and isinstance(one, Description):
        named = tuple(each for each in things.items if _may_be(each, one))
        others = tuple(each for each in things.items if each not in named)
        return replace(task, object=Group("and", others + named if is_last else named + others)) if named else None
    if not (isinstance(things, Description) and things.limit == "all" and isinstance(one, Description)):
        return None
    if one.noun not in (SAME_NOUN, things.noun) and things.noun != ANY_NOUN:
        return None
    one = replace(one, noun=things.noun) if one.noun == SAME_NOUN else one
    rest = replace(things, relations=(*things.relations, Role("except", one)))
    steps = (replace(task, object=one), replace(task, object=rest))
    return And(steps[::-1] if is_last else steps)


def _is_ranked(one: Description) -> bool:
    return any(word.endswith("est") for word in one.attributes)


def _may_be(item: Term, one: Description) -> bool:
    is_alike = isinstance(item, Description) and one.noun in (SAME_NOUN, item.noun)
    return is_alike and {*one.attributes} <= {*getattr(item, "attributes", ())}


def carried_singly(steps: list[Command]) -> list[Command]:
    """In "take a nut from the tin and a bolt from the jar and bin them", each is binned before the next is taken."""
    for at, step in enumerate(steps):
        match step:
            case Task(_, Pronoun("them", Group("and", things)), (_, *_)) if len(things) <= at:
                takes = steps[at - len(things) : at]
                if all(_only_takes(take, thing) for take, thing in zip(takes, things, strict=True)):
                    puts = (replace(step, object=Pronoun("them" if is_plural(each) else "it", each)) for each in things)
                    pairs = (each for pair in zip(takes, puts, strict=True) for each in pair)
                    return [*steps[: at - len(things)], *pairs, *steps[at + 1 :]]
    return steps


def _only_takes(step: Command, thing: Term) -> bool:
    if not isinstance(step, Task) or step.object != thing or not step.roles:
        return False
    return all(role.prep in word_set("prepositions of source") for role in step.roles)


def one_a_round(command: Command) -> Command:
    """In "put pegs in the jar until there are three", the condition is tested after each peg."""
    match command:
        case Repeat(Task(verb, Description(limit="all") as things, (_, *_)) as task) if command.until or command.while_:
            has_a_goal = any(role.prep in word_set("prepositions of a goal") for role in task.roles)
            if has_a_goal or verb in word_set("carrying verbs"):
                return replace(command, body=replace(task, object=replace(things, limit="any", count=None)))
    return command


def paired(task: Task) -> Command:
    """With "respectively", one task for each thing and its place. Lists that do not match leave the word in."""
    if _PAIRWISE not in task.manner or not isinstance(things := task.object, Group) or things.joint != "and":
        return task
    lists = {role: role.object.items for role in task.roles if isinstance(role.object, Group)}
    if not lists or any(len(items) != len(things.items) for items in lists.values()):
        return task
    manner = tuple(word for word in task.manner if word != _PAIRWISE)
    roles = (
        tuple(Role(role.prep, lists[role][at]) if role in lists else role for role in task.roles)
        for at in range(len(things.items))
    )
    return And(tuple(Task(task.verb, thing, own, manner) for thing, own in zip(things.items, roles, strict=True)))
