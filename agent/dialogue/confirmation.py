"""A wrong action is worse than a question: a reading that may not be what was meant is read back first."""

from __future__ import annotations

from showtell.agent.dialogue.reading_selection import Interpretation
from showtell.agent.dialogue.selection.sense import Fit
from showtell.agent.dialogue.turns.exchanges import Ask, Exchange, choose, confirm
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording.phrases import listed
from showtell.grammar.dialogue_acts import Frame, Query, Signal, Timed
from showtell.grammar.frames import Command, Not
from showtell.grammar.readings import Reading
from showtell.lexicon.words import is_known

_SAFE = (Signal.ASIDE, Signal.STOP, Signal.PAUSE, Signal.GREET, Signal.THANK, Signal.FAREWELL, Signal.SAY_AGAIN)


def whole_frame(understood: Interpretation | None) -> Frame | None:
    """The frame, unless it is a mere remark, or a word that matters was left out or guessed at."""
    reading = understood.reading if understood else None
    return reading.frame if reading and reading.is_whole and reading.frame is not Signal.REMARK else None


def is_harmless(frame: Frame) -> bool:
    """Whether acting on a frame by mistake would neither move the robot nor change what it knows."""
    return frame in _SAFE or isinstance(frame, Query)


def needs_checking(understood: Interpretation, unsure: bool) -> bool:
    reading = understood.reading
    assert reading
    if isinstance(reading.frame, Query):
        # With one real word for another, the answer may be to another question.
        return any(is_known(repair.typed) for repair in reading.repairs if not repair.harmless)
    # One that does not fit raises its own question, but a rule is taken whatever it is about.
    is_taken = isinstance(reading.frame, Not) or (isinstance(reading.frame, Command) and understood.sense is Fit.FITS)
    is_doubtful = reading.is_far_fetched and is_taken
    has_a_rival = bool(understood.rivals) and not reading.repairs
    return (not reading.is_whole or unsure or has_a_rival or is_doubtful) and not is_harmless(reading.frame)


def checked(talk: DialogueState, understood: Interpretation) -> Exchange[Frame | None]:
    """The frame that the person meant, or `None` if the robot got it wrong."""
    words = talk.heard
    frame = yield from _asked(talk, understood)
    talk.heard = words  # What is stored with a change is the line that made it, not the "yes".
    return frame


def _asked(talk: DialogueState, understood: Interpretation) -> Exchange[Frame | None]:
    reading = understood.reading
    assert reading
    if understood.rivals and not reading.repairs:
        commands = [each.frame for each in (reading, *understood.rivals) if isinstance(each.frame, Command)]
        wordings = [talk.words.quoted(command) for command in commands]
        if len(set(wordings)) == 1:
            return commands[0]  # No answer could tell them apart.
        asked = lines.WHICH_READING.format(listed(wordings, "or"))
        return commands[(yield from choose(asked, [each.strip('"') for each in wordings], either=True))]
    if understood.rivals:
        readings = (reading, *understood.rivals)
        options = [" ".join(repair.taken for repair in each.repairs) for each in readings]
        index = yield from choose(lines.DID_YOU_MEAN.format(listed([f'"{o}"' for o in options], "or")), options)
        return readings[index].frame
    if (yield from confirm(_read_back(talk, reading))):
        return reading.frame
    if reading.repairs and understood.plain and not understood.plain.skipped:
        return understood.plain.frame
    talk.say(lines.SAY_IT_AGAIN)
    return None


def _read_back(talk: DialogueState, reading: Reading) -> str:
    command = reading.frame.command if isinstance(reading.frame, Timed) else reading.frame
    repairs = " ".join(lines.TOOK_FOR.format(repair.typed, repair.taken) for repair in reading.repairs)
    left_out = lines.LEFT_OUT.format(" ".join(reading.skipped)) if reading.skipped else ""
    if isinstance(command, Command) and reading.for_good and not repairs:
        return lines.ONLY_ONCE.format(talk.words.do(command))
    if isinstance(command, Command):
        asked = lines.DID_YOU_MEAN.format(talk.words.quoted(command))
    elif left_out:
        asked = lines.GO_BY_THE_REST
    else:
        asked = lines.IS_THAT_RIGHT if repairs else lines.HEARD.format(talk.heard)
    return " ".join(filter(None, (repairs, left_out, asked)))


def why_not_taken(understood: Interpretation, question: Ask | None) -> str:
    """What the robot says of a line that it can do nothing with."""
    parse, reading = understood.parse, understood.reading
    if reading and question:
        return f"{lines.NOT_AN_ANSWER} {question.text}"
    if parse.unknown:
        return lines.UNKNOWN_WORDS.format(listed([f'"{word}"' for word in parse.unknown], "or"))
    if reading:
        return lines.NOT_AN_ORDER.format(f'"{parse.text.strip()}"')
    return lines.LOST_AT.format(parse.trouble) if parse.trouble else lines.NOT_UNDERSTOOD
