"""One headless Chromium for all tests of the page. SHOWTELL_TEST_CHROMIUM names it if it is not on the PATH."""

import os
import shutil

import pytest

PATIENCE_MS = 60_000
FLAGS = ["--disable-background-networking", "--use-fake-device-for-media-stream", "--use-fake-ui-for-media-stream"]


@pytest.fixture(scope="package")
def playwright(need):
    api = need("playwright.sync_api")
    api.expect.set_options(timeout=PATIENCE_MS)
    return api


@pytest.fixture(scope="package")
def expect(playwright):
    return playwright.expect


@pytest.fixture(scope="package")
def microphone(tmp_path_factory):
    """The WAV file that the browser plays, once, whenever a page opens its microphone."""
    return tmp_path_factory.mktemp("browser") / "microphone.wav"


@pytest.fixture(scope="package")
def browser(playwright, lacking, microphone):
    names = (os.environ.get("SHOWTELL_TEST_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    path = next(filter(None, map(shutil.which, names)), None) or lacking("Chromium is not installed")
    with playwright.sync_playwright() as driver:
        yield driver.chromium.launch(
            executable_path=path, args=[*FLAGS, f"--use-file-for-fake-audio-capture={microphone}%noloop"]
        )


@pytest.fixture
def visit(browser, serve):
    """`visit(robot)` opens its page. A script error, or a request to anywhere else, fails the test."""
    contexts, faults = [], []

    def open_page(robot, fragment="", width=1280, height=800, **options):
        # With no gliding, a thing is where it seems to be as soon as it has been drawn.
        context = browser.new_context(viewport={"width": width, "height": height}, reduced_motion="reduce", **options)
        contexts.append(context)
        context.set_default_timeout(PATIENCE_MS)
        page = context.new_page()
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("console", lambda message: "Content Security" in message.text and faults.append(message.text))
        page.on("request", lambda request: request.url.startswith(robot.url) or faults.append(request.url))
        page.goto(robot.url + fragment)
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
