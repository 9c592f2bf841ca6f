"""The stop word: the one thing that is said which does not wait for the grammar."""

_STOP_WORDS = frozenset({"stop", "halt", "freeze"})
_BEFORE = frozenset({"please", "robot", "no", "hey", "oh", "ok", "okay", "wait", "whoa", "just", "now"})


def is_stop(line: str) -> bool:
    """Whether a line begins with it. "Freeze the peas" does not count, but "stop the fan" does."""
    words = "".join(letter if letter.isalpha() else " " for letter in line[:80].casefold()).split()
    first, *rest = [word for word in words if word not in _BEFORE] or [""]
    return first in _STOP_WORDS and not (first == "freeze" and rest)
