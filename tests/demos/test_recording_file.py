"""The file format: what is written is read, and what is broken is refused with its line and cause."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from demos.recording import Grip, Pose, Recording, Said, Sample, Switch
from demos.recording_file import read_recording, write_recording
from lexicon.errors import BadInput
from task_memory.scene import Location, Thing

HEADER = '{"showtell_recording": 1, "mover": "gripper", "things": {"a": {"kind": "cup"}}}'
END = '{"end": true}'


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
    path.write_text(f'{HEADER}\n{{"t": 0, "hand": [0, NaN, 0], "opening": null, "things": {{"a": null}}}}\n{END}')
    assert read_recording(path).samples == (Sample(0.0),)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        ([], "is empty"),
        ([HEADER, END], "is empty"),
        ([HEADER, '{"t": 0}'], "cut off at line 2"),
        ([HEADER, '{"t": 0}', '{"t": 1, "han'], "cut off at line 3"),
        (["hello"], "line 1: this is not JSON"),
        (["{}"], "line 1: this is not a recording"),
        (['{"showtell_recording": 2}'], "version is 2"),
        ([HEADER.replace("gripper", "foot"), END], '"mover" must be one of'),
        ([HEADER, '{"t": 1}', '{"t": 0.5}', END], "line 3: time runs backwards"),
        ([HEADER, '{"hand": [0, 0, 0]}', END], 'line 2: "t", the time in seconds, is missing'),
        ([HEADER, '{"t": 0, "hand": [0, 0]}', END], '"hand" must be a list of 3 or 7 numbers'),
        ([HEADER, '{"t": 0, "hand": [0, 0, 0, 0, 0, 0, 0]}', END], "quaternion"),
        ([HEADER, '{"t": 0, "hnad": [0, 0, 0]}', END], 'no key "hnad"'),
        ([HEADER, '{"t": 0, "things": {"z": [0, 0, 0]}}', END], '"z" is not among the things'),
        ([HEADER, '{"t": 0, "mark": "throw"}', END], '"mark" must be one of'),
    ],
)
def test_a_broken_file_is_refused_with_its_name_and_the_cause(tmp_path, lines, cause):
    path = tmp_path / "broken.jsonl"
    path.write_text("\n".join(lines))
    with pytest.raises(BadInput) as error:
        read_recording(path)
    assert "broken.jsonl" in str(error.value) and cause in str(error.value)


VALUES = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.sampled_from(["a", "pick", "open", "said", ""]),
    lambda inner: st.lists(inner, max_size=7) | st.dictionaries(st.sampled_from(["a", "kind", "on"]), inner),
    max_leaves=8,
)
KEYS = st.sampled_from(["t", "hand", "things", "mark", "thing", "on", "value", "text", "wrench", "phase", "opening"])


@settings(max_examples=150, deadline=None, derandomize=True, database=None)
@given(st.dictionaries(KEYS, VALUES, max_size=3))
def test_any_line_is_read_or_refused_in_words(tmp_path_factory, fields):
    path = tmp_path_factory.getbasetemp() / "any.jsonl"
    path.write_text("\n".join([HEADER, json.dumps({"t": 0, **fields}), END]))
    try:
        recording = read_recording(path)
    except BadInput as error:
        assert "line 2" in str(error)
    else:
        assert len(recording.samples) + len(recording.marks) == 1
