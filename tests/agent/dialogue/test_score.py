"""One score chooses the reading, and its margins decide between acting, reading back and asking."""

from dataclasses import replace
from math import inf

import pytest

from showtell import BadInput
from showtell.agent.cli.main import main
from showtell.agent.dialogue.selection.fitting import Example, fitted
from showtell.agent.dialogue.selection.weights import ACT, ASK, Weights, read_weights, shipped_weights

TRAYS = """
things:
  bench: {kind: bench, fixed: true}
  shelf: {kind: shelf, fixed: true}
  near:  {kind: tray, on: bench}
  far:   {kind: tray, color: red, on: shelf}
  mat:   {kind: mat, on: shelf}
  peg:   {kind: peg, on: mat}
  bell:  {kind: bell, fixed: true}
  bin:   {kind: bin, fixed: true, container: true}
"""
BINNED = ["pick(peg)", "put(peg, bin)"]


def weighing(talk, changes):
    selector = talk.agent.internals.dialogue.selector
    selector.weights = replace(selector.weights, values={**selector.weights.values, **changes})
    return talk


@pytest.mark.parametrize(
    "line",
    [
        "sheesh what a long day, put the peg in the bin",
        "for the love of pete put the peg in the bin",
        "gosh I nearly forgot, the peg is filthy, so yeah put it in the bin",
        "put the peg in the bin and be done with it",
    ],
)
def test_the_order_in_a_rambling_line_is_read_back_or_done_by_the_margin(chat, line):
    wary = weighing(chat(TRAYS), {ACT: inf})
    asked = wary.say(line)
    assert (asked.did, asked.asks) == ([], "confirm")
    assert wary.say("yes").did == BINNED
    done = weighing(chat(TRAYS), {ACT: 0}).say(line)
    assert done.did == BINNED
    assert done.said[0].startswith("I'm leaving aside")


@pytest.mark.parametrize(
    "line",
    [
        "gosh no, crikey, never ever ever put the peg in the bin I beg",
        "blimey put the peg in the bin seventeen whatsits",
    ],
)
def test_no_weight_lets_a_denial_or_a_number_be_left_aside(chat, line):
    assert weighing(chat(TRAYS), {"leaves words aside": 1000}).say(line).did == []


@pytest.mark.parametrize(
    "line",
    [
        "polish the bell and put the peg in the bin",
        "put the peg in the bin and then juggle",
        "my aunt said put the peg in the bin",
    ],
)
def test_words_that_bear_on_the_order_are_not_left_aside(chat, line):
    assert chat(TRAYS).say(line).did == []


@pytest.mark.parametrize(
    "line",
    [
        "I never sleep on night shifts, honestly what a life, put the peg in the bin",
        "forty invoices to file, ugh, woe is me, put the peg in the bin",
        "no offence old bean but put the peg in the bin",
        "put the peg, bless its cotton socks, into the bin",
        "the peg's seen better days, poor wee thing, throw it away",
    ],
)
def test_talk_with_its_own_denial_or_number_or_inside_the_order_can_be_left_aside(chat, line):
    assert weighing(chat(TRAYS), {"leaves words aside": 1000}).say(line).did == BINNED


@pytest.mark.parametrize(
    "line",
    [
        "what kind of fool would put the peg in the bin",
        "Oluwafemi, there's a poppet, put the peg in the bin",
        "ding the bell n put the peg in the bin, golly what a morning",
        "golly, put the peg in the bin sidewaysish",
        'the card reads, golly, "put the peg in the bin", fancy that',
        "golly the peg and the mat are filthy, yuck yuck, put it in the bin",
    ],
)
def test_no_weight_sets_aside_words_whose_form_ties_them_to_the_order(chat, line):
    assert weighing(chat(TRAYS), {"leaves words aside": 1000}).say(line).did == []


def test_a_thing_may_be_asked_for_by_its_name_after_talk(chat):
    talk = weighing(chat(TRAYS + "  me: {kind: person}\n"), {"leaves words aside": 1000})
    assert talk.say("The washing won't hang itself, alas. Red tray, please.").did == ["pick(far)", "put(far, me)"]


def test_the_thing_that_it_stands_for_keeps_its_adjective(chat):
    world = TRAYS + "  stump: {kind: log, size: large, on: bench}\n  twig: {kind: log, size: small, on: bench}\n"
    reply = weighing(chat(world), {"leaves words aside": 1000}).say(
        "the big log's a disgrace I reckon, golly gosh, put it in the bin"
    )
    assert reply.did == ["pick(stump)", "put(stump, bin)"]


def test_a_remark_that_the_grammar_passes_over_is_scored_too(chat):
    line = "put the peg in the bin, my sister is coming round"
    assert weighing(chat(TRAYS), {"whole line: an order": 1000}).say(line).said == ["Okay.", "Done."]
    wary = weighing(chat(TRAYS), {"whole line: an order": -1000})
    assert (wary.say(line).did, wary.say("yes").did) == ([], BINNED)


@pytest.mark.parametrize(
    "line",
    [
        "ring the bell, wait",
        "ring the bell, stop, someone is asleep",
        "ring the bell whoa the rope is frayed hold everything",
        "ring the bell, oh, there's the postman now, as you were",
        "Ring the bell. Ah, it is midnight. Forget the bell.",
        "ring the bell and you",
    ],
)
def test_an_order_is_not_begun_before_the_rest_of_its_line_makes_sense(chat, line):
    assert chat(TRAYS).say(line).did == []


def test_a_last_word_that_says_how_a_thing_ends_up_is_no_second_step(chat):
    world = TRAYS + "  hatch: {kind: drawer, fixed: true, open: true}\n"
    assert chat(world).say("push the drawer shut").did == ["close(hatch)"]


def test_orders_with_no_verb_need_no_mark_between_them(chat):
    world = TRAYS + "  fan: {kind: fan, fixed: true, powered: true}\n  urn: {kind: urn, fixed: true, powered: false}\n"
    assert chat(world).say("fan off urn on").did == ["switch_off(fan)", "switch_on(urn)"]


def test_rival_attachments_within_the_margin_are_asked_about(chat):
    line = "put the peg on the mat on the bench"
    world = TRAYS + "  other: {kind: mat, on: bench}\n"
    assert weighing(chat(world), {ASK: 0}).say(line).asks is None
    talk = weighing(chat(world), {ASK: 1})
    asked = talk.say(line)
    assert (asked.did, asked.asks, len(asked.options)) == ([], "which", 2)
    assert talk.say("the second").did[-1] == "put(peg, bench)"


def test_fitting_moves_the_free_weights_towards_the_right_readings():
    prior = Weights({"cost": -1.0}, frozenset({"cost"}))
    example = Example(right=[{"cost": 1.0, "by the verb": 1.0}], wrong=[{"cost": 0.5, "by the noun": 1.0}])
    weights = fitted([example] * 5, prior, pull=1.0)
    assert weights.values["cost"] == -1
    assert weights.score(example.right[0]) > weights.score(example.wrong[0])


def test_weights_are_read_as_they_are_written(tmp_path):
    (path := tmp_path / "weights.txt").write_text(str(shipped_weights()), encoding="utf-8")
    assert read_weights(path) == shipped_weights()
    path.write_text("-7 grammar cost Held\n", encoding="utf-8")
    assert read_weights(path).values["grammar cost"] == -7
    path.write_text("# mine\nheavy grammar cost\n", encoding="utf-8")
    with pytest.raises(BadInput, match="line 2: expected a number"):
        read_weights(path)


def test_parse_says_why(capsys):
    assert main(["parse", "--why", "put the peg on the mat in the bin"]) == 0
    assert "grammar cost" in capsys.readouterr().out


def test_an_unknown_task_is_not_bent_to_fit_by_splitting_its_thing(chat):
    assert chat(TRAYS).say("send the red tray").did == []


def test_a_question_with_a_real_word_repaired_is_not_answered_as_another(chat):
    reply = chat(TRAYS).say("is the peg on the tray an the bell in the bin?")
    assert not " ".join(reply.said).startswith(("Yes", "No"))


def test_why_gives_the_feature_that_decided_in_plain_words(chat):
    reply = chat(TRAYS).say("put the peg on the mat in the bin", "why did you do that?")
    assert "could also have meant" in reply.said[0]
    assert reply.said[0].endswith("that does not fit what I see and can do.")


def test_a_last_step_is_not_lost_as_a_lessons_try(chat):
    reply = chat(TRAYS).say("put the peg in the bin and run it")
    assert (reply.did, reply.asks) == ([], "how")


def test_a_repair_that_fits_goes_before_leaving_its_words_aside(chat):
    assert chat(TRAYS).say("ring the bell for times", "yes").did == ["press(bell)"] * 4


@pytest.mark.parametrize(
    "line",
    [
        "ring the bell, he says, as though I were the butler",
        "ring the bell, is what I'd say if anyone were home",
        "put half of the peg in the bin",
        "for the next ten minutes, whenever the peg is on the mat, ring the bell",
    ],
)
def test_what_is_reported_or_cannot_be_done_as_said_moves_nothing(chat, line):
    assert chat(TRAYS).say(line, "/wait 5").did == []


@pytest.mark.parametrize(
    ("line", "places"),
    [
        (
            "for each tray, put it in the bin if it's red, otherwise put it on the mat",
            ["in(far, bin)", "on(near, mat)"],
        ),
        ("the peg goes in the bin, and so does the red tray", ["in(peg, bin)", "in(far, bin)"]),
        ("put the peg on the bench, or no, the shelf", ["on(peg, shelf)"]),
    ],
)
def test_the_last_words_of_an_order_count(chat, line, places):
    assert {*places} <= {*chat(TRAYS.replace("{kind: tray, on", "{kind: tray, color: blue, on")).say(line).facts}


def test_a_loop_for_the_next_minute_ends(chat):
    assert chat(TRAYS).say("for the next minute, keep ringing the bell", "/wait 90").state == "idle"


def test_a_nudge_that_was_refused_is_not_taken_back(chat):
    talk = chat()
    assert talk.say("move the red block 3 metres to the left").did == []
    assert talk.say("too far").did == []


def test_a_door_that_merely_stands_open_is_no_destination(chat):
    reply = chat(TRAYS + "  hatch: {kind: drawer, fixed: true, container: true, open: true}\n").say("put the peg in")
    assert (reply.did, reply.asks) == ([], "what")
