"""A host program's garbage collector is left as it was found."""

import subprocess
import sys

PROGRAM = """
import gc
from showtell.lexicon.garbage import collection_paused
def state():
    before = gc.isenabled(), bool(gc.get_freeze_count())
    with collection_paused():
        pass
    assert (gc.isenabled(), bool(gc.get_freeze_count())) == before
state()
gc.disable(); state()
gc.enable(); gc.freeze(); state()
"""


def test_the_collector_is_left_as_it_was():
    assert subprocess.run([sys.executable, "-c", PROGRAM]).returncode == 0
