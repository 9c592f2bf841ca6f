import pytest

from showtell import RobotError, Simulator
from showtell.agent.robots.contract import RobotContract
from showtell.agent.robots.protocol import SimulatedClock
from showtell.agent.robots.simulator.directions import direct
from showtell.agent.robots.worlds import load_world
from showtell.lexicon.errors import BadInput
from showtell.task_memory.geometry import box_of
from showtell.task_memory.primitives import Action, Primitive, holds, lacks


def simulator(world, *lines, **options):
    robot = Simulator(load_world(world), SimulatedClock(), **options)
    for line in lines:
        direct(robot, line)
    return robot


def do(robot, *steps):
    """Runs steps such as "put/in cup sink", and gives the last one's outcome."""
    for step in steps:
        assert robot.poll().status != "running"
        (name, _, variant), *things = (step.split()[0].partition("/"), *step.split()[1:])
        robot.start(Action(name, tuple(things), variant))
        robot.clock.advance_to(robot.due() or 0)
        outcome = robot.poll()
        assert outcome.status == "done" or step is steps[-1], outcome
    return outcome


def facts(robot):
    return set(robot.truth().reported_facts())


def ids_of(robot, kind):
    return [thing.id for thing in robot.scene().things.values() if thing.kind == kind]


class TestTheContract(RobotContract):
    @pytest.fixture(params=[False, True], ids=["whole", "partial"])
    def robot(self, request):
        return simulator("home", partial=request.param)

    def action(self, robot):
        return Action("pick", tuple(ids_of(robot, "key")))

    def wait(self, robot, seconds):
        robot.clock.advance_to(robot.clock.now() + seconds)

    def sabotage(self, robot):
        direct(robot, "/fail pick 100")
        return lambda: direct(robot, "/fail pick 0")

    def disturb(self, robot):
        direct(robot, "/remove bell")


def test_a_thing_is_fetched_from_a_fridge_and_handed_over():
    robot = simulator("home")
    steps = ("go kitchen", "open fridge", "pick juice", "close fridge", "go lounge", "put/with juice me")
    assert do(robot, *steps).status == "done"
    assert {"has(me, juice)", "at(juice, lounge)", "at(robot, lounge)"} <= facts(robot)
    assert robot.clock.now() == 28
    assert [str(action) for action in robot.take_finished()][-2:] == ["go(lounge)", "put(juice, me)"]
    assert robot.take_finished() == []
    assert do(robot, "pick juice", "put/at juice lounge").status == "done"
    assert "has(me, juice)" not in facts(robot)


@pytest.mark.parametrize(
    ("lines", "steps", "reason"),
    [
        ((), ["pick book"], "I am not at the lounge"),
        ((), ["pick shelf"], "I cannot lift the shelf"),
        ((), ["go shelf"], "not a place"),
        ((), ["open shelf"], "no door"),
        ((), ["switch_on shelf"], "no switch"),
        ((), ["put/on key shelf"], "I am not holding the key"),
        ((), ["pick key", "put/in key shelf"], "nothing can be put in the shelf"),
        ((), ["pick key", "put/on key key"], "itself"),
        ((), ["pick"], "no such action"),
        (["/move book on shelf"], ["pick key", "pick book"], "already holding the key"),
        (["/move book on key"], ["pick key"], "the book is on top of the key"),
        ((), ["go kitchen", "pick milk"], "the fridge is closed"),
        ((), ["pick key", "go kitchen", "put/in key fridge"], "the fridge is closed"),
        (["/move bowl in fridge", "/move book in bowl"], ["go kitchen", "pick book"], "the fridge is closed"),
        (["/move book on bin"], ["pick key", "go kitchen", "put/in key bin"], "the book is on top of the bin"),
        (["/move key in bin", "/move book on bin"], ["go kitchen", "pick key"], "the book is on top of the bin"),
    ],
)
def test_an_illegal_action_fails_with_its_reason_and_no_effect(lines, steps, reason):
    robot = simulator("home", *lines)
    for step in steps[:-1]:
        assert do(robot, step).status == "done"
    before = robot.scene()
    assert reason in do(robot, steps[-1]).reason
    assert robot.scene() is before


def test_an_action_fails_if_its_thing_is_taken_away_meanwhile():
    robot = simulator("home")
    robot.start(Action("pick", ("key",)))
    direct(robot, "/move key on sofa")
    robot.clock.advance_to(2)
    assert robot.poll().reason == "I am not at the lounge"


def test_a_halted_drive_leaves_the_robot_where_it_was():
    robot = simulator("home")
    before = robot.scene()
    robot.start(Action("go", ("kitchen",)))
    robot.clock.advance_to(9.9)
    assert (robot.poll().status, robot.due()) == ("running", 10)
    robot.halt()
    robot.clock.advance_to(20)
    assert (robot.poll().status, robot.due(), robot.take_finished()) == ("failed", None, [])
    assert robot.scene() is before


def test_what_is_in_a_carried_thing_goes_along():
    robot = simulator("home", "/move key in bowl")
    do(robot, "go lounge", "pick bowl", "go kitchen", "put/on bowl counter")
    things = robot.truth().things
    assert "at(key, kitchen)" in facts(robot)
    assert box_of(things["bowl"]).contains(things["key"].position)
    assert box_of(things["counter"]).covers(things["bowl"].position)


def test_a_put_honours_its_position():
    robot = simulator("blocks")
    do(robot, "pick red_block")
    robot.start(Action("put", ("red_block", "table"), "on", (0.7, 0.2, 0.02)))
    robot.clock.advance_to(robot.due())
    assert robot.poll().status == "done"
    assert robot.scene().things["red_block"].position == (0.7, 0.2, 0.02)


@pytest.mark.parametrize(
    ("lines", "target", "fact"),
    [
        ((), "bin", "in(red_block, bin)"),
        (["/move blue_block in bin"], "bin", "in(red_block, bin)"),
        (["/set bin open false"], "bin", "on(red_block, bin)"),
        ((), "blue_block", "on(red_block, blue_block)"),
        ((), "table", "on(red_block, table)"),
    ],
)
def test_the_gripper_picks_and_drops_by_opening_moving_and_closing(lines, target, fact):
    robot = simulator("blocks", *lines)
    do(robot, "open_gripper", "move_gripper red_block", "close_gripper")
    assert "holding(red_block)" in facts(robot)
    do(robot, f"move_gripper {target}", "open_gripper")
    assert fact in facts(robot)
    assert robot.scene().gripper.holding is None


def test_a_gripper_that_closes_on_nothing_holds_nothing():
    robot = simulator("blocks")
    do(robot, "move_gripper red_block")
    direct(robot, "/move red_block in bin")
    assert do(robot, "close_gripper").status == "done"
    assert (robot.scene().gripper.holding, robot.scene().gripper.opening) == (None, 0)


def test_what_is_let_go_in_another_room_stays_in_that_room():
    robot = simulator("home")
    do(robot, "pick key", "go kitchen", "open_gripper")
    assert "at(key, kitchen)" in facts(robot)


def test_brakes_must_be_unlocked_before_a_drive():
    robot = simulator("bell")
    assert next(one for one in robot.primitives if one.name == "go").preconditions == (lacks("brakes locked"),)
    assert do(robot, "go porch").reason == "my brakes are locked"
    assert do(robot, "unlock", "go porch", "press bell", "lock").status == "done"
    assert robot.scene().facts == {("brakes locked",)}
    assert not {"go", "lock"} & {one.name for one in simulator("blocks").primitives if not one.variant}


def test_only_what_is_held_has_a_weight():
    robot = simulator("home")
    assert (robot.scene().things["key"].weight, robot.truth().things["key"].weight) == (None, 0.02)
    do(robot, "pick key")
    assert robot.scene().things["key"].weight == 0.02


def test_a_partial_view_hides_things_and_gives_them_new_ids():
    robot = simulator("home", partial=True)
    (first,) = ids_of(robot, "key")
    assert not robot.scene().complete
    do(robot, "go kitchen")
    assert not ids_of(robot, "key") + ids_of(robot, "milk")
    do(robot, f"open {ids_of(robot, 'fridge')[0]}")
    assert ids_of(robot, "milk")
    do(robot, "go hall")
    (second,) = ids_of(robot, "key")
    assert "can no longer see" in do(robot, f"pick {first}").reason
    assert "can no longer see" in do(robot, "pick key").reason
    do(robot, f"pick {second}", "go lounge")
    assert robot.scene().gripper.holding == second
    assert "pick(key)" in map(str, robot.take_finished())


def test_a_primitive_of_ones_own_has_its_declared_effects():
    robot = simulator("home")
    near = (holds("reachable", "thing"),)
    robot.add(Primitive("dust", ("thing",), ("dust {thing}",), near, (holds("dusted", "thing"),)), seconds=7)
    assert do(robot, "dust sofa").reason == "I am not at the lounge"
    assert do(robot, "dust shelf").status == "done"
    assert ("dusted(shelf)" in facts(robot), robot.clock.now()) == (True, 7)


def test_fail_spoils_that_many_tries():
    robot = simulator("blocks", "/fail pick 2")
    assert [do(robot, "pick red_block").status for _ in range(3)] == ["failed", "failed", "done"]


@pytest.mark.parametrize(
    ("lines", "fact"),
    [
        (["/add cup {kind: cup, on: table}"], "on(cup, table)"),
        (["/add cup {kind: cup, position: [0.4, 0.36, 0.02]}"], "in(cup, bin)"),
        (["/add my cup: {kind: cup}", "/move my cup in box"], "in(my cup, box)"),
        (["/MOVE Red_Block ON blue_block"], "on(red_block, blue_block)"),
        (["/move red_block to 0,56 0 0,06"], "on(red_block, green_block)"),
        (["/move red_block to [0.4, -0.36, 0.02]"], "in(red_block, box)"),
        (["/move red_block on blue_block", "/remove blue_block"], "on(red_block, table)"),
        (["/set red_block in bin"], "in(red_block, bin)"),
        (["/set red_block position [0.4, 0.36, 0.02]"], "in(red_block, bin)"),
        (["/set box open yes"], "open(box)"),
    ],
)
def test_a_person_changes_the_scene(lines, fact):
    assert fact in facts(simulator("blocks", *lines))


@pytest.mark.parametrize("line", ["/remove red_block", "/move red_block in bin", "/move red_block to 0.6 0.2 0.02"])
def test_a_person_takes_a_thing_out_of_the_gripper(line):
    robot = simulator("blocks")
    do(robot, "pick red_block")
    direct(robot, line)
    assert robot.scene().gripper.holding is None
    assert do(robot, "pick blue_block").status == "done"


def test_a_robot_that_is_pushed_takes_along_what_it_holds():
    robot = simulator("home")
    do(robot, "pick key")
    assert direct(robot, "/move robot at kitchen") == "The robot is at kitchen."
    assert box_of(robot.truth().things["kitchen"]).covers(robot.truth().things["key"].position)


def test_a_new_colour_takes_the_place_of_the_old():
    assert simulator("home", "/set red_cup color blue").scene().things["red_cup"].attributes == ("blue", "dirty")


def test_a_thing_that_grows_still_rests_on_its_support():
    things = (
        simulator("blocks", "/move red_block on blue_block", "/set blue_block extent [0.1, 0.1, 0.1]").truth().things
    )
    assert [box_of(things[id]).bottom for id in ("blue_block", "red_block")] == pytest.approx([0, 0.1])


@pytest.mark.parametrize(
    ("line", "complaint"),
    [
        ("/mvoe key on sofa", 'Did you mean "/move"?'),
        ("/move", "Write it as"),
        ("/move kye on sofa", 'Did you mean "key"?'),
        ("/move key under sofa", "Write it as"),
        ("/move key in sofa", "container"),
        ("/move shelf on key", '"key" is on or in "shelf"'),
        ("/move key to 1 2", "Write it as"),
        ("/move key to 1 2 inf", "must be a number"),
        ("/move robot at sofa", "only be at a place"),
        ("/add key {kind: key}", "already a thing"),
        ("/add x {kind: cup, no: shelf}", "unknown key"),
        ("/add x {kind: cup", "not valid YAML"),
        ("/add x {on: shelf}", 'needs a value for "kind"'),
        ("/remove hall", "cannot be removed"),
        ("/remove kitchen", 'still at "kitchen"'),
        ("/set fridge opne true", 'Did you mean "open"?'),
        ("/set fridge open ajar", "true or false"),
        ("/set fridge container false", 'still in "fridge"'),
        ("/set robot brakes locked", "in a world that gives it them"),
        ("/fail pcik", 'Did you mean "pick"?'),
        ("/fail pick -1", "at least 0"),
    ],
)
def test_a_wrong_direction_names_its_cause_and_changes_nothing(line, complaint):
    robot = simulator("home")
    before = robot.truth()
    with pytest.raises(BadInput) as refusal:
        direct(robot, line)
    assert complaint in str(refusal.value)
    assert robot.truth() is before


def test_a_marker_cannot_be_put_on_a_second_thing():
    robot = simulator("blocks", "/set red_block marker 3")
    for line in ("/set blue_block marker 3", "/add cup {kind: cup, marker: 3}"):
        with pytest.raises(BadInput, match='already on "red_block"'):
            direct(robot, line)


def test_two_stacks_cannot_be_moved_into_one_that_is_past_the_limit():
    stacks = [f"/add {id}{n} {{kind: die, on: {f'{id}{n - 1}' if n else 'table'}}}" for id in "ab" for n in range(50)]
    with pytest.raises(BadInput, match="stack of more than 100"):
        direct(simulator("blocks", *stacks), "/move a0 on b49")


def test_a_rule_of_ones_own_refuses_with_a_robot_error():
    def jammed(scene, action):
        raise RobotError("the lid is jammed")

    robot = simulator("blocks")
    robot.add(Primitive("unscrew"), rule=jammed)
    assert do(robot, "unscrew").reason == "the lid is jammed"
