"""A process with many parameters is followed quickly, or refused with the cause."""

import pytest

from showtell import BadInput

SIX = "{a: thing, b: thing, c: thing, d: thing, e: thing, f: thing}"


def world(tmp_path, when, parameters=SIX):
    (domain := tmp_path / "shop.yaml").write_text(
        f"""states: {{wet: {{}}, rusty: {{}}}}
relations: [linked]
actions:
  soak: {{parameters: {{x: thing}}, effects: wet(x)}}
  link: {{parameters: {{x: thing, y: thing}}, phrases: ["link {{x}} to {{y}}"], effects: "linked(x, y)"}}
processes:
  rusting: {{parameters: {parameters}, when: "{when}", seconds: 5, effects: rusty(a)}}
""",
        encoding="utf-8",
    )
    rows = (f"  r{n}: {{kind: ring, name: ring {n}, on: table}}\n" for n in range(1, 41))
    return f"domain: {domain.name}\nthings:\n  table: {{kind: table, fixed: true}}\n{''.join(rows)}"


def test_six_parameters_that_are_tied_together_are_followed(chat, tmp_path):
    talk = chat(world(tmp_path, "linked(a, f); linked(f, b); linked(b, e); linked(e, c); linked(c, d)"))
    talk.say(*(f"link ring {n} to ring {n + 1}" for n in range(1, 6)), "/wait 10")
    assert {fact for fact in talk.simulator.truth().facts if fact[0] == "rusty"} == {("rusty", "r1")}


def test_a_world_with_too_many_combinations_is_refused(chat, tmp_path):
    with pytest.raises(BadInput, match='"rusting" would have to be tried on more than 30,000 combinations'):
        chat(world(tmp_path, "not wet(a)"))


def test_an_action_that_would_lead_to_too_many_is_not_begun(chat, tmp_path):
    reply = chat(world(tmp_path, "wet(a)")).say("soak ring 1")
    assert not reply.did
    assert "more combinations of things than I can follow" in " ".join(reply.said)
