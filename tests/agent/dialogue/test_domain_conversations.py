"""A robot with a domain file takes orders in its words, plans with its actions, and is taught and helped with them."""

import re
from functools import cache

import pytest

from showtell import Session
from showtell.agent.cli.main import main
from showtell.agent.robots import household, standard
from showtell.task_memory.domain_files.reading import read_domain


@pytest.mark.parametrize(
    ("line", "did"),
    [
        ("tighten the bolt to 12 newton metres", ["pick(wrench)", "tighten(bolt, 12)"]),
        ("drill a quarter inch hole in the steel plate", ["drill(6.35, steel)"]),
        ("cut 2 cm off the bar", ["shorten(bar, 20)"]),
        ("tumble the bolt for two minutes", ["tumble(bolt, 120)"]),
        ("sand the steel plate for 90 seconds at 300 rpm", ["sand(steel, 1.5, 300)"]),
        ('label the bolt as "M8 x 20"', ["label(bolt, M8 x 20)"]),
        ("jog left by 3 cm", ["jog(left, 30)"]),
        ("tilt the bar left 15 degrees", ["tilt(bar, left, 15)"]),
        ("make sure the steel plate is glued", ["glue(steel)"]),
        ("bring the battery up to 25 percent", ["trickle(battery)"] * 2),
        ("recharge the battery", ["trickle(battery)"] * 8),
    ],
)
def test_an_order_reaches_the_robot_in_the_declared_units(chat, line, did):
    reply = chat("shop").say(line)
    assert (reply.did, reply.state) == (did, "idle")


def test_a_task_is_planned_through_a_process_with_a_can_that_has_enough(chat):
    reply = chat("shop").say("finish the steel plate")
    assert "spray(steel, full)" in reply.did
    assert reply.did[-2:] == ["close(oven)", "switch_on(oven)"]
    assert {"cured(steel)", "paint(full)=280"} <= set(reply.facts)


@pytest.mark.parametrize(
    ("lines", "obstacle"),
    [
        (["finish the brass plate"], "the brass plate is masked"),
        (["cut 2 metres off the bar"], "the length of the bar is not over 2000 millimetres"),
        (["never spray the steel plate", "finish the steel plate"], "never spray the steel plate"),
    ],
)
def test_with_no_plan_nothing_moves_and_the_obstacle_is_named(chat, lines, obstacle):
    reply = chat("shop").say(*lines)
    assert (reply.did, reply.asks) == ([], "help")
    assert obstacle in " ".join(reply.said)


@pytest.mark.parametrize("line", ["shorten the bar", "shorten the bar by 5 kg", "shorten the bar by 7"])
def test_an_amount_is_never_made_up(chat, line):
    talk = chat("shop")
    asked = talk.say(line)
    assert (asked.did, asked.asks) == ([], "what")
    assert talk.say("5 mm").did == ["shorten(bar, 5)"]


def test_what_is_sensed_is_sensed_once_and_then_known(chat):
    talk = chat("shop")
    first, again = (talk.say("how thick is the brass plate?") for _ in range(2))
    assert (first.did, again.did) == (["gauge(brass)"], [])
    assert "8 millimetres" in again.said[-1]
    assert talk.say("press the steel plate flat").did == ["xray(steel)", "gauge(steel)", "press(steel)"]


def test_an_amount_is_a_parameter_of_a_stored_skill(chat):
    talk = chat("shop")
    talk.say("to trim the bar by 5 mm, shorten the bar by 5 mm and then tumble it for 10 seconds")
    talk.restart()
    assert talk.say("trim the bar by 1 cm").did == ["shorten(bar, 10)", "tumble(bar, 10)"]


def test_a_declared_action_is_previewed_and_its_failure_talked_through(chat):
    talk = chat("shop")
    preview = talk.say("what would you do if I said tighten the bolt to 3 Nm?")
    assert not preview.did
    assert "pick up the torque wrench" in preview.said[0]
    assert talk.say("/fail glue 9", "apply glue to the steel plate and then jog up by 1 mm").asks == "help"
    assert talk.say("skip it").did == ["jog(up, 1)"]


CONVERSATIONS = {
    "blocks": [
        "put the red block on the green block", "put the green block in the box", "stack the blocks",
        "never pick up the blue block", "put the blue block in the box", "give up", "what did you do?",
        "to tidy a block, put it in the box", "tidy the red block", "where is the red block?", "open the gripper",
    ],
    "home": [
        "bring me the juice", "turn on the lamp and ring the bell", "make sure the fridge is closed",
        "go to the kitchen", "turn left", "never open the fridge", "put the juice in the fridge", "cancel",
        "what would you do if I said turn off the lamp?", "what can you do?",
    ],
}  # fmt: skip


@pytest.mark.parametrize("world", CONVERSATIONS)
def test_nothing_depends_on_the_names_of_the_built_in_actions(chat, world, tmp_path, monkeypatch):
    def conversation():
        talk = chat(world)
        return [talk.say(line) for line in CONVERSATIONS[world]]

    before = conversation()
    for module in (standard, household):
        sections = re.split(r"(?m)^(?=\w+:)", module.FILE.read_text(encoding="utf-8"))
        names = r"(?m)^(  (?=[a-z][\w ]*:( &\w+)?$)|    name: |    like: )"
        text = "".join(re.sub(names, r"\1zz_", each) if each.startswith("actions:") else each for each in sections)
        (renamed := tmp_path / module.FILE.name).write_text(text, encoding="utf-8")
        monkeypatch.setattr(module, "FILE", renamed)
    monkeypatch.setattr(standard, "DOMAIN", read_domain(standard.FILE))
    monkeypatch.setattr(household, "domain", cache(household.domain.__wrapped__))
    assert all(action.name.startswith("zz_") for action in (*standard.DOMAIN.actions, *household.domain().actions))
    after = conversation()
    assert sum(len(reply.did) for reply in before) > 5
    assert [(each.said, each.facts, [f"zz_{action}" for action in each.did]) for each in before] == [
        (each.said, each.facts, each.did) for each in after
    ]


def test_a_conversation_in_a_domain_is_saved_and_replayed(chat, tmp_path, capsys):
    talk = chat("shop")
    talk.session = Session(talk.agent, str(talk.world))
    talk.say("cut 2 cm off the bar", "recharge the battery", f"/save {tmp_path / 'shop.talk'}")
    assert main(["replay", str(tmp_path / "shop.talk")]) == 0
    assert "2 lines, as saved" in capsys.readouterr().out
