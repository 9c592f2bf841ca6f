"""How much sense one reading makes in the scene, and for the open question."""

from __future__ import annotations

from collections.abc import Callable
from enum import IntEnum
from typing import TypeAlias, TypeGuard

from showtell.agent.behaviour.compiler import is_standing
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.continuation import GO_ON
from showtell.agent.dialogue.reference.frame_matching import leaves, names_step
from showtell.agent.dialogue.tasks.control import to_cancel
from showtell.agent.dialogue.tasks.permissions import rules_about
from showtell.agent.dialogue.tasks.prohibitions import can_be_ruled_out
from showtell.agent.dialogue.teaching.skills import variants
from showtell.agent.dialogue.teaching.statements import is_taught_word
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.grounding.attention import SET_ASIDE
from showtell.agent.grounding.clarification_requests import (
    HowTo,
    Missing,
    Stuck,
    Unsensed,
    WhatIsMeant,
    WhereBelongs,
    WhichThing,
    WhichVariant,
)
from showtell.agent.grounding.method_index import is_waiting
from showtell.agent.grounding.prior_states import as_things_stand
from showtell.agent.grounding.purposes import with_purposes
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.grounding.routes import by_landmarks
from showtell.agent.grounding.unused_words import idle_exceptions
from showtell.agent.planning.failures import NoRoom, NothingFits
from showtell.agent.planning.ground_actions import GroundMethod
from showtell.grammar.dialogue_acts import (
    AddStep,
    Answer,
    Cancel,
    Correction,
    Edit,
    Forget,
    Frame,
    Means,
    Otherwise,
    Permit,
    Postpone,
    Query,
    RemoveStep,
    Rename,
    Resume,
    Several,
    Signal,
    Teach,
    Timed,
)
from showtell.grammar.frames import (
    ANSWER,
    Achieve,
    Command,
    Description,
    Holds,
    If,
    Not,
    Pronoun,
    Repeat,
    Role,
    Task,
    Term,
)
from showtell.grammar.walking import find, parts, rewritten
from showtell.task_memory.ranking import compares
from showtell.task_memory.situation import GENERAL_NOUNS, Situation
from showtell.task_memory.truth import perceivable

Answers: TypeAlias = Callable[[Frame], bool] | None
"""Whether a frame answers the open question, if there is one."""


class Fit(IntEnum):
    """How much sense a reading makes, from most to least."""

    FITS = 0
    """It can be acted on, perhaps after asking which thing is meant."""
    INCOMPLETE = 1
    """It lacks an object or a place."""
    NOT_HERE = 2
    """It names a thing that is not there, or asks of a thing what it cannot do."""
    UNKNOWN_TASK = 3
    OUT_OF_PLACE = 4
    """It answers no open question, or edits no skill."""
    NONE = 5


_SENSES = {
    Unsensed: Fit.FITS,
    WhereBelongs: Fit.FITS,
    WhichThing: Fit.FITS,
    WhichVariant: Fit.FITS,
    Missing: Fit.INCOMPLETE,
    WhatIsMeant: Fit.INCOMPLETE,
    HowTo: Fit.UNKNOWN_TASK,
}


class Sense:
    """The `fit` of a frame, with the number of its steps that have `faults`, and the `uses` that it comes to."""

    def __init__(self, talk: DialogueState, frame: Frame, answers: Answers) -> None:
        self._talk, self._answers = talk, answers
        self.uses: list[GroundMethod] = []
        self.is_settled = isinstance(frame, Command)
        self.fit, self.faults = self._of(frame)

    def does_otherwise_than(self, other: Sense) -> bool:
        """Whether both can be acted on with no question, by the same methods, and on other things."""
        methods, things = zip(
            *(([use.method for use in each.uses], [use.ids for use in each.uses]) for each in (self, other)),
            strict=True,
        )
        return self.is_settled and other.is_settled and methods[0] == methods[1] and things[0] != things[1]

    def _of(self, frame: Frame) -> tuple[Fit, int]:
        talk = self._talk
        wanted = self._answers is not None and self._answers(frame)
        match frame:
            case Several((first, Correction(Answer(term)))) if isinstance(first, Command):
                (fit, faults), (its_fit, its_faults) = self._of_command(first), self._of_term(term)
                return max(fit, its_fit), faults + its_faults
            case Several(frames) if Signal.TRY in frames and not (self._answers and self._answers(Signal.TRY)):
                return Fit.OUT_OF_PLACE, 0  # Outside a lesson, "... and run it" is a step, which must not be lost.
            case Several(frames):
                judged = [self._of(each) for each in frames]
                senses = [
                    sense for (sense, _), each in zip(judged, frames, strict=True) if not isinstance(each, Signal)
                ]
                return max(senses or [sense for sense, _ in judged][:1]), sum(faults for _, faults in judged)
            case Correction() if not wanted and (talk.latest.job is None or talk.latest.change == "taught"):
                return Fit.OUT_OF_PLACE, 0
            case Answer(at=at) if at and wanted:
                return Fit.FITS, 0
            case Answer(term) | Correction(Answer(term)) if wanted or isinstance(frame, Correction):
                return self._of_term(term)
            case Signal.TRY if talk.latest.change == "taught":
                return Fit.FITS, 0
            case Answer() | Signal.YES | Signal.TRY | Signal.START_OVER | Signal.SCRATCH if not wanted:
                return Fit.OUT_OF_PLACE, 0
            case Means(None) if not wanted:
                return Fit.OUT_OF_PLACE, 0
            case Task() if frame.verb == GO_ON and not talk.grounder().calls(AnaphoraResolver(talk).resolved(frame)):
                return Fit.OUT_OF_PLACE, 0
            case Otherwise() if not wanted and talk.latest.job is None:
                return Fit.OUT_OF_PLACE, 0
            case Edit(None, AddStep(command)) if wanted:
                return self._of_command(command)
            case Edit(None, RemoveStep(Description())) if talk.agenda.jobs:
                return Fit.FITS, 0
            case Resume() if not talk.agenda.jobs:
                return Fit.OUT_OF_PLACE, 0
            case Cancel(among="steps"):
                return Fit.FITS, 0
            case Edit(None) if not wanted and not talk.focus.skill:
                return Fit.OUT_OF_PLACE, 0
            case Edit(Task() as task) | Rename(Task() as task) | Forget(Task() as task) if not variants(talk, task):
                known = talk.runtime.methods.has_verb(task.verb)
                return (Fit.OUT_OF_PLACE, 0) if known and isinstance(frame, Edit) else (Fit.UNKNOWN_TASK, 1)
            case Edit(Task() as task, RemoveStep(Achieve() as state)) if not any(
                names_step(talk, state, step) for skill in variants(talk, task) for step in leaves(skill.body)
            ):
                return Fit.NOT_HERE, 1
            case Forget(Description() as word) if not wanted and not is_taught_word(talk, word):
                return Fit.NOT_HERE, 1
            case Query("how", Task(verb, None, ())) if not talk.runtime.methods.is_taught(verb):
                return Fit.NOT_HERE, 1  # "What is open?"
            case Permit(Description() as about) if not rules_about(talk, about):
                return Fit.NOT_HERE, 1
            case (Cancel() as picking) | Postpone(picking) if not wanted and not to_cancel(talk, picking):
                return Fit.NOT_HERE, 1
            case (
                Timed(command) | Otherwise(command) | Correction(command) | Teach(_, command) | Means(None, command)
            ) if isinstance(command, Command):
                return self._of_command(command)
            case _ if isinstance(frame, Command):
                return self._of_command(frame)
        return Fit.FITS, 0

    def _of_term(self, term: Term) -> tuple[Fit, int]:
        fits = not isinstance(term, Description) or self._talk.grounder().references.fitting(term)
        return (Fit.FITS, 0) if fits else (Fit.NOT_HERE, 1)

    def _of_command(self, command: Command) -> tuple[Fit, int]:
        talk = self._talk
        grounder = talk.grounder()
        senses: list[Fit] = []
        # What a standing order is about may well turn up later.
        awaited = is_standing(command)
        restated = rewritten(
            command,
            lambda p: grounder.methods.restated(p, talk.situation) if isinstance(p, Repeat) or _is_for_me(p) else None,
        )
        resolved = as_things_stand(with_purposes(AnaphoraResolver(talk).resolved(restated), grounder), grounder)
        route = by_landmarks(resolved, grounder)
        denied = find(tuple(find(resolved, Not)), Task)
        for part in parts(route or resolved):
            try:
                match part:
                    case Task(object=Pronoun(_, refers)) | If(_, Holds(_, (refers,))) if refers == ANSWER:
                        self.is_settled = False
                    case Task() if part in denied and not grounder.calls(part) and can_be_ruled_out(talk, part):
                        pass
                    case Task() if not is_waiting(part) and not talk.runtime.methods.says(part):
                        self.uses += grounder.uses(part)
                        senses += (Fit.NOT_HERE for _ in idle_exceptions(grounder, part))
                    case Not(Achieve(condition)) if not perceivable(condition, talk.situation):
                        senses.append(Fit.NOT_HERE)
                    case Achieve(Holds(_, (thing, _))) if _is_any_of_many(thing, talk.situation):
                        senses.append(Fit.NOT_HERE)
                    case Achieve(condition):
                        grounder.condition(condition, wanted=True)
                    case If(_, condition) | Repeat(until=condition, while_=None) | Repeat(while_=condition) if (
                        condition
                    ):
                        grounder.condition(condition, wanted=True)
            except Unsettled as unsettled:
                self.is_settled = False
                if awaited and isinstance(unsettled.need, Stuck) and isinstance(unsettled.need.trouble, NothingFits):
                    continue
                if isinstance(unsettled.need, Stuck) and isinstance(unsettled.need.trouble, NoRoom):
                    continue  # The words are clear, and no other reading may be taken because there is no room.
                senses.append(_SENSES.get(type(unsettled.need), Fit.NOT_HERE))
        # A reading that fits word for word goes before one that does not.
        is_loose = route is not None or SET_ASIDE in grounder.references.mentions
        return max(senses, default=Fit.FITS), sum(map(bool, senses)) or is_loose


def _is_for_me(part: object) -> TypeGuard[Task]:
    return isinstance(part, Task) and part.roles == (Role("to", Pronoun("me")),)


def _is_any_of_many(thing: Term, situation: Situation) -> bool:
    """In "I'd like the thing on the tray", the tray must say which thing, and so is not where it is wanted."""
    if not isinstance(thing, Description) or thing.limit != "the" or thing.noun not in GENERAL_NOUNS or thing.relations:
        return False
    return all(map(compares, thing.attributes)) and len(situation.fitting(Description(thing.noun))) > 1
