"""Times of day, schedules and the log of work. The bundled office starts on a Tuesday at 08:45."""

import time
from datetime import datetime

import pytest

from showtell import BadInput, load_world
from showtell.agent.cli.main import main
from showtell.grammar.frames import Occasion
from showtell.task_memory import work_log
from showtell.task_memory.calendars import Calendar
from showtell.task_memory.recurrence import next_moment
from showtell.task_memory.work_log import WorkEntry, WorkLog

RING = ["press(gong)"]
DAY = 86400


@pytest.fixture
def office(chat):
    return chat("office")


def said(reply):
    return " ".join(reply.said)


@pytest.mark.parametrize(
    ("when", "minutes"),
    [
        ("at 9:30", 45),
        ("at quarter to nine", 720),
        ("at half past one", 285),
        ("at 6.15 pm", 570),
        ("at noon", 195),
        ("tonight at eight", 675),
        ("tomorrow at 07:00", 1335),
        ("on Thursday at 9 am", 2895),
    ],
)
def test_a_command_runs_once_at_its_time(office, when, minutes):
    assert office.say(f"ring the bell {when}").asks is None
    assert office.say(f"/wait {minutes * 60 - 5}").did == []
    assert office.say("/wait 10").did == RING
    assert office.say(f"/wait {7 * DAY}").did == []
    office.restart()
    assert office.say("/wait 1").said == []


def test_what_a_schedule_lacks_is_asked_for(office):
    assert office.say("ring the bell every Wednesday").asks == "what"
    assert office.say("at seven").asks == "which"
    assert "every Wednesday at 19:00" in said(office.say("in the evening"))
    assert [office.say(f"/wait {7 * DAY}").did for _ in range(2)] == [RING, RING]


def test_an_unknown_task_or_an_unclear_thing_is_asked_about_at_once(office):
    assert office.say("at 3 pm, bring me the mug").asks == "which"
    assert "has(me, mug2)" in office.say("the green one", f"/wait {DAY}").facts
    assert office.say("at 3 pm, polish the parcel").asks == "how"


def test_a_time_that_has_passed_is_refused(office):
    assert "has passed" in said(office.say("ring the bell today at 8 am"))
    assert office.say(f"/wait {2 * DAY}").did == []


def test_after_a_restart_only_continue_starts_it_and_one_run_is_made_up(office):
    office.say("every day at 10 am, ring the bell")
    office.restart()
    assert "ring the bell" in said(office.say("bring me the mug"))
    assert office.say("wait", "the blue one", f"/wait {3 * DAY}").did == []
    assert office.say("continue").did == RING
    assert office.say(f"/wait {DAY}").did == RING


def test_a_schedule_is_moved_and_cancelled_for_good(office):
    office.say("on Mondays at 6 pm turn off the projector", "remind me at 4 pm about the invoices")
    assert "every Monday at 19:00" in said(office.say("move the one about the projector to 7"))
    office.say("cancel the reminder about the invoices")
    office.restart()
    listed = said(office.say("what is scheduled?"))
    assert ("19:00" in listed, "invoices" in listed) == (True, False)
    assert office.say("cancel the 7 pm one", "what is scheduled?").said == ["I have no standing orders."]


def test_one_that_was_held_past_its_day_moves_to_the_next_such_time(office):
    office.say("ring the bell tomorrow at 9 am", "stop", f"/wait {3 * DAY}")
    assert "today at 10:00" in said(office.say("move the one about the bell to 10 am"))
    assert office.say("/wait 4000").did == []
    assert office.say("/wait 1000").did == RING


def test_later_steps_wait_for_a_time_of_day(office):
    assert office.say("wait until 9 o'clock and then ring the bell").did == []
    assert office.say("/wait 400").did == RING


def test_schedules_are_exported_and_imported(office, tmp_path, capsys):
    office.say("every weekday at 9 am, greet Wen", "remind Omar at 3 pm to call his dentist")
    capsys.readouterr()
    assert main(["skills", "export", "--memory", str(office.memory)]) == 0
    (tmp_path / "all.skills").write_text(capsys.readouterr().out, encoding="utf-8")
    office.memory = tmp_path / "other.db"
    assert main(["skills", "import", str(tmp_path / "all.skills"), "--memory", str(office.memory)]) == 0
    office.restart()
    office.say("continue")
    assert [each for each in office.say("/wait 30000").did if "tell" in each] == ["tell(wen)", "tell(omar)"]


def test_a_real_clock_follows_summer_time(monkeypatch):
    with monkeypatch.context() as patch:
        patch.setenv("TZ", "CET-1CEST,M3.5.0,M10.5.0/3")
        time.tzset()
        saturday = datetime(2027, 3, 27, 8)
        patch.setattr(time, "time", saturday.timestamp)
        calendar = Calendar(time.monotonic)
        hours = calendar.seconds_until(next_moment(Occasion((480,), recurs=True), saturday, calendar.now())) / 3600
    time.tzset()
    assert hours == 23


@pytest.mark.parametrize("words", ["Moonday 07:30", "Monday 25:00", "soon"])
def test_a_world_with_a_bad_time_is_refused(tmp_path, words):
    (tmp_path / "w.yaml").write_text(f"time: {words}\nthings: {{peg: {{kind: peg}}}}\n", encoding="utf-8")
    with pytest.raises(BadInput, match="Monday 07:30"):
        load_world(tmp_path / "w.yaml")


def test_the_log_of_work_outlives_the_program(office):
    office.say("ring the bell", "/wait 1800", "ring the bell", "put the white mug on the desk")
    office.say("/fail pick 9", "bring me the parcel", "give up")
    assert "Once" in said(office.say("how often have you rung the bell since nine?"))
    office.restart()
    assert "Twice" in said(office.say("how many times have you rung the bell?"))
    assert "One mug" in said(office.say("how many mugs have you moved today?"))
    assert "09:15" in said(office.say("when did you last ring the bell?"))
    assert "24 seconds" in said(office.say("how long did that take?"))
    assert "pick up the parcel" in said(office.say("what went wrong today?"))


def test_the_log_keeps_to_its_bounds_and_passes_over_a_torn_line(tmp_path, monkeypatch):
    monkeypatch.setattr(work_log, "_MOST_BYTES", 2000)
    log = WorkLog(tmp_path / "memory.db")
    for number in range(200):
        log.add(WorkEntry("task", datetime(2024, 1, 1), words=str(number)))
    with (tmp_path / "memory.db.work").open("ab") as file:
        file.write(b'\n{"sort": "ta')
    assert (tmp_path / "memory.db.work").stat().st_size < 2200
    assert WorkLog(tmp_path / "memory.db").entries[-1].words == "199"
