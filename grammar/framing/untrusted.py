"""Frames from a user's own grammar, whose logical forms may be of any shape."""

from __future__ import annotations

from showtell.grammar.ccg.chart import Derivation
from showtell.grammar.ccg.entries import Item, UnaryRule
from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.ccg.statements import GrammarError
from showtell.grammar.framing.utterances import Framed, frames

_MOST_NODES = 20_000


def checked_frames(form: FormNode, derivation: Derivation | None) -> list[Framed]:
    """As `frames`, but a form that lacks what its predicates need is reported, with the lines that made it."""
    try:
        if _is_finite(form):
            return frames(form)
        cause = "it is a part of itself"
    except KeyError as error:
        cause = f"{error} is missing or unknown"
    except (ValueError, IndexError, OverflowError) as error:
        cause = f"a value does not fit ({error})"
    except RecursionError:
        raise GrammarError(f"{_sources(derivation)}: these give a meaning that is nested too deeply") from None
    raise GrammarError(f"{_sources(derivation)}: no frame can be made of the meaning that these give, as {cause}")


def _is_finite(form: FormNode) -> bool:
    """Whether a walk along every edge comes to an end."""
    nodes = [form]
    for node in nodes:
        nodes += [inner for inners in node.edges.values() for inner in inners]
        if len(nodes) > _MOST_NODES:
            return False
    return True


def _sources(derivation: Derivation | None) -> str:
    steps = derivation.steps if derivation else ()
    used = (step.entry if isinstance(step, Item) else step for step in steps if isinstance(step, Item | UnaryRule))
    return ", ".join(dict.fromkeys(each.source for each in used if each.meaning)) or "the grammar's entries"
