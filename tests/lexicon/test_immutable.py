from dataclasses import field, replace
from functools import cached_property

from showtell.lexicon.immutable import immutable


@immutable
class Cup:
    colour: str
    labels: list[str] = field(default_factory=list, hash=False)
    seen_at: float = field(default=0.0, compare=False, repr=False)


@immutable
class Mug:
    colour: str

    @cached_property
    def letters(self):
        return set(self.colour)

    def __repr__(self):
        return "a mug"


def test_values_are_equal_by_their_type_and_their_compared_fields():
    assert {Cup("red"), Cup("red", seen_at=2)} == {Cup("red")}
    assert len({Cup("red"), Cup("blue"), Cup("red", ["mine"]), Mug("red")}) == 4
    assert Mug("red") != "red"


def test_a_value_is_shown_as_a_dataclass_is_unless_it_says_how():
    assert (repr(Cup("red", ["mine"], 2)), repr(Mug("red"))) == ("Cup(colour='red', labels=['mine'])", "a mug")


def test_a_value_is_copied_as_a_dataclass_is():
    assert replace(Cup("red", ["mine"]), colour="blue") == Cup("blue", ["mine"])


def test_a_value_keeps_what_it_has_worked_out():
    mug = Mug("red")
    assert mug.letters is mug.letters and mug == Mug("red")
