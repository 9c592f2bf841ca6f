"""What a message comes to where it is no set words: a count, someone's name, the biggest thing on a shelf."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.grounding.clarification_requests import Stuck
from showtell.agent.grounding.reference_resolution import ReferenceResolver, Unsettled
from showtell.agent.planning.failures import NothingFits
from showtell.grammar.frames import Description, Role, Term
from showtell.grammar.framing.reporting import topic_of
from showtell.lexicon.immutable import immutable
from showtell.lexicon.tables import listed
from showtell.task_memory.scene import Thing


@immutable
class Finding:
    """The `things` that `about` fitted when the robot looked. With no `topic`, they are themselves what was asked."""

    topic: str | None
    about: Term
    things: tuple[Thing, ...] = ()
    is_of_things: bool = True


def finding(said: Term, references: ReferenceResolver) -> Finding:
    """Raises `Unsettled` if it turns on a place that is not there, or on something still to be sensed."""
    topic = topic_of(said)
    bearer = _bearer(said) if topic in listed("topics of things") else None
    if topic and bearer is None:
        return Finding(topic, said, is_of_things=False)
    about = bearer or said
    references.check_sensed(about)
    things = references.fitting(about)
    for role in about.relations if isinstance(about, Description) and not things else ():
        if role.prep in ("in", "on", "at", "from") and not references.fitting(role.object):
            raise Unsettled(Stuck(NothingFits(role.object)))
    return Finding(topic, about, tuple(things))


def _bearer(said: Term) -> Term | None:
    """In "the name of the person in the hall" and "Ada's pose", whose it is."""
    match said:
        case Description(relations=(Role("of", Description() as whose), *others)):
            return replace(whose, relations=(*whose.relations, *others))
        case Description(relations=(Role("of", whose),)):
            return whose
        case Description(_, (*words, owner), _, relations) if owner.endswith("'s") and "your" not in words:
            return Description(owner.removesuffix("'s"), tuple(words), "the", relations)
    return None
