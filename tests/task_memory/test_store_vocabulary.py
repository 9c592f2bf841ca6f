"""The words in which knowledge is stored are a promise, and the fixtures hold every one of them.

If a test here fails, the stored form has changed. Put the name back, or add a format (docs/contributing/README.md).
"""

import base64
import json
import zlib
from contextlib import closing
from dataclasses import MISSING, fields, is_dataclass
from pathlib import Path
from types import NoneType, UnionType
from typing import Literal, Union, get_args, get_origin, get_type_hints

import pytest

from showtell.demos.demonstration import Demonstration, demonstrations_of
from showtell.demos.motions.feel import Feel, feel_of
from showtell.demos.motions.motion import motion_from
from showtell.grammar.frames import Command, Condition, Ref, Term
from showtell.grammar.walking import parts
from showtell.task_memory import formats
from showtell.task_memory.codec import TAGS, decode, encode
from showtell.task_memory.skills import Knowledge, Skill
from showtell.task_memory.store import TaskMemory

FIXTURES = Path(__file__).parents[1] / "fixtures" / f"format{formats.latest()}"
ALIASES = {"Command": Command, "Condition": Condition, "Term": Term}

VOCABULARY = """
Knowledge = Assertion|Noun|PlaceName|Rule|Schedule|Skill|Verb|Wording
Command = Achieve|And|If|Later|Not|Or|Repeat|Task
Condition = AllOf|AnyOf|Holds|InRange|Negated
Term = Description|Group|Pronoun|Quantity|Region|Slot|Spot|Words
Skill.task: Task
Skill.body: And
Skill.goal: Condition|null = null
Skill.evidence: [Evidence ...] = []
Task.verb: str
Task.object: Term|null = null
Task.roles: [Role ...] = []
Task.manner: [str ...] = []
Description.noun: str
Description.attributes: [str ...] = []
Description.limit: "all"|"any"|"the"|int = "the"
Description.relations: [Role ...] = []
Description.count: "here"|"several"|int|null = null
Role.prep: str
Role.object: Term
Pronoun.word: str
Pronoun.refers: Term|null = null
Group.joint: "and"|"or"
Group.items: [Term ...]
Words.text: str
Spot.anchor: Term|null
Spot.offset: [float float float]
Spot.turned: bool = false
Slot.name: str
Region.prep: str
Region.anchor: Term|null
Region.distance: Quantity|null = null
Quantity.value: float
Quantity.unit: str
Quantity.of: Term|null = null
And.steps: [Command ...]
And.ordered: bool = true
Achieve.condition: Condition
Achieve.expects: [Expected ...] = []
Holds.relation: str
Holds.terms: [Term ...] = []
InRange.feature: str
InRange.terms: [Term ...]
InRange.low: float|null
InRange.high: float|null
InRange.unit: str = ""
InRange.strict: bool = false
AllOf.conditions: [Condition ...]
AnyOf.conditions: [Condition ...]
Negated.condition: Condition
Expected.moment: "after"|"before"|"holding"
Expected.range: InRange
Or.steps: [Command ...]
Or.cause: Condition|Task|null = null
If.word: "if"|"when"|"whenever"
If.condition: Condition
If.then: Command
If.otherwise: Command|null = null
Repeat.body: Command
Repeat.times: int|null = null
Repeat.seconds: float|null = null
Repeat.until: Condition|null = null
Repeat.while_: Condition|null = null
Repeat.every: float|null = null
Repeat.each: Term|null = null
Later.body: Command
Later.seconds: float
Not.body: Command
Not.lasting: bool = false
Not.meanwhile: bool = false
Evidence.kind: str
Evidence.json: str
Noun.word: str
Noun.meaning: Description|Group|Region
Noun.is_name: bool = false
Verb.word: str
Verb.meaning: str
PlaceName.word: str
PlaceName.kind: str
PlaceName.position: [float float float]|null
PlaceName.heading: float|null = null
Rule.forbidden: Command
Rule.when: Condition|null = null
Rule.permissions: [Permission ...] = []
Rule.bans: [Ban ...] = []
Permission.allowed: Command
Permission.when: Condition|null = null
Permission.bans: [Ban ...] = []
Ban.kind: "action"|"call"|"drop"|"left"|"outcome"|"touch"
Ban.arguments: [Role ...] = []
Ban.state: Condition|null = null
Ban.name: str = ""
Ban.task: Task|null = null
Ban.when: Condition|null = null
Assertion.condition: Condition
Assertion.topic: str
Wording.said: str
Wording.meaning: str
Wording.is_word: bool = false
Schedule.command: Later
Schedule.given: str = ""
Later.at: Occasion|null = null
Occasion.minutes: [int ...] = []
Occasion.weekdays: [int ...] = []
Occasion.days_ahead: int|null = null
Occasion.recurs: bool = false
Occasion.either_half: bool = false
Occasion.every: float|null = null
Occasion.until: int|null = null
Occasion.part: str = ""
Words.reported: bool = false
Demonstration.source: str
Demonstration.cast: [Actor ...]
Demonstration.steps: [Move|Spoken|Toggle ...]
Actor.term: Term
Actor.thing: Thing
Thing.id: str
Thing.kind: str
Thing.names: [str ...] = []
Thing.attributes: [str ...] = []
Thing.place: bool = false
Thing.fixed: bool = false
Thing.container: bool = false
Thing.open: bool|null = null
Thing.powered: bool|null = null
Thing.location: Location|null = null
Thing.position: [float float float]|null = null
Thing.extent: [float float float]|null = null
Thing.orientation: [float float float float] = [0.0,0.0,0.0,1.0]
Thing.weight: float|null = null
Thing.marker: int|null = null
Thing.grid: [int int]|null = null
Thing.front: "far"|"left"|"near"|"right"|null = null
Thing.nominal_weight: float|null = null
Location.relation: "at"|"in"|"on"|"with"
Location.of: str
Move.thing: str
Move.origin: Location|null
Move.rest: Location|null
Move.position: [float float float]|null
Move.precise: bool
Move.around: [Standing ...] = []
Move.frame: null|str = null
Move.stretches: [Stretch ...] = []
Standing.key: str
Standing.pose: Pose
Pose.position: [float float float]
Pose.orientation: [float float float float] = [0.0,0.0,0.0,1.0]
Stretch.phase: "carry"|"grasp"|"idle"|"reach"|"release"
Stretch.positions: [[float float float] ...]
Stretch.reaches: [float ...]
Stretch.openings: [float ...]
Toggle.thing: str
Toggle.state: "open"|"powered"
Toggle.value: bool
Spoken.step: Command
"""


def options(hint):
    every = get_args(hint) if get_origin(hint) in (Union, UnionType) else (hint,)
    return [option for option in every if option is not Ref]


def records(hint=Knowledge | Demonstration, found=None):
    """Each class that the codec can store, with the types of its fields."""
    found = {} if found is None else found
    for option in options(hint):
        if is_dataclass(option) and option not in found:
            found[option] = get_type_hints(option)
            for inner in found[option].values():
                records(inner, found)
        elif get_origin(option) is tuple:
            for inner in get_args(option):
                records(inner, found)
    return found


def spelt(hint, aliases=ALIASES):
    rest, names = options(hint), []
    for name, alias in aliases.items():
        if set(options(alias)) <= set(rest):
            rest, names = [option for option in rest if option not in options(alias)], [*names, name]
    for option in rest:
        if get_origin(option) is Literal:
            names += map(json.dumps, get_args(option))
        elif get_origin(option) is tuple:
            items = get_args(option)
            names.append(f"[{spelt(items[0])} ...]" if ... in items else f"[{' '.join(map(spelt, items))}]")
        else:
            names.append("null" if option is NoneType else TAGS.get(option, option.__name__))
    return "|".join(sorted(names))


def vocabulary():
    for name, hint in {"Knowledge": Knowledge, **ALIASES}.items():
        yield f"{name} = {spelt(hint, {})}"
    for kind, hints in records().items():
        for field in fields(kind):
            default = "" if field.default is MISSING else f" = {encode(field.default)}"
            yield f"{TAGS.get(kind, kind.__name__)}.{field.name}: {spelt(hints[field.name])}{default}"


@pytest.fixture(scope="module")
def known():
    """What the latest format's memories hold. Each has its export beside it, which another test compares with it."""
    found = []
    for path in sorted(FIXTURES.glob("*.db")):
        with closing(TaskMemory.copy_of(path)) as memory:
            found += memory.everything().values()
    return tuple(found)


@pytest.fixture(scope="module")
def skills(known):
    return [each for each in known if isinstance(each, Skill)]


def test_the_stored_vocabulary_is_as_promised():
    assert set(vocabulary()) == set(VOCABULARY.strip().splitlines())


def test_the_fixtures_hold_every_record_field_and_word(known, skills):
    stored = list(parts((known, tuple(shown for skill in skills for shown in demonstrations_of(skill)))))
    lacking = []
    for kind, hints in records().items():
        for field in fields(kind):
            values = [getattr(part, field.name) for part in stored if type(part) is kind]
            kinds = options(hints[field.name])
            words = {word for each in kinds if get_origin(each) is Literal for word in get_args(each)}
            plain = {each for each in kinds if each in (str, int, bool, NoneType)}
            missing = [*(words - set(values) if words else ()), *(plain - set(map(type, values)))]
            if all(value in (field.default, None) for value in values):
                missing.append("a value")
            lacking += (f"{TAGS.get(kind, kind.__name__)}.{field.name}: {each}" for each in missing)
    assert lacking == []


def test_the_fixtures_hold_every_field_of_what_was_felt_and_led(skills):
    """These two kinds of evidence have JSON of their own."""
    assert [field.name for field in fields(Feel) if not any(getattr(feel_of(s), field.name) for s in skills)] == []
    evidence = [each for skill in skills for each in skill.evidence]
    assert {each.kind for each in evidence} == {"demonstration", "felt", "motion"}
    motions = [motion_from(each) for each in evidence if each.kind == "motion"]
    assert {(motion.name, motion.rehearsed) for motion in motions} == {("", False), ("second", True)}


def test_what_the_fixtures_hold_is_still_written_in_the_same_way(known, skills):
    assert [decode(encode(each)) for each in known] == list(known)
    for skill in skills:
        for evidence in skill.evidence:
            if evidence.kind != "demonstration":
                again = (feel_of(skill) if evidence.kind == "felt" else motion_from(evidence)).evidence()
                assert unpacked(again) == unpacked(evidence)


def unpacked(evidence):
    """Another zlib may pack the same run into other bytes."""
    given = json.loads(evidence.json)
    for run in given.get("runs", ()):
        run["steps"] = zlib.decompress(base64.b64decode(run["steps"]))
    return given
