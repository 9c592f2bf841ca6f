"""People in a scene: the nouns for them, and how what is seen of them fits what is said."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from showtell.grammar.frames import Description, Role
from showtell.lexicon.forms import american, plain, singular
from showtell.lexicon.tables import headed, heads, listed
from showtell.task_memory.relations import gap
from showtell.task_memory.scene import SPEAKER, Scene, Thing

PERSON = "person"
_GENDERS = heads("genders")


def gender_of(person: Thing) -> str | None:
    return next((_GENDERS[word] for word in map(plain, (*person.attributes, person.kind)) if word in _GENDERS), None)


def name_of(person: Thing) -> str | None:
    return next(iter(person.names), None)


def pronouns_of(person: Thing) -> tuple[str, ...]:
    """The object pronouns that may stand for someone."""
    return headed("pronouns by gender")[gender_of(person) or "unknown"]


def looks_of(person: Thing, feature: str) -> list[str]:
    """What is seen of someone's "pose" or "gesture"."""
    return [each for each in person.attributes if plain(each).partition(" ")[0] in headed("looks")[feature]]


def as_a_person(described: Description) -> Description | None:
    """ "The woman" is the person who is female, and "the guest" is any."""
    if described.noun in _GENDERS:
        return replace(described, noun=PERSON, attributes=(*described.attributes, _GENDERS[described.noun]))
    return replace(described, noun=PERSON) if described.noun in listed("words for anyone") else None


def likeliest(found: list[Thing], noun: str) -> list[Thing]:
    """A guest is someone whose name the robot does not know, if there is such a person."""
    strangers = [each for each in found if not each.names and each.id != SPEAKER]
    return strangers if strangers and noun in listed("words for a stranger") else found


def is_of_gender(person: Thing, word: str) -> bool:
    return word in _GENDERS and gender_of(person) == _GENDERS[word]


def unnested(relations: Sequence[Role]) -> list[Role]:
    """In "the man wearing a hat in the hall", it is the man who is in the hall."""
    found = []
    for role in relations:
        if role.prep.partition(" ")[0] in listed("looks of a person") and isinstance(role.object, Description):
            found += [Role(role.prep, replace(role.object, relations=())), *unnested(role.object.relations)]
        else:
            found.append(role)
    return found


def placed_so(scene: Scene, people: Sequence[Thing], role: Role, anchors: Sequence[Thing]) -> list[Thing] | None:
    """Those with some looks, or at a piece of furniture. `None` if the words say neither."""
    if (found := _looking_so(people, role)) or role.prep.partition(" ")[0] in listed("looks of a person"):
        return found
    if (
        role.prep not in ("at", "from", "near", "in", "on")
        or not anchors
        or any(t.place or t.is_person for t in anchors)
    ):
        return None
    pairs = [(each, t) for each in people for t in anchors if scene.place_of(each.id) == scene.place_of(t.id)]
    direct = [each for each, anchor in pairs if each.location and each.location.of == anchor.id]
    beside = [each for each, anchor in pairs if _is_nearest(scene, each, anchor)]
    return list(dict.fromkeys(direct or beside or (each for each, _ in pairs)))


def _is_nearest(scene: Scene, person: Thing, anchor: Thing) -> bool:
    apart = gap(person, anchor)
    others = (gap(person, t) for t in scene.located("at", scene.place_of(person.id) or "") if not t.is_person)
    return apart is not None and all(other is None or apart <= other for other in others)


def _looking_so(people: Sequence[Thing], role: Role) -> list[Thing]:
    """Those who are "wearing a red shirt", "in red" or "pointing to the left". A t-shirt is a shirt only if none is."""
    verb = role.prep.partition(" ")[0]
    verb = "wearing" if verb in ("in", "with") else verb
    if not isinstance(role.object, Description):
        return []
    wanted = _content(" ".join((verb, *role.object.attributes, role.object.noun)))
    exact = [each for each in people if any(_content(look) == wanted for look in each.attributes)]
    return exact or [each for each in people if any(_content(look) >= wanted for look in each.attributes)]


@lru_cache(maxsize=1024)
def _content(look: str) -> frozenset[str]:
    words = (singular(word) for word in american(plain(look)).split() if word not in listed("idle words of a look"))
    return frozenset(heads("one word in a look").get(word, word) for word in words)
