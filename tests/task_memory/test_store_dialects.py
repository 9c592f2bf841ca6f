"""The store's logic, which is the same in a file and on a server."""

import threading
from contextlib import closing

import pytest

from showtell.grammar.frames import And, Description, Ref, Task
from showtell.lexicon.errors import ShowtellError
from showtell.task_memory import database, formats
from showtell.task_memory.skills import Evidence, Noun, PlaceName, Skill, Verb, key
from showtell.task_memory.store import TaskMemory
from tests.task_memory.test_store import NAB, STASH, held, tidy


@pytest.fixture
def path(location):
    with closing(TaskMemory(location)) as memory:
        memory.change("nab means pick up", [NAB])
    return location


@pytest.fixture
def memory(path):
    with closing(TaskMemory(path)) as memory:
        yield memory


@pytest.fixture
def other(path):
    """Another program's view of the same memory."""
    with closing(TaskMemory(path)) as memory:
        yield memory


@pytest.mark.parametrize("known", [Skill(Task("go"), And((Task("pick up", Ref("cup")),))), PlaceName("den", "", (1,))])
def test_what_could_not_be_read_back_is_not_stored(memory, path, known):
    with pytest.raises(ShowtellError, match="cannot be stored"):
        memory.change("a lesson", [STASH, known])
    assert held(path) == [NAB]


def test_words_that_are_not_unicode_do_not_lose_the_change(memory, path):
    memory.change("caf\udce9 \0 100% :key", [STASH])
    assert held(path) == [NAB, STASH]


def test_two_programs_see_each_others_changes(memory, other):
    other.change("a lesson", [tidy("cup")])
    memory.change("a word", [STASH])
    other.refresh()
    assert set(memory.everything().values()) == set(other.everything().values()) == {NAB, STASH, tidy("cup")}


def test_teaching_again_what_another_program_forgot_stores_it(memory, other, path):
    other.change("forget nab", forget=[NAB])
    memory.change("nab means pick up", [NAB])
    assert held(path) == [NAB]


def test_a_change_that_rests_on_an_old_look_is_refused(memory, other, path):
    other.change("a lesson", [tidy("cup")])
    with pytest.raises(ShowtellError, match="another program"):
        memory.change("an import", [STASH, tidy("pen")], expecting={key(tidy()): None})
    assert held(path) == [NAB, tidy("cup")]


def test_an_amendment_never_overwrites_another_programs_edit(memory, other, path):
    memory.change("a lesson", [tidy("cup")])
    other.change("an edit", [tidy("pen")])
    memory.amend(tidy("cup", evidence=(Evidence("felt", "{}"),)))
    assert held(path) == [NAB, tidy("pen")]


def test_an_undo_never_takes_back_a_later_change_than_the_one_agreed_to(memory, other, path):
    number, _ = memory.last_change()
    other.change("a word", [STASH])
    memory.undo("undo that", change=number)
    assert held(path) == [STASH]


def test_an_undo_is_refused_if_the_thing_has_changed_again(memory, other, path):
    number, _ = memory.last_change()
    other.change("forget it", forget=[NAB])
    with pytest.raises(ShowtellError, match="changed again"):
        memory.undo("undo that", change=number)


def test_another_programs_change_leaves_all_else_as_the_same_objects(memory, other):
    nab = memory.get(key(NAB))
    other.change("a word", [STASH])
    memory.refresh()
    assert memory.all(Verb) == [NAB, STASH]
    assert memory.get(key(NAB)) is nab


def test_the_order_of_things_outlives_the_program(memory, path):
    memory.change("an import", [STASH, tidy("cup"), Verb("bin", "discard")])
    assert held(path) == list(memory.everything().values())


def test_a_closed_memory_is_not_called_damaged(memory):
    memory.close()
    with pytest.raises(ShowtellError, match="closed"):
        memory.change("a word", [STASH])


def test_programs_that_start_and_write_at_once_lose_nothing(location, monkeypatch):
    monkeypatch.setattr(database, "BUSY_SECONDS", 60)
    words = [[Verb(f"word {writer} {number}", "go") for number in range(10)] for writer in range(3)]

    def teach(verbs):
        with closing(TaskMemory(location)) as memory:
            for verb in verbs:
                memory.change("a word", [verb])

    threads = [threading.Thread(target=teach, args=(verbs,)) for verbs in words]
    for thread in threads:
        thread.start()
    for thread in threads:
        thread.join()
    assert set(held(location)) == {verb for verbs in words for verb in verbs}


def test_undo_walks_back_through_every_change_across_restarts(memory, path):
    memory.change("a lesson", [tidy("cup")])
    memory.change("an edit and a word", [tidy("cup", "pen"), STASH])
    memory.change("forget", forget=[tidy(), NAB])
    for expected in ({NAB, STASH, tidy("cup", "pen")}, {NAB, tidy("cup")}, {NAB}, set(), set()):
        with closing(TaskMemory(path)) as again:
            again.undo("undo that")
            assert set(again.everything().values()) == expected
        assert set(held(path)) == expected


def test_undo_passes_over_what_was_undone_and_keeps_every_version(memory):
    memory.change("first", [tidy("cup")])
    memory.change("second", [tidy("pen")])
    memory.undo("undo")
    memory.change("third", [tidy("key")])
    memory.undo("undo")
    assert memory.last_change()[1] == "first"
    versions = [(version.words, version.known) for version in memory.history() if version.key == key(tidy())]
    assert versions == [
        ("first", tidy("cup")),
        ("second", tidy("pen")),
        ("undo", tidy("cup")),
        ("third", tidy("key")),
        ("undo", tidy("cup")),
    ]


def test_a_change_that_changes_nothing_is_no_version(memory):
    memory.change("again", [NAB], forget=[STASH])
    assert [version.words for version in memory.history()] == ["nab means pick up"]


FELT, MINE = Evidence("felt", '{"a":1}'), Evidence("felt", '{"b":2}')
DOCK = PlaceName("dock", "", (1.0, 2.0, 0.0))


@pytest.fixture
def robots(location):
    with closing(TaskMemory(location, "one")) as one, closing(TaskMemory(location, "two")) as two:
        yield one, two


def knows(memory):
    """What it has after catching up, which must be what it would have after a restart."""
    memory.refresh()
    with closing(TaskMemory(memory.location, memory.robot)) as restarted:
        assert restarted.everything() == memory.everything()
    return list(memory.everything().values())


def test_a_named_spot_is_one_robots_own(robots):
    one, two = robots
    theirs = PlaceName("dock", "", (5.0, 5.0, 0.0))
    one.change("this is the dock", [DOCK])
    assert (knows(two), two.history()) == ([], [])
    two.change("this is the dock", [theirs])
    assert (knows(one), knows(two)) == ([DOCK], [theirs])
    two.change("forget the dock", forget=[theirs])
    two.change("a box is a dock", [word := Noun("dock", Description("box"))])
    assert (knows(one), knows(two)) == ([DOCK], [word])
    two.change("forget the dock", forget=[word])
    assert (knows(one), knows(two)) == ([DOCK], [])


def test_a_baseline_is_one_robots_own_through_anothers_edit_until_the_skill_is_forgotten(robots):
    one, two = robots
    one.change("a lesson", [tidy("cup", evidence=(FELT,))])
    assert knows(two) == [tidy("cup")]
    two.amend(tidy("cup", evidence=(MINE,)))
    one.change("an edit", [tidy("pen", evidence=(FELT,))])
    assert (knows(one), knows(two)) == ([tidy("pen", evidence=(FELT,))], [tidy("pen", evidence=(MINE,))])
    two.change("that's fine", [tidy("pen", evidence=(Evidence("felt", "{}"),))])
    one.undo("undo that")
    assert knows(one) == [tidy("cup", evidence=(FELT,))]
    one.change("forget it", forget=[tidy()])
    one.change("a lesson", [tidy("key")])
    assert knows(two) == [tidy("key")]


def test_undo_takes_back_only_a_robots_own_change_and_history_names_each(robots):
    one, two = robots
    one.change("a word", [NAB])
    two.change("a lesson", [tidy("cup")])
    one.undo("undo that")
    assert knows(two) == [tidy("cup")]
    with pytest.raises(ShowtellError, match='robot "two" changed that last'):
        one.undo("undo it", change=one.last_change(key(tidy()))[0])
    assert [version.robot for version in one.history()] == ["one", "two", "one"]


def test_a_migration_runs_once_and_stops_an_older_release_writing(memory, path, monkeypatch):
    def reword(db):
        db.rows("UPDATE versions SET json = replace(json, :old, :new)", {"old": "pick up", "new": "pick up fast"})

    with monkeypatch.context() as newer:
        newer.setattr(formats, "MIGRATIONS", (*formats.MIGRATIONS, reword, lambda db: db.rows("DROP TABLE nothing")))
        with pytest.raises(ShowtellError, match="could not be brought up"):
            TaskMemory(path)
        newer.setattr(formats, "MIGRATIONS", formats.MIGRATIONS[:-1])
        assert held(path) == held(path) == [Verb("nab", "pick up fast")]
    with pytest.raises(ShowtellError, match=r"Upgrade Showtell|Start Showtell again"):
        memory.change("a word", [STASH])
