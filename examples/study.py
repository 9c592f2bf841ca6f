"""Turns, questions and success for each run of a study log: python examples/study.py study.jsonl"""

import csv
import json
import sys
from collections import Counter, defaultdict
from pathlib import Path

COLUMNS = ("turns", "questions", "actions", "done", "given_up")

runs: dict[tuple[str, str], Counter[str]] = defaultdict(Counter)
for line in Path(sys.argv[1]).read_text(encoding="utf-8").splitlines():
    record = json.loads(line)
    counts = runs[record["participant"], record["run"]]
    match record:
        case {"event": "heard"}:
            counts["turns"] += 1
        case {"event": "asked"}:
            counts["questions"] += 1
        case {"event": "did", "text": text} if not text.startswith("failed to"):
            counts["actions"] += 1
        case {"event": "ended", "origin": "person", "outcome": "done", "skipped": 0}:
            counts["done"] += 1
        case {"event": "ended", "origin": "person"}:
            counts["given_up"] += 1

table = csv.writer(sys.stdout, lineterminator="\n")
table.writerow(("participant", "run", *COLUMNS))
table.writerows((*marks, *(counts[name] for name in COLUMNS)) for marks, counts in runs.items())
