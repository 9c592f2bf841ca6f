"""A conversation saved as text, and replayed as a regression test."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from lexicon.errors import BadInput
from task_memory.texts import read_text

if TYPE_CHECKING:
    from agent.session import Session

_HEADING = "# A Showtell conversation. `showtell replay` checks the actions and the kinds of question, not the wording."


@dataclass(frozen=True, slots=True)
class Turn:
    """A line, the actions that finished after it, and the kind of question that was open then."""

    line: str
    did: tuple[str, ...] = ()
    asks: str | None = None
    said: tuple[str, ...] = ()
    number: int = 0


@dataclass(frozen=True, slots=True)
class Transcript:
    world: str | None
    turns: tuple[Turn, ...]


def save(session: Session, path: str) -> str:
    """Writes the conversation so far to a new file."""
    rows = [_HEADING, *([f"world {session.world}"] if session.world else [])]
    for turn in session.turns:
        said = (f"# {row}" for text in turn.said for row in text.splitlines())
        rows += ["", f"> {turn.line}", *said, *(f"did {action}" for action in turn.did)]
        rows += [f"asks {turn.asks}"] if turn.asks else []
    try:
        with Path(path).expanduser().open("x", encoding="utf-8") as file:
            file.write("\n".join(rows) + "\n")
    except (OSError, ValueError) as error:
        raise BadInput(f"{path}: cannot write a new file there ({getattr(error, 'strerror', error)}).") from None
    return f"Saved {len(session.turns)} lines to {path}."


def read(path: Path) -> Transcript:
    world, turns = None, list[Turn]()
    for number, row in enumerate(read_text(path).splitlines(), 1):
        word, _, rest = row.strip().partition(" ")
        last = turns[-1] if turns else None
        match word.lower():
            case _ if not word or word.startswith("#"):
                pass
            case "world":
                world = rest.strip()
            case ">":
                turns.append(Turn(rest, number=number))
            case "did" if last:
                turns[-1] = Turn(last.line, (*last.did, rest.strip()), last.asks, number=last.number)
            case "asks" if last:
                turns[-1] = Turn(last.line, last.did, rest.strip(), number=last.number)
            case _:
                raise BadInput(f'{path}:{number}: expected "> LINE", or "did ACTION" or "asks KIND" after one.')
    if not turns:
        raise BadInput(f'{path}: there is no "> LINE" in it, so there is nothing to replay.')
    return Transcript(world, tuple(turns))


def differences(transcript: Transcript, session: Session) -> Iterator[tuple[Turn, str]]:
    """Plays each line, and gives those after which the robot did or asked something else."""
    for turn in transcript.turns:
        reply = session.line(turn.line)
        if tuple(reply.did) != turn.did:
            yield turn, f"it did {'; '.join(reply.did) or 'nothing'}, and not {'; '.join(turn.did) or 'nothing'}"
        elif reply.asks != turn.asks:
            yield turn, f"it asks {reply.asks or 'nothing'}, and not {turn.asks or 'nothing'}: {' '.join(reply.said)}"
