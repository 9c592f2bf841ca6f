"""Carrying VEIL's tasks out, each in its own scene, for a person who answers but gives nothing away."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from pathlib import Path

from showtell.agent.agent import Agent
from showtell.agent.evaluation.corpus import Instruction
from showtell.agent.evaluation.results import Evaluator
from showtell.agent.evaluation.veil_metrics import PddlAtom, atom, end, ied
from showtell.agent.evaluation.veil_scenes import VeilTask, read_room, read_rules
from showtell.agent.evaluation.veil_world import worded, world_of
from showtell.agent.robots.protocol import SimulatedClock
from showtell.agent.robots.simulator.robot import PlainSimulator
from showtell.agent.robots.worlds import World
from showtell.agent.session import Session
from showtell.grammar.parser import Parser
from showtell.lexicon.immutable import immutable
from showtell.task_memory.primitives import Action
from showtell.task_memory.skills import Knowledge

_MOST_ANSWERS = 6
_ANSWERS = {"which": "either", "confirm": "yes"}
_CAUSES = {"how": "a task that needs a lesson", "help": "a thing or a way is lacking", "what": "an argument is missing"}
_SENTENCE_END = re.compile(r"(?<!\d)\.|\.(?!\d)|[!?\n]")
_NUMBERED = re.compile(r"(?<=[a-z]{2})_?\d+\b", re.IGNORECASE)


@immutable
class PlayedSentence:
    """A sentence, its tree, what the robot said to it, and why not all of it was done, if it was not."""

    text: str
    tree: str
    said: tuple[str, ...]
    cause: str = ""


@immutable
class TaskRun:
    """What came of a task. `changes` are the facts that differ at its end, and `fault` is why it broke off."""

    point: VeilTask
    turns: tuple[PlayedSentence, ...] = ()
    actions: tuple[str, ...] = ()
    changes: frozenset[PddlAtom] = frozenset()
    gold_changes: frozenset[PddlAtom] = frozenset()
    fault: str = ""

    @property
    def ied(self) -> float:
        return ied([atom(action) for action in self.actions], self.point.gold)

    @property
    def end(self) -> float:
        return 0.0 if self.fault and not self.gold_changes and self.point.gold else end(self.changes, self.gold_changes)

    @property
    def causes(self) -> list[str]:
        broken = ["the run broke off"] if self.fault else []
        return list(dict.fromkeys((*broken, *(turn.cause for turn in self.turns if turn.cause))))


def run_point(folder: Path, point: VeilTask, taught: Sequence[Knowledge] = ()) -> TaskRun:
    """The robot is given only the text, the scene and what was taught. Whatever goes wrong stays with this one task."""
    run = TaskRun(point)
    try:
        room, rules = read_room(folder, point.scene), read_rules(folder)
        run = replace(run, gold_changes=rules.changes(point.gold, room.start))
        turns, done = _played(point.text, _world(folder, point.scene), taught)
        actions = tuple(worded(done, room))
        return replace(run, turns=turns, actions=actions, changes=rules.changes([*map(atom, actions)], room.start))
    except Exception as error:
        return replace(run, fault=f"{type(error).__name__}: {error}")


def sentences(text: str) -> list[str]:
    """Without the bars that cut the text into segments, and the numbers that tell VEIL's objects apart."""
    parts = (" ".join(part.split()) for part in _SENTENCE_END.split(_NUMBERED.sub("", text.replace("|", " "))))
    return [part for part in parts if any(map(str.isalpha, part))]


@cache
def _world(folder: Path, scene: str) -> World:
    return world_of(read_room(folder, scene))


@cache
def _evaluator() -> tuple[Parser, Evaluator]:
    return (parser := Parser()), Evaluator(parser)


class _Recording(PlainSimulator):
    """Keeps all that it has done, whoever else asks what it has."""

    def __init__(self, world: World) -> None:
        super().__init__(world, SimulatedClock())
        self.done: list[Action] = []

    def take_finished(self) -> list[Action]:
        self.done += (finished := super().take_finished())
        return finished


def _played(text: str, world: World, taught: Sequence[Knowledge]) -> tuple[tuple[PlayedSentence, ...], list[Action]]:
    robot = _Recording(world)
    with Agent(robot, _parser=_evaluator()[0]) as agent:
        agent.internals.memory.change("", taught)
        session = Session(agent)
        return tuple(_turn(sentence, session) for sentence in sentences(text)), robot.done


def _turn(text: str, session: Session) -> PlayedSentence:
    reply = session.line(text)
    said, cause, skipped = list(reply.said), "" if reply.understood else "a sentence that was not understood", False
    for _ in range(_MOST_ANSWERS):
        if reply.asks is None and reply.state != "paused":
            break
        cause = cause or _CAUSES.get(reply.asks or "", "")
        answer = _ANSWERS.get(reply.asks) or ("never mind" if skipped else "skip it") if reply.asks else "continue"
        asked, reply = session.agent.question, session.line(answer)
        skipped = answer == "skip it" and session.agent.question == asked
        said += reply.said
    if reply.state != "idle":
        session.line("cancel everything")
    return PlayedSentence(text, _evaluator()[1].result(Instruction("", text, True)).tree, tuple(said), cause)
