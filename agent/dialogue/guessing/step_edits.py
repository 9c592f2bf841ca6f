"""A line about the steps told so far: one is to go, to change or to move, or a new one is to go beside it."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import Literal, cast

from showtell.agent.dialogue.guessing.gist import Gist, Guess
from showtell.agent.dialogue.guessing.steps import steps_in
from showtell.agent.dialogue.reference.frame_matching import as_task, leaves, mentions, names_step, same_thing
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import guesses as words
from showtell.agent.dialogue.wording import reports
from showtell.demos.recording import Said
from showtell.grammar.cues import Piece, clauses
from showtell.grammar.dialogue_acts import (
    AddStep,
    Answer,
    Correction,
    Edit,
    MoveStep,
    RemoveStep,
    ReplaceStep,
    Revise,
    Signal,
)
from showtell.grammar.frames import Command

_Place = Literal["start", "end", "before", "after"]
_OTHER_ACTS = ("switching", "opening", "pressing", "taking", "handing")
"""With one of these cues, a thing is named for a step of its own, and not to point at an earlier one."""


def steps_told(talk: DialogueState) -> list[Command]:
    """The steps of the open lesson, as the person would name them. Those that were shown are not among them."""
    if talk.stage:
        return [mark.step for mark in talk.stage.marks if isinstance(mark, Said) and mark.step]
    return [reports.spelled_out(draft, step) for draft in talk.drafts[-1:] for step in draft.body.steps]


class StepEdits:
    """A step is named by its number, from 1, or by a thing that no other step has."""

    def __init__(self, gist: Gist) -> None:
        self._gist, self._talk, self._told = gist, gist.talk, steps_told(gist.talk)

    def guess(self) -> Guess | None:
        if self._talk.stage:  # A demonstration has no numbered steps.
            return self._disowned() or self._dropped() or self._amended()
        return self._dropped() or self._swapped() or self._replaced() or self._amended() or self._placed()

    def denies_a_handled_thing(self) -> bool:
        """ "No napkin" is about the step that handles the napkin, where "no, the box" puts the last step right."""
        if len(self._gist.pieces) != 2 or "denial" not in self._gist.pieces[0] or not self._gist.things:
            return False
        handled = (as_task(leaf).object for step in self._told for leaf in leaves(step))
        return any(each and same_thing(self._talk, self._gist.things[0], each) for each in handled)

    def _having(self, piece: Piece) -> list[int]:
        """The numbers of the steps that a piece may name."""
        if piece.thing:
            return [n for n, step in enumerate(self._told, 1) if mentions(self._talk, step, piece.thing)]
        said = piece.cues.get("step-number", piece.words[0])
        numbers = range(1, len(self._told) + 1)
        return [*numbers[-1:]] if said == "last" else [n for n in numbers if said == str(n)]

    def _named(self, pieces: Sequence[Piece]) -> list[int]:
        return list(dict.fromkeys(having[0] for having in map(self._having, pieces) if len(having) == 1))

    def _quoted(self, step: int | Command) -> str:
        return self._talk.words.quoted(self._gist.spelt_out(self._told[step - 1] if isinstance(step, int) else step))

    def _disowned(self) -> Guess | None:
        """What was just shown, or all that was shown with one thing, was a slip."""
        gist, marks = self._gist, self._talk.stage.marks if self._talk.stage else ()
        if not (marks and gist.has("slip")) or gist.things[1:]:
            return None
        if not gist.things:
            return Guess(Signal.SCRATCH, words.SHALL_I_DROP_THE_LAST)
        thing, moved = gist.thing(gist.things[0]), {mark.thing for mark in marks if not isinstance(mark, Said)}
        question = words.SHALL_I_DISOWN.format(self._talk.words.term(gist.things[0]))
        return Guess(Edit(None, RemoveStep(gist.things[0])), question) if thing and thing.id in moved else None

    def _dropped(self) -> Guess | None:
        gist = self._gist
        is_dismissed = gist.has("dropping", "deleting") or ("denial" in gist and "dismissing" in gist)
        named = self._named(gist.pieces) if is_dismissed or self.denies_a_handled_thing() else []
        if len(named) != 1 or not all(self._having(piece) for piece in gist.pieces if piece.thing) or gist.things[1:]:
            return None
        name = gist.things[0] if gist.things else named[0]
        frame = Signal.SCRATCH if named[0] == len(self._told) else Edit(None, RemoveStep(name))
        return Guess(frame, words.SHALL_I_DROP.format(self._quoted(named[0])))

    def _swapped(self) -> Guess | None:
        gist = self._gist
        named = self._named(gist.pieces) if "swapping" in gist else []
        if len(named) != 2 or gist.things[2:] or "towards" in gist:
            return None
        return Guess(
            Edit(None, MoveStep(named[0], "swap", named[1])), words.SHALL_I_SWAP.format(*map(self._quoted, named))
        )

    def _replaced(self) -> Guess | None:
        """One thing in place of another, in the step that is named or else wherever it comes up."""
        gist, say = self._gist, self._talk.words
        if not gist.has("replacing", "amending", "denial"):
            return None
        things = [piece for piece in gist.pieces if piece.thing]
        denied = [piece for before, piece in pairwise(gist.pieces) if "denial" in before]
        old = next((each for each in things if each in denied), None)
        if old is None and "replacing" in gist and len(things) == 2:
            old = next(filter(self._having, things), None)
        rest = [each for each in things if each is not old]
        named = self._named([each for each in gist.pieces if each is not old and each not in rest[-1:]])
        if "amending" in gist and named and not things:
            return Guess(Edit(None, Revise(named[0])))
        if not rest or rest[2:] or named[1:] or (rest[1:] and not named) or (old and not self._having(old)):
            return None
        new = rest[-1].thing
        assert new
        if named and (named[0] in self._having(old) if old else not rest[1:] and "denial" not in gist):
            question = words.IS_IT_A_CHANGE.format(say.term(new), self._quoted(named[0]))
            return Guess(Edit(None, ReplaceStep(Answer(new), named[0])), question)
        if old and old.thing and not named:
            question = words.SHALL_I_USE.format(say.term(new), say.term(old.thing))
            return Guess(Edit(None, ReplaceStep(Answer(new), old.thing)), question)
        return None

    def _amended(self) -> Guess | None:
        """The last step was meant to have the one thing that the line names."""
        gist = self._gist
        if "amending" not in gist or len(gist.things) != 1 or not self._told:
            return None
        if mentions(self._talk, self._told[-1], gist.things[0]) or any("denial" in c for c in gist.clauses if c.things):
            return None
        said = self._talk.words.term(gist.things[0]), self._quoted(len(self._told))
        return Guess(Correction(Answer(gist.things[0])), words.IS_IT_A_CHANGE.format(*said))

    def _placed(self) -> Guess | None:
        """A step, old or new, with its place: first, last, or before or after another."""
        pieces = self._gist.pieces
        for at, piece in enumerate(pieces if self._told else ()):
            place = cast("_Place | None", piece.cues.get("ordering"))
            anchor = self._named(pieces[at + 1 : at + 2]) if place in ("before", "after") else []
            if place and (anchor or place in ("start", "end")):
                return self._at(place, next(iter(anchor), None), pieces[:at], pieces[at + 1 + len(anchor) :])
        return None

    def _at(self, place: _Place, anchor: int | None, ahead: list[Piece], behind: list[Piece]) -> Guess | None:
        rest = [*ahead, *behind]
        only_points = sum(bool(each.thing) for each in rest) <= 1 and not any(each.has(*_OTHER_ACTS) for each in rest)
        moved = self._named(rest) if only_points else []
        found = None if moved else steps_in(self._gist, [*clauses(ahead), *clauses(behind)])
        if found and place != "end":
            new = self._gist.spelt_out(found.command)
            moved = [n for n, step in enumerate(self._told, 1) if names_step(self._talk, new, step)]
        where = words.PLACES[place].format(anchor and self._quoted(anchor))
        if len(moved) == 1 and moved[0] != anchor:
            question = words.SHALL_I_PLACE.format(self._quoted(moved[0]), where)
            return Guess(Edit(None, MoveStep(moved[0], place, anchor)), question)
        if found and place != "end":
            question = words.SHALL_I_PLACE.format(self._quoted(found.command), where)
            return Guess(Edit(None, AddStep(found.command, place, anchor)), question)
        return None
