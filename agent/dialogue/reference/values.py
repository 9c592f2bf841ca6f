"""Asking for an amount, a direction or a text that a task lacks. None is ever made up."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.dialogue.turns.exchanges import Ask, Exchange, ask_for, wanted_in
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording.people import WHAT_MESSAGE
from showtell.agent.grounding.clarification_requests import Missing
from showtell.grammar.dialogue_acts import Answer, Frame, Several, Signal
from showtell.grammar.frames import Description, Quantity, Role, Task, Words
from showtell.grammar.messages import as_message
from showtell.grammar.walking import find
from showtell.lexicon.forms import plain
from showtell.lexicon.tables import listed
from showtell.lexicon.units import fits, unit
from showtell.task_memory.phrases import LOOSE
from showtell.task_memory.primitives import DIRECTION, MESSAGE, TEXT


def with_value(talk: DialogueState, need: Missing, task: Task) -> Exchange[Task]:
    """The task with the answer in it."""
    if need.type == DIRECTION:
        yield Ask("what", lines.WHICH_WAY.format(talk.words.do(need.task)), _may_be_a_word)
        said = [word for word in plain(talk.heard).split() if word.strip(".,!") in listed("directions")]
        return replace(task, manner=(*task.manner, said[0].strip(".,!"))) if len(said) == 1 else replace(task)
    if need.type == MESSAGE:
        hearer = talk.words.term(need.task.roles[0].object) if need.task.roles else "them"
        reply = yield Ask("answer", WHAT_MESSAGE.format(hearer), lambda frame: isinstance(frame, Several))
        return replace(task, object=as_message(find(reply, Words)[0].text))
    if need.type == TEXT:
        answer = yield Ask("what", lines.WHAT_TEXT.format(talk.words.do(need.task)), _may_be_a_word)
        return _with(task, need.prep, next(iter(find(answer, Words)), Words(talk.heard.rstrip("."))))
    own = unit(need.type)
    assert own
    taken = [value for call in talk.grounder().calls(need.task)[:1] for value in call.values.values()]
    unusable = [each for each in find(need.task, Quantity) if replace(each, of=None) not in taken]
    bare, wrong = _without(task, unusable), next((each for each in unusable if each.unit), None)
    while True:
        text = lines.HOW_MUCH.format(talk.words.do(_without(need.task, unusable)), own.plural)
        text = f"{lines.NO_SUCH_AMOUNT.format(talk.words.term(wrong))} {text}" if wrong else text
        amount = wrong = yield from ask_for("what", text, _amount)
        if fits(amount.unit, own.name):
            break
    # The question has named the unit.
    return _with(bare, need.prep, amount if amount.unit or own.name == "number" else replace(amount, unit=own.name))


def _amount(frame: Frame) -> Quantity | None:
    match wanted_in(frame):
        case Answer(Quantity() as amount):
            return replace(amount, of=None)
        case Answer(Description("one" | "thing", (), int(count), ())):
            return Quantity(count, "")
    return None


def _may_be_a_word(frame: Frame) -> bool:
    return (
        isinstance(frame, Answer) or (isinstance(frame, Task) and frame == Task(frame.verb)) or frame is Signal.ACCEPT
    )


def _without(task: Task, amounts: list[Quantity]) -> Task:
    thing = task.object.of if isinstance(task.object, Quantity) and task.object in amounts else task.object
    if isinstance(thing, Description):
        thing = replace(
            thing, relations=tuple(role for role in thing.relations if not {*amounts} & {*find(role, Quantity)})
        )
    return replace(task, object=thing, roles=tuple(role for role in task.roles if role.object not in amounts))


def _with(task: Task, prep: str | None, value: Quantity | Words) -> Task:
    if prep is None and (task.object is None or isinstance(value, Quantity)):
        return replace(task, object=replace(value, of=task.object) if isinstance(value, Quantity) else value)
    return replace(task, roles=(*task.roles, Role(prep or LOOSE, value)))
