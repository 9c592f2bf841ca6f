"""Showtell's packages have common names, so a user's own `agent.py` can hide one. This says so in one line."""

from importlib.util import find_spec
from pathlib import Path

_PACKAGES = ("agent", "demos", "task_memory", "grammar", "lexicon")


def check() -> None:
    home = Path(__file__).resolve().parent.parent
    for name in _PACKAGES:
        spec = find_spec(name)
        if spec and spec.origin and Path(spec.origin).resolve() != home / name / "__init__.py":
            raise ImportError(f'{spec.origin} hides Showtell\'s own package "{name}". Please rename it.')
