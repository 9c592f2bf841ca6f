"""What a term's form alone says about it."""

from __future__ import annotations

from showtell.grammar.frames import Description, Group, Pronoun, Term
from showtell.lexicon.meanings import kinds

COMPARISONS = {("low", True): "over", ("low", False): "at least", ("high", True): "under", ("high", False): "at most"}
"""The preposition for each bound of a range, and whether it is strict."""
_SPEAKERS = (Pronoun("you"), Pronoun("me"))


def antecedent(term: Term) -> Term:
    """What a pronoun stands for, through any pronouns between. Any other term stands for itself."""
    return antecedent(term.refers) if isinstance(term, Pronoun) and term.refers else term


def is_someone(term: Term) -> bool:
    """Whether a term is of a person or the robot, for whom no "it" stands."""
    return "person" in kinds(term.noun) if isinstance(term, Description) else term in _SPEAKERS


def is_plural(term: Term) -> bool:
    """Whether a description or a list is of several things."""
    if isinstance(term, Group):
        return term.joint == "and"
    return isinstance(term, Description) and term.limit not in ("the", "any", 1)


def least_count(said: Description) -> int:
    """How many things must fit a description."""
    return said.limit if isinstance(said.limit, int) else 1


def is_quantified(term: Term) -> bool:
    """Whether it matters if a denial is said of each of its things, or of the whole."""
    if isinstance(term, Pronoun):
        return term.word == "them"
    return isinstance(term, Group) or (isinstance(term, Description) and term.limit != "the")


def left_out(term: Term | None) -> Term | None:
    """The one thing that a description of several makes an exception of, if it does."""
    excepted = (
        [role.object for role in term.relations if role.prep == "except"] if isinstance(term, Description) else []
    )
    return excepted[0] if len(excepted) == 1 and not is_plural(excepted[0]) else None
