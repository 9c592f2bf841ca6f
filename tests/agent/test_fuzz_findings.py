"""Conversations that once ended in a crash, as mixing and mutating other tests' lines found them."""


def test_a_substance_that_is_not_named_is_asked_for(chat):
    robot = chat("home")
    assert robot.say("fill the bowl with 5 ml").asks == "what"
    assert "contains(bowl, water)" in robot.say("water", "yes").facts
