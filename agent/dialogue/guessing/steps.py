"""The steps in a line, clause by clause: as the grammar reads them, or else by their things and what those are for."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

from showtell.agent.dialogue.guessing.gist import Gist
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import VERB_OF_STATE, as_task, in_or_on, leaves, mentions
from showtell.grammar.cues import Clause, Piece, cues_of
from showtell.grammar.dialogue_acts import AddStep, Correction, Edit, Timed
from showtell.grammar.frames import And, Command, Description, Group, If, Not, Pronoun, Role, Task, Term
from showtell.grammar.sequences import in_sequence, steps_of
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, parts, rewritten
from showtell.lexicon.numbers import is_number_word
from showtell.lexicon.words import analyses

_MOST_CLAUSES = 12
_LONGEST_RUN = 3
"""How many clauses are read together at most."""
_ACTING = ("putting", "taking", "pressing", "switching", "opening", "handing", "going")


@dataclass(slots=True)
class Steps:
    """The `commands` of a line, and the clauses that are `idle`. `instead` is whether it said so of one of them."""

    commands: list[Command] = field(default_factory=list)
    idle: list[Clause] = field(default_factory=list)
    instead: bool = False

    @property
    def command(self) -> Command:
        return in_sequence(self.commands)


def steps_in(gist: Gist, clauses: Sequence[Clause], topic: Sequence[Description] = ()) -> Steps | None:
    """`None` if a clause is left that may be a step, or may deny, narrow or take back another."""
    if len(clauses) > _MOST_CLAUSES or any(each.opens_with("condition", "retraction") for each in clauses):
        return None
    if any(len(each.pieces) == 1 and "denial" in each for each in clauses[1:]) or any(
        "dropping" in each for each in clauses
    ):
        return None
    finder, at = _Finder(gist, topic), 0
    while at < len(clauses):
        at += finder.take(clauses[at:])
    found = finder.finished()
    return None if any(_matters(gist, each, found) for each in found.idle) else found


def is_unlikely(gist: Gist, command: Command) -> bool:
    """Whether a step puts a thing on top of an open bin, or "with it", which may be anywhere by then."""
    for task in map(as_task, leaves(command)):
        for role in task.roles if task.object else ():
            target, nouns = gist.thing(role.object), (each.noun for each in find(task.object, Description))
            is_a_bin = target and target.container and target.open is None and not target.movable
            if role.prep == "on" and is_a_bin and not any("cover" in cues_of(noun) for noun in nouns):
                return True
            if role.prep == "with" and isinstance(role.object, Pronoun) and "putting" in cues_of(task.verb.split()[0]):
                return True
    return False


def _matters(gist: Gist, clause: Clause, found: Steps) -> bool:
    if _is_a_comment(clause):
        return "denial" in clause and "putting" in clause and not clause.opens_with("reason")
    is_read = all(mentions(gist.talk, tuple(found.commands), thing) for thing in clause.things)
    is_active = any(cue in clause for cue in _ACTING)
    has_a_stranger = any(piece.stranger for piece in clause.pieces) and not clause.things
    is_denied = "denial" in clause and bool(clause.things or is_active)
    is_counted = _has_a_number(clause) and len(clause.pieces) > 2
    return not is_read or is_denied or is_counted or (is_active and (has_a_stranger or "towards" in clause))


def _is_a_comment(clause: Clause) -> bool:
    return clause.opens_with("reason", "setting") or "copula" in clause


def _has_a_number(clause: Clause) -> bool:
    words = (word for piece in clause.pieces if not piece.thing and not piece.cues for word in piece.words)
    return any(word != "one" and (word.isdigit() or is_number_word(word)) for word in words)


class _Finder:
    def __init__(self, gist: Gist, topic: Sequence[Description]) -> None:
        self._gist, self._found = gist, Steps()
        self._topic = list(topic)
        """What the clause before named, and did nothing with."""
        self._stated: list[tuple[Clause, list[Task]]] = []
        """Steps from clauses that may only say how things are. They count if the line has no other."""

    def take(self, clauses: Sequence[Clause]) -> int:
        """Takes some clauses from the front, and gives their number."""
        clause = clauses[0]
        listed = self._topic if clause.pieces[0].thing and clause.opens_with("joint") and self._is_listing() else []
        if clause.opens_with("setting"):
            self._found.idle.append(clause)
            return 1
        for count in range(min(len(clauses), _LONGEST_RUN), 0, -1) if not listed else ():
            if self._add_read(clauses[:count]):
                return count
        tasks = list(self._inferred(clause, listed)) if self._may_infer(clause) else []
        is_placed = any(task.roles for task in tasks)
        is_told = "putting" in clause or (not is_placed and ("pressing" in clause or "sequence" in clause))
        if tasks and _is_a_comment(clause) and not (is_told and not self._found.commands):
            self._stated.append((clause, tasks))
        elif (tasks and self._add(And(tuple(tasks)))) or (not _is_a_comment(clause) and self._add_excerpt(clause)):
            return 1
        self._found.idle.append(clause)
        self._topic = [*listed, *(clause.things[:1] or self._topic * (not listed))]
        return 1

    def finished(self) -> Steps:
        found = self._found
        if not found.commands and len(self._stated) == 1 and self._add(And(tuple(self._stated[0][1]))):
            found.idle.remove(self._stated[0][0])
        elif self._topic and (clause := next((each for each in found.idle if each.things), None)):
            # A thing that is only named goes where the one before it went.
            is_bare = all(piece.thing or piece.cues for piece in clause.pieces) and "denial" not in clause
            is_next = "likewise" in self._gist or "sequence" in self._gist or len(clause.pieces) == 1
            if is_bare and is_next and "copula" not in clause and not found.commands:
                self._add(self._put(_together(self._topic), None))
        return found

    def _has_only_taken(self) -> bool:
        return any(
            isinstance(each, Task) and each.verb == VERB_OF_STATE["holding"] for each in self._found.commands[-1:]
        )

    def _is_listing(self) -> bool:
        last = self._found.idle[-1:]
        return (
            bool(last and last[0].pieces[-1].thing)
            and not _is_a_comment(last[0])
            and all(map(self._is_loose, self._topic))
        )

    def _add_read(self, clauses: Sequence[Clause]) -> bool:
        frame = self._gist.read(self._gist.typed((clauses[0].pieces[0], clauses[-1].pieces[-1])))
        if clauses[1:] and not all(
            mentions(self._gist.talk, frame, thing) for each in clauses for thing in each.things
        ):
            return False
        match frame:
            case Timed(command) | Edit(None, AddStep(command, "end" | "start")):
                return self._add(command)
            case Correction(command, None) if isinstance(command, Command) and self._add(command):
                self._found.instead = True
                return True
        return isinstance(frame, Command) and self._add(frame)

    def _add_excerpt(self, clause: Clause) -> bool:
        selector = self._gist.selector
        if not clause.things or "denial" in clause or "ending" in clause or len(clause.pieces) < 3:
            return False
        best = selector.excerpts(selector.understand(self._gist.typed(clause.pieces), None))[:1]
        frame = best[0].reading.frame if best and best[0].score > 0 else None
        has_all = isinstance(frame, Command) and all(mentions(self._gist.talk, frame, each) for each in clause.things)
        return has_all and isinstance(frame, Command) and self._add(frame)

    def _add(self, command: Command | None) -> bool:
        if command is None or any(isinstance(part, Not | If) for part in parts(command)) or not leaves(command):
            return False
        if self._topic:
            topic = _together(self._topic)
            command = rewritten(command, lambda p: _about(p, topic) if isinstance(p, Task) else None)
        steps = [*self._found.commands, *steps_of(command)]
        if not self._gist.is_sound(And(tuple(steps))) or is_unlikely(self._gist, command):
            return False
        self._found.commands, self._topic = steps, []
        return True

    def _may_infer(self, clause: Clause) -> bool:
        """Not past a denial, a number, a thing that is not here, or a verb that the robot knows for something else."""
        methods = self._gist.talk.runtime.methods
        led = (piece for piece, after in pairwise(clause.pieces) if after.thing or "pronoun" in after)
        others = (piece.words[0] for piece in led if not piece.thing and not piece.cues)
        verbs = {each.lemma for word in others for each in analyses(word)[:1] if each.word_class == "verb"}
        is_another = any(methods.has_verb(verb) and not cues_of(verb) for verb in verbs)
        is_another &= "directed" not in clause
        strangers = (at for at, piece in enumerate(clause.pieces) if piece.stranger)
        is_barred = "denial" in clause or any(
            {"source", "sake"}.isdisjoint(clause.pieces[max(at - 2, 0)].cues) for at in strangers
        )
        return not (is_another or is_barred or ("ending" in clause and not clause.things) or _has_a_number(clause))

    def _inferred(self, clause: Clause, listed: Sequence[Description]) -> Iterator[Task]:
        named = list(_with_leads(clause.pieces))
        sources = [term for lead, term in named if "source" in lead and self._is_a_holder(term)]
        if any("beside" in lead and lead["beside"] != "with" for lead, _ in named):
            return
        named = [each for at, each in enumerate(named) if each[1] not in sources and not (at and "beside" in each[0])]
        targets = [term for lead, term in named if "towards" in lead and self._is_a_holder(term, led=True)]
        if not targets and (len(named) > 1 or (self._topic and len(clause.pieces) == 1)):
            targets = [term for _, term in named if self._is_a_holder(term)]
        things = [term for _, term in named if term not in targets]
        pronoun = clause.word_for("pronoun")
        if len(targets) > 1 or len(sources) > 1:
            return
        if len(things) == 1 and not self._is_loose(things[0]) and (task := self._worked(clause, things[0])):
            yield task
        elif things and all(map(self._is_loose, things)):
            if (
                len(things) == 1
                and not targets
                and "putting" not in clause
                and (task := self._worked(clause, things[0]))
            ):
                yield task
                return
            located = (replace(each, relations=(Role("from", sources[0]),)) if sources else each for each in things)
            yield from filter(None, [self._moved(clause, _together([*listed, *located]), targets)])
        elif targets and not things:
            place = self._gist.thing(targets[0])
            if place and place.place and not pronoun:
                yield Task(VERB_OF_STATE["at"], None, (Role("to", targets[0]),))
            elif (pronoun or self._topic or "putting" in clause or self._has_only_taken()) and (
                task := self._put(Pronoun("it"), targets[0])
            ):
                yield replace(task, object=Pronoun(pronoun or "it"))
        elif not things and (pronoun or self._topic or "speaker" in clause):
            yield from filter(None, [self._of_pronoun(clause, Pronoun(pronoun or "it"))])

    def _worked(self, clause: Clause, term: Description) -> Task | None:
        """What a clause does to a thing's door, its switch or its button."""
        thing = self._gist.thing(term)
        if thing is None:
            return None
        verbs = (
            thing.open is not None and clause.word_for("opening"),
            thing.powered is not None and (clause.word_for("switching") or clause.word_for("as-a-switch")),
            thing.powered is None and not thing.movable and not self._is_a_holder(term) and clause.word_for("pressing"),
            ("pressing" in clause or not thing.movable) and _pressed_by(thing.kind),
        )
        if thing.place and "going" in clause:
            return Task(VERB_OF_STATE["at"], None, (Role("to", term),))
        return next((Task(verb, term) for verb in verbs if verb), None)

    def _moved(self, clause: Clause, thing: Term, targets: Sequence[Description]) -> Task | None:
        if targets:
            return self._put(thing, targets[0])
        if "speaker" in clause and "handing" in clause:
            return Task(VERB_OF_STATE["on"], thing, (Role("to", Pronoun("me")),))
        is_added = "there" in clause or "towards" in clause or "likewise" in clause or "beside" in clause
        if is_added and ("putting" in clause or all(piece.thing or piece.cues for piece in clause.pieces)):
            return self._put(thing, None)
        return Task(VERB_OF_STATE["holding"], thing) if "taking" in clause else None

    def _of_pronoun(self, clause: Clause, pronoun: Pronoun) -> Task | None:
        if "speaker" in clause and "handing" in clause and all(piece.cues for piece in clause.pieces):
            return self._moved(clause, pronoun, ())
        verbs = (clause.word_for(cue) for cue in ("opening", "switching"))
        tasks = [Task(verb, pronoun) for verb in verbs if verb and "putting" not in clause]
        if "putting" in clause and ("there" in clause or "towards" in clause or "likewise" in clause):
            return self._put(pronoun, None)
        return tasks[0] if tasks and "copula" not in clause else None

    def _put(self, thing: Term, target: Term | None) -> Task | None:
        """With no `target`, to where the latest thing went."""
        if target is None:
            asked = And((*self._found.commands, Task(VERB_OF_STATE["on"], thing, (Role("to", Pronoun("there")),))))
            last = AnaphoraResolver(self._gist.talk).resolved(asked).steps[-1]
            assert isinstance(last, Task)
            target = antecedent(last.roles[0].object)
        holder = None if isinstance(target, Pronoun) else self._gist.thing(target)
        if holder is None:
            return None
        return Task(VERB_OF_STATE["on"], thing, (Role("to" if holder.is_person else in_or_on([holder]), target),))

    def _is_loose(self, term: Term) -> bool:
        thing = self._gist.thing(term)
        return thing is not None and thing.movable

    def _is_a_holder(self, term: Term, *, led: bool = False) -> bool:
        """Whether things are put in or on it. After a preposition, that may be anything with no switch or button."""
        thing = self._gist.thing(term)
        if thing is None or thing.container:
            return thing is not None
        return thing.powered is None and not _pressed_by(thing.kind) and (led or not thing.movable)


def _with_leads(pieces: Sequence[Piece]) -> Iterator[tuple[dict[str, str], Description]]:
    """Each thing, with the cues just before it."""
    for at, piece in enumerate(pieces):
        if piece.thing:
            yield dict(pieces[at - 1].cues) if at else {}, piece.thing


def _pressed_by(kind: str) -> str | None:
    return cues_of(kind.lower().rpartition(" ")[2]).get("pressable")


def _together(things: Sequence[Term]) -> Term:
    return things[0] if len(things) == 1 else Group("and", tuple(things))


def _about(task: Task, topic: Term) -> Task:
    is_open = isinstance(task.object, Pronoun) and not task.object.refers and cues_of(task.object.word).get("pronoun")
    return replace(task, object=topic) if is_open else task
