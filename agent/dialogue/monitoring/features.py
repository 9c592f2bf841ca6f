"""Features that are said not to matter, at an alarm or at any other time."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import reports
from showtell.task_memory.skills import Skill, key

FELT_FEATURES = {
    **dict.fromkeys(("weight", "mass", "heaviness", "load"), "weight"),
    **dict.fromkeys(("width", "size", "thickness", "diameter", "dimension", "shape", "geometry", "opening"), "width"),
    **dict.fromkeys(("force", "pressure", "resistance", "torque", "contact"), "force"),
    **dict.fromkeys(("path", "pose", "trajectory"), "path"),
}
"""By the nouns for them."""


def disregard(talk: DialogueState, skill: Skill, noun: str, heard: str = "") -> bool:
    """Stores the skill so that it neither watches a feature nor chooses by it."""
    from showtell.agent.dialogue.wording import monitoring as words
    from showtell.demos.motions.branches import without_branches
    from showtell.demos.motions.feel import feel_of, with_feel

    feature = FELT_FEATURES[noun]
    feel, body = feel_of(skill), without_branches(skill.body, feature)
    feel = replace(feel, ignored=feel.ignored | {feature}, tuned=True)
    new = with_feel(replace(skill, body=body if body.steps else skill.body), feel)
    if not talk.store([new], words=heard):
        return False
    talk.skill = key(new)
    talk.say(words.IGNORING.format(noun, talk.words.do(new.task)))
    if new.body != skill.body:
        talk.say(reports.read_back(talk.words, new))
    return True
