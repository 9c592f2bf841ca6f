"""What a step leaves unsaid about people and places, and the step before it supplies."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from showtell.agent.dialogue.reference.frame_matching import terms
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.grounding.approximation import approximated
from showtell.agent.planning.ground_actions import declared
from showtell.grammar.frames import (
    ANSWER,
    SAME_NOUN,
    And,
    Command,
    Description,
    Group,
    Pronoun,
    Ref,
    Role,
    Task,
    Term,
    Words,
)
from showtell.grammar.framing.reporting import ASK, TELL, is_topical, topic_of
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, replaced, rewritten
from showtell.lexicon.forms import plain
from showtell.lexicon.tables import listed
from showtell.lexicon.word_lists import word_map
from showtell.task_memory import people
from showtell.task_memory.conditions import usual
from showtell.task_memory.domain import GoalTask
from showtell.task_memory.scene import SPEAKER

PERSONAL = ("him", "her")
_OWNERS = word_map("owners who are people")


def meant_by(talk: DialogueState, word: str, topics: Sequence[Term], *, surely: Term | None = None) -> Term | None:
    """The first of these that "him" or "her" can stand for. One that the line itself points to is taken `surely`."""
    spoken_of = [item for term in topics for item in (term.items if isinstance(term, Group) else (term,))]
    for term in (*([surely] if surely else []), *spoken_of):
        things = [thing for thing in talk.situation.fitting(term) if thing.is_person and thing.id != SPEAKER]
        if is_of_people(talk, term) and any(word in people.pronouns_of(thing) for thing in things):
            return term
    return surely if surely and (is_of_people(talk, surely) or not talk.situation.fitting(surely)) else None


def is_of_people(talk: DialogueState, term: Term) -> bool:
    things = talk.situation.fitting(term)
    return bool(things) and all(thing.is_person for thing in things)


def named_in(talk: DialogueState, task: Task) -> list[Term]:
    """The people of a task, but for the speaker, whom "come here" names too."""
    speaker = (Pronoun("me"), Pronoun("here"))
    return [term for term in _terms(task) if is_of_people(talk, term) and term not in speaker]


def with_owners(talk: DialogueState, task: Task, topics: Sequence[Term]) -> Task:
    """ "Bring Ada her pills" is about Ada's pills, and "tell me their name" about the name of that person."""
    hearers = [antecedent(role.object) for role in task.roles if role.prep in ("to", "for")]

    def owned(part: object) -> object | None:
        if not isinstance(part, Description) or not part.attributes or part.attributes[0] not in _OWNERS:
            return None
        owner = meant_by(talk, _OWNERS[part.attributes[0]], (*hearers, *topics))
        names = {people.name_of(thing) for thing in talk.situation.fitting(owner)} if owner else set()
        if owner and topic_of(part):
            return replace(part, attributes=part.attributes[1:], relations=(Role("of", owner), *part.relations))
        if len(names) == 1 and (name := names.pop()) and not talk.situation.fitting(part):
            return replace(part, attributes=(f"{plain(name)}'s", *part.attributes[1:]))
        return part

    is_for_them = task.verb == ASK or (task.object is not None and is_of_people(talk, task.object))
    return task if is_for_them or task.object is None else replace(task, object=rewritten(task.object, owned))


def with_hearer(talk: DialogueState, task: Task, before: Task | None) -> Task:
    """ "Find Ada and say the time" says it to Ada. With nobody named, what the robot knows is told to the speaker."""
    speaks = task.verb in (TELL, ASK) or talk.runtime.methods.says(task)
    if not speaks or task.object is None or task.roles:
        return task
    met = named_in(talk, before) if before else []
    if met:
        return replace(task, roles=(Role("to", Pronoun("them", met[-1])),))
    is_known = task.verb in (TELL, ASK) and (isinstance(task.object, Words) or is_topical(task.object, spoken=False))
    return replace(task, roles=(Role("to", Pronoun("me")),)) if is_known else task


def without_the_speaker(talk: DialogueState, task: Task) -> Task:
    """Whoever says "tell everyone" is not to be told."""
    if Role("to", Pronoun("me")) in task.roles:
        return task
    everyone = [
        term
        for term in _terms(task)
        if isinstance(term, Description) and (term.noun, term.limit) == (people.PERSON, "all")
    ]
    if not everyone or not any(
        getattr(declared(call.method), "interaction", "") for call in talk.grounder().calls(task)
    ):
        return task
    said, but_me = everyone[0], Role("except", Pronoun("me"))
    has_me = but_me not in said.relations and any(each.id == SPEAKER for each in talk.situation.fitting(said))
    return replaced(task, said, replace(said, relations=(*said.relations, but_me))) if has_me else task


def with_report(command: Command) -> Command:
    """Whoever only has someone asked wants to hear the answer."""
    match command:
        case Task(verb, message, (Role("to", person),)) if verb == ASK and message and person != Pronoun("me"):
            return And((command, Task(TELL, ANSWER, (Role("to", Pronoun("me")),))))
    return command


def with_answer(talk: DialogueState, task: Task) -> Task:
    """After a question to someone, "it" and "one" are what they name, or what they were offered."""
    said = task.object
    is_vague = isinstance(said, Description) and said.noun == SAME_NOUN and not (said.attributes or said.relations)
    if isinstance(said, Pronoun) and said.word in ("it", "that"):
        is_vague = said.refers is None or is_of_people(talk, said.refers) or said.refers == ANSWER
    return replace(task, object=Pronoun("it", ANSWER)) if is_vague else task


def destination(talk: DialogueState, task: Task) -> Term | None:
    """The place or the piece of furniture that a step only goes to, or looks at."""
    said = _terms(task)
    things = talk.situation.fitting(said[0]) if len(said) == 1 and talk.runtime.scene.mobile else []
    if len(things) != 1 or things[0].movable or things[0].is_person:
        return None
    methods = [call.method for call in talk.grounder().calls(task)]
    reaches = (
        each for each in methods if isinstance(each, GoalTask) and getattr(each.goal, "relation", "") == "reachable"
    )
    return said[0] if any(reaches) else None


def keeps_place(task: Task) -> bool:
    """What is told after "come back" is still about the place that was visited."""
    return task.verb == TELL or (task.object is None and all(role.object == Pronoun("me") for role in task.roles))


def at_the_place(talk: DialogueState, task: Task, place: Term) -> Task:
    """After "go to the kitchen", "the cup" is one that is there, and a count is of what is there."""
    situation = talk.situation

    def located(term: Term, *, always: bool) -> Term:
        if not isinstance(term, Description) or any(
            usual(role.prep) in listed("locating prepositions") for role in term.relations
        ):
            return term
        everywhere = situation.fitting(term)
        in_a_room = all(thing.place for thing in situation.fitting(place))
        prep = "in" if in_a_room else "at" if is_of_people(talk, term) else "from"
        narrower = replace(term, relations=(*term.relations, Role(prep, place)))
        there = situation.fitting(narrower)
        if not everywhere and (near := approximated(term, situation)):  # With a word that the scene cannot vouch for.
            return narrower if located(near.term, always=False) != near.term else term
        return (
            narrower
            if (always and (everywhere or not situation.scene.complete)) or (there and there != everywhere)
            else term
        )

    message, roles = task.object, task.roles
    if task.verb in (TELL, ASK) or isinstance(message, Words):
        roles = tuple(replace(role, object=located(role.object, always=False)) for role in roles)
        match message:
            case Description(relations=(Role("of", whose),)) if topic := topic_of(message):
                message = replace(message, relations=(Role("of", located(whose, always=topic == "number")),))
            case Description() if not topic_of(message):
                message = located(message, always=False)
        return replace(task, object=message, roles=roles)
    # In "go to the shelf and put the cup there", the cup is somewhere else.
    if place in (antecedent(role.object) for role in roles) or any(role.prep == "from" for role in roles):
        return task
    return replace(task, object=located(message, always=False)) if message and not find(message, Ref) else task


def _terms(task: Task) -> list[Term]:
    return [antecedent(term) for term in terms(task)]
