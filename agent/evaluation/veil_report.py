"""What came of carrying VEIL's tasks out: as text, as JSON, as predictions and as a page."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Collection, Sequence
from html import escape
from pathlib import Path
from statistics import fmean

from showtell.agent.evaluation.report import figure, page, table
from showtell.agent.evaluation.veil import NAME
from showtell.agent.evaluation.veil_metrics import PddlAtom
from showtell.agent.evaluation.veil_runs import TaskRun
from showtell.lexicon.immutable import immutable

_WHOLE = "every sentence carried out"


@immutable
class RunSummary:
    path: Path
    runs: Sequence[TaskRun]
    seconds: float

    @property
    def ied(self) -> float:
        return fmean(run.ied for run in self.runs)

    @property
    def end(self) -> float:
        return fmean(run.end for run in self.runs)

    @property
    def causes(self) -> list[tuple[str, int]]:
        """How many tasks had each."""
        return Counter(cause for run in self.runs for cause in run.causes or [_WHOLE]).most_common()

    def as_json(self) -> dict[str, object]:
        faults = {run.point.number: run.fault for run in self.runs if run.fault}
        scores = {"ied": round(self.ied, 2), "end": round(self.end, 2), "seconds": round(self.seconds, 2)}
        return {"corpus": NAME, "tasks": len(self.runs), **scores, "causes": dict(self.causes), "faults": faults}

    def as_text(self) -> str:
        head = f"{NAME}: {len(self.runs):,} tasks in {self.seconds:.1f} s. IED {self.ied:.1f}, END {self.end:.1f}."
        return "\n".join((head, *(f"  {count:5,}  {cause}" for cause, count in self.causes)))

    def as_predictions(self) -> str:
        return "".join(json.dumps({"point": run.point.number, "actions": run.actions}) + "\n" for run in self.runs)

    def as_html(self) -> str:
        """Every text that comes from the corpus is escaped."""
        tags = {cause: f"cause{number}" for number, (cause, _) in enumerate(self.causes)}
        options = (f'<option value="{tags[cause]}">{cause} ({count:,})</option>' for cause, count in self.causes)
        return page(
            corpus=NAME,
            about=escape(f"{self.path.name} · {len(self.runs):,} tasks, each carried out in its own scene"),
            figures=figure(f"{self.ied:.1f}", "IED: the actions, against people's own")
            + figure(f"{self.end:.1f}", "END: the end state, against theirs")
            + figure(f"{self.seconds:.1f} s", "in all"),
            outcomes="",
            tables=table("Tasks, by what stood in the way", self.causes),
            heading="Tasks",
            filters=f'<option value="">all ({len(self.runs):,})</option>{"".join(options)}',
            sentences="\n".join(_task(run, [tags[cause] for cause in run.causes or [_WHOLE]]) for run in self.runs),
        )


def _task(run: TaskRun, tags: Sequence[str]) -> str:
    turns = (f"> {turn.text}\n  {' '.join(turn.said)}" for turn in run.turns)
    panes = {
        "Conversation": "\n".join((*turns, run.fault)),
        "Trees": "\n\n".join(turn.tree for turn in run.turns if turn.tree),
        "Actions": "\n".join(run.actions).lower(),
        "People's actions": "\n".join(map(" ".join, run.point.gold)),
        "Changed at the end": _facts(run.changes, run.gold_changes),
        "Changed at their end": _facts(run.gold_changes, run.changes),
    }
    shown = "".join(
        f"<div><h3>{name}</h3><pre>{escape(text.strip()) or 'none'}</pre></div>" for name, text in panes.items()
    )
    return (
        f'<details data-tags="{" ".join(tags)}"><summary><code>{run.point.number}</code>'
        f"<q>{escape(' '.join(run.point.text.replace('|', ' ').split()))}</q>"
        f'<small>IED {run.ied:.0f} · END {run.end:.0f}</small></summary><div class="panes">{shown}</div></details>'
    )


def _facts(own: Collection[PddlAtom], others: Collection[PddlAtom]) -> str:
    """Those that both have are ticked."""
    return "\n".join(f"{'✓' if fact in others else ' '} {' '.join(fact)}" for fact in sorted(own))
