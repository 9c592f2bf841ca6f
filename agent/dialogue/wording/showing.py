"""What the robot says while it is shown things, and when a shown step is not as it expects."""

from __future__ import annotations

from collections.abc import Sequence

from showtell.agent.behaviour.range_monitoring import RangeReading
from showtell.agent.dialogue.wording.phrases import Phrases, listed
from showtell.demos.recording import Grip, Mark, Said, Switch
from showtell.grammar.frames import Command, Holds, InRange, Ref, Role, Spot
from showtell.grammar.walking import find
from showtell.task_memory.referring_expressions import in_full

WATCHING = 'I am watching. Show me how to {}, and say "done" when you have finished.'
WATCHING_AGAIN = 'I am watching. Show me once more how to {}, and say "done" when you have finished.'
WHAT_WAS_THAT = "Which task was that?"
WATCHING_FIX = 'I am watching. Show me what to do, and say "done" when you have finished.'
LEAD_ME = 'My arm is loose, so you can lead it. Say "pick", "place" or "drop" to work the gripper.'
CANNOT_BE_LED = "My arm cannot be led just now, since {}."
STILL_WATCHING = 'I am still watching. Say "done" when you have finished, or "never mind".'
NOTED = "Noted."
TOLD = "Noted: {}."
SAW = "I saw you {}."
CANNOT_LIFT = "I could not move {} myself, so I will leave that out."
SO_FAR = "So far you have shown me: {}."
NOTHING_YET = "You have not shown me anything yet."
SCRATCHED = "I will leave out: {}."
STARTING_OVER = "I am watching from the start again, with things as they are now."
PLAYED = "I have watched {}."
SET_ASIDE = "I set one aside. {}."
NOT_WATCHING = 'Say first what it shows: "let me show you how to ...".'
NOTHING_SHOWN = "I saw nothing that I could do, so I have learned nothing."
UNUSABLE = "I have learned nothing. {}."
ANOTHER_TASK = "That looks like another task than you showed me before. Shall I keep it as another way to {}?"
MIXED_TASKS = "I have learned nothing. {} shows a different task from the others."
LEFT_AS_IT_WAS = "Then I have left it as it was."
WHERE_TO = "Where does {} belong: {}?"
THAT_SPOT = "at that very spot"
NOT_ONE_OF_THEM = "I can't place it by that."
LEARNED = "Got it. {}"
TAKEN_FROM = "I'll take {} from {}."
REPLACED = "Got it, in place of the way I knew. {}"
ORDER_IS_FREE = "I keep to no order there, but where one step needs another."

ABOUT_TO = "I am about to {}, but {}. Shall I go on?"
DID_IT_WORK = "I tried to {}, but {}. Did that work?"
WHAT_INSTEAD = "Then what should I do? Tell me, or show me."
WIDENED = "Then I will count that as usual."
MENDED_DONE = "Then I will count it as done when things are as they are now."
MENDED_NEARER = "Then that was not near enough, and from now on I will put it nearer."
BRANCH_KEPT = "From now on: {}."
AGAIN = "Then I will do it again."


def deed(say: Phrases, mark: Mark) -> str:
    match mark:
        case Said(_, text, step):
            return say.do(step) if step else text
        case Switch(_, thing, "open", value):
            return f"{'open' if value else 'close'} {_plainly(say, thing)}"
        case Switch(_, thing, _, value):
            return f"turn {'on' if value else 'off'} {_plainly(say, thing)}"
        case Grip(_, kind, str(thing), location) if location and (kind == "drop" or location.relation != "on"):
            prep = {"with": "to", "at": "in"}.get(location.relation, location.relation)
            return f"{'hand' if prep == 'to' else 'put'} {_plainly(say, thing)} {prep} {_plainly(say, location.of)}"
    return f"move {_plainly(say, mark.thing)}" if mark.thing else mark.kind


def _plainly(say: Phrases, id: str) -> str:
    """Not by where it is, which has just changed."""
    thing, term = say.runtime.scene.things.get(id), say.runtime.in_words(Ref(id))
    return say.term(in_full(thing) if thing and find(term, Role) else term)


def unusual(say: Phrases, readings: Sequence[RangeReading]) -> str:
    return listed([_lying(say, each) if each.relation else _measured(say, each) for each in readings])


def _lying(say: Phrases, reading: RangeReading) -> str:
    return f"{say.clause(Holds(reading.relation or '', reading.grounded.terms))}, which I have not seen before"


def _measured(say: Phrases, reading: RangeReading) -> str:
    return f"{_reading(say, reading.grounded, reading.value)} (I am used to {_bounds(reading.grounded)})"


def branch(say: Phrases, command: Command) -> str:
    return BRANCH_KEPT.format(say.do(command))


def _centimetres(metres: float) -> str:
    return f"{round(metres * 100, 1 if abs(metres) < 0.1 else None):g}"


def _reading(say: Phrases, usual: InRange, seen: float) -> str:
    number = _centimetres(abs(seen))
    length = f"{number} {'centimetre' if number == '1' else 'centimetres'}"
    if usual.feature == "opening":
        return f"my gripper is {length} open"
    first, second = usual.terms
    target = "where it belongs" if isinstance(second, Spot) else say.term(second)
    if usual.feature == "height":
        return f"{say.term(first)} is {length} {'above' if seen >= 0 else 'below'} {target}"
    return f"{say.term(first) if isinstance(first, Ref) else 'my gripper'} is {length} from {target}"


def _bounds(usual: InRange) -> str:
    low, high = (None if bound is None else _centimetres(bound) for bound in (usual.low, usual.high))
    span = f"at most {high}" if low is None else f"at least {low}" if high is None else f"{low} to {high}"
    return f"{span} centimetres{' above' if usual.feature == 'height' else ''}"
