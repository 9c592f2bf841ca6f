"""The console's `/show`: recordings in files, played to a robot that is watching."""

from __future__ import annotations

import shlex
from pathlib import Path

from showtell.agent.dialogue.dialogue import Dialogue
from showtell.agent.dialogue.turns.state import DialogueState
from showtell.agent.dialogue.wording import showing as words
from showtell.agent.dialogue.wording.phrases import listed
from showtell.demos.recording import Recording
from showtell.grammar.dialogue_acts import Teach
from showtell.grammar.frames import Command, Task
from showtell.lexicon.errors import BadInput


def show_files(dialogue: Dialogue, line: str) -> str:
    """At a question that "watch me" would answer, it says that too."""
    from showtell.demos.teaching import showing, with_steps

    talk, question, watch_me = dialogue.talk, dialogue.question, Teach(None, shown=True)
    is_watching = question is not None and question.kind == "show"
    if not is_watching and not (question and question.accepts(watch_me)):
        raise BadInput(words.NOT_WATCHING)

    def step(text: str) -> Command | None:
        readings = dialogue.selector.understand(text, None).parse.readings
        return next((each.frame for each in readings if isinstance(each.frame, Command) and not each.skipped), None)

    recordings = [with_steps(recording, step) for recording in _read_files(talk, line)]
    showing(Task(""), recordings)
    if not is_watching:
        dialogue.take(watch_me)
    if talk.stage is None:
        raise BadInput(words.NOT_WATCHING)
    talk.stage.play(recordings)
    return words.PLAYED.format(listed([Path(recording.source).name for recording in recordings]))


def _read_files(talk: DialogueState, line: str) -> list[Recording]:
    from showtell.demos.sources import read_demonstrations

    try:
        names = [line] if Path(line).exists() else shlex.split(line.replace("\\", "\\\\"))
    except (OSError, ValueError) as error:
        raise BadInput(f"Those are no names of files: {error}") from None
    if not line or not names:
        raise BadInput('Name the recordings: "/show FILE...".')
    return [each for name in names for each in read_demonstrations(Path(name).expanduser(), talk.runtime.scene)]
