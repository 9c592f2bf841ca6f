"""Reads a saved conversation, which `/save` wrote and a person may have added checks to."""

from __future__ import annotations

import math
import re
from dataclasses import dataclass, field
from pathlib import Path
from typing import get_args

from showtell.agent.agent import State
from showtell.agent.dialogue.turns.exchanges import QuestionKind
from showtell.agent.robots.worlds import bundled_worlds
from showtell.agent.sharing.lines import at_line, check_format, numbered_lines
from showtell.agent.transcripts import FORMAT, LONGEST_TURN, MOST_TURNS, Turn
from showtell.grammar.frames import Vector
from showtell.lexicon.errors import BadInput
from showtell.lexicon.hints import hint, typed_number
from showtell.task_memory.codec import decode
from showtell.task_memory.skills import Knowledge, key

MOST_ROWS = 1_000_000

_OF_THE_FILE = ("format", "world", "partial", "teaches", "before")
_OF_A_TURN = ("did", "asks", "state", "baffled", "says", "fact", "not", "lasts")
_BARE = ("partial", "baffled")
_CALL = re.compile(r"([^()]+)\((.*)\)")


@dataclass(slots=True)
class SavedConversation:
    """`before` is what the memory held at the start, under each key that the conversation changed."""

    turns: list[Turn] = field(default_factory=list)
    world: str | None = None
    partial: bool = False
    before: dict[str, Knowledge | None] = field(default_factory=dict)


def read_conversation(path: Path) -> SavedConversation:
    """Raises `BadInput`, with the file and the line, at the first thing that is wrong."""
    conversation = SavedConversation()
    for number, row in numbered_lines(path, MOST_ROWS):
        if row.startswith(">"):
            conversation.turns.append(Turn(row[1:].strip(), number))
            if len(conversation.turns) > MOST_TURNS:
                break
        else:
            word, *rest = row.split(maxsplit=1)
            with at_line(path, number):
                _take(conversation, word.lower().removesuffix(":"), "".join(rest))
    if not 0 < len(conversation.turns) <= MOST_TURNS:
        raise BadInput(f'{path}: a conversation has from 1 to {MOST_TURNS:,} lines that begin with "> ".')
    if conversation.world and conversation.world.lower() not in bundled_worlds():
        conversation.world = str(path.absolute().parent / conversation.world)
    return conversation


def fact_parts(fact: str) -> tuple[str, list[str]]:
    """The relation and the ids of "in(red_block, bin)"."""
    if not (call := _CALL.fullmatch(fact)):
        raise BadInput(f'write a fact as "in(red_block, bin)", not as "{fact[:40]}".')
    return call[1].strip(), [id.strip() for id in call[2].split(",") if id.strip()]


def deed_parts(deed: str) -> tuple[str, Vector | None]:
    """The action and the spot of "put(red_block, table) at 0.5 0.2 0.02"."""
    action, at, spot = deed.lower().rpartition(") at ")
    if not at or spot.endswith(")"):
        return deed, None
    numbers = [typed_number(word.strip(",;")) for word in spot.split(maxsplit=3)]
    if len(numbers) != 3 or not all(map(math.isfinite, numbers)):
        raise BadInput(f'write a spot as "at X Y Z", in metres, not as "{spot[:40]}".')
    return f"{action})", (numbers[0], numbers[1], numbers[2])


def _take(conversation: SavedConversation, word: str, rest: str) -> None:
    if word not in (*_OF_THE_FILE, *_OF_A_TURN):
        raise BadInput(f'there is no row "{word[:40]}".{hint(word[:40], (*_OF_THE_FILE, *_OF_A_TURN))}')
    if (word in _OF_A_TURN) != bool(conversation.turns):
        raise BadInput(f'"{word}" belongs {"after" if word in _OF_A_TURN else "before"} the first "> LINE".')
    if bool(rest) == (word in _BARE):
        raise BadInput(f'"{word}" takes {"nothing" if rest else "something"} after it.')
    match word:
        case "format":
            check_format(rest, FORMAT)
        case "world":
            conversation.world = rest
        case "partial":
            conversation.partial = True
        case "teaches":
            conversation.before[rest] = None
        case "before":
            try:
                known = decode(rest)
            except ValueError as error:
                raise BadInput(f"this row is damaged ({error}). Save the conversation again.") from None
            conversation.before[key(known)] = known
        case _:
            _expect(conversation.turns[-1], word, rest)


def _expect(turn: Turn, word: str, rest: str) -> None:
    match word:
        case "did":
            deed_parts(rest)
            turn.did.append(rest)
        case "says":
            turn.said.append(rest)
        case "asks":
            turn.asks = _one_of(get_args(QuestionKind), "kind of question", rest)
        case "state":
            turn.state = _one_of(get_args(State), "state", rest)
        case "baffled":
            turn.understood = False
        case "fact" | "not":
            fact_parts(rest)
            if turn.facts.setdefault(rest, word == "fact") != (word == "fact"):
                raise BadInput(f"{rest[:80]} cannot be both so and not so.")
        case "lasts":
            turn.lasts = typed_number(rest)
            if not 0 <= turn.lasts <= LONGEST_TURN:
                raise BadInput(f'"lasts" takes a number of seconds up to {LONGEST_TURN:g}, not "{rest[:40]}".')


def _one_of(choices: tuple[str, ...], what: str, word: str) -> str:
    if word.lower() not in choices:
        raise BadInput(f'there is no {what} "{word[:40]}".{hint(word[:40], choices)}')
    return word.lower()
