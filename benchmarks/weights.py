"""Fits the weights of the readings' score, and draws wrong actions against needless questions.

python benchmarks/weights.py fit         # writes the shipped weights, from the sets in FITTED_ON
python benchmarks/weights.py curve FILE  # on a set that was not fitted on; writes docs/pictures/margins.svg
"""

from __future__ import annotations

import random
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import commands
from commands import SETS, Case, Verdict

from showtell import Agent, Session, SimulatedClock, Simulator, load_world
from showtell.agent.dialogue.selection.fitting import Example, fitted
from showtell.agent.dialogue.selection.weights import SHIPPED, Weights, shipped_weights
from showtell.grammar.dialogue_acts import Frame

FITTED_ON = ("first.txt", "second.txt", "rambling.txt")
ASIDES = SETS / "asides.tsv"
PULL = 0.5
ORDERS_FOR_EACH = 2


@contextmanager
def before_the_last_line(case: Case) -> Iterator[Session]:
    with Agent(Simulator(load_world(str(case.world)), SimulatedClock())) as agent:
        session = Session(agent)
        for line in case.lines[:-1]:
            session.line(line)
        agent.internals.dialogue.selector.thorough = True
        yield session


def verdict_on(case: Case, frame: Frame) -> Verdict:
    with before_the_last_line(case) as session:
        before = session.reply().facts
        with session.agent.internals.lock:
            session.agent.internals.dialogue.take(frame)
        return commands.judge(case.outcome, before, session.line("/wait 300"))


def of_case(case: Case) -> Iterator[Example]:
    """Each reading is carried out, and is right if it leads to the labelled outcome."""
    with before_the_last_line(case) as session:
        dialogue = session.agent.internals.dialogue
        whole = dialogue.understand(case.lines[-1])
        excerpts = [] if dialogue.question else dialogue.selector.excerpts(whole)
    close = [each for each in whole.candidates if each.score > whole.candidates[0].score - 3]
    if len(close) > 1 and case.outcome not in ("ask", "nothing"):
        right = [verdict_on(case, each.reading.frame) is Verdict.RIGHT for each in close]
        sides = (
            [each.features for each, is_right in zip(close, right, strict=True) if is_right == side]
            for side in (True, False)
        )
        yield Example(*sides)
    for excerpt in excerpts:
        is_right = case.outcome not in ("ask", "nothing") and verdict_on(case, excerpt.reading.frame) is Verdict.RIGHT
        yield Example([excerpt.features], [{}]) if is_right else Example([{}], [excerpt.features])


def of_asides() -> Iterator[Example]:
    """Each wording goes round a few plain orders. Only the order itself is right, and only among idle words."""
    rows = [row.split("\t") for row in ASIDES.read_text(encoding="utf-8").splitlines() if not row.startswith("#")]
    wordings = [(label, wording) for label, *more in rows for wording in more] * ORDERS_FOR_EACH
    random.Random(0).shuffle(wordings)
    plain: dict[Path, list[Case]] = {}
    for case in commands.read_set(SETS / "second.txt"):
        words = case.lines[0].split()
        if case.kind == "clear" and len(case.lines) == 1 and len(words) < 9 and all(map(str.isalpha, words)):
            plain.setdefault(case.world, []).extend([case] if words[0].islower() and words[1] == "the" else [])
    for number, cases in enumerate(plain.values()):
        with before_the_last_line(cases[0]) as session:
            dialogue = session.agent.internals.dialogue
            for turn, (label, wording) in enumerate(wordings[number :: len(plain)]):
                order = cases[turn % len(cases)].lines[0]
                meant = dialogue.understand(order).reading
                for excerpt in dialogue.selector.excerpts(dialogue.understand(wording.replace("_", order))):
                    is_right = label == "idle" and meant is not None and excerpt.reading.frame == meant.frame
                    yield Example([excerpt.features], [{}]) if is_right else Example([{}], [excerpt.features])


def fit() -> None:
    shipped = shipped_weights()
    held = Weights({name: shipped.values[name] for name in shipped.held}, shipped.held)
    cases = [case for name in FITTED_ON for case in commands.read_set(SETS / name)]
    examples = [*(example for case in cases for example in of_case(case)), *of_asides()]
    weights = fitted(examples, held, PULL)
    SHIPPED.write_text(str(weights), encoding="utf-8")
    print(f"{len(weights.values) - len(held.values)} weights, from {len(examples)} examples.")


if __name__ == "__main__":
    fit()
