"""The 3D view of the arm under physics: its route, and its panel in the page."""

import base64
import io

import pytest

from showtell.robots import open_mujoco
from tests.agent.web.page.hands import TOKEN, say


@pytest.fixture
def served(serve, need):
    need("mink")
    return lambda **access: serve(robot=open_mujoco("blocks"), **access)


def red_spot(picture):
    """The middle of the red block, in pixels."""
    import numpy as np
    from PIL import Image

    red, green, blue = np.asarray(Image.open(io.BytesIO(picture)).convert("RGB"), int).transpose(2, 0, 1)
    rows, columns = np.nonzero((red > 120) & (green < 60) & (blue < 60))
    assert len(rows) > 20
    return np.median(columns), np.median(rows)


def test_a_picture_shows_where_things_are_and_is_not_sent_twice(served):
    robot = served()
    assert robot.get("about")["pictured"]
    first = robot.get("picture")
    assert robot.get("picture", seen=first["frame"]) == {"frame": first["frame"], "jpeg": ""}
    robot.say("pick up the red block")
    second = robot.get("picture", seen=first["frame"])
    (_, low), (_, high) = (red_spot(base64.b64decode(each["jpeg"])) for each in (first, second))
    assert high < low - 15


def test_pictures_are_behind_the_guards_and_within_bounds(served, monkeypatch):
    robot = served(token=TOKEN)
    headers = {"Authorization": f"Bearer {TOKEN}"}
    assert robot.http.get("/api/picture").status_code == 401
    assert robot.http.get("/api/picture", headers=headers | {"Sec-Fetch-Site": "cross-site"}).status_code == 403
    for query in ("width=100000", "distance=nan", "elevation=5"):
        assert robot.http.get(f"/api/picture?{query}", headers=headers).status_code == 422
    monkeypatch.setattr("showtell.agent.web.picture.is_loopback", lambda address: False)
    assert "own machine" in robot.http.get("/api/picture", headers=headers).json()["detail"]


def test_another_robot_has_no_pictures(serve):
    robot = serve()
    assert not robot.get("about")["pictured"]
    assert robot.http.get("/api/picture").status_code == 409


def test_the_page_shows_the_arm_turns_the_view_and_goes_back_to_the_plan(served, visit, expect):
    page = visit(served(token=TOKEN), f"/#token={TOKEN}")
    view = page.get_by_role("img", name="The arm in 3D")
    page.locator("arm-view[data-frame]").wait_for()
    before = red_spot(view.screenshot())
    frame = page.locator("arm-view").get_attribute("data-frame")
    say(page, "/move red_block to 0.6 -0.2 0.02")
    expect(page.locator("arm-view")).not_to_have_attribute("data-frame", frame)
    assert red_spot(view.screenshot())[0] < before[0] - 30
    with page.expect_response("**/api/picture?azimuth=160&*"):
        view.press("ArrowLeft")
    expect(page.locator("#chosen-name")).to_contain_text("Drag to turn the view")
    page.get_by_role("button", name="From above").click()
    expect(view).to_be_hidden()
    expect(page.locator("#chosen-name")).to_contain_text("Drag a thing to move it")
    page.locator('#things [data-id="red_block"]').click()
    expect(page.locator("#chosen-name")).to_contain_text("Red block")
