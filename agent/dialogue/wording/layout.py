"""Words for piles, distances and headings."""

from __future__ import annotations

from collections.abc import Sequence

from showtell.agent.dialogue.wording.phrases import Phrases, listed, sentence
from showtell.grammar.quantities import amount
from showtell.lexicon.forms import plain, plural
from showtell.lexicon.meanings import is_colour
from showtell.lexicon.numbers import in_words
from showtell.task_memory.rotations import shortest
from showtell.task_memory.scene import Thing
from showtell.task_memory.sides import COMPASS


def heading(degrees: float | None) -> str:
    if degrees is None:
        return "I don't know which way I am facing."
    point = min(COMPASS, key=lambda point: abs(shortest(degrees - COMPASS[point])))
    off = round(shortest(degrees - COMPASS[point]))
    aside = f"{amount(abs(off), 'degree')} {'left' if off > 0 else 'right'} of " * bool(off)
    return f"I am facing {aside}{point}."


def distance(say: Phrases, one: Thing, other: Thing, metres: float | None) -> str:
    both = f"{say.thing(one.id)} and {say.thing(other.id)}"
    return (
        f"I can't tell how far apart {both} are." if metres is None else sentence(f"{both} are {_length(metres)} apart")
    )


def pile(members: Sequence[Thing]) -> str:
    kinds = {plain(thing.kind) for thing in members}
    colours = dict.fromkeys(word for thing in members for word in map(plain, thing.attributes) if is_colour(word))
    noun = plural(kinds.pop()) if len(kinds) == 1 else "things"
    return " ".join(filter(None, ("the one of", in_words(len(members)), listed(list(colours)), noun)))


def pile_height(members: Sequence[Thing], metres: float) -> str:
    return sentence(f"{pile(members)} is {_length(metres)} tall")


def _length(metres: float) -> str:
    return amount(round(100 * metres, 1), "centimetre") if metres < 1 else amount(round(metres, 2), "metre")
