"""The words of a user's domain that the parser has to be given, since the lexicon may lack them."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice

from showtell.agent.grounding.methods import is_everyday, value_types
from showtell.agent.planning.ground_actions import Method
from showtell.agent.robots import standard
from showtell.grammar.frames import (
    Description,
)
from showtell.grammar.readings import Vocabulary
from showtell.lexicon.tables import listed
from showtell.task_memory.conditions import usual
from showtell.task_memory.domain import Domain
from showtell.task_memory.phrases import Pattern, patterns, patterns_of
from showtell.task_memory.primitives import TEXT


def vocabulary_of(domain: Domain, wordings: Iterable[tuple[Method, Pattern]]) -> Vocabulary:
    """`wordings` are those of the domain's actions and tasks."""
    grammatical = listed("function words")
    given = [(method, pattern) for method, pattern in wordings if not is_everyday(method)]
    own = [pattern for _, pattern in given]
    idioms = (idiom for idiom in domain.idioms if not idiom.fallback and idiom not in standard.DOMAIN.idioms)
    own += (pattern for idiom in idioms for phrase in idiom.phrases for pattern in patterns_of(phrase))
    # The grammar knows the everyday verbs, and has their costs.
    verbs = {pattern.verb.split()[0] for each in domain.actions for pattern in islice(patterns(each), 3)}
    for words in (pattern.verb.split() for pattern in own):
        verbs |= {words[0], " ".join(words[:-1] if words[-1] in listed("prepositions after a verb") else words)}
    nouns = {term.noun for pattern in own for term in pattern.fillers.values() if isinstance(term, Description)}
    leads = {lead for pattern in own for lead in pattern.said.values() if not grammatical.issuperset(lead.split())}
    endings = {word for pattern in own for word in pattern.verb.split()[1:] if word not in grammatical}
    return Vocabulary(
        frozenset((*nouns, *domain.measures)),
        frozenset(domain.state_words),
        frozenset(verbs),
        frozenset((*(lead for lead in leads if usual(lead) not in listed("locating prepositions")), *domain.relations)),
        frozenset(endings),
        frozenset(word for method, pattern in given for word in _before_texts(method, pattern)),
    )


def _before_texts(method: Method, pattern: Pattern) -> Iterator[str]:
    for name, filler in pattern.fillers.items():
        if isinstance(filler, str) and value_types(method).get(filler) == TEXT:
            yield (pattern.said.get(name) or pattern.verb).split()[-1]
