"""The tree's statuses, through changes, lessons, branches and loops."""

import pytest


def marks(robot):
    def flat(node):
        return [(node["name"], node["status"]), *(each for child in node["children"] for each in flat(child))]

    tree = robot.get("tree")
    return [each for root in tree["tasks"] or [tree["last"]] for each in flat(root)]


@pytest.mark.parametrize(
    ("lines", "statuses"),
    [
        (["cheer", "say hooray", "done"], {"done"}),
        (["ring the bell twice"], {"done"}),
        (["if the lamp is on, turn it off, otherwise ring the bell"], {"done", "skipped"}),
        (["if the lamp is on, turn it off"], {"done", "skipped"}),
        (["/fail switch_on 9", "turn on the lamp or ring the bell"], {"done", "failed"}),
        (
            ["/clock manual", "ring the bell and turn on the lamp", "/step", "cancel"],
            {"done", "given up", "stopped", "waiting"},
        ),
    ],
)
def test_a_task_that_has_ended_neither_runs_nor_asks(serve, lines, statuses):
    robot = serve("home")
    robot.say(*lines)
    assert {status for _, status in marks(robot)} == statuses


def test_moves_stay_ticked_when_the_task_is_corrected(serve):
    robot = serve("home")
    robot.say(
        "/clock manual",
        "put the milk in the sink and then pick up the key",
        "/step 2",
        "not the key, the book",
    )
    assert {("go to the kitchen", "done"), ("open the fridge", "done")} <= {*marks(robot)}


def test_a_task_in_the_queue_waits(serve):
    robot = serve("home")
    robot.say("/clock manual", "ring the bell", "turn on the lamp")
    assert [task["status"] for task in robot.get("tree")["tasks"]] == ["running", "waiting"]
