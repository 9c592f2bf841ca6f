"""The figures of a whole evaluation, as data and as text."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from functools import cached_property
from statistics import median

from showtell.agent.evaluation import veil
from showtell.agent.evaluation.corpus import Corpus, TreeOutcome
from showtell.agent.evaluation.results import Result
from showtell.agent.evaluation.scoring import Score, Tally
from showtell.lexicon.immutable import immutable

LINGUA_TREES = 0.703
"""The part of the 2,079 valid instructions of VEIL-500 for which Lingua built a tree (§6.1, by its result files)."""
COMMONEST = 8


@immutable
class Summary:
    """The results of a corpus's valid instructions, and the `seconds` that reading, parsing and compiling took."""

    corpus: Corpus
    results: tuple[Result, ...]
    seconds: float
    parser: str

    @property
    def valid(self) -> int:
        return len(self.results)

    @property
    def invalid(self) -> int:
        return len(self.corpus.instructions) - self.valid

    @cached_property
    def outcomes(self) -> Counter[TreeOutcome]:
        return Counter(result.outcome for result in self.results)

    @property
    def trees(self) -> int:
        return self.outcomes[TreeOutcome.TREE]

    @property
    def whole(self) -> int:
        return sum(result.whole for result in self.results)

    @property
    def repaired(self) -> int:
        return sum(result.outcome is TreeOutcome.TREE and bool(result.repairs) for result in self.results)

    @property
    def need_lessons(self) -> int:
        return sum(bool(result.lessons) for result in self.results)

    @property
    def paper(self) -> float | None:
        return LINGUA_TREES if self.corpus.name == veil.NAME else None

    @cached_property
    def lingua(self) -> Counter[TreeOutcome] | None:
        """Lingua's outcomes on these very instructions, if the corpus records them all."""
        marks = [result.instruction.lingua for result in self.results]
        return Counter(filter(None, marks)) if all(marks) else None

    @cached_property
    def scores(self) -> list[Score]:
        return [result.score for result in self.results if result.score]

    @property
    def right(self) -> int:
        return sum(score.right for score in self.scores)

    @property
    def tallies(self) -> dict[str, Tally]:
        return {
            "actions": sum((score.actions for score in self.scores), Tally()),
            "arguments": sum((score.arguments for score in self.scores), Tally()),
        }

    @property
    def causes(self) -> list[tuple[str, int]]:
        return _commonest(result.cause for result in self.results if result.cause)

    @property
    def skipped_words(self) -> list[tuple[str, int]]:
        return _commonest(word for result in self.results for word in result.skipped)

    @property
    def lessons(self) -> list[tuple[str, int]]:
        return _commonest(verb for result in self.results for verb in result.lessons)

    @property
    def median_milliseconds(self) -> float:
        return median(result.milliseconds for result in self.results)

    def as_json(self) -> dict[str, object]:
        figures: dict[str, object] = {
            "corpus": self.corpus.name,
            "parser": self.parser,
            "valid": self.valid,
            "invalid": self.invalid,
            **_counts(self.outcomes),
            "whole": self.whole,
            "with_skipped_words": self.trees - self.whole,
            "with_repairs": self.repaired,
            "need_lessons": self.need_lessons,
            "seconds": round(self.seconds, 3),
            "causes": dict(self.causes),
            "problems": self.corpus.problems,
        }
        if self.lingua:
            figures["lingua"] = _counts(self.lingua)
        if self.scores:
            measures = {
                name: {"precision": tally.precision, "recall": tally.recall, "f1": tally.f1}
                for name, tally in self.tallies.items()
            }
            figures["labels"] = {"labelled": len(self.scores), "right": self.right, **measures}
        return figures

    def as_text(self) -> str:
        left_out = f" ({self.invalid:,} invalid left out)" if self.invalid else ""
        lines = [f"{self.corpus.name}: {self.valid:,} valid instructions{left_out}, in {self.seconds:.1f} s", ""]
        lines += self._table()
        if self.scores:
            right = f"{self.right:,} of {len(self.scores):,} wholly right ({self.right / len(self.scores):.1%})"
            lines += ["", f"Against the corpus's labels: {right}"]
            for name, tally in self.tallies.items():
                lines.append(
                    f"  {name:<10} precision {tally.precision:.1%}  recall {tally.recall:.1%}  F1 {tally.f1:.1%}"
                )
        if self.causes:
            lines += ["", "Commonest causes of getting no tree:", *(f"{n:>7,}  {cause}" for cause, n in self.causes)]
        for title, counts in (("Words most skipped", self.skipped_words), ("Lessons most needed", self.lessons)):
            if counts:
                lines += ["", f"{title}: {', '.join(f'{word} ({count})' for word, count in counts)}"]
        return "\n".join(lines)

    def _table(self) -> list[str]:
        def row(name: str, count: int, outcome: TreeOutcome | None = None) -> str:
            here = f"{self.lingua[outcome] / self.valid:.1%}" if self.lingua and outcome else ""
            paper = f"{self.paper:.1%}" if self.paper and outcome is TreeOutcome.TREE else ""
            return line(name, f"{count:,}", f"{count / self.valid:.1%}", here, paper)

        def line(name: str, count: str, part: str, here: str, paper: str) -> str:
            return (
                f"{name:<26}{count:>7}{part:>10}" + (f"{here:>20}" if self.lingua else "") + f"{paper:>22}"
            ).rstrip()

        return [
            line("", "", "Showtell", "Lingua, these rows", "Lingua, whole corpus" if self.paper else ""),
            row("tree", self.trees, TreeOutcome.TREE),
            row("  with no word skipped", self.whole),
            row("  with words skipped", self.trees - self.whole),
            row("  with spelling repaired", self.repaired),
            row("  needing a lesson first", self.need_lessons),
            row("parse only", self.outcomes[TreeOutcome.PARSE_ONLY], TreeOutcome.PARSE_ONLY),
            row("failure", self.outcomes[TreeOutcome.FAILURE], TreeOutcome.FAILURE),
        ]


def _counts(outcomes: Counter[TreeOutcome]) -> dict[str, int]:
    names = {TreeOutcome.TREE: "trees", TreeOutcome.PARSE_ONLY: "parse_only", TreeOutcome.FAILURE: "failures"}
    return {name: outcomes[outcome] for outcome, name in names.items()}


def _commonest(items: Iterable[str]) -> list[tuple[str, int]]:
    return Counter(items).most_common(COMMONEST)
