"""The frames of a whole line's logical form: commands with their place in the queue, and the dialogue's moves."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Literal, NamedTuple, TypeVar, cast

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.dialogue_acts import (
    AddStep,
    Answer,
    Cancel,
    Correction,
    Edit,
    Forget,
    Frame,
    Means,
    Naming,
    Otherwise,
    Permit,
    Query,
    QueryKind,
    RemoveStep,
    Rename,
    Signal,
    Statement,
    Teach,
    Timed,
)
from showtell.grammar.frames import (
    ANY_NOUN,
    SAME_NOUN,
    Achieve,
    And,
    Command,
    Condition,
    Description,
    Holds,
    Not,
    Pronoun,
    Role,
    Task,
    Term,
)
from showtell.grammar.framing import amounts, habits, measures
from showtell.grammar.framing.chains import LISTS, Senseless
from showtell.grammar.framing.changes import Changes, used, without_denial
from showtell.grammar.framing.commands import Commands
from showtell.grammar.framing.marks import is_command, marks
from showtell.grammar.framing.several import joined_up, parts_of
from showtell.grammar.framing.size import bounded
from showtell.grammar.walking import find
from showtell.lexicon.meanings import kinds
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import is_known

T = TypeVar("T")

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
    doubt, skipped = utterance.commands.doubt + utterance.commands.things.doubt, tuple(utterance.commands.skipped)
    return [
        Framed(bounded(frame), cost + doubt, skipped, utterance.passes_over, utterance.drops_a_statement)
        for frame, cost in choices
    ]


class _Utterance:
    def __init__(self) -> None:
        self.commands = Commands()
        self.command = self.commands.command
        self.changes = Changes(self.commands)
        self.passes_over = self.drops_a_statement = False

    def term(self, node: FormNode) -> Term:
        return self.commands.things.term(node)

    def choices(self, node: FormNode) -> _Choices:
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
        move = self._move(node)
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
            choices.append((Correction(used(without_denial(command)), self._rejected(rejected)), 0))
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
        if rule := habits.restriction(node, command):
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
        thing = self.term(node["thing"])
        if "bare" in node.values and any(part.noun == SAME_NOUN for part in find(thing, Description)):
            raise Senseless  # "The blue one, please" is only ever an answer.
        self.commands.things.discourse.note("want", thing)
        return Task("bring", thing, (Role("to", Pronoun("me")),))

    def _several(self, node: FormNode) -> _Choices:
        parts = parts_of(node)
        frames = [min(self.choices(part.node), key=lambda choice: choice[1])[0] for part in parts]
        if not all(frame is Signal.REMARK or isinstance(frame, Statement) for frame in frames):
            self.commands.skipped += [part.node.value("words") for part in parts if "words" in part.node.values]
        stated = any(isinstance(frame, Statement) for frame in frames)
        self.drops_a_statement = stated and any(is_command(part.node) for part in parts)
        return joined_up(parts, frames)

    def _move(self, node: FormNode) -> Frame:
        things, get = self.commands.things, node.get
        match node.pred:
            case "signal":
                return Signal[node.value("kind").upper()]
            case "aside":
                self.passes_over = True
                if topic := get("topic"):
                    self.commands.mention(topic)
                return Signal.REMARK
            case "answer":
                return self._answer(node)
            case "correction":
                wanted, rejected = get("wanted"), get("rejected")
                if wanted and is_command(wanted):
                    self.commands.skipped += habits.words_of_habit(wanted)
                    return Correction(used(self.command(wanted)), self._rejected(marks(wanted)[1]))
                if wrong := get("wrong"):
                    vague = wrong.value("noun") in (SAME_NOUN, ANY_NOUN)
                    return Correction(_maybe(self._answer, wanted), Pronoun("that") if vague else self.term(wrong))
                return Correction(_maybe(self._answer, wanted), self._rejected(rejected))
            case "otherwise":
                return Otherwise(self.command(node["command"]))
            case "statement":
                if _ends_in_an_order(node["condition"]):
                    raise Senseless
                condition = things.condition(node["condition"])
                return Signal.REMARK if _is_opinion(condition) else Statement(condition)
            case "remark" if _is_marked(node["about"]["subject"]) and not _ends_in_an_order(node["about"]):
                return Statement(things.condition(node["about"]))
            case "naming":
                return Naming(_bearer(self.term(node["thing"])), node["name"].value("text"))
            case "means":
                word = get("word")
                meant = (self._task(word) if is_command(word) else self.term(word)) if word else None
                return Means(meant, self.commands.command_or_term(node["meaning"]))
            case "question":
                about = get("about")
                asking = cast(QueryKind, node.value("asking"))
                if about and asking == "whether":
                    return Query(asking, things.condition(about))
                if about and asking == "describe" and not is_command(about):
                    return Query(asking, measures.asked(self.term(about)))
                return Query(asking, _maybe(self.commands.command_or_term, about))
            case "teach":
                task, body = get("task"), get("body")
                if task and body and _is_no_skill(task):
                    raise Senseless
                if task and body and "also" in marks(body)[0]:  # "To tidy up, also ..." adds to what is known.
                    return Edit(self._task(task), self.changes.change(body))
                again = "again" in node.values or (task is not None and bool({"again", "instead"} & marks(task)[0]))
                return Teach(_maybe(self._task, task), _maybe(self.command, body), "shown" in node.values, again)
            case "edit":
                if "task" in node.edges and marks(node["task"])[0] - {"favour"}:
                    raise Senseless  # "First" and "instead" are the change's, not part of the skill's name.
                return Edit(_maybe(self._task, get("task")), self.changes.change(node["change"]))
            case "rename":
                return Rename(_maybe(self._task, get("task")), _Utterance()._task(node["name"]))
            case "forget":
                what = get("what")
                return Forget(_maybe(self._task if what and is_command(what) else self.term, what))
            case "permit":
                return self._permit(node)
            case "cancel":
                return self._cancel(node)
        raise Senseless

    def _task(self, node: FormNode) -> Task:
        """The name of a skill."""
        task = self.command(node)
        if not isinstance(task, Task):
            raise Senseless
        return task

    def _answer(self, node: FormNode) -> Answer:
        if (besides := node.get("besides")) and self._answer(besides) != Answer(self.term(node["thing"])):
            raise Senseless  # "Doesn't matter, you choose" says one thing twice.
        if thing := node.get("thing"):
            return Answer(self.term(thing))
        if "role" not in node.edges:
            raise Senseless
        role, *others = self.commands.things.roles(node["role"])
        if others:
            raise Senseless
        return Answer(role.object, role.prep)

    def _permit(self, node: FormNode) -> Permit:
        what = node.get("what")
        if what is None:
            return Permit(None)
        said = marks(what)[0] | ({"again"} if habits.words_of_habit(what) else set())
        if "needs" in node.values and not said & {"again", "now"}:
            raise Senseless
        self.commands.skipped += what.values.get("briefly", ())  # A rule is lifted for good, or not at all.
        # "You can turn it off now" is an order, unless the dialogue knows of a rule against that.
        self.commands.doubt += 1.0 * ("needs" in node.values and ("again" not in said or "now" in said))
        permitted = self.commands.command_or_term(what)
        return Permit(permitted.body if isinstance(permitted, Not) else permitted)

    def _cancel(self, node: FormNode) -> Cancel:
        among = cast(Literal["orders", "tasks"] | None, node.value("among") or None)
        what, number = node.get("what"), node.get("number")
        if "all" in node.values and not what:
            return Cancel("all", among)
        if "position" in node.values or number:
            return Cancel(amounts.count(number) if number else int(node.value("position")), among)
        return Cancel(_maybe(self.commands.command_or_term, what), among)

    def _rejected(self, node: FormNode | None) -> Term | None:
        part = _maybe(self.changes.part, node)
        return part.object if isinstance(part, Role) else part if isinstance(part, Term) else None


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


def _is_opinion(condition: Condition) -> bool:
    """Whether "X is Y" passes judgement, as "that drill is a pain" does, and so teaches no word."""
    match condition:
        case Holds("is", (subject, Description(noun, attributes, limit))) if noun != SAME_NOUN:
            is_abstract = not kinds(noun) and is_known(noun.rpartition(" ")[2])
            match subject:
                case Pronoun("me" | "you") | Description("thing"):
                    return True
                case Pronoun(word):
                    return is_abstract and (limit == "any" or (word != "this" and not attributes))
                case Description(limit="the"):
                    return limit == "any" and (is_abstract or bool(attributes) or "person" in kinds(noun))
    return False


def _ends_in_an_order(node: FormNode, listed: bool = False) -> bool:
    """Whether the last verb of a list is as an order has it: "it does not belong there, put it away"."""
    if node.pred == "task":
        return listed and ("form" not in node.values or node.value("verb") == "put")
    inner = node.get("next") or node.get("predicate") or node.get("of")
    return inner is not None and _ends_in_an_order(inner, listed or node.pred in LISTS)


def _is_no_skill(task: FormNode) -> bool:
    """Whether "to ..." gives a reason or a courtesy: "to let some air in", "sorry to bother you"."""
    object = task.get("object") or FormNode()
    return (
        task.value("verb") in word_set("verbs of purpose")
        or object.value("word") == "you"
        or (task.value("verb"), object.value("noun")) == ("save", "time")
    )


def _bearer(named: Term) -> Term:
    """The red cup, in "the red cup's name is Bob"."""
    match named:
        case Description("name", (*attributes, owner)) if owner.endswith("'s"):
            return Description(owner.removesuffix("'s"), tuple(attributes))
    return named


def _is_marked(subject: FormNode) -> bool:
    """Whether a subject is more than a bare noun. "Fluff pillows" is no remark about what fluff does."""
    return subject.pred != "thing" or "limit" in subject.values or "attribute" in subject.edges


def _maybe(build: Callable[[FormNode], T], node: FormNode | None) -> T | None:
    return build(node) if node else None
