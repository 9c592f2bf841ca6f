"""The watcher that feels every move, halts one that feels wrong, and learns a skill's baseline from a good run."""

from __future__ import annotations

import math
from collections.abc import Sequence
from contextlib import suppress

from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.monitoring.need import Felt
from showtell.agent.behaviour.monitoring.runs import SkillRun, skill_run
from showtell.agent.behaviour.monitoring.state import Watch, monitors_of
from showtell.agent.behaviour.path_following import FOLLOWING
from showtell.agent.behaviour.runtime import Moment, Runtime
from showtell.agent.grounding.clarification_requests import ClarificationRequest, Stuck
from showtell.agent.planning.failures import Failed
from showtell.agent.planning.ground_actions import GroundAction
from showtell.agent.robots.protocol import RobotError
from showtell.agent.robots.sensing import Sensing
from showtell.demos.motions.anomalies import Anomaly, Dropped, Pushed, Silent, Stalled, Strayed, Unusual
from showtell.demos.motions.branches import with_baseline
from showtell.demos.motions.feel import Feel, feel_of, with_feel
from showtell.demos.motions.forces import ForceModel
from showtell.demos.motions.steps import StepMonitor
from showtell.demos.recording import PHASES, Sample
from showtell.grammar import english
from showtell.grammar.frames import Command, Or
from showtell.lexicon.errors import ShowtellError
from showtell.lexicon.forms import plain
from showtell.task_memory.scene import Scene

_FAR_WORSE = 2.5
"""A mishap this many times the size of the worst that a skill has a way round is a new situation."""
_FEWEST_SAMPLES = 5


class ForceMonitor:
    """A robot with no stream still has the weight and width of its grasps judged."""

    def __init__(self, runtime: Runtime) -> None:
        self._runtime = runtime
        self._sensing = runtime.robot if isinstance(runtime.robot, Sensing) else None
        self._heard: tuple[float, float] | None = None
        """The clock's time when the last sample came, and that sample's own."""
        self._carried: str | None = None

    def watch(self, moment: Moment) -> ClarificationRequest | None:
        step, move, held = moment.step, moment.move, self._runtime.scene.gripper.holding
        run = skill_run(step, self._runtime)
        unusual: Sequence[Unusual] = ()
        if moment.when == "during":
            return self._need(anomaly, moment, run) if (anomaly := self._listen(step, run)) else None
        if moment.when == "after":
            self._learn(step, move, run)
        # A grasp is judged before the next move, since only then have the skill's decisions been taken.
        if run and held and (moment.when == "before" or run.ends_with(move)):
            unusual = run.judge(held)
        elif run and held:
            run.note(held)
        if moment.when == "before" and not unusual:
            self._begin(step, move, run)
        weight = next((each.value for each in unusual if each.feature == "weight"), None)
        return Felt(tuple(unusual), move, held, is_of_grasp=True, weight=weight) if unusual else None

    def skill_ended(self, body: Step) -> None:
        """What a good run felt becomes the baseline wherever there was none. This is no change that can be undone."""
        if (run := skill_run(body, self._runtime)) is None or run.step.scope is not body.scope:
            return
        known, felt = feel_of(run.skill), run.impressions
        feel = with_baseline(run.body, known, run.good_grasps())
        feel = feel.with_forces(
            {name: ForceModel.learn(runs) for name, runs in felt.forces.items() if name not in feel.forces}
        )
        if feel != known:
            with suppress(ShowtellError):  # A memory that is read-only or full does not undo a task that went well.
                self._runtime.memory.amend(with_feel(run.skill, feel))

    def _begin(self, step: Step, move: GroundAction, run: SkillRun | None) -> None:
        self._heard, self._carried = None, self._runtime.scene.gripper.holding or move.ids.get("thing")
        led = monitors_of(step).led if move.primitive in FOLLOWING else None
        step.progress.plan.trajectory = led.path() if led else ()
        if self._sensing is None or led:
            return
        scene, feel = self._runtime.scene, feel_of(run.skill) if run else Feel()
        name = _name(move, scene)
        models: dict[str, ForceModel] = {
            phase: model for phase in PHASES if (model := feel.forces.get(f"{name}: {phase}"))
        }
        held = scene.things.get(scene.gripper.holding or "")
        load = (held.weight or 0.0) if held else None
        if (halted := monitors_of(step).watch) and halted.accepted and halted.name == name:
            halted.monitor.resume()
        else:
            monitor = StepMonitor(models, _heading(move, scene), load, "force" not in feel.ignored, feel.most("force"))
            monitors_of(step).watch = Watch(name, monitor)

    def _listen(self, step: Step, run: SkillRun | None) -> Anomaly | None:
        """Feeds the new samples to the step's monitor."""
        led, watch = monitors_of(step).led, monitors_of(step).watch
        following = step.progress.plan.attempt is not None and step.progress.plan.attempt.move.primitive in FOLLOWING
        monitor = led if following else watch.monitor if watch else None
        if self._sensing is None or monitor is None:
            return None
        now = self._runtime.clock.now()
        for sample in self._samples():
            self._heard = (now, sample.time)
            anomaly = monitor.step(sample)
            if anomaly and not (isinstance(anomaly, Pushed) and not following and watch and watch.accepted):
                return anomaly
        return monitor.pulse.silent(self._heard[1] + now - self._heard[0]) if self._heard else None

    def _samples(self) -> Sequence[Sample]:
        try:
            return self._sensing.measurements() if self._sensing else ()
        except RobotError:  # It is silence, and the poll says what is wrong.
            return ()

    def _learn(self, step: Step, move: GroundAction, run: SkillRun | None) -> None:
        if move.primitive in FOLLOWING and (led := monitors_of(step).led):
            for sample in self._samples():
                led.step(sample)
            led.finish()
            return
        monitors = monitors_of(step)
        watch, monitors.watch = monitors.watch, None
        if run is None or watch is None:
            return
        feel = feel_of(run.skill)
        is_new = not any(name.startswith(f"{watch.name}: ") for name in (*feel.forces, *run.impressions.forces))
        if not watch.accepted and (not is_new or "force" in feel.ignored):
            return
        if [anomaly for sample in self._samples() if (anomaly := watch.monitor.step(sample))] and not watch.accepted:
            return
        for phase, points in watch.monitor.runs.items():
            name = f"{watch.name}: {phase}"
            if len(points) >= _FEWEST_SAMPLES and watch.accepted:
                feel = feel.with_forces({name: feel.forces.get(name, ForceModel.untrained()).refined(points)})
            elif len(points) >= _FEWEST_SAMPLES:
                run.impressions.forces.setdefault(name, []).append(points)
        if watch.accepted:
            with suppress(ShowtellError):
                self._runtime.memory.change(run.impressions.words, [with_feel(run.skill, feel)])

    def _need(self, anomaly: Anomaly, moment: Moment, run: SkillRun | None) -> ClarificationRequest:
        """A mishap that the skill has a way round makes the step fail, so that its alternative is taken."""
        if run and moment.step.quiet and run.step.outer and isinstance(run.step.outer.command, Or):
            kind, size = mishap(anomaly)
            if size <= _FAR_WORSE * feel_of(run.skill).recoveries.get(recovery_name(kind, run.step.command), -1.0):
                return Stuck(Failed(moment.move, "it felt wrong", 1))
        return Felt((anomaly,), moment.move, self._carried if isinstance(anomaly, Dropped) else None)


def mishap(anomaly: Anomaly) -> tuple[str, float]:
    """An anomaly's kind and size, by which a way round it is chosen."""
    match anomaly:
        case Pushed(force):
            return "force", math.hypot(*force)
        case Strayed() | Stalled():
            return "path", 1.0
        case Dropped() | Unusual():
            return "grip", 1.0
        case Silent():
            return "silence", 1.0


def recovery_name(kind: str, step: Command) -> str:
    return f"{kind}: {english.command(step)}"


def _name(move: GroundAction, scene: Scene) -> str:
    """Picks, puts and drives feel alike whatever they are of, once the load is taken off. A door is not a button."""
    name, primitive = move.primitive.name, move.primitive
    thing = scene.things.get(next(iter(move.action.things), ""))
    return (
        f"{name} {plain(thing.kind)}"
        if thing and not (primitive.grasps or primitive.placing or primitive.drives)
        else name
    )


def _heading(move: GroundAction, scene: Scene) -> float:
    target = scene.things.get(move.action.things[-1]) if move.action.things else None
    here, there = scene.gripper.position, move.position or (target.position if target else None)
    return math.atan2(there[1] - here[1], there[0] - here[0]) if here and there else 0.0
