"""What the robot says of words that it has no use for."""

from __future__ import annotations

from showtell.agent.dialogue.wording.phrases import Phrases
from showtell.agent.grounding.clarification_requests import Unused
from showtell.grammar.frames import Command

_LINES = {
    "style": 'I have only one way to do that, so I\'m leaving aside "{part}".',
    "purpose": 'I take "{part}" as the reason, and not as more to do.',
    "spot": "I can't choose the spot, so I'm leaving aside which part of {about} you said.",
    "quality": "I can't tell what is \"{part}\", so I'm going by the only one there is.",
    "way": "I don't know how to do that {part}. Shall I just {rest}?",
    "share": "I can't take only a part of it. Shall I {rest}, all of it?",
    "exception": 'I don\'t see {about}, which I am to leave out. Tell me which you mean, or say "go on".',
    "load": "I can't lift {about}. Shall I take {thing} off first?",
    "example": "I was taught that with {about}. Shall I use {thing} in its place?",
}
ELSEWHERE = "{} {} Shall I take that one?"


def worded(say: Phrases, need: Unused, rest: Command) -> str:
    """`rest` is the step without the unused part."""
    thing = "" if isinstance(need.part, str) else say.term(need.part.object)
    part = need.part if isinstance(need.part, str) else f"{need.part.prep} {thing}"
    about = say.term(need.about) if need.about else ""
    return _LINES[need.kind].format(part=part, thing=thing, about=about, rest=say.do(rest))
