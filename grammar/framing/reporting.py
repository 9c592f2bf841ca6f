"""What is found out and told. A question becomes a noun phrase: "how many cups" is "the number of cups"."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeVar

from showtell.grammar.frames import ANSWER, And, Command, Description, Pronoun, Role, Task, Term
from showtell.grammar.framing.chains import Senseless
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.tables import heads, listed
from showtell.lexicon.word_lists import word_set

FIND_OUT, TELL, ASK = "find out", "tell", "ask"
_NOUNS = {"how many": "number", "where": "location"}
T = TypeVar("T")
_DONE = Description("outcome")


def topic_of(term: Term | None) -> str | None:
    """What a noun phrase asks for, if that is no thing: the "time", the "name" of someone, a "number" of things."""
    if not isinstance(term, Description):
        return None
    topic = heads("topics").get(term.noun) or heads("topics").get(term.noun.rpartition(" ")[2])
    nouns = {each.noun for each in find(term.relations, Description)}
    return "date" if topic == "day" and "month" in nouns else topic


def as_topic(asking: str, about: Term) -> Term:
    if asking in _NOUNS:
        return Description(_NOUNS[asking], relations=(Role("of", about),))
    if asking not in ("what", "describe"):
        raise Senseless
    return about


def is_topical(term: Term, *, spoken: bool) -> bool:
    """Whether there is something to tell of it. After "say", any other words are said as they stand."""
    if not isinstance(term, Description):
        return False
    is_ranked = any(word.endswith(("est", "most")) for word in term.attributes) and bool(term.relations or not spoken)
    is_owned = any(word in listed("possessives") or word.endswith("'s") for word in term.attributes)
    is_yours = any("your" in each.attributes for each in find(term, Description))
    return bool(topic_of(term)) or is_ranked or (is_yours if spoken else is_owned or is_yours)


def with_reports(frame: T) -> T:
    """What is found out goes to whoever is told next, or else to the speaker. A bare "tell me" says what was learnt."""

    def visit(part: object) -> object | None:
        match part:
            case And(steps):
                reported = _reported(list(steps))
                return replace(part, steps=reported) if len(reported) > 1 or len(steps) == 1 else reported[0]
            case Task(verb, topic) if verb == FIND_OUT and topic:
                return Task(TELL, _sought(part), (Role("to", Pronoun("me")),))
        return None

    return rewritten(frame, visit) if any(each.verb in (FIND_OUT, TELL) for each in find(frame, Task)) else frame


def _sought(task: Task) -> Term | None:
    """In "identify the biggest jar from the shelf", the shelf says which jars."""
    if not isinstance(task.object, Description):
        return task.object
    return replace(task.object, relations=(*task.object.relations, *(r for r in task.roles if r.prep == "from")))


def _reported(steps: list[Command]) -> tuple[Command, ...]:
    done: list[Command] = []
    for step in steps:
        if isinstance(step, Task) and step.verb in (TELL, FIND_OUT) and done:
            done[-1] = _as_going(done[-1])
            if step.verb == TELL and step.roles and _is_vague(step.object):
                step = replace(step, object=_take_what_was_learnt(done, step) or step.object)
        done.append(step)
    return tuple(map(with_reports, done))


def _take_what_was_learnt(done: list[Command], telling: Task) -> Term | None:
    tasks = [each for each in done if isinstance(each, Task)]
    if found := [each for each in tasks if each.verb == FIND_OUT]:
        done.remove(found[-1])
        return _sought(found[-1])
    if any(each.verb == ASK for each in find(tuple(done), Task)):
        return ANSWER
    if telling.object and tasks and tasks[-1].verb in word_set("verbs of finding") and tasks[-1].object:
        return tasks[-1].object
    return _DONE if telling.roles[0].object == Pronoun("me") else None


def _as_going(step: Command) -> Command:
    """To look on the shelf, so as to tell what is there, is to go to it."""
    match step:
        case Task(verb, place, (), ()) | Task(verb, None, (Role("on" | "at" | "in", place),), ()):
            if place and verb in word_set("verbs of looking"):
                return Task("go", None, (Role("to", place),))
    return step


def _is_vague(message: Term | None) -> bool:
    """Whether it only stands for what was just learnt: "tell me", "tell me the result", "tell me how many"."""
    if isinstance(message, Description) and topic_of(message) in ("number", "answer", "outcome"):
        return all(
            isinstance(role.object, Pronoun) or role.object == Description("one", (), "all")
            for role in message.relations
        )
    return message is None
