"""The steps in a line, clause by clause: as the grammar reads them, or else by slot filling."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from showtell.agent.dialogue.guessing.gist import Gist
from showtell.agent.dialogue.guessing.slot_filling import SlotFiller, together
from showtell.agent.dialogue.reference.frame_matching import as_task, leaves, mentions, terms
from showtell.grammar.cues import ACTING, Clause, cues_of
from showtell.grammar.dialogue_acts import AddStep, Correction, Edit, Timed
from showtell.grammar.frames import And, Command, Description, If, Not, Pronoun, Task, Term
from showtell.grammar.sequences import in_sequence, steps_of
from showtell.grammar.walking import find, parts, rewritten

_MOST_CLAUSES = 12
_LONGEST_RUN = 3
"""How many clauses are read together at most."""


@dataclass(slots=True)
class Steps:
    """The `commands` of a line, and the clauses that gave none. `instead` is whether one replaces an earlier step."""

    commands: list[Command] = field(default_factory=list)
    idle: list[Clause] = field(default_factory=list)
    instead: bool = False

    @property
    def command(self) -> Command:
        return in_sequence(self.commands)


def steps_in(gist: Gist, clauses: Sequence[Clause], topic: Sequence[Description] = ()) -> Steps | None:
    """`None` if there are none, or a clause is left that may be a step, or may deny, narrow or take back another."""
    orders = (each for each in clauses if not each.opens_with("condition"))
    drops_a_step = any("dropping" in each and not gist.holder_in_the_verb(each) for each in orders)
    takes_back = drops_a_step or any(each.opens_with("retraction") for each in clauses)
    has_a_bare_no = any(len(each.pieces) == 1 and "denial" in each for each in clauses[1:])
    conditions = [at for at, each in enumerate(clauses) if each.opens_with("condition")]
    if len(clauses) > _MOST_CLAUSES or takes_back or has_a_bare_no or conditions not in ([], [len(clauses) - 1]):
        return None
    finder, at, told = _Finder(gist, topic), 0, clauses[:-1] if conditions else clauses
    while at < len(told):
        at += finder.take(told[at:])
    found = finder.finished()
    # A condition at the end narrows no step if it is only a courtesy, or belongs to a remark.
    follows_a_remark = any(not each.things and "pronoun" not in each for each in told[1:][-1:])
    is_narrowed = conditions and not (is_a_courtesy(clauses[-1]) or follows_a_remark)
    if not found.commands or is_narrowed or (conditions and clauses[-1].things):
        return None
    return None if any(_matters(gist, each, found) for each in found.idle) else found


def is_a_courtesy(clause: Clause) -> bool:
    """Whether a condition is about nothing in the scene: "if you can manage it", "if that's not too taxing"."""
    return (
        clause.opens_with("hedge") and not clause.has_a_number and not any(p.thing or p.absent for p in clause.pieces)
    )


def is_unlikely(gist: Gist, command: Command) -> bool:
    """Whether a step puts a thing on top of an open bin, or "with it", which may be anywhere by then.

    So is one that hands over a thing from where it is not: in "give me the butter on the board", it is to go there.
    """
    for task in map(as_task, leaves(command)):
        is_misplaced = isinstance(task.object, Description) and task.object.relations and not gist.thing(task.object)
        if is_misplaced and Pronoun("me") in terms(task) and not gist.has("source"):
            return True
        for role in task.roles if task.object else ():
            target, nouns = gist.thing(role.object), (each.noun for each in find(task.object, Description))
            is_a_bin = target and target.container and target.open is None and not target.movable
            if role.prep == "on" and is_a_bin and not any("cover" in cues_of(noun) for noun in nouns):
                return True
            if role.prep == "with" and isinstance(role.object, Pronoun) and "putting" in cues_of(task.verb.split()[0]):
                return True
    return False


def _matters(gist: Gist, clause: Clause, found: Steps) -> bool:
    """Whether a clause that gave no step may have been meant as one, or against one."""
    if _is_a_comment(clause):
        return "denial" in clause and "putting" in clause and not clause.opens_with("reason")
    is_active = clause.has(*ACTING)
    things = (term for term in clause.things if not _is_only_spoken_of(gist, clause, term))
    is_read = all(mentions(gist.talk, tuple(found.commands), thing) for thing in things)
    names_only_absent = any(piece.absent for piece in clause.pieces) and not clause.things
    is_denied = "denial" in clause and bool(clause.things or is_active)
    is_counted = clause.has_a_number and len(clause.pieces) > 2
    return not is_read or is_denied or is_counted or (is_active and (names_only_absent or "towards" in clause))


def _is_only_spoken_of(gist: Gist, clause: Clause, term: Term) -> bool:
    """A remark may name a room or people, if nothing is to go to them: "nobody likes a dark room", "people go mad"."""
    thing = gist.thing(term)
    if thing and thing.is_person:
        return not clause.has("towards", "handing", "taking")
    return thing is not None and thing.place and not clause.has(*ACTING)


def _is_a_comment(clause: Clause) -> bool:
    return clause.opens_with("reason", "setting") or "copula" in clause


class _Finder:
    def __init__(self, gist: Gist, topic: Sequence[Description]) -> None:
        self._gist, self._found = gist, Steps()
        self._topic = list(topic)
        """What the clause before named, and did nothing with."""
        self._stated: list[tuple[Clause, Task]] = []
        """Steps from clauses that may only say how things are. One counts if the line has no other."""

    def take(self, clauses: Sequence[Clause]) -> int:
        """Takes some clauses from the front, and gives their number."""
        clause = clauses[0]
        listed = self._topic if clause.pieces[0].thing and clause.opens_with("joint") and self._is_listing() else []
        if clause.opens_with("setting"):
            self._found.idle.append(clause)
            return 1
        if not self._only_names_the_topic(clauses):
            for count in range(min(len(clauses), _LONGEST_RUN), 0, -1) if not listed else ():
                if self._add_read(clauses[:count]):
                    return count
            if self._add_filled(clause, listed):
                return 1
        self._found.idle.append(clause)
        self._topic = [*listed, *clause.things[:1]] or self._topic
        return 1

    def finished(self) -> Steps:
        found = self._found
        if not found.commands and len(self._stated) == 1 and self._add(self._stated[0][1]):
            found.idle.remove(self._stated[0][0])
        elif self._topic and not found.commands and (clause := next((c for c in found.idle if c.things), None)):
            # A thing that is only named goes where the one before it went.
            is_next = self._gist.has("likewise", "sequence") or len(clause.pieces) == 1
            if clause.is_all_known and is_next and not clause.has("denial", "copula"):
                self._add(self._filler.put(together(self._topic)))
        return found

    @property
    def _filler(self) -> SlotFiller:
        return SlotFiller(self._gist, self._found.commands, self._topic)

    def _only_names_the_topic(self, clauses: Sequence[Clause]) -> bool:
        """In "the towel too, put it in the hamper", the first clause is no step of its own."""
        first, *rest = clauses
        is_bare = bool(first.things) and all(each.thing or each.has("likewise", "sequence") for each in first.pieces)
        if not (is_bare and rest):
            return False
        is_a_place = len(rest[0].pieces) == 2 and "towards" in rest[0].pieces[0] and bool(rest[0].things)
        return is_a_place or ("pronoun" in rest[0] and rest[0].has("putting", "taking"))

    def _is_listing(self) -> bool:
        """Whether the clause before ended with a loose thing, as an item of a list does."""
        ends_so = any(each.pieces[-1].thing and not _is_a_comment(each) for each in self._found.idle[-1:])
        return ends_so and all(map(self._gist.is_loose, self._topic))

    def _names_all(self, frame: object, clauses: Sequence[Clause]) -> bool:
        return all(mentions(self._gist.talk, frame, thing) for each in clauses for thing in each.things)

    def _add_read(self, clauses: Sequence[Clause]) -> bool:
        frame = self._gist.read(self._gist.typed((clauses[0].pieces[0], clauses[-1].pieces[-1])))
        if clauses[1:] and not self._names_all(frame, clauses):
            return False
        match frame:
            case Timed(command) | Edit(None, AddStep(command, "end" | "start")):
                return self._add(command)
            case Correction(command, None) if isinstance(command, Command) and self._add(command):
                self._found.instead = True
                return True
        return isinstance(frame, Command) and self._add(frame)

    def _add_filled(self, clause: Clause, listed: Sequence[Description]) -> bool:
        task = self._filler.step(clause, listed)
        if not _is_a_comment(clause):
            return self._add(task) or self._add(self._excerpt(clause))
        is_an_order = "putting" in clause or (task and not task.roles and clause.has("pressing", "sequence"))
        if is_an_order and not self._found.commands:
            return self._add(task)
        self._stated += [(clause, task)] if task else []
        return False

    def _excerpt(self, clause: Clause) -> Command | None:
        """The order within a clause, if it has all of the clause's things."""
        selector = self._gist.selector
        if not clause.things or clause.has("denial", "ending") or len(clause.pieces) < 3:
            return None
        best = selector.excerpts(selector.understand(self._gist.typed(clause.pieces), None))[:1]
        frame = best[0].reading.frame if best and best[0].score > 0 else None
        return frame if isinstance(frame, Command) and self._names_all(frame, [clause]) else None

    def _add(self, command: Command | None) -> bool:
        if command is None or any(isinstance(part, Not | If) for part in parts(command)) or not leaves(command):
            return False
        if self._topic:
            topic = together(self._topic)
            command = rewritten(command, lambda p: _about(p, topic) if isinstance(p, Task) else None)
        steps = [*self._found.commands, *steps_of(command)]
        if not self._gist.is_sound(And(tuple(steps))) or is_unlikely(self._gist, command):
            return False
        self._found.commands, self._topic = steps, []
        return True


def _about(task: Task, topic: Term) -> Task:
    """With the topic for an unresolved "it"."""
    is_open = isinstance(task.object, Pronoun) and not task.object.refers and cues_of(task.object.word).get("pronoun")
    return replace(task, object=topic) if is_open else task
