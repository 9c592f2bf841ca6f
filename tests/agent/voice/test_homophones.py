import pytest

from showtell.agent.voice.homophones import after, variants

KNOWN = ["bin", "box", "red", "blue", "block", "ring", "bell", "sink", "teapot", "put", "now", "knot"]


@pytest.mark.parametrize(
    ("heard", "meant"),
    [
        ("Put it in the been.", "Put it in the bin."),
        ("the read block", "the red block"),
        ("Bring the bell.", "Ring the bell."),
        ("in the sync", "in the sink"),
        ("lift the tea pot", "lift the teapot"),
        ("put it and the bin", "put it in the bin"),
    ],
)
def test_a_misheard_word_is_tried_as_a_known_one(heard, meant):
    assert meant in [text for text, _ in variants(heard, KNOWN)[:4]]


def test_a_word_that_sounds_different_is_left_alone():
    assert variants("giraffe", KNOWN) == []


def test_a_negation_is_never_changed():
    assert all("not" in text.split() for text, _ in variants("do not put it down", KNOWN))


@pytest.mark.parametrize(
    ("name", "text", "rest"),
    [
        ("robot", "Robot, open the box.", "open the box."),
        ("robot", "Hey robot! Open the box.", "Open the box."),
        ("robot", "Open the box, robot.", "Open the box"),
        ("robot", "Robot.", ""),
        ("Showtell", "Show tell, open it", "open it"),
        ("hey Franka", "Hey, Franca, open it", "open it"),
        ("robot", "Open the box.", None),
        ("robot", "I saw a robot open a box.", None),
        ("robot", "", None),
    ],
)
def test_the_wake_word_is_found_and_taken_off(name, text, rest):
    assert after(name, text) == rest
