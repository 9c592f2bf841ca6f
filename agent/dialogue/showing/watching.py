"""The exchange in which the robot watches, from "watch me" to "done"."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

from showtell.agent.behaviour import operations
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver, taken_up
from showtell.agent.dialogue.reference.parameters import subjects
from showtell.agent.dialogue.runs.leaving_out import left_out
from showtell.agent.dialogue.teaching import editing
from showtell.agent.dialogue.teaching.lesson_talk import is_put_right
from showtell.agent.dialogue.teaching.lessons import is_the_task, learn_unknown, offer_to_end, without_reasons
from showtell.agent.dialogue.teaching.read_backs import said_back
from showtell.agent.dialogue.teaching.soundness import is_sound
from showtell.agent.dialogue.turns.exchanges import Ask, Exchange, PassedBy, passable
from showtell.agent.dialogue.turns.stage import Stage
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import showing as words
from showtell.agent.robots.protocol import RobotError
from showtell.demos.recording import GRIPS, Mark, Recording, Said
from showtell.grammar.dialogue_acts import (
    Correction,
    Disregard,
    Edit,
    Frame,
    Query,
    ReplaceStep,
    Signal,
    Teach,
    Timed,
    Tolerance,
)
from showtell.grammar.frames import And, Command, Not, Pronoun, Ref, Task, Term
from showtell.grammar.walking import replaced
from showtell.lexicon.tables import headed
from showtell.task_memory.scene import ROBOT
from showtell.task_memory.skills import Skill

_OPTIONS = ("done", "scratch that", "start over", "cancel")
_ENDING = (Signal.DONE, Signal.ACCEPT, Signal.KEEP)
_SIGNALS = (
    *_ENDING,
    Signal.SKIP,
    *(Signal.SCRATCH, Signal.UNDO, Signal.START_OVER, Signal.TRY, Signal.TRY_AGAIN, Signal.DO_AGAIN, Signal.CONTINUE),
)
_GRIPS = {verb: grip for grip in GRIPS for verb in headed("grips")[grip]}
"""The verbs that, with nothing more than "it", work a led arm's gripper."""


@dataclass(slots=True)
class Watched:
    """The parts of a `Stage`, and what the person said meanwhile of order and tolerance."""

    parts: list[list[Recording]] = field(default_factory=list)
    changes: list[Tolerance | Disregard] = field(default_factory=list)
    order: Task | None = None
    """The call of the task by which the person ended the lesson."""


def watch(talk: DialogueState, opening: str | Exchange[str | None], steps: Sequence[Command] = ()) -> Exchange[Watched]:
    """Nothing moves meanwhile: tasks and standing orders wait. `steps` were spoken before the watching began.

    An `opening` exchange is held while the robot watches already. It gives the first prompt, or `None` if all is shown.
    """
    agenda, outer, watched = talk.agenda, talk.stage, Watched()
    waiting = [job for job in agenda.jobs if not job.held]
    agenda.hold("paused", waiting)
    operations.set_watching(agenda, True)
    try:
        stage, _ = _fresh_stage(talk, "")
        for step in steps:
            stage.hear("", step)
        prompt = opening if isinstance(opening, str) else (yield from opening)
        prompt = prompt and (f"{prompt} {words.LEAD_ME}" if stage.is_led else prompt)
        accepts = partial(_is_for_watching, talk)
        pending: Frame | None = None
        while prompt and not watched.order:
            frame, pending = pending or (yield Ask("show", prompt, accepts, _OPTIONS, lasting=True)), None
            if frame in _ENDING:
                break
            stage.see(exact=True)
            if frame is Signal.START_OVER:
                _finished(talk, stage)
                stage, prompt = _fresh_stage(talk, words.STARTING_OVER)
                continue
            try:
                prompt = yield from _take(talk, stage, frame, watched)
            except PassedBy as passed:
                pending = passed.frame
        stage.see(exact=True)
        watched.parts = _finished(talk, stage)
        return watched
    finally:
        if talk.stage and talk.stage is not outer:
            with suppress(RobotError):
                talk.stage.finish()
        talk.stage = outer
        operations.set_watching(agenda, outer is not None)
        agenda.resume([job for job in waiting if job.held == "paused"])


def notice(talk: DialogueState, exact: bool | None = None) -> None:
    """To be called on each tick, and with `exact` after a console line that changed the scene."""
    if talk.stage is None:
        return
    if exact is not None:
        talk.agenda.look()
    for mark in talk.stage.glance() if exact is None else talk.stage.see(exact):
        if not isinstance(mark, Said) and mark.thing:
            talk.speak_of(Ref(mark.thing))
        talk.say(words.SAW.format(words.deed(talk.words, mark)))
    for id in talk.stage.take_unliftable():
        talk.say(words.CANNOT_LIFT.format(talk.words.thing(id)))


def _fresh_stage(talk: DialogueState, prompt: str) -> tuple[Stage, str]:
    talk.stage = stage = Stage(talk.runtime)
    try:
        stage.loosen_arm()
    except RobotError as error:
        talk.say(words.CANNOT_BE_LED.format(error))
    return stage, f"{prompt} {words.LEAD_ME}" if stage.is_led else prompt


def _finished(talk: DialogueState, stage: Stage) -> list[list[Recording]]:
    try:
        return stage.finish()
    except RobotError as error:
        talk.say(words.CANNOT_BE_LED.format(error))
        return stage.finish()


def _disowned(talk: DialogueState, frame: Frame) -> set[str]:
    """The things that were moved, and that a line says to leave out."""
    name = left_out(frame)
    term = name.object if isinstance(name, Task) and not name.roles and not isinstance(frame, Not) else name
    term = AnaphoraResolver(talk).resolved(term) if isinstance(term, Term) else None
    moved = {mark.thing for mark in talk.stage.marks if not isinstance(mark, Said)} if talk.stage else set()
    return {thing.id for thing in talk.situation.fitting(term) if thing.id in moved} if term else set()


def _is_for_watching(talk: DialogueState, frame: Frame) -> bool:
    if _disowned(talk, frame):
        return True
    match frame:
        case Not(lasting=True):
            return False
        case Edit(None, Tolerance() | Disregard()) | Teach() | Timed() | Correction():
            return True
    return frame in _SIGNALS or frame == Query("so far") or isinstance(frame, Command)


def _take(talk: DialogueState, stage: Stage, frame: Frame, watched: Watched) -> Exchange[str]:
    """Gives the next prompt."""
    match frame:
        case _ if things := _disowned(talk, frame):
            return words.SCRATCHED.format("; ".join(words.deed(talk.words, mark) for mark in stage.disown(things)))
        case Signal.SCRATCH | Signal.UNDO | Signal.SKIP:
            gone = stage.scratch()
            return words.SCRATCHED.format(_named(talk, gone)) if gone else words.NOTHING_YET
        case Query():
            deeds = [words.deed(talk.words, mark) for mark in stage.marks]
            return words.SO_FAR.format("; ".join(deeds)) if deeds else words.NOTHING_YET
        case Edit(_, Tolerance() | Disregard() as change):
            watched.changes.append(change)
        case Task() if stage.marks and talk.drafts and is_the_task(talk, frame):
            is_over = yield from passable(offer_to_end(talk, frame), partial(_is_for_watching, talk))
            watched.order = frame if is_over else None
            return words.STILL_WATCHING
        case Task(verb, None | Pronoun(), ()) if stage.is_led and verb in _GRIPS:
            stage.grip(_GRIPS[verb])
        case Task(verb, None, ()) if not talk.grounder().methods.has_verb(verb):
            return words.STILL_WATCHING  # A lone word that is no task is more likely an aside than one to be taught.
        case Correction(command, rejected) if isinstance(command, Command) and _only_stresses(talk, command, rejected):
            return (yield from _take(talk, stage, command, watched))
        case Correction(wanted, rejected) if wanted and stage.marks and isinstance(told := stage.marks[-1], Said):
            return (yield from _put_right(talk, stage, told, ReplaceStep(wanted, rejected or -1)))
        case Timed(command):
            return (yield from _take(talk, stage, command, watched))
        case _ if isinstance(frame, Command):
            named = [term for draft in talk.drafts[-1:] for term in subjects(draft.task).values()]
            text, resolver = talk.heard, AnaphoraResolver(talk, named)
            resolver.topics += named
            step = replaced(without_reasons(talk, resolver.resolved(frame)), Ref(ROBOT), Pronoun("you"))
            # A step that would make the skill call itself is refused now, so that the rest is not lost with it.
            sound = all(is_sound(talk, replace(draft, body=And((step,)))) for draft in talk.drafts[-1:])
            if not sound or not (yield from learn_unknown(talk, step)):
                return words.STILL_WATCHING
            resolver.adopt()
            stage.hear(text, step)
            return words.TOLD.format(said_back(talk, step))
        case _:
            return words.STILL_WATCHING
    return words.NOTED


def _only_stresses(talk: DialogueState, command: Command, rejected: Term | None) -> bool:
    """Whether "put the fork in the bag, not the box" is a new step, since the last was about something else."""
    told = [mark.step for mark in (talk.stage.marks[-1:] if talk.stage else ()) if isinstance(mark, Said) and mark.step]
    new = AnaphoraResolver(talk).resolved(command)
    return rejected is not None and not any(is_put_right(talk, step, new, rejected) for step in told)


def _put_right(talk: DialogueState, stage: Stage, told: Said, change: ReplaceStep) -> Exchange[str]:
    """Changes the step that was told last."""
    assert told.step
    text, changing = talk.heard, editing.changed(talk, Skill(Task(""), And((told.step,))), change, {})
    changed = yield from passable(changing, partial(_is_for_watching, talk))
    if changed is None or not (yield from learn_unknown(talk, changed.body)):
        return words.STILL_WATCHING
    stage.scratch()
    step = taken_up(talk, changed.body if changed.body.steps[1:] else changed.body.steps[0])
    stage.hear(text, step)
    return words.TOLD.format(said_back(talk, step))


def _named(talk: DialogueState, shown: Mark | Recording) -> str:
    return Path(shown.source).name if isinstance(shown, Recording) else words.deed(talk.words, shown)
