"""The short exchanges that a node may need: which thing, what thing, which way, and whether."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.behaviour import operations
from showtell.agent.behaviour.jobs import Step
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver
from showtell.agent.dialogue.reference.frame_matching import with_noun
from showtell.agent.dialogue.reference.values import with_value
from showtell.agent.dialogue.turns.exchanges import Ask, Exchange, ask_for, choose, confirm, numbered_by
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.dialogue.wording.phrases import listed, sentence
from showtell.agent.grounding.clarification_requests import (
    Missing,
    WhatIs,
    WhatIsMeant,
    Whether,
    WhichThing,
    WhichVariant,
)
from showtell.agent.grounding.reference_resolution import as_term
from showtell.agent.planning.ground_actions import declared
from showtell.grammar import english
from showtell.grammar.dialogue_acts import Answer, Correction, Frame, Means, Signal, Statement
from showtell.grammar.frames import (
    ANY_NOUN,
    SAME_NOUN,
    Command,
    Description,
    Group,
    Limit,
    Pronoun,
    Quantity,
    Role,
    Task,
    Term,
    Words,
)
from showtell.grammar.walking import find, replaced
from showtell.lexicon import tables
from showtell.lexicon.forms import plain, plural
from showtell.lexicon.numbers import in_words, ordinal
from showtell.task_memory.primitives import REGION, SUBSTANCE
from showtell.task_memory.referring_expressions import describe
from showtell.task_memory.scene import Thing, without
from showtell.task_memory.situation import GENERAL_NOUNS
from showtell.task_memory.skills import Noun

_MOST_OPTIONS = 5


def which_thing(talk: DialogueState, need: WhichThing, step: Step) -> Exchange[None]:
    """Names what tells the candidates apart. The answer narrows them, and the node asks again if several are left."""
    ids, limit = yield from narrow(talk, need.term, need.ids, step.scope.filled(step.command))
    count = getattr(need.term, "count", None)
    while isinstance(need.term, Description) and isinstance(count, int) and len(ids) < count <= len(need.ids):
        talk.say(lines.TOO_FEW_NAMED.format(in_words(len(ids)), in_words(count)))
        lacking = count - len(ids)
        others = replace(need.term, count=lacking if lacking > 1 else None)
        more, limit = yield from narrow(talk, others, tuple(id for id in need.ids if id not in ids))
        ids = (*ids, *(more if limit in ("the", "all") else more[:lacking]))
    operations.answer_which(step, need.term, ids, limit)


def narrow(
    talk: DialogueState, term: Term, ids: tuple[str, ...], asked_for: Command | None = None
) -> Exchange[tuple[tuple[str, ...], Limit]]:
    things = [talk.runtime.scene.things[id] for id in ids]
    text, options = _which(talk, term, things)
    question = Ask("which", text, lambda frame: _says_which(talk, frame, things, asked_for), options, ids)
    while True:
        answer = yield question
        now = [thing for id in ids if (thing := talk.runtime.scene.things.get(id))]
        left, limit = (now, "any") if answer is Signal.DONT_KNOW else _narrowed(talk, now, answer, asked_for)
        if left:
            return tuple(thing.id for thing in left), limit
        talk.say(f"{lines.NONE_OF_THEM} {text}")


def one_thing(talk: DialogueState, term: Term) -> Exchange[Thing | None]:
    """The thing that a term stands for, asking which if need be. It says so if there is none."""
    things = talk.grounder().references.fitting(term)
    while len(things) > 1:
        ids, limit = yield from narrow(talk, term, tuple(thing.id for thing in things))
        things = [talk.runtime.scene.things[id] for id in (ids if limit == "the" else ids[:1])]
    if not things:
        talk.say(lines.DONT_SEE.format(talk.words.term(term)))
    return next(iter(things), None)


def which_variant(talk: DialogueState, need: WhichVariant, step: Step) -> Exchange[None]:
    options = [f"as I {talk.words.do(skill.task)}" for skill in need.variants]
    index = yield from choose(lines.WHICH_VARIANT.format(talk.words.thing(need.id), listed(options, "or")), options)
    operations.answer_variant(step, need.id, need.variants[index])


def what_is(talk: DialogueState, need: WhatIs, step: Step) -> Exchange[None]:
    """An unknown noun is asked about once: the answer is kept as its meaning."""
    term = yield from _some_term(talk, lines.WHAT_IS.format(need.word))
    if need.word not in plain(need.term.noun).split():
        rewrite(talk, step, need.term, term)
        return
    meaning: Term
    if isinstance(term, Description) and term.limit != "the":
        meaning = replace(term, limit="the")
    elif thing := (yield from one_thing(talk, term)):
        meaning = talk.lasting(as_term([thing.id]))
    else:
        return
    if not isinstance(meaning, Description):
        rewrite(talk, step, need.term, term)
        return
    if talk.store([Noun(plain(need.term.noun), meaning)]):
        talk.say(lines.NOUN_LEARNED.format(need.term.noun, talk.words.term(meaning)))


def what_is_meant(talk: DialogueState, need: WhatIsMeant, step: Step) -> Exchange[None]:
    word = need.term.word if isinstance(need.term, Pronoun) else english.term(need.term)
    term = yield from _some_term(talk, lines.WHAT_IS_MEANT.format(word))
    rewrite(talk, step, need.term, Pronoun(word, term))


def missing(talk: DialogueState, need: Missing, step: Step) -> Exchange[None]:
    """Asks for the object or the place that a task lacks, and puts it into the task."""
    task = step.command
    assert isinstance(task, Task)
    if need.type not in ("", SUBSTANCE, REGION):  # Those two are said as a thing or a place is.
        operations.replace_step(talk.agenda, step, (yield from with_value(talk, need, task)))
        return
    calls = talk.grounder().calls(need.task)
    goes = need.prep is None and any((each := declared(call.method)) and each.drives for call in calls)
    is_place = goes or need.type == REGION or need.prep in tables.listed("placing prepositions")
    if is_place:
        text = lines.WHAT_PLACE.format(talk.words.do(need.task))
    elif need.prep:
        text = sentence(lines.WHAT_ROLE.format(talk.words.do(need.task), need.prep))
    else:
        text = lines.WHAT_OBJECT.format(talk.words.do(need.task))
    answer = yield from ask_for("what", text, as_answer)
    resolver = AnaphoraResolver(talk)
    term = resolver.resolved(answer.term)
    if goes or need.prep or answer.prep:
        prep = answer.prep or ("to" if is_place else need.prep) or "to"
        completed = replace(task, roles=(*task.roles, Role(prep, term)))
        talk.focus.there = term
    else:
        completed = replace(task, object=term if calls else Words(talk.heard))
        resolver.adopt()
    operations.replace_step(talk.agenda, step, completed)


def whether(talk: DialogueState, need: Whether, step: Step) -> Exchange[None]:
    operations.decide(step, (yield from confirm(lines.WHETHER.format(talk.words.clause(need.condition)))))


def rewrite(talk: DialogueState, step: Step, old: Term, new: Term) -> None:
    """Puts one term for another in this run, wherever it stands."""
    operations.replace_body(talk.agenda, step, replaced(step.scope.body, old, new))
    talk.focus.topics = [new if topic == old else topic for topic in talk.focus.topics]


def _some_term(talk: DialogueState, text: str) -> Exchange[Term]:
    while True:
        answer = yield from ask_for("what", text, as_answer)
        term = Description(ANY_NOUN, relations=(Role(answer.prep, answer.term),)) if answer.prep else answer.term
        term = with_noun(term, ANY_NOUN)
        if talk.grounder().references.fitting(term) or not talk.runtime.scene.complete:
            talk.speak_of(term)
            return term
        talk.say(lines.DONT_SEE.format(talk.words.term(term)))


def as_answer(frame: Frame) -> Answer | None:
    match frame:
        case Answer():
            return frame
        case Correction(Answer() as answer):
            return answer
        case Means(_, Description() | Group() as term):
            return Answer(term)
        case Statement(condition) if getattr(condition, "relation", "") == "is":
            return Answer(find(condition, Description)[-1]) if find(condition, Description) else None
    return None


def _which(talk: DialogueState, term: Term, things: list[Thing]) -> tuple[str, tuple[str, ...]]:
    noun = next((each.noun for each in find(term, Description)[:1] if each.noun not in GENERAL_NOUNS), SAME_NOUN)
    told = [describe(thing, talk.situation, among=things) for thing in things[: _MOST_OPTIONS + 1]]
    # Twins get the words for all that they are like, and those may be true of the others too.
    told = [each for each in told if len(talk.situation.narrowed(things, each)) < len(things)]
    if not told:
        return lines.WHICH_OF_TWINS.format(in_words(len(things)), noun), ("either", "all of them")
    shown = (
        replace(each, noun=SAME_NOUN) if each.noun == noun and each != Description(noun) else each for each in told
    )
    options = tuple(dict.fromkeys(english.term(talk.words.worded(each)) for each in shown))
    if isinstance(term, Description) and isinstance(term.count, int):
        noun = f"{in_words(term.count)} {plural(noun)}"
    if len(things) > _MOST_OPTIONS or len(options) == 1:
        return lines.WHICH_OF_MANY.format(noun, len(things), listed(options[:3], "or")), options
    return lines.WHICH.format(noun, listed(options, "or")), options


def _says_which(talk: DialogueState, frame: Frame, things: list[Thing], asked_for: Command | None) -> bool:
    if isinstance(frame, Correction) and isinstance(frame.wanted, Answer) and asked_for:
        # "No, the bowl" is no answer to "which mug?". It corrects the command.
        named = talk.grounder().references.fitting(frame.wanted.term)
        return not named or bool(_narrowed(talk, things, frame, asked_for)[0])
    if frame is Signal.DONT_KNOW or as_answer(frame) or (isinstance(frame, Correction) and frame.rejected):
        return True
    return isinstance(frame, Task) and bool(_narrowed(talk, things, frame, asked_for)[0])


def _narrowed(
    talk: DialogueState, things: list[Thing], frame: Frame, asked_for: Command | None
) -> tuple[list[Thing], Limit]:
    if isinstance(frame, Task):
        # "Pick up the red one" answers the question, if it is the same command said more exactly or only chooses.
        same = isinstance(asked_for, Task) and frame.verb == asked_for.verb and frame.roles in ((), asked_for.roles)
        same |= not frame.roles and frame.verb in tables.listed("singling out")
        return _fitting(talk, things, frame.object) if same and frame.object else ([], "the")
    if answer := as_answer(frame):
        relation = (Role(answer.prep, answer.term),) if answer.prep else ()
        return _fitting(talk, things, Description(SAME_NOUN, relations=relation) if relation else answer.term)
    if isinstance(frame, Correction) and frame.rejected:
        left_out, _ = _fitting(talk, things, frame.rejected)
        return without(things, left_out), "the"
    return [], "the"


def _fitting(talk: DialogueState, things: list[Thing], term: Term) -> tuple[list[Thing], Limit]:
    references, ids = talk.grounder().references, {thing.id for thing in things}
    match term:
        case Group(joint, items):
            found = {thing.id for item in items for thing in _fitting(talk, things, item)[0]}
            return [thing for thing in things if thing.id in found], "all" if joint == "and" else "any"
        case Description(noun, _, limit):
            in_context = references.with_context(term)
            if not isinstance(in_context, Description):
                return [thing for thing in references.fitting(in_context) if thing.id in ids], limit
            counts_options = len(term.attributes) == 1 and not term.relations and ordinal(term.attributes[0])
            left = [] if counts_options else talk.situation.narrowed(things, in_context)
            if not left and (number := numbered_by(term)) and number <= min(len(things), _MOST_OPTIONS):
                return [things[number - 1 if number > 0 else -1]], "the"
            # Between a wrench and a torque wrench, "the wrench" is the one that has no other name.
            exact = [thing for thing in left if plain(thing.kind) == noun]
            return (exact if exact and limit == "the" else left), limit
        case Quantity(value, ""):
            return _fitting(talk, things, Description(f"{value:g}"))
        case Pronoun("them" | "these" | "those", None):
            return things, "all"
    return [thing for thing in references.fitting(term) if thing.id in ids], "the"
