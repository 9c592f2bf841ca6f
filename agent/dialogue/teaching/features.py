"""Features that are said not to matter, at an alarm or at any other time."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import reports
from showtell.lexicon import tables
from showtell.task_memory.skills import Skill, key


def felt_features() -> dict[str, str]:
    """The monitored features, by the nouns for them."""
    return {noun: feature for feature, nouns in tables.headed("felt features").items() for noun in nouns}


def disregard(talk: DialogueState, skill: Skill, noun: str, heard: str = "") -> bool:
    """Stores the skill so that it neither watches a feature nor chooses by it."""
    from showtell.agent.dialogue.wording import monitoring as words
    from showtell.demos.motions.branches import without_branches
    from showtell.demos.motions.feel import feel_of, with_feel

    feature = felt_features()[noun]
    feel, body = feel_of(skill), without_branches(skill.body, feature)
    feel = replace(feel, ignored=feel.ignored | {feature}, tuned=True)
    new = with_feel(replace(skill, body=body if body.steps else skill.body), feel)
    if not talk.store([new], words=heard):
        return False
    talk.focus.skill = key(new)
    talk.say(words.IGNORING.format(noun, talk.words.do(new.task)))
    if new.body != skill.body:
        talk.say(reports.read_back(talk.words, new))
    return True
