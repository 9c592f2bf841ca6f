from typing import Annotated, Literal

import pytest
from msgspec import Meta, Struct

from showtell.lexicon.errors import BadInput
from showtell.task_memory.documents import Document, NotNegative, parse_document


class Tool(Struct, frozen=True):
    phrases: tuple[str, ...]
    seconds: NotNegative = 0.0
    grip: Literal["soft", "hard"] = "soft"
    spins: bool | tuple[int, int] = False
    code: Annotated[str, Meta(pattern="^[A-Z]+$", description="in capitals")] = "A"
    rest: Document | None = None


class Shop(Struct, frozen=True):
    tools: dict[str, Tool | None]


SHOP = """\
Tools:
  saw:
    Phrases:
      - saw it
      - cut it
    seconds: 2,5
    grip: Hard
    spins: yes
  on: {phrases: no, spins: [1, 2], grip: ~}
  file:
"""


def test_values_are_taken_as_people_write_them():
    assert parse_document(SHOP).convert(Shop).tools == {
        "saw": Tool(("saw it", "cut it"), 2.5, "hard", True),
        "on": Tool(("no",), spins=(1, 2)),
        "file": None,
    }


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("grip: Hard", "grap: Hard", 'line 7: "saw" has an unknown key "grap". Did you mean "grip"?'),
        ("Hard", "hart", 'line 7: "grip" of "saw" cannot be "hart". Did you mean "hard"?'),
        (
            "2,5",
            "-1",
            'line 6: "seconds" of "saw" must be a number, at least 0 and at most 1,000,000, but I found "-1".',
        ),
        ("cut it", "{a: b}", 'line 5: "phrases" of "saw" must be text, but I found keys and values.'),
        ("[1, 2]", "[1, 2.5]", 'line 9: "spins" of "on" must be a whole number, but I found "2.5".'),
        ("phrases: no, ", "", 'line 9: "on" needs a value for "phrases".'),
        ("grip: Hard", "code: x", 'line 7: "code" of "saw" must be in capitals, but I found "x".'),
    ],
)
def test_a_wrong_value_is_refused_at_its_line(old, new, complaint):
    with pytest.raises(BadInput) as refusal:
        parse_document(SHOP.replace(old, new), "shop.yaml").convert(Shop)
    assert str(refusal.value) == f"shop.yaml, {complaint}"


@pytest.mark.parametrize(
    ("path", "line"),
    [
        ((), 1),
        (("tools", "saw", "phrases", 1), 5),
        (("tools", "on", "phrases", 0), 9),
        (("tools", "saw", "code", 3), 2),
    ],
)
def test_a_readers_own_complaint_points_at_as_much_of_its_path_as_is_there(path, line):
    assert str(parse_document(SHOP, "shop.yaml").error(path, "no.")) == f"shop.yaml, line {line}: no."


def test_a_part_that_is_left_for_later_keeps_its_lines():
    rest = parse_document("phrases: a\nrest:\n  - 1\n  - b", "tool.yaml").convert(Tool).rest
    with pytest.raises(BadInput, match="line 4: each must be a number"):
        rest.convert(list[float], "each")
