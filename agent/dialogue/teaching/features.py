"""The features that a skill checks: those that are said not to matter, and the limits that are given for others."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, reports
from showtell.demos.adjusting import adjusted
from showtell.demos.ranges import overridden
from showtell.grammar.dialogue_acts import Bounds, Disregard
from showtell.lexicon import tables
from showtell.task_memory.skills import Skill


def felt_features() -> dict[str, str]:
    """The monitored features, by the nouns for them."""
    return {noun: feature for feature, nouns in tables.headed("felt features").items() for noun in nouns}


def disregard(talk: DialogueState, skill: Skill, noun: str, heard: str = "") -> bool:
    """Stores the skill so that it neither watches a feature nor chooses by it."""
    from showtell.agent.dialogue.wording import monitoring as words
    from showtell.demos.motions.branches import without_branches
    from showtell.demos.motions.feel import feel_of, with_feel

    feature = felt_features()[noun]
    skill = adjusted(skill, Disregard(feature))
    feel, body = feel_of(skill), without_branches(skill.body, feature)
    feel = replace(feel, ignored=feel.ignored | {feature}, tuned=True)
    new = with_feel(replace(skill, body=body if body.steps else skill.body), feel)
    if not talk.store_skill(new, heard):
        return False
    talk.say(words.IGNORING.format(noun, talk.words.do(new.task)))
    if new.body != skill.body:
        talk.say(reports.read_back(talk.words, new))
    return True


def set_limit(talk: DialogueState, skill: Skill, limit: Bounds, heard: str) -> None:
    """Stores the skill with new ends for a range, and says what it now checks."""
    from showtell.agent.dialogue.wording.conditions import UNCHANGED, checked, newly_checked
    from showtell.demos.motions.anomalies import FEATURES
    from showtell.demos.motions.feel import feel_of, with_feel

    new, feel = adjusted(skill, limit), feel_of(skill)
    if (feature := felt_features().get(limit.feature)) and feature in FEATURES:
        ends = overridden(feel.stated.get(feature, (None, None)), (limit.low, limit.high))
        new = with_feel(new, replace(feel, ignored=feel.ignored - {feature}, stated={**feel.stated, feature: ends}))
    elif feature and limit.high:
        stated = {**feel.stated, feature: (None, limit.high)}  # No force is too slight, and no path too true.
        new = with_feel(new, replace(feel, ignored=feel.ignored - {feature}, stated=stated))
    if new == skill:
        talk.say(UNCHANGED.format(checked(talk.words, skill)))
    elif talk.store_skill(new, heard):
        talk.say(lines.CHANGED.format(newly_checked(talk.words, skill, new)))
