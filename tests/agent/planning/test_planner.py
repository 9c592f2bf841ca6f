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
