"""Runs every benchmark, one after another: python benchmarks/all.py [NAME...] [--quick]

Peers run beside Showtell where they are installed. A benchmark that lacks an extra, a peer or data is skipped, with the
reason. Times mean little unless the machine is otherwise idle.
"""

import os
import platform
import subprocess
import sys
import time
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path

from measuring import DATA, option_parser

HERE = Path(__file__).resolve().parent


@dataclass(frozen=True)
class Benchmark:
    """A script with its arguments, in which `{data}` is the data folder, and what it needs."""

    command: str
    quick: str = ""
    modules: tuple[str, ...] = ()
    variable: str = ""

    def arguments(self, data: Path, quick: bool) -> list[str]:
        script, *rest = f"{self.command} {self.quick if quick else ''}".split()
        start = [script] if script == "-m" else [str(HERE / script)]
        return [sys.executable, *start, *(word.format(data=data) for word in rest)]

    def lacks(self, data: Path) -> str:
        paths = (Path(word.format(data=data)) for word in self.command.split() if "{data}" in word)
        missing = [
            *(f"the module {name}" for name in self.modules if not find_spec(name)),
            *(str(path) for path in paths if not path.exists()),
            *([f"${self.variable}"] if self.variable and not os.environ.get(self.variable) else []),
        ]
        return ", ".join(missing)


VEIL = "{data}/veil/instructions.csv"
BENCHMARKS = {
    "commands": Benchmark("commands.py"),
    "teaching": Benchmark("teaching.py"),
    "veil": Benchmark(f"-m showtell eval veil {VEIL}"),
    "huric": Benchmark("-m showtell eval huric {data}/huric/en"),
    "parsing": Benchmark(f"parsing.py {VEIL}"),
    "words": Benchmark("words.py"),
    "tagging": Benchmark(f"tagging.py {VEIL}", modules=("spacy", "en_core_web_sm")),
    "openccg": Benchmark(f"openccg.py {VEIL} --every 5", "--every 40", ("py4j",), "OPENCCG_HOME"),
    "start": Benchmark("start.py"),
    "console": Benchmark("console.py"),
    "people": Benchmark("people.py"),
    "planning": Benchmark("planning.py", "--problems 40"),
    "space": Benchmark("space.py"),
    "chores": Benchmark("chores.py"),
    "veil-run": Benchmark("-m showtell eval veil {data}/veil/acl2015/data.xml --run"),
    "scale": Benchmark("scale.py"),
    "ways-in": Benchmark("ways_in.py"),
    "skill-files": Benchmark("skill_files.py"),
    "corpus-files": Benchmark("corpus_files.py"),
    "worlds": Benchmark("robots.py worlds"),
    "physics": Benchmark("physics.py", "--quick", ("mink",)),
    "kills": Benchmark("kills.py", "--kills 20"),
    "fleet": Benchmark("fleet.py", "--robots 5 --kills 20", ("psycopg",)),
    "mcp": Benchmark("mcp_calls.py", modules=("mcp",)),
    "stop": Benchmark("robots.py stop"),
    "franka": Benchmark("robots.py franka", modules=("franky", "franky_sim")),
    "showing": Benchmark("showing.py trash tasks", "--quick"),
    "yumi": Benchmark("showing.py yumi --data {data}"),
    "video": Benchmark("showing.py video --data {data}", modules=("cv2", "mediapipe")),
    "feeling": Benchmark("feeling.py speed sorting alarms halts baseline", "--quick"),
    "forces": Benchmark("feeling.py failures panda --data {data}"),
    "web": Benchmark("web.py", "--messages 1000 --stops 20", ("fastapi", "uvicorn")),
    "voice": Benchmark("voice.py --quick --recordings {data}/speech", modules=("ctranslate2", "piper")),
    "tests": Benchmark("-m pytest -q -n 2 --dist loadfile", modules=("xdist",)),
}


def main() -> int:
    parser = option_parser(__doc__, BENCHMARKS)
    parser.add_argument("--quick", action="store_true", help="fewer runs, where a benchmark has that")
    parser.add_argument("--data", type=Path, default=DATA, help="the folder with the corpora and recordings")
    args = parser.parse_args()
    print(f"{platform.system()} {platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}")
    failed = []
    for name in args.parts:
        print(f"\n## {name}", flush=True)
        if lacks := BENCHMARKS[name].lacks(args.data):
            print(f"Skipped. It needs {lacks}.")
            continue
        started = time.monotonic()
        if subprocess.run(BENCHMARKS[name].arguments(args.data, args.quick), check=False).returncode:
            failed.append(name)
        print(f"({time.monotonic() - started:.0f} s)")
    if failed:
        print(f"Failed: {', '.join(failed)}.", file=sys.stderr)
    return int(bool(failed))


if __name__ == "__main__":
    sys.exit(main())
