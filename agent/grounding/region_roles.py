"""A task with the region that its words name as one role: a corner, a cell, "5 cm to the left", or "north"."""

from __future__ import annotations

from dataclasses import replace

from showtell.grammar.frames import And, Description, Pronoun, Quantity, Region, Role, Task, Term, Words
from showtell.grammar.terms import antecedent, is_plural
from showtell.lexicon.tables import listed
from showtell.lexicon.units import fits
from showtell.lexicon.word_lists import word_map
from showtell.task_memory.bridges import SPANNING
from showtell.task_memory.conditions import usual
from showtell.task_memory.directions import usual_way, way_of
from showtell.task_memory.grids import SQUARE, grid_under, gridded
from showtell.task_memory.relations import SIDES
from showtell.task_memory.sides import COMPASS
from showtell.task_memory.situation import Situation
from showtell.task_memory.surface_parts import part_of, region_of

TOWARD, AWAY = "toward", "away from"
A_BIT = Quantity(2, "centimetre")
START = Description("starting point")
_OWN_POSITION = Description("own position")
_THE_ROBOT = (Pronoun("you"), Description("robot"))


def with_region(task: Task, situation: Situation) -> Task | None:
    """`None` if it names none. The role is "to" or "at" the region."""
    match task:
        case Task(verb, thing, (Role("on" | "in", surface),)) if thing and verb in listed("verbs of centring"):
            middle = Description("middle", relations=(Role("of", surface),))
            return replace(task, verb="put", roles=(Role("at", Region("in", middle)),))
    if task.object is None or way_of(task.object) in COMPASS:
        if found := _for_the_robot(task):
            return found
    elif nudge := as_nudge(task, situation):
        return nudge
    for at in reversed(range(len(task.roles))):
        role, others = task.roles[at], (*task.roles[:at], *task.roles[at + 1 :])
        if task.object is None and way_of(role):
            return None  # "Turn to your left" names a direction, and no half of the room.
        is_between = task.object is not None and role.prep.endswith("between")
        region = Region("between", role.object) if is_between else region_of(role, situation)
        region = region or _in_a_rack(role, situation) or (_bridge(role) if task.object else None)
        if region and usual(role.prep) != "from":
            region = replace(region, prep="from") if region.prep == AWAY else region
            region, others = _on_its_surface(region, others, situation)
            manner = tuple(word for word in task.manner if word not in listed("manners of placing"))
            return Task(task.verb, task.object, (*others, Role(_key(role), region)), manner)
    return None


def _bridge(role: Role) -> Region | None:
    """ "Across the table" is a way to go, and "across the two blocks" a place."""
    return Region(SPANNING, role.object) if role.prep == SPANNING and is_plural(antecedent(role.object)) else None


def _in_a_rack(role: Role, situation: Situation) -> Region | None:
    """What goes into a thing with a grid goes into one of its cells."""
    things = situation.fitting(role.object) if usual(role.prep) == "in" and gridded(situation.scene) else []
    return any_cell(role.object) if things and all(thing.grid for thing in things) else None


def any_cell(whole: Term) -> Region:
    return Region("in", Description("cell", ("empty",), "any", (Role("of", whole),)))


def is_length(term: Term) -> bool:
    return isinstance(term, Quantity) and bool(term.unit) and (term.unit == SQUARE or fits(term.unit, "metre"))


def as_nudge(task: Task, situation: Situation) -> Task | None:
    """For a move from where a thing is, the region has no anchor but what the move is toward or away from."""
    verb, *particles = task.verb.split()
    match task.roles:
        # To put a thing 5 cm away from another leaves that gap, and to move it so widens the gap.
        case (*others, Role(_, Region(prep, anchor, Quantity() as far))) if prep == AWAY and anchor:
            if verb not in listed("verbs of setting") or antecedent(anchor) in (*_THE_ROBOT, Pronoun("me")):
                task = replace(task, roles=(*others, Role("by", far), Role(AWAY, anchor)))
        case (*others, Role(_, Region(prep, anchor, Quantity() as far))) if anchor == _OWN_POSITION:
            return replace(task, roles=(*others, Role("at", Region(SIDES.get(prep, prep), None, far))))
        case (*others, Role(_, Description(_, adjectives) as cell)) if "next" in adjectives and task.object:
            part = part_of(cell, situation)
            if part and part.kind == "cell" and len(part.sides) == 1 and not part.empty:
                return replace(task, roles=(*others, Role("at", Region(part.sides[0], None, Quantity(1, SQUARE)))))
    lengths = [role.object for role in task.roles if isinstance(role.object, Quantity) and is_length(role.object)]
    is_slight = verb in listed("verbs of nudging") or not listed("slight manners").isdisjoint(task.manner)
    if task.object is None or len(lengths) > 1:
        return None
    things = situation.fitting(task.object)
    is_gridded = any(grid_under(situation.scene, thing) for thing in things)
    distance = lengths[0] if lengths else (Quantity(1, SQUARE) if is_gridded else A_BIT) if is_slight else None
    ways = {point: point for point in COMPASS} | dict(word_map("sides of a nudge"))
    ways |= word_map("sides of a nudge on a grid") if distance and distance.unit == SQUARE else {}
    roles = [role for role in task.roles if role.object not in lengths]
    # With no distance, "put it back" is no nudge, and "put it on the left" names a side of the table.
    words = [word for word in (*task.manner, *particles) if usual_way(word) in ways and (distance or word != "back")]
    sideways = [role for role in roles if way_of(role) in ways and (distance or role.prep != "on")]
    sideways = [role for role in sideways if distance or way_of(role) != "backward"]
    said = {ways[way or ""] for way in (*map(usual_way, words), *map(way_of, sideways))}
    rest = [role for role in roles if role not in sideways]
    manner = [word for word in task.manner if word not in words and word not in listed("slight manners")]
    nearness = {word for word in (*manner, *particles) if word in listed("manners of nearness")}
    last = rest[-1] if rest else None
    if said == {"near"} and words == ["back"] and _toward(last, nearness, distance):
        said = set()  # "Back towards me" is one way.
    if len(said) == 1 and last and last.prep == "to" and said <= {"left", "right"}:
        if not (distance or is_gridded or said == {"left"}):
            return None
        region, rest = Region(f"{said.pop()} of", last.object, distance if lengths else None), rest[:-1]
    elif len(said) == 1:
        region = Region(said.pop(), None, distance)
    elif not said and (course := _toward(last, nearness, distance)):
        region, rest = course, rest[:-1]
    else:
        return None
    kept = (word for word in particles if word not in words and word not in nearness)
    manner = [word for word in manner if word not in nearness]
    return Task(" ".join((verb, *kept)), task.object, (*rest, Role("at", region)), tuple(manner))


def _toward(role: Role | None, nearness: set[str], distance: Quantity | None) -> Region | None:
    is_away = bool(nearness - listed("manners of approach"))
    if role is None:
        return Region("far" if is_away else "near", None, distance or A_BIT) if nearness and distance else None
    prep = role.prep.removesuffix("s")
    if prep in listed("prepositions of retreat") or (prep == "from" and is_away):
        way = AWAY
    elif prep in listed("prepositions of approach") or (prep == "to" and nearness and not is_away):
        way = TOWARD
    else:
        return None
    if antecedent(role.object) in _THE_ROBOT:
        return Region("far" if way == AWAY else "near", None, distance)
    return Region(way, role.object, distance) if distance or way == AWAY else None


def _for_the_robot(task: Task) -> Task | None:
    """Facing a point of the compass, by the way that is said if any, and going back to the start."""
    said = [*map(usual_way, task.manner), *map(way_of, task.roles), task.object and way_of(task.object)]
    points, sides = [way for way in said if way in COMPASS], [way for way in said if way in ("left", "right")]
    if len(points) == 1 and points[0]:
        roles = tuple(role for role in task.roles if way_of(role) not in (*points, *sides))
        manner = tuple(word for word in task.manner if usual_way(word) not in (*points, *sides, "around"))
        region = Region(next(filter(None, sides), TOWARD), Words(points[0]))
        return Task(task.verb.removesuffix(" around"), None, (*roles, Role("to", region)), manner)
    match task.roles:
        case (Role(prep, Description(noun, words, _, ())),) if usual(prep) == "to":
            name = " ".join(word for word in (*words, noun) if word not in listed("possessives"))
            if name in listed("starting points"):
                return replace(task, roles=(Role("to", Region("in", START)),))
    return None


def as_legs(task: Task) -> And | None:
    """A drive by a distance to one side, by the compass or toward a thing, as a turn and then a drive."""
    lengths = tuple(role for role in task.roles if is_length(role.object))
    match [role for role in task.roles if role not in lengths], task.manner:
        case [Role(prep, goal)], () | ("forward",) if prep.removesuffix("s") == TOWARD and not way_of(goal):
            legs = And((Task("face", goal), Task(task.verb, roles=lengths)))
            return legs if len(lengths) == 1 and not task.object else None
    ways = [*map(usual_way, task.manner), *(way_of(role) for role in task.roles if role not in lengths)]
    if task.object or len(lengths) != 1 or len(ways) != 1 or ways[0] not in ("left", "right", *COMPASS):
        return None
    return And((Task("turn", manner=(ways[0] or "",)), Task(task.verb, roles=lengths)))


def _key(role: Role) -> str:
    return "to" if usual(role.prep) == "to" or role.prep.startswith("to ") else "at"


def _on_its_surface(region: Region, others: tuple[Role, ...], situation: Situation) -> tuple[Region, tuple[Role, ...]]:
    """In "put it on the tray, in the corner", the corner is the tray's."""
    surface = next(
        (role for role in others if usual(role.prep) in ("on", "in") and not region_of(role, situation)), None
    )
    part = part_of(region.anchor, situation)
    if surface is None:
        return region, others
    rest = tuple(role for role in others if role is not surface)
    if part and not part.whole and isinstance(said := region.anchor, Description):
        wholes = situation.fitting(surface.object)
        if any(whole.grid or not whole.movable or situation.scene.located("on", whole.id) == [] for whole in wholes):
            return replace(region, anchor=replace(said, relations=(*said.relations, Role("of", surface.object)))), rest
    elif region.anchor and not part:
        ids = {thing.id for thing in situation.fitting(surface.object)}
        if any(thing.location and thing.location.of in ids for thing in situation.fitting(region.anchor)):
            return region, rest
    return region, others
