"""A user's domain, over the built-in one."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import replace
from pathlib import Path

from showtell.agent.robots import household, standard
from showtell.lexicon.errors import BadInput
from showtell.lexicon.forms import plain
from showtell.lexicon.hints import hint
from showtell.task_memory.domain import Domain, joined
from showtell.task_memory.domain_files.reading import read_domain
from showtell.task_memory.primitives import Primitive
from showtell.task_memory.scene import Scene

BUNDLED = Path(__file__).with_name("bundled") / "domains"


def bundled_domains() -> list[str]:
    return sorted(path.stem for path in (*BUNDLED.glob("*.yaml"), household.FILE))


def load_domain(name_or_path: str | Path, base: Domain | None = None) -> Domain:
    """What a domain file declares, or a bundled domain by its name. It may use the words of a `base` of the user's."""
    if isinstance(name_or_path, str) and name_or_path.lower() == household.FILE.stem:
        return household.beneath(base)
    return read_domain(file_named(name_or_path, "domain", BUNDLED, bundled_domains()), with_built_in(base))


def with_domain(own: Domain | None, name_or_path: str | Path | None) -> Domain | None:
    """A user's domain with one more, if one is named."""
    if name_or_path is None:
        return own
    more = load_domain(name_or_path, own)
    return own.extended(more) if own else more


def file_named(name: str | Path, what: str, folder: Path, bundled: Collection[str]) -> Path:
    """The file that is `bundled` in a folder under this name, or else the one at this path."""
    if isinstance(name, str) and name.lower() in bundled:
        return folder / f"{name.lower()}.yaml"
    path = Path(name).expanduser() if str(name).startswith("~/") else Path(name)
    if str(name) == path.stem and len(path.stem) < 100 and not path.exists():
        raise BadInput(f'There is no file or bundled {what} called "{name}".{hint(path.stem, bundled)}')
    return path


def with_built_in(own: Domain | None) -> Domain:
    return standard.DOMAIN.extended(own) if own else standard.DOMAIN


def whole_domain(primitives: Sequence[Primitive], own: Domain | None) -> Domain:
    """The built-in domain with a user's over it, for a robot that has these primitives and the user's actions."""
    return replace(with_built_in(own), actions=joined(tuple(primitives), own.actions if own else ()))


def with_states(scene: Scene, domain: Domain) -> Scene:
    """The scene with each adjective for one of the domain's states as a fact instead, or as well if it `describes`."""
    words, things, facts = domain.state_words, dict(scene.things), set(scene.facts)
    for thing in scene.things.values():
        if said := [words[word] for word in map(plain, thing.attributes) if word in words]:
            facts.update((state, thing.id) for state, true in said if true)
            kept = (w for w in thing.attributes if plain(w) not in words or _describes(plain(w), domain))
            things[thing.id] = replace(thing, attributes=tuple(kept))
    return replace(scene, things=things, facts=frozenset(facts))


def _describes(word: str, domain: Domain) -> bool:
    state, true = domain.state_words[word]
    return true and domain.states[state].describes
