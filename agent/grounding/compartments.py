"""The shelves of a fridge or a cupboard, which no scene lists: to put a thing on one is to put it inside."""

from __future__ import annotations

from dataclasses import replace

from showtell.grammar.frames import Description, Ref, Role, Task
from showtell.grammar.walking import find, rewritten
from showtell.lexicon.tables import listed
from showtell.task_memory.conditions import usual
from showtell.task_memory.situation import Situation


def with_containers(task: Task, situation: Situation) -> Task:
    """The task with "in the fridge" for "on the top shelf of the fridge" and "in the fridge on the top shelf"."""
    task = replace(task, roles=tuple(_on_carrier(role, situation) for role in task.roles))
    if not any(map(_is_compartment, find(task, Description))):
        return task

    def has_doors(role: Role) -> bool:
        things = situation.fitting(role.object)
        return usual(role.prep) in ("in", "of") and bool(things) and all(each.open is not None for each in things)

    def inside(part: object) -> object | None:
        match part:
            case Role(prep, Description(relations=(whole, *_)) as shelf) if _is_compartment(shelf) and has_doors(whole):
                outer = Role("from" if usual(prep) == "from" else "in", whole.object)
                return None if situation.fitting(shelf) else outer
            case Role(prep, Description(relations=(Role(_, shelf), *_)) as whole) if _is_compartment(shelf):
                bare = Role(prep, replace(whole, relations=()))
                return bare if has_doors(bare) and not situation.fitting(whole) else None
        return None

    task = rewritten(task, inside)
    match task.roles:
        case (first, second) if _is_compartment(first.object) and has_doors(second):
            return replace(task, roles=(second,))
        case (first, second) if _is_compartment(second.object) and has_doors(first):
            return replace(task, roles=(first,))
        case (Role(_, Description(noun, _, _, ()) as shelf),) if _is_compartment(shelf) and not situation.has_word(
            noun
        ):
            scene = situation.scene
            opened = [t for t in scene.things.values() if t.open and t.fixed and scene.place_of(t.id) == scene.robot_at]
            return replace(task, roles=(Role("in", Ref(opened[0].id)),)) if len(opened) == 1 else task
    return task


def _on_carrier(role: Role, situation: Situation) -> Role:
    """What is put "in" a plate is on it."""
    things = situation.fitting(role.object) if situation.domain.carriers and usual(role.prep) == "in" else []
    is_flat = bool(things) and all(situation.is_carrier(each) and not each.container for each in things)
    return Role("on", role.object) if is_flat else role


def _is_compartment(term: object) -> bool:
    return isinstance(term, Description) and term.noun.split()[-1] in listed("compartments")
