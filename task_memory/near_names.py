"""Colours and shapes by their near names: "pink" is the magenta one, where nothing is pink."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence

from showtell.lexicon.forms import american, plain
from showtell.lexicon.meanings import is_colour, same_meaning
from showtell.lexicon.tables import headed, listed
from showtell.lexicon.word_lists import word_set
from showtell.task_memory.scene import Scene, Thing


def has_colour(thing: Thing, colour: str) -> bool:
    return _has(map(str, _colours(thing)), colour)


def colours_meant(words: Sequence[str], scene: Scene) -> tuple[list[str], list[str]]:
    """The scene's own names for the colours among some words, and the other words."""
    colours, others, at = list[str](), list[str](), 0
    present = [str(colour) for colour in scene.index(_colours)]
    while at < len(words):
        pair = " ".join(map(american, words[at : at + 2]))
        is_pair = " " in pair and (pair in present or pair in headed("near colours") or _is_shade(pair))
        name = pair if is_pair else american(words[at])
        if is_pair or is_colour(name):
            colours.append(_nearest(name, present))
        else:
            others.append(words[at])
        at += 1 + is_pair
    return colours, others


def with_near_colours(words: list[str], scene: Scene) -> list[str]:
    """Adjectives, with each colour by the name that the scene has for it."""
    single = [word for phrase in words for word in (phrase.split() if is_colour(phrase) else (phrase,))]
    if not any(map(is_colour, single)):
        return words
    colours, others = colours_meant(single, scene)
    present = scene.index(_colours)
    is_changed = sorted((*others, *colours)) != sorted(single) and all(colour in present for colour in colours)
    return [*others, *colours] if is_changed else words


def near_shapes(noun: str, *, has_a_colour: bool) -> tuple[str, ...]:
    """The shapes that a noun may stand for. One that is more often another thing, as "box" is, needs its colour."""
    shapes = tuple(shape for shape, names in headed("near shapes").items() if noun in names)
    return shapes if has_a_colour or noun not in listed("loose names of shapes") else ()


def _has(colours: Iterable[str], wanted: str) -> bool:
    return any(same_meaning(own, wanted) or own.split()[-1] == wanted for own in colours)


def _is_shade(pair: str) -> bool:
    return pair.split()[0] in word_set("shades") and is_colour(pair)


def _nearest(name: str, present: Sequence[str]) -> str:
    near = headed("near colours").get(name, ())
    for wanted in (name, *near, *(name.split()[1:] if _is_shade(name) else ())):
        if _has(present, wanted):
            return next((own for own in present if same_meaning(own, wanted)), wanted)
    return name


def _colours(thing: Thing) -> list[Hashable]:
    return [american(word) for word in map(plain, thing.attributes) if is_colour(word)]
