"""What was made of an utterance."""

from __future__ import annotations

from showtell.lexicon.immutable import immutable


@immutable
class Heard:
    text: str
    """What to say to the agent. Empty if there was no speech."""
    sure: bool = True
    """If not, it must be read back and confirmed before anything moves."""
    is_stop: bool = False
    is_signal: bool = False
    """It is a bare "yes", "no", "done" or the like."""
    relevant: bool = False
    """It makes enough sense here and now to be taken for the robot's, even though nobody called the robot."""
    garbled: bool = False
    """It is not relevant as it stands, but looks like a misheard command or answer."""
    unfinished: bool = False
    """More may follow a pause."""
    called: bool = False
    """It came with the wake word, which is no longer in the text."""
    spotted: bool = False
    """The spotter took it for "stop", and that was weighed."""
    seconds: float = 0
    """How long it took to say."""
    raw: str = ""
    """The recogniser's first guess."""
