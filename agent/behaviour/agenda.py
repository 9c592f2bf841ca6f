"""The root of the agent's tree: the queue of jobs, with the standing orders beside it."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Literal

from py_trees.behaviour import Behaviour
from py_trees.common import Status

from showtell.agent.behaviour.compiler import compile_step
from showtell.agent.behaviour.events import Acted, Ended, HaltConfirmed, NotHalted, RobotLost
from showtell.agent.behaviour.jobs import Asked, Job
from showtell.agent.behaviour.limits import TICK
from showtell.agent.behaviour.nodes.base import Choice, Node
from showtell.agent.behaviour.preflight import early_question
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.behaviour.standing_orders import StandingOrder
from showtell.agent.robots.protocol import RUNNING, RobotError
from showtell.grammar import english

_MOST_JOBS_A_TICK = 50


class _Watching(Behaviour):
    """Shows a standing order in the tree. It is never ticked: the agenda watches for the moment, and makes a job."""

    def update(self) -> Status:
        return Status.RUNNING


class Agenda(Node):
    """Runs the first job that is not held. It is `RUNNING` while there is one, and `SUCCESS` when there is none.

    A standing order's job goes ahead of a running one between two of its steps, when the gripper is free, and ahead of
    one that waits, for an answer or otherwise. What is due at a set time does not wait for the step to end.
    """

    def __init__(self, runtime: Runtime, name: str = "Showtell") -> None:
        super().__init__(name)
        self.runtime = runtime
        self.jobs: list[Job] = []
        self.watching = False
        """While the robot watches a demonstration, no standing order fires."""
        self._nodes: dict[Job | StandingOrder, Behaviour] = {}
        self._held_since: dict[Job, float] = {}
        self.overtaken: set[Job] = set()
        """The jobs that have given way while they were asking. Their questions stay open."""
        self.last_ended: Behaviour | None = None
        """The tree of the job that ended last."""
        self._ticked: Job | None = None
        self._acted_last: Job | None = None
        self._ended_this_tick = 0
        self._lost = False

    @property
    def active(self) -> Job | None:
        return next((job for job in self.jobs if not job.held), None)

    @property
    def foremost(self) -> Job | None:
        """The job that is under way, or else the first that is held."""
        return self.active or next(iter(self.jobs), None)

    @property
    def asked(self) -> Asked | None:
        job = self.active
        return job.asked if job else None

    def add(self, job: Job, *, first: bool = False) -> None:
        """Queues a job, or puts it ahead of the others, which halts the one that is running."""
        job.outcome = job.held = job.asked = None
        self.jobs.insert(0 if first else len(self.jobs), job)

    def try_at_once(self, job: Job) -> None:
        """Lets a job that only gives a standing order pass the queue, without halting what is running."""
        if job is not self.active:
            node = compile_step(job.first_step(), self.runtime)
            if self.runtime.scene.complete:  # Otherwise it might drive off to look for something.
                node.tick_once()
            if node.status == Status.SUCCESS:
                self._end(job, "done")
            else:
                self.jobs.remove(job)
                self.add(job, first=True)

    def drop(self, *jobs: Job) -> None:
        for job in jobs:
            if job in self.jobs:
                self._end(job, "dropped")

    def changed(self, job: Job) -> None:
        """To be called when a job's command, or a skill's body in it, has been changed. Its progress is kept."""
        job.asked, job.checked = None, False
        self._remove(job)

    def again(self, job: Job) -> None:
        """Takes up a job that was corrected, even if it had ended."""
        self.changed(job)
        self.resume([job])
        if job not in self.jobs:
            self.add(job, first=True)

    def hold(self, why: Literal["stopped", "paused"], jobs: Iterable[Job] | None = None) -> None:
        """Halts some jobs, or all of them and the standing orders."""
        for job in self.jobs if jobs is None else [job for job in jobs if job in self.jobs]:
            job.held = "stopped" if job.held == "stopped" else why
            job.asked = None
            self.overtaken.discard(job)
            self._held_since.setdefault(job, self.runtime.clock.now())
            if self._nodes.get(job) is self.current_child:
                self._turn_to(None)
        for order in self.runtime.orders if jobs is None else ():
            order.held = True

    def resume(self, jobs: Iterable[Job] | None = None) -> None:
        """Takes up some jobs again, or all of them and the standing orders."""
        now = self.runtime.clock.now()
        for job in self.jobs if jobs is None else jobs:
            job.held = None
            job.time_held += now - self._held_since.pop(job, now)
        for order in self.runtime.orders if jobs is None else ():
            order.held = False

    def sense(self) -> None:
        """Begins a tick."""
        runtime = self.runtime
        self._ended_this_tick = runtime.steps_this_tick = 0
        runtime.wake, runtime.ended = None, runtime.executor.poll()
        if runtime.ended and (job := runtime.mover):
            self._acted_last = job
            if runtime.ended.outcome.status == "done":
                job.record.moves.append(runtime.ended.move)
                job.record.made += 1
                runtime.note_done(runtime.ended.move, job)
                runtime.beliefs.acted(runtime.ended.move, runtime.ended.outcome.value, runtime.situation)
                runtime.events.append(Acted(job, runtime.ended.move, runtime.ended.outcome.value))
        self.look()  # After the poll, so that the scene shows the effects of an action that has ended.
        if runtime.ended and runtime.mover and runtime.ended.outcome.status == "done":
            runtime.note_seen()

    def look(self) -> None:
        """Takes in the scene. If the robot cannot be reached or halted, everything is paused."""
        try:
            self.runtime.look()
        except RobotError as error:
            if not self._lost or self.active:
                self.runtime.events.append(RobotLost(str(error)))
            self._lost = True
            if (ended := self.runtime.ended) and ended.outcome.status == "failed":
                ended.outcome, ended.halted = RUNNING, True  # The link has failed, and not the action.
            self.hold("paused")
        else:
            self._lost = False
        self._follow_stop()
        if (reason := self.runtime.executor.failed_halt) is not None:
            self.hold("paused")
            self.runtime.executor.failed_halt = None
            self.runtime.events.append(NotHalted(reason))

    def _follow_stop(self) -> None:
        executor, now = self.runtime.executor, self.runtime.clock.now()
        if executor.stopping_since is not None:
            if executor.awaits_stop(now):
                self.runtime.wake_at(now + TICK)
            elif executor.failed_halt is None:
                self.runtime.events.append(HaltConfirmed())

    def decide(self) -> Choice:
        runtime, job = self.runtime, self.active
        if self._ended_this_tick >= _MOST_JOBS_A_TICK:
            runtime.wake_now()
            return Status.RUNNING
        self._watch_orders()
        if ahead := self._going_ahead_of(job):
            if job and job.asked:
                self.overtaken.add(job)
            self.add(ahead, first=True)
            job = self._acted_last = ahead
        self._show()
        if job is None:
            return Status.SUCCESS
        job.asked, job.due = early_question(job, runtime), None
        self.overtaken.discard(job)
        self._ticked = job
        return Status.RUNNING if job.asked else self._nodes[job]

    def child_ended(self, child: Behaviour) -> Status | None:
        if self._ticked:
            self._end(self._ticked, "done" if child.status == Status.SUCCESS else "dropped")
        self._ended_this_tick += 1
        self.runtime.ended = None
        return None

    def _watch_orders(self) -> None:
        runtime = self.runtime
        for order in runtime.orders:
            order.watch(runtime.situation, runtime.clock.now())
            for moment in (order.due, order.ends) if not order.held else ():
                if moment is not None and not order.spent:
                    runtime.wake_at(moment)
        runtime.orders[:] = [order for order in runtime.orders if not order.spent]

    def _going_ahead_of(self, job: Job | None) -> Job | None:
        """A job whose wait ran out while another was ahead of it, or else the one that a standing order gives."""
        runtime = self.runtime
        for other in self.jobs:
            if other is not job and other.due is not None and not other.held:
                if runtime.clock.now() < other.due + other.time_held:
                    runtime.wake_at(other.due + other.time_held)
                elif self._gives_way(job, timed=True):
                    self.jobs.remove(other)
                    return other
        for order in runtime.orders:
            if order.pending and not (job and order.when_idle) and self._gives_way(job, timed=order.timed):
                fired = order.fire()
                runtime.orders.remove(order)
                runtime.orders += [] if order.spent else [order]
                return fired
        return None

    def _gives_way(self, job: Job | None, *, timed: bool) -> bool:
        runtime = self.runtime
        if self.watching or runtime.executor.latched or runtime.executor.attempt:
            return False
        if job is None:
            return True
        if job.asked:
            # After a monitor's alarm the arm may be against something, and the person's hands may be at a step.
            return job.asked.progress.need is None and not job.asked.progress.intervention.attending
        if job not in self._nodes or self._nodes[job].status != Status.RUNNING:
            return False
        if job.origin == "trial" or (job.origin == "order" and not timed):
            return False
        # With no action under way and none just ended, the job is only waiting.
        if (ended := runtime.ended) is None:
            return True
        between_steps = job.origin == "person" and (ended.last or timed)
        return between_steps and self._acted_last is job and not runtime.scene.gripper.holding

    def _show(self) -> None:
        """Gives each job and order its child."""
        runtime = self.runtime
        owners: list[Job | StandingOrder] = [*self.jobs, *runtime.orders]
        if [*self._nodes] == owners:
            return
        for gone in [each for each in self._nodes if isinstance(each, StandingOrder) and each not in runtime.orders]:
            self._remove(gone)
        for new in (each for each in owners if each not in self._nodes):
            if isinstance(new, Job):
                self._nodes[new] = compile_step(new.first_step(), runtime)
            else:
                self._nodes[new] = _Watching(f"standing order: {english.command(runtime.in_words(new.command))}")
            self.add_child(self._nodes[new])
        self._nodes = {each: self._nodes[each] for each in owners}
        self.children[:] = self._nodes.values()

    def _end(self, job: Job, outcome: Literal["done", "dropped"]) -> None:
        job.outcome, job.asked = outcome, None
        self.jobs.remove(job)
        self._held_since.pop(job, None)
        self.overtaken.discard(job)
        self.last_ended = self._nodes.get(job)
        self._remove(job)
        self.runtime.events.append(Ended(job))

    def _remove(self, owner: Job | StandingOrder) -> None:
        if node := self._nodes.pop(owner, None):
            self.remove_child(node)
