import pytest

from showtell.grammar.json_form import parse_json
from showtell.grammar.parser import Parser

PARSER = Parser()
KNOCK = {"type": "task", "verb": "knock"}


def thing(noun, limit="the", **more):
    return {"type": "object", "noun": noun, "limit": limit, **more}


def holds(relation, *terms):
    return {"type": "holds", "relation": relation, "terms": list(terms)}


@pytest.mark.parametrize(
    ("text", "frame"),
    [
        (
            "bring me two red pegs or a jar",
            {
                "type": "task",
                "verb": "bring",
                "object": {"type": "or", "items": [thing("peg", 2, attributes=["red"]), thing("jar", "any")]},
                "roles": [{"prep": "to", "object": {"type": "pronoun", "word": "me"}}],
            },
        ),
        (
            "if the gate is open, shut it, otherwise knock",
            {
                "type": "if",
                "condition": holds("open", thing("gate")),
                "then": {
                    "type": "task",
                    "verb": "shut",
                    "object": {"type": "pronoun", "word": "it", "refers": thing("gate")},
                },
                "else": KNOCK,
            },
        ),
        ("knock while the fan is on", {"type": "repeat", "body": KNOCK, "while": holds("on", thing("fan"))}),
        ("knock zero times", {"type": "repeat", "body": KNOCK, "times": 0}),
        ("never knock", {"type": "not", "body": KNOCK, "lasting": True}),
        ("knock in a minute", {"type": "when", "condition": {"type": "elapsed", "seconds": 60}, "then": KNOCK}),
        ("knock right now", KNOCK | {"queue": "now"}),
        ("knock instead", KNOCK | {"instead": True}),
        ("stop, and knock", {"type": "and", "steps": [{"type": "signal", "signal": "stop"}, KNOCK]}),
        (
            "make sure the fan is off",
            {"type": "task", "verb": "make sure", "object": thing("fan"), "condition": holds("off", thing("fan"))},
        ),
        ("lift everything", {"type": "task", "verb": "lift", "object": thing("everything", "all")}),
        ("crawl here", {"type": "task", "verb": "crawl", "place": {"type": "pronoun", "word": "here"}}),
        ("where is the jar", {"type": "question", "asking": "where", "about": thing("jar")}),
    ],
)
def test_frame(text, frame):
    assert parse_json(PARSER.parse(text)) == {"text": text, "frame": frame, "skipped": [], "unknown": []}


def test_repairs_and_trouble_are_shown():
    assert parse_json(PARSER.parse("opne it"))["repairs"] == [{"typed": "opne", "taken": "open"}]
    assert parse_json(PARSER.parse("of the")) == {
        "text": "of the",
        "frame": None,
        "skipped": [],
        "unknown": [],
        "trouble": "of the",
    }


def test_anything_keeps_its_word_where_it_means_all():
    said = parse_json(PARSER.parse("lift anything that is on the rack"))["frame"]["object"]
    assert (said["noun"], said["limit"]) == ("anything", "all")
