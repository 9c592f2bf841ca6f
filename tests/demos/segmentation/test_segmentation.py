"""A hand's movement is split into its phases, whatever the habits of its owner, or set aside with the reason."""

import random
from dataclasses import replace

import pytest

from showtell.demos.demonstration import Unusable
from showtell.demos.demonstrator import Errand, Habits, demonstrate, trash_demonstrations
from showtell.demos.observing import observe
from showtell.demos.segmentation.classifier import Classifier, default_classifier
from showtell.demos.segmentation.training import balanced_accuracy, simulated_recordings, train
from showtell.grammar.frames import And
from showtell.lexicon.errors import BadInput
from showtell.task_memory.scene import Scene
from tests.demos.stage import TABLE, body, made, thing

HABITS = {
    "plain": Habits(),
    "barely opens": Habits(fingers=0.002),
    "starts at the thing": Habits(starts_at_thing=True),
    "pauses": Habits(pauses=1.0),
    "moves like a robot": Habits(right_angles=True, speed=0.15),
    "noisy": Habits(noise=0.008),
    "lost markers": Habits(lost_markers=0.5),
    "misread markers": Habits(false_markers=1.0),
    "lost hand": Habits(lost_hand=1.0),
    "ten frames a second": Habits(rate=10),
}


def one(habits=HABITS["plain"], lid=False):
    return trash_demonstrations(habits, random.Random(7), [lid])[0]


@pytest.mark.parametrize("habit", HABITS)
def test_the_trash_goes_in_the_bin(habit):
    assert body(one(HABITS[habit])) == And((made("trash in bin"),))


def test_grasps_and_releases_are_found_within_their_phases():
    recording = one(lid=True)
    handlings = observe(recording).handlings
    assert [(each.thing, each.dropped) for each in handlings] == [("lid", False), ("trash", True)]
    phases = [recording.samples[round(time * 30)].phase for each in handlings for time in (each.picked, each.released)]
    assert phases == ["grasp", "release"] * 2


def test_a_task_that_it_was_not_trained_on():
    cubes = [thing(f"{colour}_cube", 0.3 + 0.15 * n, 0, marker=n) for n, colour in enumerate(("pink", "teal", "grey"))]
    errands = [Errand("teal_cube", (0.3, 0, 0.06)), Errand("grey_cube", (0.3, 0, 0.1))]
    recording = demonstrate(Scene.of(TABLE, *cubes), errands, Habits(), random.Random(1), "tower")
    assert body(recording) == And((made("teal cube on pink cube"), made("grey cube on teal cube")))


def test_most_frames_are_labelled_rightly():
    rng = random.Random("never trained on")
    recordings = [each for _ in range(5) for each in trash_demonstrations(Habits.drawn(rng), rng)]
    assert balanced_accuracy(recordings, default_classifier()) > 0.9


def cut(recording, phase):
    middle = [n for n, sample in enumerate(recording.samples) if sample.phase == phase]
    return replace(recording, samples=recording.samples[: middle[len(middle) // 2]])


def changed(recording, change):
    return replace(recording, samples=tuple(map(change, recording.samples)))


@pytest.mark.parametrize(
    ("spoil", "reason"),
    [
        (lambda r: cut(r, "carry"), "still being carried"),
        (lambda r: cut(r, "reach"), "moves nothing"),
        (lambda r: changed(r, lambda s: s if s.time < 1 else replace(s, hand=None)), "hand was seen in only"),
        (lambda r: changed(r, lambda s: replace(s, things={})), "no thing that can be moved"),
    ],
)
def test_a_bad_demonstration_is_set_aside_with_the_reason(spoil, reason):
    with pytest.raises(Unusable, match=f"demonstration 1: .*{reason}"):
        observe(spoil(one()))


def test_a_thing_that_moves_with_no_hand_on_it_is_not_explained_away():
    recording = one()

    def shifted(sample):
        lid = sample.things["lid"]
        return replace(sample, things={**sample.things, "lid": replace(lid, position=(0.9, -0.5, 0.01))})

    with pytest.raises(Unusable, match="the lid moves, but no hand"):
        observe(
            changed(recording, lambda sample: shifted(sample) if sample.phase == "idle" and sample.time > 3 else sample)
        )


def test_a_classifier_can_be_trained_saved_and_used(tmp_path):
    pytest.importorskip("sklearn")
    train(simulated_recordings(6, seed=9)).save(tmp_path / "model.json")
    assert balanced_accuracy([one()], Classifier.load(tmp_path / "model.json")) > 0.8
    with pytest.raises(BadInput, match="nothing to train on"):
        train([changed(one(), lambda sample: replace(sample, phase=None))])


@pytest.mark.parametrize("content", ["", "[]", '{"showtell_segmenter": 1, "layers": [[[[1]], [1]]]}'])
def test_a_file_that_is_no_model_is_refused(tmp_path, content):
    (tmp_path / "model.json").write_text(content)
    with pytest.raises(BadInput, match="not a segmentation model"):
        Classifier.load(tmp_path / "model.json")
