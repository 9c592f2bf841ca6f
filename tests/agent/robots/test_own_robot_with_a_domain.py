"""A user's own robot, with a domain file over it, through the Python API and the commands."""

import sys
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import pytest

from showtell import Agent, Outcome, Scene, Session, SimulatedClock, Thing, standard
from showtell.agent.cli.main import main

DOMAIN = """
states: {primed: {}, set: {}}
actions:
  prime: {parameters: {mould: mould}, effects: primed(mould)}
  cast:
    parameters: {amount: ml, mould: mould}
    phrases: ["cast {amount} in {mould}"]
    preconditions: primed(mould)
  weigh: {parameters: {mould: mould}, gives: g}
processes:
  setting: {parameters: {mould: mould}, when: primed(mould), seconds: 30, effects: set(mould)}
tasks:
  harden: {parameters: {mould: mould}, goal: set(mould)}
"""
WORLDS = Path(__file__).parents[2] / "worlds"


class Caster:
    primitives = (standard.PRESS,)

    def __init__(self, facts=()):
        self.actions = []
        moulds = Scene.of(Thing("m1", "mould", attributes=("red",)), Thing("m2", "mould", attributes=("blue",)))
        self._scene = replace(moulds, facts=frozenset(facts))

    def scene(self):
        return self._scene

    def start(self, action):
        self.actions.append((action.name, *action.arguments))

    def poll(self):
        return Outcome("done", value=412.5 if self.actions and self.actions[-1][0] == "weigh" else None)

    def halt(self):
        pass


@pytest.fixture
def domain(tmp_path):
    (path := tmp_path / "foundry.yaml").write_text(DOMAIN, encoding="utf-8")
    return path


def told(robot, domain, *lines):
    with Agent(robot, clock=SimulatedClock(), domain=domain) as agent:
        session = Session(agent)
        return [session.line(line) for line in lines][-1]


def test_a_state_that_the_robot_never_reports_follows_the_effects(domain):
    robot = Caster()
    reply = told(robot, domain, "cast half a litre in the red mould", "cast 20 ml in it")
    assert robot.actions == [("prime", "m1"), ("cast", 500, "m1"), ("cast", 20, "m1")]
    assert reply.state == "idle"


def test_a_state_that_the_robot_does_report_is_believed(domain):
    robot = Caster({("primed", "m2")})
    reply = told(robot, domain, "cast 20 ml in the red mould")
    assert {action[0] for action in robot.actions} == {"prime"}
    assert reply.asks == "help"


def test_a_value_that_is_given_back_is_said(domain):
    assert "412.5 grams" in " ".join(told(Caster(), domain, "weigh the blue mould").said)


def test_a_process_is_waited_for(domain):
    assert told(Caster(), domain, "harden the red mould", "/wait 60", "is the red mould set?").said[0].startswith("Yes")


def test_a_process_that_is_overdue_is_no_success(domain):
    assert told(Caster({("set", "m2")}), domain, "harden the red mould", "/wait 120").asks == "help"


def test_an_export_has_a_declared_action_with_its_preconditions(domain, tmp_path, monkeypatch):
    memory, exported = tmp_path / "foundry.db", tmp_path / "fill.xml"
    with Agent(Caster(), memory, clock=SimulatedClock(), domain=domain) as agent:
        Session(agent).line("to top off a mould, cast 30 ml in it")
    monkeypatch.setitem(sys.modules, "caster", sys.modules[__name__])
    options = ["--memory", str(memory), "--robot", "caster:Caster", "--domain", str(domain)]
    assert main(["skills", "export", "--format", "btcpp", "-o", str(exported), *options]) == 0
    written = ElementTree.tostring(ElementTree.parse(exported).getroot(), encoding="unicode").lower()
    assert "primed" in written
    assert 'amount="30"' in written
