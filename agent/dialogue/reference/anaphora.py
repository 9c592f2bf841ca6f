"""What "it" and "there" stand for: the latest thing spoken of that makes sense with the verb."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import product
from typing import TypeVar

from showtell.agent.dialogue.reference import participants
from showtell.agent.dialogue.reference.continuation import continued
from showtell.agent.dialogue.reference.frame_matching import (
    PLACING,
    VERB_OF_STATE,
    are_alike,
    as_task,
    for_another,
    in_place_of,
    leaves,
    same_verb,
    with_noun,
)
from showtell.agent.dialogue.reference.one_anaphora import with_nouns
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.grounding.clarification_requests import Stuck
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.agent.planning.failures import Unsuited
from showtell.grammar.frames import (
    ANSWER,
    SAME_NOUN,
    Achieve,
    Command,
    Description,
    Group,
    Holds,
    If,
    InRange,
    Pronoun,
    Ref,
    Role,
    Slot,
    Task,
    Term,
)
from showtell.grammar.framing.reporting import ASK, topic_of
from showtell.grammar.sequences import in_sequence, steps_of
from showtell.grammar.terms import antecedent, is_plural, left_out
from showtell.grammar.walking import find, parts, replaced, rewritten
from showtell.lexicon import tables
from showtell.task_memory import sides
from showtell.task_memory.conditions import canonical, usual
from showtell.task_memory.surface_parts import part_of

_MOST_PAIRED = 4
"""How many antecedents are tried for each pronoun of a clause that has several."""
_STATES = {"open": "openable", "powered": "switchable"}

T = TypeVar("T")


class AnaphoraResolver:
    """Goes through one frame in order. Afterwards `topics`, `there` and `deed` are those of the conversation with it.

    A lesson's parameters are its `subjects`: "if it is red" is about them, whatever was spoken of since. While it
    `stays`, so is the "it" of a step, once the step before has put its own thing somewhere. The steps that
    it comes `after` in a lesson say where the robot will be.
    """

    def __init__(self, talk: DialogueState, subjects: Sequence[Term] = (), after: Sequence[Command] = ()) -> None:
        self._talk = talk
        self._subjects = subjects
        self.topics = list(talk.focus.topics)
        self.there = talk.focus.there
        self.deed = talk.focus.deed
        self.stays = bool(subjects)
        self._objects: list[Term] = []
        self._before = talk.focus.deed if talk.drafts else None
        """The step before this one, in the same command or lesson."""
        told = leaves(talk.drafts[-1].body) if talk.drafts and subjects else []
        self._handling = next((t for t in map(as_task, reversed(told)) if t.object), self.deed)
        """The latest task with a thing, which going somewhere does not end."""
        self._people: dict[Term, None] = {}
        self._located: dict[Term | None, Term] = {}
        self._place: Term | None = None
        for task in find(tuple(after), Task):
            self._pass(task)
        self._has_asked = bool(self._before and (self._before.verb == ASK or ANSWER in find(self._before, Description)))

    def resolved(self, frame: T) -> T:
        return rewritten(frame, self._clause)

    def adopt(self) -> None:
        """Makes what the frame spoke of the topic of the conversation."""
        before = self._talk.focus.deed
        # After "put the cup in the sink" and "put the bowl there", "them" is both.
        deed = self.deed if self.deed is not before else None
        alike = before and deed and (before.verb == deed.verb or (before.roles and same_verb(self._talk, before, deed)))
        was_only_taught = (skill := self._talk.skill_in_focus) is not None and skill.task == before
        earlier = _objects_of(before) if before and alike and not was_only_taught else []
        groups = (each.items for each in self._talk.focus.topics[:2] if isinstance(each, Group))
        earlier = next((list(items) for items in groups if earlier and earlier[0] == items[-1]), earlier)
        objects = tuple(dict.fromkeys((*earlier, *self._objects)))
        together = [Group("and", objects)] if len(objects) > 1 and not is_plural(self.topics[0]) else []
        together += [Group("and", tuple(self._people))] if len(self._people) > 1 else []
        self._talk.speak_of(*self.topics[:1], *together, *self.topics)
        self._talk.focus.there, self._talk.focus.deed = self.there, self.deed

    def _clause(self, part: object) -> object | None:
        match part:
            case Task() if steps := self._all_again(part):
                return rewritten(steps, self._clause)
            case Task():
                task = self._done_again(part) or self._in_its_setting(self._on_that_surface(part))
                task = continued(self._talk, task, self.deed) or task
                self._objects += _objects_of(task)
                self.deed, self._handling = task, task if task.object else self._handling
                self._note(task.object, left_out(task.object), *(role.object for role in task.roles))
                self.there = next((antecedent(role.object) for role in task.roles if role.prep != "from"), self.there)
                self.there = self._opened(task) or self.there
                return task
            case If(_, _, Task(object=Description() as ahead)) if not self.topics:
                self._note(ahead)  # "If it is shut, open the box."
            case Achieve(Holds(relation, (_, Description() as place))) if usual(relation) in ("in", "on"):
                self.there = place
            case Holds(_, terms) if ANSWER in terms:
                return part
            case Holds() | InRange():
                clause = self._with_pronouns(self._with_nouns(part))
                self._note(*clause.terms)
                return clause
            case Description() | Pronoun() | Group():
                term = self._with_pronouns(self._with_nouns(part))
                self._note(term)
                return term
        return None

    def _opened(self, task: Task) -> Term | None:
        """After "open the safe", "there" is the safe, wherever the thing before it went."""
        thing = antecedent(task.object) if task.object and not task.roles else None
        things = self._talk.situation.fitting(thing) if thing else []
        has_a_door = any(each.container and each.open is not None and not each.movable for each in things)
        opens = thing and has_a_door and same_verb(self._talk, task, Task(VERB_OF_STATE["open"], thing))
        return thing if opens else None

    def _on_that_surface(self, task: Task) -> Task:
        """After "the far corner of the tray", "the near corner" is the tray's too."""
        situation, last = self._talk.situation, task.roles[-1] if task.roles else None
        before = part_of(self.there, situation)
        if last and before and before.sides and last.object == Description(before.kind, ("opposite",)):
            last = Role(last.prep, Description(before.kind, tuple(map(sides.opposite, before.sides))))
        part = last and part_of(last.object, situation)
        if not (last and before and before.whole and part and isinstance(last.object, Description)):
            return task
        if part.whole or part.kind == "half" or (part.is_cells and not before.is_cells):
            return task
        place = replace(last.object, relations=(*last.object.relations, Role("of", before.whole)))
        return replace(task, roles=(*task.roles[:-1], Role(last.prep, place)))

    def _in_its_setting(self, said: Task) -> Task:
        """With its pronouns, and with the person and the place that the steps before it supply."""
        talk = self._talk
        said = rewritten(said, self._relocated) if self._located else said
        task = participants.with_answer(talk, said) if self._has_asked else said
        task = participants.with_owners(talk, self._with_pronouns(self._with_sense(task)), self.topics)
        task = participants.without_the_speaker(talk, participants.with_hearer(talk, task, self._before))
        nouns = {each.noun for each in find(tuple(self._subjects), Description)}
        is_the_skills_own = isinstance(task.object, Description) and task.object.noun in nouns
        if self._place and not is_the_skills_own:
            vague, task = task, participants.at_the_place(talk, task, self._place)
            self._located |= {vague.object: task.object} if vague.object and task.object else {}
        self._pass(task)
        self._people |= dict.fromkeys(participants.named_in(talk, task))
        self._before, self._has_asked = task, self._has_asked or task.verb == ASK
        return task

    def _pass(self, task: Task) -> None:
        """Notes the place that a step leaves the robot at, if it does no more than go there."""
        stays = self._place if participants.keeps_place(task) else None
        self._place = participants.destination(self._talk, task) or stays

    def _relocated(self, part: object) -> Pronoun | None:
        if isinstance(part, Pronoun) and part.refers in self._located:
            return replace(part, refers=self._located[part.refers])
        return None

    def _done_again(self, task: Task) -> Task | None:
        """ "Do that" is the latest task, and "do the same with the bowl" is that task for the bowl."""
        if not _does_the_same(task) or self.deed is None:
            return None
        if not task.roles:
            return self.deed
        other = self._with_pronouns(self._with_nouns(task.roles[0].object))
        return for_another(self._talk, self.deed, other)

    def _all_again(self, task: Task) -> Command | None:
        """After a command of several steps, "do the same with the bowl" is those from the first with a like thing."""
        talk, job = self._talk, self._talk.latest.job
        if not (_does_the_same(task) and task.roles and job and self.deed is talk.focus.deed) or talk.drafts:
            return None
        steps, other = steps_of(job.command), task.roles[0].object
        if len(steps) < 2 or steps[-1] != self.deed or not all(isinstance(each, Task) for each in steps):
            return None
        handled = [thing for each in leaves(job.command) for thing in _objects_of(as_task(each))]
        alike = {old for old in handled if are_alike(talk, in_place_of(talk, other, old), old)}
        if len(alike) != 1:
            return None
        old = alike.pop()
        first = next(at for at, each in enumerate(steps) if old in parts(each))
        return replaced(in_sequence(steps[first:]), old, in_place_of(talk, other, old))

    def _note(self, *terms: Term | None) -> None:
        spoken_of = [antecedent(term) for term in terms if term]
        things = [term for term in spoken_of if isinstance(term, Description | Group | Ref | Slot)]
        things = [term for term in things if not part_of(term, self._talk.situation)]
        self.topics = list(dict.fromkeys((*things, *self.topics)))

    def _with_sense(self, task: Task) -> Task:
        """In "put the cup in the big box and the pen in the small one", that is a box, since a pen holds nothing."""
        named = self._with_nouns(task)
        if not isinstance(there := self.there, Description) or named.roles == task.roles or self._makes_sense(named):
            return named
        roles = with_noun(task.roles, there.noun)
        return self._with_nouns(replace(task, roles=roles))

    def _with_nouns(self, clause: T) -> T:
        return with_nouns(clause, self.topics, self._talk.situation)

    def _with_pronouns(self, clause: T) -> T:
        """The pronouns are settled together, since "put it in it" makes sense only of two things."""
        meanings = [self._meanings(pronoun, clause) for pronoun in _outer_pronouns(clause)]
        if sum(len(each) > 1 for each in meanings) > 1:
            meanings = [each[: _MOST_PAIRED if n < 2 else 1] for n, each in enumerate(meanings)]
        likeliest, *others = (_with(clause, pronouns) for pronouns in product(*meanings))
        return next(filter(self._makes_sense, (likeliest, *others)), likeliest) if others else likeliest

    def _meanings(self, pronoun: Pronoun, clause: object) -> list[Pronoun]:
        if pronoun.refers == ANSWER:
            return [pronoun]
        if pronoun.word in participants.PERSONAL:
            beside = [role.object for role in clause.roles] if isinstance(clause, Task) else []
            is_inside = (
                isinstance(clause, Task) and clause.object != pronoun and pronoun in find(clause.object, Pronoun)
            )
            topics = (*(beside if is_inside else ()), *self._subjects, *self.topics)  # "Bring Ada what she likes."
            meant = participants.meant_by(self._talk, pronoun.word, topics, surely=pronoun.refers)
            return [Pronoun(pronoun.word, meant)]
        if pronoun.word == "there" and not pronoun.refers and self.there:
            return [Pronoun("there", self.there)]
        if pronoun.word == "there" and not pronoun.refers and self.deed and self.deed.object:
            opened = antecedent(self.deed.object)  # "Open the safe and put it in there."
            if any(thing.container and not thing.movable for thing in self._talk.situation.fitting(opened)):
                return [Pronoun("there", opened)]
        options = self._options(pronoun, clause) if pronoun.word in tables.listed("pointing pronouns") else []
        return [Pronoun("them" if is_plural(option) else "it", option) for option in options] or [pronoun]

    def _options(self, pronoun: Pronoun, clause: object) -> list[Term]:
        held = self._talk.runtime.scene.gripper.holding
        in_hand = [Ref(held)] if held and not self._subjects else []
        plural = pronoun.word in tables.listed("plural pronouns")
        topics = sorted(self.topics, key=lambda topic: is_plural(topic) != plural)
        given = [self._with_nouns(antecedent(pronoun))] if pronoun.refers else []
        if given and find(pronoun.refers, Description) != find(given[0], Description):
            given = self.topics[:1]  # It refers to a "one", whose noun has been filled in since.
        about_subject = isinstance(clause, Holds | InRange) and not _state_of(clause)
        first = in_hand if pronoun.word == "this" else self._subjects if about_subject else ()
        if self.stays and pronoun.word == "it" and isinstance(clause, Task) and (deed := self._handling):
            fitting = self._talk.situation.fitting
            places = [antecedent(role.object) for role in deed.roles if usual(role.prep) in PLACING]
            is_at_hand = self._is_taken(deed) and all(fitting(each) and fitting(each)[0].place for each in places)
            if filled := [term for term in self._subjects if term in places]:
                given = [*filled, *given]  # "Put a bolt in it, and put it on the belt."
            elif clause.object is pronoun and not is_at_hand and clause.roles:
                first = self._subjects[:1]
            elif deed.object and fitting(deed.object):
                # What "serve breakfast" is about is no thing to put anywhere.
                topics = [each for each in topics if each not in self._subjects or fitting(each)]
        options = [term for term in (*given, *first, *topics, *in_hand) if not isinstance(term, Pronoun)]
        if pronoun.word in ("it", "that", "this"):
            options.sort(key=lambda term: participants.is_of_people(self._talk, term))
        return [term for term in dict.fromkeys(options) if not topic_of(term) or self._talk.situation.fitting(term)]

    def _is_taken(self, deed: Task) -> bool:
        """Whether a task may have left its thing at hand, as pressing a button does not."""
        return deed.object is not None and all(thing.movable for thing in self._talk.situation.fitting(deed.object))

    def _makes_sense(self, clause: object) -> bool:
        grounder = self._talk.grounder()
        if isinstance(clause, Holds) and (needed := _state_of(clause)):
            things = grounder.references.fitting(clause.terms[0])
            return not things or any(self._talk.situation.test(needed, thing) for thing in things)
        if not isinstance(clause, Task):
            return True
        if clause.object and antecedent(clause.object) in (antecedent(role.object) for role in clause.roles):
            return False
        try:
            grounder.uses(clause)
        except Unsettled as unsettled:
            return not (isinstance(unsettled.need, Stuck) and isinstance(unsettled.need.trouble, Unsuited))
        return True


def taken_up(talk: DialogueState, frame: T) -> T:
    """The frame with its anaphora resolved. What it speaks of becomes the topic of the conversation."""
    resolver = AnaphoraResolver(talk)
    resolved = resolver.resolved(frame)
    resolver.adopt()
    return resolved


def _does_the_same(task: Task) -> bool:
    is_same = task.object == Description(SAME_NOUN, ("same",)) or isinstance(task.object, Pronoun)
    return task.verb == "do" and is_same and len(task.roles) <= 1


def _outer_pronouns(clause: object) -> list[Pronoun]:
    """The pronouns of a clause, but not those inside another's antecedent."""
    found: list[Pronoun] = []

    def visit(part: object) -> object | None:
        if not isinstance(part, Pronoun):
            return None
        found.append(part)
        return part

    rewritten(clause, visit)
    return found


def _with(clause: T, pronouns: Sequence[Pronoun]) -> T:
    """A clause with these in place of its outer pronouns, in order."""
    left = iter(pronouns)
    return rewritten(clause, lambda part: next(left) if isinstance(part, Pronoun) else None)


def _objects_of(task: Task) -> list[Term]:
    thing = task.object and antecedent(task.object)
    return [thing] if isinstance(thing, Description | Ref) else []


def _state_of(clause: Holds | InRange) -> str | None:
    """What a thing must be, for this to be said of it: only one with a switch is "on"."""
    return next((_STATES.get(each.relation) for each in find(canonical(clause), Holds) if len(each.terms) == 1), None)
