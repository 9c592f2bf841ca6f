"""Everyday verbs whose meaning is plain only with the right things: "put the kettle on", but not "put the hat on".

Where its things do not make it plain, such a verb stays unknown and the robot asks how. A taught verb always wins.
"""

from __future__ import annotations

from dataclasses import replace

from showtell.agent.robots.standard import PUTTING
from showtell.grammar.frames import ANY_NOUN, Description, Pronoun, Ref, Role, Task, Term
from showtell.grammar.terms import antecedent
from showtell.task_memory.conditions import usual
from showtell.task_memory.situation import Situation


def _each(verbs: str, meaning: str) -> dict[str, str]:
    return dict.fromkeys(verbs.split(", "), meaning)


def _verbs(verbs: str) -> frozenset[str]:
    return frozenset(verbs.split(", "))


_OF_A_SWITCH = {
    **_each("put on, pop on, stick on, get on, flick on, flip on, fire up, boot up, boot", "turn on"),
    **_each("light, run, whack on, bung on, crank up", "turn on"),
    **_each("put off, put out, turn out, flick off, flip off, kill, cut, cut off, knock off", "turn off"),
}
_OF_A_DOOR = {
    f"{verb} {state}": meaning
    for verb in _verbs("push, pull, swing, slide, slam, crack, throw, fling, pop, prop, flip, nudge")
    for state, meaning in (("open", "open"), ("shut", "close"), ("closed", "close"))
}
_OF_A_BUTTON = _each("hit, buzz, ding", "press")
_PUTTING = _verbs(
    "dump, plonk, plop, shove, slide, slip, sling, hang, stand, sit, tuck, relocate, send, run, prop, lean, bung, lob, "
    "fling, whack, haul, lug, cart, ferry, wheel, drag, transport, perch, pitch, rest, plunk, scoot, nip, walk"
)
_PUTTING_AWAY = _verbs(
    "put away, put up, hang up, park, pack, store, throw away, throw out, toss out, chuck out, stash, stow, file, "
    "line up, arrange, dispose of, discard, ditch"
)
"""These mean something with no place, too, so in "put away the block on the table" the table may be where it is."""
_CLEARING = _verbs("clear, tidy, gather, collect, sweep, strip, round up, take, get, lift, fetch")
"""These put a thing only "to" a place, or from one to another: "clear the cups on the tray" puts none there."""
_GOING = _verbs(
    "go, come, head, nip, pop, run, dash, hurry, rush, scoot, zip, wander, step, hop, trundle, roll, drive, walk, "
    "report, swing, proceed, return, move"
)
_BEING_AT = _verbs("wait, stand, swing, stop, pop, call in")
_STOCKING = _verbs("stock, restock, load, load up")
_WAYS = _verbs("back, over, down, up, out, away, in, off, along, through, around, aside, together, on, across")
"""Particles that add nothing to a verb of putting, once the place is said."""
_TAKING = _verbs(
    "take down, get down, lift down, lift out, lift off, pull out, fish out, dig out, pick out, scoop up, snatch, "
    "snag, nab, retrieve, grab out, grip, seize, gather up, collect up, round up"
)
_TAKING_FROM = _verbs("fish, dig, pull, pluck, scoop, rescue, extract, unload, strip")
_PLACING = _verbs(PUTTING) | _PUTTING
_MOVING = _PLACING | _PUTTING_AWAY
_FOR_A_PERSON = frozenset({"find", "lend", "retrieve"})
_EMPTYING = frozenset({"empty", "empty out", "unload"})
_TO_ME = Role("to", Pronoun("me"))


def literally(task: Task, situation: Situation) -> Task | None:
    """The task in the robot's own verbs, if its things leave no doubt. Its roles must have their usual prepositions."""
    thing = task.object
    stem, _, particle = task.verb.rpartition(" ")
    plain = stem if particle in _WAYS else task.verb
    if thing is None:
        return _of_a_place(task, plain, situation)

    def are_all(quality: str) -> bool:
        return _are_all(thing, quality, situation)

    is_moving = task.verb in _PUTTING_AWAY or (particle in _WAYS and stem in _MOVING)
    said = (*task.roles, *(thing.relations if isinstance(thing, Description) else ()))
    has_source = any(usual(role.prep) == "from" for role in said)
    match task.roles:
        case () if task.verb in _OF_A_SWITCH and are_all("switchable"):
            return replace(task, verb=_OF_A_SWITCH[task.verb])
        case () | (Role("in" | "at"),) if task.verb in _OF_A_DOOR and are_all("openable"):
            return replace(task, verb=_OF_A_DOOR[task.verb])
        case () if task.verb in _OF_A_BUTTON and not are_all("switchable") and not are_all("person"):
            return replace(task, verb=_OF_A_BUTTON[task.verb])
        case (*_, last) if task.verb in _FOR_A_PERSON and last == _TO_ME:
            return replace(task, verb="bring")
        case (*_, Role("in" | "on" | "to")) if task.verb in _PUTTING:
            return replace(task, verb="put")
        case (*_, Role("in" | "on" | "to") as place) if is_moving:
            return None if _is_there(thing, place, situation) else replace(task, verb="put")
        case (*_, Role("in" | "on" | "to" as prep)) if plain in _CLEARING and (prep == "to" or has_source):
            return replace(task, verb="put")
        case (Role("with", stock),) if task.verb in _STOCKING:
            return Task("put", stock, (Role("to", thing),))
        case () if task.verb == "bin":
            return Task("put", thing, (Role("in", Description("bin")),))
        case (Role("with", other),) if is_moving or task.verb in _PLACING:
            beside = _place_of(other, situation)
            return replace(task, verb="put", roles=(beside,)) if beside else None
        case () | (Role("from"),) if task.verb in _TAKING or (task.roles and task.verb in _TAKING_FROM):
            return replace(task, verb="take")
        case (Role("in" | "on" | "to"),) if task.verb in _EMPTYING:
            load = Role("on" if are_all("surface") and not are_all("container") else "in", thing)
            return replace(task, verb="put", object=Description(ANY_NOUN, (), "all", (load,)))
    return None


def _of_a_place(task: Task, plain: str, situation: Situation) -> Task | None:
    """A verb with no object. `plain` is the verb without a particle that adds nothing."""
    match task.roles:
        case (Role("to" | "in", place),) if plain in _GOING:
            return Task("go", None, (Role("to", place),))
        case (Role("in" | "at" | "near", place),) if task.verb in _BEING_AT:
            return Task("go", None, (Role("to", place),))
        case (Role("in", place),) if task.verb == "look" and _are_all(place, "openable", situation):
            return Task("open", place)
    return None


def _are_all(term: Term, quality: str, situation: Situation) -> bool:
    things = situation.fitting(term)
    return bool(things) and all(situation.test(quality, each) for each in things)


def _is_there(thing: Term, place: Role, situation: Situation) -> bool:
    thing = antecedent(thing)
    if not isinstance(thing, Description):
        return False
    return bool(situation.fitting(replace(thing, relations=(*thing.relations, place))))


def _place_of(others: Term, situation: Situation) -> Role | None:
    """Where a thing goes that is put "with" some others: the one container or surface that they are all in or on."""
    match list({thing.location for thing in situation.fitting(others)}):
        case [location] if location and location.relation in ("in", "on"):
            return Role(location.relation, Ref(location.of))
    return None
