"""`showtell eval veil --run`, on a small corpus in VEIL's layout."""

import json
import subprocess
import sys

import pytest

from showtell.agent.cli.main import main

SPOTS = {"Counter_1": (90, 0, 0), "Sink": (0, 0, 60), "SinkKnob": (0, 0, 0), "Mug_2": (90, 5, 5), "Fork_1": (90, 5, 9)}
RULES = """
(:action moveto :parameters (?o) :effect (Near Robot ?o))
(:action grasp :parameters (?o) :effect (Grasping Robot ?o))
(:action keep :parameters (?x ?rel ?z) :effect (and (not (Grasping Robot ?x)) (when (= ?rel On) (On ?x ?z))))
"""
TO_THE_SINK = ["moveto Mug_2", "grasp Mug_2", "moveto Sink", "keep Mug_2 On Sink"]


def point(text, actions, scene="kitchen_scenario_environment_number_1"):
    listed = "".join(f"<action>{action}</action>" for action in actions)
    gold = f"<action_sequence>{listed}</action_sequence>"
    return f"<point><text>{text}</text><environment>{scene}</environment>{gold}</point>"


@pytest.fixture
def corpus(tmp_path):
    (tmp_path / "Environments" / "kitchen").mkdir(parents=True)
    things = "".join(f"<object><name>{name}</name><position>{at}</position></object>" for name, at in SPOTS.items())
    (tmp_path / "Environments" / "kitchen" / "kitchen1.xml").write_text(f"<environment>{things}</environment>")
    (tmp_path / "Objects.xml").write_text("<objects></objects>")
    (tmp_path / "domainKnowledge.pddl").write_text(RULES)
    points = [
        point("Juggle the fork | . Stand the mug2 in the sink", TO_THE_SINK),
        point("Grab the fork. Say &lt;script&gt;", ["moveto Fork_1", "grasp Fork_1", "moveto Sink", "wait"]),
        point("Grab the fork", ["grasp Fork_1"], "kitchen_scenario_environment_number_7"),
    ]
    (tmp_path / "data.xml").write_text(f"<root>{''.join(points)}</root>")
    return tmp_path / "data.xml"


def test_each_task_is_carried_out_and_scored_and_a_bad_one_ends_nothing(corpus, capsys):
    predictions, page = corpus.with_name("actions.jsonl"), corpus.with_name("report.html")
    outputs = ["--predictions", str(predictions), "--html", str(page)]
    assert main(["eval", "veil", str(corpus), "--run", "--json", *outputs]) == 0
    out, err = capsys.readouterr()
    summary = json.loads(out)
    assert (summary["ied"], summary["end"]) == (50.0, pytest.approx((100 + 200 / 3) / 3, abs=0.01))
    assert summary["causes"]["a task that needs a lesson"] == 1 and "task 2 broke off" in err
    assert json.loads(predictions.read_text().splitlines()[0]) == {"point": 0, "actions": TO_THE_SINK}
    assert "&lt;script&gt;" in page.read_text(encoding="utf-8")


def test_a_file_with_no_scenes_is_refused(tmp_path, capsys):
    (path := tmp_path / "data.xml").write_text("<root><point><text>Grab it</text></point></root>")
    assert main(["eval", "veil", str(path), "--run"]) == 2
    assert "no tasks with scenes" in capsys.readouterr().err


def test_the_scores_are_those_of_the_shared_tool(shared, tmp_path, capsys):
    folder, sample = shared / "data" / "veil" / "acl2015", tmp_path / "data.xml"
    points = (folder / "data.xml").read_text(encoding="utf-8").split("<point>")[1:-1:30]
    sample.write_text(f"<root>{''.join(f'<point>{each}' for each in points)}</root>", encoding="utf-8")
    for name in ("Environments", "Objects.xml", "domainKnowledge.pddl"):
        (tmp_path / name).symlink_to(folder / name)
    main(["eval", "veil", str(sample), "--run", "--json", "--predictions", str(tmp_path / "p.jsonl")])
    ours = json.loads(capsys.readouterr().out)
    tool = [sys.executable, shared / "tools" / "score_veil.py", sample, folder / "Environments", tmp_path / "p.jsonl"]
    words = subprocess.run(tool, capture_output=True, text=True, check=True).stdout.split()
    assert (float(words[3]), float(words[5])) == pytest.approx((ours["ied"], ours["end"]), abs=0.06)
