"""Things and conditions in BehaviorTree.CPP: descriptions are looked up into blackboard entries, which hold ids."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import count
from typing import assert_never

from showtell.agent.behaviour.export import btcpp_nodes as bt
from showtell.agent.behaviour.export.btcpp_nodes import Model, TreeFile, XmlNode
from showtell.agent.behaviour.export.btcpp_primitives import ORDINALS, PrimitiveTrees
from showtell.agent.behaviour.export.library import naming
from showtell.grammar import english
from showtell.grammar.frames import (
    AllOf,
    AnyOf,
    Condition,
    Description,
    Group,
    Holds,
    InRange,
    Negated,
    Pronoun,
    Ref,
    Slot,
    Term,
)
from showtell.grammar.walking import find, rewritten
from showtell.task_memory.conditions import is_robot
from showtell.task_memory.scene import ROBOT
from showtell.task_memory.situation import Situation
from showtell.task_memory.skills import Skill


class Terms:
    """The things of one skill's tree. What has been looked up is remembered, for a later "it"."""

    def __init__(self, skill: Skill, document: TreeFile, primitives: PrimitiveTrees, nowhere: Situation) -> None:
        self._nowhere = nowhere
        self._skill, self._document, self._primitives = skill, document, primitives
        self._found: dict[Term, str] = {}
        self._numbers = count(1)

    def note(self, text: str) -> None:
        self._document.note(f'In "{english.command(self._skill.task)}", {text}.')

    @contextmanager
    def branch(self) -> Iterator[None]:
        """What is looked up in a part that may not run is forgotten after it."""
        before = dict(self._found)
        yield
        self._found = before

    def each(self, terms: Sequence[Term], use: Callable[[list[str]], XmlNode], values: Sequence[str] = ()) -> XmlNode:
        """Looks the terms up, and does `use` with their ids: once, or for each where there are several."""
        if not terms:
            return use(list(values))
        term, *rest = terms
        if known := self._entry(term):
            return self.each(rest, use, [*values, known])
        match term:
            case Pronoun(_, refers) if refers:
                return self.each([refers, *rest], use, values)
            case Group(joint, items):
                parts = [self.each([item, *rest], use, values) for item in items]
                return bt.sequence(*parts) if joint == "and" else bt.fallback(*parts)
        entry = self._new_entry(term)
        if isinstance(term, Description) and term.limit not in ("the", "any", 1):
            queue = f"{entry[:-1]}_list}}"
            inner = bt.node("LoopString", self.each(rest, use, [*values, entry]), queue=queue, value=entry)
            return bt.sequence(self._lookup("FindAll", term, "things", queue), inner)
        if isinstance(term, Description) and term.limit != "the":
            self.note(f'"{self.words(term)}" is whichever Find gives, even one for which the step is already done')
        lookup = self._lookup("Find", term, "thing", entry)
        self._found[term] = entry
        return bt.sequence(lookup, self.each(rest, use, [*values, entry]))

    def condition(self, condition: Condition) -> XmlNode:
        """A test that takes no time and fails where nothing fits, so its descriptions are passed on as words."""
        return self._tested(self._nowhere.canonical(condition))

    def words(self, term: Term) -> str:
        return english.term(term, naming(self._skill))

    def _tested(self, condition: Condition) -> XmlNode:
        match condition:
            case Negated(inner):
                return bt.inverted(self._tested(inner))
            case AllOf(conditions):
                return bt.sequence(*map(self._tested, conditions))
            case AnyOf(conditions):
                return bt.fallback(*map(self._tested, conditions))
            case Holds(relation, terms):
                return self._on(terms, lambda values: self._primitives.holds(bt.literal(relation), values))
            case InRange(feature, terms):
                if feature in ("weight", "width"):
                    self.note(f"InRange must know the {feature} itself: the tree does not pick the thing up to feel it")
                return self._on(terms, lambda values: self._primitives.in_range(condition, values))
            case _:
                assert_never(condition)

    def _on(self, terms: Sequence[Term], test: Callable[[list[str]], XmlNode]) -> XmlNode:
        lookups, values = [], []
        for term in terms:
            term = term.refers if isinstance(term, Pronoun) and term.refers and not self._entry(term) else term
            value = self._entry(term)
            if value is None and find(self._with_entries(term), Ref):
                value = self._new_entry(term)
                lookups.append(self._lookup("Find", term, "thing", value))
            values.append(value or bt.literal(self.words(term)))
        return bt.sequence(*lookups, test(values))

    def _entry(self, term: Term) -> str | None:
        match term:
            case Slot(name):
                return f"{{{bt.port(name)}}}"
            case Pronoun(_, refers) if refers:
                return self._found.get(refers) or self._entry(refers)
        return ROBOT if is_robot(term) else None

    def _new_entry(self, term: Term) -> str:
        return f"{{{bt.port(term.noun if isinstance(term, Description) else 'thing')}_{next(self._numbers)}}}"

    def _with_entries(self, term: Term) -> Term:
        def entry(part: object) -> Ref | None:
            return Ref(found) if isinstance(part, Slot | Pronoun) and (found := self._entry(part)) else None

        return rewritten(term, entry)

    def _lookup(self, id: str, term: Term, output: str, entry: str) -> XmlNode:
        """Ids cannot be spliced into a port's text, so "the shelf near $first" has a port for the thing it mentions."""
        marked = self._with_entries(term)
        ports = dict(zip(dict.fromkeys(ref.id for ref in find(marked, Ref)), ORDINALS, strict=False))
        said = english.term(
            marked, lambda part: f"${ports.get(part.id, 'other')}" if isinstance(part, Ref) else part.name
        )
        inputs = {"description": "in English"} | {name: f"the id that ${name} stands for" for name in ports.values()}
        outputs = {output: "an id" if id == "Find" else "ids, as a SharedQueue<std::string>"}
        given = {"description": bt.literal(said), **{name: value for value, name in ports.items()}, output: entry}
        return self._document.leaf(id, Model("Action", inputs, outputs), given)
