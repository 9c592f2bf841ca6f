"""Playing a saved conversation again, and saying where it goes another way."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from agent.session import LONGEST_RUN, Session
from agent.sharing.titles import mention
from agent.transcripts import Transcript, Turn, are_alike

NEAR = 0.01
"""Metres by which a spot may differ."""
_ROUNDING = 1e-5


def differences(transcript: Transcript, session: Session) -> Iterator[tuple[Turn, str]]:
    """The session's memory is changed, so it should be a copy."""
    memory = session.agent.memory
    held = memory.everything()
    earlier = [known for known in transcript.before.values() if known]
    untaught = [held[its_key] for its_key, known in transcript.before.items() if not known and its_key in held]
    memory.change("as before the conversation", keep=earlier, forget=untaught)
    for turn in transcript.turns:
        if not turn.line.lower().startswith("/save"):
            yield from ((turn, difference) for difference in _played(turn, session))
    # A lesson that is given again tests nothing of the stored skill, unless the two are compared.
    for its_key, before in transcript.before.items():
        stored, taught = held.get(its_key), memory.get(its_key)
        if stored and taught and not are_alike(stored, taught) and not are_alike(stored, before):
            text = f"the conversation teaches {mention(taught)} in one way, and the memory now has it in another."
            yield _lesson_of(its_key, transcript, session), text


def _lesson_of(its_key: str, transcript: Transcript, session: Session) -> Turn:
    words = [version.words for version in session.agent.memory.history() if version.key == its_key][-1]
    return next((turn for turn in transcript.turns if turn.line and words.startswith(turn.line)), transcript.turns[-1])


def _played(turn: Turn, session: Session) -> Iterator[str]:
    if turn.lasts is None:
        session.line(turn.line)
    else:
        session.line(turn.line, lasting=turn.lasts + _ROUNDING)
        if turn.state != "running" and not session.manual:
            session.run(LONGEST_RUN, until=session.is_at_rest)
    session.recorder.settle()
    now, facts = session.recorder.turns[-1], {_squeezed(fact) for fact in session.reply().facts}
    saying = f" It said: {' '.join(now.said)}" if now.said else ""
    if now.understood != turn.understood:
        yield f"it {'now makes' if now.understood else 'could make no'} sense of this line.{saying}"
    elif wrong := _first_wrong(now.did, turn.did):
        yield f"{wrong}.{saying}"
    elif now.asks != turn.asks:
        yield f"it asks {now.asks or 'nothing'}, where it should ask {turn.asks or 'nothing'}.{saying}"
    elif now.state != turn.state:
        yield f"it is {now.state}, where it should be {turn.state}.{saying}"
    heard = _squeezed(" ".join(now.said))
    for words in turn.said:
        if (at := heard.find(_squeezed(words))) < 0:
            yield f'it did not say "{words}".{saying}'
        else:
            heard = heard[at + len(_squeezed(words)) :]
    for fact, wanted in turn.facts.items():
        if (_squeezed(fact) in facts) != wanted:
            yield f"{fact} is {'not ' if wanted else ''}so."


def _first_wrong(did: Sequence[str], wanted: Sequence[str]) -> str:
    for number, (deed, right) in enumerate(zip_longest(did, wanted, fillvalue=""), 1):
        if not _is_same(deed, right):
            return f"action {number} was {deed or 'missing'}, where there should be {right or 'none'}"
    return ""


def _is_same(deed: str, right: str) -> bool:
    """A row that gives no spot accepts any."""
    (action, _, spot), (right_action, _, right_spot) = deed.partition(") at "), right.partition(") at ")
    if _squeezed(action).rstrip(")") != _squeezed(right_action).rstrip(")"):
        return False
    try:
        return not right_spot or math.dist(_point(spot), _point(right_spot)) <= NEAR
    except ValueError:
        return False


def _point(text: str) -> list[float]:
    return [float(number.replace(",", ".")) for number in text.split()]


def _squeezed(text: str) -> str:
    return "".join(text.casefold().split())
