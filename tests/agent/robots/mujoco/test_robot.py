"""The arm under physics does what it is told, and claims only what the physics bears out."""

import math

import pytest

from showtell import ShowtellError
from showtell.agent.robots.simulator.directions import direct
from showtell.robots import Pose, Sample, open_mujoco
from showtell.task_memory.primitives import Action
from showtell.testing import RobotContract

RED = "red: {kind: block, color: red, on: table, position: [0.45, 0.2, 0.02]}\n"
BLUE = "blue: {kind: block, color: blue, on: table, position: [0.45, -0.2, 0.02], extent: [0.04, 0.04, 0.04]}\n"
TRAY = "tray: {kind: tray, fixed: true, on: table, position: [0.45, -0.35, 0.01]}\n"


def wait(robot, seconds):
    robot.clock.advance_to(robot.clock.now() + seconds)
    return robot.poll()


def said(reply):
    return " ".join(reply.said)


class TestContract(RobotContract):
    @pytest.fixture
    def robot(self):
        return open_mujoco("blocks")

    def action(self, robot):
        return Action("pick", ("red_block",))

    def wait(self, robot, seconds):
        robot.clock.advance_to(robot.clock.now() + seconds)

    def sabotage(self, robot):
        direct(robot, "/set red_block weight 9")
        return lambda: direct(robot, "/set red_block weight 0.1")

    def disturb(self, robot):
        direct(robot, "/move red_block in bin")


def test_it_stacks_three_blocks_and_takes_them_down_into_a_box(arm):
    session = arm()
    reply = session.line("put the blue block on the green block and then put the red block on the blue block")
    assert {"on(blue_block, green_block)", "on(red_block, blue_block)"} <= set(reply.facts)
    assert math.dist(reply.positions["red_block"], (0.56, 0, 0.1)) < 0.003
    reply = session.line("put all the blocks in the box")
    assert {f"in({colour}_block, box)" for colour in ("red", "green", "blue")} <= set(reply.facts), reply.said
    assert reply.said[-1] == "Done."


def test_the_scene_is_the_same_object_while_nothing_changes(arm):
    robot = arm().simulator
    before = robot.scene()
    robot.start(Action("pick", ("red_block",)))
    assert wait(robot, 1).status == "running"
    assert robot.scene() is before
    assert wait(robot, 20).status == "done"
    holding = robot.scene()
    wait(robot, 3600)
    assert robot.scene() is holding
    assert holding.things["blue_block"] == before.things["blue_block"]


@pytest.mark.parametrize("weight", [0.02, 0.8, 2.5])
def test_it_feels_the_weight_and_the_width_of_what_it_lifts(arm, weight):
    robot = arm(f"can: {{kind: can, weight: {weight}, on: table, extent: [0.055, 0.055, 0.08]}}").simulator
    assert robot.scene().things["can"].weight is None
    robot.start(Action("pick", ("can",)))
    assert wait(robot, 20).status == "done"
    samples, scene = robot.measurements(), robot.scene()
    assert scene.things["can"].weight == pytest.approx(weight, abs=0.005)
    assert scene.gripper.opening == pytest.approx(0.055, abs=0.002)
    assert list(dict.fromkeys(sample.phase for sample in samples)) == ["reach", "grasp", "carry"]
    assert samples[-1].wrench[2] == pytest.approx(-9.81 * weight, abs=1.5)


def test_what_is_too_heavy_is_left_where_it_is(arm):
    reply = arm("ingot: {kind: ingot, weight: 8, on: table}").line("pick up the ingot")
    assert (reply.asks, reply.did, reply.facts) == ("help", [], ["on(ingot, table)"])
    assert "too heavy" in said(reply)


def test_a_halt_brings_it_to_a_stand_within_a_tenth_of_a_second_and_it_keeps_hold(arm):
    session = arm(RED + TRAY)
    session.line("pick up the block")
    robot, trace = session.simulator, []
    robot.start(Action("put", ("red", "tray"), "on"))
    wait(robot, 0.9)
    robot._physics.watchers.append(lambda now: trace.append((now.time, robot._physics.hand().position)))
    wait(robot, 0.04)
    (_, earlier), (halted, there) = trace
    assert math.dist(earlier, there) / 0.02 > 0.4
    robot.halt()
    assert wait(robot, 1).status == "failed"
    later = [position for time, position in trace if time >= halted + 0.1 - 1e-6]
    assert max(math.dist(later[0], position) for position in later) < 0.001
    assert robot.scene().gripper.holding == "red"


def test_it_goes_over_what_stands_in_its_way_even_if_that_has_just_come(arm):
    session = arm(RED + TRAY)
    session.line("pick up the block")
    session.line("put it on the tray", lasting=0.3)
    reply = session.line("/add vase {kind: vase, on: table, position: [0.45, -0.08, 0.12], extent: [0.03, 0.03, 0.24]}")
    assert reply.did == ["put(red, tray)"]
    assert reply.positions["vase"] == (0.45, -0.08, 0.12)


def test_it_grasps_across_the_sides_that_are_free_and_names_what_hems_a_thing_in(arm):
    session = arm(RED + "wall: {kind: wall, fixed: true, position: [0.45, 0.265, 0.05], extent: [0.3, 0.02, 0.1]}")
    assert session.line("pick up the block").did == ["pick(red)"]
    session.line("/set wall extent [0.3, 0.02, 0.3]")
    session.line("/move red to 0.45 0.23 0.02")
    reply = session.line("pick up the block")
    assert reply.did == []
    assert "my hand would hit the wall" in said(reply)


def test_what_is_out_of_reach_is_refused_and_what_has_no_position_is_within_it(arm):
    session = arm(
        "".join(f"b{n}: {{kind: block, on: table}}\n" for n in range(6))
        + "chest: {kind: chest, container: true, fixed: true, on: table}"
    )
    assert len(session.line("put all the blocks in the chest").did) == 12
    session.line("/add nut {kind: nut, on: table, position: [0.9, 0.5, 0.02]}")
    assert "my arm cannot get there" in said(session.line("pick up the nut"))


def test_a_tower_that_its_last_block_brings_down_is_not_called_done(arm):
    plank = "plank: {kind: plank, weight: 0.05, on: blue, position: [0.45, -0.195, 0.05], extent: [0.05, 0.2, 0.02]}\n"
    end = "cap: {kind: cap, weight: 0.005, on: plank, position: [0.45, -0.145, 0.07], extent: [0.04, 0.04, 0.02]}"
    session = arm(RED.replace("on: ", "weight: 0.5, on: ", 1) + BLUE + plank + end)
    assert "on(plank, blue)" in session.reply().facts
    reply = session.line("put the red block on the cap")
    assert (reply.asks, "put(red, cap)" in reply.did, "Done." in reply.said) == ("help", False, False)


def test_a_fall_elsewhere_is_talked_about_though_the_action_itself_worked(arm):
    session = arm(RED + BLUE + "cork: {kind: cork, on: blue, position: [0.45, -0.217, 0.06]}")
    session.line("pick up the red block", lasting=0.5)
    reply = session.line("/set blue extent [0.04, 0.024, 0.04]")
    assert (reply.asks, "holding(red)" in reply.facts) == ("help", True), reply
    assert "the cork fell off the blue block" in said(reply)
    assert session.line("carry on").state == "idle"


def test_what_a_person_sets_down_obeys_the_physics(arm):
    session = arm(RED + BLUE)
    assert "on(red, blue)" in session.line("/move red to 0.45 -0.21 0.06").facts
    assert "on(red, table)" in session.line("/move red to 0.45 -0.23 0.06").facts
    assert "on(pea, blue)" in session.line("/add pea {kind: pea, position: [0.45, -0.2, 0.02]}").facts
    assert "on(pea, table)" in session.line("/remove blue").facts
    session.line("pick up the pea")
    assert session.line("/move pea on red").facts == ["on(red, table)", "on(pea, red)"]


def test_a_thing_that_is_moved_while_the_arm_reaches_is_picked_where_it_now_is(arm):
    session = arm(RED)
    session.line("pick up the block", lasting=0.8)
    reply = session.line("/move red to 0.55 -0.1 0.02")
    assert reply.did == ["pick(red)"]
    assert reply.positions["red"][:2] == pytest.approx((0.55, -0.1), abs=0.003)


def test_a_thing_that_vanishes_from_the_hand_ends_the_motion(arm):
    session = arm(RED + TRAY)
    session.line("pick up the block")
    robot = session.simulator
    robot.follow([Sample(n / 50, Pose((0.45, 0.2 - n / 500, 0.2))) for n in range(100)])
    wait(robot, 1)
    direct(robot, "/remove red")
    assert wait(robot, 20).reason == "I can no longer see it"
    assert robot.scene().gripper.holding is None


def test_it_lifts_a_thin_thing_and_one_that_touches_its_neighbour(arm):
    coin = "coin: {kind: coin, weight: 0.01, on: table, position: [0.6, 0, 0.003], extent: [0.03, 0.03, 0.006]}\n"
    session = arm(RED + BLUE.replace("-0.2", "0.24") + TRAY + coin)
    assert session.line("put the coin on the tray").did == ["pick(coin)", "put(coin, tray)"]
    assert session.line("pick up the red block").did == ["pick(red)"]


def test_it_sets_nothing_down_with_a_hair_to_spare(arm):
    robot = arm(RED + BLUE).simulator
    robot.start(Action("pick", ("red",)))
    wait(robot, 20)
    robot.start(Action("put", ("red", "table"), "on", (0.492, -0.2, 0.02)))
    assert robot.poll().reason == "it would hit the blue block"


def test_a_container_is_carried_with_its_contents(arm):
    session = arm(RED + TRAY + "cup: {kind: cup, container: true, on: table, extent: [0.07, 0.07, 0.06]}")
    reply = session.line("put the block in the cup and then put the cup on the tray")
    assert {"in(red, cup)", "on(cup, tray)"} <= set(reply.facts), reply.said


@pytest.mark.parametrize(("words", "heading"), [("30 degrees clockwise", -30), ("170 degrees anticlockwise", 170)])
@pytest.mark.parametrize("first", ["/wait 0", "pick up the block"])
def test_it_rotates_a_thing_in_its_spot_or_in_the_hand(arm, first, words, heading):
    session = arm(RED)
    before = session.line(first)
    reply = session.line(f"rotate the block {words}")
    assert reply.headings["red"] == pytest.approx(heading, abs=1), reply.said
    assert reply.facts == before.facts
    assert math.dist(reply.positions["red"], before.positions["red"]) < 0.003


def test_it_nudges_a_thing_by_a_distance(arm):
    reply = arm(RED).line("move the block 3 cm to the left")
    assert reply.positions["red"] == pytest.approx((0.45, 0.23, 0.02), abs=0.002)


def test_it_follows_a_path_and_pushes_what_lies_on_it(arm):
    robot = arm(RED).simulator
    robot.start(Action("close_gripper"))
    wait(robot, 5)
    robot.follow([Sample(n / 50, Pose((0.45, 0.1 + n / 1000, 0.02))) for n in range(121)])
    assert wait(robot, 20).status == "done"
    assert robot.scene().gripper.position == pytest.approx((0.45, 0.22, 0.02), abs=0.002)
    assert robot.scene().things["red"].position[1] > 0.24


def test_a_path_into_the_table_ends_in_a_reflex(arm):
    robot = arm(RED).simulator
    robot.follow([Sample(n / 50, Pose((0.5, 0, 0.05 - n / 1000))) for n in range(100)])
    outcome = wait(robot, 20)
    assert (outcome.reason, outcome.retry) == ("something was in my way", False)
    robot.start(Action("pick", ("red",)))
    assert wait(robot, 20).status == "done"


@pytest.mark.parametrize(("fault", "words"), [("slip", "dropped"), ("push 25", "from the left"), ("mute", "sensor")])
def test_a_fault_is_felt_and_got_over(arm, fault, words):
    session = arm(RED + TRAY)
    session.line("pick up the block")
    session.line(f"/fault {fault}")
    reply = session.line("put it on the tray")
    assert (reply.asks, reply.did) == ("help", [])
    assert words in said(reply)
    assert "on(red, tray)" in session.line("try again").facts


def test_a_door_follows_its_declared_effect_and_then_lets_things_in(arm):
    session = arm(RED + "safe: {kind: safe, container: true, fixed: true, open: false, position: [0.5, -0.2, 0.05]}")
    reply = session.line("put the block in the safe and close it")
    assert reply.did == ["open(safe)", "pick(red)", "put(red, safe)", "close(safe)"]
    assert "in(red, safe)" in reply.facts


def test_closing_a_container_flings_out_nothing_that_is_too_tall_for_it(arm):
    case = "case: {kind: case, container: true, fixed: true, open: true, on: table, extent: [0.2, 0.2, 0.06]}\n"
    session = arm(case + "jar: {kind: jar, in: case, extent: [0.04, 0.04, 0.1]}")
    before, reply = session.reply(), session.line("close the case")
    assert (reply.did, reply.positions) == (["close(case)"], before.positions)


DOMAIN = """
states:
  stamped: {}
  dry: {}
processes:
  drying:
    parameters: {thing: block, tray: tray}
    when: on(thing, tray)
    seconds: 60
    effects: dry(thing)
actions:
  stamp:
    parameters: {thing: block}
    phrases: ["stamp {thing}"]
    effects: stamped(thing)
  flick:
    parameters: {thing: block, target: tray}
    phrases: ["flick {thing} on {target}"]
    effects: on(thing, target)
"""


def test_a_domain_sets_its_own_states_but_teleports_nothing(arm):
    session = arm(RED + TRAY, DOMAIN)
    assert "stamped(red)" in session.line("stamp the block").facts
    reply = session.line("flick the block on the tray")
    assert "no motion that would move the block" in said(reply)
    assert "on(red, table)" in reply.facts


def test_a_process_runs_from_the_moment_that_the_arm_sets_it_off(arm):
    session = arm(RED + TRAY, DOMAIN)
    session.line("put the block on the tray")
    assert "dry(red)" not in session.line("/wait 59").facts
    assert "dry(red)" in session.line("/wait 2").facts


def test_a_failure_that_was_ordered_is_retried_and_a_partial_view_works(arm):
    session = arm(RED + TRAY, partial=True)
    session.line("/fail pick")
    assert session.line("put the block on the tray").did == ["pick(red)", "put(red, tray)"]


@pytest.mark.parametrize(
    ("world", "cause"),
    [
        ("home", "mobile robot"),
        ("post: {kind: post, fixed: true, position: [0, 0, 0.3], extent: [0.1, 0.1, 0.6]}", "where the arm stands"),
        ("".join(f"b{n}: {{kind: bead, on: table}}\n" for n in range(100)), "100 things at most"),
    ],
    ids=["mobile", "in the arm", "too many"],
)
def test_a_world_that_it_cannot_be_in_is_refused(arm, world, cause):
    with pytest.raises(ShowtellError, match=cause):
        arm(world)
