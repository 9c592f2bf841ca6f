"""Verbs as relations in a condition: "the lamp comes on", "you are holding the cup"."""

from __future__ import annotations

from collections.abc import Sequence

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.grammar.frames import Description, Holds, Pronoun, Role, Term
from showtell.grammar.terms import antecedent
from showtell.lexicon.forms import gerund, participle
from showtell.lexicon.meanings import kinds
from showtell.lexicon.word_lists import word_map, word_set

_PUT_NOWHERE = 0.6
"""In "when I put the cup on the tray", the tray is where it goes, and not where it was."""
_OWN_DEED = 0.8
"""The cost of a condition about what the robot itself does: "when you tidy up, ..." more likely names a skill."""
_OF_EVENTS = frozenset(
    {"verb", "form", "particle", "object", "dropped", "needs", "untaught", "role", "manner", "skipped"}
)


def is_event(node: FormNode) -> bool:
    """Whether a relation can hold all that is said of this verb."""
    return node.value("verb") not in word_set("verbs that are no relations") and _OF_EVENTS.issuperset(
        [*node.edges, *node.values]
    )


def event(node: FormNode, terms: tuple[Term, ...], roles: Sequence[Role], finite: bool) -> tuple[Holds, float]:
    """The relation, and what it costs for being unlikely. A verb that only brings about a state gives that state."""
    verb, particle = node.value("verb"), node.value("particle")
    if state := _state(verb, particle, terms, roles):
        return state, 0.0
    if not (particle or roles or finite) and is_working(gerund(verb), terms):
        return Holds("on", terms), 0.0
    doubt = _PUT_NOWHERE * (verb in word_set("verbs of position") and len(terms) == 2 and not roles)
    doubt += _OWN_DEED * (terms[0] == Pronoun("you") and verb not in word_set("verbs of holding"))
    relation = participle(verb) if node.value("form") == "past" and not finite else gerund(verb)
    words = ["holding" if verb == "carry" else relation, particle, *(role.prep for role in roles)]
    return Holds(" ".join(filter(None, words)), (*terms, *(role.object for role in roles))), doubt


def is_working(word: str, terms: Sequence[Term]) -> bool:
    """Whether this says only that a device is on: "the radio is playing"."""
    return word in word_set("words of working") and _is_a_device(terms)


def _is_a_device(terms: Sequence[Term]) -> bool:
    thing = antecedent(terms[0])
    return len(terms) == 1 and isinstance(thing, Description) and "device" in kinds(thing.noun)


def _state(verb: str, particle: str, terms: tuple[Term, ...], roles: Sequence[Role]) -> Holds | None:
    if verb in word_set("verbs of coming on") and particle in ("on", "off"):
        return Holds(particle, terms[-1:])
    if verb in word_set("verbs of ceasing") and not (particle or roles) and _is_a_device(terms):
        return Holds("off", terms)
    if (
        verb in word_set("verbs that switch a thing")
        and len(terms) == len(roles) == 1
        and roles[0].prep in ("on", "off")
    ):
        return Holds(roles[0].prep, (roles[0].object,))
    if verb in word_map("states that verbs bring about") and not roles:
        return Holds(word_map("states that verbs bring about")[verb], terms[-1:])
    if (verb in word_set("verbs of position") or verb == "drop") and len(roles) == 1:
        return Holds(roles[0].prep, (terms[-1], roles[0].object))
    return Holds("contains", terms) if verb == "contain" else None
