"""A message with its pronouns turned round for the one who hears it: "that I need her" is "that Rosa needs you"."""

from __future__ import annotations

import re
from collections.abc import Collection

from showtell.lexicon.forms import plain, third_person
from showtell.lexicon.immutable import immutable
from showtell.lexicon.word_lists import word_map, word_set
from showtell.lexicon.words import analyses, is_name

_WORD = re.compile(r"[^\W\d_]+(?:['’][a-z]+)?", re.IGNORECASE)
_PERSONS = {"I": 0, "you": 1, "": 2}


@immutable
class Parties:
    """Who is who. The hearer is meant by `pronouns` ("her", "him", "them"), and `others` are other people's names.

    `sender` is the name of whoever gave the message, or "" if that is the hearer.
    """

    sender: str
    pronouns: Collection[str]
    others: Collection[str] = ()


def turned(text: str, parties: Parties) -> str:
    """After someone else has been named, "she" may be that person, and stays as it is."""
    pieces, found = list[str](), list(_WORD.finditer(text))
    words = [each[0].lower().replace("’", "'") for each in found]
    subject: str | None = None
    third, at = set(parties.pronouns), 0
    for number, match in enumerate(found):
        word, _, clitic = words[number].partition("'")
        following = words[number + 1] if number + 1 < len(words) and text[match.end()] == " " else ""
        new = _pronoun(word, following, words[number - 1] if number else "", parties.sender, third)
        if new is not None:
            said, subject = new
            if clitic:
                verb = word_map("verbs of contractions").get(clitic, clitic)
                verb = "has" if verb == "is" and following in ("got", "been") else verb
                said, subject = f"{said} {_agreeing(verb, subject or '')}", None
        elif subject is not None and word not in word_set("adverbs before a verb"):
            said, subject = _agreeing(words[number], subject), None
        else:
            said = match[0]
            if plain(word) in parties.others or (said[:1].isupper() and is_name(word) and number):
                third.clear()
            elif any(use.inflection == "plural" for use in analyses(word)[:1]):
                third.discard("them")
        pieces += (text[at : match.start()], said)
        at = match.end()
    return "".join((*pieces, text[at:]))


def _pronoun(word: str, following: str, before: str, sender: str, third: set[str]) -> tuple[str, str | None] | None:
    """The new word, and if it is a subject, the one that its verb must agree with: "I", "you" or "" for any other."""
    case, _, whose = word_map("cases of pronouns").get(word, "").partition(" of ")
    if word == "her" and following and following not in word_set("words after an object"):
        case = "owner"
    if word == "you" and before not in word_set("words before a subject"):
        case = "object"
    if whose == "you":
        return word_map("the robot's pronouns")[case], "I" if case == "subject" else None
    if whose == "me" and sender:
        return (f"{sender}'s" if case in ("owner", "owned") else sender), "" if case == "subject" else None
    if whose == "me" or whose in third:
        return word_map("the hearer's pronouns")[case], "you" if case == "subject" else None
    return None


def _agreeing(verb: str, subject: str) -> str:
    for forms in (each.split("/") for each in word_set("forms by person")):
        if verb in forms:
            return forms[_PERSONS[subject]]
    uses = [use for use in analyses(verb) if use.word_class == "verb"]
    if verb in word_set("finite verbs") or not uses or any(use.inflection == "past" for use in uses):
        return verb
    return uses[0].lemma if subject else third_person(uses[0].lemma)
