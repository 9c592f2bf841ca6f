"""`/save` and `showtell replay`: a conversation as a regression test."""

import shutil
import threading
from unicodedata import normalize

import pytest

from showtell.agent import transcripts
from showtell.agent.cli.main import main
from showtell.agent.robots.worlds import BUNDLED


@pytest.fixture
def replay(capsys):
    def run(*arguments):
        capsys.readouterr()
        return main(["replay", *map(str, arguments)]), "".join(capsys.readouterr())

    return run


@pytest.fixture
def robot(chat):
    robot = chat("blocks")
    robot.say('to tidy up, put the red block in the bin and then say "all clear"')
    robot.restart()
    return robot


@pytest.fixture
def file(tmp_path):
    return tmp_path / "tidy.talk"


def test_a_conversation_replays_and_leaves_the_memory_alone(robot, replay, file):
    robot.say("tidy up", "put the block in the box", "the blue one", "of of of", "/move red_block on table")
    robot.say(f"/save {file}")
    before = robot.memory.read_bytes()
    assert replay(file, "--memory", robot.memory) == (0, f"{file}: 5 lines, as saved.\n")
    assert robot.memory.read_bytes() == before


@pytest.mark.parametrize(
    ("change", "difference"),
    [
        (["when you tidy up, use the box instead of the bin"], "2 was put(red_block, box), where there should be put"),
        (['to tidy up, put the red block in the bin and then say "oops"'], 'it did not say "all clear"'),
        (["forget how to tidy up", "yes"], "action 1 was missing"),
    ],
)
def test_a_skill_that_has_changed_fails_with_the_line(robot, replay, file, change, difference):
    robot.say("hello", "tidy up", f"/save {file}", *change)
    status, out = replay(file, "--memory", robot.memory)
    assert status == 1
    assert f'{file}:{file.read_text().splitlines().index("> tidy up") + 1}: after "tidy up", ' in out
    assert difference in out


def test_a_conversation_that_teaches_and_edits_replays_against_the_memory_that_it_changed(robot, replay, file):
    robot.say("clear up", "put the blue block in the box", "done", "when you tidy up, clear up first", "tidy up")
    robot.say(f"/save {file}")
    assert replay(file, "--memory", robot.memory)[0] == 0
    robot.say("when you clear up, use the bin instead of the box")
    status, out = replay(file, "--memory", robot.memory)
    assert status == 1
    assert 'teaches the skill "clear up" in one way' in out


def test_a_thing_put_on_another_spot_is_a_difference(robot, replay, file):
    robot.say("to arrange, make sure the red block is within 2 cm of the spot (0.5, 0.2, 0.02)")
    robot.restart()
    robot.say("arrange", f"/save {file}")
    assert replay(file, "--memory", robot.memory)[0] == 0
    robot.say("to arrange, make sure the red block is within 2 cm of the spot (0.5, 0.15, 0.02)")
    assert "put(red_block, table) at 0.500 0.150" in replay(file, "--memory", robot.memory)[1]


def test_an_interruption_in_real_time_replays_at_the_same_moment(robot, replay, file):
    session, picked = robot.session, threading.Event()
    session.after_tick.append(lambda: robot.agent.scene.gripper.holding and picked.set())
    (serving := threading.Thread(target=session.serve)).start()
    try:
        session.post("tidy up")
        assert picked.wait(60)
        session.post("stop")
        session.post(f"/save {file}").result(60)
    finally:
        session.close()
        serving.join()
    assert "lasts " in file.read_text()
    assert replay(file, "--memory", robot.memory)[0] == 0


def test_a_conversation_its_world_and_its_skills_can_move_together(robot, replay, tmp_path):
    (folder := tmp_path / "here").mkdir()
    robot.session.world = str(shutil.copy(BUNDLED / "blocks.yaml", folder / "desk.yaml"))
    robot.say("tidy up", f"/save {folder / 'tidy.talk'}")
    main(["skills", "export", "-o", str(folder / "my.skills"), "--memory", str(robot.memory)])
    moved = folder.rename(tmp_path / "there")
    assert replay(moved / "tidy.talk", "--skills", moved / "my.skills")[0] == 0
    assert replay(moved / "tidy.talk", "--skills", moved / "my.skills", "--world", "home")[0] == 1


def test_checks_can_be_written_by_hand(robot, replay, file):
    text = "> pick up the red block\nDID pick(red_block)\nfact holding(red_block)\nnot on(red_block,table)\nsays done\n"
    file.write_text(f"{text}> /save {file}.new\n", encoding="utf-16", newline="\r\n")
    assert replay(file, "--memory", robot.memory)[0] == 0
    assert not file.with_suffix(".talk.new").exists()
    file.write_text(f"{text}fact in(red_block, bin)\n")
    assert "in(red_block, bin) is not so" in replay(file, "--memory", robot.memory)[1]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "lines that begin with"),
        ("did pick(a)\n> hello", ':1: "did" belongs after'),
        ("> hello\ndidd pick(a)", ':2: there is no row "didd". Did you mean "did"?'),
        ("> hello\nlasts ages", ':2: "lasts" takes a number'),
        ("> hello\nasks wich", ':2: there is no kind of question "wich". Did you mean "which"?'),
        ("> hello\nstate pause", 'Did you mean "paused"?'),
        ("> hello\nnot on the table", ":2: write a fact as"),
        ("> hello\ndid put(a, b) at 1 nan 2", ":2: write a spot as"),
        ("> hello\nfact open(box)\nnot open(box)", ":3: open(box) cannot be both"),
        ("> hello\n>>>>>>> theirs", ":2: there is a merge conflict"),
        ("format 2\nnovelty\n> hello", ":1: this file has format 2"),
        ("before {}\n> hello", ":1: "),
        ("world gone.yaml\n> hello", "gone.yaml"),
    ],
)
def test_a_file_that_cannot_be_read_is_told_from_a_failed_test(robot, replay, file, text, cause):
    file.write_text(text)
    status, out = replay(file, "--memory", robot.memory)
    assert status == 2
    assert cause in out


@pytest.mark.parametrize(("row", "meant"), [("not in(red_blok, bin)", "red_block"), ("not opne(box)", "open")])
def test_a_misspelt_not_row_does_not_pass_for_true(robot, replay, file, row, meant):
    file.write_text(f"> /remove green_block\nnot on(green_block, table)\n{row}\n")
    status, out = replay(file, "--memory", robot.memory)
    assert (status, len(out.splitlines())) == (1, 2)
    assert f'Did you mean "{meant}"?' in out


def test_rows_that_a_word_processor_has_changed_still_fit(robot, replay, file):
    file.write_text(f"""> say "Zoë's"\nSays: {normalize("NFD", "Zoë’s")}\n""", encoding="utf-8")
    assert replay(file, "--memory", robot.memory)[0] == 0


@pytest.mark.parametrize(("limit", "most"), [("MOST_TURNS", 1), ("MOST_ACTIONS", 1), ("MOST_LETTERS", 30)])
def test_past_a_limit_the_conversation_is_let_go_and_neither_saved_nor_judged(
    robot, replay, file, monkeypatch, limit, most
):
    robot.say("hello", "tidy up", f"/save {file}")
    robot.restart()
    monkeypatch.setattr(transcripts, limit, most)
    assert "Only a conversation of up to" in robot.say("hello", "tidy up", "hello", f"/save {file}.new").said[0]
    assert robot.session.recorder.turns == []
    status, out = replay(file, "--memory", robot.memory)
    assert (status, "Only a conversation of up to" in out) == (2, True)


def test_save_never_replaces_a_file(robot, file):
    file.write_text("mine")
    assert not robot.say("hello", f"/save {file}").understood
    assert file.read_text() == "mine"
