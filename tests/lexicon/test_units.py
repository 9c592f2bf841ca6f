"""Units of measure: their spellings, and conversion."""

import pytest

from showtell.lexicon.tables import sections
from showtell.lexicon.units import convert, fits, unit

SPELLINGS = {
    "millilitre": ("ml", "mL", "cc", "cm³", "milliliters", "Millilitres"),
    "microlitre": ("µl", "μL", "ul"),
    "newton metre": ("Nm", "N·m", "N.m", "N-m", "newton meters"),
    "degree celsius": ("°C", "℃", "C", "degC", "celsius", "degrees Celsius"),
    "degree": ("°", "deg", "degrees"),
    "metre per second": ("m/s", "meters per second"),
    "millimetre per minute": ("mm/min", "mm per minute"),
    "revolution per minute": ("rpm", "RPM", "revs per minute"),
    "percent": ("%", "per cent"),
    "inch": ("in", "inches"),
    "foot pound": ("ft-lb", "ft·lbs", "foot pounds"),
    "millisecond": ("ms",),
}


@pytest.mark.parametrize("name", SPELLINGS)
def test_a_unit_is_known_however_it_is_typed(name):
    assert {unit(spelling).name for spelling in SPELLINGS[name]} == {name}


def test_every_name_and_plural_reads_back():
    names = [
        line.split(" | ")[1].split(", ") for lines in sections("units.txt").values() for line in lines if "|" in line
    ]
    assert [pair for pair in names if {unit(said).name for said in pair} != {pair[0]}] == []


@pytest.mark.parametrize("word", ["tube", "", "ml per tube", "metre per litre", "per second", "as"])
def test_other_words_are_no_units(word):
    assert unit(word) is None


@pytest.mark.parametrize(
    ("value", "said", "declared", "result"),
    [
        (0.25, "l", "ml", 250),
        (0.07, "litre", "ml", 70),
        (2, "inch", "mm", 50.8),
        (212, "°F", "°C", 100),
        (32, "°F", "°C", 0),
        (37, "°C", "K", 310.15),
        (350, "degree", "°F", 350),
        (2, "rps", "rpm", 120),
        (6, "l/min", "ml/s", 100),
        (1, "ounce", "ml", 29.5735295625),
        (15, "", "ml", 15),
    ],
)
def test_conversion_is_exact(value, said, declared, result):
    assert fits(said, declared)
    assert convert(value, said, declared) == result


@pytest.mark.parametrize(("said", "declared"), [("ml", "g"), ("°C", "degree"), ("rpm", "m/s"), ("ml", "glug")])
def test_another_dimension_is_refused(said, declared):
    assert not fits(said, declared)
    with pytest.raises(ValueError, match=declared):
        convert(1, said, declared)
