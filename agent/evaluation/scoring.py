"""Scores a frame against a corpus's labels: are its actions, and the things that they act on, the labelled ones?"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from showtell.agent.evaluation.corpus import ActionLabel, Argument
from showtell.grammar.dialogue_acts import Frame
from showtell.grammar.frames import Description, Group, Pronoun, Task, Term, Words
from showtell.grammar.walking import find
from showtell.lexicon.forms import singular
from showtell.lexicon.immutable import immutable

_RECEIVERS = frozenset({"Beneficiary", "Recipient"})
_WHEREABOUTS = frozenset({"Source", "Ground"})
"""Roles that say where a thing is. "Take the cup from the shelf" means the same if the phrase describes the cup."""
_SOUGHT = frozenset({"Sought_entity", "Phenomenon"})
"""Roles whose preposition may as well be a part of the verb: "look for"."""


@immutable
class Tally:
    """How many were `labelled`, how many were `found`, and how many of those are `right`."""

    right: int = 0
    found: int = 0
    labelled: int = 0

    def __add__(self, other: Tally) -> Tally:
        return Tally(self.right + other.right, self.found + other.found, self.labelled + other.labelled)

    @property
    def perfect(self) -> bool:
        return self.right == self.found == self.labelled

    @property
    def precision(self) -> float:
        return self.right / self.found if self.found else 0.0

    @property
    def recall(self) -> float:
        return self.right / self.labelled if self.labelled else 0.0

    @property
    def f1(self) -> float:
        return 2 * self.right / (self.found + self.labelled) if self.right else 0.0


@immutable
class Score:
    """A frame is `right` if it has all the labelled actions and arguments, in order, and no others."""

    actions: Tally
    arguments: Tally
    right: bool


def score(frame: Frame | None, labels: tuple[ActionLabel, ...]) -> Score:
    """Pairs each label with the next task that has its verb, and compares their arguments."""
    tasks = find(frame, Task)
    paired = matched = uncounted = next_task = 0
    for label in labels:
        at = next((at for at in range(next_task, len(tasks)) if tasks[at].verb.split()[0] in label.verbs), None)
        if at is not None:
            in_slots, in_descriptions, unscored = _matches(tasks[at], label)
            paired, next_task = paired + 1, at + 1
            matched += in_slots + in_descriptions
            uncounted += in_descriptions - unscored
    actions = Tally(paired, len(tasks), len(labels))
    found = sum(len(_slots(task)) for task in tasks) + uncounted
    arguments = Tally(matched, found, sum(each.scored for label in labels for each in label.arguments))
    return Score(actions, arguments, frame is not None and actions.perfect and arguments.perfect)


def _slots(task: Task) -> list[tuple[str | None, Term]]:
    """The task's object, which has no preposition, and its roles."""
    roles: list[tuple[str | None, Term]] = [(role.prep, role.object) for role in task.roles]
    return [(None, task.object), *roles] if task.object else roles


def _matches(task: Task, label: ActionLabel) -> tuple[int, int, int]:
    """How many labelled arguments are the task's own, describe its object, and are its own but not scored."""
    free = _slots(task)
    in_slots = in_descriptions = unscored = 0
    for argument in label.arguments:
        slot = next((slot for slot in free if _fills(argument, *slot)), None)
        if slot is not None:
            free.remove(slot)
            in_slots += argument.scored
            unscored += not argument.scored
        elif argument.kind in _WHEREABOUTS and isinstance(task.object, Description):
            in_descriptions += _names(argument, (relation.object for relation in task.object.relations))
    return in_slots, in_descriptions, unscored


def _fills(argument: Argument, prep: str | None, term: Term) -> bool:
    is_role = argument.has_preposition or argument.kind in _RECEIVERS or argument.heads <= {"here", "there"}
    return (argument.kind in _SOUGHT or is_role == (prep is not None)) and _names(argument, [term])


def _names(argument: Argument, terms: Iterable[Term]) -> bool:
    return any(head in argument.heads for term in terms for head in _heads(term))


def _heads(term: Term) -> Iterator[str]:
    match term:
        case Description(noun):
            yield singular(noun.split()[-1])
        case Pronoun(word):
            yield word
        case Group(_, items):
            for item in items:
                yield from _heads(item)
        case Words(text):
            yield from text.lower().split()
