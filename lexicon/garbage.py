"""Holds off the garbage collector while something is built that is all kept. It lives here so that all share it."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collection_paused() -> Iterator[None]:
    """Python would otherwise search the new objects once in each generation, and find nothing."""
    if not gc.isenabled() or gc.get_freeze_count():  # The program sees to its garbage itself.
        yield
        return
    gc.disable()
    try:
        yield
    finally:
        gc.freeze()  # Together, these move everything to the oldest generation without a search.
        gc.unfreeze()
        gc.enable()
