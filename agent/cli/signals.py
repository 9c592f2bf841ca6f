"""The signals by which a program is asked to end. Left alone, they would end it with the robot still moving."""

from __future__ import annotations

import signal
from collections.abc import Iterator
from contextlib import contextmanager


class Terminated(KeyboardInterrupt):
    """Unlike Ctrl-C at the console's prompt, which only stops the robot, this always ends the program."""


@contextmanager
def ending_as_by_ctrl_c() -> Iterator[None]:
    """Within the block, `kill` and a closed terminal raise `Terminated`. Under `nohup`, the second does not."""
    wanted = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP") if hasattr(signal, name)]
    fatal = [each for each in wanted if signal.getsignal(each) == signal.SIG_DFL]
    for each in fatal:
        signal.signal(each, _end)
    try:
        yield
    finally:
        for each in fatal:
            signal.signal(each, signal.SIG_DFL)


def _end(number: int, frame: object) -> None:
    raise Terminated
