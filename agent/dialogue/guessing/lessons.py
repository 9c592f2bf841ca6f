"""In a lesson, a line is a step, talk about the steps, or the end."""

from __future__ import annotations

from showtell.agent.dialogue.guessing.gist import Gist, Guess, Refusal
from showtell.agent.dialogue.guessing.steps import is_unlikely, steps_in
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import leaves
from showtell.agent.dialogue.reference.parameters import subjects
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.turns.exchanges import Ask
from showtell.agent.dialogue.wording import guesses as words
from showtell.grammar.cues import cues_of
from showtell.grammar.dialogue_acts import AddStep, Answer, Correction, Edit, Frame, Several, Signal, Statement, Timed
from showtell.grammar.frames import SAME_NOUN, Achieve, Command, Description, Not, Pronoun, Task
from showtell.grammar.remarks.line import commonest
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.words import analyses
from showtell.task_memory.truth import perceivable

_ACTING = {"putting", "pressing", "switching", "opening", "taking", "ending", "going"}


def guess(gist: Gist, question: Ask) -> Guess | Refusal | None:
    """`None` if the line's own reading stands."""
    if gist.frames and all(_stands(gist, question, frame) for frame in gist.frames):
        return None
    talk, found = gist.talk, steps_in(gist, gist.clauses)
    idle = found.idle if found else []
    ends = "unfinished" not in gist and any("ending" in each and not each.opens_with("setting") for each in idle)
    if found and found.commands and not found.instead:
        named = list(subjects(talk.drafts[-1].task).values()) if talk.drafts else []
        command = AnaphoraResolver(talk, named).resolved(found.command)
        said = talk.words.quoted(rewritten(command, lambda p: antecedent(p) if isinstance(p, Pronoun) else None))
        if ends and "ending" in gist.clauses[-1] and gist.clauses[-1] in idle:
            return Guess(Several((command, Signal.DONE)), words.LAST_STEP.format(said))
        return Guess(command, words.NEXT_STEP.format(said))
    if not gist.clauses or (found and not found.commands and ends) or _only_ends(gist):
        return Guess(Signal.DONE, words.IS_IT_THE_END) if gist.clauses else None
    return (
        Refusal(words.NO_STEP)
        if gist.frames and not all(_is_credible(gist, question, f) for f in gist.frames)
        else None
    )


def _only_ends(gist: Gist) -> bool:
    """ "That's how we pack a gear" names a thing, and is no step."""
    first = next((piece for piece in gist.pieces if piece.thing or "ending" in piece), None)
    return first is not None and "ending" in first and len(first.words) > 1 and "unfinished" not in gist


def _stands(gist: Gist, question: Ask, frame: Frame) -> bool:
    match frame:
        case Timed(command) | Edit(None, AddStep(command)) | Correction(command) if isinstance(command, Command):
            return _stands(gist, question, command)
        case Not():
            return gist.is_plain or gist.whole.sense is Fit.FITS
        case _ if isinstance(frame, Command):
            if gist.is_sound(frame):
                return (gist.is_plain or not _has_more(gist)) and not is_unlikely(gist, frame)
            return gist.is_plain and len(gist.frames) == 1 and _is_to_be_taught(gist, frame)
        case Answer(term, prep):
            thing = gist.thing(term)
            is_place = thing is not None and (thing.container or thing.powered is None)
            return (
                question.accepts(frame)
                and gist.whole.sense is Fit.FITS
                and (is_place if prep else "ending" not in gist)
            )
        case Statement():
            return question.accepts(frame) and gist.is_plain
        case Signal.STOP if gist.talk.agenda.active or gist.talk.runtime.orders or len(gist.pieces) == 1:
            return True
        case Signal.REMARK | Signal.YES | Signal.ACCEPT | Signal.STOP | Signal.ASIDE | Signal.MYSELF:
            is_all = gist.frame is Signal.REMARK
            return not (is_all or _has_more(gist) or ("ending" in gist and Signal.DONE not in gist.frames))
        case Signal():
            return True
    return gist.whole.sense is Fit.FITS and (gist.is_plain or not _has_more(gist) or question.accepts(frame))


def _has_more(gist: Gist) -> bool:
    """Whether the line names a thing that its reading does not."""
    read = {gist.thing(each) for each in find(gist.frame, Description)}
    return any(piece.thing and gist.thing(piece.thing) not in read for piece in gist.pieces)


def _is_to_be_taught(gist: Gist, command: Command) -> bool:
    """Whether a step has a real verb that is none of the ways to say what the robot can do already."""
    tasks = leaves(AnaphoraResolver(gist.talk).resolved(command))
    unknown = [task for task in tasks if isinstance(task, Task) and not gist.talk.grounder().calls(task)]
    heads = [task.verb.split()[0] for task in unknown]
    named = {piece.thing.noun for piece in gist.pieces if piece.thing}
    is_a_verb = all(any(each.word_class == "verb" for each in analyses(head)) and head not in named for head in heads)
    is_known = any(_ACTING & cues_of(head).keys() or gist.talk.runtime.methods.has_verb(head) for head in heads)
    is_known |= any("directed" in cues_of(role.prep) for task in unknown for role in task.roles)
    return bool(heads) and is_a_verb and not is_known and "ending" not in gist


def _is_credible(gist: Gist, question: Ask, frame: Frame) -> bool:
    """Whether a move may be meant as it is read, though it does not fit: a step may be taught ahead of its things."""
    if isinstance(frame, Statement):
        return gist.is_plain or question.accepts(frame)
    if frame in (Signal.ASIDE, Signal.MYSELF) and _has_more(gist):
        return False
    if not isinstance(frame, Command | Timed) or _stands(gist, question, frame):
        return True
    if gist.whole.reading and gist.whole.reading.repairs and gist.whole.sense is Fit.UNKNOWN_TASK:
        return False
    if any(not perceivable(each.condition, gist.talk.situation) for each in find(frame, Achieve)):
        return gist.is_plain and not any(cue in gist for cue in ("switching", "opening"))
    absent = [each.noun.split()[-1] for each in find(frame, Description) if not gist.thing(each)]
    are_nouns = all(commonest(noun) in ("noun", "plural", "") or noun == SAME_NOUN for noun in absent)
    return (gist.is_plain and (are_nouns or len(gist.text.split()) < 8)) or (are_nouns and len(gist.frames) == 1)
