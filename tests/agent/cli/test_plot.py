import math
from pathlib import Path

import pytest

from showtell.agent.cli.main import main

pytest.importorskip("matplotlib")


@pytest.fixture
def table(tmp_path):
    def write(name, push=0.0):
        rows = [f"{n / 50},{0.4 + n / 1000},{0.05 * math.sin(n / 30)},0.1,{push * (n >= 100)},0,0" for n in range(200)]
        (tmp_path / name).write_text("\n".join(["t,x,y,z,fx,fy,fz", *rows]))
        return str(tmp_path / name)

    return write


def test_the_plot_of_a_skill_shows_where_a_run_left_the_band(table, tmp_path, capsys):
    memory, picture = ["--memory", str(tmp_path / "m.db")], tmp_path / "wave.svg"
    assert main(["learn", "wave", table("led.csv"), *memory]) == 0
    assert main(["plot", "wave", "--run", table("run.csv", push=9), "-o", str(picture), *memory]) == 0
    assert "Halt at 2.22 s. Something is in my way" in capsys.readouterr().out
    assert all(text in picture.read_text() for text in ("expected", "outside the band", "halt", "force x (N)"))
    assert main(["plot", "stir", "-o", str(picture), *memory]) == 2
    assert "Those that have one are: wave" in capsys.readouterr().err


def test_a_band_can_come_from_recordings_alone(table, tmp_path, capsys):
    picture = tmp_path / "band.png"
    assert main(["plot", "--led", table("a.csv"), table("b.csv"), "--run", table("c.csv"), "-o", str(picture)]) == 0
    assert "stayed within the band" in capsys.readouterr().out
    assert picture.read_bytes().startswith(b"\x89PNG")


def test_an_unknown_format_is_refused(table, tmp_path, capsys):
    assert main(["plot", "--led", table("a.csv"), "-o", str(tmp_path / "band.doc")]) == 2
    assert "must end in" in capsys.readouterr().err


def test_a_recording_of_a_hand_is_no_motion(tmp_path, capsys):
    by_hand = Path(__file__).parents[3] / "examples" / "showing" / "trash1.jsonl"
    assert main(["plot", "--led", str(by_hand), "-o", str(tmp_path / "band.png")]) == 2
    assert "trash1.jsonl: this is no stream from an arm" in capsys.readouterr().err
