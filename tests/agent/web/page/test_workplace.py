"""The page at the size of a workplace: setting it up, finding things, and what was taught."""

import random

import pytest

from tests.agent.web.page.hands import middle, press, say, thing

CLASHES = """() => {
  const box = (element) => element.getBoundingClientRect();
  const meet = (a, b) => a.left < b.right - 1 && b.left < a.right - 1 && a.top < b.bottom - 1 && b.top < a.bottom - 1;
  const within = (a, b) => a.left >= b.left && a.right <= b.right && a.top >= b.top && a.bottom <= b.bottom;
  const parts = [
    ...[...document.querySelectorAll("#things .form")].map((form) => [form.parentNode.dataset.id, box(form)]),
    ...[...document.querySelectorAll("[data-label]")].map((text) => [text.dataset.label, box(text)]),
  ];
  return parts.flatMap(([a, one], n) => parts.slice(n + 1).filter(([b, other]) => a !== b && meet(one, other))
    .map(([b, other]) => [a, b, within(other, one)]));
}"""


def workplace():
    draw, lines = random.Random(1), ["robot: {at: room0}", "things:"]
    for room, name in enumerate(("wet lab", "store", "office", "workshop")):
        lines.append(f"  room{room}: {{kind: room, name: {name}, place: true}}")
        for kind in ("bench", "shelf", "desk", "trolley"):
            lines.append(f"  {kind}{room}: {{kind: {kind}, fixed: true, at: room{room}}}")
            for _ in range(12):
                what, colour = draw.choice(("cup", "flask", "screwdriver")), draw.choice(("red", "black", "white"))
                lines.append(f"  t{len(lines)}: {{kind: {what}, color: {colour}, on: {kind}{room}}}")
    return "\n".join([*lines, "  odd: {kind: stapler, on: desk3}"])


def test_two_hundred_things_each_have_a_label_and_room_and_can_be_found(serve, visit, expect):
    robot = serve(workplace())
    page = visit(robot, color_scheme="dark")
    under = {each["id"]: each["of"] for each in robot.get("scene")["things"] if not each["place"]}
    page.get_by_label("Find a thing").fill("workshop stap")
    expect(page.locator("#found button")).to_have_count(1)
    page.keyboard.press("Enter")
    expect(page.locator('[data-label="odd"]')).to_be_in_viewport(ratio=1)
    expect(page.locator("#chosen-name")).to_have_text("Stapler, on the desk")
    expect(page.locator("[data-label]:visible")).to_have_count(len(under))
    assert len(under) > 200
    assert [(a, b) for a, b, inside in page.evaluate(CLASHES) if not (inside and under[b] == a)] == []


def test_the_wheel_zooms_about_the_pointer_and_a_drag_on_the_floor_pans(serve, visit, expect):
    page = visit(serve())
    x, y = middle(page, "red_block")
    before = thing(page, "red_block").bounding_box()["width"]
    page.mouse.move(x, y)
    page.mouse.wheel(0, -100)
    expect(page.get_by_role("button", name="Show all")).to_be_enabled()
    assert thing(page, "red_block").bounding_box()["width"] > 1.2 * before
    page.mouse.move(x, y + 60)
    page.mouse.down()
    page.mouse.move(x + 30, y + 80, steps=2)
    page.mouse.up()
    assert middle(page, "red_block") == pytest.approx((x + 30, y + 20), abs=2)


def test_a_high_pile_can_be_opened(serve, visit, expect):
    plates = "".join(f"  p{n}: {{kind: plate, on: p{n - 1}}}\n" for n in range(2, 8))
    page = visit(serve(f"things:\n  p0: {{kind: table, fixed: true}}\n  p1: {{kind: plate, on: p0}}\n{plates}"))
    expect(page.locator(".badge")).to_have_text("+6")
    press(page, "Open the pile")
    thing(page, "p4").click()
    expect(thing(page, "p4")).to_contain_class("chosen")


def test_what_is_set_up_with_the_controls_is_there_after_a_restart(serve, visit, expect, tmp_path):
    robot = serve("home", memory=tmp_path / "memory.db")
    page = visit(robot)
    press(page, "Add")
    page.get_by_label("Kind").fill("mug")
    page.get_by_label("Colour").fill("blue")
    page.locator("#editor").get_by_label("Where").select_option(label="on the shelf")
    press(page, "Apply")
    expect(page.locator("#chosen-name")).to_have_text("Blue mug, on the shelf")
    press(page, "Edit")
    page.get_by_label("Name").fill('Ola\'s: "best" #1')
    page.get_by_label("Colour").fill("pink")
    press(page, "Apply")
    expect(page.locator("#editor")).to_be_hidden()
    thing(page, "bell").locator(".form").click()
    press(page, "Edit")
    press(page, "Remove")
    expect(page.locator("#editor")).to_be_hidden()
    robot.close()
    serve("home", memory=tmp_path / "memory.db", port=robot.port)
    expect(page.locator("#entries")).to_contain_text("as you last set it up")
    expect(thing(page, "mug")).to_have_accessible_name('Ola\'s: "best" #1, pink mug, on the shelf')
    expect(thing(page, "bell")).to_have_count(0)


def test_a_world_is_saved_and_opened_again(serve, visit, expect, tmp_path):
    page = visit(serve())
    say(page, "/add pear {kind: pear, in: bin}")
    page.get_by_text("World", exact=True).click()
    with page.expect_download() as saving:
        press(page, "Save")
    (tmp_path / "mine.yaml").write_text(saving.value.path().read_text(encoding="utf-8"), encoding="utf-16")
    page.get_by_text("World", exact=True).click()
    press(page, "Start afresh")
    press(page, "Replace the scene")
    expect(thing(page, "pear")).to_have_count(0)
    page.locator("#world-file").set_input_files(tmp_path / "mine.yaml")
    press(page, "Replace the scene")
    expect(thing(page, "pear")).to_have_accessible_name("pear, in the bin")


def test_states_amounts_contents_cells_people_and_the_heading_are_shown(serve, visit, expect, tmp_path):
    (tmp_path / "own.yaml").write_text("states: {capped: {}}\nmeasures: {dose: {unit: ml}}\n")
    world = """
domain: own.yaml
robot: {at: lab, heading: 90}
things:
  lab: {kind: lab, place: true}
  ida: {kind: person, name: Ida, fixed: true, at: lab}
  rack: {kind: rack, grid: [2, 3], fixed: true, at: lab}
  tube: {kind: tube, is: capped, contains: water, measures: {dose: 20}, on: rack}
"""
    page = visit(serve(world))
    expect(thing(page, "tube")).to_have_accessible_name("tube, in A1 of the rack, capped, water, dose 20 ml")
    expect(page.locator('[data-label="tube"]')).to_have_text("tube capped, water, 20 ml")
    expect(thing(page, "rack").locator("text")).to_have_text(list("123AB"))
    expect(thing(page, "ida")).to_contain_class("person")
    assert page.locator(".heading").bounding_box()["x"] < page.locator(".base rect").bounding_box()["x"]


def test_what_was_taught_is_listed_searched_and_restored(serve, visit, expect):
    robot = serve()
    robot.say("to stash a block, put it in the bin", "to stash a block, put it in the box")
    robot.say("never put the red block in the box", "a cube is a block", "blocks go in the bin")
    page = visit(robot)
    expect(page.locator("#skills .caption")).to_have_text(["Skills", "Facts", "Nouns", "Rules"])
    page.get_by_text("History").click()
    latest = page.locator(".history li").first
    expect(latest.locator("strong, del, ins")).to_have_text(
        ["Version 2", "put the block in the bin", "put the block in the box"]
    )
    button = page.get_by_role("button", name="Restore version 1")
    button.focus()
    robot.say("to cheer, say hooray")
    expect(page.locator(".skill")).to_have_count(2)
    expect(button).to_be_focused()
    button.click()
    expect(latest.locator("strong")).to_have_text("Version 3")
    assert "in(blue_block, bin)" in robot.say("stash the blue block")["facts"]
    page.get_by_label("Search what was taught").fill("RED box")
    expect(page.locator("#skills > *")).to_have_text(["Rules", "never put the red block in the box"])
