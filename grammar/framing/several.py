"""Several moves on one line: where it may be cut, and what is left once remarks and retractions are taken out."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.dialogue_acts import Answer, Correction, Frame, Permit, Several, Signal, Statement, Timed
from showtell.grammar.frames import (
    ANY_NOUN,
    SAME_NOUN,
    And,
    Command,
    Description,
    Holds,
    If,
    Not,
    Pronoun,
    Role,
    Task,
)
from showtell.grammar.framing.chains import Senseless, members
from showtell.grammar.framing.marks import is_command
from showtell.grammar.framing.relatives import apposed
from showtell.grammar.recounts import recounted
from showtell.grammar.sequences import steps_of
from showtell.grammar.walking import find, replaced
from showtell.lexicon.word_lists import word_set

_REMARKS = ("statement", "remark", "aside")
_EMPTY = (Signal.GREET, Signal.THANK, Signal.REMARK)

_ANYTHING = Description(ANY_NOUN, (), "any")
_SECOND_STATEMENT = 1.0
_TRY_AFTER_AN_ORDER = 1.0
"""In "close it and run it", the last words are more likely about a machine than a lesson."""
_NOT_NARROWED = 0.1


class LinePart(NamedTuple):
    """One move of a line. It is `joined` if an "and" stands beside it."""

    node: FormNode
    joined: bool


def segments_of(node: FormNode) -> list[LinePart]:
    parts = []
    joined = False
    while node.pred == "several":
        if not _may_cut(node):
            raise Senseless
        and_follows = node.value("by").endswith("and")
        parts.append(LinePart(node["first"], joined or and_follows))
        node, joined = node["next"], and_follows
    return [*parts, LinePart(node, joined)]


def _may_cut(several: FormNode) -> bool:
    """Whether two moves stand apart. They do not where one more likely belongs to the other."""
    first, following = several["first"], several["next"]
    second = following["first"] if following.pred == "several" else following
    if "misworded" in first.values or "misworded" in second.values:
        return False  # "It's hard | to open the door."
    if several.value("by") == "and" and second.pred in ("remark", "aside") and first.pred not in _REMARKS:
        return False  # "Give them to Ada | and me respectively."
    if "explained" in several.values and following.pred not in _REMARKS:
        return False
    if first.value("kind") == "no" and "terse" in second.values and "role" in second.edges:
        return False  # "No, the cube in the pail" puts the last order right.
    if first.pred == "remark" and is_command(second) and "form" not in first["about"]["predicate"].values:
        return False  # "I get home, | turn on the lamp and sit down."
    if "terse" in first.values and "role" in first.edges and second.pred in ("wish", "aside"):
        return False  # "The pen on the shelf, | I need it" puts nothing there.
    is_about_a_deed = first.pred == "question" and (about := first.get("about")) and is_command(about)
    if is_about_a_deed and several.value("by") == "and" and is_command(second):
        return False  # "Did you shut it | and lock the door?"
    if "by" in several.values:
        return True
    # With no mark between them: "did you | open it", "I saw him | open it", "open it | is all he says".
    if first.pred in ("question", "remark") or (is_command(first) and second.pred == "question"):
        return False
    # "Switch | games are dear", "it is a real | pain to move", "it is going | to go off, move it".
    if _is_bare(members(first)[-1]) or (
        first.pred != "signal" and (_is_bare(members(second)[0]) or second.pred == "teach")
    ):
        return False
    return not ("alone" in first.values or second.values.keys() & {"terse", "fronted"} or "delay" in second.edges)


def _is_bare(node: FormNode) -> bool:
    """Whether this is a verb that lacks its object, or an untaught one that has none."""
    return bool(node.values.keys() & {"untaught", "dropped"}) and not node.edges.keys() & {"object", "role"}


def joined_up(parts: Sequence[LinePart], frames: Sequence[Frame]) -> list[tuple[Frame, float]]:
    """What the line means, given the frame of each part. Beside an order, a remark at most helps to choose a thing."""
    ordering = any(is_command(part.node) for part in parts)
    if ordering and any(part.node.pred == "correction" and "alone" in part.node.values for part in parts):
        raise Senseless  # In "find the pen, it should be on the desk", nothing is put right.
    explained = ordering or parts[0].node.pred == "answer"
    found: list[Frame] = []
    for (node, joined), frame in zip(parts, frames, strict=True):
        before = found[-1] if found else None
        is_remark = isinstance(frame, Statement) and not _is_definition(frame)
        if isinstance(before, Command) and _is_another_plan(node, before):
            continue
        if before is Signal.REMARK and ordering and isinstance(frame, Correction) and isinstance(frame.wanted, Answer):
            raise Senseless  # It is about the order on this line, and not about an earlier one.
        if isinstance(before, Command | Timed | Permit) and _takes_back(node, frame, before):
            found[-1] = Signal.REMARK
        elif frame in (Signal.STOP, Signal.PAUSE) and not joined and _is_a_deed(before):
            found[-1] = frame  # "Press it, wait, someone's under there."
        elif isinstance(before, Command) and is_remark and Pronoun("that") in find(frame, Pronoun):
            raise Senseless  # It is a relative clause that no description can hold, and must not pass for a remark.
        elif "breath" in node.values and isinstance(before, Command) and (again := _recounted(before, frame)):
            found[-1] = again
        elif "breath" in node.values:
            found.append(frame)
        elif isinstance(before, Command) and isinstance(frame, Correction) and not isinstance(frame.wanted, Command):
            raise Senseless  # The order would be under way before it was put right.
        elif explained and (
            is_remark or _hint(frame) or "unwanted" in node.values or (node.pred == "wish" and not joined)
        ):
            continue
        elif isinstance(before, Command) and isinstance(frame, Command):
            found[-1] = And((*steps_of(before), *steps_of(frame)))
        elif isinstance(before, Correction) and isinstance(frame, Correction) and not (before.wanted and frame.wanted):
            found[-1] = Correction(frame.wanted or before.wanted, frame.rejected or before.rejected)
        elif frame != before and not (found and frame is Signal.REMARK):
            found.append(frame)
    cost = _SECOND_STATEMENT * max(0, sum(isinstance(frame, Statement) for frame in found) - 1)
    cost += _TRY_AFTER_AN_ORDER * (ordering and found[-1:] == [Signal.TRY])
    found = [frame for frame in found if frame not in _EMPTY] or found[:1]
    whole = found[0] if len(found) == 1 else Several(tuple(found))
    return [(frame, cost + extra) for frame, extra in _narrowed(whole, frames if ordering else ())]


def _recounted(order: Command, correction: Frame) -> Command | None:
    """ "Bring three pegs, no, make that two", where the order has one count."""
    match correction:
        case Correction(Answer(number, None), None) if found := recounted(order, number):
            return found.whole
    return None


def _narrowed(whole: Frame, frames: Sequence[Frame]) -> Iterator[tuple[Frame, float]]:
    """The line with what its remarks say of its things, and without, since the speaker may be wrong."""
    hints = [hint for frame in frames if (hint := _hint(frame))]
    narrowed = whole
    for thing, closer in hints:
        narrowed = replaced(narrowed, thing, closer)
    if frames and any(pronoun.refers == _ANYTHING for pronoun in find(narrowed, Pronoun)) and not find(narrowed, If):
        raise Senseless  # "Something is wrong with the fan, turn it off" is about the fan.
    yield narrowed, 0
    # "Something is on the tray, take it" is never about just anything.
    if narrowed != whole and all(thing.limit != "any" for thing, _ in hints):
        yield whole, _NOT_NARROWED


def _hint(frame: Frame) -> tuple[Description, Description] | None:
    """A thing, and the closer description that "it's on the desk" or "it's the blue one" gives of it."""
    match frame:
        case Statement(Holds("is", (Pronoun(_, Description() as thing), Description(noun) as one))) if (
            noun == SAME_NOUN
        ):
            return thing, apposed(thing, one)
        case Statement(
            Holds(
                "in" | "on" | "at" as prep,
                ((Description() as thing) | Pronoun(_, Description() as thing), Description() as place),
            )
        ) if not thing.relations:
            return thing, replace(thing, relations=(Role(prep, place),))
    return None


def _is_another_plan(node: FormNode, order: Command) -> bool:
    """Whether "I'll ..." tells what the speaker does meanwhile, and does not take the order over."""
    if (plan := node.get("plan")) is None or "after" in node.values:
        return False
    if (thing := plan.get("object")) is None:
        return bool(plan.edges)
    return thing.pred == "thing" and all(thing.value("noun") != each.noun for each in find(order, Description))


def _takes_back(node: FormNode, frame: Frame, order: Command | Timed | Permit) -> bool:
    """Whether a move withdraws the order before it. "I don't need it" is a good reason to put a thing away."""
    if "unwanted" in node.values:
        return any(
            task.verb in word_set("fetching verbs") or Role("to", Pronoun("me")) in task.roles
            for task in find(order, Task)
        )
    if frame in (Signal.CANCEL, Signal.SCRATCH, Signal.NO) or "retracting" in node.values:
        return True
    # "..., oh wait, I have one."
    thinks_again = node.value("after") == "no" and node.value("by").rstrip(" ,.") not in word_set("apologies")
    return thinks_again and (isinstance(frame, Statement) or frame in (Signal.REMARK, Signal.ACCEPT, Signal.YES))


def _is_a_deed(frame: Frame | None) -> bool:
    return isinstance(frame, Command | Timed) and not isinstance(frame, Not)


def _is_definition(statement: Statement) -> bool:
    """Whether it may teach a word. "That's the doorbell, open the door" does not."""
    match statement.condition:
        case Holds("is", (subject, _)):
            return not (isinstance(subject, Pronoun) and subject.word in ("it", "that"))
    return False
