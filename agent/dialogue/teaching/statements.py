"""What the person tells the robot about words and things: "a beaker is a cup", "call this one Bob"."""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.dialogue.reference import facts
from showtell.agent.dialogue.reference.anaphora import AnaphoraResolver, taken_up
from showtell.agent.dialogue.reference.clarification import one_thing
from showtell.agent.dialogue.reference.participants import is_of_people
from showtell.agent.dialogue.teaching.lessons import teach
from showtell.agent.dialogue.turns.exchanges import Exchange, confirm
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import lines
from showtell.agent.grounding.reference_resolution import Unsettled
from showtell.grammar import english
from showtell.grammar.dialogue_acts import Means, Naming, Teach
from showtell.grammar.frames import (
    SAME_NOUN,
    AllOf,
    Command,
    Condition,
    Description,
    Group,
    Holds,
    Negated,
    Pronoun,
    Ref,
    Region,
    Role,
    Spot,
    Task,
    Term,
)
from showtell.lexicon import tables
from showtell.lexicon.forms import plain
from showtell.lexicon.meanings import kinds, opposite
from showtell.task_memory.conditions import denied
from showtell.task_memory.geometry import box_of, minus
from showtell.task_memory.referring_expressions import in_full
from showtell.task_memory.regions import surface_under
from showtell.task_memory.scene import Thing
from showtell.task_memory.situation import GENERAL_NOUNS
from showtell.task_memory.skills import Knowledge, Noun, PlaceName, Verb, key
from showtell.task_memory.stated import value_of
from showtell.task_memory.surface_parts import region_of
from showtell.task_memory.truth import perceivable, truth
from showtell.task_memory.wordings import Wording


def statement(talk: DialogueState, condition: Condition) -> Exchange[None]:
    match condition:
        case _ if facts.is_lasting(condition):
            facts.remember(talk, condition)
        case Holds("is", (Pronoun("this" | "here" | "that", None), Description() as name)) if _names_this_place(
            talk, name
        ):
            _name_this_place(talk, name.noun)
        case Holds("at" | "in", (Pronoun("you" | "we"), Description() as name)) if (
            talk.runtime.scene.mobile and not talk.situation.fitting(name)
        ):
            _name_this_place(talk, name.noun)
        case Holds("is", (Description(limit="any" | "all") as one, Description() as other)):
            _relate_kinds(talk, one, other)
        case Holds("is", (one, Description(noun) as owner)) if noun == SAME_NOUN and _is_owned(owner):
            # "The blue mug is mine" names it "my mug".
            if thing := (yield from one_thing(talk, AnaphoraResolver(talk).resolved(one))):
                said = one.noun if isinstance(one, Description) and one.noun not in GENERAL_NOUNS else thing.kind
                yield from naming(talk, Naming(Ref(thing.id), _word(replace(owner, noun=said))))
        case Holds("is", (Description() as one, Description() as other)) if _is_about_someone(talk, one, other):
            facts.remember(talk, condition)
        case Holds("is", (one, Description() as other)) if _is_new_name(talk, other):
            yield from naming(talk, Naming(one, _word(other)))
        case Holds("is", (Description() as one, other)) if _is_new_name(talk, one):
            yield from naming(talk, Naming(other, _word(one)))
        case AllOf(parts) if any(isinstance(part, Holds) and part.relation == "is" for part in parts):
            for part in parts:
                yield from statement(talk, part)
        case _:
            _compare_with_the_scene(talk, condition)


def naming(talk: DialogueState, move: Naming) -> Exchange[None]:
    words = talk.heard
    if region := _region_meant(talk, move.term):
        if talk.store([Noun(plain(move.name), talk.lasting(region), is_name=True)], words=words):
            called = talk.words.term(move.term if isinstance(region.anchor, Spot) else region)
            talk.say(lines.NAME_LEARNED.format(called, move.name))
        return
    if _is_this_place(talk, move):
        _name_this_place(talk, plain(move.name))
        return
    thing = yield from one_thing(talk, AnaphoraResolver(talk).resolved(move.term))
    if thing is None:
        return
    meaning = talk.lasting(Ref(thing.id))
    if thing.place or not isinstance(meaning, Description):
        _name_place(talk, plain(move.name), thing)
        return
    called = talk.words.thing(thing.id)
    before = talk.situation.nouns.get(plain(move.name))
    if talk.store([Noun(plain(move.name), meaning, is_name=True)], words=words):
        talk.speak_of(Ref(thing.id))
        talk.say(lines.NAME_LEARNED.format(called, move.name))
        if before and before.meaning != meaning:
            talk.say(lines.REPLACED)
        if meaning != in_full(thing):
            talk.say(lines.NAME_IS_FRAGILE)


def _is_this_place(talk: DialogueState, move: Naming) -> bool:
    if isinstance(term := move.term, Pronoun):
        return term.word in ("this", "here") and _names_this_place(talk, Description(plain(move.name)))
    return isinstance(term, Description) and term.noun in tables.listed("places to name") and not term.relations


def _region_meant(talk: DialogueState, term: Term) -> Region | None:
    """ "This spot" is where a robot stands that has been steered there, or else where it has just put something."""
    scene, last = talk.runtime.scene, talk.latest.job
    is_here = term == Pronoun("here") or term in {*map(Description, tables.listed("points to name"))}
    if not is_here:
        region = region_of(Role("at", term), talk.situation)
        try:
            return region and talk.grounder().regions.region(region)
        except Unsettled:
            return None
    if scene.mobile:
        place = scene.things.get(scene.robot_at or "")
        if place is None or scene.robot_position is None or scene.robot_heading is None:
            return None
        return Region("in", Spot(Ref(place.id), minus(scene.robot_position, box_of(place).centre)))
    moved = [scene.things[id] for id in (last.record.before if last else ()) if id in scene.things]
    if not moved or moved[-1].location is None or (surface := surface_under(scene, moved[-1])) is None:
        return None
    return Region("in", Spot(Ref(surface.id), minus(box_of(moved[-1]).centre, box_of(surface).centre)))


def means(talk: DialogueState, move: Means) -> Exchange[None]:
    match move.word, move.meaning:
        case Task() as word, Task() as meaning if (
            not meaning.object and not meaning.roles and _takes_arguments_over(talk, word, meaning)
        ):
            yield from _relate_verbs(talk, word.verb, meaning.verb)
        case Task() as word, body if isinstance(body, Command):
            yield from teach(talk, Teach(word, body))
        case Description() as word, Description(limit="the") as meaning if (
            len(talk.situation.fitting(meaning)) == 1 and meaning.attributes
        ):
            yield from naming(talk, Naming(meaning, _word(word)))
        case Description() as word, Description() as meaning:
            _relate_kinds(talk, word, meaning, as_said=talk.situation.has_word(meaning.noun))
        case _:
            talk.say(lines.NO_QUESTION)


def forget_word(talk: DialogueState, term: Term) -> None:
    word = _word(term) if isinstance(term, Description) else plain(english.term(term))
    known = _taught_as(talk, word)
    if not known and (told := facts.stated_as(talk, Holds("is", (term,)))):
        facts.forget(talk, told)
    elif not known:
        talk.say(lines.NO_SUCH_WORD.format(word))
    elif talk.store(forget=known):
        talk.say(lines.FORGOTTEN.format(f'the word "{word}"'))


def is_taught_word(talk: DialogueState, name: Description) -> bool:
    return bool(_taught_as(talk, _word(name)) or value_of(name, talk.situation.assertions))


def _taught_as(talk: DialogueState, word: str) -> list[Knowledge]:
    """The noun or verb, or else the wordings that have it among their own words."""
    words = [known for each in (Noun(word, Description("")), Verb(word, "")) if (known := talk.memory.get(key(each)))]
    return words or [each for each in talk.memory.all(Wording) if each.own_words >= {*word.split()}]


def _word(name: Description) -> str:
    return plain(" ".join((*name.attributes, name.noun)))


def _is_owned(name: Description) -> bool:
    return any(word in tables.listed("possessives") or word.endswith("'s") for word in name.attributes)


def _is_about_someone(talk: DialogueState, one: Description, other: Description) -> bool:
    """ "Ada is a doctor" and "Ada's birthday is Friday" name no thing in the scene."""
    fitting = talk.situation.fitting
    if any(thing.is_person for thing in fitting(one)):
        return other.limit == "any" and not fitting(other)
    is_definite = _is_owned(one) or one.limit == other.limit == "the"
    return is_definite and not fitting(other) and not fitting(replace(one, attributes=()))


def _is_a_trait(talk: DialogueState, condition: Condition) -> bool:
    """ "Ada is deaf" is said of someone by name, and is nothing that they are doing just now."""
    match condition.condition if isinstance(condition, Negated) else condition:
        case Holds(word, (Description(noun) as who,)) if who == Description(noun) and not word.endswith("ing"):
            return is_of_people(talk, who)
    return False


def _is_new_name(talk: DialogueState, name: Description) -> bool:
    is_free = not talk.situation.fitting(name) or _word(name) in talk.situation.nouns
    return not name.relations and (_is_owned(name) or is_free)


def _names_this_place(talk: DialogueState, name: Description) -> bool:
    """ "This" is where the robot stands, unless it holds something and the word is not one for a place."""
    scene = talk.runtime.scene
    for_a_place = kinds(name.noun) & {"room", "place"}
    about_a_thing = scene.gripper.holding or "my" in name.attributes or name.limit == "any"
    return scene.mobile and bool(for_a_place or not about_a_thing)


def _name_this_place(talk: DialogueState, word: str) -> None:
    scene = talk.runtime.scene
    if place := scene.things.get(scene.robot_at or ""):
        _name_place(talk, word, place)
    elif scene.robot_position:
        _name_place(talk, word, Thing("", "", position=scene.robot_position))
    else:
        talk.say(lines.NOWHERE)


def _name_place(talk: DialogueState, word: str, place: Thing) -> None:
    off_the_map = any(name.word == place.id and not name.kind for name in talk.memory.all(PlaceName))
    scene, kind = talk.runtime.scene, "" if off_the_map else place.kind
    heading = scene.robot_heading if not kind and place.id == (scene.robot_at or "") else None
    if plain(kind) == word:
        talk.say(lines.AGREED)
    elif talk.store([PlaceName(word, kind, place.position, heading)]):
        talk.say(lines.PLACE_NAMED.format(english.term(Description(word))))


def _relate_kinds(talk: DialogueState, one: Description, other: Description, *, as_said: bool = False) -> None:
    """ "A beaker is a cup" gives cups another word, and "an apple is a snack" makes "snack" cover apples too."""
    one, other = replace(one, limit="any"), replace(other, limit="any")
    known = not as_said and talk.situation.has_word(one.noun) and _word(one) not in talk.situation.nouns
    word, meaning = (other, one) if known else (one, other)
    if _word(word) == _word(meaning) or opposite(_word(word), _word(meaning)):
        talk.say(lines.CIRCULAR.format(_word(word)))
        return
    before = talk.situation.nouns.get(_word(word)) if known else None
    earlier = (before.meaning.items if isinstance(before.meaning, Group) else (before.meaning,)) if before else ()
    covers = Group("or", tuple(dict.fromkeys((*earlier, meaning)))) if earlier else meaning
    if talk.store([Noun(_word(word), covers)]):
        talk.say(lines.NOUN_LEARNED.format(_word(word), english.term(covers)))


def _takes_arguments_over(talk: DialogueState, word: Task, meaning: Task) -> bool:
    return not word.roles and (
        word.object is None or not talk.grounder().calls(meaning) or bool(talk.grounder().calls(meaning)[0].lacks)
    )


def _relate_verbs(talk: DialogueState, word: str, meaning: str) -> Exchange[None]:
    methods, heard = talk.runtime.methods, talk.heard
    if methods.has_verb(word) and not methods.has_verb(meaning):
        word, meaning = meaning, word  # "Pick up means nab."
    if methods.meaning_of(meaning) == word:
        talk.say(lines.CIRCULAR.format(word))
    elif not methods.has_verb(meaning) and not talk.grounder().calls(Task(meaning)):
        talk.say(lines.NO_SUCH_SKILL.format(meaning))
    elif methods.is_taught(word) and methods.meaning_of(word) == word:
        talk.say(lines.NAME_TAKEN.format(word))
    elif opposite(word, meaning) and not (yield from confirm(lines.REALLY_THE_OPPOSITE.format(word, meaning))):
        talk.say(lines.OKAY)
    elif talk.store([Verb(word, meaning)], words=heard):
        talk.say(lines.VERB_LEARNED.format(word, meaning))


def _compare_with_the_scene(talk: DialogueState, condition: Condition) -> None:
    condition = taken_up(talk, condition)
    try:
        settled = talk.grounder().condition(condition, wanted=True)
    except Unsettled:
        settled = condition
    verdict = truth(settled, talk.situation) if perceivable(settled, talk.situation) else None
    if verdict is None and _is_a_trait(talk, condition):
        facts.remember(talk, condition)
    elif verdict is False:
        talk.say(lines.DISAGREED.format(talk.words.clause(denied(settled))))
    else:
        talk.say(lines.AGREED if verdict else lines.CANNOT_SEE_THAT)
