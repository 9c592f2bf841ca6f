"""Simulated users teach a task, meet a failure and keep a fix. How many end with a skill that does the right thing?

    python benchmarks/teaching.py [FILE] [-v]

The users in the files of `teaching_study` are model-written. Each has a fresh memory, and reads:

    [VOICE | WORLD | THEIR WORD FOR YES]
    lesson: LINE || THE SAME, PLAINLY       as many as it takes
    trouble: /A CHANGE TO THE SCENE
    order: LINE                             which meets the trouble
    help: LINE
    keep: LINE
    check: LINE                             said in a fresh scene, without the trouble and then with it
    usual: FACTS                            exactly what is to change without it; `-` is for off, `press` for a press
    mended: FACTS                           and with it

A user says the plain line only if the robot could make nothing of the first, or asked how to do a word of it, which
they then cancel. They agree to any other yes-or-no question without thinking, and never put a wrong step right. Both
checks must give just the right changes, with no question. A check that ends with other changes and no question open
is silently wrong. A door counts only where the user wants it `open`. If the robot gets round the trouble by itself, the
help is not said, and it does not count where the thing that was in the way ends up.
"""

from __future__ import annotations

import argparse
import statistics
import tempfile
from collections import Counter, defaultdict
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from enum import IntEnum
from pathlib import Path

from showtell import Agent, Reply, Session, SimulatedClock, Simulator, load_world

STUDY = Path(__file__).parent / "teaching_study"
MOST_AGREEMENTS = 2


class Verdict(IntEnum):
    RIGHT = 0
    ASKED = 1
    WRONG = 2


@dataclass(frozen=True)
class User:
    voice: str
    world: Path
    yes: str
    lines: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))


def users(path: Path) -> Iterator[User]:
    for block in path.read_text(encoding="utf-8").split("\n[")[1:]:
        heading, *rows = block.strip().splitlines()
        voice, world, yes = heading.removesuffix("]").split(" | ")
        user = User(voice, path.parent / "worlds" / f"{world}.yaml", yes)
        for label, _, line in (row.partition(": ") for row in rows):
            user.lines[label].append(line)
        yield user


@dataclass
class Conversation:
    user: User
    memory: Path
    log: list[str] = field(default_factory=list)
    turns: int = 0
    rephrased: int = 0
    unaided: bool = False

    def verdict(self) -> Verdict:
        lines = self.user.lines
        with ExitStack() as stack:
            session = Session(agent := stack.enter_context(self._agent()))
            for number, line in enumerate(lines["lesson"]):
                self._say(session, line, may_open=number == 0 or "Step" not in "".join(self.log))
            if agent.question is None:  # A lesson that a command raised has used the scene up.
                agent.close()
                session = Session(stack.enter_context(self._agent()))
            self._set_up(session)
            reply = self._say(session, lines["order"][0])
            self.unaided = reply.state == "idle" and reply.understood and not reply.asks and bool(reply.did)
            for line in [] if self.unaided else lines["help"]:
                reply = self._say(session, line, leave_offer=True)
            if reply.asks == "confirm":
                self._say(session, lines["keep"][0])
        taught = self.turns, self.rephrased
        verdict = max(self._check("usual"), self._check("mended"))
        self.turns, self.rephrased = taught
        return verdict

    def _check(self, outcome: str) -> Verdict:
        with self._agent() as agent:
            session = Session(agent)
            before = set(self._set_up(session).facts if outcome == "mended" else session.line("/wait 0").facts)
            first, _, plain = self.user.lines["check"][0].partition(" || ")
            reply = self._line(session, first)
            if plain and not reply.understood:
                reply = self._line(session, plain)
        new, gone = set(reply.facts) - before, before - set(reply.facts)
        # The doors that it had to open, and what follows from a change, such as a hot kettle, are not judged.
        changes = {fact for fact in new if fact.startswith(("in(", "on(", "has(", "holding(", "powered("))}
        changes |= {f"-{fact}" for fact in gone if fact.startswith("powered(")}
        changes |= {action for action in reply.did if action.startswith("press(")}
        wanted = {f"{fact})" for fact in self.user.lines[outcome][0].removesuffix(")").split(") ")}
        changes |= {fact for fact in wanted if fact.startswith("open(")} & set(reply.facts)
        if self.unaided and outcome == "mended":
            added = tuple(f"({line.split()[1]}," for line in self.user.lines["trouble"] if line.startswith("/add"))
            changes, wanted = ({f for f in facts if not any(a in f for a in added)} for facts in (changes, wanted))
        self.log.append(f"  {outcome}: lacks {sorted(wanted - changes)}, has too {sorted(changes - wanted)}")
        if reply.asks or not reply.understood:
            return Verdict.ASKED
        return Verdict.RIGHT if changes == wanted else Verdict.WRONG

    def _say(self, session: Session, line: str, *, may_open: bool = False, leave_offer: bool = False) -> Reply:
        first, _, plain = line.partition(" || ")
        reply = self._line(session, first)
        strayed = not may_open and any(said.startswith("How do I") for said in reply.said)
        if strayed:
            reply = self._line(session, "cancel")
        if plain and (strayed or not reply.understood):
            self.rephrased += 1
            reply = self._line(session, plain)
        for _ in range(MOST_AGREEMENTS):
            if reply.asks == "confirm" and not (
                leave_offer and reply.state == "idle" and "next time" in reply.said[-1]
            ):
                reply = self._line(session, self.user.yes)
                reply = reply if reply.understood else self._line(session, "yes")
        return reply

    def _line(self, session: Session, line: str) -> Reply:
        reply = session.line(line)
        self.turns += not line.startswith("/")
        self.log.append(f"> {line}\n    {' '.join(reply.said)}")
        return reply

    def _set_up(self, session: Session) -> Reply:
        return [self._line(session, line) for line in self.user.lines["trouble"]][-1]

    def _agent(self) -> Agent:
        return Agent(Simulator(load_world(self.user.world), SimulatedClock()), self.memory)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("file", nargs="?", type=Path, default=STUDY / "users.txt")
    parser.add_argument("-v", "--verbose", action="store_true", help="show the conversations that did not end well")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        talks = [Conversation(user, Path(folder) / f"{n}.db") for n, user in enumerate(users(args.file))]
        verdicts = [talk.verdict() for talk in talks]
    for talk, verdict in zip(talks, verdicts, strict=True):
        if verdict and args.verbose:
            print(f"## {talk.user.voice}: {verdict.name}", *talk.log, sep="\n")
    counts, turns = Counter(verdicts), [talk.turns for talk in talks]
    scripted = sum(len(talk.user.lines[part]) for talk in talks for part in ("lesson", "order", "help", "keep"))
    print(
        f"{len(talks)} users: {counts[Verdict.RIGHT]} right unasked, {counts[Verdict.ASKED]} asked or not understood, ",
        end="",
    )
    print(f"{counts[Verdict.WRONG]} silently wrong.")
    print(
        f"Turns to teach and fix: median {statistics.median(turns):g}, most {max(turns)}, {sum(turns)} in all ", end=""
    )
    print(f"for {scripted} scripted lines. {sum(talk.rephrased for talk in talks)} had to be said again plainly.")


if __name__ == "__main__":
    main()
