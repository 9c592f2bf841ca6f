"""What the robot says to people: messages, questions, and what it has found out."""

from __future__ import annotations

from showtell.agent.behaviour.events import Addressed
from showtell.agent.dialogue.wording import reports
from showtell.agent.dialogue.wording.phrases import Phrases, listed, sentence
from showtell.agent.grounding.findings import Finding
from showtell.agent.grounding.scope import Answered
from showtell.grammar import english
from showtell.grammar.frames import WEEKDAYS, Description, Term, Words
from showtell.grammar.reported_speech import Parties, turned
from showtell.grammar.walking import find
from showtell.lexicon.forms import plain
from showtell.lexicon.word_lists import word_set
from showtell.task_memory import people
from showtell.task_memory.scene import SPEAKER, Thing
from showtell.task_memory.stated import owner_of, value_of

HELLO = "Hello{}."
FOLLOWING = "I am following {}."
NOBODY = "I see nobody like that."
NOBODY_THERE = "Nobody, as far as I can see."
CANNOT_TELL = "I can't tell the {} of {}."
NOT_TOLD = "I have not been told {}."
NO_ANSWER = "I have no answer to pass on."
YES_OR_NO = "Sorry, is that a yes or a no?"
WHICH_THING = "Sorry, what exactly shall it be?"
WHAT_MESSAGE = "What shall I say to {}?"
NOTHING_WANTED = "Nothing is wanted by {}, so I am leaving the rest."
_NO_NAME = "the person who sent me"
_SET_PIECES = {
    "introduction": "I am a robot. People teach me my work by telling me and showing me.",
    "joke": "I once took a break, but nobody had told me where to put it.",
    "outcome": "It is done.",
}
MOST_TOLD = 6


def addressed(say: Phrases, event: Addressed) -> str:
    message, hearer = event.message, say.runtime.scene.things.get(event.person)
    if event.kind == "follow":
        return FOLLOWING.format(say.thing(event.person))
    if message is None:
        return HELLO.format(f", {name}" if (name := hearer and people.name_of(hearer)) else "")
    if event.replies:
        return " ".join(reply(say, each) for each in event.replies)
    if isinstance(message, Finding):
        return _to(hearer, found(say, message))
    if not message.reported:
        return sentence(message.text) if event.person != SPEAKER else message.text
    opener, _, rest = (words := _turned(say, message.text, hearer)).partition(" ")
    if event.kind == "remind" and opener.lower() != "that":
        return _to(hearer, f"this is your reminder {words}")
    if opener.lower() == "that":
        return _to(hearer, rest)
    sender = "I was asked" if event.person == SPEAKER else f"{_sender(say)} asked me"
    return _to(hearer, f"{sender} to {'tell' if opener.lower() in ('about', 'of') else 'ask'} you {words}")


def reply(say: Phrases, answered: Answered) -> str:
    return f"{sentence(say.thing(answered.person)).removesuffix('.')} said: {english.term(Words(answered.text))}"


def question(say: Phrases, person: str, message: Term) -> str:
    if isinstance(message, Words) and not message.reported:
        return message.text
    hearer = say.runtime.scene.things.get(person)
    words = _turned(say, message.text if isinstance(message, Words) else english.term(message), hearer)
    return _to(hearer, f"{'I' if person == SPEAKER else _sender(say)} would like to know {words}")


def _turned(say: Phrases, text: str, hearer: Thing | None) -> str:
    if hearer is None or hearer.id == SPEAKER:
        return turned(text, Parties("", ()))
    others = (
        each for each in say.runtime.situation.of_kind(people.PERSON).values() if each.id not in (hearer.id, SPEAKER)
    )
    return turned(text, Parties(_sender(say), people.pronouns_of(hearer), {plain(n) for t in others for n in t.names}))


def _sender(say: Phrases) -> str:
    speaker = say.runtime.scene.things.get(SPEAKER)
    return (speaker and people.name_of(speaker)) or _NO_NAME


def _to(hearer: Thing | None, words: str) -> str:
    name = people.name_of(hearer) if hearer and hearer.id != SPEAKER else None
    if name and words.partition(" ")[0].lower() in word_set("capitals only at the start"):
        words = words[0].lower() + words[1:]
    return sentence(f"{name}, {words}" if name else words)


def found(say: Phrases, finding: Finding) -> str:
    topic, about, things = finding.topic, finding.about, finding.things
    stated = value_of(about, say.runtime.situation.assertions)
    if stated and not (topic and finding.is_of_things):
        return sentence(say.clause(stated))
    if not finding.is_of_things:
        return _known(say, topic or "", about)
    if topic == "number":
        return reports.count(about if isinstance(about, Description) else Description("thing"), len(things))
    if not things:
        return nothing(say, about)
    if topic == "location":
        return reports.whereabouts(say, things)
    if topic is None or topic == "name":
        return sentence(
            listed([_called(each) for each in things]) if all(t.is_person for t in things) else reports.things(things)
        )
    return " ".join(_looks(say, topic, thing) for thing in things[:MOST_TOLD])


def nothing(say: Phrases, about: Term) -> str:
    if isinstance(about, Description) and (about.noun == people.PERSON or people.as_a_person(about)):
        return NOBODY_THERE if about.limit == "all" else NOBODY
    return NOT_TOLD.format(say.term(about)) if any(map(owner_of, find(about, Description))) else reports.NOTHING_THERE


def _called(person: Thing) -> str:
    return "you" if person.id == SPEAKER else people.name_of(person) or "someone whose name I don't know"


def _looks(say: Phrases, feature: str, person: Thing) -> str:
    gender = people.gender_of(person)
    seen = ([gender] if gender else []) if feature == "gender" else people.looks_of(person, feature)
    if not seen:
        return CANNOT_TELL.format(feature, say.thing(person.id))
    return sentence(f"{say.thing(person.id)} {'are' if person.id == SPEAKER else 'is'} {listed(seen)}")


def _known(say: Phrases, topic: str, about: Term) -> str:
    now = say.runtime.calendar.now()
    match topic:
        case "time":
            return f"It is {now:%H:%M}."
        case "day":
            return f"Today is {WEEKDAYS[now.weekday()]}."
        case "tomorrow":
            return f"Tomorrow is {WEEKDAYS[(now.weekday() + 1) % 7]}."
        case "date":
            return f"Today is {WEEKDAYS[now.weekday()]}, {now.day} {now:%B}."
        case "answer":
            return NO_ANSWER
    return _SET_PIECES.get(topic) or NOT_TOLD.format(say.term(about))
