"""The one way in to every format."""

from __future__ import annotations

import re
from collections.abc import Sequence

from showtell.agent.behaviour.export import btcpp, graphs, svg
from showtell.agent.behaviour.export.library import Library
from showtell.agent.behaviour.export.outline import OutlineNode, outline
from showtell.agent.robots import standard
from showtell.agent.robots.domains import whole_domain
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import hint
from showtell.lexicon.immutable import immutable
from showtell.task_memory.domain import Domain
from showtell.task_memory.skills import Skill, Verb

_PICTURES = {"dot": graphs.dot, "svg": svg.svg, "mermaid": graphs.mermaid}
FORMATS = ("btcpp", *_PICTURES)
_XML = r"\s*(<\?xml[^>]*>\s*)?"
_BEGINNINGS = {
    "btcpp": _XML + r"<root\b[^>]*BTCPP_format",
    "svg": _XML + r"<svg\b",
    "dot": r"\s*digraph\b",
    "mermaid": r"\s*flowchart\b",
}


@immutable
class Exported:
    """A file's text. `notes` name what the format could not express."""

    text: str
    notes: tuple[str, ...] = ()


def export(
    skills: Sequence[Skill],
    known: Sequence[Skill],
    format: str,
    domain: Domain | None = None,
    verbs: Sequence[Verb] = (),
    rules: Sequence[str] = (),
) -> Exported:
    """The skills, and those among the `known` that they call.

    `verbs` are the taught words for other verbs, and `rules` are the rules in force, in English.
    """
    if format not in FORMATS:
        raise BadInput(f'There is no format "{format}".{hint(format, FORMATS)}')
    if not skills:
        raise BadInput("There are no skills to export.")
    library = Library([*known, *skills], domain or whole_domain(standard.EVERY, None), verbs)
    wanted = library.with_those_called(skills)
    if format == "btcpp":
        return Exported(*btcpp.document(wanted, library, rules))
    outlines = [outline(skill, library) for skill in wanted]
    if rules:
        outlines.append(OutlineNode("group", "rules", tuple(OutlineNode("rule", rule) for rule in rules)))
    return Exported(_PICTURES[format](outlines))


def is_export(text: str, format: str) -> bool:
    """Whether a file's text is of this format."""
    return re.match(_BEGINNINGS[format], text) is not None
