"""The step in a clause that the grammar cannot read, from the things that it names and what those are for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise

from showtell.agent.dialogue.guessing.gist import Gist
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import VERB_OF_STATE, in_or_on, pressing_verb
from showtell.grammar.cues import Clause, Piece, cues_of
from showtell.grammar.frames import And, Command, Description, Group, Pronoun, Role, Task, Term
from showtell.grammar.terms import antecedent
from showtell.lexicon.immutable import immutable
from showtell.lexicon.words import analyses


@immutable
class SlotFiller:
    """For the clause after the steps `before`. The `topic` is what the clause before named, and did nothing with."""

    gist: Gist
    before: Sequence[Command] = ()
    topic: Sequence[Description] = ()

    def step(self, clause: Clause, listed: Sequence[Description] = ()) -> Task | None:
        """The clause may end a list of things, of which the others are `listed`."""
        named = list(_with_leads(clause.pieces))
        if self._is_barred(clause) or any(lead.get("beside", "with") != "with" for lead, _ in named):
            return None
        sources = [term for lead, term in named if "source" in lead and self._is_a_holder(term)]
        named = [each for at, each in enumerate(named) if each[1] not in sources and not (at and "beside" in each[0])]
        targets = [term for lead, term in named if "towards" in lead and self._is_a_holder(term, led=True)]
        if not targets and (len(named) > 1 or (self.topic and len(clause.pieces) == 1)):
            targets = [term for _, term in named if self._is_a_holder(term)]
        things = [term for _, term in named if term not in targets]
        if len(targets) > 1 or len(sources) > 1:
            return None
        target = targets[0] if targets else self.gist.holder_in_the_verb(clause)
        if not things:
            return self._to_a_place(clause, target) if target else self._of_pronoun(clause)
        are_loose = all(map(self.gist.is_loose, things))
        may_be_operated = len(things) == 1 and not (are_loose and (target or "putting" in clause))
        if may_be_operated and (task := self._operated(clause, things[0])):
            return task
        located = (replace(each, relations=(Role("from", sources[0]),)) if sources else each for each in things)
        return self._moved(clause, together([*listed, *located]), target) if are_loose else None

    def put(self, thing: Term, target: Term | None = None) -> Task | None:
        """With no `target`, to where the latest thing went."""
        if target is None:
            asked = And((*self.before, Task(VERB_OF_STATE["on"], thing, (Role("to", Pronoun("there")),))))
            last = AnaphoraResolver(self.gist.talk).resolved(asked).steps[-1]
            assert isinstance(last, Task)
            target = antecedent(last.roles[0].object)
        holder = None if isinstance(target, Pronoun) else self.gist.thing(target)
        if holder is None:
            return None
        return Task(VERB_OF_STATE["on"], thing, (Role("to" if holder.is_person else in_or_on([holder]), target),))

    def _is_barred(self, clause: Clause) -> bool:
        """True if it has a denial, a number, an absent thing, or a verb that the robot knows for something else."""
        methods, pieces = self.gist.talk.runtime.methods, clause.pieces
        with_an_object = (piece for piece, after in pairwise(pieces) if after.thing or "pronoun" in after)
        words = (piece.words[0] for piece in with_an_object if not piece.thing and not piece.cues)
        verbs = {each.lemma for word in words for each in analyses(word)[:1] if each.word_class == "verb"}
        has_another_verb = "directed" not in clause and any(methods.has_verb(v) and not cues_of(v) for v in verbs)
        leads = (pieces[max(at - 2, 0)] for at, piece in enumerate(pieces) if piece.absent)
        needs_an_absent_thing = any(not lead.has("source", "sake") for lead in leads)
        only_ends = "ending" in clause and not clause.things
        return has_another_verb or needs_an_absent_thing or only_ends or "denial" in clause or clause.has_a_number

    def _to_a_place(self, clause: Clause, target: Description) -> Task | None:
        """For a clause that names only a place: the robot goes there, or puts "it" there."""
        place, pronoun = self.gist.thing(target), clause.word_for("pronoun")
        if place and place.place and not pronoun:
            return _going_to(target)
        is_held = any(isinstance(each, Task) and each.verb == VERB_OF_STATE["holding"] for each in self.before[-1:])
        has_a_thing = pronoun or self.topic or is_held or "putting" in clause
        return self.put(Pronoun(pronoun or "it"), target) if has_a_thing else None

    def _operated(self, clause: Clause, term: Description) -> Task | None:
        """What a clause does to a thing's door, its switch or its button."""
        thing = self.gist.thing(term)
        if thing is None:
            return None
        if thing.place and "going" in clause:
            return _going_to(term)
        verbs = (
            thing.open is not None and clause.word_for("opening"),
            thing.powered is not None and (clause.word_for("switching") or clause.word_for("as-a-switch")),
            thing.powered is None and not thing.movable and not self._is_a_holder(term) and clause.word_for("pressing"),
            ("pressing" in clause or not thing.movable) and pressing_verb(thing),
        )
        return next((Task(verb, term) for verb in verbs if verb), None)

    def _moved(self, clause: Clause, thing: Term, target: Description | None) -> Task | None:
        if target:
            return self.put(thing, target)
        if "speaker" in clause and "handing" in clause:
            return Task(VERB_OF_STATE["on"], thing, (Role("to", Pronoun("me")),))
        if clause.has("there", "towards", "likewise", "beside") and ("putting" in clause or clause.is_all_known):
            return self.put(thing)
        return Task(VERB_OF_STATE["holding"], thing) if "taking" in clause else None

    def _of_pronoun(self, clause: Clause) -> Task | None:
        """For a clause that names no thing."""
        if not (self.topic or clause.has("pronoun", "speaker")):
            return None
        pronoun = Pronoun(clause.word_for("pronoun") or "it")
        if "speaker" in clause and "handing" in clause and clause.is_all_known:
            return self._moved(clause, pronoun, None)
        if "putting" in clause:
            return self.put(pronoun) if clause.has("there", "towards", "likewise") else None
        verb = clause.word_for("opening") or clause.word_for("switching")
        return Task(verb, pronoun) if verb and "copula" not in clause else None

    def _is_a_holder(self, term: Term, *, led: bool = False) -> bool:
        """Whether things are put in or on it. If `led` by a preposition, that is anything with no switch or button."""
        thing = self.gist.thing(term)
        if thing is None or thing.container:
            return thing is not None
        return thing.powered is None and not pressing_verb(thing) and (led or not thing.movable)


def together(things: Sequence[Term]) -> Term:
    return things[0] if len(things) == 1 else Group("and", tuple(things))


def _going_to(place: Description) -> Task:
    return Task(VERB_OF_STATE["at"], None, (Role("to", place),))


def _with_leads(pieces: Sequence[Piece]) -> Iterator[tuple[dict[str, str], Description]]:
    """Each thing, with the cues just before it."""
    for at, piece in enumerate(pieces):
        if piece.thing:
            yield dict(pieces[at - 1].cues) if at else {}, piece.thing
