"""From demonstrations to the body of a skill: its goals, their order, and its other endings (Gustavsson §III-D)."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import combinations
from typing import TypeAlias

from showtell.demos.demonstration import FIXED, Demonstration, Displacement, ShownStep, Spoken, Standing, Toggle
from showtell.demos.expecting import expectations
from showtell.demos.ordering import arranged, as_body, in_order
from showtell.demos.recording import Pose
from showtell.demos.reference_frames import Placement, offset_in, placements
from showtell.grammar.frames import (
    Achieve,
    And,
    Command,
    Condition,
    Group,
    Holds,
    If,
    InRange,
    Negated,
    Or,
    Slot,
    Spot,
    Task,
    Term,
)
from showtell.grammar.walking import parts
from showtell.lexicon.immutable import immutable
from showtell.lexicon.word_lists import word_map
from showtell.task_memory.bridges import SPANNING, rests_on
from showtell.task_memory.scene import Location, Scene

Subject: TypeAlias = tuple[str, str]
"""A thing's key, with the state of it that a step changes: its place, or a door or switch."""
_ADJECTIVES = {"open": ("closed", "open"), "powered": ("off", "on")}


@immutable
class Lesson:
    """What was learned. `placements` say how, for a report or a question, and `terms` has the words for their keys."""

    body: And
    placements: Sequence[Placement]
    terms: Mapping[str, Term]


@immutable
class _Done:
    """One step of one demonstration, and the command that it is an instance of."""

    step: ShownStep
    command: Command
    placement: Placement | None = None

    @property
    def subject(self) -> Subject | None:
        if isinstance(self.step, Spoken):
            return None
        return (self.step.thing, self.step.state if isinstance(self.step, Toggle) else "place")


def learn(demonstrations: Sequence[Demonstration]) -> Lesson:
    terms = _terms(demonstrations)
    placed = placements(demonstrations)
    runs = _guarded(demonstrations, _runs(demonstrations, placed, terms), terms)
    endings = [_ending(shown, run, runs) for shown, run in zip(demonstrations, runs, strict=True)]
    groups: dict[frozenset[Command], list[list[_Done]]] = {}
    for ending, run in zip(endings, runs, strict=True):
        groups.setdefault(ending, []).append(run)
    known = {done.command: done for run in runs for done in run}
    # An ending that includes another goes first, or it would never be reached.
    ranked = sorted(groups, key=lambda e: (-sum(other < e for other in groups), -len(groups[e])))
    ways = [_way(groups[ending], [command for command in known if command in ending]) for ending in ranked]
    return Lesson(as_body(_either(ways)), placed, terms)


def odd_one_out(demonstrations: Sequence[Demonstration]) -> int | None:
    """The index of a demonstration of another task than the rest: it has no step, and not its things, in common."""
    runs = _runs(demonstrations, placements(demonstrations), _terms(demonstrations))
    endings = [_ending(shown, run, runs) for shown, run in zip(demonstrations, runs, strict=True)]
    changed = [{done.subject for done in run if done.subject} for run in runs]
    touched = [
        {key for done in run if done.placement for key in (done.placement.thing, done.placement.frame.key)}
        for run in runs
    ]
    akin = [0] * len(runs)
    for a, b in combinations(range(len(runs)), 2):
        if endings[a] & endings[b] or changed[a] == changed[b] or (touched[a] and touched[a] == touched[b]):
            akin[a] += 1
            akin[b] += 1
    lonely = [index for index, count in enumerate(akin) if count * 2 < len(runs) - 1]
    return lonely[-1] if lonely else None


def _terms(demonstrations: Sequence[Demonstration]) -> dict[str, Term]:
    """The fullest words that any scene needed for each thing."""
    actors = sorted((actor for shown in demonstrations for actor in shown.cast), key=lambda a: len(repr(a.term)))
    return {actor.thing.id: actor.term for actor in actors}


def _runs(
    demonstrations: Sequence[Demonstration], placed: Sequence[Placement], terms: Mapping[str, Term]
) -> list[list[_Done]]:
    of_move: dict[int, tuple[Command, Placement]] = {}
    for placement in placed:
        command = _achieving(placement, terms)
        of_move |= {id(shown.move): (command, placement) for shown in placement.shown}

    def done(step: ShownStep, later: Sequence[ShownStep]) -> _Done:
        match step:
            case Spoken(command):
                return _Done(step, command)
            case Toggle(thing, state, value) if _is_for_its_own_sake(step, later):
                task = Task(word_map("verbs that restore a state")[_ADJECTIVES[state][value]], terms[thing])
                return _Done(Spoken(task), task)
            case Toggle(thing, state, value):
                holds = Holds(state, (terms[thing],))
                return _Done(step, Achieve(holds if value else Negated(holds)))
        return _Done(step, *of_move[id(step)])

    return [
        [
            done(s, shown.steps[n + 1 :])
            for n, s in enumerate(shown.steps)
            if not isinstance(s, Displacement) or id(s) in of_move
        ]
        for shown in demonstrations
    ]


def _is_for_its_own_sake(toggle: Toggle, later: Sequence[ShownStep]) -> bool:
    """A machine that is switched on and off again has run, though it ends as it began. A door only lets things by."""
    undoing = replace(toggle, value=not toggle.value)
    return undoing in (later if toggle.state == "powered" else later[:1])


def _located(thing: Term, location: Location, terms: Mapping[str, Term]) -> Condition:
    if location.relation == "with":
        return Holds("has", (terms[location.of], thing))
    return Holds("in" if location.relation == "at" else location.relation, (thing, terms[location.of]))


def _achieving(placement: Placement, terms: Mapping[str, Term]) -> Achieve:
    thing, frame = terms[placement.thing], placement.frame
    if placement.across:
        return Achieve(Holds(SPANNING, (thing, Group("and", tuple(terms[key] for key in placement.across)))))
    if placement.rest:
        target, condition = terms[frame.key], _located(thing, placement.rest, terms)
    else:
        target = Spot(None if frame.key == FIXED else terms[frame.key], placement.offset, frame.turned)
        condition = InRange("distance", (thing, target), None, placement.tolerance)
    return Achieve(condition, expectations(placement, thing, target, terms))


def _guarded(
    demonstrations: Sequence[Demonstration], runs: list[list[_Done]], terms: Mapping[str, Term]
) -> list[list[_Done]]:
    """A thing that was taken off another only where it lay on it, such as a lid, is moved only if it lies there."""
    guards: dict[str, Location] = {}
    for run in runs:
        for index, done in enumerate(run):
            move = done.step
            if isinstance(move, Displacement) and move.origin and move.origin.relation == "on":
                support = terms[move.origin.of]
                if (
                    _only_when_there(move.thing, move.origin, demonstrations, terms)
                    and sum(other.subject == done.subject for other in run) == 1
                    and any(support in parts(later.command) for later in run[index + 1 :])
                ):
                    guards[move.thing] = move.origin
    chosen: dict[str, Command] = {}

    def guard(done: _Done) -> _Done:
        if not isinstance(done.step, Displacement) or (key := done.step.thing) not in guards:
            return done
        command = chosen.setdefault(key, If("if", _located(terms[key], guards[key], terms), done.command))
        return _Done(Spoken(command), command)

    return [[guard(done) for done in run] for run in runs]


def _only_when_there(
    key: str, origin: Location, demonstrations: Sequence[Demonstration], terms: Mapping[str, Term]
) -> bool:
    cases = [[move.origin for move in shown.moves if move.thing == key] for shown in demonstrations]
    left_alone = [shown.thing(key) for shown, origins in zip(demonstrations, cases, strict=True) if not origins]
    support = next(filter(None, (shown.thing(origin.of) for shown in demonstrations)))
    # What lies on a container, or on whichever thing the task is given, was plainly only in the way.
    plainly = support.container or isinstance(terms[origin.of], Slot)
    return (
        (plainly or (support.movable and bool(left_alone)))
        and not isinstance(terms[key], Slot)
        and all(origins in ([], [origin]) for origins in cases)
        and not any(thing and thing.location == origin for thing in left_alone)
    )


def _goals(run: Sequence[_Done]) -> dict[Subject, _Done]:
    """Read from the end: the last thing that was done to each subject."""
    return {done.subject: done for done in run if done.subject}


def _ending(shown: Demonstration, run: Sequence[_Done], runs: Sequence[Sequence[_Done]]) -> frozenset[Command]:
    """Its own goals, and those of other demonstrations that it had no need to bring about."""
    own = _goals(run)
    others = (done for other in runs for subject, done in _goals(other).items() if subject not in own)
    return frozenset(done.command for done in (*own.values(), *(done for done in others if _was_so(done, shown))))


def _was_so(done: _Done, shown: Demonstration) -> bool:
    if isinstance(done.step, Spoken) or (thing := shown.thing(done.step.thing)) is None:
        return False
    if isinstance(done.step, Toggle):
        return (thing.open if done.step.state == "open" else thing.powered) == done.step.value
    if done.placement and done.placement.across:
        start = Scene.of(*(actor.thing for actor in shown.cast))
        return all(key in start.things and rests_on(start, thing, start.things[key]) for key in done.placement.across)
    if done.placement is None or done.placement.rest:
        return done.placement is not None and thing.location == done.placement.rest
    offset = offset_in(
        done.placement.frame, Displacement(thing.id, None, None, thing.position, True, _at_the_end(shown))
    )
    return offset is not None and math.dist(offset, done.placement.offset) <= done.placement.tolerance


def _at_the_end(shown: Demonstration) -> tuple[Standing, ...]:
    """The thing that was moved last, and those around it."""
    if not shown.moves:
        return ()
    last = shown.moves[-1]
    thing = shown.thing(last.thing)
    own = (Standing(last.thing, Pose(last.position, thing.orientation)),) if thing and last.position else ()
    return (*own, *last.around)


def _numbered(run: Sequence[_Done]) -> list[tuple[Command, int]]:
    """The same step at two points of a demonstration is two steps, each in its own context. They count from the end."""
    left = Counter(done.command for done in run)
    numbered = []
    for done in run:
        left[done.command] -= 1
        numbered.append((done.command, left[done.command]))
    return numbered


def _way(runs: Sequence[Sequence[_Done]], goals: Sequence[Command]) -> Command:
    """The steps to one ending."""
    # Commands are slow to compare, and every pair of steps is, so each goes by a number.
    numbers: dict[tuple[Command, int], int] = {}
    sequences = [[numbers.setdefault(step, len(numbers)) for step in _numbered(run)] for run in runs]
    sequences = _direct(sequences, runs)
    steps: list[int] = []
    for sequence in sorted(sequences, key=len, reverse=True):
        place = 0
        for step in sequence:
            if step not in steps:
                steps.insert(place, step)
            place = max(place, steps.index(step) + 1)
    wanted = [numbers.setdefault((goal, 0), len(numbers)) for goal in goals]
    steps = [*(goal for goal in wanted if goal not in steps), *steps]
    seen = {pair for sequence in sequences for pair in combinations(sequence, 2)}
    # An order counts if it was shown, and never the other way round.
    order = {
        (a, b)
        for a, b in combinations(range(len(steps)), 2)
        if (steps[a], steps[b]) in seen and (steps[b], steps[a]) not in seen
    }
    commands = [command for command, _ in numbers]
    return arranged([commands[step] for step in steps], order)


def _direct(sequences: Sequence[Sequence[int]], runs: Sequence[Sequence[_Done]]) -> list[list[int]]:
    """Without the detours that the most direct demonstration did without."""
    detours = [
        {step for step, done in zip(sequence, run, strict=True) if done.subject and goals[done.subject] is not done}
        for sequence, run, goals in zip(sequences, runs, map(_goals, runs), strict=True)
    ]
    fewest = min(detours, key=len)
    return [
        [step for step in sequence if step in fewest or step not in own]
        for sequence, own in zip(sequences, detours, strict=True)
        if own == fewest or not fewest
    ]


def _either(ways: Sequence[Command]) -> Command:
    """Alternatives, with the steps that they all begin or end with said once."""
    if len(ways) == 1:
        return ways[0]
    rests = [list(way.steps) if isinstance(way, And) and way.ordered else [way] for way in ways]
    first: list[Command] = []
    last: list[Command] = []
    for end, shared in ((0, first), (-1, last)):
        while all(len(rest) > 1 and rest[end] == rests[0][end] for rest in rests):
            shared.append(rests[0][end])
            for rest in rests:
                del rest[end]
    return in_order([*first, Or(tuple(map(in_order, rests))), *reversed(last)])
