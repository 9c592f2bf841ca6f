"""One line as the guesses see it: its whole reading, its clauses and things, and what its parts read as."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

from showtell.agent.dialogue.reading_selection import Interpretation, ReadingSelector
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.selection.sense import Fit, Sense
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.grounding.unused_words import unused_manners
from showtell.grammar import cues
from showtell.grammar.cues import Clause, Cued, Piece
from showtell.grammar.dialogue_acts import Answer, Frame, Signal, moves_of
from showtell.grammar.frames import SAME_NOUN, Achieve, Command, Description, Holds, Pronoun, Task, Term
from showtell.grammar.parser import Parser
from showtell.grammar.preferences import ORDINARY
from showtell.grammar.remarks.line import has_form, is_concrete
from showtell.grammar.terms import antecedent
from showtell.grammar.tokens import tokenize
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.forms import singular
from showtell.lexicon.immutable import immutable
from showtell.task_memory.conditions import usual
from showtell.task_memory.scene import SPEAKER, Thing
from showtell.task_memory.situation import GENERAL_NOUNS
from showtell.task_memory.truth import perceivable


@immutable
class Guess:
    """A frame that is taken only once the person has agreed to the `question`. With none, it is taken at once."""

    frame: Frame
    question: str = ""


@immutable
class Rejection:
    """What the robot says in place of acting on a reading that would do harm here."""

    words: str


class Gist(Cued):
    """A line's `whole` reading with its shallow parse. Things that are `missing` count as things of the scene."""

    def __init__(self, talk: DialogueState, parser: Parser, selector: ReadingSelector, whole: Interpretation) -> None:
        self.talk, self.selector, self.whole, self.text = talk, selector, whole, whole.parse.text
        self.missing: Sequence[Description] = ()
        self._parser = parser

    @property
    def frame(self) -> Frame | None:
        """The frame of the whole line, if that leaves no word out."""
        reading = self.whole.reading
        return reading.frame if reading and not reading.skipped else None

    @property
    def frames(self) -> tuple[Frame, ...]:
        """The moves of the whole line."""
        return moves_of(self.frame) if self.frame else ()

    @property
    def likeliest_frames(self) -> tuple[Frame, ...]:
        """The moves of the line's reading, even if that leaves words out."""
        return moves_of(self.whole.reading.frame) if self.whole.reading else ()

    @property
    def is_plain(self) -> bool:
        """Whether the grammar reads the line with no strain."""
        reading = self.whole.reading
        limit = ORDINARY.at(len(self.text.split()))
        return reading is not None and reading.is_whole and reading.cost <= limit

    @cached_property
    def pieces(self) -> list[Piece]:
        return cues.pieces(self._parser.tokens(self.text, self.selector.vocabulary), self._thing_named)

    @cached_property
    def clauses(self) -> list[Clause]:
        return cues.clauses(self.pieces)

    @property
    def has_unread_things(self) -> bool:
        """Whether the line names a thing that its reading does not. The "red" of "if it is red" names none."""
        read = {self.thing(each) for each in find(self.frame, Description)}
        states = {(each.relation,) for each in find(self.frame, Holds)}
        named = (each for each in self.things if each.noun != SAME_NOUN or each.attributes not in states)
        return any(self.thing(each) not in read for each in named)

    def may_have(self, *classes: str) -> bool:
        """A quick test for `has`, which finds a cue in fillers and in the names of things too."""
        return cues.has_any(tokenize(self.text), classes)

    def typed(self, pieces: Sequence[Piece]) -> str:
        return self.text[pieces[0].start : pieces[-1].end]

    def read(self, text: str) -> Frame | None:
        """Some words by themselves, if the grammar reads them all."""
        reading = self.selector.understand(text, None).reading
        return reading.frame if reading and reading.is_whole and reading.frame is not Signal.REMARK else None

    def readings(self, text: str) -> list[Frame]:
        """Every whole reading of some words, whether or not it makes sense in the scene."""
        return [each.frame for each in self._parser.parse(text, self.selector.vocabulary).readings if each.is_whole]

    def spelt_out(self, command: Command) -> Command:
        """With the thing for each "it", so that a misreading shows."""
        resolved = AnaphoraResolver(self.talk).resolved(command)
        return rewritten(resolved, lambda part: antecedent(part) if isinstance(part, Pronoun) else None)

    def thing(self, term: Term) -> Thing | None:
        return next(iter(self.talk.grounder().references.fitting(term)), None)

    def is_loose(self, term: Term) -> bool:
        thing = self.thing(term)
        return thing is not None and thing.movable

    def holder_in_the_verb(self, clause: Clause) -> Description | None:
        """The one container that a clause's verb is named after: "bag it", or "scrap it" beside a scrap bin."""
        verbs = {piece.words[0] for piece, after in pairwise(clause.pieces) if after.thing or "pronoun" in after}
        verbs -= {piece.words[0] for piece in clause.pieces if piece.thing or piece.has(*cues.ACTING)}
        things = self.talk.situation.scene.things.values() if verbs else ()
        found = [thing for thing in things if thing.container and not verbs.isdisjoint(thing.kind.lower().split())]
        return Description(found[0].kind.lower()) if len(found) == 1 else None

    def is_a_stray_word(self, frame: Frame) -> bool:
        """Whether a task is a lone word that is no verb, and so more likely a typo or a cry than one to be taught."""
        if not isinstance(frame, Task) or frame != Task(frame.verb) or " " in frame.verb:
            return False
        return not has_form(frame.verb, "base") and not self.talk.runtime.methods.has_verb(frame.verb)

    def is_sound(self, command: Command) -> bool:
        """Whether it can be done as it is worded. Its things need not yet be where it says that they are."""

        def anywhere(part: object) -> object | None:
            if not isinstance(part, Description):
                return None
            is_placed = all(isinstance(r.object, Description) and self.thing(r.object) for r in part.relations)
            thing = self.thing(bare := replace(part, relations=()))
            return bare if is_placed and thing and thing.movable else part

        def unsourced(part: object) -> object | None:
            if not isinstance(part, Task):
                return None
            roles = tuple(role for role in part.roles if usual(role.prep) != "from" or not self.thing(role.object))
            return replace(part, roles=roles) if roles != part.roles else None

        talk, resolved = self.talk, AnaphoraResolver(self.talk).resolved(command)
        if any(each.kind == "way" for each in unused_manners(talk.grounder(), resolved)):
            return False
        if not all(perceivable(each.condition, talk.situation) for each in find(resolved, Achieve)):
            return False
        versions = dict.fromkeys((command, rewritten(rewritten(command, unsourced), anywhere)))
        return any(sense.fit is Fit.FITS and not sense.faults for sense in (Sense(talk, v, None) for v in versions))

    def _thing_named(self, words: str) -> Description | None:
        noun = singular(words.rpartition(" ")[2])
        is_missing = any(noun == each.noun.rpartition(" ")[2] for each in self.missing)
        if noun != SAME_NOUN and not (is_missing or self.talk.situation.has_word(noun) or is_concrete(noun)):
            return None
        has_an_article = "determiner" in cues.cues_of(words.split()[0])
        is_a_cue = cues.cues_of(noun) and not (has_an_article or is_missing or self._is_own(noun))
        if is_a_cue or noun in GENERAL_NOUNS - {SAME_NOUN}:
            return None
        for frame in self.readings(words if has_an_article else f"the {words}"):
            term = frame.term if isinstance(frame, Answer) and frame.prep is None else None
            if (
                isinstance(term, Description)
                and not term.relations
                and (term.noun != SAME_NOUN or self._tells_which(term))
            ):
                thing = self.thing(term)
                if (thing and thing.id != SPEAKER) or any(_is_called(each, term) for each in self.missing):
                    return term
        return None

    def _tells_which(self, one: Description) -> bool:
        return bool(one.attributes) and {*one.attributes} <= self.selector.vocabulary.adjectives

    def _is_own(self, noun: str) -> bool:
        """Whether a word that is also a cue is the very name of a thing here, as "light" and "bell" may be."""
        return any(noun == name.rpartition(" ")[2] for name in self.selector.vocabulary.nouns)


def _is_called(missing: Description, said: Description) -> bool:
    return missing.noun.endswith(said.noun) and {*said.attributes} <= {*missing.attributes}
