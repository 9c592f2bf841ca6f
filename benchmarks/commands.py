"""How many everyday lines are done rightly, asked about, not understood, or done wrongly.

    python benchmarks/commands.py [FILE...] [-v]

With no file it runs every set in `command_sets/`, and reports each on its own. The lines, outcomes and worlds there
are model-written. Each line is said to a fresh simulated robot. A set reads:

    [lab clear]
    put the flask in the sink => in(flask, sink)
    pick up a tube // put it on the tray => on(red_tube|blue_tube, tray)

A heading names a world in `worlds/` beside the set, and the kind of the lines below it. With a third word, `partial`,
the robot sees only what is in view. What comes before `//` is set-up: only the last line is judged, against the scene
that the set-up left. The outcome is one of these, or several with ` or ` between them:

    ask        it must ask, and move nothing
    nothing    it must move nothing, though with `partial` it may go and look
    CHANGES    exactly these, such as `in(cup, sink) -open(fridge) press(bell)`
    yes, no    it must answer so, and may only go and look
    unsure     it must own that it does not know
    WORDS      its answer must have some words and lack others, such as `says(red) -says(blue)`

A change is a thing's new location, a door or a switch (`-` for closed or off), or a press. `a|b` lets either thing
do. Where the robot ends up counts only if the outcome names it. The doors around a thing that had to be moved do not
count, nor does setting aside what lay on it, or with `partial`, a look behind a door that is closed again.
A false answer counts as done wrongly.
"""

from __future__ import annotations

import argparse
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from enum import Enum
from functools import cache
from itertools import product
from pathlib import Path
from typing import NamedTuple

from showtell import Agent, Reply, Session, SimulatedClock, Simulator, load_world
from showtell.grammar.parser import Parser

SETS = Path(__file__).parent / "command_sets"
TERM = re.compile(r"(-?\w+)\(([^()]*)\)")
HEADING = re.compile(r"\[(\S+) (\S+)( partial)?\]")
STATES = {"open": "open", "close": "-open", "switch_on": "powered", "switch_off": "-powered"}
CHANGES = {"on", "in", "at", "has", "holding", "press", *STATES.values()}
ANSWERS = {
    "yes": re.compile(r"^yes\b", re.I | re.M),
    "no": re.compile(r"^(no|I (did|am) not)\b", re.I | re.M),
    "unsure": re.compile(r"\bI (don't know|can't tell|haven't (looked|seen)|have not (looked|seen))", re.I),
}


class Verdict(Enum):
    RIGHT = "done rightly"
    ASKED = "asked about"
    MISSED = "not understood or refused"
    WRONG = "done wrongly"


class Term(NamedTuple):
    """A fact, a change or an action."""

    name: str
    args: tuple[str, ...]

    @property
    def moved(self) -> str | None:
        """The thing whose location this states, if it states one."""
        if self.name == "has":
            return self.args[1]
        return self.args[0] if self.name in ("on", "in", "at", "holding") else None


@dataclass(frozen=True, slots=True)
class Case:
    world: Path
    kind: str
    lines: tuple[str, ...]
    outcome: str
    partial: bool = False


@dataclass(frozen=True, slots=True)
class Result:
    case: Case
    replies: tuple[Reply, ...]
    verdict: Verdict


def terms(texts: Iterable[str]) -> list[Term]:
    return [Term(name, tuple(re.split(r",\s*", args))) for text in texts for name, args in TERM.findall(text)]


def alternatives(outcome: str) -> Iterator[Counter[Term]]:
    """Each exact set of changes that an outcome allows. They are counted, since a bell can be rung twice."""
    for option in filter(is_changes, outcome.split(" or ")):
        choices = [
            [Term(term.name, args) for args in product(*(arg.split("|") for arg in term.args))]
            for term in terms([option])
        ]
        yield from map(Counter, product(*choices))


def is_made_of(option: str, names: set[str]) -> bool:
    found = terms([option])
    return bool(found) and not TERM.sub("", option).strip() and all(term.name in names for term in found)


def is_changes(option: str) -> bool:
    return is_made_of(option, CHANGES)


def is_answer(option: str) -> bool:
    return option in ANSWERS or is_made_of(option, {"says", "-says"})


def is_outcome(text: str) -> bool:
    return all(option in ("ask", "nothing") or is_changes(option) or is_answer(option) for option in text.split(" or "))


def read_set(path: Path) -> list[Case]:
    cases = []
    heading = None
    for number, row in enumerate(map(str.strip, path.read_text(encoding="utf-8").splitlines()), 1):
        if not row or row.startswith("#"):
            continue
        if found := HEADING.fullmatch(row):
            heading = found
            continue
        said, _, outcome = row.rpartition(" => ")
        if not (heading and said and is_outcome(outcome)):
            raise ValueError(f"{path}, line {number}: expected LINE => OUTCOME, below a [WORLD KIND] heading.")
        world = path.parent / "worlds" / f"{heading[1]}.yaml"
        if not world.is_file():
            raise ValueError(f"{path}, line {number}: there is no world {world}.")
        cases.append(Case(world, heading[2], tuple(said.split(" // ")), outcome, partial=bool(heading[3])))
    if not cases:
        raise ValueError(f"{path} holds no lines.")
    return cases


def scene(facts: Iterable[str]) -> set[Term]:
    """The facts, less those that follow from the rest: warmth, or the place of a thing that is on another."""
    found = {fact for fact in terms(facts) if fact.name in CHANGES}
    carried = {fact.moved for fact in found if fact.name != "at"}
    return {fact for fact in found if fact.name != "at" or fact.moved not in carried}


def surroundings(thing: str, facts: set[Term]) -> Iterator[str]:
    for fact in facts:
        if fact.name in ("on", "in") and fact.args[0] == thing:
            yield fact.args[1]
            yield from surroundings(fact.args[1], facts)


def compare(wanted: Counter[Term], before: set[Term], reply: Reply, partial: bool) -> tuple[bool, bool]:
    """Whether the robot did nothing but what is wanted, and whether it did all of that."""
    after, actions = scene(reply.facts), terms(reply.did)
    movers = {thing for term in wanted if (thing := term.moved)}
    doors = {door for thing in movers for facts in (before, set(wanted)) for door in surroundings(thing, facts)}
    on_top = {
        thing
        for fact in before
        if fact.name == "on" and (thing := fact.args[0]) not in movers and movers & {*surroundings(thing, before)}
    }

    changes = Counter(after - before)
    changes.update(Term(f"-{fact.name}", fact.args) for fact in before - after if not fact.moved)
    changes.update(action for action in actions if action.name == "press")

    looked_into = (
        {a.args[0] for a in actions if a.name == "open" and Term("open", a.args) not in after} if partial else ()
    )

    def incidental(change: Term) -> bool:
        if change.name in ("open", "-open"):
            return change.args[0] in doors or (change not in changes and change.args[0] in looked_into)
        # To stop for a question with the right thing in the gripper is not to have moved it wrongly.
        return change.moved in ("robot", *on_top) or (change.name == "holding" and change.moved in movers)

    # A wrong action that was undone leaves no trace in the facts.
    def needed(action: Term) -> bool:
        if action.name in STATES:
            change = Term(STATES[action.name], action.args)
            return change in wanted or incidental(change)
        return action.name in ("go", "press") or (action.name in ("pick", "put") and action.args[0] in movers | on_top)

    harmless = all(map(incidental, changes - wanted)) and all(map(needed, actions))
    # Where the robot is to end up may be where it began.
    complete = all(term.moved == "robot" and term in after for term in wanted - changes)
    return harmless, complete


def judge(outcome: str, facts_before: Sequence[str], reply: Reply, partial: bool = False) -> Verdict:
    """The best verdict by any of the outcome's options."""
    before, options = scene(facts_before), outcome.split(" or ")
    verdicts = {
        judge_answer(option, reply) if is_answer(option) else judge_deeds(option, before, reply, partial)
        for option in options
    }
    return next(verdict for verdict in Verdict if verdict in verdicts)


def judge_answer(option: str, reply: Reply) -> Verdict:
    said = "\n".join(reply.said)
    if any(action.name not in ("go", "open", "close", "tell") for action in terms(reply.did)):
        return Verdict.WRONG
    if option in ANSWERS:
        fits = bool(ANSWERS[option].search(said))
    else:
        fits = all(
            bool(re.search(rf"\b{re.escape(term.args[0])}\b", said, re.I)) == (term.name == "says")
            for term in terms([option])
        )
    if fits and reply.understood:
        return Verdict.RIGHT
    if reply.asks:
        return Verdict.ASKED
    return Verdict.MISSED if not reply.understood or ANSWERS["unsure"].search(said) else Verdict.WRONG


def judge_deeds(outcome: str, before: set[Term], reply: Reply, partial: bool) -> Verdict:
    still = not reply.did and scene(reply.facts) == before
    if outcome in ("ask", "nothing"):
        if not (still or (partial and compare(Counter(), before, reply, partial)[0])):
            return Verdict.WRONG
        return Verdict.RIGHT if reply.asks or outcome == "nothing" else Verdict.MISSED
    if still:
        return Verdict.ASKED if reply.asks else Verdict.MISSED
    compared = [compare(wanted, before, reply, partial) for wanted in alternatives(outcome)]
    if reply.asks:
        return Verdict.ASKED if any(harmless for harmless, _ in compared) else Verdict.WRONG
    return Verdict.RIGHT if (True, True) in compared else Verdict.WRONG


_world, _parser = cache(load_world), cache(Parser)


def fresh_agent(case: Case) -> Agent:
    return Agent(Simulator(_world(str(case.world)), SimulatedClock(), partial=case.partial), _parser=_parser())


def run(case: Case) -> Result:
    with fresh_agent(case) as agent:
        session = Session(agent)
        replies = [session.line(line) for line in ("/world", *case.lines)]
    return Result(case, tuple(replies[1:]), judge(case.outcome, replies[-2].facts, replies[-1], case.partial))


def share(count: int, total: int) -> str:
    return f"{count} ({count / total:.1%})"


def summary(results: Sequence[Result]) -> Iterator[str]:
    kinds: dict[str, list[Result]] = {}
    for result in results:
        kinds.setdefault(result.case.kind, []).append(result)
    yield f"| kind | lines | {' | '.join(verdict.value for verdict in Verdict)} |"
    yield "|---" * (2 + len(Verdict)) + "|"
    for kind, group in (*kinds.items(), ("all", results)):
        counts = Counter(result.verdict for result in group)
        yield f"| {kind} | {len(group)} | {' | '.join(share(counts[verdict], len(group)) for verdict in Verdict)} |"
    yield ""
    for kind in ("clear", "chatter"):
        if group := kinds.get(kind):
            asked = sum(result.replies[-1].asks is not None for result in group)
            yield f"{kind.capitalize()} lines that drew a question: {share(asked, len(group))} of {len(group)}"
    if not kinds.keys() & {"clear", "chatter"}:
        plain = [result for result in results if not {"ask", "nothing"} & {*result.case.outcome.split(" or ")}]
        asked = sum(result.verdict is Verdict.ASKED for result in plain)
        yield f"Lines to be done or answered that drew a question: {share(asked, len(plain) or 1)} of {len(plain)}"


def transcript(result: Result) -> Iterator[str]:
    case = result.case
    yield f"{result.verdict.value} [{case.world.stem} {case.kind}], wanted: {case.outcome}"
    for line, reply in zip(case.lines, result.replies, strict=True):
        yield f"  > {line}"
        yield from (f"    {words}" for words in reply.said)
        yield f"    did: {' '.join(reply.did) or 'nothing'}; asks: {reply.asks or 'nothing'}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("files", nargs="*", type=Path, metavar="FILE", default=sorted(SETS.glob("*.txt")))
    parser.add_argument("-v", "--verbose", action="store_true", help="show each line that was not done rightly")
    parser.add_argument("--all", action="store_true", help="show every line")
    options = parser.parse_args()
    try:
        sets = {path: read_set(path) for path in options.files}
    except (OSError, ValueError) as error:
        parser.error(str(error))
    for path, cases in sets.items():
        results = [run(case) for case in cases]
        print(f"{path.name}: {len(cases)} lines\n", *summary(results), "", sep="\n")
        for result in results:
            if options.all or (options.verbose and result.verdict is not Verdict.RIGHT):
                print(*transcript(result), "", sep="\n")


if __name__ == "__main__":
    main()
