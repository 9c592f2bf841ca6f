"""Kinds, synonyms and opposites choose what a robot picks up, so the pairs that must not match count most."""

import pytest

from showtell.lexicon.meanings import is_colour, is_kind_of, kinds, opposite, same_meaning


def pairs(text):
    return [tuple(pair.strip().split("/")) for pair in text.split(",")]


@pytest.mark.parametrize(
    ("noun", "kind"),
    pairs("""apple/fruit, mug/cup, coffee table/furniture, banana/food, carrot/vegetable, hammer/tool, coke/drink,
    couch/furniture, torque wrench/wrench, torque wrench/tool, shirt/clothes, plate/dishes, zorb box/container,
    rose/flower, fork/silverware, armchair/chair, desk lamp/light, orange juice/drink, sofa/couch"""),
)
def test_kinds(noun, kind):
    assert is_kind_of(noun, kind)


@pytest.mark.parametrize(
    ("noun", "kind"),
    pairs("""fruit/apple, cup/mug, can/toilet, toilet/can, pot/drug, bin/box, box/bin, trash can/can, cup/drink,
    screw/person, cake/block, banana/plant, dog/food, coffee table/coffee, toilet/chair, plate/cup, hot dog/dog,
    screwdriver/drink, grape/device, ruler/person, freezer/fridge, nut/cube,
    orange juice/fruit, bolt/screw, bottle/cup, bowl/plate, table/desk, kitchen/bathroom"""),
)
def test_what_is_not_a_kind(noun, kind):
    assert not is_kind_of(noun, kind)


@pytest.mark.parametrize(
    ("one", "other"),
    pairs("""couch/sofa, fridge/refrigerator, tv/television, telly/tv, bin/trash can, lounge/living room, lamp/light,
    cube/block, big/large, small/little, grey/gray, spanner/wrench, tea cup/teacup, couches/sofa, car/automobile"""),
)
def test_synonyms(one, other):
    assert same_meaning(one, other) and same_meaning(other, one)


@pytest.mark.parametrize(
    ("one", "other"),
    pairs("""can/toilet, pot/cannabis, box/bin, cup/mug, red/blue, big/small, open/closed, lamp/lightweight, pot/pan,
    cherry/red, bag/suitcase, cup/bowl, hot/warm, stove/oven, book/bible, brick/cube"""),
)
def test_what_is_no_synonym(one, other):
    assert not same_meaning(one, other) and not same_meaning(other, one)


@pytest.mark.parametrize(
    ("one", "other"),
    pairs("on/off, lock/unlock, open/shut, big/little, full/empty, turn on/switch off, stack/unstack, left/right"),
)
def test_opposites(one, other):
    assert opposite(one, other) and opposite(other, one)


@pytest.mark.parametrize(("one", "other"), pairs("on/on, big/large, red/blue, turn on/switch on, cup/plate"))
def test_what_is_no_opposite(one, other):
    assert not opposite(one, other)


def test_colours():
    assert all(map(is_colour, ("red", "grey", "light blue", "blue green")))
    assert not any(map(is_colour, ("big", "light", "red cup", "")))


@pytest.mark.parametrize(
    ("noun", "kind"),
    pairs("""fridge/container, jars/container, shelf/surface, sofa/furniture, bedroom/room, milk/liquid, bread/food,
    nurse/person, tv/device, minutes/time, centimetre/unit, zorb table/surface, brick/concrete"""),
)
def test_coarse_kinds(noun, kind):
    assert kind in kinds(noun)


def test_an_idea_has_no_coarse_kind():
    assert kinds("honesty") == kinds("zorb") == frozenset()
