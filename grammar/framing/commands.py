"""Commands from logical forms: the lists, conditions and loops around tasks."""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise
from typing import Literal, cast

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.distribution import (
    after_each,
    carried_singly,
    for_each,
    of_each,
    one_a_round,
    taken_singly,
    tested_singly,
    through,
)
from showtell.grammar.frames import (
    Achieve,
    And,
    Command,
    Condition,
    Description,
    Expected,
    Holds,
    If,
    InRange,
    Later,
    Negated,
    Not,
    Or,
    Pronoun,
    Repeat,
    Role,
    Task,
    Term,
    Words,
)
from showtell.grammar.framing import amounts
from showtell.grammar.framing.branches import exclusive
from showtell.grammar.framing.chains import Senseless, joint, members, sensible
from showtell.grammar.framing.conditions import Conditions
from showtell.grammar.framing.excepting import sparing
from showtell.grammar.framing.habits import is_not_left, opposite
from showtell.grammar.framing.loops import is_one_stretch, merged
from showtell.grammar.framing.marks import is_command
from showtell.grammar.framing.occasions import between_hours, scheduled
from showtell.grammar.framing.plausibility import detour, taking
from showtell.grammar.framing.reporting import ASK
from showtell.grammar.framing.tasks import Tasks, is_whole
from showtell.grammar.terms import is_someone
from showtell.grammar.walking import find
from showtell.lexicon import tables
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import analyses

_NEEDLESS_OBJECT = 1.4
_LAST_HOUR = 24
_STRAY_WORD = 1.5
_TASK_ONLY = frozenset({"role", "extent", "without", "narrowed"})


class Commands:
    """Builds the commands of one text, in the order they were said.

    `skipped` gathers what no frame can hold.
    """

    def __init__(self) -> None:
        self.things = Conditions()
        self.skipped: list[str] = []
        self._tasks = Tasks(self.things, lambda node: Commands().command(node))

    def command(self, node: FormNode, outer: tuple[FormNode, ...] = ()) -> Command:
        """The command of a node. `outer` are nodes around it whose roles and adverbs are meant for it."""
        self.skipped += node.values.get("vague", ())
        self.skipped += [_time_of_day(hour) for hour in node.edges.get("hour", ())]
        if (retracted := node.get("retracts")) and is_command(retracted):
            self.command(retracted)  # "Open the case, I mean close it."
        if node.edges.keys() & {"topic", "each"} and node.edges.keys() & {"otherwise", "loop", "delay", "timing"}:
            raise Senseless  # These go with the body.
        if node.pred == "scope" and "hence" in node["body"].values and node.edges.keys() & {"loop", "delay", "timing"}:
            raise Senseless  # In "she is coming at three, so open the gate", the gate is not opened at three.
        if topic := node.get("topic"):
            return self._about(topic, node["body"], outer)
        if each := node.get("each"):
            return for_each(self.mention(each), self.command(node["body"], outer))
        if among := node.get("among"):
            return sensible(through(self.mention(among), self.command(node["body"], outer)))
        if between := node.get("between"):
            return sensible(after_each(self.command(node["body"], outer), self.command(between)))
        said = node.edges.get("loop", ())
        if node.value("said") == "first" and any("bare" in loop.values for loop in said):
            raise Senseless  # In "ten seconds, then ring the bell", the bell is not rung for that long.
        # Pronouns look back, so a bound is built where it was said: before its command, or after.
        early = [self._bound(loop) for loop in said] if node.value("said") == "first" else []
        command = self._bare(node, outer)
        if "otherwise" in node.edges and node.pred != "if":
            if "iffy" in node.values:
                raise Senseless
            cause = self._cause(node)
            command = Or((command, self.command(node["otherwise"])), cause)
        governs = node.pred == "scope"
        for at, bound in enumerate(early or map(self._bound, said)):
            if _is_meanwhile(bound, command):
                continue
            if bound.while_ and _is_a_proviso(bound.while_, command):
                command = tested_singly(If("if", bound.while_, command))
                continue
            bracketed = at == 0 and (node["body"] if governs else node).pred == "group"
            loop = replace(bound, body=command)
            command = loop if bracketed else one_a_round(merged(loop, adjacent=at > 0 or not governs))
        if "kept" in node.values and isinstance(command, Repeat) and is_one_stretch(command):
            command = command.body
        for delay in node.edges.get("delay", ()):
            command = Later(command, amounts.duration(delay))
        if not isinstance(command, Not) and ("hours" in node.edges or "liftable" in node.values):
            raise Senseless
        for hours in node.edges.get("hours", ()):
            assert isinstance(command, Not)
            command = replace(command, body=If("if", between_hours(hours), command.body))
        if timings := node.edges.get("timing"):
            command = scheduled(command, timings)
        return command

    def command_or_term(self, node: FormNode) -> Command | Term:
        return self.command(node) if is_command(node) else self.things.term(node)

    def mention(self, node: FormNode) -> Term:
        """Lets later pronouns stand for a thing, and "there" for where it is said to be."""
        term = self.things.term(node)
        places = term.relations[:1] if isinstance(term, Description) else ()
        self.things.discourse.note("", term, places)
        return term

    def _about(self, topic: FormNode, body: FormNode, outer: tuple[FormNode, ...]) -> Command:
        """A command whose thing is named before it: "the red tube, put it in the rack"."""
        term = self.mention(topic)
        # In "the door keeps banging, shut it", there are no "door keeps".
        self.things.doubt += _STRAY_WORD * 2 * ("compound" in topic.values)
        self.things.has_topic = True
        command = self.command(body, outer)
        if is_someone(term) or all(pronoun.refers != term for pronoun in find(command, Pronoun)):
            raise Senseless
        return command

    def _cause(self, node: FormNode) -> Task | Condition | None:
        if stuck := node.get("stuck"):
            return self.things.condition(stuck)
        failing = self.command(node["failing"]) if "failing" in node.edges else None
        if failing is not None and not isinstance(failing, Task):
            raise Senseless
        return failing

    def _bare(self, node: FormNode, outer: tuple[FormNode, ...]) -> Command:
        around = (*outer, node)
        match node.pred:
            case "task" | "same":
                return self._tasks.task(node, (node, *outer), self.command)
            case "and" | "or" | "comma":
                return self._list(node, around)
            case "if":
                return tested_singly(_after_waiting(self._conditional(node, around), node.get("within")))
            case "whether":
                return self._telling_whether(node)
            case "order":
                return self._sequence(node, around)
            case "not":
                denied = self.command(node["body"], around)
                if is_not_left(node) and isinstance(denied, Achieve):
                    return Achieve(opposite(denied.condition))
                return Not(denied, "lasting" in node.values and "briefly" not in node.values)
            case "scope" | "group":
                if node.pred == "group" and any(name in node.edges for name in _TASK_ONLY):
                    raise Senseless
                body = self.command(node["body"], around)
                if late := node.get("late"):
                    return _with_time_limit(body, node.get("within"), self.command(late))
                return replace(body, ordered=False) if "order" in node.values and isinstance(body, And) else body
            case "achieve" if not any("particle" in n.values or n.edges.keys() & _TASK_ONLY for n in around):
                if (wanted := node["condition"].get("predicate")) and wanted.value("prep") in ("for", "from"):
                    raise Senseless  # "I need it for the wiring" gives a reason.
                self.skipped += self._unheeded(node["condition"], around)
                expects = tuple(self._expected(one) for part in node.edges.get("expects", ()) for one in members(part))
                return Achieve(self.things.condition(node["condition"]), expects)
        raise Senseless

    def _unheeded(self, state: FormNode, around: tuple[FormNode, ...]) -> list[str]:
        """The words for how, or how far, a state is to be brought about. A state has no manner."""
        words = [word for node in around for how in node.edges.get("result", ()) for word in self.things.qualities(how)]
        words += (word for node in around for word in node.values.get("manner", ()))
        if wanted := state.get("predicate"):
            words += wanted.values.get("slight", ())
            words += word_set("words for nearly closed").intersection(wanted.values.get("word", ()))
        return [word for word in words if word not in tables.listed("idle manners")]

    def _telling_whether(self, node: FormNode) -> Command:
        from showtell.grammar import english

        hearer, condition = self.things.term(node["hearer"]), self.things.condition(node["condition"])
        told = (
            Words(f"that {english.condition(self.things.with_capital(each))}", reported=True)
            for each in (condition, opposite(condition))
        )
        return If("if", condition, *(Task("tell", words, (Role("to", hearer),)) for words in told))

    def _expected(self, node: FormNode) -> Expected:
        expected = self.things.condition(node["range"], noted=False)
        if not isinstance(expected, InRange):
            raise Senseless
        return Expected(cast(Literal["before", "holding", "after"], node.value("moment")), expected)

    def _list(self, node: FormNode, around: tuple[FormNode, ...]) -> Command:
        listed = members(node)
        for part, following in pairwise(listed):
            if "object" in part.edges and part.get("object") is following.get("object") and is_whole(part):
                self.things.doubt += _NEEDLESS_OBJECT
        self.things.doubt += _STRAY_WORD * sum(_is_stray_word(part, part is listed[0]) for part in listed)
        is_going = listed[-2].value("verb") in word_set("going verbs") and "object" not in listed[-2].edges
        if "returning" in node.values and not is_going:
            raise Senseless
        if "restoring" in node.values and (is_going or listed[-2].value("verb") not in word_set("carrying verbs")):
            raise Senseless
        if "misworded" in node.values and listed[0].value("verb") in word_set("going verbs"):
            raise Senseless
        self.things.doubt += _STRAY_WORD * 2 * _is_no_step(listed[-1], node.value("by"))
        steps: list[Command] = []
        for part in listed:
            step = self.command(part, around if part is listed[-1] else ())
            spliced = isinstance(step, And) and joint(node) == "and" and part.pred != "group"
            spliced = spliced and (part is listed[-1] or "order" not in part.values)
            new = list(step.steps) if spliced and isinstance(step, And) else [step]
            # "Ring the bell, but first open the door."
            steps = new + steps if "first" in part.values.get("mark", ()) else steps + new
        match steps:
            case [Not(denied, lasting), *between, Or(others)] if node.value("by") == ",":  # "Don't A, B or C."
                return Not(Or((denied, *between, *others)), lasting)
        steps = carried_singly(taken_singly(sparing(exclusive(steps)))) if joint(node) == "and" else sparing(steps)
        if len(steps) == 1:
            return steps[0]
        self.things.doubt += sum(map(detour, steps, steps[1:]))
        if joint(node) == "or":
            return Or(tuple(steps))
        steps = [*map(taking, steps, steps[1:]), steps[-1]]
        return And(tuple(steps), not any("order" in part.values for part in (node, listed[-1]) if part.pred != "group"))

    def _conditional(self, node: FormNode, around: tuple[FormNode, ...]) -> Command:
        if "said" in node.values:
            then = self.command(node["then"], around)
            if node.value("word") == "if" and isinstance(then, Task) and then.verb == ASK and not find(then, Words):
                raise Senseless  # "Ask her if it is open" is the question itself.
            condition = self.things.condition(node["condition"])
            if (said := node["then"].get("object")) and said.value("limit") == "all" and "number" not in said.values:
                condition = of_each(condition, then)
            discourse = None
        else:
            condition = self.things.condition(node["condition"])
            discourse = self.things.discourse.copy() if "otherwise" in node.edges else None
            then = self.command(node["then"], around)
        word = cast(Literal["if", "when", "whenever"], node.value("word"))
        if habits := [words for part in (node, node["then"]) for words in part.values.get("habit", ())]:
            word = "when" if word != "whenever" and habits[0].endswith("next time") else "whenever"
        if "otherwise" not in node.edges:
            if isinstance(then, Later) and word == "if" and "said" in node.values and then.body != And(()):
                return replace(then, body=If(word, condition, then.body))  # It is tested when the time comes.
            return If(word, condition, then)
        if len(node.edges["otherwise"]) > 1 or ("affirmed" in node.values and not isinstance(condition, Negated)):
            raise Senseless
        self.things.discourse = discourse or self.things.discourse
        return If(word, condition, then, self.command(node["otherwise"]))

    def _sequence(self, node: FormNode, around: tuple[FormNode, ...]) -> Command:
        if "said" in node.values:
            main, other = self.command(node["main"], around), self.command(node["other"])
        else:
            other, main = self.command(node["other"]), self.command(node["main"], around)
        pair = (main, other) if node.value("word") == "before" else (other, main)
        if gap := node.get("gap"):
            pair = (And((pair[0], Repeat(Task("wait"), seconds=amounts.duration(gap)))), pair[1])
        return And(tuple(step for part in pair for step in (part.steps if isinstance(part, And) else (part,))))

    def _bound(self, loop: FormNode) -> Repeat:
        """A loop that has yet to be given its body."""
        times, seconds, every = loop.get("times"), loop.get("seconds"), loop.get("every")
        until, while_ = loop.get("until"), loop.get("while")
        if per := loop.get("per"):  # "Twice a minute."
            if not times or not amounts.count(times):
                raise Senseless
            return Repeat(And(()), every=amounts.duration(per) / amounts.count(times))
        return Repeat(
            And(()),
            amounts.count(times) + ("beyond" in loop.values) if times else None,
            amounts.duration(seconds) if seconds else None,
            self.things.condition(until) if until else None,
            self.things.condition(while_) if while_ else None,
            amounts.duration(every) if every else None,
        )


def _after_waiting(conditional: Command, within: FormNode | None) -> Command:
    """ "If it has not stopped within a minute" waits that long for it to stop, and is then tested."""
    if within is None or not isinstance(conditional, If):
        return conditional
    awaited = conditional.condition.condition if isinstance(conditional.condition, Negated) else conditional.condition
    return And((Repeat(Task("wait"), seconds=amounts.duration(within), until=awaited), conditional))


def _with_time_limit(loop: Command, within: FormNode | None, late: Command) -> Command:
    """ "Wait until it is open, but if it takes more than a minute, ring the bell"."""
    if not isinstance(loop, Repeat) or loop.until is None or (loop.seconds is None) == (within is None):
        raise Senseless
    limited = replace(loop, seconds=amounts.duration(within)) if within else loop
    return And((limited, If("if", Negated(loop.until), late)))


def _time_of_day(hour: FormNode) -> str:
    if amounts.number(hour) > _LAST_HOUR:
        raise Senseless  # "Spin it at 3000."
    return f"at {amounts.number(hour):g} {hour.value('clock')}".strip()


def _is_meanwhile(bound: Repeat, body: Command) -> bool:
    """Whether "while" bounds no loop: "close the door while I find my keys" is done once, and now."""
    done_once = isinstance(body, Task) and body.verb.partition(" ")[0] in word_set("verbs done once")
    return done_once and isinstance(bound.while_, Holds) and bound.while_.terms[:1] == (Pronoun("me"),)


def _is_a_proviso(condition: Condition, body: Command) -> bool:
    """Whether "as long as" means "if": "give me the cups as long as they are clean"."""
    hands = isinstance(body, Task) and body.verb.split()[0] in word_set("handing verbs")
    things = body.object if isinstance(body, Task) and hands else None
    return things is not None and any(each.refers == things for each in find(condition, Pronoun))


def _is_no_step(last: FormNode, joint: str) -> bool:
    """A bare verb at the end of a list: "push the door shut" is one step, and "press it, wait" calls that off."""
    calls_off = joint == "," and last.value("verb") == "wait"
    return not last.edges and (calls_off or (joint == "nothing" and "dropped" in last.values))


def _is_stray_word(step: FormNode, is_first: bool) -> bool:
    """Whether a step of a list is one word that is no skill and seldom a verb, as in "good job, now open it"."""
    found = analyses(step.value("verb")) if "untaught" in step.values and not step.edges else ()
    return bool(found) and found[0].word_class not in (("verb",) if is_first else ("verb", "noun"))
