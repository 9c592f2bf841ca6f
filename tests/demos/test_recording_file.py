"""The file format: what is written is read, and what is broken is refused with its line and cause."""

import pytest

from showtell.demos import recording_file
from showtell.demos.observing import observe
from showtell.demos.recording import Grip, Pose, Recording, Said, Sample, Switch
from showtell.demos.recording_file import read_recording, write_recording
from showtell.lexicon.errors import BadInput
from showtell.task_memory.scene import Location, Scene, Thing

HEADER = '{"showtell_recording": 1, "mover": "gripper", "things": {"a": {"kind": "cup"}}}'
END = '{"end": true}'


def with_cup(keys, box=""):
    return HEADER.replace('"cup"}', f'"cup"{keys}}}, "b": {{"kind": "box"{box}}}')


def test_everything_survives_the_round_trip(tmp_path):
    path = tmp_path / "zoë.jsonl"
    things = {
        "a": Thing("a", "tea cup", ("Zoë",), ("red",), location=Location("in", "b"), position=(0.1, 0, 0), marker=0),
        "b": Thing("b", "box", fixed=True, container=True, open=False, extent=(1, 1, 1), weight=2.0),
    }
    pose = Pose((0.1, 0.2, 0.3), (0.0, 1.0, 0.0, 0.0))
    samples = (Sample(0.0, pose, 0.0, {"a": pose}, (1, 2, 3), (1, 2, 3, 4, 5, 6), False, "reach"), Sample(0.02))
    marks = (
        Grip(0.0, "pick"),
        Switch(0.01, "b", "open", False),
        Said(0.5, 'say "hi"'),
        Grip(1, "drop", "a", Location("in", "b")),
    )
    recording = Recording(str(path), "gripper", things, samples, marks, continuous=False)
    write_recording(recording, path)
    assert read_recording(path) == recording


def test_a_value_that_is_not_a_number_was_not_measured(tmp_path):
    path = tmp_path / "r.jsonl"
    sample = '{"t": 0, "hand": [0, NaN, 0], "wrist": [0, "NaN", 0], "opening": null, "things": {"a": null}}'
    path.write_text(f"{HEADER}\n{sample}\n{END}")
    assert read_recording(path).samples == (Sample(0.0),)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([], "is empty"),
        ([HEADER, END], "is empty"),
        ([HEADER, '{"t": 0}'], "cut off at line 2"),
        ([HEADER, '{"t": 0}', '{"t": 1, "han'], "cut off at line 3"),
        ([HEADER, '{"t": 0}', '{"end": tr'], "cut off at line 3"),
        ([HEADER, '{"t": 0}', '{"end": true,}'], "line 3: this is not JSON"),
        ([HEADER, '{"t": 0}', "{'end': True}"], "line 3: this is not JSON"),
        (["hello"], "line 1: this is not JSON"),
        (["{}"], "line 1: this is not a recording"),
        (['{"showtell_recording": 2}'], "version is 2"),
        ([HEADER.replace("gripper", "foot"), END], "Choose from: hand, gripper, unseen"),
        ([HEADER, '{"t": 1}', '{"t": 0.5}', END], "line 3: time runs backwards"),
        ([HEADER, '{"hand": [0, 0, 0]}', END], 'line 2: a sample needs a value for "t"'),
        ([HEADER, '{"t": 0, "hand": [0, 0]}', END], '"hand" must be a list of 3 or 7 numbers'),
        ([HEADER, '{"t": 0, "hand": [0, 0, 0, 0, 0, 0, 0]}', END], "quaternion"),
        ([HEADER, '{"t": 0, "hnad": [0, 0, 0]}', END], 'unknown key "hnad"'),
        ([HEADER, '{"t": 0, "things": {"z": [0, 0, 0]}}', END], '"z" is not among the things'),
        ([HEADER, '{"t": 0, "mark": "throw"}', END], '"mark" cannot be "throw"'),
        (["My recording", HEADER, END], '"My recording"'),
        ([HEADER.replace("}}}", '}}, "continous": false}'), END], 'Did you mean "continuous"?'),
        ([HEADER.replace("showtell", "showtel"), END], 'Is "showtel_recording" meant'),
        ([HEADER.replace(": 1", ": true"), END], "must be a whole number"),
        ([HEADER.replace('"a"', '"robot"'), END], "kept for the robot"),
        ([with_cup(', "contianer": true'), END], 'Did you mean "container"?'),
        ([with_cup(', "fixed": "maybe"'), END], '"fixed" of "a" must be true or false'),
        ([with_cup(', "extent": [-1, 1, 1]'), END], '"extent" of "a" must be 0 to 100 metres'),
        ([with_cup(', "orientation": [0, 0, 0, 0]'), END], "no rotation"),
        ([with_cup(', "name": "\\ud800"'), END], "invisible character"),
        ([with_cup(', "is": [' + '"red", ' * 20 + '"big"]'), END], "more than 20 names or adjectives"),
        ([with_cup(', "marker": 1.5'), END], "whole number"),
        ([with_cup(', "on": "b", "in": "b"'), END], 'both "on" and "in"'),
        ([with_cup(', "on": "b"', ', "on": "a"'), END], "in a circle"),
        ([HEADER, '{"t": 0, "t": 1}', END], '"t" is given twice'),
        ([HEADER, '{"t": 1.7e18}', END], "seconds"),
        ([HEADER, '{"t": 0, "hand": [450, 0, 20]}', END], "from -100 to 100 metres, but I found 450"),
        ([HEADER, '{"t": 0, "hand": [0,3, 0,1, 0,2]}', END], "decimal points and not commas"),
        ([HEADER, '{"t": 0, "opening": 80}', END], '"opening" must be 0 to 1 metres'),
        ([HEADER, '{"t": 0, "hand": ' + "[" * 100_000, END], "nested too deeply"),
        ([HEADER, '{"t": 0, "mark": "pcik"}', END], 'Did you mean "pick"?'),
        ([HEADER, '{"t": 0, "mark": "pick", "thng": "a"}', END], 'Did you mean "thing"?'),
        ([HEADER, '{"t": 0, "mark": "pick", "thing": "aa"}', END], 'Did you mean "a"?'),
        ([HEADER, '{"t": 0, "mark": "pick", "thing": ""}', END], "an id must be text"),
        ([HEADER, '{"t": 0}', END, HEADER, '{"t": 0}', END], "line 3: a recording ends or begins here"),
    ],
)
def test_a_broken_file_is_refused_with_its_name_and_the_cause(tmp_path, lines, cause):
    path = tmp_path / "broken.jsonl"
    path.write_text("\n".join(lines))
    with pytest.raises(BadInput) as error:
        read_recording(path)
    assert "broken.jsonl" in str(error.value) and cause in str(error.value)


def test_case_quotes_and_encoding_make_no_difference(tmp_path):
    path = tmp_path / "r.jsonl"
    lines = [HEADER.replace('"cup"', '"cup", "container": true'), '{"t": 0.5, "mark": "pick", "thing": "a"}', END]
    path.write_text("\n".join(lines))
    clean = read_recording(path)
    lines = [
        HEADER.replace('"kind": "cup"', '"Kind": " cup ", "CONTAINER": "Yes"').replace("gripper", "Gripper"),
        "",
        '{"T": "0,5", "mark": "PICK", "thing": "A"}',
        '{"End": "yes"}\r\n',
    ]
    path.write_bytes("\r\n".join(lines).encode("utf-16"))
    assert read_recording(path) == clean


def test_an_accent_may_be_a_character_of_its_own(tmp_path):
    header = HEADER.replace('"a"', '"cafe\u0301"').replace("cup", "cafetie\u0300re")
    (tmp_path / "r.jsonl").write_text(f'{header}\n{{"t": 0, "mark": "pick", "thing": "café"}}\n{END}', encoding="utf-8")
    recording = read_recording(tmp_path / "r.jsonl")
    assert recording.things[recording.marks[0].thing].kind == "cafetière"


@pytest.mark.parametrize(
    ("limit", "cause"),
    [
        ("MOST_BYTES", "larger than the limit"),
        ("MOST_SAMPLES", "more than 1 lines"),
        ("LONGEST_LINE", "more than 1 characters"),
        ("MOST_THINGS", "more than 1 things"),
        ("MOST_MARKS", "line 4: there are more than 1 marks"),
        ("MOST_SIGHTINGS", "line 2: there are more than 1 poses"),
    ],
)
def test_each_limit_is_named(tmp_path, monkeypatch, limit, cause):
    seen, mark = '{"t": 0, "things": {"a": [0, 0, 0], "b": [1, 0, 0]}}', '{"t": 0, "mark": "pick"}'
    (tmp_path / "r.jsonl").write_text("\n".join([with_cup(', "in": "b"'), seen, mark, mark, END]))
    monkeypatch.setattr(recording_file, limit, 1)
    with pytest.raises(BadInput, match=cause):
        read_recording(tmp_path / "r.jsonl")


@pytest.mark.parametrize(
    ("marks", "cause"),
    [
        ([("pick", "a", None), ("place", "b", None)], '"b" is let go, but it was "a" that was picked up'),
        ([("place", "a", Location("on", "a"))], '"a" is put on itself'),
        ([("place", "c", Location("on", "a"))], '"c" is moved, but it is fixed'),
        ([("pick", "a", None), ("place", None, None)], "nothing says where the cup is put at 1 s"),
        ([("place", "a", Location("on", "b"))] * 1001, "more than 500 moves"),
    ],
)
def test_marks_that_make_no_sense_teach_nothing(marks, cause):
    things = Scene.of(Thing("a", "cup", position=(0, 0, 0)), Thing("b", "box"), Thing("c", "desk", fixed=True)).things
    with pytest.raises(BadInput, match=cause):
        observe(Recording("r", "gripper", things, (), tuple(Grip(n, *mark) for n, mark in enumerate(marks))))
