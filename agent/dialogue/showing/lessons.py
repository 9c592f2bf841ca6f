"""Lessons by showing: "watch me", "let me show you again", and a demonstration as the answer to a call for help."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from showtell.agent.behaviour.jobs import Step
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import as_task, leaves, names_step, same_thing
from showtell.agent.dialogue.reference.parameters import filled, generalised, skill_of, subjects
from showtell.agent.dialogue.showing.watching import Watched, watch
from showtell.agent.dialogue.tasks import control
from showtell.agent.dialogue.teaching.lessons import named_task, task_in
from showtell.agent.dialogue.teaching.skills import variants
from showtell.agent.dialogue.teaching.soundness import is_sound
from showtell.agent.dialogue.turns.exchanges import Ask, Cancelled, Exchange, confirm, wanted_in
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines, reports
from showtell.agent.dialogue.wording import showing as words
from showtell.agent.dialogue.wording.phrases import listed
from showtell.agent.grounding.stock import shown_sources
from showtell.demos.adjusting import adjusted, is_about_spots
from showtell.demos.demonstration import EVIDENCE, FIXED, Demonstration, Displacement, demonstrations_of
from showtell.demos.learning import Lesson, learn, odd_one_out
from showtell.demos.ordering import in_order
from showtell.demos.ordering import leaves as top_steps
from showtell.demos.reference_frames import Placement
from showtell.demos.revising import shown_skill
from showtell.demos.teaching import is_led_motion, joined, showing
from showtell.grammar.dialogue_acts import Correction, Edit, Frame, Signal, Teach, Timed
from showtell.grammar.frames import And, Command, Condition, Description, Or, Pronoun, Ref, Role, Slot, Task
from showtell.grammar.walking import find, rewritten
from showtell.lexicon import tables
from showtell.lexicon.errors import ShowtellError
from showtell.task_memory.conditions import usual
from showtell.task_memory.skills import OBJECT, Evidence, Skill, arguments, key


def show(talk: DialogueState, move: Teach) -> Exchange[None]:
    """A lesson that the person begins. It runs nothing."""
    latest = [skill for skill in talk.memory.all(Skill) if _shown_in(skill)][-1:]
    if move.again and move.task is None and not talk.focus.skill and latest:
        talk.focus.skill = key(latest[0])
    depth, heard, watched = len(talk.drafts), talk.heard, None
    try:
        if move.task or (move.again and talk.focus.skill):
            task = AnaphoraResolver(talk).resolved(move.task or (yield from named_task(talk, move)))
            talk.drafts.append(skill_of(talk, task, ()))
        else:
            watched = yield from watch(talk, _naming(talk))
            task, talk.heard = talk.drafts[-1].task, heard
        known = next(iter(variants(talk, task)), None) if move.again else None
        yield from shown_lesson(talk, task, known=known, watched=watched)
    except Cancelled:
        named = talk.drafts[depth:]
        talk.say(lines.LESSON_DROPPED.format(talk.words.do(named[0].task)) if named else lines.OKAY)
    finally:
        del talk.drafts[depth:]


def _naming(talk: DialogueState) -> Exchange[str | None]:
    """Asks which task is being shown, and opens its draft. What is shown meanwhile counts."""
    text, finished = lines.WHICH_TASK, False
    while True:
        frame = yield Ask("what", text, lambda frame: frame is Signal.DONE or task_in(frame) is not None, lasting=True)
        if task := task_in(frame):
            talk.drafts.append(replace(skill_of(talk, task, ()), task=AnaphoraResolver(talk).resolved(task)))
            return None if finished else words.WATCHING.format(talk.words.do(task))
        text, finished = words.WHAT_WAS_THAT, True


def shown_lesson(
    talk: DialogueState,
    task: Task,
    steps: Sequence[Command] = (),
    known: Skill | None = None,
    goal: Condition | None = None,
    watched: Watched | None = None,
) -> Exchange[bool]:
    """True once a new skill is kept, or the `known` one added to. `steps` and `goal` were said beforehand."""
    heard, spoken = talk.heard, filled(tuple(steps), arguments(task))
    prompt = (words.WATCHING_AGAIN if known else words.WATCHING).format(talk.words.do(task))
    watched = watched or (yield from watch(talk, prompt, spoken))
    heading = skill_of(talk, task, ()).task
    before = talk.memory.get(key(known or Skill(heading, And(()))))
    before = before if isinstance(before, Skill) else None
    try:
        skill = yield from _learned(talk, task, watched, before, adding=known is not None)
    except ShowtellError as error:
        talk.say(words.UNUSABLE.format(str(error).rstrip(".")))
        return False
    if skill is None:
        return False
    # A step that was told is about the task's own things, whichever were at hand for the showing.
    own = partial(generalised, talk, named=subjects(task))
    skill = replace(skill, body=rewritten(skill.body, lambda part: own(part) if isinstance(part, Task) else None))
    for change in watched.changes:
        skill = adjusted(skill, change)
    skill = replace(
        skill, task=skill_of(talk, known.task if known else task, skill.body.steps, goal).task, goal=goal or skill.goal
    )
    if not is_sound(talk, skill) or not talk.store_skill(skill, heard):
        return False
    last = leaves(reports.spelled_out(skill, skill.body))[-1:]
    talk.focus.deed = task if OBJECT in skill.parameters or not last else as_task(last[0])
    replaced = before and not known and not _shown_in(before) & _shown_in(skill)
    talk.say((words.REPLACED if replaced else words.LEARNED).format(reports.read_back(talk.words, skill)))
    for part, sources in shown_sources(skill).items():
        talk.say(words.TAKEN_FROM.format(talk.words.term(part), listed([talk.words.term(s) for s in sources], "or")))
    if watched.order:
        control.command(talk, watched.order)
    return True


def shown_fix(talk: DialogueState, step: Step) -> Exchange[Command | None]:
    """Watches what to do about a step that is stuck, and gives it as a command about the things of this run."""
    return (yield from fix_in(talk, step, (yield from watch(talk, words.WATCHING_FIX))))


def fix_in(talk: DialogueState, step: Step, watched: Watched) -> Exchange[Command | None]:
    things = step.scope.parameters
    task = Task("", things.get(OBJECT), tuple(Role(name, thing) for name, thing in things.items() if name != OBJECT))
    try:
        demonstrations = _demonstrations(talk, task, watched, ())
    except ShowtellError as error:
        talk.say(words.UNUSABLE.format(str(error).rstrip(".")))
        return None
    if not demonstrations:
        return None
    demonstrations = yield from _with_frames(talk, task, (), demonstrations)
    return step.scope.filled(in_order([learn(demonstrations).body]))


def shown_help(talk: DialogueState, step: Step) -> Exchange[Frame | None]:
    """A demonstration as the instruction that it amounts to: one in place of the stuck step, or one to go before it."""
    command = yield from shown_fix(talk, step)
    if command is None:
        return None
    others, instead = beside(talk, command, step)
    if not others:
        return Signal.TRY_AGAIN  # The person has done the step itself, which its node will now find.
    return Correction(command) if instead else Timed(in_order(others), "now")


def beside(talk: DialogueState, command: Command, step: Step) -> tuple[list[Command], bool]:
    """The parts of a command other than a step itself, and whether they take the step's thing somewhere else."""
    own, parts = step.scope.filled(step.command), list(top_steps(command))
    others = [part for part in parts if not any(names_step(talk, part, leaf) for leaf in leaves(own))]
    things = [thing for leaf in leaves(own) if (thing := as_task(leaf).object)]
    moved = [task.object for part in others for task in map(as_task, leaves(part)) if task.object and task.roles]
    elsewhere = any(same_thing(talk, a, b) or same_thing(talk, b, a) for a in moved for b in things)
    return others, elsewhere and others == parts


def _shown_in(skill: Skill) -> set[Evidence]:
    return {each for each in skill.evidence if each.kind in (EVIDENCE, "motion")}


def _learned(
    talk: DialogueState, task: Task, watched: Watched, before: Skill | None, adding: bool
) -> Exchange[Skill | None]:
    if len(watched.parts) == 1 and all(map(is_led_motion, watched.parts[0])):
        from showtell.demos.motions.teaching import learn_motion

        return learn_motion(talk.lasting(task), watched.parts[0], before if adding else None)
    earlier = demonstrations_of(before) if before else []
    shown = _demonstrations(talk, task, watched, earlier if adding else ())
    if not shown:
        return None
    if (odd := odd_one_out(shown)) is not None:
        talk.say(words.MIXED_TASKS.format(shown[odd].source))
        return None
    adding = adding or _bears_out(before, earlier, shown)
    strange = adding and earlier and odd_one_out([*earlier, shown[0]]) == len(earlier)
    if strange and not (yield from confirm(words.ANOTHER_TASK.format(talk.words.do(task)))):
        talk.say(words.LEFT_AS_IT_WAS)
        return None
    shown = yield from _with_frames(talk, task, earlier if adding else (), shown)
    return shown_skill(task, shown, before if adding else None)[0]


def _bears_out(before: Skill | None, earlier: Sequence[Demonstration], shown: Sequence[Demonstration]) -> bool:
    """Whether a lesson that did not say "again" is one more of the same, rather than a new way in place of the old."""
    if before is None or not earlier:
        return False
    return learn(earlier).body == before.body and not find(learn([*earlier, *shown]).body, Or)


def _demonstrations(
    talk: DialogueState, task: Task, watched: Watched, earlier: Sequence[Demonstration]
) -> list[Demonstration]:
    """The demonstrations in what was watched. If there are none, the robot has said why."""
    parts = []
    for recordings in watched.parts:
        live = recordings[0].things.keys() >= {ref.id for ref in find(task, Ref)}
        found = showing(task if live else talk.lasting(task), recordings, earlier, talk.situation.nouns)
        if found.demonstrations or recordings[0].mover != "unseen":
            for reason in found.set_aside:
                talk.say(words.SET_ASIDE.format(reason))
            parts.append(found.demonstrations)
    if not parts or not all(parts):
        talk.say(words.NOTHING_SHOWN)
        return []
    return joined(parts)


def _with_frames(
    talk: DialogueState, task: Task, earlier: Sequence[Demonstration], shown: list[Demonstration]
) -> Exchange[list[Demonstration]]:
    """Asks about each place whose frame the demonstrations leave in doubt."""
    lesson = learn([*earlier, *shown])
    answers: dict[int, tuple[str, bool]] = {}
    for placement in lesson.placements:
        moves = [each.move for each in placement.shown if any(each.demonstration is new for new in shown)]
        if moves and _is_worth_asking(placement):
            answer = yield from _frame_of(talk, task, lesson, placement)
            answers |= {id(move): answer for move in moves}

    def framed(step: object) -> object | None:
        if not isinstance(step, Displacement) or id(step) not in answers:
            return None
        frame, precise = answers[id(step)]
        return replace(step, frame=frame, precise=precise and step.precise)

    return [rewritten(each, framed) for each in shown]


def _is_worth_asking(placement: Placement) -> bool:
    """True if a thing's final place has rival frames, and the skill does not itself move all of those."""
    last = placement.shown[-1]
    ends = {move.thing: move for move in last.demonstration.moves}
    is_settled = all(key in ends for key in (placement.frame.key, *placement.rivals))
    return bool(placement.rivals) and ends[placement.thing] is last.move and not is_settled


def _frame_of(talk: DialogueState, task: Task, lesson: Lesson, placement: Placement) -> Exchange[tuple[str, bool]]:
    """The key of the frame, and whether the exact spot matters."""
    named = arguments(task)
    terms = {k: named.get(term.name, term) if isinstance(term, Slot) else term for k, term in lesson.terms.items()}
    terms = {k: replace(t, limit="the") if isinstance(t, Description) else t for k, t in terms.items()}
    keys = (placement.frame.key, *placement.rivals)
    options = tuple(words.THAT_SPOT if k == FIXED else f"next to {talk.words.term(terms[k])}" for k in keys)
    text = words.WHERE_TO.format(talk.words.term(terms[placement.thing]), listed(options, "or"))
    move = placement.shown[-1].move
    while True:
        frame = yield Ask("which", text, _says_where, options, lasting=True)
        if _frees_the_spot(frame):
            return keys[0], False
        if (answer := wanted_in(frame)) is None:
            return keys[0], True
        term = answer.term
        if isinstance(term, Pronoun) or (isinstance(term, Description) and term.noun in tables.listed("spots")):
            return FIXED, True
        if isinstance(term, Description) and term.limit == "any" and not term.attributes and not answer.prep:
            return keys[0], True
        meant = set(talk.grounder().references.fitting(term))
        for standing in move.around:
            if term == terms[standing.key] or meant & set(talk.situation.fitting(terms[standing.key])):
                on_it = move.rest and (usual(answer.prep or ""), standing.key) == (move.rest.relation, move.rest.of)
                return standing.key, not on_it or move.origin == move.rest
        talk.say(words.NOT_ONE_OF_THEM)


def _frees_the_spot(frame: Frame) -> bool:
    return isinstance(frame, Edit) and frame.task is None and is_about_spots(frame.change)


def _says_where(frame: Frame) -> bool:
    return _frees_the_spot(frame) or frame is Signal.DONT_KNOW or wanted_in(frame) is not None
