"""An order ends in "Done" only if all of it was done, and a question is answered or owned up to."""

import pytest

STUDIO = """
robot: {at: office}
things:
  office: {kind: office, place: true}
  pantry: {kind: pantry, place: true}
  me: {kind: person, fixed: true, at: office}
  ines: {kind: person, name: Ines, is: [female, sitting], at: pantry}
  desk: {kind: desk, fixed: true, at: office}
  tub: {kind: tub, fixed: true, container: true, at: office}
  gong: {kind: gong, fixed: true, at: office}
  near_fan: {kind: fan, fixed: true, powered: true, at: office}
  far_fan: {kind: fan, fixed: true, powered: true, at: pantry}
  heater: {kind: heater, fixed: true, powered: false, at: pantry}
  cooler: {kind: fridge, fixed: true, container: true, open: false, at: pantry}
  carton: {kind: juice, in: cooler}
  knife: {kind: knife, on: desk}
  pear: {kind: pear, on: desk}
  whole_map: {kind: map, color: green, material: silk, is: [whole], on: desk}
  torn_map: {kind: map, is: [torn], on: desk}
"""


@pytest.fixture
def robot(chat):
    return chat(STUDIO)


@pytest.mark.parametrize("order", ["pick up the maps", "take the maps off the desk", "hold the pear and the knife"])
def test_several_things_to_hold_are_asked_about_before_anything_moves(robot, order):
    reply = robot.say(order)
    assert (reply.did, reply.asks) == ([], "what") and "one thing at a time" in reply.said[0]
    assert sum(fact.endswith(", tub)") for fact in robot.say("in the tub").facts) == 2


def test_the_rest_of_nothing_is_not_everything(robot):
    assert robot.say("hang on to the rest, but put the pear in the tub").did == []


def test_a_listed_thing_that_is_not_there_is_not_taken_for_another_of_the_list(robot):
    reply = robot.say("put the pear and the orange in the tub")
    assert reply.did == [] and "orange" in reply.said[0]


def test_an_exception_for_a_room_spares_its_fixtures(robot):
    assert robot.say("switch off everything except what's in the pantry").did == ["switch_off(near_fan)"]


def test_a_piece_of_fruit_is_not_cut_up(robot):
    assert robot.say("put a piece of fruit in the tub").did == ["pick(pear)", "put(pear, tub)"]


def test_a_drink_behind_a_closed_door_is_looked_for(chat):
    did = chat(STUDIO, partial=True).say("ring the gong unless the juice is in the fridge").did
    assert "open(cooler)" in did and "press(gong)" not in did


def test_a_wait_that_runs_out_says_so(robot):
    said = [*robot.say("wait up to 20 seconds for the fridge to open").said, *robot.say("/wait 21").said]
    assert "The time is up, and the fridge is closed." in said and "Done." not in said


@pytest.mark.parametrize(
    ("question", "answer"),
    [
        ("what colour is the whole map?", "is green"),
        ("what is the whole map made of?", "is silk"),
        ("what colour is the pear?", "I don't know the colour"),
        ("how heavy is the pear?", "I don't know the weight"),
        ("go to the pantry and tell me how many people are sitting there", "one "),
    ],
)
def test_a_feature_is_told_or_owned_up_to(robot, question, answer):
    assert answer in " ".join(robot.say(question).said)


def test_it_is_the_thing_whose_feature_was_asked(robot):
    assert "in(pear, tub)" in robot.say("what does the pear weigh?", "put it in the tub").facts


@pytest.mark.parametrize(
    "order",
    [
        "put each map in the tub unless it is torn",
        "go through the maps, and if one is whole put it in the tub",
        "put the green map in the tub without touching the knife",
    ],
)
def test_only_the_map_that_is_meant_is_moved(robot, order):
    assert robot.say(order).did == ["pick(whole_map)", "put(whole_map, tub)"]


def test_the_one_in_here(robot):
    assert robot.say("turn off the fan in here").did == ["switch_off(near_fan)"]


def test_following_until_she_arrives_is_said_once_and_ends_beside_her(robot):
    replies = [robot.say(line) for line in ("follow Ines until she gets to the office", "/move ines at office")]
    assert sum("following" in line for reply in replies for line in reply.said) == 1
    assert "at(robot, office)" in replies[-1].facts and replies[-1].state == "idle"


def test_stop_following_her(robot):
    robot.say("follow Ines around", "you can stop following her now")
    assert robot.say("/move ines at office").did == []


def test_her_is_whoever_needs_the_thing(robot):
    assert "has(ines, pear)" in robot.say("Ines needs the pear, can you take it to her?").facts


def test_it_is_the_appliance_that_someone_was_asked_about(robot):
    robot.say("ask Ines if she would like the heater on, and if she does, switch it on")
    assert robot.say("oh yes, please").did == ["switch_on(heater)"]


def test_a_timer_is_brought_forward(robot):
    robot.say("ring the gong in nine minutes", "take four minutes off the timer")
    assert [robot.say(f"/wait {seconds}").did for seconds in (290, 20)] == [[], ["press(gong)"]]


def test_a_schedule_is_moved_by_its_thing(robot):
    robot.say("ring the gong at 10 am every day", "move the gong to 1 pm instead")
    assert [robot.say(f"/wait {hours * 3600}").did for hours in (3, 2)] == [[], ["press(gong)"]]


def test_a_pile_of_things_is_made_by_stacking_them(chat):
    facts = chat("blocks").say("make a pile of the red block and the blue block").facts
    assert "on(blue_block, red_block)" in facts


def test_a_thing_that_is_wanted_somewhere_is_prepared_first(chat):
    assert {"clean(bowl)", "on(bowl, table)"} <= {*chat("home").say("I need a clean bowl on the table").facts}


@pytest.mark.parametrize("change", ["set the timer to six minutes", "set the gong timer to six minutes instead"])
def test_a_timer_is_given_a_new_length(robot, change):
    robot.say("ring the gong in two minutes", change)
    assert [robot.say(f"/wait {seconds}").did for seconds in (350, 20)] == [[], ["press(gong)"]]


def test_a_bare_plural_of_fittings_is_those_of_this_room(robot):
    robot.say(
        *(f"/add {at}_light {{kind: light, fixed: true, powered: true, at: {at}}}" for at in ("office", "pantry"))
    )
    assert robot.say("lights off, please").did == ["switch_off(office_light)"]


def test_searching_a_room_says_where_the_thing_is(robot):
    assert "on the desk" in " ".join(robot.say("search the office for the pear").said)


def test_half_of_one_thing_is_asked_about(robot):
    reply = robot.say("give me half a pear")
    assert (reply.did, reply.asks) == ([], "confirm")


def test_it_is_the_thing_that_was_left_out(robot):
    assert "switch_on(heater)" not in robot.say("turn off everything except the fan in here, then turn it on").did


@pytest.mark.parametrize(
    ("order", "first"),
    [
        ("put the pear and the knife in the tub, knife first", "knife"),
        ("put the maps in the tub, starting with the torn one", "torn_map"),
        ("put the maps in the tub, the torn one last", "whole_map"),
    ],
)
def test_things_are_taken_in_the_order_that_is_said(robot, order, first):
    did = robot.say(order).did
    assert (did[0], len(did)) == (f"pick({first})", 4)


def test_the_first_of_a_stack_is_at_the_bottom(chat):
    assert "on(blue_block, table)" in chat("blocks").say("stack the blocks starting with the blue one").facts


@pytest.mark.parametrize(
    "order", ["put a peg from each jar in the tub", "take a peg out of every jar and put it in the tub"]
)
def test_one_from_each_is_as_many_as_there_are_places(chat, order):
    jars = "".join(
        f"  jar{n}: {{kind: jar, container: true, fixed: true}}\n"
        + "".join(f"  peg{n}{m}: {{kind: peg, in: jar{n}}}\n" for m in "ab")
        for n in (1, 2)
    )
    facts = chat(f"things:\n  tub: {{kind: tub, container: true, fixed: true}}\n{jars}").say(order).facts
    assert sorted(fact[6] for fact in facts if fact.endswith(", tub)")) == ["1", "2"]


def test_like_things_in_one_place_are_told_of_together(robot):
    robot.say("/add pear_2 {kind: pear, on: desk}")
    assert robot.say("where are the pears?").said == ["Two pears are on the desk, in the office."]


def test_things_that_were_not_weighed_are_not_ranked(robot):
    assert robot.say("what's heavier, the pear or the knife?").said == ["I can't tell."]


@pytest.mark.parametrize(
    "lines",
    [
        ["put a peg in the tub and another in the fridge and the rest on the gong"],
        ["put a peg in the tub", "put another in the fridge", "put the other pegs on the gong"],
    ],
)
def test_the_rest_are_none_of_those_that_were_dealt_out(robot, lines):
    robot.say(*(f"/add peg{n} {{kind: peg, on: desk}}" for n in range(4)))
    places = [fact.split(", ")[1] for fact in robot.say(*lines).facts if fact.startswith(("in(peg", "on(peg"))]
    assert sorted(places) == ["cooler)", "gong)", "gong)", "tub)"]


def test_steps_that_trade_states_go_by_how_things_stood(robot):
    robot.say("/set far_fan powered false")
    facts = robot.say("turn on all the fans that are off and turn off the ones that are on").facts
    assert [fact for fact in facts if fact.startswith("powered")] == ["powered(far_fan)"]


def test_steps_that_trade_places_go_by_how_things_stood(robot):
    robot.say("put the pear in the tub")
    facts = robot.say("move everything on the desk to the tub and everything in the tub to the desk").facts
    assert {"on(pear, desk)", "in(knife, tub)"} <= {*facts}


def test_a_room_that_is_to_be_passed_is_gone_to(robot):
    assert robot.say("go to the desk via the pantry").did == ["go(pantry)", "go(office)"]


@pytest.mark.parametrize(
    "errand", ["go to the pantry and tell me what's in the fridge", "go look in the fridge and tell me what's there"]
)
def test_what_is_behind_a_door_is_looked_at_before_it_is_told(chat, errand):
    reply = chat(STUDIO, partial=True).say(errand)
    assert "juice" in reply.said[-1] and "open(cooler)" not in reply.facts


def test_a_count_is_of_the_room_that_was_gone_to_though_none_had_been_seen(chat):
    robot = chat(STUDIO + "  cellar: {kind: cellar, place: true}\n  keg: {kind: heater, at: cellar}\n", partial=True)
    reply = robot.say("go to the pantry and tell me how many heaters there are")
    assert reply.said[-1] == "I see one heater." and "go(cellar)" not in reply.did


def test_the_container_that_is_named_is_opened_first(chat):
    doors = "".join(
        f"  {kind}: {{kind: {kind}, container: true, fixed: true, open: false}}\n" for kind in ("bin", "safe")
    )
    robot = chat(f"things:\n{doors}  seal: {{kind: seal, in: safe}}\n", partial=True)
    assert robot.say("get the seal out of the safe").did == ["open(safe)", "pick(seal)"]


@pytest.mark.parametrize(
    ("order", "moved"),
    [
        ("put a peg in the tub, one in the fridge and one on the gong", 3),
        ("add pegs to the tub until there are three pegs in it", 3),
        ("put a peg in the tub and ring the gong, and do all that twice", 2),
        ("bring me a peg off the desk and the juice out of the fridge", 2),
        ("put everything on the desk in the tub, not the pegs", 4),
        ("leave the torn map where it is and put the other maps in the tub", 1),
        ("clear the desk into the tub", 8),
        ("keep handing me pegs until the desk has none", 4),
    ],
)
def test_as_many_things_are_moved_as_are_asked_for(robot, order, moved):
    robot.say(*(f"/add peg{n} {{kind: peg, on: desk}}" for n in range(4)))
    reply = robot.say(order)
    assert (len({each for each in reply.did if each.startswith("pick")}), reply.asks) == (moved, None)


def test_a_subject_is_not_left_aside_from_what_looks_like_an_order(robot):
    assert robot.say("the tub and the fridge each get a map").did == []


@pytest.mark.parametrize(
    ("order", "action"),
    [
        ("turn off the heater", "switch_off(heater)"),
        ("make sure the heater is off", "switch_off(heater)"),
        ("if the heater is on, ring the gong", "press(gong)"),
    ],
)
def test_what_was_last_seen_in_another_room_is_seen_again_before_it_is_gone_by(chat, order, action):
    robot = chat(STUDIO, partial=True)
    robot.say("go to the pantry", "go to the office", "/set heater powered true")
    assert action in robot.say(order).did


@pytest.mark.parametrize("order", ["make sure no fan is on", "make sure all the fans are off"])
def test_a_state_of_all_things_takes_in_the_rooms_that_were_not_seen(chat, order):
    assert "switch_off(far_fan)" in chat(STUDIO, partial=True).say(order).did


@pytest.mark.parametrize("things", ["a map", "two maps"])
def test_a_corrected_place_is_for_the_same_things(robot, things):
    robot.say(*(f"/add map{n} {{kind: map, on: desk}}" for n in range(2)))
    first = {each for each in robot.say(f"put {things} in the tub").did if each.startswith("pick")}
    reply = robot.say("no, the fridge")
    assert {each for each in reply.did if each.startswith("pick")} == first
    assert not any(fact.endswith(", tub)") for fact in reply.facts)


@pytest.mark.parametrize(
    "lines",
    [
        ["put the pear on the gong and the juice where the pear was"],
        ["put the pear on the gong", "put the juice where the pear used to be"],
    ],
)
def test_where_a_thing_was(robot, lines):
    assert {"on(pear, gong)", "on(carton, desk)"} <= {*robot.say(*lines).facts}


def test_like_things_from_two_places_are_both_them(robot):
    robot.say("put the torn map on the gong")
    facts = robot.say("take the map off the desk and the map off the gong and put them in the tub").facts
    assert {"in(whole_map, tub)", "in(torn_map, tub)"} <= {*facts}


def test_there_and_back_again(robot):
    assert robot.say("move the pear to the tub and back again").did[1::2] == ["put(pear, tub)", "put(pear, desk)"]


@pytest.mark.parametrize(
    "order", ["give me a plum, or a pear if there aren't any", "give me a plum, failing that a pear"]
)
def test_a_second_choice(robot, order):
    assert "has(me, pear)" in robot.say(order).facts


@pytest.mark.parametrize(
    ("before", "correction", "in_the_tub"), [("two", "no, three", 3), ("three", "no, just one", 1)]
)
def test_a_corrected_count_takes_in_what_was_done(robot, before, correction, in_the_tub):
    robot.say(*(f"/add peg{n} {{kind: peg, on: desk}}" for n in range(5)))
    facts = robot.say(f"put {before} pegs in the tub", correction).facts
    assert sum(fact.endswith(", tub)") for fact in facts) == in_the_tub


def test_a_corrected_number_of_times(robot):
    assert robot.say("ring the gong twice", "no, three times").did == ["press(gong)"]
    reply = robot.say("ring the gong three times", "no, twice")
    assert reply.did == [] and "already" in reply.said[0]


def test_things_of_a_list_by_their_place_in_it(robot):
    robot.say("turn off the fan in here", "turn on the heater and the fan in here")
    assert robot.say("turn the second one off").did == ["switch_off(near_fan)"]
    assert robot.say("and the other one").did[-1] == "switch_off(heater)"


def test_what_the_robot_opened_is_not_all_that_is_open(robot):
    assert robot.say("/set cooler open true", "close everything you opened").did == []


def test_a_thing_that_is_numbered_one_is_not_every_one(robot):
    robot.say("/add tray {kind: tray, name: tray one, fixed: true, at: office}")
    assert "has(me, torn_map)" in robot.say("give me the map", "the torn one").facts


def test_a_count_in_a_place_that_was_not_seen_is_not_known(chat):
    assert chat(STUDIO, partial=True).say("how many cartons are in the fridge?").said[0].startswith("I don't know")


@pytest.mark.parametrize("question", ["why did you sneeze?", "why are you waiting?", "why'd you stop?"])
def test_no_reason_is_given_for_what_was_not_done(robot, question):
    robot.say("pick up the pear")
    assert "Because" not in robot.say(question).said[0]


def test_a_switching_is_corrected_by_its_particle(robot):
    assert robot.say("turn on the heater", "sorry, I meant off").did[-1] == "switch_off(heater)"


def test_two_owners_in_one_statement(robot):
    robot.say("the torn map is Omar's, and the green one is Lena's")
    assert "has(me, whole_map)" in robot.say("give me Lena's map").facts


@pytest.mark.parametrize(
    "line", ["give me no maps, only the green one", "give me neither the pear nor the torn map, only the green one"]
)
def test_the_one_that_is_wanted_after_a_denial_is_not_forbidden(robot, line):
    robot.say(line, "cancel")
    assert "has(me, whole_map)" in robot.say("give me the green map").facts


def test_one_thing_is_corrected_to_a_count(robot):
    facts = robot.say("put a map in the tub", "no, make that two").facts
    assert {"in(whole_map, tub)", "in(torn_map, tub)"} <= set(facts)


def test_a_step_that_the_person_takes_over_is_waited_for(robot):
    reply = robot.say("put the torch in the tub, then pick up the pear", "leave it, I'll do that myself")
    assert reply.did == [] and "I'll wait" in reply.said[-1]


def test_a_task_with_no_action_has_its_reason_too(robot):
    assert robot.say("wait two seconds", "why did you wait?").said[0].startswith("Because you asked me to wait")
