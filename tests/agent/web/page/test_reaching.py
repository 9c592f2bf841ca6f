"""The page on a phone, behind a token, and behind an HTTPS proxy."""

import shutil
import socket
import socketserver
import ssl
import subprocess
import threading
from contextlib import suppress
from select import select
from types import SimpleNamespace
from urllib.parse import quote

import pytest

from tests.agent.web.page.hands import PHONE, TOKEN, middle, say, stroke, thing


def test_a_swipe_scrolls_the_page_and_only_a_thing_that_was_tapped_or_held_moves(serve, visit, expect):
    robot = serve()
    page = visit(robot, **PHONE)
    to_the_scene = "(world) => world.scrollIntoView()"
    page.locator("#world").evaluate(to_the_scene)
    stroke(page, *(middle(page, id) for id in ("red_block", "blue_block", "box")), held=True)
    expect(thing(page, "red_block")).to_have_accessible_name("red block, in the box")
    thing(page, "green_block").tap()
    expect(thing(page, "green_block")).to_contain_class("chosen")
    stroke(page, *(middle(page, id) for id in ("green_block", "blue_block", "bin")))
    expect(thing(page, "green_block")).to_have_accessible_name("green block, in the bin")
    before, top = robot.say("")["positions"], "document.querySelector('main').scrollTop"
    for id in ("blue_block", "table"):
        page.locator("#world").evaluate(to_the_scene)
        (x, y), start = middle(page, id), page.evaluate(top)
        stroke(page, *((x, y + down) for down in (0, 30, 60, 100)))
        page.wait_for_function(f"() => {top} < {start} - 30")
    assert robot.say("")["positions"] == before


def test_two_fingers_zoom(serve, visit, expect):
    page = visit(serve(), **PHONE)
    page.locator("#world").evaluate("(world) => world.scrollIntoView()")
    (x, y), before = middle(page, "table"), thing(page, "table").bounding_box()["width"]
    screen = page.context.new_cdp_session(page)
    for kind, half in (("Start", 20), ("Move", 40), ("Move", 60), ("Move", 90)):
        fingers = [{"x": x + side * half, "y": y + 60} for side in (-1, 1)]
        screen.send("Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": fingers})
    expect(page.get_by_role("button", name="Show all")).to_be_enabled()
    assert thing(page, "table").bounding_box()["width"] > before


def test_the_answers_and_the_status_are_whole_on_a_small_phone_either_way_up(serve, visit, expect):
    robot = serve("home")
    page = visit(robot, **PHONE)
    for lines, status in (
        (["pick up the cup"], "Waiting for your answer"),
        (["cancel", "/fail pick 9", "take the key"], "Needs help"),
    ):
        options = robot.say(*lines)["options"]
        expect(page.get_by_role("status")).to_have_text(status)
        for width, height in ((320, 568), (568, 320), (740, 340)):
            page.set_viewport_size({"width": width, "height": height})
            for name in options:
                expect(page.get_by_role("button", name=name, exact=True)).to_be_in_viewport(ratio=0.99)
            expect(page.locator("#status-text")).to_be_in_viewport(ratio=0.99)
            assert page.locator("#status-text").evaluate("(text) => text.scrollWidth <= text.clientWidth")


def test_a_wrong_token_gets_a_plain_message_and_the_right_one_lets_in(serve, visit, expect):
    page = visit(serve(token=TOKEN))
    expect(page.get_by_role("status")).to_have_text("Needs a token")
    page.get_by_label("Token").fill("nøt-the-token")
    page.keyboard.press("Enter")
    expect(page.locator("#trouble")).to_have_text("That token is wrong. Check it, and try again.")
    page.get_by_role("button", name="Stop").click()
    expect(page.locator("#alarm")).to_contain_text("The robot needs its token.")
    page.get_by_label("Token").fill(TOKEN)
    page.keyboard.press("Enter")
    expect(page.get_by_role("status")).to_have_text("Ready")
    expect(page.locator("#trouble")).to_be_hidden()
    say(page, "pick up " * 300)
    expect(page.locator("#trouble")).to_have_text("The text is too long: the limit is 2,000 characters.")


@pytest.mark.parametrize("written", [str, quote])
def test_a_link_takes_any_token_even_in_an_open_tab(serve, visit, expect, written):
    token = 'a"b<c>d`e%41f%zz&g#h+i/j'
    robot = serve(token=token)
    page = visit(robot)
    expect(page.get_by_role("status")).to_have_text("Needs a token")
    page.goto(f"{robot.url}/#token={written(token)}")
    expect(page.get_by_role("status")).to_have_text("Ready")
    page.reload()
    expect(page.get_by_role("status")).to_have_text("Ready")
    assert page.url == f"{robot.url}/"


@pytest.fixture
def behind_https(tmp_path, lacking):
    """`behind_https(robot)` ends TLS on loopback, and passes the bytes on."""
    files = [tmp_path / "cert.pem", tmp_path / "key.pem"]
    make = "req -x509 -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj /CN=localhost".split()
    openssl = shutil.which("openssl") or lacking("openssl is not installed")
    subprocess.run([openssl, *make, "-out", files[0], "-keyout", files[1]], check=True, capture_output=True)
    tls = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    tls.load_cert_chain(*files)

    def relay(client, _, proxy):
        with (
            suppress(OSError),
            tls.wrap_socket(client, server_side=True) as outer,
            socket.create_connection(("127.0.0.1", proxy.robot_port)) as inner,
        ):
            while data := (source := select([outer, inner], [], [])[0][0]).recv(65536):
                (inner if source is outer else outer).sendall(data)

    with socketserver.ThreadingTCPServer(("127.0.0.1", 0), relay) as proxy:
        proxy.daemon_threads = True
        threading.Thread(target=proxy.serve_forever, args=(0.05,), daemon=True).start()

        def front(robot):
            proxy.robot_port = robot.port
            return SimpleNamespace(url=f"https://127.0.0.1:{proxy.server_address[1]}")

        yield front
        proxy.shutdown()


def test_it_works_behind_an_https_proxy(serve, visit, expect, behind_https):
    page = visit(behind_https(serve(token=TOKEN)), f"/#token={TOKEN}", ignore_https_errors=True)
    say(page, "put the red block in the bin")
    expect(thing(page, "red_block")).to_have_accessible_name("red block, in the bin")
