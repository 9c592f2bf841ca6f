"""Reads OpenCCG's logical forms, flat or nested, into the nodes that the built-in parser makes."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable
from xml.etree.ElementTree import Element

from showtell.grammar.ccg.logical_forms import FormNode
from showtell.lexicon.errors import ShowtellError


def read_logical_form(form: Element, word: Callable[[str, Element], str] = lambda name, _: name) -> FormNode:
    """The node of the first `<satop>` of an `<lf>`. `word` turns a proposition of a `<satop>` into the word meant.

    OpenCCG sorts predications, so their order in the sentence is taken from the attribute `step`, where they have it.
    """
    statements = form.findall("satop")
    if not statements:
        raise ShowtellError("OpenCCG gave a logical form with no <satop>.")
    nodes: dict[str, FormNode] = defaultdict(FormNode)

    def read(node: FormNode, parent: Element, statement: Element) -> None:
        for part in parent:
            if part.tag == "prop":
                node.pred = word(_attribute(part, "name"), statement)
            elif part.tag == "diamond":
                relation, nominal, value = _attribute(part, "mode"), part.find("nom"), part.find("prop")
                if nominal is not None:
                    dependent = nodes[_attribute(nominal, "idref", "name")]
                    node.edges.setdefault(relation, []).append(dependent)
                    read(dependent, part, statement)
                elif value is not None:
                    node.values.setdefault(relation, []).append(word(_attribute(value, "name"), statement))
            elif part.tag != "nom":
                raise ShowtellError(f"OpenCCG gave a logical form with <{part.tag}>, which Showtell does not use.")

    for statement in sorted(statements, key=lambda statement: int(statement.get("step", 0))):
        read(nodes[_attribute(statement, "nom")], statement, statement)
    return nodes[_attribute(statements[0], "nom")]


def _attribute(element: Element, *names: str) -> str:
    for name in names:
        if (value := element.get(name)) is not None:
            # A nominal may carry its type: "x1:thing".
            return value if element.tag == "prop" else value.partition(":")[0]
    raise ShowtellError(f"OpenCCG gave a <{element.tag}> with no {names[-1]}.")
