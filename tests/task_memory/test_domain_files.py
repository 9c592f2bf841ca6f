"""A mistake in a domain file is refused with the file, the line, the cause and the nearest right word."""

import pytest

from showtell import BadInput
from showtell.agent.robots.domains import bundled_domains, load_domain

DIP = "states: {wet: {}}\nmeasures: {depth: {unit: mm}}\nactions:\n  dip:\n    parameters: {part: part}\n    "
BLINKING = """states: {lit: {}}
processes:
  up: {parameters: {x: lamp}, when: not lit(x), effects: lit(x)}
  down: {parameters: {x: lamp}, when: lit(x), effects: not lit(x)}
"""
SIX_FREE = """states: {lit: {}}
processes:
  glow:
    parameters: {a: thing, b: thing, c: thing, d: thing, e: thing, f: thing}
    when: not lit(a); not lit(b); not lit(c); not lit(d); not lit(e); not lit(f)
    effects: lit(a)
"""


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (DIP + "effects: wett(part)", 6, 'no state or relation "wett". Did you mean "wet"?'),
        (DIP + 'phrases: ["dip {prat}"]', 6, 'no parameter. Did you mean "part"?'),
        (DIP + "preconditons: wet(part)", 6, 'Did you mean "preconditions"?'),
        (DIP + "preconditions: holding(prt)", 6, 'no parameter "prt". Did you mean "part"?'),
        (DIP + "preconditions: holding(part, part)", 6, '"holding" is said of one thing'),
        (DIP + "preconditions: holding(part", 6, "is not of the form"),
        (DIP + "preconditions: depth(part) > 3 kg", 6, '"depth" is in mm'),
        (DIP + "effects: dept(part) += 3", 6, 'Did you mean "depth"?'),
        (DIP + "cost: -1", 6, "at least 0"),
        (DIP + 'phrases: ["dip the lot"]', 6, "must have {part}"),
        (DIP + '\n  dunk: {parameters: {x: part}, phrases: ["dip {x}"]}', 7, 'fits "dip" and "dunk" equally'),
        ("measures:\n  depth: {unit: milimetre}", 2, 'Did you mean "millimetre"?'),
        ('tasks:\n  soak: {parameters: {x: part}, phrases: ["soak {x}"]}', 2, 'needs a value for "goal"'),
        ("acitons: {}", 1, 'Did you mean "actions"?'),
        (BLINKING, 3, "never settles"),
        (SIX_FREE, 3, "more than 30,000 combinations of things. Give its parameters narrower kinds"),
        (DIP + "effects: depth(part) = 1e999", 6, "too large"),
        (DIP + "gives: region", 6, '"gives" must be a unit'),
        (DIP + f'phrases: ["{"(" * 400} {{part}}"]', 6, "more than 20 deep"),
        (DIP + f'phrases: ["{"<a> " * 100}{{part}}"]\nwords: {{a: [{"dunk, " * 99}]}}', 6, "20,000 characters"),
        (DIP + "phrases: " + str(["(a|b|c|d|e|f|g|h)" * 4 + " {part}"] * 25), 4, "more than 100,000 wordings"),
    ],
    ids=lambda value: str(value)[-40:],
)
def test_a_mistake(tmp_path, text, line, cause):
    (path := tmp_path / "lab.yaml").write_text(text, encoding="utf-8")
    with pytest.raises(BadInput) as refusal:
        load_domain(path)
    assert f"lab.yaml, line {line}: " in str(refusal.value)
    assert cause in str(refusal.value)


@pytest.mark.parametrize(
    "text",
    [
        DIP + '\n  dunk: {parameters: {x: biscuit}, phrases: ["dip {x}"]}',
        BLINKING.replace("when: lit(x),", "when: lit(x), seconds: 1,"),
    ],
)
def test_what_only_looks_like_one(tmp_path, text):
    (path := tmp_path / "lab.yaml").write_text(text, encoding="utf-8")
    domain = load_domain(path)
    assert len(domain.actions) + len(domain.processes) == 2


@pytest.mark.parametrize("name", bundled_domains())
def test_a_bundled_domain_loads_by_its_name(name):
    domain = load_domain(name)
    assert domain.actions or domain.tasks


def test_a_type_may_be_in_capitals(tmp_path):
    text = 'actions: {mark: {parameters: {x: Thing, words: Text}, phrases: ["mark {x} as {words}"], gives: TEXT}}'
    (path := tmp_path / "lab.yaml").write_text(text, encoding="utf-8")
    (action,) = load_domain(path).actions
    assert (action.types, action.gives) == ({"x": "thing", "words": "text"}, "text")
