"""In a lesson, a line is a step, a change to a step, a call for a try, or the end."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.dialogue.guessing.gist import Gist, Guess, Rejection
from showtell.agent.dialogue.guessing.lesson_readings import is_credible, stands, step_in
from showtell.agent.dialogue.guessing.step_edits import StepEdits, steps_told
from showtell.agent.dialogue.guessing.steps import steps_in
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import VERB_OF_STATE, in_place_of, same_thing
from showtell.agent.dialogue.reference.parameters import subjects
from showtell.agent.dialogue.turns.exchanges import Ask
from showtell.agent.dialogue.wording import guesses as words
from showtell.agent.dialogue.wording.repairs import END_AND_DO
from showtell.grammar.dialogue_acts import Correction, Several, Signal
from showtell.grammar.frames import Command, Task
from showtell.task_memory.referring_expressions import describe


def guess(gist: Gist, question: Ask) -> Guess | Rejection | None:
    if found := _try(gist):
        return found
    # "Last step: ring the bell" reads as an end and then a command.
    ends_too_soon = Signal.DONE in gist.frames[:-1] and isinstance(gist.frames[-1], Command)
    if gist.frames and not ends_too_soon and all(stands(gist, question, frame) for frame in gist.frames):
        return None
    if step := step_in(gist, gist.frame):
        return Guess(step, words.NEXT_STEP.format(gist.talk.words.quoted(step)))
    if found := StepEdits(gist).guess() or _step(gist) or _end(gist) or _by_elimination(gist):
        return found
    return (
        None if all(is_credible(gist, question, frame) for frame in gist.likeliest_frames) else Rejection(words.NO_STEP)
    )


def _try(gist: Gist) -> Guess | None:
    """ "Now do it" is no further step. A try with a thing of the person's choice is a run of the finished skill."""
    talk = gist.talk
    if not gist.may_have("trying") or Signal.TRY in gist.frames or talk.stage or not steps_told(talk):
        return None
    if (
        "trying" not in gist
        or gist.has("likewise", "denial", "ordering")
        or not all(c.is_all_known for c in gist.clauses)
    ):
        return None
    task = talk.drafts[-1].task
    if not gist.things:
        return Guess(Signal.TRY, words.SHALL_I_TRY)
    if gist.things[1:] or not task.object or not same_thing(talk, task.object, gist.things[0]):
        return None
    call = replace(task, object=in_place_of(talk, gist.things[0], task.object))
    return Guess(Several((Signal.DONE, call)), END_AND_DO.format(talk.words.do(call)))


def _step(gist: Gist) -> Guess | None:
    talk, found = gist.talk, steps_in(gist, gist.clauses)
    if found is None:
        return None
    named = list(subjects(talk.drafts[-1].task).values()) if talk.drafts else []
    command = AnaphoraResolver(talk, named).resolved(found.command)
    said, last = talk.words.quoted(gist.spelt_out(command)), gist.clauses[-1]
    if (found.instead or "amending" in gist) and steps_told(talk):
        return Guess(Correction(command), words.IS_IT_INSTEAD.format(said))
    ends = last in found.idle and "ending" in last and not last.opens_with("setting", "reason")
    if ends and "unfinished" not in gist:
        return Guess(Several((command, Signal.DONE)), words.LAST_STEP.format(said))
    return Guess(command, words.NEXT_STEP.format(said))


def _end(gist: Gist) -> Guess | None:
    """A line may name a thing after the words that end the lesson: "that's how we pack a gear"."""
    pieces = [piece for clause in gist.clauses if not clause.opens_with("setting") for piece in clause.pieces]
    first = next((piece for piece in pieces if piece.thing or "ending" in piece), None)
    ends = first is not None and "ending" in first and (len(first.words) > 1 or not any(each.thing for each in pieces))
    return Guess(Signal.DONE, words.IS_IT_THE_END) if ends and "unfinished" not in gist else None


def _by_elimination(gist: Gist) -> Guess | None:
    """A step that switches what is not here, where it would change just one thing that is: "kill the music"."""
    talk, clause = gist.talk, gist.clauses[0] if len(gist.clauses) == 1 else None
    if clause is None or clause.things or clause.has("denial", "pronoun", "putting") or "determiner" not in clause:
        return None
    if not (verb := clause.word_for("switching")) or not talk.runtime.scene.complete:
        return None
    turns_off = verb == VERB_OF_STATE["not powered"]
    changed = [thing for thing in talk.situation.scene.things.values() if thing.powered is turns_off]
    has_a_place = any("towards" in piece for piece in clause.pieces[1:-1] if verb.split()[-1] != piece.words[0])
    if len(changed) != 1 or has_a_place:
        return None
    step = Task(verb, describe(changed[0], talk.situation))
    return Guess(step, words.NEXT_STEP.format(talk.words.quoted(step)))
