"""In a lesson, a line is a step, a change to a step, or the end."""

from __future__ import annotations

from showtell.agent.dialogue.guessing.gist import Gist, Guess, Refusal
from showtell.agent.dialogue.guessing.steps import is_unlikely, steps_in
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import as_task, leaves, mentions, names_step
from showtell.agent.dialogue.reference.parameters import subjects
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.turns.exchanges import Ask
from showtell.agent.dialogue.wording import guesses as words
from showtell.agent.dialogue.wording import reports
from showtell.demos.recording import Said
from showtell.grammar.cues import cues_of
from showtell.grammar.dialogue_acts import (
    AddStep,
    Answer,
    Cancel,
    Correction,
    Edit,
    Frame,
    Query,
    RemoveStep,
    Several,
    Signal,
    Statement,
    Teach,
    Timed,
)
from showtell.grammar.frames import SAME_NOUN, Achieve, And, Command, Description, Holds, Negated, Not, Pronoun, Task
from showtell.grammar.remarks.line import commonest
from showtell.grammar.walking import find
from showtell.lexicon.verbs import usage
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import counts
from showtell.task_memory.referring_expressions import describe
from showtell.task_memory.truth import perceivable

_ACTING = {"putting", "pressing", "switching", "opening", "taking", "ending", "going", "likewise"}
_SHORT = 6
"""In fewer words than this, an odd one is likelier the name of a thing than a slip of the grammar."""
_EMPTY = (Signal.REMARK, Signal.YES, Signal.ACCEPT, Signal.STOP, Signal.ASIDE, Signal.MYSELF)


def guess(gist: Gist, question: Ask) -> Guess | Refusal | None:
    """`None` if the line's own reading stands."""
    is_early = Signal.DONE in gist.frames[:-1] and isinstance(gist.frames[-1], Command)  # "Last step: ring the bell."
    if gist.frames and not is_early and all(_stands(gist, question, frame) for frame in gist.frames):
        return None
    if found := _change(gist) or _step(gist) or _end(gist) or _by_elimination(gist):
        return found
    frames = gist.frames or ((gist.whole.reading.frame,) if gist.whole.reading else ())
    return None if all(_is_credible(gist, question, frame) for frame in frames) else Refusal(words.NO_STEP)


def _step(gist: Gist) -> Guess | None:
    talk, found = gist.talk, steps_in(gist, gist.clauses)
    if not found or not found.commands:
        return None
    named = list(subjects(talk.drafts[-1].task).values()) if talk.drafts else []
    command = AnaphoraResolver(talk, named).resolved(found.command)
    said, last = talk.words.quoted(gist.spelt_out(command)), gist.clauses[-1]
    if (found.instead or "amending" in gist) and _told(gist):
        return Guess(Correction(command), words.IS_IT_INSTEAD.format(said))
    if (
        last in found.idle
        and "ending" in last
        and "unfinished" not in gist
        and not last.opens_with("setting", "reason")
    ):
        return Guess(Several((command, Signal.DONE)), words.LAST_STEP.format(said))
    return Guess(command, words.NEXT_STEP.format(said))


def _end(gist: Gist) -> Guess | None:
    """ "That's how we pack a gear" names a thing, and is no step."""
    pieces = [piece for clause in gist.clauses if not clause.opens_with("setting") for piece in clause.pieces]
    first = next((piece for piece in pieces if piece.thing or "ending" in piece), None)
    ends = first is not None and "ending" in first and (len(first.words) > 1 or not any(each.thing for each in pieces))
    return Guess(Signal.DONE, words.IS_IT_THE_END) if ends and "unfinished" not in gist else None


def _change(gist: Gist) -> Guess | None:
    """A line that names one thing, and dismisses the step with it or says that it was meant instead."""
    talk, told = gist.talk, _told(gist)
    things = [thing for clause in gist.clauses for thing in clause.things]
    if len(things) != 1 or not told:
        return None
    having = [step for step in told if mentions(talk, step, things[0])]
    if len(having) == 1 and ("dropping" in gist or ("denial" in gist and "dismissing" in gist)):
        frame = Signal.SCRATCH if having[0] is told[-1] else Edit(None, RemoveStep(things[0]))
        return Guess(frame, words.SHALL_I_DROP.format(talk.words.quoted(gist.spelt_out(having[0]))))
    if "amending" in gist and told[-1] not in having and not any("denial" in c for c in gist.clauses if c.things):
        said = talk.words.term(things[0]), talk.words.quoted(gist.spelt_out(told[-1]))
        return Guess(Correction(Answer(things[0])), words.IS_IT_A_CHANGE.format(*said))
    return None


def _by_elimination(gist: Gist) -> Guess | None:
    """A step that switches what is not here, where it would change just one thing that is: "kill the music"."""
    talk, clause = gist.talk, gist.clauses[0] if len(gist.clauses) == 1 else None
    if clause is None or clause.things or "denial" in clause or not talk.runtime.scene.complete:
        return None
    if "determiner" not in clause or "pronoun" in clause or not (verb := clause.word_for("switching")):
        return None
    said = Task(verb, Description(SAME_NOUN))
    turns_off = as_task(Achieve(Negated(Holds("powered", (Description(SAME_NOUN),))))) == said
    changed = [thing for thing in talk.situation.scene.things.values() if thing.powered is turns_off]
    if len(changed) != 1 or any(
        "towards" in piece for piece in clause.pieces[1:-1] if verb.split()[-1] != piece.words[0]
    ):
        return None
    step = Task(verb, describe(changed[0], talk.situation))
    return Guess(step, words.NEXT_STEP.format(talk.words.quoted(step))) if "putting" not in clause else None


def _told(gist: Gist) -> list[Command]:
    """The steps so far, as the person would name them."""
    talk = gist.talk
    if talk.stage:
        return [mark.step for mark in talk.stage.marks if isinstance(mark, Said) and mark.step]
    return [reports.spelled_out(draft, step) for draft in talk.drafts[-1:] for step in draft.body.steps]


def _stands(gist: Gist, question: Ask, frame: Frame) -> bool:
    match frame:
        case Edit(None, RemoveStep(Task() as name) | AddStep(_, _, Task() as name)) | Cancel(Task() as name) if (
            not _names_a_step(gist, name)
        ):
            return False
        case Timed(command) | Edit(None, AddStep(command)) | Correction(command) if isinstance(command, Command):
            return _stands(gist, question, command)
        case Not():
            return gist.is_plain or gist.whole.sense is Fit.FITS
        case _ if isinstance(frame, Command):
            if gist.is_sound(frame):
                may_be_it = any(not each.refers and "pronoun" in cues_of(each.word) for each in find(frame, Pronoun))
                return not ((may_be_it or not gist.is_plain) and _has_more(gist)) and not is_unlikely(gist, frame)
            return gist.is_plain and len(gist.frames) == 1 and _is_to_be_taught(gist, frame)
        case Answer(term, prep):
            thing = gist.thing(term)
            is_apt = thing is not None and (thing.container or thing.powered is None) if prep else "ending" not in gist
            return is_apt and question.accepts(frame) and gist.whole.sense is Fit.FITS
        case Correction(Answer(), None) if "switching" in gist and _step(gist):
            return False
        case Statement():
            return question.accepts(frame) and gist.is_plain
        case Teach(Task(verb), body) if body and _ACTING & cues_of(*verb.split()).keys():
            return False  # "To finish, ring the bell."
        case Signal.STOP if gist.talk.agenda.active or gist.talk.runtime.orders or len(gist.pieces) == 1:
            return True
        case Signal() if frame in _EMPTY:
            is_lost = "ending" in gist and Signal.DONE not in gist.frames
            return not (gist.frame is Signal.REMARK or is_lost or _has_more(gist))
        case Signal():
            return frame is Signal.DONE or not _has_more(gist)
        case Edit(Task()) | Query() if gist.is_plain:
            return True
    return gist.whole.sense is Fit.FITS and (question.accepts(frame) or not _has_more(gist) or gist.is_plain)


def _names_a_step(gist: Gist, name: Task) -> bool:
    said = AnaphoraResolver(gist.talk).resolved(name)
    return any(names_step(gist.talk, said, step) for step in leaves(And(tuple(_told(gist)))))


def _is_active(gist: Gist) -> bool:
    """Whether a statement tells of a deed, and so was meant as a step."""
    return any(commonest(piece.words[0]) == "ing" and not piece.thing for piece in gist.pieces)


def _has_more(gist: Gist) -> bool:
    """Whether the line names a thing that its reading does not."""
    read = {gist.thing(each) for each in find(gist.frame, Description)}
    return any(piece.thing and gist.thing(piece.thing) not in read for piece in gist.pieces)


def _is_to_be_taught(gist: Gist, command: Command) -> bool:
    """Whether a step has a verb in use that is none of the ways to say what the robot can do already."""
    talk, named = gist.talk, {piece.thing.noun for piece in gist.pieces if piece.thing}

    def is_new(task: Task) -> bool:
        head = task.verb.split()[0]
        moves = task.object and task.roles and (usage(head).needs_goal or counts(head).get("verb", 0) < 1)
        moves = moves or any("directed" in cues_of(role.prep) for role in task.roles)
        is_known = not _ACTING.isdisjoint(cues_of(head)) or talk.runtime.methods.has_verb(head)
        thing = gist.thing(task.object) if task.object else None
        if thing and "pressable" in cues_of(thing.kind.split()[-1]):
            is_known |= bool(usage(head).classes & word_set("classes of striking")) or not counts(head).get("verb")
        elif thing and thing.powered is not None:
            is_known |= any("switching" in cues_of(word) for word in task.verb.split()[1:])
        return "verb" in counts(head) and head not in named and not (is_known or moves or task.object == Pronoun("you"))

    tasks = leaves(AnaphoraResolver(talk).resolved(command))
    unknown = [task for task in tasks if isinstance(task, Task) and not talk.grounder().calls(task)]
    return bool(unknown) and all(map(is_new, unknown)) and "ending" not in gist


def _is_credible(gist: Gist, question: Ask, frame: Frame) -> bool:
    """Whether a move may be meant as it is read, though it does not fit: a step may be taught ahead of its things."""
    reading = gist.whole.reading
    if isinstance(frame, Statement):
        return question.accepts(frame) or (gist.is_plain and not find(frame, Pronoun) and not _is_active(gist))
    if isinstance(frame, Signal):
        return frame is Signal.REMARK or not _has_more(gist)
    if not isinstance(frame, Command | Timed) or _stands(gist, question, frame):
        return True
    if reading and (reading.skipped or (not gist.is_plain and gist.whole.sense is Fit.UNKNOWN_TASK)):
        return False
    is_worked = "switching" in gist or "opening" in gist
    if any(not perceivable(each.condition, gist.talk.situation) for each in find(frame, Achieve)):
        return gist.is_plain and not is_worked
    absent = [each.noun.split()[-1] for each in find(frame, Description) if not gist.thing(each)]
    if gist.pieces[1:] and any("pressing" in cues_of(noun) for noun in absent):
        return False
    are_nouns = all(commonest(noun) in ("noun", "plural", "") or noun == SAME_NOUN for noun in absent)
    return are_nouns and len(gist.frames) == 1 if not gist.is_plain else are_nouns or len(gist.pieces) < _SHORT
