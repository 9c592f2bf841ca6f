"""Dialogue acts from logical forms: answers, corrections, statements, questions, lessons and the like."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import Literal, TypeVar, cast

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.dialogue_acts import (
    Answer,
    Cancel,
    Correction,
    Edit,
    Forget,
    ForgetFix,
    Frame,
    Means,
    Naming,
    Otherwise,
    Permit,
    Postpone,
    Query,
    QueryKind,
    Rename,
    Resume,
    Signal,
    Statement,
    Teach,
    Undo,
)
from showtell.grammar.frames import (
    ANY_NOUN,
    SAME_NOUN,
    Achieve,
    Command,
    Condition,
    Description,
    Holds,
    If,
    Not,
    Pronoun,
    Repeat,
    Role,
    Task,
    Term,
)
from showtell.grammar.framing import amounts, habits, measures, service
from showtell.grammar.framing.belonging import belonging
from showtell.grammar.framing.chains import LISTS, Senseless, members
from showtell.grammar.framing.changes import Changes, used
from showtell.grammar.framing.commands import Commands
from showtell.grammar.framing.marks import is_command, marks
from showtell.grammar.terms import is_someone
from showtell.grammar.walking import find, replaced
from showtell.lexicon.meanings import kinds
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import is_known

_A_WHILE = 3600.0
"""Seconds for which a permission "for now" holds."""

T = TypeVar("T")


class Moves:
    """Builds the dialogue acts of one text, whose steps and things come from its `commands`."""

    def __init__(self, commands: Commands) -> None:
        self.commands = commands
        self.command, self.term = commands.command, commands.things.term
        self.changes = Changes(commands)
        self.passes_over = False

    def move(self, node: FormNode) -> Frame:
        frame = self._move(node)
        for late in node.edges.get("excepting", ()):  # "Is everything off, apart from the fan?"
            about = find(frame, Description)[:1] if isinstance(frame, Query) else []
            if not about or about[0].limit == "the":
                raise Senseless
            relations = (*about[0].relations, *self.commands.things.roles(late))
            frame = replaced(frame, about[0], replace(about[0], relations=relations))
        return frame

    def _move(self, node: FormNode) -> Frame:
        things, get = self.commands.things, node.get
        if "among" in node.edges and node.pred != "question":
            raise Senseless
        match node.pred:
            case pred if pred in service.MOVES:
                return service.move(node, self.commands)
            case "signal":
                return Signal[node.value("kind").upper()]
            case "aside":
                self.passes_over = True
                if someone := get("someone"):  # "Ada needs the pen, take it to her."
                    who = self.commands.things.discourse.person = self.term(someone)
                    if not is_someone(who) and someone.values.keys() & {"limit", "number"}:
                        raise Senseless
                if topic := get("topic"):
                    self.commands.mention(topic)
                return Signal.REMARK
            case "answer":
                return self._answer(node)
            case "correction":
                wanted, rejected = get("wanted"), get("rejected")
                if wanted and is_command(wanted):
                    self.commands.skipped += habits.words_of_habit(wanted)
                    return Correction(used(self.command(wanted)), self.rejected(marks(wanted)[1]))
                if wrong := get("wrong"):
                    vague = wrong.value("noun") in (SAME_NOUN, ANY_NOUN)
                    return Correction(_maybe(self._answer, wanted), Pronoun("that") if vague else self.term(wrong))
                return Correction(_maybe(self._answer, wanted), self.rejected(rejected))
            case "otherwise":
                return Otherwise(self.command(node["command"]))
            case "statement":
                if _ends_in_an_order(node["condition"]):
                    raise Senseless
                condition = things.condition(node["condition"])
                return Signal.REMARK if _is_opinion(condition) else Statement(condition)
            case "stated":
                return Statement(belonging(node["fact"], things))
            case "unstated":
                return Forget(belonging(node["fact"], things))
            case "remark" if _is_marked(node["about"]["subject"]) and not _ends_in_an_order(node["about"]):
                return Statement(things.condition(node["about"]))
            case "naming":
                return Naming(_bearer(self.term(node["thing"])), node["name"].value("text"))
            case "means":
                word = get("word")
                meant = (self._task(word) if is_command(word) else self.term(word)) if word else None
                return Means(meant, self.commands.command_or_term(node["meaning"]))
            case "question":
                about, things.in_a_question = get("about") or get("task"), True
                asking = cast(QueryKind, node.value("asking"))
                if "among" in node.edges:
                    if not about or asking not in ("what", "describe", "how many"):
                        raise Senseless
                    return Query(asking, things.asked_about(node, about))
                if about and about.pred == "belonging":
                    return Query(asking, belonging(about, things))
                if about and (asking == "whether" or (asking == "earlier" and about.pred == "holds")):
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
                # In "to stir a pot for a minute, ...", the time is the task's.
                opening = members(body)[0] if body and body.pred in LISTS else body
                self.commands.things.doubt += 2 * bool(
                    opening and opening.value("said") == "first" and opening.get("loop")
                )
                self.commands.things.doubt += 4 * bool(body and _starts_with_a_noun(body))
                again = "again" in node.values or (task is not None and bool({"again", "instead"} & marks(task)[0]))
                return Teach(_maybe(self._task, task), _maybe(self.command, body), "shown" in node.values, again)
            case "edit":
                if "task" in node.edges and marks(node["task"])[0] - {"favour"}:
                    raise Senseless  # "First" and "instead" are the change's, not part of the skill's name.
                return Edit(_maybe(self._task, get("task")), self.changes.change(node["change"]))
            case "rename":
                return Rename(_maybe(self._task, get("task")), Moves(Commands())._task(node["name"]))
            case "undo":
                return Undo(_maybe(self._task, get("task")), _maybe(amounts.count, get("version")))
            case "resume":
                return Resume(_maybe(self.term, get("about")), _maybe(self.commands.command_or_term, get("without")))
            case "unfix":
                return ForgetFix(_maybe(self._task, get("task")), _maybe(self.term, get("about")))
            case "postpone":
                seconds = amounts.duration(node["by"]) * (-1 if "sooner" in node.values else 1)
                return Postpone(self._cancel(node["timer"]), seconds, afresh="afresh" in node.values)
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
        # "You can turn it off now" is an order, unless the dialogue knows of a rule against that.
        self.commands.things.doubt += 1.0 * ("needs" in node.values and ("again" not in said or "now" in said))
        permitted = self.commands.command_or_term(what)
        permitted = permitted.body if isinstance(permitted, Not) else permitted
        if isinstance(permitted, Achieve) and habits.is_left(what):
            permitted = habits.leaving(permitted.condition) or permitted
        return Permit(self._bounded(node, permitted) if isinstance(permitted, Command) else permitted)

    def _bounded(self, node: FormNode, permitted: Command) -> Command:
        """With the bounds of a permission as those of a loop. One that is given for a purpose holds once."""
        brief = [words.strip(", ") for each in (node, node["what"]) for words in each.values.get("briefly", ())]
        has_purpose = isinstance(permitted, Task) and any(" " in manner for manner in permitted.manner)
        if seconds := node.get("seconds"):
            permitted = Repeat(permitted, seconds=amounts.duration(seconds))
        elif word_set("words for a while").intersection(brief):
            permitted = Repeat(permitted, seconds=_A_WHILE)
        elif brief or has_purpose:
            permitted = Repeat(permitted, times=1)
        when = node.get("when")
        return If("if", self.commands.things.condition(when), permitted) if when else permitted

    def _cancel(self, node: FormNode) -> Cancel:
        among = cast(Literal["orders", "tasks", "steps"] | None, node.value("among") or None)
        what, number = node.get("what"), node.get("number")
        if "all" in node.values and not what:
            return Cancel("all", among)
        if "position" in node.values or number:
            return Cancel(amounts.count(number) if number else int(node.value("position")), among)
        return Cancel(_maybe(self.commands.command_or_term, what), among)

    def rejected(self, node: FormNode | None) -> Term | None:
        """A step that is rejected goes by its thing: "instead of ringing the bell"."""
        part: object = _maybe(self.changes.part, node)
        if isinstance(part, Task):
            part = part.object or next(iter(part.roles), None)
        return part.object if isinstance(part, Role) else part if isinstance(part, Term) else None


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


def _starts_with_a_noun(body: FormNode) -> bool:
    """Whether a lesson's first step may be the end of its heading: "to chill a lemon slice and put it in the jug"."""
    first, *others = members(body) if body.pred in LISTS else (body,)
    own = first.get("object")
    is_bare = own is None or any(each.get("object") is own for each in others)
    return is_bare and first.value("verb") in word_set("verbs that end a noun")


def _is_no_skill(task: FormNode) -> bool:
    """Whether "to ..." gives a reason or a courtesy: "to let some air in", "sorry to bother you"."""
    object = task.get("object") or FormNode()
    return (
        task.value("verb") in word_set("verbs of purpose")
        or object.value("word") == "you"
        or f"{task.value('verb')} {object.value('noun')}" in word_set("phrases of purpose")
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
