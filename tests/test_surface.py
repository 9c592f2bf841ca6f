"""The public names, flags and routes are promises. `fixtures/surface.txt` lists them, and only grows."""

import ast
import re
from pathlib import Path

import pytest

from tests import surface
from tests.manual import PAGES, ROOT

PROMISED = (Path(__file__).parent / "fixtures" / "surface.txt").read_text(encoding="utf-8").splitlines()


@pytest.mark.parametrize(
    ("start", "found"),
    [
        ("showtell.", surface.python_api),
        ("showtell ", surface.commands),
        ("console ", surface.console_lines),
        ("http ", surface.routes),
    ],
)
def test_every_promise_is_kept_and_none_is_made_by_accident(start, found):
    if found is surface.routes:
        pytest.importorskip("fastapi")
    promised, today = {line for line in PROMISED if line.startswith(start)}, set(found())
    assert sorted(promised - today) == [], "Programs rely on these."
    assert sorted(today - promised) == [], "Add these to fixtures/surface.txt, or make them private."


def test_the_action_for_rasa_keeps_its_name():
    """It is read and not imported, since its package needs an environment of its own."""
    *_, listed = ast.parse((ROOT / "showtell" / "rasa.py").read_text(encoding="utf-8")).body
    assert ast.literal_eval(listed.value) == ["ActionShowtell"]


def test_every_public_name_and_flag_is_in_the_docs():
    docs = set(re.findall(r"--[\w-]+|\w+", " ".join(page.read_text(encoding="utf-8") for page in PAGES)))
    flags = {word.rstrip(":") for line in PROMISED for word in line.split() if word.startswith("--")}
    names = {line.split(".")[-1] for line in PROMISED if line.startswith("showtell.") and " " not in line}
    assert sorted(each for each in flags | names if each not in docs and not each.startswith("__")) == []
