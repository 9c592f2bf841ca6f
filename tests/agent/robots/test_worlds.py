import json
import math
import re
from itertools import combinations
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from showtell.agent.robots.thing_entries import MAX_THINGS, ThingKeys
from showtell.agent.robots.worlds import bundled_worlds, load_world, world_from
from showtell.lexicon.errors import BadInput
from showtell.task_memory.documents import parse_document
from showtell.task_memory.geometry import box_of, support_at
from showtell.task_memory.scene import Location
from showtell.task_memory.yaml_text import MAX_BYTES

THING_KEYS = ThingKeys.__struct_encode_fields__
CLEAN = """\
robot: {at: café}
things:
  café: {kind: café, place: true}
  chest: {kind: chest, fixed: true, container: true, open: false, at: café}
  jar:
    kind: jam jar
    name: Zoë's jar
    color: red
    is: [sticky, old]
    weight: 0.35
    on: chest
"""


@pytest.fixture
def load(tmp_path):
    def load(content):
        path = tmp_path / "world.yaml"
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return load_world(path)

    return load


def test_a_world_is_read(load):
    scene = load(CLEAN).scene
    jar = scene.things["jar"]
    assert (jar.kind, jar.names, jar.attributes, jar.weight) == (
        "jam jar",
        ("Zoë's jar",),
        ("red", "sticky", "old"),
        0.35,
    )
    assert jar.location == Location("on", "chest")
    assert (scene.mobile, scene.robot_at, scene.things["chest"].open, jar.open) == (True, "café", False, None)


@pytest.mark.parametrize(
    "saved",
    [
        *(CLEAN.encode(encoding) for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\n\n"),
        CLEAN.replace("true", "yes").replace("false", "No"),
        CLEAN.replace("kind:", "Kind:").replace("things:", "THINGS:").replace("on: chest", "On: Chest"),
        CLEAN.replace("0.35", "0,35"),
        CLEAN.replace("[sticky, old]", "sticky, old"),
        CLEAN.replace("  ", "\xa0\xa0"),
        CLEAN.replace("at: café", "at: cafe\u0301"),
        CLEAN.replace("red", "!!str red"),
        CLEAN.replace("at: café}\n  jar", "in: café}\n  jar"),
        CLEAN.replace("color: red", "<<: {color: red, weight: 9}"),
        f"%YAML 1.2\n---\n# A title\n{CLEAN}...\n",
    ],
)
def test_a_file_as_people_save_it_gives_the_same_world(load, saved):
    assert load(saved) == load(CLEAN)


@pytest.mark.parametrize("minus", ["\N{MINUS SIGN}", "\N{EN DASH}"])
def test_a_minus_from_a_word_processor_is_a_minus(load, minus):
    world = load(f"things: {{cup: {{kind: cup, position: [{minus}0.4, 0, 0]}}}}")
    assert world.scene.things["cup"].position == (-0.4, 0, 0)


def test_json_is_read_too(load):
    things = {"a": {"kind": "tray", "fixed": True}, "b": {"kind": "cup", "name": "🙂 cup", "on": "a", "weight": 2e-1}}
    cup = load(json.dumps({"things": things}, indent="\t")).scene.things["b"]
    assert (cup.names, cup.weight, cup.location) == (("🙂 cup",), 0.2, Location("on", "a"))


def test_the_manuals_world_is_read(load):
    page = (Path(__file__).parents[3] / "docs/integrating/worlds.md").read_text(encoding="utf-8")
    assert "in(jar, larder)" in load(re.search(r"```yaml\n(.*?)```", page, re.DOTALL)[1]).scene.reported_facts()


def test_the_speaker_is_known_in_any_letter_case(load):
    scene = load("things: {Me: {kind: person}, pen: {kind: pen, on: ME}}").scene
    assert scene.reported_facts() == ["has(me, pen)"]


def test_words_stay_words(load):
    thing = load("things: {007: {kind: no, name: 1.10, is: [on]}}").scene.things["007"]
    assert (thing.kind, thing.names, thing.attributes) == ("no", ("1.10",), ("on",))


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("color:", "colr:", 'line 8: "jar" has an unknown key "colr". Did you mean "color"?'),
        ("on: chest", "on: chets", 'line 11: there is no thing with the id "chets". Did you mean "chest"?'),
        ("things:", "thing:", 'line 2: the world has an unknown key "thing". Did you mean "things"?'),
        ("    kind: jam jar\n", "", 'line 5: "jar" needs a value for "kind"'),
        ("  jar:", "  chest:", 'line 5: "chest" is given twice, first on line 4'),
        ("  jar:", "  robot:", 'line 5: the id "robot" is kept'),
        ("color: red", "color: red\n    Color: blue", 'line 9: "jar" has the key "color" twice'),
        ("open: false, at: café", "in: chest", 'line 4: "chest" cannot be in itself'),
        ("open: false, at: café", "on: jar", "line 4: these things are on or in one another, in a circle: chest, jar"),
        ("open: false, at: café", "in: jar", 'lacks "container: true"'),
        ("on: chest", "at: chest", 'lacks "place: true"'),
        ("on: chest", "on: chest\n    at: café", 'has both "at" and "on"'),
        ("{at: café}", "{at: chest}", "line 1: the robot must be at a place"),
        ("{at: café}", "{at: café, brakes: lockd}", 'Did you mean "locked"?'),
        ("open: false", "open: maybe", 'line 4: "open" of "chest" must be true or false, but I found "maybe"'),
        ("open: false", "weight: 1,5", "decimal point, not a comma"),
        ("open: false", "open:false", "needs a space after the colon"),
        ("0.35", "-1", 'line 10: "weight" of "jar" must be a number, at least 0'),
        ("0.35", "nan", "must be a number"),
        ("weight: 0.35", "position: [0,4, 0,1, 0]", "line 10: write this list with decimal points, not commas"),
        ("weight: 0.35", "position: [0,4, 1]", "decimal points, not commas"),
        ("weight: 0.35", "position: [0,4,0,1,0]", "a list of 3 numbers (with decimal points, not commas)"),
        ("0.35", "1,500", "could be 1.500 or 1500"),
        ("fixed: true", "fixed", 'line 4: "chest" needs a value after "fixed"'),
        ("red", "“red”", "line 8: “ is a curly quote"),
        ("red", "!include colours.yaml", "line 8: the tag '!include' is not supported"),
        ("red", '"r\\ed"', "invisible character U+001B"),
        ("  jar:", "  jar\u200b:", "line 5: a key has the invisible character U+200B"),
        ("  jar:", "  Robot:", 'the id "robot" is kept'),
        ("  jar:", "  me: {kind: person}\n  Me:", '"me" is given twice'),
        ("on: chest", "on: CHEST\n  Chest: {kind: box}", 'could be "chest" or "Chest"'),
        ("robot:", "mug: {kind: mug}\nrobot:", '"mug" looks like a thing. Indent it'),
        ("robot:", "```yaml\nrobot:", "this is in a Markdown fence"),
        ("robot:", "# A comment\n\nMy café\nrobot:", "line 3: 'My café' is not data. If it is a title"),
        ("weight: 0.35", "orientation: [0, 0, 0, 0]", "no rotation"),
        ("    color", "\tcolor", "line 8: this is not valid YAML or JSON"),
        ("old]", "old", "starts on line 9"),
        ("red", "*red", "line 8: this is not valid YAML or JSON: found undefined alias"),
        ("red", "r\0d", "line 8: the character U+0000 is not text"),
        ("on: chest", "on: chest\n---\nthings: {}", "a second document"),
        (CLEAN, "", 'line 1: a world needs "things"'),
        (CLEAN, "- cup", "must be keys and values"),
    ],
)
def test_a_broken_world_is_refused_with_the_file_the_line_and_the_cause(load, old, new, complaint):
    with pytest.raises(BadInput, match=r"world\.yaml, line") as refusal:
        load(CLEAN.replace(old, new))
    assert complaint in str(refusal.value)


def test_another_encoding_is_named(load):
    with pytest.raises(BadInput, match=r"world\.yaml\D+1: .*Save the file as UTF-8"):
        load(CLEAN.encode("latin-1"))


def test_a_wrong_name_gets_the_nearest_bundled_one(tmp_path):
    with pytest.raises(BadInput, match='Did you mean "blocks"'):
        load_world("blokcs")
    with pytest.raises(BadInput, match="annot read"):
        load_world(tmp_path)


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        ("a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(60)), "behind aliases"),
        ("things: &a {b: *a}", "nested more than"),
        ("[" * 50 + "]" * 50, "nested more than"),
        ("a0: &a0 [x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(60)), "nested more than"),
        (f"a: &a {'x' * 100_000}\nb: [{'*a, ' * 1000}]", "behind aliases"),
        ("%TAG !a! a\n---\nthings: {}", "%TAG is not supported"),
        ("#" * (MAX_BYTES + 1), "larger than the limit"),
        ("things:\n" + "".join(f" t{n}: {{}}\n" for n in range(MAX_THINGS + 1)), "the limit is 10,000"),
        (
            "things:\n t0: {kind: a}\n" + "".join(f" t{n + 1}: {{kind: a, on: t{n}}}\n" for n in range(150)),
            "a stack of",
        ),
    ],
    ids=range(9),
)
def test_what_is_past_a_limit_is_refused(load, content, complaint):
    with pytest.raises(BadInput, match=complaint):
        load(content)


def assert_tidy(scene):
    solid = [thing for thing in scene.things.values() if not thing.place]
    for a, b in combinations(solid, 2):
        nested = any(at.of == outer.id for inner, outer in ((a, b), (b, a)) for at in scene.supports(inner.id))
        assert nested or not box_of(a).overlaps(box_of(b)), (a.id, b.id)
    assert {one.id: support_at(scene, one.id, one.position) for one in solid} == {one.id: one.location for one in solid}


@pytest.mark.parametrize("name", bundled_worlds())
def test_a_bundled_world_is_tidy_and_has_suggestions(name):
    world = load_world(name)
    assert_tidy(world.scene)
    assert world.suggestions
    assert world.scene == load_world(name).scene


def test_a_table_grows_to_hold_its_things_with_its_top_at_zero(load):
    sizes = ("tiny", "small", "plain", "big")
    blocks = "".join(f"  b{n}: {{kind: block, size: {sizes[n % 4]}, on: table}}\n" for n in range(200))
    scene = load(f"things:\n  table: {{kind: table, fixed: true}}\n{blocks}").scene
    assert box_of(scene.things["table"]).top == pytest.approx(0)
    assert scene.things["b3"].extent > scene.things["b1"].extent
    assert_tidy(scene)


def test_a_support_is_put_under_things_whose_positions_are_given(load):
    things = "a: {kind: table, fixed: true}, b: {kind: cup, on: a, position: [3, 1, 0.72]}, c: {kind: cup, on: a}"
    assert_tidy(load(f"things: {{{things}}}").scene)


def test_places_are_far_apart():
    places = [thing.position for thing in load_world("home").scene.things.values() if thing.place]
    assert min(math.dist(a, b) for a, b in combinations(places, 2)) > 6


SCRAPS = st.sampled_from(
    ["a", "b", "me", "true", "0", "-1", "1e9", "[0, 0, 0]", "[1, 2, 3]", "[]", "{}", "''", "*x", "~"]
)


@settings(max_examples=300, derandomize=True, deadline=None)
@given(
    st.dictionaries(
        st.sampled_from(["a", "b", "me"]), st.dictionaries(st.sampled_from(THING_KEYS[1:]), SCRAPS, max_size=2)
    )
)
def test_any_world_is_read_whole_or_refused(things):
    rows = [f" {id}: {{kind: x, {', '.join(f'{k}: {v}' for k, v in keys.items())}}}" for id, keys in things.items()]
    try:
        scene = world_from(parse_document("\n".join(["things:", *rows]), "w")).scene
    except BadInput as error:
        assert str(error).startswith("w, line ")
    else:
        assert scene.things.keys() == things.keys()
        assert all(thing.position and thing.extent for thing in scene.things.values())


@pytest.mark.parametrize(
    "beside", ["", "  urn: {kind: urn, on: table, position: [0, 0, 0.1], extent: [0.3, 0.3, 0.2]}\n"]
)
def test_a_crowd_of_many_sizes_is_laid_out_without_overlap(load, beside):
    sizes = [(0.02 + n % 11 / 50, 0.02 + n // 11 / 50, 0.04) for n in range(143)]
    blocks = "".join(f"  b{n}: {{kind: block, extent: {list(size)}, on: table}}\n" for n, size in enumerate(sizes))
    assert_tidy(load(f"things:\n  table: {{kind: table, fixed: true}}\n{beside}{blocks}").scene)


def test_a_circle_is_found_under_any_number_of_things(load):
    cups = "".join(f"  c{n}: {{kind: cup, on: A}}\n" for n in range(2000))
    with pytest.raises(BadInput, match=r"line 2002: .* in a circle: a, b\."):
        load(f"things:\n{cups}  a: {{kind: tray, on: b}}\n  b: {{kind: tray, on: a}}\n")
