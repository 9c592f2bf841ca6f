"""Taking, changing and ending the commands for a time of day."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.limits import MOST_SCHEDULES
from showtell.agent.behaviour.timetable import ScheduledOrder
from showtell.agent.dialogue.turns.exchanges import Exchange, ask_for
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import schedules as wording
from showtell.agent.dialogue.wording.phrases import numbered
from showtell.agent.grounding.clarification_requests import ToSchedule
from showtell.grammar import times
from showtell.grammar.dialogue_acts import Answer, Frame
from showtell.grammar.frames import Command, Description, Later, Occasion, Quantity, Task, Term, Words
from showtell.grammar.framing.occasions import NOON, in_part
from showtell.grammar.walking import find
from showtell.lexicon.errors import ShowtellError
from showtell.lexicon.forms import plain, singular
from showtell.lexicon.tables import listed
from showtell.lexicon.word_lists import word_map
from showtell.task_memory.recurrence import is_open, next_moment, settled
from showtell.task_memory.skills import Schedule


def schedule(talk: DialogueState, need: ToSchedule, step: Step) -> Exchange[None]:
    assert need.command.at and isinstance(step.command, Later)
    words = talk.heard
    at = yield from _complete(need.command.at)
    if need.is_awaited and at != need.command.at:
        operations.replace_step(talk.agenda, step, replace(step.command, at=at))
    elif order := _kept(talk, replace(need.command, at=at), (), words):
        operations.leave_to_an_order(talk.runtime, step, order)
    else:
        talk.agenda.drop(step.job)


def reschedule(talk: DialogueState, order: ScheduledOrder, to: Occasion) -> Exchange[None]:
    """What the person does not say stays as it was: the days, the hour, or the half of the day."""
    old, words = order.schedule.command.at, talk.heard
    assert old
    if to.weekdays or to.days_ahead is not None or to.recurs:
        new = to if to.minutes else replace(to, minutes=old.minutes, part="")
    else:
        today = talk.runtime.calendar.now().date()
        day = order.moment.date() if order.moment and old.days_ahead is not None else None
        ahead = (day - today).days if day and day >= today else None  # It may have been held past its day.
        new = replace(old, minutes=to.minutes, either_half=to.either_half, part=to.part, days_ahead=ahead)
    if new.either_half and len(new.minutes) == len(old.minutes) == 1:
        nearest = min((new.minutes[0], new.minutes[0] + NOON), key=lambda each: abs(each - old.minutes[0]))
        new = replace(new, minutes=(nearest,), either_half=False)
    command = replace(order.schedule.command, at=(yield from _complete(new)))
    if moved := _kept(talk, command, [order.schedule], words):
        talk.say(wording.MOVED.format(wording.entry(talk.words, moved)))


def _complete(at: Occasion) -> Exchange[Occasion]:
    while is_open(at):
        if at.minutes:
            hour = times.clock_time(at.minutes[0], either_half=True)
            said = yield from ask_for("which", wording.WHICH_HALF.format(hour), _said, wording.HALVES)
        else:
            said = yield from ask_for("what", wording.WHAT_TIME.format(times.occasion(at)), _said)
        if said.minutes:
            at = replace(at, minutes=said.minutes, either_half=said.either_half)
        if part := said.part or at.part:
            at = in_part(at, part)
    return at


def _said(frame: Frame) -> Occasion | None:
    match frame:
        case Answer(at=at) if at:
            return at
        case Answer(Description(noun, words, "the")) if parts := {noun, *words} & listed("parts of a day"):
            return Occasion(part=word_map("halves of a day").get(part := parts.pop(), part))
        case Answer(Quantity(hour, "") | Description("one", (), int(hour))) if hour in range(24):
            return Occasion((int(hour) * 60 % (NOON * 2 if hour > 12 else NOON),), either_half=0 < hour <= 12)
    return None


def _kept(talk: DialogueState, command: Later, replaced: Sequence[Schedule], words: str) -> ScheduledOrder | None:
    """If it cannot be kept, the robot has said why."""
    assert command.at
    now = talk.runtime.calendar.now()
    at = settled(command.at, now)
    if next_moment(at, now, now) is None:
        talk.say(wording.PASSED.format(times.occasion(at)))
        return None
    if len(talk.memory.all(Schedule)) - len(replaced) >= MOST_SCHEDULES:
        talk.say(wording.TOO_MANY.format(MOST_SCHEDULES))
        return None
    new = Schedule(talk.lasting(replace(command, at=at)), "" if at.recurs and at.minutes else now.isoformat())
    if not talk.store([new], [old for old in replaced if old != new], words):
        return None
    return talk.runtime.timetable.start(new)


def announce_held(talk: DialogueState) -> None:
    """For the first reply after a start."""
    if orders := [order for order in talk.runtime.timetable.orders.values() if order.dormant and not order.spent]:
        told = [wording.entry(talk.words, order) for order in orders[: wording.MOST_LISTED]]
        more = wording.AND_MORE.format(len(orders) - len(told)) if len(orders) > len(told) else ""
        talk.say(wording.HELD.format(numbered(told) + more))


def forget_spent(talk: DialogueState) -> None:
    """A single time leaves the memory once it has come. If that cannot be stored, the next start holds it again."""
    if spent := talk.runtime.timetable.take_spent():
        with suppress(ShowtellError):
            talk.memory.change(wording.SPENT, forget=spent)


def later_by(order: ScheduledOrder, seconds: float) -> Occasion:
    assert order.schedule.command.at
    return Occasion(tuple((each + round(seconds / 60)) % (2 * NOON) for each in order.schedule.command.at.minutes))


def is_at(command: Command, said: Occasion) -> bool:
    """For "the seven o'clock one"."""
    period = NOON if said.either_half else 2 * NOON
    own = command.at.minutes if isinstance(command, Later) and command.at else ()
    return any(each % period in said.minutes for each in own)


def says(command: Command, what: Command | Term) -> bool:
    """Whether a message of the command has the nouns and verbs of "the one about the doctor"."""
    wanted = {each.noun for each in find(what, Description)} or {each.verb for each in find(what, Task)}
    said = {singular(word) for message in find(command, Words) for word in plain(message.text).split()}
    return bool(wanted) and {word for phrase in wanted for word in phrase.split()} <= said
