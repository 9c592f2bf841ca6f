"""The name of the task in a line that speaks of teaching."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import dropwhile, takewhile

from showtell.agent.dialogue.guessing.gist import Gist
from showtell.agent.dialogue.wording.guesses import A_LESSON
from showtell.grammar.cues import Piece, cues_of
from showtell.grammar.dialogue_acts import Answer, Teach, moves_of
from showtell.grammar.frames import ANY_NOUN, SAME_NOUN, Description, Pronoun, Task
from showtell.grammar.remarks.line import commonest, has_form, is_person
from showtell.grammar.walking import find
from showtell.lexicon.words import analyses, counts

DO = "do"
"""The verb of a task whose name is a noun."""
_LONGEST_NAME = 8
_FURTHEST = 4
"""How many words may lie between the announcement and the "to" or the colon before the name."""
_NO_NAME = {"pronoun", "copula", "speaker", "teaching", "denial", "after-a-name", "another", "taking-over"}
"""The cues with which no name starts."""


class _Lead(IntEnum):
    """What comes before a name, from the surest sign of one to the least sure."""

    TITLE = 1
    HOW = 2
    LINK = 3
    ANNOUNCEMENT = 4


def announcement(gist: Gist) -> Piece | None:
    """The cue by which a line says that the robot, and no one else, is to learn something."""
    for clause in gist.clauses:
        for at, piece in enumerate(clause.pieces):
            before = clause.pieces[:at]
            if any(each.thing or "denial" in each for each in before):
                break
            is_of_another = any("another" in each or (not each.cues and is_person(each.words[0])) for each in before)
            if "teaching" in piece and (piece.words[1:] or not is_of_another):
                return piece
            if "heading" in piece and not is_of_another and all(each.cues for each in before):
                return piece
            if "manner" in piece and not is_of_another and any("addressee" in each for each in before):
                return piece  # "It's high time you knew how to ..."
        if any(each.noun != SAME_NOUN for each in clause.things):
            break
    return None


def names(gist: Gist, *, only_titles: bool = False) -> Iterator[Sequence[Piece]]:
    """The runs of words that may name the task, the likeliest first. A title follows words such as "it's called"."""
    pieces = gist.pieces
    after_courtesies = (each for each in pieces if "defining" in each or not (only_calls(each) or "joint" in each))
    cue = announcement(gist) or next(after_courtesies, None)
    if cue is None or not cue.has("teaching", "heading", "defining", "manner"):
        return
    first = pieces.index(cue)
    leads = [(_Lead.TITLE, at) for at, piece in enumerate(pieces) if "entitling" in piece]
    if cue.words[1:] or "heading" not in cue:
        leads.append((_Lead.HOW if "how" in cue.words else _Lead.ANNOUNCEMENT, first))
    if "defining" not in cue:
        leads += [(_Lead.HOW, at) for at, piece in enumerate(pieces) if "manner" in piece]
        leads += [
            (_Lead.LINK, at)
            for at, piece in enumerate(pieces[: first + _FURTHEST + 1])
            if at > first and "link" in piece
        ]
    for at in (at for lead, at in sorted(leads) if lead is _Lead.TITLE or not only_titles):
        if name := name_at(pieces[at + 1 :]):
            yield name


def name_at(pieces: Sequence[Piece]) -> list[Piece]:
    """The name with which some words start, after any courtesies. It is empty if there is none."""
    rest = list(dropwhile(lambda each: each.has("manner", "link", "courtesy"), pieces))
    name = [*rest[:1], *takewhile(lambda piece: not _ends_a_name(piece), rest[1:])]
    is_another_announcement = bool(name) and "teaching" in name[0] and len(name[0].words) > 1
    return [] if len(name) > _LONGEST_NAME or is_another_announcement else name


def task_named(gist: Gist, name: Sequence[Piece]) -> Task | None:
    first, *rest = [word for piece in name for word in piece.words]
    cues = cues_of(first)
    if not _NO_NAME.isdisjoint(cues):
        return None
    is_a_noun = "verb" not in counts(first) and commonest(first) in ("noun", "") and not any(p.thing for p in name)
    is_an_occasion = len(rest) == 1 and "occasion" in cues_of(rest[0]) and (name[0].thing or commonest(first) != "base")
    if "determiner" in cues or is_a_noun or is_an_occasion:
        things = (each.term for each in gist.readings(" ".join((first, *rest))) if isinstance(each, Answer))
        thing = next((each for each in things if isinstance(each, Description)), None)
        if thing and thing.limit == "the" and "heading" not in cues_of(thing.noun):
            return Task(DO, thing)
        if "determiner" in cues:
            return None
    has_object = any("determiner" in cues_of(word) for word in rest[:2])
    lemma = next((each.lemma for each in analyses(first) if each.word_class == "verb"), first)
    verb = lemma if has_form(first, "gerund") or has_object else first
    moves = (each for frame in gist.readings(A_LESSON.format(" ".join((verb, *rest)))) for each in moves_of(frame))
    tasks = (each.task for each in moves if isinstance(each, Teach) and each.task and each.body is None)
    return next((task for task in tasks if is_a_name(task) and task.verb.startswith(verb)), None)


def is_a_name(task: Task) -> bool:
    """False for "do something", "learn a trick" and the like, which are words of the announcement."""
    head = task.verb.split()[0]
    is_vague = head == DO and isinstance(task.object, Description) and task.object.noun in (ANY_NOUN, SAME_NOUN)
    return "teaching" not in cues_of(head) and not is_vague and Pronoun("you") not in find(task, Pronoun)


def only_calls(piece: Piece) -> bool:
    """Whether a piece does no more than ask for what follows it."""
    return "calling" in piece or ("courtesy" in piece and "musing" not in piece)


def _ends_a_name(piece: Piece) -> bool:
    is_a_sign = not any(character.isalnum() for character in piece.words[0])
    return is_a_sign or piece.has("joint", "reason", "condition", "after-a-name")
