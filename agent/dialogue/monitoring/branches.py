"""An alarm in a skill, and the new branch that answers it, which this run then takes."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.monitoring.runs import SkillRun
from showtell.agent.behaviour.monitoring.watcher import mishap, recovery_name
from showtell.agent.dialogue.reference.frame_matching import as_task, same_thing, same_verb
from showtell.agent.dialogue.reference.parameters import generalised
from showtell.agent.dialogue.teaching.soundness import is_sound
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import monitoring as words
from showtell.agent.dialogue.wording import reports
from showtell.demos.motions import branches
from showtell.demos.motions.anomalies import Anomaly, Unusual
from showtell.demos.motions.feel import Feel, feel_of, with_feel
from showtell.grammar.frames import Achieve, And, Command, InRange, Or, Pronoun, Ref, Task, Term
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, parts, rewritten
from showtell.lexicon.immutable import immutable
from showtell.task_memory.skills import Evidence, Skill


@immutable
class Alarm:
    """An anomaly in a run of a stored skill. `thing` is what was held or reached for, `stuck` the halted step."""

    anomaly: Anomaly
    thing: str | None
    stuck: Step
    run: SkillRun

    @property
    def unusual(self) -> Unusual | None:
        """The anomaly, if it is a reading that a branch can test."""
        known = self.thing in self.run.impressions.grasps
        return self.anomaly if isinstance(self.anomaly, Unusual) and known else None

    @property
    def term(self) -> Term | None:
        return self.run.term_for(self.thing) if self.thing else None

    @property
    def is_branchable(self) -> bool:
        """A decision is about one thing, so a step that is about several, or about any one of them, cannot have it."""
        several = len(self.run.step.progress.call.uses or ()) > 1
        return not several and not (self.unusual and getattr(self.term, "limit", "the") != "the")

    def pass_over(self, dealt_with: bool) -> None:
        """Lets the step go on in this run, without the thing if that has been `dealt_with`."""
        step = self.run.step
        if dealt_with:
            operations.skip(next((each for each in self.stuck.outwards() if each.outer is step), step))
        self.run.let_pass(self.thing or "")
        operations.retry(self.stuck)

    def accept(self, talk: DialogueState, readings: Sequence[Unusual]) -> None:
        """Makes the readings usual, and lets the step go on (CIP §4.3, refinement)."""
        run, thing = self.run, self.thing or ""
        feel, grasp = replace(feel_of(run.skill), tuned=True), run.impressions.grasps[thing]
        for each in readings:
            feel = feel.with_reading(branches.case_of(run.body, grasp, each.feature), each.value, *each.usual)
            feel = feel.admitting(each.feature, each.value)
        run.let_pass(thing)
        operations.retry(self.stuck)
        if talk.store([with_feel(run.skill, branches.with_baseline(run.body, feel, [grasp]))]):
            talk.say(words.USUAL_NOW.format(" and ".join(words.amount(each.feature, each.value) for each in readings)))


def as_taught(talk: DialogueState, alarm: Alarm, command: Command) -> Command:
    """A command about this run's things, in the words of the skill's body."""
    if alarm.thing and (term := alarm.term):
        held = Ref(alarm.thing)
        command = rewritten(command, lambda p: term if isinstance(p, Ref | Pronoun) and antecedent(p) == held else None)
    return generalised(talk, command, alarm.run.step.scope.parameters)


def grow(
    talk: DialogueState,
    alarm: Alarm,
    taught: Command,
    instead: bool,
    test: InRange | None = None,
    *,
    done: bool = False,
    evidence: tuple[Evidence, ...] = (),
) -> None:
    """Stores the skill with a branch at the step, and takes this run down it, unless the person has `done` that."""
    run, unusual = alarm.run, alarm.unusual
    step, term = run.step, alarm.term
    if unusual and term and instead and is_no_change(talk, alarm, taught):
        alarm.accept(talk, [unusual])
        if done:
            operations.skip(step)
        return
    grown: Callable[[And, Command], And]
    if unusual and term:
        decision = replace(test, terms=(term,)) if test else branches.range_for(unusual, term)

        def grown(body: And, at: Command) -> And:
            wider = None if test else branches.with_wider_branch(body, decision, taught, unusual.usual)
            return wider or branches.with_branch(body, at, decision, taught, instead)
    else:

        def grown(body: And, at: Command) -> And:
            return branches.with_recovery(body, at, taught, instead)

    # The run has its own copy of the body, which a fix may have changed, and the skill may have been edited since.
    stored = (part for part in parts(run.skill.body) if part == step.command)
    at = step.command if run.body is run.skill.body else next(stored, None)
    if isinstance(at, Command):
        new = replace(run.skill, body=grown(run.skill.body, at), evidence=(*run.skill.evidence, *evidence))
        new = with_feel(new, _feel_with_branch(alarm, new, at))
        if not is_sound(talk, new):
            return
        if new.body != run.skill.body and talk.store([new]):
            talk.say(words.BRANCH_KEPT.format(reports.read_back(talk.words, new)))
    if alarm.thing and unusual:
        run.let_pass(alarm.thing)
    operations.retry(alarm.stuck)
    if done:
        if instead:
            _mark_done(alarm)
        talk.agenda.changed(step.job)
    else:
        operations.replace_body(talk.agenda, step, grown(run.body, step.command))
        if not unusual:
            _go_to_the_alternative(step)


def _feel_with_branch(alarm: Alarm, new: Skill, at: Command) -> Feel:
    feel = replace(feel_of(new), tuned=True)
    if alarm.unusual and alarm.thing:
        return branches.with_baseline(new.body, feel, [alarm.run.impressions.grasps[alarm.thing]])
    kind, size = mishap(alarm.anomaly)
    return replace(feel, recoveries={**feel.recoveries, recovery_name(kind, at): size})


def _mark_done(alarm: Alarm) -> None:
    step, term = alarm.run.step, alarm.term
    operations.skip(step)
    if alarm.unusual and term and step.outer and isinstance(outer := step.outer.command, And):
        at = next(n for n, each in enumerate(outer.steps) if each is step.command)
        for number in range(at, branches.end_of_handling(outer.steps, at, term) if outer.ordered else at):
            operations.skip(step.outer.inner(number, outer.steps[number]))


def _go_to_the_alternative(step: Step) -> None:
    """The step has had its try, so this run starts with the second of the two."""
    alternatives = next((each for each in find(step.scope.body, Or) if each.steps[0] is step.command), None)
    if alternatives:
        operations.take_alternative(step, alternatives)


def is_no_change(talk: DialogueState, alarm: Alarm, taught: Command) -> bool:
    """Whether what was taught is what the step does anyway, in whatever words."""
    step = alarm.run.step
    new = branches.steps_of(taught)
    if len(new) > 1 or not isinstance(new[0], Task | Achieve) or not isinstance(step.command, Task | Achieve):
        return False
    a, b = (as_task(step.scope.filled(each)) for each in (new[0], step.command))
    pairs = zip(a.roles, b.roles, strict=False)
    same_places = len(a.roles) == len(b.roles) and all(same_thing(talk, x.object, y.object) for x, y in pairs)
    return a == b or (same_verb(talk, a, b) and same_places and [r.prep for r in a.roles] == [r.prep for r in b.roles])
