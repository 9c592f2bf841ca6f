"""`showtell plot`: draws a led motion's expected band, a run, and where the run left the band."""

from __future__ import annotations

import argparse
from contextlib import closing
from pathlib import Path

from showtell.agent.cli.memory_options import add_memory_options, check_exists, memory_location
from showtell.agent.cli.outputs import output_file
from showtell.agent.dialogue.wording.monitoring import what_was_felt
from showtell.demos.motions import RATE
from showtell.demos.motions.band import traced
from showtell.demos.motions.motion import Motion, motion_from
from showtell.demos.motions.naming import anchor_of, motion_evidence, motion_name
from showtell.demos.motions.plot import draw
from showtell.demos.motions.teaching import motion_of, run_of
from showtell.demos.recording import Recording
from showtell.demos.sources import read_demonstrations
from showtell.grammar import english
from showtell.grammar.frames import Slot, Task, Term
from showtell.grammar.walking import find
from showtell.lexicon.errors import BadInput
from showtell.lexicon.forms import plain
from showtell.lexicon.tables import listed
from showtell.task_memory.locations import MemoryLocation
from showtell.task_memory.skills import Evidence, Skill, arguments
from showtell.task_memory.store import TaskMemory


def configure(parser: argparse.ArgumentParser) -> None:
    band = parser.add_mutually_exclusive_group(required=True)
    band.add_argument("skill", nargs="?", metavar="SKILL", help='one that was led, such as "wipe the table"')
    band.add_argument("--led", nargs="+", metavar="FILE", type=Path, help="recordings to make the band from instead")
    parser.add_argument("--run", dest="compared", metavar="FILE", type=Path, help="a recording to hold against it")
    parser.add_argument(
        "-o", "--output", metavar="FILE", type=output_file, required=True, help="a .png, .svg or .pdf file"
    )
    add_memory_options(parser)


def run(args: argparse.Namespace) -> int:
    if args.led:
        title, anchor = "Led motion", None
        motion = motion_of([_recording(path) for path in args.led], None)
    else:
        title, motion, anchor = _taught(args.skill, memory_location(args), args.name)
    trace = traced(motion.band, motion.thresholds, run_of(_recording(args.compared), anchor)) if args.compared else None
    verdict = "The run stayed within the band." if trace else ""
    if trace and trace.alarm:
        verdict = f"Halt at {trace.alarm[0] / RATE:.2f} s. {what_was_felt(trace.alarm[2])}"
    draw(motion.band, motion.thresholds, trace, f"{title}\n{verdict}".strip(), args.output)
    print(f"{verdict} Wrote {args.output}.".strip())
    return 0


def _recording(path: Path) -> Recording:
    recording = read_demonstrations(path)[0]
    if recording.mover != "gripper" or not recording.continuous:
        raise BadInput(f"{path}: this is no stream from an arm, and only those can be plotted.")
    return recording


def _taught(words: str, path: MemoryLocation, robot: str | None) -> tuple[str, Motion, Term | None]:
    """The named skill's first motion, and what that is done on."""
    check_exists(path)
    with closing(TaskMemory(path, robot)) as memory:
        skills = {english.command(skill.task): skill for skill in memory.all(Skill)}
    found: dict[str, tuple[Evidence, Term | None]] = {}
    for name, skill in skills.items():
        for step in find(skill.body, Task):
            if (called := motion_name(step)) is not None and (evidence := motion_evidence(skill, called)):
                anchor = anchor_of(step)
                term = arguments(skill.task).get(anchor.name) if isinstance(anchor, Slot) else anchor
                found.setdefault(name, (evidence, term))
    wanted = set(plain(words).split()) - listed("articles")
    fitting = sorted((name for name in found if wanted and wanted <= set(plain(name).split())), key=len)
    if not fitting:
        known = f"Those that have one are: {', '.join(found)}." if found else "None has been led yet."
        raise BadInput(f'No skill called "{words}" has a led motion. {known}')
    exact = [name for name in fitting if set(plain(name).split()) - listed("articles") == wanted]
    if len(fitting) > 1 and not exact:
        raise BadInput(f'"{words}" fits several skills: {", ".join(fitting)}. Name one of them.')
    name = (exact or fitting)[0]
    evidence, term = found[name]
    return name.capitalize(), motion_from(evidence), term
