"""When the robot is stuck, a line gives it something to do, another thing or place, or leave to go on without."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

from showtell.agent.dialogue.guessing.gist import Guess, Rejection
from showtell.agent.dialogue.guessing.help_readings import is_credible, stands
from showtell.agent.dialogue.guessing.slot_filling import SlotFiller
from showtell.agent.dialogue.guessing.steps import Steps, steps_in
from showtell.agent.dialogue.guessing.stuck_steps import StuckStep
from showtell.agent.dialogue.reference.frame_matching import mentions
from showtell.agent.dialogue.selection.weights import ASK, Features
from showtell.agent.dialogue.turns.exchanges import AGREEING, Ask
from showtell.agent.dialogue.wording import guesses as words
from showtell.grammar.cues import Clause
from showtell.grammar.dialogue_acts import Answer, Correction, Several, Signal
from showtell.grammar.frames import Command, Not, Ref, Task
from showtell.grammar.walking import find
from showtell.task_memory.skills import OBJECT


def guess(stuck: StuckStep, question: Ask) -> Guess | Rejection | None:
    gist = stuck.gist
    if stands(stuck, question):
        # Before a "carry on", the dialogue would take a verb that it does not know for a mere preamble.
        return next((Guess(each) for each in gist.frames[:-1] if isinstance(each, Task) and each.verb == "use"), None)
    if found := _order(stuck) or _likeliest(stuck):
        return found
    return (
        None if all(is_credible(stuck, question, each) for each in gist.likeliest_frames) else Rejection(words.NO_HELP)
    )


def _order(stuck: StuckStep) -> Guess | None:
    """Something to do first or in place of the step, or with which to end this thing's round."""
    gist, say = stuck.gist, stuck.gist.talk.words
    found = steps_in(gist, [each for each in gist.clauses if _may_instruct(stuck, each)]) or _set_aside(stuck)
    if found is None or stuck.comes_later(found.command) or stuck.only_offers(found.command):
        return None
    command = gist.spelt_out(found.command)
    if stuck.troubled and mentions(gist.talk, command, stuck.troubled):
        return None  # It is the stuck step said again.
    if _ends_the_round(stuck):
        return Guess(Several((found.command, Signal.NEXT)), words.SHALL_I_AND_NEXT.format(say.do(command)))
    if found.instead or "dismissing" in gist or stuck.is_no_cure(found.command):
        return Guess(Correction(found.command), words.SHALL_I_INSTEAD.format(say.do(command), say.doing(stuck.command)))
    return Guess(found.command, words.SHALL_I.format(say.do(command)))


def _may_instruct(stuck: StuckStep, clause: Clause) -> bool:
    """False for a clause that only speaks of the trouble, or says to go on."""
    if clause.has("copula", "next-round") and "putting" not in clause:
        return False
    if clause.things:
        return not all(map(stuck.is_troubled, clause.things))
    is_negative = clause.has("denial", "dismissing", "lacking", "going-on")
    return not is_negative or clause.has("towards", "speaker") or bool(stuck.gist.holder_in_the_verb(clause))


def _set_aside(stuck: StuckStep) -> Steps | None:
    """A container that is only named, and can stand in for nothing in the step, is for the skill's own thing."""
    gist, own = stuck.gist, stuck.step.scope.slots.get(OBJECT)
    named = [each for each in gist.things if not stuck.is_in_the_run(each)]
    holder = gist.thing(named[0]) if len(named) == 1 else None
    if not (own and holder and holder.container) or stuck.stand_ins or gist.has("denial", "copula", "taking-over"):
        return None
    put = SlotFiller(gist).put(Ref(own), named[0])
    return Steps([put]) if put and gist.is_sound(put) else None


def _ends_the_round(stuck: StuckStep) -> bool:
    return stuck.is_one_of_several and "next-round" in stuck.gist


def _likeliest(stuck: StuckStep) -> Guess | None:
    """A stand-in or a skip, if it scores well ahead of the others."""
    weights = stuck.gist.selector.weights
    scored = ((weights.score(features), each) for features, each in (*_substitutions(stuck), _skip(stuck)))
    (best, found), *others = sorted(scored, key=lambda each: -each[0])
    rivals = [score for score, each in others if each != found]
    return found if best > max([0, *rivals]) + weights.values[ASK] else None


def _substitutions(stuck: StuckStep) -> Iterator[tuple[Features, Guess]]:
    say = stuck.gist.talk.words
    for features, term in stuck.stand_ins:
        assert stuck.troubled
        asked = words.SHALL_I_USE.format(say.term(term), say.term(stuck.troubled))
        yield features, Guess(Correction(Answer(term), stuck.troubled), asked)


def _skip(stuck: StuckStep) -> tuple[Features, Guess]:
    gist = stuck.gist
    is_denied = any("denial" in each and any(map(stuck.is_troubled, each.things)) for each in gist.clauses)
    proposals = (each for each in gist.clauses if "proposing" in each and not each.has("dismissing", "next-round"))
    last = gist.frames[-1] if gist.frames else None
    goes_on = last in AGREEING or (isinstance(last, Command) and stuck.lasts and stuck.comes_later(last))
    found = {
        "help: dismisses something": "dismissing" in gist,
        "help: says to go on": "going-on" in gist or goes_on or _ends_the_round(stuck),
        "help: denies the thing that is lacking": is_denied or bool(find(gist.frames, Not)),
        "help: skips, though it offers something": any(_offers_something(stuck, each) for each in proposals),
        "help: skips, though it dismisses something else": stuck.is_another_dismissed(),
        "help: skips, though the person will see to it": "taking-over" in gist,
    }
    features = {name: 1.0 for name, holds in found.items() if holds}
    if _ends_the_round(stuck):
        return features, Guess(Signal.NEXT, words.SHALL_I_NEXT)
    return features, Guess(Signal.SKIP, words.SHALL_I_SKIP.format(gist.talk.words.doing(stuck.command)))


def _offers_something(stuck: StuckStep, clause: Clause) -> bool:
    is_unknown = any("determiner" in piece and not after.cues for piece, after in pairwise(clause.pieces))
    return is_unknown or not all(map(stuck.is_in_the_run, clause.things))
