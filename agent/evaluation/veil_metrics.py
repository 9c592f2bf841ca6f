"""IED and END, the measures of Misra et al. (ACL 2015), with the corpus's own PDDL rules for what an action does."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import TypeAlias

from rapidfuzz.distance import Levenshtein

from showtell.lexicon.immutable import immutable

PddlAtom: TypeAlias = tuple[str, ...]
"""An action or a fact, as its words in lower case."""
Expression: TypeAlias = "str | list[Expression]"


@immutable
class Start:
    """A scene's things, the facts that hold at first, and the states that its things can have at all."""

    things: tuple[str, ...]
    facts: frozenset[PddlAtom]
    states: frozenset[PddlAtom]


def atom(action: str) -> PddlAtom:
    return tuple("in" if word == "inside" else word for word in action.lower().split())


def ied(predicted: Sequence[PddlAtom], gold: Sequence[PddlAtom]) -> float:
    """From 0 to 100: what is left of the longer sequence once the edit distance is taken off."""
    return 100 * Levenshtein.normalized_similarity(predicted, gold)


def end(predicted: Collection[PddlAtom], gold: Collection[PddlAtom]) -> float:
    """From 0 to 100: the Jaccard index of two sets of changed facts."""
    either = {*predicted, *gold}
    return 100 * len({*predicted} & {*gold}) / len(either) if either else 100.0


class PddlRules:
    """The effects of each action. As in the authors' program, no precondition is tested."""

    def __init__(self, text: str) -> None:
        self._rules: dict[tuple[str, int], tuple[list[str], Expression]] = {}
        for block in re.sub(r";.*", "", text.lower()).split("(:action")[1:]:
            name, *rest = _expressions(iter(re.findall(r"[()]|[^\s()]+", block)))
            parameters, effect = (rest[rest.index(key) + 1] for key in (":parameters", ":effect"))
            self._rules[str(name), len(parameters)] = (list(map(str, parameters)), effect)

    def changes(self, actions: Sequence[PddlAtom], start: Start) -> frozenset[PddlAtom]:
        """The facts that differ between the start and the end."""
        facts = set(start.facts)
        for action in actions:
            for fact, true in list(self._outcomes(action, facts, start.things)):
                if not true:
                    facts.discard(fact)
                elif fact[0] != "state" or fact in start.states:
                    facts.add(fact)
        return start.facts ^ facts

    def _outcomes(
        self, action: PddlAtom, facts: set[PddlAtom], things: Sequence[str]
    ) -> Iterator[tuple[PddlAtom, bool]]:
        """A rule's name may have things in it: "keep_on_sink" is for "keep X on sink"."""
        placed = [((action[0], *action[2:]), action[1:2])] if len(action) == 4 else []
        for name, arguments in (*placed, (action[:2], action[2:]), (action[:1], action[1:])):
            if rule := self._rules.get(("_".join(name), len(arguments))):
                return _effects(rule[1], dict(zip(rule[0], arguments, strict=True)), facts, things)
        return iter(())


def _expressions(tokens: Iterator[str]) -> list[Expression]:
    found: list[Expression] = []
    for token in tokens:
        if token == ")":
            break
        found.append(_expressions(tokens) if token == "(" else token)
    return found


def _ground(formula: Expression, ids: Mapping[str, str]) -> PddlAtom:
    return tuple(ids.get(str(word), str(word)) for word in formula)


def _is_true(formula: Expression, ids: Mapping[str, str], facts: set[PddlAtom]) -> bool:
    match formula:
        case ["and", *parts]:
            return all(_is_true(part, ids, facts) for part in parts)
        case ["not", inner]:
            return not _is_true(inner, ids, facts)
        case ["=", *_]:
            return len(set(_ground(formula, ids)[1:])) == 1
    return _ground(formula, ids) in facts


def _effects(
    formula: Expression, ids: Mapping[str, str], facts: set[PddlAtom], things: Sequence[str]
) -> Iterator[tuple[PddlAtom, bool]]:
    match formula:
        case ["and", *parts]:
            for part in parts:
                yield from _effects(part, ids, facts, things)
        case ["forall", [str(variable), *_], inner, *_]:
            for thing in things:
                yield from _effects(inner, {**ids, variable: thing}, facts, things)
        case ["when", condition, inner, *_]:
            if _is_true(condition, ids, facts):
                yield from _effects(inner, ids, facts, things)
        case ["not", inner, *_]:
            yield _ground(inner, ids), False
        case _:
            yield _ground(formula, ids), True
