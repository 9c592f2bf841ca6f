"""Putting a task's question to someone, and what their answer says: yes or no, or which thing."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Step
from showtell.agent.dialogue.turns.exchanges import Ask, Exchange
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import people as wording
from showtell.agent.grounding.clarification_requests import AnswerWanted
from showtell.agent.grounding.scope import Answered
from showtell.grammar.dialogue_acts import Answer, Correction, Frame, Several, Signal
from showtell.grammar.frames import ANSWER, Description, Group, Holds, Negated, Not, Pronoun, Term, Words
from showtell.grammar.readings import Parse
from showtell.grammar.walking import find, parts
from showtell.lexicon.forms import singular
from showtell.lexicon.replies import noun_phrases, polarity
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import GENERAL_NOUNS

_MOST_TRIES = 2


def as_reply(parse: Parse) -> Several:
    """A line as someone's answer: its words, and then its readings. None of them is acted on."""
    return Several((Answer(Words(parse.text.strip())), *(each.frame for each in parse.readings)))


def interview(talk: DialogueState, need: AnswerWanted, step: Step) -> Exchange[None]:
    """If later steps turn on the answer and it does not say, the person is asked once more."""
    body = step.scope.body
    decides = any(ANSWER in each.terms for each in find(body, Holds))
    names = any(each.refers == ANSWER for each in find(body, Pronoun))
    text = wording.question(talk.words, need.person, need.message)
    offered = _sole_thing(talk, need.message.text) if isinstance(need.message, Words) else None
    for _ in range(_MOST_TRIES):
        reply = yield Ask("answer", text, lambda frame: isinstance(frame, Several))
        assert isinstance(reply, Several)
        said = find(reply.frames[0], Words)[0].text
        thing = _things_in(talk, reply.frames[1:])
        verdict = polarity(said)
        verdict = next((f is Signal.YES for f in reply.frames[1:2] if f in (Signal.YES, Signal.NO)), verdict)
        if thing is None and verdict is not False:
            thing = _sole_thing(talk, said)
        if verdict is None and thing is not None and thing == offered:
            verdict = True
        if thing is None and verdict:
            thing = offered
        if decides and verdict is None:
            text = wording.YES_OR_NO
        elif names and thing is None and verdict is not False:
            text = wording.WHICH_THING
        else:
            break
    operations.take_answer(step, Answered(need.person, said, verdict, thing))
    if names and not decides and thing is None and verdict is False:
        talk.say(wording.NOTHING_WANTED.format(talk.words.thing(need.person)))
        talk.agenda.drop(step.job)


def _things_in(talk: DialogueState, frames: Sequence[Frame]) -> Term | None:
    """What the first reading that names a thing to be handled names. One that is turned down does not count."""
    absent: Term | None = None
    for frame in frames:
        refused = [each.rejected for each in find(frame, Correction)] + [*find(frame, Not), *find(frame, Negated)]
        left_out = find(tuple(each for each in refused if each), Description)
        for part in parts(frame):
            inner = find(part, Description) if isinstance(part, Description | Group) else []
            if not inner or inner[0] in left_out or (inner[0].noun in GENERAL_NOUNS and not inner[0].attributes):
                continue
            assert isinstance(part, Description | Group)
            things = talk.situation.fitting(part)
            if any(thing.movable for thing in things):
                return _one(part)
            if not things and isinstance(frame, Answer) and not frame.prep:
                absent = absent or part
    return absent


def _sole_thing(talk: DialogueState, text: str) -> Term | None:
    """The kind of thing that some words name, if they name just one. A loose thing goes before a switch or a door."""
    return _named(talk, text, lambda thing: thing.movable) or _named(talk, text, _is_worked)


def _is_worked(thing: Thing) -> bool:
    return thing.powered is not None or thing.open is not None


def _named(talk: DialogueState, text: str, counts: Callable[[Thing], bool]) -> Term | None:
    situation, found = talk.situation, list[str]()
    for phrase in (each for each in noun_phrases(text) if each not in GENERAL_NOUNS):
        said = Description(singular(phrase))
        is_new = situation.has_word(singular(phrase.split()[-1])) and not any(phrase in longer for longer in found)
        if is_new and any(map(counts, situation.fitting(said))):
            found.append(phrase)
    if len(found) != 1:
        return None
    *words, noun = found[0].split()
    return Description(singular(noun), tuple(words), "any")


def _one(term: Description | Group) -> Term:
    """To someone who asks for "tea", any tea will do."""
    is_bare = isinstance(term, Description) and term.limit == "the" and not term.attributes and not term.relations
    return replace(term, limit="any") if is_bare and isinstance(term, Description) else term
