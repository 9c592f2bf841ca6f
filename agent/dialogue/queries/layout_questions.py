"""Answers about how things are laid out: the cells of a grid, piles, distances and the robot's heading."""

from __future__ import annotations

from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import layout as words
from showtell.agent.dialogue.wording import reports
from showtell.agent.dialogue.wording.phrases import listed, sentence
from showtell.grammar.frames import Description, Group, Pronoun, Role, Term
from showtell.task_memory import groups
from showtell.task_memory.geometry import Box, box_of
from showtell.task_memory.grids import grid_of, name_of
from showtell.task_memory.groups import group_kind
from showtell.task_memory.regions import cells_of, wholes
from showtell.task_memory.relations import gap
from showtell.task_memory.scene import Thing
from showtell.task_memory.surface_parts import Part, part_of


def about_layout(talk: DialogueState, asking: str, term: Term) -> str | None:
    """`None` if the question is about something else."""
    situation, fitting = talk.situation, talk.grounder().references.fitting
    match term:
        case Description("heading", _, _, (Role("of", Pronoun("you")),)):
            return words.heading(situation.scene.robot_heading)
        case Description("distance", _, _, (Role("between", Group(_, (one, other))),)):
            pairs = [(a, b) for a in fitting(one) for b in fitting(other) if a.id != b.id]
            return words.distance(talk.words, *pairs[0], gap(*pairs[0])) if len(pairs) == 1 else None
        case Description("height", _, _, (Role("of", Description() as pile),)) if group_kind(pile, situation):
            heights = [(group, Box.around(map(box_of, group)).extent[2]) for group in groups.described(pile, situation)]
            return " ".join(words.pile_height(group, height) for group, height in heights) or None
        case Description() if asking == "what" and group_kind(term, situation):
            return " ".join(sentence(words.pile(group)) for group in groups.described(term, situation)) or None
        case Description() if (part := part_of(term, situation)) and part.is_cells:
            grids = wholes(part, None, situation)
            told = [_cells(talk, asking, term, part, whole) for whole in grids]
            owned = (
                f"{sentence(talk.words.thing(whole.id))[:-1]}: {each}" for whole, each in zip(grids, told, strict=True)
            )
            return " ".join(owned if len(grids) > 1 else told) or None
    return None


def _cells(talk: DialogueState, asking: str, said: Description, part: Part, whole: Thing) -> str:
    scene, grid = talk.runtime.scene, grid_of(whole)
    taken = grid.taken(scene) if grid else {}
    cells = [cell for cell in cells_of(part, whole, scene) if part.empty in (None, cell not in taken)]
    if part.kind != "cell":
        count = len({cell[part.kind == "column"] for cell in cells})
        return reports.count(Description(said.noun), count) if part.empty is None else reports.CANNOT_TELL
    if part.ordinal:
        cells = cells[-1:] if part.ordinal < 0 else cells[part.ordinal - 1 : part.ordinal]
    if asking == "how many" or not cells:
        return reports.count(Description(said.noun, said.attributes), len(cells))
    return sentence(listed([name_of(cell).upper() for cell in cells]))
