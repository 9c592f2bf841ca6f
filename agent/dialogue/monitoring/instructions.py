"""What an instruction means when it answers an alarm: which thing it is about, and what it takes the place of."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.dialogue.monitoring.branches import Alarm, as_taught, grow, is_no_change
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.clarification import one_thing
from showtell.agent.dialogue.reference.frame_matching import as_task, leaves, same_thing, tasks_in
from showtell.agent.dialogue.reference.substitution import substitution
from showtell.agent.dialogue.turns.exchanges import Await, Exchange
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import failures, lines
from showtell.agent.dialogue.wording import monitoring as words
from showtell.agent.grounding.clarification_requests import Stuck
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.grammar.dialogue_acts import Answer, Correction, Timed
from showtell.grammar.frames import Command, Description, If, InRange, Pronoun, Ref, Task, Term
from showtell.grammar.terms import antecedent
from showtell.grammar.walking import find, parts, replaced, rewritten
from showtell.lexicon import tables
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.truth import truth


def instructed(talk: DialogueState, alarm: Alarm, answer: Command | Answer | Correction | Timed) -> Exchange[None]:
    heard, step = talk.heard, alarm.run.step
    said = answer.wanted if isinstance(answer, Correction) else answer.command if isinstance(answer, Timed) else answer
    if isinstance(said, Task) and said.verb == "use" and said.object and not said.roles:
        answer = said = Answer(said.object)
    if isinstance(said, Answer):
        rejected = answer.rejected if isinstance(answer, Correction) else None
        found = yield from substitution(talk, step.scope, leaves(step.command), said, rejected)
        said = step.scope.filled(found.result) if found and found.old != alarm.term else None
    if said is None:
        talk.say(lines.CANNOT_PLACE)
        return
    command, test = _without_its_condition(talk, alarm, said)
    command = yield from _settled(talk, alarm, command)
    if (trouble := _first_trouble(talk, command)) is not None:
        talk.say(trouble)
        return
    instead = not isinstance(answer, Timed) and (
        isinstance(answer, Answer | Correction) or takes_its_place(talk, alarm, command)
    )
    talk.heard = heard
    if alarm.is_branchable:
        grow(talk, alarm, as_taught(talk, alarm, command), instead, test)
        return
    talk.say(words.NO_BRANCH_HERE)
    job = talk.run(command, first=True)
    yield Await(job)
    if job.outcome == "done":
        alarm.pass_over(instead)


def takes_its_place(talk: DialogueState, alarm: Alarm, command: Command) -> bool:
    """Whether an instruction is in place of the step, with no "instead": it gets rid of the thing."""
    for step in leaves(command):
        task = as_task(step)
        if not (alarm.thing and task.object and same_thing(talk, task.object, Ref(alarm.thing))):
            continue
        try:
            methods = [use.method for use in talk.grounder().uses(task)] if isinstance(step, Task) else []
        except Unsettled:
            return True
        if not methods or any(
            not isinstance(each, Primitive) or each.placing or each.geometry == "release" for each in methods
        ):
            return True
    return False


def _without_its_condition(talk: DialogueState, alarm: Alarm, said: Command) -> tuple[Command, InRange | None]:
    """In "if it is heavy, ..." the condition is the alarm's own. With a number, it is the range for the branch."""
    said = AnaphoraResolver(talk).resolved(_about_the_thing(talk, alarm, said))
    if not isinstance(said, If) or not alarm.unusual:
        return said, None
    test, as_before = said.condition, said.otherwise is None or is_no_change(talk, alarm, said.otherwise)
    if isinstance(test, InRange) and test.feature == alarm.unusual.feature:
        on_it = replace(test, terms=(Ref(alarm.thing or ""),))
        if truth(on_it, talk.situation) and as_before:
            return said.then, test
    elif as_before and tables.listed("felt adjectives").intersection(
        word for part in parts(test) for word in _words_in(part)
    ):
        return said.then, None
    # Any other condition is one more decision inside the branch, and where it is false the step is done as before.
    usual = alarm.run.step.scope.filled(alarm.run.step.command) if takes_its_place(talk, alarm, said.then) else None
    return replace(said, otherwise=said.otherwise or usual), None


def _about_the_thing(talk: DialogueState, alarm: Alarm, said: Command) -> Command:
    """The thing that was just felt is what "the heavy ones", "boxes like this" and "these" stand for."""

    def it(part: object) -> object | None:
        if isinstance(part, Task) and part.object == Pronoun("them"):
            return replace(part, object=Ref(alarm.thing or ""))
        if not isinstance(part, Task) or not isinstance(thing := part.object, Description):
            return None
        attributes = tuple(word for word in thing.attributes if word not in tables.listed("felt adjectives"))
        plain = replace(thing, attributes=attributes, relations=tuple(r for r in thing.relations if r.prep != "like"))
        fits = plain != thing and any(each.id == alarm.thing for each in talk.situation.fitting(plain))
        return replace(part, object=Ref(alarm.thing or "")) if fits else None

    return rewritten(said, it) if alarm.unusual else said


def _words_in(part: object) -> tuple[str, ...]:
    if isinstance(part, Description):
        return (part.noun, *part.attributes)
    return tuple(str(getattr(part, "relation", "")).split())


def _settled(talk: DialogueState, alarm: Alarm, command: Command) -> Exchange[Command]:
    """With "the parcel" as the one that is held, and any other "the" told apart now and not in every run."""
    for term in dict.fromkeys(each for each in find(command, Description) if each.limit == "the"):
        things = talk.grounder().references.fitting(term)
        if alarm.thing and alarm.thing in (thing.id for thing in things) and term in _objects(command):
            command = replaced(command, term, Ref(alarm.thing))
        elif len(things) > 1 and term in parts(command) and (thing := (yield from one_thing(talk, term))):
            command = replaced(command, term, Ref(thing.id))
    return command


def _objects(command: Command) -> list[Term]:
    return [antecedent(thing) for step in leaves(command) if (thing := as_task(step).object)]


def _first_trouble(talk: DialogueState, command: Command) -> str | None:
    """What would leave an instruction stuck at once. Such a one is not kept."""
    for step in tasks_in(command) if talk.runtime.scene.complete else ():
        try:
            talk.grounder().uses(step)
        except Unsettled as unsettled:
            if isinstance(unsettled.need, Stuck):
                return failures.what_went_wrong(talk.words, step, unsettled.need.trouble)
    return None
