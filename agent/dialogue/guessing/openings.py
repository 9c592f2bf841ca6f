"""With no question open, a line that speaks of teaching opens a lesson, and one with a taught task in it calls that."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import takewhile

from showtell.agent.dialogue.guessing.gist import Gist, Guess
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.wording import guesses as words
from showtell.grammar.cues import Piece, cues_of
from showtell.grammar.dialogue_acts import Answer, Frame, Query, Several, Signal, Statement, Teach
from showtell.grammar.frames import ANY_NOUN, Command, Description, Pronoun, Task
from showtell.grammar.remarks.line import commonest
from showtell.grammar.walking import find
from showtell.lexicon.words import analyses

_LONGEST_NAME = 8


def guess(gist: Gist) -> Guess | None:
    """`None` if the line's own reading stands, or nothing better is found."""
    lessons = [frame for frame in gist.frames if isinstance(frame, Teach)]
    others = [frame for frame in gist.frames if not isinstance(frame, Teach | Signal)]
    is_named = any(each.task and _is_a_name(each.task) for each in lessons)
    is_sound = gist.whole.sense is Fit.FITS and not any(isinstance(each, Statement) for each in others)
    if (is_named or not lessons) and is_sound and (lessons or others or Signal.REMARK not in gist.frames):
        return None
    if is_named and not any(isinstance(frame, Command) for frame in others):
        return None
    if is_named and not any(isinstance(frame, Command) and gist.is_sound(frame) for frame in others):
        return Guess(next(each for each in lessons if each.task))  # The rest was a greeting, or a name for the robot.
    if "teaching" not in gist and not any(
        piece.cues.get("naming") == "1" and len(piece.words) > 2 for piece in gist.pieces
    ):
        return None
    if "self-taught" in gist or any(isinstance(each, Query) for each in others[-1:] * gist.is_plain):
        return None
    task = next(filter(None, (_task(gist, name) for name in _names(gist))), None)
    if task is None:
        return None
    lesson = Teach(task, shown=any(each.shown for each in lessons))
    return Guess(lesson, "" if lessons else words.IS_IT_A_LESSON.format(gist.talk.words.do(task)))


def _is_a_name(task: Task) -> bool:
    is_vague = isinstance(task.object, Description) and task.object.noun == ANY_NOUN and not task.object.attributes
    head = task.verb.split()[0]
    return (
        "teaching" not in cues_of(head)
        and not (is_vague and head == "do")
        and Pronoun("you") not in find(task, Pronoun)
    )


def _names(gist: Gist) -> Iterator[Sequence[Piece]]:
    """The runs of words that may name the task, the likeliest first."""
    pieces = gist.pieces
    first = next(at for at, piece in enumerate(pieces) if "teaching" in piece or piece.cues.get("naming") == "1")
    starts = [(int(piece.cues["naming"]), at) for at, piece in enumerate(pieces) if "naming" in piece and at >= first]
    starts += [(2 if piece.words[-1] == "how" else 4, at) for at, piece in enumerate(pieces) if "teaching" in piece]
    for _, at in sorted(starts):
        rest = pieces[at + 1 :]
        while rest and ("naming" in rest[0] or "courtesy" in rest[0] or rest[0].words == ("one",)):
            rest = rest[1:]
        name = list(takewhile(lambda piece: not _ends_a_name(piece), rest[1:]))
        if rest and len(name) < _LONGEST_NAME and not ("teaching" in rest[0] and len(rest[0].words) > 1):
            yield [rest[0], *name]


def _ends_a_name(piece: Piece) -> bool:
    is_a_sign = not any(character.isalnum() for character in piece.words[0])
    return is_a_sign or any(cue in piece for cue in ("joint", "reason", "condition", "after-a-name"))


def _task(gist: Gist, name: Sequence[Piece]) -> Task | None:
    first, *rest = [word for piece in name for word in piece.words]
    cues = cues_of(first)
    if {"pronoun", "copula", "speaker", "teaching", "denial", "after-a-name"} & cues.keys() or first == "something":
        return None
    if "determiner" in cues:
        things = (each.term for each in gist.readings(" ".join((first, *rest))) if isinstance(each, Answer))
        thing = next((each for each in things if isinstance(each, Description)), None)
        is_named = thing is not None and thing.limit == "the" and (len(rest) > 1 or "teaching" not in cues_of(rest[0]))
        return Task("do", thing) if is_named else None
    has_object = any("determiner" in cues_of(word) for word in rest[:2])
    lemma = next((each.lemma for each in analyses(first) if each.word_class == "verb"), first)
    verb = lemma if commonest(first) == "ing" or has_object else first
    frames: list[Frame] = gist.readings(words.A_LESSON.format(" ".join((verb, *rest))))
    lessons = (each for frame in frames for each in (frame.frames if isinstance(frame, Several) else (frame,)))
    tasks = (each.task for each in lessons if isinstance(each, Teach) and each.task and each.body is None)
    return next((task for task in tasks if _is_a_name(task) and task.verb.startswith(verb)), None)
