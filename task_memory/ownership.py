"""What is one robot's own in a memory that several share, and what a speaker who is not the person may change."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass, replace

from showtell.grammar.frames import Description, Task
from showtell.grammar.walking import find
from showtell.lexicon.errors import ShowtellError
from showtell.task_memory.skills import Assertion, Knowledge, Noun, PlaceName, Rule, Skill, Verb, arguments
from showtell.task_memory.wordings import Wording

SHARED_TYPES: tuple[type, ...] = (Skill, Noun, Verb, Rule, Assertion, Wording)
"""Knowledge of any other type, such as a named spot or a schedule, is seen only by the robot that learned it."""
OWN_EVIDENCE = frozenset({"felt"})
"""So are these kinds of a skill's evidence: one arm's forces are no baseline for another."""
_ANYONE_MAY_ADD: tuple[type, ...] = (Skill, Noun, Verb, Rule, Assertion, PlaceName)
"""A type that is not listed is the person's alone, since adding one might loosen a rule."""


def is_own(known: Knowledge | None) -> bool:
    return known is not None and not isinstance(known, SHARED_TYPES)


def as_seen(theirs: Knowledge | None, mine: Knowledge | None) -> Knowledge | None:
    """What a robot knows once another has stored `theirs` in the place of `mine`."""
    if is_own(mine) or is_own(theirs):
        return mine
    if isinstance(theirs, Skill) and (theirs.evidence or (isinstance(mine, Skill) and mine.evidence)):
        shared = (each for each in theirs.evidence if each.kind not in OWN_EVIDENCE)
        own = (each for each in (mine.evidence if isinstance(mine, Skill) else ()) if each.kind in OWN_EVIDENCE)
        return replace(theirs, evidence=(*shared, *own))
    return theirs


def concerns_others(old: Knowledge | None, new: Knowledge | None) -> bool:
    """Whether other robots are to see a change."""
    return not is_own(new or old) and as_seen(new, None) != as_seen(old, None)


class NotAllowed(ShowtellError):
    """The speaker may not do this."""


@dataclass(frozen=True, slots=True)
class Speaker:
    """Who said a line. One who is not `trusted` may command and teach, but not take back what the person has set."""

    name: str = ""
    trusted: bool = True


PERSON = Speaker()


def require_trust(speaker: Speaker, deed: str) -> None:
    if not speaker.trusted:
        raise NotAllowed(f"Only the person may {deed}.")


def check_change(speaker: Speaker, old: Knowledge | None, new: Knowledge | None, known: Collection[Knowledge]) -> None:
    """Raises `NotAllowed` unless the speaker may put `new` in the place of `old`."""
    if speaker.trusted or old == new:
        return
    if isinstance(old, Rule):
        require_trust(speaker, "lift or change a rule")
    if old is not None and not isinstance(old, Assertion):
        require_trust(speaker, f"forget or overwrite {'a skill' if isinstance(old, Skill) else 'what I was taught'}")
    if isinstance(new, Skill) and any(_may_replace(new, each) for each in known if isinstance(each, Skill)):
        require_trust(speaker, "overwrite a skill, even for some things only")
    if new is not None and not isinstance(new, _ANYONE_MAY_ADD):
        require_trust(speaker, "teach me that")
    # A rule is words, so a new meaning for one of them, or a new fact about its things, could turn it aside.
    words = words_of([each for each in (old, new) if isinstance(each, Assertion)])
    words |= set(new.word.split()) if isinstance(new, Noun | Verb | PlaceName) else set()
    if words and not words.isdisjoint(words_of(each for each in known if isinstance(each, Rule))):
        require_trust(speaker, "change what the words of a rule mean")


def _may_replace(new: Skill, old: Skill) -> bool:
    """Whether the new one would be a variant of the old, which is chosen in its place where it fits better."""
    alike = new.task.verb == old.task.verb and arguments(new.task).keys() == arguments(old.task).keys()
    return alike and bool(old.parameters)


def words_of(known: Iterable[Knowledge]) -> set[str]:
    """Those of its verbs and its things."""
    frames = tuple(known)
    phrases = [task.verb for task in find(frames, Task)]
    phrases += (phrase for thing in find(frames, Description) for phrase in (thing.noun, *thing.attributes))
    return {word for phrase in phrases for word in phrase.split()}
