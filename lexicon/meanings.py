"""What words mean to each other: kinds, synonyms and opposites. Only a noun's common, concrete senses count."""

from __future__ import annotations

from functools import cache, lru_cache

from showtell.lexicon.forms import american, singular
from showtell.lexicon.tables import Table, groups, headed, listed
from showtell.lexicon.units import is_only_a_unit, spoken_unit, starts_unit
from showtell.lexicon.word_lists import word_set
from showtell.lexicon.words import counts

_SENSES = Table("senses")
_PARENTS = Table("parents")
_OPPOSITES = Table("opposites")
NEGATING_PREFIXES = ("un", "dis", "non", "non ", "de")


def _normal(word: str) -> str:
    return american(singular(word))


@cache
def _everyday_synonyms() -> dict[str, frozenset[str]]:
    synonyms: dict[str, frozenset[str]] = {}
    for group in groups("synonyms"):
        words = frozenset(map(american, group))
        for word in words:
            synonyms[word] = synonyms.get(word, words) | words
    return synonyms


@cache
def _everyday_kinds() -> dict[str, list[str]]:
    kinds_of: dict[str, list[str]] = {}
    for kind, nouns in headed("kinds").items():
        for noun in nouns:
            kinds_of.setdefault(american(noun), []).append(kind)
    return kinds_of


@cache
def _main_names() -> dict[str, str]:
    return {american(word): american(group[0]) for group in reversed(groups("synonyms")) for word in group}


@lru_cache(maxsize=4096)
def _senses(word: str) -> frozenset[str]:
    return frozenset((_SENSES.get(word) or "").split())


@lru_cache(maxsize=4096)
def _ancestors(sense: str) -> frozenset[str]:
    """A sense and all that it is a kind of."""
    return frozenset({sense}).union(*map(_ancestors, (_PARENTS.get(sense) or "").split()))


@lru_cache(maxsize=4096)
def _broader(noun: str) -> tuple[frozenset[str], frozenset[str]]:
    """The nouns that are known to cover this one, and the senses that do."""
    names: set[str] = set()
    senses: set[str] = set()
    waiting = [noun]
    while waiting:
        name = waiting.pop()
        if name in names:
            continue
        names.add(name)
        own = [sense for sense in _senses(name) if ".n." in sense]
        senses.update(*map(_ancestors, own))
        everyday = _everyday_kinds().get(name, [])
        waiting += everyday
        if name in _main_names():
            waiting.append(_main_names()[name])
        elif " " in name and not own and not everyday:
            # A compound that no table has is a kind of its head.
            waiting.append(name.partition(" of ")[0] if " of " in name else name.partition(" ")[2])
    return frozenset(names), frozenset(senses)


@lru_cache(maxsize=16384)
def is_kind_of(noun: str, kind: str) -> bool:
    """Whether whatever is a `noun` may be called a `kind`: an apple is a fruit, and a sofa is a couch."""
    noun, kind = _normal(noun), _normal(kind)
    if same_meaning(noun, kind):
        return True
    main = _main_names().get(kind, kind)
    if any(noun in headed("not kinds").get(name, ()) for name in (kind, main)) or opposite(noun, kind):
        return False
    names, senses = _broader(noun)
    return kind in names or main in names or not senses.isdisjoint(_senses(kind) | _senses(main))


@lru_cache(maxsize=16384)
def same_meaning(first: str, second: str) -> bool:
    """Whether two nouns, or two adjectives, say the same: couch and sofa, big and large."""
    first, second = _normal(first), _normal(second)
    if first == second or first.replace(" ", "") == second.replace(" ", ""):
        return True
    if second in _everyday_synonyms().get(first, ()):
        return True
    if first in headed("not kinds").get(second, ()) or second in headed("not kinds").get(first, ()):
        return False
    return not _senses(first).isdisjoint(_senses(second)) and not opposite(first, second)


@lru_cache(maxsize=4096)
def _opposites(word: str) -> frozenset[str]:
    found = {other.replace("_", " ") for other in (_OPPOSITES.get(word) or "").split()}
    for pair in groups("opposites"):
        if word in pair:
            found.update(set(pair) - {word})
    return frozenset(found)


@lru_cache(maxsize=16384)
def opposite(first: str, second: str) -> bool:
    """Whether two words are opposites: open and shut, lock and unlock, "turn on" and "switch off"."""
    first, second = american(first), american(second)
    if first == second:
        return False
    firsts, seconds = (_everyday_synonyms().get(word, frozenset({word})) for word in (first, second))
    if any(not _opposites(word).isdisjoint(seconds) for word in firsts):
        return True
    shorter, longer = sorted((first, second), key=len)
    if longer == f"not {shorter}" or any(longer == prefix + shorter for prefix in NEGATING_PREFIXES):
        return bool(counts(shorter))
    these, those = first.split(), second.split()
    if len(these) != len(those) or len(these) < 2:
        return False
    differing = [(this, that) for this, that in zip(these, those, strict=True) if not _alike(this, that)]
    return len(differing) == 1 and opposite(*differing[0])


def _alike(first: str, second: str) -> bool:
    return first == second or {first, second} <= word_set("verbs alike with on and off")


def is_colour(word: str) -> bool:
    """Whether an adjective is a colour: "red", "grey", "light blue"."""
    shade, _, hue = word.partition(" ")
    if hue:
        return (shade in word_set("shades") or is_colour(shade)) and is_colour(hue)
    return american(word) in listed("colours")


@lru_cache(maxsize=4096)
def kinds(noun: str) -> frozenset[str]:
    """The coarse kinds of a noun, such as "container", "room" and "liquid", which tell where a phrase attaches."""
    names, senses = _broader(_normal(noun))
    found = {
        kind
        for kind, marks in headed("coarse kinds").items()
        if not (senses.isdisjoint(marks) and names.isdisjoint(marks))
    }
    if found:
        found.add("concrete")
    if len(noun) > 1 and starts_unit(noun) and (unit := spoken_unit(noun)) and is_only_a_unit(noun):
        found.update({"unit", "time"} if unit.dimension == "time" else {"unit"})
    if not names.isdisjoint(listed("times")):
        found.add("time")
    return frozenset(found)
