"""Dropping or changing any content word of a command changes what is done or said. Each seed makes one command."""

import random

import pytest

# No word is redundant here: each colour, size, kind and place is shared, and no count is all that there are.
COLOURS, SIZES, KINDS = ("red", "blue"), ("big", "small"), ("peg", "cup")
WORLD = "\n".join(
    [
        "things:",
        "  table: {kind: table, fixed: true}",
        "  bell: {kind: bell, fixed: true}",
        "  lamp: {kind: lamp, fixed: true, powered: false}",
        *(
            f"  {c}_{k}: {{kind: {k}, color: {c}, fixed: true, container: true}}"
            for c in COLOURS
            for k in ("bin", "tub")
        ),
        *(
            f"  {s}_{c}_{k}: {{kind: {k}, color: {c}, size: {s}, on: table}}"
            for s in SIZES
            for c in COLOURS
            for k in KINDS
        ),
    ]
)
# A content word is a tuple of its alternatives.
PLURALS, COUNTS = ("pegs", "cups"), ("two", "three")
PLACE = ["in the", COLOURS, ("bin", "tub")]
THINGS = [
    ["the", SIZES, COLOURS, KINDS],
    ["all the", COLOURS, PLURALS],
    [COUNTS, PLURALS],
    ["both", SIZES, PLURALS],
    ["all the", PLURALS, ("except",), "the", SIZES, COLOURS, "one"],
]
MANNERS = [[], [("slowly", "gently")], [("upside down", "halfway", "daily")], ["within", COUNTS, ("minutes", "hours")]]
MORE = [
    [],
    ["and ring the", ("bell",), COUNTS, "times"],
    ["and turn", ("on", "off"), "the", ("lamp",)],
    ["and ring the bell for each", ("bin", "peg")],
]


def outcome(chat, words):
    robot = chat(WORLD)
    reply = robot.say(" ".join(filter(None, words)))
    going_on = robot.say("yes") if reply.asks == "confirm" else reply
    robot.close()
    return reply.said, going_on.did, going_on.said


@pytest.mark.parametrize("seed", range(10))
def test_every_content_word_makes_a_difference(chat, seed):
    pick = random.Random(seed).choice
    template = ["put", *THINGS[seed % len(THINGS)], *PLACE, *pick(MANNERS), *pick(MORE)]
    words = [part if isinstance(part, str) else pick(part) for part in template]
    whole, idle = outcome(chat, words), []
    for at, part in enumerate(template):
        for other in () if isinstance(part, str) else {"", *part} - {words[at]}:
            if outcome(chat, [*words[:at], other, *words[at + 1 :]]) == whole:
                idle.append((words[at], other))
    assert idle == []
