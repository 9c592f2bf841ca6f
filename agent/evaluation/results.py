"""What becomes of one instruction: its reading, and the behaviour tree that the reading compiles to."""

from __future__ import annotations

import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Self

from py_trees.behaviour import Behaviour

from showtell.agent.behaviour.compiler import compile_step
from showtell.agent.behaviour.jobs import Job
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.evaluation.corpus import Instruction, TreeOutcome
from showtell.agent.evaluation.scoring import Score, score
from showtell.agent.grounding.clarification_requests import Unused
from showtell.agent.grounding.method_index import is_waiting
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.grounding.scope import Scope
from showtell.agent.grounding.unused_words import accounted_uses
from showtell.agent.robots.protocol import SimulatedClock
from showtell.agent.robots.simulator import PlainSimulator
from showtell.agent.robots.worlds import load_world
from showtell.grammar import english
from showtell.grammar.dialogue_acts import Answer, Correction, Frame, Query, Several, Signal, Statement, Timed
from showtell.grammar.frames import Achieve, And, Command, Not, Task
from showtell.grammar.json_form import frame_json
from showtell.grammar.parser import Parser
from showtell.grammar.readings import Parse, Repair, Vocabulary
from showtell.grammar.walking import find, parts
from showtell.lexicon.errors import BadInput
from showtell.lexicon.immutable import immutable
from showtell.task_memory.scene import Scene
from showtell.task_memory.skills import Knowledge, Noun, PlaceName
from showtell.task_memory.store import TaskMemory

WORLD = "home"
"""Its robot has every built-in primitive. Its things play no part, since nothing is grounded or run."""
_NOT_COMMANDS: dict[type, str] = {
    Answer: "read as a phrase with no verb",
    Statement: "read as a statement",
    Query: "read as a question",
    Signal: 'read as a reply, such as "done"',
}


@immutable
class Result:
    """`lessons` are the verbs that the robot would have to ask about, and `cause` is why there is no tree."""

    instruction: Instruction
    milliseconds: float
    frame: Frame | None = None
    command: Command | None = None
    tree: str = ""
    skipped: tuple[str, ...] = ()
    repairs: tuple[Repair, ...] = ()
    unknown: tuple[str, ...] = ()
    lessons: tuple[str, ...] = ()
    cause: str = ""
    trouble: str = ""

    @property
    def outcome(self) -> TreeOutcome:
        return TreeOutcome.TREE if self.tree else TreeOutcome.FAILURE if self.frame is None else TreeOutcome.PARSE_ONLY

    @property
    def whole(self) -> bool:
        return bool(self.tree) and not self.skipped

    @property
    def read_as(self) -> str:
        return english.command(self.command) if self.command else ""

    @property
    def frame_json(self) -> object:
        return frame_json(self.frame)

    @property
    def score(self) -> Score | None:
        return None if self.instruction.labels is None else score(self.frame, self.instruction.labels)


class Evaluator:
    """Takes each instruction by itself and by its best reading, for a robot that knows only what it is given."""

    def __init__(self, parser: Parser, taught: Sequence[Knowledge] = (), domain: str | None = None) -> None:
        self._parser = parser
        clock = SimulatedClock()
        self._memory = TaskMemory()
        self._memory.change("", taught)
        robot = PlainSimulator(load_world(WORLD, domain), clock)
        self._runtime = Runtime(robot, self._memory, clock, domain=robot.domain)
        self._runtime.know()
        words = self._runtime.methods.vocabulary
        nouns = words.nouns.union(each.word for each in taught if isinstance(each, Noun | PlaceName))
        self._vocabulary = replace(words, nouns=nouns) if taught or domain else Vocabulary()
        self._runtime.situation = self._runtime.situation.of(Scene(complete=False))  # Any appliance may be there.

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._memory.close()

    def result(self, instruction: Instruction) -> Result:
        start = time.perf_counter()
        try:
            parse = self._parser.parse(instruction.text, self._vocabulary)
        except BadInput as refusal:
            return Result(instruction, _since(start), cause="refused by the parser", trouble=str(refusal))
        result = Result(instruction, _since(start), unknown=parse.unknown)
        if not parse.readings:
            return replace(result, cause=_why_unread(parse), trouble=parse.trouble)
        best = parse.readings[0]
        return self._compiled(replace(result, frame=best.frame, skipped=best.skipped, repairs=best.repairs))

    def _compiled(self, result: Result) -> Result:
        commands = tuple(_commands(result.frame))
        if not any(isinstance(part, Task | Achieve) for part in parts(commands)):
            return replace(result, cause=_NOT_COMMANDS.get(type(result.frame), "read as talk about tasks, not as one"))
        command = commands[0] if len(commands) == 1 else And(commands)
        root = compile_step(Job(Scope(command)).first_step(), self._runtime)
        forbidden = find(tuple(find(commands, Not)), Task)
        untaught = (task.verb for task in find(commands, Task) if task not in forbidden and not self._knows(task))
        return replace(result, command=command, tree="\n".join(_drawn(root)), lessons=tuple(dict.fromkeys(untaught)))

    def _knows(self, task: Task) -> bool:
        """A manner or a tool that the robot has no use for draws a question, and no lesson."""
        runtime = self._runtime
        grounder = runtime.inference(Job(scope := Scope(task))).grounder(scope)
        is_known = runtime.methods.says(task) or is_waiting(task) or runtime.methods.restated(task, runtime.situation)
        if is_known or grounder.calls(task):
            return True
        try:
            return bool(accounted_uses(grounder, task, {}))
        except Unsettled as unsettled:
            return isinstance(unsettled.need, Unused) and unsettled.need.kind == "way"


def _since(start: float) -> float:
    return (time.perf_counter() - start) * 1000


def _why_unread(parse: Parse) -> str:
    return "no reading, with a word that is not known" if parse.unknown else "no reading, though every word is known"


def _commands(frame: Frame | None) -> Iterator[Command]:
    """What a line asks to have done, without the remarks beside it."""
    match frame:
        case Several(frames):
            for each in frames:
                yield from _commands(each)
        case Timed(inner) | Correction(inner):
            yield from _commands(inner)
        case _ if isinstance(frame, Command):
            yield frame


def _drawn(node: Behaviour, lead: str = "", indent: str = "") -> Iterator[str]:
    yield f"{lead}{type(node).__name__}: {node.name}"
    for child in node.children:
        branch, below = ("└─ ", "   ") if child is node.children[-1] else ("├─ ", "│  ")
        yield from _drawn(child, indent + branch, indent + below)
