"""The phrases, states and measures of a domain, which reach the parser as a vocabulary."""

from pathlib import Path

import pytest

from showtell.grammar import english
from showtell.grammar.dialogue_acts import Statement
from showtell.grammar.frames import Command
from showtell.grammar.json_form import frame_json
from showtell.grammar.outline import outline
from showtell.grammar.parser import Parser
from showtell.grammar.readings import Vocabulary

PARSER = Parser()
WORKSHOP = Vocabulary(
    nouns=frozenset({"vial", "flask", "rod", "tank", "fill level", "wear"}),
    adjectives=frozenset({"murky", "corked", "spun", "honed"}),
    verbs=frozenset(
        {"squirt", "spin down", "hone", "put the cork in", "siphon from", "top up", "blow", "pump", "bore a"}
    ),
    prepositions=frozenset({"of water to", "using", "until it reads", "hole in"}),
    manners=frozenset({"dry", "a shake"}),
)
AMOUNTS = (Path(__file__).parent / "sentences" / "amounts.txt").read_text(encoding="utf-8").splitlines()[1:]


@pytest.mark.parametrize(
    ("text", "meaning"),
    [
        ("put the cork in the vial", "put the cork in(the vial)"),
        ("spin the vial down", "spin down(the vial)"),
        ("siphon from the flask into the vial", "siphon from(the flask; into: the vial)"),
        ("siphon from the flask into the vial", "siphon(from: the flask; into: the vial)"),
        ("siphon into the vial from the flask", "siphon(into: the vial; from: the flask)"),
        ("squirt into the vial", "squirt(into: the vial)"),
        ("squirt 15 into the vial", "squirt(#15; into: the vial)"),
        ("add 2 l of water to the tank", "add(#2 litre; of water to: the tank)"),
        ("add 2 cups of oil to the tank", "add(#2 cup [of: the oil]; to: the tank)"),
        ("top up the tank using the flask", "top up(the tank; using: the flask)"),
        ("pump the tank until it reads 5 bar", "pump(the tank; until it reads: #5 bar)"),
        ("bore a 5 mm hole in the rod", "bore a(#5 millimetre; hole in: the rod)"),
        ("drill a 5 mm hole in the rod", "drill(any hole [of: #5 millimetre]; in: the rod)"),
        ("hone the rod for 30 seconds", "hone(the rod; for: #30 second)"),
        ("blow the rod dry", "blow(the rod; ~dry)"),
        ("give the vial a shake", "give(the vial; ~a shake)"),
        ("make sure the rod is honed", "Achieve(honed?(the rod))"),
        ("is it spun?", "Query(whether, about=spun?(it))"),
        ("which vials are murky?", "Query(what, about=all <murky> vial)"),
        ("how many vials are corked?", "Query(how many, about=all <corked> vial)"),
        ("the wear of the rod is over 7", "Statement(InRange(wear, the rod, 7, None, unit=number, strict=True))"),
        ("the tank's fill level is 7%", "Statement(InRange(fill level, the tank, 7, 7, unit=percent))"),
    ],
)
def test_a_domains_wording_is_among_the_readings(text, meaning):
    readings = PARSER.parse(text, WORKSHOP).readings
    assert meaning in [outline(each.frame) for each in readings if not (each.skipped or each.repairs)]


@pytest.mark.parametrize("text", [line.partition(" => ")[0] for line in AMOUNTS])
def test_amounts_and_measures_are_worded_so_that_they_read_back(text):
    frame = PARSER.parse(text).readings[0].frame
    if isinstance(frame, Command | Statement):
        worded = english.condition(frame.condition) if isinstance(frame, Statement) else english.command(frame)
        assert PARSER.parse(worded).readings[0].frame == frame


def test_an_amount_as_json():
    assert frame_json(PARSER.parse("add 0 ml of water").readings[0].frame)["object"] == {
        "type": "quantity",
        "value": 0,
        "unit": "millilitre",
        "of": {"type": "object", "noun": "water", "limit": "the"},
    }
