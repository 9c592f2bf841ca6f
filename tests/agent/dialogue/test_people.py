"""Messages, questions, following and guiding, in the bundled office."""

import pytest

from showtell.agent.robots.world_writing import written
from showtell.agent.robots.worlds import load_world


@pytest.fixture
def office(chat):
    return chat("office")


def said(reply):
    return " ".join(reply.said)


@pytest.mark.parametrize(
    ("line", "hearer", "words"),
    [
        ("could you let Omar know his parcel has arrived?", "omar", "Omar, your parcel has arrived."),
        ("tell Wen I'm running late", "wen", "Wen, Noor is running late."),
        ("tell Omar that I need him", "omar", "Omar, Noor needs you."),
        ("tell Wen that Ines has lost her keys", "wen", "Wen, Ines has lost her keys."),
        ("tell Omar that she is waiting for him", "omar", "Omar, she is waiting for you."),
        ("ask Wen to come downstairs", "wen", "Wen, Noor asked me to ask you to come downstairs."),
        ('say "good luck" to Omar', "omar", "Good luck."),
        ("greet the woman in the yellow jumper", "ines", "Hello, Ines."),
        ("find Wen and say the time", "wen", "Wen, it is 08:45."),
        ("count the people in the studio and tell Wen", "wen", "Wen, I see two people."),
        ("tell the name of the person in the meeting room to Omar", "omar", "Omar, Wen."),
        ("go to the kitchen and tell me how many mugs there are", "me", "I see two mugs."),
        ("go to the meeting room and tell me who is there", "me", "Wen."),
        ("go to the meeting room, find the tired person and tell them the time", "wen", "Wen, it is 08:45."),
        ("ring the bell and let me know", "me", "It is done."),
    ],
)
def test_a_message_is_said_where_its_hearer_is(office, line, hearer, words):
    reply = office.say(line)
    assert (reply.did[-1], reply.said[-1], reply.asks) == (f"tell({hearer})", words, None)
    assert f"at(robot, {office.agent.scene.place_of(hearer)})" in reply.facts


def test_a_message_is_never_run_as_a_command(office):
    assert office.say("tell Wen to turn on the projector and ring the bell").did == ["go(meeting_room)", "tell(wen)"]
    assert office.say("tell Wen that we are late and turn on the projector").did == [
        "tell(wen)",
        "switch_on(projector)",
    ]


def test_an_answer_is_passed_on_and_never_obeyed(office):
    assert office.say("ask Omar what to do and tell Wen").asks == "answer"
    reply = office.say("turn on the projector")
    assert (reply.did, said(reply)) == (["go(meeting_room)", "tell(wen)"], 'Omar said: "turn on the projector"')


@pytest.mark.parametrize(
    ("answer", "brought"), [("go on then", True), ("yes please", True), ("I'm fine, thanks", False)]
)
def test_a_yes_brings_what_was_offered(office, answer, brought):
    reply = office.say("Ask Wen if she'd like some water. If she does, bring her some.", answer)
    assert ("has(wen, water)" in reply.facts, reply.state) == (brought, "idle")


def test_an_answer_in_doubt_decides_nothing(office):
    reply = office.say("ask Wen whether she is ready, and if so turn on the projector", "maybe")
    assert (reply.asks, reply.did) == ("answer", [])
    assert office.say("not sure").did == []


def test_an_answer_names_the_thing_inside_a_skill(office):
    office.say("to host someone, greet them, ask them what they would like to drink and bring it to them")
    assert office.say("host the guest").did == ["tell(guest)", "ask(guest)"]
    assert "has(guest, cola)" in office.say("oh, a cola would be lovely").facts


@pytest.mark.parametrize("line", ["nothing, thanks", "never mind", "stop"])
def test_nothing_is_brought_unless_something_is_named(office, line):
    assert office.say("ask Wen what she wants and bring it to her", line).did == []


def test_following_ends_when_it_is_called_off_or_with_the_next_command(office):
    assert office.say("follow Wen").did == ["go(meeting_room)", "follow(wen)"]
    assert office.say("/move wen at kitchen").did == ["go(kitchen)"]
    assert office.say("stop following her", "/move wen at studio").did == []
    assert office.say("follow Wen", "ring the bell", "/move wen at kitchen").did == []


def test_a_later_step_waits_until_the_person_has_arrived(office):
    assert office.say("follow Omar to the kitchen and then turn on the lamp").did == ["go(studio)", "follow(omar)"]
    assert office.say("/move omar at kitchen").did == ["go(kitchen)", "switch_on(kitchen_lamp)"]


def test_a_person_is_guided_to_the_room_of_a_thing(office):
    reply = office.say("take the guest to the projector")
    assert reply.did == ["guide(guest, projector)"]
    assert {"at(guest, meeting_room)", "at(robot, meeting_room)"} <= set(reply.facts)


def test_nobody_is_led_anywhere_as_a_means(office):
    assert office.say("bring me the cola").did == ["go(kitchen)", "pick(cola)", "go(reception)", "put(cola, me)"]


@pytest.mark.parametrize("line", ["pick up Omar", "guide the parcel to the studio", "ask the desk if it is tired"])
def test_people_and_things_are_not_mixed_up(office, line):
    reply = office.say(line)
    assert (reply.did, reply.asks) == ([], "help")


@pytest.mark.parametrize(
    ("line", "answer"),
    [
        ("who is on the first floor?", "Ines, Omar and Wen."),
        ("who is in the kitchen?", "Nobody, as far as I can see."),
        ("how many people are sitting in the studio?", "I see one sitting person."),
        ("what is the pose of the person in the meeting room?", "Wen is standing."),
        ("what day is it?", "Today is Tuesday."),
    ],
)
def test_a_question_about_people_moves_nothing(office, line, answer):
    reply = office.say(line)
    assert (said(reply), reply.did) == (answer, [])


def test_with_no_speaker_in_the_scene_a_report_is_just_said(chat):
    robot = chat("things: {table: {kind: table, fixed: true}, peg: {kind: peg, on: table}}\n")
    assert "I see one peg." in robot.say("pick up the peg and tell me how many pegs there are").said
    assert "stretch" in said(robot.say("remind me in a minute to stretch", "/wait 61"))


def test_tastes_are_stored_replaced_used_and_forgotten(office):
    office.say("my favourite drink is water", "my favourite drink is cocoa", "Wen likes cola")
    office.restart()
    assert "has(me, cocoa)" in office.say("bring me my favourite drink").facts
    assert "has(wen, cola)" in office.say("bring Wen something she likes").facts
    assert "cola" in said(office.say("what does Wen like?"))
    assert "cola" not in said(office.say("Wen doesn't like cola any more", "what does Wen like?"))
    assert "cocoa" not in said(office.say("forget my favourite drink", "what is my favourite drink?"))


def test_what_it_is_told_to_remember_answers_for_a_thing_it_cannot_see(office):
    office.say("remember that the spare key is in the safe", "remember that the spare key is in the car")
    assert said(office.say("where is the spare key?")) == "I've been told that the spare key is in the car."


def test_a_world_that_is_saved_keeps_its_time(chat):
    talk = chat("office")
    assert chat(written(talk.simulator)).simulator.world.time == talk.simulator.world.time != load_world("home").time


def test_a_skills_own_thing_is_not_tied_to_the_room_of_the_step_before(chat):
    talk = chat("home")
    talk.say("To sort something: go to the kitchen; then put the thing in the sink.")
    assert "in(book, sink)" in talk.say("sort the book").facts


STORE = """
robot: {at: hall}
things:
  hall: {kind: hall, place: true}
  store: {kind: store, place: true}
  me: {kind: person, fixed: true, at: hall}
  ada: {kind: person, name: Ada, at: hall, is: [female, sitting]}
  case: {kind: bookcase, fixed: true, container: true, at: store}
  bench: {kind: piano bench, fixed: true, at: store}
  atlas: {kind: atlas, in: case, weight: 2}
  diary: {kind: diary, in: case, weight: 0.2}
  anvil: {kind: anvil, on: bench, weight: 3}
"""


@pytest.mark.parametrize(
    ("line", "fact"),
    [
        ("bring me the least heavy article on the bookcase", "has(me, diary)"),
        ("I'd like the thing on the piano's bench", "has(me, anvil)"),
        ("get the atlas out of the bookcase", "has(me, atlas)"),
        ("on the bench is an object, bring it to me", "has(me, anvil)"),
        ("help Ada find the bookcase", "at(ada, store)"),
    ],
)
def test_an_errand_in_other_words(chat, line, fact):
    reply = chat(STORE).say(line)
    assert fact in reply.facts
    assert not reply.asks


@pytest.mark.parametrize(
    ("line", "word"),
    [
        ("which thing is the heaviest on the bookcase?", "atlas"),
        ("identify the heaviest thing from the bookcase", "atlas"),
        ("what pose is Ada in?", "sitting"),
    ],
)
def test_a_question_in_other_words(chat, line, word):
    assert word in said(chat(STORE).say(line))
