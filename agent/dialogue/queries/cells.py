"""Answers about the cells of a grid: how many are free, which they are, and which one a thing is in."""

from __future__ import annotations

from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import reports
from showtell.agent.dialogue.wording.phrases import listed, sentence
from showtell.grammar.frames import Description, Term
from showtell.task_memory.grids import grid_of, name_of
from showtell.task_memory.regions import cells_of, wholes
from showtell.task_memory.surface_parts import part_of


def about_cells(talk: DialogueState, asking: str, term: Term) -> str | None:
    """`None` if the question is not about cells."""
    situation, part = talk.situation, part_of(term, talk.situation)
    if part is None or not part.is_cells or not isinstance(term, Description):
        return None
    told, things = [], wholes(part, None, situation)
    for whole in things:
        if (grid := grid_of(whole)) is None:
            continue
        cells = cells_of(part, whole, situation.scene)
        cells = [cell for cell in cells if part.empty in (None, cell not in grid.taken(situation.scene))]
        if part.ordinal and part.kind == "cell":
            cells = cells[-1:] if part.ordinal < 0 else cells[part.ordinal - 1 : part.ordinal]
        names = [name_of(cell).upper() for cell in cells]
        if part.kind != "cell":
            names = list(
                dict.fromkeys(
                    n.rstrip("0123456789") if part.kind == "row" else n.lstrip("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
                    for n in names
                )
            )
        count = reports.count(Description(term.noun, term.attributes), len(names))
        answer = count if asking == "how many" or not names else sentence(listed(names))
        told.append(answer if len(things) == 1 else f"{sentence(talk.words.thing(whole.id))[:-1]}: {answer}")
    return " ".join(told) or None
