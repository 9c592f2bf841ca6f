"""The page's everyday uses."""

import pytest

from tests.agent.web.page.hands import drag, middle, press, say, stroke, thing


def test_a_command_shows_in_the_conversation_the_tree_and_the_scene(serve, visit, expect):
    page = visit(serve())
    say(page, "/clock manual", "put the red block in the bin")
    expect(page.locator("#tree .running > .node").last).to_have_text("pick up the red block")
    expect(page.get_by_role("status")).to_have_text("Picking up the red block")
    say(page, "/clock auto")
    expect(page.locator(".entry").last).to_contain_text("Done.")
    expect(thing(page, "red_block")).to_have_accessible_name("red block, in the bin")
    assert middle(page, "red_block") == pytest.approx(middle(page, "bin"), abs=20)


def test_a_question_is_answered_by_a_click_on_a_thing_or_an_option(serve, visit, expect):
    page = visit(serve())
    say(page, "put the block in the bin")
    expect(page.locator("#things .asked")).to_have_count(3)
    thing(page, "green_block").click()
    expect(thing(page, "green_block")).to_have_accessible_name("green block, in the bin")
    say(page, "put the block in the box")
    page.get_by_role("button", name="the blue one").click()
    expect(thing(page, "blue_block")).to_have_accessible_name("blue block, in the box")
    expect(page.locator("#things .asked")).to_have_count(0)


def test_a_lesson_ends_as_a_skill_with_a_history(serve, visit, expect):
    page = visit(serve())
    say(page, "let me teach you how to tidy up", "put the red block in the bin", "put the blue block in the box")
    page.get_by_role("button", name="done", exact=True).click()
    expect(page.locator(".skill > p")).to_contain_text("red block in the bin; then put the blue block in the box")
    page.get_by_text("History").click()
    expect(page.locator(".history li")).to_have_count(1)
    say(page, "tidy up")
    expect(thing(page, "blue_block")).to_have_accessible_name("blue block, in the box")


def test_a_dragged_demonstration_teaches_a_skill(serve, visit, expect):
    robot = serve()
    page = visit(robot)
    say(page, "let me teach you how to tidy up", "watch me")
    expect(page.get_by_role("status")).to_have_text("Watching you")
    drag(page, "red_block", middle(page, "bin"))
    drag(page, "blue_block", middle(page, "green_block"))
    with page.expect_response("**/api/say"):
        page.get_by_role("button", name="done", exact=True).click()
    if robot.get("state")["question"]:
        say(page, "yes")
    expect(page.locator(".skill h3")).to_have_text("tidy up")
    robot.say("/move red_block on table", "/move blue_block on table")
    expect(thing(page, "blue_block")).to_have_accessible_name("blue block, on the table")
    say(page, "tidy up")
    expect(thing(page, "red_block")).to_have_accessible_name("red block, in the bin")
    expect(thing(page, "blue_block")).to_have_accessible_name("blue block, on the green block")


def test_a_thing_that_is_dragged_over_a_surface_lands_on_that_spot(serve, visit, expect):
    robot = serve()
    page = visit(robot)
    drag(page, "red_block", (middle(page, "bin")[0], middle(page, "green_block")[1] - 40))
    reply = robot.say("")
    x, y, z = reply["positions"]["red_block"]
    assert (0.6 < x < 0.7, y, z) == (True, pytest.approx(0.36, abs=0.01), 0.02)
    assert "on(red_block, table)" in reply["facts"]


def test_a_thing_is_dragged_from_one_room_to_another(serve, visit, expect):
    page = visit(serve("home"))
    drag(page, "key", middle(page, "sink"))
    expect(thing(page, "key")).to_have_accessible_name("key, in the sink")
    page.locator('[data-place="kitchen"] text').click()
    expect(thing(page, "key")).to_be_in_viewport()
    expect(thing(page, "bowl")).not_to_be_in_viewport()
    press(page, "Show all")
    expect(thing(page, "bowl")).to_be_in_viewport()


@pytest.mark.parametrize("by", ["button", "key"])
def test_stop_halts_the_robot_and_continue_goes_on(serve, visit, expect, by):
    robot = serve(fast=False)
    page = visit(robot)
    say(page, "/clock manual", "pick up the red block")
    expect(page.get_by_role("status")).to_have_text("Picking up the red block")
    page.get_by_role("button", name="Stop").click() if by == "button" else page.keyboard.press("Escape")
    expect(page.get_by_role("status")).to_have_text("Paused")
    assert robot.say("/wait 10")["did"] == []
    page.get_by_role("button", name="Continue").click()
    expect(page.get_by_role("status")).to_have_text("Picking up the red block")


def test_the_scene_can_be_worked_by_keyboard_alone(serve, visit, expect):
    robot = serve()
    page = visit(robot)
    say(page, "put the block in the bin")
    expect(page.locator("#things .asked")).to_have_count(3)
    for _ in range(30):
        if page.evaluate("document.activeElement.dataset.id") != "green_block":
            page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(thing(page, "green_block")).to_have_accessible_name("green block, in the bin")
    expect(thing(page, "green_block")).to_be_focused()
    for key in ("Shift+ArrowUp", "Shift+ArrowUp", "Enter"):
        page.keyboard.press(key)
    expect(thing(page, "green_block")).to_have_accessible_name("green block, on the table")


@pytest.mark.parametrize(("width", "height"), [(768, 1024), (1024, 768), (360, 740)])
def test_it_works_by_touch_with_stop_in_view(serve, visit, expect, width, height):
    page = visit(serve("home"), width=width, height=height, has_touch=True)
    thing(page, "book").tap()
    page.get_by_label("Where to move it").select_option(label="on the shelf")
    page.get_by_role("button", name="Move", exact=True).tap()
    expect(thing(page, "book")).to_have_accessible_name("book, on the shelf")
    page.locator("#skills").scroll_into_view_if_needed()
    expect(page.get_by_role("button", name="Stop")).to_be_in_viewport(ratio=1)
    assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_what_is_typed_after_a_click_reaches_the_robot(serve, visit, expect):
    page = visit(serve())
    say(page, "/clock manual", "pick up the block")
    expect(page.locator("#scene-hint")).to_have_text("Click the one you mean")
    thing(page, "red_block").click()
    expect(page.get_by_role("status")).to_have_text("Picking up the red block")
    page.keyboard.type("stop\n")
    expect(page.get_by_role("status")).to_have_text("Paused")


def test_a_window_that_is_made_small_keeps_the_scene_and_the_latest_line(serve, visit, expect):
    page = visit(serve(), width=375, height=667)
    say(page, *["what can you do?"] * 5, "where is the red block?")
    expect(page.locator(".entry").last).to_contain_text("on the table")
    for width, height in ((1280, 800), (800, 520)):
        page.set_viewport_size({"width": width, "height": height})
        expect(page.locator(".entry").last).to_be_in_viewport(ratio=0.9)
    assert page.locator("#stage").bounding_box()["height"] > 250


def test_a_finger_drags_a_thing(serve, visit, expect):
    page = visit(serve(), width=768, height=1024, has_touch=True)
    stroke(page, *(middle(page, id) for id in ("red_block", "blue_block", "box")))
    expect(thing(page, "red_block")).to_have_accessible_name("red block, in the box")


def test_a_reload_and_a_second_page_show_the_same(serve, visit, expect):
    robot = serve()
    page, other = visit(robot), visit(robot)
    say(page, "put the block in the bin")
    page.reload()
    for each in (page, other):
        expect(each.locator("#entries .entry")).to_have_text(["You: put the block in the bin", robot_asks(robot)])
        expect(each.get_by_role("button", name="the red one")).to_be_visible()


def robot_asks(robot):
    return f"Robot asks: {robot.get('state')['question']['text']}"


def test_words_and_names_stay_text(serve, visit, expect):
    markup = "<b id=made>x</b>"
    robot = serve(f"things:\n  a: {{kind: cup, name: '{markup}'}}\n  b: {{kind: cup, color: 'red;x:url(/x)'}}\n")
    page = visit(robot)
    say(page, markup, f'to cheer, say "{markup}"', "/clock manual", f'say "{markup}" and then wait for 5 seconds')
    page.get_by_label("Find a thing").click()
    for part in ("#entries", "#labels", "#skills", "#tree", "#found"):
        expect(page.locator(part)).to_contain_text("<b id=made>", ignore_case=True)
    expect(page.locator("b")).to_have_count(0)


def test_what_is_spoken_into_the_microphone_is_done(serve, visit, expect, need, microphone):
    soundfile, _, _ = map(need, ("soundfile", "piper", "faster_whisper"))
    from benchmarks.speech.sounds import spoken

    sound = spoken("Pick up the red block.", "ljspeech", steady=True)
    soundfile.write(microphone, [0.0] * 8000 + list(sound), 16_000)
    page = visit(serve())
    button = page.get_by_role("button", name="Speak")
    button.click()
    expect(button).to_have_attribute("aria-pressed", "true")
    page.wait_for_timeout(len(sound) / 16 + 2000)
    button.click()
    expect(page.locator(".entry.heard")).to_contain_text("red block", ignore_case=True)
    if page.get_by_role("button", name="yes", exact=True).is_visible():  # On a busy machine the sound has gaps.
        say(page, "yes")
    expect(thing(page, "red_block")).to_have_accessible_name("red block, in the gripper")


def test_there_is_no_microphone_without_the_voice_extra(serve, visit, expect, monkeypatch):
    monkeypatch.setattr("showtell.agent.voice.extra.is_installed", lambda: False)
    page = visit(serve())
    expect(page.get_by_role("status")).to_have_text("Ready")
    expect(page.locator("#microphone")).to_be_hidden()
