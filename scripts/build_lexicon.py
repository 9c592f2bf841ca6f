"""Builds the tables in lexicon/data from WordNet, VerbNet, MASC and a list of names, as NLTK ships them.

    pip install nltk lemminflect
    python -m nltk.downloader wordnet omw-1.4 verbnet3 masc_tagged names
    python scripts/build_lexicon.py

The tables are committed, so this is needed only to change how they are made.
"""

from __future__ import annotations

import argparse
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

import lemminflect
from nltk.corpus import masc_tagged, wordnet
from nltk.corpus import names as first_names
from nltk.corpus.reader import VerbnetCorpusReader
from nltk.corpus.util import LazyCorpusLoader

from showtell.lexicon.endings import ENDINGS, Inflection, regular
from showtell.lexicon.forms import plain
from showtell.lexicon.tables import DATA, listed

Counts = dict[str, dict[str, int]]
"""For each lemma, how often it has each class, by WordNet's letter for the class."""

PENN_CLASSES = {"NN": "n", "NNS": "n", "JJ": "a", "JJR": "a", "JJS": "a", "RB": "r"} | dict.fromkeys(
    ("VB", "VBD", "VBG", "VBN", "VBP", "VBZ"), "v"
)
PENN_FORMS: dict[Inflection, str] = {
    "third": "VBZ",
    "gerund": "VBG",
    "past": "VBD",
    "participle": "VBN",
    "comparative": "JJR",
    "superlative": "JJS",
}
HANDLED = ("noun.artifact", "noun.food")
"""The files of WordNet that hold what a robot mostly handles."""
OTHER_PHYSICAL = {f"noun.{name}" for name in ("animal", "body", "location", "object", "person", "plant", "substance")}
DESCRIBING = set("big small little long short large open closed top left right old new".split())
"""A compound that starts with one of these, or with a colour, is likelier a description: "black box"."""
HOME_SENSES = {
    "plate": "plate.n.04",
    "dish": "dish.n.01",
    "chip": "chip.n.04",
    "fruit": "edible_fruit.n.01",
    "food": "food.n.01 food.n.02",
    "drink": "beverage.n.01",
    "television": "television_receiver.n.01",
    "tv": "television_receiver.n.01",
    "radio": "radio_receiver.n.01",
    "glass": "glass.n.02",
    "toilet": "toilet.n.02",
    "nut": "nut.n.01 nut.n.03",
    "washer": "washer.n.02",
    "screw": "screw.n.04",
    "bolt": "bolt.n.06",
    "seat": "seat.n.03",
    "appliance": "appliance.n.02",
    "counter": "counter.n.01",
    "lounge": "living_room.n.01",
    "water": "water.n.01",
    "plant": "plant.n.02",
    "toy": "plaything.n.01",
    "tablet": "pill.n.02",
    "marker": "marker.n.03",
    "file": "file.n.04",
    "console": "console.n.02",
    "controller": "control.n.09",
    "speaker": "loudspeaker.n.01",
    "coke": "coca_cola.n.01",
    "cola": "cola.n.02",
    "soda": "pop.n.02",
    "medicine": "medicine.n.02",
    "pill": "pill.n.02",
    "stove": "stove.n.01",
    "microwave": "microwave.n.02",
    "battery": "battery.n.02",
    "ruler": "rule.n.12",
    "board": "board.n.03",
    "cereal": "cereal.n.03",
    "chocolate": "chocolate.n.02",
    "charger": "charger.n.02",
    "mouse": "mouse.n.04",
    "device": "electronic_equipment.n.01",
    "cake": "cake.n.03",
    "cup": "cup.n.01",
    "notebook": "notebook.n.01",
}
"""Nouns whose first senses in WordNet are not those of a home or a workshop."""
PARTICLES = {"up", "down", "on", "off", "in", "out", "away", "back", "over", "around", "together", "apart", "aside"}
PLACES = ("in", "on", "at", "under", "near", "behind", "beside", "above", "below", "inside", "between", "over")
GOALS = ("to", "into", "onto", "towards")
SOURCES = ("from", "out_of", "off")
PATHS = ("through", "across", "along", "around", "past")
PREPOSITION_TYPES = {
    "loc": PLACES,
    "src": SOURCES,
    "dest": GOALS,
    "dest_conf": ("into", "onto"),
    "dest_dir": ("to", "towards"),
    "dir": GOALS + SOURCES + PATHS,
    "path": GOALS + SOURCES + PATHS,
    "spatial": PLACES + GOALS + SOURCES + PATHS,
}
FRAMES = {"none", "np", "np_np", "pp", "np_pp", "adj", "np_adj", "clause", "to", "np_to", "ing"}
WORDNET_FRAMES = {
    frame: name
    for name, frames in {
        "none": (1, 2),
        "np": (8, 9, 10, 11),
        "np_np": (14,),
        "pp": (4, 12, 13, 22, 27),
        "np_pp": (15, 16, 17, 18, 19, 20, 21, 31),
        "adj": (6, 7),
        "np_adj": (5,),
        "clause": (26,),
        "to": (28,),
        "np_to": (24,),
        "ing": (33,),
    }.items()
    for frame in frames
}
BRITISH = (
    ("our", "or"),
    ("re$", "er"),
    ("is(e|er|ation)$", r"iz\1"),
    ("yse$", "yze"),
    ("ogue$", "og"),
    ("ence$", "ense"),
)


def lemma_counts() -> Counts:
    """WordNet's common words and concrete compounds, counted in its own sense-tagged text and in MASC."""
    counts: Counts = defaultdict(dict)
    for synset in wordnet.all_synsets():
        letter = synset.pos().replace("s", "a")
        for lemma in synset.lemmas():
            word = plain(lemma.name())
            if is_wanted(lemma.name(), word, synset):
                counts[word][letter] = counts[word].get(letter, 0) + lemma.count()
    tagged = Counter((word.lower(), tag) for word, tag in masc_tagged.tagged_words() if tag in PENN_CLASSES)
    for (word, tag), count in tagged.items():
        letter = PENN_CLASSES[tag]
        lemmas = [word] if tag in ("NN", "JJ", "RB", "VB", "VBP") else wordnet._morphy(word, letter)
        lemmas = [lemma for lemma in lemmas if letter in counts.get(lemma, ())]
        if lemmas:
            counts[max(lemmas, key=lambda lemma: counts[lemma][letter])][letter] += count
    return dict(counts)


def is_wanted(name: str, word: str, synset: Any) -> bool:
    if not re.fullmatch("[a-z]+( [a-z]+){0,2}", word) or len(word) < 2 or name != name.lower():
        return False
    first, *rest = word.split()
    if not rest:
        # Most two-letter nouns are symbols, and would make "at", "in" and "as" things.
        return not (synset.pos() == "n" and len(word) == 2 and word not in ("ax", "ox", "ad"))
    if first in DESCRIBING | listed("colours") or {first, *rest} & (listed("function words") - {"of", "can"}):
        return False
    return bool(synset.lexname() in HANDLED)


def irregular_forms(counts: Counts) -> dict[str, list[str]]:
    """Both ways: "take:past" gives "took", and "took" gives "take:past"."""
    table: dict[str, list[str]] = defaultdict(list)
    for lemma in sorted(counts):
        for letter, tag in (("v", "VERB"), ("a", "ADJ")):
            if letter not in counts[lemma]:
                continue
            known = lemminflect.getAllInflections(lemma, tag)
            for inflection, penn in PENN_FORMS.items():
                fallback = known.get("VBD", ()) if penn == "VBN" else ()
                forms = [form for form in known.get(penn, fallback) if form.isalpha()]
                usual = regular(lemma, inflection)
                if forms and forms[0] != usual:
                    table[f"{lemma}:{inflection}"].append(forms[0])
                for form in forms:
                    if form != usual or forms[0] != usual:
                        table[form].append(f"{lemma}:{inflection}")
    for form, lemmas in wordnet._exception_map["n"].items():
        if form in ("axes", "bases"):  # At home these are of "axe" and "base".
            continue
        for lemma in lemmas:
            if form.isalpha() and "n" in counts.get(lemma, ()) and form not in (lemma, regular(lemma, "plural")):
                table[form].append(f"{lemma}:plural")
    return table


def noun_senses(noun: str) -> list[Any]:
    """A noun's first sense if that is physical, and its first as an artifact and as a food if those are no slang."""
    if noun in HOME_SENSES:
        return [wordnet.synset(name) for name in HOME_SENSES[noun].split()]
    names = (noun.replace(" ", joint) for joint in "_-")
    lemmas = [lemma for name in names for lemma in wordnet.lemmas(name, "n") if lemma.name().islower()]
    chosen = [lemma.synset() for lemma in lemmas[:1] if lemma.synset().lexname() in OTHER_PHYSICAL | {"noun.Tops"}]
    for file in HANDLED:
        for place, lemma in enumerate(lemmas):
            synset = lemma.synset()
            if synset.lexname() == file:
                # A screwdriver is no cocktail, nor a grape a kind of shot.
                both = lemmas[0].synset().lexname() in HANDLED and place > 0
                if both and lemma.count() * 2 <= lemmas[0].count():
                    break
                usual = place == 0 or (lemma.count() and not chosen) or synset.lemmas()[0] == lemma
                if usual or (place < 3 and not chosen):
                    chosen.append(synset)
                break
    first = chosen[0].lexname() if len(chosen) > 1 else ""
    if first == "noun.plant" or (first == "noun.person" and not lemmas[0].count()):
        del chosen[0]  # A fastener is seldom a person, or a banana a plant.
    physical = wordnet.synset("physical_entity.n.01")
    return [synset for synset in chosen if physical in synset.closure(lambda kind: kind.hypernyms())]


def senses_and_parents(counts: Counts) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
    senses: dict[str, list[str]] = defaultdict(list)
    parents: dict[str, list[str]] = {}
    adjectives: dict[str, list[str]] = defaultdict(list)
    for word, classes in counts.items():
        for synset in noun_senses(word) if "n" in classes or word in HOME_SENSES else ():
            if synset.lexname() in HANDLED or classes.get("n") or synset.lemmas()[0].name() == word:
                senses[word].append(synset.name())
                for kind in (synset, *synset.closure(lambda kind: kind.hypernyms())):
                    parents[kind.name()] = sorted(parent.name() for parent in kind.hypernyms())
        if classes.get("a", 0) > classes.get("n", 0) and word not in listed("colours"):
            adjectives[wordnet.synsets(word, "a")[0].name()].append(word)
    for name, synonyms in adjectives.items():
        for word in synonyms if len(synonyms) > 1 else ():
            senses[word].append(name)
    for word in HOME_SENSES.keys() - senses.keys():
        senses[word] = HOME_SENSES[word].split()
    return senses, parents


def opposites(counts: Counts) -> dict[str, list[str]]:
    table: dict[str, set[str]] = defaultdict(set)
    for synset in wordnet.all_synsets():
        for lemma in synset.lemmas():
            for antonym in lemma.antonyms():
                one, other = plain(lemma.name()), plain(antonym.name())
                if one != other and all(word.split()[0] in counts for word in (one, other)):
                    table[one].add(other.replace(" ", "_"))
                    table[other].add(one.replace(" ", "_"))
    return {word: sorted(others) for word, others in table.items()}


def american_spellings(counts: Counts) -> dict[str, list[str]]:
    """Pairs of synonyms that differ only as British and American spellings do."""
    table = {}
    for word in counts:
        for pattern, replacement in BRITISH:
            other = re.sub(pattern, replacement, word)
            if other != word and other in counts and set(wordnet.synsets(word)) & set(wordnet.synsets(other)):
                table[word] = [other]
    return table


def frame_name(frame: Element) -> str:
    """One of `FRAMES` for a VerbNet frame, if any fits."""
    syntax = list(frame.findall("SYNTAX/*"))
    after = syntax[[part.tag for part in syntax].index("VERB") + 1 :]
    names: list[str] = []
    for part in after:
        marks = " ".join(mark.get("type", "") for mark in part.iter("SYNRESTR") if mark.get("Value") == "+")
        if part.tag == "PREP" or "adv_loc" in marks:
            return "_".join([*names, "pp"])
        if part.tag == "NP":
            clauses = (("to_inf", "to"), ("_ing", "ing"), ("_comp", "clause"), ("quotation", "clause"))
            names.append(next((name for mark, name in clauses if mark in marks), "np"))
        elif part.tag == "ADJ":
            names.append("adj")
    return "_".join(names) or "none"


def frame_prepositions(frame: Element) -> Iterator[str]:
    for preposition in frame.iter("PREP"):
        yield from re.findall("[a-z_]+", preposition.get("value", ""))
        for mark in preposition.iter("SELRESTR"):
            if mark.get("Value") == "+":
                yield from PREPOSITION_TYPES.get(mark.get("type", ""), ())


def with_subclasses(element: Element, inherited: list[Element]) -> Iterator[tuple[Element, list[Element]]]:
    frames = inherited + element.findall("FRAMES/FRAME")
    yield element, frames
    for subclass in element.findall("SUBCLASSES/VNSUBCLASS"):
        yield from with_subclasses(subclass, frames)


def verb_tables(counts: Counts) -> tuple[dict[str, list[str]], dict[str, list[str]]]:
    """Each verb's own frames, particles and classes; and each class's frames and prepositions."""
    verbnet = LazyCorpusLoader("verbnet3", VerbnetCorpusReader, r"(?!\.).*\.xml")
    frames: dict[str, set[str]] = defaultdict(set)
    particles: dict[str, set[str]] = defaultdict(set)
    memberships: dict[str, set[str]] = defaultdict(set)
    classes = {}
    for file in verbnet.fileids():
        for element, class_frames in with_subclasses(verbnet.vnclass(file), []):
            prepositions = {word for frame in class_frames for word in frame_prepositions(frame)}
            names = {frame_name(frame) for frame in class_frames} & FRAMES
            classes[element.attrib["ID"]] = [*sorted(names), "|", *sorted(prepositions)]
            for member in element.findall("MEMBERS/MEMBER"):
                verb, _, particle = plain(member.attrib["name"]).partition(" ")
                if particle in PARTICLES:
                    particles[verb].add(particle)
                elif not particle and verb.isalpha():
                    memberships[verb].add(element.attrib["ID"])
                    counts.setdefault(verb, {}).setdefault("v", 0)
    for synset in wordnet.all_synsets("v"):
        for lemma in synset.lemmas():
            verb, _, particle = plain(lemma.name()).partition(" ")
            if particle in PARTICLES:
                particles[verb].add(particle)
            elif not particle:
                frames[verb].update(WORDNET_FRAMES[id] for id in lemma.frame_ids() if id in WORDNET_FRAMES)
    print(f"{len(memberships)} verbs are in VerbNet")
    verbs = {
        verb: [*sorted(frames[verb]), "|", *sorted(particles[verb]), "|", *sorted(memberships[verb])]
        for verb, verb_classes in counts.items()
        if "v" in verb_classes
    }
    return verbs, classes


def common_forms(counts: Counts, senses: Mapping[str, list[str]], irregular: Mapping[str, list[str]]) -> set[str]:
    """What a mistyped word may be repaired to: the forms of words that are in use, and names of things to handle."""
    forms = set()
    for lemma, classes in counts.items():
        if " " in lemma or len(lemma) < 3:
            continue
        handled = any(wordnet.synset(name).lexname() in HANDLED for name in senses.get(lemma, ()))
        if sum(classes.values()) >= 3 or (handled and (classes.get("n") or len(lemma) > 6)):
            forms.add(lemma)
        for inflection, (word_class, _) in ENDINGS.items():
            needed = {"noun": 1 if handled else 10, "verb": 10, "adjective": 50}[word_class]
            if classes.get(word_class[0], 0) >= needed and (word_class != "adjective" or len(lemma) < 7):
                forms.update(irregular.get(f"{lemma}:{inflection}", [regular(lemma, inflection)]))
    return forms


def given_names() -> dict[str, list[str]]:
    return {plain(name): [name] for name in sorted(first_names.words()) if name.isalpha()}


def write(path: Path, lines: Iterable[str]) -> None:
    ordered = sorted(line.encode() for line in lines)
    path.write_bytes(b"".join(line + b"\n" for line in ordered))
    print(f"{path.name}: {len(ordered)} lines, {path.stat().st_size // 1000} kB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--out", type=Path, default=DATA, help="the folder to write to")
    out = parser.parse_args().out
    out.mkdir(parents=True, exist_ok=True)
    counts = lemma_counts()
    verbs, verb_classes = verb_tables(counts)
    senses, parents = senses_and_parents(counts)
    irregular = irregular_forms(counts)
    tables = {
        "lemmas": {word: [f"{letter}{n or ''}" for letter, n in sorted(c.items())] for word, c in counts.items()},
        "irregular": irregular,
        "senses": senses,
        "parents": parents,
        "opposites": opposites(counts),
        "american": american_spellings(counts),
        "names": given_names(),
        "verbs": verbs,
        "verb_classes": verb_classes,
    }
    for name, table in tables.items():
        write(out / f"{name}.tsv", (f"{key}\t{' '.join(values)}" for key, values in table.items() if values))
    write(out / "common.txt", common_forms(counts, senses, irregular))


if __name__ == "__main__":
    main()
