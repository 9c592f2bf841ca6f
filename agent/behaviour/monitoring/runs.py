"""One run of a taught skill, as far as feeling goes: the step that it has come to, and what it has held."""

from __future__ import annotations

from dataclasses import field

from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.planning.ground_actions import GroundAction
from showtell.demos.motions.anomalies import Feature, Unusual
from showtell.demos.motions.branches import Grasp, decides, judged
from showtell.demos.motions.feel import FELT, Sort, feel_of
from showtell.demos.motions.forces import Point
from showtell.grammar.frames import Achieve, And, Description, Slot, Task, Term
from showtell.grammar.walking import parts
from showtell.lexicon.immutable import immutable, mutable
from showtell.task_memory.skills import Skill


@mutable
class Impressions:
    """What a run has felt so far. `passed` are the things that the person has dealt with, just for this run.

    `words` are those with which the person last accepted something, for the history.
    """

    grasps: dict[str, Grasp] = field(default_factory=dict)
    forces: dict[str, list[list[Point]]] = field(default_factory=dict)
    passed: set[str] = field(default_factory=set)
    words: str = "carry on"


@immutable
class SkillRun:
    """`skill` is as it is stored now, and `step` is the one of its body that is under way."""

    skill: Skill
    step: Step
    impressions: Impressions
    runtime: Runtime

    @property
    def body(self) -> And:
        body = self.step.scope.body
        return body if isinstance(body, And) else And((body,))

    def term_for(self, id: str) -> Term | None:
        """What the body calls a thing. One that is only moved out of the way has no term, and is not judged."""
        scope = self.step.scope
        for part in (*parts(self.step.command), *parts(scope.body)):
            if isinstance(part, Slot) and scope.slots.get(part.name) == id:
                return part
            if isinstance(part, Description) and id in scope.mentions.get(part, ()):
                return part
        return None

    def note(self, id: str) -> Grasp | None:
        """Feels the thing in the gripper."""
        scene = self.runtime.scene
        thing = scene.things.get(id)
        if thing is None or self.term_for(id) is None:
            return None
        felt: dict[Feature, float | None] = {"width": scene.gripper.opening, "weight": thing.weight}
        sort = Sort.of(thing)
        alone = all(Sort.of(other) == sort for other in scene.things.values() if other.kind == thing.kind)
        grasp = Grasp(sort, {feature: value for feature, value in felt.items() if value is not None}, alone)
        self.impressions.grasps[id] = grasp
        return grasp

    def judge(self, id: str) -> list[Unusual]:
        """What is unusual about the thing in the gripper, and was not already decided on by a caller."""
        grasp = self.note(id)
        if grasp is None or id in self.impressions.passed or not isinstance(self.step.command, Task | Achieve):
            return []
        callers = {step.scope: None for step in self.step.outwards() if step.scope is not self.step.scope}
        return [
            unusual
            for unusual in judged(self.body, feel_of(self.skill), grasp)
            if not any(decides(scope.body, grasp, unusual.feature) for scope in callers)
            and (unusual.feature != "width" or self._expects_one_width(id))
        ]

    def _expects_one_width(self, id: str) -> bool:
        """Words are meant for all things of a kind, so among several a skill that was only said takes any size."""
        things = self.runtime.scene.things
        shown = any(each.kind != FELT for each in self.skill.evidence)
        only_one = sum(thing.kind == things[id].kind for thing in things.values()) == 1
        return shown or only_one or feel_of(self.skill).tuned

    def ends_with(self, move: GroundAction) -> bool:
        """Whether the skill's last step is this very pick, so that no later move will judge the grasp."""
        last = self.body.steps[-1] is self.step.command
        return last and move.primitive.grasps and move.purpose is None

    def let_pass(self, id: str) -> None:
        """Raises no more alarms about a thing in this run."""
        self.impressions.passed.add(id)

    def accepted_with(self, words: str) -> None:
        self.impressions.words = words

    def good_grasps(self) -> list[Grasp]:
        feel, felt = feel_of(self.skill), self.impressions
        return [
            grasp for id, grasp in felt.grasps.items() if id not in felt.passed and not judged(self.body, feel, grasp)
        ]


def skill_run(step: Step, runtime: Runtime) -> SkillRun | None:
    """The run of the innermost stored skill that a step is part of."""
    for inner in step.outwards():
        if (skill := runtime.stored(inner.scope.skill, step.job)) is not None:
            call = next(outer for outer in inner.outwards() if outer.progress.call.scope is inner.scope)
            return SkillRun(skill, inner.whole, call.progress.attachment(Impressions), runtime)
    return None
