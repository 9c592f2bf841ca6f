"""The named operations by which a running task is changed from outside its tree. Whole jobs are the `Agenda`'s."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace

from showtell.agent.behaviour import labels
from showtell.agent.behaviour.agenda import Agenda
from showtell.agent.behaviour.events import Ordered
from showtell.agent.behaviour.following import FollowingOrder
from showtell.agent.behaviour.jobs import BranchProgress, Job, Progress, Step
from showtell.agent.behaviour.nodes.interaction import Talking
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.behaviour.standing_orders import StandingOrder
from showtell.agent.grounding.permissions import Grant
from showtell.agent.grounding.scope import Answered
from showtell.grammar.frames import And, Command, Description, If, Later, Limit, Or, Repeat, Task, Term
from showtell.grammar.walking import find, rewritten
from showtell.task_memory.ownership import require_trust
from showtell.task_memory.skills import Rule, Skill, key

# Answers to a step's question.


def answer_which(step: Step, term: Term, ids: tuple[str, ...], limit: Limit) -> None:
    """Narrows what a term stands for, for the rest of the step's run."""
    step.scope.chosen[term] = (ids, limit)


def answer_variant(step: Step, id: str, skill: Skill) -> None:
    """Chooses the variant of a skill for a thing, for the rest of the step's run."""
    step.scope.variants[id] = skill


def agree(step: Step, proposal: object) -> None:
    """Lets the rest of the step's run go by something that the robot has proposed."""
    step.scope.agreed.add(proposal)


def decline(step: Step, proposal: object) -> None:
    step.scope.declined.add(proposal)


def decide(step: Step, verdict: bool) -> None:
    """Gives an "if" the truth of a condition that the robot cannot perceive."""
    step.progress.branch.verdict = verdict


def take_answer(step: Step, reply: Answered) -> None:
    """Gives a task the reply to the question that it has put to someone."""
    step.scope.reply, step.progress.attachment(Talking).answered = reply, True
    step.scope.untold += (reply,)
    if reply.thing:
        step.scope.mentions.pop(reply.thing, None)


def leave_to_an_order(runtime: Runtime, step: Step, order: StandingOrder) -> None:
    """Ends a step whose command has been stored as a schedule."""
    step.progress.done, order.scope = True, step.scope
    runtime.events.append(Ordered(order))


def close_question(job: Job) -> None:
    """The node asks again at its next tick, if it still has to."""
    job.asked = None


# Ways past a step that is stuck.


def skip(step: Step) -> None:
    """Counts a step as done, whether the person has done it or wants it left out."""
    step.progress.done = True
    for number, inner in enumerate(step.command.steps if isinstance(step.command, And) else ()):
        skip(step.inner(number, inner))


def leave_out(step: Step) -> None:
    """Skips a step that nobody has done, which is owned up to when its job ends."""
    call = step.outer.progress.call if step.outer and step.outer.command is step.command else None
    use = next((each for each in call.uses or () if tuple(each.ids.values()) == step.path[-1]), None) if call else None
    step.job.record.skipped.append(labels.as_task(use) if use else step.scope.filled(step.command))
    if use and call and call.uses and len(call.uses) > 1:
        done, of = step.job.record.rounds or (len(call.uses), len(call.uses))
        step.job.record.rounds = (done - 1, of)
    step.progress.intervention.left_out = True
    skip(step)


def retry(step: Step) -> None:
    """Forgets a step's failures, and what a monitor raised."""
    step.progress.need = step.progress.plan.failed = None
    step.progress.plan.made.clear()
    step.progress.intervention.retried = True


def dismiss(step: Step) -> None:
    """Lets a step go on from where a monitor halted it."""
    step.progress.need = None


def settle(step: Step, *, done: bool) -> None:
    """Ends an interruption that has either done the step, or left it to go on."""
    step.progress.done = done
    dismiss(step)


def accept_start(step: Step) -> None:
    """Lets a shown step start, however unlike its demonstrations the scene is."""
    step.progress.intervention.start_accepted = True


def note_digression(step: Step) -> None:
    """Records that the answer to a step's call for help had nothing to do with it."""
    step.progress.intervention.digressed = True


@contextmanager
def attending(step: Step) -> Iterator[None]:
    """While the person shows or does a step, what they change in the scene does not set it going."""
    step.progress.intervention.attending = True
    try:
        yield
    finally:
        step.progress.intervention.attending = False


# Changes to what is to be done. Steps that stay the same keep their progress.


def replace_body(agenda: Agenda, step: Step, body: Command) -> None:
    """Changes the command or the skill's body that a step is in, for this run only."""
    step.scope.body = body
    agenda.changed(step.job)


def replace_step(agenda: Agenda, step: Step, command: Command) -> None:
    """Changes this very step, and not others that are equal to it."""
    replace_body(agenda, step, rewritten(step.scope.body, lambda part: command if part is step.command else None))


def thin_out(agenda: Agenda, step: Step, changed: Mapping[int, Command]) -> None:
    """Gives some steps of a step's run less to do. Those that are left with nothing are owned up to."""
    body = step.scope.body
    assert isinstance(body, And)
    step.job.record.skipped += [step.scope.filled(body.steps[n]) for n, new in changed.items() if new == And(())]
    replace_body(agenda, step, replace(body, steps=tuple(changed.get(n, old) for n, old in enumerate(body.steps))))


def revise_run(agenda: Agenda, step: Step, body: Command) -> None:
    """Changes the body of a step's run and takes that run up again, even if it had ended."""
    step.scope.body = body
    for each in step.outwards():
        each.progress.done = each.progress.done and each.scope is step.scope
    agenda.again(step.job)


def correct(agenda: Agenda, job: Job, command: Command) -> None:
    """Changes a job's command and takes the job up again, even if it had ended.

    After "put a peg in the jar" and "no, the tin", it is the same peg that is meant.
    """
    scope, before = job.scope, find(job.command, Task)
    tasks = [] if find(command, Repeat) else find(command, Task)
    things = [task.object for task in tasks]
    for thing in (task.object for task in tasks if task not in before):
        is_any = isinstance(thing, Description) and thing.limit not in ("the", "all") and things.count(thing) == 1
        if thing and is_any and thing in scope.mentions:
            scope.chosen[thing] = (scope.mentions[thing], "all")
    scope.body = command
    agenda.again(job)


def take_alternative(step: Step, alternatives: Or) -> None:
    """For a step that has become the first of some alternatives, and has had its try: goes on with the second."""
    if step.outer:
        step.outer.progress.parts[step.path[-1]] = Progress(alternatives, branch=BranchProgress(True, alternative=1))


def stop_keeping(step: Step, commands: Container[Command]) -> None:
    """No longer keeps true what these commands of the step's run have brought about."""
    step.kept[:] = [kept for kept in step.kept if kept.step.command not in commands]


def carry_over(trial: Job, step: Step, skill: Skill) -> None:
    """Lets a step go on from where a lesson's try ended, with the same things and the skill as it is now."""
    tried = trial.first_step().progress
    if not tried.call.uses or any({*use.ids, *use.values} != skill.parameters for use in tried.call.uses):
        return
    step.progress.call.uses = tuple(replace(use, method=skill) for use in tried.call.uses)
    step.progress.parts = tried.parts
    for part in tried.parts.values():
        part.done = False
        if scope := part.call.scope:
            scope.body, scope.skill = skill.body, skill


def note_taken_back(job: Job, ids: tuple[str, ...]) -> None:
    job.record.taken_back.update(ids)


def acknowledge(job: Job) -> None:
    """Records that the person was told that a job is taken, and so will be told when it is done."""
    job.acknowledged = True


# Standing orders, and the rules that end with the program.


def cancel_orders(runtime: Runtime, orders: Container[StandingOrder]) -> None:
    runtime.orders[:] = [order for order in runtime.orders if order not in orders]


def stop_following(runtime: Runtime) -> None:
    cancel_orders(runtime, [order for order in runtime.orders if isinstance(order, FollowingOrder)])


def wake_schedules(runtime: Runtime) -> None:
    for order in runtime.timetable.orders.values():
        order.dormant = False


def reword_order(order: StandingOrder, command: If | Later | Repeat) -> None:
    """Gives an order the same meaning in other words, as after a skill was renamed."""
    order.command = command


def set_watching(agenda: Agenda, watching: bool) -> None:
    """While the robot watches a demonstration, no standing order fires."""
    agenda.watching = watching


def impose_rules(runtime: Runtime, rules: Iterable[Rule]) -> None:
    imposed = tuple({key(rule): rule for rule in (*runtime.passing_rules, *rules)}.values())
    if any(rule not in imposed for rule in runtime.passing_rules):
        require_trust(runtime.memory.speaker, "lift or change a rule")
    runtime.passing_rules = imposed
    runtime.know()


def lift_rules(runtime: Runtime, rules: Container[Rule]) -> None:
    require_trust(runtime.memory.speaker, "lift a rule")
    runtime.passing_rules = tuple(rule for rule in runtime.passing_rules if rule not in rules)
    runtime.know()


def grant(runtime: Runtime, permission: Grant) -> None:
    require_trust(runtime.memory.speaker, "lift a rule, even for a while")
    runtime.grants = (*runtime.grants, permission)
    runtime.know()
