"""Descriptions for things: the words by which the robot speaks of them and remembers them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator, Sequence
from itertools import combinations

from showtell.grammar.frames import Description, Pronoun, Ref, Role, Term
from showtell.lexicon.forms import plain
from showtell.lexicon.meanings import is_colour
from showtell.lexicon.tables import groups
from showtell.task_memory.scene import ROBOT, SPEAKER, Scene, Thing
from showtell.task_memory.situation import Situation

_MOST_ADJECTIVES = 3
_MOST_COMPARED = 30
"""In a larger crowd of twins, nobody could see which is the leftmost."""


def describe(thing: Thing, scene: Scene | Situation, among: Sequence[Thing] | None = None) -> Description:
    """The shortest description that tells a thing from the others in the scene, or from those that it is `among`.

    What a thing is like comes before where it is, since that lasts. Twins that nothing tells apart get the same one.
    """
    situation = scene if isinstance(scene, Situation) else Situation(scene)

    def fitting(description: Description) -> list[Thing]:
        return situation.fitting(description) if among is None else situation.narrowed(among, description)

    if among is None and len(situation.scene.index(_by_look).get(_by_look(thing)[0], ())) > _MOST_COMPARED:
        return in_full(thing)
    alike = fitting(in_full(thing))

    def sets_apart(words: tuple[str, ...], roles: tuple[Role, ...]) -> bool:
        """What does not tell it from its twins, which are few, need not be tried on the whole scene."""
        whole = in_full(thing)
        marked = Description(whole.noun, (*words, *whole.attributes), "the", roles)
        return bool(thing.names) or len(alike) < 2 or situation.narrowed(alike, marked) == [thing]

    tried = _descriptions(thing, situation, len(alike) <= _MOST_COMPARED, sets_apart)
    return next((each for each in tried if fitting(each) == [thing]), in_full(thing))


def in_full(thing: Thing) -> Description:
    """All that a thing is like. It picks the thing out in other scenes too, wherever the thing is."""
    if thing.names:
        return Description(plain(thing.names[0]))
    return Description(plain(thing.kind), tuple(sorted(map(plain, thing.attributes), key=is_colour)))


def term_for(ref: Ref, situation: Situation) -> Term:
    """Words for a thing in place of its id."""
    if ref.id in (SPEAKER, ROBOT):
        return Pronoun("me" if ref.id == SPEAKER else "you")
    thing = situation.scene.thing(ref.id)
    return describe(thing, situation) if thing else Description("thing")


def _by_look(thing: Thing) -> tuple[Hashable]:
    return ((thing.kind, thing.names, thing.attributes),)


def _descriptions(
    thing: Thing, situation: Situation, comparing: bool, sets_apart: Callable[[tuple[str, ...], tuple[Role, ...]], bool]
) -> Iterator[Description]:
    kind = plain(thing.kind)
    yield from (Description(plain(name)) for name in thing.names)
    adjectives = sorted(map(plain, thing.attributes), key=lambda word: not is_colour(word))
    choices = [
        tuple(sorted(chosen, key=is_colour))
        for count in range(_MOST_ADJECTIVES + 1)
        for chosen in combinations(adjectives, count)
    ]
    yield from (Description(kind, chosen) for chosen in choices) if sets_apart((), ()) else ()
    for role in (role for role in dict.fromkeys(_whereabouts(thing, situation.scene)) if sets_apart((), (role,))):
        yield from (Description(kind, chosen, "the", (role,)) for chosen in choices)
    if thing.open is not None:
        yield Description(kind, ("open" if thing.open else "closed",))
    yield from (Description(kind, (state,)) for state in situation.states_of(thing))
    for word in groups("telling twins apart")[0] if comparing else ():
        yield from (Description(kind, (word, *chosen)) for chosen in choices) if sets_apart((word,), ()) else ()


def _whereabouts(thing: Thing, scene: Scene) -> Iterator[Role]:
    for location in scene.supports(thing.id):
        if (outer := scene.things.get(location.of)) and location.relation != "with":
            prep = "in" if outer.place else location.relation
            yield Role(prep, Description(in_full(outer).noun))
            yield Role(prep, in_full(outer))
    for inner in (*scene.located("in", thing.id), *scene.located("on", thing.id))[:_MOST_ADJECTIVES]:
        yield Role("with", Description(plain(inner.kind)))
