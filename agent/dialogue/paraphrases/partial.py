"""A line whose start is an order, and whose end cannot be read: the robot asks about the end alone."""

from __future__ import annotations

from showtell.agent.dialogue.confirmation import whole_frame
from showtell.agent.dialogue.paraphrases.rewording import Rewording
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.turns.exchanges import Ask, Exchange, confirm
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, paraphrases
from showtell.grammar.dialogue_acts import Answer, Frame
from showtell.grammar.frames import And, Command, Description, Not, Task
from showtell.grammar.readings import Parse
from showtell.grammar.walking import find
from showtell.lexicon.cries import Cry, cry_in


def about_the_rest(talk: DialogueState, rewording: Rewording, parse: Parse) -> Exchange[Frame | None] | None:
    """The exchange, if the start is worth keeping. It ends with the whole command."""
    start = parse.text.rpartition(parse.trouble)[0].strip(" ,.;") if parse.trouble else ""
    if not start or cry_in(parse.text) >= Cry.INSIDE:
        return None
    understood = rewording.understand(start, None)
    kept = whole_frame(understood)
    if not isinstance(kept, Command) or understood.sense > Fit.INCOMPLETE or not find(kept, Description):
        return None
    return None if find(kept, Not) else _asked(talk, rewording, start, parse.trouble, kept, understood.sense)


def _asked(
    talk: DialogueState, rewording: Rewording, start: str, trouble: str, kept: Command, sense: Fit
) -> Exchange[Frame | None]:
    def is_the_rest(frame: Frame) -> bool:
        """Whoever begins with the same thing is saying all of it again."""
        is_a_step = isinstance(frame, Task | And) and sense is Fit.FITS
        return isinstance(frame, Answer) or (is_a_step and find(kept, Description)[:1] != find(frame, Description)[:1])

    answer = yield Ask("what", paraphrases.ONLY_THE_START.format(start, trouble), is_the_rest)
    if isinstance(answer, Command):
        # It may as well be a new order, in the place of the whole line.
        both, talk.heard = And((kept, answer)), f"{start}, {talk.heard}"
        if (yield from confirm(lines.DID_YOU_MEAN.format(talk.words.quoted(both)))):
            return both
    else:
        talk.heard = f"{start} {talk.heard}"
        whole = rewording.understand(talk.heard, None)
        if isinstance(frame := whole_frame(whole), Command) and not whole.rivals and whole.sense < Fit.UNKNOWN_TASK:
            return frame
    talk.say(lines.SAY_IT_AGAIN)
    return None
