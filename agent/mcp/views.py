"""What a client may read without changing anything. Only the thread that owns the agent may call these."""

from __future__ import annotations

from itertools import islice

from showtell.agent.dialogue.confirmation import needs_checking
from showtell.agent.dialogue.queries.previews import deeds
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.tasks import prohibitions
from showtell.agent.internals import Internals
from showtell.agent.mcp.results import Preview
from showtell.agent.slash import is_slash_line
from showtell.grammar.dialogue_acts import Timed
from showtell.grammar.frames import Command
from showtell.task_memory.skills import Rule

MOST_PREVIEWED = 100


def preview(internals: Internals, text: str) -> Preview:
    talk = internals.dialogue.talk
    with internals.lock:
        understood = internals.understand(text)
        reading = understood.reading
        frame = reading and (reading.frame.command if isinstance(reading.frame, Timed) else reading.frame)
        if reading is None or is_slash_line(text) or not isinstance(frame, Command):
            return Preview(is_command=False, would=[], more=False, reads_back=False)
        stated, command = prohibitions.split(AnaphoraResolver(talk).resolved(frame))
        would = list(islice(deeds(talk, command, [rule for rule, _ in stated]), MOST_PREVIEWED + 1)) if command else []
    more, reads_back = len(would) > MOST_PREVIEWED, needs_checking(understood, unsure=False)
    return Preview(is_command=command is not None, would=would[:MOST_PREVIEWED], more=more, reads_back=reads_back)


def rules(internals: Internals) -> list[dict[str, object]]:
    """One that is not `stored` ends with the program."""
    talk, stored = internals.dialogue.talk, internals.memory.all(Rule)
    return [
        {"rule": talk.words.rule(rule).replace('"', ""), "stored": rule in stored}
        for rule in prohibitions.in_force(talk)
    ]


def phrases(internals: Internals) -> dict[str, list[str]]:
    """By the name of the action or task, as its domain file has them."""
    domain, found = internals.runtime.methods.domain, dict[str, list[str]]()
    for each in (*domain.actions, *(task.declared for task in domain.tasks)):
        found.setdefault(each.name, []).extend(each.phrases or [each.name])
    return found
