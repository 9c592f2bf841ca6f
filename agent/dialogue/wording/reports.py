"""What the robot says about its skills, its work and the scene."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from typing import TypeVar

from showtell.agent.behaviour import labels
from showtell.agent.behaviour.jobs import Deed, Job
from showtell.agent.dialogue.wording.phrases import Phrases, listed, numbered, sentence
from showtell.agent.planning.ground_actions import GroundAction
from showtell.grammar import english
from showtell.grammar.frames import Achieve, Command, Description, If, Negated, Not, Quantity, Ref, Repeat, Slot, Task
from showtell.grammar.walking import rewritten
from showtell.lexicon.forms import past, plural
from showtell.lexicon.meanings import is_colour
from showtell.lexicon.numbers import in_words
from showtell.lexicon.tables import headed
from showtell.lexicon.units import NUMBER, unit
from showtell.task_memory.conditions import built_in_state
from showtell.task_memory.effects import bound
from showtell.task_memory.grids import grid_under, name_of
from showtell.task_memory.referring_expressions import in_full, term_for
from showtell.task_memory.retelling import retold
from showtell.task_memory.scene import ROBOT, SPEAKER, Scene, Thing
from showtell.task_memory.skills import Skill, arguments
from showtell.task_memory.truth import truth

T = TypeVar("T")

IDLE = "Nothing at the moment."
NO_REASON = "I have not been asked to do anything."
NOTHING_DONE = "I have not done anything yet."
NOTHING_WRONG = "Nothing has gone wrong."
NO_ORDERS = "I have no standing orders."
NO_RULES = "I have no rules."
EMPTY_HANDED = "I am not holding anything."
NOTHING_THERE = "Nothing that I can see."
YES = "Yes, {}."
NO = "No, {}."
ONLY_IN_PART = "No, not all of that: {}."
NOT_IN_THE_RECORD = "I did not {}, as far as I remember."
ONLY_THE_PRESENT = "That is how it is now, and I have not changed it."
NOT_SENSED = "I can't tell, since {}."
GAVE_BACK = "I got {}."
UNSEEN_ASPECT = "I don't know the {} of {}: I can't tell that from what I sense."
AND_OTHERS = "There are others too."
CANNOT_TELL = "I can't tell."
ORDERS = "My standing orders: {}."
QUEUE = "I have this to do: {}."
RULES = "You told me: {}."
HOLDING = "I am holding {}."
BUILT_IN = "That is one of my own actions, so it has no steps."
WOULD = "I would {}."
WOULD_DO_NOTHING = "Nothing, since that is already so."
WOULD_ASK = "ask you something about {}"
WOULD_WAIT = "wait until {}"
WOULD_FIND_OUT = "first make sure that {}, and go by what I find"
WOULD_ASK_HOW = "ask you how to {}"
WOULD_BE_STUCK = "be stuck, since {}"
_ASKED_BY = {"order": "a standing order told me to", "trial": "you asked me to try to", "person": "you asked me to"}


def spelled_out(skill: Skill, frame: T) -> T:
    """Part of a skill, with "the block" for the parameter that was taught with a block."""
    things = arguments(skill.task)

    def named(part: object) -> object | None:
        if isinstance(part, Achieve) and part.expects:
            return rewritten(replace(part, expects=()), named)
        thing = things.get(part.name) if isinstance(part, Slot) else None
        if isinstance(thing, Quantity):
            return replace(thing, of=None)
        return replace(thing, limit="the") if isinstance(thing, Description) else thing

    return rewritten(frame, named)


def step(say: Phrases, skill: Skill, command: Command) -> str:
    return say.do(spelled_out(skill, command))


def steps(say: Phrases, skill: Skill) -> str:
    if not skill.body.ordered:
        return step(say, skill, skill.body)
    return "; then ".join(step(say, skill, each) for each in skill.body.steps)


def read_back(say: Phrases, skill: Skill) -> str:
    """Said back, it teaches the same skill. So where "me" and "you" would change places, it quotes the person."""
    skill = retold(skill)
    task, body, goal = say.worded((skill.task, *spelled_out(skill, (skill.body, skill.goal))))

    def told(as_robot: bool, ending: str) -> str:
        parts = body.steps if body.ordered and body.steps else (body,)
        forms = ["({})" if _needs_brackets(part, at == len(parts)) else "{}" for at, part in enumerate(parts, 1)]
        texts = (english.command(part, as_robot=as_robot) for part in parts)
        said = "; then ".join(map(str.format, forms if len(parts) > 1 else ["{}"], texts))
        done = f" {ending} {english.condition(goal, as_robot=as_robot)}." if goal else ""
        return f"{english.command(task, as_robot=as_robot)}: {said}.{done}"

    own = told(True, "I am done when")
    return (
        f"To {own}" if own == told(False, "I am done when") else f"In your words, to {told(False, 'You are done when')}"
    )


def _needs_brackets(step: Command, is_last: bool) -> bool:
    """Whether the steps around it could be taken for a part of it."""
    match step:
        case Task() | Achieve() | Not(Task()) | Repeat(Task()):
            return False
        case If():
            return not is_last
        case _:
            return True


def abilities(say: Phrases, own: Sequence[str], taught: Sequence[Skill]) -> str:
    skills = [say.do(skill.task) for skill in reversed(taught)]
    learned = (
        f"You have taught me to {listed(skills, most=20)}."
        if skills
        else 'To teach me more, say "let me teach you how to ...".'
    )
    return f"I can {listed([*own, 'wait', 'say things'], most=20)}. {learned}"


def doing(say: Phrases, job: Job, move: GroundAction | None) -> str:
    whole = say.doing(job.command)
    if job.held or job.asked:
        return f"I was {whole}, and am waiting for you."
    now = move and say.doing(move)
    return f"I am {whole}." + (f" Right now I am {now}." if now and now != whole else "")


def why(say: Phrases, job: Job, move: GroundAction | None, step_now: Command | None) -> str:
    reasons = [f"{_ASKED_BY[job.origin]} {say.do(job.command)}"]
    if move and step_now and say.do(step_now) != say.do(job.command):
        reasons.insert(0, f"one step is to {say.do(step_now)}")
    if move and step_now and move.purpose:
        reasons.insert(0, f"I have to {say.do(move)} first")
    return sentence(f"because {', and '.join(reasons)}")


def why_then(say: Phrases, deed: Deed) -> str:
    reason = why(say, deed.job, None, None)
    return (
        f"{reason.removesuffix('.')}, and for that I had to {say.do(as_then(deed))}." if deed.move.purpose else reason
    )


def as_then(deed: Deed) -> Command:
    """With each thing described as it was when its job first acted on it."""

    def described(part: object) -> object | None:
        then = deed.job.record.first_met.get(part.id, deed.before) if isinstance(part, Ref) else None
        return term_for(part, then) if then and isinstance(part, Ref) and then.scene.thing(part.id) else None

    return rewritten(labels.as_task(deed.move), described)


def did(say: Phrases, done: Sequence[Deed]) -> str:
    told = (say.do(as_then(deed)) for deed in done)
    deeds = [f"{past(words.partition(' ')[0])} {words.partition(' ')[2]}".strip() for words in told]
    return sentence(f"I {listed(deeds, most=12)}")


def before(clause: str) -> str:
    return clause.replace(" is ", " was ", 1).replace(" are ", " were ", 1) + " before"


def listing(template: str, items: Sequence[str]) -> str:
    return template.format(numbered(items))


def whereabouts(say: Phrases, found: Sequence[Thing], most: int = 6) -> str:
    """Like things in one place are told of together."""
    alike: dict[str, list[Thing]] = {}
    for thing in found:
        if len(alike) > most:
            break
        alike.setdefault(where(say, thing), []).append(thing)
    told = [where(say, each[0], len(each)) for each in alike.values()]
    return " ".join((*told[:most], *[AND_OTHERS] * (len(told) > most)))


def where(say: Phrases, thing: Thing, count: int = 1) -> str:
    scene = say.runtime.scene
    if thing.id == ROBOT:
        return f"I am in {say.thing(scene.robot_at)}." if scene.robot_at else "I am right here."
    if thing.id == scene.gripper.holding:
        return HOLDING.format(say.thing(thing.id))
    if thing.location and thing.location.of == SPEAKER:
        return f"You have {say.thing(thing.id)}."
    around = [f"{'in' if at.relation == 'at' else at.relation} {say.thing(at.of)}" for at in scene.supports(thing.id)]
    if thing.position and (grid := grid_under(scene, thing)):
        around.insert(0, f"in {name_of(grid.cell_at(thing.position)).upper()}")
    called = say.thing(thing.id) if thing.is_person else english.term(in_full(thing))
    if count > 1:
        return sentence(f"{english.term(replace(in_full(thing), limit=count))} are {', '.join(around) or 'right here'}")
    subject = "you are" if thing.id == SPEAKER else f"{called} is"
    return sentence(f"{subject} {', '.join(around) or 'right here'}")


def things(found: Sequence[Thing], most: int = 12) -> str:
    """ "A red block and two mugs"."""
    alike: Counter[Description] = Counter()
    for thing in found:
        look = Description(thing.kind, tuple(sorted(thing.attributes, key=is_colour)), "any")
        look = Description(thing.names[0]) if thing.names and thing.names[0][:1].isupper() else look
        if thing.names and look.limit == "any" and not thing.place and thing.kind not in thing.names[0]:
            look = replace(look, noun=f"{thing.names[0]} {thing.kind}")
        alike[look] += 1
    return listed(
        [english.term(look if count == 1 else replace(look, limit=count)) for look, count in alike.items()], most=most
    )


def described(say: Phrases, thing: Thing) -> str:
    if thing.is_person and thing.names:
        looks = f"{thing.names[0]} is {listed(thing.attributes)}. " if thing.attributes else ""
        return f"{looks}{where(say, thing)}"
    states = [("open" if thing.open else "closed")] if thing.open is not None else []
    states += [("on" if thing.powered else "off")] if thing.powered is not None else []
    situation = say.runtime.situation
    states += situation.states_of(thing)
    own = (name for name in situation.domain.measures if (name, thing.id) in situation.scene.measures)
    measures = "".join(f" {measure(say, name, thing)}" for name in own if not situation.is_unsensed(name, thing))
    weight = f" It weighs {thing.weight:.3g} kilos." if thing.weight is not None else ""
    kind = english.term(Description(thing.kind, thing.attributes, "any"))
    return f"It is {kind}{', and it is ' + listed(states) if states else ''}.{weight}{measures} {where(say, thing)}"


def measure(say: Phrases, name: str, thing: Thing) -> str:
    situation = say.runtime.situation
    if (value := situation.measure(name, thing)) is None:
        return f"I can't tell the {name} of {say.thing(thing.id)}."
    return f"The {name} of {say.thing(thing.id)} is {amount(value, situation.domain.measures[name])}."


def aspect(say: Phrases, name: str, thing: Thing) -> str:
    rivals, called = headed("rival adjectives").get(name, ()), say.thing(thing.id)
    known = [word for word in thing.attributes if word in rivals or (name == "colour" and is_colour(word))]
    if name == "weight" and thing.weight is not None:
        return sentence(f"{called} weighs {thing.weight:.3g} kilos")
    return sentence(f"{called} is {listed(known)}") if known else UNSEEN_ASPECT.format(name, called)


def amount(value: float, written_unit: str) -> str:
    own = unit(written_unit)
    return english.term(Quantity(float(f"{value:g}"), own.name if own and own.name != NUMBER else ""))


def findings(say: Phrases, move: GroundAction, value: float | bool | str | None) -> list[str]:
    """What an action has sensed or given back."""
    situation, told = say.runtime.situation, []
    for held in bound(move.primitive.senses, move.ids):
        for thing in situation.fitting(held.terms[0]):
            if held.relation in situation.domain.measures:
                told.append(measure(say, held.relation, thing))
            elif (verdict := truth(held, situation)) is not None:
                told.append(sentence(say.clause(held if verdict else Negated(held))))
    if move.primitive.gives and value is not None and not told:
        is_amount = isinstance(value, float | int) and not isinstance(value, bool)
        told.append(GAVE_BACK.format(amount(float(value), move.primitive.gives) if is_amount else f'"{value}"'))
    return told


def count(counted: Description, number: int) -> str:
    """A state such as "off" comes after the noun."""
    states = [word for word in counted.attributes if word.startswith("not ") or built_in_state(word)]
    noun = " ".join((*(word for word in counted.attributes if word not in states), counted.noun))
    which = f" that {'is' if number == 1 else 'are'} {listed(states)}" if states else ""
    return f"I see {in_words(number) if number else 'no'} {noun if number == 1 else plural(noun)}{which}."


def introduction(scene: Scene, skills: int) -> str:
    """Who the robot is and what it sees, place by place."""
    taught = (
        f" I remember {in_words(skills)} {'skill' if skills == 1 else 'skills'} that you taught me." if skills else ""
    )
    rows = [f"I am {'a mobile robot' if scene.mobile else 'a robot arm'}.{taught}"]
    others = [thing for thing in scene.things.values() if not thing.place and thing.id != SPEAKER]
    for place in (*(thing for thing in scene.things.values() if thing.place), None):
        there = [thing for thing in others if scene.place_of(thing.id) == (place and place.id)]
        if place:
            here = ", where I am," if place.id == scene.robot_at else ""
            seen = things(there) or "nothing that I can see"
            rows.append(sentence(f"{english.term(in_full(place))}{here} has {seen}"))
        elif there:
            rows.append(f"I see {things(there)}.")
    return "\n".join(rows[:12])


def suggestions(scene: Scene) -> list[str]:
    loose = [f"pick up {english.term(in_full(thing))}" for thing in scene.things.values() if thing.movable]
    places = [f"go to {english.term(in_full(t))}" for t in scene.things.values() if t.place and t.id != scene.robot_at]
    return [*loose[:1], *places[:1], "what can you do?"]
