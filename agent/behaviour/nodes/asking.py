"""Nodes that need the person. Each posts its question, and runs until its parent no longer needs an answer."""

from __future__ import annotations

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour.jobs import Asked, Step
from showtell.agent.grounding.clarification_requests import ClarificationRequest, HowTo, Stuck, WhichThing, WhichVariant


class Asking(Behaviour):
    """Always runs. The dialogue acts on the answer, and the parent then finds that it can go on."""

    label = "ask"

    def __init__(self, need: ClarificationRequest, step: Step) -> None:
        super().__init__(self.label)
        self.need = need
        self._asked = Asked(need, step, step.progress)
        self.feedback_message = "waiting for an answer"

    def update(self) -> Status:
        self._asked.step.job.asked = self._asked
        return Status.RUNNING


class Disambiguation(Asking):
    """Several things fit. Each answer narrows them, until the number is right."""

    label = "ask which one is meant"


class LearnMethod(Asking):
    """No method fits the task, so a lesson is held."""

    label = "ask how it is done"


class AskForHelp(Asking):
    """The step is stuck."""

    label = "ask for help"


def asking_for(need: ClarificationRequest, step: Step) -> Asking:
    kinds = {WhichThing: Disambiguation, WhichVariant: Disambiguation, HowTo: LearnMethod, Stuck: AskForHelp}
    return kinds.get(type(need), Asking)(need, step)
