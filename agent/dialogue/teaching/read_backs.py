"""Saying the steps of a lesson back, so that a misreading shows at once."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from showtell.agent.dialogue.reference.frame_matching import in_or_on
from showtell.agent.dialogue.reference.parameters import subjects
from showtell.agent.dialogue.teaching.drafts import Draft
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, reports
from showtell.agent.dialogue.wording import repairs as words
from showtell.grammar.frames import Command, Description, Pronoun, Role
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import rewritten


def acknowledge_steps(talk: DialogueState, draft: Draft, steps_before: tuple[Command, ...]) -> str:
    """Gives the next prompt, with the new steps, or with all of them if an earlier one has changed."""
    count = len(steps_before)
    if draft.steps[:count] != steps_before or len(draft.steps) == count:
        return lines.STEPS_NOW.format(steps_said_back(talk, draft, draft.steps))
    new = steps_said_back(talk, draft, draft.steps[count:])
    if draft.waiting and not count and not _is_about_it(talk, draft):
        talk.say(words.NOT_A_STEP)
    one = len(draft.steps) == count + 1
    return (
        words.STEP_TAKEN.format(count + 1, new) if one else words.STEPS_TAKEN.format(count + 1, len(draft.steps), new)
    )


def said_back(talk: DialogueState, step: Command) -> str:
    """With the thing for each "it" and "there"."""
    return talk.words.do(_spelt_out(talk, step))


def steps_said_back(talk: DialogueState, draft: Draft, steps: Sequence[Command]) -> str:
    return "; then ".join(reports.step(talk.words, draft.skill(talk), _spelt_out(talk, step)) for step in steps)


def _is_about_it(talk: DialogueState, draft: Draft) -> bool:
    """Whether the steps so far bear on the things of the task, if it has any."""
    named = [term for term in subjects(draft.task).values() if talk.situation.fitting(term)]
    return not named or bool(draft.skill(talk).parameters)


def _spelt_out(talk: DialogueState, step: Command) -> Command:
    def named(part: object) -> object | None:
        if isinstance(part, Role) and isinstance(part.object, Pronoun) and part.object.word == "there":
            place = antecedent(part.object)
            prep = in_or_on(talk.situation.fitting(place))
            return Role(prep, rewritten(place, named)) if place != part.object else None
        if not isinstance(part, Pronoun) or not part.refers:
            return None
        thing = antecedent(part)
        return replace(thing, limit="the") if isinstance(thing, Description) and thing.limit == "any" else thing

    return rewritten(step, named)
