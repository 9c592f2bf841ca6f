"""The study log: all that is said, weighed, asked and done in a run, as JSON Lines."""

from __future__ import annotations

import json
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import UTC, datetime
from pathlib import Path
from typing import Any
from uuid import uuid4

from showtell.agent.behaviour.jobs import Job
from showtell.agent.dialogue.observations import DialogueEvent, SlashLine, Weighed
from showtell.agent.dialogue.reading_selection import Candidate
from showtell.agent.dialogue.turns.journal import Entry
from showtell.agent.session import Session
from showtell.grammar.json_form import frame_json
from showtell.lexicon.errors import BadInput
from showtell.task_memory.privacy import close_to_others, create_private
from showtell.task_memory.texts import read_text

FORMAT = 1
MOST_BYTES = 200_000_000

_START = b'{"run":'


class StudyLog:
    """Adds one run to a file. Each record is written at once, so a program that is killed loses none."""

    def __init__(self, path: Path, participant: str = "") -> None:
        self._path, self._lock = path, threading.Lock()
        self._marks = {"run": uuid4().hex[:12], "participant": participant}
        self._has_failed = False
        create_private(path)
        try:
            self._file = path.open("a+b", buffering=0)
            self._begin()
        except OSError as error:
            raise BadInput(f"{path}: cannot write the log ({error.strerror or error}).") from None

    def follow(self, session: Session) -> None:
        self._agent = agent = session.agent
        agent.internals.dialogue.selector.thorough = True
        agent.internals.dialogue.observers.append(self._observe)
        agent.listen(self._note)
        self._write("start", format=FORMAT, world=session.world, robot=type(agent.robot).__name__)

    def close(self) -> None:
        self._file.close()

    def _begin(self) -> None:
        file = self._file
        file.seek(0)
        if (start := file.read(len(_START))) and start != _START:
            file.close()
            raise BadInput(f"{self._path} is no study log, so it was left as it is. Name another file.")
        if start:
            close_to_others(self._path)
            file.seek(-1, 2)
            file.write(b"" if file.read(1) == b"\n" else b"\n")  # The last run may have ended on a full disk.

    def _note(self, entry: Entry) -> None:
        if entry.kind == "heard":
            self._write("heard", text=entry.text, speaker=entry.speaker)
        elif entry.kind == "asked":
            question = self._agent.question
            self._write("asked", text=entry.text, asks=question and question.kind)
        elif entry.kind != "shown":
            self._write(entry.kind, text=entry.text)

    def _observe(self, seen: DialogueEvent) -> None:
        match seen:
            case SlashLine(text):
                self._write("slash", text=text)
            case Weighed(what, candidates):
                self._write(what, candidates=[*map(_candidate, candidates)])
            case Job():
                command, skipped = frame_json(seen.command), len(seen.record.skipped)
                self._write("ended", frame=command, outcome=seen.outcome, origin=seen.origin, skipped=skipped)
            case _:
                self._write("taken", frame=frame_json(seen))

    def _write(self, event: str, **fields: object) -> None:
        when = {"time": datetime.now(UTC).isoformat(timespec="microseconds"), "clock": self._agent.clock.now()}
        record = json.dumps({**self._marks, **when, "event": event, **fields}, separators=(",", ":"))
        try:
            with self._lock:
                self._file.write(f"{record}\n".encode())
        except OSError as error:  # It is no reason to stop the robot.
            if not self._has_failed:
                print(f"showtell: {self._path}: the log has a gap from here ({error.strerror}).", file=sys.stderr)
            self._has_failed = True


def _candidate(candidate: Candidate) -> dict[str, object]:
    reading = candidate.reading
    return {
        "frame": frame_json(reading.frame),
        "score": round(candidate.score, 4),
        "features": dict(candidate.features),
        "skipped": reading.skipped,
        "repairs": {repair.typed: repair.taken for repair in reading.repairs},
    }


def read_runs(paths: Sequence[Path], problems: list[str]) -> list[list[dict[str, Any]]]:
    """The records of each run. A line that is no record is left out, and named in `problems`."""
    runs: dict[str, list[dict[str, Any]]] = {}
    for path in paths:
        own: dict[str, list[dict[str, Any]]] = {}
        for record in _records(path, problems):
            own.setdefault(record["run"], []).append(record)
        if not own:
            raise BadInput(f"{path} is no study log. One is written by --log.")
        runs |= own  # A run that is in two files counts once.
    return list(runs.values())


def _records(path: Path, problems: list[str]) -> Iterator[dict[str, Any]]:
    for number, line in enumerate(read_text(path, MOST_BYTES).split("\n"), 1):
        record: Any = None
        with suppress(ValueError, RecursionError):
            record = json.loads(line)
        match record:
            case {"event": "start", "format": int(format)} if format > FORMAT:
                raise BadInput(f"{path}:{number}: this log has format {format}. Upgrade Showtell to read it.")
            case {"run": str(), "event": str()} if _is_sound(record):
                yield record
            case _ if line.strip():
                problems.append(f"{path}:{number}: this is no record of a study log, and was left out.")


def _is_sound(record: dict[str, Any]) -> bool:
    if record["event"] == "taken":
        return isinstance(record.get("frame"), dict)
    candidates = record.get("candidates") if record["event"] in ("readings", "excerpts") else []
    return isinstance(candidates, list) and all(map(_is_a_candidate, candidates))


def _is_a_candidate(given: object) -> bool:
    match given:
        case {"frame": dict(), "features": dict(features)}:
            return all(isinstance(amount, int | float) and abs(amount) < 1e6 for amount in features.values())
    return False
