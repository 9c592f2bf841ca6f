"""What a thing is, when a recording has only a label for it: a frame's name, or a marker's number."""

from __future__ import annotations

import re
from dataclasses import replace

from showtell.lexicon.forms import plain
from showtell.lexicon.meanings import is_colour
from showtell.task_memory.scene import Scene, Thing


def thing_called(label: str, known: Scene | None) -> Thing:
    """The known thing with that id, name, marker or look, or else what the label itself says: `BlueBox` is a blue box.

    The thing gets the label as its id. Where it stood in the known scene says nothing about the recording.
    """
    words = _words(label)
    marker = int(words[1]) if len(words) == 2 and words[0] == "marker" and words[1].isdecimal() else None
    for thing in known.things.values() if known else ():
        if words in map(_words, (thing.id, *thing.names)) or (marker is not None and thing.marker == marker):
            return replace(thing, id=label, location=None, position=None)
    colours = [word for word in words[:-1] if is_colour(word)]
    kind = " ".join([word for word in words[:-1] if word not in colours] + words[-1:])
    things = known.things.values() if known and colours else ()
    alike = [thing for thing in things if plain(thing.kind) == kind and set(colours) <= set(thing.attributes)]
    if len(alike) == 1:
        return replace(alike[0], id=label, location=None, position=None)
    return Thing(label, kind or label, attributes=tuple(colours), marker=marker)


def _words(label: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", label).lower())
