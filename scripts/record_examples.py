"""Makes the recordings in examples/showing anew, with the simulated demonstrator: python scripts/record_examples.py

With --video it films one instead, for `showtell learn`. That needs the `vision` extra.
"""

import random
import sys
from dataclasses import replace
from pathlib import Path

from showtell.demos.demonstrator import Errand, Habits, demonstrate, trash_scene
from showtell.demos.recording_file import write_recording

FOLDER = Path(__file__).resolve().parents[1] / "examples" / "showing"
HABITS = Habits(speed=0.45, lost_markers=0.2, pauses=0.2, rate=15)
INTO_THE_BIN = Errand("trash", (0.46, 0.29, 0.05), drop=0.22)


def record() -> None:
    rng = random.Random(1)
    for number, start in enumerate(((0.45, -0.2, 0.05), (0.5, -0.16, 0.05), (0.4, -0.23, 0.05)), 1):
        write_recording(
            demonstrate(trash_scene(start), [INTO_THE_BIN], HABITS, rng, ""), FOLDER / f"trash{number}.jsonl"
        )
    covered = trash_scene((0.45, -0.2, 0.05), lid_on=True)
    write_recording(demonstrate(covered, [Errand("lid", (0.75, 0.3, 0.01))], HABITS, rng, ""), FOLDER / "lid.jsonl")


def film_one(path: Path) -> None:
    from showtell.demos.vision.footage import write_video
    from showtell.demos.vision.rendering import camera_above, film

    scene = trash_scene((0.45, -0.2, 0.05))
    shown = demonstrate(scene, [INTO_THE_BIN], replace(HABITS, noise=0, lost_markers=0, rate=30), random.Random(1), "")
    camera = camera_above(x=0.5, height=1.1)
    write_video((image for image, _ in film(scene, shown.samples, camera, 0.04)), 30, path)
    camera.save(path.with_name("camera.json"))
    print(f'Now try: showtell learn "throw away the trash" {path} --world {FOLDER / "trash.yaml"} --annotate .')


if __name__ == "__main__":
    film_one(Path("trash.mp4")) if "--video" in sys.argv else record()
