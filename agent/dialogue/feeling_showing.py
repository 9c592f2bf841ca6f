"""From what the person shows about an alarm to a new branch of the skill, or a refinement of its motion."""

from __future__ import annotations

from agent.dialogue.exchanges import Exchange
from agent.dialogue.feeling_branches import Alarm
from agent.dialogue.talk import Talk
from agent.dialogue.wording import feeling as words


def shown(talk: Talk, alarm: Alarm) -> Exchange[None]:
    talk.say(words.TELL_ME)
    yield from ()
