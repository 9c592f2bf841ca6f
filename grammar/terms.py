"""What a term's form alone says about it."""

from __future__ import annotations

from grammar.frames import Description, Group, Pronoun, Term


def antecedent(term: Term) -> Term:
    """What a pronoun stands for, through any pronouns between. Any other term stands for itself."""
    return antecedent(term.refers) if isinstance(term, Pronoun) and term.refers else term


def is_plural(term: Term) -> bool:
    """Whether a description or a list is of several things."""
    if isinstance(term, Group):
        return term.joint == "and"
    return isinstance(term, Description) and term.limit not in ("the", "any", 1)
