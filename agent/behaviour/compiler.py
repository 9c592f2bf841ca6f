"""From a command's frame to its behaviour tree."""

from __future__ import annotations

from typing import assert_never

from py_trees.behaviour import Behaviour
from py_trees.composites import Sequence

from showtell.agent.behaviour import labels
from showtell.agent.behaviour.jobs import Step
from showtell.agent.behaviour.nodes.conditional import Alternatives, Awaiting, Conditional
from showtell.agent.behaviour.nodes.following import FollowMotion
from showtell.agent.behaviour.nodes.for_each import ForEach
from showtell.agent.behaviour.nodes.instant import Delegate, Pause, Refrain, Say
from showtell.agent.behaviour.nodes.loop import Loop
from showtell.agent.behaviour.nodes.scheduling import AtATime
from showtell.agent.behaviour.nodes.states import KeepTrue, MakeSure
from showtell.agent.behaviour.nodes.subtree import Subtree
from showtell.agent.behaviour.runtime import Runtime
from showtell.agent.behaviour.standing_orders import with_its_end
from showtell.agent.grounding.method_index import is_timed_wait
from showtell.demos.motions.naming import motion_name
from showtell.grammar.frames import Achieve, And, Command, If, Later, Not, Or, Repeat, Task
from showtell.grammar.walking import find

_WAIT = Task("wait")


def compile_step(step: Step, runtime: Runtime) -> Behaviour:
    """The tree for a step. A task is a single node until it starts, and only then grounds its words and expands."""
    node = _node(step, runtime)
    begins_scope = step.outer is None or step.outer.scope is not step.scope
    keeps = begins_scope and not isinstance(step.command, Achieve) and find(step.command, Achieve)
    return KeepTrue(node, step, runtime, compile_step) if keeps else node


def _node(step: Step, runtime: Runtime) -> Behaviour:
    frame = step.scope.filled(step.command) if is_timed_wait(step.command) else step.command
    shared = (step, runtime, compile_step)
    match frame:
        case Task() | Repeat() if restated := runtime.methods.restated(frame, runtime.situation):
            return compile_step(step.inner("restated", restated), runtime)
        case And(steps, ordered):
            # What only waits for its moment holds nothing up, so the step before it need not be waited for either.
            last = next((n for n in reversed(range(len(steps))) if not is_standing(steps[n])), 0)
            children = [compile_step(step.inner(n, each, last=n >= last), runtime) for n, each in enumerate(steps)]
            return (
                children[0]
                if len(children) == 1
                else Sequence("in order" if ordered else "in any order", True, children)
            )
        case Or():
            return Alternatives("the first of these that works", frame, *shared)
        case Later(at=at) if at:
            return AtATime(labels.of_step(step, runtime), *shared)
        case If() | Later() | Repeat() if _stands(frame, step):
            return Delegate(labels.of_step(step, runtime), *shared)
        case If(word, condition):
            kind = Awaiting if word == "when" else Conditional
            return kind(labels.of_condition(word, condition, step, runtime), frame, *shared)
        case Later(body, seconds):
            return compile_step(step.inner("delayed", And((Repeat(_WAIT, seconds=seconds), body))), runtime)
        case Repeat(each=things) if things:
            return ForEach(labels.of_step(step, runtime), *shared)
        case Repeat():
            return Loop(labels.of_step(step, runtime), frame, *shared)
        case Not():
            return Refrain(labels.of_step(step, runtime), *shared)
        case Achieve():
            return MakeSure(labels.of_step(step, runtime), *shared)
        case Task() if motion_name(frame) is not None:
            return FollowMotion(labels.of_step(step, runtime), *shared)
        case Task():
            says = runtime.methods.says(frame)
            waits = runtime.methods.waits(frame, runtime.situation)
            return (Say if says else Pause if waits else Subtree)(labels.of_step(step, runtime), *shared)
        case _:
            assert_never(frame)


def is_standing(frame: Command) -> bool:
    """Whether a command, said on its own, only waits for its moment."""
    if isinstance(frame, Later):
        return frame.body != And(())
    return (isinstance(frame, If) and frame.word == "when") or is_endless_order(frame)


def _ticks_for_ever(frame: Command) -> bool:
    return isinstance(frame, Repeat) and frame.every is not None and frame == Repeat(frame.body, every=frame.every)


def is_endless_order(frame: Command) -> bool:
    """Whether a step becomes a standing order wherever it stands, since no step can follow it."""
    watched = with_its_end(frame)[0]
    return _ticks_for_ever(frame) or (isinstance(watched, If) and watched.word == "whenever")


def _stands(frame: If | Later | Repeat, step: Step) -> bool:
    """Whether a step becomes a standing order. One that ends does so only if no later step is to follow it."""
    return step.job.origin != "trial" and (is_endless_order(frame) or (step.last and is_standing(frame)))
