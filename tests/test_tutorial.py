"""The tutorial goes as it is shown, from top to bottom, in an empty folder."""

import shlex

from showtell.agent.cli.main import command_line
from showtell.agent.cli.opening import open_session
from tests.manual import ROOT, blocks, played, typed


def test_the_tutorial(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shown = {}
    for language, _, text in blocks(ROOT / "docs" / "tutorial.md"):
        shown.setdefault(language, []).append(text)
    assert list(shown) == ["sh", "yaml", "talk", "console", "python"]

    (tmp_path / "cafe.yaml").write_text(shown["yaml"][0], encoding="utf-8")
    _, command, *options = shlex.split(shown["sh"][1])
    with open_session(command_line(command).parse_args([command, *options])) as session:
        for conversation in shown["talk"]:
            assert played(session, conversation) == conversation
    assert typed(shown["console"][0], tmp_path) == shown["console"][0]
    exec(shown["python"][0], {})
