"""The planner adds the missing steps, and again when the scene changes under it."""

TOWER = ("put the black cube on the wooden cube", "put the cone on the black cube")


def test_a_tower_is_taken_apart_onto_a_free_surface(chat):
    robot = chat("bench")
    robot.say(*TOWER)
    assert robot.say("put the wooden cube in the tub").did == [
        *("pick(cone)", "put(cone, top)", "pick(black)", "put(black, top)", "pick(giant)", "put(giant, tub)"),
    ]


def test_what_lies_on_a_container_is_cleared_before_anything_goes_in(chat):
    reply = chat("bench").say("/move mat on tub", "put the cone in the tub")
    assert reply.did == ["pick(mat)", "put(mat, top)", "pick(cone)", "put(cone, tub)"]


def test_with_no_plan_it_names_what_is_in_the_way_and_goes_on_when_that_is_gone(chat):
    robot = chat("bench")
    stuck = robot.say("/add slab {kind: slab, fixed: true, on: tub}", "put the cone in the tub")
    assert (stuck.did, stuck.asks) == ([], "help")
    assert "the slab is on the tub" in " ".join(stuck.said)
    mended = robot.say("/remove slab")
    assert (mended.did, mended.asks) == (["pick(cone)", "put(cone, tub)"], None)


def test_a_drive_is_broken_off_when_the_thing_is_moved(chat):
    robot = chat("lab")
    robot.say("/clock manual", "pick up the large flask", "/wait 4", "/move large on rack")
    assert robot.say("/clock auto").did == ["go(store)", "pick(large)"]


def test_a_door_that_someone_closes_is_opened_again(chat):
    robot = chat("lab")
    robot.say("/clock manual", "pick up the amber vial", "/step 2", "/set freezer open false")
    assert robot.say("/clock auto").did == ["open(freezer)", "pick(amber)"]


def test_states_that_get_in_each_others_way_all_hold_in_the_end(chat):
    reply = chat("bench").say("make sure the cone is on the black cube and the black cube is on the coaster")
    assert {"on(cone, black)", "on(black, mat)"} <= set(reply.facts)
    assert reply.state == "idle"


def test_a_state_that_someone_undoes_is_made_again_before_the_task_ends(chat):
    robot = chat("lab")
    robot.say("/clock manual", "make sure the fan is on, then wait for a minute", "/wait 10", "/set fan powered false")
    assert robot.say("/clock auto").did == ["switch_on(fan)"]


def test_a_state_that_a_later_step_undoes_stays_undone(chat):
    reply = chat("lab").say("make sure the fan is on, then turn off the fan, then turn off the light")
    assert reply.did == ["switch_on(fan)", "switch_off(fan)", "switch_off(light)"]


def test_one_slip_is_tried_again_and_three_bring_a_question(chat):
    robot = chat("bench")
    assert robot.say("/fail pick 2", "pick up the cone").did == ["pick(cone)"]
    stuck = robot.say("/fail put 3", "put it in the tub")
    assert (stuck.did, stuck.asks, stuck.state) == ([], "help", "paused")


def test_a_skill_whose_effects_hold_is_skipped_with_its_means(chat):
    robot = chat("lab")
    robot.say("to chill a vial, open the freezer, put the vial in the freezer and close the freezer")
    assert robot.say("chill the amber vial").did == []
    assert robot.say("chill the pipette").did[-2:] == ["put(pipette, freezer)", "close(freezer)"]


def test_a_skill_that_only_toggles_is_never_skipped(chat):
    reply = chat("lab").say("to blink, turn on the fan and turn off the fan", "blink")
    assert reply.did == ["switch_on(fan)", "switch_off(fan)"]


def test_the_planner_uses_a_skill_for_a_state_that_no_primitive_gives(chat):
    robot = chat("lab")
    robot.say("let me teach you how to bless a flask", "put it on the desk", "you are done when it is holy", "done")
    reply = robot.say("make sure the large flask is holy")
    assert (reply.did[-1], reply.asks, reply.state) == ("put(large, desk)", None, "idle")
