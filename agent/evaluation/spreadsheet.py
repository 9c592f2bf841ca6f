"""The results as CSV, with a row for each instruction."""

from __future__ import annotations

import csv
import io
import json
import re

from showtell.agent.evaluation.corpus import Instruction
from showtell.agent.evaluation.results import Result
from showtell.agent.evaluation.summary import Summary

COLUMNS = (
    *("id", "text", "outcome", "whole", "skipped", "repairs", "unknown", "lessons", "cause", "read_as", "lingua"),
    *("labels", "right", "milliseconds", "frame"),
)
_FORMULA = re.compile(r"""(?:^|(?<=[;\t\r\n]))(?=[ "]*+[=+\-@＝＋－＠])|^(?=\s)""")
"""Where one could start. In many countries Excel cuts a row at each semicolon, heedless of these quotation marks."""


def as_csv(summary: Summary) -> str:
    """An invalid instruction has its row too. The byte-order mark tells Excel that the text is UTF-8."""
    out = io.StringIO()
    writer = csv.DictWriter(out, COLUMNS, quoting=csv.QUOTE_ALL)
    writer.writeheader()
    results = iter(summary.results)
    for instruction in summary.corpus.instructions:
        row = _given(instruction) | (_found(next(results)) if instruction.valid else {"outcome": "invalid"})
        writer.writerow({column: _inert(cell) for column, cell in row.items()})
    return "\ufeff" + out.getvalue()


def _given(instruction: Instruction) -> dict[str, str]:
    return {
        "id": instruction.id,
        "text": instruction.text,
        "lingua": instruction.lingua.value if instruction.lingua else "",
        "labels": " > ".join(map(str, instruction.labels or ())),
    }


def _found(result: Result) -> dict[str, str]:
    return {
        "outcome": result.outcome.value,
        "whole": str(int(result.whole)),
        "skipped": " ".join(result.skipped),
        "repairs": ", ".join(f"{repair.typed} as {repair.taken}" for repair in result.repairs),
        "unknown": " ".join(result.unknown),
        "lessons": ", ".join(result.lessons),
        "cause": result.cause,
        "read_as": result.read_as,
        "right": str(int(result.score.right)) if result.score else "",
        "milliseconds": f"{result.milliseconds:.2f}",
        "frame": json.dumps(result.frame_json, ensure_ascii=False) if result.frame is not None else "",
    }


def _inert(cell: str) -> str:
    """A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first."""
    return _FORMULA.sub("'", cell)
