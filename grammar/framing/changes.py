"""Changes to a skill, and corrections of an order, from logical forms."""

from __future__ import annotations

from dataclasses import replace
from typing import Literal, cast

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.dialogue_acts import (
    AddStep,
    Answer,
    Bounds,
    Change,
    Disregard,
    Goal,
    MoveStep,
    RemoveStep,
    ReplaceStep,
    Revise,
    StepName,
    Tolerance,
)
from showtell.grammar.frames import And, Command, Description, Not, Role, Task, Term
from showtell.grammar.framing import amounts
from showtell.grammar.framing.chains import LISTS, Senseless, members
from showtell.grammar.framing.commands import Commands
from showtell.grammar.framing.habits import is_not_left
from showtell.grammar.framing.marks import marks
from showtell.grammar.sequences import in_sequence, steps_of
from showtell.lexicon.units import fits
from showtell.lexicon.word_lists import word_set


class Changes:
    """Builds the changes of one text, whose steps and things come from its `commands`."""

    def __init__(self, commands: Commands) -> None:
        self._commands = commands

    def step(self, node: FormNode) -> StepName:
        if node.pred == "position":
            return amounts.count(node["number"]) if "number" in node.edges else int(node.value("value"))
        return self._commands.command_or_term(node)

    def part(self, node: FormNode) -> StepName | Role:
        """What something is said to be instead of."""
        return self._commands.things.roles(node)[0] if node.pred == "role" else self.step(node)

    def change(self, node: FormNode) -> Change:
        things = self._commands.things
        if "beside" in node.edges and node.pred != "add":
            raise Senseless
        match node.pred:
            case "remove":
                return RemoveStep(self.step(node["step"]))
            case "replace" if place_node := node.get("place"):
                role = things.roles(place_node)[0]
                return ReplaceStep(Answer(role.object, role.prep), self.step(node["old"]))
            case "replace":
                old, new = self.step(node["old"]), self._commands.command_or_term(node["new"])
                return ReplaceStep(Answer(new) if isinstance(new, Term) else new, old)
            case "add" if beside := node.get("beside"):
                return AddStep(self._commands.command(node["step"]), _side(beside), self.step(beside["other"]))
            case "add":
                added = self.change(node["step"])
                if not isinstance(added, AddStep):
                    raise Senseless
                return replace(added, place="start") if "first" in node.values.get("mark", ()) else added
            case "reorder":
                other = self.step(node["other"]) if "other" in node.edges else None
                place = cast(Literal["start", "end", "before", "after", "swap"], node.value("place"))
                return MoveStep(self.step(node["step"]), place, other)
            case "revise":
                return Revise(self.step(node["step"]) if "step" in node.edges else None)
            case "goal":
                return Goal(things.condition(node["condition"]))
            case "tolerance" if (metres := amounts.bounds(node["range"])[1]) is not None:
                return Tolerance(metres)
            case "limit":
                units = (end.value("unit") for name in ("high", "low") if (end := node["range"].get(name)))
                if node["feature"].value("noun") == "force" and not any(
                    unit and fits(unit, "newton") for unit in units
                ):
                    raise Senseless
                return Bounds(node["feature"].value("noun"), *amounts.bounds(node["range"]))
            case "disregard" if isinstance(feature := things.term(node["feature"]), Description):
                return Disregard(feature.noun)
        return self._changing_command(node)

    def _changing_command(self, node: FormNode) -> Change:
        """An order, taken as a change to a skill."""
        if node.pred == "not" and not is_not_left(node):
            return RemoveStep(self._commands.command(node["body"]))
        if node.pred == "order":
            if "said" in node.values:
                step, anchor = self._commands.command(node["main"]), self.step(node["other"])
            else:
                anchor, step = self.step(node["other"]), self._commands.command(node["main"])
            return AddStep(step, _side(node), anchor)
        said, rejected = marks(node)
        command = self._commands.command(node)
        if node.pred in LISTS and members(node)[0].pred == "not" and isinstance(command, And):
            if "instead" not in said or not isinstance(denied := command.steps[0], Not):
                raise Senseless
            return ReplaceStep(used(without_denial(command)), denied.body)
        match command:
            case Task(verb, old, (Role(prep, new),)) if (
                old and verb in word_set("replacing verbs") and prep in word_set("replacing prepositions")
            ):
                return ReplaceStep(Answer(new), old)
        if "instead" in said:
            return ReplaceStep(used(command), self.part(rejected) if rejected else None)
        return AddStep(command, "start" if said & {"first", "now"} else "end")


def _side(order: FormNode) -> Literal["before", "after"]:
    return "before" if order.value("word") == "before" else "after"


def without_denial(command: Command) -> Command:
    """What is wanted in "don't do this, do that instead"."""
    first, *others = steps_of(command)
    return in_sequence(others) if isinstance(first, Not) and others else command


def used(command: Command) -> Command | Answer:
    """Makes "use the box" no more than "the box"."""
    match command:
        case Task(verb, thing, ()) if thing and verb in word_set("choosing verbs"):
            return Answer(thing)
    return command
