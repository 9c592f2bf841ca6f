"""The commands benchmark classes made-up replies as it says, and its sets name only things that exist."""

from types import SimpleNamespace

import pytest
import yaml

from benchmarks.commands import SETS, Case, Result, Verdict, alternatives, judge, read_set, run, summary

RIGHT, ASKED, MISSED, WRONG = Verdict
BEFORE = {"at(robot, hall)", "on(cup, table)", "at(cup, kitchen)", "on(pen, table)", "in(egg, fridge)", "powered(tv)"}
CUP = "go(kitchen) pick(cup) put(cup,sink)"
CUP_MOVED = "-on(cup,table) in(cup,sink) -at(robot,hall) at(robot,kitchen)"


def reply(did="", changes="", asks=None, said=""):
    changed = [change.replace(",", ", ") for change in changes.split()]
    gone = {change[1:] for change in changed if change.startswith("-")}
    facts = (BEFORE - gone) | {change for change in changed if not change.startswith("-")}
    return SimpleNamespace(did=did.split(), facts=sorted(facts), asks=asks, said=[said], understood=bool(said))


@pytest.mark.parametrize(
    ("outcome", "answer", "verdict"),
    [
        ("in(cup, sink)", reply(CUP, CUP_MOVED), RIGHT),
        ("in(pen|cup, sink)", reply(CUP, CUP_MOVED), RIGHT),
        ("has(me, cup) or in(cup, sink)", reply(CUP, CUP_MOVED), RIGHT),
        ("holding(egg)", reply("open(fridge) pick(egg)", "open(fridge) -in(egg,fridge) holding(egg)"), RIGHT),
        ("-powered(tv)", reply("switch_off(tv)", "-powered(tv)"), RIGHT),
        ("press(bell) press(bell)", reply("press(bell) press(bell)"), RIGHT),
        ("ask", reply(asks="which"), RIGHT),
        ("nothing", reply(), RIGHT),
        ("nothing", reply(asks="what"), RIGHT),
        ("in(cup, sink)", reply(asks="confirm"), ASKED),
        ("in(cup, sink)", reply("pick(cup)", "-on(cup,table) holding(cup)", "what"), ASKED),
        ("in(cup, sink) in(pen, sink)", reply(CUP, CUP_MOVED, "which"), ASKED),
        ("in(cup, sink)", reply(), MISSED),
        ("ask", reply(), MISSED),
        ("in(pen, sink)", reply(CUP, CUP_MOVED), WRONG),
        ("in(pen, sink)", reply(CUP, CUP_MOVED, "which"), WRONG),
        ("in(cup, bin)", reply(CUP, CUP_MOVED), WRONG),
        ("in(cup, sink) in(pen, sink)", reply(CUP, CUP_MOVED), WRONG),
        ("in(cup|pen, sink) in(cup|pen, sink)", reply(CUP, CUP_MOVED), WRONG),
        ("in(cup, sink) at(robot, hall)", reply(CUP, CUP_MOVED), WRONG),
        ("in(cup, sink)", reply(f"{CUP} open(fridge)", f"{CUP_MOVED} open(fridge)"), WRONG),
        ("in(cup, sink)", reply(f"pick(pen) put(pen,table) {CUP}", CUP_MOVED), WRONG),
        ("in(cup, sink)", reply(f"switch_off(tv) switch_on(tv) {CUP}", CUP_MOVED), WRONG),
        ("press(bell)", reply("press(bell) press(bell)"), WRONG),
        ("ask", reply(CUP, CUP_MOVED, "which"), WRONG),
        ("nothing", reply("go(kitchen)", "-at(robot,hall) at(robot,kitchen)"), WRONG),
        ("nothing", reply(changes="open(fridge)"), WRONG),
        ("-powered(tv)", reply("switch_off(tv)", "-powered(tv) cold(tv)"), RIGHT),
        ("ask or in(cup, sink)", reply(asks="which"), RIGHT),
        ("ask or in(pen, sink)", reply(CUP, CUP_MOVED), WRONG),
        ("no", reply(said="No, the tv is on."), RIGHT),
        ("no", reply(said="Yes, nothing is on."), WRONG),
        ("no", reply(said="I don't know."), MISSED),
        ("no", reply("switch_off(tv)", "-powered(tv)", said="No."), WRONG),
        ("unsure or no", reply(said="I don't know."), RIGHT),
        ("says(cup) -says(pen)", reply(said="A cup."), RIGHT),
        ("says(cup) -says(pen)", reply(said="A cup and a pen."), WRONG),
    ],
)
def test_a_reply_is_classed_by_its_outcome(outcome, answer, verdict):
    assert judge(outcome, sorted(BEFORE), answer) is verdict


def test_a_robot_that_does_not_see_all_may_look_before_it_does_nothing():
    looked = reply("go(kitchen) open(fridge) close(fridge)", "-at(robot,hall) at(robot,kitchen)")
    assert judge("nothing", sorted(BEFORE), looked, partial=True) is RIGHT
    assert judge("nothing", sorted(BEFORE), reply("press(bell)"), partial=True) is WRONG
    assert judge("nothing", sorted(BEFORE), reply(CUP, CUP_MOVED), partial=True) is WRONG


def test_what_lay_on_the_wanted_thing_may_be_set_aside():
    before = ["on(cup, table)", "on(pen, cup)"]
    did = ["pick(pen)", "put(pen, table)", "pick(cup)", "put(cup, sink)"]
    answer = SimpleNamespace(did=did, facts=["in(cup, sink)", "on(pen, table)"], asks=None)
    assert judge("in(cup, sink)", before, answer) is RIGHT


def test_shares_are_given_by_kind():
    results = [
        Result(Case(SETS, "clear", ("",), ""), (reply(),), RIGHT),
        Result(Case(SETS, "clear", ("",), ""), (reply(asks="which"),), ASKED),
        Result(Case(SETS, "negation", ("",), ""), (reply(),), WRONG),
    ]
    rows = list(summary(results))
    assert "| clear | 2 | 1 (50.0%) | 1 (50.0%) | 0 (0.0%) | 0 (0.0%) |" in rows
    assert "| all | 3 | 1 (33.3%) | 1 (33.3%) | 0 (0.0%) | 1 (33.3%) |" in rows
    assert "Clear lines that drew a question: 1 (50.0%) of 2" in rows


def test_only_the_line_after_the_set_up_is_judged():
    case = Case(SETS / "worlds" / "lab.yaml", "clear", ("open the fridge", "close the fridge"), "-open(fridge)")
    assert run(case).verdict is RIGHT


@pytest.mark.parametrize("row", ["open it", "open it => opened(fridge)", "open it => open(fridge", "open it => asks"])
def test_a_malformed_line_is_named(tmp_path, row):
    path = tmp_path / "set.txt"
    path.write_text(f"[lab clear]\n{row}\n")
    with pytest.raises(ValueError, match="line 2: expected"):
        read_set(path)


@pytest.mark.parametrize("path", sorted(SETS.glob("*.txt")), ids=lambda path: path.name)
def test_outcomes_name_only_things_of_their_world(path):
    cases = read_set(path)
    things = {world: yaml.safe_load(world.read_text())["things"] for world in {case.world for case in cases}}
    for case in cases:
        named = {arg for changes in alternatives(case.outcome) for term in changes for arg in term.args}
        assert named <= {"robot", *things[case.world]}, case.lines
