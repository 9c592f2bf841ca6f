"""`showtell learn`: a skill from recorded demonstrations."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Sequence
from contextlib import closing
from functools import partial
from pathlib import Path

from showtell.agent.cli import learn_videos
from showtell.agent.cli.learn_report import LearnReport, lines_of, seen_motion, seen_moves, steps_of
from showtell.agent.cli.memory_options import add_memory_options, memory_location
from showtell.agent.robots.worlds import load_world
from showtell.demos.demonstration import demonstrations_of
from showtell.demos.learning import odd_one_out
from showtell.demos.recording import Recording
from showtell.demos.report import placement_reports
from showtell.demos.revising import shown_skill
from showtell.demos.sources import read_demonstrations
from showtell.demos.teaching import Showing, check_count, is_led_motion, showing, with_steps
from showtell.grammar import english
from showtell.grammar.dialogue_acts import Frame, Teach
from showtell.grammar.frames import And, Command, Task
from showtell.grammar.parser import Parser
from showtell.grammar.readings import Vocabulary
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory.locations import is_missing
from showtell.task_memory.skills import Noun, Skill, key
from showtell.task_memory.store import TaskMemory


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("task", metavar="TASK", help='what was shown, as a command: "put the cube away"')
    parser.add_argument(
        "demos", nargs="+", metavar="DEMO", help="a recording, log, ROS bag, YuMi folder, video or camera:N"
    )
    add_memory_options(parser)
    parser.add_argument("--json", action="store_true", help="print what was seen and learned as JSON")
    parser.add_argument("--again", action="store_true", help="add to the skill, rather than replace it")
    parser.add_argument("--world", metavar="FILE", help="says what the things behind markers and frames' names are")
    parser.add_argument("--segmenter", metavar="FILE", type=Path, help="a model from `showtell train`")
    parser.add_argument(
        "--topic", metavar="NAME", action="append", default=[], help="which pose or wrench, of a log that has several"
    )
    learn_videos.configure(parser.add_argument_group("video"))


def run(args: argparse.Namespace) -> int:
    """The memory is opened only once there is a skill to store, or one to add to."""
    report: LearnReport = {"task": args.task, "learned": False, "demonstrations": [], "set_aside": []}
    try:
        _learn(args, report)
    except ShowtellError as error:
        report["error"] = str(error)
        raise
    finally:
        if args.json:
            print(json.dumps(report, ensure_ascii=False))
        else:
            for line in lines_of(report):
                print(line)
    return 0


def _learn(args: argparse.Namespace, report: LearnReport) -> None:
    parser = Parser()
    task = _task(parser, args.task)
    check_count(len(args.demos))
    known, nouns = _knowledge(args, task)
    if args.again and known is None:
        raise BadInput(f'There is no skill "{english.command(task)}" to add to. Leave out --again.')
    scene = load_world(args.world).scene if args.world else None
    classifier = None
    if args.segmenter:
        from showtell.demos.segmentation.classifier import Classifier

        classifier = Classifier.load(args.segmenter)
    videos = learn_videos.Videos(args, scene)
    recordings: list[Recording] = []
    for source in args.demos:
        recordings += (
            videos.read(source) if videos.takes(source) else read_demonstrations(Path(source), scene, args.topic)
        )
        check_count(len(recordings))
    recordings = [with_steps(each, partial(_step, parser, each)) for each in recordings]
    base = known if args.again else None
    if recordings and all(map(is_led_motion, recordings)):
        skill = _motion(task, recordings, base, report)
    else:
        shown = showing(task, recordings, demonstrations_of(base) if base else (), nouns, classifier)
        report["demonstrations"] = seen_moves(videos.unmarked, shown.observations)
        report["set_aside"] = [*videos.set_aside, *shown.set_aside]
        videos.write(shown.observations)
        skill = _skill(task, shown, base, report)
    with closing(TaskMemory(memory_location(args), args.name)) as memory:
        memory.change(f"showtell learn {args.task}", [skill], expecting={key(base): base} if base else None)
    report.update({"learned": True, "replaced": known is not None and not args.again, "steps": steps_of(skill)})


def _motion(task: Task, recordings: Sequence[Recording], base: Skill | None, report: LearnReport) -> Skill:
    from showtell.demos.motions.naming import motion_evidence
    from showtell.demos.motions.streams import mended
    from showtell.demos.motions.teaching import learn_motion

    if base and not motion_evidence(base, ""):
        raise BadInput(f'The skill "{english.command(task)}" has no led motion to add these to. Leave out --again.')
    for recording in recordings:
        report["demonstrations"].append(seen_motion(mended(recording.source, recording.samples)))
    return learn_motion(task, recordings, base)


def _skill(task: Task, shown: Showing, base: Skill | None, report: LearnReport) -> Skill:
    if not shown.demonstrations:
        raise ShowtellError(f"Nothing was learned. {'; '.join(report['set_aside'])}.")
    earlier = demonstrations_of(base) if base else []
    if (odd := odd_one_out([*earlier, *shown.demonstrations])) is not None:
        name = shown.observations[max(odd - len(earlier), 0)].recording.source
        raise BadInput(f"{name}: shows a different task from the others: other things are moved, to other places")
    for reason in report["set_aside"]:
        print(f"showtell: set aside {reason}", file=sys.stderr)
    skill, lesson = shown_skill(task, shown.demonstrations, base)
    report["placements"] = placement_reports(lesson.placements, shown.observations)
    return skill


def _frames(parser: Parser, text: str, vocabulary: Vocabulary) -> list[Frame]:
    return [reading.frame for reading in parser.parse(text, vocabulary).readings if not reading.skipped]


def _task(parser: Parser, text: str) -> Task:
    for frame in (
        *_frames(parser, f"let me show you how to {text}", Vocabulary()),
        *_frames(parser, text, Vocabulary()),
    ):
        if isinstance(task := frame.task if isinstance(frame, Teach) and not frame.body else frame, Task):
            return task
    raise BadInput(f'"{text}" is not one task. Give it as a command, such as "put the cube away".')


def _step(parser: Parser, recording: Recording, text: str) -> Command | None:
    things = recording.things.values()
    nouns = frozenset(word for thing in things for word in (thing.kind, *thing.names))
    words = Vocabulary(nouns, frozenset(word for thing in things for word in thing.attributes))
    return next((frame for frame in _frames(parser, text, words) if isinstance(frame, Command)), None)


def _knowledge(args: argparse.Namespace, task: Task) -> tuple[Skill | None, dict[str, Noun]]:
    if is_missing(memory_location(args)):
        return None, {}
    with closing(TaskMemory(memory_location(args), args.name)) as memory:
        known = memory.get(key(Skill(task, And(()))))
        return known if isinstance(known, Skill) else None, {noun.word: noun for noun in memory.all(Noun)}
