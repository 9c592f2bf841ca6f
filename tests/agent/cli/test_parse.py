import io
import json
import shutil

import pytest

from showtell.agent.cli.main import main
from showtell.grammar.loading import DATA


def test_each_line_of_input_gets_one_line_of_json(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.StringIO(f"knock\n\n{'knock ' * 200}\nof the\n"))
    assert main(["parse", "--json"]) == 2
    out, err = capsys.readouterr()
    assert [json.loads(line)["frame"] for line in out.splitlines()] == [{"type": "task", "verb": "knock"}, *[None] * 3]
    assert "text 3: that is 200 words" in err


def test_people_see_the_readings_and_how_the_best_came_about(capsys):
    assert main(["parse", "--derivation", "--logical-form", "pick up teh jar", "of the"]) == 0
    out = capsys.readouterr().out
    for shown in ('pick up(the jar)  ("teh" read as "the")', "<verb>pick ^ <particle>up", "<Bx", 'lost at "of the"'):
        assert shown in out


def test_a_line_added_to_a_copy_of_the_grammar_is_a_new_wording(tmp_path, capsys):
    folder = shutil.copytree(DATA, tmp_path / "mine")
    (folder / "9_mine.ccg").write_text("belay that := MOVE { m=signal(kind=cancel) }\n", encoding="utf-8")
    assert main(["parse", "--json", "--grammar", str(folder), "belay that"]) == 0
    assert json.loads(capsys.readouterr().out)["frame"] == {"type": "signal", "signal": "cancel"}


def test_a_mistake_in_the_grammar_is_refused_with_its_line(tmp_path, capsys):
    (tmp_path / "mine.ccg").write_text("atoms: text\nhello := txet\n", encoding="utf-8")
    assert main(["parse", "--grammar", str(tmp_path), "hello"]) == 2
    assert "mine.ccg:2:10: txet is not one of the atoms (the nearest is text)" in capsys.readouterr().err
    assert main(["parse", "--grammar", str(tmp_path / "missing"), "hello"]) == 2


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_input_is_read_as_editors_save_it(monkeypatch, capsys, encoding):
    lines = ["don’t take the café\u00a0cup…", "ｄｏｎ＇ｔ take the cafe\u0301 cup 🙂", "don't take the cafe cup"]
    data = "\r\n".join(lines).encode(encoding)
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(data)), "ascii"))
    assert main(["parse", "--json"]) == 0
    parses = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert [parse["text"] for parse in parses] == lines
    assert [(parse["frame"], parse["skipped"]) for parse in parses] == [(parses[-1]["frame"], [])] * 3
    assert parses[-1]["frame"]["type"] == "not"


def test_bytes_that_are_no_text_spoil_only_their_line(monkeypatch, capsys):
    monkeypatch.setattr(
        "sys.stdin", io.TextIOWrapper(io.BufferedReader(io.BytesIO(b"\x80\x81\0\xed\xa0\x80\nknock\n")))
    )
    assert main(["parse", "--json"]) == 0
    frames = [json.loads(line)["frame"] for line in capsys.readouterr().out.splitlines()]
    assert frames == [None, {"type": "task", "verb": "knock"}]
