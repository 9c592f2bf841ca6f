"""Answering the open question by pointing at a thing."""

from __future__ import annotations

from showtell.agent.session import Reply, Session
from showtell.agent.web.limits import Refusal
from showtell.agent.web.views import Views, takes_pointing
from showtell.grammar import english
from showtell.grammar.dialogue_acts import Answer
from showtell.grammar.frames import Ref
from showtell.task_memory.ownership import PERSON
from showtell.task_memory.referring_expressions import describe


def point(session: Session, views: Views, shown_id: str) -> Reply:
    """Call it on the thread that owns the agent. The conversation shows the words that the pointing stands for."""
    agent = session.agent
    with agent.internals.lock:
        question, scene = agent.internals.ask, agent.scene
        if question is None or not takes_pointing(question):
            raise Refusal(409, "No question is open that pointing at a thing could answer.")
        offered = [scene.things[id] for id in question.ids or scene.things if id in scene.things]
        thing = next((each for each in offered if views.shown_id(each.id) == shown_id), None)
        if thing is None:
            raise Refusal(409, "That is not one of the things that the robot is asking about.")
        words = english.term(describe(thing, agent.internals.runtime.situation, among=offered))
        if question.kind == "what":
            # The answer may be stored as the meaning of a word, and an id would not last.
            understood = agent.hear(words)
        else:
            # Words cannot tell every twin from the others, and a finger can.
            agent.internals.journal.note("heard", words)
            with agent.internals.dialogue.talk.floor.given_to(PERSON):
                agent.internals.dialogue.take(Answer(Ref(thing.id)))
            understood = True
    session.tick()
    return session.reply(understood)
