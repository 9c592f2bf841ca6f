"""Orders that are meant to last: "always ...", "keep it shut", "only put pegs in it". None is done just once."""

from __future__ import annotations

from dataclasses import replace

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.frames import (
    ANY_NOUN,
    Achieve,
    And,
    Command,
    Condition,
    Description,
    Holds,
    If,
    Negated,
    Not,
    Pronoun,
    Repeat,
    Role,
    Task,
)
from showtell.grammar.framing.chains import LISTS, members
from showtell.lexicon.word_lists import word_map


def words_of_habit(node: FormNode) -> list[str]:
    """Each "always", "from now on" and the like, wherever in a command it stands."""
    return [words.strip(", ") for words in node.values_within("habit")]


def is_left(node: FormNode) -> bool:
    """Whether this is "leave it open" or "keep it open", which ask that a state not be changed."""
    return node.pred == "achieve" and node.value("by") in ("leave", "keep")


def is_not_left(node: FormNode) -> bool:
    """Whether this is "don't leave it open", which asks for the opposite state and forbids nothing."""
    return node.pred == "not" and node["body"].pred == "achieve" and node["body"].value("by") == "leave"


def opposite(condition: Condition) -> Condition:
    match condition:
        case Holds(state, (_,)) if state in word_map("opposite states"):
            return replace(condition, relation=word_map("opposite states")[state])
        case Negated(denied):
            return denied
    return Negated(condition)


def never_left(node: FormNode, command: Command) -> Not | None:
    """The rule in "never leave the oven on", whose command asks for the opposite state."""
    if is_not_left(node) and "lasting" in node.values and isinstance(command, Achieve):
        task = leaving(opposite(command.condition))
        return Not(task, lasting=True) if task else None
    return None


def leaving(state: Condition) -> Task | None:
    """ "Leave the oven on", as what a rule or a permission is about."""
    match state:
        case Holds(word, (thing,)):
            return Task("leave", thing, manner=(word,))
    return None


def is_kept(node: FormNode) -> bool:
    """Whether all that a command asks is that some states hold from now on."""
    if node.pred in LISTS:
        return all(map(is_kept, members(node)))
    return not node.edges.keys() & {"loop", "delay"} and (is_not_left(node) or node.value("by") == "keep")


def lasting(command: Command) -> Command | None:
    """The standing order or rule that says a command for good, if there is one."""
    match command:
        case Achieve(Holds(state, (Description(limit="the") as thing,)) as holds) if state in word_map(
            "opposite states"
        ):
            return If("whenever", opposite(holds), Achieve(Holds(state, (Pronoun("it", thing),))))
        case Achieve(condition):
            return If("whenever", Negated(condition) if isinstance(condition, Holds) else opposite(condition), command)
        case Not():
            return replace(command, lasting=True)
        case If("whenever" | "when") | Repeat(every=float() | int()):
            return command
        case And(steps) if all(kept := tuple(map(lasting, steps))):
            return replace(command, steps=tuple(step for step in kept if step))
    return None


def restriction(node: FormNode, command: Command) -> Not | None:
    """The rule in "only put pegs in the crate". With "the pegs", those words are an order.

    "Only open it when it is off" is a rule too.
    """
    match command:
        case If("when" | "whenever", condition, Task(manner=("only",)) as task, None):
            return Not(If("if", opposite(condition), replace(task, manner=())), lasting=True)
    said = node.get("object")
    if not (said and isinstance(command, Task) and isinstance(command.object, Description)):
        return None
    is_a_kind = "number" in said.values and not (said.values.keys() & {"limit", "share"} or "count" in said.edges)
    if (
        not is_a_kind
        or Role("to", Pronoun("me")) in command.roles
        or not ("only" in command.manner or "only" in said.values)
    ):
        return None
    others = Description(ANY_NOUN, (), "any", (Role("except", command.object),))
    return Not(Task(command.verb, others, command.roles), lasting=True)
