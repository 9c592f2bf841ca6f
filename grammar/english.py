"""Commands and lessons in English. What is worded here is read back by the parser as the same frame."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from typing import assert_never

from showtell.grammar.clauses import clause
from showtell.grammar.frames import (
    Achieve,
    And,
    Command,
    Condition,
    Description,
    Holds,
    If,
    Later,
    Not,
    Or,
    Pronoun,
    Quantity,
    Ref,
    Repeat,
    Role,
    Slot,
    Task,
    Term,
    Words,
)
from showtell.grammar.phrasing import Name, Phrasing, is_open_ended
from showtell.grammar.terms import is_plural
from showtell.grammar.times import duration, how_often, occasion
from showtell.grammar.walking import find, parts
from showtell.lexicon.forms import gerund, plural
from showtell.lexicon.immutable import immutable
from showtell.lexicon.word_lists import word_map, word_set

_STEPS_IN_A_SENTENCE = 3


def term(frame: Term, name: Name | None = None, *, as_robot: bool = False) -> str:
    """A noun phrase. `name` words each `Ref` and `Slot`. It is the person who speaks, unless `as_robot` is set."""
    return Phrasing(name, as_robot).term(frame)


def condition(frame: Condition, name: Name | None = None, *, as_robot: bool = False) -> str:
    """A clause: "the lamp is on"."""
    return clause(Phrasing(name, as_robot), frame)


def command(frame: Command, name: Name | None = None, *, as_robot: bool = False) -> str:
    """An imperative, in lower case and with no full stop. Brackets show any nesting that words would not."""
    return _Commands(Phrasing(name, as_robot), str).command(frame)


def doing(frame: Command, name: Name | None = None, *, as_robot: bool = False) -> str:
    """What follows "I am": "putting the cup in the sink"."""
    return _Commands(Phrasing(name, as_robot), gerund).command(frame)


def lesson(task: Task, body: And, goal: Condition | None = None) -> list[str]:
    """The sentences that teach a skill, each to be said on a line of its own."""
    arguments = {role.prep: role.object for role in task.roles} | ({"object": task.object} if task.object else {})

    def name(part: Ref | Slot) -> str:
        if isinstance(part, Ref):
            return part.id
        return _mentioned_again(arguments[part.name]) if part.name in arguments else f"the {part.name}"

    steps = body.steps if body.ordered else (body,)
    if goal is None and 0 < len(steps) <= _STEPS_IN_A_SENTENCE and all(isinstance(step, Task) for step in steps):
        said = command(body, (lambda _: "it") if _is_plainly_it(arguments, body) else name)
        return [f"To {command(task)}, {said}."]
    lines = [f"let me teach you how to {command(task)}", *(command(step, name) for step in steps)]
    if goal is not None:
        lines.append(f"you are done when {condition(goal, name)}")
    return [f"{line[0].upper()}{line[1:]}." for line in (*lines, "done")]


def _mentioned_again(argument: Term) -> str:
    """A task's thing as its steps speak of it: "a red book on the desk" is then "the red book"."""
    if not isinstance(argument, Description):
        return term(replace(argument, of=None) if isinstance(argument, Quantity) else argument)
    attributes = tuple(word for word in argument.attributes if not word.startswith("not "))
    return term(Description(plural(argument.noun) if is_plural(argument) else argument.noun, attributes))


def _is_plainly_it(arguments: dict[str, Term], body: And) -> bool:
    """Whether the task has one thing, and its steps speak of it once, before any other that "it" could mean."""
    if len(arguments) != 1 or len(find(body, Slot)) != 1:
        return False
    (argument,) = arguments.values()
    first = next(part for part in parts(body) if isinstance(part, Slot | Description | Ref))
    single = isinstance(argument, Description) and argument.limit in ("the", "any") and not argument.relations
    return single and isinstance(first, Slot) and not find(body, Ref)


@immutable
class _Commands:
    """Words commands, with each verb in the form that `inflect` gives."""

    phrasing: Phrasing
    inflect: Callable[[str], str]

    def command(self, frame: Command) -> str:
        match frame:
            case Task():
                return self._task(frame)
            case Achieve():
                return self._achieve(frame)
            case And((), _) | Or(()):
                return self.inflect("do nothing")
            case Or((usual, other), cause) if cause:
                return f"{self._tight(usual)}, or if {self._stuck(cause)}, {self._tight(other)}"
            case And((only,), _) | Or((only,)):
                return self.command(only)
            case And((Not(avoided, meanwhile=True), Task() as task)):
                return f"{self.command(task)} without {replace(self, inflect=gerund)._tight(avoided)}"
            case And(steps, True):
                return ", then ".join(self._step(step) for step in steps)
            case And(steps):
                others, last = [self._listed(step) for step in steps[:-1]], self._tight(steps[-1])
                listed = f"{', '.join(others)} and {last}"
                return f"{listed}, in any order" if len(others) == 1 else f"in any order ({listed})"
            case Or(steps):
                return ", or else ".join(self._step(step) for step in steps)
            case If():
                return self._conditional(frame)
            case Repeat():
                return self._repeat(frame)
            case Later(body, _, at) if at:
                if body == And(()):
                    return f"{self.inflect('wait')} until {occasion(at).removeprefix('at ')}"
                return self._timed(body, occasion(at))
            case Later(body, seconds):
                return self._timed(body, f"in {duration(seconds)}")
            case Not(body, lasting):
                denial = "never" if lasting else "not" if self.inflect is gerund else "don't"
                return f"{denial} {replace(self, phrasing=replace(self.phrasing, negative=True))._tight(body)}"
            case _:
                assert_never(frame)

    def _timed(self, body: Command, when: str) -> str:
        return f"{self._tight(body)} {when}" if self.inflect is gerund else f"{when}, {self._branch(body)}"

    def _stuck(self, cause: Task | Condition) -> str:
        who = "I" if self.phrasing.as_robot else "you"
        if isinstance(cause, Task):
            return f"{who} fail to {replace(self, inflect=str).command(cause)}"
        return f"{who} {'am' if self.phrasing.as_robot else 'are'} stuck because {clause(self.phrasing, cause)}"

    def _achieve(self, frame: Achieve) -> str:
        text = f"{self.inflect('make sure')} {clause(self.phrasing, frame.condition)}"
        # The figures are needed to teach the step again, but are too much to listen to.
        if self.phrasing.as_robot or self.inflect is gerund or not frame.expects:
            return text
        moments = word_map("moments")
        usual = (f"{moments[each.moment]} that {clause(self.phrasing, each.range)}" for each in frame.expects)
        return f"{text}, expecting {' and '.join(usual)}"

    def _tight(self, frame: Command) -> str:
        """A command that the words before and after it cannot reach into."""
        text = self.command(frame)
        return text if isinstance(_unwrapped(frame), Task) else f"({text})"

    def _listed(self, frame: Command) -> str:
        """A command before "and". With no object, it would share the next one's: "tidy up and wash the cup"."""
        task, text = _unwrapped(frame), self._tight(frame)
        return f"({text})" if isinstance(task, Task) and task.object is None and not task.roles else text

    def _step(self, frame: Command) -> str:
        """One of a list of commands."""
        match _unwrapped(frame):
            case Achieve(Holds(), ()) | Repeat(Task(), each=None):
                return self.command(frame)
            case _:
                return self._tight(frame)

    def _branch(self, frame: Command) -> str:
        """What an "if" or a timer governs, which runs on to the end of a list."""
        inner = _unwrapped(frame)
        listing = isinstance(inner, And) and inner.ordered
        return self.command(frame) if listing or isinstance(inner, Not | Achieve) else self._step(frame)

    def _conditional(self, frame: If) -> str:
        test = f"{frame.word} {clause(self.phrasing, frame.condition)}"
        text = f"{self._tight(frame.then)} {test}" if self.inflect is gerund else f"{test}, {self._branch(frame.then)}"
        return text if frame.otherwise is None else f"{text}, otherwise {self._branch(frame.otherwise)}"

    def _repeat(self, frame: Repeat) -> str:
        if frame.each:
            each = frame.each
            one = self.phrasing.term(replace(each, limit="the") if isinstance(each, Description) else each)
            named = one.removeprefix("the ") if one.startswith("the ") else f"of {one}"
            return f"for each {named}, {self._branch(frame.body)}"
        bounds = []
        if frame.times is not None:
            bounds.append(how_often(frame.times))
        if frame.every is not None:
            bounds.append(f"every {duration(frame.every).removeprefix('one ')}")
        if frame.seconds is not None:
            bounds.append(f"for {duration(frame.seconds)}")
        if frame.until is not None:
            bounds.append(f"until {clause(self.phrasing, frame.until)}")
        if frame.while_ is not None:
            bounds.append(f"while {clause(self.phrasing, frame.while_)}")
        return " ".join((self._tight(frame.body), *(bounds or ["forever"])))

    def _task(self, task: Task) -> str:
        verb = self.inflect(task.verb)
        roles = list(task.roles)
        # After most verbs, and beside any role, "on the table" could be taken for a role.
        phrasing = replace(self.phrasing, spelt_out=bool(roles) or task.verb not in word_set("verbs with no place"))
        words = [verb]
        if task.object and task.verb in word_set("verbs with a hearer") and [role.prep for role in roles] == ["to"]:
            words.append(phrasing.term(roles.pop().object, closed=not isinstance(task.object, Words)))
        if task.object is not None:
            thing = phrasing.term(task.object, closed=bool(roles) and is_open_ended(task.object))
            stem, _, particle = verb.rpartition(" ")
            if len(words) == 1 and thing in word_set("pronouns as objects"):
                thing = "yourself" if thing == "you" and not phrasing.as_robot else thing
                is_split = stem and particle in word_set("particles after a pronoun")
                words = [stem, thing, particle] if is_split else [verb, thing]
            elif task.verb in word_set("verbs with two objects") and roles == [Role("to", Pronoun("me"))]:
                words += [phrasing.term(roles.pop().object), self.phrasing.term(task.object)]
            else:
                words.append(thing)
        words += [phrasing.role(role, last=at == len(roles)) for at, role in enumerate(roles, 1)]
        return " ".join((*words, *task.manner))


def _unwrapped(frame: Command) -> Command:
    while isinstance(frame, And | Or) and len(frame.steps) == 1:
        frame = frame.steps[0]
    return frame
