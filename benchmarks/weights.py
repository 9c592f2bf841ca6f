"""Fits the weights of the readings' score, and draws wrong actions against needless questions.

python benchmarks/weights.py fit         # writes the shipped weights, from the sets in FITTED_ON
python benchmarks/weights.py curve FILE  # on a set that was not fitted on; writes the docs' picture
"""

from __future__ import annotations

import argparse
import random
import re
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import chain, cycle
from math import inf
from multiprocessing import Pool
from pathlib import Path

import commands
from commands import SETS, Case, Verdict

from showtell import Session
from showtell.agent.dialogue.selection.fitting import Example, fitted
from showtell.agent.dialogue.selection.weights import ACT, SHIPPED, Weights, shipped_weights
from showtell.grammar.dialogue_acts import Frame

FITTED_ON = ("first.txt", "second.txt", "probing_first.txt", "probing_second.txt", "rambling.txt", "rambling_pairs.txt")
ASIDES = SETS / "asides.tsv"
PULL_OF_CHOICES, PULL_OF_ASIDES = 4.0, 1.0
"""Few lines have rival readings, so those weights stay nearer to nothing."""
SLIGHTEST = 0.1
"""The weights are read at each start, so those that hardly count are dropped."""
MARGINS = (0, 0.5, 1, 1.5, 2, 2.5, 3, 3.5, 4, 5, 6, inf)
PICTURE = Path(__file__).parents[1] / "docs" / "images" / "margins.svg"


@contextmanager
def before_the_last_line(case: Case) -> Iterator[Session]:
    with commands.fresh_agent(case) as agent:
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


def is_right(case: Case, frame: Frame) -> bool:
    return any(map(commands.is_changes, case.outcome.split(" or "))) and verdict_on(case, frame) is Verdict.RIGHT


def of_case(case: Case) -> tuple[list[Example], list[Example]]:
    """The choice among its readings, and that for each excerpt, by which lead to the labelled outcome."""
    with before_the_last_line(case) as session:
        dialogue = session.agent.internals.dialogue
        whole = dialogue.understand(case.lines[-1])
        dialogue.selector.thorough = False
        excerpts = [] if dialogue.question else dialogue.selector.excerpts(whole)
    close = [each for each in whole.candidates if each.score > whole.candidates[0].score - 3]
    choice = Example([], [])
    for each in close if len(close) > 1 else ():
        (choice.right if is_right(case, each.reading.frame) else choice.wrong).append(each.features)
    rights = ((each.features, is_right(case, each.reading.frame)) for each in excerpts)
    return [choice], [Example([one], [{}]) if right else Example([{}], [one]) for one, right in rights]


def with_asides() -> Iterator[Case]:
    """Each wording goes round a plain order, which is to be done only among idle words."""
    rows = [row.split("\t") for row in ASIDES.read_text(encoding="utf-8").splitlines() if not row.startswith("#")]
    wordings = [(label, wording) for label, *more in rows for wording in more]
    random.Random(0).shuffle(wordings)
    clear = (case for case in commands.read_set(SETS / "second.txt") if case.kind == "clear" and len(case.lines) == 1)
    plain = [case for case in clear if re.fullmatch(r"[a-z]+ the( [a-z]+){1,6}", case.lines[0])]
    for (label, wording), case in zip(wordings, cycle(plain)):
        outcome = case.outcome if label == "idle" else "nothing"
        yield replace(case, lines=(wording.replace("_", case.lines[0]),), outcome=outcome)


def fit() -> None:
    shipped = shipped_weights()
    held = Weights({name: shipped.values[name] for name in shipped.held}, shipped.held)
    cases = [case for name in FITTED_ON for case in commands.read_set(SETS / name)]
    with Pool() as pool:
        choices, asides = ([*chain(*each)] for each in zip(*pool.map(of_case, [*cases, *with_asides()]), strict=True))
    weights = fitted(asides, fitted(choices, held, PULL_OF_CHOICES), PULL_OF_ASIDES, SLIGHTEST)
    SHIPPED.write_text(str(weights), encoding="utf-8")
    print(f"{len(weights.values) - len(held.values)} weights, from {len(cases)} lines and the asides.")


def with_margin(case: Case, margin: float) -> tuple[float, Verdict]:
    """The score of the line's best excerpt, and what comes of the line."""
    with before_the_last_line(case) as session:
        dialogue = session.agent.internals.dialogue
        selector = dialogue.selector
        selector.thorough = False
        selector.weights = replace(selector.weights, values={**selector.weights.values, ACT: margin})
        excerpts = selector.excerpts(dialogue.understand(case.lines[-1]))
        before = session.reply().facts
        verdict = commands.judge(case.outcome, before, session.line(case.lines[-1]))
    return excerpts[0].score if excerpts else -inf, verdict


def outcomes(case: Case) -> tuple[float, Verdict, Verdict]:
    """With what comes of the line if that score is below the margin, and if it is above."""
    score, below = with_margin(case, inf)
    return score, below, with_margin(case, 0)[1] if score > 0 else below


def curve(path: Path) -> None:
    cases = commands.read_set(path)
    found = [(case.kind, *outcomes(case)) for case in cases]
    clear, points = sum(case.kind == "clear" for case in cases), {}
    print(
        "| margin | clear lines done | asked about | not understood | all lines: done wrongly |\n|---|---|---|---|---|"
    )
    for margin in MARGINS:
        verdicts = Counter(
            (kind == "clear", acted if score >= margin else asked) for kind, score, asked, acted in found
        )
        wrong = verdicts[True, Verdict.WRONG] + verdicts[False, Verdict.WRONG]
        shares = [
            commands.share(verdicts[True, each], clear) for each in (Verdict.RIGHT, Verdict.ASKED, Verdict.MISSED)
        ]
        print(f"| {margin:g} | {' | '.join(shares)} | {commands.share(wrong, len(cases))} |")
        points[margin] = (100 * verdicts[True, Verdict.ASKED] / clear, 100 * wrong / len(cases))
    draw(points, shipped_weights().values[ACT])


def draw(points: dict[float, tuple[float, float]], default: float) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(5.5, 3.2), layout="constrained")
    axes = figure.subplots()
    axes.plot(*zip(*points.values(), strict=True), marker=".")
    for margin in (MARGINS[0], 1, 2, default, inf):
        label = "never" if margin == inf else f"{margin:g}{' (default)' * (margin == default)}"
        axes.annotate(label, points[margin], xytext=(0, 6), textcoords="offset points", ha="center", fontsize=8)
    axes.set(xlabel="Clear lines that drew a question (%)", ylabel="Lines done wrongly (%)", ylim=(0, None))
    axes.set_title("By the margin above which words are left aside", fontsize=10)
    figure.savefig(PICTURE, metadata={"Date": None})


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("job", choices=("fit", "curve"))
    parser.add_argument("file", nargs="?", type=Path, default=SETS / "rambling_unseen.txt")
    options = parser.parse_args()
    fit() if options.job == "fit" else curve(options.file)


if __name__ == "__main__":
    main()
