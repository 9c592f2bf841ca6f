"""The page shows what is so: in the tree, under a click, and when it is out of touch."""

import pytest

from tests.agent.web.page.hands import PHONE, drag, middle, press, say, steps, thing


def test_finished_steps_stay_ticked_through_a_stop(serve, visit, expect):
    page = visit(serve("home", fast=False))
    say(page, "/clock manual", "bring me the juice", "/step 2")
    finished = ["go to the kitchen", "open the fridge"]
    expect(steps(page, "running").last).to_have_text("pick up the juice")
    page.get_by_role("button", name="Stop").click()
    expect(steps(page, "stopped").last).to_have_text("pick up the juice stopped")
    expect(steps(page, "done")).to_have_text(finished)
    press(page, "Continue")
    expect(steps(page, "running").last).to_have_text("pick up the juice")
    expect(steps(page, "done")).to_have_text(finished)


def test_a_step_that_is_skipped_or_given_up_is_marked_so_and_asks_no_more(serve, visit, expect):
    page = visit(serve("home"))
    say(page, "/fail switch_on 9", "turn on the lamp and ring the bell")
    expect(steps(page, "asking")).to_have_count(1)
    press(page, "skip it")
    expect(steps(page, "skipped")).to_contain_text(["turn on the lamp"])
    expect(steps(page, "done").filter(has_text="ring the bell").first).to_be_visible()
    expect(steps(page, "done").filter(has_text="lamp")).to_have_count(0)
    expect(page.locator("#tree")).not_to_contain_text("waiting for an answer")
    say(page, "turn on the lamp", "give up")
    expect(steps(page, "given-up").first).to_contain_text("turn on the lamp")
    expect(page.locator("#tree")).not_to_contain_text("waiting for an answer")


def test_a_stop_puts_a_standing_order_on_hold(serve, visit, expect):
    page = visit(serve("home"))
    say(page, "whenever the fridge is open, close it")
    page.get_by_role("button", name="Stop").click()
    expect(page.get_by_role("status")).to_have_text("Paused")
    expect(steps(page, "on-hold")).to_contain_text("whenever the fridge is open")
    press(page, "Continue")
    expect(page.get_by_role("status")).to_have_text("Ready")
    expect(steps(page, "standing")).to_have_count(1)


@pytest.mark.parametrize("by", ["mouse", "touchscreen"])
def test_a_click_on_a_pile_takes_that_very_block(serve, visit, expect, by):
    robot = serve()
    robot.say("/move green_block on red_block", "/move blue_block on green_block")
    page = visit(robot, has_touch=by == "touchscreen")
    for colour in ("green", "red", "blue"):
        (page.mouse.click if by == "mouse" else page.touchscreen.tap)(*middle(page, f"{colour}_block"))
        expect(page.locator("#chosen-name")).to_contain_text(f"{colour.capitalize()} block, on")


def test_a_double_click_is_one_answer(serve, visit, expect):
    robot = serve()
    robot.say("to cheer, say hooray", "forget how to cheer")
    page = visit(robot)
    box = page.get_by_role("button", name="no", exact=True).bounding_box()
    # Each event has its own time, so a busy machine cannot make two clicks of them.
    mouse, when = page.context.new_cdp_session(page), page.evaluate("Date.now()") / 1000
    for count in (1, 2):
        for kind in ("mousePressed", "mouseReleased"):
            spot = {"x": box["x"] + 15, "y": box["y"] + 15, "timestamp": when + count / 10}
            mouse.send("Input.dispatchMouseEvent", {"type": kind, "button": "left", "clickCount": count, **spot})
        expect(page.locator("#options")).to_have_class("suggestions")
    say(page, "hello")
    assert [entry["text"] for entry in robot.get("conversation") if entry["kind"] == "heard"][2:] == ["no", "hello"]


def test_things_are_drawn_on_the_side_where_they_are(serve, visit, expect):
    robot = serve("home")
    robot.say(*(f"/add {id} {{kind: apple, on: counter}}" for id in ("apple1", "apple2", "apple3")))
    robot.say("/move apple1 on sink", "/move apple1 on counter")
    page = visit(robot)
    positions = robot.say("")["positions"]
    ids = ("apple1", "apple2", "apple3", "kettle", "banana")
    drawn = {id: middle(page, id) for id in ids}
    for a, b in ((a, b) for a in ids for b in ids):
        assert (positions[a][1] > positions[b][1] + 1e-3) == (drawn[a][0] < drawn[b][0] - 0.5)
        assert (positions[a][0] > positions[b][0] + 1e-3) == (drawn[a][1] < drawn[b][1] - 0.5)


def test_what_is_dropped_on_things_in_a_box_goes_in_the_box(serve, visit, expect):
    page = visit(serve())
    for colour, target in (("red", "box"), ("green", "red_block"), ("blue", "red_block")):
        drag(page, f"{colour}_block", middle(page, target))
        expect(thing(page, f"{colour}_block")).to_have_accessible_name(f"{colour} block, in the box")


def test_a_thing_that_is_dropped_on_bare_floor_stays_where_it_was_dropped(serve, visit, expect):
    page = visit(serve("home"))
    for place, name in (("kitchen", "kitchen"), ("lounge", "living room")):
        floor = page.locator(f'[data-place="{place}"] rect').bounding_box()
        spot = (floor["x"] + 45, floor["y"] + floor["height"] - 50)
        drag(page, "key", spot)
        expect(thing(page, "key")).to_have_accessible_name(f"key, in the {name}")
        expect(page.locator(".dragged")).to_have_count(0)
        assert middle(page, "key") == pytest.approx(spot, abs=2)


def test_a_restart_under_a_moving_robot_freezes_it_and_says_what_was_dropped(serve, visit, expect):
    robot = serve(SHED, fast=False)
    simulator = robot.session.simulator
    simulator.add(next(each for each in simulator.primitives if each.drives), seconds=600)
    page = visit(robot)
    page.emulate_media(reduced_motion="no-preference")
    say(page, "whenever the lamp is on, turn it off", "go to the yard")
    expect(page.get_by_role("status")).to_have_text("Going to the yard")
    robot.close()
    expect(page.get_by_role("status")).to_contain_text("Connection lost")
    playing = "[...new Set(document.querySelector('.base').getAnimations().map((each) => each.playState))]"
    assert page.evaluate(playing) == ["paused"]
    page.get_by_label("Say something to the robot").fill("go to the shed")
    press(page, "Send")
    expect(page.locator("#trouble")).to_have_text("The robot cannot be reached.")
    expect(page.get_by_label("Say something to the robot")).to_have_value("go to the shed")
    serve(SHED, port=robot.port, fast=False)
    expect(page.get_by_role("status")).to_have_text("Ready")
    expect(page.locator("#dropped li")).to_contain_text(["conversation", "go to the yard", "whenever the lamp is on"])
    expect(page.locator("#trouble")).to_be_hidden()
    assert page.evaluate(playing) == []


SHED = """
robot: {at: shed}
things:
  shed: {kind: shed, place: true}
  yard: {kind: yard, place: true}
  lamp: {kind: lamp, powered: false, fixed: true, at: shed}
"""


def test_a_lesson_step_is_not_run_as_a_command_after_a_restart(serve, visit, expect):
    robot = serve()
    page = visit(robot)
    say(page, "let me teach you how to tidy up", "put the red block in the bin")
    expect(page.locator(".lesson li")).to_have_text(["put the red block in the bin"])
    robot.close()
    robot = serve(port=robot.port)
    page.reload()
    expect(page.locator("#dropped")).to_contain_text("tidy up, with these steps: put the red block in the bin")
    say(page, "put the blue block in the box")
    expect(page.locator("#trouble")).to_contain_text("restarted")
    say(page, "stop")
    assert [entry["text"] for entry in robot.get("conversation") if entry["kind"] == "heard"] == ["stop"]
    press(page, "OK")
    say(page, "put the blue block in the box")
    expect(thing(page, "blue_block")).to_have_accessible_name("blue block, in the box")


def test_a_line_whose_reply_was_lost_is_shown_as_run_and_not_offered_again(serve, visit, expect):
    robot = serve()
    page = visit(robot)
    page.route("**/api/say", lambda route: route.abort("timedout"))
    line = page.get_by_label("Say something to the robot")
    line.fill("put the red block in the bin")
    line.press("Enter")
    expect(page.locator("#trouble")).to_be_visible()
    robot.say("put the red block in the bin")
    expect(page.locator("#trouble")).to_be_hidden()
    expect(line).to_have_value("")


def test_a_stop_that_fails_is_seen_wherever_the_page_is_scrolled_to(serve, visit, expect):
    robot = serve()
    page = visit(robot, **PHONE)
    page.locator("#skills").scroll_into_view_if_needed()
    page.route("**/api/stop", lambda route: route.fulfill(json={"halted": False}))
    page.get_by_role("button", name="Stop").tap()
    expect(page.get_by_text("could not be halted")).to_be_in_viewport(ratio=1)
    page.unroute("**/api/stop")
    robot.close()
    page.get_by_role("button", name="Stop").tap()
    expect(page.get_by_text("Stop did not get through")).to_be_in_viewport(ratio=1)
    serve(port=robot.port)
    expect(page.locator("#alarm")).to_be_hidden()
