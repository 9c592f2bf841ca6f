"""Playing a saved conversation again, and saying where it goes another way."""

from __future__ import annotations

import math
import unicodedata
from collections.abc import Iterator, Sequence
from itertools import zip_longest

from showtell.agent.session import LONGEST_RUN, Session
from showtell.agent.sharing.conversation_file import SavedConversation, deed_parts, fact_parts
from showtell.agent.sharing.titles import mention
from showtell.agent.transcripts import Turn, are_alike
from showtell.lexicon.hints import hint
from showtell.task_memory.bridges import reported_facts
from showtell.task_memory.relations import OF_THE_THINGS
from showtell.task_memory.scene import ROBOT, SPEAKER, Scene

NEAR = 0.01
"""Metres by which a spot may differ."""
_ROUNDING = 1e-5
_MOST_QUOTED = 2000
_QUOTES = str.maketrans("‘’“”", "''\"\"")


def differences(conversation: SavedConversation, session: Session) -> Iterator[tuple[Turn, str]]:
    """The session's memory is changed, so it should be a copy."""
    memory = session.agent.internals.memory
    held = memory.everything()
    earlier = [known for known in conversation.before.values() if known]
    untaught = [held[its_key] for its_key, known in conversation.before.items() if not known and its_key in held]
    memory.change("as before the conversation", keep=earlier, forget=untaught)
    domain = session.agent.internals.runtime.methods.domain
    names = _Names((*domain.states, *domain.measures, *domain.relations))
    names.note(session.scene)
    for turn in conversation.turns:
        if not turn.line.lower().startswith("/save"):
            yield from ((turn, difference) for difference in _played(turn, session, names))
    # A lesson that is given again tests nothing of the stored skill, unless the two are compared.
    for its_key, before in conversation.before.items():
        stored, taught = held.get(its_key), memory.get(its_key)
        if stored and taught and not are_alike(stored, taught) and not are_alike(stored, before):
            text = f"the conversation teaches {mention(taught)} in one way, and the memory now has it in another."
            yield _lesson_of(its_key, conversation, session), text


def _lesson_of(its_key: str, conversation: SavedConversation, session: Session) -> Turn:
    words, turns = session.agent.internals.memory.history(its_key)[-1].words, conversation.turns
    return next((turn for turn in turns if turn.line and words.startswith(turn.line)), turns[-1])


class _Names:
    """The ids and relations that the scene has had so far. With any other, a "not" row would be true for ever."""

    def __init__(self, declared: tuple[str, ...]) -> None:
        self._ids = {ROBOT, SPEAKER}
        self._relations = {*OF_THE_THINGS, *declared}

    def note(self, scene: Scene) -> None:
        self._ids.update(scene.things)
        self._relations.update(fact[0] for fact in (*scene.facts, *scene.measures))

    def complaint(self, fact: str) -> str:
        relation, ids = fact_parts(fact)
        for what, names, known in (("relation", [relation], self._relations), ("thing", ids, self._ids)):
            for name in names:
                if name not in known and _squeezed(name) not in map(_squeezed, known):
                    return f'there is no {what} "{name[:40]}".{hint(name[:40], sorted(known))}'
        return ""


def _played(turn: Turn, session: Session, names: _Names) -> Iterator[str]:
    if turn.lasts is None:
        session.line(turn.line)
    else:
        session.line(turn.line, lasting=turn.lasts + _ROUNDING)
        if turn.state != "running" and not session.manual:
            session.run(LONGEST_RUN, until=session.is_at_rest)
    session.recorder.settle()
    session.recorder.check_whole()
    names.note(scene := session.scene)
    now, facts = session.recorder.turns[-1], set(map(_squeezed, reported_facts(scene)))
    saying = f" It said: {' '.join(now.said)[:_MOST_QUOTED]}" if now.said else ""
    if now.understood != turn.understood:
        yield f"it {'now makes' if now.understood else 'could make no'} sense of this line.{saying}"
    elif wrong := _first_wrong(now.did, turn.did):
        yield f"{wrong}.{saying}"
    elif now.asks != turn.asks:
        yield f"it asks {now.asks or 'nothing'}, where it should ask {turn.asks or 'nothing'}.{saying}"
    elif now.state != turn.state:
        yield f"it is {now.state}, where it should be {turn.state}.{saying}"
    heard, start = _squeezed(" ".join(now.said)), 0
    for words in turn.said:
        if (at := heard.find(_squeezed(words), start)) < 0:
            yield f'it did not say "{words}".{saying}'
        else:
            start = at + len(_squeezed(words))
    for fact, wanted in turn.facts.items():
        if complaint := names.complaint(fact):
            yield complaint
        elif (_squeezed(fact) in facts) != wanted:
            yield f"{fact} is {'not ' if wanted else ''}so."


def _first_wrong(did: Sequence[str], wanted: Sequence[str]) -> str:
    for number, (deed, right) in enumerate(zip_longest(did, wanted, fillvalue=""), 1):
        if not _is_same(deed, right):
            return f"action {number} was {deed or 'missing'}, where there should be {right or 'none'}"
    return ""


def _is_same(deed: str, right: str) -> bool:
    """A row that gives no spot accepts any."""
    (action, spot), (right_action, right_spot) = deed_parts(deed), deed_parts(right)
    is_near = right_spot is None or (spot is not None and math.dist(spot, right_spot) <= NEAR)
    return is_near and _squeezed(action) == _squeezed(right_action)


def _squeezed(text: str) -> str:
    """Without what an editor may have changed: spaces, capitals, curly quotes and the coding of accents."""
    return "".join(unicodedata.normalize("NFKC", text).translate(_QUOTES).casefold().split())
