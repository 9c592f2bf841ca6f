"""What the person can say when the robot is stuck, and the fixes that it remembers."""

import pytest

SLAB = "/add slab {kind: slab, fixed: true, on: tub}"


@pytest.fixture
def stuck(chat):
    """The fan's switch keeps failing, and the light is still to be turned off."""
    robot = chat("lab")
    reply = robot.say("/fail switch_on 3", "turn on the fan, then turn off the light")
    assert (reply.asks, reply.did) == ("help", [])
    assert all(part in " ".join(reply.said) for part in ("turn on the fan", "three times", "try again"))
    return robot


@pytest.mark.parametrize(
    ("lines", "actions"),
    [
        (["try again"], ["switch_on(fan)", "switch_off(light)"]),
        (["skip it"], ["switch_off(light)"]),
        (["give up"], []),
        (["never mind"], []),
        (["I'll do it myself", "done", "done"], ["switch_off(light)"]),
        (["/set fan powered true"], ["switch_off(light)"]),
        (["pick up the fan first"], ["pick(fan)", "switch_on(fan)", "switch_off(light)"]),
        (["use the centrifuge instead"], ["go(lab)", "switch_on(spinner)", "go(office)", "switch_off(light)"]),
        (["pick up Rex instead"], ["pick(rex)", "switch_off(light)"]),
        (["what went wrong?", "why?", "skip it"], ["switch_off(light)"]),
    ],
)
def test_each_kind_of_help_is_taken(stuck, lines, actions):
    did = [action for line in lines for action in stuck.say(line).did]
    assert (did, stuck.agent.question, stuck.agent.state) == (actions, None, "idle")


def test_another_place_takes_the_place_of_the_one_that_is_blocked(chat):
    assert chat("bench").say(SLAB, "put the cone in the tub", "use the coaster instead").did[-1] == "put(cone, mat)"


def test_skipping_one_of_several_things_goes_on_with_the_rest(chat):
    reply = chat("bench").say("/fail pick 3", "put the white cubes in the tub", "skip it")
    assert reply.did == ["pick(giant)", "put(giant, tub)"]


def test_a_new_command_replaces_one_that_nothing_could_help(chat):
    reply = chat("lab").say("pick up the desk", "turn on the fan")
    assert (reply.did, reply.asks, reply.state) == (["switch_on(fan)"], None, "idle")


def test_help_inside_a_built_in_skill_changes_the_command(chat):
    reply = chat("lab").say("/fail pick 3", "bring me the pipette", "bring me Rex instead")
    assert (reply.did, reply.asks) == (["pick(rex)", "put(rex, me)"], None)


@pytest.mark.parametrize("fix", ["put it in the pail instead", "use the pail instead", "put it in the pail"])
def test_a_remembered_fix_is_used_for_its_trouble_only(chat, fix):
    robot = chat("bench")
    assert robot.say("to stow something, put it in the tub", SLAB, "stow the cone", fix).asks == "confirm"
    robot.say("yes")
    robot.restart()
    assert robot.say("stow the cone").did[-1] == "put(cone, tub)"
    reply = robot.say(SLAB, "stow the black cube")
    assert (reply.did[-1], reply.asks) == ("put(black, pail)", None)


def test_a_fix_for_a_missing_thing_is_guarded_by_its_absence(chat):
    robot = chat("lab")
    robot.say("to equip me, bring me the hammer", "equip me", "use the pipette instead", "yes")
    robot.restart()
    assert "has(me, pipette)" in robot.say("equip me").facts
    assert robot.say("/add hammer {kind: hammer, on: desk}", "equip me").did == ["pick(hammer)", "put(hammer, me)"]


def test_a_fix_for_a_failing_action_is_used_only_after_that_fails(chat):
    robot = chat("lab")
    robot.say("to cool down, turn on the fan", "/fail switch_on 3", "cool down", "open the freezer instead", "yes")
    robot.restart()
    assert robot.say("cool down").did == ["switch_on(fan)"]
    robot.restart()
    reply = robot.say("/fail switch_on 3", "cool down")
    assert (reply.did[-1], reply.asks) == ("open(freezer)", None)


@pytest.mark.parametrize("lines", [["put it in the pail instead", "no"], ["put it in the sink instead", "give up"]])
def test_a_fix_that_is_declined_or_did_not_work_is_not_kept(chat, lines):
    robot = chat("bench")
    assert robot.say("to stow something, put it in the tub", SLAB, "stow the cone", *lines).asks is None
    assert robot.say("stow the black cube").asks == "help"


def test_taking_another_thing_instead_keeps_the_target(chat):
    reply = chat("bench").say("/remove cone", "put the cone in the tub", "grab the black cube instead")
    assert list(reply.did) == ["pick(black)", "put(black, tub)"]


@pytest.mark.parametrize("fix", ["use the pail instead", "put it in the pail"])
def test_one_fix_serves_all_the_things_of_a_command(chat, fix):
    robot = chat("bench")
    robot.say("/add vice {kind: vice, fixed: true, on: tub}", "to shelve something, put it in the tub")
    reply = robot.say("shelve the cone and the black cube", fix)
    assert reply.asks == "confirm"
    assert {"in(cone, pail)", "in(black, pail)"} <= set(reply.facts)


def test_forget_about_a_thing_drops_the_task_that_is_stuck_on_it(chat):
    reply = chat("bench").say("/fail pick 9", "put the cone in the tub", "forget about the cone")
    assert (reply.asks, reply.state) == (None, "idle")


def test_why_not_asks_for_the_reason_and_is_no_yes(chat):
    reply = chat("bench").say("/fail pick 3", "put the cone in the tub", "why not?")
    assert (reply.asks, list(reply.did)) == ("help", [])


def test_use_after_a_remark_still_gives_another_place(chat):
    robot = chat("bench")
    robot.say("/add vice {kind: vice, fixed: true, on: tub}", "put the cone in the tub")
    assert "in(cone, pail)" in robot.say("the tub is blocked, use the pail").facts


def test_the_last_part_of_an_answer_counts(chat):
    robot = chat("lab")
    robot.say("/fail switch_on 9", "turn on the fan and then turn off the light")
    assert list(robot.say("never mind, skip it").did) == ["switch_off(light)"]


def test_the_stuck_step_is_skipped_by_its_name_and_no_other(chat):
    robot = chat("lab")
    robot.say("/fail switch_on 99", "turn on the fan and then turn off the light")
    assert robot.say("skip pressing the buzzer").asks == "help"
    assert list(robot.say("skip turning on the fan").did) == ["switch_off(light)"]
