"""From what the person shows about an alarm to a new branch of the skill, or a refinement of its motion."""

from __future__ import annotations

from collections.abc import Sequence

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.monitoring.state import monitors_of
from showtell.agent.dialogue.monitoring.branches import Alarm, as_taught, grow
from showtell.agent.dialogue.monitoring.instructions import takes_its_place
from showtell.agent.dialogue.showing.lessons import fix_in
from showtell.agent.dialogue.showing.watching import watch
from showtell.agent.dialogue.turns.exchanges import Exchange
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording import monitoring as words
from showtell.agent.dialogue.wording.showing import UNUSABLE, WATCHING_FIX
from showtell.demos.motions.branches import steps_of
from showtell.demos.motions.naming import anchor_of, motion_step, unused_name
from showtell.demos.recording import Recording
from showtell.demos.teaching import is_led_motion
from showtell.grammar.frames import Achieve, And, Command, Holds, InRange, Ref, Task
from showtell.grammar.sequences import in_sequence
from showtell.grammar.walking import find
from showtell.lexicon.errors import ShowtellError


def shown(talk: DialogueState, alarm: Alarm) -> Exchange[None]:
    """What was shown in the scene has been done, and the run goes on after it. Anything else, the robot then does."""
    heard = talk.heard
    watched = yield from watch(talk, WATCHING_FIX)
    recordings = [recording for part in watched.parts for recording in part]
    if recordings and all(map(is_led_motion, recordings)):
        talk.heard = heard
        try:
            _led(talk, alarm, recordings)
        except ShowtellError as error:
            talk.say(UNUSABLE.format(str(error).rstrip(".")))
        return
    if (command := (yield from fix_in(talk, alarm.run.step, watched))) is None:
        return
    talk.heard = heard
    command = _from_the_gripper(talk, alarm, command)
    instead = takes_its_place(talk, alarm, command)
    done = talk.runtime.scene.gripper.holding != alarm.thing and not find(command, Task)
    if alarm.is_branchable:
        grow(talk, alarm, as_taught(talk, alarm, command), instead, done=done)
    else:
        talk.say(words.NO_BRANCH_HERE)
        alarm.pass_over(instead and done)


def _from_the_gripper(talk: DialogueState, alarm: Alarm, command: Command) -> Command:
    """A person may first put the thing back where it was picked up, which is no part of what they show."""
    first, *rest = steps_of(command)
    origin = talk.runtime.origins.get(alarm.thing or "")
    if not rest or not origin or not isinstance(first, Achieve) or not takes_its_place(talk, alarm, And(tuple(rest))):
        return command
    match first.condition:
        case InRange(_, (Ref(origin.id), _)):
            pass
        case Holds(_, (Ref(origin.id), place)) if origin.location and any(
            thing.id == origin.location.of for thing in talk.situation.fitting(place)
        ):
            pass
        case _:
            return command
    return in_sequence(rest)


def _led(talk: DialogueState, alarm: Alarm, recordings: Sequence[Recording]) -> None:
    """Led on to the motion's own end, the arm has refined it. Led anywhere else, it has learned another motion."""
    from showtell.demos.motions.motion import Motion
    from showtell.demos.motions.teaching import run_of, with_motion

    run, led, last = alarm.run, monitors_of(alarm.stuck).led, recordings[-1]
    if led and (refined := led.led_to_the_end(last.source, last.samples)):
        if talk.store([with_motion(run.skill, refined)]):
            talk.say(words.MOTION_REFINED)
            operations.skip(run.step)
        return
    if not alarm.is_branchable:
        talk.say(lines.CANNOT_PLACE)
        return
    name = unused_name(run.skill)
    if led and isinstance(run.step.command, Task):
        motion, anchor = led.recorded(last.source, name, last.samples), anchor_of(run.step.command)
    else:
        motion, anchor = Motion.learn(name, [run_of(recording, None) for recording in recordings]), None
    grow(talk, alarm, motion_step(name, anchor), instead=led is not None, done=True, evidence=(motion.evidence(),))
