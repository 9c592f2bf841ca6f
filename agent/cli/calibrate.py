"""`showtell calibrate`: a camera's lens, and where it stands, from pictures of the printed board."""

from __future__ import annotations

import argparse
import os
from collections import deque
from pathlib import Path

from showtell.agent.cli.outputs import output_file
from showtell.agent.cli.video_options import add_seconds, source_of
from showtell.demos.recording import FURTHEST
from showtell.lexicon.errors import BadInput, ShowtellError

MOST_PIXELS = 120_000_000


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "views", nargs="*", metavar="VIEW", help="pictures, a video or camera:N of the board, tilted about"
    )
    parser.add_argument("--table", metavar="VIEW", help="the board lying flat, with the camera where it will stay")
    parser.add_argument(
        "--board-at",
        nargs=3,
        type=float,
        default=(0.0, 0.0, 0.0),
        metavar=("X", "Y", "Z"),
        help="where the middle of the lying board is, in the robot's frame (0 0 0)",
    )
    add_seconds(parser, 20)
    parser.add_argument(
        "-o",
        "--output",
        type=output_file,
        default=Path("camera.json"),
        metavar="FILE",
        help="the camera file (camera.json)",
    )


def run(args: argparse.Namespace) -> int:
    """With only `--table`, the lens in the output file is kept: a camera that was moved needs no more."""
    # A small file can unpack to gigabytes. OpenCV reads this limit as it is loaded.
    os.environ.setdefault("OPENCV_IO_MAX_IMAGE_PIXELS", str(MOST_PIXELS))
    from showtell.demos.vision.calibration import calibrate_lens, located, pictures
    from showtell.demos.vision.camera import Camera

    if not args.views and not args.table:
        raise BadInput("Give pictures or a video of the board, which `showtell markers --board` prints.")
    if not all(abs(part) <= FURTHEST for part in args.board_at):
        raise BadInput("--board-at needs three numbers, in metres")
    if any(args.output.resolve() == Path(view).resolve() for view in (*args.views, args.table) if view):
        raise BadInput(f"{args.output}: is one of the views. Name another file for the camera.")
    if args.views:
        lens = calibrate_lens(image for view in args.views for image in pictures(source_of(view), args.seconds))
        camera = lens.camera
        print(f"Lens: focal length {camera.focal[0]:.0f} pixels, from {lens.views} views, to {lens.error:.2f} pixels.")
    else:
        camera = Camera.load(args.output)
    if args.table:
        (image,) = deque(pictures(source_of(args.table), 1.0), maxlen=1)
        try:
            camera = located(camera, image, tuple(args.board_at))
        except ShowtellError as error:
            raise type(error)(f"{args.table}: {error}") from None
    if camera.pose:
        print(f"The camera is at ({', '.join(f'{part:.3f}' for part in camera.pose.position)}) in the robot's frame.")
    camera.save(args.output)
    print(f"Wrote {args.output}.")
    return 0
