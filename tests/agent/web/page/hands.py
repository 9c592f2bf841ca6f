"""What a person does at the page."""

TOKEN = "a-token-for-the-tests"
PHONE = {"width": 360, "height": 700, "has_touch": True, "is_mobile": True}


def say(page, *lines):
    for line in lines:
        page.get_by_label("Say something to the robot").fill(line)
        with page.expect_response("**/api/say"):
            page.keyboard.press("Enter")


def thing(page, id):
    return page.locator(f'#things [data-id="{id}"]')


def middle(page, id):
    box = thing(page, id).locator(".form").bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def drag(page, id, to):
    page.mouse.move(*middle(page, id))
    page.mouse.down()
    page.mouse.move(*to, steps=3)
    with page.expect_response("**/api/drop"):
        page.mouse.up()


def stroke(page, *points, held=False):
    """One finger, through these points. If it is `held`, it rests at the first until it has taken a thing."""
    screen = page.context.new_cdp_session(page)
    sending = "Input.dispatchTouchEvent"
    first, *rest = ({"x": x, "y": y} for x, y in points)
    screen.send(sending, {"type": "touchStart", "touchPoints": [first]})
    if held:
        page.locator(".dragged").wait_for()
    for point in rest:
        screen.send(sending, {"type": "touchMove", "touchPoints": [point]})
    page.wait_for_timeout(150)  # Or the page would coast on.
    screen.send(sending, {"type": "touchEnd", "touchPoints": []})


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def steps(page, status):
    return page.locator(f"#tree .{status} > .node")
