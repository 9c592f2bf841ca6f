"""The results as one HTML page that needs no other file and no network."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator, Sequence
from html import escape
from pathlib import Path
from string import Template

from showtell.agent.evaluation.corpus import TreeOutcome
from showtell.agent.evaluation.results import Result
from showtell.agent.evaluation.summary import Summary

_PAGE = Path(__file__).with_name("report.html")
_KINDS = {"whole": "tree", "skipped": "tree, words skipped", "parsed": "parse only", "failure": "failure"}
_LINGUA_KINDS = {"whole": TreeOutcome.TREE, "parsed": TreeOutcome.PARSE_ONLY, "failure": TreeOutcome.FAILURE}
_NARROWEST_LABELLED = 0.06
_FRAME_WIDTH = 60


def as_html(summary: Summary) -> str:
    """The page. Every text that comes from the corpus is escaped."""
    return page(
        corpus=escape(summary.corpus.name),
        about=escape(_about(summary)),
        figures="".join(_figures(summary)),
        outcomes=_outcomes(summary),
        heading="Sentences",
        tables="".join(_tables(summary)),
        filters="".join(_filters(summary)),
        sentences="\n".join(map(_sentence, summary.results)),
    )


def page(**parts: str) -> str:
    return Template(_PAGE.read_text(encoding="utf-8")).substitute(parts)


def _outcomes(summary: Summary) -> str:
    legend = "".join(f'<span><i class="{kind}"></i>{name}</span>' for kind, name in _KINDS.items())
    return (
        f'<section><h2>Outcomes</h2><div class="chart">{"".join(_chart(summary))}</div>'
        f'<div class="legend">{legend}</div>'
        "<p>A tree is a behaviour tree that was compiled from a frame with a task in it. "
        "It need not be the right one.</p>"
        "</section>"
    )


def _about(summary: Summary) -> str:
    left_out = f", {summary.invalid:,} invalid left out" if summary.invalid else ""
    return f"{summary.corpus.path.name} · {summary.valid:,} valid instructions{left_out} · {summary.parser} parser"


def _kind(result: Result) -> str:
    if result.outcome is TreeOutcome.TREE:
        return "whole" if result.whole else "skipped"
    return "parsed" if result.outcome is TreeOutcome.PARSE_ONLY else "failure"


def figure(value: str, meaning: str) -> str:
    return f'<div class="figure"><b>{value}</b>{meaning}</div>'


def _figures(summary: Summary) -> Iterator[str]:
    yield figure(f"{summary.trees / summary.valid:.1%}", f"became a tree ({summary.trees:,})")
    yield figure(f"{summary.whole / summary.valid:.1%}", f"with no word skipped ({summary.whole:,})")
    if summary.scores:
        yield figure(f"{summary.right / len(summary.scores):.1%}", f"wholly as labelled ({summary.right:,})")
    yield figure(f"{summary.need_lessons / summary.valid:.1%}", f"need a lesson to run ({summary.need_lessons:,})")
    yield figure(f"{summary.median_milliseconds:.1f} ms", f"median parse; {summary.seconds:.1f} s in all")


def _chart(summary: Summary) -> Iterator[str]:
    counts = Counter(map(_kind, summary.results))
    yield _bar("Showtell", {kind: counts[kind] / summary.valid for kind in _KINDS})
    if lingua := summary.lingua:
        parts = {kind: lingua[outcome] / summary.valid for kind, outcome in _LINGUA_KINDS.items()}
        yield _bar("Lingua, these rows", parts)
    if summary.paper:
        yield _bar("Lingua, whole corpus", {"whole": summary.paper})


def _bar(name: str, parts: dict[str, float]) -> str:
    told = {kind: f"{_KINDS[kind]}: {part:.1%}" for kind, part in parts.items() if part}
    pieces = "".join(
        f'<span class="{kind}" style="width:{parts[kind]:.3%}" title="{words}">'
        f"{f'{parts[kind]:.1%}' if parts[kind] >= _NARROWEST_LABELLED else ''}</span>"
        for kind, words in told.items()
    )
    return f'<div>{name}</div><div class="bar" role="img" aria-label="{"; ".join(told.values())}">{pieces}</div>'


def _tables(summary: Summary) -> Iterator[str]:
    if summary.scores:
        rows = [
            (f"{name}, {measure}", f"{value:.1%}")
            for name, tally in summary.tallies.items()
            for measure, value in (("precision", tally.precision), ("recall", tally.recall), ("F1", tally.f1))
        ]
        yield table("Against the corpus's labels", rows)
    yield table("Why there was no tree", summary.causes)
    yield table("Words most skipped", summary.skipped_words)
    yield table("Lessons most needed", summary.lessons)
    yield table("Records that could not be read", [(problem, "") for problem in summary.corpus.problems])


def table(title: str, rows: Sequence[tuple[str, object]]) -> str:
    cells = "".join(f"<tr><td>{escape(name)}</td><td>{value}</td></tr>" for name, value in rows)
    return f"<section><h2>{escape(title)}</h2><table>{cells}</table></section>" if rows else ""


def _tags(result: Result) -> list[str]:
    wrong = result.score is not None and not result.score.right
    others = {"lesson": bool(result.lessons), "repaired": bool(result.repairs), "wrong": wrong}
    return [_kind(result), *(tag for tag, true in others.items() if true)]


def _filters(summary: Summary) -> Iterator[str]:
    counts = Counter(tag for result in summary.results for tag in _tags(result))
    names = _KINDS | {"lesson": "needs a lesson", "repaired": "spelling repaired", "wrong": "not as labelled"}
    yield f'<option value="">all ({summary.valid:,})</option>'
    yield from (
        f'<option value="{tag}">{name} ({counts[tag]:,})</option>' for tag, name in names.items() if counts[tag]
    )


def _sentence(result: Result) -> str:
    instruction, kind = result.instruction, _kind(result)
    facts = {
        "Read as": result.read_as,
        "No tree": result.cause,
        "Lost at": result.trouble,
        "Skipped": ", ".join(result.skipped),
        "Repaired": ", ".join(f"{repair.typed} as {repair.taken}" for repair in result.repairs),
        "Unknown": ", ".join(result.unknown),
        "To teach": ", ".join(result.lessons),
        "Labels": " > ".join(map(str, instruction.labels or ())),
        "As labelled": "" if result.score is None else "yes" if result.score.right else "no",
        "Lingua": instruction.lingua.value if instruction.lingua else "",
    }
    listed = "".join(f"<dt>{name}</dt><dd>{escape(fact)}</dd>" for name, fact in facts.items() if fact)
    drawings = {"Frame": "" if result.frame is None else _laid_out(result.frame_json), "Tree": result.tree}
    panes = "".join(f"<div><h3>{name}</h3><pre>{escape(text)}</pre></div>" for name, text in drawings.items() if text)
    return (
        f'<details data-tags="{" ".join(_tags(result))}"><summary><code>{escape(instruction.id)}</code>'
        f'<q>{escape(instruction.text)}</q><small><i class="{kind}"></i>{_KINDS[kind]}</small></summary>'
        f'<dl>{listed}</dl><div class="panes">{panes}</div></details>'
    )


def _laid_out(value: object, depth: int = 0) -> str:
    """JSON in which only what does not fit on a line is broken over several."""
    line = json.dumps(value, ensure_ascii=False)
    if len(line) + 2 * depth <= _FRAME_WIDTH or not isinstance(value, dict | list):
        return line
    if isinstance(value, dict):
        items = [f'"{key}": {_laid_out(item, depth + 1)}' for key, item in value.items()]
    else:
        items = [_laid_out(item, depth + 1) for item in value]
    inner = "\n" + "  " * (depth + 1)
    return f"{line[0]}{inner}{f',{inner}'.join(items)}\n{'  ' * depth}{line[-1]}"
