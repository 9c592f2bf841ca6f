"""Conversations about things that are heavier or wider than usual."""

import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from showtell.task_memory.skills import Skill

CANNERY = """
things:
  bench: {kind: bench, fixed: true, position: [0.5, 0, -0.02], extent: [0.9, 1.4, 0.04]}
  tub: {kind: tub, fixed: true, container: true, on: bench, position: [0.4, 0.5, 0.05]}
  basket: {kind: basket, fixed: true, container: true, on: bench, position: [0.4, -0.5, 0.05]}
  drawer: {kind: drawer, fixed: true, container: true, open: false, on: bench, position: [0.8, -0.5, 0.05]}
  tray: {kind: tray, fixed: true, on: bench, position: [0.8, 0.5, 0.01]}
  bell: {kind: bell, fixed: true, on: bench, position: [0.8, 0, 0.05]}
  tin: {kind: tin, weight: 0.4, on: bench, position: [0.4, 0, 0.03], extent: [0.05, 0.05, 0.06]}
"""
SPOKEN = ("to pack a tin, put it in the tub",)
SHOWN = ("let me show you how to pack the tin", "/move tin in tub", "done")


def pack(robot, weight=0.4, width=0.05, command="pack the tin"):
    size = f"[{width}, {width}, 0.06]"
    return robot.say("/move tin to 0.4 0 0.03", f"/set tin weight {weight}", f"/set tin extent {size}", command)


def ends_in(reply):
    assert reply.asks is None, reply.said
    return next(fact for fact in reply.facts if fact.startswith(("in(tin", "on(tin"))).split(", ")[1][:-1]


@pytest.fixture
def taught(chat):
    def teach(*lesson):
        robot = chat(CANNERY)
        robot.say(*lesson)
        assert pack(robot).asks is None
        return robot

    return teach


@pytest.fixture(params=[SPOKEN, SHOWN], ids=["spoken", "shown"])
def robot(taught, request):
    return taught(*request.param)


@pytest.mark.parametrize(
    ("weight", "width", "said"),
    [
        (1.2, 0.05, "The tin is heavier than usual: 1.2 kilos, not 0.4."),
        (0.05, 0.05, "The tin is lighter than usual: 0.05 kilos, not 0.4."),
        (0.4, 0.07, "The tin is wider than usual: 7 centimetres, not 5."),
        (1, 0.03, "narrower than usual: 3 centimetres, not 5. It is heavier than usual: 1 kilo, not 0.4."),
    ],
)
def test_it_stops_and_says_what_it_felt(robot, weight, width, said):
    robot.restart()
    reply = pack(robot, weight, width)
    assert (reply.asks, reply.state, reply.did) == ("help", "paused", ["pick(tin)"])
    assert said in " ".join(reply.said)


def test_small_differences_and_a_new_layout_raise_no_alarm(robot):
    robot.say("/move tub to 0.2 -0.2 0.075")
    assert ends_in(pack(robot, 0.46, 0.053)) == "tub"


def test_another_kind_of_thing_gets_a_baseline_of_its_own(robot):
    assert robot.say("/add brick {kind: brick, weight: 2, on: bench}", "pack the brick").asks is None
    assert robot.say("/move brick on bench", "/set brick weight 0.4", "pack the brick").asks == "help"


def test_a_big_tin_beside_a_plain_one_is_expected_to_differ(robot):
    assert robot.say("/add big {kind: tin, size: big, weight: 2, on: bench}", "pack the big tin").asks is None


@pytest.mark.parametrize(
    "answer",
    [
        "put it in the basket",
        "put the tin in the basket instead",
        "no, in the basket",
        "the basket",
        "use the basket",
        "heavy ones go in the basket",
        "put tins like this in the basket",
        "from now on put these in the basket",
        "if it's that heavy, put it in the basket",
        "when it is heavier than usual, put it in the basket",
        "if it weighs more than 1 kilo, put it in the basket",
        "this one belongs in the basket",
    ],
)
def test_an_instruction_becomes_a_branch(robot, answer):
    pack(robot, 1.2)
    assert robot.say(answer).did == ["put(tin, basket)"]
    robot.restart()
    assert [ends_in(pack(robot, weight)) for weight in (1.3, 0.4)] == ["basket", "tub"]


@pytest.mark.parametrize("moves", [(), ("/move tin to 0.4 0 0.03",)])
def test_a_demonstration_becomes_a_branch_and_is_not_done_over(robot, moves):
    pack(robot, width=0.07)
    assert robot.say("let me show you").asks == "show"
    reply = robot.say(*moves, "/move tin in basket", "done")
    assert (reply.did, reply.state) == ([], "idle")
    assert pack(robot, width=0.07).did == ["pick(tin)", "put(tin, basket)"]
    assert ends_in(pack(robot)) == "tub"


def test_three_ways_by_weight_and_a_reading_between_them_asks(robot):
    pack(robot, 1.2)
    robot.say("put it in the basket")
    pack(robot, 3)
    robot.say("put it on the tray")
    assert [ends_in(pack(robot, weight)) for weight in (3.2, 0.4, 1.1)] == ["tray", "tub", "basket"]
    assert pack(robot, 0.7).asks == "help"


def test_a_branch_has_its_own_baseline_for_the_other_feature(robot):
    pack(robot, 1.2, 0.07)
    robot.say("put it in the basket")
    assert ends_in(pack(robot, 1.2, 0.07)) == "basket"
    assert "lighter" in " ".join(pack(robot, 0.4, 0.07).said)
    robot.say("put it on the tray")
    cases = ((0.4, 0.07), (1.2, 0.07), (0.4, 0.05))
    assert [ends_in(pack(robot, *case)) for case in cases] == ["tray", "basket", "tub"]


@pytest.mark.parametrize(
    "answer",
    [
        "that's fine, carry on",
        "carry on",
        "it's just heavy, keep going",
        "that weight is okay",
        "put it in the tub anyway",
    ],
)
def test_carrying_on_makes_the_reading_usual_until_that_is_undone(robot, answer):
    pack(robot, 1.2)
    assert ends_in(robot.say(answer)) == "tub"
    assert [ends_in(pack(robot, weight)) for weight in (1.2, 0.8, 0.4)] == ["tub"] * 3
    assert len(robot.agent.internals.skills[0].body.steps) == 1
    robot.restart()
    robot.say("undo that", "yes")
    assert pack(robot, 1.2).asks == "help"


def test_showing_the_usual_way_is_a_refinement(robot):
    body = robot.agent.internals.skills[0].body
    pack(robot, 1.2)
    assert robot.say("watch me", "/move tin in tub", "done").state == "idle"
    assert ends_in(pack(robot, 1.2)) == "tub"
    assert robot.agent.internals.skills[0].body == body


def test_with_the_weight_ignored_the_size_still_counts(robot):
    pack(robot, 1.2)
    assert ends_in(robot.say("I don't care how heavy it is")) == "tub"
    assert ends_in(pack(robot, 5)) == "tub"
    assert "wider" in " ".join(pack(robot, 5, 0.07).said)


def test_ignoring_a_feature_later_takes_out_its_branch(robot):
    pack(robot, width=0.07)
    robot.say("put it in the basket", "when you pack a tin, the size doesn't matter")
    assert [ends_in(pack(robot, width=width)) for width in (0.07, 0.02)] == ["tub", "tub"]


@pytest.mark.parametrize(
    "answer",
    [
        ("put it in the basket",),
        ("put it in the basket and ring the bell",),
        ("watch me", "/move tin in basket", "done"),
    ],
)
def test_branches_rejoin(taught, answer):
    robot = taught("to pack a tin, put it in the tub and then ring the bell")
    pack(robot, 1.2)
    assert robot.say(*answer).did.count("press(bell)") == 1
    robot.say("when you pack a tin, open the drawer at the end")
    assert pack(robot, 1.2).did == ["pick(tin)", "put(tin, basket)", "press(bell)", "open(drawer)"]


@pytest.mark.parametrize("answer", ["ring the bell first", "ring the bell"])
def test_a_step_that_keeps_hold_of_it_goes_before_the_usual_ones(robot, answer):
    pack(robot, 1.2)
    assert robot.say(answer).did == ["press(bell)", "put(tin, tub)"]
    assert pack(robot, 1.2).did == ["pick(tin)", "press(bell)", "put(tin, tub)"]
    assert pack(robot).did == ["pick(tin)", "put(tin, tub)"]


def test_a_branch_is_read_back_and_edited_like_any_step(robot):
    pack(robot, 1.2)
    robot.say("put it in the basket")
    assert "weighs between 0.9 and 1.5 kilograms" in robot.say("how do you pack a tin?").said[0]
    robot.say("when you pack a tin, use the tray instead of the basket")
    assert ends_in(pack(robot, 1.2)) == "tray"


def test_a_baseline_is_no_version_and_does_not_get_in_the_way_of_undo(robot):
    assert len(robot.agent.internals.memory.history()) == 1
    robot.restart()
    robot.say("undo that", "yes")
    assert robot.agent.internals.memory.all(Skill) == []


@pytest.mark.parametrize("answer", ["give up", "never mind", "skip it", "try again"])
def test_other_answers_teach_nothing(robot, answer):
    pack(robot, 1.2)
    assert robot.say(answer).did == []
    robot.restart()
    assert pack(robot, 1.2).asks == "help"


def test_the_person_can_do_it_themselves(taught):
    robot = taught("to pack a tin, put it in the tub and then ring the bell")
    pack(robot, 1.2)
    assert robot.say("I'll do it myself", "/move tin in basket").did == []
    assert robot.say("done").did == ["press(bell)"]


def test_it_goes_on_by_itself_if_the_weight_is_put_right(robot):
    pack(robot, 1.2)
    assert ends_in(robot.say("/set tin weight 0.4")) == "tub"


def test_an_instruction_that_cannot_be_done_is_not_kept(robot):
    pack(robot, 1.2)
    reply = robot.say("put it in the oven")
    assert (reply.asks, reply.did, len(robot.agent.internals.memory.history())) == ("help", [], 1)


def test_the_persons_own_rule_about_weight_settles_every_reading(taught):
    robot = taught("to pack a tin, if it weighs more than 1 kilo put it in the basket, otherwise put it in the tub")
    assert [ends_in(pack(robot, weight)) for weight in (0.05, 0.9, 6)] == ["tub", "tub", "basket"]


def test_the_branch_goes_into_the_inner_skill(taught):
    robot = taught("to stow a tin, put it in the tub", "to pack a tin, stow it and ring the bell")
    pack(robot, 1.2)
    assert robot.say("put it in the basket").did == ["put(tin, basket)", "press(bell)"]
    assert ends_in(pack(robot, 1.2, command="stow the tin")) == "basket"


def test_a_branch_may_call_a_skill_that_is_used_to_lighter_things(taught):
    robot = taught("to reject a tin, put it in the basket", *SPOKEN)
    pack(robot, command="reject the tin")
    pack(robot, 1.2)
    assert ends_in(robot.say("reject it")) == "basket"
    assert ends_in(pack(robot, 1.2)) == "basket"


def test_a_thing_that_is_no_parameter_is_felt_too(chat):
    robot = chat(CANNERY)
    robot.say("to clear up, pick up the tin, put it in the drawer and close the drawer")
    pack(robot, command="clear up")
    assert pack(robot, 1.2, command="clear up").asks == "help"
    robot.say("put it in the basket")
    assert [ends_in(pack(robot, weight, command="clear up")) for weight in (1.2, 0.4)] == ["basket", "drawer"]


def test_a_standing_order_learns_as_it_goes(robot):
    robot.say("/remove tin", "whenever there is a tin on the bench, pack it")
    assert robot.say("/add a {kind: tin, weight: 1.2, extent: [0.05, 0.05, 0.06], on: bench}").asks == "help"
    robot.say("put it in the basket")
    reply = robot.say("/add b {kind: tin, weight: 1.2, extent: [0.05, 0.05, 0.06], on: bench}")
    assert reply.did == ["pick(b)", "put(b, basket)"]


def test_in_a_step_about_several_things_an_instruction_is_for_that_one(chat):
    robot = chat(CANNERY)
    robot.say("/add other {kind: tin, weight: 0.4, on: bench}", "to clear up, put all the tins in the tub", "clear up")
    robot.say("/move other on bench")
    assert pack(robot, 1.2, command="clear up").asks == "help"
    assert {"in(tin, basket)", "in(other, tub)"} <= set(robot.say("put it in the basket").facts)


@pytest.mark.parametrize("partial", [False, True])
def test_a_mobile_robot_notices_before_it_drives_off(chat, partial):
    robot = chat(
        """
robot: {at: hall}
things:
  hall: {kind: hall, place: true}
  store: {kind: store, place: true}
  me: {kind: person, fixed: true, at: hall}
  shelf: {kind: shelf, fixed: true, at: store}
  skip: {kind: bucket, fixed: true, container: true, at: store}
  carton: {kind: carton, weight: 1, on: shelf}
""",
        partial=partial,
    )
    robot.say("to serve a carton, bring it to me", "serve the carton")
    again = ("/move carton on shelf", "/set carton weight 0.05", "serve the carton")
    assert robot.say(*again).did[-1] == "pick(carton)"
    assert robot.say("put it in the bucket").did == ["put(carton, skip)"]
    assert robot.say(*again).did == ["pick(carton)", "put(carton, skip)"]


def test_feeling_a_skill_does_not_load_numpy():
    program = """
import sys
from showtell import Agent, Session, SimulatedClock, Simulator, load_world
session = Session(Agent(Simulator(load_world("sorting"), SimulatedClock())))
lines = ("to sort a block, put it in the bin", "sort the block", "/move red_block on table", "/set red_block weight 2")
print([session.line(line) for line in (*lines, "sort the block")][-1].asks, "numpy" in sys.modules)
"""
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, text=True).stdout == "help False\n"


def test_giving_the_command_again_is_no_branch(robot):
    pack(robot, 1.2)
    reply = robot.say("pack the tin")
    assert (reply.asks, len(robot.agent.internals.memory.history())) == ("help", 1)
    assert "heavier" in " ".join(reply.said)


def test_the_same_task_for_another_thing_is_a_new_command(robot):
    pack(robot, 1.2)
    reply = robot.say("/add brick {kind: brick, on: bench}", "pack the brick")
    assert "in(brick, tub)" in reply.facts and len(robot.agent.internals.memory.history()) == 1


@pytest.mark.parametrize(
    ("answer", "target"),
    [
        ("if it weighs more than 2 kilos, put it in the basket", "tub"),
        ("if the drawer is closed, put it in the basket", "basket"),
        ("if it is heavy put it in the basket, otherwise put it in the tub", "basket"),
        ("it's too heavy for the tub, put it in the basket", "basket"),
    ],
)
def test_an_instruction_with_a_condition_or_a_reason(robot, answer, target):
    pack(robot, 1.2)
    assert "1.2" in robot.say("how much does it weigh?").said[0]
    assert ends_in(robot.say(answer)) == target
    assert [ends_in(pack(robot, weight)) for weight in (1.2, 0.4)] == [target, "tub"]


def test_the_box_sorting_example_sorts_by_size_alone(capsys):
    runpy.run_path(str(Path(__file__).parents[3] / "examples" / "feeling" / "box_sorting.py"), run_name="__main__")
    printed = capsys.readouterr().out
    puts = [line.strip() for line in printed.splitlines() if "[put(" in line]
    assert (printed.count("What should I do?"), puts[-2:]) == (2, ["[put(box, crate)]", "[put(box, tray)]"])


@pytest.mark.parametrize(("lesson", "asks"), [(SPOKEN, None), (SHOWN, "help")])
def test_among_several_tins_only_a_shown_skill_minds_the_width(taught, lesson, asks):
    robot = taught(*lesson)
    robot.say("/add pink {kind: tin, color: pink, weight: 0.4, extent: [0.07, 0.07, 0.06], on: bench}")
    assert robot.say("pack the pink tin").asks == asks
