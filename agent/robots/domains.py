"""A user's domain, over the built-in one."""

from __future__ import annotations

from collections.abc import Sequence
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
    path = Path(name_or_path).expanduser() if str(name_or_path).startswith("~/") else Path(name_or_path)
    if isinstance(name_or_path, str) and name_or_path.lower() == household.FILE.stem:
        return household.beneath(base)
    if isinstance(name_or_path, str) and name_or_path.lower() in bundled_domains():
        path = BUNDLED / f"{name_or_path.lower()}.yaml"
    elif str(name_or_path) == path.stem and len(path.stem) < 100 and not path.exists():
        raise BadInput(
            f'There is no file or bundled domain called "{name_or_path}".{hint(path.stem, bundled_domains())}'
        )
    return read_domain(path, standard.DOMAIN.extended(base) if base else standard.DOMAIN)


def whole_domain(primitives: Sequence[Primitive], own: Domain | None) -> Domain:
    """The built-in domain with a user's over it, for a robot that has these primitives and the user's actions."""
    whole = standard.DOMAIN.extended(own) if own else standard.DOMAIN
    return replace(whole, actions=joined(tuple(primitives), own.actions if own else ()))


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
