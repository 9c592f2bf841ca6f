"""Why the robot took a line one way and not another."""

from __future__ import annotations

OTHERWISE = "Your words could also have meant {}, but {}."
LIKELIER = "people less often put it that way"
BY_FEATURE = {
    "steps that do not fit": "that does not fit what I see and can do",
    "has other steps, and does not fit either": "that does not fit what I see and can do",
    "repairs a word": "that would take one of your words for a slip",
    "is not what was asked for": "that did not answer my question",
}
