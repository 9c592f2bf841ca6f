"""The words for the things in a demonstration, and which of them are the task's parameters."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import replace

from showtell.grammar.frames import Description, Group, Pronoun, Slot, Task, Term
from showtell.grammar.terms import is_plural
from showtell.lexicon.forms import plain
from showtell.lexicon.immutable import immutable
from showtell.lexicon.meanings import kinds
from showtell.lexicon.verbs import usage
from showtell.lexicon.word_lists import word_set
from showtell.task_memory.conditions import usual
from showtell.task_memory.ranking import compares
from showtell.task_memory.referring_expressions import describe, in_full
from showtell.task_memory.scene import SPEAKER, Location, Thing
from showtell.task_memory.situation import GENERAL_NOUNS, Situation
from showtell.task_memory.skills import OBJECT, arguments


@immutable
class Involvement:
    """What happened to the things, by their ids: where each that was moved ended, and all that took part, in order."""

    ended: Mapping[str, Location | None]
    involved: Sequence[str]


def cast(
    situation: Situation, ids: Sequence[str], task: Task, involvement: Involvement, moved_before: Collection[str] = ()
) -> dict[str, tuple[str, Term]]:
    """A key and a term for each id. `moved_before` are the keys that earlier demonstrations of the task moved.

    Look-alikes that all go into one container share a key, since the words cannot tell which went first.
    """
    scene = situation.scene
    roles: dict[str, tuple[str, Term]] = {}
    for name, argument in arguments(task).items():
        key = f"<{name}>"
        for id in _filling(situation, task, name, argument, involvement, key in moved_before):
            roles.setdefault(id, (key, Slot(name)))
    parameters = set(roles)
    looks = Counter(_looks(thing) for thing in scene.things.values())
    plurals = {t.id for term in arguments(task).values() if _is_every(term) for t in situation.fitting(term)}
    for id in ids:
        if id in roles:
            continue
        thing, key = scene.things[id], _looks(scene.things[id])
        alike = [other for other in involvement.ended if _looks(scene.things[other]) == key and other not in parameters]
        if id == SPEAKER:
            roles[id] = (key, Pronoun("me"))
        elif looks[key] > 1 and id in alike and _gathered(alike, involvement, situation):
            count = len(alike)
            roles[id] = (
                key,
                replace(in_full(thing), limit="all" if count == looks[key] else "any" if count == 1 else count),
            )
        else:
            description = describe(thing, scene)
            lasting = not description.relations and not any(map(compares, description.attributes))
            if id in plurals and lasting and not thing.names and _gathered([id], involvement, situation):
                description = replace(description, limit="all")  # "Sort the blocks" is about every red one.
            roles[id] = (key if looks[key] == 1 else _unused(f"{key} {_words(description)}", roles), description)
    return roles


def _looks(thing: Thing) -> str:
    return " ".join(map(plain, (*sorted(thing.attributes), thing.kind, *thing.names)))


def _words(description: Description) -> str:
    inner = (_words(r.object) if isinstance(r.object, Description) else "" for r in description.relations)
    return f"({' '.join((*description.attributes, *inner))})"


def _unused(key: str, roles: Mapping[str, tuple[str, Term]]) -> str:
    taken = {used for used, _ in roles.values()}
    while key in taken:
        key += "'"
    return key


def _is_every(term: Term) -> bool:
    return isinstance(term, Description) and term.limit == "all"


def _gathered(ids: Sequence[str], involvement: Involvement, situation: Situation) -> bool:
    """Whether these all ended in or on one thing that has room for many."""
    ends = {involvement.ended.get(id) for id in ids}
    end = ends.pop() if len(ends) == 1 else None
    if end is None or end.of in ids:
        return False
    target = situation.scene.things[end.of]
    started_there = any(situation.scene.things[id].location == end for id in ids)
    return not started_there and (end.relation != "on" or not target.movable)


def _filling(
    situation: Situation, task: Task, name: str, argument: Term, involvement: Involvement, was_moved: bool
) -> list[str]:
    """The things that stand for one of the task's arguments."""
    fitting = [thing.id for thing in situation.fitting(argument)]
    moved = [id for id in involvement.ended if id in fitting]
    if isinstance(argument, Group) or is_plural(argument):
        return moved if len(moved) == len(involvement.ended) and _gathered(moved, involvement, situation) else []
    targets = [end.of for end in involvement.ended.values() if end]
    likeliest = [*involvement.ended, *involvement.involved] if name == OBJECT else [*targets, *involvement.involved]
    if name != OBJECT and usual(name) == "from":
        likeliest = [at.of for id in involvement.ended if (at := situation.scene.things[id].location)]
    if found := [id for id in likeliest if id in fitting]:
        return found[:1]
    if not isinstance(argument, Description):
        return []
    if was_moved:
        # "Let me show you again", with the blue block this time, or with a mug.
        akin = [thing.id for thing in situation.fitting(Description(argument.noun))]
        if others := [id for id in involvement.ended if id in akin] or (
            list(involvement.ended) if len(involvement.ended) == 1 else []
        ):
            return others[:1]
    if fitting:
        return fitting if len(fitting) == 1 and argument.noun not in GENERAL_NOUNS else []
    # The "blue cube" of the task is the frame called BlueBox.
    labelled = (situation.scene.things[id] for id in likeliest if situation.scene.things[id].extent is None)
    if alike := [thing.id for thing in labelled if thing.attributes and thing.attributes == argument.attributes]:
        return alike[:1]
    return _unlabelled(situation, task, name, argument, involvement)


def _unlabelled(
    situation: Situation, task: Task, name: str, argument: Description, involvement: Involvement
) -> list[str]:
    """In "put the cube in the box", with things known only as A and marker 61, the one that moves is the cube."""
    if len(involvement.ended) != 1 or usage(task.verb).classes & word_set("classes of making"):
        return []
    ((id, end),) = involvement.ended.items()
    if name == OBJECT:
        candidate = None if kinds(argument.noun) & {"furniture", "surface", "room", "place"} else id
    else:
        candidate = end.of if end and usual(name) in (end.relation, "to") else None
    kind = situation.scene.things[candidate].kind if candidate else ""
    return [candidate] if candidate and (len(kind) == 1 or kind.startswith("marker ")) else []
