"""The frames of a whole line's logical form: commands with their place in the queue, and the dialogue's moves."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Literal, NamedTuple, TypeVar, cast

from grammar.ccg.logical_forms import Node
from grammar.frames import (
    ANY_NOUN,
    SAME_NOUN,
    Achieve,
    And,
    Command,
    Description,
    Holds,
    Not,
    Pronoun,
    Role,
    Task,
    Term,
)
from grammar.framing import amounts
from grammar.framing.chains import LISTS, Senseless, members
from grammar.framing.commands import Commands, marks
from grammar.moves import (
    AddStep,
    Answer,
    Asking,
    Cancel,
    Change,
    Correction,
    Disregard,
    Edit,
    Forget,
    Frame,
    Goal,
    Means,
    Naming,
    Otherwise,
    Permit,
    Question,
    RemoveStep,
    Rename,
    ReplaceStep,
    Several,
    Signal,
    Statement,
    StepName,
    Teach,
    Timed,
    Tolerance,
)
from grammar.walking import find

T = TypeVar("T")

_COMMANDS = frozenset({"task", "if", "order", "not", "scope", "group", "achieve"})
_COURTESIES = (Signal.GREET, Signal.THANK)
_RETRACTIONS = (Signal.NO, Signal.SCRATCH, Signal.UNDO, Signal.START_OVER, Signal.STOP, Signal.PAUSE)
_Choices = list[tuple[Frame, float]]


class Framed(NamedTuple):
    """A frame, what it costs more than its logical form, and the words of the form that it leaves out."""

    frame: Frame
    cost: float
    skipped: tuple[str, ...]


def frames(form: Node) -> list[Framed]:
    """What a logical form can mean. It is nothing where the words fit together and yet make no sense."""
    utterance = _Utterance()
    try:
        choices = utterance.choices(form)
    except Senseless:
        return []
    if utterance.commands.things.denials:
        return []
    doubt, skipped = utterance.commands.doubt + utterance.commands.things.doubt, tuple(utterance.commands.skipped)
    return [Framed(frame, cost + doubt, skipped) for frame, cost in choices]


def _is_command(node: Node) -> bool:
    return node.pred in _COMMANDS or (node.pred in LISTS and _is_command(node["first"]))


class _Utterance:
    def __init__(self) -> None:
        self.commands = Commands()
        self.command = self.commands.command

    def term(self, node: Node) -> Term:
        return self.commands.things.term(node)

    def choices(self, node: Node) -> _Choices:
        if _is_command(node):
            return self._placed(node)
        if node.pred == "several":
            return [(self._several(node), 0)]
        if node.pred == "wish":
            wish = self._wish(node)
            thing = wish.object if isinstance(wish, Task) and "thing" in node.edges else None
            return [(wish, 0), *([(Answer(thing), 0.3)] if thing else [])]
        move = self._move(node)
        # "Yes, that's right" and "no, scratch that" say one thing. "No, try again" may answer a question first.
        if node.value("after") == "yes" and move is not Signal.YES:
            raise Senseless
        if node.value("after") == "no" and not (isinstance(move, Correction) or move in _RETRACTIONS):
            return [(move, 0.6)]
        if isinstance(move, Edit) and isinstance(move.change, AddStep) and "vague" in node.values:
            # "When boiling, add the rice" more likely waits for something to boil.
            return [(move, 0 if marks(node["change"])[0] or move.change.anchor else 1.2)]
        return [(move, 0)]

    def _placed(self, node: Node) -> _Choices:
        """A command, and what else it may be by the words that place it. Which is meant depends on the dialogue."""
        said, rejected = marks(node)
        command = self.command(node)
        if not said and node.pred != "order":
            if not isinstance(used := _used(command), Answer):
                return [(command, 0)]
            other = isinstance(used.term, Description) and (
                used.term.noun == SAME_NOUN or "other" in used.term.attributes
            )
            return [(command, 0.3 * other), (Correction(used), 0.2)]
        if "no more" in said and isinstance(command, Not):
            return [(command, 0), (Cancel(command.body), 0.2)]
        choices: _Choices = [(command, 1)]
        if "instead" in said:
            choices.append((Correction(_used(_without_denial(command)), self._rejected(rejected)), 0))
        elif "now" in said or ("first" in said and not isinstance(command, And)):
            choices.append((Timed(command, "now"), 0))
        elif "afterwards" in said:
            choices.append((Timed(command, "afterwards"), 0))
        else:
            choices = [(command, 0), *([(Timed(command, "now"), 0.5)] if "first" in said else [])]
        if said & {"instead", "first", "last", "also"} or node.pred == "order":
            choices.append((Edit(None, _Utterance()._change(node)), 0.8))
        return choices

    def _wish(self, node: Node) -> Command:
        if deed := node.get("deed"):
            return self.command(deed)
        if state := node.get("state"):
            return Achieve(self.commands.things.condition(state))
        thing = self.term(node["thing"])
        self.commands.things.discourse.note("want", thing)
        return Task("bring", thing, (Role("to", Pronoun("me")),))

    def _several(self, node: Node) -> Frame:
        """Moves in a row. Beside an order, a remark only tells what its pronouns mean."""
        parts: list[tuple[Node, bool]] = []
        joined = False
        while node.pred == "several":
            if node["first"].pred == "question" and "by" not in node.values:
                raise Senseless  # The end of a question that was not understood must not be taken for an order.
            and_follows = node.value("by").endswith("and")
            parts.append((node["first"], joined or and_follows))
            node, joined = node["next"], and_follows
        parts.append((node, joined))
        ordering = any(_is_command(part) for part, _ in parts)
        if ordering and any(part.pred == "correction" and "alone" in part.values for part, _ in parts):
            raise Senseless  # In "find the pen, it should be on the desk", nothing is put right.
        found: list[Frame] = []
        for part, joined in parts:
            frame = min(self.choices(part), key=lambda choice: choice[1])[0]
            remark = isinstance(frame, Statement) and not _is_definition(frame)
            if remark and found and isinstance(found[-1], Command) and Pronoun("that") in find(frame, Pronoun):
                raise Senseless  # It is a relative clause that no description can hold, and must not pass for a remark.
            if ordering and (remark or (part.pred == "wish" and not joined)):
                continue
            if found and isinstance(frame, Command) and isinstance(found[-1], Command):
                found[-1] = And((*_steps(found[-1]), *_steps(frame)))
            elif (
                found
                and isinstance(before := found[-1], Correction)
                and isinstance(frame, Correction)
                and not (before.wanted and frame.wanted)
            ):
                found[-1] = Correction(frame.wanted or before.wanted, frame.rejected or before.rejected)
            elif frame not in found[-1:]:
                found.append(frame)
        self.commands.doubt += 1.0 * max(0, sum(isinstance(frame, Statement) for frame in found) - 1)
        found = [frame for frame in found if frame not in _COURTESIES] or found[:1]
        return found[0] if len(found) == 1 else Several(tuple(found))

    def _move(self, node: Node) -> Frame:
        things, get = self.commands.things, node.get
        match node.pred:
            case "signal":
                return Signal[node.value("kind").upper()]
            case "answer":
                return self._answer(node)
            case "correction":
                wanted, rejected = get("wanted"), get("rejected")
                if wanted and _is_command(wanted):
                    return Correction(_used(self.command(wanted)), self._rejected(marks(wanted)[1]))
                if wrong := get("wrong"):
                    vague = wrong.value("noun") in (SAME_NOUN, ANY_NOUN)
                    return Correction(_maybe(self._answer, wanted), Pronoun("that") if vague else self.term(wrong))
                return Correction(_maybe(self._answer, wanted), self._rejected(rejected))
            case "otherwise":
                return Otherwise(self.command(node["command"]))
            case "statement":
                return Statement(things.condition(node["condition"]))
            case "remark" if _is_marked(node["about"]["subject"]):
                return Statement(things.condition(node["about"]))
            case "naming":
                return Naming(_bearer(self.term(node["thing"])), node["name"].value("text"))
            case "means":
                word = get("word")
                meant = (self._task(word) if _is_command(word) else self.term(word)) if word else None
                return Means(meant, self._command_or_term(node["meaning"]))
            case "question":
                about = get("about")
                asking = cast(Asking, node.value("asking"))
                if about and asking == "whether":
                    return Question(asking, things.condition(about))
                return Question(asking, _maybe(self._command_or_term, about))
            case "teach":
                task, body = get("task"), get("body")
                if task and body and "also" in marks(body)[0]:  # "To tidy up, also ..." adds to what is known.
                    return Edit(self._task(task), self._change(body))
                again = "again" in node.values or (task is not None and bool({"again", "instead"} & marks(task)[0]))
                return Teach(_maybe(self._task, task), _maybe(self.command, body), "shown" in node.values, again)
            case "edit":
                if "task" in node.edges and marks(node["task"])[0] - {"favour"}:
                    raise Senseless  # "First" and "instead" are the change's, not part of the skill's name.
                return Edit(_maybe(self._task, get("task")), self._change(node["change"]))
            case "rename":
                return Rename(_maybe(self._task, get("task")), _Utterance()._task(node["name"]))
            case "forget":
                what = get("what")
                return Forget(_maybe(self._task if what and _is_command(what) else self.term, what))
            case "permit":
                return self._permit(node)
            case "cancel":
                return self._cancel(node)
        raise Senseless

    def _task(self, node: Node) -> Task:
        """The name of a skill."""
        task = self.command(node)
        if not isinstance(task, Task):
            raise Senseless
        return task

    def _command_or_term(self, node: Node) -> Command | Term:
        return self.command(node) if _is_command(node) else self.term(node)

    def _answer(self, node: Node) -> Answer:
        if thing := node.get("thing"):
            return Answer(self.term(thing))
        if "role" not in node.edges:
            raise Senseless
        role, *others = self.commands.things.roles(node["role"])
        if others:
            raise Senseless
        return Answer(role.object, role.prep)

    def _permit(self, node: Node) -> Permit:
        what = node.get("what")
        if what is None:
            return Permit(None)
        if "needs" in node.values and not marks(what)[0] & {"again", "now"}:
            raise Senseless
        permitted = self._command_or_term(what)
        return Permit(permitted.body if isinstance(permitted, Not) else permitted)

    def _cancel(self, node: Node) -> Cancel:
        among = cast(Literal["orders", "tasks"] | None, node.value("among") or None)
        what, number = node.get("what"), node.get("number")
        if "all" in node.values and not what:
            return Cancel("all", among)
        if "position" in node.values or number:
            return Cancel(amounts.count(number) if number else int(node.value("position")), among)
        return Cancel(_maybe(self._command_or_term, what), among)

    def _step(self, node: Node) -> StepName:
        if node.pred == "position":
            return amounts.count(node["number"]) if "number" in node.edges else int(node.value("value"))
        return self._command_or_term(node)

    def _part(self, node: Node) -> StepName | Role:
        """What something is said to be instead of."""
        return self.commands.things.roles(node)[0] if node.pred == "role" else self._step(node)

    def _rejected(self, node: Node | None) -> Term | None:
        part = _maybe(self._part, node)
        return part.object if isinstance(part, Role) else part if isinstance(part, Term) else None

    def _change(self, node: Node) -> Change:
        things = self.commands.things
        if "beside" in node.edges and node.pred != "add":
            raise Senseless
        match node.pred:
            case "remove":
                return RemoveStep(self._step(node["step"]))
            case "replace":
                old, new = self._step(node["old"]), self._command_or_term(node["new"])
                return ReplaceStep(Answer(new) if isinstance(new, Term) else new, old)
            case "add" if beside := node.get("beside"):
                return AddStep(self.command(node["step"]), _side(beside), self._step(beside["other"]))
            case "add":
                added = self._change(node["step"])
                if not isinstance(added, AddStep):
                    raise Senseless
                return replace(added, place="start") if "first" in node.values.get("mark", ()) else added
            case "goal":
                return Goal(things.condition(node["condition"]))
            case "tolerance" if (metres := amounts.bounds(node["range"])[1]) is not None:
                return Tolerance(metres)
            case "disregard" if isinstance(feature := self.term(node["feature"]), Description):
                return Disregard(feature.noun)
        return self._changing_command(node)

    def _changing_command(self, node: Node) -> Change:
        """An order, taken as a change to a skill."""
        if node.pred == "not":
            return RemoveStep(self.command(node["body"]))
        if node.pred == "order":
            if "said" in node.values:
                step, anchor = self.command(node["main"]), self._step(node["other"])
            else:
                anchor, step = self._step(node["other"]), self.command(node["main"])
            return AddStep(step, _side(node), anchor)
        said, rejected = marks(node)
        command = self.command(node)
        if node.pred in LISTS and members(node)[0].pred == "not" and isinstance(command, And):
            if "instead" not in said or not isinstance(denied := command.steps[0], Not):
                raise Senseless
            return ReplaceStep(_used(_without_denial(command)), denied.body)
        match command:
            case Task("replace" | "swap" | "change", old, (Role("with" | "for" | "by" | "to", new),)) if old:
                return ReplaceStep(Answer(new), old)
        if "instead" in said:
            return ReplaceStep(_used(command), self._part(rejected) if rejected else None)
        return AddStep(command, "start" if said & {"first", "now"} else "end")


def _bearer(named: Term) -> Term:
    """The red cup, in "the red cup's name is Bob"."""
    match named:
        case Description("name", (*attributes, owner)) if owner.endswith("'s"):
            return Description(owner.removesuffix("'s"), tuple(attributes))
    return named


def _is_marked(subject: Node) -> bool:
    """Whether a subject is more than a bare noun. "Fluff pillows" is no remark about what fluff does."""
    return subject.pred != "thing" or "limit" in subject.values or "attribute" in subject.edges


def _maybe(build: Callable[[Node], T], node: Node | None) -> T | None:
    return build(node) if node else None


def _side(order: Node) -> Literal["before", "after"]:
    return "before" if order.value("word") == "before" else "after"


def _steps(command: Command) -> tuple[Command, ...]:
    return command.steps if isinstance(command, And) and command.ordered else (command,)


def _without_denial(command: Command) -> Command:
    """What is wanted in "don't do this, do that instead"."""
    first, *others = _steps(command)
    if not (isinstance(first, Not) and others):
        return command
    return others[0] if len(others) == 1 else And(tuple(others))


def _used(command: Command) -> Command | Answer:
    """Makes "use the box" no more than "the box"."""
    if isinstance(command, Task) and command.verb in ("use", "try") and command.object and not command.roles:
        return Answer(command.object)
    return command


def _is_definition(statement: Statement) -> bool:
    return isinstance(statement.condition, Holds) and statement.condition.relation == "is"
