"""The signals that end or suspend a program. Left alone, they would do so with the robot still moving."""

from __future__ import annotations

import signal
from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager

from showtell.agent.agent import Agent

_ENDING = ("TERM", "HUP", "QUIT", "BREAK", "USR1", "USR2", "ALRM", "VTALRM", "PROF", "XCPU", "PWR", "POLL")
_SUSPENDING = ("TSTP", "TTIN", "TTOU")


class Terminated(KeyboardInterrupt):
    """Unlike Ctrl-C at the console's prompt, which only stops the robot, this always ends the program."""


def ending_as_by_ctrl_c() -> AbstractContextManager[None]:
    """Within the block, a signal that would end the program raises `Terminated`."""

    def end(number: int, frame: object) -> None:
        raise Terminated

    return _handling(_ENDING, end)


def stopping_before_suspension(agent: Agent) -> AbstractContextManager[None]:
    """Within the block, Ctrl-Z first stops the robot. If that fails, the program stays awake to say so."""

    def suspend(number: int, frame: object) -> None:
        if agent.stop() or not agent.internals.runtime.executor.runaway:
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)
            signal.signal(number, suspend)

    return _handling(_SUSPENDING, suspend)


@contextmanager
def _handling(names: Iterable[str], handler: Callable[[int, object], None]) -> Iterator[None]:
    """A signal that is ignored, as SIGHUP is under `nohup`, stays so."""
    wanted = [getattr(signal, f"SIG{name}") for name in names if hasattr(signal, f"SIG{name}")]
    taken = [each for each in wanted if signal.getsignal(each) == signal.SIG_DFL]
    for each in taken:
        signal.signal(each, handler)
    try:
        yield
    finally:
        for each in taken:
            signal.signal(each, signal.SIG_DFL)
