"""The frames of a whole line's logical form: each way to take its commands and dialogue acts, with its cost."""

from __future__ import annotations

from dataclasses import replace
from typing import NamedTuple

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.dialogue_acts import (
    AddStep,
    Answer,
    Cancel,
    Correction,
    Edit,
    Frame,
    RemoveStep,
    Signal,
    Statement,
    Timed,
)
from showtell.grammar.frames import SAME_NOUN, Achieve, And, Command, Description, Not, Pronoun, Role, Task
from showtell.grammar.framing import habits
from showtell.grammar.framing.chains import Senseless
from showtell.grammar.framing.changes import Changes, used, without_denial
from showtell.grammar.framing.commands import Commands
from showtell.grammar.framing.marks import is_command, marks
from showtell.grammar.framing.moves import Moves
from showtell.grammar.framing.reporting import with_reports
from showtell.grammar.framing.several import joined_up, segments_of
from showtell.grammar.framing.size import bounded
from showtell.grammar.walking import find
from showtell.lexicon.word_lists import word_set

_RETRACTIONS = (Signal.NO, Signal.SCRATCH, Signal.UNDO, Signal.START_OVER, Signal.STOP, Signal.PAUSE)
_Choices = list[tuple[Frame, float]]


class Framed(NamedTuple):
    """A frame, what it costs more than its logical form, and the words of the form that it leaves out."""

    frame: Frame
    cost: float
    skipped: tuple[str, ...]
    passes_over: bool = False
    """Whether it holds a remark that was not parsed."""
    drops_a_statement: bool = False
    """Whether it is of a line with an order and a statement, which then counts as a remark."""


def frames(form: FormNode) -> list[Framed]:
    """What a logical form can mean. It is nothing where the words fit together and yet make no sense."""
    utterance = _Utterance()
    try:
        choices = utterance.choices(form)
    except Senseless:
        return []
    if utterance.commands.things.denials:
        return []
    doubt, skipped = utterance.commands.things.doubt, tuple(utterance.commands.skipped)
    passes_over, drops = utterance.moves.passes_over, utterance.drops_a_statement
    return [Framed(bounded(with_reports(frame)), cost + doubt, skipped, passes_over, drops) for frame, cost in choices]


class _Utterance:
    def __init__(self) -> None:
        self.commands = Commands()
        self.command = self.commands.command
        self.moves = Moves(self.commands)
        self.drops_a_statement = False

    def choices(self, node: FormNode) -> _Choices:
        if "excepting" in node.edges and node.pred != "question":
            raise Senseless
        if is_command(node):
            return self._placed(node)
        if node.pred == "several":
            return self._several(node)
        if node.pred == "wish":
            wish = self._wish(node)
            if "bare" in node.values:
                return [(wish, 0)]
            thing = wish.object if isinstance(wish, Task) and "thing" in node.edges else None
            return [(wish, 0), *([(Answer(thing), 0.3)] if thing else [])]
        move = self.moves.move(node)
        # "Yes, that's right" and "no, scratch that" say one thing. "No, try again" may answer a question first.
        if node.value("after") == "yes" and move is not Signal.YES:
            raise Senseless
        if node.value("after") == "no" and not (isinstance(move, Correction) or move in _RETRACTIONS):
            return [(move, 0.6)]
        if isinstance(move, Edit) and "change" in node.edges and habits.is_left(node["change"]):
            return _leaving(move)
        if isinstance(move, Edit) and isinstance(move.change, AddStep) and "vague" in node.values:
            # "When boiling, add the rice" more likely waits for something to boil.
            return [(move, 0 if marks(node["change"])[0] or move.change.anchor else 1.2)]
        return [(move, 0)]

    def _placed(self, node: FormNode) -> _Choices:
        """A command, and what else it may be by the words that place it. Which is meant depends on the dialogue."""
        said, rejected = marks(node)
        command = self.command(node)
        if for_good := self._for_good(node, command):
            return for_good
        command = _brought(command)
        if not said and node.pred != "order":
            if not isinstance(thing := used(command), Answer):
                return [(command, 0)]
            other = isinstance(thing.term, Description) and (
                thing.term.noun == SAME_NOUN or "other" in thing.term.attributes
            )
            return [(command, 0.3 * other), (Correction(thing), 0.2)]
        if "no more" in said and isinstance(command, Not):
            return [(command, 0), (Cancel(command.body), 0.2)]
        choices: _Choices = [(command, 1)]
        if "instead" in said:
            choices.append((Correction(used(without_denial(command)), self.moves.rejected(rejected)), 0))
        elif "now" in said or ("first" in said and not isinstance(command, And)):
            choices.append((Timed(command, "now"), 0))
        elif "afterwards" in said:
            choices.append((Timed(command, "afterwards"), 0))
        else:
            choices = [(command, 0), *([(Timed(command, "now"), 0.5)] if "first" in said else [])]
        if said & {"instead", "first", "last", "also"} or node.pred == "order":
            choices.append((Edit(None, Changes(Commands()).change(node)), 0.8))
        return choices

    def _for_good(self, node: FormNode, command: Command) -> _Choices:
        """What a command that is meant to last can be. If it can be nothing, its words of habit are left out."""
        said = habits.words_of_habit(node)
        if rule := habits.restriction(node, command) or habits.never_left(node, command):
            return [(rule, 0)]
        if node.pred == "not" and habits.is_kept(node["body"]) and isinstance(command, Not):
            return [(Cancel(command.body), 0)]
        is_kept = habits.is_kept(node) and "briefly" not in node.values
        if not (said or is_kept):
            return []
        if standing := habits.lasting(command):
            return [(standing, 0)]
        if node.pred == "order" and isinstance(command, And) and len(command.steps) == 2:
            # "Always knock before you lock up" changes that skill, or else the one with that step.
            is_before = node.value("word") == "before"
            step, skill = command.steps if is_before else command.steps[::-1]
            if isinstance(skill, Task):
                whole = Edit(skill, AddStep(step, "start" if is_before else "end"))
                return [(whole, 0), (Edit(None, Changes(Commands()).change(node)), 0.8)]
        self.commands.skipped += said
        return []

    def _wish(self, node: FormNode) -> Command:
        if deed := node.get("deed"):
            if deed.value("verb") in word_set("going verbs") and "object" not in deed.edges:
                raise Senseless  # The robot cannot go somewhere for the speaker.
            return self.command(deed)
        if state := node.get("state"):
            return Achieve(self.commands.things.condition(state))
        thing = self.commands.things.term(node["thing"])
        if "bare" in node.values and any(part.noun == SAME_NOUN for part in find(thing, Description)):
            raise Senseless  # "The blue one, please" is only ever an answer.
        self.commands.things.discourse.note("want", thing)
        return Task("bring", thing, (Role("to", Pronoun("me")),))

    def _several(self, node: FormNode) -> _Choices:
        parts = segments_of(node)
        frames = [min(self.choices(part.node), key=lambda choice: choice[1])[0] for part in parts]
        if not all(frame is Signal.REMARK or isinstance(frame, Statement) for frame in frames):
            self.commands.skipped += [part.node.value("words") for part in parts if "words" in part.node.values]
        match frames:
            case [Correction(Answer(Description(noun, ()), None), None), order, *_] if (
                isinstance(order, Command) and "limit" not in (parts[0].node["wanted"].get("thing") or node).values
            ):  # "No sugar, bring the tea" puts no earlier order right.
                frames[0] = Signal.REMARK
                self.commands.skipped.append(f"no {noun}")
        stated = any(isinstance(frame, Statement) for frame in frames)
        self.drops_a_statement = stated and any(is_command(part.node) for part in parts)
        return joined_up(parts, frames)


def _brought(command: Command) -> Command:
    """Whoever says only "get my coat" wants to be given it."""
    match command:
        case Task("get", Description(attributes=("my", *_)), ()):
            return replace(command, roles=(Role("to", Pronoun("me")),))
    return command


def _leaving(edit: Edit) -> _Choices:
    """In a skill, "leave the fan on" takes out the step that turns it off. With no such step, it adds one."""
    match edit.change:
        case AddStep(Achieve(condition), "end"):
            return [(Edit(edit.task, RemoveStep(Achieve(habits.opposite(condition)))), 0), (edit, 0.1)]
    return [(edit, 0)]
