"""`showtell skills`: what the task memory holds, its history, and skills to and from files."""

from __future__ import annotations

import argparse
import os
import sys
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import closing
from pathlib import Path

from showtell.agent.cli.memory_options import add_memory_options, memory_location
from showtell.agent.sharing.titles import counted, mention, named, sort_of, summary, title
from showtell.lexicon.errors import BadInput, ShowtellError
from showtell.task_memory.locations import MemoryLocation, is_missing, location_of
from showtell.task_memory.retelling import lesson
from showtell.task_memory.skills import Knowledge, Rule, Skill, Verb, key
from showtell.task_memory.store import TaskMemory
from showtell.task_memory.texts import read_text, write_text

_HEADINGS = {
    "skill": "Skills",
    "noun": "Words",
    "verb": "Words",
    "word": "Words",
    "wording": "Wordings",
    "name": "Names",
    "place": "Names",
    "rule": "Rules",
    "fact": "Facts",
    "schedule": "Schedules",
}
_FORMATS = ("skills", "btcpp", "dot", "svg", "mermaid")


def configure(parser: argparse.ArgumentParser) -> None:
    add_memory_options(parser)
    actions = parser.add_subparsers(required=True, metavar="ACTION")

    def action(
        name: str, act: Callable[[argparse.Namespace, MemoryLocation], None], about: str
    ) -> argparse.ArgumentParser:
        one = actions.add_parser(name, help=about, description=f"{about[0].upper()}{about[1:]}.")
        add_memory_options(one, default=argparse.SUPPRESS)
        one.set_defaults(act=act)
        return one

    action("list", _list, "list the skills, words, wordings, names, rules, facts and schedules")
    show = action("show", _show, "print a skill as the sentences that teach it")
    show.add_argument("names", nargs="+", metavar="NAME", help='such as "tidy up"')
    history = action("history", _history, "print each version, with the words that made it")
    history.add_argument("names", nargs="*", metavar="NAME", help="default: everything")
    export = action("export", _export, "write skills as text, with the rules, and the skills and words that they need")
    export.add_argument("names", nargs="*", metavar="NAME", help="default: everything")
    export.add_argument("--format", choices=_FORMATS, default="skills", help='only "skills" can be imported')
    export.add_argument("-o", "--output", type=Path, metavar="FILE", help="default: standard output")
    taking = action("import", _import, "take in all of a skill file, or none of it")
    taking.add_argument("file", type=Path, metavar="FILE")
    for one in (export, taking):
        one.add_argument("--domain", metavar="FILE", help="the domain file whose actions the skills use")
        one.add_argument("--robot", metavar="MODULE:CLASS", help="a robot of your own, whose primitives the skills use")
    clashes = taking.add_mutually_exclusive_group()
    clashes.add_argument("--replace", action="store_true", help="where the file and the memory differ, take the file's")
    clashes.add_argument("--keep", action="store_true", help="where they differ, keep the memory's")
    taking.add_argument("--check", action="store_true", help="say what would be taken in, and change nothing")
    forget = action("forget", _forget, "forget a skill, word, wording, name or rule")
    forget.add_argument("names", nargs="+", metavar="NAME")
    forget.add_argument("-y", "--yes", action="store_true", help="do not ask first")
    copy = action("copy", _copy, "copy the whole memory, with its history, into an empty file or server")
    copy.add_argument("target", type=location_of, metavar="FILE|URL")


def run(args: argparse.Namespace) -> int:
    args.act(args, memory_location(args))
    return 0


def _note(text: str) -> None:
    print(text, file=sys.stderr)


def _known(args: argparse.Namespace, path: MemoryLocation) -> list[Knowledge]:
    with closing(TaskMemory.copy_of(path, args.name)) as memory:
        return sorted(memory.everything().values(), key=key)


def _nothing_in(path: MemoryLocation) -> str:
    return f"{path}: nothing has been taught{', for there is no such file' if is_missing(path) else ''}."


def _list(args: argparse.Namespace, path: MemoryLocation) -> None:
    if not (known := _known(args, path)):
        _note(_nothing_in(path))
    for heading in dict.fromkeys(_HEADINGS.values()):
        if rows := [f"  {summary(each)}" for each in known if _HEADINGS[sort_of(each)] == heading]:
            print(heading, *rows, sep="\n")


def _told(known: Knowledge) -> list[str]:
    return lesson(known) if isinstance(known, Skill) else [summary(known)]


def _show(args: argparse.Namespace, path: MemoryLocation) -> None:
    chosen = named(args.names, _known(args, path))
    print("\n\n".join("\n".join(_told(known)) for known in chosen))
    for skill in chosen:
        if isinstance(skill, Skill) and skill.evidence:
            kinds = ", ".join(f"{kind}: {n}" for kind, n in Counter(each.kind for each in skill.evidence).items())
            _note(f'"{title(skill)}" also has evidence ({kinds}), which only an export carries.')


def _history(args: argparse.Namespace, path: MemoryLocation) -> None:
    with closing(TaskMemory.copy_of(path, args.name)) as memory:
        versions = memory.history()
    latest = {version.key: version.known for version in versions if version.known}
    if not latest and not args.names:
        _note(_nothing_in(path))
    wanted = set(map(key, named(args.names, latest.values()))) if args.names else latest.keys()
    numbers = Counter[str]()
    for version in (version for version in versions if version.key in wanted):
        numbers[version.key] += 1
        known = version.known or latest[version.key]
        when = f"{version.time.astimezone():%Y-%m-%d %H:%M:%S}"
        who = f"{version.robot and f', on {version.robot}'}{version.speaker and f', by {version.speaker}'}"
        print(f"{when}  {sort_of(known)} {title(known)}, version {numbers[version.key]}{who}")
        print(f"  > {' '.join(version.words.split())}")
        print(*(f"  {line}" for line in (_told(known) if version.known else ["(forgotten)"])), sep="\n", end="\n\n")


def _export(args: argparse.Namespace, path: MemoryLocation) -> None:
    from showtell.agent.robots.choice import domain_for
    from showtell.agent.sharing.needs import Dependencies
    from showtell.agent.sharing.writing import written

    if not (known := _known(args, path)):
        raise ShowtellError(_nothing_in(path))
    if args.output and _is_of_another_kind(args.output, args.format):
        raise BadInput(
            f'{args.output}: that file is no export in the format "{args.format}", so it was left as it is. '
            "Name another, or delete it first."
        )
    chosen = named(args.names, known) if args.names else known
    # Any rule may bind any skill, since the scene decides what the skill's things and its plan come to.
    rules = [each for each in known if isinstance(each, Rule)] if _skills(chosen) else []
    if args.format == "skills":
        needs = Dependencies(known, domain_for(args))
        text = written(needs.with_all_needed([*chosen, *rules]), needs)
    else:
        from showtell.agent.behaviour.export import export

        verbs = [each for each in known if isinstance(each, Verb)]
        exported = export(
            _skills(chosen), _skills(known), args.format, domain_for(args), verbs=verbs, rules=[*map(title, rules)]
        )
        text = exported.text
        for note in exported.notes:
            _note(note)
    if args.output:
        write_text(args.output, text)
    else:
        sys.stdout.write(text)


def _is_of_another_kind(path: Path, format: str) -> bool:
    from showtell.agent.behaviour.export import is_export
    from showtell.agent.sharing.reading import is_skill_file

    if not os.path.isfile(path):  # noqa: PTH113 (unlike `Path.is_file`, it never raises)
        return False
    try:
        text = read_text(path)
    except BadInput:
        return True
    return bool(text.strip()) and not (is_skill_file(text) if format == "skills" else is_export(text, format))


def _skills(known: Sequence[Knowledge]) -> list[Skill]:
    return [each for each in known if isinstance(each, Skill)]


def _import(args: argparse.Namespace, path: MemoryLocation) -> None:
    from showtell.agent.robots.choice import domain_for
    from showtell.agent.sharing.importing import planned
    from showtell.agent.sharing.reading import read

    file = read(args.file)
    plan = planned(
        file, _known(args, path), "replace" if args.replace else "keep" if args.keep else "refuse", domain_for(args)
    )
    if plan.taken and not args.check:
        with closing(TaskMemory(path, args.name)) as memory:
            memory.change(f"showtell skills import {args.file.name}", plan.taken, expecting=plan.found)
    for note in plan.notes:
        _note(note)
    for known in plan.taken:
        would, did = ("Would replace", "Replaced") if plan.found[key(known)] else ("Would add", "Added")
        print(f"{would if args.check else did} {mention(known)}.")
    if not plan.taken:
        print(f"Nothing new among its {counted(len(file.entries), 'item')}.")


def _forget(args: argparse.Namespace, path: MemoryLocation) -> None:
    from showtell.agent.sharing.needs import Dependencies

    known = _known(args, path)
    chosen = named(args.names, known)
    what = ", ".join(map(mention, chosen))
    if users := Dependencies(known).users_of(chosen):
        _note(f"Used by {', '.join(map(mention, users))}.")
    if not args.yes and not _agrees(f"Forget {what}? [y/N] "):
        raise ShowtellError("Nothing was forgotten. Answer yes, or give --yes.")
    with closing(TaskMemory(path, args.name)) as memory:
        found = {key(each): each for each in chosen}
        memory.change(f"showtell skills forget {' '.join(args.names)}", forget=chosen, expecting=found)
    print(f"Forgot {what}.")


def _copy(args: argparse.Namespace, path: MemoryLocation) -> None:
    with closing(TaskMemory.copy_of(path, args.name)) as memory:
        if memory.is_empty():
            raise ShowtellError(_nothing_in(path))
        with closing(TaskMemory(args.target, args.name)) as target:
            copied = memory.copy_to(target)
    print(f"Copied {counted(copied, 'change')} to {args.target}.")


def _agrees(question: str) -> bool:
    print(question, end="" if sys.stdin.isatty() else "\n", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")
