"""The planner's plans are legal and cheapest."""

import importlib.util
import sys
from pathlib import Path

import pytest

TOWER = """
things:
  table: {kind: table, fixed: true}
  red:   {kind: block, color: red, on: table}
  green: {kind: block, color: green, on: table}
  blue:  {kind: block, color: blue, on: table}
"""
FURNITURE = """
things:
  table: {kind: table, fixed: true}
  bin:   {kind: bin, fixed: true, container: true}
"""
ROOMS = """
robot: {at: hall}
things:
  hall:   {kind: hall, place: true}
  cellar: {kind: cellar, place: true}
  fan:    {kind: fan, fixed: true, powered: false, at: cellar}
  lamp:   {kind: lamp, fixed: true, powered: false, at: hall}
  pump:   {kind: pump, fixed: true, powered: false, at: cellar}
"""


@pytest.fixture(scope="module")
def referee():
    spec = importlib.util.spec_from_file_location("planning", Path(__file__).parents[3] / "benchmarks" / "planning.py")
    module = sys.modules.setdefault(spec.name, importlib.util.module_from_spec(spec))
    spec.loader.exec_module(module)
    return module


def test_a_tower_is_built_from_its_foot(chat):
    reply = chat(TOWER).say("make sure the red block is on the green block and the green block is on the blue block")
    assert reply.did == ["pick(green)", "put(green, blue)", "pick(red)", "put(red, green)"]


def test_three_switches_take_one_drive(chat):
    reply = chat(ROOMS).say("make sure the fan is on and the lamp is on and the pump is on")
    assert reply.did[:2] == ["switch_on(lamp)", "go(cellar)"]
    assert sorted(reply.did[2:]) == ["switch_on(fan)", "switch_on(pump)"]


@pytest.mark.parametrize("seed", range(22, 32))
def test_a_random_plan_is_legal_and_costs_what_an_exhaustive_search_finds(referee, seed):
    state, goals = referee.problem(seed)
    plan = referee.planned(state, goals)
    assert referee.is_legal(plan, state, goals)
    assert plan.cost == referee.least_cost(state, goals)


def tower(height):
    rows = (f"  b{n}: {{kind: block, on: b{n - 1}}}\n" for n in range(1, height))
    return f"{FURNITURE}  b0: {{kind: block, color: red, on: table}}\n{''.join(rows)}"


def test_a_tall_tower_is_cleared_with_no_move_to_spare(chat):
    reply = chat(tower(30)).say("put the red block in the bin")
    assert reply.did[::2] == [f"pick(b{n})" for n in reversed(range(30))]
    assert reply.did[-1] == "put(b0, bin)"


def test_all_of_a_tower_is_put_away_from_its_top(chat):
    reply = chat(tower(5)).say("put all the blocks in the bin")
    assert reply.did[1::2] == [f"put(b{n}, bin)" for n in reversed(range(5))]


def test_a_bowl_is_emptied_before_a_tall_stack_is_built_on_it(chat):
    kinds = ("plum", "pear", "book", "pen", "key", "cube", "brush", "comb", "coin", "fork", "peg", "card")
    rows = (f"  {kind}: {{kind: {kind}, {'on: table' if n < 10 else 'in: bowl'}}}\n" for n, kind in enumerate(kinds))
    world = f"{FURNITURE}  bowl: {{kind: bowl, container: true, on: table}}\n{''.join(rows)}"
    reply = chat(world).say("stack everything on the bowl")
    assert reply.said[-1] == "Done."
    assert len(reply.did) < 3 * len(kinds)


def test_goals_that_cannot_hold_together_are_given_up_before_anything_moves(chat):
    rows = (f"  t{n}: {{kind: block, on: table}}\n" for n in range(12))
    world = f"{FURNITURE}  coaster: {{kind: coaster, on: table, extent: [0.06, 0.06, 0.01]}}\n{''.join(rows)}"
    reply = chat(world).say("make sure all the blocks are on the coaster")
    assert (reply.did, reply.state) == ([], "paused")


@pytest.mark.parametrize(("kind", "first"), [("block", "pick(foot)"), ("plate", "go(cellar)")])
def test_only_a_like_thing_is_taken_along_to_be_stacked_on(chat, kind, first):
    things = f"""
  bench: {{kind: bench, fixed: true, at: hall}}
  shelf: {{kind: shelf, fixed: true, at: cellar}}
  foot:  {{kind: {kind}, color: red, on: bench}}
  top:   {{kind: block, color: blue, on: shelf}}
"""
    reply = chat(ROOMS + things).say(f"make sure the blue block is on the red {kind}")
    assert (reply.did[0], reply.did[-1]) == (first, "put(top, foot)")


def test_a_thing_that_nothing_is_to_have_is_put_down_again(chat):
    world = f"{FURNITURE}  shelf: {{kind: shelf, fixed: true}}\n  pen: {{kind: pen, on: table}}\n"
    assert chat(world).say("make sure no table has a pen on it").did == ["pick(pen)", "put(pen, shelf)"]
