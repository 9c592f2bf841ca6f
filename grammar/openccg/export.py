"""Writes a grammar as OpenCCG's five XML files."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, ElementTree, SubElement, indent

from showtell.grammar.ccg.categories import Atom, Category, atoms
from showtell.grammar.ccg.entries import PREDICATE, WORD, LexicalEntry, Predication, UnaryRule
from showtell.lexicon.errors import BadInput

FILES = ("grammar.xml", "lexicon.xml", "morph.xml", "rules.xml", "types.xml")
MOST_TYPES = 500
OWN_WORD = "[*DEFAULT*]"
"""In a logical form, OpenCCG puts the stem of the word in place of this."""


class Word(NamedTuple):
    """A word that takes the entries of a family. `stem` is what it stands for in a logical form."""

    form: str
    family: str
    stem: str


def write_grammar(
    folder: Path, families: Mapping[str, Sequence[LexicalEntry]], words: Iterable[Word], rules: Sequence[UnaryRule]
) -> None:
    """Writes the files into a folder, which is made if need be."""
    categories = [entry.category for entries in families.values() for entry in entries]
    categories += [side for rule in rules for side in (rule.argument, rule.result)]
    documents = (_index(), _lexicon(families), _morphology(words), _rules(rules), _types(categories))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for name, root in zip(FILES, documents, strict=True):
            indent(root)
            ElementTree(root).write(folder / name, encoding="UTF-8", xml_declaration=True)
    except OSError as error:
        raise BadInput(f"Cannot write the grammar to {folder}: {error.strerror}.") from error


def _index() -> Element:
    root = Element("grammar", name="showtell")
    for tag, file in zip(("lexicon", "morphology", "rules", "types"), FILES[1:], strict=True):
        SubElement(root, tag, file=file)
    return root


def _lexicon(families: Mapping[str, Sequence[LexicalEntry]]) -> Element:
    root = Element("ccg-lexicon", name="showtell")
    for name, entries in families.items():
        family = SubElement(root, "family", name=name, pos=name)
        for number, entry in enumerate(entries):
            element = SubElement(family, "entry", name=f"{entry.source}#{number}+{entry.cost:g}")
            element.append(_sign(entry.category, iter(entry.indices), entry.meaning))
    return root


def _morphology(words: Iterable[Word]) -> Element:
    root = Element("morph", name="showtell")
    for word in words:
        SubElement(root, "entry", word=word.form, pos=word.family, stem=word.stem)
    return root


def _rules(rules: Sequence[UnaryRule]) -> Element:
    root = Element("rules", name="showtell")
    for direction in ("forward", "backward"):
        SubElement(root, "application", dir=direction)
        for harmonic in ("true", "false"):
            SubElement(root, "composition", dir=direction, harmonic=harmonic)
    for number, rule in enumerate(rules):
        indices = iter(rule.indices)
        result = _sign(rule.result, indices, rule.meaning)
        element = SubElement(root, "typechanging", name=f"r{number}+{rule.cost}")
        SubElement(element, "arg").append(_category(rule.argument, indices, matched=True))
        SubElement(element, "result").append(result)
    return root


def _type_name(feature: str, values: frozenset[str]) -> str:
    return f"{feature}.{'-or-'.join(sorted(values))}"


def _types(categories: Iterable[Category]) -> Element:
    """A type for each set of values, and for what any two have in common, since OpenCCG unifies to a named type."""
    sets: dict[str, set[frozenset[str]]] = {}
    for feature, values in (pair for category in categories for atom in atoms(category) for pair in atom.features):
        known = sets.setdefault(feature, set())
        if values and values not in known:
            known |= {values, *(values & other for other in known if values & other)}
        if len(known) > MOST_TYPES:
            raise BadInput(f"The values of the feature {feature} are combined in more than {MOST_TYPES} ways.")
    root = Element("types", name="showtell")
    for feature, known in sorted(sets.items()):
        for values in sorted(known, key=lambda values: (-len(values), sorted(values))):
            wider = [other for other in known if values < other]
            nearest = [_type_name(feature, one) for one in wider if not any(other < one for other in wider)]
            element = SubElement(root, "type", name=_type_name(feature, values))
            if nearest:
                element.set("parents", " ".join(sorted(nearest)))
    return root


def _sign(category: Category, indices: Iterator[int], meaning: Sequence[Predication]) -> Element:
    element = _category(category, indices, matched=False)
    if meaning:
        SubElement(element, "lf").extend([_predication(predication) for predication in meaning])
    return element


def _category(category: Category, indices: Iterator[int], *, matched: bool) -> Element:
    """A category that is `matched` against others allows every mode, for in Showtell modes do not unify."""
    if isinstance(category, Atom):
        return _atom(category, next(indices))
    element = _category(category.result, indices, matched=matched)
    if isinstance(category.result, Atom):
        target, element = element, Element("complexcat")
        element.append(target)
    SubElement(element, "slash", dir=category.slash, mode="." if matched else category.mode)
    element.append(_category(category.argument, indices, matched=True))
    return element


def _atom(atom: Atom, index: int) -> Element:
    element = Element("atomcat", type=atom.name)
    features = SubElement(element, "fs")
    for feature, values in atom.features:
        if values:
            SubElement(features, "feat", attr=feature, val=_type_name(feature, values))
        else:
            SubElement(SubElement(features, "feat", attr=feature), "featvar", name=f"F_{feature}")
    SubElement(SubElement(SubElement(features, "feat", attr="index"), "lf"), "nomvar", name=f"X{index}")
    return element


def _predication(predication: Predication) -> Element:
    head, relation, dependent = predication.head, predication.relation, predication.dependent
    element = Element("satop", nomvar=f"X{head}")
    parent = element if relation == PREDICATE else SubElement(element, "diamond", mode=relation)
    if isinstance(dependent, int):
        SubElement(parent, "nomvar", name=f"X{dependent}")
    else:
        SubElement(parent, "prop", name=OWN_WORD if dependent == WORD else dependent)
    return element
