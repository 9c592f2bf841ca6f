"""What a parse holds besides its best frame: other readings, repairs, skipped words and refusals."""

import pytest

from showtell.grammar.dialogue_acts import Timed
from showtell.grammar.frames import Command, Description, Pronoun, Role, Task
from showtell.grammar.outline import outline
from showtell.grammar.parser import MOST_READINGS, MOST_WORDS, Parser
from showtell.grammar.readings import Repair, Vocabulary
from showtell.lexicon.errors import BadInput
from showtell.lexicon.forms import plain, plural

PARSER = Parser()


def words(nouns=(), adjectives=(), verbs=(), prepositions=()):
    return Vocabulary(*map(frozenset, (nouns, adjectives, verbs, prepositions)))


def meanings(text, vocabulary=None):
    return [outline(reading.frame) for reading in PARSER.parse(text, vocabulary or words()).readings]


def test_a_frame_holds_all_that_was_said():
    shelf = Description("shelf", ("top",), relations=(Role("near", Pronoun("me")),))
    task = Task("put back", Description("jam jar", ("empty",), 2), (Role("on", shelf),), ("gently",))
    assert PARSER.parse("Gently put two empty jam jars back on the top shelf near me.").readings[0].frame == task


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        (
            "put the peg on the saucer in the crate",
            ["put(the peg; on: the saucer [in: the crate])", "put(the peg [on: the saucer]; in: the crate)"],
        ),
        ("take the peg near the jar", ["take(the peg [near: the jar])", "take(the peg; near: the jar)"]),
        ("purple", ["Answer(the <purple> one)", "purple()"]),
        ("juggle", ["juggle()", "Answer(the juggle)"]),
        ("done", ["DONE", "YES"]),
        ("wait", ["PAUSE", "wait()"]),
        ("knock first", ["Timed(knock(), now)", "Edit(None, AddStep(knock(), place=start))", "knock()"]),
        ("no, drop it", ["Correction(drop(it))", "Several(NO, drop(it))"]),
        ("I want the tall jar", ["bring(the <tall> jar; to: me)", "Answer(the <tall> jar)"]),
        (
            "when you open the gate, knock",
            ["Edit(open(the gate), AddStep(knock()))", "If(when, open?(the gate), knock())"],
        ),
    ],
)
def test_readings_that_only_the_scene_or_the_dialogue_can_settle_are_all_kept(text, wanted):
    assert [meaning for meaning in meanings(text) if meaning in wanted] == wanted


def test_readings_are_few_distinct_and_cheapest_first():
    text = "put the peg on the saucer in the crate near the jar under the shelf and the cube on the tray by the door"
    readings = PARSER.parse(text).readings
    assert len({reading.frame for reading in readings}) == len(readings) == MOST_READINGS
    assert [reading.cost for reading in readings] == sorted(reading.cost for reading in readings)


@pytest.mark.parametrize(
    "noun",
    [
        *("can", "press", "switch", "light", "top", "watch", "back", "Will", "stop sign", "to-do list", "box 1"),
        *("salt and pepper", "chest of drawers", "R2-D2", "M12", "3D printer", "Noël's cap", "in tray", "杯子"),
    ],
)
def test_any_noun_of_a_world_can_be_spoken_of(noun):
    vocabulary, name = words([noun, "crate"], ["red"]), plain(noun)
    for text, meaning in [
        (f"pick the red {noun} up", f"pick up(the <red> {name})"),
        (f"put the crate on the {noun} and knock", f"And(put(the crate; on: the {name}), knock())"),
        (f"put all the {plural(name)} in the crate", f"put(all {name}; in: the crate)"),
        (f"if the {noun} is open, close it", f"If(if, open?(the {name}), close(it={{the {name}}}))"),
    ]:
        assert meanings(text, vocabulary)[0] == meaning
        assert PARSER.parse(text, vocabulary).unknown == ()


@pytest.mark.parametrize("adjective", ["open", "on", "clean", "light blue", "half-full", "XL", "10mm", "wrong"])
def test_any_adjective_of_a_world_can_be_spoken_of(adjective):
    vocabulary = words(["peg"], [adjective])
    assert meanings(f"drop the {adjective} peg", vocabulary)[0] == f"drop(the <{plain(adjective)}> peg)"
    assert meanings(f"if it is {adjective}, knock", vocabulary)[0] == f"If(if, {plain(adjective)}?(it), knock())"


def test_a_users_own_verbs_and_prepositions_are_preferred():
    vocabulary = words(["peg", "crate"], verbs=["crate up", "lock up"], prepositions=["just north of"])
    assert meanings("drop the peg and crate it up", vocabulary)[0] == "And(drop(the peg), crate up(it={the peg}))"
    assert meanings("put the peg just north of the crate", vocabulary)[0] == "put(the peg; just north of: the crate)"
    assert meanings("remove knocking from lock up", vocabulary)[0] == "Edit(lock up(), RemoveStep(knock()))"


def test_an_unknown_word_takes_its_class_from_its_place():
    parse = PARSER.parse("glorp the frobbled wuggs")
    assert outline(parse.readings[0].frame) == "glorp(all <frobbled> wugg)"
    assert parse.unknown == ("glorp", "frobbled", "wuggs")


def test_a_tagger_guides_the_class_of_an_unknown_word():
    def best(tag):
        return outline(Parser(tagger=lambda said: [tag] * len(said)).parse("take the zorp jar").readings[0].frame)

    assert (best("noun"), best("adjective")) == ("take(the zorp jar)", "take(the <zorp> jar)")


@pytest.mark.parametrize(
    ("text", "meaning", "repairs"),
    [
        ("opne the drawer", "open(the drawer)", [("opne", "open")]),
        ("put teh jar on the shlef", "put(the jar; on: the shelf)", [("teh", "the"), ("shlef", "shelf")]),
        ("switch of the heater", "switch off(the heater)", [("of", "off")]),
        ("nevr mind", "CANCEL", [("nevr", "never")]),
    ],
)
def test_a_slip_is_repaired_and_reported(text, meaning, repairs):
    best = PARSER.parse(text).readings[0]
    assert (outline(best.frame), best.repairs) == (meaning, tuple(Repair(*repair) for repair in repairs))


@pytest.mark.parametrize(
    ("text", "taken", "harmless"),
    [
        ("open teh hatch", "the", True),
        ("pleaes open the hatch", "please", True),
        ("coudl you open the hatch", "could", True),
        ("go too the hatch", "to", True),
        ("take thre bolts", "the", False),
        ("open the hacth", "hatch", False),
        ("clsoe the hatch", "close", False),
        ("take the spaner", "spanner", False),
        ("open the gait", "gate", False),
        ("take the flower", "flour", False),
        ("take the bolk", "bolt", False),
        ("take the spanker", "spanner", False),
        ("put to bolts on the gate", "two", False),
        ("switch of the fan", "off", False),
    ],
)
def test_a_repair_is_harmless_only_if_it_cannot_change_what_is_done(text, taken, harmless):
    readings = PARSER.parse(text, words(["hatch", "spanner", "gate", "flour", "bolt", "book", "fan"])).readings
    assert {repair.harmless for reading in readings for repair in reading.repairs if repair.taken == taken} == {
        harmless
    }


@pytest.mark.parametrize(
    "text",
    [
        "open the hatch later",
        "the van comes at five, open the hatch then",
        "open the hatch and you're fired",
        "open the hatch, hypothetically",
        "put the pegs in the jar. I don't mean the big one",
        "turn everything off, the fan can stay on",
    ],
)
def test_a_remark_that_may_alter_an_order_is_never_dropped_in_silence(text):
    readings = PARSER.parse(text).readings
    assert readings and all(reading.skipped for reading in readings if isinstance(reading.frame, Command | Timed))


def test_a_clause_that_asks_for_something_is_not_also_offered_as_a_remark():
    assert "open(the hatch)" not in meanings("open the hatch, the zorp goes in the jar")


def test_a_slip_as_near_to_two_things_gives_both_at_one_cost():
    first, second = PARSER.parse("take the bolk", words(["bolt", "book"])).readings[:2]
    assert {outline(first.frame), outline(second.frame)} == {"take(the bolt)", "take(the book)"}
    assert first.cost == second.cost


def test_a_rare_word_near_one_of_the_scene_has_both_readings():
    assert {"take(the plait)", "take(the plant)"} <= set(meanings("take the plait", words(["plant"])))


def test_a_word_that_is_being_taught_or_said_is_not_repaired():
    assert meanings("let me teach you how to clsoe")[0] == "Teach(clsoe())"
    assert meanings("say teh end")[0] == 'say("teh end")'


@pytest.mark.parametrize(
    ("text", "meaning", "skipped"),
    [
        ("put the jar with on the desk", "put(the jar; on: the desk)", ("with",)),
        ("put the jar (if any) on the desk", "put(the jar; on: the desk)", ("if", "any")),
        ("Zorp, open the gate", "open(the gate)", ("Zorp",)),
        ("pour the tea next week", "pour(the tea)", ("next week",)),
    ],
)
def test_words_that_are_left_out_are_listed(text, meaning, skipped):
    best = PARSER.parse(text).readings[0]
    assert (outline(best.frame), best.skipped) == (meaning, skipped)


def test_a_clause_that_no_frame_can_hold_is_not_dropped_in_silence():
    readings = PARSER.parse("bring me the big brown parcel that weighs over a kilo").readings
    assert all(reading.skipped or reading.repairs for reading in readings)


@pytest.mark.parametrize("text", ["did the fan switch off the lamp", "what did Zorp open the gate with"])
def test_a_question_is_never_made_into_an_order(text):
    assert not any(isinstance(reading.frame, Command) for reading in PARSER.parse(text).readings)


def test_a_denial_is_never_left_out():
    assert meanings("open the garden gate whom")[0].startswith("open(the garden gate")
    assert meanings("open the garden gate nor") == []
    assert meanings("open the garden gate never") == []


@pytest.mark.parametrize("text", ["under of and the with a", "the the the", "qwzx vbnm plkj", "😀 😀", "?!"])
def test_word_salad_has_no_reading(text):
    parse = PARSER.parse(text)
    assert parse.readings == ()
    assert parse.trouble and parse.trouble in text


def test_the_trouble_is_where_the_sense_ends():
    assert PARSER.parse("knock twice of of the with a the of").trouble == "of of the with a the of"


def test_an_empty_line_has_no_reading_and_no_trouble():
    parse = PARSER.parse("  ")
    assert (parse.readings, parse.trouble) == ((), "")


def test_a_long_line_is_read_up_to_the_limit_and_refused_past_it():
    line = " ".join(["open the gate then"] * (MOST_WORDS // 4 - 1) + ["shut the gate again"])
    assert len(PARSER.parse(line).readings[0].frame.steps) == MOST_WORDS // 4
    with pytest.raises(BadInput, match=f"{MOST_WORDS + 1} words"):
        PARSER.parse(f"{line} now")
    with pytest.raises(BadInput, match="characters"):
        PARSER.parse("a" * 1_000_000)


def test_emptying_the_caches_changes_no_reading(monkeypatch):
    texts = ["put the peg in the jar and knock twice", "if it is red, drop it", "where is the jar"]
    before = [PARSER.parse(text) for text in texts]
    monkeypatch.setattr("showtell.grammar.ccg.signs.MOST_PAIRS", 1)
    assert [PARSER.parse(text) for text in texts] == before


def test_a_number_is_never_skipped():
    text = "put the peg in the box {} of on and close the lid"
    assert Parser().parse(text.format("the")).readings[0].skipped
    assert all("30" not in reading.skipped for reading in Parser().parse(text.format("the 30 the 30")).readings)
