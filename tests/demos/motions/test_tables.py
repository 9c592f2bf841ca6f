"""A robot's log as CSV, however it was saved."""

import math

import pytest

from showtell.demos.motions import tables
from showtell.demos.motions.tables import read_table
from showtell.demos.sources import read_demonstrations
from showtell.lexicon.errors import BadInput

CLEAN = "t,x,y,z,grasping\n0.5,0.25,-0.5,0.125,true\n1.5,0.25,-0.5,0.25,false\n"


def test_a_table_is_read_by_its_column_names(tmp_path):
    path = tmp_path / "run.csv"
    path.write_text("fz,Time,x,y,z,vx,fx,fy,grasping\n-2,0.1,1,2,3,9,0,,true\n")
    (sample,) = read_table(path).samples
    assert (sample.time, sample.hand.position, sample.wrench[2], sample.grasping) == (0.1, (1, 2, 3), -2, True)
    assert math.isnan(sample.wrench[1])


@pytest.mark.parametrize(
    ("name", "text", "encoding"),
    [
        ("run.csv", CLEAN.replace("\n", "\r\n"), "utf-8-sig"),
        ("run.txt", CLEAN.replace(",", "\t"), "utf-16"),
        ("run.csv", "sep=;\n" + CLEAN.replace(",", ";").replace(".", ","), "utf-8"),
        ("run.csv", CLEAN.replace("0.25", '"0,25"'), "utf-8"),
        ("run.tsv", CLEAN.replace(",", "\t").upper(), "utf-8"),
        ("run.csv", CLEAN.replace(",", " | "), "utf-8"),
        ("run.txt", "# " + CLEAN.replace(",", "  "), "utf-8"),
        ("run.csv", CLEAN.replace("true", "Yes").replace("false", "no"), "utf-8"),
        ("run.csv", "Démonstration of x, y and z\n\n" + CLEAN.replace("\n", ",\n,,,,,\n\n# paused\n"), "cp1252"),
        ("run.csv", CLEAN.replace("-", "−"), "utf-8"),
        ("run.csv", "Time (ms),X [mm],Y [cm],Z [m],Grasping\n500,250,-50,0.125,1\n1500,250,-50,0.25,0", "utf-8"),
    ],
)
def test_a_table_is_the_same_however_it_was_saved(tmp_path, name, text, encoding):
    (tmp_path / "clean.csv").write_text(CLEAN)
    (tmp_path / name).write_bytes(text.encode(encoding))
    samples = read_demonstrations(tmp_path / name)[0].samples
    assert samples == read_table(tmp_path / "clean.csv").samples
    assert (samples[1].time, samples[1].hand.position, samples[1].grasping) == (1.5, (0.25, -0.5, 0.25), False)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "no samples"),
        ("t,x,y,z\n", "no samples"),
        ("t,x,y\n0,0,0\n", "lacks z"),
        ("tmie,x,y,z\n0,0,0,0\n", 'lacks t. It has "tmie"'),
        ("t,x,y,z,fx\n0,0,0,0,0\n", "lacks fy, fz"),
        ("t,x,y,z,tx,ty,tz\n0,0,0,0,0,0,0\n", "lacks fx, fy, fz"),
        ("t,x,y,z,openning\n0,0,0,0,0\n", 'Did you mean "opening"'),
        ("t,x,y,z,X\n0,0,0,0,0\n", "two columns are both x"),
        ("t,x (in),y,z\n0,0,0,0\n", "must be in m or cm or mm"),
        ("t,x,y,z\n\n0,0,0,0\n1,0,0\n", "line 4: it has 3 values"),
        ("t,x,y,z\n0,5,0,3,0,1,0,2\n", "Decimal commas need quotes"),
        ("t,x,y,z\n0,0,up,0\n", 'line 2: y is "up"'),
        ("t,x,y,z\n0,0,true,0\n", 'y is "true"'),
        ("t,x,y,z\n#REF!,0,0,0\n", 't is "#REF!"'),
        ("t;x;y;z\n1.234,5;0;0;0\n", 't is "1.234,5"'),
        ("t,x,y,z,grasping\n0,0,0,0,-1\n", "must be 0 or 1"),
        ("t,x,y,z\n0,0,0,\x000\n", "not a CSV file"),
        pytest.param("t,x,y,z\n" + "0," * 60_000, "not a CSV file", id="long"),
    ],
)
def test_a_bad_table_is_refused_with_the_cause(tmp_path, text, message):
    path = tmp_path / "run.csv"
    path.write_text(text)
    with pytest.raises(BadInput, match=message):
        read_table(path)


def test_too_many_lines_are_refused_unread(tmp_path):
    (tmp_path / "run.csv").write_text("x\n" * (tables.MOST_SAMPLES + 1))
    with pytest.raises(BadInput, match="more than 400,000 lines"):
        read_table(tmp_path / "run.csv")
