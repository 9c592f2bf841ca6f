"""A line with commands and questions in turn: "go to the study, count the cups and come back"."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from showtell.agent.dialogue.queries import answers
from showtell.agent.dialogue.reference.anaphora import taken_up
from showtell.agent.dialogue.turns.exchanges import Await, Exchange
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.grammar.dialogue_acts import Frame, Query
from showtell.grammar.frames import Command, Description, Holds, Not, Ref, Role
from showtell.grammar.walking import find, replaced


def is_errand(talk: DialogueState, frames: Sequence[Frame]) -> bool:
    """Whether a question is to wait for a command that comes before it."""
    is_plain = all(isinstance(each, Query | Command) and not find(each, Not) for each in frames)
    has_a_question = any(isinstance(each, Query) for each in frames[1:])
    return is_plain and has_a_question and isinstance(frames[0], Command) and not talk.drafts


def errand(talk: DialogueState, frames: Sequence[Frame]) -> Exchange[None]:
    """Each question is answered as things are when its turn comes, and the answers are given at the end."""
    start, found = talk.runtime.scene.robot_at, []
    talk.say(lines.OKAY)
    for frame in frames:
        if isinstance(frame, Query):
            here = talk.runtime.scene.robot_at
            found.append((yield from answers.answer_to(talk, _at(talk, frame, here) if here != start else frame)))
        elif isinstance(frame, Command):
            job = talk.run(taken_up(talk, frame))
            yield Await(job)
            if job.outcome != "done" or job.record.skipped:
                found.append(lines.ERRAND_CUT_SHORT)
                break
    talk.say(" ".join(found))


def _at(talk: DialogueState, question: Query, place: str | None) -> Query:
    """About the place that the robot has been sent to, unless it says where."""
    term = next(iter(find(question.about, Description)), None)
    is_located = any(len(holds.terms) > 1 for holds in find(question.about, Holds))
    if place is None or term is None or term.relations or is_located:
        return question
    there = replace(term, relations=(Role("in", Ref(place)),))
    return replaced(question, term, there) if term.limit != "the" or talk.situation.fitting(there) else question
