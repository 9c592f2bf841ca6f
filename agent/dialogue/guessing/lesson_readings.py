"""Whether the grammar's reading of a line makes sense in a lesson."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.dialogue.guessing.gist import Gist
from showtell.agent.dialogue.guessing.step_edits import StepEdits, steps_told
from showtell.agent.dialogue.guessing.steps import is_a_courtesy, is_unlikely, steps_in
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import (
    PLACING,
    leaves,
    mentions,
    names_step,
    pressing_verb,
    tasks_in,
    terms,
)
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.turns.exchanges import Ask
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
    Signal,
    Statement,
    Teach,
    Timed,
)
from showtell.grammar.frames import SAME_NOUN, Achieve, And, Command, Description, If, Not, Pronoun, Task
from showtell.grammar.remarks.line import commonest, has_form
from showtell.grammar.walking import find
from showtell.lexicon.verbs import usage
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import counts
from showtell.task_memory.conditions import denied, usual
from showtell.task_memory.truth import perceivable, truth

_KNOWN_ACTS = {"putting", "pressing", "switching", "opening", "taking", "ending", "going", "likewise"}
"""A verb with one of these cues is a way to say what the robot can do already, and no task to be taught."""
_SHORT = 6
"""In fewer words than this, an odd one is likelier the name of a thing than a slip of the grammar."""
_EMPTY = (Signal.REMARK, Signal.YES, Signal.ACCEPT, Signal.STOP, Signal.ASIDE, Signal.MYSELF)


def stands(gist: Gist, question: Ask, frame: Frame) -> bool:
    """Whether a move is taken as it is read, with no guess at the line."""
    match frame:
        case Edit(None, RemoveStep(Task() as name) | AddStep(_, _, Task() as name)) | Cancel(Task() as name) if (
            not _names_a_step(gist, name)
        ):
            return False
        case Timed(_, "now") if steps_told(gist.talk) and any(p.cues.get("ordering") == "start" for p in gist.pieces):
            return False  # A "first" that comes late is not meant for the end.
        case Timed(command) | Edit(None, AddStep(command)) | Correction(command) if isinstance(command, Command):
            return stands(gist, question, command)
        case Not():
            return (gist.is_plain or gist.whole.sense is Fit.FITS) and step_in(gist, frame) is None
        case _ if isinstance(frame, Command):
            return _is_a_step(gist, frame)
        case Answer() | Correction(Answer()) if gist.has_unread_things:
            return False  # The grammar takes the first word of "honey on board" for a term of address.
        case Answer(_, prep) if prep and any("sequence" in piece and piece.words[1:] for piece in gist.pieces):
            return False  # "In the end" is no place.
        case Cancel(None) if "ending" in gist:
            return False
        case Edit(Task()) if gist.whole.sense is Fit.UNKNOWN_TASK:
            return False  # "For finish, ring the bell" is about no skill of that name.
        case Answer(term, prep):
            thing = gist.thing(term)
            is_apt = thing is not None and (thing.container or thing.powered is None) if prep else bool(gist.things)
            return is_apt and question.accepts(frame) and gist.whole.sense is Fit.FITS
        case Correction(Answer(), None) if (
            ("switching" in gist and steps_in(gist, gist.clauses))
            or "step-number" in gist
            or StepEdits(gist).denies_a_handled_thing()
        ):
            return False
        case Statement():
            return question.accepts(frame) and gist.is_plain
        case Teach(Task(verb), body) if body and (_KNOWN_ACTS & cues_of(*verb.split()).keys() or step_in(gist, frame)):
            return False  # "To finish, ring the bell."
        case Signal.STOP if gist.talk.agenda.active or gist.talk.runtime.orders or len(gist.pieces) == 1:
            return True
        case Signal() if frame in _EMPTY:
            misses_the_end = "ending" in gist and Signal.DONE not in gist.frames
            return not (gist.frame is Signal.REMARK or misses_the_end or gist.has_unread_things)
        case Signal():
            return frame is Signal.DONE or not gist.has_unread_things
        case Query("whether") if "?" not in gist.text and gist.has("switching", "putting"):
            return False  # "Is necessary to switch off the lamp."
        case Edit(Task()) | Query() if gist.is_plain:
            return True
    return gist.whole.sense is Fit.FITS and (question.accepts(frame) or not gist.has_unread_things or gist.is_plain)


def is_credible(gist: Gist, question: Ask, frame: Frame) -> bool:
    """Whether a move that does not stand may yet be meant as it is read: a step may be taught ahead of its things."""
    reading = gist.whole.reading
    if isinstance(frame, Statement):
        tells_of_a_deed = any(commonest(piece.words[0]) == "ing" and not piece.thing for piece in gist.pieces)
        return question.accepts(frame) or (gist.is_plain and not find(frame, Pronoun) and not tells_of_a_deed)
    if isinstance(frame, Signal):
        return frame is Signal.REMARK or not gist.has_unread_things
    if isinstance(frame, Answer) and question.accepts(frame):
        says_which = frame.prep is not None or SAME_NOUN in gist.text.split()
        return says_which and gist.whole.sense is Fit.FITS and not gist.has_unread_things
    if isinstance(frame, Edit) and frame.task:
        return gist.whole.sense is not Fit.UNKNOWN_TASK
    if not isinstance(frame, Command | Timed) or stands(gist, question, frame):
        return True
    if reading and (reading.skipped or (not gist.is_plain and gist.whole.sense is Fit.UNKNOWN_TASK)):
        return False
    if gist.is_a_stray_word(frame) or _has_numerals(frame) or (_has_an_open_pronoun(frame) and gist.has_unread_things):
        return False
    if any(not perceivable(each.condition, gist.talk.situation) for each in find(frame, Achieve)):
        return gist.is_plain and not gist.has("switching", "opening")
    absent = [each.noun.split()[-1] for each in find(frame, Description) if not gist.thing(each)]
    if gist.pieces[1:] and any(_is_a_deed(noun) for noun in absent):
        return False
    are_nouns = all(commonest(noun) in ("noun", "plural", "") or noun == SAME_NOUN for noun in absent)
    return are_nouns and len(gist.frames) == 1 if not gist.is_plain else are_nouns or len(gist.pieces) < _SHORT


def step_in(gist: Gist, frame: Frame | None) -> Command | None:
    """The step that is likely meant by what reads as a rule or as the definition of another task."""
    talk = gist.talk
    match frame:
        case Not(Achieve(forbidden), lasting=True):  # "The cushion is to be kept on the bed", where it is not.
            wanted = AnaphoraResolver(talk).resolved(Achieve(denied(forbidden)))
            return wanted if truth(wanted.condition, talk.situation) is False and gist.is_sound(wanted) else None
        case Teach(Task() as aim, Task() as step) if all(each.task.verb != aim.verb for each in talk.drafts):
            # "To keep them happy, add a coupon" gives a reason, where a definition is about its own thing.
            is_about_it = any(mentions(talk, gist.spelt_out(step), each) for each in terms(aim))
            return step if not is_about_it and not find(step, Pronoun) and gist.is_sound(step) else None
    return None


def _is_a_step(gist: Gist, command: Command) -> bool:
    if _has_numerals(command) or _has_an_idle_condition(gist, command) or _has_repaired_chatter(gist):
        return False
    if not gist.is_sound(command):
        return gist.is_plain and len(gist.frames) == 1 and _is_to_be_taught(gist, command)
    may_have_lost_a_thing = _has_an_open_pronoun(command) or not gist.is_plain or gist.may_have("denial")
    return not (may_have_lost_a_thing and gist.has_unread_things) and not is_unlikely(gist, command)


def _has_an_open_pronoun(frame: Frame) -> bool:
    return any(not each.refers and "pronoun" in cues_of(each.word) for each in find(frame, Pronoun))


def _is_a_deed(noun: str) -> bool:
    """Whether a word that was read as a thing is one for what to do: "a whack", "putting"."""
    return "pressing" in cues_of(noun) or (has_form(noun, "gerund") and not _KNOWN_ACTS.isdisjoint(cues_of(noun)))


def _has_an_idle_condition(gist: Gist, command: Command) -> bool:
    """Whether a courtesy was read as a condition, which no run could then test."""
    conditions = (each.condition for each in find(gist.spelt_out(command), If))
    if all(perceivable(each, gist.talk.situation) for each in conditions):
        return False
    return all(map(is_a_courtesy, (each for each in gist.clauses if each.opens_with("condition", "setting"))))


def _has_repaired_chatter(gist: Gist) -> bool:
    """Whether a last clause with no thing and no cue was respelt to make it a part of the step."""
    typed = {each.typed for each in gist.whole.reading.repairs} if gist.whole.reading else set()
    if not typed or len(gist.clauses) < 2 or gist.clauses[-1].opens_with("conjunction"):
        return False
    return all(piece.words[0] in typed for piece in gist.clauses[-1].pieces)


def _has_numerals(frame: Frame) -> bool:
    """Whether a bare number was read as a thing, as in "swap 3 and 4", where it is that of a step."""
    return any(
        task.object and any(d.noun.isdecimal() for d in find(task.object, Description)) for task in find(frame, Task)
    )


def _names_a_step(gist: Gist, name: Task) -> bool:
    said = AnaphoraResolver(gist.talk).resolved(name)
    return any(names_step(gist.talk, said, step) for step in leaves(And(tuple(steps_told(gist.talk)))))


def _is_to_be_taught(gist: Gist, command: Command) -> bool:
    """Whether each unknown task of a step is a new one, and no loose way to say what the robot can do already."""
    tasks = tasks_in(AnaphoraResolver(gist.talk).resolved(command))
    unknown = [task for task in tasks if not gist.talk.grounder().calls(task)]
    is_new = bool(unknown) and all(_is_new(gist, task) for task in unknown)
    return is_new and "ending" not in gist and StepEdits(gist).guess() is None


def _is_new(gist: Gist, task: Task) -> bool:
    head, *particles = task.verb.split()
    in_an_aside = (word for clause in gist.clauses for piece in clause.opening for word in piece.words)
    is_no_verb = "verb" not in counts(head) or head in (*in_an_aside, *(each.noun for each in gist.things))
    if is_no_verb or task.object == Pronoun("you"):
        return False
    if (
        not _KNOWN_ACTS.isdisjoint(cues_of(head))
        or gist.talk.runtime.methods.has_verb(head)
        or _may_only_move(gist, task)
    ):
        return False
    thing = next(map(gist.thing, terms(task)), None)
    particles += [] if task.object else [role.prep for role in task.roles]
    if thing and pressing_verb(thing):
        return bool(counts(head)["verb"]) and not usage(head).classes & word_set("classes of striking")
    return not (thing and thing.powered is not None and any("switching" in cues_of(word) for word in particles))


def _may_only_move(gist: Gist, task: Task) -> bool:
    """Whether a task takes its thing to another place, as "dash the cake in the box" does."""
    head = task.verb.split()[0]
    if any("directed" in cues_of(role.prep) for role in task.roles):
        return True
    if isinstance(task.object, Description) and task.object.relations and not gist.thing(task.object):
        task = replace(task, object=replace(task.object, relations=()), roles=(*task.object.relations, *task.roles))
    if not (task.object and task.roles):
        return False
    is_placed = gist.is_loose(task.object) and any(usual(role.prep) in PLACING for role in task.roles)
    return is_placed or usage(head).needs_goal or not counts(head)["verb"]
