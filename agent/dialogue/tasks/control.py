"""The queue: taking a command, stopping, pausing, going on, and cancelling."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.compiler import is_standing
from showtell.agent.behaviour.events import NotHalted
from showtell.agent.behaviour.following import FollowingOrder
from showtell.agent.behaviour.jobs import Job
from showtell.agent.behaviour.limits import MOST_QUEUED
from showtell.agent.behaviour.standing_orders import StandingOrder
from showtell.agent.behaviour.timetable import ScheduledOrder
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.continuation import GO_ON
from showtell.agent.dialogue.reference.frame_matching import leaves, mentions, names_step
from showtell.agent.dialogue.reference.participants import with_report
from showtell.agent.dialogue.tasks import leftovers, prohibitions, schedules
from showtell.agent.dialogue.tasks.tuning import is_tuning
from showtell.agent.dialogue.turns.exchanges import Exchange, one_of
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording.phrases import listed
from showtell.agent.dialogue.wording.proposals import OWN_WAY
from showtell.agent.grounding.idioms import as_errand
from showtell.agent.grounding.implied_puts import as_prepared_put, beyond_one_hand
from showtell.agent.grounding.method_index import is_waiting
from showtell.agent.grounding.prior_states import as_things_stand
from showtell.agent.grounding.purposes import with_purposes
from showtell.agent.grounding.routes import by_landmarks
from showtell.grammar.dialogue_acts import Cancel, Postpone
from showtell.grammar.frames import Command, If, Later, Not, Pronoun, Repeat, Task
from showtell.grammar.times import duration
from showtell.grammar.walking import find


def command(talk: DialogueState, said: Command, when: Literal["now", "afterwards"] | None = None) -> None:
    """A command waits its turn, unless it is for `now`. It drops what was stopped, but not what was only paused."""
    agenda = talk.agenda
    resolver = AnaphoraResolver(talk)
    rules, rest = prohibitions.split(as_errand(with_report(resolver.resolved(said)), talk.situation))
    if any(task.verb == GO_ON and not talk.grounder().calls(task) for task in find(rest, Task)):
        talk.say(lines.NOTHING_TO_GO_ON_WITH)
        return
    resolver.adopt()
    rest = rest and as_prepared_put(with_purposes(rest, talk.grounder()), talk.grounder())
    if rest and not talk.agenda.jobs:
        rest = as_things_stand(rest, talk.grounder())
    if rest and not talk.agenda.jobs and (put := beyond_one_hand(rest, talk.grounder())):
        rest = put
        talk.say(lines.ONE_AT_A_TIME)
    if rest and (route := by_landmarks(rest, talk.grounder())):
        rest = route
        talk.say(OWN_WAY)
    earlier = talk.runtime.passing_rules
    advice = [rule for rule, lasting in rules if rest and not lasting and prohibitions.is_advice(talk, rule)]
    if advice:
        talk.say(lines.LEAVING_ASIDE.format(listed([talk.words.quoted(Not(rule.forbidden)) for rule in advice])))
    kept = [prohibitions.forbid(talk, rule, lasting) for rule, lasting in rules if rule not in advice]
    if rest and not all(kept):  # The words that were not understood may be what rules the rest out.
        talk.say(lines.RULE_HOLDS_UP_THE_REST.format(talk.words.quoted(rest)))
        rest = None
    if passing := tuple(rule for rule in talk.runtime.passing_rules if rule not in earlier):
        talk.latest.change = passing
    if rest is None or not _has_room(talk):
        return
    if when is None and (stopped := [job for job in agenda.jobs if job.held == "stopped"]):
        agenda.drop(*stopped)
        talk.say(lines.DROPPED_FOR_THIS.format(listed([talk.words.quoted(job.command) for job in stopped])))
    if not is_standing(rest):
        agenda.drop(*(each.job for each in talk.runtime.orders if isinstance(each, FollowingOrder) and each.job))
        operations.stop_following(talk.runtime)
    busy = agenda.active is not None
    job = talk.latest.job = talk.latest.change = talk.run(rest, first=when == "now")
    if not is_tuning(talk, rest):
        talk.latest.untuned = job
    if is_standing(rest) and when is None:
        agenda.try_at_once(job)
    if when == "afterwards" and not busy and len(agenda.jobs) > 1:
        agenda.hold("paused", [job])
    if busy and not is_standing(rest):
        waits = talk.runtime.executor.attempt is None and any(
            find(each.command, Repeat) for each in agenda.jobs[:1] if each is not job
        )
        talk.say(lines.RIGHT_AWAY if when == "now" else lines.QUEUED_BEHIND_A_WAIT if waits else lines.QUEUED)
        operations.acknowledge(job)
    if any(other.held for other in agenda.jobs):
        talk.say(lines.STILL_PAUSED)
    elif any(order.held for order in talk.runtime.orders):
        talk.say(lines.ORDERS_HELD)


def otherwise(talk: DialogueState, branch: Command) -> None:
    """ "Otherwise ..." on a line of its own completes the "if" before it, which may have been tested already."""
    job = talk.latest.job
    if job is None or not isinstance(job.command, If) or job.command.word != "if" or job.command.otherwise:
        talk.say(lines.NO_IF)
        return
    operations.correct(talk.agenda, job, replace(job.command, otherwise=AnaphoraResolver(talk).resolved(branch)))


def again(talk: DialogueState) -> None:
    if talk.latest.job is None:
        talk.say(lines.NOTHING_TO_REPEAT)
    elif _has_room(talk):
        talk.latest.job = talk.latest.change = talk.run(talk.latest.job.command)


def _has_room(talk: DialogueState) -> bool:
    """Whether one more command can be taken. If not, the robot says so."""
    full = len(talk.agenda.jobs) + talk.runtime.passing_orders >= MOST_QUEUED
    if full:
        talk.say(lines.TOO_MUCH_TO_DO.format(MOST_QUEUED))
    return not full


def stop(talk: DialogueState, words: str = lines.STOPPED) -> None:
    _hold(talk, "stopped", words)


def pause(talk: DialogueState, words: str = lines.PAUSED) -> None:
    _hold(talk, "paused", words)


def _hold(talk: DialogueState, why: Literal["stopped", "paused"], words: str) -> None:
    """If the robot could not be halted, the agenda says that, and nothing is said here."""
    executor = talk.runtime.executor
    if executor.runaway:
        executor.halt()
    if talk.agenda.active and not talk.agenda.asked:
        talk.latest.trouble = ""  # What went wrong before is not why it has stopped.
    talk.agenda.hold(why)
    talk.floor.set_stopped(True)
    if not (executor.runaway or executor.failed_halt or NotHalted in map(type, talk.runtime.events)):
        if executor.awaits_stop(talk.runtime.clock.now()):
            talk.say(lines.STOPPING)
        elif not executor.failed_halt:
            talk.say(words if talk.agenda.jobs or talk.runtime.orders else lines.NOT_MOVING)
    leftovers.tell(talk, [*talk.agenda.jobs, *talk.runtime.orders])


def go_on(talk: DialogueState) -> None:
    held = any(job.held for job in talk.agenda.jobs) or any(order.held for order in talk.runtime.orders)
    for step in (job.current for job in talk.agenda.jobs if job.held and job.current):
        if step.progress.plan.failed:
            operations.retry(step)
    operations.wake_schedules(talk.runtime)
    talk.agenda.resume()
    talk.floor.set_stopped(False)
    talk.say(lines.GOING_ON if held else lines.OKAY if talk.agenda.jobs else lines.NOTHING_TO_CONTINUE)


def latest_command(talk: DialogueState) -> list[Job | StandingOrder]:
    """What is left to do of the person's latest command: its job, and the standing orders that it gave."""
    last = talk.latest.job
    orders = [order for order in talk.runtime.orders if last and order.scope is last.scope]
    return [*(job for job in talk.agenda.jobs if job is last), *orders]


def never_mind(talk: DialogueState) -> None:
    """Takes back the latest command, if it is not over, and otherwise what the robot is doing."""
    _cancel(talk, latest_command(talk) or ([talk.agenda.foremost] if talk.agenda.foremost else []))


def skip(talk: DialogueState) -> None:
    job = talk.agenda.foremost
    if job is None or job.current is None:
        talk.say(lines.NOTHING_TO_CANCEL)
        return
    operations.leave_out(job.current.whole)
    talk.agenda.again(job)
    talk.say(lines.SKIPPING)


def cancel(talk: DialogueState, move: Cancel) -> Exchange[None]:
    """Cancels queued tasks and standing orders, one by one or all."""
    fitting = to_cancel(talk, move)
    # A standing order and the job that it has just given are one thing to the person.
    named = [each for each in fitting if not (isinstance(each, Job) and each.origin == "order")] or fitting
    if len(named) > 1 and move.what != "all" and not move.each:
        fitting = [(yield from one_of(lines.CANCEL_WHICH, named, lambda each: talk.words.do(each.command)))]
    if (talk.agenda.jobs or talk.runtime.orders) and not fitting:
        talk.say(lines.NONE_LIKE_THAT)
    else:
        _cancel(talk, fitting)


def postpone(talk: DialogueState, move: Postpone) -> Exchange[None]:
    fitting = (each for each in to_cancel(talk, move.timer) if isinstance(each, StandingOrder))
    if not (timers := [order for order in fitting if _can_move(order, move)]):
        talk.say(lines.NO_SUCH_TIMER)
        return
    if move.timer.what != "all":
        timers = [(yield from one_of(lines.WHICH_TIMER, timers, lambda each: talk.words.do(each.command)))]
    # One may have run out while the robot was asking.
    timers = [timer for timer in timers if timer in talk.runtime.orders]
    if len(timers) == 1 and isinstance(timers[0], ScheduledOrder):
        yield from schedules.reschedule(talk, timers[0], move.to or schedules.later_by(timers[0], move.seconds))
        return
    timers = [timer for timer in timers if not isinstance(timer, ScheduledOrder)]
    for timer in timers:
        timer.postpone(move.seconds - ((timer.due or 0) - talk.runtime.clock.now() if move.afresh else 0))
    line = lines.RESET if move.afresh else lines.POSTPONED if move.seconds >= 0 else lines.BROUGHT_FORWARD
    talk.say(line.format(duration(abs(move.seconds))) if timers else lines.NO_SUCH_TIMER)


def _can_move(order: StandingOrder, move: Postpone) -> bool:
    if isinstance(order, ScheduledOrder):
        return not move.afresh
    return order.timed and order.due is not None and move.to is None


def to_cancel(talk: DialogueState, move: Cancel) -> list[Job | StandingOrder]:
    """The tasks and standing orders that the words fit."""
    jobs: list[Job | StandingOrder] = [*talk.agenda.jobs] if move.among != "orders" else []
    orders: list[Job | StandingOrder] = [*talk.runtime.orders] if move.among != "tasks" else []
    everything = [*jobs, *orders] or [*talk.agenda.jobs, *talk.runtime.orders]
    if move.among == "schedules":
        everything = [order for order in talk.runtime.orders if order.timed]
        if isinstance(move.what, Pronoun):
            return [each for each in latest_command(talk) if each in everything] or everything
    match AnaphoraResolver(talk).resolved(move.what) if isinstance(move.what, Command) else move.what:
        case Later(at=at) if at:
            return [each for each in everything if schedules.is_at(each.command, at)]
        case "all" | None | Pronoun():
            return everything
        case int(number):
            listing = [
                each for each in everything if isinstance(each, StandingOrder if talk.focus.listed == "orders" else Job)
            ] or everything
            return listing[number - 1 : number] if number > 0 else listing[-1:]
        case Later(body, seconds) if is_waiting(body):  # "The ten-minute timer."
            return [each for each in everything if isinstance(each.command, Later) and each.command.seconds == seconds]
        case what if isinstance(what, Command):
            return [
                each
                for each in everything
                if any(names_step(talk, a, b) for a in leaves(what) for b in leaves(each.command))
                or schedules.says(each.command, what)
            ]
        case what:
            return [
                each for each in everything if mentions(talk, each.command, what) or schedules.says(each.command, what)
            ]


def _cancel(talk: DialogueState, cancelled: Sequence[Job | StandingOrder]) -> None:
    stored = [each.schedule for each in cancelled if isinstance(each, ScheduledOrder)]
    if stored and not talk.store(forget=stored):
        return
    talk.agenda.drop(*(each for each in cancelled if isinstance(each, Job)))
    operations.cancel_orders(talk.runtime, [each for each in cancelled if isinstance(each, StandingOrder)])
    names = listed([talk.words.quoted(each.command) for each in cancelled])
    talk.say(lines.CANCELLED.format(names) if cancelled else lines.NOTHING_TO_CANCEL)
    leftovers.tell(talk, [each for each in cancelled if isinstance(each, StandingOrder)])
