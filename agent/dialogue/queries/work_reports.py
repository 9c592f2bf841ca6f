"""Keeping the log of work, and answering from it: how many, how long, when last, and what went wrong."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from datetime import datetime, time, timedelta

from showtell.agent.behaviour.events import Acted, Ended, Event, Slipped
from showtell.agent.dialogue.reference.frame_matching import terms
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import failures
from showtell.agent.dialogue.wording import schedules as wording
from showtell.agent.dialogue.wording.phrases import listed, sentence
from showtell.agent.planning.ground_actions import declared
from showtell.grammar.dialogue_acts import Query
from showtell.grammar.frames import ANY_NOUN, Description, Occasion, Task, Term
from showtell.grammar.framing.occasions import NOON
from showtell.grammar.terms import antecedent
from showtell.grammar.times import duration, how_often
from showtell.lexicon.forms import plural
from showtell.lexicon.numbers import in_words
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.scene import Scene, Thing
from showtell.task_memory.work_log import Handled, WorkEntry

_MOST_HANDLED = 8


def log(talk: DialogueState, events: Sequence[Event]) -> None:
    runtime, say = talk.runtime, talk.words
    for event in events:
        match event:
            case Acted(_, move):
                entry = WorkEntry(
                    "action", runtime.calendar.now(), move.action.name, _handled(talk, move.action.things)
                )
            case Slipped(move, reason):
                entry = WorkEntry("trouble", runtime.calendar.now(), words=failures.slipped(say, move, reason))
            case Ended(job) if job.record.made and job.origin != "trial" and job.record.started is not None:
                if job.outcome == "done":
                    verb = job.command.verb if isinstance(job.command, Task) else ""
                    ids = dict.fromkeys(id for move in job.record.moves for id in move.action.things)
                    things = _handled(talk, ids)[:_MOST_HANDLED]
                    seconds = runtime.clock.now() - job.time_held - job.record.started
                    entry = WorkEntry("task", runtime.calendar.now(), verb, things, say.do(job.command), seconds)
                else:
                    words = wording.UNFINISHED.format(say.quoted(job.command))
                    entry = WorkEntry("trouble", runtime.calendar.now(), words=words)
            case _:
                continue
        talk.work.add(entry)


def _handled(talk: DialogueState, ids: Iterable[str]) -> tuple[Handled, ...]:
    return tuple(Handled.of(thing) for thing in map(talk.runtime.anchoring.last_seen, ids) if thing)


def report(talk: DialogueState, question: Query, deed: Task | None) -> str:
    now = talk.runtime.calendar.now()
    start = _start(question.since, now)
    entries = [each for each in talk.work.entries if start is None or each.time >= start]
    tasks = [each for each in entries if each.sort == "task"]
    match question.asking:
        case "troubles":
            told = [f"{wording.moment(each.time, now)}, {each.words}" for each in entries if each.sort == "trouble"]
            return " ".join(map(sentence, [*dict.fromkeys(told)][-wording.MOST_LISTED :])) or wording.NO_TROUBLES
        case "work":
            counts = Counter(each.words for each in tasks)
            told = [f'"{words}"' + (f" {_times(count)}" if count > 1 else "") for words, count in counts.items()]
            return wording.DID.format(listed(told, most=wording.MOST_LISTED)) if told else wording.NOTHING_LOGGED
        case "how long":
            timed = [each for each in tasks if deed is None or _is_task(talk, each, deed)]
            return (
                wording.TOOK.format(timed[-1].words, _rounded(timed[-1].seconds)) if timed else wording.NOTHING_LOGGED
            )
    done = _doings(talk, entries, deed) if deed else None
    if done is None or deed is None:
        return wording.NOTHING_LOGGED
    if question.asking == "when last":
        return wording.LAST.format(wording.moment(done[-1].time, now)) if done else wording.NOTHING_LOGGED
    if question.asking == "how often":
        return sentence(wording.COUNTED.format(_times(len(done))))
    count = len({each.things[0] for each in done}) if all(each.sort == "action" for each in done) else len(done)
    noun = deed.object.noun if isinstance(deed.object, Description) else ANY_NOUN
    return sentence(
        wording.COUNTED.format(f"{in_words(count) if count else 'no'} {noun if count == 1 else plural(noun)}")
    )


def _start(since: Occasion | float | None, now: datetime) -> datetime | None:
    """ "Since nine" is since the latest nine."""
    if not isinstance(since, Occasion):
        return None if since is None else now - timedelta(seconds=since)
    midnight = datetime.combine(now.date(), time())
    shifts = (-2 * NOON, -NOON, 0, NOON) if since.either_half else (-2 * NOON, 0)
    moments = (midnight + timedelta(minutes=minutes + shift) for minutes in since.minutes or (0,) for shift in shifts)
    return max(moment for moment in moments if moment <= now)


def _doings(talk: DialogueState, entries: Sequence[WorkEntry], deed: Task) -> list[WorkEntry] | None:
    """The actions that the words call, or else the tasks with that verb. `None` if the robot has no such verb."""
    methods = talk.runtime.methods
    calls = methods.calls(deed, talk.situation)
    if actions := [call for call in calls if isinstance(call.method, Primitive)]:
        alike = {(each.name, each.things): each for each in entries if each.sort == "action"}
        meant = {
            same
            for same, each in alike.items()
            if any(_is_call(talk, each, own, call.terms) for call in actions if (own := declared(call.method)))
        }
        return [each for each in entries if each.sort == "action" and (each.name, each.things) in meant]
    if not calls and not methods.has_verb(deed.verb):
        return None
    return [each for each in entries if each.sort == "task" and _is_task(talk, each, deed)]


def _is_call(talk: DialogueState, entry: WorkEntry, action: Primitive, given: Mapping[str, Term]) -> bool:
    pairs = zip(action.things, entry.things, strict=False)
    return entry.name == action.name and all(_fits(talk, thing, given[name]) for name, thing in pairs if name in given)


def _is_task(talk: DialogueState, entry: WorkEntry, deed: Task) -> bool:
    has_them = (any(_fits(talk, thing, term) for thing in entry.things) for term in terms(deed))
    return entry.name == deed.verb and (entry.words == talk.words.do(deed) or all(has_them))


def _fits(talk: DialogueState, handled: Handled, term: Term) -> bool:
    """By how it looked then, and not by where it is now."""
    term = antecedent(term)
    thing = Thing(handled.id, handled.kind, handled.names, handled.attributes, handled.place)
    said = replace(term, limit="all", relations=()) if isinstance(term, Description) else term
    return bool(talk.situation.of(Scene.of(thing)).fitting(said))


def _times(count: int) -> str:
    return how_often(count) if count else "never"


def _rounded(seconds: float) -> str:
    minutes, rest = divmod(round(seconds), 60)
    return f"{duration(minutes * 60)} and {duration(rest)}" if minutes and rest else duration(round(seconds))
