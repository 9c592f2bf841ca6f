"""Whether two commands or terms, said in different words, are about the same thing."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Literal, TypeVar

from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.grounding.goal_tasks import is_placing
from showtell.agent.grounding.methods import is_everyday
from showtell.agent.planning.ground_actions import Method, declared
from showtell.grammar.cues import cues_of
from showtell.grammar.frames import (
    ANY_NOUN,
    SAME_NOUN,
    Achieve,
    Command,
    Description,
    Group,
    Holds,
    If,
    InRange,
    Later,
    Not,
    Quantity,
    Repeat,
    Role,
    Task,
    Term,
    Words,
)
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, parts, rewritten
from showtell.lexicon.tables import headed
from showtell.task_memory.conditions import canonical, usual
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.scene import Thing, without
from showtell.task_memory.situation import GENERAL_NOUNS

PLACING = ("in", "on", "to")
"""The usual forms of the prepositions that say where a thing goes."""
VERB_OF_STATE = {state: verbs[0] for state, verbs in headed("verbs of a state").items()}
T = TypeVar("T")


def leaves(command: Command) -> list[Task | Achieve]:
    """The steps of a command that do something, in order. What it forbids is not among them."""
    found: list[Task | Achieve] = []

    def visit(part: object) -> object | None:
        if isinstance(part, Task | Achieve):
            found.append(part)
        return part if isinstance(part, Task | Achieve | Not) else None

    rewritten(command, visit)
    return found


def tasks_in(command: Command) -> list[Task]:
    """Those of its leaves that are no states."""
    return [step for step in leaves(command) if isinstance(step, Task)]


def as_task(step: Task | Achieve) -> Task:
    """A state as the task that brings it about, which is how people speak of a step that they showed."""
    if isinstance(step, Task):
        return step
    condition = canonical(step.condition)
    for held in (part for part in parts(condition) if isinstance(part, Holds | InRange)):
        relation = held.relation if isinstance(held, Holds) else "near"
        if len(held.terms) == 1 and (verb := VERB_OF_STATE.get("not " * (held != condition) + relation)):
            return Task(verb, held.terms[0])
        if len(held.terms) == 2:
            anchor = getattr(held.terms[1], "anchor", None) or held.terms[1]
            return Task(VERB_OF_STATE["on"], held.terms[0], (Role(relation, anchor),))
    return Task("make sure")


def terms(step: Task | Achieve) -> list[Term]:
    task = as_task(step)
    return [term for term in (task.object, *(role.object for role in task.roles)) if term]


def with_noun(frame: T, noun: str) -> T:
    """With this noun for each "one"."""
    return rewritten(
        frame, lambda p: replace(p, noun=noun) if isinstance(p, Description) and p.noun == SAME_NOUN else None
    )


def in_or_on(places: Iterable[Thing]) -> str:
    return "in" if any(place.container or place.place for place in places) else "on"


def pressing_verb(thing: Thing) -> str | None:
    """The verb for a thing that is there to be pressed, such as a bell."""
    return cues_of(thing.kind.lower().rpartition(" ")[2]).get("pressable")


def nature_of(thing: Thing) -> Literal["place", "holder", "loose", "device"]:
    """The part that a thing usually plays in a step. One thing is likelier to stand for another that plays the same."""
    if thing.place or thing.container:
        return "place" if thing.place else "holder"
    return "loose" if thing.movable else "device" if thing.powered is not None or pressing_verb(thing) else "holder"


def are_alike(talk: DialogueState, one: Term, other: Term) -> bool:
    """Whether two terms fit things of the same nature."""
    mine, theirs = (talk.grounder().references.fitting(each) for each in (one, other))
    return bool(mine and theirs) and nature_of(mine[0]) == nature_of(theirs[0])


def same_thing(talk: DialogueState, said: Term, other: Term) -> bool:
    """Whether a term, which may say less, can stand for another."""
    said, other = antecedent(said), antecedent(other)
    if said == other:
        return True
    if isinstance(said, Description) and isinstance(other, Description):
        same_noun = said.noun in (other.noun, other.noun.rpartition(" ")[2], SAME_NOUN)
        if same_noun and set(said.attributes) <= set(other.attributes):
            return True
        if same_noun and other.attributes:
            return False
    if isinstance(said, Quantity) or isinstance(other, Quantity):
        return False
    if isinstance(said, Words) and isinstance(other, Words):
        return said.text.casefold() == other.text.casefold()
    references = talk.grounder().references
    mine, theirs = references.fitting(said), references.fitting(other)
    vague = isinstance(said, Description) and said.noun in GENERAL_NOUNS and not said.attributes
    return bool(theirs) and not vague and not without(theirs, mine)


def mentions(talk: DialogueState, frame: object, said: Term) -> bool:
    """Whether a thing comes up anywhere in a frame."""
    items = said.items if isinstance(said, Group) else (said,)
    spoken_of = [part for part in parts(frame) if isinstance(part, Term)]
    return all(any(same_thing(talk, item, term) for term in spoken_of) for item in items)


def same_verb(talk: DialogueState, a: Task, b: Task) -> bool:
    """Whether two tasks call the same kind of method: "grab" and "pick up", "put in" and "move to"."""

    def methods(task: Task) -> set[str]:
        calls = talk.grounder().calls(task)
        return {_family(call.method) for call in calls if declared(call.method)} or {
            talk.runtime.methods.meaning_of(task.verb)
        }

    return a.verb == b.verb or bool(methods(a) & methods(b))


def _family(method: Method) -> str:
    """All the everyday ways to put a thing somewhere are one, and so are those to go somewhere."""
    own = declared(method)
    assert own
    if is_everyday(method) and len(own.things) == 2:
        return "placing"
    approaches = isinstance(method, GoalTask) and not method.reports and not is_placing(method)
    return "driving" if is_everyday(method) and (own.drives or approaches) else own.name


def names_step(talk: DialogueState, said: Command, step: Command) -> bool:
    """Whether a command names a step: the same verb, and nothing said of its things that the step does not have."""
    if said == step:
        return True
    if isinstance(said, Repeat | Later | If):
        return type(said) is type(step) and all(any(names_step(talk, a, b) for b in leaves(step)) for a in leaves(said))
    if not isinstance(said, Task | Achieve) or not isinstance(step, Task | Achieve):
        return False
    mine, theirs = as_task(said), as_task(step)
    if not same_verb(talk, mine, theirs):
        return False
    if mine.object and not (theirs.object and same_thing(talk, mine.object, theirs.object)):
        return False
    return all(
        any(same_thing(talk, role.object, term) for term in terms(step)) or usual(role.prep) == "from"
        for role in mine.roles
    )


def nearest_steps(talk: DialogueState, new: Command, steps: list[Task | Achieve]) -> list[Task | Achieve]:
    """The steps that a command is likeliest to take the place of, going by its verb, its object and its place."""
    mine = as_task(leaves(new)[-1]) if leaves(new) else Task("")

    def likeness(step: Task | Achieve) -> tuple[bool, bool, bool]:
        theirs = as_task(step)
        verb = same_verb(talk, mine, theirs)
        thing = bool(mine.object and theirs.object and same_thing(talk, mine.object, theirs.object))
        place = any(same_thing(talk, a.object, b.object) for a in mine.roles for b in theirs.roles)
        return (verb and (thing or place), thing, verb)

    scores = [likeness(step) for step in steps]
    best = max(scores, default=())
    return [step for step, score in zip(steps, scores, strict=True) if score == best and any(score)]


def for_another(talk: DialogueState, task: Task, thing: Term) -> Task:
    """A task for another thing. In "the mug in the sink", the sink is where it is to go, unless it is there."""
    if isinstance(thing, Description) and thing.relations and task.roles:
        *own, place = thing.relations
        alone = replace(thing, relations=tuple(own))
        if usual(place.prep) in PLACING and not talk.grounder().references.fitting(thing):
            task, thing = replace(task, roles=(place,)), alone
    return replace(task, object=in_place_of(talk, thing, task.object) if task.object else thing)


def only_takes_another(talk: DialogueState, said: Command, step: Command) -> Term | None:
    """The blue one, if "take the blue one" is said in place of a step that does more with another thing."""
    if not isinstance(said, Task) or not said.object or said.roles or not isinstance(step, Task | Achieve):
        return None
    old, taking = as_task(step), Task(VERB_OF_STATE["holding"], said.object)
    moves_it = old.object is not None and (old.roles or talk.runtime.methods.is_taught(old.verb))
    if not moves_it or not same_verb(talk, said, taking) or mentions(talk, step, said.object):
        return None
    return said.object


def in_place_of(talk: DialogueState, new: Term, old: Term) -> Term:
    """ "The blue one" for "the red block" is the blue block, if there is one."""
    old = antecedent(old)
    if not isinstance(new, Description) or new.noun != SAME_NOUN:
        return new
    nouns = [each.noun for each in find(old, Description)[:1]] or [
        thing.kind for thing in talk.situation.fitting(old)[:1]
    ]
    named = replace(new, noun=nouns[0] if nouns else ANY_NOUN)
    is_of_another_kind = not talk.grounder().references.fitting(named) and talk.situation.fitting(new)
    return replace(new, noun=ANY_NOUN) if is_of_another_kind else named
