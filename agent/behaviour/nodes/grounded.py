"""The base of nodes that must find out what their words stand for, by looking around or by asking."""

from __future__ import annotations

from collections.abc import Iterable

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour import labels
from showtell.agent.behaviour.nodes.base import Choice, StepNode
from showtell.agent.behaviour.nodes.resolution import Attain, Looks
from showtell.agent.grounding.clarification_requests import ClarificationRequest, Stuck, Unsensed, WhatIs, Whether
from showtell.agent.grounding.consequences import changed_by_processes, names_in
from showtell.agent.grounding.exploration import as_complete, named_regions, unexplored
from showtell.agent.grounding.grounder import Grounder
from showtell.agent.grounding.reference_resolution import ReferenceResolver, Unsettled
from showtell.agent.planning.failures import NothingFits, Untold
from showtell.grammar.frames import Condition, Description, Holds, InRange, Negated, Ref
from showtell.grammar.walking import find
from showtell.task_memory import ranking
from showtell.task_memory.conditions import sensed_by
from showtell.task_memory.recurrence import by_the_clock
from showtell.task_memory.scene import ROBOT, SPEAKER, Scene, Thing
from showtell.task_memory.truth import truth, verdict, witnesses
from showtell.task_memory.unknowns import Unknown


class GroundedNode(StepNode):
    """Before it says that nothing fits, a robot that does not see everything looks in the places that it knows."""

    _detour: tuple[Condition, Attain] | None = None

    def grounder(self) -> Grounder:
        return self.runtime.inference(self.step.job).grounder(self.step.scope, self.step.callers)

    def remember(self, references: ReferenceResolver) -> None:
        self.step.scope.note(references.mentions)
        if not self.step.scope.skill:
            self.runtime.mention(references.mentions)

    def look_or_ask(self, need: ClarificationRequest) -> Choice:
        if isinstance(need, Unsensed):
            return self.detour(need.goal, "find out", quiet=False)
        unseen = isinstance(need, WhatIs) or (isinstance(need, Stuck) and isinstance(need.trouble, NothingFits))
        looked = self.step.job.record.looked
        return (unseen and (self.close_again() or self.look_around(looked) or self._look_inside())) or self.ask(need)

    def _look_inside(self) -> Behaviour | None:
        """The node that opens a closed container, if there is one that the robot has not looked into."""
        scene, looked = self.runtime.scene, self.step.job.record.looked
        closed = (t for t in scene.things.values() if t.container and t.open is False and t.id not in looked)
        guarded = (each for action in self.runtime.methods.primitives if action.needs_leave for each in action.effects)
        locks = {each.relation for each in find(tuple(guarded), Holds)}

        named = self._named()

        def effort(thing: Thing) -> tuple[bool, ...]:
            is_locked = any((lock, thing.id) in scene.facts for lock in locks)
            return is_locked, thing not in named, scene.place_of(thing.id) != scene.robot_at

        nearest = None if scene.complete else min(closed, key=effort, default=None)
        return self.look(Holds("open", (Ref(nearest.id),))) if nearest else None

    def look_around(self, looked: set[str]) -> Behaviour | None:
        """The node that drives to the nearest place that is not among these, if there is such a place."""
        scene = self.runtime.scene
        robot = scene.thing(ROBOT)
        if scene.complete or not scene.mobile or not robot:
            return None
        self.step.job.record.looked.add(scene.robot_at or "")
        places = [
            t
            for t in scene.things.values()
            if t.place and t.id not in looked and t.id not in self.step.job.record.looked
        ]
        if not places:
            return None
        # Where the step names a place, or a thing whose place is known, that is the one to try first.
        hinted = {scene.place_of(thing.id) for thing in self._named()}
        place = min(places, key=lambda t: (t.id not in hinted, ranking.distance(scene, t, robot) or 0))
        return self.detour(Holds("at", (Ref(ROBOT), Ref(place.id))), "look around")

    def survey(self, terms: Iterable[Description]) -> Behaviour | None:
        """Before it speaks for all of some things, the robot sees each room that they may be in."""
        situation, visited = self.runtime.situation, self.runtime.anchoring.visited
        for term in terms if not situation.scene.complete else ():
            self.step.job.record.surveyed[term] = None
            rooms = {situation.scene.place_of(thing.id) for _, thing in named_regions(term, situation)}
            elsewhere = {id for id, thing in situation.scene.things.items() if thing.place and id not in rooms}
            if looking := self.look_around(visited | elsewhere if rooms else visited):
                return looking
        return None

    def verify(self, ids: Iterable[str]) -> Behaviour | None:
        """Before it goes by how things were when it last saw them, the robot sees them again."""
        scene = self.runtime.scene
        if scene.complete:
            return None
        rooms = {
            scene.place_of(id) for id in ids if id in scene.things and id != SPEAKER and not scene.things[id].place
        }
        return self.look_around({id for id, thing in scene.things.items() if thing.place and id not in rooms})

    def _named(self) -> list[Thing]:
        return [each for term in find(self.step.command, Description) for each in self.runtime.situation.fitting(term)]

    def detour(self, goal: Condition, why: str, *, quiet: bool = True) -> Behaviour:
        """A child that brings about a state which is needed to find something out. A `quiet` one asks for no help."""
        self.step.job.record.looked.update(thing.id for thing in self.runtime.scene.things.values() if thing.open)
        if self._detour is None or self._detour[0] != goal:
            self._end_detour()
            name = labels.of_condition(f"{why}: make sure", goal, self.step, self.runtime)
            step = self.step.inner(goal, self.step.command, quiet=quiet)
            self._detour = (goal, Attain(name, goal, step, self.runtime, self.compile))
        return self._detour[1]

    def child_ended(self, child: Behaviour) -> Status | None:
        if self._detour is None or child is not self._detour[1]:
            return super().child_ended(child)
        if sensed_by(goal) if isinstance(goal := self._detour[0], Holds) else None:
            # If it was not sensed after all, the step was skipped or has an alternative, and cannot be done.
            self._end_detour()
            return None if truth(goal, self.runtime.situation) else child.status
        if isinstance(goal, Negated):
            self._opened.pop()
        # Whether it got there or not, it has tried.
        self.step.job.record.looked.update(ref.id for ref in find(self._detour[0], Ref))
        self._end_detour()
        return None

    def test(self, condition: Condition) -> bool | Choice:
        """A condition's truth, or what must happen before that is known: a look around, a weighing or a question."""
        settled = self.settled(condition)
        if isinstance(settled, Status | Behaviour):
            return settled
        situation, looked = self.runtime.situation, self.step.job.record.looked
        if looking := self.close_again() or self.verify(ref.id for ref in find(settled, Ref)):
            return looking
        found = verdict(settled, situation)
        if isinstance(found, Unknown):
            if weighing := self._weighing(settled):
                return weighing
            looked.add(situation.scene.robot_at or "")
            for goal in unexplored(settled, situation, looked)[:1]:
                return self.look(goal)
            if not unexplored(settled, situation, self.runtime.anchoring.visited):
                found = verdict(settled, as_complete(situation))
        return self.ask(Whether(settled)) if isinstance(found, Unknown) else self._noted(settled, found)

    def look(self, goal: Holds) -> Behaviour:
        """A drive or an opening, so as to see."""
        if goal.relation == "open" and goal not in self._opened:
            self._opened.append(goal)
        return self.detour(goal, "look")

    def close_again(self) -> Behaviour | None:
        """What was opened only to look into it."""
        for opened in self._opened[-1:]:
            if truth(opened, self.runtime.situation) or find(opened, Ref)[0].id in self.step.job.record.looked:
                return self.detour(Negated(opened), "close it again")
        return None

    def glance(self, condition: Condition) -> bool | Choice:
        """Whether a condition is known to hold now. It is for waiting on, so the robot does not go and find out.

        What is out of sight may come into view, but on what it cannot tell it does not wait in silence.
        """
        settled = self.settled(condition)
        if isinstance(settled, Status | Behaviour):
            return settled
        found = verdict(settled, self.runtime.situation)
        comes_about = names_in(settled) <= changed_by_processes(self.runtime.situation.domain)
        is_loose = all(thing.movable for ref in find(settled, Ref) for thing in self.runtime.situation.fitting(ref))
        if (
            isinstance(found, Unknown)
            and found.reason != "unseen"
            and not (comes_about and is_loose and names_in(settled))
        ):
            return self.ask(Stuck(Untold(found)))
        return self._noted(settled, found is True)

    @property
    def _opened(self) -> list[Holds]:
        return self.progress.attachment(Looks).opened

    def settled(self, condition: Condition) -> Condition | Choice:
        grounder = self.grounder()
        try:
            settled = grounder.condition(by_the_clock(condition, self.runtime.calendar.now()))
        except Unsettled as unsettled:
            return self.look_or_ask(unsettled.need)
        if grounder.references.mentions.items() - self.step.scope.mentions.items():
            self.remember(grounder.references)
        return settled

    def _noted(self, condition: Condition, holds: bool) -> bool:
        """After "if there is a block", "it" is that block."""
        if holds and (found := witnesses(condition, self.runtime.situation)) and found[1]:
            limit = getattr(found[0], "limit", 1)
            self.step.scope.mentions[found[0]] = tuple(found[1][: limit if isinstance(limit, int) else 1])
        return holds

    def _weighing(self, condition: Condition) -> Behaviour | None:
        """A robot learns a thing's weight by picking it up."""
        for measure in find(condition, InRange):
            match measure:
                case InRange("weight" | "width", (Ref(id),)) if id not in (
                    *self.step.job.record.looked,
                    self.runtime.scene.gripper.holding,
                ):
                    return self.detour(Holds("holding", (Ref(id),)), "weigh it")
        return None

    def _end_detour(self) -> None:
        if self._detour:
            goal, node = self._detour
            if node.parent:
                self.remove_child(node)
            self.progress.parts.pop(goal, None)
            self._detour = None


def things_are_there(condition: Condition, scene: Scene) -> bool:
    return all(scene.thing(ref.id) for ref in find(condition, Ref))
